//! `remove repeats`: of identical fields, and of identical subfields in a field, the first stays.

use std::borrow::Cow;
use std::cell::LazyCell;

use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::{IDENTICAL_CODE_RULE, Step};
use crate::batch::BatchContext;
use crate::config::{Config, ConfigError};
use crate::letters::to_nfc;
use crate::record::{EMBEDDING_CODE, Record, Selector, SubfieldCode};

/// The table `[remove-repeats]` of `steps.toml`, which explains it.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Repeats {
    subfields: Vec<Selector>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct StepsFile {
    remove_repeats: Repeats,
}

/// The mistake in `steps.toml`, if there is one.
pub(in crate::batch) fn lint(config: &Config) -> Option<ConfigError> {
    Repeats::load(config).err()
}

impl Repeats {
    pub(super) fn load(config: &Config) -> Result<Self, ConfigError> {
        config.load::<StepsFile>("steps.toml").map(|(file, _)| file.remove_repeats)
    }
}

impl Step {
    pub(super) fn remove_repeats(
        &self,
        repeats: &Repeats,
        record: &mut Cow<Record>,
        context: BatchContext,
    ) {
        // Subfields go first, since that may make two fields the same.
        let subfields = self.repeated_subfields(repeats, record, context);
        for in_field in subfields.chunk_by(|one, other| one.0 == other.0) {
            let gone = in_field.iter().map(|(_, subfield)| *subfield).collect();
            remove_positions(&mut record.to_mut().fields[in_field[0].0].subfields, &gone);
        }
        let fields = self.repeated_fields(record, context);
        if !fields.is_empty() {
            remove_positions(&mut record.to_mut().fields, &fields);
        }
    }

    /// The positions of the fields and their subfields, in order. Unless the step names the
    /// subfield, only those count whose repeat cannot mean anything.
    fn repeated_subfields(
        &self,
        repeats: &Repeats,
        record: &Record,
        context: BatchContext,
    ) -> Vec<(usize, usize)> {
        let (subject, mask) = (LazyCell::new(|| context.subject(record)), context.mask);
        let code_rule = context.practice.checker.rule(IDENTICAL_CODE_RULE);
        let mut found = Vec::new();
        for (position, field) in record.fields_matching(self.target.tag) {
            let is_named = !self.target.codes.is_empty();
            if context.is_holdings(field) && !(is_named && self.target.tag.exact().is_some()) {
                continue;
            }
            let embeds = mask.format.field(field.tag).is_some_and(|it| it.embeds);
            let is_in = |selectors: &[Selector], code: SubfieldCode| {
                selectors.iter().any(|it| it.tag.matches(field.tag) && it.includes(code))
            };
            let is_needless = |at: usize, code| {
                let is_code_repeated = code_rule.is_some_and(|rule| {
                    is_in(&rule.each, code)
                        && rule.when.iter().all(|it| it.1.holds(subject.at_subfield(position, at)))
                });
                let may_repeat =
                    mask.format.subfield(field.tag, code).is_none_or(|it| it.repeatable);
                is_code_repeated || is_in(&repeats.subfields, code) || !(may_repeat || embeds)
            };
            let mut seen = FxHashSet::default();
            for (at, subfield) in field.subfields.iter().enumerate() {
                if embeds && subfield.code == EMBEDDING_CODE {
                    seen.clear();
                } else if self.target.includes(subfield.code)
                    && !subfield.is_empty()
                    && !seen.insert((subfield.code, to_nfc(&subfield.value)))
                    && (is_named || is_needless(at, subfield.code))
                    && self.holds_at(field.tag, position, Some(at), &subject)
                {
                    found.push((position, at));
                }
            }
        }
        found
    }

    /// Two identical holdings fields may be two real copies, so both always stay.
    fn repeated_fields(&self, record: &Record, context: BatchContext) -> FxHashSet<usize> {
        let (subject, mut seen) = (LazyCell::new(|| context.subject(record)), FxHashSet::default());
        let fields =
            record.fields_matching(self.target.tag).filter(|_| self.target.codes.is_empty());
        let repeated = fields.filter(|&(position, field)| {
            let content = field.non_empty_subfields().map(|it| (it.code, to_nfc(&it.value)));
            !field.is_empty()
                && !context.is_holdings(field)
                && !seen.insert((
                    field.tag,
                    field.indicators,
                    &field.control,
                    Vec::from_iter(content),
                ))
                && self.holds_at(field.tag, position, None, &subject)
        });
        repeated.map(|(position, _)| position).collect()
    }
}

fn remove_positions<T>(items: &mut Vec<T>, positions: &FxHashSet<usize>) {
    let mut position = 0..;
    items.retain(|_| position.next().is_some_and(|at| !positions.contains(&at)));
}
