//! Relations between records: one that replaces another, and related headings that link to each
//! other.

use std::sync::Arc;

use serde::Deserialize;

use super::ids::SEPARATORS;
use super::{LinkField, Links};
use crate::format::{Definitions, Mask};
use crate::limits;
use crate::record::{Field, Path, Record, RecordId, Subfield, SubfieldCode, Tag};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Replacement {
    pub(super) status: Path,
    gone: Vec<String>,
    ids: Path,
    relinking: Relinking,
    /// More subfields for the `variant` role of `[ids]`.
    #[serde(default)]
    pub(super) variants: Vec<Path>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Relinking {
    field: Tag,
    records: SubfieldCode,
    to: SubfieldCode,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Relationships {
    broader: String,
    opposites: Vec<[String; 2]>,
}

/// Where a link to some record belongs now.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Successor<'a> {
    /// The record is not replaced, so the link stays.
    Same,
    /// The link should move to the record with this ID.
    One(&'a str),
    /// The record is gone, and names no replacement or several: someone has to choose.
    Undecided(Vec<&'a str>),
}

impl Links {
    /// Whether the record is marked as deleted or split.
    pub(crate) fn is_deleted_or_split(&self, record: &Record) -> bool {
        let Replacement { status, gone, .. } = &self.replacement;
        record.values(*status).next().is_some_and(|own| gone.iter().any(|it| it == own))
    }

    /// Whether another record has replaced this one, and `path` is not in the field that says so.
    pub(crate) fn is_replaced_description(&self, record: &Record, path: Path) -> bool {
        path.tag != self.replacement.status.tag
            && matches!(self.successor(record, None), Successor::One(_))
    }

    /// Marks the record as deleted, and as replaced by the record `new`.
    pub(crate) fn mark_as_replaced(&self, record: &mut Record, mask: &Mask, new: RecordId) {
        let Replacement { status, gone, ids, .. } = &self.replacement;
        for (path, value) in [(status, gone.first()), (ids, Some(&new.to_string()))] {
            let (Some(tag), Some(code), Some(value)) = (path.tag.exact(), path.code, value) else {
                continue;
            };
            let found = record.fields_matching(tag).next().map(|(at, _)| at);
            let at = found.unwrap_or_else(|| record.insertion_index(tag));
            if found.is_none() {
                record.fields.insert(at, Field::new(tag, mask.default_indicators(tag), Vec::new()));
            }
            let subfields = &mut record.fields[at].subfields;
            subfields.retain(|it| it.code != code);
            let place = mask.format.field(tag).map(|it| it.insertion_index(code, subfields));
            subfields.insert(place.unwrap_or(subfields.len()), Subfield::new(code, value));
        }
    }

    /// Where a link to `target` should lead now (001x, 990), if it is in the record `linking_id`.
    pub(crate) fn successor<'a>(
        &self,
        target: &'a Record,
        linking_id: Option<&str>,
    ) -> Successor<'a> {
        let Relinking { field, records, to } = self.replacement.relinking;
        let lists_linking_id =
            |field: &Field| field.values(records).any(|id| Some(id.trim()) == linking_id);
        let mut relinkings =
            target.fields_matching(field).filter(|(_, field)| lists_linking_id(field));
        if let Some(id) = relinkings.find_map(|(_, field)| field.value(to)) {
            return Successor::One(id.trim());
        }
        if !self.is_deleted_or_split(target) {
            return Successor::Same;
        }
        let ids = target.values(self.replacement.ids).flat_map(|ids| ids.split(SEPARATORS));
        let ids: Vec<&str> = ids.filter(|id| !id.is_empty() && Some(*id) != target.id()).collect();
        if let [id] = ids[..] { Successor::One(id) } else { Successor::Undecided(ids) }
    }

    /// Whether the record is marked as deleted or split, and names `id` in 001x.
    pub(crate) fn is_replaced_by(&self, record: &Record, id: &str) -> bool {
        let mut ids = record.values(self.replacement.ids).flat_map(|ids| ids.split(SEPARATORS));
        self.is_deleted_or_split(record) && ids.any(|it| it == id)
    }

    /// The record that this field of the record moves links to, if it is a 990, and the records
    /// whose links it moves.
    pub(crate) fn relinking<'a>(&self, field: &'a Field) -> Option<(&'a str, Vec<&'a str>)> {
        let Relinking { field: tag, records, to } = self.replacement.relinking;
        let to = (field.tag == tag).then(|| field.value(to))??;
        Some((to.trim(), field.values(records).map(str::trim).collect()))
    }

    /// Follows [`Self::successor`] to the end of a chain of replacements. None if `target` is not
    /// replaced, or if the last record is missing or may not replace it.
    ///
    /// `follow` is given a record and the ID that it names as its replacement, and finds that one.
    pub(crate) fn final_replacement(
        &self,
        target: &Record,
        linking_id: Option<&str>,
        definitions: &Definitions,
        follow: impl Fn(&Record, &str) -> Option<Arc<Record>>,
    ) -> Option<Arc<Record>> {
        let mut found: Option<Arc<Record>> = None;
        for _ in 0..limits::REPLACEMENT_CHAIN {
            let old = found.as_deref().unwrap_or(target);
            match self.successor(old, linking_id) {
                Successor::Same => {
                    return found.filter(|final_replacement| {
                        self.may_replace(target, final_replacement, definitions)
                    });
                }
                Successor::One(id) => found = Some(follow(old, id)?),
                Successor::Undecided(_) => return None,
            }
        }
        None
    }

    /// Whether `new` may replace `old`. It must be in the same database, and if `old` could be
    /// linked to, then `new` must be too.
    pub(crate) fn may_replace(
        &self,
        old: &Record,
        new: &Record,
        definitions: &Definitions,
    ) -> bool {
        definitions.mask_for(old).database() == definitions.mask_for(new).database()
            && (self.never_to.covers(old) || !self.never_to.covers(new))
    }

    /// The relationship codes that answer `code`, the usual one first.
    pub(crate) fn opposites(&self, code: &str) -> impl Iterator<Item = &str> {
        self.relationships.opposites.iter().filter_map(move |[one, other]| {
            [(one, other), (other, one)].iter().find(|(it, _)| *it == code).map(|it| it.1.as_str())
        })
    }
}

impl<'a> LinkField<'a> {
    /// Whether this is a related heading, which its target should answer with one of its own.
    pub(crate) fn is_related(&self) -> bool {
        self.link.relationship.is_some()
    }

    /// The relationship code, without the `0` that suppresses a reference.
    pub(crate) fn relationship(&self) -> Option<&'a str> {
        let code = self.value(self.link.relationship?)?.trim_end_matches('0');
        (!code.is_empty()).then_some(code)
    }

    pub(crate) fn is_broader(&self) -> bool {
        self.relationship() == Some(self.links.relationships.broader.as_str())
    }

    /// Whether `target` has a related heading that links back, with a code that does not clash.
    pub(crate) fn is_reciprocated_by(&self, target: &Record, mask: &Mask) -> bool {
        let fits = |back: &LinkField| match (self.relationship(), back.relationship()) {
            (Some(own), Some(theirs)) => {
                let mut opposites = self.links.opposites(own).peekable();
                opposites.peek().is_none() || opposites.any(|code| code == theirs)
            }
            _ => true,
        };
        let mut links = self.links.outgoing(target, mask);
        links.any(|(back, id)| back.is_related() && Some(id) == self.record.id() && fits(&back))
    }
}
