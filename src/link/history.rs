//! What the versions of two records say about a link between them.
//!
//! An ID alone does not prove that a link leads to the right record. The target must also have, or
//! once have had, the heading that the link holds. An import can put another person or book under
//! an ID, so only the versions that describe the same entity as the newest version count.

use std::sync::Arc;

use serde::Deserialize;

use super::{LinkField, Links, Target};
use crate::format::{Definitions, Mask};
use crate::letters::{to_latin, to_nfc, without_non_sorting_marks};
use crate::likeness::{FORENAMES, Likeness, ValueType, folded_words};
use crate::record::{Field, Path, Record, Selector, Subfield, SubfieldCode, TagPattern};

/// One version of the record under an ID.
#[derive(Clone, Debug)]
pub(crate) struct LinkedVersion {
    pub(crate) record: Arc<Record>,
    /// The number of the change that made it. A later change has a higher one.
    pub(crate) change: i64,
    pub(crate) deleted: bool,
    /// It was made by editing the version before it, and not by an import or a restore.
    pub(crate) is_edit: bool,
    /// It came with one of the imports that first filled the catalogue, whose IDs belong together.
    pub(crate) is_first_load: bool,
    /// It describes the same person, subject or publication as the newest version does.
    /// [`Links::mark_same_entity`] works this out.
    pub(crate) is_same_entity: bool,
}

impl LinkedVersion {
    /// A version that is not stored yet, and so is later than all that are.
    pub(crate) fn pending(record: Arc<Record>, is_edit: bool) -> Self {
        let (deleted, is_first_load, is_same_entity) = (false, false, true);
        Self { record, change: i64::MAX, deleted, is_edit, is_first_load, is_same_entity }
    }
}

/// The versions of both ends of a link, each with the newest first.
#[derive(Clone, Debug, Default)]
pub(crate) struct LinkHistory {
    pub(crate) target: Vec<LinkedVersion>,
    /// The versions of the record that the link is in.
    pub(crate) linking: Vec<LinkedVersion>,
}

/// How to tell that two records of a format describe the same entity. `links.toml` explains it.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Identity {
    heading: TagPattern,
    codes: String,
    pub(super) variants: Option<TagPattern>,
    #[serde(default)]
    replaced_headings: Vec<Path>,
    #[serde(default)]
    pub(super) may_gain: Vec<Selector>,
    numbers: Vec<Path>,
    #[serde(default)]
    same_if_shared: Vec<Vec<Path>>,
    #[serde(default)]
    other_if_different: Vec<Vec<Path>>,
    read_by_others: Vec<TagPattern>,
}

/// The words of a heading for comparing, each after a space. Capitals, punctuation and the choice
/// of Serbian alphabet are ignored, but accents are not.
pub(crate) fn heading_words<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    let mut words = String::new();
    for part in parts {
        let text = to_latin(&without_non_sorting_marks(&to_nfc(part))).to_lowercase();
        let in_word = |c: char| c.is_alphanumeric() || matches!(c, '+' | '#');
        for word in text.split(|c| !in_word(c)).filter(|word| !word.is_empty()) {
            words.extend([" ", word]);
        }
    }
    words
}

pub(super) fn words_in(subfields: &[Subfield], wanted: impl Fn(SubfieldCode) -> bool) -> String {
    heading_words(subfields.iter().filter(|it| wanted(it.code)).map(Subfield::value))
}

impl LinkHistory {
    /// The versions of the linking record up to the one in which the link was made, which comes
    /// first. None if the link is not stored yet. `has_link` says whether a version has the link.
    ///
    /// An undo, a restore or an import that brings an earlier version back does not make its links
    /// anew: they are as old as they were in that version.
    pub(crate) fn when_linked(
        &self,
        has_link: impl Fn(&LinkedVersion) -> bool,
    ) -> Option<&[LinkedVersion]> {
        let (mut made, mut versions) = (None, &self.linking[..]);
        while let [version, earlier @ ..] = versions
            && version.is_same_entity
            && has_link(version)
        {
            made = Some(versions);
            let is_original =
                |old: &LinkedVersion| !version.is_edit && old.record == version.record;
            versions = &earlier[earlier.iter().position(is_original).unwrap_or(0)..];
        }
        made
    }

    /// The version that the target had just after this change, if it had any.
    pub(crate) fn target_at(&self, change: i64) -> Option<&LinkedVersion> {
        self.target.iter().find(|version| version.change <= change)
    }
}

impl Identity {
    fn words(&self, field: &Field) -> String {
        words_in(&field.subfields, |code| self.codes.contains(code.as_char()))
    }

    /// Whether `new` is the heading `old`, perhaps with dates or a qualifier added, or with one part
    /// corrected while the dates stay. The corrected name must have at least the likeness `least`.
    fn continues(&self, old: &Field, new: &Field, least: Likeness) -> bool {
        let may_gain =
            |code| self.may_gain.iter().any(|it| it.tag.matches(old.tag) && it.includes(code));
        let is_fixed = |code: SubfieldCode| self.codes.contains(code.as_char()) && !may_gain(code);
        let is_date = |text: &str| text.trim_start().starts_with(|c: char| c.is_ascii_digit());
        // `1924-` may become `1924-2012`, and that `1924-2013`, but neither may become `1950-`.
        let is_kept = |part: &Subfield| {
            let [had, has] = [old, new].map(|it| heading_words(it.values(part.code)) + " ");
            let has_same_start = had.split_whitespace().next() == has.split_whitespace().next();
            has.starts_with(&had) || (is_date(&had) && has_same_start)
        };
        let is_corrected = || {
            let is_equal = |it: &&Subfield| new.values(it.code).any(|own| own == it.value());
            let fixed = || old.non_empty_subfields().filter(|it| is_fixed(it.code));
            let mut dates =
                old.non_empty_subfields().filter(|it| may_gain(it.code) && is_date(it.value()));
            let (parts, equal) = (fixed().count(), fixed().filter(is_equal).count());
            let [was, is] = [old, new].map(|field| {
                let parts = field.non_empty_subfields().filter(|it| is_fixed(it.code));
                let parts = parts.map(|it| folded_words(&it.value).join(" "));
                Vec::from_iter(parts).join(&FORENAMES.to_string())
            });
            equal > 0
                && equal + 1 == parts
                && dates.any(|it| is_equal(&it))
                && ValueType::Person.compare(&was, &is) >= least
        };
        old.tag == new.tag
            && (words_in(&old.subfields, is_fixed) == words_in(&new.subfields, is_fixed)
                || is_corrected())
            && old.non_empty_subfields().filter(|it| may_gain(it.code)).all(is_kept)
    }

    fn is_same(&self, old: &Record, new: &Record, least: Likeness) -> bool {
        let is_kept = |(_, heading): (usize, &Field)| {
            let words = self.words(heading);
            let mut variants = self.variants.iter().flat_map(|&tags| new.fields_matching(tags));
            let mut replaced = self.replaced_headings.iter().flat_map(|&path| new.values(path));
            new.fields_matching(self.heading).any(|(_, it)| self.continues(heading, it, least))
                || variants.any(|(_, it)| self.words(it) == words)
                || replaced.any(|it| heading_words([it]) == words)
        };
        let is_shared = |&path: &Path| {
            let numbers: rustc_hash::FxHashSet<&str> = new.values(path).collect();
            old.values(path).any(|number| numbers.contains(number))
        };
        let differs = |path: &Path| {
            [old, new].iter().all(|it| it.values(*path).next().is_some()) && !is_shared(path)
        };
        let is_contradicted = self.other_if_different.iter().any(|paths| paths.iter().all(differs));
        old == new
            || (old.fields_matching(self.heading).any(is_kept) && !is_contradicted)
            || self.same_if_shared.iter().any(|paths| paths.iter().all(is_shared))
            || self.numbers.iter().any(is_shared)
    }
}

impl Links {
    /// Whether `new` keeps the heading or a standard number of `old`, and so describes the same
    /// person, subject or publication.
    pub(crate) fn is_same_entity(
        &self,
        old: &Record,
        new: &Record,
        definitions: &Definitions,
    ) -> bool {
        self.shared_identity([old, new], definitions)
            .is_some_and(|it| it.is_same(old, new, Likeness::Different))
    }

    /// The same, except that equal dates do not make up for another name. They only allow for a
    /// typing slip, initials or a further forename.
    pub(crate) fn is_surely_same_entity(
        &self,
        old: &Record,
        new: &Record,
        definitions: &Definitions,
    ) -> bool {
        self.shared_identity([old, new], definitions)
            .is_some_and(|it| it.is_same(old, new, Likeness::Similar))
    }

    /// How to compare the two records, if they are of one database.
    fn shared_identity(
        &self,
        records: [&Record; 2],
        definitions: &Definitions,
    ) -> Option<&Identity> {
        let [was, is] = records.map(|it| definitions.mask_for(it));
        self.identities.get(&is.format.name).filter(|_| was.database() == is.database())
    }

    /// Finds out which of the versions, the newest first, describe the same thing as the newest.
    ///
    /// An edited version always describes the same entity as the one before it, whatever was
    /// changed, since a person decided so. An imported version does only if it resembles an earlier
    /// one.
    pub(crate) fn mark_same_entity(
        &self,
        versions: &mut [LinkedVersion],
        definitions: &Definitions,
    ) {
        let is_same = |old: &Record, new: &Record| self.is_same_entity(old, new, definitions);
        // For each version, the position of the oldest version that describes the same entity.
        let mut entities = vec![0; versions.len()];
        let mut has_several = false;
        for (at, version) in versions.iter().enumerate().rev() {
            let mut earlier = at + 1..versions.len();
            let continued = if version.is_edit {
                // An undo that is still being applied brings an earlier version back unchanged.
                let is_equal = |&old: &usize| versions[old].record == version.record;
                has_several.then(|| earlier.clone().find(is_equal)).flatten().or(earlier.next())
            } else {
                earlier.find(|&old| is_same(&versions[old].record, &version.record))
            };
            has_several |= continued.is_none() && at + 1 < versions.len();
            entities[at] = continued.map_or(at, |old| entities[old]);
        }
        for (version, entity) in versions.iter_mut().zip(&entities) {
            version.is_same_entity = *entity == entities[0];
        }
    }

    /// Whether the change from `before` to `after` touches a field that checks of other records read.
    /// Of its status they read only whether it is deleted, so `n` may become `c` unnoticed.
    pub(crate) fn affects_other_records(
        &self,
        before: &Record,
        after: &Record,
        mask: &Mask,
    ) -> bool {
        self.identities.get(&mask.format.name).is_none_or(|identity| {
            let is_read = |it: &&Field| identity.read_by_others.iter().any(|at| at.matches(it.tag));
            let [old, new] = [before, after].map(|it| it.fields.iter().filter(is_read));
            let is_gone = self.is_deleted_or_split(before) || self.is_deleted_or_split(after);
            let is_same = |(old, new): (&Field, &Field)| {
                old == new || (!is_gone && self.differ_only_in_status(old, new))
            };
            old.clone().count() != new.clone().count() || !old.zip(new).all(is_same)
        })
    }

    fn differ_only_in_status(&self, old: &Field, new: &Field) -> bool {
        let status = self.replacement.status;
        let [mut old, mut new] = [old, new].map(Field::clone);
        old.subfields.retain(|it| Some(it.code) != status.code);
        new.subfields.retain(|it| Some(it.code) != status.code);
        status.tag.matches(old.tag) && old == new
    }
}

impl<'a> LinkField<'a> {
    /// Whether it has a heading beside its ID, which can be compared with the target's.
    pub(crate) fn has_text(&self) -> bool {
        self.own().iter().any(|it| self.is_heading(it.code) && !it.is_empty())
    }

    /// Whether this version of a record has the text here as its heading.
    pub(crate) fn is_heading_of(&self, target: &Record) -> bool {
        self.link.target_for(target).is_some_and(|kind| {
            let mut headings = super::fill::headings(kind, target);
            !self.is_stale(target) || headings.any(|it| self.has_words_of(kind, it))
        })
    }

    /// Whether `target` has the text here as its heading, as a variant, or as a heading that it has
    /// replaced (836).
    pub(crate) fn is_named_by(&self, target: &Record) -> bool {
        let is_other_form = |kind: &Target| {
            let (tag, format) = (kind.heading?, &kind.masks.first()?.format.name);
            let identity = self.links.identities.get(format)?;
            let variants = identity.variants.iter().flat_map(|&tags| target.fields_matching(tags));
            let mut variants = variants.filter(|(_, it)| it.tag.bytes()[1..] == tag.bytes()[1..]);
            let mut replaced = identity.replaced_headings.iter().flat_map(|&it| target.values(it));
            let own = words_in(self.own(), |code| kind.copy.contains(&code));
            Some(
                variants.any(|(_, it)| self.has_words_of(kind, it))
                    || replaced.any(|it| heading_words([it]) == own),
            )
        };
        self.is_heading_of(target)
            || self.link.target_for(target).and_then(is_other_form) == Some(true)
    }

    /// Whether the text here is the heading of `target` without some of its dates or qualifiers,
    /// as `Cankar, Ivan` is for `Cankar, Ivan, 1876-1918`.
    pub(crate) fn is_short_for(&self, target: &Record) -> bool {
        let Some(kind) = self.link.target_for(target) else { return false };
        let identity = kind.masks.first().and_then(|it| self.links.identities.get(&it.format.name));
        let may_gain = identity.map_or(&[][..], |identity| &identity.may_gain);
        super::fill::headings(kind, target).any(|heading| {
            let fits = |&code: &SubfieldCode| {
                let [own, theirs] = [self.own(), &heading.subfields[..]]
                    .map(|subfields| words_in(subfields, |it| it == code) + " ");
                let is_optional = |it: &Selector| it.tag.matches(heading.tag) && it.includes(code);
                own == theirs || (theirs.starts_with(&own) && may_gain.iter().any(is_optional))
            };
            kind.copy.iter().all(fits)
                && !self.has_words_of(kind, heading)
                && !heading.non_empty_subfields().any(|it| kind.subdivisions.contains(&it.code))
        })
    }

    /// The field may have subdivisions of its own after those of the heading.
    fn has_words_of(&self, kind: &Target, heading: &Field) -> bool {
        let words = |subfields, codes: &[SubfieldCode]| {
            words_in(subfields, |code| codes.contains(&code)) + " "
        };
        words(self.own(), &kind.copy) == words(&heading.subfields, &kind.copy)
            && words(self.own(), &kind.subdivisions)
                .starts_with(&words(&heading.subfields, &kind.subdivisions))
    }

    /// Whether the other field has the same heading and subdivisions, letter for letter.
    pub(crate) fn has_text_of(&self, other: &LinkField) -> bool {
        let is_text = |it: &&Subfield| {
            (self.is_heading(it.code) || self.is_subdivision(it.code)) && !it.is_empty()
        };
        std::ptr::eq(self.link, other.link)
            && self.own().iter().filter(is_text).eq(other.own().iter().filter(is_text))
    }

    pub(super) fn is_subdivision(&self, code: SubfieldCode) -> bool {
        self.link.targets.iter().any(|kind| kind.subdivisions.contains(&code))
    }

    /// The version that the target had when this field got its present ID and text. There is none
    /// if the link came before its target.
    pub(crate) fn target_when_made<'h>(
        &self,
        history: &'h LinkHistory,
    ) -> Option<&'h LinkedVersion> {
        history.target_at(self.made_in(history))
    }

    /// The change in which this field got its present ID and text.
    pub(crate) fn made_in(&self, history: &LinkHistory) -> i64 {
        let name = self.value(self.id_code());
        let has_it = |version: &LinkedVersion| {
            let mut link_fields = self.links.link_fields(&version.record, self.mask);
            link_fields.any(|it| self.has_text_of(&it) && it.value(it.id_code()) == name)
        };
        history.when_linked(has_it).map_or(i64::MAX, |versions| versions[0].change)
    }

    /// The version of the target that this heading was copied from. It shows which subdivisions
    /// came with the heading and which are the field's own. If that version is not known, the one
    /// with the fewest subdivisions is taken, so that the field loses none of its own.
    pub(super) fn copied_from<'h>(&self, history: &'h LinkHistory) -> Option<&'h Record> {
        let fits = |it: &&LinkedVersion| it.is_same_entity && self.is_heading_of(&it.record);
        let subdivisions = |version: &&LinkedVersion| {
            let kind = self.link.target_for(&version.record)?;
            let heading = super::fill::headings(kind, &version.record).next()?;
            Some(heading.non_empty_subfields().filter(|it| self.is_subdivision(it.code)).count())
        };
        let found = self.target_when_made(history).filter(fits);
        let found = found.or_else(|| history.target.iter().filter(fits).min_by_key(subdivisions));
        found.map(|version| &*version.record)
    }

    /// The headings that an authority record might have for this text, each with the record's mask.
    /// Each list has one subdivision fewer than the one before, since those may be the field's own.
    pub(crate) fn possible_headings(&self) -> Vec<Vec<(Field, &'a Arc<Mask>)>> {
        let offered = self.masks();
        let count = self.own().iter().filter(|it| self.is_subdivision(it.code)).count();
        let with_subdivisions = |count: usize| {
            let mut headings = Vec::new();
            for kind in &self.link.targets {
                let Some(tag) = kind.heading else { continue };
                let main = self.own().iter().filter(|it| kind.copy.contains(&it.code));
                let more = self.own().iter().filter(|it| kind.subdivisions.contains(&it.code));
                let subfields = main.chain(more.take(count)).cloned().collect();
                let heading = Field::new(tag, self.indicators, subfields);
                let masks =
                    kind.masks.iter().filter(|it| offered.iter().any(|o| o.name == it.name));
                headings.extend(masks.map(|mask| (heading.clone(), mask)));
            }
            headings
        };
        (0..=count.min(MAX_SUBDIVISIONS)).rev().map(with_subdivisions).collect()
    }
}

/// More than the heading of any authority record has.
const MAX_SUBDIVISIONS: usize = 8;
