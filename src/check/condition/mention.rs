//! The paths and values that a condition names, kept so that they can be checked against the
//! format.

use super::node::{Expected, Relation};
use super::value::PathPart;
use crate::record::{Selector, SubfieldCode};

/// A path, or a value that a path is compared with.
#[derive(Clone, Debug)]
pub(super) struct Mention {
    /// The byte of the condition at which it is written.
    pub(super) at: usize,
    /// Its test is turned round an odd number of times, by `not`, `no`, `is not` and the like. If
    /// no record can pass the test, that helps to make the condition true.
    pub(super) negated: bool,
    pub(super) path: NamedPath,
    pub(super) value: Option<NamedValue>,
    pub(super) aspect: Aspect,
}

/// What the condition asks of the path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Aspect {
    /// Whether it is there, or what it holds.
    Content,
    /// `count of 996`, `length of 200a`
    Number,
    /// `element f of 996d`
    Element(SubfieldCode),
}

/// A path with its tags written out, even where the condition only says `a` or `ind1`.
#[derive(Clone, Debug)]
pub(super) struct NamedPath {
    pub(super) selectors: Vec<Selector>,
    pub(super) part: PathPart,
}

#[derive(Clone, Debug)]
pub(super) struct NamedValue {
    pub(super) relation: Relation,
    pub(super) wanted: Expected,
    pub(super) quoted: bool,
    /// The byte at which its test starts. The values of one list share it.
    pub(super) test_at: usize,
}
