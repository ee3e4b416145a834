//! The catalogue: one SQLite file that several cataloguers work in at once.
//!
//! Every version of every record is kept, and each belongs to a [`Change`]. No write holds the
//! file for more than a moment: long work is staged out of sight and then shown in one step.
//!
//! | Module | Its one job |
//! |---|---|
//! | `store` | the file: connections, turns at writing, the schema, checksums, a record's rows |
//! | `open`, `rebuild`, `scratch` | opening it; a new file from an earlier format or a damaged one |
//! | `verify`, `backup`, `restore` | whether it is sound; copies, and going back to one |
//! | `entry`, `lookup` | a stored record, for people and for checks |
//! | `filing` | what is derived from a record: findings, search terms, keys, headings |
//! | `save`, `typology`, `history` | one record's save, deletion and restoring; its lock; who changed what |
//! | `batch`, `spool`, `staging`, `undo` | many records as one change, and its undoing |
//! | `import`, `links` | the batches that add records and that follow a changed heading |
//! | `upkeep`, `findings` | stored findings: keeping them true, and counting them |
//! | `search`, `browse`, `alphabet` | the COBISS command language; headings in order |
//! | `account`, `presence`, `drafts` | who is at work, and who has a record open; unsaved work |

mod account;
mod alphabet;
mod backup;
mod batch;
mod browse;
mod drafts;
mod entry;
mod error;
mod filing;
mod findings;
mod history;
mod import;
mod links;
mod lookup;
mod open;
mod presence;
mod progress;
mod rebuild;
mod restore;
mod save;
mod scratch;
mod search;
mod spool;
mod staging;
mod store;
#[cfg(test)]
mod tests;
mod typology;
mod undo;
mod upkeep;
mod verify;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

pub(crate) use batch::{Applied, listed};
pub(crate) use browse::{Cursor, Direction, Listed};
pub(crate) use drafts::{Draft, DraftKeeper, Drafts, Origin};
pub(crate) use entry::{Counts, Entry, Revision};
pub(crate) use error::CatalogError;
pub(crate) use history::{Change, ChangeId, ChangeKind, Version, local_time};
pub(crate) use import::{CountedLinks, Existing, Imported, ImportedLinks, Replaced};
pub(crate) use links::LinkUpdate;
pub(crate) use progress::{Progress, Stage, Step};
pub(crate) use rebuild::Lost;
pub(crate) use restore::Restored;
pub(crate) use save::Saved;
pub(crate) use search::{Database, Query, QueryError, as_words, form_query};
pub(crate) use store::{between_transactions, is_database_file, with_timeout};
pub(crate) use verify::Verification;

use crate::config::{Action, ConfigError};
use crate::practice::Practice;
use alphabet::Alphabet;
use error::Result;
use search::Databases;
use store::Store;

/// An open catalogue. Threads may share it: each call borrows a connection of its own.
#[derive(Debug)]
pub(crate) struct Catalog {
    store: Store,
    /// The catalogue's file, even when `store` reads a rebuilt copy of it.
    path: PathBuf,
    practice: Arc<Practice>,
    databases: Databases,
    alphabet: Alphabet,
    stamp: OnceLock<upkeep::Stamp>,
    memo: lookup::Memo,
    outdated: upkeep::Outdated,
    /// The folder of that copy. It stands after `store`, so that it is removed after it is closed.
    _scratch: Option<scratch::Scratch>,
}

impl Catalog {
    /// The mistakes in the indexes and the alphabets, and the masks that no database holds.
    pub(crate) fn lint(practice: &Practice) -> Vec<ConfigError> {
        let Practice { config, definitions, .. } = practice;
        let alphabets = definitions.profiles.iter().map(|it| Alphabet::load(config, &it.alphabet));
        let mut mistakes: Vec<_> = alphabets.filter_map(std::result::Result::err).collect();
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

    /// Fails if a lookup could not read the catalogue, or a colleague wrote to it under a reader
    /// that holds no locks. Whoever reports a result that came from the catalogue asks this first.
    pub(crate) fn confirm(&self) -> Result<()> {
        self.store.confirm()
    }

    /// Has `tell` called with a sentence that says for whom, when a write has to wait for long.
    pub(crate) fn on_wait(&self, tell: fn(&str)) {
        self.store.on_wait(tell);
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
        self.store.require_writable().is_err()
    }

    /// A catalogue with these records, written in the text form and numbered in their order, so
    /// that they can link to each other. It lasts as long as the folder.
    #[cfg(test)]
    pub(crate) fn temporary(profile: &str, records: &[&str]) -> (Self, tempfile::TempDir) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("catalog.sqlite");
        let catalog = Self::open(&path, Practice::built_in(profile)).unwrap();
        let mut records: Vec<_> = records.iter().map(|it| crate::codec::text::record(it)).collect();
        let highest = records.iter().filter_map(|it| it.id()?.parse::<i64>().ok()).max();
        let unnumbered = records.iter_mut().filter(|record| record.id().is_none());
        for (id, record) in (highest.unwrap_or(0) + 1..).zip(unnumbered) {
            record.set_id(crate::record::RecordId(id));
        }
        catalog.add_all(records, "").unwrap();
        (catalog, folder)
    }
}
