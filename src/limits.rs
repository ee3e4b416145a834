//! The limits of size, nesting and rate.
//!
//! `docs/reference/limits.md` states each one, and a test holds that page against these constants.

use std::io::{self, Read};
use std::path::Path;

pub(crate) const MEGABYTE: usize = 1 << 20;

/// A record that is stored, as `Record::size` counts it. It is less than [`RECORD_IN_FILE`], which
/// leaves room for the ID and the leader that a record may gain.
pub(crate) const RECORD_SIZE: usize = 15 * MEGABYTE;
pub(crate) const FIELDS: usize = 100_000;
/// In one field. A field of ISO 2709 has room for fewer.
pub(crate) const SUBFIELDS: usize = 5_000;
pub(crate) const VALUE_BYTES: usize = MEGABYTE;

/// The bytes that one record may take in a file of any form.
pub(crate) const RECORD_IN_FILE: usize = 16 * MEGABYTE;
pub(crate) const ISO_2709_FIELD: usize = 9_999;
pub(crate) const ISO_2709_RECORD: usize = 99_999;
pub(crate) const XML_DEPTH: usize = 64;
pub(crate) const JSON_DEPTH: usize = 128;
/// How many times larger than its packed form a file may be. Records shrink 5 to 30 times.
pub(crate) const EXPANSION: u64 = 250;
/// The unpacked bytes from which [`EXPANSION`] counts. A small file may shrink by any ratio.
pub(crate) const EXPANSION_FROM: usize = 32 * MEGABYTE;

/// A spreadsheet or a recipe's table, and also the text in all the cells of a workbook.
pub(crate) const SHEET_BYTES: usize = 256 * MEGABYTE;
pub(crate) const XLSX_ROWS: u32 = 1_048_576;
pub(crate) const XLSX_CELL: usize = 32_767;
/// The filled rows above a sheet's header.
pub(crate) const TITLE_ROWS: usize = 50;
pub(crate) const CONFIG_BYTES: usize = 16 * MEGABYTE;
pub(crate) const ID_LIST_BYTES: u64 = 256 << 20;

pub(crate) const PASTE_BYTES: usize = MEGABYTE;
/// A file of cards, of tagged text or of ISBNs.
pub(crate) const TEXT_FILE_BYTES: usize = 16 * MEGABYTE;
pub(crate) const CARD_LENGTH: usize = 10_000;
pub(crate) const MACRO_KEYS: usize = 100_000;
/// The copies that one command adds.
pub(crate) const COPIES: usize = 500;
/// The inventory numbers in use that a counter skips at a time.
pub(crate) const SKIPPED_NUMBERS: usize = 10_000;

/// In characters.
pub(crate) const QUERY_LENGTH: usize = 100_000;
/// Words, index names, operators and brackets. It protects the full-text engine.
pub(crate) const QUERY_TOKENS: usize = 2_000;
pub(crate) const QUERY_DEPTH: usize = 12;
pub(crate) const CONDITION_TOKENS: usize = 20_000;
pub(crate) const CONDITION_DEPTH: usize = 12;
/// The memory that a user's regular expression takes when it is compiled.
pub(crate) const PATTERN_BYTES: usize = 10 * MEGABYTE;
pub(crate) const PATTERN_DEPTH: u32 = 250;
/// With the steps of the recipes that it runs.
pub(crate) const RECIPE_STEPS: usize = 10_000;
/// Recipes that run one another more deeply than this are running themselves.
pub(crate) const RECIPE_DEPTH: usize = 8;
/// Fixes run in rounds, since one may uncover another finding. This limit stops two fixes that keep
/// undoing each other.
pub(crate) const FIX_ROUNDS: usize = 100;
/// The statements of responsibility from which roles are read. Each person is looked for in all.
pub(crate) const STATEMENT_BYTES: usize = 4_000;
/// In a merge, a name that has no exact counterpart is compared with so many of the other record's.
pub(crate) const ALIKE_FIELDS: usize = 100;
pub(crate) const REPLACEMENT_CHAIN: usize = 16;
/// The broader terms that are followed in search of a circle.
pub(crate) const BROADER_TERMS: usize = 500;

/// Unless the server's settings say otherwise.
pub(crate) const REPLY_MEGABYTES: u16 = 16;
pub(crate) const REDIRECTS: usize = 10;
/// From one program to one server.
pub(crate) const SEARCHES_PER_SECOND: usize = 10;

/// Reads a whole file, unless it has more than `limit` bytes. A device or a pipe may never end.
pub(crate) fn read_file(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let (file, mut bytes) = (std::fs::File::open(path)?, Vec::new());
    let is_too_large = file.metadata()?.len() > limit as u64
        || file.take(limit as u64 + 1).read_to_end(&mut bytes)? > limit;
    match is_too_large {
        true => Err(io::Error::other(tr!("limit-file", limit = limit / MEGABYTE))),
        false => Ok(bytes),
    }
}

/// Refuses a compressed file whose first `packed` bytes have given too many `unpacked` ones.
pub(crate) fn check_expansion(packed: u64, unpacked: u64) -> io::Result<()> {
    match unpacked > (EXPANSION_FROM as u64).max(packed.saturating_mul(EXPANSION)) {
        true => Err(io::Error::other(tr!("limit-expansion", limit = EXPANSION as usize))),
        false => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(count: impl ToString) -> String {
        let digits = count.to_string().into_bytes();
        let groups = digits.rchunks(3).rev().map(String::from_utf8_lossy);
        Vec::from_iter(groups).join(",")
    }

    fn megabytes(bytes: usize) -> String {
        assert_eq!(bytes % MEGABYTE, 0);
        format!("{} MB", bytes / MEGABYTE)
    }

    #[test]
    fn the_page_of_limits_has_the_figures_of_the_code() {
        let expected = [
            ("Size of a record", megabytes(RECORD_SIZE)),
            ("Fields in a record", number(FIELDS)),
            ("Subfields in a field", number(SUBFIELDS)),
            ("One value", megabytes(VALUE_BYTES)),
            ("A record or a line in a file", megabytes(RECORD_IN_FILE)),
            ("Bytes of a field in ISO 2709", number(ISO_2709_FIELD)),
            ("Bytes of a record in ISO 2709", number(ISO_2709_RECORD)),
            ("XML elements round a record", number(XML_DEPTH)),
            ("Levels of JSON", number(JSON_DEPTH)),
            ("Times that gzip, xlsx or ods may expand", number(EXPANSION)),
            ("Unpacked size from which expansion counts", megabytes(EXPANSION_FROM)),
            ("A spreadsheet or a recipe's table", megabytes(SHEET_BYTES)),
            ("Rows of an xlsx sheet", number(XLSX_ROWS)),
            ("Characters in an xlsx cell", number(XLSX_CELL)),
            ("Filled rows above a sheet's header", number(TITLE_ROWS)),
            ("A file of cards, tagged text or ISBNs", megabytes(TEXT_FILE_BYTES)),
            ("Characters of one card", number(CARD_LENGTH)),
            ("A file of IDs", megabytes(ID_LIST_BYTES as usize)),
            ("A TOML file", megabytes(CONFIG_BYTES)),
            ("A paste", megabytes(PASTE_BYTES)),
            ("Keys in a macro", number(MACRO_KEYS)),
            ("Copies added by one command", number(COPIES)),
            ("Used numbers that a counter skips at a time", number(SKIPPED_NUMBERS)),
            ("Characters in a search command", number(QUERY_LENGTH)),
            ("Parts of a search command", number(QUERY_TOKENS)),
            ("Nesting of a search command", number(QUERY_DEPTH)),
            ("Words and signs in a condition", number(CONDITION_TOKENS)),
            ("Nesting of a condition", number(CONDITION_DEPTH)),
            ("A compiled regular expression", megabytes(PATTERN_BYTES)),
            ("Nesting of a regular expression", number(PATTERN_DEPTH)),
            ("Steps in a recipe", number(RECIPE_STEPS)),
            ("Nesting of recipes", number(RECIPE_DEPTH)),
            ("Rounds of fixes in one record", number(FIX_ROUNDS)),
            ("Bytes of 200f and 200g from which roles are read", number(STATEMENT_BYTES)),
            ("Fields among which a merge looks for a near spelling", number(ALIKE_FIELDS)),
            ("Replacements followed in a row", number(REPLACEMENT_CHAIN)),
            ("Broader terms followed", number(BROADER_TERMS)),
            ("A reply", megabytes(usize::from(REPLY_MEGABYTES) * MEGABYTE)),
            ("Redirects", number(REDIRECTS)),
            ("Searches in a second", number(SEARCHES_PER_SECOND)),
        ];
        let rows = include_str!("../docs/reference/limits.md").lines().filter_map(|line| {
            let mut cells = line.strip_prefix("| ")?.split(" | ");
            Some((cells.next().filter(|&name| name != "Limit")?, cells.next()?.to_owned()))
        });
        assert_eq!(Vec::from_iter(rows), expected);
    }

    #[test]
    fn only_a_large_file_is_held_to_the_ratio() {
        assert!(check_expansion(100, 32 << 20).is_ok());
        assert!(check_expansion(100, (32 << 20) + 1).is_err());
        assert!(check_expansion(100 << 20, 25_000 << 20).is_ok());
        assert!(check_expansion(100 << 20, 25_001 << 20).is_err());
    }
}
