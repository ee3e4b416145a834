//! Finds the doubtful words of a record with the system's Hunspell dictionaries.
//!
//! Spelling is not a rule, so it is never stored, never blocks a save and is never corrected by a
//! batch. A dictionary is read when a word first needs it.
//!
//! | Module | Its one job |
//! |---|---|
//! | `file` | the contents of `spelling.toml` |
//! | `dictionary`, `word_list` | one Hunspell dictionary; the library's own words |
//! | `installed` | whether a language's dictionaries load |
//! | `alphabet` | the letters that a dictionary uses |
//! | `index`, `stems`, `affixes`, `lines` | reading only the lines of a dictionary that a word needs |
//! | `words` | the words of a text that are not names, abbreviations or numbers |
//! | `record` | the languages of a record's values, and their doubtful words |

mod affixes;
mod alphabet;
mod dictionary;
mod file;
mod index;
mod installed;
mod lines;
mod record;
mod stems;
#[cfg(test)]
pub(crate) mod tests;
mod word_list;
mod words;

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, Once, OnceLock, PoisonError};

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use installed::DictionaryState;
pub(crate) use record::RecordSpelling;
pub(crate) use word_list::WordList;

use crate::config::{Config, ConfigError};
use dictionary::{Dictionary, Keeping};
use file::SpellingFile;

/// What `maska check` gives in place of a rule's ID.
pub(crate) const RULE: &str = "spelling";

/// The dictionaries and the word lists. Making one reads nothing.
pub(crate) struct Speller {
    config: Config,
    /// The folders of DICPATH, which take the place of those in `spelling.toml`.
    folders: Option<Vec<PathBuf>>,
    keeping: Keeping,
    setup: OnceLock<Result<Setup, ConfigError>>,
    shared: Arc<Shared>,
}

struct Setup {
    file: SpellingFile,
    /// By the dictionary's name.
    dictionaries: FxHashMap<String, Arc<LazyDictionary>>,
    own_words: Mutex<FxHashSet<String>>,
}

/// What the threads that read dictionaries report to.
#[derive(Default)]
struct Shared {
    /// Each notice, and whether it has been taken.
    notices: Mutex<IndexMap<Notice, bool>>,
    on_change: OnceLock<Box<dyn Fn() + Send + Sync>>,
}

struct LazyDictionary {
    name: String,
    package: Option<String>,
    folders: Vec<PathBuf>,
    keeping: Keeping,
    /// None if it is not installed.
    path: OnceLock<Option<PathBuf>>,
    started: Once,
    /// None if it cannot be read.
    dictionary: OnceLock<Option<Dictionary>>,
}

/// Why some text was not checked.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Notice {
    NotInstalled {
        package: String,
    },
    /// `spelling.toml` names no dictionary for this language code.
    UnknownLanguage(String),
    /// A file cannot be read. The text names it and the cause.
    Unreadable(String),
}

/// What to do when a word needs a dictionary that has not been read yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Loading {
    Wait,
    /// Read it on another thread, and count the word as right meanwhile.
    InBackground,
}

impl Speller {
    pub(crate) fn from_environment(config: &Config) -> Self {
        let named = std::env::var_os("DICPATH").filter(|path| !path.is_empty());
        Self::new(config, named.map(|path| std::env::split_paths(&path).collect()))
    }

    fn new(config: &Config, folders: Option<Vec<PathBuf>>) -> Self {
        let (setup, shared) = Default::default();
        Self { config: config.clone(), folders, keeping: Keeping::Index, setup, shared }
    }

    /// Keeps whole dictionaries in memory, which is quicker for each word.
    pub(crate) fn for_many_records(self) -> Self {
        Self { keeping: Keeping::Whole, ..self }
    }

    /// The mistake in `spelling.toml` or in a word list, if there is one.
    pub(crate) fn mistake(&self) -> Option<ConfigError> {
        self.setup().err().cloned()
    }

    /// Has `wake` called when a dictionary has been read or there is a new notice. The first
    /// caller's function is kept.
    pub(crate) fn on_change(&self, wake: impl Fn() + Send + Sync + 'static) {
        self.shared.on_change.get_or_init(|| Box::new(wake));
    }

    pub(crate) fn has_new_notices(&self) -> bool {
        lock(&self.shared.notices).values().any(|is_taken| !is_taken)
    }

    /// The notices that have come since the last call. Each comes once.
    pub(crate) fn take_notices(&self) -> Vec<Notice> {
        let mut notices = lock(&self.shared.notices);
        let new = notices.iter_mut().filter_map(|(notice, is_taken)| {
            (!std::mem::replace(is_taken, true)).then(|| notice.clone())
        });
        new.collect()
    }

    pub(crate) fn word_lists(&self) -> Vec<WordList> {
        word_list::writable(&self.config)
    }

    /// Counts the word as right until the program ends.
    pub(crate) fn accept(&self, word: &str) {
        if let Ok(setup) = self.setup() {
            lock(&setup.own_words).insert(word_list::entry_for(word));
        }
    }

    /// Counts the word as right for good. The error names the file and the cause.
    pub(crate) fn add(&self, word: &str, list: &WordList) -> Result<(), String> {
        list.append(word).map_err(|error| format!("{}: {error}", list.path.display()))?;
        self.accept(word);
        Ok(())
    }

    fn setup(&self) -> Result<&Setup, &ConfigError> {
        let setup = self.setup.get_or_init(|| {
            let read = self.read_setup();
            read.inspect_err(|mistake| self.shared.note(Notice::Unreadable(mistake.to_string())))
        });
        setup.as_ref()
    }

    fn read_setup(&self) -> Result<Setup, ConfigError> {
        let file = SpellingFile::load(&self.config)?;
        let mut dictionaries = FxHashMap::default();
        for language in file.languages.values() {
            for name in language.latin.iter().chain(&language.cyrillic) {
                let dictionary = LazyDictionary {
                    name: name.clone(),
                    package: language.package.clone(),
                    folders: self.folders.as_ref().unwrap_or(&file.folders).clone(),
                    keeping: self.keeping,
                    path: OnceLock::new(),
                    started: Once::new(),
                    dictionary: OnceLock::new(),
                };
                dictionaries.entry(name.clone()).or_insert_with(|| Arc::new(dictionary));
            }
        }
        Ok(Setup { file, dictionaries, own_words: Mutex::new(word_list::read(&self.config)?) })
    }
}

impl std::fmt::Debug for Speller {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Speller").finish_non_exhaustive()
    }
}

impl Shared {
    fn note(&self, notice: Notice) {
        let mut notices = lock(&self.notices);
        if !notices.contains_key(&notice) {
            notices.insert(notice, false);
            self.wake();
        }
    }

    fn wake(&self) {
        self.on_change.get().inspect(|wake| wake());
    }
}

impl LazyDictionary {
    fn path(&self) -> Option<&PathBuf> {
        self.path.get_or_init(|| Dictionary::find(&self.name, &self.folders)).as_ref()
    }

    fn not_installed(&self) -> Notice {
        let files = || format!("{0}.aff, {0}.dic", self.name);
        Notice::NotInstalled { package: self.package.clone().unwrap_or_else(files) }
    }

    /// None if it cannot be read, or is still being read.
    fn get<'d>(
        self: &'d Arc<Self>,
        loading: Loading,
        shared: &Arc<Shared>,
    ) -> Option<&'d Dictionary> {
        if loading == Loading::Wait {
            return self.wait(shared);
        }
        self.started.call_once(|| {
            let (own, shared) = (Arc::clone(self), Arc::clone(shared));
            // If no thread can be started, the words simply stay unmarked.
            let _ = std::thread::Builder::new().spawn(move || {
                own.wait(&shared);
                shared.wake();
            });
        });
        self.dictionary.get()?.as_ref()
    }

    fn wait(&self, shared: &Shared) -> Option<&Dictionary> {
        let read = || {
            Dictionary::read(self.path()?, self.keeping)
                .map_err(|why| shared.note(Notice::Unreadable(why)))
                .ok()
        };
        self.dictionary.get_or_init(read).as_ref()
    }
}

impl std::fmt::Display for Notice {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&match self {
            Self::NotInstalled { package } => tr!("spelling-not-installed", package = package),
            Self::UnknownLanguage(code) => tr!("spelling-unknown-language", code = code),
            Self::Unreadable(reason) => tr!("spelling-unreadable", reason = reason),
        })
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
