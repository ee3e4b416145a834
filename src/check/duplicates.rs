//! Another record of the catalogue with the same heading or the same standard number.

use super::authority::years;
use super::identifiers::{bare_isni, isbn_13};
use super::{EvalContext, FieldRef, Function, Key, OtherRecord, Report, host};
use crate::format::Mask;
use crate::link::heading_words;
use crate::record::{Field, Path, Record, Subfield, SubfieldCode, Tag, TagPattern};

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("duplicate-heading", Function::Check(|context, report| heading(HEADING, context, report))),
    ("duplicate-variant", Function::Check(|context, report| heading(VARIANT, context, report))),
    ("duplicate-number", Function::Check(number)),
    ("duplicate-serial-number", Function::Check(serial_number)),
    ("duplicate-identifier", Function::Check(identifier)),
    ("duplicate-person", Function::Check(person)),
];

const HEADING: &str = "heading";
pub(super) const VARIANT: &str = "variant";
const PERSON: Tag = Tag::of(b"200");
const DATES: SubfieldCode = SubfieldCode::new('f');

pub(super) fn keys(record: &Record, mask: &Mask, keys: &mut Vec<Key>) {
    let mut found = indexmap::IndexSet::<Key, rustc_hash::FxBuildHasher>::default();
    let mut add = |key| {
        found.insert(key);
    };
    let numbers = record.values(Path::of(b"010", 'a'));
    numbers.filter_map(|number| number_key(number, record, mask)).for_each(&mut add);
    let identifiers = record.fields_matching(Tag::of(b"017"));
    identifiers.filter_map(|(_, field)| identifier_key(field, mask)).for_each(&mut add);
    if super::is_authority(mask) {
        for (_, field) in record.fields_matching(TagPattern::of(b"2XX")) {
            name_key(field, mask).into_iter().chain(birth_key(field, mask)).for_each(&mut add);
        }
        for (kind, block) in [(HEADING, b"2XX"), (VARIANT, b"4XX")] {
            let fields = record.fields_matching(TagPattern::of(block));
            fields
                .filter_map(|(at, field)| heading_key(kind, &FieldRef::new(at, field), mask))
                .for_each(&mut add);
        }
    }
    keys.extend(found);
}

/// Those of the record's keys that no other record should have. So that a value can be shown, what
/// only tells keys apart is moved to the end of the kind, as in `isbn cobib`.
pub(super) fn unique_keys(record: &Record, mask: &Mask) -> Vec<Key> {
    let mut all = Vec::new();
    keys(record, mask, &mut all);
    let unique = all.into_iter().filter_map(|Key { kind, value }| {
        let (scope, value) = match kind.as_str() {
            // The database is followed by a space and the last two digits of the heading's tag.
            HEADING => value.split_at_checked(mask.database().len() + 3)?,
            "isbn" | "isni" | "identifier" => value.split_once(' ')?,
            _ => return None,
        };
        Some(Key { kind: format!("{kind} {scope}").into(), value: value.trim().into() })
    });
    unique.collect()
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

/// The key that a heading shares with its namesakes, whatever their dates and subdivisions.
pub(super) fn name_key(field: &Field, mask: &Mask) -> Option<Key> {
    let parts = field.non_empty_subfields().filter(|it| matches!(it.code.as_char(), 'a' | 'b'));
    let words = heading_words(parts.map(Subfield::value));
    let value = format!("{} {}{words}", mask.database(), &field.tag.as_str()[1..]);
    (!words.is_empty()).then(|| Key { kind: "name".into(), value: value.into() })
}

/// The key that a person's heading shares with the namesakes who were born in the same year.
fn birth_key(field: &Field, mask: &Mask) -> Option<Key> {
    let [birth, _] = years(field.value(DATES).filter(|_| field.tag == PERSON)?)?;
    let value = format!("{} {}", name_key(field, mask)?.value, birth?);
    Some(Key { kind: "name-and-birth".into(), value: value.into() })
}

fn identifier_key(field: &Field, mask: &Mask) -> Option<Key> {
    let value = format!("{} {}", mask.database(), bare_identifier(field)?);
    Some(Key { kind: "identifier".into(), value: value.into() })
}

/// The system and the identifier in a 017, such as `doi 10.1000/182`, however it was copied.
pub(crate) fn bare_identifier(field: &Field) -> Option<String> {
    let value = |code| field.value(SubfieldCode::new(code)).map(str::trim);
    let (number, system) = (value('a')?.to_lowercase(), value('2').map(str::to_lowercase));
    let doi = number.find("10.").filter(|&at| at == 0 || number[..at].contains("doi"));
    let (system, number) = match (system.as_deref(), doi) {
        (None | Some("doi" | "hdl"), Some(at)) => ("doi", number[at..].to_owned()),
        (Some(system @ ("orcid" | "isni")), _) => (system, bare_isni(&number)?),
        (system, _) => (system.unwrap_or_default(), number),
    };
    Some(format!("{system} {number}"))
}

/// Reports the first other record that has this key and passes `is_alike`. `message` is given its
/// ID and its heading.
fn report_other(
    context: EvalContext,
    report: &mut Report,
    key: impl FnOnce() -> Option<Key>,
    is_alike: impl Fn(&Record) -> bool,
    message: impl FnOnce(&str, String) -> String,
) {
    let checker = context.checker();
    let is_embedded = context.field.is_some_and(|field| field.opening.is_some());
    if !context.others().is_catalog()
        || is_embedded
        || checker.links.is_deleted_or_split(context.record())
    {
        return;
    }
    let found = key().map(|key| context.others().by_key(&key)).unwrap_or_default();
    let is_other =
        |it: &Record| it.id() != context.record().id() && !checker.links.is_deleted_or_split(it);
    if let Some(other) = found.iter().find(|it| is_other(it) && is_alike(it))
        && let Some(id) = other.id()
    {
        report.add(context.place(), message(id, checker.heading(other))).other =
            Some(Box::new(OtherRecord { id: id.into(), ..OtherRecord::default() }));
    }
}

fn same_number(id: &str, heading: String) -> String {
    tr!("check-duplicate-number", id = id, heading = heading)
}

fn heading(kind: &str, context: EvalContext, report: &mut Report) {
    let key = || heading_key(kind, &context.field?, context.mask());
    let message = |id: &str, heading: String| match kind {
        HEADING => tr!("check-duplicate-heading", id = id, heading = heading),
        _ => tr!("check-heading-is-variant", id = id, heading = heading),
    };
    report_other(context, report, key, |_| true, message);
}

/// Reports a namesake who was born in the same year, unless the headings tell the two apart. One
/// with the very same heading is left to [`heading`].
fn person(context: EvalContext, report: &mut Report) {
    let Some(own) = context.field.and_then(|it| context.record().fields.get(it.position)) else {
        return;
    };
    let mask = context.mask();
    let death = |field: &Field| years(field.value(DATES)?)?[1];
    let is_same_person = |theirs: &Field| {
        // A qualifier, a numeral or a researcher's code.
        let differs = |code: char| {
            let [own, theirs] =
                [own, theirs].map(|it| heading_words(it.values(SubfieldCode::new(code))));
            !own.is_empty() && !theirs.is_empty() && own != theirs
        };
        birth_key(theirs, mask) == birth_key(own, mask)
            && death(own).zip(death(theirs)).is_none_or(|(own, theirs)| own == theirs)
            && !"cdr".chars().any(differs)
    };
    let is_alike = |other: &Record| {
        let headings = || other.fields_matching(PERSON).map(|(_, field)| field);
        headings().any(is_same_person) && headings().all(|it| key_of(it, mask) != key_of(own, mask))
    };
    let message =
        |id: &str, heading: String| tr!("check-duplicate-person", id = id, heading = heading);
    report_other(context, report, || birth_key(own, mask), is_alike, message);
}

fn number(context: EvalContext, report: &mut Report) {
    let key = || number_key(context.value(), context.record(), context.mask());
    report_other(context, report, key, |_| true, same_number);
}

fn serial_number(context: EvalContext, report: &mut Report) {
    let key = || (!host::is_part(context.record())).then(|| host::key(context.value()));
    report_other(context, report, key, |_| true, same_number);
}

/// A chapter may carry the DOI of its book without being a duplicate of it.
fn identifier(context: EvalContext, report: &mut Report) {
    let key =
        || identifier_key(context.record().fields.get(context.field?.position)?, context.mask());
    let is_alike = |other: &Record| host::is_part(other) == host::is_part(context.record());
    report_other(context, report, key, is_alike, same_number);
}
