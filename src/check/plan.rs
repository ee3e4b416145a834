//! The definitions and rules for one mask, in tables by tag and subfield code, so that a check does
//! not have to search for them.

use super::condition::{FactIndex, OptimizedCondition};
use super::format_checks::FormatCheck;
use super::rule::{Rule, RuleAction};
use super::{EvalContext, Finding};
use crate::format::{Mask, Presence, Severity};
use crate::record::{SubfieldCode, Tag};

/// Everything that is checked in the records of one mask.
#[derive(Debug, Default)]
pub(super) struct Plan {
    /// For each check against the format, its level; none when it is switched off.
    pub(super) levels: [Option<Severity>; FormatCheck::ALL.len()],
    /// Positions among the checker's rules.
    pub(super) record_rules: Vec<usize>,
    /// By tag number, and last for every tag that is no number.
    fields: Vec<FieldPlan>,
    /// The simple tests that are evaluated once for a record, before the rules are run.
    pub(super) fact_index: FactIndex,
    /// By the rule's position among the checker's.
    conditions: Vec<OptimizedCondition>,
}

#[derive(Debug, Default)]
pub(super) struct FieldPlan {
    pub(super) presence: Presence,
    pub(super) repeatable: bool,
    /// For each ASCII code, the subfield's position in the field's definition and its presence.
    subfields: Vec<Option<(u8, Presence)>>,
    /// A bit for each position whose subfield is needed in every occurrence.
    pub(super) required: u128,
    pub(super) field_rules: Vec<usize>,
    pub(super) subfield_rules: Vec<(SubfieldCode, usize)>,
}

impl Plan {
    pub(super) fn new(rules: &[Rule], mask: &Mask) -> Self {
        let tags = (0..1000_u16).map(|number| {
            Tag::of(&[number / 100, number / 10 % 10, number % 10].map(|digit| b'0' + digit as u8))
        });
        let fields = tags.map(|tag| FieldPlan::new(mask, tag));
        let fields =
            fields.chain([FieldPlan { repeatable: true, ..FieldPlan::default() }]).collect();
        let always = OptimizedCondition::new(None, &mut FactIndex::default());
        let mut plan = Self { fields, conditions: vec![always; rules.len()], ..Self::default() };
        let in_force =
            |(_, rule): &(usize, &Rule)| rule.severity().is_some() && rule.masks.includes(mask);
        for (position, rule) in rules.iter().enumerate().filter(in_force) {
            let when = rule.when.as_ref().map(|(_, condition)| condition);
            plan.conditions[position] = OptimizedCondition::new(when, &mut plan.fact_index);
            if let RuleAction::Format(kind) = rule.action {
                plan.levels[kind as usize] = rule.severity();
            } else if rule.each.is_empty() {
                plan.record_rules.push(position);
            }
            for each in &rule.each {
                each.tag
                    .numbers()
                    .for_each(|number| plan.fields[number].add_rule(position, &each.codes));
            }
        }
        plan
    }

    /// Runs the rule at this position among the checker's.
    #[inline(always)]
    pub(super) fn run(&self, rule: usize, context: &EvalContext, findings: &mut Vec<Finding>) {
        if self.conditions[rule].holds(context) {
            context.checker().rules[rule].act(*context, findings);
        }
    }

    #[inline]
    pub(super) fn field(&self, number: Option<usize>) -> &FieldPlan {
        &self.fields[number.unwrap_or(1000)]
    }
}

impl FieldPlan {
    fn new(mask: &Mask, tag: Tag) -> Self {
        let (presence, repeatable) = (mask.field_presence(tag), mask.repeatable(tag));
        let mut plan = Self { presence, repeatable, ..Self::default() };
        let defined = mask.format.field(tag).into_iter().flat_map(|field| &field.subfields);
        for (position, subfield) in (0..128).zip(defined) {
            plan.subfields.resize(128, None);
            if let Some(slot) = plan.subfields.get_mut(subfield.code.as_char() as usize) {
                *slot = Some((position, mask.presence(tag, subfield.code)));
            }
            plan.required |= u128::from(subfield.required) << position;
        }
        plan
    }

    /// Paths of one rule may overlap, and it must still run only once.
    fn add_rule(&mut self, rule: usize, codes: &[SubfieldCode]) {
        if codes.is_empty() && self.field_rules.last() != Some(&rule) {
            self.field_rules.push(rule);
        }
        for &code in codes {
            if !self.subfield_rules.contains(&(code, rule)) {
                self.subfield_rules.push((code, rule));
            }
        }
    }

    #[inline]
    pub(super) fn subfield(&self, code: SubfieldCode) -> Option<(usize, Presence)> {
        let (position, presence) = (*self.subfields.get(code.as_char() as usize)?)?;
        Some((position.into(), presence))
    }
}
