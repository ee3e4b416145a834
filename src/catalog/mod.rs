//! The catalogue: one SQLite file that several cataloguers work in at once.
//!
//! Every version of every record is kept, and each belongs to a [`Change`]. No write holds the
//! file for more than a moment: long work is staged out of sight and then shown in one step.
//!
//! | Module | Its one job |
//! |---|---|
//! | `store` | the file: connections, turns at writing, the schema, a record's rows and bytes |
//! | `entry`, `lookup` | a stored record, for people and for checks |
//! | `filing` | what is derived from a record: findings, search terms, keys, headings |
//! | `save`, `history` | one record's save, merge, deletion and restoring; who changed what |
//! | `batch`, `spool`, `staging` | many records as one change, and its undoing |
//! | `import`, `links` | the batches that add records and that follow a changed heading |
//! | `upkeep`, `findings` | stored findings: keeping them true, and counting them |
//! | `search`, `browse`, `alphabet` | the COBISS command language; headings in order |
//! | `presence`, `drafts`, `backup` | who has a record open; unsaved work; copies |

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
mod presence;
mod progress;
mod save;
mod search;
mod spool;
mod staging;
mod store;
#[cfg(test)]
mod tests;
mod upkeep;

use std::path::Path;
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
pub(crate) use save::Saved;
pub(crate) use search::{Database, Query, QueryError, as_words, form_query};
pub(crate) use store::is_database_file;

use crate::config::ConfigError;
use crate::practice::Practice;
use alphabet::Alphabet;
use error::Result;
use search::Databases;
use store::Store;

/// An open catalogue. Threads may share it: each call borrows a connection of its own.
#[derive(Debug)]
pub(crate) struct Catalog {
    store: Store,
    practice: Arc<Practice>,
    databases: Databases,
    alphabet: Alphabet,
    stamp: OnceLock<upkeep::Stamp>,
    memo: lookup::Memo,
}

impl Catalog {
    /// Opens the catalogue at `path`. One that is not there is created, with this profile.
    pub(crate) fn open(path: &Path, practice: Arc<Practice>) -> Result<Self> {
        let definitions = &practice.definitions;
        let databases = Databases::load(&practice.config, definitions)?;
        let store = Store::open(path, &definitions.profile.name)?;
        // Headings are filed once for everyone, so `--profile` does not change their order.
        let remembered = store.profile()?;
        let profile = definitions.profiles.iter().find(|profile| profile.name == remembered);
        let alphabet = &profile.unwrap_or(&definitions.profile).alphabet;
        let alphabet = Alphabet::load(&practice.config, alphabet)?;
        Ok(Self {
            store,
            practice,
            databases,
            alphabet,
            stamp: OnceLock::new(),
            memo: Default::default(),
        })
    }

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

    /// The profile that the catalogue at `path` remembers, if there is one. Nothing is written.
    pub(crate) fn profile_of(path: &Path) -> Result<Option<String>> {
        Store::peek(path)
    }

    pub(crate) fn path(&self) -> &Path {
        self.store.path()
    }

    pub(crate) fn practice(&self) -> &Arc<Practice> {
        &self.practice
    }

    /// Whether this account may only read the catalogue.
    pub(crate) fn is_read_only(&self) -> bool {
        self.store.require_writable().is_err()
    }

    /// A catalogue with these records, written in the text form. It lasts as long as the folder.
    #[cfg(test)]
    pub(crate) fn temporary(profile: &str, records: &[&str]) -> (Self, tempfile::TempDir) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("catalog.sqlite");
        let catalog = Self::open(&path, Practice::built_in(profile)).unwrap();
        catalog.add_all(records.iter().map(|text| crate::codec::text::record(text)), "").unwrap();
        (catalog, folder)
    }
}
