//! Unicode text handling. A letter counts as one letter, whether its accent is precomposed or a
//! separate combining mark.

mod columns;
mod fold;
mod invisible;
mod nearest;
mod percent;
mod quotes;
mod roman;
mod translit;

use std::borrow::Cow;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

pub(crate) use columns::{display_width, graphemes, with_mark};
pub(crate) use fold::{fold, for_each_folded_word};
pub(crate) use invisible::{invisible_characters, is_invisible, without_invisible};
pub(crate) use nearest::nearest;
pub(crate) use percent::percent_decoded;
pub(crate) use quotes::{closing_quotes, split_at_closing_quote};
pub(crate) use roman::{is_roman_numeral, is_roman_numeral_of, roman_value};
pub(crate) use translit::{
    has_ambiguous_digraph, map_serbian_words, stays_latin, to_cyrillic, to_latin,
};

/// Opens text that sorting skips, such as a title's article.
pub(crate) const NON_SORTING_BEGIN: char = '\u{98}';
/// Closes text that sorting skips.
pub(crate) const NON_SORTING_END: char = '\u{9c}';
/// The visible characters that the manuals print at both ends of non-sorting text, as in
/// `≠The ≠end`. Cataloguers type them that way too.
pub(crate) const TYPED_NON_SORTING: [char; 2] = ['≠', 'ǂ'];

#[inline]
pub(crate) fn is_cyrillic(c: char) -> bool {
    matches!(c, '\u{400}'..='\u{481}' | '\u{48a}'..='\u{4ff}')
}

/// The text with each letter and its accents as one code point, where Unicode has one.
#[inline]
pub(crate) fn to_nfc(text: &str) -> Cow<'_, str> {
    let needs_closer_look = text.bytes().fold(false, |any, byte| any | may_combine(byte));
    if needs_closer_look { normalize_if_needed(text) } else { Cow::Borrowed(text) }
}

/// Whether this UTF-8 byte may start a combining mark. Those begin at U+0300, whose first byte is
/// 0xCC. 0xD0 and 0xD1 are excluded because they start ordinary Cyrillic letters.
#[inline]
pub(crate) fn may_combine(byte: u8) -> bool {
    byte >= 0xCC && byte | 1 != 0xD1
}

fn normalize_if_needed(text: &str) -> Cow<'_, str> {
    if is_nfc_quick(text.chars()) == IsNormalized::Yes {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().collect())
    }
}

/// The length in characters, as the format's tables count it.
pub(crate) fn char_count(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { to_nfc(text).chars().count() }
}

/// The text for display: the non-sorting marks are removed, and the text between them is kept.
pub(crate) fn without_non_sorting_marks(text: &str) -> Cow<'_, str> {
    strip_non_sorting(text, true)
}

/// The text for sorting: the non-sorting marks and the text between them are removed.
pub(crate) fn sorting_text(text: &str) -> Cow<'_, str> {
    strip_non_sorting(text, false)
}

fn strip_non_sorting(text: &str, keep_between: bool) -> Cow<'_, str> {
    let is_mark =
        |c| c == NON_SORTING_BEGIN || c == NON_SORTING_END || TYPED_NON_SORTING.contains(&c);
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    let mut kept = String::new();
    let mut rest = text;
    while let Some((at, mark)) = rest.char_indices().find(|&(_, c)| is_mark(c)) {
        kept.push_str(&rest[..at]);
        rest = &rest[at + mark.len_utf8()..];
        let closing = if mark == NON_SORTING_BEGIN { NON_SORTING_END } else { mark };
        let opens =
            mark == NON_SORTING_BEGIN || (mark != NON_SORTING_END && !rest.starts_with(' '));
        match rest.split_once(closing).filter(|_| opens) {
            Some((between, after)) => {
                if keep_between {
                    kept.extend(between.chars().filter(|&c| c != NON_SORTING_BEGIN));
                }
                rest = after;
            }
            // A `≠` or `ǂ` that is unpaired or followed by a space is ordinary text: the sign of
            // inequality, or the letter for a click consonant.
            None if TYPED_NON_SORTING.contains(&mark) => kept.push(mark),
            None => {}
        }
    }
    if rest.len() == text.len() { Cow::Borrowed(text) } else { Cow::Owned(kept + rest) }
}

/// Replaces each character that could control a terminal, or that it would hide, with a visible
/// one: `␛` for Escape, `␣` for a no-break space, `¤` for a soft hyphen.
///
/// One character always becomes one character, so positions in the text still hold.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    // A quick test first: every character that needs replacing starts with one of these bytes.
    let needs_closer_look =
        |byte| matches!(byte, ..0x20 | 0x7f | 0xc2 | 0xd8 | 0xe1 | 0xe2 | 0xef | 0xf3);
    if !text.bytes().fold(false, |any, byte| any | needs_closer_look(byte))
        || text.chars().all(|c| visible_substitute(c).is_none())
    {
        return Cow::Borrowed(text);
    }
    text.chars().map(|c| visible_substitute(c).unwrap_or(c)).collect()
}

fn visible_substitute(c: char) -> Option<char> {
    match c {
        NON_SORTING_BEGIN => Some('‹'),
        NON_SORTING_END => Some('›'),
        '\0'..='\u{1f}' => char::from_u32(0x2400 + u32::from(c)),
        '\u{7f}' => Some('␡'),
        '\u{80}'..='\u{9f}' => Some('¤'),
        _ if invisible::is_unusual_space(c) => Some('␣'),
        _ if is_invisible(c) => Some('¤'),
        _ => None,
    }
}

/// The lower case of one letter. Small Cyrillic letters, the common case, skip Unicode's tables.
fn lowercase(letter: char) -> char {
    match letter {
        'а'..='џ' => letter,
        _ => letter.to_lowercase().next().unwrap_or(letter),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_letter_with_a_combining_accent_counts_once() {
        assert_eq!(char_count("c\u{30c}a"), 2);
        assert_eq!(to_nfc("c\u{30c}"), "č");
    }

    #[test]
    fn non_sorting_text_is_displayed_and_not_sorted() {
        for title in ["\u{98}The \u{9c}end", "≠The ≠end", "ǂThe ǂend"] {
            assert_eq!(without_non_sorting_marks(title), "The end");
            assert_eq!(sorting_text(title), "end");
        }
    }

    #[test]
    fn a_lone_sign_is_text_and_a_lone_control_mark_is_not() {
        assert_eq!(sorting_text("P ≠ NP"), "P ≠ NP");
        assert_eq!(without_non_sorting_marks("\u{98}The end"), "The end");
    }

    #[test]
    fn control_characters_never_reach_the_terminal() {
        assert_eq!(printable("\u{1b}[2J\n\u{9b}\u{98}"), "␛[2J␊¤‹");
        assert_eq!(printable("a\u{ad}\u{200e}\u{202e}\u{feff}\u{a0}b"), "a¤¤¤¤␣b");
    }
}
