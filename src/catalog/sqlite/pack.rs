//! A record as the bytes that are stored, from which exactly that record comes back.
//!
//! A number takes seven bits a byte, the lowest first, and a character is its number. Text is its
//! length and its UTF-8. The first byte says whether a leader follows. Each field is its tag and
//! a number: 0 for a control field, followed by its text; else one more than its subfields,
//! followed by the two indicators and each subfield's code and text.

use crate::record::{Field, Record, Subfield, SubfieldCode, Tag};

const PLAIN: u8 = 0;
const WITH_LEADER: u8 = 1;

pub(crate) fn pack(record: &Record) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(1024);
    match &record.leader {
        None => bytes.push(PLAIN),
        Some(leader) => {
            bytes.push(WITH_LEADER);
            put_bytes(&mut bytes, leader.as_bytes());
        }
    }
    for field in &record.fields {
        bytes.extend(field.tag.bytes());
        if let Some(value) = &field.control {
            bytes.push(0);
            put_bytes(&mut bytes, value.as_bytes());
            continue;
        }
        put_number(&mut bytes, field.subfields.len() + 1);
        for indicator in field.indicators {
            put_number(&mut bytes, indicator as usize);
        }
        for subfield in &field.subfields {
            put_number(&mut bytes, subfield.code.as_char() as usize);
            put_bytes(&mut bytes, subfield.value.as_bytes());
        }
    }
    bytes
}

/// None if the bytes are damaged.
pub(crate) fn unpack(bytes: &[u8]) -> Option<Record> {
    let mut rest = Unpacker(bytes);
    let leader = match rest.take(1)? {
        [PLAIN] => None,
        [WITH_LEADER] => Some(rest.text()?.into()),
        _ => return None,
    };
    let mut fields = Vec::with_capacity(24);
    while !rest.0.is_empty() {
        let tag = Tag::from_bytes(rest.take(3)?)?;
        let Some(count) = rest.number()?.checked_sub(1) else {
            fields.push(Field::control(tag, rest.text()?));
            continue;
        };
        let indicators = [rest.character()?, rest.character()?];
        let mut subfields = Vec::with_capacity(count.min(rest.0.len()));
        for _ in 0..count {
            subfields.push(Subfield::new(SubfieldCode::new(rest.character()?), rest.text()?));
        }
        fields.push(Field::new(tag, indicators, subfields));
    }
    Some(Record { leader, fields })
}

/// Adds one item to a list of byte strings.
pub(in crate::catalog) fn put_bytes(list: &mut Vec<u8>, item: &[u8]) {
    put_number(list, item.len());
    list.extend_from_slice(item);
}

/// The items of such a list.
pub(in crate::catalog) fn items(list: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut rest = Unpacker(list);
    std::iter::from_fn(move || rest.bytes())
}

fn put_number(bytes: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

struct Unpacker<'a>(&'a [u8]);

impl<'a> Unpacker<'a> {
    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    fn number(&mut self) -> Option<usize> {
        let mut number = 0;
        for shift in (0..usize::BITS).step_by(7) {
            let byte = *self.0.split_off_first()?;
            number |= usize::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    fn character(&mut self) -> Option<char> {
        char::from_u32(self.number()?.try_into().ok()?)
    }

    fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.number()?;
        self.take(length)
    }

    fn text(&mut self) -> Option<&'a str> {
        std::str::from_utf8(self.bytes()?).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn awkward() -> Record {
        let subfields = vec![
            Subfield::new(SubfieldCode::new('а'), " $5\n\0\u{1f} "),
            Subfield::new(SubfieldCode::new('b'), ""),
            Subfield::new(SubfieldCode::new('c'), &"č".repeat(200)),
        ];
        let fields = vec![
            Field::control(Tag::of(b"005"), "2020"),
            Field::new(Tag::of(b"200"), ['#', 'č'], subfields),
            Field::new(Tag::of(b"ABC"), [' ', ' '], Vec::new()),
        ];
        Record { leader: Some("00000nam  22".into()), fields }
    }

    #[test]
    fn any_record_comes_back_as_it_was() {
        assert_eq!(unpack(&pack(&awkward())), Some(awkward()));
    }

    #[test]
    fn bytes_that_are_cut_short_never_pass_for_the_record() {
        let bytes = pack(&awkward());
        for length in 0..bytes.len() {
            assert_ne!(unpack(&bytes[..length]), Some(awkward()));
        }
    }
}
