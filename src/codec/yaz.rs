//! The lines that `yaz-marcdump` prints: a bare leader, then fields with spaces for blanks.
//!
//! The form has no escapes. Only a space, a `$`, a code and a space open a subfield.

use super::error::{ParseError, excerpt};
use super::escape::is_control_tag;
use super::notes::Repairs;
use super::{leader, lines};
use crate::record::{BLANK, Field, Record, Subfield, SubfieldCode, Tag};

pub(super) fn is_leader(line: &[u8]) -> bool {
    let digits =
        |range| line.get(range).is_some_and(|part: &[u8]| part.iter().all(u8::is_ascii_digit));
    line.len() <= leader::LENGTH && digits(0..5) && digits(12..17)
}

pub(super) fn read(text: &str, repairs: &mut Repairs) -> Result<Record, ParseError> {
    let trimmed = lines::has_padded_leader(text, 0).then(|| lines::without_padding(text, repairs));
    let mut record = Record::default();
    lines::for_each_line(trimmed.as_deref().unwrap_or(text), |line| {
        if is_leader(line.trim_end().as_bytes()) {
            leader::set(&mut record, line, repairs)?;
        } else if !lines::is_yaz_warning(line.as_bytes()) {
            let not_a_field = || tr!("codec-text-not-a-field", line = excerpt(line));
            record.fields.push(read_field(line).ok_or_else(not_a_field)?);
        }
        Ok(())
    })?;
    Ok(record)
}

fn read_field(line: &str) -> Option<Field> {
    let (tag, rest) = line.split_at_checked(3)?;
    let tag = Tag::from_bytes(tag.as_bytes())?;
    let rest = if rest.is_empty() { rest } else { rest.strip_prefix(' ')? };
    let mut characters = rest.chars();
    let indicators = [(); 2].map(|()| characters.next().unwrap_or(BLANK));
    let mut rest_of_line = characters.as_str();
    if is_control_tag(tag) && split_code(rest_of_line).is_none() {
        return Some(Field::control(tag, rest));
    }
    let mut subfields = Vec::new();
    while !rest_of_line.is_empty() {
        let (code, after) = split_code(rest_of_line)?;
        let mut ends = after.match_indices(" $").map(|(at, _)| at);
        let end = ends.find(|&at| split_code(&after[at..]).is_some()).unwrap_or(after.len());
        subfields.push(Subfield::new(code, &after[..end]));
        rest_of_line = &after[end..];
    }
    Some(Field::new(tag, indicators, subfields))
}

/// The code of the subfield that opens `text`, and what follows it.
fn split_code(text: &str) -> Option<(SubfieldCode, &str)> {
    let mut characters = text.strip_prefix(" $")?.chars();
    let code = characters.next().filter(|code| code.is_alphanumeric())?;
    let rest = characters.as_str();
    Some((SubfieldCode::new(code), if rest.is_empty() { rest } else { rest.strip_prefix(' ')? }))
}
