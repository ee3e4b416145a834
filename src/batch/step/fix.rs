//! `fix B121` and `fix all`: applying the rules' own fixes.

use std::borrow::Cow;

use crate::batch::BatchContext;
use crate::check::Finding;
use crate::limits;
use crate::record::{Edit, Record};

/// Applies the fixes of one rule, or of all.
pub(super) fn fix(record: &mut Cow<Record>, rule: Option<&str>, context: BatchContext) {
    if let Some(rule) = rule {
        return apply_fixes(record, context, |finding| finding.rule == rule);
    }
    let rule_of = |finding: &Finding| context.practice.checker.rule(&finding.rule);
    let is_certain =
        |it: &Finding| !it.is_fix_uncertain && rule_of(it).is_none_or(|it| it.in_fix_all);
    let is_later = |it: &Finding| rule_of(it).is_some_and(|rule| rule.is_later_addition);
    let (before, mut has_later_fix) = (record.clone(), false);
    apply_fixes(record, context, |finding| {
        has_later_fix |= is_certain(finding) && is_later(finding);
        is_certain(finding)
    });
    // A recipe must not be refused because of the fix of a rule that is newer than the recipe.
    let fatal = |record: &Record| {
        let findings = context.check(record).into_iter().filter(Finding::is_fatal);
        findings.map(|finding| finding.message_with_place()).collect::<Vec<_>>()
    };
    let with_later = if has_later_fix { fatal(record) } else { Vec::new() };
    if !with_later.is_empty() {
        let mut earlier = before;
        apply_fixes(&mut earlier, context, |finding| is_certain(finding) && !is_later(finding));
        let without = fatal(&earlier);
        if with_later.len() > without.len() || with_later.iter().any(|it| !without.contains(it)) {
            *record = earlier;
        }
    }
}

/// Each round works from the record's end and changes a field only once, so that the positions in
/// the other fixes stay valid. Then it checks again.
fn apply_fixes(
    record: &mut Cow<Record>,
    context: BatchContext,
    mut is_wanted: impl FnMut(&Finding) -> bool,
) {
    let before = record.clone();
    for _ in 0..limits::FIX_ROUNDS {
        let findings = context.check(record).into_iter();
        let wanted = findings.filter(|finding| finding.fix.is_some() && is_wanted(finding));
        let mut fixes: Vec<_> = wanted.filter_map(|finding| finding.fix).collect();
        fixes.sort_by_key(|fix| std::cmp::Reverse(fix.edits.iter().map(Edit::field).max()));
        let mut untouched = usize::MAX;
        for fix in fixes {
            if fix.edits.iter().all(|edit| edit.field() < untouched) {
                untouched = fix.edits.iter().map(Edit::field).fold(untouched, Ord::min);
                record.to_mut().apply_all(fix.edits);
            }
        }
        if untouched == usize::MAX {
            return;
        }
    }
    // The fixes did not settle within the limit, so none of them is kept.
    *record = before;
}
