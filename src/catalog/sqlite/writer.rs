//! Who is writing to the catalogue, and what they are doing.
//!
//! A writer locks one byte far past the end of the log. The byte's position holds its account, its
//! process and its activity. Every colleague can ask the system for that lock, also where `/proc`
//! hides other accounts, and the lock goes with the process, even in a crash.

use std::cell::Cell;
use std::fs::File;

use nix::fcntl::{FcntlArg, fcntl};
use nix::libc;
use nix::unistd::Uid;

use super::locks::range_lock;
use super::{Durability, Files};
use crate::catalog::account::{Account, Process};

/// The position's bits, from the lowest: the user ID, the process ID, the activity, and a one.
const UID_BITS: u32 = 32;
const PID_BITS: u32 = 22;
const FIRST_BYTE: i64 = 1 << 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::catalog) enum Activity {
    Saving,
    Updating,
    Importing,
    Batch,
    Undoing,
}

thread_local! {
    static LONG_WORK: Cell<Option<Activity>> = const { Cell::new(None) };
}

impl Activity {
    const ALL: [Self; 5] =
        [Self::Saving, Self::Updating, Self::Importing, Self::Batch, Self::Undoing];

    /// Runs `work`, whose transactions colleagues see as this activity.
    pub(in crate::catalog) fn during<T>(self, work: impl FnOnce() -> T) -> T {
        let before = LONG_WORK.replace(Some(self));
        let result = work();
        LONG_WORK.set(before);
        result
    }

    /// Whether this thread is inside [`Self::during`].
    pub(super) fn is_long_work() -> bool {
        LONG_WORK.get().is_some()
    }

    fn label(self) -> String {
        match self {
            Self::Saving => tr!("activity-saving"),
            Self::Updating => tr!("activity-updating"),
            Self::Importing => tr!("activity-importing"),
            Self::Batch => tr!("activity-batch"),
            Self::Undoing => tr!("activity-undoing"),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Writer {
    position: i64,
}

impl Writer {
    /// Makes this thread known as the writer until the result is dropped.
    pub(super) fn announce(files: &Files, durability: Durability) -> Option<File> {
        let activity = LONG_WORK.get().unwrap_or(match durability {
            Durability::Synced => Activity::Saving,
            Durability::Unsynced => Activity::Updating,
        });
        let process = (activity as i64) << PID_BITS | i64::from(std::process::id());
        let position = FIRST_BYTE | process << UID_BITS | i64::from(Account::own().uid);
        let log = File::open(&files.log).ok()?;
        let lock = range_lock(libc::F_RDLCK as _, position..position + 1);
        fcntl(&log, FcntlArg::F_OFD_SETLK(&lock)).ok()?;
        Some(log)
    }

    /// None between two transactions, and if the writer is not maska.
    pub(super) fn current(files: &Files) -> Option<Self> {
        let mut lock = range_lock(libc::F_WRLCK as _, FIRST_BYTE..2 * FIRST_BYTE);
        fcntl(File::open(&files.log).ok()?, FcntlArg::F_OFD_GETLK(&mut lock)).ok()?;
        let is_announced = lock.l_type == libc::F_RDLCK as libc::c_short && lock.l_len == 1;
        is_announced.then_some(Self { position: lock.l_start })
    }

    /// For example `ana (process 4711, importing)`.
    pub(super) fn describe(self) -> String {
        let process = (self.position - FIRST_BYTE) >> UID_BITS;
        let activity = Activity::ALL.get((process >> PID_BITS) as usize).map(|it| it.label());
        let (uid, pid) = (Uid::from_raw(self.position as u32), process % (1 << PID_BITS));
        Process::describe_as(pid as i32, Some(uid), activity)
    }
}
