//! A command's meaning in one database: its names turned into indexes, its words into patterns.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::error::QueryError;
use super::indexes::{DEFAULT_INDEX, Database, Index, Values};
use super::lexer::{Proximity, Word};
use super::parser::{Expression, IndexNames};
use super::range::{self, YEAR_SEPARATORS, YEARS};
use super::terms::{self, FINDING_PREFIX, Kind, Pattern};
use crate::check::Rule;
use crate::format::{Mask, Severity};
use crate::letters;

/// What a record must meet. An empty `And` is met by every record, and an empty `Or` by none.
#[derive(Clone, Debug)]
pub(super) enum QueryCondition {
    /// A mask or a finding.
    Mark(Pattern),
    Term(Term),
    And(Vec<Self>),
    Or(Vec<Self>),
    Not(Box<Self>),
    Near(Proximity, Box<[Self; 2]>),
}

/// Words that stand in one field, or a code, in any of some indexes of one kind.
#[derive(Clone, Debug)]
pub(super) struct Term {
    pub(super) indexes: Vec<usize>,
    pub(super) kind: Kind,
    pub(super) patterns: Vec<Pattern>,
    /// The words follow one another, in this order.
    pub(super) phrase: bool,
}

impl QueryCondition {
    const ALWAYS: Self = Self::And(Vec::new());
    const NEVER: Self = Self::Or(Vec::new());

    pub(super) fn of_masks<'a>(masks: impl IntoIterator<Item = &'a Arc<Mask>>) -> Self {
        let mark = |mask: &Arc<Mask>| Self::Mark(Pattern::exact(terms::mask_mark(mask)));
        Self::Or(masks.into_iter().map(mark).collect())
    }

    /// Whether it, or any condition inside it, passes the test.
    pub(super) fn any(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Mark(_) | Self::Term(_) => false,
                Self::And(parts) | Self::Or(parts) => parts.iter().any(|part| part.any(test)),
                Self::Not(inner) => inner.any(test),
                Self::Near(_, sides) => sides.iter().any(|side| side.any(test)),
            }
    }
}

pub(super) struct Planner<'a> {
    pub(super) database: &'a Database,
    /// Every database that is searched. A name is wrong only if none of them has it.
    pub(super) searched: &'a [&'a Database],
    pub(super) rules: &'a [Rule],
}

impl<'a> Planner<'a> {
    pub(super) fn plan(&self, expression: &Expression) -> Result<QueryCondition, QueryError> {
        self.plan_in(expression, self.default_index().as_slice())
    }

    fn default_index(&self) -> Option<&'a Index> {
        self.database.indexes.all.get(DEFAULT_INDEX)
    }

    fn plan_in(
        &self,
        expression: &Expression,
        scope: &[&Index],
    ) -> Result<QueryCondition, QueryError> {
        let each = |parts: &[Expression]| -> Result<Vec<QueryCondition>, QueryError> {
            parts.iter().map(|part| self.plan_in(part, scope)).collect()
        };
        Ok(match expression {
            Expression::Words(words) => {
                let choices = scope.iter().map(|index| self.words(words, index));
                QueryCondition::Or(choices.collect::<Result<_, _>>()?)
            }
            Expression::In { scope: named, inner } => self.scoped(named, inner, scope)?,
            Expression::And(parts) => {
                let meant: Vec<_> =
                    parts.iter().filter(|it| !it.is_punctuation()).cloned().collect();
                QueryCondition::And(each(if meant.is_empty() { parts } else { &meant })?)
            }
            Expression::Or(parts) => QueryCondition::Or(each(parts)?),
            Expression::Not(inner) => QueryCondition::Not(Box::new(self.plan_in(inner, scope)?)),
            Expression::Near { how, at, sides } => {
                let sides = [self.plan_in(&sides[0], scope)?, self.plan_in(&sides[1], scope)?];
                let mut has_no_position = |condition: &QueryCondition| match condition {
                    QueryCondition::And(parts) => parts.len() > 1,
                    other => matches!(other, QueryCondition::Mark(_) | QueryCondition::Not(_)),
                };
                if sides.iter().any(|side| side.any(&mut has_no_position)) {
                    return Err(QueryError::new(*at, tr!("search-bad-proximity")));
                }
                QueryCondition::Near(*how, Box::new(sides))
            }
        })
    }

    fn scoped(
        &self,
        scope: &IndexNames,
        inner: &Expression,
        outer: &[&Index],
    ) -> Result<QueryCondition, QueryError> {
        let limit = |database: &'a Database, name: &str| {
            database.indexes.limit(name).filter(|_| scope.is_suffix)
        };
        let (mut indexes, mut masks, mut only_limits) = (Vec::new(), None::<Vec<_>>, true);
        for name in &scope.names {
            if self.searched.iter().any(|database| limit(database, name).is_some()) {
                masks
                    .get_or_insert_default()
                    .extend(limit(self.database, name).into_iter().flatten());
            } else if self
                .searched
                .iter()
                .any(|it| it.indexes.find(name, scope.is_suffix).is_some())
            {
                indexes.extend(self.database.indexes.find(name, scope.is_suffix));
                only_limits = false;
            } else {
                return Err(self.unknown(scope, name));
            }
        }
        let inner = self.plan_in(inner, if only_limits { outer } else { &indexes })?;
        Ok(match masks {
            Some(masks) => QueryCondition::And(vec![inner, QueryCondition::of_masks(masks)]),
            None => inner,
        })
    }

    fn unknown(&self, scope: &IndexNames, name: &str) -> QueryError {
        let mut known: Vec<&str> = Vec::new();
        for database in self.searched {
            known.extend(database.prefixes().map(|(name, _)| name));
            if scope.is_suffix {
                known.extend(database.suffixes().map(|(name, _)| name));
                known.extend(database.indexes.limits.keys().map(String::as_str));
            }
        }
        known.sort_unstable();
        known.dedup();
        let known = known.join(" ");
        QueryError::new(
            scope.at,
            match scope.is_suffix {
                true => tr!("search-no-such-suffix", name = name, known = known),
                false => tr!("search-no-such-prefix", name = name, known = known),
            },
        )
    }

    /// A code is one word, and further words are keywords: `LA=slv cankar` is `LA=slv AND cankar`.
    fn words(&self, words: &[Word], index: &Index) -> Result<QueryCondition, QueryError> {
        let in_number = |word: &&Word| word.text.starts_with(|c: char| c.is_ascii_digit());
        let own = match index.kind {
            Kind::Words => words.len(),
            Kind::Number => words.iter().take_while(in_number).count().max(1),
            _ => 1,
        };
        let (own, others) = words.split_at(own.min(words.len()));
        let mut parts = vec![self.value(own, index)?];
        for word in others.iter().filter(|word| !word.is_punctuation()) {
            parts.push(self.plan(&Expression::Words(vec![word.clone()]))?);
        }
        Ok(QueryCondition::And(parts))
    }

    fn value(&self, words: &[Word], index: &Index) -> Result<QueryCondition, QueryError> {
        let all = &self.database.indexes.all;
        let typed = Word::joined(words);
        let at = words.first().map_or(0, |word| word.at);
        if let Some(at) = words.iter().find_map(inner_star_position) {
            return Err(QueryError::new(at, tr!("search-star-inside")));
        }
        if index.kind == Kind::Words && Pattern::words(&typed).is_empty() {
            // `*` finds every record. An empty value must find none, because the search may be
            // choosing the records of a batch.
            return Ok(match typed.contains('*') {
                true if self.default_index().is_some_and(|it| it.stem == index.stem) => {
                    QueryCondition::ALWAYS
                }
                true => term(&index.parts, Kind::Words, Pattern::whole("*", terms::code)),
                false => QueryCondition::NEVER,
            });
        }
        let range = numbers_meant(words, index);
        let mut choices = Vec::new();
        let mut kinds: Vec<Kind> = Vec::new();
        for kind in index.parts.iter().map(|&part| all[part].kind) {
            kinds.extend((!kinds.contains(&kind)).then_some(kind));
        }
        for kind in kinds {
            let indexes: Vec<usize> =
                index.parts.iter().copied().filter(|&part| all[part].kind == kind).collect();
            choices.push(match kind {
                Kind::Words | Kind::Code if let Some(range) = range.clone() => {
                    term(&indexes, kind, Pattern::numbers(range))
                }
                Kind::Words => phrases(words, indexes),
                Kind::Code => term(&indexes, kind, Pattern::whole(&typed, terms::code)),
                Kind::Year => years(&typed, &indexes),
                // Among other indexes, only what looks like a number is looked for as one.
                Kind::Number if index.kind != kind && !looks_like_number(&typed) => continue,
                Kind::Number => term(&indexes, kind, number(&typed)),
                Kind::Finding => self.findings(&typed, at)?,
                Kind::Mask => self.masks(&typed, at)?,
            });
        }
        choices.extend(index.labels_of.iter().map(|&coded| self.codes_with_label(&typed, coded)));
        Ok(QueryCondition::Or(choices))
    }

    /// Refuses a rule that is mistyped or switched off. It would find nothing, and the user would
    /// conclude that no record has the fault.
    fn findings(&self, typed: &str, at: usize) -> Result<QueryCondition, QueryError> {
        let pattern = Pattern { open_left: false, ..Pattern::whole(typed, terms::code) };
        let levels = Severity::ALL.map(|level| level.to_string());
        let mut names =
            levels.iter().map(String::as_str).chain(self.rules.iter().map(|it| it.id.as_str()));
        if !names.any(|name| pattern.matches(&terms::code(name))) {
            return Err(QueryError::new(
                at,
                tr!("rules-no-such-rule", id = typed.trim_end_matches('*')),
            ));
        }
        let is_meant = |id: &str| pattern.matches(&terms::code(id));
        let mut rules = self.rules.iter().filter(|rule| is_meant(&rule.id));
        if !levels.iter().any(|level| is_meant(level))
            && rules.clone().all(|rule| rule.severity().is_none())
            && let Some(rule) = rules.next()
        {
            return Err(QueryError::new(at, tr!("rules-is-off", id = rule.id)));
        }
        Ok(QueryCondition::Mark(Pattern {
            text: format!("{FINDING_PREFIX}{}", pattern.text),
            ..pattern
        }))
    }

    fn masks(&self, typed: &str, at: usize) -> Result<QueryCondition, QueryError> {
        let pattern = Pattern::whole(typed, terms::code);
        let fits = |mask: &&Arc<Mask>| {
            [mask.short_name(), &mask.name].iter().any(|name| pattern.matches(&terms::code(name)))
        };
        let all = self.searched.iter().flat_map(|database| &database.masks);
        if !all.clone().any(|mask| fits(&mask)) {
            let known = all.map(|mask| mask.name.as_str()).collect::<Vec<_>>().join(", ");
            let name = typed.trim_end_matches('*');
            return Err(QueryError::new(
                at,
                tr!("format-no-such-mask", name = name, known = known),
            ));
        }
        Ok(QueryCondition::of_masks(self.database.masks.iter().filter(fits)))
    }

    /// The codes of an index whose label is what was typed, in English or the user's language.
    fn codes_with_label(&self, typed: &str, coded: usize) -> QueryCondition {
        let index = &self.database.indexes.all[coded];
        let wanted = letters::fold(typed.trim_end_matches('*'));
        let codes = index.lists.iter().flat_map(|list| &list.codes).filter(|(_, code)| {
            let mut names = [code.label.original(), code.label.get()].into_iter();
            names.any(|label| letters::fold(label).split([',', ';']).any(|it| it.trim() == wanted))
        });
        let exact = |code: &str| term(&[coded], index.kind, Pattern::exact(terms::code(code)));
        QueryCondition::Or(codes.map(|(code, _)| exact(code)).collect())
    }
}

/// `1990`, `199*`, `1990:1995`, `1990-`, `:1900`.
fn years(typed: &str, indexes: &[usize]) -> QueryCondition {
    if !typed.contains(YEAR_SEPARATORS) {
        return term(indexes, Kind::Year, Pattern::whole(typed, terms::code));
    }
    let Some((from, to)) = range::years(typed).map(RangeInclusive::into_inner) else {
        return QueryCondition::NEVER;
    };
    // Usual years are quicker spelled out. Later ones, such as the 9999 of a serial, are looked up.
    let last_usual = *YEARS.end();
    let usual = (from..=to.min(last_usual)).map(|year| Pattern::exact(format!("{year:04}")));
    let later =
        (to > last_usual).then(|| Pattern::numbers(from.max(last_usual).into()..=to.into()));
    QueryCondition::Or(
        usual.chain(later).map(|pattern| term(indexes, Kind::Year, pattern)).collect(),
    )
}

/// The numbers that the words stand for in an index of numbers, unless they are to be taken as text.
fn numbers_meant(words: &[Word], index: &Index) -> Option<RangeInclusive<u128>> {
    let [word] = words else { return None };
    // A range that is still being typed ends in `*`.
    let range = || range::integers(word.text.trim_end_matches('*'));
    match index.values {
        Values::Integers => range::integer(&word.text).map(|only| only..=only).or_else(range),
        Values::Numbers if !word.quoted => range(),
        _ => None,
    }
}

fn term(indexes: &[usize], kind: Kind, pattern: Pattern) -> QueryCondition {
    if pattern.text.is_empty() && !pattern.open_right && pattern.range.is_none() {
        return QueryCondition::NEVER;
    }
    QueryCondition::Term(Term {
        indexes: indexes.to_vec(),
        kind,
        patterns: vec![pattern],
        phrase: false,
    })
}

/// One word or quotation is a phrase. Several need only share a field, so that `AU=Ivan Cankar`
/// finds what `AU=Cankar, Ivan` does.
fn phrases(words: &[Word], indexes: Vec<usize>) -> QueryCondition {
    let term = |words: &[Word]| {
        let patterns: Vec<Pattern> = words.iter().flat_map(|it| Pattern::words(&it.text)).collect();
        let term = Term {
            indexes: indexes.clone(),
            kind: Kind::Words,
            patterns,
            phrase: words.len() == 1,
        };
        (!term.patterns.is_empty()).then_some(QueryCondition::Term(term))
    };
    let quoted = words.iter().filter(|word| word.quoted && words.len() > 1);
    let quoted = quoted.filter_map(|word| term(std::slice::from_ref(word)));
    let same_field = |all, phrase| QueryCondition::Near(Proximity::Field, Box::new([all, phrase]));
    quoted.fold(term(words).unwrap_or(QueryCondition::ALWAYS), same_field)
}

/// The position of a `*` between two letters, as in `c*kar`.
fn inner_star_position(word: &Word) -> Option<usize> {
    let letters: Vec<char> = word.text.chars().collect();
    let inside = |it: &[char]| it[1] == '*' && it[0].is_alphanumeric() && it[2].is_alphanumeric();
    letters.windows(3).position(inside).filter(|_| !word.quoted).map(|at| word.at + at + 1)
}

fn looks_like_number(typed: &str) -> bool {
    typed.starts_with(|c: char| c.is_ascii_digit()) && terms::number(typed).len() >= 8
}

fn number(typed: &str) -> Pattern {
    let mut pattern = Pattern::whole(typed, terms::number);
    if !pattern.open_left && !pattern.open_right {
        pattern.text = terms::to_isbn13(&pattern.text).unwrap_or(pattern.text);
    }
    // `BN=abc*` has no digits, and must not be taken for `BN=*`.
    pattern.open_right &= !pattern.text.is_empty() || typed == "*";
    pattern
}
