//! A private folder for a catalogue that is being rebuilt. It goes when it is dropped.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::{CatalogError, Result};
use crate::codec::parent_folder;

const PREFIX: &str = ".maska-scratch-";

#[derive(Debug)]
pub(super) struct ScratchDir {
    folder: TempDir,
    /// Its lock tells this folder from one that a killed program left behind.
    _in_use: File,
}

impl ScratchDir {
    /// Beside `catalog` if this account may write there, since the folder for temporary files is
    /// often small. The folders that killed programs left in that place are removed.
    pub(super) fn beside(catalog: &Path) -> Result<Self> {
        let temporary = std::env::temp_dir();
        let made = Self::inside(parent_folder(catalog)).or_else(|_| Self::inside(&temporary));
        made.map_err(CatalogError::at(&temporary))
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn inside(parent: &Path) -> std::io::Result<Self> {
        // Without this lock, another program could remove our folder after it is made and before it
        // is locked.
        let _folder_lock = File::open(parent).inspect(|parent| drop(parent.lock()))?;
        for entry in fs::read_dir(parent)?.flatten() {
            if entry.file_name().to_string_lossy().starts_with(PREFIX)
                && entry.file_type().is_ok_and(|kind| kind.is_dir())
                && File::open(entry.path().join("lock")).is_ok_and(|lock| lock.try_lock().is_ok())
            {
                let _ = fs::remove_dir_all(entry.path());
            }
        }
        let private = std::os::unix::fs::PermissionsExt::from_mode(0o700);
        let folder =
            tempfile::Builder::new().prefix(PREFIX).permissions(private).tempdir_in(parent)?;
        let in_use = File::create(folder.path().join("lock"))?;
        in_use.lock()?;
        Ok(Self { folder, _in_use: in_use })
    }
}
