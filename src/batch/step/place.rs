//! Where a step puts what it adds. An empty subfield of the right code is filled first.

use crate::format::Mask;
use crate::letters::to_nfc;
use crate::record::{Field, Record, Subfield, SubfieldCode, Tag, TagPattern};

pub(super) fn same_text(one: &str, other: &str) -> bool {
    to_nfc(one) == to_nfc(other)
}

pub(super) fn has_value(field: &Field, code: SubfieldCode, value: &str) -> bool {
    field.values(code).any(|own| same_text(own, value))
}

/// Adds a subfield after those that come before it in the format, unless the field has it already.
pub(super) fn put_subfield(field: &mut Field, code: SubfieldCode, value: &str, mask: &Mask) {
    if has_value(field, code, value) {
        return;
    }
    if let Some(empty) = field.subfields.iter_mut().find(|it| it.code == code && it.is_empty()) {
        empty.value = value.into();
        return;
    }
    let usual = mask.format.field(field.tag).map_or(&[][..], |it| &it.subfields);
    let rank = |code| {
        let at = usual.iter().position(|it| it.code == code)?;
        Some((!usual[at].control, at))
    };
    let subfields = &field.subfields;
    let after = subfields.iter().rposition(|it| it.code == code).or_else(|| {
        subfields.iter().rposition(|it| rank(code).is_none() || rank(it.code) < rank(code))
    });
    field.subfields.insert(after.map_or(0, |at| at + 1), Subfield::new(code, value));
}

pub(super) fn put_field(record: &mut Record, field: Field) {
    record.fields.insert(record.insertion_index(field.tag), field);
}

pub(super) fn put_new_field(record: &mut Record, tag: Tag, subfield: Subfield, mask: &Mask) {
    put_field(record, Field::new(tag, mask.default_indicators(tag), vec![subfield]));
}

/// Which of the fields with its tag a subfield came from, and how many there were.
#[derive(Clone, Copy)]
pub(super) struct FieldPosition {
    position: usize,
    among: usize,
}

impl FieldPosition {
    pub(super) fn of(field: usize, record: &Record) -> Self {
        let alike = || record.fields_matching(record.fields[field].tag);
        Self { position: alike().filter(|&(at, _)| at < field).count(), among: alike().count() }
    }

    /// The field with this tag that receives the source's subfield. A field that cannot repeat always
    /// does. With two 700 and two 900 fields, `copy 700f to 900f` pairs them in order. If the counts
    /// differ there is no pair, since a 900 could be about another person.
    pub(super) fn paired_field(self, tag: Tag, record: &Record, mask: &Mask) -> Option<usize> {
        let position = match mask.repeatable(tag) {
            true => {
                Some(self.position).filter(|_| record.fields_matching(tag).count() == self.among)?
            }
            false => 0,
        };
        record.fields_matching(tag).nth(position).map(|(at, _)| at)
    }
}

/// The tag that `pattern` gives a field tagged `own`: `90X` makes 902 of 702.
pub(super) fn tag_for(pattern: TagPattern, own: Tag) -> Tag {
    let written = pattern.to_string();
    let digits =
        written.bytes().zip(own.bytes()).map(|(new, own)| if new == b'X' { own } else { new });
    Tag::from_bytes(&digits.collect::<Vec<_>>()).unwrap_or(own)
}
