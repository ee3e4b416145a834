//! How many terminal columns a text takes.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// Whether the character is one column wide, never combines with a neighbour, and is not a control
/// character.
///
/// This is true of Latin and Cyrillic letters, common punctuation and box drawing, so redrawing the
/// screen rarely needs Unicode's tables.
#[inline]
pub(crate) fn is_single_width(c: char) -> bool {
    matches!(c, ' '..='~' | '\u{ae}'..='\u{2ff}' | 'Ѐ'..='ҁ' | '‐'..='‧' | '‹' | '›' | '←'..='↓' | '─'..='▟')
}

#[inline]
pub(crate) fn display_width(text: &str) -> usize {
    if text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~')) {
        return text.len();
    }
    let simple = text.chars().try_fold(0, |count, c| is_single_width(c).then_some(count + 1));
    simple.unwrap_or_else(|| text.width())
}

/// Two indented lines: the text, and under it a `^` where `after` starts. Of a very long text only
/// the part near the mark is shown.
pub(crate) fn with_mark(before: &str, after: &str) -> String {
    const SHOWN: usize = 200;
    let start = before.char_indices().nth_back(SHOWN).map(|(at, _)| at);
    let before = start.map_or(before.to_owned(), |at| format!("…{}", &before[at..]));
    let end = after.char_indices().nth(SHOWN).map(|(at, _)| at);
    let after = end.map_or(after.to_owned(), |at| format!("{}…", &after[..at]));
    let (before, after) = (super::printable(&before), super::printable(&after));
    format!("  {before}{after}\n  {}^", " ".repeat(before.width()))
}

/// Each grapheme (a letter with its accents) and its width in columns.
pub(crate) fn graphemes(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let mut characters = rest.chars();
        let first = characters.next()?;
        let (letter, columns) =
            match is_single_width(first) && characters.next().is_none_or(is_single_width) {
                true => (&rest[..first.len_utf8()], 1),
                false => rest.graphemes(true).next().map(|letter| (letter, letter.width()))?,
            };
        rest = &rest[letter.len()..];
        Some((letter, columns))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unicode_agrees_about_every_simple_character() {
        for c in ('\0'..='\u{2fff}').filter(|&c| is_single_width(c)) {
            let text = format!("a{c}{c}");
            assert_eq!((text.width(), text.graphemes(true).count()), (3, 3), "{c:?}");
        }
    }

    #[test]
    fn a_letter_keeps_its_accent_and_may_be_wide() {
        assert_eq!(
            Vec::from_iter(graphemes("šc\u{30c}日")),
            [("š", 1), ("c\u{30c}", 1), ("日", 2)]
        );
    }
}
