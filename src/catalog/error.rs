//! What can go wrong in a catalogue, said so that a cataloguer knows what to do next.

use std::fmt;
use std::path::{Path, PathBuf};

use rusqlite::{ErrorCode, ffi};

use crate::codec::{self, describe_io_error};
use crate::config::ConfigError;
use crate::record::RecordId;

pub(super) type Result<T> = std::result::Result<T, CatalogError>;

/// Why the catalogue did not do what was asked. It is then as it was before.
#[derive(Debug)]
pub(crate) enum CatalogError {
    Cancelled,
    /// There is no file at this path.
    Missing(PathBuf),
    /// The file at this path is empty.
    Empty(PathBuf),
    /// What is damaged, in a sentence.
    Damaged(String),
    /// A backup is damaged, and is therefore not restored.
    DamagedBackup {
        path: PathBuf,
        what: String,
    },
    /// The file that was opened at this path has been removed or replaced since.
    Replaced(PathBuf),
    /// These colleagues kept it locked for longer than this thread waits.
    Busy(String),
    /// The work needs the catalogue for itself, and these colleagues have it open.
    InUse {
        path: PathBuf,
        who: String,
    },
    NoSuchRecord(RecordId),
    /// The reason, in the user's language.
    Refused(String),
    /// A merge cannot be undone whole. The sentences name the records that are in the way.
    MergeEditedSince(String),
    File(PathBuf, std::io::Error),
    Definitions(ConfigError),
    Sqlite(rusqlite::Error),
}

impl CatalogError {
    /// For `map_err`: a fault of the file at `path`.
    pub(super) fn at(path: &Path) -> impl Fn(std::io::Error) -> Self {
        move |error| Self::File(path.to_owned(), error)
    }

    /// For `map_err`: a failure to replace the file at `path`.
    pub(super) fn writing(path: &Path) -> impl Fn(codec::Error) -> Self {
        move |error| Self::Refused(format!("{}: {error}", path.display()))
    }

    /// Damage of which no more is known.
    pub(super) fn damaged() -> Self {
        Self::Damaged(tr!("damage-file"))
    }

    pub(crate) fn is_damage(&self) -> bool {
        matches!(self, Self::Damaged(_) | Self::DamagedBackup { .. })
    }

    pub(super) fn is_disk_full(&self) -> bool {
        matches!(self, Self::Sqlite(error) if is_out_of_space(error))
    }
}

/// SQLite reports an exceeded quota or file size limit as a failed write, and not as a full disk.
fn is_out_of_space(error: &rusqlite::Error) -> bool {
    let codes = [ffi::SQLITE_FULL, ffi::SQLITE_IOERR_WRITE, ffi::SQLITE_IOERR_SHMSIZE];
    error.sqlite_extended_error_code().is_some_and(|code| codes.contains(&code))
}

impl fmt::Display for CatalogError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&match self {
            Self::Cancelled => tr!("catalog-cancelled"),
            Self::Missing(path) => tr!("catalog-missing", path = path.display()),
            Self::Empty(path) => tr!("catalog-empty", path = path.display()),
            Self::Damaged(what) => format!("{what} {}", tr!("damage-run-verify")),
            Self::DamagedBackup { path, what } => {
                tr!("restore-damaged", path = path.display(), what = what)
            }
            Self::Replaced(path) => tr!("catalog-replaced", path = path.display()),
            Self::Busy(who) => tr!("catalog-locked-by", who = who),
            Self::InUse { path, who } => tr!("catalog-in-use", path = path.display(), who = who),
            Self::NoSuchRecord(id) => tr!("catalog-no-such-record", id = id),
            Self::Refused(reason) | Self::MergeEditedSince(reason) => reason.clone(),
            Self::File(path, error) => format!("{}: {}", path.display(), describe_io_error(error)),
            Self::Definitions(error) => error.to_string(),
            Self::Sqlite(error) if error.sqlite_error_code() == Some(ErrorCode::DiskFull) => {
                tr!("catalog-disk-full")
            }
            Self::Sqlite(error) if is_out_of_space(error) => tr!("catalog-write-failed"),
            Self::Sqlite(error) => tr!("catalog-failed", reason = error.to_string()),
        })
    }
}

impl std::error::Error for CatalogError {}

impl From<rusqlite::Error> for CatalogError {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseBusy) => Self::Busy(tr!("catalog-another-program")),
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => Self::damaged(),
            _ if error.sqlite_extended_error_code() == Some(ffi::SQLITE_IOERR_DATA) => {
                Self::damaged()
            }
            _ => Self::Sqlite(error),
        }
    }
}

impl From<ConfigError> for CatalogError {
    fn from(error: ConfigError) -> Self {
        Self::Definitions(error)
    }
}
