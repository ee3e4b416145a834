//! Helpers that the tests of several modules share. None of this is built into the program.

mod catalogs;
pub(crate) mod config;
pub(crate) mod docs;
pub(crate) mod sru_servers;

use crate::record::Record;

/// Parses a record in the text form, such as `200 #1 $a Cankar $b Ivan`. Panics on a syntax error.
#[track_caller]
pub(crate) fn record(text: &str) -> Record {
    crate::codec::text::parse(text).unwrap()
}
