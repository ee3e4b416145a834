//! The tree of a condition, and how it is answered.

use super::pattern::Pattern;
use super::value::{Operand, PathExpr, WhichRecord};
use crate::check::{EvalContext, FieldRef};
use crate::letters::to_nfc;
use crate::record::SubfieldCode;

#[derive(Clone, Debug)]
pub(super) enum Node {
    All(Vec<Node>),
    Any(Vec<Node>),
    Not(Box<Node>),
    /// It has no answer unless that record is found.
    Needs(WhichRecord, Box<Node>),
    Test(Test),
    /// A fact, and the answer that makes this true.
    Fact(u8, bool),
}

#[derive(Clone, Debug)]
pub(super) enum Test {
    Has(PathExpr),
    Compare(Operand, Relation, Vec<Expected>),
    Matches(Operand, Vec<Pattern>),
    Valid(Operand, fn(&str) -> bool),
    Changed(Box<PathExpr>, Box<PathExpr>),
    Found(WhichRecord),
    /// With no codes, it is about the subfield that was current before the `whose`.
    Position {
        after: bool,
        directly: bool,
        codes: Vec<SubfieldCode>,
    },
    Same {
        in_order: bool,
        codes: Vec<SubfieldCode>,
    },
    Mask(Vec<String>),
    Call(fn(EvalContext) -> bool),
    Constant(bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Equals,
    Contains,
    Starts,
    Ends,
    Less,
    AtMost,
    More,
    AtLeast,
}

/// One of the things on the right of a verb.
#[derive(Clone, Debug)]
pub(super) enum Expected {
    Text(String),
    Range(String, String),
    Values(Operand),
}

impl Node {
    pub(super) fn joined(nodes: Vec<Self>, join: fn(Vec<Self>) -> Self) -> Self {
        <[Self; 1]>::try_from(nodes).map_or_else(join, |[only]| only)
    }

    pub(super) fn needing(origins: impl IntoIterator<Item = WhichRecord>, test: Test) -> Self {
        let others = origins.into_iter().filter(|&origin| origin != WhichRecord::Own);
        others.fold(Self::Test(test), |node, origin| Self::Needs(origin, Box::new(node)))
    }

    /// Adds the other records that it needs.
    pub(super) fn gather_origins(&self, origins: &mut Vec<WhichRecord>) {
        match self {
            Self::All(nodes) | Self::Any(nodes) => {
                nodes.iter().for_each(|it| it.gather_origins(origins))
            }
            Self::Not(node) => node.gather_origins(origins),
            Self::Needs(origin, node) => {
                origins.push(*origin);
                node.gather_origins(origins);
            }
            Self::Test(_) | Self::Fact(..) => {}
        }
    }

    pub(super) fn not(self) -> Self {
        match self {
            Self::Fact(fact, answer) => Self::Fact(fact, !answer),
            other => Self::Not(Box::new(other)),
        }
    }

    pub(super) fn not_if(self, negated: bool) -> Self {
        if negated { self.not() } else { self }
    }

    /// A test of a host that is not found has no answer, and evaluates to `unknown`. Each `not` flips
    /// `unknown`, so both `host 001c is s` and `not host 001c is s` are then false.
    #[inline(always)]
    pub(super) fn holds(&self, context: &EvalContext, unknown: bool) -> bool {
        match *self {
            Self::Fact(fact, answer) => context.facts().has(fact) == answer,
            Self::All(ref nodes) => match nodes.first() {
                None => true,
                Some(&Self::Fact(fact, answer)) if context.facts().has(fact) != answer => false,
                Some(_) => self.holds_in_full(context, unknown),
            },
            _ => self.holds_in_full(context, unknown),
        }
    }

    fn holds_in_full(&self, context: &EvalContext, unknown: bool) -> bool {
        match self {
            Self::Fact(..) => self.holds(context, unknown),
            Self::All(nodes) => nodes.iter().all(|node| node.holds(context, unknown)),
            Self::Any(nodes) => nodes.iter().any(|node| node.holds(context, unknown)),
            Self::Not(node) => !node.holds(context, !unknown),
            Self::Needs(origin, node) => {
                origin.record(context).map_or(unknown, |_| node.holds(context, unknown))
            }
            Self::Test(test) => test.holds(context),
        }
    }
}

impl Test {
    #[inline]
    fn holds(&self, context: &EvalContext) -> bool {
        match self {
            // The commonest test by far, in a rule on a subfield.
            Self::Matches(left, patterns) if let Some(value) = left.current(context) => {
                patterns.iter().any(|pattern| pattern.is_match(value))
            }
            _ => self.holds_in_full(context),
        }
    }

    #[inline(never)]
    fn holds_in_full(&self, context: &EvalContext) -> bool {
        match self {
            Self::Has(path_expr) => path_expr.any(context, |_, _| true),
            Self::Compare(left, relation, wanted) => left.any(context, |value| {
                let value = to_nfc(value);
                wanted.iter().any(|wanted| wanted.fits(*relation, &value, context))
            }),
            Self::Matches(left, patterns) => {
                left.any(context, |value| patterns.iter().any(|pattern| pattern.is_match(value)))
            }
            Self::Valid(left, is_valid) => left.any(context, is_valid),
            Self::Changed(now, before) => now.written(context) != before.written(context),
            Self::Found(origin) => origin.record(context).is_some(),
            Self::Position { after, directly, codes } => {
                let (Some(field), Some(here)) = (context.field, context.subfield) else {
                    return false;
                };
                let reach = if *directly { 1 } else { usize::MAX };
                let filled = || field.filled().map(|(at, subfield)| (at, subfield.code));
                let this = context.outer.filter(|outer| {
                    codes.is_empty() && outer.field.is_some_and(|it| it.position == field.position)
                });
                let wanted = |(at, code)| {
                    codes.contains(&code) || this.is_some_and(|it| it.subfield == Some(at))
                };
                if *after {
                    filled().rev().filter(|&(at, _)| at < here).take(reach).any(wanted)
                } else {
                    filled().filter(|&(at, _)| at > here).take(reach).any(wanted)
                }
            }
            Self::Same { in_order, codes } => {
                let fields = context.field.zip(context.outer.and_then(|outer| outer.field));
                fields.is_some_and(|(one, other)| {
                    let same =
                        |&code| one.values(code).map(to_nfc).eq(other.values(code).map(to_nfc));
                    let order = |field: FieldRef<'_>| {
                        let all = field.filled().map(|(_, subfield)| subfield.code);
                        all.filter(|code| codes.contains(code)).collect::<Vec<_>>()
                    };
                    codes.iter().all(same) && (!in_order || order(one) == order(other))
                })
            }
            Self::Mask(names) => names.contains(&context.mask().name),
            Self::Call(test) => test(*context),
            Self::Constant(answer) => *answer,
        }
    }
}

impl Expected {
    #[inline]
    fn fits(&self, relation: Relation, value: &str, context: &EvalContext) -> bool {
        match self {
            Self::Values(operand) => {
                operand.any(context, |other| relation.holds(value, &to_nfc(other)))
            }
            written => written.fits_text(relation, value),
        }
    }

    /// Tests a text without a record. A comparison with another subfield then has no values to
    /// match.
    #[inline]
    pub(super) fn fits_text(&self, relation: Relation, value: &str) -> bool {
        match self {
            Self::Text(text) => relation.holds(value, text),
            Self::Range(low, high) => match (number(low), number(high)) {
                (Some(low), Some(high)) => number(value).is_some_and(|n| (low..=high).contains(&n)),
                _ => value.len() == low.len() && low.as_str() <= value && value <= high.as_str(),
            },
            Self::Values(_) => false,
        }
    }

    pub(super) fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

/// The text or the range as it is written in a condition.
impl std::fmt::Display for Expected {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Text(text) => out.write_str(text),
            Self::Range(low, high) => write!(out, "{low} to {high}"),
            Self::Values(_) => Ok(()),
        }
    }
}

impl Relation {
    pub(super) fn is_of_numbers(self) -> bool {
        matches!(self, Self::Less | Self::AtMost | Self::More | Self::AtLeast)
    }

    #[inline]
    fn holds(self, left: &str, right: &str) -> bool {
        let order = || Some(number(left)?.cmp(&number(right)?));
        match self {
            // Codes are so short that comparing their bytes here is faster than the call that `==`
            // makes.
            Self::Equals => left.len() == right.len() && left.bytes().eq(right.bytes()),
            Self::Contains => left.contains(right),
            Self::Starts => left.starts_with(right),
            Self::Ends => left.ends_with(right),
            Self::Less => order().is_some_and(|order| order.is_lt()),
            Self::AtMost => order().is_some_and(|order| order.is_le()),
            Self::More => order().is_some_and(|order| order.is_gt()),
            Self::AtLeast => order().is_some_and(|order| order.is_ge()),
        }
    }
}

fn number(text: &str) -> Option<i64> {
    text.parse().ok()
}
