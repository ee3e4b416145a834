//! One section of a display, as an entry under `[sections]` in a display file describes it.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;

use super::marks::Capitals;
use crate::i18n::Text;
use crate::record::{Field, Record, Selector, SubfieldCode, Tag, TagPattern};

/// A group of fields that are printed together. With `join` they form one paragraph; without it,
/// each field is a paragraph.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Section {
    pub(super) kind: SectionKind,
    when: SectionCondition,
    unless: SectionCondition,
    pub(super) fields: Vec<Selector>,
    pub(super) except: Vec<TagPattern>,
    /// The second indicator that asks for a field not to be printed.
    silenced_by: BTreeMap<TagPattern, char>,
    /// Used in place of the fields' own pattern.
    pub(super) pattern: Option<Spanned<String>>,
    pub(super) join: Option<String>,
    pub(super) indent: usize,
    /// The editor's display panel omits this section when it is short of space, unless the cursor
    /// is in one of its fields.
    pub(super) aside: bool,
    pub(super) sign: String,
    pub(super) phrase: Option<Text>,
    pub(super) numbered: Option<Numbering>,
    /// A coded subfield whose meaning follows each field in square brackets.
    pub(super) meaning_of: Option<SubfieldCode>,
    pub(super) capitals: BTreeMap<Tag, Capitals>,
    pub(super) reference_sign: String,
    pub(super) of_host: Vec<Selector>,
    pub(super) without_host: Vec<Selector>,
    /// The subfield whose span of years a summary gives.
    pub(super) years: Option<SubfieldCode>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum SectionKind {
    #[default]
    Fields,
    /// Prints the first matching field as the heading. Later sections skip that field.
    Heading,
    /// Starts with a word in capitals when there is no heading.
    Description,
    See,
    SeeAlso,
    Host,
    /// A count and a few examples, however many fields there are.
    Summary,
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub(super) enum Numbering {
    #[serde(rename = "1.")]
    Numbers,
    #[serde(rename = "a)")]
    Letters,
}

/// A condition on a record: each selector must have one of its listed values. `*` matches any
/// value, and an empty list means that the subfield must be absent.
#[derive(Debug, Default, Deserialize)]
#[serde(transparent)]
pub(super) struct SectionCondition(IndexMap<Selector, Vec<String>>);

impl Section {
    pub(super) fn applies_to(&self, record: &Record) -> bool {
        (self.when.0.is_empty() || self.when.holds(record)) && !self.unless.holds(record)
    }

    pub(super) fn silences(&self, field: &Field) -> bool {
        let mut silenced = self.silenced_by.iter();
        silenced.any(|(tag, &indicator)| {
            tag.matches(field.tag)
                && crate::record::parse_indicator(indicator) == field.indicators[1]
        })
    }
}

impl SectionCondition {
    /// An empty condition never holds.
    pub(super) fn holds(&self, record: &Record) -> bool {
        let fits = |(selector, wanted): (&Selector, &Vec<String>)| {
            let subfields = record
                .fields_matching(selector.tag)
                .flat_map(|(_, field)| field.non_empty_subfields());
            let mut found = subfields.filter(|subfield| selector.includes(subfield.code));
            match wanted.is_empty() {
                true => found.next().is_none(),
                false => {
                    found.any(|found| wanted.iter().any(|it| it == found.value() || it == "*"))
                }
            }
        };
        !self.0.is_empty() && self.0.iter().all(fits)
    }
}

impl Numbering {
    /// The number of the item at `position`, which counts from 0.
    pub(super) fn of(self, position: usize) -> String {
        match self {
            Self::Numbers => format!("{}.", position + 1),
            Self::Letters => {
                let letter = ('a'..='z').cycle().nth(position % 26).unwrap_or('a');
                format!("{})", letter.to_string().repeat(position / 26 + 1))
            }
        }
    }
}
