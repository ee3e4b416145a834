//! Noticing that the catalogue's files are no longer the ones that were opened.
//!
//! A removed or replaced file goes on working for whoever has it open, so a save would succeed and
//! be seen by nobody.

use std::os::unix::fs::MetadataExt;

use rusqlite::Connection;

use super::connect::pragma;
use super::files::Files;
use super::{pages, vfs};
use crate::catalog::Result;

/// What the files were when the catalogue was opened for writing.
#[derive(Debug)]
pub(super) struct FileIdentity {
    inodes: [Option<(u64, u64)>; 3],
    /// The file ID in the log and the one on the disk. They differ while an upgrade is still only
    /// in the log.
    file_ids: [i64; 2],
    /// The file's length when it was opened. A catalogue never shrinks, so a shorter file is
    /// another one.
    min_length: u64,
}

impl FileIdentity {
    pub(super) fn of(files: &Files, connection: &Connection) -> Result<Self> {
        let file_ids = [pragma(connection, "schema_version")?, file_id_on_disk(connection)];
        let logged_length = pragma(connection, "page_count")? as u64 * pages::PAGE_SIZE as u64;
        Ok(Self { inodes: inodes(files), file_ids, min_length: length(files).min(logged_length) })
    }

    /// False once a file was removed, or another was moved or copied over it.
    pub(super) fn is_unchanged(&self, files: &Files, connection: &Connection) -> bool {
        inodes(files) == self.inodes
            && length(files) >= self.min_length
            && self.file_ids.contains(&file_id_on_disk(connection))
    }
}

fn inodes(files: &Files) -> [Option<(u64, u64)>; 3] {
    files.all().map(|path| path.metadata().ok().map(|metadata| (metadata.dev(), metadata.ino())))
}

fn length(files: &Files) -> u64 {
    files.main.metadata().map_or(0, |metadata| metadata.len())
}

fn file_id_on_disk(connection: &Connection) -> i64 {
    pages::file_id(&vfs::page_on_disk(connection, 0)).into()
}
