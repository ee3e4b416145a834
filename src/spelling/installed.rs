//! Whether a language's dictionaries are installed and can be read, for `maska doctor`.

use std::path::PathBuf;

use super::Speller;
use super::dictionary::{Dictionary, Keeping};
use super::file::SpellingFile;

pub(crate) enum DictionaryState {
    /// It was read from this `.aff` file and the `.dic` beside it.
    Loads(PathBuf),
    /// The text names the file and the cause.
    Unreadable(String),
    /// It is in none of these folders.
    Missing { package: Option<String>, folders: Vec<PathBuf> },
}

impl Speller {
    /// Reads each dictionary of the language `code`, and gives its name and what came of that.
    /// None if `spelling.toml` has a mistake.
    pub(crate) fn try_reading(&self, code: &str) -> Option<Vec<(String, DictionaryState)>> {
        let file = SpellingFile::load(&self.config).ok()?;
        let Some(language) = file.languages.get(code) else { return Some(Vec::new()) };
        let folders = self.folders.as_ref().unwrap_or(&file.folders);
        let state = |name: &str| match Dictionary::find(name, folders) {
            Some(path) => match Dictionary::read(&path, Keeping::Whole) {
                Ok(_) => DictionaryState::Loads(path),
                Err(reason) => DictionaryState::Unreadable(reason),
            },
            None => DictionaryState::Missing {
                package: language.package.clone(),
                folders: folders.clone(),
            },
        };
        let names = language.latin.iter().chain(&language.cyrillic);
        Some(names.map(|name| (name.clone(), state(name))).collect())
    }
}
