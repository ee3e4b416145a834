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

/// The same as [`put_field`] for each in turn.
pub(super) fn put_fields(record: &mut Record, fields: Vec<Field>) {
    for run in fields.chunk_by(|one, next| one.tag == next.tag) {
        let at = record.insertion_index(run[0].tag);
        record.fields.splice(at..at, run.iter().cloned());
    }
}

/// Removes the fields at these positions in one pass.
pub(super) fn remove_fields(record: &mut Record, mut positions: Vec<usize>) {
    positions.sort_unstable();
    let mut all = 0..;
    record.fields.retain(|_| all.next().is_some_and(|at| positions.binary_search(&at).is_err()));
}

pub(super) fn put_new_field(record: &mut Record, tag: Tag, subfield: Subfield, mask: &Mask) {
    put_field(record, Field::new(tag, mask.default_indicators(tag), vec![subfield]));
}

/// The tag that `pattern` gives a field tagged `own`: `90X` makes 902 of 702.
pub(super) fn tag_for(pattern: TagPattern, own: Tag) -> Tag {
    let written = pattern.to_string();
    let digits =
        written.bytes().zip(own.bytes()).map(|(new, own)| if new == b'X' { own } else { new });
    Tag::from_bytes(&digits.collect::<Vec<_>>()).unwrap_or(own)
}
