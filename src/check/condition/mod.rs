//! The condition language of rules and recipes, which `docs/reference/rules.md` describes.
//!
//! A condition is parsed once into a tree. Its plain tests allocate nothing.

mod error;
mod facts;
mod field_index;
mod lexer;
mod mention;
mod node;
mod occurrence;
mod optimize;
mod parse_tests;
mod parse_values;
mod parser;
mod pattern;
mod template;
#[cfg(test)]
mod tests;
mod value;
mod warning;

pub(crate) use error::SyntaxError;
pub(super) use facts::{FactIndex, Facts};
pub(super) use field_index::FieldIndexes;
pub(super) use occurrence::MatchedOccurrence;
pub(super) use optimize::OptimizedCondition;
pub(super) use parser::ParseContext;
pub(super) use pattern::Pattern;
pub(crate) use pattern::{compile, replacement};
pub(crate) use template::{AmbiguousValue, Template};
pub(super) use value::{PathExpr, PathPart};

use super::EvalContext;
use crate::format::Definitions;
use crate::record::Selector;
use mention::Mention;
use node::Node;
use parser::Parser;

/// A compiled condition.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    node: Node,
    /// It looks at nothing but the current field.
    pub(super) local: bool,
    /// The first path that it names in the record itself.
    pub(super) first_path: Option<PathExpr>,
    pub(super) occurrences: Vec<MatchedOccurrence>,
    mentions: Vec<Mention>,
    /// It uses `stored` or `changed`.
    asks_stored: bool,
}

impl Condition {
    /// Parses a condition that is asked of each field or subfield that `current` selects, or of the
    /// whole record if `current` is empty. With `702`, the condition `4 is 730` is about that 702.
    pub(crate) fn parse(
        text: &str,
        current: &[Selector],
        definitions: &Definitions,
    ) -> Result<Self, SyntaxError> {
        Self::parse_in(text, ParseContext::new(current, definitions))
    }

    pub(super) fn parse_in(text: &str, parse_context: ParseContext) -> Result<Self, SyntaxError> {
        let mut parser = Parser::new(text, parse_context);
        let node = parser.condition()?;
        parser.end()?;
        Ok(parser.finish(node))
    }

    /// Whether it is true. What depends on a host that is not found is not.
    pub(crate) fn holds(&self, context: EvalContext) -> bool {
        self.node.holds(&context, false)
    }
}

impl PathExpr {
    /// A path on its own, such as `702 whose 4 is 730`.
    pub(in crate::check) fn parse(
        text: &str,
        parse_context: ParseContext,
    ) -> Result<Self, SyntaxError> {
        let mut parser = Parser::new(text, parse_context);
        let path_expr = parser.path_expr(false)?;
        parser.end()?;
        Ok(path_expr)
    }
}
