//! The locks that SQLite keeps on a catalogue's files: who holds them, and taking them all.

use std::fs::{File, OpenOptions};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, fcntl};
use nix::libc;

use super::files::Files;
use crate::catalog::account::Process;
use crate::catalog::{CatalogError, Result};

/// SQLite locks these bytes of the main file. Every open connection shares a part of them.
const LOCK_BYTES: std::ops::Range<i64> = 0x4000_0000..0x4000_0200;
/// A writer locks this byte of the log's index.
const WRITER_BYTE: i64 = 120;

/// Opens the catalogue's file, and keeps everyone out of it until the result is dropped. Fails
/// while anyone has the catalogue open, with an error that names them.
pub(in crate::catalog) fn lock_out_others(files: &Files) -> Result<File> {
    let failed = CatalogError::at(&files.main);
    let file = OpenOptions::new().read(true).write(true).open(&files.main).map_err(&failed)?;
    let lock = range_lock(libc::F_WRLCK as _, LOCK_BYTES);
    // This kind of lock belongs to the descriptor, so it also excludes this process's connections.
    match fcntl(&file, FcntlArg::F_OFD_SETLK(&lock)) {
        Ok(_) => Ok(file),
        Err(Errno::EAGAIN | Errno::EACCES) => Err(in_use(files)),
        Err(error) => Err(failed(error.into())),
    }
}

pub(super) fn range_lock(kind: libc::c_short, bytes: std::ops::Range<i64>) -> libc::flock {
    libc::flock {
        l_type: kind,
        l_whence: libc::SEEK_SET as _,
        l_start: bytes.start,
        l_len: bytes.end - bytes.start,
        l_pid: 0,
    }
}

/// The error that names everyone who has the catalogue open.
pub(in crate::catalog) fn in_use(files: &Files) -> CatalogError {
    let who = describe(holders(&files.main, |_, start| LOCK_BYTES.contains(&start)));
    CatalogError::InUse { path: files.main.clone(), who }
}

/// Who is writing at this moment, even if it is not maska. Asking holds up every lock of the system.
pub(super) fn writer(files: &Files) -> String {
    describe(writing_processes(files))
}

pub(in crate::catalog) fn writing_processes(files: &Files) -> Vec<i32> {
    holders(&files.log_index, |kind, start| kind == "WRITE" && start == WRITER_BYTE)
}

/// The processes that hold a lock on the file. `is_wanted` chooses the locks by
/// their kind and their first byte. Linux lists a lock as `1: POSIX ADVISORY READ 4711 fd:01:5678
/// 128 128`.
fn holders(path: &Path, is_wanted: impl Fn(&str, i64) -> bool) -> Vec<i32> {
    let Ok(inode) = path.metadata().map(|it| format!(":{}", it.ino())) else { return Vec::new() };
    let table = std::fs::read_to_string("/proc/locks").unwrap_or_default();
    let holder = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [_, _, _, kind, pid, file, start, _] if file.ends_with(&inode) => pid
            .parse()
            .ok()
            .filter(|&pid| pid > 0 && start.parse().is_ok_and(|it| is_wanted(kind, it))),
        _ => None,
    };
    let mut pids: Vec<i32> = table.lines().filter_map(holder).collect();
    pids.sort_unstable();
    pids.dedup();
    pids
}

fn describe(pids: Vec<i32>) -> String {
    match pids.is_empty() {
        true => tr!("catalog-another-program"),
        false => pids.into_iter().map(Process::describe).collect::<Vec<_>>().join(", "),
    }
}
