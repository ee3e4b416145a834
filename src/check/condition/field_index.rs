//! Keeps conditions quick in a record with thousands of fields.
//!
//! `has earlier 400 whose same ab` is asked of every 400, and would compare each with all the
//! others. So the fields are grouped once by what must be the same, and only a field's own group is
//! looked at. The whole `whose` clause is still asked of each field in the group.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHasher};

use super::node::{Expected, Node, Relation, Test};
use super::value::PathPart;
use crate::check::prepared::Tags;
use crate::check::{EvalContext, FieldRef};
use crate::letters::to_nfc;
use crate::record::{SubfieldCode, TagPattern};

/// Going through this many fields is quicker than grouping them.
pub(super) const FEW_FIELDS: usize = 32;

/// What has been worked out for one record.
#[derive(Default)]
pub(in crate::check) struct FieldIndexes {
    by_clause: RefCell<Vec<(Arc<Node>, Rc<FieldIndex>)>>,
    counts: RefCell<Vec<(TagPattern, PathPart, usize)>>,
}

/// The fields that may pass one `whose` clause.
#[derive(Default)]
pub(super) struct FieldIndex {
    same_tag: bool,
    same_codes: Vec<SubfieldCode>,
    /// Ascending positions, by the hash of what must be the same.
    groups: FxHashMap<u64, Vec<usize>>,
}

impl FieldIndexes {
    pub(super) fn of_clause(
        &self,
        clause: &Arc<Node>,
        tags: Tags,
        context: &EvalContext,
    ) -> Rc<FieldIndex> {
        if let Some((_, index)) =
            self.by_clause.borrow().iter().find(|it| Arc::ptr_eq(&it.0, clause))
        {
            return Rc::clone(index);
        }
        let index = Rc::new(FieldIndex::new(clause, tags, context));
        self.by_clause.borrow_mut().push((Arc::clone(clause), Rc::clone(&index)));
        index
    }

    /// The answer to a plain `count of`, for which `count` is called only the first time.
    pub(super) fn count(
        &self,
        tags: TagPattern,
        part: &PathPart,
        count: impl FnOnce() -> usize,
    ) -> usize {
        if let Some(known) = self.counts.borrow().iter().find(|it| it.0 == tags && it.1 == *part) {
            return known.2;
        }
        let count = count();
        self.counts.borrow_mut().push((tags, part.clone(), count));
        count
    }
}

impl FieldIndex {
    fn new(clause: &Node, tags: Tags, context: &EvalContext) -> Self {
        let (mut index, mut own_tests) = (Self::default(), Vec::new());
        index.sort_out(clause, &mut own_tests);
        for at in context.field_range(tags) {
            let field = FieldRef::new(at, &context.record().fields[at]);
            let inner = context.with(field, None);
            if tags.pattern.matches(field.tag) && own_tests.iter().all(|it| it.holds(&inner, false))
            {
                let key = index.key(&field);
                index.groups.entry(key).or_default().push(at);
            }
        }
        index
    }

    /// Notes what the clause requires to be the same, and adds the tests that a field must pass
    /// whichever field it is compared with.
    fn sort_out<'n>(&mut self, node: &'n Node, own_tests: &mut Vec<&'n Node>) {
        match node {
            Node::All(nodes) => nodes.iter().for_each(|node| self.sort_out(node, own_tests)),
            Node::Test(Test::Same { codes, .. }) => self.same_codes.extend(codes),
            Node::Test(Test::Compare(left, Relation::Equals, wanted))
                if matches!(&wanted[..], [Expected::Values(right)]
                    if left.is_tag(false) && right.is_tag(true)) =>
            {
                self.same_tag = true;
            }
            _ if reads_only_its_field(node) => own_tests.push(node),
            _ => {}
        }
    }

    fn key(&self, field: &FieldRef) -> u64 {
        let mut hasher = FxHasher::default();
        self.same_tag.then_some(field.tag).hash(&mut hasher);
        for &code in &self.same_codes {
            field.values(code).for_each(|value| (code, to_nfc(value)).hash(&mut hasher));
        }
        hasher.finish()
    }

    /// The positions of the fields that may pass the clause while `current` is the current field.
    pub(super) fn candidates(&self, current: &FieldRef) -> &[usize] {
        self.groups.get(&self.key(current)).map_or(&[], Vec::as_slice)
    }
}

fn reads_only_its_field(node: &Node) -> bool {
    match node {
        Node::All(nodes) | Node::Any(nodes) => nodes.iter().all(reads_only_its_field),
        Node::Not(node) => reads_only_its_field(node),
        Node::Test(Test::Has(path_expr)) => path_expr.is_in_current_field(),
        Node::Test(Test::Compare(left, _, wanted)) => {
            left.is_in_current_field() && !wanted.iter().any(|it| matches!(it, Expected::Values(_)))
        }
        Node::Test(Test::Matches(left, _) | Test::Valid(left, _)) => left.is_in_current_field(),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use crate::check::{Condition, NoLookup};
    use crate::codec::text::record;
    use crate::practice::Practice;

    #[test]
    fn a_long_record_gets_the_answers_that_comparing_every_pair_gives() {
        let mut random = fastrand::Rng::with_seed(3);
        // The last two names differ only in how the accent is composed.
        let names = ["Kos", "Lah", "Vrh", "Ilc", "Bor", "Čop", "C\u{30c}op"];
        let field = |_| (random.usize(701..=702), random.usize(..7), random.usize(..9));
        let fields = Vec::from_iter((0..80).map(field));
        let line = |&(tag, name, role): &(usize, usize, usize)| {
            format!("{tag} #1 $a {} $4 07{role}\n", names[name])
        };
        let record = record(&String::from_iter(fields.iter().map(line)));
        let practice = Practice::built_in("si");
        let mask = practice.definitions.mask_for(&record);
        let prepared = practice.checker.prepare(&record, mask, &NoLookup);
        let same_name = |one: usize, other: usize| fields[one].1.min(5) == fields[other].1.min(5);
        type Fits<'f> = &'f dyn Fn(usize, usize) -> bool;
        let cases: [(&str, Fits); 3] = [
            ("has earlier 70X whose tag is this tag and same a", &|this, other| {
                other < this && fields[other].0 == fields[this].0 && same_name(this, other)
            }),
            ("has another 70X whose 4 is 070 and same a", &|this, other| {
                other != this && fields[other].2 == 0 && same_name(this, other)
            }),
            ("has earlier 702 whose 4 is this 4 and not same a", &|this, other| {
                other < this
                    && (fields[other].0, fields[other].2) == (702, fields[this].2)
                    && !same_name(this, other)
            }),
        ];
        for (text, fits) in cases {
            let current = ["70X".parse().unwrap()];
            let condition = Condition::parse(text, &current, &practice.definitions).unwrap();
            for this in 0..fields.len() {
                let expected = (0..fields.len()).any(|other| fits(this, other));
                assert_eq!(condition.holds(prepared.at_field(this)), expected, "{text}: {this}");
            }
        }
    }
}
