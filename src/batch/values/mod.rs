//! The distinct values of a subfield, with their counts, and with near spellings in groups.
//!
//! | Module | Its one job |
//! |---|---|
//! | `spelling` | a value as it is compared: its folded words and its numbers |
//! | `cluster` | which values are near each other, without comparing every pair |
//! | `recipe` | what a group's values become, as a recipe and as its file |

mod cluster;
mod recipe;
mod spelling;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use anyhow::Result;
use rustc_hash::FxHashMap;

pub(crate) use recipe::new_spelling;

use super::BatchContext;
use super::respell::{is_linked_text, subfields_at};
use crate::catalog::CatalogError;
use crate::letters::{printable, to_nfc};
use crate::practice::Practice;
use crate::record::{Path, RecordId};
use crate::store::{ScanObserver, Scanned, Selection, Store};

/// 210c is a publisher in this format and a qualifier in another, so formats are never mixed.
const USUAL_FORMAT: &str = "bibliographic";

/// One value, exactly as it is written, apart from how its accents are encoded.
#[derive(Clone, Debug, Default)]
pub(crate) struct Value {
    pub(crate) text: String,
    /// How many subfields have it.
    pub(crate) count: usize,
    /// How many of those are the text of a linked heading, which a batch leaves alone.
    pub(crate) linked: usize,
    pub(crate) records: Vec<RecordId>,
}

pub(crate) struct ValueList {
    pub(crate) path: Path,
    /// The format of the records that were counted.
    pub(crate) format: String,
    /// The groups of several spellings come first, and the most used first among them. A group
    /// starts with the spelling that is most likely right.
    pub(crate) groups: Vec<Vec<Value>>,
    /// The other formats whose records have this subfield too.
    pub(crate) other_formats: Vec<String>,
    /// How many records could not be read.
    pub(crate) damaged: usize,
}

/// A subfield, and the records in which its values are to be counted.
pub(crate) struct ValueCount<'a> {
    pub(crate) path: Path,
    /// With none, it is the bibliographic format unless only another has values.
    pub(crate) format: Option<&'a str>,
    pub(crate) practice: &'a Practice,
    pub(crate) store: &'a Store,
    pub(crate) selection: &'a Selection,
}

impl Value {
    /// The text for a screen, with `␣` for each space that would not be noticed.
    pub(crate) fn visible(&self) -> String {
        let (text, inner) = (&self.text, self.text.trim_matches(' '));
        let before = text.len() - text.trim_start_matches(' ').len();
        let [before, after] = [before, text.len() - before - inner.len()].map(|it| "␣".repeat(it));
        format!("{before}{}{after}", printable(inner).replace("  ", " ␣"))
    }
}

impl ValueCount<'_> {
    pub(crate) fn run(&self, observer: &mut dyn ScanObserver) -> Result<ValueList> {
        let Self { path, practice, store, selection, .. } = *self;
        let formats = &practice.definitions.formats;
        let mut by_format = vec![FxHashMap::<String, Value>::default(); formats.len()];
        let gather = |found: &mut Vec<_>, Scanned { number, record, mask, others, .. }: Scanned| {
            let Some(format) = formats.get_index_of(&mask.format.name) else { return };
            // A record that was merged into another would count its values a second time.
            if practice.links.is_replaced_description(record, path) {
                return;
            }
            for (field, subfield, text) in subfields_at(record, path) {
                let is_linked = is_linked_text(
                    record,
                    field,
                    subfield,
                    BatchContext { practice, mask, others },
                );
                found.push((format, to_nfc(text).into_owned(), number, is_linked));
            }
        };
        let damaged = store.scan(selection, observer, gather, |found| {
            for (format, text, number, is_linked) in found {
                let value = by_format[format].entry(text).or_default();
                value.count += 1;
                value.linked += usize::from(is_linked);
                if value.records.last() != Some(&number) {
                    value.records.push(number);
                }
            }
            Ok(())
        })?;
        store.check_reads()?;
        let mut used: Vec<_> =
            formats.keys().zip(by_format).filter(|(_, it)| !it.is_empty()).collect();
        used.sort_by_key(|(name, _)| *name != USUAL_FORMAT);
        let first = used.first().map_or(USUAL_FORMAT, |(name, _)| name.as_str());
        let format = self.format.unwrap_or(first).to_owned();
        let (own, others): (Vec<_>, Vec<_>) =
            used.into_iter().partition(|(name, _)| **name == format);
        let values = own.into_iter().flat_map(|(_, values)| values);
        let groups = grouped(values.map(|(text, value)| Value { text, ..value }).collect());
        if !observer.progress(&|| 1.0) {
            return Err(CatalogError::Cancelled.into());
        }
        let other_formats = others.into_iter().map(|(name, _)| name.clone()).collect();
        Ok(ValueList { path, format, groups, other_formats, damaged })
    }
}

impl ValueList {
    /// `Values: 120. Groups of near spellings: 7.`
    pub(crate) fn summary(&self) -> String {
        let values: usize = self.groups.iter().map(Vec::len).sum();
        let groups = self.groups.iter().filter(|group| group.len() > 1).count();
        tr!("values-summary", values = values, groups = groups)
    }
}

fn grouped(mut values: Vec<Value>) -> Vec<Vec<Value>> {
    values.sort_unstable_by(|a, b| b.count.cmp(&a.count).then_with(|| a.text.cmp(&b.text)));
    let clusters = cluster::clusters(&values);
    let mut take = |at: usize| std::mem::take(&mut values[at]);
    let mut groups: Vec<Vec<Value>> =
        clusters.into_iter().map(|members| members.into_iter().map(&mut take).collect()).collect();
    groups.sort_by_cached_key(|it| {
        (it.len() == 1, Reverse(it.iter().map(|it| it.count).sum::<usize>()))
    });
    groups
}

pub(crate) fn require_subfield(path: Path) -> Result<(), String> {
    path.code.map(drop).ok_or_else(|| tr!("values-needs-subfield", path = path))
}

pub(crate) fn require_format(name: &str, practice: &Practice) -> Result<(), String> {
    let formats = &practice.definitions.formats;
    let known = || formats.keys().map(String::as_str).collect::<Vec<_>>().join(", ");
    formats
        .get(name)
        .map(drop)
        .ok_or_else(|| tr!("values-no-such-format", name = name, known = known()))
}
