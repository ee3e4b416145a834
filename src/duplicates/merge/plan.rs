//! All the changes of one merge: worked out without storing anything, and applied as one batch.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Result, bail};

use super::{Comparison, Merging};
use crate::catalog::{CatalogError, Progress, ProgressUpdate, Stage, id_ranges_text};
use crate::check::{Finding, host};
use crate::compare::{self, Difference};
use crate::config::Action;
use crate::link::{Dropped, IdRole};
use crate::practice::Practice;
use crate::record::{Record, RecordId};
use crate::store::{BatchResult, Opened, RecordUpdate, Store};

#[derive(Default)]
pub(crate) struct Merge {
    /// The record that stays, and then the others.
    pub(crate) numbers: Vec<RecordId>,
    /// The changes to those records, in the same order, and then to the records that link to them.
    pub(crate) changes: Vec<MergeChange>,
    /// Why it cannot be applied. With any, nothing is.
    pub(crate) refusals: Vec<String>,
    /// One of the records has changed since a person chose among its fields.
    pub(crate) is_outdated: bool,
    /// What should make a person look twice, such as a different year.
    pub(crate) cautions: Vec<String>,
    /// What moves and what is dropped, a line each.
    pub(crate) report: Vec<String>,
}

pub(crate) struct MergeChange {
    pub(crate) number: RecordId,
    pub(crate) heading: String,
    pub(crate) before: Opened,
    /// None if the record is removed from its file.
    pub(crate) after: Option<Record>,
    pub(crate) caused: Vec<Finding>,
}

impl Merge {
    /// Works out the merge of these records into the first. `chosen` has a person's choices for the
    /// first two.
    pub(crate) fn plan(
        store: &Store,
        practice: &Practice,
        numbers: &[RecordId],
        chosen: Option<&Comparison>,
        progress: Progress,
    ) -> Result<Self> {
        let merging = Merging::read(store, practice, numbers)?;
        let mut merge =
            Self { numbers: numbers.to_vec(), refusals: merging.obstacles(), ..Self::default() };
        let read = || merging.records.iter().map(|it| &it.record);
        if chosen.is_some_and(|it| !it.records.iter().eq(read().take(2))) {
            (merge.is_outdated, merge.refusals) = (true, vec![tr!("merge-changed-meanwhile")]);
        }
        if merge.refusals.is_empty() {
            merge.cautions = merging.cautions()?;
            let merged = merge.merge_fields(&merging, chosen)?;
            let after = merging.after(&merged);
            for ((&number, before), new) in numbers.iter().zip(&merging.records).zip(&after) {
                merge.add(&merging, number, before.clone(), new.as_deref().cloned(), &after);
            }
            merge.respect_locks(&merging, &merged)?;
            merge.move_links(&merging, &merged, &after, progress)?;
        }
        store.check_reads().map(|()| merge)
    }

    fn merge_fields(&mut self, merging: &Merging, chosen: Option<&Comparison>) -> Result<Record> {
        let (keep, links) = (&merging.records[0], &merging.practice.links);
        let mut merged = keep.record.clone();
        for (at, &id) in merging.numbers.iter().enumerate().skip(1) {
            let comparison = match chosen.filter(|_| at == 1) {
                Some(chosen) => chosen.clone(),
                None => merging.compare(&merged, at)?,
            };
            let holdings = || comparison.rows.iter().filter(|row| links.is_holdings(row.tag));
            let doubled = holdings().filter(|row| row.right.is_some() && row.left.is_some());
            let doubled = doubled.filter(|row| comparison.outcome(row).len() == 1).count();
            let moved = holdings().filter(|row| row.right.is_some()).count() - doubled;
            self.report.extend((moved > 0).then(|| tr!("merge-holdings", id = id, count = moved)));
            self.report.extend(
                (doubled > 0).then(|| tr!("merge-holdings-in-both", id = id, count = doubled)),
            );
            for (id, dropped) in [merging.numbers[0], id].into_iter().zip(comparison.dropped()) {
                self.report.extend((!dropped.is_empty()).then(|| tr!("merge-dropped", id = id)));
                self.report.extend(dropped.iter().map(|line| format!("  {line}")));
            }
            self.cautions.extend(comparison.namesakes().into_iter().map(|[own, other]| {
                tr!("merge-namesakes", keep = merging.numbers[0], id = id, own = own, other = other)
            }));
            merged = comparison.merged();
        }
        self.report.extend(merging.practice.checker.maintain(&mut merged, &keep.mask));
        Ok(merged)
    }

    fn add(
        &mut self,
        merging: &Merging,
        number: RecordId,
        before: Opened,
        new: Option<Record>,
        after: &[Option<Arc<Record>>],
    ) {
        let caused =
            new.as_ref().map(|new| merging.caused(&before, new, after)).unwrap_or_default();
        let fatal = caused.iter().filter(|it| it.is_fatal());
        self.refusals.extend(
            fatal.map(|it| tr!("merge-fatal", id = number, finding = it.message_with_place())),
        );
        let unwritable = new.as_ref().and_then(|new| merging.store.refusal(new));
        self.refusals.extend(
            unwritable.map(|reason| tr!("store-file-refused", number = number, reason = reason)),
        );
        let heading = merging.heading(&before);
        self.changes.push(MergeChange { number, heading, before, after: new, caused });
    }

    /// A verified typology is never changed, and never replaced by one that is not verified.
    fn respect_locks(&mut self, merging: &Merging, merged: &Record) -> Result<()> {
        let stays_locked = merging.store.typology_lock(&merging.records[0])?.is_some();
        for (&id, opened) in merging.numbers.iter().zip(&merging.records) {
            let lock = merging.store.typology_lock(opened)?;
            if lock.is_some_and(|it| !stays_locked || it.is_locked_against(merged)) {
                self.refusals.push(tr!("merge-locked", id = id));
            }
        }
        Ok(())
    }

    fn move_links(
        &mut self,
        merging: &Merging,
        merged: &Record,
        after: &[Option<Arc<Record>>],
        progress: Progress,
    ) -> Result<()> {
        let (store, links) = (merging.store, &merging.practice.links);
        let loses_number = host::keys(&merging.records[0].record)
            .any(|key| !host::keys(merged).any(|it| it == key));
        let is_keep_affected = loses_number || merging.changes_heading(merged);
        let mut linking = BTreeMap::new();
        for target in merging.records.iter().skip(usize::from(!is_keep_affected)) {
            linking.extend(store.linking_records(target, merging.practice)?);
        }
        linking.retain(|number, _| !merging.numbers.contains(number));
        let (total, mut moved, mut left) = (linking.len(), Vec::new(), Vec::new());
        for (done, (number, before)) in linking.into_iter().enumerate() {
            if !progress(ProgressUpdate { stage: Stage::Checking, done, total }) {
                return Err(CatalogError::Cancelled.into());
            }
            let (record, others) =
                (merging.relinked(&before, merged), store.lookup_for(&before.origin));
            let still_named = links.ids_in(&record, &before.mask);
            if still_named.iter().any(|it| it.role != IdRole::Previous && merging.is_replaced(it))
                || links
                    .link_fields(&record, &before.mask)
                    .any(|it| merging.means_merged_serial(&it, merged, &*others))
            {
                left.push(number);
            }
            if record != before.record {
                for tag in Dropped::between(&before.record, Some(&record), &before.mask, links)
                    .fields
                    .keys()
                {
                    self.report.push(tr!("merge-field-once", id = number, tag = tag));
                }
                moved.push(number);
                self.add(merging, number, before, Some(record), after);
            }
        }
        if !moved.is_empty() {
            self.report
                .insert(0, tr!("merge-links", count = moved.len(), ids = id_ranges_text(&moved)));
        }
        if !left.is_empty() {
            self.cautions.push(tr!(
                "merge-links-left",
                count = left.len(),
                ids = id_ranges_text(&left)
            ));
        }
        Ok(())
    }

    /// Whether both make the same changes to the same versions of the same records.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        let is_same = |(one, other): (&MergeChange, &MergeChange)| {
            (&one.before.origin, &one.before.record, &one.after)
                == (&other.before.origin, &other.before.record, &other.after)
        };
        self.changes.len() == other.changes.len()
            && self.changes.iter().zip(&other.changes).all(is_same)
    }

    /// `Record 12 replaces 57, 90.` It is also what the history calls the batch.
    pub(crate) fn title(&self) -> String {
        let others = Vec::from_iter(self.numbers.iter().skip(1).map(ToString::to_string));
        tr!("merge-title", keep = self.numbers[0], others = others.join(", "))
    }

    /// Stores all the changes, or none if a colleague has changed any of the records since.
    pub(crate) fn apply(&self, store: &Store, progress: Progress) -> Result<BatchResult> {
        if let Some(refusal) = self.refusals.first() {
            bail!("{refusal}");
        }
        store.require_permission(Action::Delete)?;
        let updates = self.changes.iter().filter_map(|MergeChange { before, after, .. }| {
            let (record, mask) = (after.clone()?, Arc::clone(&before.mask));
            Some(RecordUpdate { before: before.clone(), record, mask })
        });
        let removed =
            self.changes.iter().filter(|it| it.after.is_none()).map(|it| it.before.clone());
        store.apply_merge(updates.collect(), removed.collect(), &self.title(), progress)
    }
}

impl MergeChange {
    pub(crate) fn differences(&self) -> Vec<Difference> {
        self.after
            .as_ref()
            .map(|it| compare::differences(&self.before.record, it))
            .unwrap_or_default()
    }

    /// A sentence for a change that has no differences to show.
    pub(crate) fn note(&self) -> Option<String> {
        match &self.after {
            None => Some(tr!("merge-removed-from-file")),
            Some(after) => (*after == self.before.record).then(|| tr!("merge-unchanged")),
        }
    }
}
