//! An ISBN as people type it and scanners send it, and the forms in which catalogues hold it.

use std::fmt;
use std::sync::LazyLock;

use indexmap::IndexSet;
use isbn::{Isbn10, Isbn13};
use regex::Regex;

use crate::letters::without_invisible;

/// A valid ISBN. Its forms of ten and of thirteen digits are equal.
#[derive(Clone, Debug)]
pub(crate) struct Isbn {
    /// The thirteen digits.
    long: String,
    /// The ten or thirteen characters that were given, without hyphens.
    given: String,
    /// The two or five digits that a scanner has read from the small barcode beside it.
    add_on: String,
}

impl Isbn {
    /// Reads the ISBN that the text starts with, as in `ISBN 0-306-40615-2 (pbk.)`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        Self::split(&without_invisible(text)).map(|(isbn, _)| isbn)
    }

    /// Reads the first number in the text, whatever stands before it, as in `Broš.: 86-11-14123-7`.
    pub(crate) fn find(text: &str) -> Option<Self> {
        Self::parse(text).or_else(|| Self::parse(&text[text.find(|c: char| c.is_ascii_digit())?..]))
    }

    /// Like [`Self::parse`], with the text that follows the ISBN.
    pub(crate) fn split(text: &str) -> Option<(Self, &str)> {
        static LABEL: LazyLock<Option<Regex>> = LazyLock::new(|| {
            Regex::new(r"(?i)^\s*(?:(?:isbn|исбн)(?:[- ]?1[03][: ])?[:\s]*)?").ok()
        });
        let text = &text[LABEL.as_ref()?.find(text)?.end()..];
        // Each entry has the characters up to the end of a group, and the text after them.
        let (mut ends, mut bare) = (Vec::new(), String::new());
        for (at, sign) in text.char_indices().chain([(text.len(), '\n')]) {
            match sign {
                _ if bare.len() > 18 => break,
                '0'..='9' => bare.push(sign),
                'X' | 'x' | 'Х' | 'х' if bare.len() == 9 => bare.push('X'),
                ' ' | '-' | '‐'..='―' | '−' => ends.push((bare.clone(), &text[at..])),
                _ => {
                    ends.push((bare.clone(), &text[at..]));
                    break;
                }
            }
        }
        let is_long =
            |bare: &str| matches!(bare.len(), 13 | 15 | 18) && matches!(&bare[..3], "978" | "979");
        // A mistyped long number must not pass because its first ten digits happen to be valid.
        let long = ends.iter().rfind(|(bare, _)| is_long(bare));
        let short = || ends.iter().find(|(bare, rest)| bare.len() == 10 && !rest.starts_with('-'));
        let (bare, rest) = long.or_else(short)?;
        let (given, add_on) = bare.split_at(bare.len().min(13));
        let long = match given.parse().ok()? {
            isbn::Isbn::_10(short) => Isbn13::from(short).to_string(),
            // 979-0 is printed music, which has an ISMN.
            isbn::Isbn::_13(_) if given.starts_with("9790") => return None,
            isbn::Isbn::_13(long) => long.to_string(),
        };
        Some((Self { long, given: given.to_owned(), add_on: add_on.to_owned() }, rest))
    }

    /// The thirteen digits, which are the same for both of its forms.
    pub(crate) fn into_digits(self) -> String {
        self.long
    }

    /// The thirteen digits as a number.
    pub(crate) fn number(&self) -> i64 {
        self.long.parse().unwrap_or_default()
    }

    pub(crate) fn add_on(&self) -> Option<&str> {
        Some(self.add_on.as_str()).filter(|digits| !digits.is_empty())
    }

    /// Thirteen and ten digits, each without and with hyphens. One that starts with 979 has no
    /// short form.
    pub(crate) fn forms(&self) -> IndexSet<String> {
        let long = self.long.parse::<Isbn13>().ok().filter(|_| self.long.starts_with("978"));
        let short = long.and_then(|long| Isbn10::try_from(long).ok()).map(|it| it.to_string());
        let bare = [self.long.clone()].into_iter().chain(short);
        bare.flat_map(|bare| [bare.clone(), hyphenated(&bare).unwrap_or(bare)]).collect()
    }
}

/// None for a number outside the ranges that are in use, which has no agreed hyphens.
fn hyphenated(bare: &str) -> Option<String> {
    let text = bare.parse::<isbn::Isbn>().ok()?.hyphenate().ok()?.to_string();
    text.split('-').all(|group| !group.is_empty()).then_some(text)
}

impl PartialEq for Isbn {
    fn eq(&self, other: &Self) -> bool {
        self.long == other.long
    }
}

impl Eq for Isbn {}

/// In the length in which it was given, with hyphens.
impl fmt::Display for Isbn {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(hyphenated(&self.given).as_ref().unwrap_or(&self.given))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_isbn_is_read_however_it_comes() {
        for (text, isbn, add_on) in [
            ("9780306406157", "978-0-306-40615-7", None),
            ("978030640615751299", "978-0-306-40615-7", Some("51299")),
            ("9780306406157 05", "978-0-306-40615-7", Some("05")),
            ("ISBN-13: 978 0 306–40615–7 (pbk.)", "978-0-306-40615-7", None),
            ("\u{200e}isbn 0306406152 2nd ed.", "0-306-40615-2", None),
            ("080442957x", "0-8044-2957-X", None),
        ] {
            let read = Isbn::parse(text).unwrap_or_else(|| panic!("{text}"));
            assert_eq!((read.to_string().as_str(), read.add_on()), (isbn, add_on));
        }
    }

    #[test]
    fn other_numbers_are_not_isbns() {
        let others = "9780306406158,97803064061571,306406152,9.78031E+12,9790260000438,\
                      9770023242008,0306406152-1,03064061521,";
        for text in others.split(',') {
            assert_eq!(Isbn::parse(text), None, "{text}");
        }
    }

    #[test]
    fn it_has_four_forms_or_two() {
        let forms = |text| Vec::from_iter(Isbn::parse(text).unwrap().forms());
        assert_eq!(
            forms("080442957X"),
            ["9780804429573", "978-0-8044-2957-3", "080442957X", "0-8044-2957-X"]
        );
        assert_eq!(forms("9791090636071"), ["9791090636071", "979-10-90636-07-1"]);
    }
}
