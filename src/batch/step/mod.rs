//! One step of a recipe: what it does, to what, and under which conditions.
//!
//! `docs/reference/recipes.md` lists the steps. A step decides everything on the record as it found
//! it, and a value that it has nothing to do to stays the same to the byte.

mod case;
mod clauses;
mod error;
mod field_template;
mod parse;
mod parse_rewrite;
mod place;
mod rewrite;
mod run;
#[cfg(test)]
mod tests;
mod words;

use compact_str::CompactString;

pub(super) use clauses::condition;
pub(crate) use error::StepError;
pub(super) use parse::ParseContext;

use super::Recipe;
use super::table::Table;
use crate::check::{Condition, Template};
use crate::record::{Selector, SubfieldCode, TagPattern};
use field_template::FieldTemplate;
use rewrite::Rewrite;

/// The rule that knows which punctuation is generated, and so what `strip punctuation` removes.
const PUNCTUATION_RULE: &str = "typed-punctuation";
/// The rule that knows which codes a field gives only once.
const IDENTICAL_CODE_RULE: &str = "identical-code";

/// A step, compiled.
#[derive(Debug)]
pub(super) struct Step {
    action: StepAction,
    /// The fields that it is about and, if it has codes, their subfields.
    target: Selector,
    /// The condition of `in the 702 whose …`, which each field is tested against.
    within: Option<(TagPattern, Condition)>,
    /// `whose …` straight after the target.
    whose: Option<Condition>,
    when: Option<Condition>,
    /// What is doubtful in its conditions, such as a value that only a faulty record has.
    notes: Vec<String>,
}

#[derive(Debug)]
enum StepAction {
    Set(Template),
    SetIndicator {
        which: usize,
        value: char,
    },
    AddSubfield(Template),
    AddField(FieldTemplate),
    Delete,
    DropEmpty,
    Rewrite(Rewrite),
    StripPunctuation,
    /// Moves or copies subfields. An `X` in the tag stands for the source's own digit.
    MoveSubfields {
        tag: TagPattern,
        code: SubfieldCode,
        keep: bool,
    },
    MoveFields {
        tag: TagPattern,
        keep: bool,
    },
    /// A rule's own fix or, with none named, every rule's.
    Fix(Option<CompactString>),
    Run(Box<Recipe>),
}

impl Step {
    /// The fields and subfields that it changes or makes.
    pub(super) fn targets(&self) -> Vec<Selector> {
        let destination = match &self.action {
            StepAction::Run(recipe) => return recipe.targets(),
            &StepAction::MoveSubfields { tag, code, .. } => {
                Some(Selector { tag, codes: [code].into_iter().collect() })
            }
            &StepAction::MoveFields { tag, .. } => {
                Some(Selector { tag, codes: Default::default() })
            }
            _ => None,
        };
        std::iter::once(self.target.clone()).chain(destination).collect()
    }

    pub(super) fn notes(&self) -> Vec<String> {
        let inner =
            if let StepAction::Run(recipe) = &self.action { recipe.notes() } else { Vec::new() };
        [self.notes.clone(), inner].concat()
    }

    pub(super) fn tables(&self) -> Vec<&Table> {
        match &self.action {
            StepAction::Rewrite(Rewrite::Map(table)) => vec![table],
            StepAction::Run(recipe) => recipe.tables(),
            _ => Vec::new(),
        }
    }
}
