//! A catalogue's file copied page by page, with the pages' checksums as they are.

use std::fs::{File, OpenOptions};
use std::io::{Read, Seek, Write};
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::time::{Duration, Instant};

use nix::errno::Errno;
use nix::fcntl::posix_fallocate;
use rusqlite::Connection;
use rusqlite::backup::{Backup, StepResult};

use super::connect::{Access, PageChecks, connect, with_timeout};
use super::{Files, locks, pages, schema, vfs};
use crate::catalog::{CatalogError, Result};
use crate::codec::FileVersion;

/// How long an upgrade waits for colleagues' commands to end.
const UPGRADE_TIMEOUT: Duration = Duration::from_secs(2);

/// Copies the catalogue, as it stands at one moment, into the empty file `target`.
///
/// Damage is copied like anything else, so the copy must be verified.
pub(in crate::catalog) fn to_new_file(source: &Files, target: &Path) -> Result<()> {
    let (before, access) = (FileVersion::at(&source.main), source.read_access());
    let mut copy = connect(target, Access::Write, PageChecks::Unchecked)?;
    copy.execute_batch("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")?;
    all_pages(&connect(&source.main, access, PageChecks::Unchecked)?, &mut copy)?;
    drop(copy);
    if access == Access::Unlocked && before != FileVersion::at(&source.main) {
        let reason = tr!("catalog-written-meanwhile", path = source.main.display());
        return Err(CatalogError::Refused(reason));
    }
    let detach = || {
        let file = OpenOptions::new().read(true).write(true).open(target)?;
        let mut first = [0; pages::PAGE_SIZE];
        file.read_exact_at(&mut first, 0)?;
        pages::detach(&mut first);
        file.write_all_at(&first, 0)
    };
    detach().map_err(CatalogError::at(target))?;
    // The copy must not say that a process is staging a change in it, or has a record open.
    Ok(connect(target, Access::Write, PageChecks::Checked)?.execute_batch(
        "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
         UPDATE staging SET process = ''; DELETE FROM open_records",
    )?)
}

/// Whether the first page, which holds the header and the tables' definitions, can be read. A file
/// that another SQLite tool has rewritten has no checksums that fit, but a header that does.
pub(in crate::catalog) fn has_intact_first_page(files: &Files) -> bool {
    let is_readable = |pages| {
        let connection = connect(&files.main, files.read_access(), pages).ok()?;
        connection.execute_batch("PRAGMA writable_schema = ON").ok()?;
        connection.prepare("SELECT * FROM records").ok()?;
        Some(pages::is_intact(&vfs::page_on_disk(&connection, 1)))
    };
    // The unchecked read also tests the second page. If that page has a right checksum, the file
    // does use checksums, and so the first page is damaged.
    is_readable(PageChecks::Checked).is_some() || is_readable(PageChecks::Unchecked) == Some(false)
}

/// Copies the file to `target` with the first page of a new catalogue in place of its own. Every
/// catalogue of this version has its tables start on the same pages, so that page leads to them.
pub(in crate::catalog) fn with_new_first_page(source: &Files, target: &Path) -> Result<Files> {
    schema::create_if_missing(target, "")?;
    let copy = || {
        let mut first = [0; pages::PAGE_SIZE];
        File::open(target)?.read_exact_at(&mut first, 0)?;
        pages::forget_length(&mut first);
        let mut file = File::create(target)?;
        std::io::copy(&mut File::open(&source.main)?, &mut file)?;
        file.write_all_at(&first, 0)
    };
    copy().map_err(CatalogError::at(target))?;
    Files::find(target)
}

/// Writes the catalogue `new` over whatever `target` holds, with no help from SQLite. `empty_log`
/// is called once the old content is given up, since its log must not outlive it.
///
/// The file is overwritten rather than replaced, so it keeps its owner, group, mode and access
/// list. Its first page is zeroed at the start and written at the end, so a file that is half
/// written is refused as damaged.
pub(in crate::catalog) fn over_file(
    new: &Path,
    target: &File,
    empty_log: impl FnOnce() -> std::io::Result<()>,
) -> std::io::Result<()> {
    let mut new = File::open(new)?;
    let length = new.metadata()?.len();
    // A full disk is found out here, while nothing is overwritten yet.
    if let Err(error @ (Errno::ENOSPC | Errno::EDQUOT | Errno::EFBIG)) =
        posix_fallocate(target, 0, length as i64)
    {
        return Err(error.into());
    }
    let (mut first, mut target) = ([0; pages::PAGE_SIZE], target);
    target.rewind()?;
    target.write_all(&first)?;
    target.sync_all()?;
    empty_log()?;
    new.read_exact(&mut first)?;
    std::io::copy(&mut new, &mut target)?;
    target.set_len(length)?;
    target.sync_all()?;
    target.write_all_at(&first, 0)?;
    target.sync_all()
}

/// A connection to a catalogue of an earlier version. Nobody else can open the catalogue until this
/// is dropped.
pub(in crate::catalog) struct ExclusiveConnection(Connection);

impl ExclusiveConnection {
    /// Fails while others have the catalogue open, with an error that names them.
    pub(in crate::catalog) fn open(files: &Files) -> Result<Self> {
        let start = Instant::now();
        loop {
            let connection = connect(&files.main, Access::Write, PageChecks::Unchecked)?;
            let lock = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
                        PRAGMA journal_size_limit = 0; PRAGMA locking_mode = EXCLUSIVE;
                        BEGIN IMMEDIATE; ROLLBACK";
            match with_timeout(Duration::ZERO, || connection.execute_batch(lock))
                .map_err(Into::into)
            {
                Ok(()) => return Ok(Self(connection)),
                Err(CatalogError::Busy(_)) => drop(connection),
                Err(error) => return Err(error),
            }
            if start.elapsed() > UPGRADE_TIMEOUT {
                return Err(locks::in_use(files));
            }
            // A random pause keeps two programs that started together from blocking each other
            // every time.
            std::thread::sleep(Duration::from_millis(fastrand::u64(5..50)));
        }
    }

    pub(in crate::catalog) fn connection(&self) -> &Connection {
        &self.0
    }

    /// Replaces all that the file holds with the catalogue `new`, in one transaction.
    pub(in crate::catalog) fn overwrite_with(mut self, new: &Files) -> Result<()> {
        all_pages(&connect(&new.main, new.read_access(), PageChecks::Unchecked)?, &mut self.0)
    }
}

fn all_pages(from: &Connection, to: &mut Connection) -> Result<()> {
    match Backup::new(from, to)?.step(-1)? {
        StepResult::Done => Ok(()),
        _ => Err(CatalogError::Busy(tr!("catalog-another-program"))),
    }
}
