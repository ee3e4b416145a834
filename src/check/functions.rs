//! Rust functions that rules call by name, for what would be awkward to write as a condition.

use super::{EvalContext, Finding, Place, Rule};
use super::{authority, bibliographic, duplicates, identifiers, links, punctuation};

/// A function, by the part that it plays in a rule.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Function {
    /// `010a is valid isbn`
    Valid(fn(&str) -> bool),
    /// `pages of 215a`
    Number(fn(&str) -> Option<i64>),
    /// `typology-locked`
    Test(fn(EvalContext) -> bool),
    /// `fix = { call = "compact-isni" }`
    Rewrite(fn(&str) -> Option<String>),
    /// `check = "calendar-date"`
    Check(fn(EvalContext, &mut Report)),
}

const GENERAL: &[(&str, Function)] = &[
    ("length", Function::Number(|text| crate::letters::char_count(text).try_into().ok())),
    ("number", Function::Valid(|text| text.bytes().all(|byte| byte.is_ascii_digit()))),
    (
        "typology-locked",
        Function::Test(|context| context.stored().is_some_and(|it| it.typology_locked)),
    ),
    ("lower-case", Function::Rewrite(|text| Some(text.to_lowercase()))),
];

/// Every function with its name.
pub(crate) fn all() -> impl Iterator<Item = (&'static str, Function)> {
    let lists = [
        GENERAL,
        identifiers::FUNCTIONS,
        authority::FUNCTIONS,
        bibliographic::FUNCTIONS,
        punctuation::FUNCTIONS,
        super::repeats::FUNCTIONS,
        super::follow::FUNCTIONS,
        links::FUNCTIONS,
        duplicates::FUNCTIONS,
        super::cores::FUNCTIONS,
        super::unlinked::FUNCTIONS,
    ];
    lists.into_iter().flatten().copied()
}

pub(super) fn named(name: &str) -> Option<Function> {
    all().find(|(known, _)| *known == name).map(|(_, function)| function)
}

/// Whether the check of this name runs only in a catalogue.
pub(super) fn needs_catalog(name: &str) -> bool {
    let lists = [
        links::FUNCTIONS,
        duplicates::FUNCTIONS,
        super::cores::FUNCTIONS,
        super::unlinked::FUNCTIONS,
    ];
    lists.into_iter().flatten().any(|(known, _)| *known == name)
}

/// Where a check written in Rust puts its findings. They get the ID and the level of its rule.
pub(crate) struct Report<'r> {
    rule: &'r Rule,
    context: EvalContext<'r>,
    findings: &'r mut Vec<Finding>,
}

impl<'r> Report<'r> {
    pub(super) fn new(
        rule: &'r Rule,
        context: EvalContext<'r>,
        findings: &'r mut Vec<Finding>,
    ) -> Self {
        Self { rule, context, findings }
    }

    /// The place that the rule names, and whether the record has anything there.
    pub(super) fn place(&self) -> (Place, bool) {
        let at = self.rule.at.as_ref();
        at.map_or((self.context.place(), true), |at| at.locate(&self.context))
    }

    /// The findings of the rules that have run before this one.
    pub(super) fn earlier(&self) -> &[Finding] {
        self.findings
    }

    /// Adds a finding with this message in place of the rule's.
    pub(crate) fn add(&mut self, place: Place, message: String) -> &mut Finding {
        let severity = self.rule.severity().unwrap_or(self.rule.level);
        let finding = self.findings.push_mut(Finding::new(&self.rule.id, severity, place, message));
        finding.is_fix_uncertain =
            self.rule.fix_all_when.as_ref().is_some_and(|it| !it.holds(self.context));
        finding
    }

    /// Adds a finding with the rule's message and fix.
    pub(crate) fn add_with_rule_message(&mut self, place: Place) -> &mut Finding {
        let fix = self.rule.fix_defs.iter().find_map(|fix_def| fix_def.fix(self.context, place));
        let finding = self.add(place, self.rule.message.fill_translated(self.context));
        finding.fix = fix;
        finding
    }
}
