//! Text that people paste, read into fields.
//!
//! [`read`] tells the kinds of text apart. Nothing is dropped: text that cannot be placed is
//! refused, and every guess comes back as a [`Review`].
//!
//! | Module | Its one job |
//! |---|---|
//! | `card` | catalogue cards and ISBD descriptions |
//! | `complete` | the links and the values that follow, for a card or another library's record |
//! | `tagged` | lines with tags and subfield codes, in the layouts of several programs and manuals |

pub(crate) mod card;
mod complete;
mod tagged;

use std::fmt;
use std::sync::Arc;

use card::CardReader;
pub(crate) use card::Vocabulary;
pub(crate) use tagged::prices;

use crate::config::ConfigError;
use crate::format::Mask;
use crate::letters::{to_nfc, without_invisible};
use crate::practice::Practice;
use crate::record::{Record, Subfield, Tag};

/// The most text that is read at once.
pub(crate) const MAX_BYTES: usize = crate::limits::PASTE_BYTES;

/// The most that is read from one file of cards.
pub(crate) const MAX_FILE_BYTES: usize = crate::limits::TEXT_FILE_BYTES;

/// Where the text is to go.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub(crate) practice: &'a Practice,
    /// The mask of the open record, if there is one.
    pub(crate) mask: Option<&'a Arc<Mask>>,
    /// The field that the cursor is in.
    pub(crate) field: Option<Tag>,
}

/// What a text turned out to be.
#[derive(Debug)]
pub(crate) enum Parsed {
    /// Ordinary text, such as `US $5`.
    Text,
    /// Subfields for the field that the cursor is in. In `Kos $bAna`, `Kos` is the `lead`.
    /// The `guesses` are sentences for the person who pasted them.
    Subfields { lead: String, subfields: Vec<Subfield>, guesses: Vec<String> },
    /// Fields, or whole records. There is at least one.
    Records(Vec<ParsedRecord>),
}

/// The fields of one record, which need not be all of them.
#[derive(Clone, Debug, Default)]
pub(crate) struct ParsedRecord {
    pub(crate) record: Record,
    pub(crate) reviews: Vec<Review>,
    /// Sentences about the record as a whole.
    pub(crate) notes: Vec<String>,
    /// The mask that the text calls for, if it says what kind of record it describes.
    pub(crate) mask: Option<Arc<Mask>>,
    /// The line of the text on which it starts, counting from 1.
    pub(crate) line: usize,
}

/// A guess, which a person should look at. The positions are those in the parsed record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Review {
    pub(crate) field: usize,
    pub(crate) subfield: Option<usize>,
    pub(crate) reason: String,
}

/// Why a text that is meant as a record cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Refusal {
    /// Counting from 1.
    pub(crate) line: Option<usize>,
    pub(crate) reason: String,
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(out, "{}: {}", tr!("codec-line", line = line), self.reason),
            None => out.write_str(&self.reason),
        }
    }
}

/// Reads a text of any kind.
pub(crate) fn read(text: &str, target: &Target) -> Result<Parsed, Refusal> {
    check_size(text)?;
    let text = clean(text);
    if let Some(parsed) = tagged::read(&text, target)? {
        return Ok(parsed);
    }
    // A card has a number and several words. This spares most short pastes the reader's start.
    if !text.contains(|c: char| c.is_ascii_digit()) || text.split_whitespace().nth(2).is_none() {
        return Ok(Parsed::Text);
    }
    let mistake = |error: ConfigError| Refusal { line: None, reason: error.to_string() };
    let vocabulary = Vocabulary::load(&target.practice.config).map_err(mistake)?;
    let cards = CardReader::new(target.practice, &vocabulary).map_err(mistake)?.read(&text);
    match cards.results.into_iter().collect::<Result<Vec<_>, _>>() {
        Ok(records) if !records.is_empty() => Ok(Parsed::Records(records)),
        Err(refusal) if cards.has_header => Err(refusal),
        _ => Ok(Parsed::Text),
    }
}

/// Reads the text of a file, in which everything is meant as records. A card that cannot be read
/// is refused by itself, and the others are still read.
pub(crate) fn read_all(
    text: &str,
    practice: &Practice,
    vocabulary: &Vocabulary,
) -> Result<Vec<Result<ParsedRecord, Refusal>>, ConfigError> {
    let text = clean(text);
    let mut results = match tagged::read(&text, &Target { practice, mask: None, field: None }) {
        Ok(Some(Parsed::Records(records))) => records.into_iter().map(Ok).collect(),
        Ok(_) => CardReader::new(practice, vocabulary)?.read(&text).results,
        Err(refusal) => vec![Err(refusal)],
    };
    if results.is_empty() {
        results.push(Err(Refusal { line: None, reason: tr!("card-empty") }));
    }
    Ok(results)
}

/// Refuses a text of more than [`MAX_BYTES`].
pub(crate) fn check_size(text: &str) -> Result<(), Refusal> {
    if text.len() <= MAX_BYTES {
        return Ok(());
    }
    let reason = tr!("parse-too-long", size = text.len().div_ceil(1024), limit = MAX_BYTES / 1024);
    Err(Refusal { line: None, reason })
}

/// The text with composed letters, line feeds for every kind of line end, plain spaces, and no
/// invisible characters. A terminal sends the line ends of a paste as carriage returns.
pub(crate) fn clean(text: &str) -> String {
    // A soft hyphen at the end of a line stands inside a word.
    let text = with_line_feeds(text).replace("\u{ad} \n", "").replace("\u{ad}\n", "");
    to_nfc(&without_invisible(&text)).into_owned()
}

/// The text with a line feed for every kind of line end.
pub(crate) fn with_line_feeds(text: &str) -> String {
    let other_ends = ['\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace(other_ends, "\n")
}
