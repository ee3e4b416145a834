//! Judging a proposed change: the findings that it mends and causes, and whether it may be made.

use std::sync::Arc;

use anyhow::Result;
use compact_str::CompactString;
use smallvec::SmallVec;

use crate::catalog::{IfLinked, id_ranges_text};
use crate::check::{AmbiguousValue, Finding, Key, Lookup, PreparedRecord, diff_findings};
use crate::format::Mask;
use crate::link::{Dropped, Successor};
use crate::practice::Practice;
use crate::record::{Field, Record, RecordId, Tag};
use crate::store::{Replacement, Store};

/// How many of the findings caused in other records are listed under a change. All are counted.
const LISTED_FINDINGS: usize = 5;

/// What a recipe needs besides the record: the rules, its mask and the other records.
#[derive(Clone, Copy)]
pub(crate) struct BatchContext<'a> {
    pub(crate) practice: &'a Practice,
    pub(crate) mask: &'a Arc<Mask>,
    pub(crate) others: &'a dyn Lookup,
}

/// A record as a batch would leave it.
#[derive(Clone, Debug)]
pub(crate) struct Correction {
    pub(crate) record: Record,
    pub(crate) mask: Arc<Mask>,
    pub(crate) mended: Vec<Finding>,
    pub(crate) caused: Vec<Finding>,
    /// The holdings, fields and links that the record loses.
    pub(crate) dropped: Dropped,
    /// Each value in braces for which the record had several values.
    pub(crate) choices: Vec<AmbiguousValue>,
    /// For each heading that it links, the record that it links to.
    pub(crate) linked: Vec<RecordId>,
    /// The record that has replaced this one, which a change to this one does not reach.
    pub(super) replaced_by: Option<CompactString>,
    /// It deletes the record, and `record` is empty.
    pub(crate) deletion: Option<IfLinked>,
    /// The records that stay and link to the deleted one.
    pub(super) broken_links: Vec<RecordId>,
    /// It changes something that the checks of other records read, such as a heading.
    pub(crate) concerns_others: bool,
    /// The findings that other records gain, each with that record's ID or position in the file.
    /// It and `number` are filled in by `check_other_records`.
    pub(super) caused_elsewhere: Vec<(RecordId, Finding)>,
    pub(super) number: Option<RecordId>,
    pub(super) changed_tags: SmallVec<[Tag; 4]>,
    /// What it gives the record that no other should have, such as an inventory number.
    pub(super) gained_keys: Vec<Key>,
    /// Why it must not be made, in a sentence.
    pub(crate) refusal: Option<String>,
}

impl<'a> BatchContext<'a> {
    pub(super) fn subject<'r>(self, record: &'r Record) -> PreparedRecord<'r>
    where
        'a: 'r,
    {
        self.practice.checker.prepare(record, self.mask, self.others)
    }

    /// Where authority records are looked for. A file links to those of the catalogue.
    pub(super) fn authorities(self) -> &'a dyn Lookup {
        self.others.catalog_beside().unwrap_or(self.others)
    }

    /// Whether the field describes a copy or a run that the library has.
    pub(super) fn is_holdings(self, field: &Field) -> bool {
        !field.is_empty() && self.practice.links.is_holdings(field.tag)
    }

    pub(crate) fn check(self, record: &Record) -> Vec<Finding> {
        self.practice.checker.check(record, self.mask, self.others)
    }
}

impl Correction {
    /// A change that could not even be proposed.
    pub(crate) fn refused(before: &Record, context: BatchContext, reason: String) -> Self {
        Self { refusal: Some(reason), ..Self::plain(before.clone(), context.mask) }
    }

    pub(super) fn deleting(before: &Record, if_linked: IfLinked, context: BatchContext) -> Self {
        Self {
            deletion: Some(if_linked),
            dropped: Dropped::between(before, None, context.mask, &context.practice.links),
            ..Self::plain(Record::default(), context.mask)
        }
    }

    /// What the store is to do.
    pub(super) fn replacement(&self) -> Replacement<'_> {
        self.deletion.map_or(Replacement::Record(&self.record, &self.mask), Replacement::Deletion)
    }

    /// A correction with no findings, losses or refusal.
    fn plain(record: Record, mask: &Arc<Mask>) -> Self {
        Self {
            record,
            mask: Arc::clone(mask),
            mended: Vec::new(),
            caused: Vec::new(),
            dropped: Dropped::default(),
            choices: Vec::new(),
            linked: Vec::new(),
            replaced_by: None,
            deletion: None,
            broken_links: Vec::new(),
            concerns_others: false,
            caused_elsewhere: Vec::new(),
            number: None,
            changed_tags: SmallVec::new(),
            gained_keys: Vec::new(),
            refusal: None,
        }
    }

    /// The change from `before` to `after`, with what the program maintains brought up to date as a
    /// save would; none if it is no change.
    pub(crate) fn between(
        before: &Record,
        mut after: Record,
        context: BatchContext,
    ) -> Option<Self> {
        if after == *before {
            return None;
        }
        let Practice { definitions, checker, links, .. } = context.practice;
        let called_for = definitions.mask_for(&after);
        // A mask that was chosen for the record holds until its content calls for another.
        let is_same_kind = Arc::ptr_eq(called_for, definitions.mask_for(before));
        let mask = if is_same_kind { context.mask } else { called_for };
        checker.maintain(&mut after, mask);
        if after == *before {
            return None;
        }
        let mut mended = context.check(before);
        let mut caused = BatchContext { mask, ..context }.check(&after);
        diff_findings(&mut mended, &mut caused, before, &after);
        let fatal = caused.iter().find(|finding| finding.is_fatal());
        let is_stored = |id| context.others.stored(id).is_some();
        let count_holdings =
            |record: &Record| record.fields.iter().filter(|it| context.is_holdings(it)).count();
        let refusal = if !before.ids().eq(after.ids()) && before.id().is_some_and(is_stored) {
            Some(tr!("batch-id-changed"))
        } else if let Successor::One(new) = links.successor(&after, None)
            && count_holdings(&after) > count_holdings(before)
        {
            Some(tr!("batch-holdings-on-replaced", new = new))
        } else if after.fields.is_empty() {
            Some(tr!("batch-nothing-left"))
        } else if let Some(excess) = after.excess_if_grown(before.plain_size()) {
            Some(excess.to_string())
        } else {
            fatal.map(Finding::message_with_place)
        };
        let replaced_by = match (links.successor(before, None), links.successor(&after, None)) {
            (Successor::One(old), Successor::One(new)) if old == new => Some(new.into()),
            _ => None,
        };
        Some(Self {
            replaced_by,
            mended,
            caused,
            dropped: checker.dropped(before, Some(&after), context.mask, context.others),
            concerns_others: links.affects_other_records(before, &after, context.mask),
            gained_keys: checker.gained_keys(before, &after, mask),
            changed_tags: changed_tags(before, &after),
            refusal,
            ..Self::plain(after, mask)
        })
    }

    /// Finds what this change to the record `number` causes in the rest of the store, such as in
    /// the books that link to a changed heading, or the articles of a serial whose ISSN changes.
    pub(crate) fn check_other_records(&mut self, number: RecordId, store: &Store) -> Result<()> {
        self.number = Some(number);
        if self.concerns_others && self.refusal.is_none() {
            for (other, findings) in store.findings_caused_elsewhere(number, &self.record)? {
                self.caused_elsewhere.extend(findings.into_iter().map(|finding| (other, finding)));
            }
        }
        Ok(())
    }

    /// What a preview says under the record's differences and findings, a line each.
    pub(crate) fn notes(&self) -> Vec<String> {
        let is_deleted = self.deletion.is_some() && self.refusal.is_none();
        let mut notes = Vec::from_iter(is_deleted.then(|| tr!("deletion-note")));
        if is_deleted || self.deletion.is_none() {
            notes.extend(self.dropped.sentences());
        }
        notes.extend(self.replaced_by.as_deref().map(|id| tr!("form-is-replaced", ids = id)));
        notes.extend(broken_links_sentence(&self.broken_links));
        notes.extend(self.choices.iter().map(AmbiguousValue::sentence));
        for (record, finding) in self.caused_elsewhere.iter().take(LISTED_FINDINGS) {
            let verb = tr!("batch-causes-elsewhere", record = *record);
            notes.push(format!(
                "{verb} {} {} {}",
                finding.severity,
                finding.rule,
                finding.message_with_place()
            ));
        }
        let unlisted = self.caused_elsewhere.len().saturating_sub(LISTED_FINDINGS);
        notes.extend((unlisted > 0).then(|| tr!("batch-causes-more", count = unlisted)));
        notes
    }
}

/// `numbers` are the records that link to deleted ones.
pub(super) fn broken_links_sentence(numbers: &[RecordId]) -> Option<String> {
    let (count, ids) = (numbers.len(), id_ranges_text(numbers));
    (count > 0).then(|| tr!("deletion-broken-links", count = count, ids = ids))
}

/// The tags of `before` whose fields are not the same in `after`.
fn changed_tags(before: &Record, after: &Record) -> SmallVec<[Tag; 4]> {
    let mut tags: SmallVec<[Tag; 32]> = before.fields.iter().map(|field| field.tag).collect();
    tags.sort_unstable();
    tags.dedup();
    let differs = |&tag: &Tag| {
        let [old, new] = [before, after].map(|it| it.fields.iter().filter(move |it| it.tag == tag));
        !old.eq(new)
    };
    tags.into_iter().filter(differs).collect()
}
