//! TOML files: those built into the binary, and over them the site's and the user's.
//!
//! A file is named by its path in a config folder, such as `masks/conor/PN.toml`. Files of one
//! name are merged key by key, so a library's copy need hold only the lines that it changes.
//! `own_tables` has the exception: a library's table whose name a later release has taken.

mod own_tables;
mod permissions;
pub(crate) mod restriction;
mod settings;
mod sources;
mod toml_errors;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use include_dir::{Dir, DirEntry, include_dir};
use serde::de::DeserializeOwned;

#[cfg(test)]
pub(crate) use crate::test_support::config::with_files;
pub(crate) use permissions::{Action, Permissions, ProtectedRules};
pub(crate) use settings::Settings;
pub(crate) use sources::{ConfigError, Sources, read_text};

const SITE_FOLDER: &str = "/etc/maska";

static ASSETS: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets");
static MASKS: Dir = include_dir!("$CARGO_MANIFEST_DIR/masks");
static KEYMAPS: Dir = include_dir!("$CARGO_MANIFEST_DIR/keymaps");
static BUILT_IN: [(&str, &Dir); 3] = [("masks/", &MASKS), ("keymaps/", &KEYMAPS), ("", &ASSETS)];

/// The config folders in force, weakest first. The default has the built-in files alone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Config {
    folders: Vec<PathBuf>,
}

impl Config {
    pub(crate) fn new(folders: Vec<PathBuf>) -> Self {
        Self { folders }
    }

    /// The site's folder and then the user's.
    pub(crate) fn from_environment() -> Self {
        let named = std::env::var_os("MASKA_CONFIG").map(PathBuf::from);
        let user = named.or_else(|| Some(user_folders()?.config_dir().to_owned()));
        Self::new([site_folder()].into_iter().chain(user).collect())
    }

    pub(crate) fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    /// The names of the TOML files anywhere under `folder`, without the folder and the ending. For
    /// `masks`, one of them is `conor/PN`.
    pub(crate) fn names(&self, folder: &str) -> Vec<String> {
        let mut found = Vec::new();
        for (prefix, files) in BUILT_IN {
            list_built_in(prefix, files, &mut found);
        }
        found.sort();
        for root in &self.folders {
            list_on_disk(root, folder, &mut found);
        }
        let mut names = indexmap::IndexSet::new();
        for path in &found {
            let inside = path.strip_prefix(folder).and_then(|rest| rest.strip_prefix('/'));
            names.extend(inside.and_then(|name| name.strip_suffix(".toml")));
        }
        names.into_iter().map(str::to_owned).collect()
    }

    /// The file `name`, merged from every layer that has it. With none, it is an empty table.
    pub(crate) fn load<T: DeserializeOwned>(
        &self,
        name: &str,
    ) -> Result<(T, Sources), ConfigError> {
        self.load_all(&[name.to_owned()])
    }

    /// The file `name` from each layer that has it, weakest first, for a caller that merges them.
    pub(crate) fn load_layers<T: DeserializeOwned>(
        &self,
        name: &str,
    ) -> Result<Vec<(T, Sources)>, ConfigError> {
        let own = built_in(name).map(|_| Self::default().load(name));
        let paths = self.folders.iter().map(|root| root.join(name)).filter(|path| path.exists());
        own.into_iter().chain(paths.map(|path| load_file(&path))).collect()
    }

    /// Files that were meant to be read and are not, such as Notepad's `PN.toml.txt`.
    pub(crate) fn misnamed_files(&self) -> Vec<ConfigError> {
        let mut mistakes = Vec::new();
        for root in &self.folders {
            let mut found = Vec::new();
            list_on_disk(root, ".", &mut found);
            for path in found.iter().filter_map(|path| path.strip_prefix("./")) {
                let lower = path.to_lowercase();
                let wrong_ending = !path.ends_with(".toml")
                    && (lower.ends_with(".toml") || lower.ends_with(".toml.txt"));
                let message = match wrong_ending {
                    true => Some(tr!("config-wrong-ending")),
                    false => {
                        intended_name(path).map(|meant| tr!("config-wrong-place", meant = meant))
                    }
                };
                mistakes
                    .extend(message.map(|it| ConfigError::in_file(root.join(path).display(), it)));
            }
        }
        mistakes
    }

    /// Every file under `folder`, merged into one table.
    pub(crate) fn load_folder<T: DeserializeOwned>(
        &self,
        folder: &str,
    ) -> Result<(T, Sources), ConfigError> {
        self.load_all(&self.files_in(folder))
    }

    /// The files of a format, merged. Its built-in fields do without a code list in whose place
    /// the library has one of its own.
    pub(crate) fn load_format<T: DeserializeOwned>(
        &self,
        name: &str,
    ) -> Result<(T, Sources), ConfigError> {
        let mut taken = Vec::new();
        if self.folders.iter().any(|root| root.join("codes").exists()) {
            let lists = self.read_all(&self.files_in("codes"))?;
            let (built_in, own) = lists.tables()?;
            taken = own_tables::taken_list_names(&built_in, &own);
        }
        let sources = self.read_all(&self.files_in(&format!("formats/{name}")))?;
        let format = sources.parse_with(|built_in| {
            if !taken.is_empty() {
                own_tables::drop_uses_of_lists(built_in, &taken);
            }
        })?;
        Ok((format, sources))
    }

    /// Each file under `indexes/`, with its name. An index that the library has added takes the
    /// place of the built-in ones that were given its name later.
    pub(crate) fn load_databases<T: DeserializeOwned>(
        &self,
    ) -> Result<Vec<(String, T, Sources)>, ConfigError> {
        let (mut files, mut taken) = (Vec::new(), Vec::new());
        for name in self.names("indexes") {
            let sources = self.read_all(&[format!("indexes/{name}.toml")])?;
            if sources.has_own() {
                let (built_in, own) = sources.tables()?;
                taken.extend(own_tables::added_index_names(&name, &built_in, &own));
            }
            files.push((name, sources));
        }
        let parse = |(name, sources): (String, Sources)| {
            let file =
                sources.parse_with(|it| own_tables::drop_taken_indexes(&name, it, &taken))?;
            Ok((name, file, sources))
        };
        files.into_iter().map(parse).collect()
    }

    fn files_in(&self, folder: &str) -> Vec<String> {
        self.names(folder).into_iter().map(|name| format!("{folder}/{name}.toml")).collect()
    }

    /// Several files merged into one table. Any file of a library overrides all the built-in ones.
    pub(crate) fn load_all<T: DeserializeOwned>(
        &self,
        names: &[String],
    ) -> Result<(T, Sources), ConfigError> {
        let sources = self.read_all(names)?;
        Ok((sources.parse()?, sources))
    }

    fn read_all(&self, names: &[String]) -> Result<Sources, ConfigError> {
        let mut sources = Sources::default();
        for name in names {
            if let Some(text) = built_in(name) {
                sources.add(name.clone(), Cow::Borrowed(text));
            }
        }
        for root in &self.folders {
            for path in names.iter().map(|name| root.join(name)).filter(|path| path.exists()) {
                sources.add_file(&path)?;
            }
        }
        Ok(sources)
    }
}

/// The built-in file or folder name that `path` misspells, such as `rules/` for `rule/x.toml`.
fn intended_name(path: &str) -> Option<String> {
    let place = |path: &str| path.split_inclusive('/').next().unwrap_or_default().to_owned();
    let mut known = Vec::new();
    BUILT_IN.iter().for_each(|(prefix, files)| list_built_in(prefix, files, &mut known));
    let (own, known) = (place(path), known.iter().map(|path| place(path)).collect::<Vec<_>>());
    let stem = |place: &str| place.trim_end_matches(".toml").trim_end_matches('/').to_lowercase();
    let is_near = |it: &&String| crate::letters::nearest(&stem(&own), &[&stem(it)], 0.8).is_some();
    known.iter().find(is_near).filter(|_| path.ends_with(".toml") && !known.contains(&own)).cloned()
}

/// One TOML file that the user named, outside the config folders.
pub(crate) fn load_file<T: DeserializeOwned>(path: &Path) -> Result<(T, Sources), ConfigError> {
    let mut sources = Sources::default();
    sources.add_file(path)?;
    Ok((sources.parse()?, sources))
}

/// The text of a built-in file.
pub(crate) fn built_in(name: &str) -> Option<&'static str> {
    BUILT_IN
        .iter()
        .find_map(|(prefix, files)| files.get_file(name.strip_prefix(prefix)?)?.contents_utf8())
}

/// The user's data folder: the default catalogue, drafts and other private work.
pub(crate) fn data_folder() -> Option<PathBuf> {
    Some(user_folders()?.data_dir().to_owned())
}

fn site_folder() -> PathBuf {
    std::env::var_os("MASKA_SITE_CONFIG").map_or_else(|| SITE_FOLDER.into(), PathBuf::from)
}

fn user_folders() -> Option<directories::ProjectDirs> {
    directories::ProjectDirs::from("", "", "maska")
}

fn list_built_in(prefix: &str, folder: &Dir, found: &mut Vec<String>) {
    for entry in folder.entries() {
        match entry {
            DirEntry::Dir(inner) => list_built_in(prefix, inner, found),
            DirEntry::File(file) => found.push(format!("{prefix}{}", file.path().display())),
        }
    }
}

fn list_on_disk(root: &Path, folder: &str, found: &mut Vec<String>) {
    let entries = std::fs::read_dir(root.join(folder)).into_iter().flatten().flatten();
    let mut names: Vec<String> =
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort();
    // Editors and archivers leave hidden files beside the real ones.
    for name in names.iter().filter(|name| !name.starts_with('.')) {
        let path = format!("{folder}/{name}");
        if root.join(&path).is_dir() {
            list_on_disk(root, &path, found);
        } else {
            found.push(path);
        }
    }
}
