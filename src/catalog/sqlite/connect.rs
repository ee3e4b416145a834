//! Opening a connection to a catalogue's file, and how long it waits for a lock.

use std::cell::Cell;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::time::Duration;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, FileControl, MAIN_DB, OpenFlags};

use super::{keys, vfs};
use crate::catalog::Result;

/// The time between two tries for a lock.
pub(super) const PAUSE: Duration = Duration::from_millis(2);

thread_local! {
    /// How long to wait for a lock. Only a colleague's program that was suspended in the middle of
    /// a write holds one for the default time.
    static TIMEOUT: Cell<Duration> = const { Cell::new(Duration::from_secs(60)) };
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::catalog) enum Access {
    Write,
    Read,
    /// Reading a file that has no log beside it. An account that may only read cannot create one,
    /// so it takes no locks, and must find out afterwards whether anyone wrote meanwhile.
    Unlocked,
}

/// Whether a page whose checksum is wrong is an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::catalog) enum PageChecks {
    Checked,
    /// For a file of an unknown or earlier version, and for rescuing what is left of a damaged one.
    Unchecked,
}

/// Runs `work`, in which this thread waits at most `timeout` for a colleague's lock.
pub(crate) fn with_timeout<T>(timeout: Duration, work: impl FnOnce() -> T) -> T {
    let before = TIMEOUT.replace(timeout);
    let result = work();
    TIMEOUT.set(before);
    result
}

pub(super) fn timeout() -> Duration {
    TIMEOUT.get()
}

pub(in crate::catalog) fn connect(
    path: &Path,
    access: Access,
    pages: PageChecks,
) -> Result<Connection> {
    let escaped = path.as_os_str().as_bytes().iter().map(|&byte| match byte {
        b'/' => "/".to_owned(),
        _ => format!("%{byte:02X}"),
    });
    let (flags, immutable) = match access {
        Access::Write => (OpenFlags::SQLITE_OPEN_READ_WRITE, 0),
        Access::Read => (OpenFlags::SQLITE_OPEN_READ_ONLY, 0),
        Access::Unlocked => (OpenFlags::SQLITE_OPEN_READ_ONLY, 1),
    };
    let unchecked = if pages == PageChecks::Unchecked { vfs::UNCHECKED } else { "" };
    let mut connection = Connection::open_with_flags_and_vfs(
        format!("file:{}?immutable={immutable}&{unchecked}", String::from_iter(escaped)),
        flags | OpenFlags::SQLITE_OPEN_URI | OpenFlags::SQLITE_OPEN_NO_MUTEX,
        vfs::name(),
    )?;
    connection.busy_handler(Some(|pauses: i32| {
        let goes_on = PAUSE * pauses.unsigned_abs() < timeout();
        if goes_on {
            std::thread::sleep(PAUSE);
        }
        goes_on
    }))?;
    keys::define_list_contains(&connection)?;
    connection.set_prepared_statement_cache_capacity(64);
    if access == Access::Write {
        connection.file_control(Some(MAIN_DB), FileControl::PersistWal(&mut 1))?;
    } else {
        keep_log_on_close(&connection)?;
    }
    Ok(connection)
}

/// The last connection to close would otherwise copy the log into the main file.
pub(super) fn keep_log_on_close(connection: &Connection) -> Result<()> {
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
    Ok(())
}

/// The number that `PRAGMA name` gives.
pub(in crate::catalog) fn pragma(connection: &Connection, name: &str) -> Result<i64> {
    Ok(connection.pragma_query_value(None, name, |row| row.get(0))?)
}
