//! `move` and `copy`: taking fields or subfields to another tag or code.

use rustc_hash::{FxHashMap, FxHashSet};

use super::place::{has_value, put_fields, put_new_field, put_subfield, remove_fields, tag_for};
use super::run::PlannedChange;
use crate::format::Mask;
use crate::letters::to_nfc;
use crate::record::{Field, Record, Subfield, SubfieldCode, Tag, TagPattern};

pub(super) fn move_fields(
    record: &mut Record,
    chosen: &[PlannedChange],
    to: TagPattern,
    keep: bool,
) {
    let present = FxHashSet::from_iter(record.fields.iter().filter(|_| keep));
    let (mut sent, mut removed) = (Vec::new(), Vec::new());
    for chosen in chosen {
        let own = &record.fields[chosen.field];
        let new = Field { tag: tag_for(to, own.tag), ..own.clone() };
        if new.tag != own.tag && !present.contains(&new) {
            removed.extend((!keep).then_some(chosen.field));
            sent.push(new);
        }
    }
    remove_fields(record, removed);
    put_fields(record, sent);
}

/// The positions of a record's fields, by tag.
struct Positions(FxHashMap<Tag, Vec<usize>>);

impl Positions {
    fn of(record: &Record) -> Self {
        let mut positions = FxHashMap::<Tag, Vec<usize>>::default();
        for (at, field) in record.fields.iter().enumerate() {
            positions.entry(field.tag).or_default().push(at);
        }
        Self(positions)
    }

    /// The field with the tag `to` that receives a subfield of the field at `at`. A field that cannot
    /// repeat always does. With two 700 and two 900 fields, `copy 700f to 900f` pairs them in order.
    /// If the counts differ there is no pair, since a 900 could be about another person.
    fn paired_field(&self, (at, from): (usize, Tag), to: Tag, mask: &Mask) -> Option<usize> {
        let (sources, targets) = (self.0.get(&from)?, self.0.get(&to)?);
        let nth = match mask.repeatable(to) {
            true => sources.binary_search(&at).ok().filter(|_| sources.len() == targets.len())?,
            false => 0,
        };
        targets.get(nth).copied()
    }
}

pub(super) fn move_subfields(
    record: &mut Record,
    chosen: Vec<PlannedChange>,
    (to, code): (TagPattern, SubfieldCode),
    keep: bool,
    mask: &Mask,
) {
    let homeless = send_to_paired_fields(record, &chosen, (to, code), keep, mask);
    let (mut copies, mut emptied) = (Vec::new(), Vec::new());
    for PlannedChange { field: at, subfield, value } in chosen.into_iter().rev() {
        let (field, Some(subfield)) = (&mut record.fields[at], subfield) else { continue };
        let is_sent = tag_for(to, field.tag) != field.tag;
        match (is_sent, keep) {
            (true, true) => {}
            (true, false) => {
                field.subfields.remove(subfield);
                emptied.extend(field.subfields.is_empty().then_some(at));
            }
            (false, true) => copies.push((at, value)),
            _ if field.subfields[subfield].code != code && has_value(field, code, &value) => {
                field.subfields.remove(subfield);
            }
            _ => field.subfields[subfield].code = code,
        }
    }
    for (at, value) in copies.into_iter().rev() {
        put_subfield(&mut record.fields[at], code, &value, mask);
    }
    remove_fields(record, emptied);
    start_fields(record, homeless, mask);
}

/// Puts the values that go to another tag into the fields that are there. Returns those that need a
/// field of their own.
fn send_to_paired_fields(
    record: &mut Record,
    chosen: &[PlannedChange],
    (to, code): (TagPattern, SubfieldCode),
    keep: bool,
    mask: &Mask,
) -> Vec<(Tag, Subfield)> {
    let (positions, mut homeless) = (Positions::of(record), Vec::new());
    let key = |tag: Tag, value: &str| (tag, to_nfc(value).into_owned());
    let mut present = FxHashSet::default();
    for (_, field) in record.fields_matching(to) {
        present.extend(field.values(code).map(|value| key(field.tag, value)));
    }
    for PlannedChange { field: at, value, .. } in chosen {
        let from = record.fields[*at].tag;
        let tag = tag_for(to, from);
        if tag == from {
            continue;
        }
        let has_room = |&at: &usize| {
            let field = &record.fields[at];
            field.value(code).is_none() || has_value(field, code, value) || !mask.repeatable(tag)
        };
        match positions.paired_field((*at, from), tag, mask).filter(has_room) {
            Some(paired_field) => {
                put_subfield(&mut record.fields[paired_field], code, value, mask);
                present.insert(key(tag, value));
            }
            None if keep && present.contains(&key(tag, value)) => {}
            None => homeless.push((tag, Subfield::new(code, value))),
        }
    }
    homeless
}

/// Gives each subfield a new field, unless one holds just that subfield already. Those of a field
/// that cannot repeat share one.
fn start_fields(record: &mut Record, subfields: Vec<(Tag, Subfield)>, mask: &Mask) {
    let alone = |field: &Field| {
        let mut filled = field.non_empty_subfields();
        filled.next().filter(|_| filled.next().is_none()).map(|it| (field.tag, it.clone()))
    };
    let mut present = FxHashSet::from_iter(record.fields.iter().filter_map(alone));
    let mut new = Vec::new();
    for (tag, subfield) in subfields {
        if !mask.repeatable(tag) {
            match record.fields.iter_mut().find(|field| field.tag == tag) {
                Some(only) => put_subfield(only, subfield.code, &subfield.value, mask),
                None => put_new_field(record, tag, subfield, mask),
            }
        } else if present.insert((tag, subfield.clone())) {
            new.push(Field::new(tag, mask.default_indicators(tag), vec![subfield]));
        }
    }
    put_fields(record, new);
}
