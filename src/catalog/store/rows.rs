//! The rows that one record has in the tables, written and removed together.

use rusqlite::types::ValueRef;
use rusqlite::{Connection, OptionalExtension, params};

use super::{checksum, pack, schema};
use crate::catalog::filing::Filed;
use crate::catalog::{ChangeId, Result, Revision};
use crate::record::RecordId;

/// Far above any real ID, and low enough that counting on from it never overflows a place.
pub(in crate::catalog) const HIGHEST_ID: i64 = 999_999_999_999_999;

/// A version that is about to be stored.
pub(in crate::catalog) struct NewVersion<'a> {
    pub(in crate::catalog) revision: Revision,
    pub(in crate::catalog) mask: &'a str,
    pub(in crate::catalog) deleted: bool,
    pub(in crate::catalog) locked: bool,
    pub(in crate::catalog) data: Vec<u8>,
    pub(in crate::catalog) filed: Filed,
}

/// The two places that a record may be in.
pub(in crate::catalog) fn places_of(id: RecordId) -> [i64; 2] {
    let first = id.0.saturating_mul(2);
    [first, first | 1]
}

/// The place of the record as everyone sees it, and its version.
pub(in crate::catalog) fn shown(db: &Connection, id: RecordId) -> Result<Option<(i64, u32)>> {
    let sql = "SELECT place, number FROM records WHERE place BETWEEN ? AND ?";
    let mut statement = db.prepare_cached(sql)?;
    Ok(statement.query_row(places_of(id), |row| Ok((row.get(0)?, row.get(1)?))).optional()?)
}

/// One of the record's places that holds nothing.
fn free_place(db: &Connection, id: RecordId) -> Result<i64> {
    let [first, second] = places_of(id);
    let taken = db.prepare_cached("SELECT 1 FROM places WHERE place = ?")?.exists([first])?;
    Ok(if taken { second } else { first })
}

/// Takes `count` IDs that no record has had, and that no stored link names.
pub(in crate::catalog) fn take_ids(db: &Connection, count: usize) -> Result<Vec<RecordId>> {
    let next: i64 = schema::setting(db, "next-id")?;
    let mut reserved = db.prepare_cached("SELECT 1 FROM reserved_ids WHERE id = ?")?;
    let mut ids = Vec::with_capacity(count);
    let mut last = next - 1;
    while ids.len() < count {
        last += 1;
        if !reserved.exists([last])? {
            ids.push(RecordId(last));
        }
    }
    use_ids_up_to(db, last)?;
    Ok(ids)
}

/// From now on, every new record gets an ID above `highest`.
pub(in crate::catalog) fn use_ids_up_to(db: &Connection, highest: i64) -> Result<()> {
    let sql = "UPDATE settings SET value = max(value, ? + 1) WHERE name = 'next-id'";
    db.prepare_cached(sql)?.execute([highest])?;
    db.prepare_cached("DELETE FROM reserved_ids WHERE id <= ?")?.execute([highest])?;
    Ok(())
}

/// From now on, no new record gets one of these IDs. A link to a record that does not exist would
/// otherwise come to mean whichever record is made next.
pub(in crate::catalog) fn reserve_ids(
    db: &Connection,
    ids: impl IntoIterator<Item = RecordId>,
) -> Result<()> {
    let mut ids = ids.into_iter().peekable();
    if ids.peek().is_none() {
        return Ok(());
    }
    let next: i64 = schema::setting(db, "next-id")?;
    for id in ids.filter(|id| id.0 >= next) {
        db.prepare_cached("INSERT OR IGNORE INTO reserved_ids VALUES (?)")?.execute([id.0])?;
    }
    Ok(())
}

/// Adds to the number of records that a scan must find. Deleted records stay in that number.
pub(in crate::catalog) fn count_new_records(db: &Connection, count: usize) -> Result<()> {
    if count > 0 {
        let sql = "UPDATE settings SET value = value + ? WHERE name = 'records'";
        db.prepare_cached(sql)?.execute([count as i64])?;
    }
    Ok(())
}

/// Gives a change that was just added or updated its checksum.
pub(in crate::catalog) fn seal_change(db: &Connection, id: i64) -> Result<()> {
    let sql = format!("SELECT {} FROM changes WHERE id = ?", checksum::CHANGE_COLUMNS);
    let sum = |row: &rusqlite::Row| Ok(checksum::of_row(row, checksum::OF_CHANGE));
    let sum = db.prepare_cached(&sql)?.query_row([id], sum)?;
    db.prepare_cached("UPDATE changes SET checksum = ? WHERE id = ?")?.execute((sum, id))?;
    Ok(())
}

/// Stores the version as the one in use.
pub(in crate::catalog) fn replace(
    db: &Connection,
    change: ChangeId,
    new: &NewVersion,
) -> Result<()> {
    match shown(db, new.revision.id)? {
        Some((place, _)) => vacate(db, place)?,
        None => count_new_records(db, 1)?,
    }
    reserve_ids(db, new.filed.named_ids.iter().copied())?;
    let place = free_place(db, new.revision.id)?;
    occupy(db, place, change, new)?;
    add_cards(db, pack::items(&new.filed.cards).map(|key| (key, place)))
}

/// Stores the version in an empty place. Its cards and its named IDs are left to the caller.
pub(in crate::catalog) fn occupy(
    db: &Connection,
    place: i64,
    change: ChangeId,
    new: &NewVersion,
) -> Result<()> {
    let NewVersion { revision: Revision { id, version }, mask, deleted, locked, data, filed } = new;
    let sum = checksum::of_values([
        ValueRef::Integer(id.0),
        ValueRef::Integer((*version).into()),
        ValueRef::Integer(change.0),
        ValueRef::Text(mask.as_bytes()),
        ValueRef::Integer((*deleted).into()),
        ValueRef::Integer((*locked).into()),
        ValueRef::Blob(data),
    ]);
    let serial = db
        .prepare_cached("INSERT INTO versions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)")?
        .insert(params![id.0, version, change.0, mask, deleted, locked, data, sum])?;
    db.prepare_cached("INSERT INTO places VALUES (?, ?, ?, NULL, ?, ?, ?, ?)")?.execute(
        params![
            place,
            serial,
            change.0,
            filed.stamp.0,
            filed.findings,
            filed.cards,
            filed.terms_checksum
        ],
    )?;
    add_terms(db, place, &filed.terms)
}

/// Empties a place. The version that was there stays in the history.
pub(in crate::catalog) fn vacate(db: &Connection, place: i64) -> Result<()> {
    remove_cards(db, place, &cards_at(db, place)?)?;
    remove_terms(db, place)?;
    db.prepare_cached("DELETE FROM places WHERE place = ?")?.execute([place])?;
    Ok(())
}

/// Replaces what was derived from the record in `place`. The terms stay unless `new_terms`.
pub(in crate::catalog) fn refile(
    db: &Connection,
    place: i64,
    filed: &Filed,
    new_terms: bool,
) -> Result<()> {
    set_cards(db, place, &filed.cards)?;
    if new_terms {
        remove_terms(db, place)?;
        add_terms(db, place, &filed.terms)?;
    }
    db.prepare_cached(
        "UPDATE places SET stamp = ?, findings = ?, terms_checksum = coalesce(?, terms_checksum)
         WHERE place = ?",
    )?
    .execute(params![
        filed.stamp.0,
        filed.findings,
        new_terms.then_some(filed.terms_checksum),
        place
    ])?;
    Ok(())
}

/// Replaces the cards of the record in `place`.
pub(in crate::catalog) fn set_cards(db: &Connection, place: i64, new: &[u8]) -> Result<()> {
    let old = cards_at(db, place)?;
    if old != new {
        remove_cards(db, place, &old)?;
        add_cards(db, pack::items(new).map(|key| (key, place)))?;
        db.prepare_cached("UPDATE places SET cards = ? WHERE place = ?")?.execute((new, place))?;
    }
    Ok(())
}

pub(in crate::catalog) fn add_cards<'a>(
    db: &Connection,
    cards: impl Iterator<Item = (&'a [u8], i64)>,
) -> Result<()> {
    let mut insert = db.prepare_cached("INSERT OR IGNORE INTO cards VALUES (?, ?)")?;
    for card in cards {
        insert.execute(card)?;
    }
    Ok(())
}

fn cards_at(db: &Connection, place: i64) -> Result<Vec<u8>> {
    let mut statement = db.prepare_cached("SELECT cards FROM places WHERE place = ?")?;
    Ok(statement.query_row([place], |row| row.get(0))?)
}

fn remove_cards(db: &Connection, place: i64, cards: &[u8]) -> Result<()> {
    let mut delete = db.prepare_cached("DELETE FROM cards WHERE key = ? AND place = ?")?;
    for key in pack::items(cards) {
        delete.execute((key, place))?;
    }
    Ok(())
}

fn add_terms(db: &Connection, place: i64, terms: &str) -> Result<()> {
    db.prepare_cached("INSERT INTO terms (rowid, text) VALUES (?, ?)")?.execute((place, terms))?;
    Ok(())
}

fn remove_terms(db: &Connection, place: i64) -> Result<()> {
    db.prepare_cached("DELETE FROM terms WHERE rowid = ?")?.execute([place])?;
    Ok(())
}
