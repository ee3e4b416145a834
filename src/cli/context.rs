//! What every command starts from: the settings, the practice in force and the catalogue.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use anyhow::{Context as _, Result, anyhow};

use super::input::InputOptions;
use super::work::with_progress;
use super::{Options, Outcome, print_message};
use crate::catalog::{Catalog, CatalogError, Intent, Query, QueryError, missing_ids_note};
use crate::config::{self, Config, Permissions, Settings};
use crate::format::Profile;
use crate::i18n::Language;
use crate::practice::Practice;
use crate::spelling::Speller;
use crate::store::{Selection, Store, catalog_query};

/// A search has named IDs that were not found, so whatever the command did is not whole.
static LACKS_LISTED_IDS: AtomicBool = AtomicBool::new(false);

pub(super) struct Context {
    pub(super) config: Config,
    /// The settings, with the command line's options laid over them.
    pub(super) settings: Settings,
    /// `--profile`, which alone outranks the profile that a catalogue remembers.
    pub(super) named_profile: Option<String>,
    intent: Intent,
    practice: OnceLock<Arc<Practice>>,
    catalog: OnceLock<Arc<Catalog>>,
    /// The editor says this on its own screen, where a message on standard error would be lost.
    reports_waiting: AtomicBool,
    has_met_damage: AtomicBool,
}

impl Context {
    pub(super) fn new(options: Options, intent: Intent) -> Result<Self> {
        let config = Config::from_environment();
        let settings = Settings::load(&config)?;
        Ok(Self { intent, ..Self::with_options(config, settings, options) })
    }

    pub(super) fn with_options(config: Config, mut settings: Settings, options: Options) -> Self {
        options.lang.or(settings.lang).unwrap_or_else(Language::from_environment).set_current();
        settings.catalog = options.catalog.or(settings.catalog);
        settings.rules.extend(options.rules);
        settings.ascii |= options.ascii;
        Self::of(config, settings, options.profile)
    }

    pub(super) fn of(config: Config, settings: Settings, named_profile: Option<String>) -> Self {
        Self {
            config,
            settings,
            named_profile,
            intent: Intent::Read,
            practice: OnceLock::new(),
            catalog: OnceLock::new(),
            reports_waiting: AtomicBool::new(false),
            has_met_damage: AtomicBool::new(false),
        }
    }

    pub(super) fn catalog_path(&self) -> PathBuf {
        let own = || config::data_folder().unwrap_or_default().join("catalog.sqlite");
        self.settings.catalog.clone().unwrap_or_else(own)
    }

    /// The same context, as if `--profile` had named this one.
    pub(super) fn with_profile(&self, name: &str) -> Self {
        let named = Self::of(self.config.clone(), self.settings.clone(), Some(name.to_owned()));
        Self { intent: self.intent, ..named }
    }

    /// The same context, as if `--catalog` had named this file.
    pub(super) fn with_catalog(&self, path: PathBuf) -> Self {
        let mut settings = self.settings.clone();
        settings.catalog = Some(path);
        let named = Self::of(self.config.clone(), settings, self.named_profile.clone());
        Self { intent: self.intent, ..named }
    }

    /// The practice of the named profile, or else the catalogue's, the settings' or the default.
    pub(super) fn practice(&self) -> Result<Arc<Practice>> {
        if let Some(practice) = self.practice.get() {
            return Ok(Arc::clone(practice));
        }
        let path = self.catalog_path();
        // A catalogue that cannot be read is reported by the commands that need it.
        let own = Catalog::profile_of(&path, &self.config);
        let own = own.as_deref().or(self.settings.profile.as_deref()).unwrap_or(Profile::DEFAULT);
        let profile = self.named_profile.as_deref().unwrap_or(own);
        let practice = Practice::new(&self.config, profile, &self.settings.rules)?;
        let mut practice = practice.limited_by(Permissions::for_catalog(&path)?, own)?;
        practice.speller = self.settings.spelling.then(|| Speller::from_environment(&self.config));
        Ok(Arc::clone(self.practice.get_or_init(|| Arc::new(practice))))
    }

    /// The catalogue, which is created if it is not there.
    pub(super) fn catalog(&self) -> Result<Arc<Catalog>> {
        self.refuse_new_network_catalog()?;
        Catalog::create_if_missing(&self.catalog_path(), &*self.practice()?)?;
        self.required_catalog()
    }

    /// The catalogue, if there is one.
    pub(super) fn existing_catalog(&self) -> Result<Option<Arc<Catalog>>> {
        let path = self.catalog_path();
        let exists = path.try_exists().with_context(|| path.display().to_string())?;
        (exists && !Catalog::is_blank(&path)).then(|| self.required_catalog()).transpose()
    }

    /// The same for a command on files, which can go on without it. If it cannot be opened, that is
    /// reported, and if it is damaged, the command does not end in 0.
    pub(super) fn catalog_beside_files(&self) -> Option<Arc<Catalog>> {
        self.existing_catalog().unwrap_or_else(|error| {
            print_message(format_args!("{error:#}"));
            let is_damaged =
                |it: &CatalogError| it.is_damage() || matches!(it, CatalogError::Empty(_));
            self.has_met_damage
                .fetch_or(error.downcast_ref().is_some_and(is_damaged), Ordering::Relaxed);
            None
        })
    }

    /// The catalogue, for a command that means nothing without one.
    pub(super) fn required_catalog(&self) -> Result<Arc<Catalog>> {
        if let Some(catalog) = self.catalog.get() {
            return Ok(Arc::clone(catalog));
        }
        let (path, practice) = (self.catalog_path(), self.practice()?);
        let catalog = with_progress(|it| Catalog::open_for(self.intent, &path, practice, it))?;
        if self.reports_waiting.load(Ordering::Relaxed) {
            catalog.on_wait(|sentence| print_message(sentence));
        }
        Ok(Arc::clone(self.catalog.get_or_init(|| Arc::new(catalog))))
    }

    /// Has a write that waits for a colleague say so on standard error.
    pub(super) fn report_waiting(&self) {
        self.reports_waiting.store(true, Ordering::Relaxed);
    }

    /// How the command ended, given what its lookups in the catalogue have met. A failed lookup
    /// explains whatever else went wrong, and is a failure if nothing else did.
    pub(super) fn check_reads(&self, outcome: Result<Outcome>) -> Result<Outcome> {
        self.catalog.get().map_or(Ok(()), |catalog| catalog.check_reads())?;
        let has_faults =
            [&self.has_met_damage, &LACKS_LISTED_IDS].iter().any(|it| it.load(Ordering::Relaxed));
        outcome.map(|it| if has_faults { Outcome::Faults } else { it })
    }

    /// Reads a search command, and brings up to date what it is going to ask about.
    pub(super) fn query(
        &self,
        catalog: &Catalog,
        command: &str,
        database: Option<&str>,
    ) -> Result<Query> {
        database.map(|name| catalog.database(name)).transpose().map_err(anyhow::Error::msg)?;
        let query = with_progress(|progress| catalog_query(catalog, command, database, progress));
        let query = query.map_err(|error| pointed(command, error))?;
        let missing = missing_ids_note(&catalog.missing_ids(&query)?);
        LACKS_LISTED_IDS.fetch_or(missing.is_some(), Ordering::Relaxed);
        query.notes().iter().chain(&missing).for_each(print_message);
        Ok(query)
    }

    /// A store for each of the files or, with none, one for the catalogue.
    pub(super) fn stores(
        &self,
        files: &[impl AsRef<Path>],
        options: &InputOptions,
    ) -> Result<Vec<Store>> {
        if files.is_empty() {
            return Ok(vec![Store::of_catalog(self.required_catalog()?)]);
        }
        let inputs = files.iter().map(|path| options.open(path.as_ref())?.into_seekable());
        let inputs = inputs.collect::<Result<_>>()?;
        Ok(Store::of_streams(inputs, self.practice()?, self.catalog_beside_files()))
    }
}

/// The records that `--query` finds or, without it, all of them.
pub(super) fn select(store: &Store, command: Option<&str>) -> Result<Selection> {
    let Some(command) = command else { return Ok(Selection::default()) };
    let selection = with_progress(|progress| store.search(command, progress));
    let selection = selection.map_err(|error| pointed(command, error))?;
    LACKS_LISTED_IDS.fetch_or(selection.lacks_listed_ids, Ordering::Relaxed);
    selection.notes.iter().for_each(print_message);
    Ok(selection)
}

/// For a mistake in a search command: the message, and under it the command with the place marked.
fn pointed(command: &str, error: anyhow::Error) -> anyhow::Error {
    let Some(&QueryError { at, .. }) = error.downcast_ref() else { return error };
    let at = command.char_indices().nth(at).map_or(command.len(), |(at, _)| at);
    anyhow!("{error}\n{}", crate::letters::with_mark(&command[..at], &command[at..]))
}
