//! The catalogue's three files, and who may write them.
//!
//! SQLite keeps a log and its index beside the catalogue. An account that may only read cannot
//! create them, so they are left in place, with the catalogue's own permissions.

use std::ffi::OsStr;
use std::fs::{self, Permissions};
use std::io::{ErrorKind, Read};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use nix::unistd::{AccessFlags, access};

use super::connect::Access;
use crate::catalog::{CatalogError, Result};
use crate::codec::{FileVersion, follow_links, free_backup_name, parent_folder};

const SIGNATURE: &[u8; 16] = b"SQLite format 3\0";
const SIDE_ENDINGS: [&str; 2] = ["-wal", "-shm"];
const GROUP_WRITES: u32 = 0o020;
const INHERITS_GROUP: u32 = 0o2000;

#[derive(Clone, Debug)]
pub(in crate::catalog) struct Files {
    pub(in crate::catalog) main: PathBuf,
    pub(in crate::catalog) log: PathBuf,
    pub(in crate::catalog) log_index: PathBuf,
}

impl Files {
    /// The files of the catalogue that is at `path`.
    pub(in crate::catalog) fn find(path: &Path) -> Result<Self> {
        let main = path.canonicalize().map_err(|error| match error.kind() {
            ErrorKind::NotFound => CatalogError::Missing(path.to_owned()),
            _ => CatalogError::File(path.to_owned(), error),
        })?;
        if !main.is_file() {
            return Err(CatalogError::Refused(tr!("catalog-foreign", path = path.display())));
        }
        let files = Self::named(main);
        for file in files.all() {
            match access(file, AccessFlags::R_OK).map_err(std::io::Error::from) {
                Err(error) if error.kind() != ErrorKind::NotFound => {
                    return Err(CatalogError::File(file.clone(), error));
                }
                _ => {}
            }
        }
        Ok(files)
    }

    /// The files of a catalogue that is about to be made at `path`. Its folder is created.
    pub(in crate::catalog) fn for_new_catalog(path: &Path) -> Result<Self> {
        let path = follow_links(path);
        let folder = parent_folder(&path);
        let whole = fs::create_dir_all(folder).and_then(|()| folder.canonicalize());
        let whole = whole.map_err(CatalogError::at(folder))?;
        Ok(Self::named(whole.join(path.file_name().unwrap_or_default())))
    }

    pub(in crate::catalog) fn named(main: PathBuf) -> Self {
        let beside = |ending| {
            let mut name = main.clone().into_os_string();
            name.push(ending);
            PathBuf::from(name)
        };
        let [log, log_index] = SIDE_ENDINGS.map(beside);
        Self { main, log, log_index }
    }

    pub(in crate::catalog) fn all(&self) -> [&PathBuf; 3] {
        [&self.main, &self.log, &self.log_index]
    }

    /// Whether `path` leads to the catalogue or one of its side files, by any name.
    pub(in crate::catalog) fn contains(&self, path: &Path) -> bool {
        let inode =
            |path: &Path| path.metadata().ok().map(|metadata| (metadata.dev(), metadata.ino()));
        inode(path).is_some_and(|wanted| self.all().iter().any(|own| inode(own) == Some(wanted)))
    }

    pub(in crate::catalog) fn is_empty(&self) -> bool {
        self.main.metadata().is_ok_and(|metadata| metadata.len() == 0)
    }

    /// Whether the file is empty and has never been a catalogue, which would have left side files.
    pub(in crate::catalog) fn is_blank(&self) -> bool {
        self.is_empty() && !self.log.exists() && !self.log_index.exists()
    }

    /// Whether nobody has worked in the file since a backup wrote it. Its header then says that it
    /// has no log.
    pub(in crate::catalog) fn is_untouched_backup(&self) -> bool {
        let mut header = [0; 20];
        // Closing a file gives up this process's locks on it, and one with a log may be locked.
        !self.log.exists()
            && fs::File::open(&self.main).and_then(|mut it| it.read_exact(&mut header)).is_ok()
            && header[18..] == [1, 1]
    }

    fn has_side_files(&self) -> bool {
        self.log.exists() && self.log_index.exists()
    }

    /// Whether the log holds writes, because a writer is still at work or was killed.
    pub(in crate::catalog) fn has_logged_writes(&self) -> bool {
        self.log.metadata().is_ok_and(|log| log.len() > 0)
    }

    /// Changes whenever the catalogue or its log is written.
    pub(in crate::catalog) fn last_writes(&self) -> impl PartialEq + use<> {
        (FileVersion::at(&self.main), self.has_logged_writes().then(|| FileVersion::at(&self.log)))
    }

    /// How to read the catalogue without creating a file.
    pub(in crate::catalog) fn read_access(&self) -> Access {
        match self.has_side_files() || self.has_logged_writes() {
            true => Access::Read,
            false => Access::Unlocked,
        }
    }

    /// Makes programs take turns at creating or removing these files, until the result is dropped.
    pub(in crate::catalog) fn lock_folder(&self) -> Option<fs::File> {
        fs::File::open(parent_folder(&self.main)).inspect(|folder| drop(folder.lock())).ok()
    }

    /// Takes away the side files of an earlier catalogue of this name. A log that holds saves is
    /// kept, as `NAME-wal.bak`.
    pub(in crate::catalog) fn set_log_aside(&self) -> Result<()> {
        if self.has_logged_writes() {
            let kept = fs::rename(&self.log, free_backup_name(&self.log));
            kept.map_err(CatalogError::at(&self.log))?;
        }
        let sides = [&self.log, &self.log_index].into_iter().filter(|side| side.exists());
        sides.into_iter().try_for_each(|side| fs::remove_file(side).map_err(CatalogError::at(side)))
    }

    /// In a folder that is set up for a group, lets the group write the new catalogue `file`.
    pub(in crate::catalog) fn share_with_group(&self, file: &fs::File) -> Result<()> {
        let share = || {
            let shared = GROUP_WRITES | INHERITS_GROUP;
            if parent_folder(&self.main).metadata()?.mode() & shared == shared {
                file.set_permissions(Permissions::from_mode(file.metadata()?.mode() | 0o060))?;
            }
            Ok(())
        };
        share().map_err(CatalogError::at(&self.main))
    }

    /// Passes a `chmod` or `chgrp` of the catalogue on to its side files.
    pub(super) fn align_permissions(&self) {
        let Ok(main) = self.main.metadata() else { return };
        for side in [&self.log, &self.log_index] {
            let Some(own) = side.symlink_metadata().ok().filter(|own| own.is_file()) else {
                continue;
            };
            // Only the side files' owner can change them. Any other account is later told which
            // file it cannot write.
            if own.gid() != main.gid() {
                let _ = std::os::unix::fs::lchown(side, None, Some(main.gid()));
            }
            if own.mode() != main.mode() {
                let _ = fs::set_permissions(side, main.permissions());
            }
        }
    }

    /// The first file or folder that keeps this account from writing.
    pub(in crate::catalog) fn unwritable(&self) -> Option<PathBuf> {
        let needed =
            self.all().map(|file| if file.exists() { file.as_path() } else { parent_folder(file) });
        needed
            .into_iter()
            .find(|path| access(*path, AccessFlags::W_OK).is_err())
            .map(Path::to_owned)
    }
}

/// Whether `path` leads to any SQLite database or to one of its side files.
pub(crate) fn is_database_file(path: &Path) -> bool {
    let Ok(path) = path.canonicalize() else { return false };
    let name = path.as_os_str().as_bytes();
    let mains = SIDE_ENDINGS.iter().filter_map(|ending| name.strip_suffix(ending.as_bytes()));
    mains.chain([name]).map(|name| Path::new(OsStr::from_bytes(name))).any(|main| {
        let mut start = [0; SIGNATURE.len()];
        main.is_file()
            && fs::File::open(main).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && start == *SIGNATURE
    })
}
