//! The two forms of BISIS, a Serbian library system whose format is close to COMARC.
//!
//! One has a record a line, with the separators of ISO 2709 but no leader or directory. The other
//! has a field a line, with each code in brackets: `200 0# [a]Seobe  [f]Miloš Crnjanski`.

use super::error::{ParseError, excerpt};
use super::notes::{Repair, Repairs};
use super::{iso2709, lines};
use crate::record::{
    EMBEDDING_CODE, EmbeddedField, Field, Record, Subfield, SubfieldCode, Tag, parse_indicator,
};

pub(super) fn starts_line_form(line: &[u8]) -> bool {
    matches!(line, [b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', _, _, 0x1f, ..])
}

pub(super) fn read_line_form(text: &str, repairs: &mut Repairs) -> Result<Record, ParseError> {
    let mut fields = Vec::new();
    lines::for_each_line(text, |line| {
        for written in without_end_spaces(line)
            .split(['\u{1e}', '\u{1d}'])
            .filter(|part| !part.trim().is_empty())
        {
            let (tag, rest) = split_tag(written)
                .ok_or_else(|| tr!("codec-bisis-not-a-field", line = excerpt(written)))?;
            fields.push(iso2709::read_field(tag, rest, repairs)?);
        }
        Ok(())
    })?;
    Ok(Record::new(fields))
}

/// Trims the end of a line, unless its last field has no subfields. The trailing spaces are then
/// that field's blank indicators.
fn without_end_spaces(line: &str) -> &str {
    let last = line.rsplit('\u{1e}').next().unwrap_or_default();
    if last.contains('\u{1f}') { line.trim_end_matches([' ', '\t']) } else { line }
}

pub(super) fn starts_bracket_form(line: &[u8]) -> bool {
    matches!(line, [b'0'..=b'9', _, _, b' ', _, _, b' ', rest @ ..]
        if matches!(rest.trim_ascii_start(), [b'[', _, b']', ..]))
}

pub(super) fn read_bracket_form(text: &str, repairs: &mut Repairs) -> Result<Record, ParseError> {
    // Some versions of BISIS put two spaces before each code, and some nothing.
    let is_spaced = text.match_indices("  [").any(|(at, _)| split_code(&text[at + 2..]).is_some());
    let mut fields = Vec::new();
    lines::for_each_line(text, |line| {
        let field = split_head(line.trim()).and_then(|(tag, indicators, rest)| {
            Some(Field::new(tag, indicators, read_subfields(rest, is_spaced, repairs)?))
        });
        fields.push(field.ok_or_else(|| tr!("codec-bisis-not-a-field", line = excerpt(line)))?);
        Ok(())
    })?;
    Ok(Record::new(fields))
}

fn split_tag(text: &str) -> Option<(Tag, &str)> {
    let (tag, rest) = text.split_at_checked(3)?;
    Some((Tag::from_bytes(tag.as_bytes())?, rest))
}

fn split_head(text: &str) -> Option<(Tag, [char; 2], &str)> {
    let (tag, rest) = split_tag(text)?;
    let mut characters = rest.strip_prefix(' ')?.chars();
    let indicators = [characters.next()?, characters.next()?].map(parse_indicator);
    Some((tag, indicators, characters.as_str().trim_start()))
}

/// The code in the brackets that open `text`, and what follows them.
fn split_code(text: &str) -> Option<(SubfieldCode, &str)> {
    match text.as_bytes() {
        [b'[', code @ (b'a'..=b'z' | b'0'..=b'9'), b']', ..] => {
            Some((SubfieldCode::new(char::from(*code)), &text[3..]))
        }
        _ => None,
    }
}

fn read_subfields(mut text: &str, is_spaced: bool, repairs: &mut Repairs) -> Option<Vec<Subfield>> {
    let mut subfields = Vec::new();
    while !text.is_empty() {
        let (code, rest) = split_code(text)?;
        let embedded = rest.trim_start().strip_prefix("{{").filter(|_| code == EMBEDDING_CODE);
        if let Some(embedded) = embedded {
            let (inner, after) = embedded.split_once("}}")?;
            let (tag, indicators, inner) = split_head(inner)?;
            subfields.push(Subfield::new(code, &EmbeddedField::opening_value(tag, indicators)));
            subfields.extend(match split_code(inner) {
                Some(_) => read_subfields(inner.trim_end(), is_spaced, repairs)?,
                None => read_bare_subfields(inner, repairs)?,
            });
            text = after.trim_start();
        } else {
            let (value, after) = rest.split_at(value_length(rest, is_spaced));
            subfields.push(Subfield::new(code, value.trim()));
            text = after;
        }
    }
    Some(subfields)
}

/// The length of the value before the next subfield code. BISIS does not escape brackets, so an
/// ordinary value such as `[8] str.` must not be taken for subfield 8.
fn value_length(text: &str, is_spaced: bool) -> usize {
    let opens = |&at: &usize| {
        split_code(&text[at..]).is_some_and(|(code, after)| match is_spaced {
            true => text[..at].ends_with("  "),
            false => !(code.as_char().is_ascii_digit() && after.starts_with([' ', ',', '-', '.'])),
        })
    };
    text.match_indices('[').map(|(at, _)| at).find(opens).unwrap_or(text.len())
}

/// Parses subfields written without brackets, such as `a Petrović b Ana`. A code is recognised only
/// by being a word of one character, so digits and one-letter Serbian words are a guess.
fn read_bare_subfields(text: &str, repairs: &mut Repairs) -> Option<Vec<Subfield>> {
    const SERBIAN_WORDS: &str = "aiosuk";
    let mut subfields: Vec<Subfield> = Vec::new();
    let mut words = text.split_whitespace().peekable();
    while let Some(word) = words.next() {
        let sign =
            word.parse().ok().filter(|c: &char| c.is_ascii_lowercase() || c.is_ascii_digit());
        let is_doubtful = |c: char| c.is_ascii_digit() || SERBIAN_WORDS.contains(c);
        let before_number = words.peek().is_some_and(|next| next.parse::<u64>().is_ok());
        if sign.is_some_and(is_doubtful) && !subfields.is_empty() {
            repairs.add(Repair::GuessedSubfields);
        }
        let is_code = |&c: &char| {
            subfields.is_empty() || !is_doubtful(c) || (c.is_ascii_digit() && before_number)
        };
        match sign.filter(is_code) {
            Some(code) => subfields.push(Subfield::new(SubfieldCode::new(code), "")),
            None => {
                let value = &mut subfields.last_mut()?.value;
                value.push_str(if value.is_empty() { "" } else { " " });
                value.push_str(word);
            }
        }
    }
    Some(subfields)
}
