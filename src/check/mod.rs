//! Checks a record and returns its findings. One checker serves the form, `check`, import and batch
//! correction.
//!
//! Every finding belongs to a rule in `rules/*.toml`. A rule is a condition, or names a Rust
//! function, or is one of the checks against the format's tables. For each mask the rules are laid
//! out by tag, so a record is walked once.
//!
//! | Module | Its one job |
//! |---|---|
//! | `rule`, `rule_file`, `examples` | a rule; reading it from TOML; running its own examples |
//! | `condition`, `prepared` | the condition language; the record that it is evaluated on |
//! | `plan`, `protected` | the rules for one mask; those that a user cannot override |
//! | `finding`, `fix` | what a check reports; the edits that mend it |
//! | `follow` | values that follow from others |
//! | `diff`, `tally` | the findings that a change mends or causes; counts by rule |
//! | `format_checks`, `values` | fields and values against the format's tables |
//! | `functions` | the names by which rules call Rust functions |
//! | `authority`, `bibliographic`, `cores` | the functions for each format |
//! | `identifiers`, `look_alike` | standard numbers and dates; mixed alphabets |
//! | `punctuation`, `repeats` | typed punctuation; a field that a record has twice |
//! | `lookup`, `duplicates` | reaching other records; those with the same heading or number |
//! | `match_key` | an ID, an ISBN or another value by which a record is found |
//! | `links`, `targets` | findings about links; whether a link leads to the right record |
//! | `unlinked`, `run_together` | a heading that could be linked; several subfields in one value |
//! | `host`, `serials` | a component part's host; the serial that its 011a means |
//! | `replacements` | which replacements (001x, 990) may be followed |

mod authority;
mod bibliographic;
mod condition;
mod cores;
mod diff;
mod duplicates;
mod examples;
mod finding;
mod fix;
mod follow;
mod format_checks;
mod functions;
pub(crate) mod host;
mod identifiers;
mod links;
mod look_alike;
mod lookup;
mod match_key;
mod plan;
mod prepared;
mod protected;
mod punctuation;
mod repeats;
mod replacements;
mod rule;
mod rule_file;
mod run_together;
mod serials;
mod tally;
mod targets;
mod unlinked;
mod values;

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use compact_str::CompactString;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

pub(crate) use bibliographic::{ITEM_TAGS, inventory_key};
pub(crate) use condition::{
    AmbiguousValue, Condition, SyntaxError, Template, compile, replacement,
};
pub(crate) use diff::diff_findings;
pub(crate) use duplicates::bare_identifier;
pub(crate) use examples::lint;
pub(crate) use finding::{Finding, Fix, OtherRecord, Place};
pub(crate) use follow::{Cause, Change, FollowState, Part, Typed};
pub(crate) use functions::{Function, Report, all as functions};
pub(crate) use identifiers::{bare_isni, is_standard_number};
pub(crate) use lookup::{Key, Lookup, NewestRecords, NoLookup, StoredVersion, ValueQuery};
pub(crate) use match_key::MatchKey;
pub(crate) use prepared::{EvalContext, FieldRef, PreparedRecord};
pub(crate) use rule::{Example, Rule, RuleSet};
pub(crate) use tally::{FindingSummary, RuleSummary};
pub(crate) use targets::{LinkState, LinkStatus};
pub(crate) use unlinked::HeadingMatches;

use crate::config::{Config, ConfigError};
use crate::display::Displays;
use crate::format::{Definitions, Mask};
use crate::i18n::Text;
use crate::link::Links;
use crate::record::{Dialect, Record, SubfieldCode, Tag};
use format_checks::FormatChecker;
use plan::Plan;

/// The rules in force, compiled once.
#[derive(Debug)]
pub(crate) struct Checker {
    definitions: Arc<Definitions>,
    displays: Arc<Displays>,
    links: Arc<Links>,
    rules: Vec<Rule>,
    sets: IndexMap<String, RuleSet>,
    /// By the mask's name; each is laid out when it is first needed.
    plans: FxHashMap<String, OnceLock<Plan>>,
    /// The checkers of the rules that the site has protected; see `protected`.
    protected: Vec<Checker>,
    follow_rules: follow::FollowRules,
}

impl Checker {
    /// Loads the standard rules, the profile's rule sets and those named in `rule_sets`.
    pub(crate) fn load(
        config: &Config,
        definitions: &Arc<Definitions>,
        displays: &Arc<Displays>,
        links: &Arc<Links>,
        rule_sets: &[String],
    ) -> Result<Self, ConfigError> {
        let (rules, sets, _) = rule_file::load(config, definitions, Some(rule_sets))?;
        Self::new(definitions, displays, links, rules, sets).with_follow_file(config)
    }

    fn new(
        definitions: &Arc<Definitions>,
        displays: &Arc<Displays>,
        links: &Arc<Links>,
        rules: Vec<Rule>,
        sets: IndexMap<String, RuleSet>,
    ) -> Self {
        let plans = definitions.masks().map(|mask| (mask.name.clone(), OnceLock::new())).collect();
        let (definitions, displays, links) = (definitions.clone(), displays.clone(), links.clone());
        Self {
            definitions,
            displays,
            links,
            rules,
            sets,
            plans,
            protected: Vec::new(),
            follow_rules: Default::default(),
        }
    }

    /// The record's findings: the gravest first, and then in the record's order.
    pub(crate) fn check(&self, record: &Record, mask: &Mask, others: &dyn Lookup) -> Vec<Finding> {
        self.check_prepared(&mut self.prepare(record, mask, others))
    }

    /// Like [`Self::check`], for a prepared record. It keeps the other records that the check read,
    /// so the caller can use them afterwards.
    pub(crate) fn check_prepared(&self, prepared: &mut PreparedRecord) -> Vec<Finding> {
        let (record, mask) = prepared.record_and_mask();
        let own_plan;
        let plan = match self.plans.get(&mask.name) {
            Some(plan) => plan.get_or_init(|| Plan::new(&self.rules, mask)),
            None => {
                own_plan = Plan::new(&self.rules, mask);
                &own_plan
            }
        };
        prepared.facts = plan.fact_index.answers(record);
        let mut findings = Vec::from_iter(record.excess().map(Finding::too_large));
        let mut format_checker = FormatChecker::new(plan, prepared.at_record(), &mut findings);
        if record.dialect() != Dialect::Comarc {
            format_checker.report_not_comarc(record.dialect());
            return findings;
        }
        format_checker.check_record();
        for &rule in &plan.record_rules {
            plan.run(rule, &prepared.at_record(), &mut findings);
        }
        self.add_protected(&mut findings, record, mask, prepared.at_record().others());
        findings
            .sort_by_cached_key(|finding| (Reverse(finding.severity), finding.place.order(record)));
        findings
    }

    /// Prepares a record so that conditions can be evaluated on it.
    pub(crate) fn prepare<'a>(
        &'a self,
        record: &'a Record,
        mask: &'a Mask,
        others: &'a dyn Lookup,
    ) -> PreparedRecord<'a> {
        PreparedRecord::new(self, record, mask, others)
    }

    /// The fixes that update the subfields that the program maintains, such as 998e. Each label is
    /// a note for the cataloguer. The fixes must be applied in order.
    pub(crate) fn maintenance(&self, record: &Record, mask: &Mask) -> Vec<Fix> {
        if !is_bibliographic(mask) || record.dialect() != Dialect::Comarc {
            return Vec::new();
        }
        bibliographic::maintenance(record)
    }

    /// Applies [`Self::maintenance`], and returns the notes for the cataloguer. It also updates the
    /// leader, if the record has one.
    pub(crate) fn maintain(&self, record: &mut Record, mask: &Mask) -> Vec<String> {
        crate::codec::sync_leader_with_001(record);
        let fixes = self.maintenance(record, mask);
        let made = |fix: Fix| {
            record.apply_all(fix.edits);
            fix.label
        };
        fixes.into_iter().map(made).collect()
    }

    /// The keys by which checks of other records may look for this one.
    pub(crate) fn keys(&self, record: &Record, mask: &Mask) -> Vec<Key> {
        let mut keys = self.keys_in_file(record, mask);
        if mask.is_cores() {
            keys.extend(cores::keys(record));
        } else if !self.links.is_deleted_or_split(record) {
            duplicates::keys(record, mask, &mut keys);
            unlinked::keys(record, mask, &mut keys);
        }
        keys
    }

    /// The inventory numbers, standard numbers and headings that `after` has and `before` lacks.
    /// Their values are fit to be shown.
    pub(crate) fn gained_keys(&self, before: &Record, after: &Record, mask: &Mask) -> Vec<Key> {
        if mask.is_cores() || self.links.is_deleted_or_split(after) {
            return Vec::new();
        }
        let keys = |record| {
            let mut keys = duplicates::unique_keys(record, mask);
            keys.extend(
                is_bibliographic(mask).then(|| bibliographic::keys(record)).into_iter().flatten(),
            );
            keys
        };
        let (old, mut new) = (keys(before), keys(after));
        if old == new {
            return Vec::new();
        }
        let mut seen = rustc_hash::FxHashSet::from_iter(old);
        new.retain(|key| seen.insert(key.clone()));
        new
    }

    /// The keys that are also looked up when a file is checked.
    pub(crate) fn keys_in_file(&self, record: &Record, mask: &Mask) -> Vec<Key> {
        match is_bibliographic(mask) {
            false => Vec::new(),
            true => host::keys(record).chain(bibliographic::keys(record)).collect(),
        }
    }

    /// The standard phrases that the rule sets in force offer for a subfield.
    pub(crate) fn phrases(&self, mask: &Mask, tag: Tag, code: SubfieldCode) -> Vec<String> {
        let sets = self.sets.values().filter(|set| set.on && set.masks.includes(mask));
        sets.flat_map(|set| &set.phrases)
            .filter(|(at, _)| at.tag.matches(tag) && at.includes(code))
            .flat_map(|(_, phrases)| phrases.iter().cloned())
            .collect()
    }

    /// What a rule asks for, in a line.
    pub(crate) fn summary(&self, rule: &str) -> Option<&Text> {
        self.rule(rule).map(|rule| &rule.summary)
    }

    /// Every rule, those that are switched off included.
    pub(crate) fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The rule with this ID, in any case.
    pub(crate) fn rule(&self, id: &str) -> Option<&Rule> {
        let exact = self.rules.iter().find(|rule| rule.id == id);
        exact.or_else(|| self.rules.iter().find(|rule| rule.id.eq_ignore_ascii_case(id)))
    }

    /// The ID of a rule, as the rule spells it. A rule that is switched off is an error, because it
    /// would find nothing and the user would conclude that no record has the fault.
    pub(crate) fn rule_in_force(&self, id: &str) -> Result<CompactString, String> {
        match self.rule(id) {
            Some(rule) if rule.severity().is_some() => Ok(rule.id.clone()),
            Some(rule) => Err(tr!("rules-is-off", id = rule.id)),
            None => Err(tr!("rules-no-such-rule", id = id)),
        }
    }

    /// The optional rule sets, by name.
    pub(crate) fn sets(&self) -> &IndexMap<String, RuleSet> {
        &self.sets
    }

    /// Another record's heading, to name it in a message.
    fn heading(&self, record: &Record) -> String {
        let heading = self.displays.heading(record, self.definitions.mask_for(record));
        fix::excerpt(&crate::letters::without_non_sorting_marks(&heading))
    }
}

pub(crate) fn is_authority(mask: &Mask) -> bool {
    mask.format.name == "authority"
}

/// Whether records of this mask describe publications. Those of a library's own format do.
pub(crate) fn is_bibliographic(mask: &Mask) -> bool {
    !is_authority(mask) && !mask.is_cores()
}
