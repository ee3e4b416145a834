//! Tests one record against a condition. This defines what a search finds; the full-text index
//! only narrows down which records have to be tested.

use compact_str::CompactString;

use super::indexes::{self, Indexes};
use super::lexer::Proximity;
use super::plan::{QueryCondition, Term};
use super::terms::{self, Kind, Pattern};
use crate::catalog::Entry;
use crate::letters;
use crate::record::Field;

/// A word of a field, folded.
struct FoldedWord {
    text: CompactString,
    other_spelling: Option<CompactString>,
    subfield: usize,
}

/// Where in a field something was found.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Span {
    /// A code has no position among the words, so it counts as near to everything in its field.
    Anywhere,
    /// The positions of its first word and its last.
    Words(usize, usize),
}

/// One field, with the words of the subfields that a condition looks at. Others do not count
/// towards a distance.
struct FieldWords<'a> {
    indexes: &'a Indexes,
    field: &'a Field,
    words: Vec<FoldedWord>,
}

impl QueryCondition {
    pub(super) fn is_met_by(&self, entry: &Entry, indexes: &Indexes) -> bool {
        match self {
            Self::Mark(pattern) => {
                terms::marks(&entry.mask, &entry.findings).any(|mark| pattern.matches(&mark))
            }
            Self::And(parts) => parts.iter().all(|part| part.is_met_by(entry, indexes)),
            Self::Or(parts) => parts.iter().any(|part| part.is_met_by(entry, indexes)),
            Self::Not(inner) => !inner.is_met_by(entry, indexes),
            Self::Term(_) | Self::Near(..) => indexes::fields(&entry.record, &entry.mask)
                .any(|field| self.is_met_in(&field, indexes)),
        }
    }

    fn is_met_in(&self, field: &Field, indexes: &Indexes) -> bool {
        let mut taking = indexes.indexes_of_tag(field.tag).to_vec();
        taking.retain(|index| {
            self.any(&mut |it| matches!(it, Self::Term(term) if term.indexes.contains(index)))
        });
        if taking.is_empty() {
            return false;
        }
        let mut field_words = FieldWords { indexes, field, words: Vec::new() };
        let mut buffer = String::new();
        for (position, subfield) in field.subfields.iter().enumerate() {
            let of_words =
                taking.iter().map(|&it| &indexes.all[it]).filter(|it| it.kind == Kind::Words);
            if let Some(value) = of_words.filter_map(|it| it.value(field.tag, subfield)).next() {
                letters::for_each_folded_word(value, &mut buffer, |text, other| {
                    let other_spelling = other.map(Into::into);
                    field_words.words.push(FoldedWord {
                        text: text.into(),
                        other_spelling,
                        subfield: position,
                    });
                });
            }
        }
        !field_words.spans(self).is_empty()
    }
}

impl FieldWords<'_> {
    fn spans(&self, condition: &QueryCondition) -> Vec<Span> {
        let mut spans: Vec<Span> = match condition {
            QueryCondition::Term(term) if term.kind == Kind::Words => return self.word_spans(term),
            QueryCondition::Term(term) => {
                Vec::from_iter(self.has_code(term).then_some(Span::Anywhere))
            }
            QueryCondition::And(parts) if parts.is_empty() => vec![Span::Anywhere],
            QueryCondition::And(parts) | QueryCondition::Or(parts) => {
                parts.iter().flat_map(|part| self.spans(part)).collect()
            }
            QueryCondition::Near(how, sides) => {
                let (left, right) = (self.spans(&sides[0]), self.spans(&sides[1]));
                let pairs =
                    left.iter().flat_map(|left| right.iter().map(move |right| (*left, *right)));
                pairs.filter_map(|(left, right)| self.joined(*how, left, right)).collect()
            }
            QueryCondition::Mark(_) | QueryCondition::Not(_) => Vec::new(),
        };
        spans.sort_unstable();
        spans.dedup();
        spans
    }

    fn joined(&self, how: Proximity, left: Span, right: Span) -> Option<Span> {
        let (Span::Words(a, b), Span::Words(c, d)) = (left, right) else {
            return Some(left.max(right));
        };
        let follows =
            |end: usize, start: usize, most: usize| end < start && start - end - 1 <= most;
        let (first, last) = (a.min(c), b.max(d));
        let near = match how {
            Proximity::InOrder(most) => follows(b, c, most),
            Proximity::EitherOrder(most) => follows(b, c, most) || follows(d, a, most),
            Proximity::Subfield => self.words[first].subfield == self.words[last].subfield,
            Proximity::Field => true,
        };
        near.then_some(Span::Words(first, last))
    }

    fn word_spans(&self, term: &Term) -> Vec<Span> {
        let fits = |at: usize, pattern: &Pattern| {
            self.words.get(at).is_some_and(|word| {
                [Some(&word.text), word.other_spelling.as_ref()]
                    .into_iter()
                    .flatten()
                    .any(|spelling| pattern.matches(spelling))
                    && self.values(term, word.subfield).next().is_some()
            })
        };
        let positions = 0..self.words.len();
        if term.phrase || term.patterns.len() == 1 {
            let starts =
                positions.filter(|&at| (at..).zip(&term.patterns).all(|(at, it)| fits(at, it)));
            return starts.map(|at| Span::Words(at, at + term.patterns.len() - 1)).collect();
        }
        let found = term.patterns.iter().map(|it| positions.clone().find(|&at| fits(at, it)));
        let found = found.collect::<Option<Vec<usize>>>().unwrap_or_default();
        let ends = found.iter().min().zip(found.iter().max());
        Vec::from_iter(ends.map(|(&first, &last)| Span::Words(first, last)))
    }

    fn has_code(&self, term: &Term) -> bool {
        let mut found = false;
        for value in (0..self.field.subfields.len()).flat_map(|at| self.values(term, at)) {
            term.kind.terms(value, &mut String::new(), |own| {
                found |= term.patterns.iter().any(|pattern| pattern.matches(own));
            });
        }
        found
    }

    /// What the term's indexes take from a subfield.
    fn values(&self, term: &Term, subfield: usize) -> impl Iterator<Item = &str> {
        let (tag, subfield) = (self.field.tag, &self.field.subfields[subfield]);
        term.indexes.iter().filter_map(move |&index| self.indexes.all[index].value(tag, subfield))
    }
}
