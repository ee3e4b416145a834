//! Which findings a change mends or causes, and which were there all along.

use super::Finding;
use crate::compare;
use crate::record::Record;

/// Whether a new finding is an old one that has lasted.
type Lasts<'a> = &'a dyn Fn(&Finding, &Finding) -> bool;

/// Takes out of both lists the findings that were there before and still are.
///
/// Mending one 702 does not pay for breaking another, so a finding lasts only in its own field.
pub(crate) fn diff_findings(
    old: &mut Vec<Finding>,
    new: &mut Vec<Finding>,
    before: &Record,
    after: &Record,
) {
    if old.is_empty() || new.is_empty() {
        return;
    }
    let became = compare::map_field_positions(before, after);
    let now_at = |finding: &Finding| finding.place.field.and_then(|at| *became.get(at)?);
    let is_new_field =
        |finding: &Finding| finding.place.field.is_none_or(|at| !became.contains(&Some(at)));
    let kind = |finding: &Finding| {
        let place = finding.place;
        (finding.severity, place.tag, place.code, place.indicator, place.element)
    };
    let passes: [Lasts; 3] = [
        &|old, new| now_at(old) == new.place.field && old.message == new.message,
        &|old, new| now_at(old) == new.place.field,
        // A field that moved or went, or what was missing from one that was not there.
        &|old, new| {
            now_at(old).is_none() && (is_new_field(new) || new.missing) || new.place.field.is_none()
        },
    ];
    for lasts in passes {
        new.retain(|new| {
            let found = old
                .iter()
                .position(|old| old.rule == new.rule && kind(old) == kind(new) && lasts(old, new));
            found.map(|at| old.remove(at)).is_none()
        });
    }
}
