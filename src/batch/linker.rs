//! Linking the headings of one record, and making sure that their targets can still be linked to.

use std::cell::OnceCell;

use anyhow::{Result, anyhow};
use rustc_hash::FxHashSet;

use super::BatchContext;
use crate::link::{LinkField, Links, Successor};
use crate::record::{Field, Record, RecordId, Tag};
use crate::store::{Batch, Store};

/// What a heading is known by.
#[derive(PartialEq, Eq, Hash)]
enum Name {
    /// Its [`LinkField::heading_key`].
    Key(String),
    /// The ID of a record that it names.
    Target(String),
}

/// A field's tag, whether it is in Cyrillic, its subdivisions, and one of its names.
type Heading = (Tag, bool, String, Name);

/// Gives the fields of one record their linked form.
pub(super) struct Linker<'a> {
    record: &'a Record,
    context: BatchContext<'a>,
    /// Gathered once, when a link would first change a heading's alphabet.
    headings: OnceCell<FxHashSet<Heading>>,
}

impl<'a> Linker<'a> {
    pub(super) fn new(record: &'a Record, context: BatchContext<'a>) -> Self {
        Self { record, context, headings: OnceCell::new() }
    }

    /// The field as it is once it links to `target`, unless that lacks the script it needs.
    pub(super) fn linked_field(&self, field: &LinkField, target: &Record) -> Option<Field> {
        field.linked_field(target, || self.has_parallel(field, target))
    }

    /// Whether the record has this heading once more, in the other alphabet.
    fn has_parallel(&self, field: &LinkField, target: &Record) -> bool {
        let headings = self.headings.get_or_init(|| self.gather_headings());
        let id = target.id().unwrap_or_default().to_owned();
        [Name::Key(field.heading_key(0)), Name::Target(id)].into_iter().any(|name| {
            let in_cyrillic = !field.has_cyrillic_heading();
            headings.contains(&(field.tag, in_cyrillic, field.subdivision_words(), name))
        })
    }

    fn gather_headings(&self) -> FxHashSet<Heading> {
        let (practice, mut headings) = (self.context.practice, FxHashSet::default());
        for field in practice.links.link_fields(self.record, self.context.mask) {
            let matches = practice.checker.records_for(&field, self.context.authorities());
            let named = matches.fitting.iter().filter_map(|it| it.id()).chain(field.id());
            let names = named.map(|id| Name::Target(id.to_owned()));
            headings.extend(names.chain([Name::Key(field.heading_key(0))]).map(|name| {
                (field.tag, field.has_cyrillic_heading(), field.subdivision_words(), name)
            }));
        }
        headings
    }
}

/// If the record `id` is marked as deleted or split, a sentence that says what has become of it.
pub(super) fn why_gone(id: RecordId, target: &Record, links: &Links) -> Option<String> {
    match links.successor(target, None) {
        Successor::Same => None,
        Successor::One(new) => Some(tr!("check-link-replaced", id = id, new = new)),
        Successor::Undecided(ids) if ids.is_empty() => Some(tr!("check-link-deleted", id = id)),
        Successor::Undecided(ids) => Some(tr!("check-link-split", id = id, ids = ids.join(", "))),
    }
}

/// Fails if a colleague has merged or deleted one of the records that the batch is to link to, and
/// makes the batch fail if one of them changes before it is stored.
pub(crate) fn require_linkable(
    batch: &mut Batch,
    targets: &FxHashSet<RecordId>,
    store: &Store,
    links: &Links,
) -> Result<()> {
    let gone = |reason: String| anyhow!(tr!("linking-target-gone", reason = reason));
    let mut checked = Vec::new();
    for &id in targets {
        let entry = store.catalog()?.get(id)?.filter(|entry| !entry.deleted);
        let entry = entry.ok_or_else(|| gone(tr!("store-no-such-record", id = id)))?;
        if let Some(reason) = why_gone(id, &entry.record, links) {
            return Err(gone(reason));
        }
        checked.push(entry.revision());
    }
    batch.require_unchanged(checked);
    Ok(())
}
