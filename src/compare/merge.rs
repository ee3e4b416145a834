//! Three-way merge of two people's versions of a record.
//!
//! Changes to different fields are merged. If both changed the same field differently, that is a
//! conflict, and both versions are kept until the user picks one.

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::align::{Pair, align};
use crate::record::{Field, Record, Tag};

/// Whose version of a conflicting field to keep.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Side {
    #[default]
    Mine,
    Theirs,
    /// Mine and then theirs, as two fields.
    Both,
}

/// A field that both people changed. `None` means that the version does not have the field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Conflict {
    pub(crate) tag: Tag,
    pub(crate) base: Option<Field>,
    pub(crate) mine: Option<Field>,
    pub(crate) theirs: Option<Field>,
}

/// A merged record, which may have unresolved conflicts.
#[derive(Clone, Debug)]
pub(crate) struct Merge {
    leader: Option<CompactString>,
    /// The merged fields. Each `None` marks the place of the next entry in `conflicts`.
    fields: Vec<Option<Field>>,
    conflicts: Vec<Conflict>,
}

impl Merge {
    /// The conflicts, in the record's order.
    pub(crate) fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// Builds the record from one choice for each conflict. A conflict without a choice keeps my
    /// version.
    pub(crate) fn resolve(&self, choices: &[Side]) -> Record {
        let mut conflicts = self.conflicts.iter().enumerate();
        let mut fields = Vec::with_capacity(self.fields.len());
        for field in &self.fields {
            if let Some(field) = field {
                fields.push(field.clone());
            } else if let Some((at, conflict)) = conflicts.next() {
                let side = choices.get(at).copied().unwrap_or_default();
                fields.extend(conflict.mine.clone().filter(|_| side != Side::Theirs));
                fields.extend(conflict.theirs.clone().filter(|_| side != Side::Mine));
            }
        }
        Record { leader: self.leader.clone(), fields }
    }

    fn merge_field(&mut self, base: Option<&Field>, mine: Option<&Field>, theirs: Option<&Field>) {
        if mine == base || theirs == base || mine == theirs {
            let changed = if mine == base { theirs } else { mine };
            self.fields.extend(changed.cloned().map(Some));
        } else if let Some(tag) = mine.or(theirs).map(Field::tag) {
            let [base, mine, theirs] = [base, mine, theirs].map(Option::<&Field>::cloned);
            self.fields.push(None);
            self.conflicts.push(Conflict { tag, base, mine, theirs });
        }
    }
}

/// What one person changed in the base version.
struct Changes<'a> {
    /// For each base field, this person's version of it, or `None` if they deleted it.
    current: Vec<Option<&'a Field>>,
    moved: Vec<bool>,
    /// The fields that this person added or moved, in the order of their version.
    insertions: Vec<Insertion<'a>>,
}

/// A field that was added, or moved here from another position.
#[derive(Clone, Copy)]
struct Insertion<'a> {
    /// The index of the base field that it was inserted before.
    before: usize,
    field: &'a Field,
    moved_from: Option<usize>,
}

impl<'a> Changes<'a> {
    fn of(base: &Record, version: &'a Record) -> Self {
        let count = base.fields.len();
        let (mut current, mut moved) = (vec![None; count], vec![false; count]);
        let mut insertions = Vec::new();
        let mut before = 0;
        for pair in align(&base.fields, &version.fields) {
            match pair {
                Pair::Both(old, new) => (current[old], before) = (version.fields.get(new), old + 1),
                Pair::Removed(old) => before = old + 1,
                Pair::Added(new) => {
                    insertions.push(Insertion {
                        before,
                        field: &version.fields[new],
                        moved_from: None,
                    });
                }
            }
        }
        let mut removed = FxHashMap::<&Field, Vec<usize>>::default();
        for at in (0..count).rev().filter(|&at| current[at].is_none()) {
            removed.entry(&base.fields[at]).or_default().push(at);
        }
        for insertion in &mut insertions {
            insertion.moved_from = removed.get_mut(insertion.field).and_then(Vec::pop);
            if let Some(at) = insertion.moved_from {
                (current[at], moved[at]) = (Some(insertion.field), true);
            }
        }
        Self { current, moved, insertions }
    }
}

/// For each field that I added, takes out of `theirs` the same field or, if the tag cannot repeat,
/// one with the same tag.
fn take_counterparts<'a>(
    mine: &[Insertion<'a>],
    theirs: &mut Vec<Insertion<'a>>,
    repeatable: impl Fn(Tag) -> bool,
) -> Vec<Option<&'a Field>> {
    let mut by_field = FxHashMap::<&Field, Vec<usize>>::default();
    let mut by_tag = FxHashMap::<Tag, Vec<usize>>::default();
    for (at, added) in theirs.iter().enumerate().rev().filter(|(_, it)| it.moved_from.is_none()) {
        by_field.entry(added.field).or_default().push(at);
        by_tag.entry(added.field.tag).or_default().push(at);
    }
    let mut left: Vec<_> = theirs.drain(..).map(Some).collect();
    let counterpart = |own: &Insertion<'a>| {
        if own.moved_from.is_some() {
            return None;
        }
        let mut take = |places: &mut Vec<usize>| {
            std::iter::from_fn(|| places.pop()).find_map(|at| left[at].take())
        };
        let same = by_field.get_mut(own.field).and_then(&mut take);
        let same_tag = by_tag.get_mut(&own.field.tag).filter(|_| !repeatable(own.field.tag));
        same.or_else(|| same_tag.and_then(take)).map(|it| it.field)
    };
    let counterparts = mine.iter().map(counterpart).collect();
    theirs.extend(left.into_iter().flatten());
    counterparts
}

/// Merges two versions that both come from `base`.
///
/// If both people added a field with the same tag, both are kept when the tag is `repeatable`.
/// Otherwise they conflict.
pub(crate) fn merge(
    base: &Record,
    mine: &Record,
    theirs: &Record,
    repeatable: impl Fn(Tag) -> bool,
) -> Merge {
    let leader = if mine.leader == base.leader { &theirs.leader } else { &mine.leader };
    let mut merge = Merge { leader: leader.clone(), fields: Vec::new(), conflicts: Vec::new() };
    let (mine, mut theirs) = (Changes::of(base, mine), Changes::of(base, theirs));
    theirs.insertions.retain(|insertion| insertion.moved_from.is_none_or(|at| !mine.moved[at]));

    let counterparts = take_counterparts(&mine.insertions, &mut theirs.insertions, repeatable);
    let mut own = mine.insertions.iter().copied().zip(counterparts).peekable();
    let mut others = theirs.insertions.iter().map(|it| (*it, None)).peekable();

    let merge_base_field = |merge: &mut Merge, at: usize| {
        merge.merge_field(base.fields.get(at), mine.current[at], theirs.current[at]);
    };
    for at in 0..=base.fields.len() {
        loop {
            let tag_here = |(it, _): &(Insertion, _)| (it.before == at).then_some(it.field.tag);
            // Each person's insertions keep their order. Where both inserted at the same position,
            // the lower tag goes first.
            let next = match (own.peek().and_then(tag_here), others.peek().and_then(tag_here)) {
                (Some(my_tag), Some(their_tag)) if my_tag < their_tag => own.next(),
                (_, Some(_)) => others.next(),
                (Some(_), None) => own.next(),
                (None, None) => None,
            };
            let Some((insertion, counterpart)) = next else { break };
            match insertion.moved_from {
                Some(from) => merge_base_field(&mut merge, from),
                None => merge.merge_field(None, Some(insertion.field), counterpart),
            }
        }
        if at < base.fields.len() && !mine.moved[at] && !theirs.moved[at] {
            merge_base_field(&mut merge, at);
        }
    }
    merge
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::text::record;
    use crate::compare::differences;

    fn merged(base: &str, mine: &str, theirs: &str) -> Merge {
        merge(&record(base), &record(mine), &record(theirs), |tag| tag == Tag::of(b"400"))
    }

    #[test]
    fn changes_to_neighbouring_fields_merge() {
        let merge = merged(
            "190 11 $a 1875\n200 #1 $a Cankar\n830 ## $a note",
            "190 11 $a 1876\n200 #1 $a Cankar\n400 #1 $a Trošan\n830 ## $a note",
            "190 11 $a 1875\n200 #1 $a Cankar $b Ivan\n400 #1 $a Evstahij",
        );
        assert_eq!(merge.conflicts(), []);
        let both = "190 11 $a 1876\n200 #1 $a Cankar $b Ivan\n400 #1 $a Trošan\n400 #1 $a Evstahij";
        assert_eq!(merge.resolve(&[]), record(both));
    }

    #[test]
    fn one_field_changed_twice_waits_for_a_choice() {
        let merge = merged(
            "200 #1 $a Kos\n830 ## $a old",
            "120 ## $a a\n200 #1 $a Kos $b Ana",
            "120 ## $a b\n200 #1 $a Kos $b Anton\n830 ## $a new",
        );
        let tags: Vec<&str> = merge.conflicts().iter().map(|it| it.tag.as_str()).collect();
        assert_eq!(tags, ["120", "200", "830"]);
        assert_eq!(
            merge.resolve(&[Side::Theirs, Side::Both, Side::Mine]),
            record("120 ## $a b\n200 #1 $a Kos $b Ana\n200 #1 $a Kos $b Anton")
        );
    }

    #[test]
    fn a_moved_field_takes_the_other_persons_change_with_it() {
        let base = "400 #1 $a A\n500 #1 $a B\n510 02 $a C";
        let mine = "500 #1 $a B\n510 02 $a C\n400 #1 $a A";
        let changed = merged(base, mine, "400 #1 $a A $b a\n500 #1 $a B\n510 02 $a C");
        assert_eq!(changed.resolve(&[]), record("500 #1 $a B\n510 02 $a C\n400 #1 $a A $b a"));
        let deleted = merged(base, mine, "500 #1 $a B\n510 02 $a C");
        assert_eq!(deleted.resolve(&[]), record("500 #1 $a B\n510 02 $a C"));
    }

    #[test]
    fn whoever_alone_made_changes_keeps_them_exactly() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut any = || {
            let count = random.usize(..7);
            let mut field = |_| format!("{}00 ## $a {}\n", random.u8(2..5), random.u8(..3));
            record(&(0..count).map(&mut field).collect::<String>())
        };
        for _ in 0..500 {
            let (base, new) = (any(), any());
            for (mine, theirs) in [(&new, &base), (&base, &new), (&new, &new)] {
                let merge = merge(&base, mine, theirs, |_| true);
                assert_eq!((merge.conflicts().len(), merge.resolve(&[])), (0, new.clone()));
            }
            assert_eq!(differences(&base, &new).is_empty(), base == new);
        }
    }
}
