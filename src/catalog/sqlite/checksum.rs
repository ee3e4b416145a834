//! Checksums of rows. They are stored in catalogues, so these functions must never change.
//!
//! A page's checksum says that something in it is wrong. A row's checksum says which rows can
//! still be trusted, and it also holds after another SQLite tool has rewritten the pages.

use rusqlite::Row;
use rusqlite::types::ValueRef;

use crate::catalog::key_hash::KeyHash;

/// The columns of a version that its checksum covers, followed by the checksum.
pub(in crate::catalog) const VERSION_COLUMNS: &str =
    "id, number, change, mask, deleted, locked, data, checksum";
/// The columns of a change that its checksum covers, followed by the checksum.
pub(in crate::catalog) const CHANGE_COLUMNS: &str =
    "id, kind, who, uid, at, note, records, undoes, checksum";
/// How many columns each of the two checksums covers.
pub(in crate::catalog) const VERSION_COLUMN_COUNT: usize = 7;
pub(in crate::catalog) const CHANGE_COLUMN_COUNT: usize = 8;

/// The CRC-32 of the values, each with its type and its length.
pub(in crate::catalog) fn of_values<'a>(values: impl IntoIterator<Item = ValueRef<'a>>) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    for value in values {
        let (kind, number, bytes) = match value {
            ValueRef::Null => (0, 0, &[][..]),
            ValueRef::Integer(number) => (1, number, &[][..]),
            ValueRef::Real(number) => (2, number.to_bits().cast_signed(), &[][..]),
            ValueRef::Text(bytes) => (3, bytes.len() as i64, bytes),
            ValueRef::Blob(bytes) => (4, bytes.len() as i64, bytes),
        };
        let mut head = [kind; 9];
        head[1..].copy_from_slice(&number.to_le_bytes());
        hasher.update(&head);
        hasher.update(bytes);
    }
    hasher.finalize()
}

/// The checksum of the row's first `columns` values.
pub(in crate::catalog) fn of_row(row: &Row, columns: usize) -> u32 {
    of_values((0..columns).map_while(|column| row.get_ref(column).ok()))
}

/// Whether the row's first `columns` values are followed by their checksum.
pub(in crate::catalog) fn is_intact(row: &Row, columns: usize) -> bool {
    row.get(columns).is_ok_and(|stored: u32| stored == of_row(row, columns))
}

/// The checksum of a record's search terms, which are separated by spaces. It is the sum of
/// [`of_term`] over the different terms, so the index may give them back in any order.
pub(in crate::catalog) fn of_terms(terms: &str) -> u32 {
    let mut each: Vec<u64> = terms.split_ascii_whitespace().map(|it| hash(it.as_bytes())).collect();
    each.sort_unstable();
    each.dedup();
    each.into_iter().fold(0, |sum, hash| sum.wrapping_add((hash >> 32) as u32))
}

pub(in crate::catalog) fn of_term(term: &[u8]) -> u32 {
    (hash(term) >> 32) as u32
}

/// Hashes as much of a term as the full-text index keeps.
fn hash(term: &[u8]) -> u64 {
    const MAX_TERM_LENGTH: usize = 32_768;
    KeyHash::EMPTY.and(&term[..term.len().min(MAX_TERM_LENGTH)]).0
}
