//! Text as a search compares it: without case, diacritics or script.

use unicode_normalization::char::{decompose_compatible, is_combining_mark};

use super::lowercase;

/// People whose keyboard lacks `đ` type either `dj` or `d`. Folding keeps the letter until its last
/// step, so that both spellings can be produced.
const STROKED_D: char = 'đ';

/// The text in small Latin letters without diacritics: `Нушић` and `Nušić` are both `nusic`.
pub(crate) fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    fold_into(text, &mut folded);
    if folded.contains(STROKED_D) { folded.replace(STROKED_D, "dj") } else { folded }
}

/// Calls `take` with each folded word, and with its second spelling if it has one. `Đorđe` gives
/// `djordje` and `dorde`.
///
/// `buffer` is working space, so that a whole record is folded without an allocation.
pub(crate) fn for_each_folded_word(
    text: &str,
    buffer: &mut String,
    mut take: impl FnMut(&str, Option<&str>),
) {
    buffer.clear();
    fold_into(text, buffer);
    for word in buffer.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()) {
        if !word.is_ascii() && word.contains(STROKED_D) {
            take(&word.replace(STROKED_D, "dj"), Some(&word.replace(STROKED_D, "d")));
        } else {
            take(word, None);
        }
    }
}

fn fold_into(text: &str, folded: &mut String) {
    for letter in text.chars() {
        if letter.is_ascii() {
            folded.push(letter.to_ascii_lowercase());
        } else if let Some(spelling) = spelling(lowercase(letter)) {
            folded.push_str(spelling);
        } else {
            decompose_compatible(letter, |part| match spelling(lowercase(part)) {
                Some(spelling) => folded.push_str(spelling),
                None if is_combining_mark(part) => {}
                None => folded.push(lowercase(part)),
            });
        }
    }
}

/// The Latin spelling of a small letter. A letter that Unicode can decompose must get the same
/// spelling as its base letter. Otherwise `č` and `c` with a combining caron would fold
/// differently.
#[rustfmt::skip]
fn spelling(letter: char) -> Option<&'static str> {
    Some(match letter {
        'а' | 'ъ' => "a", 'б' => "b", 'в' => "v", 'г' | 'ґ' => "g", 'д' => "d",
        'е' | 'э' => "e", 'ж' | 'з' | 'ž' => "z", 'и' | 'і' | 'ı' => "i", 'ј' => "j",
        'к' => "k", 'л' | 'ł' => "l", 'м' => "m", 'н' => "n", 'о' | 'ø' => "o", 'п' => "p",
        'р' => "r", 'с' | 'ш' | 'š' => "s", 'т' => "t", 'у' => "u", 'ф' => "f", 'х' | 'ħ' => "h",
        'ц' | 'ч' | 'ћ' | 'č' | 'ć' => "c", 'ы' => "y", 'ђ' | 'đ' | 'ð' => "đ",
        'љ' => "lj", 'њ' => "nj", 'џ' | 'ѕ' => "dz", 'щ' => "st", 'ю' => "ju", 'я' => "ja",
        'є' => "je", 'ѣ' => "e", 'ß' => "ss", 'æ' => "ae", 'œ' => "oe", 'þ' => "th", 'ς' => "σ",
        'ь' | 'ʹ' | 'ʺ' | '\u{ad}' => "", 'ǂ' | 'ʼ' => " ",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use unicode_normalization::UnicodeNormalization;

    use super::*;

    #[test]
    fn case_diacritics_and_script_fall_away() {
        for name in ["Nušić", "НУШИЋ", "Nus\u{30c}ic\u{301}"] {
            assert_eq!(fold(name), "nusic");
        }
        assert_eq!(fold("Ђорђе Đorđe Његош ǅep Łódź"), "djordje djordje njegos dzep lodz");
    }

    #[test]
    fn a_letter_folds_alike_however_it_is_encoded() {
        for letter in '\u{c0}'..'\u{530}' {
            let composed = letter.to_string();
            assert_eq!(fold(&composed), fold(&composed.nfd().collect::<String>()), "{letter}");
        }
    }
}
