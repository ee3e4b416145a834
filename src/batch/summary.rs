//! The counts that a batch's preview and report give.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use compact_str::CompactString;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::correction::broken_links_sentence;
use super::new_duplicates::NewDuplicates;
use super::{Correction, RemarkSummary};
use crate::catalog::id_ranges_text;
use crate::check::{Finding, Place};
use crate::format::{Mask, Severity};
use crate::link::Dropped;
use crate::record::{RecordId, Tag};

/// How many records a batch changes, what they lose, and what that does to their findings.
#[derive(Clone, Debug, Default)]
pub(crate) struct BatchSummary {
    /// All that were looked at.
    pub(crate) records: usize,
    pub(crate) changed: usize,
    pub(crate) refused: usize,
    pub(crate) left_out: usize,
    mended: ByRule,
    caused: ByRule,
    /// A finding that two changes cause, such as a duplicate of both, counts once.
    caused_elsewhere: FxHashMap<(RecordId, CompactString, Place), Severity>,
    /// What the batch changes in each record.
    changed_tags: FxHashMap<RecordId, SmallVec<[Tag; 4]>>,
    new_duplicates: NewDuplicates,
    dropped: Dropped,
    /// For each value in braces, the number of records that had several values for it.
    choices: BTreeMap<String, usize>,
    /// How many headings are linked.
    linked: usize,
    deleted: BTreeMap<RecordId, Arc<Mask>>,
    /// The changed records that others have replaced.
    replaced: BTreeSet<RecordId>,
    /// The records that link to deleted ones.
    broken_links: BTreeSet<RecordId>,
    pub(crate) remarks: RemarkSummary,
}

type ByRule = BTreeMap<(std::cmp::Reverse<Severity>, CompactString), usize>;

impl BatchSummary {
    /// A summary of `records` records, with no change counted yet.
    pub(crate) fn of_records(records: usize) -> Self {
        Self { records, ..Self::default() }
    }

    /// Counts a record that the batch would change, unless it is refused or `left_out`.
    pub(crate) fn count(&mut self, correction: &Correction, left_out: bool) {
        if left_out {
            self.left_out += 1;
        } else if correction.refusal.is_some() {
            self.refused += 1;
        } else {
            self.changed += 1;
            add(&mut self.mended, &correction.mended);
            add(&mut self.caused, &correction.caused);
            for (record, Finding { rule, place, severity, .. }) in &correction.caused_elsewhere {
                self.caused_elsewhere.insert((*record, rule.clone(), *place), *severity);
            }
            self.changed_tags
                .extend(correction.number.map(|it| (it, correction.changed_tags.clone())));
            if let Some(number) = correction.number {
                self.new_duplicates.add(number, &correction.gained_keys);
            }
            self.dropped += &correction.dropped;
            self.linked += correction.linked.len();
            let deleted = correction.deletion.and(correction.number);
            self.deleted.extend(deleted.map(|number| (number, Arc::clone(&correction.mask))));
            self.replaced.extend(correction.number.filter(|_| correction.replaced_by.is_some()));
            self.broken_links.extend(&correction.broken_links);
            for name in correction.choices.iter().map(|it| &it.name).collect::<BTreeSet<_>>() {
                *self.choices.entry(name.clone()).or_default() += 1;
            }
        }
    }

    /// The counts in a few sentences, worded for a report if `done`, and else for a preview.
    pub(crate) fn sentences(&self, done: bool) -> Vec<String> {
        let (count, records) = (self.changed, self.records);
        let mut first = match done {
            true => tr!("batch-changed", count = count, records = records),
            false => tr!("batch-would-change", count = count, records = records),
        };
        if self.refused > 0 {
            first = format!("{first} {}", tr!("batch-refused-count", count = self.refused));
        }
        if self.left_out > 0 {
            first = format!("{first} {}", tr!("batch-left-out-count", count = self.left_out));
        }
        let mut sentences = vec![first];
        sentences.extend(self.deleted_sentence().into_iter().chain(self.deleted_kinds()));
        sentences
            .extend((self.linked > 0).then(|| tr!("linking-linked-count", count = self.linked)));
        sentences.extend(self.remarks.sentences());
        if self.changed > 0 {
            sentences.push(tr!("batch-mended-count", findings = listed(&self.mended)));
            sentences.push(tr!("batch-caused-count", findings = listed(&self.caused)));
        }
        sentences.extend(self.side_effects());
        for (name, &count) in &self.choices {
            sentences.push(tr!("batch-choice-count", name = name, count = count));
        }
        sentences
    }

    /// The sentences on what the batch causes in other records, and on what it drops.
    pub(crate) fn side_effects(&self) -> Vec<String> {
        let broken_links =
            broken_links_sentence(&Vec::from_iter(self.broken_links.iter().copied()));
        let ids = id_ranges_text(&Vec::from_iter(self.replaced.iter().copied()));
        let replaced = (!ids.is_empty()).then(|| tr!("batch-changes-replaced", ids = ids));
        let elsewhere =
            replaced.into_iter().chain(broken_links).chain(self.sentence_on_other_records());
        elsewhere.chain(self.new_duplicates.sentences()).chain(self.dropped.sentences()).collect()
    }

    /// The sentence that names the deleted records, if there are any.
    pub(crate) fn deleted_sentence(&self) -> Option<String> {
        let ids = id_ranges_text(&Vec::from_iter(self.deleted.keys().copied()));
        let count = self.deleted.len();
        (count > 0).then(|| tr!("deletion-count", count = count, ids = ids))
    }

    /// Counts the deleted records by mask, if they have several. A condition that was meant for
    /// books, such as `no 996`, is also true of articles and of authority records.
    fn deleted_kinds(&self) -> Option<String> {
        let mut counts = BTreeMap::<&str, usize>::new();
        self.deleted.values().for_each(|mask| *counts.entry(mask.label.get()).or_default() += 1);
        let kinds: Vec<_> =
            counts.iter().map(|(label, count)| format!("{label}: {count}")).collect();
        (kinds.len() > 1).then(|| tr!("deletion-kinds", kinds = kinds.join("; ")))
    }

    /// Takes out the deletions that the store did not make after all.
    pub(crate) fn discount(&mut self, applied: &crate::catalog::BatchOutcome) {
        self.changed = applied.changed;
        for number in applied.edited_meanwhile.iter().chain(&applied.still_linked) {
            self.deleted.remove(number);
        }
    }

    /// A field that the batch itself rewrites is left out: a recipe that corrects a name both in
    /// its authority record and in the books does not make the books' headings stale.
    fn sentence_on_other_records(&self) -> Option<String> {
        let (mut counts, mut records) = (ByRule::new(), BTreeSet::new());
        for ((record, rule, place), &severity) in &self.caused_elsewhere {
            let mut changed = self.changed_tags.get(record).into_iter().flatten();
            if !changed.any(|&tag| place.tag.is_some_and(|it| it.matches(tag))) {
                *counts.entry((std::cmp::Reverse(severity), rule.clone())).or_default() += 1;
                records.insert(record);
            }
        }
        let (findings, records) = (listed(&counts), records.len());
        (records > 0)
            .then(|| tr!("batch-caused-elsewhere-count", findings = findings, records = records))
    }
}

fn add(counts: &mut ByRule, findings: &[Finding]) {
    for finding in findings {
        *counts.entry((std::cmp::Reverse(finding.severity), finding.rule.clone())).or_default() +=
            1;
    }
}

/// `5 (F B106 3, W B94 2)`
fn listed(counts: &ByRule) -> String {
    let each =
        counts.iter().map(|((severity, rule), count)| format!("{} {rule} {count}", severity.0));
    match counts.values().sum::<usize>() {
        0 => "0".to_owned(),
        total => format!("{total} ({})", each.collect::<Vec<_>>().join(", ")),
    }
}
