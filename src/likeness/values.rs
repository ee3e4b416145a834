//! A field's text in the form in which it is compared: without capitals, diacritics, punctuation
//! or script, and with numbers written in one way.

use std::borrow::Cow;

use indexmap::IndexMap;
use serde::Deserialize;

use super::Isbn;
use super::words::{numbers, plain, volume_numbers, words};
use crate::check::{bare_identifier, bare_isni};
use crate::letters::fold;
use crate::link::heading_words;
use crate::record::{Field, Selector, Subfield};

/// Stands between a title and the subtitle that was typed into it.
pub(crate) const SUBTITLE: char = ':';
/// Stands between a surname and the forenames.
pub(crate) const FORENAMES: char = ',';

/// How a value is read and compared. `docs/reference/duplicates.md` describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ValueType {
    Text,
    Spelling,
    Title,
    Phrase,
    Person,
    Code,
    Term,
    Isbn,
    Isni,
    Identifier,
    Year,
    LastYear,
    Number,
    FirstNumber,
    Extent,
}

/// The words that stand for others, as `druga` does for 2, and those that mean nothing.
#[derive(Clone, Default)]
pub(crate) struct Vocabulary {
    meanings: Vec<(String, String)>,
    ignored: Vec<String>,
}

impl Vocabulary {
    pub(crate) fn add_meanings(&mut self, words: &IndexMap<String, Vec<String>>) {
        for (meaning, words) in words {
            self.meanings.extend(words.iter().map(|word| (plain(word), meaning.clone())));
        }
    }

    pub(crate) fn add_ignored(&mut self, words: &[String]) {
        self.ignored.extend(words.iter().map(|word| plain(word)));
    }

    fn meaning(&self, word: &str) -> Option<&str> {
        self.meanings.iter().find(|(pattern, _)| fits(pattern, word)).map(|it| it.1.as_str())
    }

    fn ignores(&self, word: &str) -> bool {
        self.ignored.iter().any(|pattern| fits(pattern, word))
    }
}

fn fits(pattern: &str, word: &str) -> bool {
    pattern.strip_suffix('*').map_or(pattern == word, |start| word.starts_with(start))
}

fn joined<'a>(words: impl Iterator<Item = &'a str>) -> String {
    words.fold(String::new(), |mut text, word| {
        text.extend((!text.is_empty()).then_some(' '));
        text + word
    })
}

impl ValueType {
    /// Gives `take` the field's values, none of which is empty.
    pub(crate) fn read(
        self,
        field: &Field,
        at: &Selector,
        vocabulary: &Vocabulary,
        mut take: impl FnMut(String),
    ) {
        let mut take = |value: Option<String>| {
            value.into_iter().filter(|it| !it.is_empty()).for_each(&mut take)
        };
        let parts = field.non_empty_subfields().filter(|it| at.includes(it.code));
        let mut parts = parts.map(Subfield::value);
        match self {
            Self::Identifier => {
                take(bare_identifier(field).map(|it| it.replace(char::is_control, "")))
            }
            Self::Person => take(parts.next().map(|first| person(first, parts))),
            // Each code counts by itself, and so does each of several publishers.
            Self::Code | Self::Isbn | Self::Phrase if at.codes.len() == 1 => {
                parts.for_each(|text| take(self.normalize(text, vocabulary)));
            }
            _ => {
                let Some(first) = parts.next() else { return };
                let text = parts.fold(Cow::from(first), |all, it| format!("{all} {it}").into());
                take(self.normalize(&text, vocabulary));
            }
        }
    }

    pub(crate) fn normalize(self, text: &str, vocabulary: &Vocabulary) -> Option<String> {
        let meaningful = |word: &&str| !vocabulary.ignores(word);
        match self {
            Self::Text | Self::Person | Self::Identifier => Some(joined(words(&plain(text)))),
            Self::Spelling => Some(heading_words([text]).trim_start().to_owned()),
            Self::Title => Some(title(&plain(text), vocabulary)),
            Self::Phrase => Some(joined(words(&plain(text)).filter(meaningful))),
            Self::Code => {
                let code: String = words(&fold(text)).collect();
                let meaning = vocabulary.meaning(&code).unwrap_or(&code);
                Some(meaning).filter(meaningful).map(str::to_owned)
            }
            Self::Term => words(&plain(text)).find_map(|it| vocabulary.meaning(it)).map(Into::into),
            Self::Isbn => Isbn::find(text).map(Isbn::into_digits),
            Self::Isni => bare_isni(text).filter(|isni| isni.len() == 16),
            Self::Year => year(text, false),
            Self::LastYear => year(text, true),
            Self::Number => Some(numbering(&plain(text), vocabulary)),
            Self::FirstNumber => numbers(text).next()?.parse::<u64>().ok().map(|it| it.to_string()),
            Self::Extent => {
                let largest = numbers(text).filter_map(|it| it.parse::<u32>().ok()).max();
                largest.map(|it| it.to_string())
            }
        }
    }

    /// Whether two values of this type are always different unless they are equal.
    pub(crate) fn is_exact(self) -> bool {
        !matches!(self, Self::Title | Self::Phrase | Self::Person | Self::Extent | Self::Identifier)
    }
}

/// `surname,forenames`. The forenames may have been typed after a comma in the first part.
fn person<'a>(first: &'a str, rest: impl Iterator<Item = &'a str>) -> String {
    let (surname, typed_in) = first.split_once(',').unwrap_or((first, ""));
    let forenames = plain(&joined([typed_in].into_iter().chain(rest)));
    match joined(words(&plain(surname))) {
        surname if surname.is_empty() => surname,
        surname => format!("{surname}{FORENAMES}{}", joined(words(&forenames))),
    }
}

fn title(text: &str, vocabulary: &Vocabulary) -> String {
    let (main, subtitle) = text.split_once(SUBTITLE).unwrap_or((text, ""));
    let has_article = words(main).nth(1).is_some()
        && words(main).next().is_some_and(|word| vocabulary.ignores(word));
    let main = joined(words(main).skip(has_article.into()));
    match joined(words(subtitle)) {
        subtitle if subtitle.is_empty() => main,
        subtitle => format!("{main}{SUBTITLE}{subtitle}"),
    }
}

/// The year before the dash in `1876-1918`, or the one after it.
fn year(text: &str, is_last: bool) -> Option<String> {
    let (start, end) = text.split_once(['-', '–']).unwrap_or((text, ""));
    // Three digits are a year in `354-430`, but not in `199-`.
    let shortest =
        if end.starts_with(|c: char| c.is_ascii_digit()) && start.len() == 3 { 3 } else { 4 };
    let mut found = numbers(if is_last { end } else { start });
    found.find(|it| (shortest..=4).contains(&it.len())).map(str::to_owned)
}

/// The numbers in `2., dop. izd.`, `Druga izdaja` or `Knj. II`. A statement with no number, such
/// as `Žepna izd.`, gives the start of each word, since any of them may be abbreviated.
fn numbering(text: &str, vocabulary: &Vocabulary) -> String {
    let ordinals = words(text).filter_map(|word| vocabulary.meaning(word));
    let mut found: Vec<String> = ordinals.map(str::to_owned).collect();
    if found.is_empty() || numbers(text).next().is_some() {
        found.extend(volume_numbers(text));
    }
    if found.is_empty() {
        let meaningful = words(text).filter(|word| !vocabulary.ignores(word));
        found.extend(meaningful.map(|word| word.chars().take(3).collect()));
    }
    found.join(" ")
}
