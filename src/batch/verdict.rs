//! Judging a proposed change: the findings that it mends and causes, and whether it may be made.

use std::sync::Arc;

use crate::check::{Choice, Finding, Lookup, Subject, cancel_lasting};
use crate::format::Mask;
use crate::link::Dropped;
use crate::practice::Practice;
use crate::record::Record;

/// What a record is corrected in the light of.
#[derive(Clone, Copy)]
pub(crate) struct Surroundings<'a> {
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
    pub(crate) choices: Vec<Choice>,
    /// Why it must not be made, in a sentence.
    pub(crate) refusal: Option<String>,
}

impl<'a> Surroundings<'a> {
    pub(super) fn subject<'r>(self, record: &'r Record) -> Subject<'r>
    where
        'a: 'r,
    {
        self.practice.checker.subject(record, self.mask, self.others)
    }

    pub(crate) fn check(self, record: &Record) -> Vec<Finding> {
        self.practice.checker.check(record, self.mask, self.others)
    }
}

impl Correction {
    /// A change that could not even be proposed.
    pub(crate) fn refused(before: &Record, around: Surroundings, reason: String) -> Self {
        let (record, mask) = (before.clone(), Arc::clone(around.mask));
        let (mended, caused, dropped, choices) = Default::default();
        Self { record, mask, mended, caused, dropped, choices, refusal: Some(reason) }
    }

    /// The change from `before` to `after`, with what the program maintains brought up to date as a
    /// save would; none if it is no change.
    pub(crate) fn judge(before: &Record, mut after: Record, around: Surroundings) -> Option<Self> {
        if after == *before {
            return None;
        }
        let Practice { definitions, checker, links, .. } = around.practice;
        let called_for = definitions.mask_for(&after);
        // A mask that was chosen for the record holds until its content calls for another.
        let is_same_kind = Arc::ptr_eq(called_for, definitions.mask_for(before));
        let mask = if is_same_kind { around.mask } else { called_for };
        checker.maintain(&mut after, mask);
        if after == *before {
            return None;
        }
        let mut mended = around.check(before);
        let mut caused = Surroundings { mask, ..around }.check(&after);
        cancel_lasting(&mut mended, &mut caused, before, &after);
        let fatal = caused.iter().find(|finding| finding.is_fatal());
        let is_stored = |id| around.others.stored(id).is_some();
        let refusal = if !before.ids().eq(after.ids()) && before.id().is_some_and(is_stored) {
            Some(tr!("batch-id-changed"))
        } else if after.fields.is_empty() {
            Some(tr!("batch-nothing-left"))
        } else {
            fatal.map(Finding::placed)
        };
        let dropped = Dropped::between(before, Some(&after), around.mask, links);
        let mask = Arc::clone(mask);
        Some(Self { record: after, mask, mended, caused, dropped, choices: Vec::new(), refusal })
    }

    /// What a preview says under the record's differences and findings, a sentence each.
    pub(crate) fn notes(&self) -> Vec<String> {
        let choices = self.choices.iter().map(Choice::sentence);
        self.dropped.sentences().into_iter().chain(choices).collect()
    }
}
