//! The note that some of a command's records are marked as deleted, as those merged into others are.

use std::sync::{Mutex, PoisonError};

use super::print_message;
use crate::catalog::id_ranges_text;
use crate::link::Links;
use crate::record::{Record, RecordId};

/// Gathers such records, on any thread. They are listed and exported like all others.
pub(super) struct MarkedDeleted<'a> {
    links: &'a Links,
    ids: Mutex<Vec<RecordId>>,
}

impl<'a> MarkedDeleted<'a> {
    pub(super) fn new(links: &'a Links) -> Self {
        Self { links, ids: Mutex::default() }
    }

    /// Remembers the record if it is marked.
    pub(super) fn note(&self, id: RecordId, record: &Record) {
        if self.links.is_deleted_or_split(record) {
            self.ids.lock().unwrap_or_else(PoisonError::into_inner).push(id);
        }
    }

    /// Names the records on standard error, if there are any.
    pub(super) fn report(self) {
        let mut ids = self.ids.into_inner().unwrap_or_else(PoisonError::into_inner);
        ids.sort_unstable();
        if !ids.is_empty() {
            print_message(tr!(
                "hits-marked-deleted",
                count = ids.len(),
                ids = id_ranges_text(&ids)
            ));
        }
    }
}
