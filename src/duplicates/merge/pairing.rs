//! Which field of one record is about the same thing as which field of the other.

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::policy::{Policy, SameField};
use crate::format::Mask;
use crate::letters::{fold, is_cyrillic, to_nfc};
use crate::likeness::Likeness;
use crate::limits;
use crate::link::heading_words;
use crate::record::{Field, Subfield, SubfieldCode};

/// The fields of each record that have no counterpart yet, by position, and the pairs so far.
struct Pairing<'a> {
    left: Vec<(usize, &'a Field)>,
    right: Vec<(usize, &'a Field)>,
    pairs: FxHashMap<usize, usize>,
    /// While it is there, two fields that contradict each other by it are not paired.
    policy: Option<&'a Policy>,
}

/// For each position in `left` that has a counterpart, the counterpart's position in `right`.
pub(super) fn pair_fields<'a>(
    left: Vec<(usize, &'a Field)>,
    right: Vec<(usize, &'a Field)>,
    policy: &'a Policy,
    mask: &Mask,
) -> FxHashMap<usize, usize> {
    let mut pairing = Pairing { left, right, pairs: FxHashMap::default(), policy: Some(policy) };
    pairing.by_key(|field| Some((field.tag, content(field))));
    for same in &policy.same {
        pairing.by_key(|field| Some((field.tag, same.value(field)?)));
        pairing.by_key(|field| same.value(field));
        pairing.by_likeness(same);
    }
    pairing.by_key(|field| {
        // A variant is there for its spelling, so another script or accent makes it another field.
        let words = match policy.is_variant(field.tag) {
            true => spelling(field),
            false => fold(&heading_words(text(field))),
        };
        (!words.is_empty() && !policy.is_heading(field.tag)).then_some((field.tag, words))
    });
    pairing.by_key(|field| policy.is_heading(field.tag).then(|| (field.tag, has_cyrillic(field))));
    // Where there is room for only one field, even those of two different people compete for it.
    pairing.policy = None;
    pairing.by_key(|&Field { tag, .. }| {
        let is_single = !mask.repeatable(tag) && mask.format.field(tag).is_some();
        (is_single || policy.is_single(tag) || policy.is_heading(tag)).then_some(tag)
    });
    pairing.pairs
}

/// The subfields that are not empty, each as its code and its text.
pub(super) fn content(field: &Field) -> Vec<(SubfieldCode, String)> {
    field.non_empty_subfields().map(|it| (it.code, to_nfc(it.value.trim()).into_owned())).collect()
}

/// The values of the subfields whose code is a letter. The others hold IDs, roles and the like.
fn text(field: &Field) -> impl Iterator<Item = &str> {
    field.non_empty_subfields().filter(|it| it.code.as_char().is_alphabetic()).map(Subfield::value)
}

fn has_cyrillic(field: &Field) -> bool {
    text(field).any(|value| value.contains(is_cyrillic))
}

/// What two headings share if they differ only in capitals and punctuation.
pub(super) fn spelling(field: &Field) -> String {
    heading_words(text(field)) + if has_cyrillic(field) { "\nCyrillic" } else { "" }
}

fn may_pair(policy: Option<&Policy>, one: &Field, other: &Field) -> bool {
    policy.is_none_or(|it| !it.contradict(one, other))
}

impl Pairing<'_> {
    /// Pairs the fields that have equal keys, in their order.
    fn by_key<K: Hash + Eq>(&mut self, key: impl Fn(&Field) -> Option<K>) {
        let (mut waiting, policy) = (FxHashMap::<K, VecDeque<_>>::default(), self.policy);
        for (right, key) in self.right.iter().filter_map(|&it| Some((it, key(it.1)?))) {
            waiting.entry(key).or_default().push_back(right);
        }
        self.take_pairs(|field| {
            let candidates = waiting.get_mut(&key(field)?)?;
            let found = candidates.iter().position(|(_, it)| may_pair(policy, field, it))?;
            candidates.remove(found).map(|(at, _)| at)
        });
    }

    fn by_likeness(&mut self, same: &SameField) {
        if same.value_type.is_exact() {
            return;
        }
        let values = self.right.iter().filter_map(|&(at, it)| Some((at, it, same.value(it)?)));
        let (mut waiting, policy) = (Vec::from_iter(values), self.policy);
        self.take_pairs(|field| {
            let own = same.value(field)?;
            let is_alike =
                |theirs: &str| same.value_type.compare(&own, theirs) >= Likeness::Similar;
            let found =
                waiting.iter().take(limits::ALIKE_FIELDS).position(|(_, other, theirs)| {
                    is_alike(theirs) && may_pair(policy, field, other)
                })?;
            Some(waiting.remove(found).0)
        });
    }

    fn take_pairs(&mut self, mut counterpart: impl FnMut(&Field) -> Option<usize>) {
        let mut taken = rustc_hash::FxHashSet::default();
        self.left.retain(|&(at, field)| {
            let Some(other) = counterpart(field) else { return true };
            self.pairs.insert(at, other);
            taken.insert(other);
            false
        });
        self.right.retain(|(at, _)| !taken.contains(at));
    }
}
