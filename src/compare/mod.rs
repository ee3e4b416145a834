//! Differences between versions of a record, and merging.
//!
//! Nothing here knows what a tag means. Every change is reported: the list of differences is empty
//! only for equal records.

mod align;
mod difference;
mod merge;

pub(crate) use difference::{ChangedPart, Difference, differences, field_text, to_text};
pub(crate) use merge::{Conflict, Merge, Side, merge};

use crate::record::Record;

/// The position in `after` of the field at `field` in `before`, even if it has moved. Unlike
/// [`map_field_positions`], it goes by the content also where both have the same tags.
pub(crate) fn find_field(before: &Record, field: usize, after: &Record) -> Option<usize> {
    let own = before.fields.get(field)?;
    let aligned = align::align(&before.fields, &after.fields).into_iter().find_map(|it| match it {
        align::Pair::Both(old, new) if old == field => Some(new),
        _ => None,
    });
    let is_equal = |&at: &usize| after.fields[at] == *own;
    let is_only_one = before.fields.iter().filter(|it| *it == own).count() == 1;
    let moved = || (0..after.fields.len()).find(is_equal).filter(|_| is_only_one);
    aligned.filter(is_equal).or_else(moved).or(aligned)
}

/// For each field of `before`, its position in `after`, unless it was removed or moved.
pub(crate) fn map_field_positions(before: &Record, after: &Record) -> Vec<Option<usize>> {
    if before.fields.iter().map(|it| it.tag).eq(after.fields.iter().map(|it| it.tag)) {
        return (0..before.fields.len()).map(Some).collect();
    }
    let pairs = align::align(&before.fields, &after.fields).into_iter();
    pairs
        .filter_map(|pair| match pair {
            align::Pair::Both(_, new) => Some(Some(new)),
            align::Pair::Removed(_) => Some(None),
            align::Pair::Added(_) => None,
        })
        .collect()
}
