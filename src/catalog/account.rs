//! The system's accounts and processes, by which the catalogue knows who is at work.

use std::os::unix::fs::MetadataExt;
use std::sync::OnceLock;

use nix::errno::Errno;
use nix::unistd::{Pid, Uid, User, getuid};

/// The states of a process that has ended and waits for its parent, and of one that is suspended.
const ENDED: char = 'Z';
const STOPPED: char = 'T';

/// The system account. It is asked from the kernel, since anyone can set an environment variable
/// such as `USER`.
pub(super) struct Account {
    pub(super) name: String,
    pub(super) uid: u32,
}

/// A process ID and, where the system tells it, the start time that sets it apart from a later
/// process with that ID.
pub(super) struct Process(String);

impl Account {
    pub(super) fn own() -> &'static Self {
        static OWN: OnceLock<Account> = OnceLock::new();
        OWN.get_or_init(|| Self::of(getuid()))
    }

    fn of(uid: Uid) -> Self {
        let name = User::from_uid(uid).ok().flatten().map(|user| user.name);
        Self { name: name.unwrap_or_else(|| format!("#{uid}")), uid: uid.as_raw() }
    }
}

impl Process {
    pub(super) fn own() -> Self {
        let pid = Pid::this();
        Self(format!("{pid} {}", status(pid).map(|(_, start)| start).unwrap_or_default()))
    }

    pub(super) fn from_stored(stored: String) -> Self {
        Self(stored)
    }

    pub(super) fn as_str(&self) -> &str {
        &self.0
    }

    /// Names a process for a colleague who has to wait for it: `ana (process 4711, stopped)`.
    pub(super) fn describe(pid: i32) -> String {
        let owner = std::fs::metadata(format!("/proc/{pid}")).map(|metadata| metadata.uid());
        Self::describe_as(pid, owner.ok().map(Uid::from_raw), None)
    }

    /// The same for a process whose account and activity are known.
    pub(super) fn describe_as(pid: i32, owner: Option<Uid>, activity: Option<String>) -> String {
        let who = owner.map_or_else(|| "?".to_owned(), |uid| Account::of(uid).name);
        let (status, pid) = (status(Pid::from_raw(pid)), pid.to_string());
        match (status, activity) {
            (Some((STOPPED, _)), _) => tr!("catalog-process-stopped", who = who, pid = pid),
            (_, Some(it)) => tr!("catalog-process-doing", who = who, pid = pid, activity = it),
            (_, None) => tr!("catalog-process", who = who, pid = pid),
        }
    }

    pub(super) fn is_stopped(pid: i32) -> bool {
        matches!(status(Pid::from_raw(pid)), Some((STOPPED, _)))
    }

    pub(super) fn is_running(&self) -> bool {
        let Some((pid, start)) = self.0.split_once(' ') else { return false };
        let Some(pid) = pid.parse().ok().filter(|&pid| pid > 0).map(Pid::from_raw) else {
            return false;
        };
        match status(pid) {
            Some((state, own_start)) => state != ENDED && own_start == start,
            // With no signal named, this only asks whether there is such a process.
            None => nix::sys::signal::kill(pid, None) != Err(Errno::ESRCH),
        }
    }
}

/// The letter for the process's state, and when it started.
fn status(pid: Pid) -> Option<(char, String)> {
    let status = std::fs::read_to_string(format!("/proc/{pid}/stat")).ok()?;
    let mut columns = status.rsplit_once(')')?.1.split_whitespace();
    Some((columns.next()?.chars().next()?, columns.nth(18)?.to_owned()))
}
