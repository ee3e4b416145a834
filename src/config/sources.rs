//! Several TOML files read as one document, in which every value still knows its file and line.
//!
//! Each file gets its own stretch of positions, as if the files stood end to end, so a
//! `toml::Spanned` anywhere in the merged value leads back to where it was written.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{own_tables, toml_errors};
use crate::limits;

/// A mistake in a definition file.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub(crate) struct ConfigError {
    pub(crate) file: String,
    pub(crate) line: Option<usize>,
    pub(crate) message: String,
}

impl ConfigError {
    /// A mistake in a file as a whole.
    pub(crate) fn in_file(file: impl fmt::Display, message: String) -> Self {
        Self { file: file.to_string(), line: None, message }
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(out, "{}:{line}: {}", self.file, self.message),
            None => write!(out, "{}: {}", self.file, self.message),
        }
    }
}

/// The files that a loaded value came from.
#[derive(Debug, Default)]
pub(crate) struct Sources {
    files: Vec<SourceFile>,
}

#[derive(Debug)]
struct SourceFile {
    name: String,
    text: Cow<'static, str>,
    start: usize,
}

impl Sources {
    /// The error `message` at the file and line where `value` was written.
    pub(crate) fn error<T>(&self, value: &Spanned<T>, message: impl Into<String>) -> ConfigError {
        self.error_at(value.span().start, message.into())
    }

    /// The error `message` in the uppermost file as a whole.
    pub(crate) fn error_in_file(&self, message: String) -> ConfigError {
        ConfigError::in_file(self.files.last().map_or("", |file| &file.name), message)
    }

    /// The path that a setting means. `~` is the home folder, and a relative path counts from the
    /// folder of the file in which it is written, so that the working folder decides nothing.
    pub(crate) fn path_of(&self, written: &Spanned<PathBuf>) -> Option<PathBuf> {
        let path = written.get_ref();
        match path.strip_prefix("~") {
            Ok(in_home) => Some(std::env::home_dir()?.join(in_home)),
            Err(_) => {
                Some(Path::new(&self.file_at(written.span().start)?.name).parent()?.join(path))
            }
        }
    }

    fn file_at(&self, position: usize) -> Option<&SourceFile> {
        self.files.iter().rfind(|file| file.start <= position)
    }

    fn error_at(&self, position: usize, message: String) -> ConfigError {
        let Some(file) = self.file_at(position) else {
            return ConfigError::in_file("", message);
        };
        let before = file.text.bytes().take(position - file.start);
        let line = 1 + before.filter(|&byte| byte == b'\n').count();
        ConfigError { file: file.name.clone(), line: Some(line), message }
    }

    pub(super) fn add(&mut self, name: String, text: Cow<'static, str>) {
        let start = self.files.last().map_or(0, |last| last.start + last.text.len() + 1);
        self.files.push(SourceFile { name, text, start });
    }

    pub(super) fn add_file(&mut self, path: &Path) -> Result<(), ConfigError> {
        self.add(path.display().to_string(), Cow::Owned(read_text(path)?));
        Ok(())
    }

    pub(super) fn parse<T: DeserializeOwned>(&self) -> Result<T, ConfigError> {
        self.parse_with(|_| {})
    }

    /// `prepare` may change the built-in files' table before the library's is merged over it.
    pub(super) fn parse_with<T: DeserializeOwned>(
        &self,
        prepare: impl FnOnce(&mut DeTable),
    ) -> Result<T, ConfigError> {
        let (mut merged, own) = self.tables()?;
        prepare(&mut merged);
        if let Some(first) = self.files.first().filter(|_| !own.is_empty()) {
            own_tables::keep_apart(&first.name, &mut merged, &own);
        }
        merge(&mut merged, own, 0);
        T::deserialize(toml::de::Deserializer::from(Spanned::new(0..0, merged))).map_err(|error| {
            self.error_at(position(&error), toml_errors::describe_content_error(&error))
        })
    }

    /// The built-in files merged into one table, and the library's into another.
    pub(super) fn tables(&self) -> Result<(DeTable<'_>, DeTable<'_>), ConfigError> {
        let (mut built_in, mut own) = (DeTable::new(), DeTable::new());
        for file in &self.files {
            let table = DeTable::parse(&file.text).map_err(|error| {
                let message = toml_errors::describe_syntax_error(&error, &file.text);
                self.error_at(file.start + position(&error), message)
            })?;
            let side = if file.is_built_in() { &mut built_in } else { &mut own };
            merge(side, table.into_inner(), file.start);
        }
        Ok((built_in, own))
    }

    /// Whether one of the files is a library's.
    pub(super) fn has_own(&self) -> bool {
        !self.files.iter().all(SourceFile::is_built_in)
    }
}

impl SourceFile {
    fn is_built_in(&self) -> bool {
        matches!(self.text, Cow::Borrowed(_))
    }
}

fn position(error: &toml::de::Error) -> usize {
    error.span().map_or(0, |span| span.start)
}

/// The text of a file in UTF-8, or in UTF-16 as Notepad saves it.
pub(crate) fn read_text(path: &Path) -> Result<String, ConfigError> {
    let mistake = |message| ConfigError::in_file(path.display(), message);
    let bytes = limits::read_file(path, limits::CONFIG_BYTES)
        .map_err(|error| mistake(error.to_string()))?;
    let (text, _, damaged) = encoding_rs::UTF_8.decode(&bytes);
    if damaged {
        let line = text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER));
        return Err(ConfigError { line: line.map(|at| at + 1), ..mistake(tr!("config-not-utf8")) });
    }
    Ok(text.into_owned())
}

/// Merges `upper` into `lower`, and adds `start` to its positions. Tables are merged key by key,
/// and any other value replaces the old one.
fn merge<'a>(lower: &mut DeTable<'a>, upper: DeTable<'a>, start: usize) {
    for (key, value) in upper {
        let key = Spanned::new(shifted(key.span(), start), key.into_inner());
        let span = value.span();
        match (lower.get_mut(&key).map(Spanned::get_mut), value.into_inner()) {
            (Some(DeValue::Table(old)), DeValue::Table(new)) => merge(old, new, start),
            (_, value) => drop(lower.insert(key, moved(Spanned::new(span, value), start))),
        }
    }
}

fn moved(value: Spanned<DeValue<'_>>, start: usize) -> Spanned<DeValue<'_>> {
    if start == 0 {
        return value;
    }
    let span = shifted(value.span(), start);
    let value = match value.into_inner() {
        DeValue::Array(items) => {
            DeValue::Array(items.into_iter().map(|item| moved(item, start)).collect())
        }
        DeValue::Table(entries) => {
            let mut table = DeTable::with_capacity(entries.len());
            merge(&mut table, entries, start);
            DeValue::Table(table)
        }
        plain => plain,
    };
    Spanned::new(span, value)
}

fn shifted(span: Range<usize>, start: usize) -> Range<usize> {
    span.start + start..span.end + start
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    type Tables = BTreeMap<String, BTreeMap<String, Spanned<u8>>>;

    fn layers(site: &'static str, user: &'static str) -> Sources {
        let mut sources = Sources::default();
        sources.add("site.toml".into(), site.into());
        sources.add("user.toml".into(), user.into());
        sources
    }

    #[test]
    fn an_upper_file_changes_only_the_keys_that_it_names() {
        let sources = layers("[t]\na = 1\nb = 2", "\n\n[t]\nb = 3");
        let tables: Tables = sources.parse().unwrap();
        assert_eq!((*tables["t"]["a"].get_ref(), *tables["t"]["b"].get_ref()), (1, 3));
        assert_eq!(sources.error(&tables["t"]["a"], "no").to_string(), "site.toml:2: no");
        assert_eq!(sources.error(&tables["t"]["b"], "no").to_string(), "user.toml:4: no");
    }

    #[test]
    fn mistakes_of_syntax_and_of_type_name_their_file_and_line() {
        for user in ["[t]\n\nb = ", "[u]\n\nb = 'three'"] {
            let error = layers("[t]\na = 1", user).parse::<Tables>().unwrap_err();
            assert_eq!((error.file.as_str(), error.line), ("user.toml", Some(3)));
        }
    }
}
