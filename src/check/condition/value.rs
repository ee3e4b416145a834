//! The values that a condition talks about, and how they are found in a record.
//!
//! Values are visited, not collected: a visitor returns true to stop, and so does the visit.

use std::ops::Range;
use std::sync::Arc;

use compact_str::ToCompactString;
use smallvec::SmallVec;

use super::field_index::FEW_FIELDS;
use super::node::Node;
use crate::check::prepared::Tags;
use crate::check::{EvalContext, FieldRef, Place};
use crate::record::{Record, SubfieldCode, TagPattern, display_indicator, split_elements};

/// Whose fields a path means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WhichRecord {
    Own,
    Host,
    Stored,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    Record(WhichRecord),
    /// The record's fields but the current one.
    Others,
    /// The record's fields before the current one.
    Earlier,
    /// The current field or, with `outer`, the one that was before the last `whose`.
    Field {
        outer: bool,
    },
    Subfield {
        outer: bool,
    },
}

/// What is taken from each field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::check) enum PathPart {
    Field,
    /// With no codes, any subfield.
    Subfields(SmallVec<[SubfieldCode; 4]>),
    Indicator(usize),
    Tag,
    Code,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Which {
    Every,
    First,
    Last,
}

/// Some fields, subfields or indicators of a record: a path with all that narrows it.
#[derive(Clone, Debug)]
pub(in crate::check) struct PathExpr {
    source: Source,
    tags: Tags,
    pub(in crate::check) part: PathPart,
    pub(super) filter: Option<Arc<Node>>,
    pub(super) which: Which,
    /// What a rule's condition asked of the same path. Where some values pass it, only those are meant.
    pub(super) preferred: Option<Box<Node>>,
}

/// One field, or one of its subfields by position.
pub(in crate::check) type Occurrence<'a> = (FieldRef<'a>, Option<usize>);

#[derive(Clone, Debug)]
pub(super) enum Term {
    Values(PathExpr),
    Count(PathExpr),
    Measure(fn(&str) -> Option<i64>, PathExpr),
    Element(SubfieldCode, PathExpr),
    Text(String),
}

/// Terms joined by `else`: the values of the first that has any.
#[derive(Clone, Debug)]
pub(super) struct Operand(pub(super) Vec<Term>);

impl WhichRecord {
    pub(super) fn named(word: &str) -> Option<Self> {
        match word {
            "host" => Some(Self::Host),
            "stored" => Some(Self::Stored),
            _ => None,
        }
    }

    pub(super) fn record<'a>(self, context: &EvalContext<'a>) -> Option<&'a Record> {
        match self {
            Self::Own => Some(context.record()),
            Self::Host => context.host(),
            Self::Stored => context.stored().map(|stored| &*stored.record),
        }
    }
}

impl PathExpr {
    pub(super) fn new(source: Source, tags: Tags, part: PathPart) -> Self {
        Self { source, tags, part, filter: None, which: Which::Every, preferred: None }
    }

    pub(super) fn origin(&self) -> WhichRecord {
        if let Source::Record(origin) = self.source { origin } else { WhichRecord::Own }
    }

    /// The records that must be found for it to have an answer.
    pub(super) fn origins(&self) -> Vec<WhichRecord> {
        let mut origins = vec![self.origin()];
        self.filter.as_ref().inspect(|filter| filter.gather_origins(&mut origins));
        origins
    }

    /// Its tags, if it draws on all the record's own fields whichever field is current.
    pub(super) fn own_tags(&self) -> Option<TagPattern> {
        matches!(self.source, Source::Record(WhichRecord::Own)).then_some(self.tags.pattern)
    }

    pub(in crate::check) fn has_clause(&self) -> bool {
        self.filter.is_some()
    }

    /// Whether it takes only some occurrences.
    pub(super) fn is_narrowed(&self) -> bool {
        self.filter.is_some() || self.preferred.is_some() || self.which != Which::Every
    }

    /// Whether both are plain paths to the same subfields.
    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        (self.source, self.tags.pattern, &self.part)
            == (other.source, other.tags.pattern, &other.part)
            && matches!(
                (self.source, &self.part),
                (Source::Record(WhichRecord::Own) | Source::Field { .. }, PathPart::Subfields(_))
            )
            && !(self.is_narrowed() || other.is_narrowed())
    }

    /// Whether it is in the record being checked, and so can be pointed at and changed.
    pub(in crate::check) fn is_own(&self) -> bool {
        self.origin() == WhichRecord::Own
    }

    #[inline]
    pub(in crate::check) fn any<'a>(
        &self,
        context: &EvalContext<'a>,
        mut visit: impl FnMut(&FieldRef<'a>, Option<usize>) -> bool,
    ) -> bool {
        if self.which == Which::Every {
            return self.any_fitting(context, visit);
        }
        self.one(context).is_some_and(|(field, subfield)| visit(&field, subfield))
    }

    /// The first that it picks, or the last if it says so.
    pub(in crate::check) fn one<'a>(&self, context: &EvalContext<'a>) -> Option<Occurrence<'a>> {
        let mut found = None;
        self.any_fitting(context, |field, subfield| {
            found = Some((*field, subfield));
            self.which != Which::Last
        });
        found
    }

    #[inline]
    fn any_fitting<'a>(
        &self,
        context: &EvalContext<'a>,
        visit: impl FnMut(&FieldRef<'a>, Option<usize>) -> bool,
    ) -> bool {
        let preference = || self.preferred.as_deref().filter(|it| self.has_passing(context, it));
        self.any_passing(context, self.filter.as_deref().or_else(preference), visit)
    }

    #[cold]
    fn has_passing(&self, context: &EvalContext, test: &Node) -> bool {
        self.any_passing(context, Some(test), |_, _| true)
    }

    #[inline]
    fn any_passing<'a>(
        &self,
        context: &EvalContext<'a>,
        filter: Option<&Node>,
        mut visit: impl FnMut(&FieldRef<'a>, Option<usize>) -> bool,
    ) -> bool {
        let mut offer = |field: &FieldRef<'a>, subfield| {
            let fits = |filter: &Node| {
                let mut inner = context.with(*field, subfield);
                inner.outer = Some(context);
                filter.holds(&inner, false)
            };
            filter.is_none_or(fits) && visit(field, subfield)
        };
        let only = match self.source {
            Source::Subfield { outer } => current(context, outer).subfield,
            _ => None,
        };
        let codes = match &self.part {
            PathPart::Subfields(codes) => Some(codes.as_slice()),
            PathPart::Code => Some([].as_slice()),
            _ => None,
        };
        self.any_field(context, |field| match codes {
            None => !field.is_empty() && offer(field, None),
            Some(codes) => field.subfields.iter().enumerate().any(|(at, subfield)| {
                (codes.is_empty() || codes.contains(&subfield.code))
                    && only.is_none_or(|only| only == at)
                    && !subfield.is_empty()
                    && offer(field, Some(at))
            }),
        })
    }

    /// Visits the fields that it draws on, empty ones included. It may leave out some that cannot
    /// pass its `whose` clause.
    #[inline]
    fn any_field<'a>(
        &self,
        context: &EvalContext<'a>,
        mut visit: impl FnMut(&FieldRef<'a>) -> bool,
    ) -> bool {
        let held = context.field.as_ref().map(|field| field.position);
        let (record, field_range, skipped) = match self.source {
            Source::Field { outer } | Source::Subfield { outer } => {
                return current(context, outer).field.as_ref().is_some_and(visit);
            }
            Source::Record(WhichRecord::Own) => {
                (context.record(), context.field_range(self.tags), None)
            }
            Source::Others => (context.record(), context.field_range(self.tags), held),
            Source::Earlier => {
                let field_range = context.field_range(self.tags);
                (context.record(), field_range.start..field_range.end.min(held.unwrap_or(0)), None)
            }
            Source::Record(origin) => match origin.record(context) {
                Some(record) => (record, 0..record.fields.len(), None),
                None => return false,
            },
        };
        if field_range.len() > FEW_FIELDS
            && let (Some(clause), Some(current), PathPart::Field, true) =
                (&self.filter, &context.field, &self.part, self.is_own())
        {
            return self.any_candidate(
                context,
                clause,
                current,
                (field_range, skipped),
                &mut visit,
            );
        }
        field_range.into_iter().any(|at| {
            let field = &record.fields[at];
            self.tags.pattern.matches(field.tag)
                && skipped != Some(at)
                && visit(&FieldRef::new(at, field))
        })
    }

    /// Visits those fields in a long range that may pass the `whose` clause.
    #[cold]
    fn any_candidate<'a>(
        &self,
        context: &EvalContext<'a>,
        clause: &Arc<Node>,
        current: &FieldRef,
        (field_range, skipped): (Range<usize>, Option<usize>),
        visit: &mut dyn FnMut(&FieldRef<'a>) -> bool,
    ) -> bool {
        let index = context.indexes().of_clause(clause, self.tags, context);
        let candidates = index.candidates(current).iter().take_while(|&&at| at < field_range.end);
        candidates
            .filter(|&&at| skipped != Some(at))
            .any(|&at| visit(&FieldRef::new(at, &context.record().fields[at])))
    }

    fn count(&self, context: &EvalContext) -> usize {
        let count_anew = || {
            let mut count = 0;
            self.any(context, |_, _| {
                count += 1;
                false
            });
            count
        };
        match self.own_tags().filter(|_| !self.is_narrowed()) {
            Some(tags) if context.field_range(self.tags).len() > FEW_FIELDS => {
                context.indexes().count(tags, &self.part, count_anew)
            }
            _ => count_anew(),
        }
    }

    /// Whether it reads nothing but the current field.
    pub(super) fn is_in_current_field(&self) -> bool {
        self.source == Source::Field { outer: false } && !self.is_narrowed()
    }

    #[inline]
    fn any_text(&self, context: &EvalContext, mut visit: impl FnMut(&str) -> bool) -> bool {
        // A path such as `300a`, with nothing to narrow it, is read directly, with no inner scope.
        if let (Source::Record(WhichRecord::Own), PathPart::Subfields(codes)) =
            (self.source, &self.part)
            && let (&[code], false) = (codes.as_slice(), self.is_narrowed())
        {
            let fields = context.record().fields[context.field_range(self.tags)].iter();
            return fields
                .filter(|it| self.tags.pattern.matches(it.tag))
                .any(|it| it.values(code).any(&mut visit));
        }
        self.any(context, |field, at| {
            let mut buffer = [0; 4];
            match (&self.part, at.and_then(|at| field.subfields.get(at))) {
                (PathPart::Code, Some(subfield)) => {
                    visit(subfield.code.as_char().encode_utf8(&mut buffer))
                }
                (_, Some(subfield)) => visit(&subfield.value),
                (&PathPart::Indicator(which), _) => {
                    visit(display_indicator(field.indicators[which]).encode_utf8(&mut buffer))
                }
                (PathPart::Tag, _) => visit(field.tag.as_str()),
                _ => field.filled().any(|(_, subfield)| visit(&subfield.value)),
            }
        })
    }

    /// The field in which a subfield that it does not find would go.
    pub(in crate::check) fn home<'a>(&self, context: &EvalContext<'a>) -> Option<FieldRef<'a>> {
        let mut home = None;
        if self.filter.is_none() {
            self.any_field(context, |field| home.replace(*field).is_none());
        }
        home
    }

    /// The place of its first occurrence and `true`; or, if it has none, the place where one would
    /// go and `false`.
    pub(in crate::check) fn locate(&self, context: &EvalContext) -> (Place, bool) {
        if let Some((field, subfield)) = self.one(context) {
            let place = match (&self.part, subfield) {
                (_, Some(at)) => field.subfield_place(at),
                (&PathPart::Indicator(which), _) => field.indicator_place(which),
                _ => field.place(),
            };
            return (place, true);
        }
        let code =
            if let PathPart::Subfields(codes) = &self.part { codes.first().copied() } else { None };
        let place = match (self.home(context), code) {
            (Some(field), Some(code)) => field.missing_place(code),
            (Some(field), None) => field.place(),
            (None, _) => Place { tag: Some(self.tags.pattern), code, ..Place::default() },
        };
        (place, false)
    }

    /// All that it picks, written out so that two versions can be compared.
    pub(super) fn written(&self, context: &EvalContext) -> String {
        let mut text = String::new();
        if let PathPart::Field = self.part {
            self.any(context, |field, _| {
                text.extend(['\u{1e}', field.indicators[0], field.indicators[1]]);
                for (_, subfield) in field.filled() {
                    text.extend(['\u{1f}', subfield.code.as_char()]);
                    text += &subfield.value;
                }
                false
            });
        } else {
            self.any_text(context, |value| {
                text.extend([value, "\u{1f}"]);
                false
            });
        }
        crate::letters::to_nfc(&text).into_owned()
    }
}

fn current<'s, 'a>(context: &'s EvalContext<'a>, outer: bool) -> &'s EvalContext<'a> {
    context.outer.filter(|_| outer).unwrap_or(context)
}

impl Term {
    #[inline]
    fn any(&self, context: &EvalContext, mut visit: impl FnMut(&str) -> bool) -> bool {
        match self {
            Self::Values(path_expr) => path_expr.any_text(context, visit),
            computed => computed.any_computed(context, &mut visit),
        }
    }

    fn any_computed(&self, context: &EvalContext, visit: &mut dyn FnMut(&str) -> bool) -> bool {
        match self {
            Self::Values(path_expr) => path_expr.any_text(context, visit),
            Self::Text(text) => visit(text),
            Self::Count(path_expr) => visit(&path_expr.count(context).to_compact_string()),
            Self::Measure(measure, path_expr) => path_expr.any_text(context, |text| {
                measure(text).is_some_and(|number| visit(&number.to_compact_string()))
            }),
            Self::Element(code, path_expr) => path_expr.any_text(context, |text| {
                let mut wanted = split_elements(text).filter(|element| element.code == *code);
                wanted.any(|element| !element.value.is_empty() && visit(element.value))
            }),
        }
    }
}

impl Operand {
    /// Whether it is plain `value`, the subfield that the condition is asked of.
    pub(super) fn is_current_value(&self) -> bool {
        matches!(&self.0[..], [Term::Values(path_expr)]
            if path_expr.source == Source::Subfield { outer: false }
                && matches!(path_expr.part, PathPart::Subfields(_))
                && path_expr.filter.is_none())
    }

    /// Whether it is `tag` or, with `outer`, `this tag`.
    pub(super) fn is_tag(&self, outer: bool) -> bool {
        matches!(&self.0[..], [Term::Values(path_expr)]
            if path_expr.source == Source::Field { outer }
                && path_expr.part == PathPart::Tag
                && !path_expr.is_narrowed())
    }

    pub(super) fn is_in_current_field(&self) -> bool {
        matches!(&self.0[..], [Term::Values(path_expr)] if path_expr.is_in_current_field())
    }

    /// The current subfield, if that is all that this means.
    #[inline]
    pub(super) fn current<'a>(&self, context: &EvalContext<'a>) -> Option<&'a str> {
        let [Term::Values(path_expr)] = self.0.as_slice() else { return None };
        let (Source::Subfield { outer: false }, PathPart::Subfields(codes), None) =
            (path_expr.source, &path_expr.part, &path_expr.filter)
        else {
            return None;
        };
        let subfield = context.field.as_ref()?.subfields.get(context.subfield?)?;
        ((codes.is_empty() || codes.contains(&subfield.code)) && !subfield.is_empty())
            .then_some(&subfield.value)
    }

    #[inline]
    pub(super) fn any(&self, context: &EvalContext, mut visit: impl FnMut(&str) -> bool) -> bool {
        if let Some(value) = self.current(context) {
            return visit(value);
        }
        let Some((last, earlier)) = self.0.split_last() else { return false };
        let there = earlier.iter().find(|term| term.any_computed(context, &mut |_| true));
        there.unwrap_or(last).any(context, visit)
    }

    pub(super) fn origins(&self) -> impl Iterator<Item = WhichRecord> {
        self.0.iter().flat_map(|term| match term {
            Term::Values(path_expr) | Term::Count(path_expr) => path_expr.origins(),
            Term::Measure(_, path_expr) | Term::Element(_, path_expr) => path_expr.origins(),
            Term::Text(_) => Vec::new(),
        })
    }

    /// If it is a plain path, that path in the record and in its stored version.
    pub(super) fn now_and_stored(&self) -> Option<(Box<PathExpr>, Box<PathExpr>)> {
        let [Term::Values(path_expr)] = self.0.as_slice() else { return None };
        let from =
            |origin| Box::new(PathExpr { source: Source::Record(origin), ..path_expr.clone() });
        let has_tag = path_expr.tags.pattern.to_string() != "XXX";
        (has_tag && path_expr.is_own()).then(|| (from(WhichRecord::Own), from(WhichRecord::Stored)))
    }
}
