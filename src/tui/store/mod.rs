//! Where the records on the screen are kept: in the catalogue, or in one file.
//!
//! Saving is the same for both. A fatal finding refuses it, and a newer version is never
//! overwritten: it is merged, or comes back as a conflict.

mod batch;
mod file;
mod index;

use std::sync::Arc;

use anyhow::{Result, anyhow, bail};

pub(crate) use batch::Exchange;
pub(crate) use file::{FileRemoved, OpenFile};

use crate::catalog::{self, Catalog, CatalogError, Entry, Origin, Revision};
use crate::check::{Alone, Finding, Lookup};
use crate::config::Action;
use crate::format::Mask;
use crate::record::{Record, RecordId};

/// With a file, its records are edited, and the catalogue is only searched. The default has
/// neither, for the questions of the first run.
#[derive(Default)]
pub(crate) struct Store {
    catalog: Option<Arc<Catalog>>,
    file: Option<OpenFile>,
    /// What was saved last, for the list that the user comes back to.
    pub(super) last_saved: Option<Origin>,
    pub(super) last_deleted: Option<Opened>,
}

/// A record as the store has it, or a new one that it does not have yet.
#[derive(Clone, Debug)]
pub(crate) struct Opened {
    pub(crate) record: Record,
    pub(crate) mask: Arc<Mask>,
    pub(crate) origin: Origin,
}

impl Opened {
    /// Its ID, if it is stored in the catalogue.
    pub(crate) fn id(&self) -> Option<RecordId> {
        match &self.origin {
            Origin::Catalog { base, .. } => base.map(|base| base.id),
            Origin::File { .. } => None,
        }
    }

    pub(crate) fn is_new(&self) -> bool {
        matches!(
            self.origin,
            Origin::Catalog { base: None, .. } | Origin::File { position: None, .. }
        )
    }
}

/// How a save ended.
#[derive(Debug)]
pub(crate) enum Saved {
    /// `notes` are sentences on what else happened: a merge, or what the program maintains.
    Done { opened: Opened, notes: Vec<String> },
    /// `record` is what was checked. With `newer`, it is a merge with that version, and the work
    /// goes on from both.
    Refused { record: Record, findings: Vec<Finding>, newer: Option<Opened> },
    /// Both changed the same field. Resolve it, and save again over `theirs`.
    Conflict { theirs: Opened, who: String },
    /// Saving again over `theirs` brings it back.
    Deleted { theirs: Opened, who: String },
}

impl Store {
    pub(crate) fn of_catalog(catalog: Arc<Catalog>) -> Self {
        Self { catalog: Some(catalog), ..Self::default() }
    }

    pub(crate) fn of_file(mut file: OpenFile, beside: Option<Arc<Catalog>>) -> Self {
        file.beside.clone_from(&beside);
        Self { catalog: beside, file: Some(file), ..Self::default() }
    }

    /// The catalogue, when that is what is being edited.
    pub(crate) fn catalog(&self) -> Option<&Arc<Catalog>> {
        self.catalog.as_ref().filter(|_| self.file.is_none())
    }

    /// The catalogue to search and to link to, even while a file is edited.
    pub(crate) fn searchable(&self) -> Result<&Arc<Catalog>> {
        self.catalog.as_ref().ok_or_else(|| anyhow!(tr!("store-no-catalog")))
    }

    pub(crate) fn file(&self) -> Option<&OpenFile> {
        self.file.as_ref()
    }

    pub(crate) fn file_mut(&mut self) -> Option<&mut OpenFile> {
        self.file.as_mut()
    }

    /// The records that checks and displays may look at.
    pub(crate) fn lookup(&self) -> &dyn Lookup {
        match (&self.file, &self.catalog) {
            (Some(file), _) => file,
            (None, Some(catalog)) => &**catalog,
            (None, None) => &Alone,
        }
    }

    /// Why nothing can be saved here, if that is so.
    pub(crate) fn read_only_reason(&self) -> Option<String> {
        self.catalog()?.require_writable().err().map(|reason| reason.to_string())
    }

    /// Fails, with the reason, if this account may not do that here.
    pub(crate) fn require(&self, action: Action) -> Result<()> {
        let Some(catalog) = self.catalog() else { return Ok(()) };
        catalog.require_writable()?;
        Ok(catalog.require_permission(action)?)
    }

    /// Writes a file that has been removed again, as it was last saved.
    pub(crate) fn recreate_file(&self) -> Result<()> {
        self.file().map_or(Ok(()), |file| Ok(file.records().recreate()?))
    }

    /// `record` as one that is not stored yet.
    pub(crate) fn new_record(&self, record: Record, mask: &Arc<Mask>) -> Opened {
        let in_catalog = || {
            let path = self.catalog.as_ref().map(|catalog| catalog.path().to_owned());
            Origin::Catalog { path: path.unwrap_or_default(), base: None }
        };
        let origin = self.file.as_ref().map_or_else(in_catalog, |file| file.origin(None));
        Opened { record, mask: Arc::clone(mask), origin }
    }

    /// The newest version of a record of the catalogue.
    pub(crate) fn open(&self, id: RecordId) -> Result<Opened> {
        let catalog = self.searchable()?;
        let Some(entry) = catalog.get(id)? else { bail!(tr!("store-no-such-record", id = id)) };
        Ok(opened(catalog, &entry))
    }

    /// The record that the last save put where the file had `opened`, if it is another.
    pub(crate) fn saved_in_place_of(&self, opened: &Opened) -> Result<Option<Opened>> {
        match (&self.file, &self.last_saved) {
            (Some(file), Some(origin @ Origin::File { position: Some(position), .. }))
                if *origin == opened.origin && *position < file.len() =>
            {
                Ok(Some(file.open(*position)?).filter(|newest| newest.record != opened.record))
            }
            _ => Ok(None),
        }
    }

    /// Whether work that was begun there can be saved here.
    pub(crate) fn holds(&self, origin: &Origin) -> bool {
        let (own, path) = match origin {
            Origin::Catalog { path, .. } => (self.catalog().map(|catalog| catalog.path()), path),
            Origin::File { path, .. } => (self.file().map(OpenFile::path), path),
        };
        own.is_some_and(|own| {
            own == path
                || own
                    .canonicalize()
                    .is_ok_and(|own| path.canonicalize().is_ok_and(|path| own == path))
        })
    }

    /// Saves `record` in place of `over`, which is what was opened or last saved.
    pub(crate) fn save(
        &mut self,
        record: &Record,
        mask: &Arc<Mask>,
        over: &Opened,
    ) -> Result<Saved> {
        let saved = match (&over.origin, &mut self.file) {
            (Origin::File { position, .. }, Some(file)) => {
                file.save(record, mask, position.map(|position| (position, &over.record)))?
            }
            (Origin::File { .. }, None) => self.save_in_catalog(record, mask, None)?,
            (Origin::Catalog { base, .. }, _) => {
                self.save_in_catalog(record, mask, base.map(|base| (base, &over.record)))?
            }
        };
        if let Saved::Done { opened, .. } = &saved {
            self.last_saved = Some(opened.origin.clone());
        }
        Ok(saved)
    }

    fn save_in_catalog(
        &self,
        record: &Record,
        mask: &Arc<Mask>,
        base: Option<(Revision, &Record)>,
    ) -> Result<Saved> {
        let catalog = self.searchable()?;
        Ok(match catalog.save(record, mask, base)? {
            catalog::Saved::Done { entry, merged, mut notes } => {
                notes.extend(merged.map(|change| tr!("store-merged", who = change.who)));
                Saved::Done { opened: opened(catalog, &entry), notes }
            }
            catalog::Saved::Refused { record, findings, newer } => {
                let newer = newer.map(|revision| catalog.version(revision)).transpose()?.flatten();
                Saved::Refused {
                    record,
                    findings,
                    newer: newer.map(|entry| opened(catalog, &entry)),
                }
            }
            catalog::Saved::Conflict { theirs, by } if theirs.deleted => {
                Saved::Deleted { theirs: opened(catalog, &theirs), who: by.who }
            }
            catalog::Saved::Conflict { theirs, by } => {
                Saved::Conflict { theirs: opened(catalog, &theirs), who: by.who }
            }
        })
    }
}

pub(super) fn opened(catalog: &Catalog, entry: &Entry) -> Opened {
    Opened {
        record: Record::clone(&entry.record),
        mask: Arc::clone(&entry.mask),
        origin: Origin::Catalog { path: catalog.path().to_owned(), base: Some(entry.revision()) },
    }
}

/// Runs `work` so that a write to a locked catalogue fails after a moment. See [`locked_by`].
pub(crate) fn without_waiting<T>(work: impl FnOnce() -> T) -> T {
    catalog::with_timeout(std::time::Duration::from_millis(150), work)
}

/// Who has locked the catalogue, if that is why a write failed.
pub(crate) fn locked_by(error: &anyhow::Error) -> Option<&str> {
    match error.downcast_ref()? {
        CatalogError::Busy(who) => Some(who),
        _ => None,
    }
}
