//! What a change drops from a record: holdings, other fields and links.

use std::collections::BTreeMap;
use std::hash::Hash;
use std::ops::AddAssign;

use compact_str::{CompactString, ToCompactString};
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::{Links, Role};
use crate::format::Mask;
use crate::record::{Field, Path, Record, Tag};

/// Which fields of a format are holdings, and where they have an inventory number.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Holdings {
    fields: Vec<Tag>,
    inventory_numbers: Vec<Path>,
}

/// What one record, or many added together with `+=`, had before a change and lacks after it.
///
/// A field counts as dropped when fewer fields with its tag are left. A field that is edited, moved
/// or given another tag does not count.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dropped {
    /// How many holdings fields.
    pub(crate) holdings: usize,
    /// The inventory numbers that are gone, with their fields or because they were overwritten.
    pub(crate) inventory_numbers: Vec<CompactString>,
    /// How many other fields, by tag.
    pub(crate) fields: BTreeMap<Tag, usize>,
    /// How many links, whether or not their text stays.
    pub(crate) links: usize,
    /// How many links now name another record.
    pub(crate) changed_links: usize,
}

impl Dropped {
    /// What `before` has and `after` lacks. With no `after`, the record is deleted.
    pub(crate) fn between(
        before: &Record,
        after: Option<&Record>,
        mask: &Mask,
        links: &Links,
    ) -> Self {
        let nothing = Record::default();
        let after = after.unwrap_or(&nothing);
        let holdings = links.holdings.get(&mask.format.name);
        let mut dropped = Self::default();

        for (tag, count) in dropped_fields(before, after) {
            match holdings.is_some_and(|it| it.fields.contains(&tag)) {
                true => dropped.holdings += count,
                false => drop(dropped.fields.insert(tag, count)),
            }
        }

        let numbers = |record: &Record| -> Vec<CompactString> {
            let paths = holdings.iter().flat_map(|it| &it.inventory_numbers);
            paths.flat_map(|path| record.values(*path)).map(|it| it.trim().into()).collect()
        };
        dropped.inventory_numbers = without(numbers(before), numbers(after), Clone::clone);

        let targets = |record: &Record| -> Vec<CompactString> {
            let ids = links.ids_in(record, mask).into_iter();
            let ids = ids.filter(|it| matches!(it.role, Role::Link | Role::Replacement));
            let serials = links.slots(record, mask).filter_map(|slot| slot.number());
            ids.map(|it| it.id.to_compact_string()).chain(serials.map(Into::into)).collect()
        };
        let (old, new) = (targets(before), targets(after));
        dropped.links = old.len().saturating_sub(new.len());
        dropped.changed_links = without(old, new, Clone::clone).len() - dropped.links;
        dropped
    }

    pub(crate) fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// A sentence for each kind of thing that is dropped, fit for a preview and for a report.
    /// Every inventory number is named.
    pub(crate) fn sentences(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        if self.holdings > 0 {
            sentences.push(tr!("dropped-holdings", count = self.holdings));
        }
        if !self.inventory_numbers.is_empty() {
            let numbers = self.inventory_numbers.join(", ");
            let numbers = crate::letters::printable(&numbers).into_owned();
            sentences.push(tr!("dropped-inventory-numbers", numbers = numbers));
        }
        if !self.fields.is_empty() {
            let tags = self.fields.iter().map(|(tag, count)| match count {
                1 => tag.to_string(),
                _ => format!("{count} x {tag}"),
            });
            let (count, tags) = (self.fields.values().sum::<usize>(), Vec::from_iter(tags));
            sentences.push(tr!("dropped-fields", count = count, tags = tags.join(", ")));
        }
        if self.links > 0 {
            sentences.push(tr!("dropped-links", count = self.links));
        }
        if self.changed_links > 0 {
            sentences.push(tr!("dropped-changed-links", count = self.changed_links));
        }
        sentences
    }
}

impl AddAssign<&Self> for Dropped {
    fn add_assign(&mut self, other: &Self) {
        self.holdings += other.holdings;
        self.inventory_numbers.extend_from_slice(&other.inventory_numbers);
        for (tag, count) in &other.fields {
            *self.fields.entry(*tag).or_default() += count;
        }
        self.links += other.links;
        self.changed_links += other.changed_links;
    }
}

/// For each tag, how many fields of `before` have no counterpart in `after`.
fn dropped_fields(before: &Record, after: &Record) -> BTreeMap<Tag, usize> {
    // The ID's own field is not data that a library could lose.
    let (before, after) = (before.without_id(), after.without_id());
    let [old, new] =
        [&before, &after].map(|it| Vec::from_iter(it.fields.iter().filter(|it| !it.is_empty())));
    let (old, new) = unmatched(old, new, |field| *field);
    let (old, new) = unmatched(old, new, |&field: &&Field| (&field.subfields, &field.control));
    let mut counts = BTreeMap::new();
    for field in without(old, new, |field| field.tag) {
        *counts.entry(field.tag).or_default() += 1;
    }
    counts
}

/// What is left of both lists when the items with equal keys are paired off.
fn unmatched<T: Clone, K: Hash + Eq>(
    old: Vec<T>,
    new: Vec<T>,
    key: impl Fn(&T) -> K,
) -> (Vec<T>, Vec<T>) {
    (without(old.clone(), new.clone(), &key), without(new, old, &key))
}

/// The `items` that are left when each of the `others` takes away one with the same key.
fn without<T, K: Hash + Eq>(mut items: Vec<T>, others: Vec<T>, key: impl Fn(&T) -> K) -> Vec<T> {
    let mut counts: FxHashMap<K, usize> = FxHashMap::default();
    for other in &others {
        *counts.entry(key(other)).or_default() += 1;
    }
    items.retain(|item| match counts.get_mut(&key(item)) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => true,
    });
    items
}
