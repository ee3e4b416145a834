//! The condition language of rules and recipes, which `docs/rules.md` describes.
//!
//! A condition is parsed once into a tree. Its plain tests allocate nothing.

mod doubt;
mod facts;
mod lexer;
mod mention;
mod parse_questions;
mod parse_values;
mod parser;
mod pattern;
mod question;
mod quicken;
mod template;
#[cfg(test)]
mod tests;
mod value;
mod witness;

pub(super) use facts::{Facts, Questionnaire};
pub(super) use parser::Setting;
pub(super) use pattern::Pattern;
pub(crate) use pattern::{compile, replacement};
pub(super) use quicken::Quickened;
pub(crate) use template::{Choice, Template};
pub(super) use value::{Part, Pick};
pub(super) use witness::Witness;

use super::Scope;
use crate::format::Definitions;
use crate::record::Selector;
use mention::Mention;
use parser::Parser;
use question::Node;

/// A compiled condition.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    node: Node,
    /// It looks at nothing but the field in hand.
    pub(super) local: bool,
    /// The first path that it names in the record itself.
    pub(super) first_path: Option<Pick>,
    pub(super) witnesses: Vec<Witness>,
    mentions: Vec<Mention>,
}

/// A mistake in the text of a condition.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct SyntaxError {
    /// The byte at which it is.
    pub(crate) at: usize,
    pub(crate) message: String,
}

impl Condition {
    /// The condition `text`, to be asked with one of `in_hand` in hand, or of the whole record if
    /// there are none. Selectors with codes put a subfield in hand.
    pub(crate) fn parse(
        text: &str,
        in_hand: &[Selector],
        definitions: &Definitions,
    ) -> Result<Self, SyntaxError> {
        Self::parse_in(text, Setting::new(in_hand, definitions))
    }

    pub(super) fn parse_in(text: &str, setting: Setting) -> Result<Self, SyntaxError> {
        let mut parser = Parser::new(text, setting);
        let node = parser.condition()?;
        parser.end()?;
        Ok(parser.finish(node))
    }

    /// Whether it is true. What depends on a host that is not found is not.
    pub(crate) fn holds(&self, scope: Scope) -> bool {
        self.node.holds(&scope, false)
    }
}

impl Pick {
    /// A path on its own, such as `702 whose 4 is 730`.
    pub(in crate::check) fn parse(text: &str, setting: Setting) -> Result<Self, SyntaxError> {
        let mut parser = Parser::new(text, setting);
        let pick = parser.pick(false)?;
        parser.end()?;
        Ok(pick)
    }
}
