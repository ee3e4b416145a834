//! Transactions: taking turns with colleagues, and committing only what everyone will see.

use std::cell::Cell;
use std::sync::atomic::Ordering;
use std::sync::{PoisonError, RwLock, RwLockReadGuard};
use std::time::{Duration, Instant};

use rusqlite::Connection;

use super::connect::{PAUSE, timeout, with_timeout};
use super::queue::{self, Place};
use super::writer::{Activity, Writer};
use super::{SqliteFile, commits, locks, schema};
use crate::catalog::{CatalogError, Result};

/// After waiting this long, a writer reports whom it waits for.
const WAIT_BEFORE_NOTICE: Duration = Duration::from_secs(2);
/// This often, a waiting writer can be suspended or stopped. It then also tries for the lock out of
/// turn, since a stopped program may be holding the queue up.
const ROUND: Duration = Duration::from_millis(100);
/// The time between two tries of the writer that is first in the queue.
const SHORT_PAUSE: Duration = Duration::from_micros(250);
/// Long work may use the lock for this long before it gives way to a waiting colleague.
const SHORTEST_TURN: Duration = Duration::from_millis(15);

thread_local! {
    static WRITES_ONLY_IF_FREE: Cell<bool> = const { Cell::new(false) };
}

/// Every transaction of this process shares this lock.
static TRANSACTIONS: RwLock<()> = RwLock::new(());

/// Whether a write must be on the disk before it is acknowledged.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::catalog) enum Durability {
    Synced,
    /// For work that can be done again. After a power cut it may be missing, but never half there.
    Unsynced,
}

/// Runs `work` when no thread of this process is in a transaction. A process that was suspended
/// inside one would keep every colleague from saving.
pub(crate) fn between_transactions<T>(work: impl FnOnce() -> T) -> T {
    let _pause = TRANSACTIONS.write().unwrap_or_else(PoisonError::into_inner);
    work()
}

/// Makes [`between_transactions`] wait until the result is dropped. A transaction needs that, and
/// so do opening and closing a catalogue, for which SQLite also locks colleagues out for a moment.
pub(in crate::catalog) fn defer_suspension() -> RwLockReadGuard<'static, ()> {
    TRANSACTIONS.read().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work`, whose writes fail at once if a colleague is writing or waiting to. It is for work
/// that can be put off.
pub(in crate::catalog) fn only_if_free<T>(work: impl FnOnce() -> T) -> T {
    let before = WRITES_ONLY_IF_FREE.replace(true);
    let result = work();
    WRITES_ONLY_IF_FREE.set(before);
    result
}

impl SqliteFile {
    /// Runs `work` in a transaction. No other connection can write meanwhile, and none sees what
    /// `work` writes until it is committed.
    pub(in crate::catalog) fn write<T>(
        &self,
        durability: Durability,
        work: impl FnOnce(&Connection) -> Result<T>,
    ) -> Result<T> {
        self.require_writable()?;
        // It is declared first so that it is dropped last, after any rollback.
        let _in_transaction;
        let connection = self.read()?;
        self.require_same_files(Some(&connection))?;
        _in_transaction = self.begin(&connection, durability)?;
        let _announced = Writer::announce(&self.files, durability);
        let result = work(&connection)?;
        self.check_reads()?;
        // This writes the first page to the log. The file ID on that page tells which file the log
        // belongs to.
        connection.pragma_update(None, "user_version", schema::LATEST)?;
        self.require_same_files(Some(&connection))?;
        let count = (durability == Durability::Synced).then(|| commits::count(&connection));
        let count = count.transpose()?;
        let commit = || connection.execute_batch("COMMIT");
        match durability {
            Durability::Synced => crate::interruption::commit(commit)?,
            Durability::Unsynced => commit()?,
        }
        self.writes.fetch_add(1, Ordering::Relaxed);
        self.require_same_files(Some(&connection))?;
        count.inspect(|count| commits::remember(&self.files, count));
        Ok(result)
    }

    /// Inside a transaction, hands `items` to `work` in pieces of `size`, and stops early for a
    /// colleague who is waiting. Returns how many were done, which is at least one piece.
    pub(in crate::catalog) fn until_awaited<I>(
        &self,
        items: &[I],
        size: usize,
        mut work: impl FnMut(&[I]) -> Result<()>,
    ) -> Result<usize> {
        let (start, mut done) = (Instant::now(), 0);
        for piece in items.chunks(size) {
            work(piece)?;
            done += piece.len();
            if self.must_give_way(start) {
                break;
            }
        }
        Ok(done)
    }

    /// Whether a transaction that began at `start` should end, because a colleague is waiting.
    pub(in crate::catalog) fn must_give_way(&self, start: Instant) -> bool {
        start.elapsed() >= SHORTEST_TURN && queue::has_writers(&self.files)
    }

    /// How many transactions this program has made.
    pub(in crate::catalog) fn writes(&self) -> u64 {
        self.writes.load(Ordering::Relaxed)
    }

    /// Sets the function that is called when a write has to wait long. It is given a sentence that
    /// names the colleague who holds the lock.
    pub(in crate::catalog) fn on_wait(&self, notify: fn(&str)) {
        let _ = self.on_wait.set(notify);
    }

    /// Sets the function that says whether the user has stopped a batch that is waiting.
    pub(in crate::catalog) fn stop_waiting_if(&self, is_stopped: fn() -> bool) {
        let _ = self.is_stopped.set(is_stopped);
    }

    fn begin(
        &self,
        connection: &Connection,
        durability: Durability,
    ) -> Result<RwLockReadGuard<'static, ()>> {
        connection.execute_batch(match durability {
            Durability::Synced => "PRAGMA synchronous = FULL",
            Durability::Unsynced => "PRAGMA synchronous = NORMAL",
        })?;
        let kept = Place::kept();
        if kept.is_none() && !queue::has_writers(&self.files) {
            let in_transaction = defer_suspension();
            if try_to_begin(connection)? {
                return Ok(in_transaction);
            }
        }
        if WRITES_ONLY_IF_FREE.get() {
            return Err(CatalogError::Busy(tr!("catalog-another-program")));
        }
        self.begin_in_turn(
            connection,
            kept.unwrap_or_else(|| Place::at_the_back(&self.files, &self.waiting_threads)),
        )
    }

    fn begin_in_turn(
        &self,
        connection: &Connection,
        place: Place,
    ) -> Result<RwLockReadGuard<'static, ()>> {
        let (start, mut notify, mut last_seen) = (Instant::now(), self.on_wait.get(), None);
        loop {
            last_seen = Writer::current(&self.files).or(last_seen);
            let end = Instant::now() + ROUND.min(timeout().saturating_sub(start.elapsed()));
            let in_transaction = defer_suspension();
            place.wait_for_turn(end.saturating_duration_since(Instant::now()));
            loop {
                if try_to_begin(connection)? {
                    return Ok(in_transaction);
                } else if Instant::now() >= end {
                    break;
                }
                std::thread::sleep(if start.elapsed() < ROUND * 20 { SHORT_PAUSE } else { PAUSE });
            }
            drop(in_transaction);
            if Activity::is_long_work() && self.is_stopped.get().is_some_and(|it| it()) {
                return Err(CatalogError::Cancelled);
            }
            if start.elapsed() >= timeout() {
                place.keep();
                return Err(CatalogError::Busy(self.describe_writer(last_seen)));
            }
            if let Some(notify) = notify.take_if(|_| start.elapsed() >= WAIT_BEFORE_NOTICE) {
                notify(&tr!("catalog-waiting-for", who = self.describe_writer(last_seen.take())));
            }
        }
    }

    /// When the lock changes hands quickly, nobody may hold it at this moment. The one who was last
    /// seen with it is named then.
    fn describe_writer(&self, last_seen: Option<Writer>) -> String {
        let writer = Writer::current(&self.files).or(last_seen);
        writer.map_or_else(|| locks::writer(&self.files), Writer::describe)
    }
}

/// Returns whether the transaction has begun, which it has not if a colleague holds the lock.
fn try_to_begin(connection: &Connection) -> Result<bool> {
    let begun = with_timeout(Duration::ZERO, || connection.execute_batch("BEGIN IMMEDIATE"));
    match begun.map_err(CatalogError::from) {
        Err(CatalogError::Busy(_)) => Ok(false),
        begun => begun.map(|()| true),
    }
}
