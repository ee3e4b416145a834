//! Two records side by side, and for each pair of fields the choice of what stays.
//!
//! The record that stays is on the left. Unless a person chooses otherwise, it keeps all that it
//! has, and gains what only the other has.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::pairing::{content, pair_fields, spelling};
use super::policy::Policy;
use crate::format::{Mask, Presence};
use crate::link::{IdRole, Links};
use crate::record::{Field, Record, RecordId, Subfield, Tag};

/// Which side of a row stays. Choosing a side that is empty leaves the field out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Left,
    Right,
    Both,
}

/// A field of either record, or one of each that are about the same thing.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) tag: Tag,
    pub(crate) left: Option<Field>,
    pub(crate) right: Option<Field>,
    pub(crate) choice: Choice,
    /// There is no choice, as with holdings, which always stay.
    pub(crate) is_fixed: bool,
    /// Nothing at all is taken from the right, because that would cause a fatal finding.
    is_held_back: bool,
}

#[derive(Clone)]
pub(crate) struct Comparison {
    pub(crate) rows: Vec<Row>,
    /// The two records as they were read.
    pub(super) records: [Record; 2],
    pub(super) mask: Arc<Mask>,
    pub(super) policy: Arc<Policy>,
}

/// Whether `one` has every subfield that `other` has.
fn covers(one: &Field, other: &Field) -> bool {
    let own = content(one);
    content(other).iter().all(|part| own.contains(part))
}

impl Row {
    pub(crate) fn is_equal(&self) -> bool {
        self.left.as_ref().zip(self.right.as_ref()).is_some_and(|(left, right)| {
            (left.tag, left.indicators, content(left))
                == (right.tag, right.indicators, content(right))
        })
    }
}

impl Comparison {
    /// `merged` are the IDs of all the records that are to become one.
    pub(super) fn new(
        records: [&Record; 2],
        mask: &Arc<Mask>,
        merged: &[RecordId],
        policy: &Arc<Policy>,
        links: &Links,
    ) -> Self {
        // The fields that would make the merged record link to itself.
        let [left_loops, right_loops] = records.map(|record| {
            let named = links.ids_in(record, mask).into_iter().filter(|it| {
                let may_go = it.role == IdRole::Link
                    || (it.role == IdRole::Replacement && mask.repeatable(it.tag));
                may_go && merged.contains(&it.id) && it.may_mean(mask)
            });
            named.map(|it| it.field).collect::<FxHashSet<_>>()
        });
        let [left, right] = records.map(|it| Vec::from_iter(it.fields.iter().enumerate()));
        let free = |(at, field): &(usize, &Field), loops: &FxHashSet<usize>| {
            !loops.contains(at) && !field.is_empty()
        };
        let pairs = pair_fields(
            left.iter().copied().filter(|it| free(it, &left_loops)).collect(),
            right.iter().copied().filter(|it| free(it, &right_loops)).collect(),
            policy,
            mask,
        );
        let (mask, policy) = (Arc::clone(mask), Arc::clone(policy));
        let mut comparison =
            Self { rows: Vec::new(), records: records.map(Record::clone), mask, policy };
        for &(at, field) in &left {
            let mut row = comparison.row(
                field.tag,
                Some(field),
                pairs.get(&at).map(|&it| right[it].1),
                links,
            );
            if left_loops.contains(&at) {
                (row.choice, row.is_fixed) = (Choice::Right, true);
            }
            comparison.rows.push(row);
        }
        let paired: FxHashSet<_> = pairs.values().collect();
        for &(at, field) in right.iter().filter(|(at, it)| !paired.contains(at) && !it.is_empty()) {
            let mut row = comparison.row(field.tag, None, Some(field), links);
            if right_loops.contains(&at) {
                (row.choice, row.is_fixed) = (Choice::Left, true);
            }
            let rows = &mut comparison.rows;
            let same = rows.iter().rposition(|it| it.tag == field.tag);
            let before = same.or_else(|| rows.iter().rposition(|it| it.tag < field.tag));
            rows.insert(before.map_or(0, |at| at + 1), row);
        }
        comparison
    }

    /// A row with the choice that holds unless a person makes another.
    fn row(&self, tag: Tag, left: Option<&Field>, right: Option<&Field>, links: &Links) -> Row {
        let policy = &self.policy;
        let always_moves = policy.moves(tag) || links.is_holdings(tag);
        let is_taken = || {
            let is_single = policy.is_single(tag) || policy.is_heading(tag);
            is_single && self.records[0].fields_matching(tag).next().is_some()
        };
        let choice = match (left, right) {
            _ if policy.leaves(tag) => Choice::Left,
            (_, None) => Choice::Left,
            (None, Some(_)) if always_moves || !is_taken() => Choice::Right,
            (None, Some(_)) => Choice::Left,
            (Some(left), Some(right)) if covers(left, right) || policy.is_heading(tag) => {
                Choice::Left
            }
            (Some(left), Some(right))
                if covers(right, left)
                    && (left.tag, left.indicators) == (right.tag, right.indicators) =>
            {
                Choice::Right
            }
            _ if always_moves => Choice::Both,
            (Some(left), Some(right)) if self.are_same(left, right) => {
                self.choose_name(left, right)
            }
            _ => Choice::Left,
        };
        let (left, right) = (left.cloned(), right.cloned());
        let row = Row { tag, left, right, choice, is_fixed: false, is_held_back: false };
        Row { is_fixed: always_moves || policy.leaves(tag) || row.is_equal(), ..row }
    }

    /// Whether the fields are about one person or thing. Two main authors share a row even if not.
    pub(super) fn are_same(&self, one: &Field, other: &Field) -> bool {
        self.policy.have_same_name(one, other) && !self.policy.contradict(one, other)
    }

    /// The usual choice between two fields for one person, neither of which has all of the other.
    fn choose_name(&self, left: &Field, right: &Field) -> Choice {
        let adds_link = self.policy.prefers(right) && !self.policy.prefers(left);
        if left.tag == right.tag {
            return if adds_link { Choice::Right } else { Choice::Left };
        }
        // The tag says what the role is worth, so an author is not added to a translator's field.
        let adds_role = self.roles_lacking(left, right).next().is_some();
        if adds_role && self.mask.repeatable(right.tag) { Choice::Both } else { Choice::Left }
    }

    /// The subfields of `other` that are to be combined, such as roles, and that `field` lacks.
    fn roles_lacking<'f>(
        &'f self,
        field: &'f Field,
        other: &'f Field,
    ) -> impl Iterator<Item = &'f Subfield> {
        other.non_empty_subfields().filter(move |it| {
            self.policy.combines(field.tag, it.code)
                && field.values(it.code).all(|own| own != it.value())
        })
    }

    /// What a person may choose for the row. It is empty if there is no choice.
    pub(crate) fn choices(&self, row: &Row) -> &'static [Choice] {
        match (&row.left, &row.right) {
            _ if row.is_fixed => &[],
            (Some(left), Some(right)) if left.tag != right.tag || self.mask.repeatable(row.tag) => {
                &[Choice::Left, Choice::Right, Choice::Both]
            }
            _ => &[Choice::Left, Choice::Right],
        }
    }

    /// Returns whether the row allows the choice.
    pub(crate) fn choose(&mut self, at: usize, choice: Choice) -> bool {
        let is_allowed = self.rows.get(at).is_some_and(|row| self.choices(row).contains(&choice));
        if is_allowed {
            (self.rows[at].choice, self.rows[at].is_held_back) = (choice, false);
        }
        is_allowed
    }

    /// The fields that the row gives the merged record.
    pub(crate) fn outcome(&self, row: &Row) -> Vec<Field> {
        let (left, right) = (row.left.as_ref(), row.right.as_ref());
        let (chosen, other) = match row.choice {
            _ if row.is_held_back => (left, None),
            Choice::Left => (left, right),
            Choice::Right => (right, left),
            Choice::Both => return left.into_iter().chain(right).cloned().collect(),
        };
        let variant = other.and_then(|it| self.as_variant(it)).filter(|variant| {
            chosen
                .and_then(|it| self.as_variant(it))
                .is_none_or(|it| spelling(&it) != spelling(variant))
        });
        chosen.map(|it| self.filled(it, other)).into_iter().chain(variant).collect()
    }

    /// Whether the side that is not chosen is a heading that is kept as a variant.
    pub(crate) fn becomes_variant(&self, row: &Row) -> bool {
        self.outcome(row).iter().any(|it| Some(it.tag) == self.policy.variant_tag(row.tag))
    }

    /// The name of the row's field.
    pub(crate) fn label(&self, row: &Row) -> String {
        self.mask
            .format
            .field(row.tag)
            .map_or_else(|| row.tag.to_string(), |it| it.label.to_string())
    }

    fn filled(&self, field: &Field, other: Option<&Field>) -> Field {
        let mut filled = field.clone();
        for subfield in other.iter().flat_map(|it| it.non_empty_subfields()) {
            if self.policy.fills(field.tag, subfield.code) && field.value(subfield.code).is_none() {
                filled.subfields.retain(|it| it.code != subfield.code || !it.is_empty());
                let definition = self.mask.format.field(field.tag);
                let at = definition.map(|it| it.insertion_index(subfield.code, &filled.subfields));
                filled.subfields.insert(at.unwrap_or(filled.subfields.len()), subfield.clone());
            }
        }
        let same = other.filter(|it| it.tag == field.tag && self.are_same(field, it));
        for role in same.into_iter().flat_map(|it| self.roles_lacking(field, it)) {
            let last = filled.subfields.iter().rposition(|it| it.code == role.code);
            filled.subfields.insert(last.map_or(filled.subfields.len(), |at| at + 1), role.clone());
        }
        filled
    }

    fn as_variant(&self, heading: &Field) -> Option<Field> {
        let tag = self.policy.variant_tag(heading.tag)?;
        let fits = |it: &&Subfield| {
            self.mask.format.subfield(tag, it.code).is_some()
                && self.mask.presence(tag, it.code) != Presence::Excluded
        };
        let subfields = heading.non_empty_subfields().filter(fits).cloned().collect();
        Some(Field::new(tag, heading.indicators, subfields)).filter(|it| !it.is_empty())
    }

    /// The record that the choices make. A field is not added if the record has it already.
    pub(super) fn merged(&self) -> Record {
        let is_own =
            |row: &Row, field: &Field| row.left.as_ref().is_some_and(|it| it.tag == field.tag);
        let outcomes = self.rows.iter().flat_map(|row| {
            let fields = self.outcome(row).into_iter().enumerate();
            fields.map(move |(at, field)| (row, at == 0 && is_own(row, &field), field))
        });
        let outcomes: Vec<_> = outcomes.collect();
        let identity = |field: &Field| match self.as_variant(field) {
            Some(variant) => (variant.tag, Vec::new(), spelling(&variant)),
            None if self.policy.is_variant(field.tag) => (field.tag, Vec::new(), spelling(field)),
            None => (field.tag, content(field), String::new()),
        };
        let mut present: FxHashSet<_> =
            outcomes.iter().filter(|it| it.1).map(|(.., field)| identity(field)).collect();
        let mut record = Record { leader: self.records[0].leader.clone(), fields: Vec::new() };
        let mut with_other_tag = Vec::new();
        for (row, is_own, field) in outcomes {
            // Two equal holdings fields of the other record are two copies.
            let is_new = is_own || present.insert(identity(&field));
            match is_new || (row.is_fixed && row.left.is_none()) {
                true if field.tag == row.tag => record.fields.push(field),
                true => with_other_tag.push(field),
                false => {}
            }
        }
        for field in with_other_tag {
            record.fields.insert(record.insertion_index(field.tag), field);
        }
        record
    }

    /// Takes back the additions that keep the merged record from being `is_sound`.
    pub(super) fn hold_back(&mut self, is_sound: &dyn Fn(&Record) -> bool) {
        let adds = |row: &Row| self.outcome(row) != Vec::from_iter(row.left.clone());
        let may_wait =
            |row: &Row| !row.is_fixed || self.policy.leaves(row.tag) && row.right.is_some();
        let optional =
            (0..self.rows.len()).filter(|&at| may_wait(&self.rows[at]) && adds(&self.rows[at]));
        let (optional, as_chosen): (Vec<_>, _) = (optional.collect(), self.rows.clone());
        optional.iter().for_each(|&at| self.rows[at].is_held_back = true);
        if !is_sound(&self.merged()) {
            // The fault lies in what must move, so the merge will be refused with it.
            self.rows = as_chosen;
            return;
        }
        self.add_if_sound(&optional, is_sound);
        self.rows
            .iter_mut()
            .filter(|row| row.is_held_back)
            .for_each(|row| row.choice = Choice::Left);
    }

    /// Tries the rows all at once, and if that fails each half by itself.
    fn add_if_sound(&mut self, rows: &[usize], is_sound: &dyn Fn(&Record) -> bool) {
        rows.iter().for_each(|&at| self.rows[at].is_held_back = false);
        if rows.is_empty() || is_sound(&self.merged()) {
            return;
        }
        rows.iter().for_each(|&at| self.rows[at].is_held_back = true);
        if rows.len() > 1 {
            let (first, second) = rows.split_at(rows.len() / 2);
            self.add_if_sound(first, is_sound);
            self.add_if_sound(second, is_sound);
        }
    }
}
