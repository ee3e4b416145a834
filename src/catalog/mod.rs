//! The catalogue: one SQLite file that several cataloguers work in at once.
//!
//! Every version of every record is kept, and each belongs to a [`Change`]. No write locks the file
//! for more than a moment: a large change is written in many short transactions that others cannot
//! see, and is then published in one.
//!
//! | Module | Its one job |
//! |---|---|
//! | `sqlite` | the file: connections, turns at writing, the schema, checksums, a record's rows |
//! | `open`, `rebuild`, `scratch`, `lost_data` | opening it; a new file from an earlier format or a damaged one, and what that lacks |
//! | `verify`, `backup`, `restore` | whether it is sound; copies, and going back to one |
//! | `rotation` | a folder of dated backups, of which the oldest are removed |
//! | `inspect`, `file_system` | a look at it that changes nothing; whether it lies on a network |
//! | `entry`, `lookup` | a stored record, for people and for the form's checks |
//! | `snapshot_lookup`, `target_cache` | other records for the checks of a save, a scan or a batch |
//! | `index`, `key_hash`, `config_hash` | a record's index data: findings, search terms, keys, headings |
//! | `save`, `typology`, `history` | one record's save, deletion and restoring; its lock; who changed what |
//! | `batch`, `spool`, `pending_lookup`, `staging`, `undo` | many records as one change, and its undoing |
//! | `deletion` | deleting records in a batch, unless others link to them |
//! | `import`, `link_counts`, `links` | the batches that add records and that follow a changed heading |
//! | `reindex`, `findings` | keeping the index data up to date; counting stored findings |
//! | `search`, `browse`, `alphabet` | the COBISS command language; headings in order |
//! | `export_facts` | what the catalogue knows about a record, and another format states inside it |
//! | `dismissed` | the pairs of records that are no duplicates |
//! | `counters` | giving out inventory numbers |
//! | `used_values`, `value_keys`, `key_counts` | the most used values, for suggestions; their keys; counting those |
//! | `link_candidates` | the records that an empty link most likely means |
//! | `account`, `presence` | who is at work, and who has a record open |
//! | `error`, `progress` | what can go wrong; reporting on long work, and cancelling it |

mod account;
mod alphabet;
mod backup;
mod batch;
mod browse;
mod config_hash;
mod counters;
mod deletion;
mod dismissed;
mod entry;
mod error;
mod export_facts;
mod file_system;
mod findings;
mod history;
mod import;
mod index;
mod inspect;
mod key_counts;
mod key_hash;
mod link_candidates;
mod link_counts;
mod links;
mod lookup;
mod lost_data;
mod open;
mod pending_lookup;
mod presence;
mod progress;
mod rebuild;
mod reindex;
mod restore;
mod rotation;
mod save;
mod scratch;
mod search;
mod snapshot_lookup;
mod spool;
mod sqlite;
mod staging;
mod target_cache;
#[cfg(test)]
mod tests;
mod typology;
mod undo;
mod used_values;
mod value_keys;
mod verify;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

pub(crate) use batch::{Batch, BatchOutcome, id_ranges_text};
pub(crate) use browse::{BrowseCursor, BrowseLine, Direction};
pub(crate) use counters::Counters;
pub(crate) use deletion::{IfLinked, IncomingLinks, still_linked};
pub(crate) use entry::{Entry, FindingCounts, Revision};
pub(crate) use error::CatalogError;
#[cfg(all(test, target_os = "linux"))]
pub(crate) use file_system::tests::pretend_network_mount;
pub(crate) use file_system::{FileSystem, Storage, nearest_existing};
pub(crate) use history::{Change, ChangeId, ChangeKind, Version, local_time};
pub(crate) use import::{Fate, ImportOptions, ImportOutcome, ImportedRecord, MatchBy, OnTakenId};
pub(crate) use inspect::Inspection;
pub(crate) use link_candidates::LinkCandidates;
pub(crate) use links::LinkUpdate;
pub(crate) use lost_data::LostData;
pub(crate) use open::Intent;
pub(crate) use progress::{Progress, ProgressUpdate, Stage};
pub(crate) use restore::Restored;
pub(crate) use save::Saved;
pub(crate) use search::{
    Database, Query, QueryError, as_words, form_query, missing_ids_note, without_apostrophes,
};
pub(crate) use sqlite::pack::{pack, unpack};
pub(crate) use sqlite::{Place, between_transactions, from_place, is_database_file, with_timeout};
pub(crate) use target_cache::TargetCache;
pub(crate) use verify::Verification;

use crate::config::{Action, ConfigError};
use crate::practice::Practice;
pub(crate) use alphabet::Alphabet;
use error::Result;
use search::Databases;
use sqlite::SqliteFile;

/// An open catalogue. Threads may share it: each call borrows a connection of its own.
#[derive(Debug)]
pub(crate) struct Catalog {
    sqlite: SqliteFile,
    /// The catalogue's file, even when `sqlite` reads a rebuilt copy of it.
    path: PathBuf,
    practice: Arc<Practice>,
    databases: Databases,
    alphabet: Alphabet,
    config_hash: OnceLock<config_hash::ConfigHash>,
    key_cache: lookup::KeyCache,
    newest_cache: used_values::NewestCache,
    outdated: reindex::Outdated,
    /// The folder of that copy. Fields are dropped in order, so `sqlite` is closed before the
    /// folder is removed.
    _scratch: Option<scratch::ScratchDir>,
}

impl Catalog {
    /// The mistakes in the indexes, the alphabets and `overlay.toml`, and the masks that no database holds.
    pub(crate) fn lint(practice: &Practice) -> Vec<ConfigError> {
        let Practice { config, definitions, .. } = practice;
        let alphabets = definitions.profiles.iter().map(|it| Alphabet::load(config, &it.alphabet));
        let mut mistakes: Vec<_> = alphabets.filter_map(std::result::Result::err).collect();
        mistakes.extend(import::OverlayTables::load(practice).err());
        match Databases::load(config, definitions) {
            Ok(databases) => {
                let homeless =
                    definitions.masks().filter(|it| databases.holding(it).next().is_none());
                mistakes.extend(homeless.map(|mask| {
                    let message = tr!("search-mask-unindexed", database = mask.database());
                    ConfigError::in_file(format!("masks/{}.toml", mask.name), message)
                }));
            }
            Err(mistake) => mistakes.push(mistake),
        }
        mistakes
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Fails if a lookup could not read the catalogue, or if a colleague wrote to it while we read
    /// it without locks. Call this before reporting a result that came from the catalogue.
    pub(crate) fn check_reads(&self) -> Result<()> {
        self.sqlite.check_reads()
    }

    /// Sets the function that is called when a write has to wait long. It is given a sentence that
    /// names the colleague who holds the lock.
    pub(crate) fn on_wait(&self, notify: fn(&str)) {
        self.sqlite.on_wait(notify);
    }

    /// Sets the function that says whether the user has stopped a batch that is waiting to write.
    pub(crate) fn stop_waiting_if(&self, is_stopped: fn() -> bool) {
        self.sqlite.stop_waiting_if(is_stopped);
    }

    pub(crate) fn practice(&self) -> &Arc<Practice> {
        &self.practice
    }

    /// Fails if the site's `permissions.toml` keeps this account from doing that.
    pub(crate) fn require_permission(&self, action: Action) -> Result<()> {
        self.practice.permissions.require(action).map_err(CatalogError::Refused)
    }

    /// Whether this account may only read the catalogue.
    pub(crate) fn is_read_only(&self) -> bool {
        self.sqlite.require_writable().is_err()
    }
}
