//! Keeping an editor small, since a server runs hundreds of them all day.

// The allocator's crate has no safe way to set an option.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_long};
use std::sync::atomic::{AtomicBool, Ordering};

use mimalloc as _;

/// `mi_option_purge_delay` in `mimalloc.h`: the milliseconds for which freed pages are kept.
const PURGE_DELAY: c_int = 15;

static IS_KEPT_SMALL: AtomicBool = AtomicBool::new(false);

unsafe extern "C" {
    fn mi_option_set(option: c_int, value: c_long);
}

/// From now on this process keeps small caches, and gives freed memory back to the system at once.
/// Call it before any other thread is started.
///
/// By itself the allocator gives memory back only later and while it is busy, so a resting editor
/// would keep all that it needed for reading the definitions, a dictionary or a batch.
pub(crate) fn keep_small() {
    IS_KEPT_SMALL.store(true, Ordering::Relaxed);
    // SAFETY: It stores a number in the allocator's table, which no other thread is reading yet.
    unsafe { mi_option_set(PURGE_DELAY, 0) }
}

pub(crate) fn is_kept_small() -> bool {
    IS_KEPT_SMALL.load(Ordering::Relaxed)
}
