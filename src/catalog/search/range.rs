//! Ranges as they are typed in a search: `51:58`, `51:`, `:58`, and for years also `199*:2005`.

use std::ops::RangeInclusive;

/// What an open end of a range of years stands for.
pub(super) const YEARS: RangeInclusive<u32> = 1000..=2100;
pub(super) const YEAR_SEPARATORS: [char; 3] = [':', '-', '–'];

/// The value of a text that has only digits. Zeros in front do not count.
pub(super) fn integer(text: &str) -> Option<u128> {
    text.parse().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit()))
}

/// A range of whole numbers. It is none if the ends are reversed, or both are left out.
pub(super) fn integers(typed: &str) -> Option<RangeInclusive<u128>> {
    let (from, to) = typed.split_once(':').filter(|_| typed != ":")?;
    let end = |text: &str, open| if text.is_empty() { Some(open) } else { integer(text) };
    Some(end(from, 0)?..=end(to, u128::MAX)?).filter(|range| !range.is_empty())
}

/// A range of years. It is none if the ends are reversed, or are not years.
pub(super) fn years(typed: &str) -> Option<RangeInclusive<u32>> {
    let (from, to) = typed.split_once(YEAR_SEPARATORS)?;
    let year = |text: &str, open: u32, filler: &str| match text.strip_suffix('*') {
        _ if text.is_empty() => Some(open),
        Some(start) => format!("{start}{}", filler.get(start.len()..)?).parse().ok(),
        None => text.parse().ok().filter(|_| text.len() == 4),
    };
    let range = year(from, *YEARS.start(), "0000")?..=year(to, *YEARS.end(), "9999")?;
    (!range.is_empty()).then_some(range)
}

/// Whether a word has the look of a range of numbers: digits on both sides of one colon.
pub(super) fn looks_numeric(word: &str) -> bool {
    let is_number = |end: &str| {
        end.starts_with(|c: char| c.is_ascii_digit())
            && end.chars().all(|c| c.is_ascii_digit() || ".-*".contains(c))
    };
    word.split_once(':').is_some_and(|(from, to)| is_number(from) && is_number(to))
}
