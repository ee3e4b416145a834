//! Keeps each record's index data up to date when other records or the config files change.
//!
//! Each record stores a hash of the config that it was indexed with. After a change, the records
//! that depend on the changed ones are marked as stale: when a heading is corrected, for example,
//! the books that link to it are. Stale records are then indexed again. All of this runs in short
//! transactions and can stop anywhere, and the next program to use the catalogue carries it on.

use std::sync::atomic::{AtomicBool, Ordering};

use rusqlite::{Connection, OptionalExtension};

use super::config_hash::ConfigHash;
use super::key_hash::{KeyHash, KeyRole};
use super::snapshot_lookup::map_chunks;
use super::sqlite::keys::{IS_VISIBLE, WITH_RECORDS};
use super::sqlite::{Durability, only_if_free, rows};
use super::{Catalog, ChangeId, Progress, Result, Revision, Stage};
use crate::record::RecordId;

/// Reindexing this many records does not noticeably delay a save or a keystroke.
const SMALL_STEP: usize = 16;
const RECORDS_PER_TRANSACTION: usize = 1_000;
/// After each piece of this size, a transaction ends if a colleague is waiting.
const RECORDS_PER_PIECE: usize = 100;

/// Which records count as out of date.
#[derive(Clone, Copy)]
enum Reindex {
    /// Only the records that are stale or have another layout. Colleagues may have other rule sets
    /// switched on, and the findings that those gave are kept.
    StaleOnly,
    /// Also the records whose findings came from other rules than those in force here.
    AlsoOtherRules,
}

/// Set when the index data is out of date and this program cannot update it, because its account
/// may only read or the disk is full. A search then tests the records themselves, which is slow but
/// correct.
#[derive(Debug, Default)]
pub(super) struct Outdated {
    terms: AtomicBool,
    findings: AtomicBool,
}

impl Outdated {
    pub(super) fn terms(&self) -> bool {
        self.terms.load(Ordering::Relaxed)
    }

    pub(super) fn findings(&self) -> bool {
        self.findings.load(Ordering::Relaxed)
    }
}

impl Catalog {
    /// Reindexes every record whose stored findings may differ under the rules in force here.
    pub(crate) fn refresh_findings(&self, progress: Progress) -> Result<()> {
        self.reindex(Reindex::AlsoOtherRules, progress)
    }

    /// Reindexes the stale records, under the rules in force here. The others keep their findings,
    /// whatever rules found them.
    pub(crate) fn reindex_stale(&self, progress: Progress) -> Result<()> {
        self.reindex(Reindex::StaleOnly, progress)
    }

    /// Does a moment's worth of [`Self::reindex_stale`]. Returns whether there may be more to do.
    /// It fails at once if a colleague wants to write.
    pub(crate) fn reindex_step(&self) -> Result<bool> {
        only_if_free(|| {
            Ok(!self.is_read_only()
                && (self.clean_up_staging_step(SMALL_STEP * 8)?
                    || self.mark_next_dependents(RECORDS_PER_TRANSACTION)?
                    || self.reindex_some(Reindex::StaleOnly, SMALL_STEP)? > 0))
        })
    }

    /// Reindexes a few of the records that depend on a saved one, unless a colleague wants to
    /// write. Errors are ignored, because the save is already committed.
    pub(super) fn reindex_after_save(&self, change: ChangeId) {
        let _ = only_if_free(|| {
            self.mark_dependents(change, RECORDS_PER_TRANSACTION)?;
            self.reindex_some(Reindex::StaleOnly, SMALL_STEP)
        });
    }

    fn reindex(&self, which: Reindex, progress: Progress) -> Result<()> {
        let is_current = !self.is_read_only()
            && match self.reindex_all(which, progress) {
                Err(error) if error.is_disk_full() => false,
                reindexed => reindexed.map(|()| true)?,
            };
        let (mut terms, mut findings) = (false, false);
        if !is_current {
            let (db, ConfigHash(own)) = (self.sqlite.read()?, self.config_hash());
            let mut other_layout =
                db.prepare("SELECT 1 FROM visible_slots WHERE config_hash < ? OR config_hash > ?")?;
            terms = other_layout.exists([own & !ConfigHash::RULES, own | ConfigHash::RULES])?;
            findings = !self.out_of_date(&db, Reindex::AlsoOtherRules, 1)?.is_empty()
                || self.next_unmarked_change(usize::MAX)?.is_some();
        }
        self.outdated.terms.store(terms, Ordering::Relaxed);
        self.outdated.findings.store(findings, Ordering::Relaxed);
        Ok(())
    }

    fn reindex_all(&self, which: Reindex, progress: Progress) -> Result<()> {
        self.clean_up_staging(progress)?;
        while self.mark_next_dependents(usize::MAX)? {
            Stage::Checking.report(progress, 0, 0)?;
        }
        let total = self.out_of_date(&*self.sqlite.read()?, which, usize::MAX)?.len();
        let mut done = 0;
        // The loop is bounded by `total`, so that it ends even while a colleague with other rules
        // keeps reindexing the same records.
        while done < total {
            Stage::Checking.report(progress, done, total)?;
            match self.reindex_some(which, RECORDS_PER_TRANSACTION)? {
                0 => break,
                part => done += part,
            }
        }
        Ok(())
    }

    /// Marks the dependents of the oldest change that still needs it and has at most `limit`
    /// records.
    fn mark_next_dependents(&self, limit: usize) -> Result<bool> {
        self.next_unmarked_change(limit)?
            .map_or(Ok(false), |id| self.mark_dependents(id, usize::MAX).map(|()| true))
    }

    fn next_unmarked_change(&self, limit: usize) -> Result<Option<ChangeId>> {
        let sql = "SELECT id FROM changes
                   WHERE NOT dependents_marked AND id <> (SELECT change FROM hidden) AND records <= ?";
        let limit = i64::try_from(limit).unwrap_or(i64::MAX);
        Ok(self
            .sqlite
            .read()?
            .query_row(sql, [limit], |row| row.get(0).map(ChangeId))
            .optional()?)
    }

    /// Marks as stale the records that depend on those of `change`, unless there are more than
    /// `limit`.
    fn mark_dependents(&self, change: ChangeId, limit: usize) -> Result<()> {
        let slots = self.dependents(change, limit)?;
        if slots.len() > limit {
            return Ok(());
        }
        let mut rest = &slots[..];
        loop {
            let part = &rest[..rest.len().min(RECORDS_PER_TRANSACTION * 10)];
            let done = self.sqlite.write(Durability::Unsynced, |db| {
                let done = self.sqlite.until_awaited(part, RECORDS_PER_PIECE, |piece| {
                    piece.iter().try_for_each(|&slot| mark_stale(db, slot))
                })?;
                db.prepare_cached("UPDATE changes SET dependents_marked = ? WHERE id = ?")?
                    .execute((done == rest.len(), change.0))?;
                Ok(done)
            })?;
            rest = &rest[done..];
            if rest.is_empty() {
                return Ok(());
            }
        }
    }

    /// The slots of the other records that share a key with those of `change`, or look for them.
    fn dependents(&self, change: ChangeId, limit: usize) -> Result<Vec<i64>> {
        let db = self.sqlite.read()?;
        let changed = self.require_change(change)?.records;
        if changed > RECORDS_PER_TRANSACTION && !has_more_slots(&db, changed * 2)? {
            // Checking all the others again is less work than finding out which of them need it.
            let mut others = db.prepare("SELECT slot FROM visible_slots WHERE created_by <> ?")?;
            let others = others.query_map([change.0], |row| row.get(0))?;
            return Ok(others.collect::<rusqlite::Result<_>>()?);
        }
        let mut keys = map_chunks(&self.changed_by(change, usize::MAX)?, |revisions| {
            let (db, mut keys) = (self.sqlite.snapshot()?, Vec::new());
            for revision in revisions {
                keys.push(KeyHash::of_id(revision.id));
                for version in [revision.version - 1, revision.version] {
                    let entry = self.version_in(&db, Revision { version, ..*revision })?;
                    keys.extend(entry.iter().flat_map(|it| self.keys(&it.record, &it.mask)));
                }
            }
            Ok(keys)
        })?;
        keys.sort_unstable();
        keys.dedup();
        let mut with_key = db.prepare_cached(&format!(
            "SELECT records.slot FROM {WITH_RECORDS} WHERE key = ? AND change <> ? AND {IS_VISIBLE}"
        ))?;
        let mut slots = Vec::new();
        for index_key in
            keys.iter().flat_map(|key| [KeyRole::Has, KeyRole::LooksUp].map(|it| key.index_key(it)))
        {
            for slot in with_key.query_map((index_key, change.0), |row| row.get(0))? {
                slots.push(slot?);
                if slots.len() > limit {
                    return Ok(slots);
                }
            }
        }
        slots.sort_unstable();
        slots.dedup();
        Ok(slots)
    }

    /// Reindexes up to `limit` records. Returns how many there were.
    fn reindex_some(&self, which: Reindex, limit: usize) -> Result<usize> {
        if self.out_of_date(&*self.sqlite.read()?, which, 1)?.is_empty() {
            return Ok(0);
        }
        self.sqlite.write(Durability::Unsynced, |db| {
            let mut stale = self.out_of_date(db, which, limit)?;
            stale.sort_unstable_by_key(|&(slot, _)| slot);
            let cores = std::thread::available_parallelism().map_or(1, usize::from);
            self.sqlite
                .until_awaited(&stale, RECORDS_PER_PIECE * cores, |it| self.reindex_slots(db, it))
        })
    }

    fn reindex_slots(&self, db: &Connection, stale: &[(i64, ConfigHash)]) -> Result<()> {
        let reindexed = map_chunks(stale, |stale| {
            let (db, others) = (self.sqlite.snapshot()?, self.snapshot_lookup());
            let reindex = |&(slot, config_hash): &(i64, ConfigHash)| {
                let entry = self.require_slot(&db, slot)?;
                others.remember(&entry);
                let index_data = match entry.deleted {
                    true => self.empty_index_data(),
                    false => self.index_record(&entry.record, &entry.mask, &others).0,
                };
                let same_terms = config_hash.same_layout(index_data.config_hash)
                    && entry.findings == index_data.findings;
                Ok((slot, index_data, !same_terms))
            };
            stale.iter().map(reindex).collect()
        })?;
        for (slot, index_data, new_terms) in &reindexed {
            rows::update_index_data(db, *slot, index_data, *new_terms)?;
        }
        Ok(())
    }

    fn out_of_date(
        &self,
        db: &Connection,
        which: Reindex,
        limit: usize,
    ) -> Result<Vec<(i64, ConfigHash)>> {
        let ConfigHash(own) = self.config_hash();
        let good = match which {
            Reindex::StaleOnly => [(own & !ConfigHash::RULES) + 1, own | ConfigHash::RULES],
            Reindex::AlsoOtherRules => [own, own],
        };
        let mut statement = db.prepare_cached(
            "SELECT slot, config_hash FROM visible_slots WHERE config_hash < ?
             UNION ALL SELECT slot, config_hash FROM visible_slots WHERE config_hash > ?",
        )?;
        let slots = statement.query_map(good, |row| Ok((row.get(0)?, ConfigHash(row.get(1)?))))?;
        Ok(slots.take(limit).collect::<rusqlite::Result<_>>()?)
    }
}

fn mark_stale(db: &Connection, slot: i64) -> Result<()> {
    db.prepare_cached("UPDATE slots SET config_hash = config_hash & ~? WHERE slot = ?")?
        .execute([ConfigHash::RULES, slot])?;
    Ok(())
}

pub(super) fn mark_records_stale(db: &Connection, change: ChangeId) -> Result<()> {
    let mut ids = db.prepare("SELECT id FROM versions WHERE change = ?")?;
    for id in ids.query_map([change.0], |row| row.get(0))? {
        rows::slots_of(RecordId(id?)).into_iter().try_for_each(|slot| mark_stale(db, slot))?;
    }
    Ok(())
}

/// Makes the records that depend on this one be checked again later.
pub(super) fn recheck_dependents_of(db: &Connection, id: RecordId) -> Result<()> {
    let sql = "UPDATE changes SET dependents_marked = 0
               WHERE id IN (SELECT created_by FROM slots WHERE slot BETWEEN ? AND ?)";
    db.prepare_cached(sql)?.execute(rows::slots_of(id))?;
    Ok(())
}

pub(super) fn has_more_slots(db: &Connection, than: usize) -> Result<bool> {
    Ok(db.prepare("SELECT 1 FROM slots LIMIT 1 OFFSET ?")?.exists([than as i64])?)
}
