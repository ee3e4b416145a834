//! What a recipe has to say about a record besides changing it, and those remarks added up.

use std::collections::{BTreeMap, BTreeSet};

use compact_str::CompactString;
use indexmap::IndexSet;

use super::BatchContext;
use super::headings::{UnlinkedHeading, UnlinkedHeadings};
use crate::catalog::{IfLinked, id_ranges_text};
use crate::check::{AmbiguousValue, EvalContext, Template};
use crate::record::{RecordId, Tag};

/// What the steps found in one record.
#[derive(Debug, Default)]
pub(crate) struct Remarks {
    /// Each value in braces for which the record had several values.
    pub(super) choices: IndexSet<AmbiguousValue>,
    /// Each value in braces that the record lacks, so that a step was not carried out.
    pub(super) missing: IndexSet<String>,
    /// For each heading that was linked, the record that it links to.
    pub(super) linked: Vec<RecordId>,
    pub(super) unlinked: Vec<UnlinkedHeading>,
    /// How many headings were passed over, because they name another subject system.
    pub(super) foreign: usize,
    /// The fields that were not added, because the record's format lacks them.
    pub(super) not_added: BTreeSet<Tag>,
    /// The rules whose fixes were asked for, and which do not run in a file.
    rules_not_run: BTreeSet<CompactString>,
    /// The record is to be deleted, and no further step runs.
    pub(super) deletion: Option<IfLinked>,
    /// Why a step cannot do what it was asked. The record then stays as it is.
    pub(super) refusal: Option<String>,
}

impl Remarks {
    /// Whether there is nothing to add to a [`RemarkSummary`].
    pub(super) fn is_empty(&self) -> bool {
        self.missing.is_empty()
            && self.unlinked.is_empty()
            && self.foreign == 0
            && self.not_added.is_empty()
            && self.rules_not_run.is_empty()
    }

    /// Notes a rule that a step names, if it cannot find anything here.
    pub(super) fn on_rule(&mut self, id: Option<&str>, context: BatchContext) {
        let rule = id.filter(|_| !context.others.is_catalog());
        let rule = rule.and_then(|id| context.practice.checker.rule(id));
        self.rules_not_run.extend(rule.filter(|it| it.needs_catalog).map(|it| it.id.clone()));
    }

    /// Notes what a template lacked or had to choose from.
    pub(super) fn on_template(&mut self, template: &Template, scope: EvalContext) {
        match template.missing(scope) {
            none if none.is_empty() => self.choices.extend(template.choices(scope)),
            missing => self.missing.extend(missing),
        }
    }
}

/// The remarks that also concern records which do not change.
#[derive(Clone, Debug, Default)]
pub(crate) struct RemarkSummary {
    missing: BTreeMap<String, Vec<RecordId>>,
    pub(crate) unlinked: UnlinkedHeadings,
    foreign: usize,
    not_added: BTreeMap<Tag, Vec<RecordId>>,
    rules_not_run: BTreeSet<CompactString>,
}

impl RemarkSummary {
    pub(crate) fn add(&mut self, number: RecordId, remarks: Remarks) {
        for name in remarks.missing {
            self.missing.entry(name).or_default().push(number);
        }
        remarks.unlinked.into_iter().for_each(|heading| self.unlinked.add(number, heading));
        self.foreign += remarks.foreign;
        for tag in remarks.not_added {
            self.not_added.entry(tag).or_default().push(number);
        }
        self.rules_not_run.extend(remarks.rules_not_run);
    }

    pub(super) fn sentences(&self) -> Vec<String> {
        let missing = self.missing.iter().map(|(name, numbers)| {
            let (count, ids) = (numbers.len(), id_ranges_text(numbers));
            tr!("steps-missing-count", name = name, count = count, ids = ids)
        });
        let foreign =
            (self.foreign > 0).then(|| tr!("linking-foreign-count", count = self.foreign));
        let not_added = self.not_added.iter().map(|(tag, numbers)| {
            tr!("batch-not-added", tag = tag, count = numbers.len(), ids = id_ranges_text(numbers))
        });
        let not_run = self.rules_not_run.iter().map(|id| tr!("rule-needs-catalog", id = id));
        let unlinked = self.unlinked.sentences().into_iter().chain(foreign);
        unlinked.chain(missing).chain(not_added).chain(not_run).collect()
    }
}
