//! One section of a display, as an entry under `[sections]` in a display file describes it.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;

use super::marks::Capitals;
use crate::i18n::Text;
use crate::record::{Field, Record, Selector, SubfieldCode, Tag, TagPattern, parse_indicator};

/// A group of fields that are printed together. With `join` they form one paragraph; without it,
/// each field is a paragraph.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Section {
    pub(crate) kind: SectionKind,
    when: SectionCondition,
    unless: SectionCondition,
    pub(crate) fields: Vec<Selector>,
    pub(super) except: Vec<TagPattern>,
    /// The second indicator that asks for a field not to be printed.
    silenced_by: BTreeMap<TagPattern, char>,
    /// The first indicator that a field must have to be printed.
    first_indicator: BTreeMap<TagPattern, char>,
    /// Also prints the field that is the heading.
    pub(crate) with_heading: bool,
    /// The fields that are printed only if the record has a heading.
    pub(super) needs_heading: Vec<Tag>,
    /// What opens a field in this section.
    pub(crate) phrases: BTreeMap<Tag, Text>,
    /// A phrase that is printed once in place of all the fields with a tag.
    pub(crate) instead: BTreeMap<Tag, Text>,
    /// What each paragraph ends with, such as a full stop.
    pub(crate) end: String,
    /// Prints the record's COBISS ID in place of the fields, if it has one.
    pub(super) cobiss_id: bool,
    /// Used in place of the fields' own pattern.
    pub(super) pattern: Option<Spanned<String>>,
    pub(crate) join: Option<String>,
    pub(super) indent: usize,
    /// The editor's display panel omits this section when it is short of space, unless the cursor
    /// is in one of its fields.
    pub(super) aside: bool,
    pub(super) sign: String,
    pub(crate) phrase: Option<Text>,
    pub(crate) numbered: Option<Numbering>,
    /// A coded subfield whose meaning follows each field in square brackets.
    pub(crate) meaning_of: Option<SubfieldCode>,
    /// What stands between the brackets of two meanings. The default is a space.
    pub(super) between_meanings: Option<String>,
    pub(crate) capitals: BTreeMap<Tag, Capitals>,
    pub(super) reference_sign: String,
    pub(super) of_host: Vec<Selector>,
    pub(super) without_host: Vec<Selector>,
    /// The subfield whose span of years a summary gives.
    pub(super) years: Option<SubfieldCode>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum SectionKind {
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
pub(crate) enum Numbering {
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

    /// Whether the field's indicators ask for it not to be printed. One with embedded fields is
    /// silenced only by an entry for its exact tag, because the manual gives most linking fields
    /// the "do not print" indicator only for links by title and number.
    pub(super) fn silences(&self, field: &Field, has_embedded: bool) -> bool {
        let [first, second] = field.indicators;
        let silenced = self.silenced_by.iter().any(|(tag, &indicator)| {
            tag.matches(field.tag)
                && parse_indicator(indicator) == second
                && (!has_embedded || tag.exact().is_some())
        });
        let mut required = self.first_indicator.iter();
        silenced
            || required.any(|(tag, &it)| tag.matches(field.tag) && parse_indicator(it) != first)
    }
}

impl SectionCondition {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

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
    pub(super) fn of(self, position: usize, letters: &str) -> String {
        match self {
            Self::Numbers => format!("{}.", position + 1),
            Self::Letters => {
                let count = letters.chars().count().max(1);
                let letter = letters.chars().nth(position % count).unwrap_or('a');
                // After `z)` come `aa)` and `aaa)`. Going on so would make a long list's text quadratic.
                match position / count + 1 {
                    round @ ..=3 => format!("{})", letter.to_string().repeat(round)),
                    _ => format!("{})", position + 1),
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_are_repeated_at_most_three_times() {
        let numbers = [0, 2, 5, 6, 49_999].map(|at| Numbering::Letters.of(at, "ab"));
        assert_eq!(numbers, ["a)", "aa)", "bbb)", "7)", "50000)"]);
    }
}
