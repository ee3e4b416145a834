//! A subfield's values as the text of one cell, and back.
//!
//! `|` separates fields, and a field that lacks the subfield keeps its place: three copies, the
//! second without a number, are `101 | | 103`. A subfield that repeats inside a field is written as
//! in the text form: `slv $a eng`. Whatever could be taken for this markup, or would not survive a
//! spreadsheet, is written in braces as the text form writes it.

use crate::codec::{push_braced, unescape_braces};
use crate::letters::{is_invisible, to_nfc};
use crate::limits;
use crate::record::{Field, SubfieldCode};

const DELETE: &str = "{delete}";
const DELETE_FIELD: &str = "{delete field}";
/// At the start of a cell, it says that the cell is meant as it stands, however mangled it looks.
pub(super) const EXACTLY: &str = "{exactly}";
/// Stands for a value that no cell can hold, and leaves it alone.
pub(super) const TOO_LONG: &str = "{too long}";
/// A spreadsheet runs a cell of a CSV file that starts with one of these.
pub(super) const FORMULA_SIGNS: [char; 4] = ['=', '+', '-', '@'];

/// What a cell asks for in the place of one value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Keep,
    Delete,
    DeleteField,
    /// With its accents composed.
    Text(String),
}

impl Value {
    pub(super) fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub(super) fn deletes(&self) -> bool {
        matches!(self, Self::Delete | Self::DeleteField)
    }

    /// Whether it is this value of a record, however that encodes its accents.
    pub(super) fn is(&self, stored: &str) -> bool {
        self.text().is_some_and(|text| text == to_nfc(stored))
    }
}

/// The cell for a subfield of these fields. It is empty if none has the subfield.
pub(super) fn write(fields: &[(usize, &Field)], code: SubfieldCode) -> String {
    if fields.iter().all(|(_, field)| field.value(code).is_none()) {
        return String::new();
    }
    let (mut cell, marker) = (Vec::new(), format!("${code} "));
    for (index, (_, field)) in fields.iter().enumerate() {
        if index > 0 {
            cell.extend_from_slice(b"| ");
        }
        for (index, value) in field.values(code).enumerate() {
            if index > 0 {
                cell.extend_from_slice(marker.as_bytes());
            }
            push_value(&mut cell, value, code);
            cell.push(b' ');
        }
    }
    String::from_utf8_lossy(cell.trim_ascii_end()).into_owned()
}

fn push_value(cell: &mut Vec<u8>, value: &str, code: SubfieldCode) {
    for (at, sign) in value.char_indices() {
        let rest = &value[at + sign.len_utf8()..];
        let needs_braces = match sign {
            '|' | '{' | '\u{fffe}' | '\u{ffff}' => true,
            ' ' => at == 0 || rest.is_empty(),
            '$' => rest.starts_with(code.as_char()),
            '\'' => at == 0 && !rest.starts_with(char::is_alphabetic),
            // `="070"` is read as 070, which is how some programs protect zeros.
            '"' => at == 1 && value.starts_with('='),
            // A workbook writes a carriage return as `_x000D_`, and programs differ on such text.
            '_' => rest.starts_with('x') && rest.as_bytes().get(5) == Some(&b'_'),
            _ => sign.is_control() || sign.is_whitespace() || is_invisible(sign),
        };
        match needs_braces {
            true => push_braced(cell, sign),
            false => cell.extend_from_slice(sign.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
}

/// For each field that the cell speaks of, what it asks for in the place of each value.
pub(super) fn parse(cell: &str, code: SubfieldCode) -> Result<Vec<Vec<Value>>, String> {
    let marker = format!("${code}");
    let parse_field = |text: &str| {
        let (mut values, mut start) = (Vec::new(), 0);
        for (at, _) in text.match_indices(&marker) {
            let (before, after) = (&text[..at], &text[at + marker.len()..]);
            let stands_alone =
                before.ends_with(' ') && (after.is_empty() || after.starts_with(' '));
            if stands_alone || (at == 0 && after.starts_with(' ')) {
                values.push(parse_value(&text[start..at])?);
                start = at + marker.len();
            }
        }
        values.push(parse_value(&text[start..])?);
        Ok(values)
    };
    cell.split('|').map(|text| parse_field(text.trim())).collect()
}

fn parse_value(text: &str) -> Result<Value, String> {
    let text = text.trim();
    let plain = unescape_braces(text);
    let is_word = text.starts_with('{') && text.ends_with('}') && plain == text;
    let has_word = [DELETE, DELETE_FIELD, EXACTLY, TOO_LONG].iter().any(|it| text.contains(it));
    match text {
        _ if plain.bytes().all(|byte| byte == b' ') => Ok(Value::Keep),
        _ if text.eq_ignore_ascii_case(DELETE) => Ok(Value::Delete),
        _ if text.eq_ignore_ascii_case(DELETE_FIELD) => Ok(Value::DeleteField),
        _ if is_word || has_word => Err(tr!("sheet-unknown-word", cell = text)),
        _ => Ok(Value::Text(to_nfc(&plain).into_owned())),
    }
}

/// The cell without the apostrophe that kept it from being taken for a formula or a number.
pub(super) fn without_apostrophe(cell: &str) -> &str {
    let is_number = |rest: &str| {
        rest.starts_with(|sign: char| sign.is_ascii_digit()) && !rest.contains(char::is_alphabetic)
    };
    let rest = cell.strip_prefix('\'');
    rest.filter(|rest| rest.starts_with(FORMULA_SIGNS) || is_number(rest)).unwrap_or(cell)
}

pub(super) fn is_too_long(cell: &str) -> bool {
    cell.len() > limits::XLSX_CELL && cell.encode_utf16().count() > limits::XLSX_CELL
}
