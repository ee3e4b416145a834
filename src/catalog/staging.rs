//! A large change, written without keeping anyone waiting and yet all or nothing.
//!
//! Its versions go into their records' free places in many short transactions, where the view
//! `shown` hides them. One last transaction publishes them all by setting a flag. What is then out
//! of sight is swept away: the replaced versions' places or, if the writer died or gave up, the
//! staged ones. A colleague's save meanwhile always wins, and that record is left out.

use std::sync::mpsc::sync_channel;
use std::time::Duration;

use rayon::prelude::*;
use rusqlite::{Connection, OptionalExtension};

use super::account::Process;
use super::history::Purpose;
use super::spool::{PendingLookup, Spool};
use super::store::rows::{self, NewVersion};
use super::store::{Durability, pack};
use super::{Applied, Catalog, CatalogError, ChangeId, Counts, Progress, Result, Stage, upkeep};
use crate::record::RecordId;

/// Each is about a tenth of a second of writing.
const RECORDS_A_TURN: usize = 2_000;
const CARDS_A_TURN: usize = 100_000;
const PAGES_A_TURN: i64 = 1_000;

/// The cards of the staged records. They are filed last and in order, since filing each at once
/// would touch a page of its own in a large catalogue.
#[derive(Default)]
struct Cards {
    keys: Vec<u8>,
    /// The first bytes of the key as a number, where it starts, its length, and its place.
    cards: Vec<(u64, usize, u16, i64)>,
}

impl Cards {
    fn add(&mut self, key: &[u8], place: i64) {
        let mut head = [0; 8];
        head.iter_mut().zip(key).for_each(|(head, byte)| *head = *byte);
        self.cards.push((u64::from_be_bytes(head), self.keys.len(), key.len() as u16, place));
        self.keys.extend_from_slice(key);
    }
}

impl Catalog {
    pub(super) fn commit_in_stages(
        &self,
        spool: &Spool,
        purpose: Purpose,
        applied: &mut Applied,
        progress: Progress,
    ) -> Result<()> {
        let change = self.take_stage(purpose, progress)?;
        let published = self.stage(change, spool, applied, progress).and_then(|()| {
            self.store.write(Durability::Lasting, |db| publish(db, change, applied))
        });
        // If this fails too, the stage is free as soon as this process ends.
        let _ = self.store.write(Durability::Repeatable, |db| {
            Ok(db.execute("UPDATE staging SET process = '' WHERE change = ?", [change.0])?)
        });
        if published.is_err() {
            let _ = self.sweep(progress);
        }
        published
    }

    /// Waits until no other large change is under way, and begins one.
    fn take_stage(&self, purpose: Purpose, progress: Progress) -> Result<ChangeId> {
        loop {
            self.sweep(progress)?;
            let begun = self.store.write(Durability::Repeatable, |db| {
                if db.prepare("SELECT 1 FROM staging")?.exists([])? {
                    return Ok(None);
                }
                let change = purpose.enter(db, 0)?;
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

    fn stage(
        &self,
        change: ChangeId,
        spool: &Spool,
        applied: &mut Applied,
        progress: Progress,
    ) -> Result<()> {
        let outlook = &PendingLookup::new(self, spool)?;
        let mut cards = Cards::default();
        std::thread::scope(|scope| {
            let (send, ready) = sync_channel(1);
            scope.spawn(move || {
                let mut turns = spool.items.chunks(RECORDS_A_TURN);
                turns.try_for_each(|items| send.send(outlook.versions(items)).ok())
            });
            for (turn, versions) in ready.into_iter().enumerate() {
                Stage::Storing.report(progress, turn * RECORDS_A_TURN, spool.items.len())?;
                let versions = versions?;
                self.take_turn(change, |db| put(db, change, &versions, &mut cards, applied))?;
            }
            Ok::<_, CatalogError>(())
        })?;
        self.file_cards(change, cards, progress)?;
        self.merge_terms(change, applied.changed, progress)
    }

    fn file_cards(&self, change: ChangeId, cards: Cards, progress: Progress) -> Result<()> {
        let Cards { keys, mut cards } = cards;
        let card = |&(_, start, length, place): &(u64, usize, u16, i64)| {
            (&keys[start..][..usize::from(length)], place)
        };
        cards.par_sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| card(a).cmp(&card(b))));
        // Among many older cards each new one dirties a page, so the turns are kept shorter.
        let size = if self.is_empty()? { CARDS_A_TURN } else { CARDS_A_TURN / 10 };
        for (turn, some) in cards.chunks(size).enumerate() {
            Stage::Indexing.report(progress, turn * size, cards.len())?;
            self.take_turn(change, |db| rows::add_cards(db, some.iter().map(card)))?;
        }
        Ok(())
    }

    /// After a change to most of the catalogue, makes the search index one piece again.
    fn merge_terms(&self, change: ChangeId, changed: usize, progress: Progress) -> Result<()> {
        if upkeep::has_more_places(&*self.store.read()?, changed * 2)? {
            return Ok(());
        }
        // A negative count starts a merge of everything, and a positive one carries it on.
        let mut pages = -PAGES_A_TURN;
        loop {
            Stage::Tidying.report(progress, 0, 0)?;
            let merged = self.take_turn(change, |db| {
                let before = db.total_changes();
                db.execute("INSERT INTO terms (terms, rank) VALUES ('merge', ?)", [pages])?;
                Ok(db.total_changes() - before > 1)
            })?;
            if !merged {
                return Ok(());
            }
            pages = PAGES_A_TURN;
        }
    }

    fn take_turn<T>(
        &self,
        change: ChangeId,
        work: impl FnOnce(&Connection) -> Result<T>,
    ) -> Result<T> {
        self.store.write(Durability::Repeatable, |db| {
            require_stage(db, change)?;
            work(db)
        })
    }

    /// Clears the stage, unless its writer is still at work.
    pub(super) fn sweep(&self, progress: Progress) -> Result<()> {
        while self.sweep_some(RECORDS_A_TURN)? {
            Stage::Tidying.report(progress, 0, 0)?;
        }
        Ok(())
    }

    /// Clears away up to `limit` records. Returns whether there was anything to do.
    pub(super) fn sweep_some(&self, limit: usize) -> Result<bool> {
        if left_behind(&*self.store.read()?)?.is_none() {
            return Ok(false);
        }
        self.store.write(Durability::Repeatable, |db| {
            let Some((change, published, swept)) = left_behind(db)? else { return Ok(false) };
            let mut next = db.prepare_cached(
                "SELECT serial, id FROM versions
                 WHERE change = ? AND serial > ? AND (number > 1 OR NOT ?) ORDER BY serial LIMIT ?",
            )?;
            let versions = next
                .query_map((change.0, swept, published, limit as i64), |row| {
                    Ok((row.get::<_, i64>(0)?, RecordId(row.get(1)?)))
                })?
                .collect::<rusqlite::Result<Vec<_>>>()?;
            for &(_, id) in &versions {
                match place_where(db, "died", change, id)? {
                    Some(place) if published => rows::vacate(db, place)?,
                    _ if published => {}
                    _ => unstage(db, change, id)?,
                }
            }
            if let Some((serial, _)) = versions.last() {
                db.execute("UPDATE staging SET process = '', swept = ?", [serial])?;
            } else {
                db.execute("DELETE FROM changes WHERE id = ? AND NOT ?", (change.0, published))?;
                db.execute("DELETE FROM staging", [])?;
            }
            Ok(true)
        })
    }
}

/// The change on the stage if its writer is gone, whether it is published, and how far it is swept.
fn left_behind(db: &Connection) -> Result<Option<(ChangeId, bool, i64)>> {
    let mut statement =
        db.prepare_cached("SELECT process, change, published, swept FROM staging")?;
    let row = statement
        .query_row([], |row| Ok((row.get(0)?, (ChangeId(row.get(1)?), row.get(2)?, row.get(3)?))))
        .optional()?;
    Ok(row.and_then(|(process, stage)| (!Process::from_stored(process).lives()).then_some(stage)))
}

/// A colleague who cannot see this process, as from a container, may have swept its work away.
fn require_stage(db: &Connection, change: ChangeId) -> Result<()> {
    let mut own = db.prepare_cached("SELECT 1 FROM staging WHERE change = ? AND process <> ''")?;
    if own.exists([change.0])? { Ok(()) } else { Err(CatalogError::Cancelled) }
}

fn put(
    db: &Connection,
    change: ChangeId,
    versions: &[NewVersion],
    cards: &mut Cards,
    applied: &mut Applied,
) -> Result<()> {
    rows::reserve_ids(db, versions.iter().flat_map(|new| &new.filed.named_ids).copied())?;
    let mut doom = db.prepare_cached("UPDATE places SET died = ? WHERE place = ?")?;
    for new in versions {
        let id = new.revision.id;
        let place = match (rows::shown(db, id)?, new.revision.version - 1) {
            (None, 0) => rows::places_of(id)[0],
            (Some((place, newest)), base) if newest == base => {
                doom.execute([change.0, place])?;
                place ^ 1
            }
            _ => {
                applied.left_alone.push(id);
                continue;
            }
        };
        rows::occupy(db, place, change, new)?;
        pack::items(&new.filed.cards).for_each(|key| cards.add(key, place));
        applied.changed += 1;
        applied.added += usize::from(new.revision.version == 1);
        applied.faulty += usize::from(Counts::of(&new.filed.findings).fatal > 0);
    }
    Ok(())
}

fn publish(db: &Connection, change: ChangeId, applied: &mut Applied) -> Result<()> {
    require_stage(db, change)?;
    let mut overtaken = db.prepare(
        "SELECT DISTINCT later.id, findings, staged.number FROM versions AS later
         CROSS JOIN places ON place BETWEEN 2 * later.id AND 2 * later.id + 1
         CROSS JOIN versions AS staged ON staged.serial = places.serial
         WHERE later.change > ?1 AND born = ?1",
    )?;
    let overtaken = overtaken
        .query_map([change.0], |row| {
            Ok((RecordId(row.get(0)?), row.get::<_, String>(1)?, row.get::<_, u32>(2)?))
        })?
        .collect::<rusqlite::Result<Vec<_>>>()?;
    for (id, findings, version) in overtaken {
        unstage(db, change, id)?;
        applied.left_alone.push(id);
        applied.changed -= 1;
        applied.added -= usize::from(version == 1);
        applied.faulty -= usize::from(Counts::of(&findings).fatal > 0);
    }
    if applied.changed == 0 {
        return Ok(());
    }
    db.execute("UPDATE staging SET published = 1", [])?;
    let sql = "UPDATE changes SET records = ?, at = unixepoch() WHERE id = ?";
    db.execute(sql, [applied.changed as i64, change.0])?;
    rows::seal_change(db, change.0)?;
    rows::count_new_records(db, applied.added)?;
    // The staged records were checked without knowing of these, and beside versions left out.
    db.execute("UPDATE changes SET settled = 0 WHERE id > ?", [change.0])?;
    for &id in &applied.left_alone {
        upkeep::unsettle_newest(db, id)?;
    }
    applied.change = Some(change);
    Ok(())
}

/// Removes every trace of a record's staged version.
fn unstage(db: &Connection, change: ChangeId, id: RecordId) -> Result<()> {
    if let Some(place) = place_where(db, "born", change, id)? {
        rows::vacate(db, place)?;
        db.prepare_cached("UPDATE places SET died = NULL WHERE place = ?")?.execute([place ^ 1])?;
    }
    let sql = "DELETE FROM versions INDEXED BY versions_of_record WHERE id = ? AND change = ?";
    db.prepare_cached(sql)?.execute([id.0, change.0])?;
    Ok(())
}

fn place_where(
    db: &Connection,
    event: &str,
    change: ChangeId,
    id: RecordId,
) -> Result<Option<i64>> {
    let sql = format!("SELECT place FROM places WHERE place BETWEEN ? AND ? AND {event} = ?");
    let [first, second] = rows::places_of(id);
    Ok(db
        .prepare_cached(&sql)?
        .query_row([first, second, change.0], |row| row.get(0))
        .optional()?)
}
