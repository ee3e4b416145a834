//! What a merge does with each field, from `merge.toml`.

use indexmap::IndexMap;
use serde::Deserialize;

use crate::config::{Config, ConfigError};
use crate::likeness::{Likeness, ValueType, Vocabulary};
use crate::record::{Field, Selector, SubfieldCode, Tag, TagPattern};

/// The file explains each list.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(in crate::duplicates) struct Policy {
    #[serde(rename = "move")]
    moved: Vec<TagPattern>,
    leave: Vec<TagPattern>,
    clear: Vec<TagPattern>,
    single: Vec<TagPattern>,
    pub(super) same: Vec<SameField>,
    different: Vec<SameField>,
    fill: Vec<Selector>,
    combine: Vec<Selector>,
    prefer: Vec<Selector>,
    heading: Option<TagPattern>,
    variants: Option<TagPattern>,
}

/// Some subfields, and how their values in two fields are compared.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SameField {
    pub(super) at: Selector,
    #[serde(rename = "as")]
    pub(super) value_type: ValueType,
}

impl SameField {
    pub(super) fn value(&self, field: &Field) -> Option<String> {
        let mut first = None;
        if self.at.tag.matches(field.tag) {
            self.value_type.read(field, &self.at, &Vocabulary::default(), |value| {
                first.get_or_insert(value);
            });
        }
        first
    }

    /// Whether the two fields are alike in these subfields. None if either lacks them.
    fn are_alike(&self, one: &Field, other: &Field) -> Option<bool> {
        let likeness = self.value_type.compare(&self.value(one)?, &self.value(other)?);
        Some(likeness >= Likeness::Similar)
    }
}

fn selects(selectors: &[Selector], tag: Tag, code: SubfieldCode) -> bool {
    selectors.iter().any(|it| it.tag.matches(tag) && it.includes(code))
}

fn lists<'a>(patterns: impl IntoIterator<Item = &'a TagPattern>, tag: Tag) -> bool {
    patterns.into_iter().any(|pattern| pattern.matches(tag))
}

impl Policy {
    /// A library's own format is merged as the bibliographic one, unless the file has a table for it.
    pub(in crate::duplicates) fn load(config: &Config, format: &str) -> Result<Self, ConfigError> {
        let (mut file, _): (IndexMap<String, Self>, _) = config.load("merge.toml")?;
        let own = file.swap_remove(format);
        Ok(own.or_else(|| file.swap_remove("bibliographic")).unwrap_or_default())
    }

    pub(super) fn moves(&self, tag: Tag) -> bool {
        lists(&self.moved, tag)
    }

    pub(super) fn leaves(&self, tag: Tag) -> bool {
        lists(&self.leave, tag)
    }

    pub(super) fn clears(&self, tag: Tag) -> bool {
        lists(&self.clear, tag)
    }

    pub(super) fn is_single(&self, tag: Tag) -> bool {
        lists(&self.single, tag)
    }

    pub(super) fn is_heading(&self, tag: Tag) -> bool {
        lists(&self.heading, tag)
    }

    pub(super) fn is_variant(&self, tag: Tag) -> bool {
        lists(&self.variants, tag)
    }

    pub(super) fn fills(&self, tag: Tag, code: SubfieldCode) -> bool {
        selects(&self.fill, tag, code)
    }

    pub(super) fn combines(&self, tag: Tag, code: SubfieldCode) -> bool {
        selects(&self.combine, tag, code)
    }

    /// Whether the field has a subfield, such as a link, for which it is preferred to one without.
    pub(super) fn prefers(&self, field: &Field) -> bool {
        field.non_empty_subfields().any(|it| selects(&self.prefer, field.tag, it.code))
    }

    /// Whether the field has anything by which it could be told from another with the same name.
    pub(super) fn may_contradict(&self, field: &Field) -> bool {
        self.different.iter().any(|it| it.value(field).is_some())
    }

    /// Whether two fields are about different things even if their names are alike.
    pub(super) fn contradict(&self, one: &Field, other: &Field) -> bool {
        self.different.iter().any(|it| it.are_alike(one, other) == Some(false))
    }

    pub(super) fn have_same_name(&self, one: &Field, other: &Field) -> bool {
        self.same.iter().any(|it| it.are_alike(one, other) == Some(true))
    }

    /// The text that says what the field is about, such as `Novak, Janez`.
    pub(super) fn name_in(&self, field: &Field) -> Option<String> {
        let same = self.same.iter().find(|it| it.value(field).is_some())?;
        let parts = field.non_empty_subfields().filter(|it| same.at.includes(it.code));
        Some(Vec::from_iter(parts.map(|it| it.value())).join(", "))
    }

    /// The tag that a heading has as a variant: 400 for 200.
    pub(super) fn variant_tag(&self, heading: Tag) -> Option<Tag> {
        let block = self.variants?.to_string().bytes().next()?;
        let [_, tens, units] = heading.bytes();
        Tag::from_bytes(&[block, tens, units]).filter(|_| self.is_heading(heading))
    }
}
