//! Reads a catalogue's format version, and creates a catalogue of the latest version.

use std::path::Path;

use rusqlite::{Connection, FileControl, MAIN_DB};

use super::connect::{Access, PageChecks, connect, pragma};
use super::files::Files;
use super::{pages, vfs};
use crate::catalog::{CatalogError, Result};
use crate::codec::AtomicFile;

/// `MSKA`, in the file's header.
const APPLICATION: i64 = 0x4D53_4B41;
pub(in crate::catalog) const LATEST: i64 = 2;

/// The format version of the catalogue. An empty file is refused, and so are another program's
/// file and a catalogue from a newer release.
pub(in crate::catalog) fn version(files: &Files) -> Result<i64> {
    let path = files.main.display();
    // SQLite would take an empty file for a new database, and delete the log beside it.
    if files.is_empty() {
        return Err(CatalogError::Empty(files.main.clone()));
    }
    let connection = connect(&files.main, files.read_access(), PageChecks::Unchecked)?;
    let header = pragma(&connection, "application_id")
        .and_then(|application| Ok((application, pragma(&connection, "user_version")?)));
    let first = vfs::page_on_disk(&connection, 0);
    let has_checksummed_page =
        || (0..4).any(|at| pages::is_intact(&vfs::page_on_disk(&connection, at)));
    match header {
        Ok((APPLICATION, version)) if version > LATEST => {
            let message = tr!("catalog-newer", path = path, version = version, known = LATEST);
            Err(CatalogError::Refused(message))
        }
        // An upgrade that is still in the log has left the first page on the disk as it was.
        Ok((APPLICATION, LATEST))
            if pages::has_checksum_layout(&first) || is_upgrade_logged(&first) =>
        {
            Ok(LATEST)
        }
        Ok((APPLICATION, 1)) if !has_checksummed_page() => Ok(1),
        Err(error) if !error.is_damage() => Err(error),
        Ok((APPLICATION, _)) => Err(CatalogError::damaged()),
        _ if has_checksummed_page() || first[68..72] == *b"MSKA" => Err(CatalogError::damaged()),
        _ => Err(CatalogError::Refused(tr!("catalog-foreign", path = path))),
    }
}

fn is_upgrade_logged(first: &pages::Page) -> bool {
    first[60..64] == 1_u32.to_be_bytes()
}

/// Creates a catalogue that remembers `profile`, unless there is one. It appears whole or not at
/// all, so an empty file is never a catalogue that a colleague is just creating.
///
/// An empty file, such as `mktemp` makes, is used for the new catalogue. An empty file with side
/// files is not, because it was a catalogue once.
pub(in crate::catalog) fn create_if_missing(path: &Path, profile: &str) -> Result<()> {
    let is_wanted = || match Files::find(path) {
        Ok(files) => files.is_blank(),
        Err(_) => !path.exists(),
    };
    if !is_wanted() {
        return Ok(());
    }
    let files = Files::for_new_catalog(path)?;
    let _folder_lock = files.lock_folder();
    if !is_wanted() {
        return Ok(());
    }
    files.set_log_aside()?;
    let new = AtomicFile::begin(&files.main).map_err(CatalogError::writing(path))?;
    write_tables(&mut connect(&new.path(), Access::Write, PageChecks::Checked)?, profile)?;
    if !files.main.exists() {
        files.share_with_group(new.file())?;
    }
    new.commit().map_err(CatalogError::writing(path))
}

fn write_tables(connection: &mut Connection, profile: &str) -> Result<()> {
    connection.pragma_update(None, "page_size", pages::PAGE_SIZE as i64)?;
    connection
        .file_control(Some(MAIN_DB), FileControl::ReserveBytes(&mut (pages::RESERVED as _)))?;
    connection.execute_batch("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN")?;
    connection.execute_batch(include_str!("schema.sql"))?;
    connection.execute(
        "INSERT INTO settings VALUES ('profile', ?), ('next-id', 1), ('records', 0), ('commits', 0)",
        [profile],
    )?;
    Ok(connection.execute_batch(&format!(
        "PRAGMA application_id = {APPLICATION}; PRAGMA user_version = {LATEST}; COMMIT;
         PRAGMA schema_version = {}",
        pages::new_file_id()
    ))?)
}

/// Moves a log out of the way if it belongs to another file than the one beside it.
///
/// That happens when a backup is moved or copied over a catalogue whose log holds saves. SQLite
/// would lay the log's pages over the backup's, and ruin it.
pub(super) fn set_foreign_log_aside(files: &Files) -> Result<()> {
    let is_foreign = || -> Result<bool> {
        if !files.has_logged_writes() || files.is_empty() {
            return Ok(false);
        }
        let connection = connect(&files.main, files.read_access(), PageChecks::Unchecked)?;
        let first = vfs::page_on_disk(&connection, 0);
        let differs = |logged| logged != i64::from(pages::file_id(&first));
        Ok(pages::is_intact(&first) && pragma(&connection, "schema_version").is_ok_and(differs))
    };
    if is_foreign()? {
        let _folder_lock = files.lock_folder();
        if is_foreign()? {
            files.set_log_aside()?;
        }
    }
    Ok(())
}

pub(in crate::catalog) fn setting<T: rusqlite::types::FromSql>(
    connection: &Connection,
    name: &str,
) -> Result<T> {
    let mut statement = connection.prepare_cached("SELECT value FROM settings WHERE name = ?")?;
    Ok(statement.query_row([name], |row| row.get(0))?)
}
