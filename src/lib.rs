//! A terminal editor for COMARC, the record format of the COBISS library network.
//!
//! The modules are layers. Each uses only those above it in this list.
//!
//! | Module | Its one job |
//! |---|---|
//! | `letters` | Unicode text: lengths, scripts, transliteration, non-sorting marks |
//! | `interruption` | whether a change was stored before Ctrl-C came |
//! | `memory` | keeping an editor small |
//! | `i18n` | messages and labels in the user's language |
//! | `limits` | the limits of size, nesting and rate |
//! | `config` | TOML files, built in or the library's own, with errors that name the line; permissions and restricted accounts |
//! | [`record`] | records, paths such as `70X4`, and edits that can be inverted |
//! | `compare` | differences between versions of a record, and merging |
//! | `format` | field definitions, code lists, masks and profiles |
//! | [`codec`] | bytes to records and back |
//! | `sru` | records fetched from other libraries |
//! | `link` | which fields link to which records |
//! | `display` | a record to its display form, or to a citation |
//! | `suggest` | what can be suggested: the next words, names, variants and issues |
//! | `check` | a record to its findings; the values that follow; the condition language |
//! | `spelling` | the doubtful words of a record, by Hunspell dictionaries |
//! | `likeness` | how alike two titles, names or numbers are |
//! | `practice` | the format, rules and display in force, as one value; what a save must pass |
//! | `parse` | catalogue cards and tagged text to fields, with its guesses marked |
//! | `crosswalk` | UNIMARC and MARC 21 records to COMARC and back |
//! | `catalog` | SQLite: storage, history, search and links |
//! | `store` | a catalogue or a file behind one interface; drafts, templates, worklists and macros |
//! | `batch` | recipes, and what they would do to the records of any store |
//! | `duplicates` | records that describe the same thing, and merging them |
//! | `listing` | printed lists of records: bibliographies and lists of new books |
//! | `editor` | the state of an open record |
//! | `tui` | the table of named commands; keys to commands, and state to the screen |
//! | `cli` | one module for each subcommand, such as `check` and `doctor` |

#[macro_use]
mod i18n;

mod batch;
mod catalog;
mod check;
mod cli;
pub mod codec;
mod compare;
mod config;
mod crosswalk;
mod display;
mod duplicates;
mod editor;
mod format;
mod interruption;
mod letters;
mod likeness;
mod limits;
mod link;
mod listing;
mod memory;
mod parse;
mod practice;
pub mod record;
mod spelling;
mod sru;
mod store;
mod suggest;
#[cfg(test)]
mod test_support;
mod tui;

pub use cli::run;
#[cfg(feature = "fuzzing")]
pub use crosswalk::check_marc21_conversion;
#[cfg(feature = "fuzzing")]
pub use parse::card::invariants::check_card_reader;
