//! Keeping an editor small, since a server runs hundreds of them all day.

// The allocator's crate has no safe way to ask for a collection.
#![allow(unsafe_code)]

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use mimalloc as _;

const BETWEEN_COLLECTIONS: Duration = Duration::from_secs(3);

static IS_KEPT_SMALL: AtomicBool = AtomicBool::new(false);

unsafe extern "C" {
    /// Gives the allocator's unused pages back to the system. Any thread may call it at any time.
    safe fn mi_collect(force: bool);
}

/// From now on this process keeps small caches, and gives freed memory back to the system.
///
/// By itself the allocator gives memory back only while it is busy, so a resting editor would keep
/// all that it needed for reading the definitions, a dictionary or a batch.
pub(crate) fn keep_small() {
    IS_KEPT_SMALL.store(true, Ordering::Relaxed);
    // If no thread can be started, the editor is only larger.
    let _ = std::thread::Builder::new().spawn(|| {
        loop {
            std::thread::sleep(BETWEEN_COLLECTIONS);
            mi_collect(true);
        }
    });
}

pub(crate) fn is_kept_small() -> bool {
    IS_KEPT_SMALL.load(Ordering::Relaxed)
}
