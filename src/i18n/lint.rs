//! Finds the mistakes in a library's own translation files, for `maska masks lint`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use fluent_bundle::FluentResource;

use super::files::{built_in, library_files, read};
use super::{Language, text};

/// The mistakes in a library's corrections: the file, the line if it has one, and what is wrong.
pub(crate) fn lint(folders: &[PathBuf]) -> Vec<(PathBuf, Option<usize>, String)> {
    let mut mistakes = Vec::new();
    for language in Language::ALL {
        for (extension, find) in [("ftl", lint_ftl as fn(&str) -> _), ("toml", lint_toml)] {
            for path in library_files(folders, language, extension) {
                match read(&path) {
                    Ok(text) => {
                        mistakes.extend(find(&text).into_iter().map(|(position, message)| {
                            let line = 1 + text
                                .bytes()
                                .take(position)
                                .filter(|&byte| byte == b'\n')
                                .count();
                            (path.clone(), Some(line), message)
                        }))
                    }
                    Err(Some(error)) => mistakes.push((path, None, error.to_string())),
                    Err(None) => mistakes.push((path, None, tr!("config-not-utf8"))),
                }
            }
        }
    }
    mistakes
}

/// The mistakes in a Fluent file, each with its position.
pub(super) fn lint_ftl(source: &str) -> Vec<(usize, String)> {
    if let Err((_, errors)) = FluentResource::try_new(source.to_owned()) {
        let start =
            |slice: Option<std::ops::Range<usize>>, at| slice.map_or(at, |slice| slice.start);
        return errors
            .into_iter()
            .map(|error| (start(error.slice.clone(), error.pos.start), error.to_string()))
            .collect();
    }
    let english: Vec<_> =
        built_in(Language::English, "ftl").flat_map(|(_, text)| signatures(text)).collect();
    let mistake = |entry: MessageSignature| {
        let message = match english.iter().find(|original| original.id == entry.id) {
            None => tr!("language-no-such-message", id = entry.id),
            Some(original) => {
                let name = entry.variables.difference(&original.variables).next()?;
                tr!("language-no-such-variable", id = entry.id, name = name)
            }
        };
        Some((entry.position, message))
    };
    signatures(source).into_iter().filter_map(mistake).collect()
}

fn lint_toml(source: &str) -> Vec<(usize, String)> {
    let located = |error: toml::de::Error| {
        let message = tr!("config-syntax", detail = error.message());
        (error.span().map_or(0, |span| span.start), message)
    };
    text::parse(source).err().map(located).into_iter().collect()
}

/// A message's id and variables, which a translation must share with the English message.
pub(super) struct MessageSignature<'a> {
    pub(super) id: &'a str,
    pub(super) position: usize,
    pub(super) variables: BTreeSet<&'a str>,
}

/// The signature of each message in a Fluent file. The file must be free of syntax errors.
pub(super) fn signatures(source: &str) -> Vec<MessageSignature<'_>> {
    let mut messages: Vec<MessageSignature> = Vec::new();
    let mut position = 0;
    for line in source.split_inclusive('\n') {
        if line.starts_with(|first: char| first.is_ascii_alphabetic()) {
            messages.push(MessageSignature {
                id: name_at(line),
                position,
                variables: BTreeSet::new(),
            });
        }
        if let Some(message) = messages.last_mut().filter(|_| !line.starts_with('#')) {
            let placeables = line.split('{').skip(1);
            let variables = placeables.filter_map(|inside| inside.trim_start().strip_prefix('$'));
            message.variables.extend(variables.map(name_at));
        }
        position += line.len();
    }
    messages
}

fn name_at(text: &str) -> &str {
    let ends = |letter: char| !letter.is_ascii_alphanumeric() && !"-_".contains(letter);
    text.split(ends).next().unwrap_or_default()
}
