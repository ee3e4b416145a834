//! Many records changed as one entry in the history: all of them or none, and reversibly.

use std::sync::Arc;

use rusqlite::Connection;

use super::history::NewChange;
use super::pending_lookup::PendingCatalog;
use super::snapshot_lookup::map_chunks;
use super::spool::{Spool, SpoolItem};
use super::sqlite::rows;
use super::sqlite::{Activity, Durability};
use super::{Catalog, ChangeId, ChangeKind, FindingCounts, Progress, Result};
use super::{CatalogError, IfLinked, Revision, Stage};
use crate::config::Action;
use crate::format::Mask;
use crate::link::Dropped;
use crate::record::{Record, RecordId};

/// Up to this many records go in one transaction. More would keep colleagues waiting.
pub(super) const MAX_UNSTAGED: usize = 200;
/// How many records are looked at between two reports of progress.
pub(super) const RECORDS_PER_REPORT: usize = 2_000;
const MAX_LISTED_RANGES: usize = 200;

/// Changed records that wait to be applied. Dropping it changes nothing.
#[derive(Debug)]
pub(crate) struct Batch<'a> {
    catalog: &'a Catalog,
    spool: Spool,
}

/// What becomes of a record that waits in a spool.
enum Verdict {
    /// `locked` says that its typology is verified, which the new version inherits.
    Store {
        locked: bool,
    },
    Unchanged,
    EditedMeanwhile,
    Locked,
}

/// The outcome of a batch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct BatchOutcome {
    /// None when there was nothing to change.
    pub(crate) change: Option<ChangeId>,
    pub(crate) changed: usize,
    /// How many of the changed records are new to the catalogue.
    pub(crate) added: usize,
    /// How many of the changed records have a fatal finding.
    pub(crate) faulty: usize,
    /// The records that someone has edited since.
    pub(crate) edited_meanwhile: Vec<RecordId>,
    /// The records whose verified typology would have changed.
    pub(crate) locked: Vec<RecordId>,
    /// The records that were not deleted, because a record that stays links to them.
    pub(crate) still_linked: Vec<RecordId>,
    /// For an undo: the holdings, fields and links that it removed.
    pub(crate) dropped: Dropped,
}

impl BatchOutcome {
    /// A sentence for each reason that records were left out for, which names them.
    pub(crate) fn left_out(&self) -> Vec<String> {
        let Self { edited_meanwhile: left_alone, locked, still_linked, .. } = self;
        let edited = || {
            tr!("catalog-left-alone", count = left_alone.len(), ids = id_ranges_text(left_alone))
        };
        let verified =
            || tr!("catalog-left-locked", count = locked.len(), ids = id_ranges_text(locked));
        let linked = || {
            tr!(
                "deletion-still-linked",
                count = still_linked.len(),
                ids = id_ranges_text(still_linked)
            )
        };
        (!left_alone.is_empty())
            .then(edited)
            .into_iter()
            .chain((!locked.is_empty()).then(verified))
            .chain((!still_linked.is_empty()).then(linked))
            .collect()
    }
}

/// Writes sorted IDs as ranges: `3, 7-12, 40`.
pub(crate) fn id_ranges_text(ids: &[RecordId]) -> String {
    let mut runs = ids.chunk_by(|id, next| id.0 + 1 == next.0).map(|run| match run {
        [first, _, .., last] => format!("{first}-{last}"),
        _ => run.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "),
    });
    let mut named: Vec<String> = runs.by_ref().take(MAX_LISTED_RANGES).collect();
    named.extend(runs.next().map(|_| "...".to_owned()));
    named.join(", ")
}

impl Batch<'_> {
    /// Adds a record that is to follow the version `base`, exactly as it is given.
    pub(crate) fn put(&mut self, base: Revision, record: &Record, mask: &Arc<Mask>) -> Result<()> {
        if record.excess().is_some() {
            let before = self.catalog.version(base)?.map_or(0, |it| it.record.plain_size());
            if let Some(excess) = record.excess_if_grown(before) {
                let message = tr!("limit-in-record", id = base.id, reason = excess.to_string());
                return Err(CatalogError::Refused(message));
            }
        }
        self.spool.push(base, self.catalog.packed(record, mask))?;
        Ok(())
    }

    /// Adds the deletion of a record, whose version `base` is `record`.
    pub(crate) fn delete(
        &mut self,
        base: Revision,
        record: &Record,
        mask: &Arc<Mask>,
        if_linked: IfLinked,
    ) -> Result<()> {
        self.spool.push(base, self.catalog.packed(record, mask))?.deleted = true;
        self.spool.guard.ids.extend((if_linked == IfLinked::Keep).then_some(base.id));
        Ok(())
    }

    /// Makes the batch fail if any of these versions is no longer the newest when it is stored.
    pub(crate) fn require_unchanged(&mut self, revisions: Vec<Revision>) {
        self.spool.guard.unchanged.extend(revisions);
    }

    pub(crate) fn apply(self, note: &str, progress: Progress) -> Result<BatchOutcome> {
        self.require_permissions()?;
        self.apply_as(ChangeKind::Batch.with_note(note), progress)
    }

    /// Stores it as a merge, which fails if any of its records has been edited since it was read.
    pub(crate) fn apply_merge(mut self, note: &str, progress: Progress) -> Result<BatchOutcome> {
        self.require_permissions()?;
        self.spool.require_all_unchanged();
        self.apply_as(ChangeKind::Merge.with_note(note), progress)
    }

    fn require_permissions(&self) -> Result<()> {
        self.catalog.require_permission(Action::Batch)?;
        if self.spool.items.iter().any(|item| item.deleted) {
            self.catalog.require_permission(Action::Delete)?;
        }
        Ok(())
    }

    pub(super) fn apply_as(
        mut self,
        new_change: NewChange,
        progress: Progress,
    ) -> Result<BatchOutcome> {
        self.catalog.sqlite.require_writable()?;
        let mut applied = self.catalog.remove_unchanged_and_refused(&mut self.spool, progress)?;
        self.catalog.keep_linked_records(&mut self.spool, &mut applied, progress)?;
        self.catalog.commit(self.spool, new_change, applied, progress)
    }
}

impl Catalog {
    pub(crate) fn batch(&self) -> Batch<'_> {
        Batch { catalog: self, spool: Spool::new(self) }
    }

    /// Sorts the spool, and removes the records that are unchanged, were edited by someone else
    /// meanwhile, or would change a locked typology.
    pub(super) fn remove_unchanged_and_refused(
        &self,
        spool: &mut Spool,
        progress: Progress,
    ) -> Result<BatchOutcome> {
        spool.sort();
        let mut applied = BatchOutcome::default();
        let mut verdicts = Vec::with_capacity(spool.items.len());
        for items in spool.items.chunks(RECORDS_PER_REPORT) {
            Stage::Checking.report(progress, verdicts.len(), spool.items.len())?;
            verdicts.extend(map_chunks(items, |items| {
                let db = self.sqlite.snapshot()?;
                items.iter().map(|item| self.verdict(&db, spool, item)).collect()
            })?);
        }
        let mut verdicts = verdicts.into_iter();
        spool.items.retain_mut(|item| {
            match verdicts.next() {
                Some(Verdict::Store { locked }) => {
                    item.locked = locked;
                    return true;
                }
                Some(Verdict::EditedMeanwhile) => applied.edited_meanwhile.push(item.base.id),
                Some(Verdict::Locked) => applied.locked.push(item.base.id),
                Some(Verdict::Unchanged) | None => {}
            }
            false
        });
        Ok(applied)
    }

    fn verdict(&self, db: &Connection, spool: &Spool, item: &SpoolItem) -> Result<Verdict> {
        let Revision { id, version } = item.base;
        if version == 0 {
            return Ok(Verdict::Store { locked: item.locked });
        }
        let newest = self.get_in(db, id)?.ok_or(CatalogError::NoSuchRecord(id))?;
        if newest.version != version {
            return Ok(Verdict::EditedMeanwhile);
        }
        let record = spool.record(self, item)?;
        let differs = newest.deleted != item.deleted
            || record.fields != newest.record.fields
            || crate::codec::has_other_leader(&newest.record, &record)
            || item.mask.name != newest.mask.name;
        Ok(match differs {
            false => Verdict::Unchanged,
            true if newest.is_locked_against(&record) => Verdict::Locked,
            true => Verdict::Store { locked: newest.typology_locked },
        })
    }

    /// Stores a sorted spool as one change, and adds the outcome to `applied`.
    pub(super) fn commit(
        &self,
        mut spool: Spool,
        new_change: NewChange,
        mut applied: BatchOutcome,
        progress: Progress,
    ) -> Result<BatchOutcome> {
        spool.index_by_key();
        let activity = match new_change.kind {
            ChangeKind::Import => Activity::Importing,
            ChangeKind::Undo => Activity::Undoing,
            _ => Activity::Batch,
        };
        activity.during(|| match spool.items.len() {
            0 => Ok(()),
            1..=MAX_UNSTAGED => {
                self.commit_in_one_transaction(&spool, new_change, &mut applied, progress)
            }
            _ => self.commit_in_stages(&spool, new_change, &mut applied, progress),
        })?;
        drop(spool);
        applied.edited_meanwhile.sort_unstable();
        if applied.change.is_some() {
            // The change is committed even if reindexing fails. The next program to use the
            // catalogue finishes it.
            let _ = activity.during(|| self.reindex_stale(progress));
        }
        Ok(applied)
    }

    fn commit_in_one_transaction(
        &self,
        spool: &Spool,
        new_change: NewChange,
        applied: &mut BatchOutcome,
        progress: Progress,
    ) -> Result<()> {
        self.sqlite.write(Durability::Synced, |db| {
            // This comes after the wait for the lock, during which the user may have given up.
            Stage::Storing.report(progress, 0, spool.items.len())?;
            spool.guard.check(db, None)?;
            let mut versions = Vec::new();
            for version in PendingCatalog::new(self, spool)?.versions(&spool.items)? {
                let Revision { id, version: number } = version.revision;
                match rows::visible_slot(db, id)?.map_or(0, |(_, newest)| newest) + 1 == number {
                    true => versions.push(version),
                    false => applied.edited_meanwhile.push(id),
                }
            }
            if versions.is_empty() {
                return Ok(());
            }
            let change = new_change.insert(db, versions.len())?;
            for version in &versions {
                rows::replace(db, change, version)?;
                applied.added += usize::from(version.revision.version == 1);
                applied.faulty +=
                    usize::from(FindingCounts::of(&version.index_data.findings).fatal > 0);
            }
            if versions.len() < spool.items.len() {
                super::reindex::mark_records_stale(db, change)?;
            }
            (applied.change, applied.changed) = (Some(change), versions.len());
            Ok(())
        })
    }
}
