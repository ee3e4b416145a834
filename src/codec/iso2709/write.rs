//! Writing one ISO 2709 record. What does not fit its limits is refused.

use super::read::{RecordStructure, read_field};
use super::{
    BASE_ADDRESS, DELIMITER, FIELD_END, RECORD_END, RECORD_LENGTH, has_control_tag, put_number,
};
use crate::codec::notes::Repairs;
use crate::codec::{Encoding, Form, Refusal, leader};
use crate::limits;
use crate::record::{Field, Record, Tag};

const ENTRY_LENGTH: usize = 12;

pub(in crate::codec) fn write(
    record: &Record,
    encoding: Encoding,
    out: &mut Vec<u8>,
) -> Result<(), Refusal> {
    let leader = leader::of(record);
    let fields = record.fields.iter().map(|field| (field.tag, field));
    assemble(leader.as_bytes(), fields, out, |_, field, out| write_field(field, encoding, out))
}

/// Writes a record that is already ISO 2709 without decoding it, with its structure put right.
pub(in crate::codec) fn copy(
    bytes: &[u8],
    repairs: &mut Repairs,
    out: &mut Vec<u8>,
) -> Result<(), String> {
    let RecordStructure { leader, fields } = RecordStructure::of(bytes, repairs)?;
    let start = out.len();
    // A code may be missing, or be a letter that takes several bytes in UTF-8.
    let is_odd_code =
        |&[before, code]: &[u8; 2]| (before == DELIMITER) & !(b' '..=b'~').contains(&code);
    let has_odd_code = bytes.array_windows().fold(false, |any, pair| any | is_odd_code(pair));
    let copied = assemble(&leader, fields.into_iter(), out, |tag, range, out| {
        let field = &bytes[range];
        let is_usual = !has_odd_code
            && match field {
                [b' '..=b'~', b' '..=b'~', DELIMITER, ..] => true,
                _ => has_control_tag(tag) && !field.contains(&DELIMITER),
            };
        if is_usual {
            out.extend_from_slice(field);
            return Ok(());
        }
        // Any encoding of one byte a character carries the text through unchanged.
        let is_utf8 = str::from_utf8(field).is_ok();
        let encoding = if is_utf8 { Encoding::Utf8 } else { Encoding::Cp852 };
        let text = encoding.decode(field).unwrap_or_default();
        write_field(&read_field(tag, &text, repairs).map_err(Refusal)?, encoding, out)
    });
    copied.inspect_err(|_| out.truncate(start)).map_err(|refusal| refusal.0)
}

fn assemble<F>(
    leader: &[u8],
    fields: impl ExactSizeIterator<Item = (Tag, F)>,
    out: &mut Vec<u8>,
    mut write_field: impl FnMut(Tag, F, &mut Vec<u8>) -> Result<(), Refusal>,
) -> Result<(), Refusal> {
    if let Some(&byte) = leader.iter().find(|byte| byte.is_ascii_control()) {
        return Err(Refusal::character(byte.into(), leader::TAG, Form::Iso2709));
    }
    let start = out.len();
    let directory = start + leader::LENGTH;
    out.extend_from_slice(leader);
    out.resize(directory + fields.len() * ENTRY_LENGTH, b' ');
    out.push(FIELD_END);
    let base = out.len();
    let mut past_limit = None;
    for (index, (tag, field)) in fields.enumerate() {
        let field_start = out.len();
        write_field(tag, field, out)?;
        out.push(FIELD_END);
        let length = out.len() - field_start;
        if length > limits::ISO_2709_FIELD {
            return Err(Refusal(tr!(
                "codec-iso-long-field",
                tag = tag,
                length = length,
                limit = limits::ISO_2709_FIELD
            )));
        } else if out.len() - start >= limits::ISO_2709_RECORD {
            past_limit.get_or_insert(tag);
        }
        let entry = &mut out[directory + index * ENTRY_LENGTH..][..ENTRY_LENGTH];
        entry[..3].copy_from_slice(&tag.bytes());
        put_number(&mut entry[3..7], length);
        put_number(&mut entry[7..], field_start - base);
    }
    out.push(RECORD_END);
    let length = out.len() - start;
    if let Some(tag) = past_limit {
        return Err(Refusal(tr!(
            "codec-iso-long-record",
            tag = tag,
            length = length,
            limit = limits::ISO_2709_RECORD
        )));
    }
    let leader = &mut out[start..directory];
    put_number(&mut leader[RECORD_LENGTH], length);
    put_number(&mut leader[BASE_ADDRESS], base - start);
    // These positions describe the structure just written; other readers obey them.
    leader[10..12].copy_from_slice(b"22");
    leader[20..22].copy_from_slice(b"45");
    if leader[22] != b' ' {
        leader[22] = b'0';
    }
    Ok(())
}

fn write_field(field: &Field, encoding: Encoding, out: &mut Vec<u8>) -> Result<(), Refusal> {
    let tag = field.tag;
    let unencodable = |character| Refusal::character(character, tag, Form::Iso2709);
    let push_text = |out: &mut Vec<u8>, text: &str| {
        refuse_separators(text, tag)?;
        encoding.encode(text, out).map_err(unencodable)
    };
    // The leader says that an indicator and a subfield's code take one byte each.
    let push_code = |out: &mut Vec<u8>, symbol: char| {
        let byte = match symbol {
            ' '..='~' => symbol as u8,
            _ => {
                refuse_separators(symbol.encode_utf8(&mut [0; 4]), tag)?;
                let byte = encoding.byte_of(symbol).filter(|_| !symbol.is_control());
                byte.ok_or_else(|| Refusal::code(symbol, tag, Form::Iso2709))?
            }
        };
        out.push(byte);
        Ok(())
    };
    // When a field has no subfields, a reader decides from its tag whether it is a
    // control field. Refuse a field that would be read back as the wrong kind.
    if field.subfields.is_empty() && has_control_tag(tag) != field.control.is_some() {
        return Err(Refusal(tr!("codec-iso-no-subfields", tag = tag)));
    }
    if let Some(value) = &field.control {
        return push_text(out, value);
    }
    field.indicators.into_iter().try_for_each(|indicator| push_code(out, indicator))?;
    for subfield in &field.subfields {
        out.push(DELIMITER);
        push_code(out, subfield.code.as_char())?;
        push_text(out, &subfield.value)?;
    }
    Ok(())
}

/// Refuses text that contains one of ISO 2709's three separators, which cannot be escaped.
fn refuse_separators(text: &str, tag: Tag) -> Result<(), Refusal> {
    match text.bytes().find(|byte| (RECORD_END..=DELIMITER).contains(byte)) {
        Some(byte) => Err(Refusal::character(char::from(byte), tag, Form::Iso2709)),
        None => Ok(()),
    }
}
