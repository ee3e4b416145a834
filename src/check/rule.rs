//! A rule as it is once loaded, and how it is run.

use compact_str::CompactString;
use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;

use super::condition::PathExpr;
use super::fix::FixDef;
use super::format_checks::FormatCheck;
use super::{Condition, EvalContext, Finding, Report, Template};
use crate::format::{Mask, Severity, Standing};
use crate::i18n::Text;
use crate::record::Selector;

/// One entry of a rule file. `docs/reference/rules.md` explains its parts.
#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) id: CompactString,
    pub(crate) summary: Text,
    /// The level in the rule's file. [`Self::severity`] lowers it if the rule is not confirmed.
    pub(crate) level: Severity,
    pub(crate) standing: Standing,
    pub(crate) source: Option<String>,
    pub(crate) masks: MaskFilter,
    pub(crate) set: Option<String>,
    /// It is neither switched off nor in a set that is.
    pub(crate) on: bool,
    /// `fix all` applies its fix. Otherwise only F9 and a step that names the rule do.
    pub(crate) in_fix_all: bool,
    /// `fix all` applies its fix only where this holds.
    pub(super) fix_all_when: Option<Condition>,
    /// The first release did not have it, so its macros, recipes and rules do not expect it.
    pub(crate) is_later_addition: bool,
    /// It gives no findings in a file, since it must know all records.
    pub(crate) needs_catalog: bool,
    pub(crate) each: Vec<Selector>,
    /// The condition's text, and its parsed form.
    pub(crate) when: Option<(String, Condition)>,
    pub(crate) pass: Vec<Spanned<Example>>,
    pub(crate) fail: Vec<Spanned<Example>>,
    pub(super) at: Option<PathExpr>,
    pub(super) message: Template,
    pub(super) fix_defs: Vec<FixDef>,
    pub(super) action: RuleAction,
    /// Where its summary stands in the rule files.
    pub(super) written_at: std::ops::Range<usize>,
}

/// What a rule does where its condition holds.
#[derive(Clone, Copy, Debug)]
pub(super) enum RuleAction {
    Message,
    Call(fn(EvalContext, &mut Report)),
    /// It is one of the checks against the format's tables, which are all made in one walk.
    Format(FormatCheck),
}

/// The formats, databases and masks that a rule applies to. An empty list means every mask.
#[derive(Clone, Debug, Default)]
pub(crate) struct MaskFilter(pub(crate) Vec<String>);

/// Rules and standard phrases that a library may switch on.
#[derive(Debug)]
pub(crate) struct RuleSet {
    pub(crate) label: Text,
    pub(crate) on: bool,
    pub(super) masks: MaskFilter,
    pub(super) phrases: IndexMap<Selector, Vec<String>>,
}

/// A record in the text form that shows a rule at work, with what is around it.
#[derive(Debug, Default, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(crate) struct Example {
    pub(crate) record: String,
    pub(crate) host: Option<String>,
    pub(crate) stored: Option<String>,
    #[serde(default)]
    pub(crate) locked: bool,
    pub(crate) others: Option<Vec<String>>,
    pub(crate) mask: Option<String>,
    pub(crate) profile: Option<String>,
    pub(crate) fixed: Option<String>,
}

impl MaskFilter {
    pub(super) fn names(name: &str, mask: &Mask) -> bool {
        [mask.format.name.as_str(), mask.database()].contains(&name) || mask.is_kind_of(name)
    }

    pub(crate) fn includes(&self, mask: &Mask) -> bool {
        self.0.is_empty() || self.0.iter().any(|name| Self::names(name, mask))
    }
}

impl Rule {
    /// The level of its findings; none if it gives none.
    pub(crate) fn severity(&self) -> Option<Severity> {
        self.standing.cap(self.level).filter(|_| self.on)
    }

    /// Its message. None if its findings are worded by Rust code.
    pub(crate) fn message_text(&self) -> Option<&Text> {
        matches!(self.action, RuleAction::Message).then(|| self.message.text())
    }

    /// Whether it reads only the current field, and so can be run on embedded fields too.
    pub(super) fn is_local(&self) -> bool {
        self.when.as_ref().is_none_or(|(_, condition)| condition.local)
    }

    /// Runs the rule's action. The caller has found that its condition holds.
    pub(super) fn act(&self, context: EvalContext, findings: &mut Vec<Finding>) {
        match self.action {
            RuleAction::Message => self.report(context, findings),
            RuleAction::Call(check) => check(context, &mut Report::new(self, context, findings)),
            RuleAction::Format(_) => {}
        }
    }

    #[cold]
    fn report(&self, context: EvalContext, findings: &mut Vec<Finding>) {
        let mut report = Report::new(self, context, findings);
        let (place, there) = report.place();
        report.add_with_rule_message(place).missing = !there;
    }
}
