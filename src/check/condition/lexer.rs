//! The text of a condition to words, quoted text and signs.

use std::borrow::Cow;

use crate::letters::{closing_quotes, split_at_closing_quote};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token<'t> {
    /// A word or a sign.
    Word(&'t str),
    Quoted(Cow<'t, str>),
    /// A quote that never closes. It is a mistake only if the condition reaches it.
    Unclosed,
}

const SIGNS: [char; 7] = ['(', ')', ',', '<', '>', '=', '!'];

/// The tokens, each with the byte at which it starts.
pub(super) fn tokens(text: &str) -> Vec<(usize, Token<'_>)> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let (token, after) = if let Some(closing) = closing_quotes(first) {
            let closed = split_at_closing_quote(&rest[first.len_utf8()..], closing);
            closed.map_or((Token::Unclosed, ""), |(text, after)| (Token::Quoted(text), after))
        } else {
            let length = match first {
                '<' | '>' | '!' if rest[1..].starts_with('=') => 2,
                _ if SIGNS.contains(&first) => 1,
                _ => rest
                    .find(|c: char| c.is_whitespace() || SIGNS.contains(&c))
                    .unwrap_or(rest.len()),
            };
            (Token::Word(&rest[..length]), &rest[length..])
        };
        tokens.push((text.len() - rest.len(), token));
        rest = after.trim_start();
    }
    tokens
}

pub(super) fn is_sign(word: &str) -> bool {
    word.starts_with(SIGNS)
}

pub(super) const PARTS: [&str; 6] = ["value", "code", "tag", "ind1", "ind2", "field"];

/// Whether the word is `a`, `$cdf`, `ind1` or the like.
pub(super) fn names_part_of_current_field(word: &str) -> bool {
    PARTS.contains(&word) || codes_of(word).is_some()
}

pub(super) fn codes_of(word: &str) -> Option<&str> {
    let codes = word.strip_prefix('$').or((word.chars().count() == 1).then_some(word))?;
    (!codes.is_empty() && codes.chars().all(char::is_alphanumeric)).then_some(codes)
}
