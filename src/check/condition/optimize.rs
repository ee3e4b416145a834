//! Rewrites a condition to test the precomputed bits of `facts` first. Its result stays the same.

use super::facts::{About, FactIndex, FactTest, Facts};
use super::node::{Expected, Node, Relation, Test};
use super::value::{Operand, PathExpr, PathPart, Term};
use crate::check::EvalContext;

/// A condition that can be evaluated only on a record whose facts were computed by the same
/// [`FactIndex`].
#[derive(Clone, Debug)]
pub(in crate::check) struct OptimizedCondition {
    /// It is false of a record that lacks any of these.
    needed: Facts,
    /// It is also false of a record that has none of these.
    needs_one_of: Option<Facts>,
    node: Node,
}

impl OptimizedCondition {
    /// With no condition, it is always true.
    pub(in crate::check) fn new(
        condition: Option<&super::Condition>,
        asked: &mut FactIndex,
    ) -> Self {
        let node = condition.map_or(Node::All(Vec::new()), |it| optimize(&it.node, asked));
        Self { needed: needed(&node), needs_one_of: needs_one_of(&node), node }
    }

    #[inline(always)]
    pub(in crate::check) fn holds(&self, context: &EvalContext) -> bool {
        let facts = context.facts();
        facts.has_all(&self.needed)
            && self.needs_one_of.as_ref().is_none_or(|it| facts.has_any(it))
            && self.node.holds(context, false)
    }
}

fn optimize(node: &Node, asked: &mut FactIndex) -> Node {
    let mut each = |nodes: &[Node], is_all: bool| {
        let parts = nodes.iter().flat_map(|node| match optimize(node, asked) {
            Node::All(parts) if is_all => parts,
            other => vec![other],
        });
        let mut parts: Vec<Node> = parts.collect();
        parts
            .sort_by_key(|part| (!is_decided_by_facts(part), !matches!(part, Node::Fact(_, true))));
        parts
    };
    match node {
        Node::All(nodes) => Node::All(each(nodes, true)),
        Node::Any(nodes) => Node::Any(each(nodes, false)),
        Node::Not(inner) => optimize(inner, asked).not(),
        Node::Test(test) => {
            let Some((questions, is_enough)) = questions_for(test) else { return node.clone() };
            match asked.ask(questions).map(|fact| Node::Fact(fact, true)) {
                Some(sign) if is_enough => sign,
                sign => Node::All(sign.into_iter().chain([node.clone()]).collect()),
            }
        }
        Node::Needs(..) | Node::Fact(..) => node.clone(),
    }
}

/// Questions of which at least one must be answered with yes for the test to be true, and whether
/// such a yes also proves the test true.
fn questions_for(test: &Test) -> Option<(Vec<FactTest>, bool)> {
    let alone = |(question, is_enough)| (vec![question], is_enough);
    let (Operand(terms), texts) = match test {
        Test::Has(path_expr) => return question_for(path_expr, Some(&[])).map(alone),
        Test::Compare(left, Relation::Equals, wanted) => (left, texts(wanted)),
        Test::Compare(Operand(terms), Relation::More, wanted)
            if let [Term::Count(path_expr)] = &terms[..] =>
        {
            texts(wanted)?.iter().all(|least| least.parse::<u32>().is_ok()).then_some(())?;
            return question_for(path_expr, None).map(alone);
        }
        Test::Compare(left, ..) | Test::Matches(left, _) | Test::Valid(left, _) => (left, None),
        _ => return None,
    };
    let signs = terms.iter().map(|term| match term {
        Term::Values(path_expr) => question_for(path_expr, texts.as_deref()),
        _ => None,
    });
    let (signs, enough): (Vec<FactTest>, Vec<bool>) = signs.collect::<Option<_>>()?;
    Some((signs, enough == [true]))
}

/// The question for one path, and whether its answer decides the test. `values` is `Some(["m"])`
/// for `001c is m`, `Some([])` for `has 001c`, and none for a test that asks something more.
fn question_for(path_expr: &PathExpr, values: Option<&[String]>) -> Option<(FactTest, bool)> {
    let tags = path_expr.own_tags()?;
    let (about, says_all) = match (&path_expr.part, values) {
        (PathPart::Subfields(codes), _) if !codes.is_empty() => {
            (About::Subfields(codes.clone(), values.unwrap_or_default().to_vec()), values.is_some())
        }
        (&PathPart::Indicator(which), Some(values @ [_, ..])) => (
            About::Indicator(which, values.iter().filter_map(|it| it.parse().ok()).collect()),
            true,
        ),
        (part, _) => (About::Field, matches!(part, PathPart::Field) && values == Some(&[])),
    };
    Some((FactTest { tags, about }, says_all && tags.exact().is_some() && !path_expr.is_narrowed()))
}

fn texts(wanted: &[Expected]) -> Option<Vec<String>> {
    wanted.iter().map(|it| it.text().map(str::to_owned)).collect()
}

/// Whether facts alone decide it.
fn is_decided_by_facts(node: &Node) -> bool {
    match node {
        Node::All(nodes) | Node::Any(nodes) => nodes.iter().all(is_decided_by_facts),
        Node::Not(inner) => is_decided_by_facts(inner),
        Node::Fact(..) => true,
        Node::Needs(..) | Node::Test(_) => false,
    }
}

fn needed(node: &Node) -> Facts {
    let mut facts = Facts::default();
    match node {
        &Node::Fact(fact, true) => facts = Facts::only(fact),
        Node::All(nodes) => nodes.iter().for_each(|node| facts.add(&needed(node))),
        _ => {}
    }
    facts
}

fn needs_one_of(node: &Node) -> Option<Facts> {
    match node {
        &Node::Fact(fact, true) => Some(Facts::only(fact)),
        Node::All(nodes) => {
            let choices = nodes.iter().filter(|node| matches!(node, Node::Any(_)));
            choices.chain(nodes).find_map(needs_one_of)
        }
        Node::Any(nodes) => nodes.iter().try_fold(Facts::default(), |mut facts, node| {
            facts.add(&needs_one_of(node)?);
            Some(facts)
        }),
        _ => None,
    }
}
