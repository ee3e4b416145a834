//! The subfields that are lost from the fields that stay, when an incoming record is laid over ours.

use std::collections::{BTreeMap, VecDeque};
use std::ops::AddAssign;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Links;
use super::dropped::{counted_list, unmatched, without};
use crate::record::{Field, Record, Subfield};

/// A changed field's earlier state is looked for among at most this many fields.
const MAX_CANDIDATES: usize = 50;

/// How many subfields are lost at each place, such as `675c`. Holdings are counted elsewhere.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LostSubfields {
    dropped: BTreeMap<String, usize>,
    /// The subfield stays, but has another value.
    overwritten: BTreeMap<String, usize>,
}

impl LostSubfields {
    pub(crate) fn between(before: &Record, after: &Record, links: &Links) -> Self {
        let records = [before, after].map(Record::without_id);
        let [old, new] = records.each_ref().map(|record| {
            let fields = record.fields.iter();
            Vec::from_iter(fields.filter(|it| !it.is_empty() && !links.is_holdings(it.tag)))
        });
        let (old, new) = unmatched(old, new, |field| *field);
        let (old, new) = unmatched(old, new, |&field: &&Field| &field.subfields);
        let mut by_tag = FxHashMap::<_, VecDeque<&Field>>::default();
        old.into_iter().for_each(|field| by_tag.entry(field.tag).or_default().push_back(field));
        let mut lost = Self::default();
        for field in new {
            let Some(old) = by_tag.get_mut(&field.tag) else { continue };
            let has = FxHashSet::from_iter(&field.subfields);
            let differences =
                |own: &Field| own.non_empty_subfields().filter(|it| !has.contains(it)).count();
            let closest = (0..old.len().min(MAX_CANDIDATES)).min_by_key(|&at| differences(old[at]));
            if let Some(closest) = closest.and_then(|at| old.remove(at)) {
                lost.count(closest, field);
            }
        }
        lost
    }

    fn count(&mut self, old: &Field, new: &Field) {
        let [had, has] = [old, new].map(|it| Vec::from_iter(it.non_empty_subfields()));
        let (had, has) = unmatched(had, has, |subfield| *subfield);
        let dropped = without(had.clone(), has, |subfield| subfield.code);
        let overwritten = without(had, dropped.clone(), |subfield| subfield.code);
        let place = |subfield: &Subfield| format!("{}{}", old.tag, subfield.code);
        for (counts, lost) in [(&mut self.dropped, dropped), (&mut self.overwritten, overwritten)] {
            lost.into_iter().for_each(|it| *counts.entry(place(it)).or_default() += 1);
        }
    }

    pub(super) fn sentences(&self) -> impl Iterator<Item = String> {
        let dropped = counted_list(&self.dropped)
            .map(|(count, places)| tr!("dropped-subfields", count = count, places = places));
        let overwritten = counted_list(&self.overwritten)
            .map(|(count, places)| tr!("dropped-values", count = count, places = places));
        dropped.into_iter().chain(overwritten)
    }
}

impl AddAssign<&Self> for LostSubfields {
    fn add_assign(&mut self, other: &Self) {
        for (own, added) in
            [(&mut self.dropped, &other.dropped), (&mut self.overwritten, &other.overwritten)]
        {
            added.iter().for_each(|(place, count)| *own.entry(place.clone()).or_default() += count);
        }
    }
}
