//! Taking a change back. The undo is a change too, and can be undone in turn.
//!
//! A record that has been edited since is left alone. A merge is the exception: it moves holdings
//! and links between its records, so it is undone, and redone, whole or not at all.

mod report;

use std::sync::Arc;

use rusqlite::Connection;

use super::batch::RECORDS_PER_REPORT;
use super::history::{NewChange, no_such_version};
use super::key_hash::KeyHash;
use super::snapshot_lookup::map_chunks;
use super::spool::{PackedRecord, Spool};
use super::{BatchOutcome, Catalog, CatalogError, Change, ChangeId, ChangeKind, Entry, Progress};
use super::{Result, Revision, Stage, id_ranges_text};
use crate::check::{Lookup, host};
use crate::config::Action;
use crate::link::{Dropped, MovedHoldings};
use crate::record::RecordId;

/// One record as an undo will put it back.
struct StepBack {
    /// The version that it follows.
    base: Revision,
    record: PackedRecord,
    deleted: bool,
    locked: bool,
    dropped: Dropped,
    holdings: MovedHoldings,
    /// The ID and the numbers by which other records link to it now.
    keys: Vec<KeyHash>,
}

/// An undo that is worked out, and not stored yet.
struct UndoPlan {
    spool: Spool,
    /// It has what the undo drops, and the records that it leaves alone.
    outcome: BatchOutcome,
    /// The IDs and numbers by which other records link to those that are taken back.
    keys: Vec<KeyHash>,
}

impl Catalog {
    /// What [`Self::undo`] would do, or why it would be refused. Nothing is stored.
    pub(crate) fn preview_undo(&self, id: ChangeId, progress: Progress) -> Result<BatchOutcome> {
        let UndoPlan { spool, outcome, .. } = self.plan_undo(id, progress)?;
        Ok(BatchOutcome { changed: spool.items.len(), ..outcome })
    }

    /// Puts the records of a change back as they were before it, and deletes those that it added.
    ///
    /// A record that differs from what the change left is left alone. Undoing the change again
    /// later takes back the records that were left alone.
    pub(crate) fn undo(&self, id: ChangeId, progress: Progress) -> Result<BatchOutcome> {
        let UndoPlan { mut spool, outcome, keys } = self.plan_undo(id, progress)?;
        let note = tr!("catalog-note-undo", id = id);
        let new_change = NewChange { undoes: Some(id), ..ChangeKind::Undo.with_note(&note) };
        let mut linking = self.looking_up(keys.into_iter())?;
        linking.retain(|&id| spool.find(id).is_none());
        let faults_before = self.count_faulty_links(&linking)?;
        let (planned, counter) =
            (spool.items.len(), Arc::clone(spool.link_counter.insert(Arc::default())));

        let mut applied = self.commit(spool, new_change, outcome, progress)?;
        let Some(undo) = applied.change else {
            return Ok(BatchOutcome { dropped: Dropped::default(), ..applied });
        };
        // The undo is stored by now, so a failure to read other records must not hide that.
        if applied.changed < planned
            && let Ok(dropped) = self.dropped_by(undo)
        {
            applied.dropped = dropped;
        }
        let remarks = &mut applied.dropped.remarks;
        remarks.extend(self.links_broken_elsewhere(&linking, &faults_before).unwrap_or_default());
        remarks.extend(self.faults_brought_back(undo, &counter).unwrap_or_default());
        Ok(applied)
    }

    fn plan_undo(&self, id: ChangeId, progress: Progress) -> Result<UndoPlan> {
        self.sqlite.require_writable()?;
        let change = self.require_change(id)?;
        if let Some(by) = change.undone_by {
            return Err(CatalogError::Refused(tr!("catalog-already-undone", id = id, by = by)));
        }
        let kind = self.original_kind(change)?;
        if matches!(kind, ChangeKind::Import | ChangeKind::Batch | ChangeKind::Merge) {
            self.require_permission(Action::Batch)?;
        }
        let undone = self.undone_records_of(id)?;
        let (mut spool, mut outcome) = (Spool::new(self), BatchOutcome::default());
        let (mut keys, mut holdings) = (Vec::new(), MovedHoldings::default());
        let mut made = self.changed_by(id, usize::MAX)?;
        made.retain(|it| !undone.contains(&it.id));
        for (index, part) in made.chunks(RECORDS_PER_REPORT).enumerate() {
            Stage::Checking.report(progress, index * RECORDS_PER_REPORT, made.len())?;
            let steps = map_chunks(part, |part| {
                let (db, others) = (self.sqlite.snapshot()?, self.snapshot_lookup());
                part.iter().map(|&made| self.step_back(&db, &others, made, kind)).collect()
            })?;
            for (made, step) in part.iter().zip(steps) {
                let Some(step) = step else {
                    outcome.edited_meanwhile.push(made.id);
                    continue;
                };
                outcome.dropped += &step.dropped;
                holdings.append(step.holdings);
                keys.extend(step.keys);
                let item = spool.push(step.base, step.record)?;
                (item.deleted, item.locked) = (step.deleted, step.locked);
            }
        }
        holdings.deduct_from(&mut outcome.dropped, &self.practice.links);
        spool.is_undo = true;
        spool.sort();
        if kind == ChangeKind::Merge {
            self.require_whole_merge(&outcome.edited_meanwhile)?;
            spool.require_all_unchanged();
            outcome.dropped.remarks.extend(self.links_made_since(id, &spool)?);
        }
        Ok(UndoPlan { spool, outcome, keys })
    }

    /// How to take back the version `made`; none if someone has edited the record since.
    fn step_back(
        &self,
        db: &Connection,
        others: &dyn Lookup,
        made: Revision,
        kind: ChangeKind,
    ) -> Result<Option<StepBack>> {
        let newest = self.get_in(db, made.id)?.ok_or(CatalogError::NoSuchRecord(made.id))?;
        let after = match newest.revision() == made {
            true => newest.clone(),
            false => self.version_in(db, made)?.ok_or_else(|| no_such_version(made))?,
        };
        let before = self.version_in(db, Revision { version: made.version - 1, ..made })?;
        let before = before.unwrap_or_else(|| Entry { deleted: true, ..after.clone() });
        // A record that somebody has put back already counts as undone from now on.
        if !newest.is_like(&after) && !newest.is_like(&before) {
            return Ok(None);
        }
        self.require_permissions_to_go_back(&newest, &before, kind)?;
        let mut keys = Vec::new();
        if !newest.deleted {
            keys.push(KeyHash::of_id(newest.id));
            keys.extend(host::keys(&newest.record).map(|key| KeyHash::of_key(&key)));
        }
        let (dropped, holdings) = self.losses(&newest, &before, others);
        Ok(Some(StepBack {
            base: newest.revision(),
            record: self.packed(&before.record, &before.mask),
            deleted: before.deleted,
            locked: before.typology_locked,
            dropped,
            holdings,
            keys,
        }))
    }

    /// The kind of the change or, if it is an undo, of the change that it goes back to.
    fn original_kind(&self, mut change: Change) -> Result<ChangeKind> {
        while let Some(undone) = change.undoes {
            change = self.require_change(undone)?;
        }
        Ok(change.kind)
    }

    /// Fails if any of a merge's records have been `edited` since.
    fn require_whole_merge(&self, edited: &[RecordId]) -> Result<()> {
        if edited.is_empty() {
            return Ok(());
        }
        let mut later = std::collections::BTreeSet::new();
        for &id in edited {
            later.insert(self.change_of(self.require(id)?.revision())?.id);
        }
        let changes = Vec::from_iter(later.iter().rev().map(ToString::to_string)).join(", ");
        let refusal = tr!("unmerge-edited", ids = id_ranges_text(edited));
        let advice = tr!("unmerge-later-changes", changes = changes);
        Err(CatalogError::MergeEditedSince(format!("{refusal} {advice}")))
    }

    /// An undo needs the permissions that doing the same directly would need. The exception is that
    /// whoever may import may also delete the imported records by undoing the import.
    fn require_permissions_to_go_back(
        &self,
        now: &Entry,
        before: &Entry,
        kind: ChangeKind,
    ) -> Result<()> {
        let is_merged = |it: &Entry| {
            kind == ChangeKind::Merge && self.practice.links.is_deleted_or_split(&it.record)
        };
        let needed = [
            (Action::Delete, before.deleted && !now.deleted && kind != ChangeKind::Import),
            (Action::Delete, is_merged(before) && !is_merged(now)),
            (Action::Verify, before.typology_locked && !now.typology_locked),
            (Action::Unlock, now.typology_locked && !before.typology_locked),
        ];
        let mut needed = needed.into_iter().filter(|(_, is_needed)| *is_needed);
        needed.try_for_each(|(action, _)| self.require_permission(action))
    }
}

impl BatchOutcome {
    /// What a question before an undo says of its preview: all that would be dropped or left alone.
    pub(crate) fn undo_forecast(&self) -> Vec<String> {
        let mut sentences = [self.dropped.sentences(), self.left_out()].concat();
        if !sentences.is_empty() {
            sentences.insert(0, tr!("undo-forecast"));
        }
        sentences
    }
}

impl Entry {
    fn is_like(&self, other: &Self) -> bool {
        (self.deleted, self.typology_locked) == (other.deleted, other.typology_locked)
            && self.mask.name == other.mask.name
            && self.record == other.record
    }
}
