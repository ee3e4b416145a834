//! The catalogue as checks see it.
//!
//! A lookup cannot fail, so a catalogue that cannot be read finds nothing here. The error is
//! remembered, and fails the transaction or the command that made the lookup.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use compact_str::{CompactString, ToCompactString};
use rustc_hash::FxHashMap;

use super::entry::COLUMNS;
use super::filing::{Digest, Relation};
use super::history::VERSIONS;
use super::{Catalog, Entry, Result};
use crate::check::{Key, Lookup, Stored};
use crate::link::Version;
use crate::record::{Record, RecordId};

/// How many records with one key a check is shown.
pub(super) const FEW: usize = 8;

/// How long a colleague's save may go unnoticed by a form. A save itself notices everything.
const TRUSTED_FOR: Duration = Duration::from_millis(250);
const MOST_REMEMBERED: usize = 20_000;

/// Who has which key, since a large serial asks about each inventory number at every keystroke.
#[derive(Debug, Default)]
pub(super) struct Memo(Mutex<Remembered>);

#[derive(Debug, Default)]
struct Remembered {
    owners: FxHashMap<u64, Vec<RecordId>>,
    /// The newest change and the hidden one.
    state: (i64, i64),
    /// When the state was read, and how many writes this program had made by then.
    read: Option<(Instant, u64)>,
}

/// The catalogue with nothing remembered, for the checks whose findings are stored.
pub(super) struct Exact<'a> {
    pub(super) catalog: &'a Catalog,
    /// Whether the record being checked is compared with its stored version.
    pub(super) versioned: bool,
}

impl Catalog {
    pub(super) fn exact(&self) -> Exact<'_> {
        Exact { catalog: self, versioned: true }
    }

    /// The first few records that have the key.
    pub(super) fn owners(&self, key: Digest) -> Vec<RecordId> {
        self.store.or_remember(self.read_owners(key))
    }

    pub(super) fn read_owners(&self, key: Digest) -> Result<Vec<RecordId>> {
        let db = self.store.read()?;
        let mut statement = db.prepare_cached(
            "SELECT place / 2 FROM cards CROSS JOIN shown USING (place) WHERE key = ?",
        )?;
        let ids = statement.query_map([key.card(Relation::Has)], |row| row.get(0).map(RecordId))?;
        Ok(ids.take(FEW).collect::<rusqlite::Result<_>>()?)
    }

    fn remembered_owners(&self, key: Digest) -> Result<Vec<RecordId>> {
        let lock = || self.memo.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut memo, writes) = (lock(), self.store.writes());
        if memo.read.is_none_or(|(when, then)| then != writes || when.elapsed() > TRUSTED_FOR) {
            let sql = "SELECT (SELECT coalesce(max(id), 0) FROM changes), change FROM hidden";
            let state = self.store.read()?.query_row(sql, [], |row| row.try_into())?;
            if std::mem::replace(&mut memo.state, state) != state {
                memo.owners.clear();
            }
            memo.read = Some((Instant::now(), writes));
        }
        if let Some(owners) = memo.owners.get(&key.0) {
            return Ok(owners.clone());
        }
        let state = memo.state;
        drop(memo);
        let owners = self.read_owners(key)?;
        let mut memo = lock();
        if memo.owners.len() >= MOST_REMEMBERED {
            memo.owners.clear();
        }
        if memo.state == state {
            memo.owners.insert(key.0, owners.clone());
        }
        Ok(owners)
    }

    /// Every version under an ID, the newest first, as it will be once `pending` is stored.
    pub(super) fn versions_after(&self, id: RecordId, pending: Option<Version>) -> Vec<Version> {
        self.store.or_remember(self.read_versions(id, pending))
    }

    pub(super) fn read_versions(
        &self,
        id: RecordId,
        pending: Option<Version>,
    ) -> Result<Vec<Version>> {
        let db = self.store.read()?;
        let mut statement = db.prepare_cached(&format!(
            "SELECT {COLUMNS}, change AS made_in,
                    (SELECT kind NOT IN ('import', 'restore', 'undo') FROM changes
                     WHERE changes.id = change) AS is_edit
             FROM {VERSIONS} WHERE id = ? ORDER BY number DESC"
        ))?;
        let stored = statement.query_and_then([id.0], |row| {
            let Entry { record, deleted, .. } = self.entry_in(row)?;
            let (change, is_edit) = (row.get("made_in")?, row.get("is_edit")?);
            Ok(Version { record, change, deleted, is_edit, is_same_holder: true })
        })?;
        let mut versions = pending.map(Ok).into_iter().chain(stored).collect::<Result<Vec<_>>>()?;
        self.practice.links.mark_holders(&mut versions, &self.practice.definitions);
        Ok(versions)
    }

    pub(super) fn living(&self, id: RecordId) -> Option<Arc<Record>> {
        self.store
            .or_remember(self.get(id))
            .filter(|entry| !entry.deleted)
            .map(|entry| entry.record)
    }
}

pub(super) fn written(ids: Vec<RecordId>) -> Vec<CompactString> {
    ids.iter().map(ToCompactString::to_compact_string).collect()
}

impl Lookup for Catalog {
    fn by_id(&self, id: &str) -> Option<Arc<Record>> {
        self.living(id.parse().ok()?)
    }

    fn by_key(&self, key: &Key) -> Vec<Arc<Record>> {
        self.exact().by_key(key)
    }

    fn ids_by_key(&self, key: &Key) -> Vec<CompactString> {
        written(self.store.or_remember(self.remembered_owners(Digest::of_key(key))))
    }

    fn stored(&self, id: &str) -> Option<Stored> {
        let Entry { record, typology_locked, .. } =
            self.store.or_remember(self.get(id.parse().ok()?))?;
        Some(Stored { record, typology_locked })
    }

    fn versions(&self, id: &str) -> Vec<Version> {
        id.parse().map(|id| self.versions_after(id, None)).unwrap_or_default()
    }

    fn is_catalog(&self) -> bool {
        true
    }
}

impl Lookup for Exact<'_> {
    fn by_id(&self, id: &str) -> Option<Arc<Record>> {
        self.catalog.by_id(id)
    }

    fn by_key(&self, key: &Key) -> Vec<Arc<Record>> {
        let owners = self.catalog.owners(Digest::of_key(key));
        owners.into_iter().filter_map(|id| self.catalog.living(id)).collect()
    }

    fn ids_by_key(&self, key: &Key) -> Vec<CompactString> {
        written(self.catalog.owners(Digest::of_key(key)))
    }

    fn stored(&self, id: &str) -> Option<Stored> {
        self.versioned.then(|| self.catalog.stored(id))?
    }

    fn versions(&self, id: &str) -> Vec<Version> {
        self.catalog.versions(id)
    }

    fn is_catalog(&self) -> bool {
        true
    }
}
