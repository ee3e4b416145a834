//! A large change, written without keeping anyone waiting and yet all or nothing.
//!
//! Its versions are written to their records' free slots in many short transactions, and the view
//! `visible_slots` hides them. One last transaction publishes them all by setting a flag. Then the
//! slots that are no longer visible are cleaned up: those of the replaced versions or, if the
//! writer died or was cancelled, the staged ones. If a colleague saves a record meanwhile, that
//! save wins and the record is left out of the change.

use std::sync::mpsc::sync_channel;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rusqlite::{Connection, OptionalExtension};

use super::account::Process;
use super::history::NewChange;
use super::pending_lookup::PendingCatalog;
use super::spool::Spool;
use super::sqlite::rows::{self, NewVersion};
use super::sqlite::{Durability, SqliteFile, keys};
use super::{
    BatchOutcome, Catalog, CatalogError, ChangeId, FindingCounts, Progress, Result, Stage, reindex,
};
use crate::record::RecordId;

/// Each limit keeps a transaction to about a tenth of a second, when no colleague is waiting.
const RECORDS_PER_TRANSACTION: usize = 2_000;
const KEYS_PER_TRANSACTION: usize = 100_000;
const PAGES_PER_TRANSACTION: i64 = 1_000;
/// After each piece of this size, a transaction ends if a colleague is waiting.
const RECORDS_PER_PIECE: usize = 25;
const KEYS_PER_PIECE: usize = 500;
const PAGES_PER_PIECE: i64 = 100;

/// The index keys that the staged records gain. They are inserted last and in sorted order, since
/// in a large catalogue each key would otherwise touch a different page.
#[derive(Default)]
struct StagedKeys {
    bytes: Vec<u8>,
    /// The first bytes of the key as a number, where it starts, its length, and its slot.
    entries: Vec<(u64, usize, u16, i64)>,
}

impl StagedKeys {
    fn add(&mut self, key: &[u8], slot: i64) {
        let mut head = [0; 8];
        head.iter_mut().zip(key).for_each(|(head, byte)| *head = *byte);
        self.entries.push((u64::from_be_bytes(head), self.bytes.len(), key.len() as u16, slot));
        self.bytes.extend_from_slice(key);
    }
}

impl Catalog {
    pub(super) fn commit_in_stages(
        &self,
        spool: &Spool,
        new_change: NewChange,
        applied: &mut BatchOutcome,
        progress: Progress,
    ) -> Result<()> {
        let change = self.begin_staging(new_change, progress)?;
        let published = self.write_staged(change, spool, applied, progress).and_then(|()| {
            self.sqlite.write(Durability::Synced, |db| {
                spool.guard.check(db, Some(change))?;
                publish(db, change, applied)
            })
        });
        self.release_staging(change);
        if published.is_err() {
            let _ = self.clean_up_staging(progress);
        }
        published
    }

    /// Lets anyone clean up after the staged change. Even if this fails, they can once this process
    /// has ended.
    fn release_staging(&self, change: ChangeId) {
        let release = move |sqlite: &SqliteFile| {
            sqlite.write(Durability::Unsynced, |db| {
                Ok(db.execute("UPDATE staging SET process = '' WHERE change = ?", [change.0])?)
            })
        };
        // The user has stopped waiting for the lock, so another thread waits for it.
        if let Err(CatalogError::Cancelled) = release(&self.sqlite) {
            let files = self.sqlite.files().clone();
            let _ = std::thread::Builder::new().spawn(move || release(&SqliteFile::open(files)?));
        }
    }

    /// Waits until no other large change is under way, and begins one.
    fn begin_staging(&self, new_change: NewChange, progress: Progress) -> Result<ChangeId> {
        loop {
            self.clean_up_staging(progress)?;
            let begun = self.sqlite.write(Durability::Unsynced, |db| {
                if db.prepare("SELECT 1 FROM staging")?.exists([])? {
                    return Ok(None);
                }
                let change = new_change.insert(db, 0)?;
                let sql = "INSERT INTO staging (change, process) VALUES (?, ?)";
                db.execute(sql, (change.0, Process::own().as_str()))?;
                Ok(Some(change))
            })?;
            if let Some(change) = begun {
                return Ok(change);
            }
            Stage::Waiting.report(progress, 0, 0)?;
            std::thread::sleep(Duration::from_millis(100));
        }
    }

    fn write_staged(
        &self,
        change: ChangeId,
        spool: &Spool,
        applied: &mut BatchOutcome,
        progress: Progress,
    ) -> Result<()> {
        let pending = &PendingCatalog::new(self, spool)?;
        let mut entries = StagedKeys::default();
        std::thread::scope(|scope| {
            let (send, ready) = sync_channel(1);
            scope.spawn(move || {
                let mut chunks = spool.items.chunks(RECORDS_PER_TRANSACTION);
                chunks.try_for_each(|items| send.send(pending.versions(items)).ok())
            });
            for (index, versions) in ready.into_iter().enumerate() {
                Stage::Storing.report(
                    progress,
                    index * RECORDS_PER_TRANSACTION,
                    spool.items.len(),
                )?;
                self.stage_all(change, &versions?, RECORDS_PER_PIECE, |db, versions| {
                    stage_versions(db, change, versions, &mut entries, applied)
                })?;
            }
            Ok::<_, CatalogError>(())
        })?;
        self.insert_index_keys(change, entries, progress)?;
        self.merge_terms(change, applied.changed, progress)
    }

    fn insert_index_keys(
        &self,
        change: ChangeId,
        entries: StagedKeys,
        progress: Progress,
    ) -> Result<()> {
        let StagedKeys { bytes, mut entries } = entries;
        let index_key = |&(_, start, length, slot): &(u64, usize, u16, i64)| {
            (&bytes[start..][..usize::from(length)], slot)
        };
        entries.par_sort_unstable_by(|a, b| {
            a.0.cmp(&b.0).then_with(|| index_key(a).cmp(&index_key(b)))
        });
        // Among many older keys each new one dirties a page, so the transactions are kept shorter.
        let size = if self.is_empty()? { KEYS_PER_TRANSACTION } else { KEYS_PER_TRANSACTION / 10 };
        for (index, chunk) in entries.chunks(size).enumerate() {
            Stage::Indexing.report(progress, index * size, entries.len())?;
            self.stage_all(change, chunk, KEYS_PER_PIECE, |db, piece| {
                keys::add(db, piece.iter().map(index_key))
            })?;
        }
        Ok(())
    }

    /// After a change to most of the catalogue, merges the segments of the search index into one.
    fn merge_terms(&self, change: ChangeId, changed: usize, progress: Progress) -> Result<()> {
        if reindex::has_more_slots(&*self.sqlite.read()?, changed * 2)? {
            return Ok(());
        }
        // A negative count starts a merge of everything, and a positive one carries it on.
        let mut pages = -PAGES_PER_PIECE;
        loop {
            Stage::Tidying.report(progress, 0, 0)?;
            let is_done = self.staging_transaction(change, |db| {
                let start = Instant::now();
                for _ in 0..PAGES_PER_TRANSACTION / PAGES_PER_PIECE {
                    let before = db.total_changes();
                    db.execute("INSERT INTO terms (terms, rank) VALUES ('merge', ?)", [pages])?;
                    pages = PAGES_PER_PIECE;
                    if db.total_changes() - before <= 1 {
                        return Ok(true);
                    } else if self.sqlite.must_give_way(start) {
                        break;
                    }
                }
                Ok(false)
            })?;
            if is_done {
                return Ok(());
            }
        }
    }

    /// Hands `items` to `work` in pieces of `size`: in one transaction, or in several if colleagues
    /// want to write.
    fn stage_all<I>(
        &self,
        change: ChangeId,
        mut items: &[I],
        size: usize,
        mut work: impl FnMut(&Connection, &[I]) -> Result<()>,
    ) -> Result<()> {
        while !items.is_empty() {
            let done = self.staging_transaction(change, |db| {
                self.sqlite.until_awaited(items, size, |piece| work(db, piece))
            })?;
            items = &items[done..];
        }
        Ok(())
    }

    fn staging_transaction<T>(
        &self,
        change: ChangeId,
        work: impl FnOnce(&Connection) -> Result<T>,
    ) -> Result<T> {
        self.sqlite.write(Durability::Unsynced, |db| {
            require_own_staging(db, change)?;
            work(db)
        })
    }

    /// Cleans up after a staged change, unless its writer is still at work.
    pub(super) fn clean_up_staging(&self, progress: Progress) -> Result<()> {
        while self.clean_up_staging_step(RECORDS_PER_TRANSACTION)? {
            Stage::Tidying.report(progress, 0, 0)?;
        }
        Ok(())
    }

    /// Cleans up at most `limit` records. Returns whether there was anything to do.
    pub(super) fn clean_up_staging_step(&self, limit: usize) -> Result<bool> {
        if staging_to_clean_up(&*self.sqlite.read()?)?.is_none() {
            return Ok(false);
        }
        self.sqlite.write(Durability::Unsynced, |db| {
            let Some((change, published, cleaned_up_to)) = staging_to_clean_up(db)? else {
                return Ok(false);
            };
            let mut next = db.prepare_cached(
                "SELECT serial, id FROM versions
                 WHERE change = ? AND serial > ? AND (number > 1 OR NOT ?) ORDER BY serial LIMIT ?",
            )?;
            let versions = next
                .query_map((change.0, cleaned_up_to, published, limit as i64), |row| {
                    Ok((row.get::<_, i64>(0)?, RecordId(row.get(1)?)))
                })?
                .collect::<rusqlite::Result<Vec<_>>>()?;
            let done = self.sqlite.until_awaited(&versions, RECORDS_PER_PIECE, |piece| {
                for &(_, id) in piece {
                    match slot_where(db, "superseded_by", change, id)? {
                        Some(slot) if published => rows::clear_slot(db, slot)?,
                        _ if published => {}
                        _ => unstage(db, change, id)?,
                    }
                }
                Ok(())
            })?;
            if let Some((serial, _)) = versions[..done].last() {
                db.execute("UPDATE staging SET process = '', cleaned_up_to = ?", [serial])?;
            } else {
                db.execute("DELETE FROM changes WHERE id = ? AND NOT ?", (change.0, published))?;
                db.execute("DELETE FROM staging", [])?;
            }
            Ok(true)
        })
    }
}

/// The staged change, if its writer has finished or died: its ID, whether it is published, and the
/// last serial that was cleaned up.
fn staging_to_clean_up(db: &Connection) -> Result<Option<(ChangeId, bool, i64)>> {
    let mut statement =
        db.prepare_cached("SELECT process, change, published, cleaned_up_to FROM staging")?;
    let row = statement
        .query_row([], |row| Ok((row.get(0)?, (ChangeId(row.get(1)?), row.get(2)?, row.get(3)?))))
        .optional()?;
    Ok(row.and_then(|(process, stage)| {
        (!Process::from_stored(process).is_running()).then_some(stage)
    }))
}

/// Fails if the staged change is no longer ours. A colleague who cannot see this process, for
/// example from a container, may have taken it for dead and cleaned its work up.
fn require_own_staging(db: &Connection, change: ChangeId) -> Result<()> {
    let mut own = db.prepare_cached("SELECT 1 FROM staging WHERE change = ? AND process <> ''")?;
    if own.exists([change.0])? { Ok(()) } else { Err(CatalogError::Cancelled) }
}

fn stage_versions(
    db: &Connection,
    change: ChangeId,
    versions: &[NewVersion],
    entries: &mut StagedKeys,
    applied: &mut BatchOutcome,
) -> Result<()> {
    rows::reserve_ids(db, versions.iter().flat_map(|new| &new.index_data.named_ids).copied())?;
    let mut supersede = db.prepare_cached("UPDATE slots SET superseded_by = ? WHERE slot = ?")?;
    for new in versions {
        let id = new.revision.id;
        let (slot, old_keys) = match (rows::visible_slot(db, id)?, new.revision.version - 1) {
            (None, 0) => (rows::slots_of(id)[0], Vec::new()),
            (Some((slot, newest)), base) if newest == base => {
                supersede.execute([change.0, slot])?;
                (slot ^ 1, keys::listed_in(db, slot)?)
            }
            _ => {
                applied.edited_meanwhile.push(id);
                continue;
            }
        };
        rows::fill_slot(db, slot, change, new)?;
        keys::difference(&new.index_data.index_keys, &[&old_keys])
            .for_each(|key| entries.add(key, slot));
        applied.changed += 1;
        applied.added += usize::from(new.revision.version == 1);
        applied.faulty += usize::from(FindingCounts::of(&new.index_data.findings).fatal > 0);
    }
    Ok(())
}

fn publish(db: &Connection, change: ChangeId, applied: &mut BatchOutcome) -> Result<()> {
    require_own_staging(db, change)?;
    let mut saved_meanwhile = db.prepare(
        "SELECT DISTINCT later.id, findings, staged.number FROM versions AS later
         CROSS JOIN slots ON slot BETWEEN 2 * later.id AND 2 * later.id + 1
         CROSS JOIN versions AS staged ON staged.serial = slots.serial
         WHERE later.change > ?1 AND created_by = ?1",
    )?;
    let saved_meanwhile = saved_meanwhile
        .query_map([change.0], |row| {
            Ok((RecordId(row.get(0)?), row.get::<_, String>(1)?, row.get::<_, u32>(2)?))
        })?
        .collect::<rusqlite::Result<Vec<_>>>()?;
    for (id, findings, version) in saved_meanwhile {
        unstage(db, change, id)?;
        applied.edited_meanwhile.push(id);
        applied.changed -= 1;
        applied.added -= usize::from(version == 1);
        applied.faulty -= usize::from(FindingCounts::of(&findings).fatal > 0);
    }
    if applied.changed == 0 {
        return Ok(());
    }
    db.execute("UPDATE staging SET published = 1", [])?;
    let sql = "UPDATE changes SET records = ?, at = unixepoch() WHERE id = ?";
    db.execute(sql, [applied.changed as i64, change.0])?;
    rows::update_change_checksum(db, change.0)?;
    rows::count_new_records(db, applied.added)?;
    // The staged records were checked before these later changes were made, and against staged
    // versions that are now left out. So the dependents of both must be checked again.
    db.execute("UPDATE changes SET dependents_marked = 0 WHERE id > ?", [change.0])?;
    for &id in &applied.edited_meanwhile {
        reindex::recheck_dependents_of(db, id)?;
    }
    applied.change = Some(change);
    Ok(())
}

/// Removes every trace of a record's staged version.
fn unstage(db: &Connection, change: ChangeId, id: RecordId) -> Result<()> {
    if let Some(slot) = slot_where(db, "created_by", change, id)? {
        rows::clear_slot(db, slot)?;
        db.prepare_cached("UPDATE slots SET superseded_by = NULL WHERE slot = ?")?
            .execute([slot ^ 1])?;
    }
    let sql = "DELETE FROM versions INDEXED BY versions_of_record WHERE id = ? AND change = ?";
    db.prepare_cached(sql)?.execute([id.0, change.0])?;
    Ok(())
}

fn slot_where(
    db: &Connection,
    column: &str,
    change: ChangeId,
    id: RecordId,
) -> Result<Option<i64>> {
    let sql = format!("SELECT slot FROM slots WHERE slot BETWEEN ? AND ? AND {column} = ?");
    let [first, second] = rows::slots_of(id);
    Ok(db
        .prepare_cached(&sql)?
        .query_row([first, second, change.0], |row| row.get(0))
        .optional()?)
}
