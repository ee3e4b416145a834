//! Who changed which records, when, and what they were before.

use std::fmt;

use jiff::Timestamp;
use rusqlite::{Connection, Params, Row, params};
use rustc_hash::{FxHashMap, FxHashSet};

use super::account::Account;
use super::sqlite::{checksum, rows};
use super::{Catalog, CatalogError, Entry, Result, Revision};
use crate::record::RecordId;

/// An SQL subquery for all published versions, with the columns of the view `records`.
pub(super) const VERSIONS: &str =
    "(SELECT *, '' AS findings FROM versions WHERE change <> (SELECT change FROM hidden))";

/// The number of an entry in the history.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize,
)]
pub(crate) struct ChangeId(pub(crate) i64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChangeKind {
    Save,
    Delete,
    Restore,
    Verify,
    Unlock,
    Import,
    Batch,
    /// A batch that merged records. It is undone whole or not at all.
    Merge,
    Links,
    Undo,
}

/// One entry in the history.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Change {
    pub(crate) id: ChangeId,
    pub(crate) kind: ChangeKind,
    /// The system account.
    pub(crate) who: String,
    pub(crate) when: Timestamp,
    pub(crate) note: String,
    pub(crate) records: usize,
    /// The undo that took the last of its records back.
    pub(crate) undone_by: Option<ChangeId>,
    /// The undos of it that were not themselves undone, the oldest first. There are several if one
    /// of them skipped some records.
    pub(crate) undos: Vec<ChangeId>,
    /// The change that it took back, if it is an undo.
    pub(super) undoes: Option<ChangeId>,
}

/// A version of a record, and the change that made it.
#[derive(Clone, Debug)]
pub(crate) struct Version {
    pub(crate) entry: Entry,
    pub(crate) change: Change,
}

/// A change that is not in the history yet.
#[derive(Clone, Copy)]
pub(super) struct NewChange<'a> {
    pub(super) kind: ChangeKind,
    pub(super) note: &'a str,
    pub(super) undoes: Option<ChangeId>,
}

impl ChangeKind {
    const ALL: [Self; 10] = {
        use ChangeKind::*;
        [Save, Delete, Restore, Verify, Unlock, Import, Batch, Merge, Links, Undo]
    };

    /// The name that is stored in the table `changes`.
    fn name(self) -> &'static str {
        match self {
            Self::Save => "save",
            Self::Delete => "delete",
            Self::Restore => "restore",
            Self::Verify => "verify",
            Self::Unlock => "unlock",
            Self::Import => "import",
            Self::Batch => "batch",
            Self::Merge => "merge",
            Self::Links => "links",
            Self::Undo => "undo",
        }
    }

    pub(crate) fn label(self) -> String {
        let shown = if self == Self::Merge { Self::Batch } else { self };
        tr!("catalog-change-kind", kind = shown.name())
    }

    pub(super) fn with_note(self, note: &str) -> NewChange<'_> {
        NewChange { kind: self, note, undoes: None }
    }
}

impl Change {
    /// `import 3, 18 records: books.mrc`
    pub(crate) fn summary(&self) -> String {
        let records = tr!("history-records", count = self.records);
        format!("{} {}, {records}: {}", self.kind.label(), self.id, self.note)
    }

    pub(crate) fn local_time(&self) -> String {
        local_time(self.when)
    }
}

/// `2024-05-17 14:02`, in this machine's time zone.
pub(crate) fn local_time(when: Timestamp) -> String {
    when.to_zoned_datetime(jiff::tz::TimeZone::system()).strftime("%Y-%m-%d %H:%M").to_string()
}

impl NewChange<'_> {
    /// Adds the entry to the history, in this account's name.
    pub(super) fn insert(self, db: &Connection, records: usize) -> Result<ChangeId> {
        let Account { name, uid } = Account::own();
        let (kind, now) = (self.kind.name(), Timestamp::now().as_second());
        let undoes = self.undoes.map(|id| id.0);
        let id = db
            .prepare_cached("INSERT INTO changes VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, 0, 0)")?
            .insert(params![kind, name, uid, now, self.note, records as i64, undoes])?;
        rows::update_change_checksum(db, id)?;
        Ok(ChangeId(id))
    }
}

impl Catalog {
    /// Every version of a record, the newest first.
    pub(crate) fn history(&self, id: RecordId) -> Result<Vec<Version>> {
        let from = format!("{VERSIONS} WHERE id = ? ORDER BY number DESC");
        let entries = self.select(&*self.sqlite.read()?, &from, [id.0])?;
        if !entries.iter().rev().map(|entry| entry.version).eq(1..=entries.len() as u32) {
            return Err(CatalogError::Damaged(tr!("damage-history", id = id)));
        }
        let version =
            |entry: Entry| Ok(Version { change: self.change_of(entry.revision())?, entry });
        entries.into_iter().map(version).collect()
    }

    pub(crate) fn version(&self, revision: Revision) -> Result<Option<Entry>> {
        self.version_in(&*self.sqlite.read()?, revision)
    }

    pub(super) fn version_in(&self, db: &Connection, revision: Revision) -> Result<Option<Entry>> {
        let from = format!("{VERSIONS} WHERE id = ? AND number = ?");
        Ok(self.select(db, &from, (revision.id.0, revision.version))?.pop())
    }

    /// Like [`Self::version`], but a missing version is an error.
    pub(crate) fn require_version(&self, revision: Revision) -> Result<Entry> {
        self.version(revision)?.ok_or_else(|| no_such_version(revision))
    }

    /// The change that made a version.
    pub(crate) fn change_of(&self, revision: Revision) -> Result<Change> {
        let condition = "id IN (SELECT change FROM versions WHERE id = ? AND number = ?)";
        let found = self.changes_where(condition, (revision.id.0, revision.version), 1)?.pop();
        found.ok_or_else(|| no_such_version(revision))
    }

    /// The changes older than `before`, the newest first.
    pub(crate) fn changes(&self, before: Option<ChangeId>, limit: usize) -> Result<Vec<Change>> {
        self.changes_where("id < ?", [before.map_or(i64::MAX, |id| id.0)], limit)
    }

    pub(crate) fn change(&self, id: ChangeId) -> Result<Option<Change>> {
        Ok(self.changes_where("id = ?", [id.0], 1)?.pop())
    }

    /// Like [`Self::change`], but a missing change is an error.
    pub(crate) fn require_change(&self, id: ChangeId) -> Result<Change> {
        self.change(id)?
            .ok_or_else(|| CatalogError::Refused(tr!("catalog-no-such-change", id = id)))
    }

    /// This account's newest import or batch that has not been wholly undone.
    pub(crate) fn last_batch(&self) -> Result<Option<Change>> {
        let condition = "kind IN ('import', 'batch', 'merge', 'links') AND uid = ?";
        let own = self.changes_where(condition, [Account::own().uid], usize::MAX)?;
        Ok(own.into_iter().find(|change| change.undone_by.is_none()))
    }

    /// Everyone's latest changes of many records, the newest first.
    pub(crate) fn batches(&self, limit: usize) -> Result<Vec<Change>> {
        self.changes_where("kind IN ('import', 'batch', 'merge', 'links', 'undo')", [], limit)
    }

    /// Up to `limit` of the versions that a change made, in ID order.
    pub(crate) fn changed_by(&self, change: ChangeId, limit: usize) -> Result<Vec<Revision>> {
        let connection = self.sqlite.read()?;
        let mut statement = connection.prepare_cached(&format!(
            "SELECT id, number FROM {VERSIONS} WHERE change = ? ORDER BY serial"
        ))?;
        let revision = |row: &Row| Ok(Revision { id: RecordId(row.get(0)?), version: row.get(1)? });
        Ok(statement
            .query_map([change.0], revision)?
            .take(limit)
            .collect::<rusqlite::Result<_>>()?)
    }

    /// The records of a change that stand undone.
    pub(super) fn undone_records_of(&self, change: ChangeId) -> Result<FxHashSet<RecordId>> {
        let connection = self.sqlite.snapshot()?;
        undone_records(&connection, &undos_in_effect(&connection)?, change.0)
    }

    fn changes_where(
        &self,
        condition: &str,
        parameters: impl Params,
        limit: usize,
    ) -> Result<Vec<Change>> {
        let connection = self.sqlite.snapshot()?;
        let undos = undos_in_effect(&connection)?;
        let mut statement = connection.prepare_cached(&format!(
            "SELECT {} FROM changes WHERE {IS_PUBLISHED} AND {condition} ORDER BY id DESC",
            checksum::CHANGE_COLUMNS
        ))?;
        statement
            .query_and_then(parameters, |row| change_from_row(row, &undos))?
            .take(limit)
            .collect()
    }
}

const IS_PUBLISHED: &str = "id <> (SELECT change FROM hidden)";

/// The undos of one change, the oldest first, and how many records they took back in all.
#[derive(Clone, Default)]
struct Undos {
    ids: Vec<ChangeId>,
    records: u32,
}

/// The undos of each change. If an undo of 10 records was itself undone for 4 of them, it counts as
/// an undo of 6.
fn undos_in_effect(connection: &Connection) -> Result<FxHashMap<i64, Undos>> {
    let mut statement = connection.prepare_cached(&format!(
        "SELECT id, undoes, records FROM changes INDEXED BY changes_undoing
         WHERE undoes IS NOT NULL AND {IS_PUBLISHED} ORDER BY id DESC"
    ))?;
    let mut all = FxHashMap::<i64, Undos>::default();
    for row in statement.query_map([], |row| <(i64, i64, u32)>::try_from(row))? {
        let (undo, change, records) = row?;
        let in_effect = records.saturating_sub(all.get(&undo).map_or(0, |its| its.records));
        let undos = all.entry(change).or_default();
        if in_effect > 0 {
            undos.ids.insert(0, ChangeId(undo));
            undos.records += in_effect;
        }
        // An undo that was undone and then redone may share records with one made in between.
        let ids = &all[&change].ids;
        if ids.len() > 1 && ids.iter().any(|undo| all.contains_key(&undo.0)) {
            let records = undone_records(connection, &all, change)?.len() as u32;
            all.entry(change).or_default().records = records;
        }
    }
    Ok(all)
}

/// The records of `change` that an undo has taken back, unless that was undone for them.
fn undone_records(
    connection: &Connection,
    all: &FxHashMap<i64, Undos>,
    change: i64,
) -> Result<FxHashSet<RecordId>> {
    let mut undone = FxHashSet::default();
    for undo in all.get(&change).iter().flat_map(|undos| &undos.ids) {
        let redone = undone_records(connection, all, undo.0)?;
        let mut records = connection.prepare_cached("SELECT id FROM versions WHERE change = ?")?;
        for id in records.query_map([undo.0], |row| row.get(0).map(RecordId))? {
            undone.extend(Some(id?).filter(|id| !redone.contains(id)));
        }
    }
    Ok(undone)
}

fn change_from_row(row: &Row, undos: &FxHashMap<i64, Undos>) -> Result<Change> {
    let id = ChangeId(row.get("id")?);
    if !checksum::is_intact(row, checksum::CHANGE_COLUMN_COUNT) {
        return Err(CatalogError::Damaged(tr!("damage-change", id = id)));
    }
    let (name, records): (String, u32) = (row.get("kind")?, row.get("records")?);
    let kind = ChangeKind::ALL.into_iter().find(|kind| kind.name() == name);
    let undos = undos.get(&id.0).cloned().unwrap_or_default();
    let undoes = row.get::<_, Option<i64>>("undoes")?.map(ChangeId);
    // The stored note of an undo is in the language of whoever made it.
    let note = undoes.map(|id| tr!("catalog-note-undo", id = id));
    Ok(Change {
        id,
        kind: kind.unwrap_or(ChangeKind::Batch),
        who: row.get("who")?,
        when: Timestamp::from_second(row.get("at")?).unwrap_or_default(),
        note: note.map_or_else(|| row.get("note"), Ok)?,
        records: records as usize,
        undone_by: undos.ids.last().copied().filter(|_| undos.records >= records),
        undos: undos.ids,
        undoes,
    })
}

pub(super) fn no_such_version(Revision { id, version }: Revision) -> CatalogError {
    CatalogError::Refused(tr!("catalog-no-such-version", id = id, version = version))
}

impl fmt::Display for ChangeId {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl crate::i18n::Argument for ChangeId {
    fn to_fluent(&self) -> fluent_bundle::FluentValue<'static> {
        self.to_string().into()
    }
}
