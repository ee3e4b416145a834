//! Noticing that saves which were acknowledged are no longer there.
//!
//! A save goes into the log first, and stays there until the last colleague leaves. If the log is
//! damaged, emptied or removed before that, SQLite takes the earlier state for the newest, and
//! nothing inside the file says otherwise. So each commit that is synced to the disk is counted
//! twice: in the catalogue, and afterwards in an extended attribute of the main file. A file system
//! that has no such attributes goes without this check.

use rusqlite::Connection;

use super::connect::pragma;
use super::{Files, schema};
use crate::catalog::Result;

/// It holds the file's ID and the count, as in `1734022 17`.
const ATTRIBUTE: &str = "user.maska.commits";

/// Counts the transaction that is about to commit. Returns what [`remember`] is to be given.
pub(super) fn count(db: &Connection) -> Result<String> {
    let sql = "UPDATE settings SET value = value + 1 WHERE name = 'commits' RETURNING value";
    let count: i64 = db.prepare_cached(sql)?.query_row([], |row| row.get(0))?;
    Ok(format!("{} {count}", pragma(db, "schema_version")?))
}

/// Call it only once the commit is on the disk, so that a power cut never leaves this count ahead.
pub(super) fn remember(files: &Files, count: &str) {
    let _ = xattr::set(&files.main, ATTRIBUTE, count.as_bytes());
}

/// With an empty log there is nothing left to lose, and an older copy of the file may be put back.
pub(super) fn forget_if_log_is_empty(files: &Files) {
    if !files.has_logged_writes() {
        let _ = xattr::remove(&files.main, ATTRIBUTE);
    }
}

/// Whether the catalogue lacks commits that were acknowledged. `connect` is called only if there
/// is a count to compare with, and after that count is read.
pub(in crate::catalog) fn are_missing(
    files: &Files,
    connect: impl FnOnce() -> Result<Connection>,
) -> Result<bool> {
    let remembered = || -> Option<(i64, i64)> {
        let text = String::from_utf8(xattr::get(&files.main, ATTRIBUTE).ok()??).ok()?;
        let (file_id, count) = text.split_once(' ')?;
        Some((file_id.parse().ok()?, count.parse().ok()?))
    };
    let Some((file_id, count)) = remembered() else { return Ok(false) };
    let db = connect()?;
    Ok(pragma(&db, "schema_version")? == file_id && schema::setting::<i64>(&db, "commits")? < count)
}
