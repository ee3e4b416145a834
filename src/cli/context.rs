//! What every command starts from: the settings, the practice in force and the catalogue.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use anyhow::{Context as _, Result, anyhow};
use unicode_width::UnicodeWidthStr;

use super::Options;
use super::work::with_progress;
use crate::catalog::{Catalog, Query, QueryError};
use crate::config::{self, Config, Settings};
use crate::format::Profile;
use crate::i18n::Language;
use crate::practice::Practice;

pub(super) struct Context {
    pub(super) config: Config,
    /// The settings, with the command line's options laid over them.
    pub(super) settings: Settings,
    /// `--profile`, which alone outranks the profile that a catalogue remembers.
    pub(super) named_profile: Option<String>,
    practice: OnceLock<Arc<Practice>>,
    catalog: OnceLock<Arc<Catalog>>,
}

impl Context {
    pub(super) fn new(options: Options) -> Result<Self> {
        let config = Config::of_this_machine();
        let mut settings = Settings::load(&config)?;
        options.lang.or(settings.lang).unwrap_or_else(Language::of_environment).choose();
        settings.catalog = options.catalog.or(settings.catalog);
        settings.rules.extend(options.rules);
        settings.ascii |= options.ascii;
        Ok(Self::of(config, settings, options.profile))
    }

    fn of(config: Config, settings: Settings, named_profile: Option<String>) -> Self {
        Self {
            config,
            settings,
            named_profile,
            practice: OnceLock::new(),
            catalog: OnceLock::new(),
        }
    }

    pub(super) fn catalog_path(&self) -> PathBuf {
        let own = || config::data_folder().unwrap_or_default().join("catalog.sqlite");
        self.settings.catalog.clone().unwrap_or_else(own)
    }

    /// The same context, as if `--profile` had named this one.
    pub(super) fn with_profile(&self, name: &str) -> Self {
        Self::of(self.config.clone(), self.settings.clone(), Some(name.to_owned()))
    }

    /// The practice of the named profile, or else the catalogue's, the settings' or the default.
    pub(super) fn practice(&self) -> Result<Arc<Practice>> {
        if let Some(practice) = self.practice.get() {
            return Ok(Arc::clone(practice));
        }
        // A catalogue that cannot be read is reported by the commands that need it.
        let remembered = || Catalog::profile_of(&self.catalog_path()).ok().flatten();
        let profile = self.named_profile.clone().or_else(remembered);
        let profile = profile.as_deref().or(self.settings.profile.as_deref());
        let practice = Practice::load(
            &self.config,
            profile.unwrap_or(Profile::DEFAULT),
            &self.settings.rules,
        )?;
        Ok(Arc::clone(self.practice.get_or_init(|| practice)))
    }

    /// The catalogue, which is created if it is not there.
    pub(super) fn catalog(&self) -> Result<Arc<Catalog>> {
        if let Some(catalog) = self.catalog.get() {
            return Ok(Arc::clone(catalog));
        }
        let catalog = Catalog::open(&self.catalog_path(), self.practice()?)?;
        Ok(Arc::clone(self.catalog.get_or_init(|| Arc::new(catalog))))
    }

    /// The catalogue, if there is one.
    pub(super) fn existing_catalog(&self) -> Result<Option<Arc<Catalog>>> {
        let path = self.catalog_path();
        let exists = path.try_exists().with_context(|| path.display().to_string())?;
        exists.then(|| self.catalog()).transpose()
    }

    /// The catalogue, for a command that means nothing without one.
    pub(super) fn required_catalog(&self) -> Result<Arc<Catalog>> {
        let missing = || anyhow!(tr!("catalog-missing", path = self.catalog_path().display()));
        self.existing_catalog()?.ok_or_else(missing)
    }

    /// Reads a search command, and brings up to date what it is going to ask about.
    pub(super) fn query(
        &self,
        catalog: &Catalog,
        command: &str,
        database: Option<&str>,
    ) -> Result<Query> {
        database.map(|name| catalog.database(name)).transpose().map_err(anyhow::Error::msg)?;
        let query = catalog.query(command, database).map_err(|error| pointed(command, &error))?;
        query.notes().iter().for_each(super::tell);
        with_progress(|progress| match query.asks_for_findings() {
            true => catalog.refresh(progress),
            false => catalog.catch_up(progress),
        })?;
        Ok(query)
    }
}

/// The message, and under it the command with a mark at the place.
fn pointed(command: &str, error: &QueryError) -> anyhow::Error {
    let command = crate::letters::printable(command);
    let before = command.chars().take(error.at).collect::<String>().width();
    anyhow!("{error}\n  {command}\n  {:before$}^", "")
}
