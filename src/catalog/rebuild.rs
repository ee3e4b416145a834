//! A new catalogue made from the history of another, which is of an earlier format or damaged.
//!
//! Only the settings, the changes and the versions are read, and everything else is derived from
//! them again. An upgrade, a repair and a rescue are all this one procedure.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rusqlite::types::ValueRef;
use rusqlite::{Connection, OptionalExtension, Row, params_from_iter};

use super::key_hash::KeyRole;
use super::scratch::ScratchDir;
use super::sqlite::checksum::{
    self, CHANGE_COLUMN_COUNT, CHANGE_COLUMNS, VERSION_COLUMN_COUNT, VERSION_COLUMNS,
};
use super::sqlite::connect::{PageChecks, connect};
use super::sqlite::schema::{self, LATEST};
use super::sqlite::{Durability, Files, SqliteFile, commits, copy, pack, rows, salvage};
use super::{Catalog, CatalogError, Counters, LostData, Progress, Result, Stage, dismissed};
use crate::practice::Practice;
use crate::record::RecordId;

/// The catalogue that is read.
pub(super) struct SourceCatalog<'a> {
    files: &'a Files,
    /// Reads the changes and the versions. It ignores page checksums, since each row has its own.
    history: &'a Connection,
    /// Reads the other tables, which are trusted only where the page's checksum is right.
    tables: &'a Connection,
    has_checksums: bool,
}

impl<'a> SourceCatalog<'a> {
    pub(super) fn version_1(connection: &'a Connection, files: &'a Files) -> Self {
        Self { files, history: connection, tables: connection, has_checksums: false }
    }
}

/// A complete copy in the latest format. A source that has lost anything is refused.
pub(super) fn complete_copy(
    source: &SourceCatalog,
    practice: &Arc<Practice>,
    progress: Progress,
) -> Result<Catalog> {
    source.history.execute_batch("BEGIN")?;
    let copied = copy_history(source, practice, progress);
    // Damage may have ended the transaction already.
    let _ = source.history.execute_batch("ROLLBACK");
    let (copy, lost) = copied?;
    if !lost.is_empty() {
        return Err(CatalogError::Damaged(lost.sentences().join(" ")));
    }
    copy.index_all(progress)?;
    Ok(copy)
}

impl Catalog {
    /// Opens the catalogue at `path` for reading, without changing its files. If it is damaged,
    /// returns a copy of all that can still be read, and a list of what is lost.
    pub(crate) fn rescue(
        path: &Path,
        practice: &Arc<Practice>,
        progress: Progress,
    ) -> Result<(Self, Option<LostData>)> {
        if let Ok(sound) = Self::open_if_sound(path, practice, progress)? {
            return Ok((sound, None));
        }
        let (copy, lost) = Self::salvage(path, practice, progress)?;
        copy.index_all(progress)?;
        let reason = tr!("catalog-read-only", path = path.display());
        Ok((copy.read_only_as(path.to_owned(), reason)?, Some(lost)))
    }

    /// A copy of all that can be read, whose records are not indexed yet, and what it lacks.
    pub(super) fn salvage(
        path: &Path,
        practice: &Arc<Practice>,
        progress: Progress,
    ) -> Result<(Self, LostData)> {
        let files = Files::find(path)?;
        let has_checksums = !schema::version(&files).is_ok_and(|version| version < LATEST);
        let scratch = ScratchDir::beside(&files.main)?;
        let readable = match has_checksums && !copy::has_intact_first_page(&files) {
            true => copy::with_new_first_page(&files, &scratch.path("mended"))?,
            false => files.clone(),
        };
        let snapshot = |pages| -> Result<Connection> {
            let connection = connect(&readable.main, readable.read_access(), pages)?;
            // This lets SQLite read a file that is shorter than its header says.
            connection.execute_batch("PRAGMA writable_schema = ON; BEGIN")?;
            let _ = connection.query_row("SELECT count(*) FROM sqlite_schema", [], |_| Ok(()));
            Ok(connection)
        };
        // `tables` is the older snapshot, so it names no version that `history` is too old to have.
        let tables =
            snapshot(if has_checksums { PageChecks::Checked } else { PageChecks::Unchecked })?;
        let history = snapshot(PageChecks::Unchecked)?;
        let source =
            SourceCatalog { files: &files, history: &history, tables: &tables, has_checksums };
        let (copy, lost) = copy_history(&source, practice, progress)?;
        let latest_saves = commits::are_missing(&files, || snapshot(PageChecks::Unchecked));
        Ok((copy, LostData { latest_saves: latest_saves.unwrap_or(false), ..lost }))
    }

    /// This rebuilt copy, standing in for the catalogue at `path`. A write is refused with `reason`.
    pub(super) fn read_only_as(self, path: PathBuf, reason: String) -> Result<Self> {
        let sqlite = SqliteFile::read_only(self.sqlite.files().clone(), reason);
        Ok(Self { sqlite, path, ..self })
    }

    /// Indexes every record. All keys are stored first, so that the check of one record can find
    /// all the others.
    pub(super) fn index_all(&self, progress: Progress) -> Result<()> {
        self.sqlite.write(Durability::Unsynced, |db| {
            let from = "records WHERE NOT deleted";
            let mut undeleted =
                db.prepare(&format!("SELECT {}, slot FROM {from}", super::entry::COLUMNS))?;
            let mut rows = undeleted.query([])?;
            let mut slots = Vec::new();
            while let Some(row) = rows.next()? {
                let (entry, mut index_keys) = (self.entry_from_row(row)?, Vec::new());
                for key in self.keys(&entry.record, &entry.mask) {
                    pack::put_bytes(&mut index_keys, &key.index_key(KeyRole::Has));
                }
                slots.push((row.get::<_, i64>("slot")?, index_keys));
            }
            slots
                .iter()
                .try_for_each(|(slot, index_keys)| rows::set_index_keys(db, *slot, index_keys))
        })?;
        self.refresh_findings(progress)
    }
}

fn copy_history(
    source: &SourceCatalog,
    practice: &Arc<Practice>,
    progress: Progress,
) -> Result<(Catalog, LostData)> {
    let definitions = &practice.definitions;
    // A damaged name must not be carried over. A library's own profile may be unknown here.
    let is_known = |name: &String| definitions.profiles.iter().any(|it| it.name == *name);
    let profile = schema::setting(source.tables, "profile").ok();
    let profile =
        profile.or_else(|| schema::setting(source.history, "profile").ok().filter(is_known));
    let scratch = ScratchDir::beside(&source.files.main)?;
    let path = scratch.path("catalog");
    schema::create_if_missing(&path, profile.as_ref().unwrap_or(&definitions.profile.name))?;
    let copy = Catalog::from_sqlite(SqliteFile::open(Files::find(&path)?)?, Arc::clone(practice))?;
    let copy = Catalog { _scratch: Some(scratch), ..copy };
    let lost = copy.sqlite.write(Durability::Unsynced, |target| {
        let mut copier = Copier { source, target, practice, unpublished: BTreeSet::new() };
        copier.copy(progress)
    })?;
    Ok((copy, lost))
}

struct Copier<'a> {
    source: &'a SourceCatalog<'a>,
    target: &'a Connection,
    practice: &'a Practice,
    /// The batches that were being written or were given up. They are left out.
    unpublished: BTreeSet<i64>,
}

impl Copier<'_> {
    fn copy(&mut self, progress: Progress) -> Result<LostData> {
        let (source, target) = (self.source, self.target);
        let next_id = schema::setting(source.tables, "next-id");
        let next_id: i64 =
            next_id.or_else(|_| schema::setting(source.history, "next-id")).unwrap_or(1);
        rows::use_ids_up_to(target, next_id.clamp(1, rows::HIGHEST_ID) - 1)?;

        super::import::copy_import_metadata(source.tables, target)?;
        // Counters that cannot be read start again after the highest number that a copy has.
        let counters = Counters::read(source.tables);
        counters.iter().try_for_each(|counters| counters.write(target))?;
        let dismissed = dismissed::read_rows(source.tables);
        for (name, who) in dismissed.iter().flatten() {
            dismissed::write_row(target, name, who)?;
        }
        let has_all_changes = self.copy_changes()?;
        let has_all_versions = self.copy_versions(progress)?;
        let number = |sql| target.query_row(sql, [], |row| row.get::<_, i64>(0));
        rows::use_ids_up_to(target, number("SELECT coalesce(max(id), 0) FROM versions")?)?;
        let unexplained = self.add_placeholder_changes()?;
        let missing = number(
            "SELECT (SELECT coalesce(sum(records), 0) FROM changes) - (SELECT count(*) FROM versions)",
        )?;
        // With `max`, SQLite takes the other columns from the row that has the greatest number.
        target.execute(
            "INSERT INTO slots SELECT 2 * id, serial, change, NULL, 0, '', x'', 0
             FROM (SELECT id, serial, change, max(number) FROM versions GROUP BY id)",
            [],
        )?;
        let (records, has_all_slots) = self.leave_out_lost_records()?;
        rows::count_new_records(target, number("SELECT count(*) FROM slots")? as usize)?;
        let changes = !has_all_changes || unexplained > 0;
        // Each change says how many versions it has. So if no change is lost, `missing` is exact.
        let may_lack_versions = missing > 0 || (changes && !has_all_versions);
        Ok(LostData {
            versions: records.len().max(missing.max(0) as usize),
            unnamed: may_lack_versions && !has_all_slots,
            records,
            changes,
            latest_saves: false,
            counters: counters.is_err(),
            dismissed_pairs: dismissed.is_err(),
        })
    }

    /// Returns whether all could be read.
    fn copy_changes(&mut self) -> Result<bool> {
        let hidden = self
            .source
            .tables
            .query_row("SELECT change FROM hidden", [], |row| row.get::<_, i64>(0));
        self.unpublished.extend(hidden);
        let mut insert = self
            .target
            .prepare("INSERT OR IGNORE INTO changes VALUES (?, ?, ?, ?, ?, ?, ?, ?, 1, ?)")?;
        let columns = self.columns(CHANGE_COLUMNS);
        salvage::scan(self.source.history, "changes", &columns, |row, id| {
            let Some(values) = self.intact_values(row, CHANGE_COLUMN_COUNT) else {
                return Ok(false);
            };
            // A batch is given its number of records when it is published.
            if row.get("records") == Ok(0) {
                self.unpublished.insert(id);
            }
            Ok(self.unpublished.contains(&id)
                || accepted(insert.execute(params_from_iter(values)))?)
        })
    }

    /// Returns whether all could be read.
    fn copy_versions(&self, progress: Progress) -> Result<bool> {
        let Practice { definitions, links, .. } = self.practice;
        let mut insert = self
            .target
            .prepare("INSERT INTO versions VALUES (?9, ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)")?;
        let mut done = 0_usize;
        salvage::scan(
            self.source.history,
            "versions",
            &self.columns(VERSION_COLUMNS),
            |row, serial| {
                done += 1;
                if done.is_multiple_of(1_000) {
                    Stage::Storing.report(progress, done, 0)?;
                }
                let record =
                    row.get_ref("data").ok().and_then(|data| pack::unpack(data.as_blob().ok()?));
                let (Some(mut values), Some(record)) =
                    (self.intact_values(row, VERSION_COLUMN_COUNT), record)
                else {
                    return Ok(false);
                };
                if row.get("change").is_ok_and(|change: i64| self.unpublished.contains(&change)) {
                    return Ok(true);
                }
                // Version 1 has no checksums, but a stored record always holds its own ID.
                if record.id().and_then(|id| id.parse().ok()) != row.get("id").ok().map(RecordId) {
                    return Ok(false);
                }
                let mask = row.get("mask").ok().and_then(|name: String| definitions.mask(&name));
                let mask = mask.unwrap_or_else(|| definitions.mask_for(&record));
                rows::reserve_ids(self.target, links.named_ids(&record, mask))?;
                values.push(ValueRef::Integer(serial));
                accepted(insert.execute(params_from_iter(values)))
            },
        )
    }

    /// Adds a nameless change for the versions of each one that is lost. Returns how many.
    fn add_placeholder_changes(&self) -> Result<usize> {
        let mut insert = self.target.prepare(
            "INSERT INTO changes SELECT change, 'batch', '?', 0, 0, '', count(*), NULL, 1, 0
             FROM versions WHERE change NOT IN (SELECT id FROM changes) GROUP BY change RETURNING id",
        )?;
        let ids =
            insert.query_map([], |row| row.get(0))?.collect::<rusqlite::Result<Vec<i64>>>()?;
        ids.iter().try_for_each(|&id| rows::update_change_checksum(self.target, id))?;
        Ok(ids.len())
    }

    /// An earlier version must not pass for the record, so a record whose newest version is lost
    /// is left out. Returns those records, and whether the source's whole list could be read.
    fn leave_out_lost_records(&self) -> Result<(Vec<RecordId>, bool)> {
        let mut newest = self.target.prepare("SELECT serial FROM slots WHERE slot = ?")?;
        let mut lost = BTreeSet::new();
        // Version 1, the only one without checksums, has other names for the table and the column.
        let (table, columns) = match self.source.has_checksums {
            true => ("slots", "serial, created_by"),
            false => ("places", "serial, born"),
        };
        let is_whole = salvage::scan(self.source.tables, table, columns, |row, slot| {
            let Ok((serial, created_by)) = <(i64, i64)>::try_from(row) else { return Ok(false) };
            let copied = newest.query_row([slot & !1], |row| row.get::<_, i64>(0)).optional()?;
            if !self.unpublished.contains(&created_by) && copied < Some(serial) {
                lost.insert(RecordId(slot / 2));
            }
            Ok(true)
        })?;
        for &id in &lost {
            self.target.execute("DELETE FROM slots WHERE slot = ?", [rows::slots_of(id)[0]])?;
        }
        Ok((lost.into_iter().collect(), is_whole))
    }

    fn columns(&self, with_checksum: &str) -> String {
        let ending = if self.source.has_checksums { "" } else { ", checksum" };
        with_checksum.trim_end_matches(ending).to_owned()
    }

    /// The row's first `count` values and their checksum, unless the row has another checksum.
    fn intact_values<'r>(&self, row: &'r Row, count: usize) -> Option<Vec<ValueRef<'r>>> {
        if self.source.has_checksums && !checksum::is_intact(row, count) {
            return None;
        }
        let values = (0..count).map(|column| row.get_ref(column).ok());
        values.chain([Some(ValueRef::Integer(checksum::of_row(row, count).into()))]).collect()
    }
}

/// False for a row that the table refuses, such as one with a value of the wrong type.
fn accepted(inserted: rusqlite::Result<usize>) -> Result<bool> {
    use rusqlite::ErrorCode::{ConstraintViolation, TypeMismatch};
    match inserted {
        Err(error)
            if matches!(error.sqlite_error_code(), Some(ConstraintViolation | TypeMismatch)) =>
        {
            Ok(false)
        }
        inserted => Ok(inserted.map(|_| true)?),
    }
}
