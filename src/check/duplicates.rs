//! Another record of the catalogue with the same heading, ISBN or ISNI.

use super::identifiers::{bare_isni, isbn_13};
use super::{EvalContext, FieldRef, Function, Key, Report, host};
use crate::format::Mask;
use crate::link::heading_words;
use crate::record::{Field, Path, Record, SubfieldCode, TagPattern};

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("duplicate-heading", Function::Check(|context, report| heading(HEADING, context, report))),
    ("duplicate-variant", Function::Check(|context, report| heading(VARIANT, context, report))),
    ("duplicate-number", Function::Check(number)),
    ("duplicate-serial-number", Function::Check(serial_number)),
];

const HEADING: &str = "heading";
const VARIANT: &str = "variant";

pub(super) fn keys(record: &Record, mask: &Mask, keys: &mut Vec<Key>) {
    let mut add = |key| {
        if !keys.contains(&key) {
            keys.push(key);
        }
    };
    let numbers = record.values(Path::of(b"010", 'a'));
    numbers.filter_map(|number| number_key(number, record, mask)).for_each(&mut add);
    if super::is_authority(mask) {
        for (kind, block) in [(HEADING, b"2XX"), (VARIANT, b"4XX")] {
            let fields = record.fields_matching(TagPattern::of(block));
            fields
                .filter_map(|(at, field)| heading_key(kind, &FieldRef::new(at, field), mask))
                .for_each(&mut add);
        }
    }
}

/// The key for an ISBN or an ISNI. A component part has none, since it may carry the ISBN of its
/// host without being a duplicate of it.
fn number_key(number: &str, record: &Record, mask: &Mask) -> Option<Key> {
    let (kind, value) = match super::is_authority(mask) {
        true => ("isni", bare_isni(number).filter(|isni| isni.len() == 16)?),
        false => ("isbn", isbn_13(number).filter(|_| !host::is_part(record))?),
    };
    Some(Key { kind: kind.into(), value: format!("{} {value}", mask.database()).into() })
}

/// The key of the records of this mask's database that have `field` as their heading.
pub(super) fn key_of(field: &Field, mask: &Mask) -> Option<Key> {
    heading_key(HEADING, &FieldRef::new(0, field), mask)
}

fn heading_key(kind: &str, field: &FieldRef, mask: &Mask) -> Option<Key> {
    // Subfield 2 marks the heading of another system, which may well be the same as one of ours.
    if field.values(SubfieldCode::new('2')).next().is_some() {
        return None;
    }
    let entity = &field.tag.as_str()[1..];
    let is_name = |code: char| code.is_ascii_lowercase() && (entity, code) != ("00", 'r');
    let parts = field.filled().filter(|(_, part)| is_name(part.code.as_char()));
    let words = heading_words(parts.map(|(_, part)| part.value()));
    let value = format!("{} {entity}{words}", mask.database());
    (!words.is_empty()).then(|| Key { kind: kind.into(), value: value.into() })
}

/// The ID and the heading of another record with this key.
fn other(context: EvalContext, key: impl FnOnce() -> Option<Key>) -> Option<(String, String)> {
    let checker = context.checker();
    let is_embedded = context.field.is_some_and(|field| field.opening.is_some());
    if !context.others().is_catalog()
        || is_embedded
        || checker.links.is_deleted_or_split(context.record())
    {
        return None;
    }
    let found = context.others().by_key(&key()?);
    let is_other =
        |it: &Record| it.id() != context.record().id() && !checker.links.is_deleted_or_split(it);
    let other = found.iter().find(|it| is_other(it))?;
    Some((other.id()?.to_owned(), checker.heading(other)))
}

fn heading(kind: &str, context: EvalContext, report: &mut Report) {
    if let Some((id, heading)) =
        other(context, || heading_key(kind, &context.field?, context.mask()))
    {
        let message = match kind {
            HEADING => tr!("check-duplicate-heading", id = id, heading = heading),
            _ => tr!("check-heading-is-variant", id = id, heading = heading),
        };
        report.add(context.place(), message);
    }
}

fn number(context: EvalContext, report: &mut Report) {
    if let Some((id, heading)) =
        other(context, || number_key(context.value(), context.record(), context.mask()))
    {
        report.add(context.place(), tr!("check-duplicate-number", id = id, heading = heading));
    }
}

fn serial_number(context: EvalContext, report: &mut Report) {
    let key = || (!host::is_part(context.record())).then(|| host::key(context.value()));
    if let Some((id, heading)) = other(context, key) {
        report.add(context.place(), tr!("check-duplicate-number", id = id, heading = heading));
    }
}
