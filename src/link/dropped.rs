//! What a change drops from a record: holdings, other fields and links.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::hash::Hash;
use std::ops::AddAssign;

use compact_str::{CompactString, ToCompactString};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;

use super::{IdRole, LinkField, Links, LostSubfields, heading_words};
use crate::format::Mask;
use crate::record::{Field, Path, Record, Subfield, Tag};

/// Which fields of a format are holdings, and where they have an inventory number.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Holdings {
    fields: Vec<Tag>,
    inventory_numbers: Vec<Path>,
}

/// What one record, or many added together with `+=`, had before a change and lacks after it.
///
/// A field counts as dropped when fewer fields with its tag are left. A field that is edited, moved
/// or given another tag does not count.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dropped {
    /// How many holdings fields.
    pub(crate) holdings: usize,
    /// The inventory numbers that are gone, with their fields or because they were overwritten.
    pub(crate) inventory_numbers: Vec<CompactString>,
    /// How many other fields, by tag.
    pub(crate) fields: BTreeMap<Tag, usize>,
    /// Only an import that matches records counts these.
    pub(crate) subfields: LostSubfields,
    /// How many links, whether or not their text stays.
    pub(crate) links: usize,
    /// How many links now name another record.
    pub(crate) changed_links: usize,
    /// The subfields that are gone from holdings fields that stay, such as shelf marks.
    pub(crate) holdings_subfields: Excerpts,
    /// The names and subjects that gave way to others, unless they still link to the same record.
    pub(crate) headings: Excerpts,
    /// Sentences about what only the catalogue can see, such as links broken in other records. They
    /// are left out of a sum.
    pub(crate) remarks: Vec<String>,
}

/// A report quotes at most this many values of one kind, and counts the rest.
const MAX_EXCERPTS: usize = 20;

/// How many values are gone, and the first few of them, each after its place: `996d II 4521`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Excerpts {
    count: usize,
    first: Vec<String>,
}

impl Excerpts {
    fn push(&mut self, excerpt: String) {
        *self += &Self { count: 1, first: vec![excerpt] };
    }

    fn listed(&self) -> String {
        let rest = if self.count > self.first.len() { "; ..." } else { "" };
        crate::letters::printable(&(self.first.join("; ") + rest)).into_owned()
    }
}

impl AddAssign<&Self> for Excerpts {
    fn add_assign(&mut self, other: &Self) {
        self.count += other.count;
        self.first.extend(other.first.iter().take(MAX_EXCERPTS - self.first.len()).cloned());
    }
}

impl Links {
    /// Whether fields with this tag are holdings in any format.
    pub(crate) fn is_holdings(&self, tag: Tag) -> bool {
        self.holdings.values().any(|it| it.fields.contains(&tag))
    }

    /// Whether the subfield of this field is an inventory number in any format.
    pub(crate) fn is_inventory_number(&self, field: &Field, subfield: &Subfield) -> bool {
        self.holdings.values().any(|it| it.is_inventory_number(field, subfield))
    }
}

impl Holdings {
    fn is_inventory_number(&self, field: &Field, subfield: &Subfield) -> bool {
        self.inventory_numbers
            .iter()
            .any(|it| it.tag.matches(field.tag) && it.code == Some(subfield.code))
    }

    /// The subfields that the holdings fields of `before` lose. A field is compared with the one
    /// that has its inventory number, or else with the next one that has no counterpart.
    fn dropped_subfields(&self, before: &Record, after: &Record) -> Excerpts {
        let [old, new] = [before, after]
            .map(|it| Vec::from_iter(it.fields.iter().filter(|it| self.fields.contains(&it.tag))));
        let (old, new) = unmatched(old, new, |field| *field);
        let (old, new) = unmatched(old, new, |&field: &&Field| &field.subfields);
        let number = |field: &Field| {
            let found = field.non_empty_subfields().find(|it| self.is_inventory_number(field, it));
            found.map(|it| it.value.clone())
        };
        let old_numbers: FxHashSet<_> = old.iter().filter_map(|it| number(it)).collect();
        let mut candidates = FxHashMap::<_, Vec<&Field>>::default();
        for field in new.into_iter().rev() {
            let kept_number = number(field).filter(|it| old_numbers.contains(it));
            candidates.entry((field.tag, kept_number)).or_default().push(field);
        }
        let mut dropped = Excerpts::default();
        for old in old {
            let mut take = |number| candidates.get_mut(&(old.tag, number))?.pop();
            let Some(new) = take(number(old)).or_else(|| take(None)) else { continue };
            let [had, has] = [old, new].map(|it| Vec::from_iter(it.non_empty_subfields()));
            let (had, has) = unmatched(had, has, |subfield| *subfield);
            for subfield in without(had, has, |subfield| subfield.code) {
                if !self.is_inventory_number(old, subfield) {
                    dropped.push(format!("{}{} {}", old.tag, subfield.code, subfield.value));
                }
            }
        }
        dropped
    }
}

/// The headings of `before` in whose place `after` has others. A heading that only gains or loses
/// its last words, such as dates, is the same one.
fn swapped_headings(before: &Record, after: &Record, mask: &Mask, links: &Links) -> Excerpts {
    let [old, new] = [before, after].map(|record| {
        let link_fields = links.link_fields(record, mask).filter(LinkField::has_text);
        Vec::from_iter(
            link_fields.map(|link_field| (link_field.tag, link_field.id(), link_field.typed())),
        )
    });
    let (old, new) = unmatched(old, new, |(_, _, text)| text.clone());
    let words = |text: &str| heading_words([text]) + " ";
    let (old, new) = unmatched(old, new, |(_, _, text)| words(text));
    // A heading without a link gets a key that pairs with none.
    let new = Vec::from_iter((old.len()..).zip(new));
    let old = Vec::from_iter(old.into_iter().enumerate());
    let (old, new) = unmatched(old, new, |(number, (_, id, _))| id.ok_or(*number));
    let mut old = Vec::from_iter(old.into_iter().map(|(_, heading)| heading));
    let new = new.into_iter().map(|(_, heading)| heading);
    let mut by_words = BTreeMap::<String, Vec<Tag>>::new();
    new.for_each(|(tag, _, text)| by_words.entry(words(&text)).or_default().push(tag));
    old.retain(|(_, _, text)| {
        let own = words(text);
        let mut starts = own.match_indices(' ').map(|(at, _)| &own[..=at]);
        let shorter = starts.find(|&start| by_words.contains_key(start)).map(str::to_owned);
        let next = by_words.range(own.clone()..).next().map(|(other, _)| other);
        let longer = next.filter(|other| other.starts_with(&own)).cloned();
        let Some(same) = shorter.or(longer) else { return true };
        if by_words.get_mut(&same).is_some_and(|tags| tags.pop().is_some() && tags.is_empty()) {
            by_words.remove(&same);
        }
        false
    });
    let mut newcomers = FxHashMap::<Tag, usize>::default();
    by_words.into_values().flatten().for_each(|tag| *newcomers.entry(tag).or_default() += 1);
    let mut swapped = Excerpts::default();
    for (tag, _, text) in old {
        if let Some(count @ 1..) = newcomers.get_mut(&tag) {
            *count -= 1;
            swapped.push(format!("{tag} {text}"));
        }
    }
    swapped
}

/// The two records without the fields that both start with and those that both end with. Most
/// changes touch one field, and the others need not be looked at.
fn without_equal_ends(before: &Record, after: &Record) -> (Record, Record) {
    let start = before.fields.iter().zip(&after.fields).take_while(|(old, new)| old == new).count();
    let (old, new) = (&before.fields[start..], &after.fields[start..]);
    let end = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
    let middle =
        |fields: &[Field]| Record { leader: None, fields: fields[..fields.len() - end].to_vec() };
    (middle(old), middle(new))
}

impl Dropped {
    /// What `before` has and `after` lacks. With no `after`, the record is deleted.
    pub(crate) fn between(
        before: &Record,
        after: Option<&Record>,
        mask: &Mask,
        links: &Links,
    ) -> Self {
        let nothing = Record::default();
        let (before, after) = &without_equal_ends(before, after.unwrap_or(&nothing));
        let holdings = links.holdings.get(&mask.format.name);
        let mut dropped = Self::default();

        for (tag, count) in dropped_fields(before, after) {
            match holdings.is_some_and(|it| it.fields.contains(&tag)) {
                true => dropped.holdings += count,
                false => drop(dropped.fields.insert(tag, count)),
            }
        }

        let numbers = |record: &Record| -> Vec<CompactString> {
            let paths = holdings.iter().flat_map(|it| &it.inventory_numbers);
            paths.flat_map(|path| record.values(*path)).map(|it| it.trim().into()).collect()
        };
        dropped.inventory_numbers = without(numbers(before), numbers(after), Clone::clone);

        let targets = |record: &Record| -> Vec<CompactString> {
            let ids = links.ids_in(record, mask).into_iter();
            let ids = ids.filter(|it| matches!(it.role, IdRole::Link | IdRole::Replacement));
            let serials =
                links.link_fields(record, mask).filter_map(|link_field| link_field.number());
            ids.map(|it| it.id.to_compact_string()).chain(serials.map(Into::into)).collect()
        };
        let (old, new) = (targets(before), targets(after));
        dropped.links = old.len().saturating_sub(new.len());
        dropped.changed_links = without(old, new, Clone::clone).len() - dropped.links;
        dropped.holdings_subfields =
            holdings.map(|it| it.dropped_subfields(before, after)).unwrap_or_default();
        dropped.headings = swapped_headings(before, after, mask, links);
        dropped
    }

    pub(crate) fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// A sentence for each kind of thing that is dropped, fit for a preview and for a report.
    /// Every inventory number is named.
    pub(crate) fn sentences(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        if self.holdings > 0 {
            sentences.push(tr!("dropped-holdings", count = self.holdings));
        }
        if !self.inventory_numbers.is_empty() {
            let numbers = self.inventory_numbers.join(", ");
            let numbers = crate::letters::printable(&numbers).into_owned();
            sentences.push(tr!("dropped-inventory-numbers", numbers = numbers));
        }
        if let subfields @ Excerpts { count: count @ 1.., .. } = &self.holdings_subfields {
            let values = subfields.listed();
            sentences.push(tr!("dropped-holdings-subfields", count = *count, values = values));
        }
        if let Some((count, tags)) = counted_list(&self.fields) {
            sentences.push(tr!("dropped-fields", count = count, tags = tags));
        }
        sentences.extend(self.subfields.sentences());
        if self.links > 0 {
            sentences.push(tr!("dropped-links", count = self.links));
        }
        if self.changed_links > 0 {
            sentences.push(tr!("dropped-changed-links", count = self.changed_links));
        }
        if let headings @ Excerpts { count: count @ 1.., .. } = &self.headings {
            sentences.push(tr!("dropped-headings", count = *count, values = headings.listed()));
        }
        sentences.extend(self.remarks.iter().cloned());
        sentences
    }
}

impl AddAssign<&Self> for Dropped {
    fn add_assign(&mut self, other: &Self) {
        self.holdings += other.holdings;
        self.inventory_numbers.extend_from_slice(&other.inventory_numbers);
        for (tag, count) in &other.fields {
            *self.fields.entry(*tag).or_default() += count;
        }
        self.subfields += &other.subfields;
        self.links += other.links;
        self.changed_links += other.changed_links;
        self.holdings_subfields += &other.holdings_subfields;
        self.headings += &other.headings;
    }
}

/// The sum of the counts, and a list such as `2 x 300, 606`. None if there is nothing to list.
pub(super) fn counted_list(counts: &BTreeMap<impl Display, usize>) -> Option<(usize, String)> {
    let items = counts.iter().map(|(place, count)| match count {
        1 => place.to_string(),
        _ => format!("{count} x {place}"),
    });
    (!counts.is_empty()).then(|| (counts.values().sum(), Vec::from_iter(items).join(", ")))
}

/// For each tag, how many fields of `before` have no counterpart in `after`.
fn dropped_fields(before: &Record, after: &Record) -> BTreeMap<Tag, usize> {
    // The ID's own field is not data that a library could lose.
    let (before, after) = (before.without_id(), after.without_id());
    let [old, new] =
        [&before, &after].map(|it| Vec::from_iter(it.fields.iter().filter(|it| !it.is_empty())));
    let (old, new) = unmatched(old, new, |field| *field);
    let (old, new) = unmatched(old, new, |&field: &&Field| (&field.subfields, &field.control));
    let mut counts = BTreeMap::new();
    for field in without(old, new, |field| field.tag) {
        *counts.entry(field.tag).or_default() += 1;
    }
    counts
}

/// What is left of both lists when the items with equal keys are paired off.
pub(super) fn unmatched<T: Clone, K: Hash + Eq>(
    old: Vec<T>,
    new: Vec<T>,
    key: impl Fn(&T) -> K,
) -> (Vec<T>, Vec<T>) {
    (without(old.clone(), new.clone(), &key), without(new, old, &key))
}

/// The `items` that are left when each of the `others` takes away one with the same key.
pub(super) fn without<T, K: Hash + Eq>(
    mut items: Vec<T>,
    others: Vec<T>,
    key: impl Fn(&T) -> K,
) -> Vec<T> {
    let mut counts: FxHashMap<K, usize> = FxHashMap::default();
    for other in &others {
        *counts.entry(key(other)).or_default() += 1;
    }
    items.retain(|item| match counts.get_mut(&key(item)) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => true,
    });
    items
}
