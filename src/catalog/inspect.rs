//! Looking at a catalogue for `maska doctor`, with no definitions and without changing its files.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::account::Process;
use super::sqlite::connect::{PageChecks, connect};
use super::sqlite::schema::{self, LATEST};
use super::sqlite::{Files, commits, locks, with_timeout};
use super::{Catalog, CatalogError, Result, verify};

/// A larger catalogue takes too long to read through, and is left to `maska verify`.
const LARGEST_VERIFIED: u64 = 50 << 20;
const LOCK_TIMEOUT: Duration = Duration::from_secs(2);

/// A catalogue that can be opened.
#[derive(Debug)]
pub(crate) struct Inspection {
    pub(crate) version: i64,
    pub(crate) profile: String,
    /// It is of an earlier format, and will be upgraded when it is next opened.
    pub(crate) needs_upgrade: bool,
    /// All of it was read, and found sound.
    pub(crate) is_verified: bool,
}

impl Catalog {
    /// The catalogue's file at `path` and its two side files, whether or not they exist.
    pub(crate) fn file_paths(path: &Path) -> [PathBuf; 3] {
        let main = path.canonicalize().unwrap_or_else(|_| crate::codec::follow_links(path));
        Files::named(main).all().map(PathBuf::clone)
    }

    /// The process that has the write lock and is stopped, so that nobody can save.
    pub(crate) fn stopped_writer(path: &Path) -> Option<String> {
        let writers = locks::writing_processes(&Files::find(path).ok()?);
        writers.into_iter().find(|&pid| Process::is_stopped(pid)).map(Process::describe)
    }

    /// Fails as opening the catalogue would. None if nothing can be said, because it seemed damaged
    /// while a colleague wrote to it or while its log could not be read.
    pub(crate) fn inspect(path: &Path) -> Result<Option<Inspection>> {
        let files = Files::find(path)?;
        let (before, has_log) = (files.last_writes(), files.has_logged_writes());
        let reads_log = has_log && can_read_log_untouched(&files);
        let is_whole = reads_log || !has_log || files.is_empty();
        // SQLite is shown no side files unless it needs them, so that it leaves them alone.
        let shown = match reads_log {
            true => files.clone(),
            false => Files { log: PathBuf::new(), log_index: PathBuf::new(), ..files.clone() },
        };
        let inspected = with_timeout(LOCK_TIMEOUT, || read(&shown, is_whole));
        let is_reliable = is_whole && (reads_log || before == files.last_writes());
        match inspected {
            Err(error) if error.is_damage() && !is_reliable => Ok(None),
            inspected => inspected.map(Some),
        }
    }
}

/// Even to read the log, SQLite creates a missing index for it. When root reads, it also gives the
/// side files to the catalogue's owner.
fn can_read_log_untouched(files: &Files) -> bool {
    let [Ok(main), Ok(log), Ok(index)] = files.all().map(|file| file.metadata()) else {
        return false;
    };
    let has_same_owner =
        [&log, &index].iter().all(|side| (side.uid(), side.gid()) == (main.uid(), main.gid()));
    index.len() > 0 && (has_same_owner || !nix::unistd::geteuid().is_root())
}

/// `is_whole` says that `files` hold every save, and that none is left out with the log.
fn read(files: &Files, is_whole: bool) -> Result<Inspection> {
    let version = schema::version(files)?;
    let needs_upgrade = version < LATEST;
    let pages = if needs_upgrade { PageChecks::Unchecked } else { PageChecks::Checked };
    let open = || connect(&files.main, files.read_access(), pages);
    if is_whole && !needs_upgrade && commits::are_missing(files, open)? {
        return Err(CatalogError::Damaged(tr!("lost-latest-saves")));
    }
    let db = open()?;
    db.execute_batch("BEGIN")?;
    let profile = schema::setting(&db, "profile")?;
    let is_small = files.main.metadata().is_ok_and(|file| file.len() <= LARGEST_VERIFIED);
    let is_verified = is_whole && is_small && !needs_upgrade;
    if is_verified && let faults @ [_, ..] = &verify::faults(&db, &mut |_| true)?[..] {
        return Err(CatalogError::Damaged(faults.join(" ")));
    }
    Ok(Inspection { version, profile, needs_upgrade, is_verified })
}
