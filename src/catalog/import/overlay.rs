//! One record laid over another: the incoming description, with what the table keeps of ours.

use rustc_hash::FxHashSet;

use super::table::UpdateRules;
use crate::check::Lookup;
use crate::compare::field_text;
use crate::format::Mask;
use crate::link::Links;
use crate::record::{Field, Path, Record, Subfield, Tag};

/// An update of one of our records, while it is being made.
pub(super) struct Overlay<'a> {
    pub(super) rules: &'a UpdateRules,
    pub(super) links: &'a Links,
    pub(super) mask: &'a Mask,
    pub(super) others: &'a dyn Lookup,
    pub(super) ours: &'a Record,
    pub(super) incoming: &'a Record,
}

/// What an update makes of our record.
#[derive(Debug, Default)]
pub(super) struct Overlaid {
    pub(super) record: Record,
    /// Sentences about what was not taken from the incoming record.
    pub(super) notes: Vec<String>,
    /// An incoming heading contradicts or resembles one of our links, and a person should look at it.
    pub(super) has_conflict: bool,
}

/// The fields of the updated record, before they are put in order.
pub(super) struct Fields {
    /// For each incoming field, what stands in its place.
    pub(super) incoming: Vec<Option<Field>>,
    /// For each of our fields, the field itself if it stays and has no such place.
    pub(super) ours: Vec<Option<Field>>,
}

impl Overlay<'_> {
    pub(super) fn apply(&self) -> Overlaid {
        let mut result = Overlaid::default();
        let mut fields = self.choose_fields(&mut result.notes);
        self.complete_fields(&mut fields);
        if self.rules.keep_links {
            self.keep_links(&mut fields, &mut result);
        }
        let mut record = Record::new(fields.incoming.into_iter().flatten().collect());
        // Ours go before the incoming fields with their tag, so a second update changes nothing.
        for field in fields.ours.into_iter().flatten().rev() {
            let same_tag = record.fields.iter().position(|it| it.tag == field.tag);
            record
                .fields
                .insert(same_tag.unwrap_or_else(|| record.insertion_index(field.tag)), field);
        }
        self.keep_subfields(&mut record, &mut result.notes);
        if let Some(id) = self.ours.id().and_then(|id| id.parse().ok()) {
            record.set_id(id);
        }
        record.leader.clone_from(&self.ours.leader);
        crate::codec::sync_leader_with_001(&mut record);
        result.record =
            if has_same_fields(&record, self.ours) { self.ours.clone() } else { record };
        result
    }

    /// Applies the table's rules for whole fields.
    fn choose_fields(&self, notes: &mut Vec<String>) -> Fields {
        let UpdateRules { keep, keep_fields_with, prefer_ours, keep_if_missing, combine, .. } =
            self.rules;
        let names = |paths: &[toml::Spanned<Path>], tag| {
            paths.iter().map(|it| it.get_ref()).any(|it| it.code.is_none() && it.tag.matches(tag))
        };
        let [our_tags, their_tags] = [self.ours, self.incoming].map(|record| {
            FxHashSet::<Tag>::from_iter(
                record.fields.iter().filter(|it| !it.is_empty()).map(Field::tag),
            )
        });
        let is_ours = |field: &Field| {
            let has = |path: &Path| {
                path.tag.matches(field.tag) && path.code.is_none_or(|it| field.value(it).is_some())
            };
            names(keep, field.tag)
                || keep_fields_with.iter().any(has)
                || (names(prefer_ours, field.tag) && our_tags.contains(&field.tag))
        };
        let is_combined = |tag| combine.iter().any(|it| it.matches(tag));
        let stays = |field: &&Field| {
            is_ours(field)
                || is_combined(field.tag)
                || (names(keep_if_missing, field.tag) && !their_tags.contains(&field.tag))
        };
        let kept_tags = FxHashSet::from_iter(self.ours.fields.iter().filter(stays).map(Field::tag));
        let known = FxHashSet::from_iter(self.ours.fields.iter().map(|it| (it.tag, &it.subfields)));
        let take = |field: &Field| {
            let is_known = known.contains(&(field.tag, &field.subfields));
            let is_system = self.mask.format.field(field.tag).is_some_and(|it| it.system);
            if is_ours(field) && !is_known && !is_system && !field.is_empty() {
                notes.push(not_taken(field));
            }
            // An empty field beside one of ours would be added again at every update.
            let is_left_out = is_ours(field)
                || (is_known && is_combined(field.tag))
                || (field.is_empty() && kept_tags.contains(&field.tag));
            (!is_left_out).then(|| field.clone())
        };
        Fields {
            incoming: self.incoming.fields.iter().map(take).collect(),
            ours: self.ours.fields.iter().map(|it| Some(it).filter(stays).cloned()).collect(),
        }
    }

    /// Applies the table's rules for single subfields.
    fn keep_subfields(&self, record: &mut Record, notes: &mut Vec<String>) {
        let UpdateRules { keep, prefer_ours, keep_if_missing, .. } = self.rules;
        let has = |record: &Record, path: &Path| record.values(*path).next().is_some();
        let mut paths = Vec::from_iter(keep.iter().map(|it| *it.get_ref()));
        paths.extend(prefer_ours.iter().map(|it| *it.get_ref()).filter(|it| has(self.ours, it)));
        paths.extend(keep_if_missing.iter().map(|it| *it.get_ref()).filter(|it| !has(record, it)));
        for path in paths {
            let Some((tag, code)) = path.tag.exact().zip(path.code) else { continue };
            let own = Vec::from_iter(self.ours.values(path));
            if record.values(path).eq(own.iter().copied()) {
                continue;
            }
            let others = record.values(path).filter(|value| !own.contains(value));
            notes.extend(others.map(|it| tr!("overlay-not-taken", field = format!("{path} {it}"))));
            let found = record.fields.iter().position(|it| it.tag == tag);
            let at = found.unwrap_or_else(|| {
                let (at, ours) =
                    (record.insertion_index(tag), self.ours.fields_matching(tag).next());
                let indicators = ours.map_or([crate::record::BLANK; 2], |(_, it)| it.indicators);
                record.fields.insert(at, Field::new(tag, indicators, Vec::new()));
                at
            });
            let subfields = &mut record.fields[at].subfields;
            subfields.retain(|it| it.code != code);
            let place = self.mask.format.field(tag).map(|it| it.insertion_index(code, subfields));
            let place = place.unwrap_or(subfields.len());
            subfields.splice(place..place, own.iter().map(|value| Subfield::new(code, value)));
            if subfields.is_empty() {
                record.fields.remove(at);
            }
        }
    }
}

pub(super) fn not_taken(field: &Field) -> String {
    tr!("overlay-not-taken", field = quoted(field))
}

pub(super) fn quoted(field: &Field) -> String {
    format!("{} {}", field.tag, field_text(field))
}

/// Whether two records differ at most in where the fields of each tag stand.
fn has_same_fields(one: &Record, other: &Record) -> bool {
    let [one, other] = [one, other].map(|record| {
        let mut fields = Vec::from_iter(&record.fields);
        fields.sort_by_key(|field| field.tag);
        fields
    });
    one == other
}
