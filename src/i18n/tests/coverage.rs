//! The tests that fail on a missing translation.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::RECORDED_TEXTS;
use crate::config::Config;
use crate::i18n::{Language, cyrillic, files, lint, text};
use crate::practice::Practice;
use crate::tui::Command;

const TRANSLATED: [Language; 2] = [Language::SerbianLatin, Language::Slovene];

/// Fails unless each `Text` that `work` makes has its translations, with the same placeholders.
#[track_caller]
pub(crate) fn assert_translated<T>(work: impl FnOnce() -> T) {
    RECORDED_TEXTS.set(Some(BTreeSet::new()));
    work();
    let seen = RECORDED_TEXTS.take().unwrap();
    assert!(!seen.is_empty(), "no text was read");
    let mut faults = Vec::new();
    for language in TRANSLATED {
        let parsed = |(path, source): (&Path, _)| {
            text::parse(source).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
        };
        let terms: BTreeMap<_, _> = files::built_in(language, "toml").flat_map(parsed).collect();
        for english in seen.iter().filter(|english| english.contains(char::is_lowercase)) {
            match terms.get(english) {
                None => faults.push(format!("{} lacks {english:?}", language.code())),
                Some(term) if placeholders(term) != placeholders(english) => {
                    faults
                        .push(format!("{} has other placeholders in {english:?}", language.code()));
                }
                Some(_) => {}
            }
        }
    }
    assert!(faults.is_empty(), "in assets/locales:\n{}", faults.join("\n"));
}

/// Fails if a name that users type, such as a subcommand, would be transliterated in the Serbian
/// Cyrillic interface.
#[track_caller]
pub(crate) fn assert_kept_in_latin(names: &BTreeSet<String>) {
    let terms = files::built_in(Language::SerbianLatin, "toml");
    let mut pairs: Vec<_> = terms.flat_map(|(_, source)| text::parse(source).unwrap()).collect();
    let english = message_texts(Language::English);
    let messages = message_texts(Language::SerbianLatin).into_iter();
    pairs.extend(messages.filter_map(|(id, words)| Some((english.get(id)?.clone(), words))));
    let names_in = |text: &str| -> BTreeSet<String> {
        let words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '-');
        words.filter(|word| names.contains(*word)).map(str::to_owned).collect()
    };
    let mut faults = Vec::new();
    for (english, serbian) in pairs {
        let lost = &(&names_in(&english) & &names_in(&serbian))
            - &names_in(&cyrillic::from_latin(&serbian));
        faults.extend((!lost.is_empty()).then(|| format!("{lost:?} in {serbian:?}")));
    }
    assert!(faults.is_empty(), "mark these as Latin in sr-Latn:\n{}", faults.join("\n"));
}

/// The words of each message, without the braces around its variants.
fn message_texts(language: Language) -> BTreeMap<&'static str, String> {
    let syntax = regex::Regex::new(r"(?m)^#.*|^[\w-]+ *=|\{[^{}]*->|^ *\*?\[\w+\]").unwrap();
    let mut found = BTreeMap::new();
    for (_, source) in files::built_in(language, "ftl") {
        let mut end = source.len();
        for message in lint::signatures(source).into_iter().rev() {
            found.insert(message.id, syntax.replace_all(&source[message.position..end], "").into());
            end = message.position;
        }
    }
    found
}

/// What stands in braces, other than a literal in quotes.
fn placeholders(text: &str) -> BTreeSet<&str> {
    let inside = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0.trim()));
    inside.filter(|name| !name.starts_with('"')).collect()
}

/// Each message of a language with its variables and its file.
fn signatures_by_id(
    language: Language,
) -> BTreeMap<&'static str, (BTreeSet<&'static str>, &'static Path)> {
    let mut found = BTreeMap::new();
    for (path, source) in files::built_in(language, "ftl") {
        assert_eq!(lint::lint_ftl(source), [], "{}", path.display());
        for message in lint::signatures(source) {
            let twice = found.insert(message.id, (message.variables, path));
            assert_eq!(twice, None, "{} is also in {}", message.id, path.display());
        }
    }
    found
}

fn sources(folder: &Path) -> String {
    let read = |path: std::path::PathBuf| match path.is_dir() {
        true => sources(&path),
        false => std::fs::read_to_string(path).unwrap_or_default(),
    };
    std::fs::read_dir(folder).unwrap().map(|entry| read(entry.unwrap().path())).collect()
}

#[test]
fn every_message_is_translated_with_the_same_variables() {
    let english = signatures_by_id(Language::English);
    let mut faults = Vec::new();
    for language in TRANSLATED {
        let translated = signatures_by_id(language);
        for (id, (variables, file)) in &english {
            let fault = match translated.get(id) {
                None => "lacks",
                Some((own, _)) if own != variables => "has other variables in",
                Some(_) => continue,
            };
            faults.push(format!("{} {fault} {id} of {}", language.code(), file.display()));
        }
    }
    assert!(faults.is_empty(), "in assets/locales:\n{}", faults.join("\n"));
}

/// Each use of `tr!` in the code: the message's id, and the text of its arguments.
fn calls(code: &str) -> Vec<(&str, &str)> {
    let start = regex::Regex::new(r#"(?-u:\b)tr!\(\s*"([\w-]+)""#).unwrap();
    let call = |found: regex::Captures<'_>| {
        let (id, mut depth) = (found.get(1).unwrap().range(), 1);
        let rest = &code[id.end..];
        let length = rest.find(|sign| {
            depth += i32::from(sign == '(') - i32::from(sign == ')');
            depth == 0
        });
        (&code[id], &rest[..length.unwrap()])
    };
    start.captures_iter(code).map(call).collect()
}

#[test]
fn the_messages_in_the_files_are_those_that_the_code_asks_for() {
    let code = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let code: String = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let english = signatures_by_id(Language::English);
    let mut faults = Vec::new();
    for (id, arguments) in calls(&code) {
        let Some((variables, _)) = english.get(id) else {
            faults.push(format!("{id} is not in assets/locales/en"));
            continue;
        };
        let lacking = variables.iter().filter(|name| !arguments.contains(&format!(" {name} =")));
        faults.extend(lacking.map(|name| format!("a call of {id} does not give {name}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));

    let quoted: BTreeSet<&str> = code.split('"').collect();
    let messages = files::built_in(Language::English, "ftl").map(|(_, source)| source);
    let referred_to: BTreeSet<&str> =
        messages.flat_map(|source| source.split(['{', '}'])).map(str::trim).collect();
    let is_command =
        |id: &str| id.strip_prefix("command-").is_some_and(|name| name.parse::<Command>().is_ok());
    let is_used = |id: &str| quoted.contains(id) || referred_to.contains(id) || is_command(id);
    let unused: Vec<_> = english.keys().filter(|id| !is_used(id)).collect();
    assert!(unused.is_empty(), "never shown: {unused:?}");
}

#[test]
fn every_text_in_the_definition_files_is_translated() {
    assert_translated(|| {
        for profile in ["si", "sr"] {
            let practice = Practice::new(&Config::default(), profile, &[]).unwrap();
            let folder = tempfile::tempdir().unwrap();
            crate::batch::Recipe::list(&practice.config);
            crate::catalog::Catalog::open(&folder.path().join("catalog"), practice.into()).unwrap();
        }
    });
}

#[test]
fn one_english_text_has_one_translation() {
    let mut faults = Vec::new();
    for language in TRANSLATED {
        let mut terms = BTreeMap::new();
        for (path, source) in files::built_in(language, "toml") {
            for (english, term) in text::parse(source).unwrap() {
                if terms.insert(english.clone(), term.clone()).is_some_and(|other| other != term) {
                    faults.push(format!("{english:?} in {}", path.display()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "translated otherwise in another file:\n{}", faults.join("\n"));
}
