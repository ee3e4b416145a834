//! Refuses a command that cannot mean what it seems to, before it is matched against nothing.
//!
//! Such a command is most dangerous after NOT: `NOT ID=58:51` would protect no record from a batch.
//! A value that only a faulty record can have, such as `PY=199`, is how one finds faulty records,
//! so it gets a note, and is refused only after NOT. Quotation marks make any value plain text.

use super::databases::Database;
use super::error::QueryError;
use super::history::ChangeTest;
use super::indexes::{DEFAULT_INDEX, Index, Values};
use super::lexer::{QUOTES, Word};
use super::parser::{Expression, IndexNames};
use super::range::{self, YEAR_SEPARATORS};
use super::terms::{self, Kind, Pattern};
use crate::catalog::Catalog;
use crate::check::is_standard_number;
use crate::format::Standing;

/// The fewest digits that a standard number has: those of an ISSN.
const SHORTEST_NUMBER: usize = 8;

/// Why a value will not find what it seems to ask for. The mildest comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Problem {
    /// It is not in a code list that may be incomplete.
    Unlisted(String),
    /// A valid record may have it, but it is far more likely a slip: `PY=19??`, or an ISBN with a
    /// wrong check digit.
    Unlikely(String),
    /// No valid record has it.
    Impossible(String),
    /// It is written wrongly.
    Malformed(String),
}

/// The indexes that a part of the command searches, each with its database's position.
type IndexList<'a> = [(usize, &'a Index)];

struct Validator<'a> {
    catalog: &'a Catalog,
    databases: &'a [&'a Database],
    /// The position of a word that is still being typed, and so is not judged.
    unfinished: Option<usize>,
    notes: Vec<String>,
}

/// The notes on a command that may run, or why it may not.
pub(super) fn validate(
    expression: &Expression,
    catalog: &Catalog,
    databases: &[&Database],
    unfinished: Option<usize>,
) -> Result<Vec<String>, QueryError> {
    let mut validator = Validator { catalog, databases, unfinished, notes: Vec::new() };
    validator.visit(expression, &validator.keywords(), false)?;
    Ok(validator.notes)
}

impl<'a> Validator<'a> {
    fn keywords(&self) -> Vec<(usize, &'a Index)> {
        let each = self.databases.iter().enumerate();
        each.filter_map(|(at, database)| Some((at, database.indexes.all.get(DEFAULT_INDEX)?)))
            .collect()
    }

    fn named(&self, name: &str, is_suffix: bool) -> Vec<(usize, &'a Index)> {
        let each = self.databases.iter().enumerate();
        each.filter_map(|(at, it)| Some((at, it.indexes.find(name, is_suffix)?))).collect()
    }

    /// Returns the positions of the databases in which the expression can find something.
    fn visit(
        &mut self,
        expression: &Expression,
        indexes: &IndexList<'a>,
        negated: bool,
    ) -> Result<Vec<usize>, QueryError> {
        let mut databases: Vec<usize> = (0..self.databases.len()).collect();
        let parts = match expression {
            Expression::Words(words) => {
                self.check_value(words, indexes, negated)?;
                return Ok(indexes.iter().map(|&(database, _)| database).collect());
            }
            Expression::In { scope, inner } => {
                self.check_limits(scope)?;
                let named = scope.names.iter().flat_map(|name| self.named(name, scope.is_suffix));
                let named: Vec<_> = named.collect();
                return self.visit(inner, if named.is_empty() { indexes } else { &named }, negated);
            }
            Expression::Not(inner) => {
                return self.visit(inner, indexes, !negated).and(Ok(databases));
            }
            Expression::Or(choices) => {
                let each = choices.iter().map(|choice| self.visit(choice, indexes, negated));
                return Ok(each.collect::<Result<Vec<_>, _>>()?.concat());
            }
            Expression::And(parts) => &parts[..],
            Expression::Near { sides, .. } => &sides[..],
        };
        let has_words = !parts.iter().all(Expression::is_punctuation);
        for (position, part) in parts.iter().enumerate() {
            if let (Expression::Words(words), true) = (part, part.is_punctuation() && has_words) {
                check_sign(words, parts[..position].last(), |name| self.is_prefix(name))?;
                continue;
            }
            let possible = self.visit(part, indexes, negated)?;
            databases.retain(|database| possible.contains(database));
            if let (true, Some(at)) = (databases.is_empty(), part.position()) {
                return Err(QueryError::new(at, tr!("search-different-databases")));
            }
        }
        Ok(databases)
    }

    fn is_prefix(&self, name: &str) -> bool {
        !self.named(name, false).is_empty()
    }

    /// `/MON` finds nothing among the serials.
    fn check_limits(&self, scope: &IndexNames) -> Result<(), QueryError> {
        for name in scope.names.iter().filter(|_| scope.is_suffix) {
            let is_used = |database: &&Database| {
                let masks = database.indexes.limit(name)?;
                Some(masks.iter().any(|it| database.masks.iter().any(|own| own.name == it.name)))
            };
            if self.databases.iter().filter_map(is_used).max() == Some(false) {
                return Err(QueryError::new(scope.at, tr!("search-empty-limit", name = name)));
            }
        }
        Ok(())
    }

    /// A value is wrong only if it is wrong for every index in which it is looked for.
    fn check_value(
        &mut self,
        words: &[Word],
        indexes: &IndexList<'a>,
        negated: bool,
    ) -> Result<(), QueryError> {
        let is_finished = |word: &&Word| Some(word.at) != self.unfinished;
        let words: Vec<Word> = words.iter().filter(is_finished).cloned().collect();
        let Some(first) = words.first() else { return Ok(()) };
        // A code may be `|`, the fill character.
        let starts_with_code = indexes.iter().any(|(_, index)| index.kind != Kind::Words);
        words.iter().skip(usize::from(starts_with_code)).try_for_each(refuse_foreign_operator)?;
        let problems = indexes.iter().map(|(_, index)| self.problem(&words, index, negated));
        match problems.min().flatten() {
            Some(Problem::Malformed(message)) => return Err(QueryError::new(first.at, message)),
            Some(Problem::Impossible(reason)) if negated && !first.quoted => {
                let message = format!("{reason} {}", tr!("search-excludes-nothing"));
                return Err(QueryError::new(first.at, message));
            }
            Some(Problem::Unlikely(_)) if first.quoted => {}
            Some(Problem::Unlikely(reason)) if negated => {
                let message = format!("{reason} {}", tr!("search-quote-if-meant"));
                return Err(QueryError::new(first.at, message));
            }
            Some(Problem::Impossible(note) | Problem::Unlikely(note) | Problem::Unlisted(note)) => {
                self.notes.push(note)
            }
            None => {}
        }
        Ok(())
    }

    fn problem(&self, words: &[Word], index: &Index, negated: bool) -> Option<Problem> {
        let (first, rest) = words.split_first()?;
        let typed = Word::joined(words);
        let is_empty = match index.kind {
            Kind::Words => Pattern::words(&typed).is_empty(),
            Kind::Number | Kind::Ismn => terms::number(&typed).is_empty(),
            _ => first.text.trim().is_empty(),
        };
        if is_empty && !typed.contains('*') {
            // Quotation marks excuse nothing here: `NOT ID="$ids"` is a script's empty variable.
            let kind = if negated { Problem::Malformed } else { Problem::Impossible };
            return Some(kind(tr!("search-empty-value", value = typed)));
        }
        let takes_ranges = index.kind == Kind::Year || index.values.are_numbers();
        match index.kind {
            kind if kind.is_one_word() && !rest.is_empty() => {
                Some(Problem::Malformed(tr!("search-one-word")))
            }
            Kind::Account => {
                let account = ChangeTest::By(Pattern::whole(&first.text, terms::code));
                let is_unknown = self.catalog.has_change(account).is_ok_and(|has| !has);
                let unknown =
                    || Problem::Impossible(tr!("search-no-such-account", name = first.text));
                operator_problem(first).or_else(|| is_unknown.then(unknown))
            }
            Kind::Doi => (terms::doi(&first.text).is_none() && !first.text.contains('*'))
                .then(|| Problem::Impossible(tr!("search-not-a-doi", value = first.text))),
            Kind::Ismn => ismn_problem(&typed),
            kind if !kind.reads_fields() => None,
            Kind::Words => words.iter().map(|word| self.word_problem(word, index)).max()?,
            Kind::Number => standard_number_problem(&typed),
            _ if takes_ranges && continues_range(first, rest, index) => {
                Some(Problem::Malformed(tr!("search-range-spaces")))
            }
            Kind::Year => year_problem(first),
            _ if takes_ranges => integer_problem(first, index.values),
            _ => code_problem(first, index),
        }
    }

    /// The syntax of other search languages would be searched for here as words.
    fn word_problem(&self, word: &Word, index: &Index) -> Option<Problem> {
        let value = word.text.as_str();
        if word.quoted || index.values == Values::Notation {
            return None;
        }
        if value.contains(':') && index.values.are_numbers() {
            return integer_problem(word, index.values);
        }
        let (name, rest) = value.split_at(value.find(|c: char| !c.is_alphanumeric())?);
        let (sign, after) = rest.split_at(rest.chars().next()?.len_utf8());
        let goes_on = after.starts_with(char::is_alphanumeric);
        Some(match sign {
            _ if range::looks_numeric(value) => no_range(value),
            "<" | ">" | "!" | ":" if !after.is_empty() && self.is_prefix(name) => {
                Problem::Malformed(tr!("search-no-comparison"))
            }
            "=" if name.contains(char::is_alphabetic) => {
                Problem::Malformed(tr!("search-not-a-prefix", name = name))
            }
            ":" if goes_on => Problem::Impossible(tr!("search-no-ranges", value = value)),
            "?" if goes_on => Problem::Impossible(tr!("search-question-mark")),
            _ => return None,
        })
    }
}

/// Punctuation between words is skipped, unless it was meant as an operator: `PY > 1990`, `a | b`.
fn check_sign(
    signs: &[Word],
    before: Option<&Expression>,
    is_prefix: impl Fn(&str) -> bool,
) -> Result<(), QueryError> {
    let follows_prefix = matches!(before, Some(Expression::Words(words))
        if words.iter().all(|word| !word.quoted && is_prefix(&word.text)));
    match signs.iter().find(|sign| !sign.quoted) {
        Some(sign) if follows_prefix && sign.text.contains(['<', '>', '=']) => {
            Err(QueryError::new(sign.at, tr!("search-no-comparison")))
        }
        Some(sign) => refuse_foreign_operator(sign),
        None => Ok(()),
    }
}

/// Elsewhere, `-hlapci` excludes a word and `a | b` finds either. Here the signs would be skipped,
/// and the very records that were to be left out would be found.
fn refuse_foreign_operator(word: &Word) -> Result<(), QueryError> {
    let starts_term = |c: char| c.is_alphabetic() || QUOTES.contains(&c);
    let message = match word.text.strip_prefix(['-', '‐', '–', '—', '−', '!']) {
        _ if word.quoted => return Ok(()),
        Some(rest) if rest.starts_with(starts_term) => tr!("search-no-minus"),
        _ if word.text.contains('|') => tr!("search-no-bar"),
        _ => return Ok(()),
    };
    Err(QueryError::new(word.at, format!("{message} {}", tr!("search-quote-if-meant"))))
}

fn no_range(value: &str) -> Problem {
    Problem::Malformed(tr!("search-no-ranges", value = value))
}

/// Whether the words after a number go on with it, as in `ID=51 : 58`, `ID=51 to 58` or `ID=51 52`.
/// They would be taken for keywords. After a year, a number may well be one: `PY=2004 1984`.
fn continues_range(first: &Word, rest: &[Word], index: &Index) -> bool {
    let is_number = |word: &Word| !word.quoted && range::integer(&word.text).is_some();
    let is_separator = |word: &Word| {
        word.text.starts_with(YEAR_SEPARATORS) || word.is_keyword("to") || word.is_keyword("do")
    };
    match rest {
        [next, ..] if is_number(next) => {
            index.kind != Kind::Year || first.text.ends_with(YEAR_SEPARATORS)
        }
        [next, last, ..] if is_separator(next) && is_number(last) => true,
        [next, ..] => next.text.strip_prefix(YEAR_SEPARATORS).and_then(range::integer).is_some(),
        [] => false,
    }
}

/// A list or a comparison where one value belongs: `LA=slv,eng`, `PY=>1990`.
fn operator_problem(word: &Word) -> Option<Problem> {
    match word.text.as_str() {
        _ if word.quoted => None,
        value if value.contains([',', ';']) => Some(Problem::Malformed(tr!("search-no-lists"))),
        value if value.starts_with(['<', '>', '=']) || value.contains("..") => {
            Some(Problem::Malformed(tr!("search-no-comparison")))
        }
        _ => None,
    }
}

fn year_problem(word: &Word) -> Option<Problem> {
    let value = word.text.as_str();
    if value.contains(YEAR_SEPARATORS) {
        return range::years(value).is_none().then(|| Problem::Malformed(tr!("search-bad-years")));
    }
    let digits = value.trim_matches('*');
    let is_year = digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'?')
        && (digits.len() == 4 || (digits.len() < 4 && digits != value));
    let no_year = || Problem::Impossible(tr!("search-not-a-year", value = value));
    let unknown_digits = || Problem::Unlikely(tr!("search-unknown-digits", value = value));
    operator_problem(word)
        .or_else(|| (!is_year).then(no_year))
        .or_else(|| value.contains('?').then(unknown_digits))
}

fn integer_problem(word: &Word, values: Values) -> Option<Problem> {
    let value = word.text.as_str();
    let bad_range = || Problem::Malformed(tr!("search-bad-range"));
    if word.quoted && values != Values::Integers {
        return None;
    }
    if value.contains(':') {
        return range::integers(value).is_none().then(bad_range);
    }
    // `2019-123` may be one inventory number, but `100001-100003` is more likely a range.
    let is_hyphenated_range = value.split_once(['-', '–']).is_some_and(|(from, to)| {
        let ends = range::integer(from).zip(range::integer(to));
        ends.is_some_and(|(low, high)| {
            values == Values::Integers || (from.len() == to.len() && low < high)
        })
    });
    let is_digits = value.trim_matches('*').bytes().all(|byte| byte.is_ascii_digit());
    let no_number = || Problem::Impossible(tr!("search-not-a-number", value = value));
    operator_problem(word)
        .or_else(|| is_hyphenated_range.then(bad_range))
        .or_else(|| (values == Values::Integers && !is_digits).then(no_number))
}

/// Only the first number of `BN=8633103788, 8611144341` would be looked for.
fn standard_number_problem(typed: &str) -> Option<Problem> {
    let is_whole = |part: &&str| terms::number(part).len() >= SHORTEST_NUMBER;
    if typed.split(' ').any(range::looks_numeric) {
        Some(no_range(typed))
    } else if typed.split([',', ';', ' ']).filter(is_whole).count() > 1 {
        Some(Problem::Malformed(tr!("search-no-lists")))
    } else if typed.contains('*') {
        None
    } else if !is_whole(&typed) {
        Some(Problem::Impossible(tr!("search-short-number", value = typed)))
    } else {
        let is_mistyped = !is_standard_number(&terms::number(typed));
        is_mistyped.then(|| Problem::Unlikely(tr!("search-check-digit", value = typed)))
    }
}

fn ismn_problem(typed: &str) -> Option<Problem> {
    let number = terms::ismn(typed);
    match standard_number_problem(typed) {
        Some(Problem::Unlikely(_)) if number.len() == 13 && number.starts_with("9790") => None,
        problem => problem,
    }
}

fn code_problem(word: &Word, index: &Index) -> Option<Problem> {
    let value = word.text.as_str();
    let is_range = match index.list_standing {
        _ if word.quoted || index.values == Values::Notation => false,
        Some(_) => value.contains(':'),
        None => range::looks_numeric(value),
    };
    if is_range {
        return Some(no_range(value));
    }
    let standing = index.list_standing?;
    let pattern = Pattern::whole(value, terms::code);
    let codes = || index.lists.iter().flat_map(|list| list.codes.keys());
    let is_listed = codes().any(|code| pattern.matches(&terms::code(code)))
        || index.lists.iter().any(|list| list.find(value).is_some())
        || value.chars().all(|sign| sign == crate::record::FILL);
    if is_listed {
        return None;
    }
    // A list that lacks some codes still shows how long they are: `sl` is no language code.
    let has_usual_length =
        value.contains('*') || codes().any(|code| code.chars().count() == value.chars().count());
    let list = &index.lists.first()?.label;
    operator_problem(word).or_else(|| {
        Some(match standing {
            Standing::Confirmed => {
                Problem::Impossible(tr!("check-code", value = value, list = list))
            }
            Standing::Partial if !has_usual_length => {
                Problem::Impossible(tr!("check-code", value = value, list = list))
            }
            _ => Problem::Unlisted(tr!("check-code-unsure", value = value, list = list)),
        })
    })
}
