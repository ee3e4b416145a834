//! The functions that `follow.toml` calls, and the checks that report what does not follow.

use super::target::{Added, Part, Target, Values};
use super::{Derived, years};
use crate::check::{EvalContext, Fix, Function, Place, Report};
use crate::letters::is_cyrillic;
use crate::record::FILL;

pub(in crate::check) const FUNCTIONS: &[(&str, Function)] = &[
    ("years", Function::Rewrite(years::describe)),
    ("ascending-years", Function::Rewrite(years::ascending)),
    ("hyphenate-isbn", Function::Rewrite(hyphenated_isbn)),
    ("latin-text", Function::Valid(|text| is_mostly(text, is_latin))),
    ("cyrillic-text", Function::Valid(|text| is_mostly(text, is_cyrillic))),
    ("greek-text", Function::Valid(|text| is_mostly(text, is_greek))),
    ("differs-from-source", Function::Check(|context, report| compare(context, report, false))),
    ("offer-what-follows", Function::Check(|context, report| compare(context, report, true))),
];

/// Fields are checked in order, so the current one's findings are among the last so many.
const FINDINGS_OF_A_FIELD: usize = 100;

/// A valid ISBN that has no hyphens, with those of the International ISBN Agency's ranges.
fn hyphenated_isbn(text: &str) -> Option<String> {
    let is_bare = text.bytes().all(|sign| sign.is_ascii_digit() || matches!(sign, b'X' | b'x'));
    let isbn: isbn::Isbn = is_bare.then(|| text.parse().ok())??;
    let hyphenated = isbn.hyphenate().ok()?.to_string();
    // A number outside the ranges that are in use has no agreed hyphens.
    hyphenated.split('-').all(|group| !group.is_empty()).then_some(hyphenated)
}

fn is_latin(letter: char) -> bool {
    matches!(letter, 'A'..='\u{24f}' | '\u{1e00}'..='\u{1eff}')
}

fn is_greek(letter: char) -> bool {
    matches!(letter, '\u{370}'..='\u{3ff}' | '\u{1f00}'..='\u{1fff}')
}

/// Whether more than half of the letters are of one script.
fn is_mostly(text: &str, is_of_script: fn(char) -> bool) -> bool {
    let letters = || text.chars().filter(|letter| letter.is_alphabetic());
    letters().filter(|&letter| is_of_script(letter)).count() * 2 > letters().count()
}

/// Reports the rule's place if it differs from what follows for it, with the fix that sets it.
/// With `always`, it also reports a place for which nothing follows.
fn compare(context: EvalContext, report: &mut Report, always: bool) {
    let (place, is_there) = report.place();
    let is_embedded = context.field.is_some_and(|field| field.opening.is_some());
    let Some(target) = target_at(place).filter(|_| !is_embedded) else { return };
    // A rule of an optional set may say the same.
    let reach = if context.field.is_some() { FINDINGS_OF_A_FIELD } else { usize::MAX };
    if report.earlier().iter().rev().take(reach).any(|it| it.place == place && it.fix.is_some()) {
        return;
    }
    let values = what_follows(context, target);
    let present = target.read(context.record());
    let differs = values.iter().any(|value| !present.iter().any(|own| may_be_same(own, value)));
    if !differs && !always {
        return;
    }
    let finding = report.add_with_rule_message(place);
    finding.missing = !is_there;
    if differs {
        let value = values.join(", ");
        let label = match target.part {
            Part::Subfield(_) => tr!("fix-set", place = place.to_string(), value = value),
            Part::Indicator(which) => tr!("fix-indicator", which = which + 1, value = value),
        };
        let edits = target.edits(context.record(), context.mask(), &values, &mut Added::default());
        finding.fix = Some(Fix { label, edits });
    }
}

fn target_at(place: Place) -> Option<Target> {
    let part = place.indicator.map(Part::Indicator).or(place.code.map(Part::Subfield))?;
    Some(Target { tag: place.tag?.exact()?, field: place.field, part })
}

fn what_follows(context: EvalContext, target: Target) -> Values {
    let mut derived = Derived::default();
    for entry in context.checker().follow_entries(context.mask()) {
        if entry.part == target.part && entry.covers(target.tag) {
            let field = target.field.filter(|_| entry.tag.is_none());
            entry.derive(context.at(field), target, &mut derived);
        }
    }
    derived.rewritten(&target.read(context.record())).unwrap_or(derived.values)
}

/// Whether two codes agree wherever both are known, as `199?` and `1995` do.
fn may_be_same(one: &str, other: &str) -> bool {
    let is_unknown = |sign: char| sign == '?' || sign == FILL;
    one.len() == other.len()
        && one.chars().zip(other.chars()).all(|(a, b)| a == b || is_unknown(a) || is_unknown(b))
}
