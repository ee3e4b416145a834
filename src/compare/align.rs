//! Pairs the fields or subfields of an old version with their counterparts in a new one.

use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;
use similar::algorithms::{Capture, Compact, Replace, myers};
use similar::{DiffOp, DiffTag};

use crate::record::{Field, Subfield};

/// With more candidate pairs than this, items are paired by tag or code alone, because scoring
/// every pair would be slow.
const MAX_SCORED_PAIRS: usize = 40_000;
/// Two fields are judged alike by this many of their subfields, since each is compared with each.
const MAX_SCORED_SUBFIELDS: usize = 50;

/// Changes that spread over more items are not given to Myers' algorithm, whose time grows with the
/// square of their number.
const MAX_DIFFED_ITEMS: usize = 300;

/// An item's positions in the old version and in the new.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pair {
    Both(usize, usize),
    Removed(usize),
    Added(usize),
}

/// A field or a subfield. Two items can be paired only if they have the same name, which is the tag
/// or the code.
pub(super) trait Alignable: Eq + Hash {
    type Name: Eq + Hash + Ord;

    fn name(&self) -> Self::Name;

    /// How much two items of one name have in common.
    fn similarity(&self, other: &Self) -> usize;
}

impl Alignable for Field {
    type Name = (crate::record::Tag, bool);

    fn name(&self) -> Self::Name {
        (self.tag, self.control.is_some())
    }

    fn similarity(&self, other: &Self) -> usize {
        let best = |own: &Subfield| {
            let same_code = other
                .subfields
                .iter()
                .take(MAX_SCORED_SUBFIELDS)
                .filter(|theirs| theirs.code == own.code);
            same_code.map(|theirs| own.similarity(theirs)).max().unwrap_or(0)
        };
        self.subfields.iter().take(MAX_SCORED_SUBFIELDS).map(best).sum()
    }
}

impl Alignable for Subfield {
    type Name = crate::record::SubfieldCode;

    fn name(&self) -> Self::Name {
        self.code
    }

    fn similarity(&self, other: &Self) -> usize {
        let (own, theirs) = (self.value.bytes(), other.value.bytes());
        let start = own.clone().zip(theirs.clone()).take_while(|(a, b)| a == b).count();
        start + own.rev().zip(theirs.rev()).take_while(|(a, b)| a == b).count()
    }
}

/// Pairs the items. Each item of either version appears in exactly one `Pair`, in order.
pub(super) fn align<T: Alignable>(old: &[T], new: &[T]) -> Vec<Pair> {
    let mut pairs = Vec::with_capacity(old.len().max(new.len()));
    let mut done = (0, 0);
    let end = (old.len()..old.len(), new.len()..new.len());
    for (in_old, in_new) in equal_runs(old, new).into_iter().chain([end]) {
        let changed = (done.0..in_old.start, done.1..in_new.start);
        if changed.0.len() * changed.1.len() > MAX_SCORED_PAIRS {
            pair_by_name(old, new, changed, &mut pairs);
        } else {
            pair_by_similarity(old, new, changed, &mut pairs);
        }
        done = (in_old.end, in_new.end);
        pairs.extend(in_old.zip(in_new).map(|(old, new)| Pair::Both(old, new)));
    }
    pairs
}

type Ranges = (Range<usize>, Range<usize>);

/// `similar::capture_diff_slices` would compile each of its five algorithms for each type.
fn diff_steps<T: Eq + Hash>(old: &[T], new: &[T]) -> Vec<DiffOp> {
    let mut steps = Compact::new(Replace::new(Capture::new()), old, new);
    let Ok(()) = myers::diff(&mut steps, old, 0..old.len(), new, 0..new.len());
    steps.into_inner().into_inner().into_ops()
}

/// The runs of items that are the same in both versions, in order.
fn equal_runs<T: Eq + Hash>(old: &[T], new: &[T]) -> Vec<Ranges> {
    let start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    let ends = old[start..].iter().rev().zip(new[start..].iter().rev());
    let end = ends.take_while(|(old, new)| old == new).count();
    let (old_end, new_end) = (old.len() - end, new.len() - end);
    if old_end.max(new_end) - start <= MAX_DIFFED_ITEMS {
        let steps = diff_steps(old, new).into_iter();
        let equal = steps.map(|step| step.as_tag_tuple()).filter(|step| step.0 == DiffTag::Equal);
        return equal.map(|(_, in_old, in_new)| (in_old, in_new)).collect();
    }
    let mut positions = FxHashMap::<&T, Vec<usize>>::default();
    (start..new_end).rev().for_each(|at| positions.entry(&new[at]).or_default().push(at));
    let equal = (start..old_end).filter_map(|at| Some((at, positions.get_mut(&old[at])?.pop()?)));
    let middle = longest_in_order(&Vec::from_iter(equal)).into_iter();
    let middle = middle.map(|(old, new)| (old..old + 1, new..new + 1));
    let last = (old_end..old.len(), new_end..new.len());
    [(0..start, 0..start)].into_iter().chain(middle).chain([last]).collect()
}

/// As many of the pairs as can be taken so that their second positions rise, as their first do.
fn longest_in_order(pairs: &[(usize, usize)]) -> Vec<(usize, usize)> {
    // For each length, the pair that ends the best chain of it; and for each pair, the one before.
    let (mut ends, mut previous) = (Vec::<usize>::new(), Vec::new());
    for (at, pair) in pairs.iter().enumerate() {
        let length = ends.partition_point(|&end| pairs[end].1 < pair.1);
        previous.push(ends[..length].last().copied());
        match ends.get_mut(length) {
            Some(end) => *end = at,
            None => ends.push(at),
        }
    }
    let backwards = std::iter::successors(ends.last().copied(), |&at| previous[at]);
    let mut chain: Vec<_> = backwards.map(|at| pairs[at]).collect();
    chain.reverse();
    chain
}

fn pair_by_name<T: Alignable>(
    old: &[T],
    new: &[T],
    (in_old, in_new): Ranges,
    pairs: &mut Vec<Pair>,
) {
    let names = |items: &[T]| items.iter().map(T::name).collect::<Vec<_>>();
    let (from, to) = (in_old.start, in_new.start);
    let (old, new) = (names(&old[in_old]), names(&new[in_new]));
    let (mut done, end) = ((0, 0), (old.len()..old.len(), new.len()..new.len()));
    for (olds, news) in equal_runs(&old, &new).into_iter().chain([end]) {
        pairs.extend((done.0..olds.start).map(|old| Pair::Removed(from + old)));
        pairs.extend((done.1..news.start).map(|new| Pair::Added(to + new)));
        done = (olds.end, news.end);
        pairs.extend(olds.zip(news).map(|(old, new)| Pair::Both(from + old, to + new)));
    }
}

/// Finds the pairing with the highest total similarity that keeps both versions in order.
fn pair_by_similarity<T: Alignable>(
    old: &[T],
    new: &[T],
    (in_old, in_new): Ranges,
    pairs: &mut Vec<Pair>,
) {
    let (from, to) = (in_old.start, in_new.start);
    let (old, new) = (&old[in_old], &new[in_new]);
    let width = new.len() + 1;
    let mut best = vec![0; (old.len() + 1) * width];
    let paired = |best: &[usize], row: usize, column: usize| {
        let (old, new) = (old.get(row)?, new.get(column)?);
        (old.name() == new.name())
            .then(|| 1 + old.similarity(new) + best[(row + 1) * width + column + 1])
    };
    for row in (0..old.len()).rev() {
        for column in (0..new.len()).rev() {
            let apart = best[(row + 1) * width + column].max(best[row * width + column + 1]);
            best[row * width + column] = apart.max(paired(&best, row, column).unwrap_or(0));
        }
    }
    let (mut row, mut column) = (0, 0);
    while row < old.len() || column < new.len() {
        let here = best[row * width + column];
        if paired(&best, row, column) == Some(here) {
            pairs.push(Pair::Both(from + row, to + column));
            (row, column) = (row + 1, column + 1);
        } else if row < old.len() && best[(row + 1) * width + column] == here {
            pairs.push(Pair::Removed(from + row));
            row += 1;
        } else {
            pairs.push(Pair::Added(to + column));
            column += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_record_keeps_the_fields_that_have_not_moved() {
        let field = |number: usize| {
            Subfield::new(crate::record::SubfieldCode::new('a'), &number.to_string())
        };
        let old: Vec<_> = (0..5_000).map(field).collect();
        let new: Vec<_> = (1..5_000).chain([0]).map(field).collect();
        let kept = (1..5_000).map(|at| Pair::Both(at, at - 1));
        let expected = [Pair::Removed(0)].into_iter().chain(kept).chain([Pair::Added(4_999)]);
        assert!(align(&old, &new).into_iter().eq(expected));
    }
}
