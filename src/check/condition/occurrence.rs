//! Which occurrence a condition was about. After `7024 is 440`, a rule's place, message and fix
//! mean the 7024 that is 440, not the first.

use super::node::{Expected, Node, Test};
use super::value::{Operand, PathExpr, PathPart, Source, Term};
use crate::check::prepared::Tags;
use crate::record::TagPattern;

/// A path, and a test that one of its values was to pass.
#[derive(Clone, Debug)]
pub(in crate::check) struct MatchedOccurrence {
    path: PathExpr,
    test: Node,
}

impl MatchedOccurrence {
    pub(super) fn of(test: &Test) -> Option<Self> {
        let (source, tags) = (Source::Subfield { outer: false }, Tags::new(TagPattern::of(b"XXX")));
        let value = PathExpr::new(source, tags, PathPart::Subfields(Default::default()));
        let value = Operand(vec![Term::Values(value)]);
        let is_literal = |wanted: &Expected| !matches!(wanted, Expected::Values(_));
        let (left, test) = match test {
            Test::Compare(left, relation, wanted) if wanted.iter().all(is_literal) => {
                (left, Test::Compare(value, *relation, wanted.clone()))
            }
            Test::Matches(left, patterns) => (left, Test::Matches(value, patterns.clone())),
            _ => return None,
        };
        let [Term::Values(path)] = left.0.as_slice() else { return None };
        Some(Self { path: path.clone(), test: Node::Test(test) })
    }
}

impl PathExpr {
    /// The same path, preferring the occurrences that passed the tests of the condition.
    pub(super) fn preferring(mut self, occurrences: &[MatchedOccurrence]) -> Self {
        let own = occurrences.iter().filter(|it| it.path.is_same_as(&self));
        let tests: Vec<Node> = own.map(|it| it.test.clone()).collect();
        self.preferred = (!tests.is_empty()).then(|| Box::new(Node::Any(tests)));
        self
    }
}
