//! The checks of the catalogue: its file, who may write it, and the disk that it lies on.

use std::path::{Path, PathBuf};

use nix::sys::statvfs::statvfs;
use nix::unistd::AccessFlags;

use super::accounts::{USUAL_GROUP, denied, own_folder};
use super::report::{Note, Verdict, command};
use super::sharing::{Sharing, USUAL_FOLDER, shared_folder};
use crate::catalog::{Catalog, CatalogError, FileSystem, Inspection, Storage, nearest_existing};
use crate::cli::{Context, network};
use crate::codec::parent_folder;
use crate::config::{Config, Settings};

/// With less free space than this, an ordinary day's saves may fail.
const LEAST_FREE_MB: u64 = 20;
/// An upgrade needs room for this many more copies of the catalogue, and a restore for one fewer.
const SPARE_COPIES: u64 = 3;

/// What the other checks need to know of the catalogue.
#[derive(Default)]
pub(super) struct CatalogFacts {
    pub(super) profile: Option<String>,
    /// The group that is meant to write it.
    pub(super) group: Option<u32>,
    pub(super) is_shared: bool,
}

pub(super) fn check(context: &Context, facts: &mut CatalogFacts) -> Vec<Note> {
    let path = context.catalog_path();
    let path = std::path::absolute(&path).unwrap_or(path);
    let (files, is_named) = (Catalog::file_paths(&path), context.settings.catalog.is_some());
    let (mut notes, denial) = (Vec::new(), own_access(&files, is_named));
    match Catalog::inspect(&path) {
        Ok(Some(found)) => {
            notes.extend(opened(&path, &found));
            facts.profile = Some(found.profile);
        }
        Ok(None) => notes.push(Verdict::NotChecked.note(tr!("doctor-catalog-unsettled"))),
        Err(CatalogError::File(..)) if denial.is_some() => {
            notes.push(Verdict::NotChecked.note(tr!("doctor-catalog-closed")));
        }
        Err(error) => notes.push(not_opened(error, &files, is_named)),
    }
    if path.is_dir() {
        return notes;
    }
    notes.extend(
        denial.or_else(|| path.is_file().then(|| Verdict::Ok.note(tr!("doctor-can-write")))),
    );
    let stopped = Catalog::stopped_writer(&path);
    notes.extend(stopped.map(|who| Verdict::Problem.note(tr!("doctor-stopped-writer", who = who))));
    if let Some(sharing) = Sharing::read(&files) {
        let site = Config::new(context.config.folders().iter().take(1).cloned().collect());
        let of_site = Settings::load(&site).ok().and_then(|settings| settings.catalog);
        let is_for_everyone = of_site.is_some_and(|it| Catalog::file_paths(&it) == files);
        // A catalogue in the user's own data folder is not meant for a group, whatever its mode.
        facts.group = sharing.group().filter(|_| is_named);
        facts.is_shared = is_for_everyone || facts.group.is_some();
        if is_named || sharing.group().is_none() {
            notes.extend(sharing.check(is_for_everyone));
        }
    }
    notes.push(file_system(&path, context.settings.allow_network_catalog));
    notes.push(free_space(&files));
    notes
}

fn opened(path: &Path, found: &Inspection) -> [Note; 2] {
    let (path, Inspection { version, profile, .. }) = (path.display(), found);
    let about = tr!("doctor-catalog", path = path, version = version, profile = profile);
    [
        match found.needs_upgrade {
            true => Verdict::Advice.note(format!("{about} {}", tr!("doctor-catalog-old"))),
            false => Verdict::Ok.note(about),
        },
        match found.is_verified {
            true => Verdict::Ok.note(tr!("doctor-catalog-sound")),
            false => Verdict::NotChecked.note(tr!("doctor-catalog-unread")).with("maska verify"),
        },
    ]
}

fn not_opened(error: CatalogError, [main, sides @ ..]: &[PathBuf; 3], is_named: bool) -> Note {
    match error {
        CatalogError::Missing(_) if sides.iter().any(|side| side.exists()) => Verdict::Problem
            .note(tr!("doctor-catalog-removed", path = main.display()))
            .with("maska restore BACKUP"),
        CatalogError::Missing(_) => Verdict::problem_if(is_named).note(error),
        CatalogError::Damaged(_) | CatalogError::Sqlite(_) => {
            Verdict::Problem.note(format!("{}: {error}", main.display()))
        }
        error => Verdict::Problem.note(error),
    }
}

/// A file that is missing has to be created, so then its folder must be writable.
fn own_access(files: &[PathBuf; 3], is_named: bool) -> Option<Note> {
    let other_folder = |note| match is_named {
        true => shared_folder(note, &files[0], USUAL_GROUP),
        false => own_folder(note, parent_folder(&files[0])),
    };
    let needs = AccessFlags::R_OK | AccessFlags::W_OK;
    files.iter().find_map(|file| denied(file, needs, &other_folder))
}

fn file_system(path: &Path, is_network_allowed: bool) -> Note {
    let Some(system) = FileSystem::of(path) else {
        return Verdict::NotChecked.note(tr!("doctor-disk-unknown"));
    };
    let name = &system.name;
    let with_move = |verdict: Verdict, text: String| {
        let (note, target) = (verdict.note(text), &format!("{USUAL_FOLDER}/catalog.sqlite"));
        let note =
            if path.is_file() { note.with(command("maska backup", &[target])) } else { note };
        note.with(format!("catalog = \"{target}\""))
    };
    match system.storage() {
        Storage::LocalDisk => Verdict::Ok.note(tr!("doctor-disk-local", system = name)),
        Storage::Unknown => Verdict::NotChecked.note(tr!("doctor-disk-fuse", system = name)),
        Storage::Memory => with_move(Verdict::Advice, tr!("doctor-disk-memory", system = name)),
        Storage::Network if is_network_allowed => {
            Verdict::Advice.note(tr!("doctor-disk-allowed", system = name))
        }
        Storage::Network => {
            let danger = tr!("network-danger", path = path.display(), system = name);
            let remedy = tr!("doctor-disk-network", setting = network::SETTING);
            with_move(Verdict::Problem, format!("{danger} {remedy}"))
        }
    }
}

fn free_space(files: &[PathBuf; 3]) -> Note {
    let disk = nearest_existing(&files[0]).and_then(|path| statvfs(&path).ok());
    let Some(disk) = disk.filter(|disk| disk.blocks() > 0) else {
        return Verdict::NotChecked.note(tr!("doctor-space-unknown"));
    };
    let free = u128::from(disk.blocks_available()) * u128::from(disk.fragment_size());
    let size: u64 = files.iter().filter_map(|file| file.metadata().ok()).map(|it| it.len()).sum();
    judge_space((free >> 20).try_into().unwrap_or(u64::MAX), size.div_ceil(1 << 20))
}

/// Both figures are in megabytes.
fn judge_space(free: u64, size: u64) -> Note {
    let (about, wanted) = (tr!("doctor-space", free = free), size * SPARE_COPIES);
    if free >= wanted.max(LEAST_FREE_MB) {
        return Verdict::Ok.note(about);
    }
    let remedy = tr!("doctor-space-low", wanted = wanted.max(LEAST_FREE_MB));
    Verdict::problem_if(free < LEAST_FREE_MB).note(format!("{about} {remedy}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_disk_is_a_problem_and_no_room_for_an_upgrade_is_advice() {
        let verdicts = [(19, 1), (299, 100), (300, 100)].map(|it| judge_space(it.0, it.1).verdict);
        assert_eq!(verdicts, [Verdict::Problem, Verdict::Advice, Verdict::Ok]);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_network_file_system_is_a_problem_until_it_is_accepted() {
        let folder = tempfile::tempdir().unwrap();
        crate::catalog::pretend_network_mount(folder.path());
        let path = folder.path().join("catalog.sqlite");
        let verdicts = [false, true].map(|is_allowed| file_system(&path, is_allowed).verdict);
        assert_eq!(verdicts, [Verdict::Problem, Verdict::Advice]);
    }
}
