//! Our linked fields in an update. Each stays as it is, so that no link changes what it means, and
//! the incoming field that names the same person or subject is not added beside it.

use rustc_hash::FxHashSet;

use super::headings::{are_similar, compare, spelled_words};
use super::overlay::{Fields, Overlaid, Overlay, not_taken, quoted};
use crate::format::Mask;
use crate::likeness::Likeness;
use crate::link::{IdRole, LinkField, Links};
use crate::record::{Field, Record, Subfield};

impl Overlay<'_> {
    pub(super) fn keep_links(&self, fields: &mut Fields, result: &mut Overlaid) {
        let mut linked = headings(self.links, self.ours, self.mask);
        linked.retain(|it| it.id().is_some());
        self.keep_other_ids(&linked, fields, &mut result.notes);
        // A field that the table keeps whole has nothing to be compared with.
        linked.retain(|it| fields.ours[it.field].is_none());
        let mut incoming = headings(self.links, self.incoming, self.mask);
        incoming.retain(|it| fields.incoming[it.field].is_some());
        let twins = self.pair(&linked, &incoming);

        for own in &linked {
            fields.ours[own.field] = Some(self.ours.fields[own.field].clone());
        }
        for (theirs, twin) in incoming.iter().zip(&twins) {
            let Some(own) = twin.map(|at| &linked[at]) else { continue };
            let (kept, their_field) = (&self.ours.fields[own.field], field_of(theirs));
            if spelled_words(&own.typed()) != spelled_words(&theirs.typed())
                || own.tag != theirs.tag
                || self.has_untaken_codes(kept, their_field)
            {
                let (ours, theirs) = (quoted(kept), quoted(their_field));
                result.notes.push(tr!("overlay-link-instead", ours = ours, theirs = theirs));
            }
            let mut ours = fields.ours[own.field].take();
            ours.iter_mut().for_each(|field| self.add_codes(field, their_field));
            // Ours takes the incoming field's place, which keeps the order of the authors.
            fields.incoming[theirs.field] = ours.take_if(|it| it.tag == theirs.tag);
            fields.ours[own.field] = ours;
        }

        let is_main = |it: &LinkField| self.rules.main_headings.contains(&it.tag);
        let paired = FxHashSet::from_iter(twins.iter().flatten().map(|&at| linked[at].id()));
        let mut doubted = Vec::new();
        for (theirs, _) in incoming.iter().zip(&twins).filter(|(_, twin)| twin.is_none()) {
            let excludes = |own: &&LinkField| {
                (is_main(own) && is_main(theirs))
                    || (own.tag == theirs.tag && !self.mask.repeatable(own.tag))
            };
            let resembles = |own: &&LinkField| {
                !paired.contains(&own.id())
                    && std::ptr::eq(own.link, theirs.link)
                    && are_similar([own, theirs], &self.rules.optional_parts)
                    && self.adds_no_subdivision(own, theirs)
            };
            let excluding = linked.iter().find(excludes);
            let Some(own) = excluding.or_else(|| linked.iter().find(resembles)) else { continue };
            doubted.push(own.field);
            fields.incoming[theirs.field].take_if(|_| excluding.is_some());
            let (ours, theirs) = (quoted(field_of(own)), quoted(field_of(theirs)));
            if excluding.is_some() {
                result.notes.push(tr!("overlay-link-conflict", ours = ours, theirs = theirs));
            } else {
                result.notes.push(tr!("overlay-link-similar", ours = ours, theirs = theirs));
            }
            result.has_conflict = true;
        }
        for own in linked.iter().filter(|it| !paired.contains(&it.id())) {
            if !doubted.contains(&own.field) {
                result.notes.push(tr!("overlay-link-stays", ours = quoted(field_of(own))));
            }
        }
        self.unlink_orphaned_variants(fields);
    }

    /// For each incoming heading, the position in `linked` of the one that names the same thing.
    fn pair(&self, linked: &[LinkField], incoming: &[LinkField]) -> Vec<Option<usize>> {
        let targets = Vec::from_iter(linked.iter().map(|it| self.others.by_id(it.id()?)));
        let is_named = |at: usize, theirs: &LinkField| {
            theirs.id() == linked[at].id()
                || targets[at].as_deref().is_some_and(|target| {
                    linked[at].is_named_by(target) && theirs.is_named_by(target)
                })
        };
        let likeness = |at: usize, theirs: &LinkField| compare([&linked[at], theirs], self.rules);
        let adds_no_role = |at: usize, theirs: &LinkField| {
            let mut with_codes = field_of(&linked[at]).clone();
            self.add_codes(&mut with_codes, field_of(theirs));
            with_codes == *field_of(&linked[at])
        };
        // Initials are not enough to give our person another role.
        let is_short_form = |at: usize, theirs: &LinkField| {
            likeness(at, theirs) == Likeness::Shortened && adds_no_role(at, theirs)
        };
        type IsTwin<'t> = &'t dyn Fn(usize, &LinkField) -> bool;
        let same_name: [IsTwin; 3] =
            [&|at, theirs| theirs.has_text_of(&linked[at]), &is_named, &|at, theirs| {
                likeness(at, theirs) == Likeness::Same
            }];
        // One person may be the author in 700 and the illustrator in 702, and must not swap roles.
        let same_place: [IsTwin; 3] = [
            &|at, theirs| theirs.tag == linked[at].tag && adds_no_role(at, theirs),
            &|at, theirs| theirs.tag == linked[at].tag,
            &|_, _| true,
        ];
        let our_ids = FxHashSet::from_iter(linked.iter().map(LinkField::id));
        let names_other_link = |at: usize, theirs: &LinkField| {
            theirs.id() != linked[at].id() && our_ids.contains(&theirs.id())
        };
        let mut twins = vec![None; incoming.len()];
        let mut is_paired = vec![false; linked.len()];
        let mut pair_by = |test: &dyn Fn(usize, &LinkField) -> bool, may_repeat: bool| {
            for (theirs, twin) in incoming.iter().zip(&mut twins).filter(|(_, it)| it.is_none()) {
                *twin = (0..linked.len()).find(|&at| {
                    (may_repeat || !is_paired[at])
                        && std::ptr::eq(linked[at].link, theirs.link)
                        && !names_other_link(at, theirs)
                        && test(at, theirs)
                        && self.adds_no_subdivision(&linked[at], theirs)
                });
                twin.iter().for_each(|&at| is_paired[at] = true);
            }
        };
        // The surest pairs come first, so that `Novak, I.` does not take our `Novak, Ivan` from an
        // incoming `Novak, Ivan`.
        for place in same_place {
            for name in same_name {
                pair_by(&|at, theirs| place(at, theirs) && name(at, theirs), false);
            }
        }
        pair_by(&is_short_form, false);
        // The incoming record may have one heading twice, such as in both scripts.
        pair_by(&is_named, true);
        twins
    }

    /// `Fizika $x Zgodovina` is another subject than our `Fizika`, and so is added beside it.
    fn adds_no_subdivision(&self, ours: &LinkField, theirs: &LinkField) -> bool {
        let is_subdivision = |part: &&Subfield| {
            let mut subdivisions = self.rules.subdivisions.iter();
            subdivisions.any(|it| it.tag.matches(theirs.tag) && it.includes(part.code))
        };
        let is_ours = |part: &Subfield| {
            field_of(ours)
                .values(part.code)
                .any(|own| spelled_words(own) == spelled_words(&part.value))
        };
        field_of(theirs).non_empty_subfields().filter(is_subdivision).all(is_ours)
    }

    /// Adds the incoming codes that our field lacks, such as a person's roles.
    fn add_codes(&self, ours: &mut Field, theirs: &Field) {
        let paths = self.rules.add_to_links.iter().filter(|it| it.tag.matches(theirs.tag));
        for code in paths.filter_map(|path| path.code) {
            for value in theirs.values(code) {
                if ours.values(code).all(|own| own != value) {
                    let after = ours.subfields.iter().rposition(|it| it.code == code);
                    let at = after.map_or(ours.subfields.len(), |at| at + 1);
                    ours.subfields.insert(at, Subfield::new(code, value));
                }
            }
        }
    }

    /// Whether the incoming field says something beside its heading, such as the code of an
    /// institution, that ours neither has nor gains.
    fn has_untaken_codes(&self, ours: &Field, theirs: &Field) -> bool {
        let mut ours = ours.clone();
        self.add_codes(&mut ours, theirs);
        let ids = self.links.ids_in(&Record::new(vec![theirs.clone()]), self.mask);
        let is_data = |part: &&Subfield| {
            let defined = self.mask.format.subfield(theirs.tag, part.code);
            part.code.as_char().is_ascii_digit()
                && ids.iter().all(|it| it.code != part.code)
                && defined.is_none_or(|it| !it.control)
        };
        let is_lacking = |part: &Subfield| ours.values(part.code).all(|own| own != part.value());
        theirs.non_empty_subfields().filter(is_data).any(is_lacking)
    }

    /// Keeps our other fields that hold IDs: hosts, the variants of linked headings, and fields with
    /// an embedded link.
    fn keep_other_ids(&self, linked: &[LinkField], fields: &mut Fields, notes: &mut Vec<String>) {
        let mut named = self.links.ids_in(self.ours, self.mask);
        named.retain(|it| matches!(it.role, IdRole::Link | IdRole::Variant));
        named.retain(|it| linked.iter().all(|heading| heading.field != it.field));
        named.dedup_by_key(|it| it.field);
        for at in named.into_iter().map(|it| it.field) {
            let own = &self.ours.fields[at];
            let own_text = text_of(own);
            for (position, theirs) in self.incoming.fields_matching(own.tag) {
                let is_same = text_of(theirs) == own_text;
                let is_excluded = own_text.is_empty() || !self.mask.repeatable(own.tag);
                let gave_way = fields.incoming[position].take_if(|_| is_same || is_excluded);
                notes.extend(gave_way.filter(|_| !is_same).as_ref().map(not_taken));
            }
            fields.ours[at] = Some(own.clone());
        }
    }

    /// An incoming variant repeats the ID of its heading. If that heading gave way to ours, the
    /// variant stays as plain text.
    fn unlink_orphaned_variants(&self, fields: &mut Fields) {
        let all = fields.incoming.iter().chain(&fields.ours).flatten();
        let named = self.links.ids_in(&Record::new(all.cloned().collect()), self.mask);
        for variant in self.links.ids_in(self.incoming, self.mask) {
            let has_heading = named.iter().any(|it| it.role == IdRole::Link && it.id == variant.id);
            if let Some(field) = &mut fields.incoming[variant.field]
                && variant.role == IdRole::Variant
                && !has_heading
            {
                field.subfields.retain(|it| it.code != variant.code);
            }
        }
    }
}

/// The names and subjects of a record, linked or not, apart from those that are embedded.
fn headings<'a>(links: &'a Links, record: &'a Record, mask: &'a Mask) -> Vec<LinkField<'a>> {
    links.link_fields(record, mask).filter(|it| it.opening.is_none() && it.has_text()).collect()
}

fn field_of<'a>(link: &LinkField<'a>) -> &'a Field {
    &link.record.fields[link.field]
}

/// The words of a field, without its IDs and the other subfields that have a digit for a code.
fn text_of(field: &Field) -> Vec<String> {
    let text = field.non_empty_subfields().filter(|it| it.code.as_char().is_alphabetic());
    text.flat_map(|it| spelled_words(&it.value)).collect()
}
