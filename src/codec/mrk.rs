//! MarcEdit's mnemonic text: `=200  \1$aCankar$bIvan`. Spaces in it are all part of the values.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::error::{ParseError, excerpt};
use super::escape::{
    CONTROL, first_character, is_control_tag, needs_braces, push_braced, push_char,
    push_with_braces, split_braces,
};
use super::notes::Repairs;
use super::{leader, lines};
use crate::letters::{NON_SORTING_BEGIN, NON_SORTING_END};
use crate::record::{BLANK, Field, Record, Subfield, SubfieldCode, Tag};

/// The mnemonics of accents. One is written either before its letter, as `{caron}c`, or joined to
/// it, as `{ccaron}`.
const ACCENTS: [(&str, char); 13] = [
    ("grave", '\u{300}'),
    ("acute", '\u{301}'),
    ("circ", '\u{302}'),
    ("tilde", '\u{303}'),
    ("macr", '\u{304}'),
    ("breve", '\u{306}'),
    ("dot", '\u{307}'),
    ("uml", '\u{308}'),
    ("ring", '\u{30a}'),
    ("dblac", '\u{30b}'),
    ("caron", '\u{30c}'),
    ("cedil", '\u{327}'),
    ("ogon", '\u{328}'),
];

#[rustfmt::skip]
const CHARACTERS: [(&str, char); 22] = [
    ("Dstrok", 'Đ'), ("dstrok", 'đ'), ("Lstrok", 'Ł'), ("lstrok", 'ł'), ("Ostrok", 'Ø'),
    ("ostrok", 'ø'), ("AElig", 'Æ'), ("aelig", 'æ'), ("OElig", 'Œ'), ("oelig", 'œ'),
    ("THORN", 'Þ'), ("thorn", 'þ'), ("eth", 'ð'), ("inodot", 'ı'), ("szlig", 'ß'), ("copy", '©'),
    ("reg", '®'), ("phono", '℗'), ("pound", '£'), ("deg", '°'), ("middot", '·'), ("plusmin", '±'),
];

/// The spaces that may follow a tag. Text copied from a web page has no-break spaces there.
const SPACES: [char; 2] = [' ', '\u{a0}'];

pub(super) fn starts(line: &[u8]) -> bool {
    matches!(line, [b'=', a, b, c, b' ' | 0xc2, ..] if Tag::from_bytes(&[*a, *b, *c]).is_some())
}

pub(super) fn read(text: &str, repairs: &mut Repairs) -> Result<Record, ParseError> {
    let is_padded =
        lines::has_padded_leader(text, "=LDR  ".len()) || lines::has_padded_fields(text);
    let trimmed = is_padded.then(|| lines::without_padding(text, repairs));
    let mut record = Record::default();
    lines::for_each_line(trimmed.as_deref().unwrap_or(text), |line| {
        let not_a_field = || tr!("codec-mrk-not-a-field", line = excerpt(line));
        let (tag, rest) = split_tag(line).ok_or_else(not_a_field)?;
        let fixed = |value: &str| read_value(&value.replace('\\', " ")).into_owned();
        if let Some(value) = rest.strip_prefix(CONTROL) {
            record.fields.push(Field::control(tag, &fixed(value)));
        } else if tag == leader::TAG && !rest.contains('$') {
            leader::set(&mut record, &fixed(rest), repairs)?;
        } else {
            let data = split_indicators(rest);
            record.fields.push(match data {
                Some((indicators, rest)) if rest.starts_with('$') => {
                    Field::new(tag, indicators, read_subfields(tag, &rest[1..])?)
                }
                _ if is_control_tag(tag) => Field::control(tag, &fixed(rest)),
                Some((indicators, "")) => Field::new(tag, indicators, Vec::new()),
                _ => return Err(not_a_field()),
            });
        }
        Ok(())
    })?;
    Ok(record)
}

fn split_tag(line: &str) -> Option<(Tag, &str)> {
    let (tag, rest) = line.trim_start().strip_prefix('=')?.split_at_checked(3)?;
    let rest = if rest.is_empty() { rest } else { rest.strip_prefix(SPACES)? };
    Some((Tag::from_bytes(tag.as_bytes())?, rest.strip_prefix(SPACES).unwrap_or(rest)))
}

fn split_indicators(text: &str) -> Option<([char; 2], &str)> {
    let indicator = |text| match first_character(text)? {
        ('$', false, _) => None,
        ('\\', false, rest) => Some((BLANK, rest)),
        (character, _, rest) => Some((character, rest)),
    };
    let (first, rest) = indicator(text)?;
    let (second, rest) = indicator(rest)?;
    Some(([first, second], rest))
}

fn read_subfields(tag: Tag, written: &str) -> Result<Vec<Subfield>, String> {
    let subfield = |part| {
        let (code, _, value) =
            first_character(part).ok_or_else(|| tr!("codec-no-code", tag = tag))?;
        Ok(Subfield::new(SubfieldCode::new(code), &read_value(value)))
    };
    if written.is_empty() { Ok(Vec::new()) } else { written.split('$').map(subfield).collect() }
}

fn read_value(mut text: &str) -> Cow<'_, str> {
    if !text.contains('{') {
        return Cow::Borrowed(text);
    }
    let find = |table: &[(&str, char)], name: &str| {
        table.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    };
    let mut plain = String::new();
    let mut accents = Vec::new();
    while let Some((mut letter, _, mut rest)) = first_character(text) {
        if let Some((name, after)) = split_braces(text) {
            let mut joined = name.chars();
            if let Some(accent) = find(&ACCENTS, name) {
                accents.push(accent);
                text = after;
                continue;
            } else if let Some(symbol) = find(&CHARACTERS, name) {
                (letter, rest) = (symbol, after);
            } else if let (Some(base), Some(accent)) =
                (joined.next(), find(&ACCENTS, joined.as_str()))
            {
                accents.push(accent);
                (letter, rest) = (base, after);
            }
        }
        match accents.is_empty() {
            true => plain.push(letter),
            false => plain.extend(std::iter::once(letter).chain(accents.drain(..)).nfc()),
        }
        text = rest;
    }
    plain.extend(accents);
    Cow::Owned(plain)
}

pub(super) fn write(record: &Record, leader: Option<&str>, out: &mut Vec<u8>) {
    if let Some(leader) = leader {
        out.extend_from_slice(b"=LDR  ");
        write_fixed(leader, out);
        out.push(b'\n');
    }
    let start = out.len();
    for field in &record.fields {
        out.push(b'=');
        out.extend_from_slice(&field.tag.bytes());
        out.extend_from_slice(b"  ");
        if let Some(value) = &field.control {
            if !is_control_tag(field.tag) {
                out.extend_from_slice(CONTROL.as_bytes());
            }
            write_fixed(value, out);
        } else {
            field.indicators.into_iter().for_each(|indicator| write_fixed_char(indicator, out));
            if field.subfields.is_empty() && (is_control_tag(field.tag) || field.tag == leader::TAG)
            {
                out.push(b'$');
            }
        }
        for subfield in &field.subfields {
            out.push(b'$');
            write_code(subfield.code.as_char(), out);
            push_with_braces(out, &subfield.value, needs_mnemonic);
        }
        out.push(b'\n');
    }
    // If every field ends in a space, the reader would remove those spaces as padding. Change the
    // end of the last line to prevent that.
    if out.ends_with(b" \n")
        && std::str::from_utf8(&out[start..]).is_ok_and(lines::has_padded_fields)
    {
        out.truncate(out.len() - " \n".len());
        if record.fields.last().is_none_or(|field| field.control.is_none()) {
            out.extend_from_slice(b"{space}");
        } else {
            out.truncate(out.trim_ascii_end().len());
        }
        out.push(b'\n');
    }
}

/// MarcEdit has no mnemonics for the non-sorting marks, and keeps them as they are.
fn needs_mnemonic(character: char) -> bool {
    character == '\\'
        || (needs_braces(character) && ![NON_SORTING_BEGIN, NON_SORTING_END].contains(&character))
}

fn write_code(symbol: char, out: &mut Vec<u8>) {
    if needs_mnemonic(symbol) { push_braced(out, symbol) } else { push_char(out, symbol) }
}

/// Writes a leader or a control field, with a backslash for each blank.
fn write_fixed(value: &str, out: &mut Vec<u8>) {
    value.chars().for_each(|symbol| write_fixed_char(symbol, out));
}

fn write_fixed_char(symbol: char, out: &mut Vec<u8>) {
    match symbol {
        BLANK => out.push(b'\\'),
        _ if SPACES.contains(&symbol) => push_braced(out, symbol),
        _ => write_code(symbol, out),
    }
}
