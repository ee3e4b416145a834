//! The queue of writers, in which the first to come is served first.
//!
//! SQLite has no queue, so an import would take the write lock again before a waiting save woke up.
//! Only the writer that holds a second lock therefore tries for SQLite's, and the system lines the
//! others up behind that one. The queue serves only fairness, so a writer may go on without it.
//!
//! The lock is on the log because SQLite puts none there: closing any other of its files would drop
//! the locks that this process holds on it.

use std::cell::Cell;
use std::fs::{File, TryLockError};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

use super::Files;

/// A writer that has been first for this long lets the next one try too. It may be an editor that
/// is stuck on a dead line.
const LONGEST_AT_THE_FRONT: Duration = Duration::from_secs(1);
/// Threads pile up only behind a program that was stopped at the front. With this many of them, the
/// queue is passed by.
const MAX_WAITING_THREADS: usize = 8;

thread_local! {
    static KEEPS_PLACE: Cell<bool> = const { Cell::new(false) };
    static KEPT_PLACE: Cell<Option<Place>> = const { Cell::new(None) };
}

/// Counts this program's threads in one catalogue's queue. Each of them holds a clone.
#[derive(Clone, Debug, Default)]
pub(super) struct WaitingThreads(Arc<()>);

/// A place in the queue. Dropping it leaves the queue.
pub(crate) struct Place(Option<Waiter>);

/// The system cannot wait for a lock with a time limit, so a thread waits in the writer's stead.
struct Waiter {
    log: Arc<File>,
    /// The thread drops the sender when it has the lock.
    is_first: Receiver<()>,
    _is_wanted: Sender<()>,
}

/// Runs `work`, whose write starts from `place`. If the write gives up waiting, its place is
/// returned, so that the next try need not start at the back.
pub(crate) fn from_place<T>(place: Option<Place>, work: impl FnOnce() -> T) -> (T, Option<Place>) {
    KEPT_PLACE.set(place);
    let before = KEEPS_PLACE.replace(true);
    let result = work();
    KEEPS_PLACE.set(before);
    (result, KEPT_PLACE.take())
}

/// Whether any writer is in the queue.
pub(super) fn has_writers(files: &Files) -> bool {
    File::open(&files.log)
        .is_ok_and(|log| matches!(log.try_lock_shared(), Err(TryLockError::WouldBlock)))
}

impl Place {
    /// The place that was given to [`from_place`].
    pub(super) fn kept() -> Option<Self> {
        KEPT_PLACE.take()
    }

    /// Hands the place back to [`from_place`], or else leaves the queue.
    pub(super) fn keep(self) {
        if KEEPS_PLACE.get() {
            KEPT_PLACE.set(Some(self));
        }
    }

    pub(super) fn at_the_back(files: &Files, threads: &WaitingThreads) -> Self {
        let has_room = Arc::strong_count(&threads.0) <= MAX_WAITING_THREADS;
        Self(has_room.then(|| Waiter::start(files, threads.clone()).ok()).flatten())
    }

    /// Waits at most `timeout` to be first in the queue, and returns whether it is.
    pub(crate) fn wait_for_turn(&self, timeout: Duration) -> bool {
        self.0
            .as_ref()
            .is_none_or(|it| it.is_first.recv_timeout(timeout) != Err(RecvTimeoutError::Timeout))
    }
}

impl Waiter {
    fn start(files: &Files, counted: WaitingThreads) -> std::io::Result<Self> {
        let log = Arc::new(File::open(&files.log)?);
        // A free lock is taken here, since the thread may be slow to start.
        let _ = log.try_lock();
        let ((is_waiting, is_first), (_is_wanted, until_dropped)) = (channel(), channel());
        let own_log = Arc::clone(&log);
        std::thread::Builder::new().spawn(move || {
            while own_log.lock().is_err_and(|it| it.kind() == std::io::ErrorKind::Interrupted) {}
            drop(counted);
            drop(is_waiting);
            let _ = until_dropped.recv_timeout(LONGEST_AT_THE_FRONT);
            let _ = own_log.unlock();
        })?;
        Ok(Self { log, is_first, _is_wanted })
    }
}

impl Drop for Waiter {
    /// The next writer need not wait for the thread to wake.
    fn drop(&mut self) {
        let _ = self.log.unlock();
    }
}
