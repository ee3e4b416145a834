//! `maska masks lint`: every mistake that can be found in a library's own files, by file and line.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, anyhow};
use indexmap::IndexSet;

use crate::batch::Recipe;
use crate::catalog::Catalog;
use crate::cli::output::Output;
use crate::cli::{Context, Outcome, print_message};
use crate::config::{Config, ConfigError, Settings};
use crate::crosswalk::Crosswalks;
use crate::format::{Definitions, Profile};
use crate::letters::printable;
use crate::listing::Listing;
use crate::practice::Practice;
use crate::record::Dialect;
use crate::spelling::Speller;
use crate::sru::{FetchRules, Server};
use crate::tui::Keymap;
use crate::{check, i18n};

/// A folder is recognised as a config folder if it has one of these subfolders.
const CONFIG_SUBFOLDERS: [&str; 12] = [
    "keymaps",
    "marc21",
    "masks",
    "rules",
    "codes",
    "formats",
    "profiles",
    "locales",
    "display",
    "indexes",
    "alphabets",
    "recipes",
];

pub(super) fn run(folder: Option<&Path>, context: &Context) -> Result<Outcome> {
    let config = match folder {
        Some(path) => Config::new(vec![config_folder(path)?]),
        None => context.config.clone(),
    };
    let mistakes = mistakes(&config);
    let lines = mistakes.iter().map(|mistake| format!("{}\n", printable(&mistake.to_string())));
    Output::print(String::from_iter(lines).as_bytes())?;
    let named = |folders: Vec<&PathBuf>| {
        folders.iter().map(|folder| folder.display().to_string()).collect::<Vec<_>>().join(", ")
    };
    let (present, absent): (Vec<_>, _) =
        config.folders().iter().partition(|folder| folder.is_dir());
    print_message(match mistakes.len() {
        0 if present.is_empty() => tr!("masks-no-own-files", folders = named(absent)),
        0 => tr!("masks-no-mistakes", folders = named(present)),
        count => tr!("masks-mistakes", count = count),
    });
    Ok(Outcome::faults_if(!mistakes.is_empty()))
}

/// The config folder that `path` is, or lies in.
fn config_folder(path: &Path) -> Result<PathBuf> {
    let real = path.canonicalize().map_err(|error| anyhow!("{}: {error}", path.display()))?;
    if CONFIG_SUBFOLDERS.iter().any(|kind| path.join(kind).is_dir())
        || path.join(Settings::FILE).exists()
    {
        return Ok(path.to_owned());
    }
    let is_kind = |folder: &&Path| CONFIG_SUBFOLDERS.iter().any(|kind| folder.ends_with(kind));
    let around = real.ancestors().take(3).find(is_kind).and_then(Path::parent);
    around
        .map(Path::to_owned)
        .ok_or_else(|| anyhow!(tr!("masks-not-a-folder", path = path.display())))
}

pub(in crate::cli) fn mistakes(config: &Config) -> Vec<ConfigError> {
    let mut mistakes = Definitions::lint(config);
    // Each check runs only if the earlier ones passed, because rules depend on the definitions, and
    // the settings depend on both.
    if mistakes.is_empty() {
        mistakes = check::lint(config).map_or_else(|error| vec![error], |rules| rules.mistakes);
    }
    match Settings::load(config) {
        Ok(settings) => {
            if mistakes.is_empty() {
                let profile = settings.profile.as_deref().unwrap_or(Profile::DEFAULT);
                match Practice::new(config, profile, &settings.rules) {
                    Ok(practice) => {
                        mistakes.extend(practice.definitions.misspelled_defaults(config));
                        mistakes
                            .extend([Catalog::lint(&practice), Recipe::lint(&practice)].concat());
                        mistakes.extend(Listing::lint(config));
                        let crosswalks = Crosswalks::new(&Arc::new(practice));
                        mistakes.extend(
                            [Dialect::Unimarc, Dialect::Marc21]
                                .map(|it| crosswalks.load(it).err())
                                .into_iter()
                                .flatten(),
                        );
                    }
                    Err(mistake) => mistakes.push(mistake),
                }
            }
            mistakes.extend(Server::load_all(config).err());
            mistakes.extend(FetchRules::for_books(config).err());
            let keymaps = config.names("keymaps").into_iter().chain([settings.keymap]);
            mistakes.extend(keymaps.filter_map(|name| Keymap::load(config, &name).err()));
        }
        Err(mistake) => mistakes.push(mistake),
    }
    mistakes.extend(Speller::from_environment(config).mistake());
    mistakes.extend(crate::parse::Vocabulary::load(config).err());
    mistakes.extend(crate::duplicates::lint(config));
    mistakes.extend(crate::editor::lint(config));
    mistakes.extend(crate::tui::screens::characters::lint(config));
    mistakes.extend(config.misnamed_files());
    mistakes.extend(i18n::lint(config.folders()).into_iter().map(|(file, line, message)| {
        ConfigError { file: file.display().to_string(), line, message }
    }));
    let mistakes = mistakes.into_iter().map(|it| Settings::locate(config, &it).unwrap_or(it));
    // Remove duplicates: a mistake in a file that others extend is found once for each of them.
    IndexSet::<_>::from_iter(mistakes).into_iter().collect()
}
