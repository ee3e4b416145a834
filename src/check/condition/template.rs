//! Text with values put in: `The year {100c} is before the host's {host 100c}.`

use super::error::SyntaxError;
use super::parser::{ParseContext, Parser};
use super::value::Operand;
use crate::check::EvalContext;
use crate::format::Definitions;
use crate::i18n::Text;
use crate::letters::{closing_quotes, split_at_closing_quote};
use crate::limits;
use crate::record::Selector;

/// Text in which each value in braces is taken from a record.
#[derive(Clone, Debug)]
pub(crate) struct Template {
    text: Text,
    /// Each value by the words that name it, since a translation has them in its own order.
    values: Vec<(String, Placeholder)>,
}

/// What stands between braces: `[optional ["before"]] [all "between"] value`.
#[derive(Clone, Debug)]
struct Placeholder {
    operand: Operand,
    /// The fields and subfields that it names.
    paths: Vec<Selector>,
    /// If the record may lack the value: the text that goes before it when it is there.
    optional: Option<String>,
    /// If every value is taken, and not only the first: the text that goes between them.
    separator: Option<String>,
}

impl Placeholder {
    fn parse(written: &str, parse_context: ParseContext) -> Result<Self, SyntaxError> {
        let (optional, rest) = keyword_with_text(written, "optional", "");
        let (separator, rest) = keyword_with_text(rest, "all", ", ");
        let mut parser = Parser::new(rest, parse_context);
        let operand = parser.operand().and_then(|operand| parser.end().map(|()| operand));
        let skipped = written.len() - rest.len();
        let operand = operand.map_err(|error| SyntaxError { at: skipped + error.at, ..error })?;
        let paths = parser.mentions.into_iter().flat_map(|it| it.path.selectors).collect();
        Ok(Self { operand, paths, optional, separator })
    }

    fn is_missing(&self, context: &EvalContext) -> bool {
        self.optional.is_none() && !self.operand.any(context, |_| true)
    }

    fn write(&self, context: &EvalContext, filled: &mut String) {
        let mut before = &self.optional;
        self.operand.any(context, |value| {
            filled.extend([before.as_deref().unwrap_or_default(), value]);
            before = &self.separator;
            // So long a value is refused, and need not be finished.
            self.separator.is_none() || filled.len() > limits::RECORD_SIZE
        });
    }
}

/// If `text` starts with the keyword: the quoted text after it, or else `default`. Then the rest.
fn keyword_with_text<'t>(text: &'t str, keyword: &str, default: &str) -> (Option<String>, &'t str) {
    let rest = text.trim_start().strip_prefix(keyword).filter(|rest| rest.starts_with(' '));
    let Some(rest) = rest.map(str::trim_start) else { return (None, text) };
    let quoted = rest.chars().next().and_then(|first| {
        split_at_closing_quote(&rest[first.len_utf8()..], closing_quotes(first)?)
    });
    quoted.map_or((Some(default.to_owned()), rest), |(text, rest)| (Some(text.into_owned()), rest))
}

/// A value in braces for which a record had several different values. The first was taken.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct AmbiguousValue {
    /// As it is written, with its braces: `{996f}`.
    pub(crate) name: String,
    pub(crate) taken: String,
    /// How many different values there were.
    pub(crate) among: usize,
}

impl AmbiguousValue {
    pub(crate) fn sentence(&self) -> String {
        tr!("batch-choice", name = self.name, count = self.among, value = self.taken)
    }
}

enum Piece<'t> {
    Plain(&'t str),
    Value(&'t str),
}

impl Template {
    /// The template `text`, with `current` as for a condition.
    pub(crate) fn parse(
        text: &str,
        current: &[Selector],
        definitions: &Definitions,
    ) -> Result<Self, SyntaxError> {
        Self::parse_in(Text::data(text), ParseContext::new(current, definitions))
    }

    pub(in crate::check) fn parse_in(
        text: Text,
        parse_context: ParseContext,
    ) -> Result<Self, SyntaxError> {
        let mut values = Vec::new();
        for piece in pieces(text.original()) {
            if let Piece::Value(name) = piece {
                let start = text.original().find(&format!("{{{name}}}")).unwrap_or(0) + 1;
                let placeholder = Placeholder::parse(name, parse_context);
                let placed = |error: SyntaxError| SyntaxError { at: start + error.at, ..error };
                values.push((name.to_owned(), placeholder.map_err(placed)?));
            }
        }
        Ok(Self { text, values })
    }

    /// Fills in the untranslated text, with the first value of each path. The result is empty if
    /// the record lacks one of the values, because an incomplete value must not be stored.
    pub(crate) fn fill(&self, context: EvalContext) -> String {
        let is_whole = self.values.iter().all(|(_, value)| !value.is_missing(&context));
        if is_whole { self.fill_in(self.text.original(), &context) } else { String::new() }
    }

    /// The fields and subfields that its values are taken from.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Selector> {
        self.values.iter().flat_map(|(_, value)| &value.paths)
    }

    /// The values that the record lacks, as they are written: `{210d}`.
    pub(crate) fn missing(&self, context: EvalContext) -> Vec<String> {
        let missing = self.values.iter().filter(|(_, value)| value.is_missing(&context));
        missing.map(|(name, _)| format!("{{{name}}}")).collect()
    }

    /// The choices that [`Self::fill`] makes. `{first 996f}` and `{last 996f}` leave it none.
    pub(crate) fn choices(&self, context: EvalContext) -> Vec<AmbiguousValue> {
        let choice = |(name, Placeholder { operand, .. }): &(String, Placeholder)| {
            let mut values = indexmap::IndexSet::new();
            operand.any(&context, |value| {
                values.insert(value.to_owned());
                false
            });
            let taken = values.first().filter(|_| values.len() > 1)?.clone();
            Some(AmbiguousValue { name: format!("{{{name}}}"), taken, among: values.len() })
        };
        self.values.iter().filter(|(_, it)| it.separator.is_none()).filter_map(choice).collect()
    }

    /// The text in the user's language, with whatever values there are.
    pub(in crate::check) fn fill_translated(&self, context: EvalContext) -> String {
        self.fill_in(self.text.get(), &context)
    }

    pub(in crate::check) fn text(&self) -> &Text {
        &self.text
    }

    fn fill_in(&self, text: &str, context: &EvalContext) -> String {
        let mut filled = String::with_capacity(text.len());
        for piece in pieces(text) {
            match piece {
                Piece::Plain(plain) => filled += plain,
                Piece::Value(name) => match self.values.iter().find(|(known, _)| known == name) {
                    Some((_, value)) => value.write(context, &mut filled),
                    // Quoted words in a translation, which stay in their alphabet.
                    None => filled += name.trim().trim_matches('"'),
                },
            }
        }
        filled
    }
}

/// A doubled brace, or one that opens nothing, is plain text.
fn pieces(mut rest: &str) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let (piece, used) = match (first, rest.find('}')) {
            _ if rest.starts_with("{{") || rest.starts_with("}}") => (Piece::Plain(&rest[..1]), 2),
            ('{', Some(end)) => (Piece::Value(&rest[1..end]), end + 1),
            _ => {
                let skipped = first.len_utf8();
                let end = rest[skipped..].find(['{', '}']).map_or(rest.len(), |at| at + skipped);
                (Piece::Plain(&rest[..end]), end)
            }
        };
        rest = &rest[used..];
        Some(piece)
    })
}
