//! Which findings a change mends or causes, and which were there all along.

use super::Finding;
use crate::compare;
use crate::record::Record;

/// Tests whether an old finding and a new one are the same finding.
type SameFinding<'a> = &'a dyn Fn(&Finding, &Finding) -> bool;

/// Removes from both lists the findings that were there before and still are. `old` is left with
/// those that the change mended, and `new` with those that it caused.
///
/// Findings are matched within their own field. So a change that mends one 702 and breaks another
/// has still caused a finding.
pub(crate) fn diff_findings(
    old: &mut Vec<Finding>,
    new: &mut Vec<Finding>,
    before: &Record,
    after: &Record,
) {
    if old.is_empty() || new.is_empty() {
        return;
    }
    let new_positions = compare::map_field_positions(before, after);
    let now_at = |finding: &Finding| finding.place.field.and_then(|at| *new_positions.get(at)?);
    let is_new_field =
        |finding: &Finding| finding.place.field.is_none_or(|at| !new_positions.contains(&Some(at)));
    let kind = |finding: &Finding| {
        let place = finding.place;
        (finding.severity, place.tag, place.code, place.indicator, place.element)
    };
    let passes: [SameFinding; 3] = [
        &|old, new| now_at(old) == new.place.field && old.message == new.message,
        &|old, new| now_at(old) == new.place.field,
        // The finding's field was moved or removed, or it is about a field that is missing before
        // or after the change.
        &|old, new| {
            now_at(old).is_none() && (is_new_field(new) || new.missing) || new.place.field.is_none()
        },
    ];
    for is_same in passes {
        new.retain(|new| {
            let found = old.iter().position(|old| {
                old.rule == new.rule && kind(old) == kind(new) && is_same(old, new)
            });
            found.map(|at| old.remove(at)).is_none()
        });
    }
}
