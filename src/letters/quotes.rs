//! Reads quoted text in rule conditions and batch steps. There are no backslash escapes: a quote
//! inside the text is written twice, as in `'it''s'`.

use std::borrow::Cow;

/// The characters that can close a text opened by `opening`, or `None` if `opening` is not a quote.
/// Curly quotes are accepted because word processors and e-mail programs substitute them.
pub(crate) fn closing_quotes(opening: char) -> Option<&'static [char]> {
    match opening {
        '"' => Some(&['"']),
        '\'' => Some(&['\'']),
        '„' | '“' | '”' => Some(&['“', '”']),
        _ => None,
    }
}

/// Splits `text` at its closing quote, into the quoted text and the rest. Returns `None` if the
/// quote is never closed.
pub(crate) fn split_at_closing_quote<'t>(
    text: &'t str,
    closing: &[char],
) -> Option<(Cow<'t, str>, &'t str)> {
    let (mut value, mut rest) = (Cow::Borrowed(""), text);
    loop {
        let (at, quote) = rest.match_indices(closing).next()?;
        value += &rest[..at];
        rest = &rest[at + quote.len()..];
        let Some(after) = rest.strip_prefix(quote) else { return Some((value, rest)) };
        (value, rest) = (value + quote, after);
    }
}
