//! A folder of dated backups, from which the oldest are removed once a new one is verified.
//!
//! A backup is named like `catalog-000017-2026-05-17.sqlite`. The number alone gives their order,
//! so a wrong clock cannot make a new backup look old. The date only tells which were made on one
//! day, so that ten backups in an afternoon do not push out those of the week before.
//!
//! A file is removed only if it has such a name and its history is also in the new backup.

use std::fs::{self, File};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use jiff::civil::Date;
use regex::Regex;
use rusqlite::Connection;

use super::backup::{self, Kinship};
use super::sqlite::Files;
use super::sqlite::connect::{Access, PageChecks, connect};
use super::verify::CatalogSize;
use super::{Catalog, CatalogError, Progress, Result};

/// Runs take turns by this file. The folder's own lock is for creating a catalogue in it.
const LOCK_FILE: &str = ".maska-backup.lock";

/// A new backup in a folder, and what became of the older ones.
#[derive(Debug)]
pub(crate) struct Rotated {
    pub(crate) path: PathBuf,
    pub(crate) size: CatalogSize,
    pub(crate) removed: Vec<PathBuf>,
    /// The backups with changes that the new one lacks, such as those made before a restore.
    pub(crate) unrelated: Vec<PathBuf>,
    /// The files that are named like backups and cannot be read.
    pub(crate) unreadable: Vec<PathBuf>,
    /// Why old backups could not be removed.
    pub(crate) failures: Vec<CatalogError>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct DatedFile {
    number: u64,
    date: String,
    path: PathBuf,
}

impl Catalog {
    /// Adds a verified backup to `folder`, and then keeps those of the last `days` days on which
    /// any was made. If the backup fails, nothing is removed.
    pub(crate) fn back_up_in_rotation(
        &self,
        folder: &Path,
        days: NonZeroUsize,
        today: Date,
        progress: Progress,
    ) -> Result<Rotated> {
        // It is not created, because a missing folder may mean that its disk is not mounted.
        if !folder.is_dir() {
            return Err(CatalogError::Refused(tr!("backup-needs-folder", path = folder.display())));
        }
        let _turn = take_turn(folder).map_err(CatalogError::at(folder))?;
        let stem = self.path.file_stem().unwrap_or_default().to_string_lossy();
        let older = newest_first(folder, &stem).map_err(CatalogError::at(folder))?;
        let number = older.first().map_or(1, |newest| newest.number + 1);
        let path = folder.join(format!("{stem}-{number:06}-{today}.sqlite"));
        let size = self.back_up(&path, false, progress)?.size;

        let new = connect(&path, Access::Unlocked, PageChecks::Checked)?;
        let (removed, unrelated, unreadable, failures) = Default::default();
        let mut rotated = Rotated { path, size, removed, unrelated, unreadable, failures };
        let mut kept_dates = vec![today.to_string()];
        for DatedFile { date, path, .. } in older {
            match kinship(&path, &new)? {
                Kinship::Unrelated => rotated.unrelated.push(path),
                Kinship::Unreadable => rotated.unreadable.push(path),
                Kinship::Earlier if kept_dates.contains(&date) => {}
                Kinship::Earlier if kept_dates.len() < days.get() => kept_dates.push(date),
                Kinship::Earlier => match remove(&path) {
                    Ok(()) => rotated.removed.push(path),
                    Err(error) => rotated.failures.push(error),
                },
            }
        }
        Ok(rotated)
    }
}

fn take_turn(folder: &Path) -> std::io::Result<File> {
    let path = folder.join(LOCK_FILE);
    let file = File::create_new(&path).or_else(|error| File::open(&path).map_err(|_| error))?;
    // If the file system has no locks, carry on without one.
    let _ = file.lock();
    Ok(file)
}

/// The files in `folder` that are named like the backups of the catalogue `stem`.
fn newest_first(folder: &Path, stem: &str) -> std::io::Result<Vec<DatedFile>> {
    let pattern = r"^-([0-9]{6,12})-([0-9]{4}-[0-9]{2}-[0-9]{2})\.sqlite$";
    let pattern = Regex::new(pattern).map_err(std::io::Error::other)?;
    let dated = |path: PathBuf| {
        let (_, [number, date]) =
            pattern.captures(path.file_name()?.to_str()?.strip_prefix(stem)?)?.extract();
        let (number, date) = (number.parse().ok()?, date.to_owned());
        Some(DatedFile { number, date, path })
    };
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        files.extend(dated(entry?.path()));
    }
    files.sort_by(|one, other| other.cmp(one));
    Ok(files)
}

fn kinship(path: &Path, new: &Connection) -> Result<Kinship> {
    match path.symlink_metadata().is_ok_and(|it| it.is_file()) {
        true => backup::kinship(&Files::named(path.to_owned()), new),
        false => Ok(Kinship::Unreadable),
    }
}

fn remove(path: &Path) -> Result<()> {
    let files = Files::named(path.to_owned());
    let _nobody_else = backup::lock_unused(&files)?;
    // Someone may have opened it as a catalogue, which leaves empty side files.
    files.set_log_aside()?;
    fs::remove_file(path).map_err(CatalogError::at(path))
}
