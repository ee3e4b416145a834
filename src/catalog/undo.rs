//! Taking a change back. The undo is a change too, and can be undone in turn.

use rustc_hash::FxHashSet;

use super::batch::MAX_UNSTAGED;
use super::history::NewChange;
use super::spool::Spool;
use super::{Applied, Catalog, CatalogError, Change, ChangeId, ChangeKind, Entry, Progress};
use super::{Result, Revision, Stage};
use crate::config::Action;
use crate::link::Dropped;
use crate::record::RecordId;

impl Catalog {
    /// Puts the records of a change back as they were before it, and deletes those that it added.
    ///
    /// A record that differs from what the change left is left alone. Undoing the change again
    /// later takes back the records that were left alone.
    pub(crate) fn undo(&self, id: ChangeId, progress: Progress) -> Result<Applied> {
        self.sqlite.require_writable()?;
        let change = self.require_change(id)?;
        if let Some(by) = change.undone_by {
            return Err(CatalogError::Refused(tr!("catalog-already-undone", id = id, by = by)));
        }
        let is_batch = self.is_batch(&change)?;
        if is_batch {
            self.require_permission(Action::Batch)?;
        }
        let undone = self.undone_records(&change)?;
        let (mut spool, mut applied) = (Spool::new(self), Applied::default());
        let made = self.changed_by(id, usize::MAX)?;
        for (done, &revision) in made.iter().enumerate().filter(|(_, it)| !undone.contains(&it.id))
        {
            if done % MAX_UNSTAGED == 0 {
                Stage::Checking.report(progress, done, made.len())?;
            }
            let newest = self.require(revision.id)?;
            let before = self.version(Revision { version: revision.version - 1, ..revision })?;
            let before = match before {
                Some(before) => before,
                None => Entry { deleted: true, ..self.require_version(revision)? },
            };
            let is_untouched =
                newest.revision() == revision || newest.is_like(&self.require_version(revision)?);
            // A record that somebody has put back already counts as undone from now on.
            if !is_untouched && !newest.is_like(&before) {
                applied.left_alone.push(revision.id);
                continue;
            }
            self.require_permissions_to_go_back(&newest, &before, is_batch)?;
            if !newest.deleted {
                let after = (!before.deleted).then_some(&*before.record);
                let links = &self.practice.links;
                applied.dropped += &Dropped::between(&newest.record, after, &newest.mask, links);
            }
            let item = spool.push(newest.revision(), self.packed(&before.record, &before.mask))?;
            (item.deleted, item.locked) = (before.deleted, before.typology_locked);
        }
        spool.is_undo = true;
        spool.sort();
        let note = tr!("catalog-note-undo", id = id);
        let new_change = NewChange { undoes: Some(id), ..ChangeKind::Undo.with_note(&note) };
        self.commit(spool, new_change, applied, progress)
    }

    /// The records of `change` that an undo has taken back, unless that was undone for them.
    fn undone_records(&self, change: &Change) -> Result<FxHashSet<RecordId>> {
        let mut undone = FxHashSet::default();
        for &undo in &change.undos {
            let redone = self.undone_records(&self.require_change(undo)?)?;
            let records = self.changed_by(undo, usize::MAX)?.into_iter().map(|it| it.id);
            undone.extend(records.filter(|id| !redone.contains(id)));
        }
        Ok(undone)
    }

    /// Whether it is an import or a batch, or an undo that goes back to one.
    fn is_batch(&self, change: &Change) -> Result<bool> {
        let mut first = change.clone();
        while let Some(undone) = first.undoes {
            first = self.require_change(undone)?;
        }
        Ok(matches!(first.kind, ChangeKind::Import | ChangeKind::Batch))
    }

    /// An undo needs the permissions that doing the same directly would need. The exception is that
    /// whoever may import may also delete the imported records by undoing the import.
    fn require_permissions_to_go_back(
        &self,
        now: &Entry,
        before: &Entry,
        is_batch: bool,
    ) -> Result<()> {
        let needed = [
            (Action::Delete, before.deleted && !now.deleted && !is_batch),
            (Action::Verify, before.typology_locked && !now.typology_locked),
            (Action::Unlock, now.typology_locked && !before.typology_locked),
        ];
        let mut needed = needed.into_iter().filter(|(_, is_needed)| *is_needed);
        needed.try_for_each(|(action, _)| self.require_permission(action))
    }
}

impl Entry {
    fn is_like(&self, other: &Self) -> bool {
        (self.deleted, self.typology_locked) == (other.deleted, other.typology_locked)
            && self.mask.name == other.mask.name
            && self.record == other.record
    }
}
