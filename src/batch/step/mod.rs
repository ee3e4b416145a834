//! One step of a recipe: what it does, to what, and under which conditions.
//!
//! `docs/reference/recipes.md` lists the steps. A step decides everything on the record as it found
//! it, and a value that it has nothing to do to stays the same to the byte.

mod case;
mod clauses;
mod delete;
mod error;
mod field_template;
mod fix;
mod link;
mod moving;
mod other_format;
mod parse;
mod parse_rewrite;
mod parse_structure;
mod place;
mod repeats;
mod rewrite;
mod run;
mod sort;
mod split;
#[cfg(test)]
mod structure_tests;
#[cfg(test)]
mod tests;
mod words;

use compact_str::CompactString;

pub(super) use clauses::condition;
pub(crate) use error::StepError;
pub(super) use parse::ParseContext;
pub(super) use repeats::lint;

use super::Recipe;
use super::table::Table;
use crate::check::{Condition, Template};
use crate::record::{RecordId, Selector, SubfieldCode, TagPattern};
use delete::DeleteRecord;
use field_template::FieldTemplate;
use link::LinkTarget;
use repeats::Repeats;
use rewrite::Rewrite;
use sort::SortKey;
use split::{Join, Split};

const EVERY_TAG: TagPattern = TagPattern::of(b"XXX");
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
    /// What is doubtful in its places and conditions, such as a value that only a faulty record has.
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
    Link(LinkTarget),
    DeleteRecord(DeleteRecord),
    RemoveRepeats(Repeats),
    Split(Split),
    Join(Join),
    /// By tag, and then by the key if there is one.
    Sort(Option<SortKey>),
}

impl StepAction {
    /// Whether its condition is asked of the record, and not of each field.
    fn is_about_record(&self) -> bool {
        matches!(
            self,
            Self::AddField(_) | Self::Fix(_) | Self::Run(_) | Self::DeleteRecord(_) | Self::Sort(_)
        )
    }
}

impl Step {
    /// Links the fields that have the heading with this key to the record `id`.
    pub(super) fn linking_heading(key: String, id: RecordId) -> Self {
        Self::new(
            StepAction::Link(LinkTarget::Chosen { id, heading: Some(key) }),
            Selector { tag: EVERY_TAG, codes: Default::default() },
        )
    }

    fn new(action: StepAction, target: Selector) -> Self {
        Self { action, target, within: None, whose: None, when: None, notes: Vec::new() }
    }

    /// One, and the steps of the recipe that it runs.
    pub(super) fn step_count(&self) -> usize {
        1 + if let StepAction::Run(recipe) = &self.action { recipe.step_count() } else { 0 }
    }

    pub(super) fn deletes_records(&self) -> bool {
        match &self.action {
            StepAction::Run(recipe) => recipe.deletes_records(),
            action => matches!(action, StepAction::DeleteRecord(_)),
        }
    }

    pub(super) fn links_headings(&self) -> bool {
        match &self.action {
            StepAction::Run(recipe) => recipe.links_headings(),
            action => matches!(action, StepAction::Link(_)),
        }
    }

    /// Why the step must not run on all records, if it is one that needs a condition or a query.
    pub(super) fn objection_to_all_records(&self) -> Option<String> {
        match &self.action {
            _ if self.within.is_some() || self.whose.is_some() || self.when.is_some() => None,
            StepAction::Run(recipe) => recipe.objection_to_all_records(),
            StepAction::DeleteRecord(it) if !it.is_for_all => Some(tr!("deletion-of-all")),
            StepAction::Link(LinkTarget::Chosen { heading: None, id }) => {
                Some(tr!("linking-all-to-one", id = *id))
            }
            _ => None,
        }
    }

    /// The fields and subfields that it changes or makes.
    pub(super) fn targets(&self) -> Vec<Selector> {
        let destination = match &self.action {
            StepAction::Run(recipe) => return recipe.targets(),
            // A condition on a field that the format lacks would let every record be deleted.
            StepAction::DeleteRecord(_) => return Vec::new(),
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

    /// The places that it takes values from. If one of them is mistyped, the step does nothing.
    fn sources(&self) -> Vec<Selector> {
        match &self.action {
            StepAction::Set(value) | StepAction::AddSubfield(value) => {
                value.paths().cloned().collect()
            }
            StepAction::AddField(field) => field.paths().cloned().collect(),
            StepAction::Sort(Some(key)) => {
                vec![Selector { tag: self.target.tag, codes: key.codes.iter().copied().collect() }]
            }
            StepAction::Split(_)
            | StepAction::Join(_)
            | StepAction::Rewrite(_)
            | StepAction::RemoveRepeats(_) => vec![self.target.clone()],
            _ => Vec::new(),
        }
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
