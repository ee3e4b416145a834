//! A batch in a file that is being edited, and taking it back.

use anyhow::{Context, Result, anyhow, bail};
use rustc_hash::FxHashSet;

use super::EditedFile;
use crate::catalog::{BatchOutcome, id_ranges_text};
use crate::codec::{RecordFile, Refusal, SeekableInput};
use crate::link::{Dropped, MovedHoldings};
use crate::record::{Record, RecordId};
use crate::store::{BatchResult, Opened, Origin, RecordUpdate};

/// What it takes to undo the last batch.
#[derive(Clone, Default)]
pub(super) struct LastBatch {
    /// The changes that put the changed records back.
    changes: Vec<RecordUpdate>,
    deleted: Vec<Record>,
    /// If records were deleted: the file before the batch, and its generation after it.
    earlier_file: Option<(SeekableInput, usize)>,
    /// A merge is undone whole or not at all.
    is_merge: bool,
    /// One of the changed records has been deleted since.
    has_lost_record: bool,
}

impl LastBatch {
    /// Notes that the record at `position` is gone, and that those after it have moved up.
    pub(super) fn forget(&mut self, position: usize) {
        let count = self.changes.len();
        self.changes.retain(|it| it.before.origin.position() != Some(position));
        self.has_lost_record |= self.changes.len() < count;
        for change in &mut self.changes {
            if let Origin::File { position: Some(later), .. } = &mut change.before.origin {
                *later -= usize::from(*later > position);
            }
        }
    }
}

fn position(opened: &Opened) -> usize {
    opened.origin.position().unwrap_or_default()
}

fn refused(position: usize, refusal: &Refusal) -> anyhow::Error {
    anyhow!(tr!("store-file-refused", number = position + 1, reason = refusal.to_string()))
}

impl EditedFile {
    /// Makes all the changes and deletions whose old record is still there, or none.
    pub(in crate::store) fn apply(
        &mut self,
        changes: Vec<RecordUpdate>,
        deletions: Vec<Opened>,
    ) -> Result<BatchResult> {
        self.store_batch(changes, deletions, &[])
    }

    pub(in crate::store) fn apply_merge(
        &mut self,
        changes: Vec<RecordUpdate>,
        deletions: Vec<Opened>,
    ) -> Result<BatchResult> {
        let result = self.apply(changes, deletions)?;
        self.undo.is_merge = true;
        Ok(result)
    }

    fn store_batch(
        &mut self,
        mut changes: Vec<RecordUpdate>,
        mut deletions: Vec<Opened>,
        additions: &[Record],
    ) -> Result<BatchResult> {
        let mut applied = BatchOutcome::default();
        let mut is_current = |opened: &Opened| {
            let is_current = self.has(position(opened), &opened.record);
            let number = RecordId(position(opened) as i64 + 1);
            applied.edited_meanwhile.extend((!is_current).then_some(number));
            is_current
        };
        changes.retain(|change| is_current(&change.before));
        deletions.retain(is_current);
        applied.edited_meanwhile.sort_unstable();
        deletions.sort_by_key(position);
        deletions.dedup_by_key(|it| position(it));
        applied.changed = changes.len() + deletions.len() + additions.len();
        if applied.changed == 0 {
            return Ok(BatchResult { applied, backup: None });
        }
        let changed = changes.iter().map(|it| (&it.before, Some(&it.record)));
        for (before, after) in changed.chain(deletions.iter().map(|it| (it, None))) {
            applied.dropped +=
                &Dropped::between(&before.record, after, &before.mask, &self.practice.links);
        }
        let earlier_file = self.records.saved_copy();
        self.edit(&changes, &deletions, additions).inspect_err(|_| self.records.discard())?;
        let backup =
            self.write(RecordFile::save_with_backup)?.with_context(|| tr!("store-file-changed"))?;
        // Writing may have changed a record's leader, so the undo starts from what the file has.
        let reversed = |RecordUpdate { before, .. }| {
            let moved_up = deletions.partition_point(|it| position(it) < position(&before));
            let now = self.get(position(&before) - moved_up).ok()?;
            Some(RecordUpdate { before: now, record: before.record, mask: before.mask })
        };
        self.undo = LastBatch {
            changes: changes.into_iter().filter_map(reversed).collect(),
            earlier_file: (!deletions.is_empty()).then_some((earlier_file, self.generation)),
            deleted: deletions.into_iter().map(|it| it.record).collect(),
            ..LastBatch::default()
        };
        Ok(BatchResult { applied, backup: Some(backup) })
    }

    /// `deletions` are in the file's order.
    fn edit(
        &mut self,
        changes: &[RecordUpdate],
        deletions: &[Opened],
        additions: &[Record],
    ) -> Result<()> {
        for RecordUpdate { before, record, .. } in changes {
            let at = position(before);
            self.records.replace(at, record).map_err(|refusal| refused(at, &refusal))?;
        }
        deletions.iter().rev().for_each(|opened| self.records.remove(position(opened)));
        for record in additions {
            let at = self.records.len();
            self.records.add(record).map_err(|refusal| refused(at, &refusal))?;
        }
        Ok(())
    }

    pub(in crate::store) fn last_batch_length(&self) -> usize {
        self.undo.changes.len() + self.undo.deleted.len()
    }

    /// What undoing the last batch would drop and leave alone. It fails for a merge that could not
    /// be undone whole.
    pub(in crate::store) fn preview_undo(&self) -> Result<BatchOutcome> {
        let (links, last) = (&self.practice.links, &self.undo);
        let mut outcome = BatchOutcome { changed: last.deleted.len(), ..BatchOutcome::default() };
        let mut holdings = MovedHoldings::default();
        for RecordUpdate { before, record, mask } in &last.changes {
            if !self.has(position(before), &before.record) {
                outcome.edited_meanwhile.push(RecordId(position(before) as i64 + 1));
                continue;
            }
            outcome.changed += 1;
            outcome.dropped += &Dropped::between(&before.record, Some(record), &before.mask, links);
            let versions = [Some(&before.record), Some(record)];
            holdings.append(MovedHoldings::between(versions, mask, links));
        }
        for record in &last.deleted {
            let mask = self.practice.definitions.mask_for(record);
            holdings.append(MovedHoldings::between([None, Some(record)], mask, links));
        }
        holdings.deduct_from(&mut outcome.dropped, links);
        outcome.edited_meanwhile.sort_unstable();
        if last.is_merge && last.has_lost_record {
            bail!(tr!("unmerge-deleted"));
        }
        if last.is_merge && !outcome.edited_meanwhile.is_empty() {
            bail!(tr!("unmerge-edited", ids = id_ranges_text(&outcome.edited_meanwhile)));
        }
        Ok(outcome)
    }

    /// The records that have been edited since are left alone, and can be undone another time.
    ///
    /// Deleted records go back to their places or, if the file has been written since, to its end.
    pub(in crate::store) fn undo_last_batch(&mut self) -> Result<BatchOutcome> {
        let dropped = self.preview_undo()?.dropped;
        let LastBatch { mut changes, deleted, earlier_file, .. } = self.undo.clone();
        if let Some((file, _)) = earlier_file.filter(|(_, after)| *after == self.generation) {
            if self.write(|records| records.revert_to(file))?.is_none() {
                bail!(tr!("store-file-changed"));
            }
            self.undo = LastBatch::default();
            let changed = changes.len() + deleted.len();
            return Ok(BatchOutcome { changed, dropped, ..BatchOutcome::default() });
        }
        let mut applied = self.store_batch(changes.clone(), Vec::new(), &deleted)?.applied;
        applied.dropped = dropped;
        applied.dropped.remarks.extend((!deleted.is_empty()).then(|| tr!("deletion-back-at-end")));
        let left: FxHashSet<_> =
            applied.edited_meanwhile.iter().map(|&it| self.position_of(it)).collect();
        changes.retain(|change| left.contains(&change.before.origin.position()));
        self.undo = LastBatch { changes, ..LastBatch::default() };
        Ok(applied)
    }
}
