//! Latin and Cyrillic letters that look the same, and words that mix the two alphabets.

use std::ops::Range;

use crate::letters::{is_cyrillic, to_latin};

/// Each Latin letter with its Cyrillic twin.
#[rustfmt::skip]
const TWINS: [(char, char); 26] = [
    ('a', 'а'), ('c', 'с'), ('e', 'е'), ('i', 'і'), ('j', 'ј'), ('k', 'к'), ('o', 'о'), ('p', 'р'),
    ('s', 'ѕ'), ('x', 'х'), ('y', 'у'), ('A', 'А'), ('B', 'В'), ('C', 'С'), ('E', 'Е'), ('H', 'Н'),
    ('I', 'І'), ('J', 'Ј'), ('K', 'К'), ('M', 'М'), ('O', 'О'), ('P', 'Р'), ('S', 'Ѕ'), ('T', 'Т'),
    ('X', 'Х'), ('Y', 'У'),
];

/// The Serbian case endings whose letters all have twins, as in `Windowsу`.
const CASE_ENDINGS: [&str; 6] = ["а", "е", "у", "ја", "је", "ју"];

/// A word with letters of both alphabets.
pub(super) struct MixedWord<'t> {
    word: &'t str,
    range: Range<usize>,
    /// The first letter that is not in the alphabet that the word seems to be meant in.
    stray_letter: char,
    /// Every such letter has a twin, and there is no doubt which alphabet is meant.
    pub(super) can_be_mended: bool,
}

impl MixedWord<'_> {
    pub(super) fn message(&self) -> String {
        let (word, letter) = (super::fix::excerpt(self.word), named(self.stray_letter));
        if is_cyrillic(self.stray_letter) {
            tr!("check-cyrillic-in-latin", word = word, letter = letter)
        } else {
            tr!("check-latin-in-cyrillic", word = word, letter = letter)
        }
    }
}

fn is_latin(c: char) -> bool {
    c.is_ascii_alphabetic() || (matches!(c, 'À'..='ɏ') && !matches!(c, '×' | '÷'))
}

fn twin(c: char) -> Option<char> {
    TWINS.iter().find_map(|&(latin, cyrillic)| {
        (c == latin).then_some(cyrillic).or((c == cyrillic).then_some(latin))
    })
}

/// `а (U+0430)`, since the letter alone looks like the right one.
pub(super) fn named(letter: char) -> String {
    format!("{letter} (U+{:04X})", u32::from(letter))
}

/// The text with each Cyrillic letter that has a Latin twin replaced by it.
pub(super) fn as_latin(text: &str) -> String {
    text.chars().map(|c| twin(c).filter(|_| is_cyrillic(c)).unwrap_or(c)).collect()
}

/// The first mixed word that can be mended or, failing that, the first of all.
pub(super) fn first_mixed_word(text: &str) -> Option<MixedWord<'_>> {
    mixed_words(text).min_by_key(|mixed| !mixed.can_be_mended)
}

/// The text with every mixed word that can be mended written in one alphabet.
pub(super) fn mended(text: &str) -> String {
    let (mut mended, mut done) = (String::new(), 0);
    for mixed in mixed_words(text).filter(|mixed| mixed.can_be_mended) {
        let is_stray = |c| is_cyrillic(c) == is_cyrillic(mixed.stray_letter);
        mended += &text[done..mixed.range.start];
        let twins =
            || mixed.word.chars().map(|c| twin(c).filter(|_| is_stray(c)).unwrap_or(c)).collect();
        mended += &as_roman_numeral(mixed.word).unwrap_or_else(twins);
        done = mixed.range.end;
    }
    mended + &text[done..]
}

fn mixed_words(text: &str) -> impl Iterator<Item = MixedWord<'_>> {
    let in_word = |c| is_latin(c) || is_cyrillic(c) || matches!(c, '\u{300}'..='\u{36f}');
    let words = text.split(move |c| !in_word(c));
    words
        .filter(|word| !word.is_ascii() && word.contains(is_latin) && word.contains(is_cyrillic))
        .filter_map(move |word| {
            let (in_cyrillic, is_certain) = meant_alphabet(word, text);
            let is_numeral = as_roman_numeral(word).is_some();
            let is_stray = if is_numeral || !in_cyrillic { is_cyrillic } else { is_latin };
            let start = word.as_ptr().addr() - text.as_ptr().addr();
            Some(MixedWord {
                word,
                range: start..start + word.len(),
                stray_letter: word.chars().find(|&c| is_stray(c))?,
                can_be_mended: is_numeral || (is_certain && !starts_with_roman_numeral(word)),
            })
        })
}

/// Whether a mixed word of `text` seems to be meant in Cyrillic, and whether that is certain.
///
/// A letter without a twin decides. In a word that has none, its majority must not contradict the
/// letters without twins in the rest of the text.
fn meant_alphabet(word: &str, text: &str) -> (bool, bool) {
    let without_twin = |text: &str| {
        let text = crate::letters::to_nfc(text);
        [is_latin, is_cyrillic].map(|is| text.matches(|c| is(c) && twin(c).is_none()).count())
    };
    let lead = |[latin, cyrillic]: [usize; 2]| cyrillic.cmp(&latin);
    let majority = |text: &str| lead([is_latin, is_cyrillic].map(|is| text.matches(is).count()));
    let around = without_twin(text);
    let has_case_ending = CASE_ENDINGS.contains(&word.trim_start_matches(is_latin));
    match without_twin(word).map(|count| count > 0) {
        [true, true] => (majority(word).then(majority(text)).is_gt(), false),
        [true, false] => {
            (false, (!has_case_ending || around[1] == 0) && !is_two_words(word, is_cyrillic))
        }
        [false, true] => (true, !is_two_words(word, is_latin)),
        // Unlike the other twins, к can be told from k, so it was hardly typed by mistake.
        [false, false] if word.contains('к') => (true, lead(around).is_ge()),
        [false, false] => {
            let (own, around) = (majority(word), lead(around));
            let is_disputed = own.is_ne() && own == around.reverse();
            (around.then(own).then(majority(text)).is_gt(), !is_disputed)
        }
    }
}

/// Whether the word may be two words in different alphabets, as `Cocaколa` is: it has three stray
/// letters in a row, although whoever wrote the rest did type twins in the other alphabet.
fn is_two_words(word: &str, is_stray: fn(char) -> bool) -> bool {
    word.split(|c| !is_stray(c)).any(|run| run.chars().count() >= 3)
        && word.chars().any(|c| !is_stray(c) && twin(c).is_some())
}

/// `XII` for `XИИ`, which is what transliteration makes of it, because Cyrillic has no X. Also
/// `XIX` for `ХIХ`, in which the Cyrillic twin was typed.
fn as_roman_numeral(word: &str) -> Option<String> {
    let readings = [(to_latin(word), "IVXLivxl"), (as_latin(word), "IVXL")];
    let is_numeral = |(latin, letters): &(String, &str)| {
        crate::letters::is_roman_numeral_of(latin, letters) && latin.contains(['X', 'x'])
    };
    readings.into_iter().find(is_numeral).map(|(latin, _)| latin)
}

/// In `XIXв.` a space is missing, and the Latin letters are meant.
fn starts_with_roman_numeral(word: &str) -> bool {
    let rest = word.trim_start_matches(['I', 'V', 'X', 'L', 'C', 'D', 'M']);
    let start = &word[..word.len() - rest.len()];
    start.len() >= 2
        && crate::letters::is_roman_numeral(start)
        && rest.chars().all(|c| is_cyrillic(c) && c.is_lowercase())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_mended_into_the_alphabet_of_its_unmistakable_letters() {
        assert_eq!(mended("Бeoгрaд i Nov\u{456} S\u{430}d"), "Београд i Novi Sad");
        assert_eq!(mended("Kocaч"), "Косач");
        assert_eq!(mended("Историја XIXв."), "Историја XIXв.");
    }

    #[test]
    fn a_word_is_not_turned_into_the_wrong_alphabet() {
        assert_eq!(mended("Map\u{43a}o"), "Марко");
        for doubtful in [
            "Рад у Windows\u{443} и Excel\u{443}",
            "Милан и Bep\u{430}",
            "Coca\u{43a}\u{43e}лa",
            "\u{41a}\u{43e}\u{43a}\u{430}cola",
        ] {
            assert_eq!(mended(doubtful), doubtful);
            assert!(first_mixed_word(doubtful).is_some());
        }
        assert_eq!(mended("Nova knjig\u{430}"), "Nova knjiga");
    }

    #[test]
    fn a_transliterated_roman_numeral_is_mended_into_latin() {
        assert_eq!(mended("XИИ, 350 стр., ИX, XЛВ, xив"), "XII, 350 стр., IX, XLV, xiv");
        assert_eq!(mended("у \u{425}I\u{425} и X\u{425} веку"), "у XIX и XX веку");
        assert_eq!(mended("XИТ"), "ХИТ");
    }

    #[test]
    fn whole_words_in_different_alphabets_are_not_mixed() {
        assert!(first_mixed_word("Увод у Linux, CD-ом, XIX век").is_none());
    }

    #[test]
    fn a_letter_with_no_twin_is_named_and_left() {
        let mixed = first_mixed_word("Беоgрад").unwrap();
        assert_eq!((mixed.stray_letter, mixed.can_be_mended), ('g', false));
    }
}
