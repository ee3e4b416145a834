//! The record that conditions are evaluated on, and the current field or subfield in it.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use super::condition::{Facts, FieldIndexes};
use super::targets::ResolvedLink;
use super::{Checker, Lookup, Place, StoredVersion};
use crate::format::Mask;
use crate::record::{Edit, EmbeddedField, Field, Record, Subfield, SubfieldCode, Tag, TagPattern};

/// A record that is prepared for evaluating many conditions. Its host, its stored version and its
/// links' targets are each fetched at most once.
pub(crate) struct PreparedRecord<'a> {
    checker: &'a Checker,
    record: &'a Record,
    mask: &'a Mask,
    others: &'a dyn Lookup,
    /// For each group of ten tags (100 to 109, and so on), the range of positions that holds all
    /// such fields. A test of field 100 thus never walks through a serial's holdings.
    field_ranges: [(u32, u32); 100],
    /// The precomputed facts that optimized conditions read.
    pub(super) facts: Facts,
    indexes: FieldIndexes,
    host: OnceCell<Option<Arc<Record>>>,
    stored: OnceCell<Option<StoredVersion>>,
    targets: OnceCell<Vec<ResolvedLink>>,
}

/// A tag pattern, with the groups of ten tags that it can match: the first group and their number.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tags {
    pub(super) pattern: TagPattern,
    tens: Option<(u8, u8)>,
}

/// A field of a record, or one embedded in it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldRef<'a> {
    pub(crate) tag: Tag,
    pub(crate) indicators: [char; 2],
    pub(crate) subfields: &'a [Subfield],
    /// The position in the record of this field, or of the one that it is embedded in.
    pub(crate) position: usize,
    /// The position of an embedded field's subfield 1.
    pub(crate) opening: Option<usize>,
}

/// What a condition is evaluated on: a record, and perhaps a current field or subfield in it.
#[derive(Clone, Copy)]
pub(crate) struct EvalContext<'a> {
    prepared: &'a PreparedRecord<'a>,
    pub(crate) field: Option<FieldRef<'a>>,
    /// A position among the subfields of `field`.
    pub(crate) subfield: Option<usize>,
    /// What was current outside the `whose` clause.
    pub(super) outer: Option<&'a EvalContext<'a>>,
}

impl<'a> PreparedRecord<'a> {
    pub(super) fn new(
        checker: &'a Checker,
        record: &'a Record,
        mask: &'a Mask,
        others: &'a dyn Lookup,
    ) -> Self {
        let mut field_ranges = [(u32::MAX, 0); 100];
        for (position, field) in (0..).zip(&record.fields) {
            if let Some(number) = field.tag.number() {
                let (start, end) = &mut field_ranges[number / 10];
                (*start, *end) = (position.min(*start), position + 1);
            }
        }
        let (facts, indexes, host, stored, targets) = Default::default();
        Self { checker, record, mask, others, field_ranges, facts, indexes, host, stored, targets }
    }

    pub(super) fn record_and_mask(&self) -> (&'a Record, &'a Mask) {
        (self.record, self.mask)
    }

    pub(crate) fn at_record(&self) -> EvalContext<'_> {
        EvalContext { prepared: self, field: None, subfield: None, outer: None }
    }

    pub(crate) fn at_field(&self, position: usize) -> EvalContext<'_> {
        let field = self.record.fields.get(position).map(|field| FieldRef::new(position, field));
        EvalContext { field, ..self.at_record() }
    }

    pub(crate) fn at_subfield(&self, field: usize, subfield: usize) -> EvalContext<'_> {
        EvalContext { subfield: Some(subfield), ..self.at_field(field) }
    }
}

impl Tags {
    pub(super) fn new(pattern: TagPattern) -> Self {
        let tens = match pattern.to_string().as_bytes() {
            [hundred @ b'0'..=b'9', ten @ b'0'..=b'9', _] => {
                Some(((hundred - b'0') * 10 + (ten - b'0'), 1))
            }
            [hundred @ b'0'..=b'9', ..] => Some(((hundred - b'0') * 10, 10)),
            _ => None,
        };
        Self { pattern, tens }
    }
}

impl<'a> FieldRef<'a> {
    pub(crate) fn new(position: usize, field: &'a Field) -> Self {
        let Field { tag, indicators, .. } = *field;
        Self { tag, indicators, subfields: &field.subfields, position, opening: None }
    }

    /// The embedded field, unless it is broken.
    pub(super) fn embedded(
        position: usize,
        outer: &'a Field,
        inner: &EmbeddedField,
    ) -> Option<Self> {
        let (tag, indicators) = inner.head?;
        let subfields = outer.subfields.get(inner.subfields.clone())?;
        Some(Self { tag, indicators, subfields, position, opening: Some(inner.opening) })
    }

    /// The subfields that are not empty, each with its position.
    pub(crate) fn filled(
        &self,
    ) -> impl DoubleEndedIterator<Item = (usize, &'a Subfield)> + use<'a> {
        self.subfields.iter().enumerate().filter(|(_, subfield)| !subfield.is_empty())
    }

    /// The values of that subfield that are not empty.
    pub(crate) fn values(&self, code: SubfieldCode) -> impl Iterator<Item = &'a str> + use<'a> {
        let wanted = self.subfields.iter().filter(move |subfield| subfield.code == code);
        wanted.filter(|subfield| !subfield.is_empty()).map(Subfield::value)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.subfields.iter().all(Subfield::is_empty)
    }

    /// The position in the record's field of this one's subfield `at`.
    pub(crate) fn in_record(&self, at: usize) -> usize {
        self.opening.map_or(at, |opening| opening + 1 + at)
    }

    pub(crate) fn place(&self) -> Place {
        let (tag, field) = (Some(self.tag.into()), Some(self.position));
        Place { tag, field, subfield: self.opening, ..Place::default() }
    }

    pub(crate) fn subfield_place(&self, at: usize) -> Place {
        let code = self.subfields.get(at).map(Subfield::code);
        Place { code, subfield: Some(self.in_record(at)), ..self.place() }
    }

    pub(crate) fn indicator_place(&self, which: usize) -> Place {
        Place { indicator: Some(which), ..self.place() }
    }

    /// The place of a subfield that is lacking: its empty row, if there is one.
    pub(crate) fn missing_place(&self, code: SubfieldCode) -> Place {
        match self.subfields.iter().position(|subfield| subfield.code == code) {
            Some(at) => self.subfield_place(at),
            None => Place { code: Some(code), ..self.place() },
        }
    }

    pub(crate) fn set_value(&self, at: usize, value: &str) -> Edit {
        Edit::SetValue { field: self.position, subfield: self.in_record(at), value: value.into() }
    }

    pub(crate) fn set_indicator(&self, which: usize, value: char) -> Edit {
        let field = self.position;
        let Some(subfield) = self.opening else {
            return Edit::SetIndicator { field, which, value };
        };
        let indicators = [0, 1].map(|at| if at == which { value } else { self.indicators[at] });
        let value = EmbeddedField::opening_value(self.tag, indicators).into();
        Edit::SetValue { field, subfield, value }
    }
}

impl<'a> EvalContext<'a> {
    pub(super) fn checker(&self) -> &'a Checker {
        self.prepared.checker
    }

    #[inline]
    pub(super) fn facts(&self) -> &Facts {
        &self.prepared.facts
    }

    pub(super) fn indexes(&self) -> &'a FieldIndexes {
        &self.prepared.indexes
    }

    pub(crate) fn record(&self) -> &'a Record {
        self.prepared.record
    }

    pub(crate) fn mask(&self) -> &'a Mask {
        self.prepared.mask
    }

    pub(crate) fn others(&self) -> &'a dyn Lookup {
        self.prepared.others
    }

    /// The host of a component part, if it can be found.
    pub(crate) fn host(&self) -> Option<&'a Record> {
        let find = || self.checker().host(self.record(), self.others());
        self.prepared.host.get_or_init(find).as_deref()
    }

    pub(crate) fn stored(&self) -> Option<&'a StoredVersion> {
        self.prepared.stored.get_or_init(|| self.others().stored(self.record().id()?)).as_ref()
    }

    /// What each of the record's links leads to, in their order.
    pub(super) fn targets(&self) -> &'a [ResolvedLink] {
        self.prepared.targets.get_or_init(|| super::targets::resolve_links(*self))
    }

    /// The value of the current subfield; empty when there is none.
    pub(crate) fn value(&self) -> &'a str {
        let subfield = self.field.and_then(|field| field.subfields.get(self.subfield?));
        subfield.map_or("", Subfield::value)
    }

    /// The place of the current subfield or field.
    pub(crate) fn place(&self) -> Place {
        match (self.field, self.subfield) {
            (Some(field), Some(at)) => field.subfield_place(at),
            (Some(field), None) => field.place(),
            (None, _) => Place::default(),
        }
    }

    /// The same record with the field at this position as the current one, or with none.
    pub(super) fn at(&self, field: Option<usize>) -> Self {
        field.map_or_else(|| self.prepared.at_record(), |field| self.prepared.at_field(field))
    }

    /// The same record with another current field or subfield.
    pub(super) fn with(&self, field: FieldRef<'a>, subfield: Option<usize>) -> Self {
        Self { field: Some(field), subfield, ..*self }
    }

    /// A range of positions that includes every field with these tags.
    #[inline]
    pub(super) fn field_range(&self, tags: Tags) -> Range<usize> {
        let Some((first, count)) = tags.tens else { return 0..self.record().fields.len() };
        let tens = &self.prepared.field_ranges[usize::from(first)..usize::from(first + count)];
        let (start, end) = match tens {
            [only] => *only,
            _ => tens.iter().fold((u32::MAX, 0), |all, ten| (all.0.min(ten.0), all.1.max(ten.1))),
        };
        start.min(end) as usize..end as usize
    }

    /// The record's fields with this tag, empty ones included.
    pub(crate) fn fields(&self, tag: Tag) -> impl Iterator<Item = FieldRef<'a>> + use<'a> {
        let (start, end) =
            tag.number().map_or((0, 0), |number| self.prepared.field_ranges[number / 10]);
        let fields = &self.record().fields;
        (start as usize..end as usize)
            .filter(move |&at| fields[at].tag == tag)
            .map(|at| FieldRef::new(at, &fields[at]))
    }
}
