//! The SQLite file: connections for every thread, fair turns at writing, and noticing damage.
//!
//! | Module | Its one job |
//! |---|---|
//! | `files`, `locks` | the three files and their permissions; who has them open |
//! | `schema` | the format's version, and a new catalogue's tables |
//! | `connect`, `vfs`, `pages` | connections, which check every page that they read |
//! | `identity`, `commits` | noticing that a file was removed or replaced, or that the log was lost |
//! | `rows`, `pack`, `checksum` | a record's rows, its bytes and their checksums |
//! | `keys` | the index keys, which a record's versions share |
//! | `write`, `queue`, `writer` | transactions; whose turn it is; who is writing, and what |
//! | `copy` | the file copied page by page, to a backup or over an earlier version |
//! | `salvage` | the rows of a damaged table that can still be reached |

pub(super) mod checksum;
pub(super) mod commits;
pub(super) mod connect;
pub(super) mod copy;
mod files;
mod identity;
pub(super) mod keys;
pub(super) mod locks;
pub(super) mod pack;
mod pages;
mod queue;
pub(super) mod rows;
pub(super) mod salvage;
pub(super) mod schema;
mod vfs;
mod write;
mod writer;

use std::ops::Deref;
use std::path::Path;
use std::sync::atomic::AtomicU64;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Instant;

use rusqlite::Connection;

pub(crate) use connect::with_timeout;
pub(super) use files::Files;
pub(crate) use files::is_database_file;
pub(crate) use queue::{Place, from_place};
pub(crate) use write::between_transactions;
pub(super) use write::{Durability, defer_suspension, only_if_free};
pub(super) use writer::Activity;

use super::{CatalogError, Result};
use crate::codec::FileVersion;
use connect::{Access, PageChecks, connect};
use identity::FileIdentity;

#[derive(Debug)]
pub(super) struct SqliteFile {
    files: Files,
    /// None if the catalogue is only read.
    identity: Option<FileIdentity>,
    /// Why it is only read, in a sentence.
    read_only: Option<String>,
    idle: Mutex<Vec<Connection>>,
    writes: AtomicU64,
    /// A read that failed where no error could be returned; see [`Self::check_reads`].
    failure: Mutex<Option<CatalogError>>,
    on_wait: OnceLock<fn(&str)>,
    is_stopped: OnceLock<fn() -> bool>,
    waiting_threads: queue::WaitingThreads,
}

impl SqliteFile {
    /// The files of the catalogue at `path`, and its format version.
    pub(super) fn find(path: &Path) -> Result<(Files, i64)> {
        let _opening = defer_suspension();
        let files = Files::find(path)?;
        schema::set_foreign_log_aside(&files)?;
        let version = schema::version(&files)?;
        let read = || connect(&files.main, files.read_access(), PageChecks::Checked);
        if version == schema::LATEST && commits::are_missing(&files, read)? {
            return Err(CatalogError::Damaged(tr!("lost-latest-saves")));
        }
        Ok((files, version))
    }

    /// Opens a catalogue of the latest version, for writing if this account may write it.
    pub(super) fn open(files: Files) -> Result<Self> {
        crate::codec::handle_file_size_limit();
        files.align_permissions();
        if let Some(path) = files.unwritable() {
            return Ok(Self::read_only(files, tr!("catalog-read-only", path = path.display())));
        }
        let _opening = defer_suspension();
        let connection = connect_to_write(&files)?;
        start_logging(&connection)?;
        let identity = FileIdentity::of(&files, &connection)?;
        let sqlite = Self::new(files, Some(identity), None);
        lock(&sqlite.idle).push(connection);
        Ok(sqlite)
    }

    /// Opens it so that no file is changed or created. `reason` is what a write is refused with.
    pub(super) fn read_only(files: Files, reason: String) -> Self {
        Self::new(files, None, Some(reason))
    }

    fn new(files: Files, identity: Option<FileIdentity>, read_only: Option<String>) -> Self {
        let (idle, writes, failure, on_wait, is_stopped, waiting_threads) = Default::default();
        Self {
            files,
            identity,
            read_only,
            idle,
            writes,
            failure,
            on_wait,
            is_stopped,
            waiting_threads,
        }
    }

    /// Moves all writes from the log to the main file and closes it, so that the main file can be
    /// copied alone.
    pub(super) fn close(self) -> Result<()> {
        Ok(self.read()?.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |_| Ok(()))?)
    }

    pub(super) fn profile(&self) -> Result<String> {
        schema::setting(&*self.read()?, "profile")
    }

    pub(super) fn files(&self) -> &Files {
        &self.files
    }

    pub(super) fn require_writable(&self) -> Result<()> {
        self.read_only.clone().map_or(Ok(()), |reason| Err(CatalogError::Refused(reason)))
    }

    /// A connection on which each statement sees the catalogue as it is then.
    pub(super) fn read(&self) -> Result<PooledConnection<'_>> {
        let pooled = |connection, unlocked| PooledConnection {
            connection: Some(connection),
            sqlite: self,
            unlocked,
        };
        if let Some(connection) = lock(&self.idle).pop() {
            return Ok(pooled(connection, None));
        }
        if self.read_only.is_none() {
            let connection = connect_to_write(&self.files);
            // It was opened by name, which may lead to another file by now.
            if let Err(replaced) = self.require_same_files(connection.as_ref().ok()) {
                connection.iter().try_for_each(connect::keep_log_on_close)?;
                return Err(replaced);
            }
            return Ok(pooled(connection?, None));
        }
        let before = FileVersion::at(&self.files.main);
        let access = self.files.read_access();
        let connection = connect(&self.files.main, access, PageChecks::Checked)?;
        Ok(pooled(connection, (access == Access::Unlocked).then_some(before)))
    }

    /// A connection on which every statement sees the catalogue as the first one did.
    pub(super) fn snapshot(&self) -> Result<PooledConnection<'_>> {
        let connection = self.read()?;
        connection.execute_batch("BEGIN")?;
        Ok(connection)
    }

    /// Unwraps the result of a read whose caller cannot return an error. On an error it returns the
    /// default value, and keeps the error for [`Self::check_reads`].
    pub(super) fn or_defer_error<T: Default>(&self, result: Result<T>) -> T {
        result.unwrap_or_else(|error| {
            lock(&self.failure).get_or_insert(error);
            T::default()
        })
    }

    /// Fails if anything that was read since the last call may be wrong or incomplete. Every
    /// transaction asks this before it commits, and every command before it reports success.
    ///
    /// Damage is reported by every later call too, since it does not go away.
    pub(super) fn check_reads(&self) -> Result<()> {
        let mut failure = lock(&self.failure);
        match failure.take() {
            Some(CatalogError::Damaged(what)) => {
                *failure = Some(CatalogError::Damaged(what.clone()));
                Err(CatalogError::Damaged(what))
            }
            other => other.map_or(Ok(()), Err),
        }
    }

    fn require_same_files(&self, connection: Option<&Connection>) -> Result<()> {
        let holds = |identity: &FileIdentity| match connection {
            Some(connection) => identity.is_unchanged(&self.files, connection),
            None => self.files.main.exists(),
        };
        match self.identity.as_ref().is_none_or(holds) {
            true => Ok(()),
            false => Err(CatalogError::Replaced(self.files.main.clone())),
        }
    }
}

impl Drop for SqliteFile {
    /// Our log must not be copied into a file that has taken the catalogue's place.
    fn drop(&mut self) {
        let _closing = defer_suspension();
        let mut has_own_files = self.identity.is_some();
        for connection in std::mem::take(&mut *lock(&self.idle)) {
            if self.require_same_files(Some(&connection)).is_err() {
                has_own_files = false;
                let _ = connect::keep_log_on_close(&connection);
            }
        }
        if has_own_files {
            commits::forget_if_log_is_empty(&self.files);
        }
    }
}

/// A connection that goes back to the pool when it is dropped, with any open transaction rolled
/// back.
pub(super) struct PooledConnection<'a> {
    connection: Option<Connection>,
    sqlite: &'a SqliteFile,
    /// For a connection without locks: the file as it was when the reading began.
    unlocked: Option<Option<FileVersion>>,
}

impl Deref for PooledConnection<'_> {
    type Target = Connection;

    fn deref(&self) -> &Connection {
        self.connection.as_ref().unwrap_or_else(|| unreachable!("taken only when dropped"))
    }
}

impl Drop for PooledConnection<'_> {
    fn drop(&mut self) {
        let Self { connection, sqlite, unlocked } = self;
        match (connection.take(), unlocked) {
            // It may have read some pages from before that write and some from after it.
            (_, Some(before)) if *before != FileVersion::at(&sqlite.files.main) => {
                let reason = tr!("catalog-written-meanwhile", path = sqlite.files.main.display());
                *lock(&sqlite.failure) = Some(CatalogError::Refused(reason));
            }
            (Some(connection), None)
                if connection.is_autocommit() || connection.execute_batch("ROLLBACK").is_ok() =>
            {
                lock(&sqlite.idle).push(connection);
            }
            // A connection without locks would miss a later writer, so it is not used again.
            _ => {}
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn connect_to_write(files: &Files) -> Result<Connection> {
    let connection = connect(&files.main, Access::Write, PageChecks::Checked)?;
    connection.execute_batch("PRAGMA journal_size_limit = 67108864")?;
    // An editor reads from the system's cache, which all share. It also lets the log grow longer
    // before it copies it, so that a batch does that for its own pages and no save waits for it.
    connection.execute_batch(match crate::memory::is_kept_small() {
        true => "PRAGMA cache_size = -200; PRAGMA wal_autocheckpoint = 4000",
        false => "PRAGMA cache_size = -16000",
    })?;
    Ok(connection)
}

/// SQLite does not wait for the lock that this takes, so two first users may have to try again.
fn start_logging(connection: &Connection) -> Result<()> {
    let start = Instant::now();
    loop {
        match connection.execute_batch("PRAGMA journal_mode = WAL").map_err(CatalogError::from) {
            Err(CatalogError::Busy(_)) if start.elapsed() < connect::timeout() / 10 => {
                std::thread::sleep(connect::PAUSE);
            }
            result => return result,
        }
    }
}
