//! Checksums of rows. They are stored, so these functions never change.
//!
//! A page's checksum says that something in it is wrong. A row's checksum says which rows can
//! still be trusted, and it also holds after another SQLite tool has rewritten the pages.

use rusqlite::Row;
use rusqlite::types::ValueRef;

/// The columns of a version that its checksum covers, followed by the checksum.
pub(in crate::catalog) const VERSION_COLUMNS: &str =
    "id, number, change, mask, deleted, locked, data, checksum";
/// The same for a change.
pub(in crate::catalog) const CHANGE_COLUMNS: &str =
    "id, kind, who, uid, at, note, records, undoes, checksum";
/// How many columns each of the two checksums covers.
pub(in crate::catalog) const OF_VERSION: usize = 7;
pub(in crate::catalog) const OF_CHANGE: usize = 8;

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

/// FNV-1a, of as much of a term as the full-text index keeps.
fn hash(term: &[u8]) -> u64 {
    const LONGEST_TERM: usize = 32_768;
    let mix = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01B3);
    term.iter().take(LONGEST_TERM).chain(&[0xFF]).fold(0xCBF2_9CE4_8422_2325, mix)
}
