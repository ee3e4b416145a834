//! The roles that the statements of responsibility give to a person.
//!
//! A name in a statement belongs to the one heading of the record that fits it best.

use super::statement::{RoleWords, capitalised_words};
use super::target::Values;
use crate::check::EvalContext;
use crate::limits;
use crate::record::{Subfield, SubfieldCode, Tag, TagPattern};

const STATEMENTS: [(&[u8; 3], char); 2] = [(b"200", 'f'), (b"200", 'g')];
const PERSONS: TagPattern = TagPattern::of(b"70X");
/// Where the language of the statements is looked for.
const LANGUAGES: [(&[u8; 3], char); 2] = [(b"101", 'a'), (b"100", 'h')];
/// The case endings of Slovene and Serbian names.
const MASCULINE_ENDINGS: [&str; 12] =
    ["a", "u", "om", "em", "ja", "ju", "jem", "ta", "tu", "tom", "ega", "og"];
const FEMININE_ENDINGS: [&str; 5] = ["e", "i", "o", "u", "om"];

/// The folded words of a heading.
#[derive(PartialEq)]
struct Person {
    surname: Vec<String>,
    forename: Option<String>,
}

/// How a word of a statement is a form of a word of a heading.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Same,
    Masculine,
    Feminine,
}

impl RoleWords {
    /// The codes of the roles that the record states for the person in the current field.
    pub(super) fn stated(&self, context: EvalContext) -> Values {
        let (record, mut roles) = (context.record(), Values::new());
        let Some(person) = context.field.and_then(|it| Person::of(it.subfields)) else {
            return roles;
        };
        let values = |(tag, code): (&[u8; 3], char)| {
            context.fields(Tag::of(tag)).flat_map(move |it| it.values(SubfieldCode::new(code)))
        };
        let texts = STATEMENTS.into_iter().flat_map(values);
        let mut length = 0;
        for text in STATEMENTS.into_iter().flat_map(values) {
            length += text.len();
            if length > limits::STATEMENT_BYTES {
                return roles;
            }
        }
        let language = LANGUAGES.into_iter().flat_map(values).find(|code| self.has_language(code));
        let statements = texts.flat_map(|text| text.split([';', '=', '/']));
        for mention in statements.flat_map(|text| self.mentions(text, language)) {
            let Some(fit) = person.fit(&mention.words) else { continue };
            let mut persons =
                record.fields_matching(PERSONS).filter_map(|(_, it)| Person::of(&it.subfields));
            if !persons.any(|other| other != person && other.fit(&mention.words) >= Some(fit)) {
                for role in mention.roles {
                    if !roles.contains(&role) {
                        roles.push(role);
                    }
                }
            }
        }
        roles
    }
}

impl Person {
    fn of(subfields: &[Subfield]) -> Option<Self> {
        let words = |code| {
            let subfield = subfields.iter().find(|it| it.code == SubfieldCode::new(code));
            capitalised_words(subfield.map_or("", Subfield::value))
        };
        let surname: Vec<String> = words('a').collect();
        (!surname.is_empty()).then(|| Self { surname, forename: words('b').next() })
    }

    /// How well a name in a statement fits, the higher the better. None if it is someone else's.
    fn fit(&self, name: &[String]) -> Option<(u8, usize, bool)> {
        let length = self.surname.len();
        let fit_at = |(start, words): (usize, &[String])| {
            let forms = words.iter().zip(&self.surname).map(|(word, own)| form_of(word, own));
            let is_same = forms.collect::<Option<Vec<_>>>()?.iter().all(|it| *it == Form::Same);
            let others: Vec<&String> =
                name[..start].iter().chain(&name[start + length..]).collect();
            let Some(forename) = self.forename.as_ref().filter(|_| !others.is_empty()) else {
                return Some((0, length, is_same));
            };
            let score = |word: &&String| match form_of(word, forename) {
                Some(Form::Same) if is_same => Some(3),
                Some(Form::Feminine) => Some(2),
                // `Ivana Kosa` is a form of Ivan Kos, but `Ivana Kos` is another person.
                Some(Form::Masculine) if !is_same => Some(2),
                _ => (is_initial_of(word, forename) || is_initial_of(forename, word)).then_some(1),
            };
            Some((others.iter().filter_map(score).max()?, length, is_same))
        };
        name.windows(length).enumerate().filter_map(fit_at).max()
    }
}

fn is_initial_of(initial: &str, name: &str) -> bool {
    let is_letter = initial.chars().count() == 1 || ["lj", "nj", "dj", "dz"].contains(&initial);
    is_letter && name.starts_with(initial)
}

fn form_of(word: &str, name: &str) -> Option<Form> {
    let has_ending = |stem: &str, endings: &[&str]| {
        word.strip_prefix(stem).is_some_and(|ending| endings.contains(&ending))
    };
    if word == name {
        return Some(Form::Same);
    }
    if let Some(stem) = name.strip_suffix('a') {
        return has_ending(stem, &FEMININE_ENDINGS).then_some(Form::Feminine);
    }
    // Marko and Tone lose their last vowel before an ending, and Peter and Petar the one before it.
    let mut letters = name.chars();
    let last = letters.next_back()?;
    let stem = match (last, letters.as_str().strip_suffix(['e', 'a'])) {
        ('o' | 'e' | 'i', _) => letters.as_str().to_owned(),
        (_, Some(start)) => format!("{start}{last}"),
        _ => name.to_owned(),
    };
    let fits = has_ending(name, &MASCULINE_ENDINGS) || has_ending(&stem, &MASCULINE_ENDINGS);
    fits.then_some(Form::Masculine)
}
