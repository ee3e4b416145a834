//! Opening a catalogue: creating it, upgrading it from an earlier format, or only reading it.

use std::path::Path;
use std::sync::Arc;

use super::alphabet::Alphabet;
use super::rebuild::{self, SourceCatalog};
use super::search::Databases;
use super::sqlite::connect::{PageChecks, connect, pragma};
use super::sqlite::copy::ExclusiveConnection;
use super::sqlite::schema::{self, LATEST};
use super::sqlite::{Files, SqliteFile, defer_suspension};
use super::{Catalog, CatalogError, Progress, Result, Stage};
use crate::config::Config;
use crate::practice::Practice;

/// What a catalogue is opened for, which decides whether its file may be changed by that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Intent {
    /// A command that changes it. One of an earlier format is upgraded.
    Write,
    /// The editor, which may only be used to look. It upgrades a catalogue, but not a backup.
    Edit,
    /// A command that only reads, or a preview. It upgrades nothing, and leaves a backup as it is.
    Read,
}

impl Catalog {
    /// Opens the catalogue at `path`. One that is not there is created, with this profile.
    pub(crate) fn open(path: &Path, practice: Arc<Practice>) -> Result<Self> {
        Self::create_if_missing(path, &practice)?;
        Self::open_for(Intent::Write, path, practice, &mut |_| true)
    }

    pub(crate) fn create_if_missing(path: &Path, practice: &Practice) -> Result<()> {
        schema::create_if_missing(path, &practice.definitions.profile.name)
    }

    /// Opens a catalogue that has to be there, and upgrades it if `intent` calls for that.
    ///
    /// An account that may not write it, or whose colleagues still have it open in the earlier
    /// release, reads an upgraded copy instead.
    pub(crate) fn open_for(
        intent: Intent,
        path: &Path,
        practice: Arc<Practice>,
        progress: Progress,
    ) -> Result<Self> {
        let (files, version) = SqliteFile::find(path)?;
        let is_spared = match intent {
            Intent::Write => false,
            Intent::Edit => version < LATEST && files.is_untouched_backup(),
            Intent::Read => version < LATEST || files.is_untouched_backup(),
        };
        if is_spared && version < LATEST {
            Stage::CopyingToRead.report(progress, 0, 0)?;
            return Self::upgraded_copy(files, &practice, tr!("upgrade-needed"), progress);
        } else if is_spared {
            let reason = tr!("catalog-read-only", path = path.display());
            return Self::from_sqlite(SqliteFile::read_only(files, reason), practice);
        } else if version < LATEST {
            let obstacle = match files.unwritable() {
                Some(path) => Some(tr!("catalog-read-only", path = path.display())),
                None => match upgrade(&files, &practice, progress) {
                    Err(CatalogError::InUse { who, .. }) => Some(tr!("upgrade-waits", who = who)),
                    upgraded => upgraded.map(|()| None)?,
                },
            };
            if let Some(reason) = obstacle {
                return Self::upgraded_copy(files, &practice, reason, progress);
            }
        }
        Self::from_sqlite(SqliteFile::open(files)?, practice)
    }

    /// Opens a catalogue or a backup of any version, and leaves its files exactly as they are.
    pub(crate) fn open_unchanged(
        path: &Path,
        practice: Arc<Practice>,
        progress: Progress,
    ) -> Result<Self> {
        let (files, version) = SqliteFile::find(path)?;
        let reason = tr!("catalog-read-only", path = path.display());
        match version {
            LATEST => Self::from_sqlite(SqliteFile::read_only(files, reason), practice),
            _ => Self::upgraded_copy(files, &practice, reason, progress),
        }
    }

    /// Whether the file at `path` is of an earlier format.
    pub(crate) fn needs_upgrade(path: &Path) -> bool {
        SqliteFile::find(path).is_ok_and(|(_, version)| version < LATEST)
    }

    /// The profile that it remembers, which `--profile` may have overruled.
    pub(crate) fn own_profile(&self) -> Result<String> {
        self.sqlite.profile()
    }

    /// The profile that the catalogue at `path` remembers, if it can be read. Nothing is written.
    pub(crate) fn profile_of(path: &Path, config: &Config) -> Option<String> {
        let files = Files::find(path).ok().filter(|files| !files.is_empty())?;
        let _opening = defer_suspension();
        let read = |pages| -> Option<String> {
            schema::setting(&connect(&files.main, files.read_access(), pages).ok()?, "profile").ok()
        };
        // If the checked read fails, the file is of an earlier version or is damaged. A garbled
        // profile name must not stop its rescue, so only a known name is accepted then.
        let is_known = |name: &String| config.names("profiles").contains(name);
        read(PageChecks::Checked).or_else(|| read(PageChecks::Unchecked).filter(is_known))
    }

    /// Whether `path` is an empty file that has never been a catalogue, such as `mktemp` makes.
    pub(crate) fn is_blank(path: &Path) -> bool {
        Files::find(path).is_ok_and(|files| files.is_blank())
    }

    pub(super) fn from_sqlite(sqlite: SqliteFile, practice: Arc<Practice>) -> Result<Self> {
        let definitions = &practice.definitions;
        let databases = Databases::load(&practice.config, definitions)?;
        // The sort keys of headings are shared by everyone, so `--profile` does not change their
        // order.
        let remembered = sqlite.profile()?;
        let profile = definitions.profiles.iter().find(|profile| profile.name == remembered);
        let alphabet = &profile.unwrap_or(&definitions.profile).alphabet;
        let alphabet = Alphabet::load(&practice.config, alphabet)?;
        let path = sqlite.files().main.clone();
        let (config_hash, key_cache, newest_cache, outdated, _scratch) = Default::default();
        Ok(Self {
            sqlite,
            path,
            practice,
            databases,
            alphabet,
            config_hash,
            key_cache,
            newest_cache,
            outdated,
            _scratch,
        })
    }

    fn upgraded_copy(
        files: Files,
        practice: &Arc<Practice>,
        reason: String,
        progress: Progress,
    ) -> Result<Self> {
        let connection = connect(&files.main, files.read_access(), PageChecks::Unchecked)?;
        let copy = rebuild::complete_copy(
            &SourceCatalog::version_1(&connection, &files),
            practice,
            progress,
        )?;
        copy.read_only_as(files.main, reason)
    }
}

/// The new format is built beside the catalogue, and then put into it in one transaction. So an
/// upgrade that is killed leaves the earlier version as it was.
fn upgrade(files: &Files, practice: &Arc<Practice>, progress: Progress) -> Result<()> {
    let is_done = || schema::version(files).is_ok_and(|version| version == LATEST);
    let old = match ExclusiveConnection::open(files) {
        // A colleague has just upgraded it, and is at work in it.
        Err(CatalogError::InUse { .. }) if is_done() => return Ok(()),
        old => old?,
    };
    if pragma(old.connection(), "user_version")? == LATEST {
        return Ok(());
    }
    Stage::Upgrading.report(progress, 0, 0)?;
    let new = rebuild::complete_copy(
        &SourceCatalog::version_1(old.connection(), files),
        practice,
        progress,
    )?;
    old.overwrite_with(new.sqlite.files())
}
