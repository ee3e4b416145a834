//! Text that was encoded twice: UTF-8 that some program took for an 8-bit encoding.

use super::Encoding;
use super::guess::{REGIONAL_LATIN, is_modern_cyrillic, looks_like_utf8};

const MISTAKEN: [Encoding; 4] =
    [Encoding::Windows1252, Encoding::Windows1250, Encoding::Iso8859_2, Encoding::Windows1251];

/// The right text, if this one was encoded twice or more: `Čop` for `ÄŒop`.
pub(crate) fn repair_double_encoding(text: &str) -> Option<String> {
    let ends_and_starts = |&[last, first]: &[u8; 2]| (last & 0xC0 == 0x80) & (first >= 0xC0);
    let has_neighbours =
        text.as_bytes().array_windows().fold(false, |any, pair| any | ends_and_starts(pair));
    if !has_neighbours || !pairs(text).any(may_be_misread) {
        return None;
    }
    // Several encodings may give valid letters: the same two characters can repair to `ť` or to
    // `š`. Prefer the result with the fewest letters from outside the region.
    let foreign_letters = |repaired: &String| {
        repaired.chars().filter(|&c| !c.is_ascii() && !REGIONAL_LATIN.contains(c)).count()
    };
    let repaired = MISTAKEN
        .into_iter()
        .filter_map(|mistaken| undo(text, mistaken))
        .min_by_key(foreign_letters)?;
    Some(repair_double_encoding(&repaired).unwrap_or(repaired))
}

fn pairs(text: &str) -> impl Iterator<Item = (char, char)> {
    text.chars().scan('\0', |last, next| Some((std::mem::replace(last, next), next))).skip(1)
}

/// Whether two characters could be the first two UTF-8 bytes of one misread character. This quick
/// test lets correct text skip the attempts at repair.
fn may_be_misread((first, second): (char, char)) -> bool {
    match first {
        _ if second.is_ascii() => false,
        'Â'..='Å' | 'Ì' | 'Ð' | 'Ñ' | 'â' | 'Ă' | 'Ĺ' | 'Đ' | 'Ń' => true,
        'Р' | 'С' | 'Г' | 'Д' | 'Е' => !('А'..='я').contains(&second),
        'в' => second == 'Ђ',
        _ => false,
    }
}

fn undo(text: &str, mistaken: Encoding) -> Option<String> {
    // ISO 8859-1 leaves the bytes 0x80 to 0x9F as control characters.
    let control = |c: char| u8::try_from(c).ok().filter(|_| c.is_control());
    let bytes = text.chars().map(|c| mistaken.byte_of(c).or_else(|| control(c)));
    let repaired = String::from_utf8(bytes.collect::<Option<_>>()?).ok()?;
    // A correct Cyrillic word of two letters can happen to decode as one character. That character
    // would stand alone, so require one that is part of a word.
    let is_joined = |(a, b): (char, char)| match (a.is_ascii(), b.is_ascii()) {
        (true, true) => false,
        (false, false) => is_modern_cyrillic(a) == is_modern_cyrillic(b),
        _ => a.is_ascii_alphanumeric() || b.is_ascii_alphanumeric(),
    };
    let is_likely = mistaken != Encoding::Windows1251 || pairs(&repaired).any(is_joined);
    (is_likely && looks_like_utf8(&repaired)).then_some(repaired)
}

#[cfg(test)]
mod tests {
    use super::*;

    const CORRECT: [&str; 6] =
        ["Prešeren, Župančič, Đurđević", "šuma", "Čop", "На Дрини ћуприја", "Molière", "1876–1918"];

    #[test]
    fn text_encoded_twice_is_repaired() {
        for text in CORRECT {
            for mistaken in MISTAKEN {
                let misread = mistaken.decode(text.as_bytes()).unwrap();
                assert_eq!(repair_double_encoding(&misread).as_deref(), Some(text), "{mistaken}");
            }
        }
    }

    #[test]
    fn text_encoded_three_times_is_repaired_at_once() {
        assert_eq!(repair_double_encoding("MoliÃƒÂ¨re").as_deref(), Some("Molière"));
    }

    #[test]
    fn correct_text_is_left_alone() {
        for text in CORRECT.into_iter().chain(["SÃO PAULO", "Ärger", "Рђа", "Сјај", "ĐŽ", "Ељ"])
        {
            assert_eq!(repair_double_encoding(text), None, "{text}");
        }
    }
}
