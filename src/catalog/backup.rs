//! A copy of the catalogue as it stood at one moment, made while others work.
//!
//! The copy has no name until it is complete and verified. So a backup that fails or is killed
//! leaves nothing behind, and the older backup stays as it was.

use std::fs::{self, File};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use nix::errno::Errno;
use rusqlite::{Connection, OptionalExtension};

use super::sqlite::connect::{Access, PageChecks, connect};
use super::sqlite::{Files, copy, locks};
use super::verify::{self, CatalogSize};
use super::{Catalog, CatalogError, Progress, Result};
use crate::codec::{AtomicFile, inherit_access};
use crate::config::{Action, Permissions};

const GROUP: u32 = 0o070;
const OTHERS: u32 = 0o007;
const GROUP_ENTERS: u32 = 0o010;
const OTHERS_ENTER: u32 = 0o001;

/// A backup that was made.
#[derive(Debug)]
pub(crate) struct BackedUp {
    pub(crate) size: CatalogSize,
    /// Where the file that it replaced is kept, if that one held history that this one lacks.
    pub(crate) kept: Option<PathBuf>,
}

/// What an older file is to a catalogue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kinship {
    /// An earlier state of it.
    Earlier,
    /// It has changes that the catalogue lacks: the catalogue is new, was restored, or is another.
    Unrelated,
    /// It is no catalogue, or is damaged.
    Unreadable,
}

impl Catalog {
    /// Writes the copy to `path`, which afterwards holds all of it or is as it was.
    pub(crate) fn back_up(
        &self,
        path: &Path,
        overwrite: bool,
        progress: Progress,
    ) -> Result<BackedUp> {
        if self.sqlite.files().contains(path) || Files::named(self.path.clone()).contains(path) {
            return Err(CatalogError::Refused(tr!("catalog-own-file", path = path.display())));
        }
        if path.exists() && !overwrite {
            return Err(CatalogError::Refused(tr!("backup-exists", path = path.display())));
        }
        let older = path.is_file().then(|| Files::find(path)).transpose()?;
        let keeps_older = match &older {
            Some(older) => kinship(older, &*self.sqlite.read()?)? == Kinship::Unrelated,
            None => false,
        };
        // A file with a log has been worked in, so replacing it comes to the same as a restore.
        if keeps_older && older.as_ref().is_some_and(|older| older.log.exists()) {
            let permissions = Permissions::for_catalog(path)?;
            permissions.require(Action::Restore).map_err(CatalogError::Refused)?;
        }
        let _nobody_else = older.as_ref().map(lock_unused).transpose()?;

        let new = AtomicFile::begin(path).map_err(CatalogError::writing(path))?;
        restrict_access(new.file(), &self.path, path).map_err(CatalogError::at(path))?;
        let size = self.copy_verified(&new.path(), progress).map_err(|error| match error {
            // The full disk is the backup's, which need not be the catalogue's.
            error if error.is_disk_full() => CatalogError::at(path)(Errno::ENOSPC.into()),
            error => error,
        })?;
        let kept = match keeps_older {
            true => new.commit_with_backup().map(Some),
            false => new.commit().map(|()| None),
        };
        Ok(BackedUp { size, kept: kept.map_err(CatalogError::writing(path))? })
    }

    /// Copies the catalogue into the empty file `target`, and reads all of the copy.
    pub(super) fn copy_verified(&self, target: &Path, progress: Progress) -> Result<CatalogSize> {
        copy::to_new_file(self.sqlite.files(), target)?;
        let copy = connect(target, Access::Unlocked, PageChecks::Checked)?;
        match verify::faults(&copy, progress)?[..] {
            [] => verify::size(&copy),
            ref faults => Err(CatalogError::Damaged(faults.join(" "))),
        }
    }
}

/// What the file `older` is to the catalogue `newer`, judged by its newest change.
pub(super) fn kinship(older: &Files, newer: &Connection) -> Result<Kinship> {
    let change_in = |db: &Connection, condition: &str, id: i64| {
        let sql = format!(
            "SELECT id, at, uid, records, note FROM changes WHERE records > 0 AND {condition}
             ORDER BY id DESC"
        );
        db.query_row(&sql, [id], |row| <(i64, i64, i64, i64, String)>::try_from(row)).optional()
    };
    let newest = || {
        let access = (!older.is_empty()).then(|| older.read_access())?;
        change_in(&connect(&older.main, access, PageChecks::Unchecked).ok()?, "id > ?", 0).ok()
    };
    Ok(match newest() {
        None => Kinship::Unreadable,
        Some(Some(newest)) if change_in(newer, "id = ?", newest.0)?.as_ref() != Some(&newest) => {
            Kinship::Unrelated
        }
        Some(_) => Kinship::Earlier,
    })
}

/// The file to be replaced may be a catalogue too. It must be neither open nor have saves in its
/// log, which SQLite would lay over the new file.
pub(super) fn lock_unused(files: &Files) -> Result<File> {
    let lock = locks::lock_out_others(files)?;
    match files.has_logged_writes() {
        true => Err(CatalogError::Refused(tr!("backup-in-use", path = files.main.display()))),
        false => Ok(lock),
    }
}

/// Sets the backup's permissions, so that only those can read it who can read both the catalogue
/// and any older backup at `path`.
fn restrict_access(backup: &File, catalog: &Path, path: &Path) -> std::io::Result<()> {
    let metadata = catalog.metadata()?;
    inherit_access(backup, catalog, &metadata)?;
    let mut mode = metadata.mode() & path.metadata().map_or(0o777, |older| older.mode());
    // The catalogue may be protected only by its folders' permissions, and the backup is outside
    // those folders.
    for folder in catalog.ancestors().skip(1) {
        let folder = folder.metadata()?;
        if folder.mode() & OTHERS_ENTER == 0 {
            let admits_group = folder.mode() & GROUP_ENTERS != 0 && folder.gid() == metadata.gid();
            mode &= !(if admits_group { OTHERS } else { GROUP | OTHERS });
        }
    }
    if backup.metadata()?.gid() != metadata.gid() {
        mode &= !GROUP | (mode & OTHERS) << 3;
    }
    // Its maker must be able to write it now, and to replace it next time.
    backup.set_permissions(fs::Permissions::from_mode(mode & 0o777 | 0o600))
}
