//! Tracings are an authority record's variant (4XX) and related (5XX) headings. This file
//! interprets their control subfields.

use indexmap::IndexMap;
use serde::Deserialize;

use super::marks::{ValueStyle, append};
use super::section::{SectionCondition, SectionKind};
use crate::i18n::Text;
use crate::record::{Field, SubfieldCode};

/// The control subfields of a tracing, and what its relationship codes mean.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Tracings {
    instruction: Option<SubfieldCode>,
    system: Option<SubfieldCode>,
    relationship: Option<SubfieldCode>,
    pub(super) script: Option<SubfieldCode>,
    pub(super) no_references_when: SectionCondition,
    relationships: IndexMap<String, Relationship>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Relationship {
    meaning: Text,
    see: Option<Text>,
    see_also: Option<Text>,
}

impl Tracings {
    /// Appends the meaning of the tracing's relationship code in parentheses, and its subject
    /// system in square brackets.
    pub(super) fn explain(&self, field: &Field, text: &mut String) {
        let meanings: Vec<&str> =
            self.relationships_of(field).map(|found| found.meaning.get()).collect();
        if !meanings.is_empty() {
            append(text, " ", &format!("({})", meanings.join(", ")));
        }
        if let Some(system) = self.system.and_then(|code| field.value(code)) {
            append(text, " ", &format!("[{}]", ValueStyle::default().apply(system)));
        }
    }

    fn codes<'a>(&self, field: &'a Field) -> impl Iterator<Item = &'a str> + use<'a> {
        self.relationship.into_iter().flat_map(|code| field.values(code))
    }

    /// The relationships that the field's codes name. A code's first character is a relationship
    /// between names or terms, and its fourth is one between agents.
    fn relationships_of(&self, field: &Field) -> impl Iterator<Item = &Relationship> {
        self.codes(field).filter_map(|code| {
            let of_agents = || self.relationships.get(&format!("xxx{}", code.chars().nth(3)?));
            self.relationships.get(code.get(..1)?).or_else(of_agents)
        })
    }

    pub(super) fn suppresses(&self, field: &Field) -> bool {
        self.codes(field).any(|code| code.chars().nth(1) == Some('0'))
    }

    pub(super) fn phrase(&self, field: &Field, kind: SectionKind) -> String {
        let typed = self.instruction.and_then(|code| field.value(code));
        let coded = || {
            let phrase = self.relationships_of(field).find_map(|found| match kind {
                SectionKind::See => found.see.as_ref(),
                _ => found.see_also.as_ref(),
            });
            phrase.map(Text::to_string).unwrap_or_default()
        };
        typed.map_or_else(coded, |typed| ValueStyle::default().apply(typed).into_owned())
    }
}
