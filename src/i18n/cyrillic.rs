//! Serbian Cyrillic from a Serbian Latin translation, with codes and foreign words left in Latin.

use crate::letters::to_cyrillic;

/// Key names, which would otherwise be taken for Serbian words and transliterated.
const KEY_NAMES: [&str; 17] = [
    "Ctrl",
    "Shift",
    "Alt",
    "AltGr",
    "Enter",
    "Esc",
    "Tab",
    "Backspace",
    "Delete",
    "Insert",
    "Home",
    "End",
    "PgUp",
    "PgDn",
    "PageUp",
    "PageDown",
    "Space",
];

/// Transliterates a message to Cyrillic. Text in backticks or braces is copied unchanged, with its
/// delimiters, and so are codes and foreign words.
pub(super) fn from_latin(latin: &str) -> String {
    let mut cyrillic = String::with_capacity(latin.len() * 2);
    let mut rest = latin;
    while let Some(first) = rest.chars().next() {
        let verbatim = verbatim_length(rest, first);
        let length = verbatim.unwrap_or_else(|| word_length(rest).max(first.len_utf8()));
        let (piece, after) = rest.split_at(length);
        match verbatim {
            Some(_) => cyrillic.push_str(piece),
            None => push_word(&mut cyrillic, piece),
        }
        rest = after;
    }
    cyrillic
}

/// If `text` starts with a span in backticks or braces, its length in bytes.
fn verbatim_length(text: &str, first: char) -> Option<usize> {
    let close = match first {
        '{' => '}',
        // Fluent hands over a message in pieces, so a piece may hold only a closing backtick.
        '`' if text[1..].starts_with(|next: char| !" \n.,;:)".contains(next)) => '`',
        _ => return None,
    };
    Some(text[1..].find(close).map_or(text.len(), |end| end + 2))
}

/// The length of the word that `text` starts with. `$`, `-`, `_` and `.` count as part of a word,
/// so `$a`, `--apply` and `settings.toml` are one word each.
fn word_length(text: &str) -> usize {
    let end = text.find(|letter: char| !letter.is_alphanumeric() && !"$-_.".contains(letter));
    text[..end.unwrap_or(text.len())].trim_end_matches('.').len()
}

fn push_word(cyrillic: &mut String, word: &str) {
    let first_part = word.split('-').next().unwrap_or_default();
    let is_option =
        word.starts_with("--") || word.starts_with('-') && cyrillic.ends_with([' ', '(']);
    if is_option || word.contains(['$', '_', '.']) || KEY_NAMES.contains(&first_part) {
        cyrillic.push_str(word);
        return;
    }
    for part in word.split_inclusive('-') {
        if stays_latin(part) {
            cyrillic.push_str(part);
        } else {
            cyrillic.push_str(&to_cyrillic(part));
        }
    }
}

/// Whether a word must stay in Latin: it has a digit, a letter that Serbian lacks, or a capital
/// after its first letter.
fn stays_latin(word: &str) -> bool {
    let serbian = |letter: char| {
        letter.is_ascii_alphabetic() && !"qwxyQWXY".contains(letter)
            || "čćđšžČĆĐŠŽ-".contains(letter)
    };
    !word.chars().all(serbian) || word.chars().skip(1).any(char::is_uppercase)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_change_script_and_codes_do_not() {
        for (latin, cyrillic) in [
            ("Džep, ljudi i knjige.", "Џеп, људи и књиге."),
            ("Pogrešni ISBN u 010a", "Погрешни ISBN у 010a"),
            ("bez ISBN-a, crno-belo", "без ISBN-а, црно-бело"),
            ("potpolje $a ili 70X4", "потпоље $a или 70X4"),
            ("Dodajte --apply ili -e.", "Додајте --apply или -e."),
            ("Pritisnite Ctrl-S, Enter ili F2", "Притисните Ctrl-S, Enter или F2"),
            ("datoteka settings.toml i LaTeX, Québec", "датотека settings.toml и LaTeX, Québec"),
            ("{host 001b} nije `a`, već {value}", "{host 001b} није `a`, већ {value}"),
            ("in``jekcija", "ин``јекција"),
            ("ulaz/izlaz (1-3)...", "улаз/излаз (1-3)..."),
        ] {
            assert_eq!(from_latin(latin), cyrillic);
        }
    }

    #[test]
    fn a_command_may_be_cut_by_a_fluent_variable() {
        assert_eq!(from_latin("Pokrenite `maska undo "), "Покрените `maska undo ");
        assert_eq!(from_latin("` da biste vratili"), "` да бисте вратили");
        assert_eq!(from_latin("-og zapisa"), "-ог записа");
    }
}
