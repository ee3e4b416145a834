//! How long work says how far it is, and learns that it should stop.

use super::{CatalogError, Result};

/// Called now and then during long work. Returning false cancels it.
pub(crate) type Progress<'a> = &'a mut dyn FnMut(ProgressUpdate) -> bool;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ProgressUpdate {
    pub(crate) stage: Stage,
    pub(crate) done: usize,
    /// 0 when it is not known.
    pub(crate) total: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    /// Waiting for a colleague's import or batch to end.
    Waiting,
    /// Upgrading from an earlier version of the format.
    Upgrading,
    /// Making a temporary copy of a catalogue of an earlier version, to read that.
    CopyingToRead,
    Verifying,
    Storing,
    Indexing,
    Checking,
    Tidying,
}

impl Stage {
    pub(crate) fn label(self) -> String {
        match self {
            Self::Waiting => tr!("catalog-stage-waiting"),
            Self::Upgrading => tr!("catalog-stage-upgrading"),
            Self::CopyingToRead => tr!("upgrade-reading-copy"),
            Self::Verifying => tr!("catalog-stage-verifying"),
            Self::Storing => tr!("catalog-stage-storing"),
            Self::Indexing => tr!("catalog-stage-indexing"),
            Self::Checking => tr!("catalog-stage-checking"),
            Self::Tidying => tr!("catalog-stage-tidying"),
        }
    }

    pub(super) fn report(self, progress: Progress, done: usize, total: usize) -> Result<()> {
        let go_on = progress(ProgressUpdate { stage: self, done, total });
        if go_on { Ok(()) } else { Err(CatalogError::Cancelled) }
    }
}
