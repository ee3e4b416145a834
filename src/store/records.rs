//! One record at a time: getting, saving, deleting and restoring it.
//!
//! A fatal finding refuses a save, and a newer version is never overwritten: it is merged, or comes
//! back as a conflict. [`Practice::prepare_save`] decides that for a catalogue and a file alike.
//!
//! [`Practice::prepare_save`]: crate::practice::Practice::prepare_save

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};

use super::Store;
use crate::catalog::{self, Catalog, Entry, Revision};
use crate::check::{Finding, Lookup};
use crate::config::Action;
use crate::format::Mask;
use crate::link::LinkField;
use crate::practice::Practice;
use crate::record::{Record, RecordId};

/// A record as the store has it, or a new one that it does not have yet.
#[derive(Clone, Debug)]
pub(crate) struct Opened {
    pub(crate) record: Record,
    pub(crate) mask: Arc<Mask>,
    pub(crate) origin: Origin,
}

/// Where a record is to be saved. A new record has no base or position there yet. Drafts store it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Origin {
    Catalog {
        #[serde(with = "any_path")]
        path: PathBuf,
        base: Option<Revision>,
    },
    File {
        #[serde(with = "any_path")]
        path: PathBuf,
        /// From 0.
        position: Option<usize>,
    },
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

impl Origin {
    pub(crate) fn path(&self) -> &Path {
        let (Self::Catalog { path, .. } | Self::File { path, .. }) = self;
        path
    }

    /// The record's ID, if it is stored in a catalogue.
    pub(crate) fn id(&self) -> Option<RecordId> {
        self.revision().map(|revision| revision.id)
    }

    /// The record's position from 0, if it is stored in a file.
    pub(crate) fn position(&self) -> Option<usize> {
        if let Self::File { position, .. } = self { *position } else { None }
    }

    pub(super) fn revision(&self) -> Option<Revision> {
        if let Self::Catalog { base, .. } = self { *base } else { None }
    }
}

impl Opened {
    pub(super) fn of_entry(catalog: &Catalog, entry: Entry) -> Self {
        let origin = Origin::Catalog { path: catalog.path().into(), base: Some(entry.revision()) };
        Self { record: Arc::unwrap_or_clone(entry.record), mask: entry.mask, origin }
    }

    pub(crate) fn id(&self) -> Option<RecordId> {
        self.origin.id()
    }

    pub(crate) fn is_new(&self) -> bool {
        self.id().is_none() && self.origin.position().is_none()
    }
}

impl Store {
    /// `None` for a record that is deleted or was never there. A damaged record of a file gives the
    /// error [`Unreadable`](super::Unreadable).
    pub(crate) fn get(&self, number: RecordId) -> Result<Option<Opened>> {
        if let Some(file) = self.edited_file()? {
            return file.position_of(number).map(|position| file.get(position)).transpose();
        }
        let catalog = self.catalog()?;
        Ok(catalog.get(number)?.filter(|it| !it.deleted).map(|it| Opened::of_entry(catalog, it)))
    }

    /// The same, for a record that has to be there.
    pub(crate) fn require(&self, number: RecordId) -> Result<Opened> {
        self.get(number)?.with_context(|| tr!("store-no-such-record", id = number))
    }

    /// The newest version of a record of the catalogue, even if it is deleted or a file is edited.
    pub(crate) fn open(&self, id: RecordId) -> Result<Opened> {
        let catalog = self.catalog()?;
        let entry = catalog.get(id)?.with_context(|| tr!("store-no-such-record", id = id))?;
        Ok(Opened::of_entry(catalog, entry))
    }

    /// The record that a link in `record` leads to: in the file, or else in the catalogue.
    pub(crate) fn link_target(
        &self,
        link: &LinkField,
        record: &Record,
        practice: &Practice,
    ) -> Result<Opened> {
        let find = |others: &dyn Lookup| match link.number() {
            Some(_) => practice
                .checker
                .host(record, others)
                .or_else(|| practice.checker.serial(link, others)),
            None => others.by_id(link.id()?),
        };
        let host = link.number().and_then(|_| find(&*self.lookup()));
        let is_target = |Opened { record, mask, .. }: &Opened| match link.number() {
            Some(_) => host.as_deref() == Some(record),
            None => {
                record.id().is_some_and(|id| link.id() == Some(id)) && link.accepts(record, mask)
            }
        };
        if let Some(target) = self.edited_file()?.and_then(|file| file.records().find(is_target)) {
            return Ok(target);
        }
        let id = || find(&**self.catalog.as_ref()?)?.id()?.parse().ok();
        self.open(id().with_context(|| tr!("form-link-dangling"))?)
    }

    /// The version that has been saved since `opened` was read, if any, and whether it is deleted.
    pub(crate) fn newer_version(&self, opened: &Opened) -> Result<Option<(Opened, bool)>> {
        if opened.origin.position().is_some() {
            return Ok(self.require_file()?.saved_over(opened).map(|newer| (newer, false)));
        }
        let Some(base) = opened.origin.revision() else { return Ok(None) };
        let catalog = self.catalog()?;
        let newer = catalog.get(base.id)?.filter(|entry| entry.revision() != base);
        Ok(newer.map(|entry| (Opened::of_entry(catalog, entry.clone()), entry.deleted)))
    }

    /// The other book or person that an import has put under the ID of `opened`, if any.
    pub(crate) fn other_under_id(&self, opened: &Opened) -> Result<Option<Opened>> {
        let Some(id) = opened.id() else { return Ok(None) };
        let catalog = self.catalog()?;
        let Some(newest) = catalog.get(id)?.filter(|it| *it.record != opened.record) else {
            return Ok(None);
        };
        let is_other = !catalog.still_describes(id, &opened.record)?;
        Ok(is_other.then(|| Opened::of_entry(catalog, newest)))
    }

    /// A number that goes up whenever any record of the catalogue or the file changes.
    pub(crate) fn generation(&self) -> Result<i64> {
        if let Some(file) = self.edited_file()? {
            return Ok(file.info().generation as i64);
        }
        Ok(self.catalog()?.changes(None, 1)?.first().map_or(0, |change| change.id.0))
    }

    /// `record` as one that is not stored yet.
    pub(crate) fn new_record(&self, record: Record, mask: &Arc<Mask>) -> Opened {
        Opened { record, mask: Arc::clone(mask), origin: self.new_origin() }
    }

    /// The same for a record that is to be linked to. Only a catalogue gives the ID that a link
    /// needs, so the record goes there even while a file is edited.
    pub(crate) fn new_link_target(&self, record: Record, mask: &Arc<Mask>) -> Result<Opened> {
        Ok(Self::of_catalog(Arc::clone(self.catalog()?)).new_record(record, mask))
    }

    pub(super) fn new_origin(&self) -> Origin {
        if let Ok(Some(file)) = self.edited_file() {
            return file.origin(None);
        }
        let path = self.catalog.as_ref().map(|catalog| catalog.path().to_owned());
        Origin::Catalog { path: path.unwrap_or_default(), base: None }
    }

    /// Whether work that was begun at `origin` can be saved here.
    pub(crate) fn holds(&self, origin: &Origin) -> bool {
        let (own, path) = (self.new_origin(), origin.path());
        std::mem::discriminant(&own) == std::mem::discriminant(origin)
            && (own.path() == path || path.canonicalize().is_ok_and(|path| path == self.path()))
    }

    /// Saves `record` in place of `over`, which is what was opened or last saved.
    pub(crate) fn save(&self, record: &Record, mask: &Arc<Mask>, over: &Opened) -> Result<Saved> {
        if let Origin::File { position, .. } = over.origin {
            return self.require_file()?.save(record, mask, position.map(|it| (it, &over.record)));
        }
        let base = over.origin.revision().map(|base| (base, &over.record));
        self.saved_in_catalog(self.catalog()?.save(record, mask, base)?)
    }

    /// Fails, with the reason, if this account may not delete the record.
    pub(crate) fn require_deletable(&self, opened: &Opened) -> Result<()> {
        match opened.id() {
            Some(_) => super::require_permission(self.catalog()?, Action::Delete),
            None if opened.is_new() => bail!(tr!("delete-not-stored")),
            None => Ok(()),
        }
    }

    /// Deletes the record, unless it has changed since it was opened.
    pub(crate) fn delete(&self, opened: &Opened) -> Result<()> {
        match (opened.origin.revision(), opened.origin.position()) {
            (Some(revision), _) => Ok(self.catalog()?.delete(revision)?),
            (_, Some(position)) => self.require_file()?.delete(position, &opened.record),
            (None, None) => bail!(tr!("delete-not-stored")),
        }
    }

    /// Brings back a deleted record. Returns where it is now, and a sentence that says so.
    pub(crate) fn undelete(&self, deleted: &Opened) -> Result<(Origin, String)> {
        match deleted.origin.revision() {
            Some(revision) => self.restore(revision, None),
            None => Ok((self.require_file()?.append(&deleted.record)?, tr!("delete-back-in-file"))),
        }
    }

    /// The same for an earlier version of a record of the catalogue. It is refused if the newest is
    /// no longer the one that was `seen`.
    pub(crate) fn restore(
        &self,
        revision @ Revision { id, version }: Revision,
        seen: Option<Revision>,
    ) -> Result<(Origin, String)> {
        match self.saved_in_catalog(self.catalog()?.restore(revision, seen)?)? {
            Saved::Done { opened, mut notes } => {
                notes.insert(0, tr!("history-version-restored", id = id, version = version));
                Ok((opened.origin, notes.join(" ")))
            }
            Saved::Refused { findings, .. } => {
                let first = findings.first().map(Finding::message_with_place);
                bail!(tr!("history-version-refused", finding = first.unwrap_or_default()))
            }
            Saved::Conflict { who, .. } | Saved::Deleted { who, .. } => {
                bail!(tr!("history-restore-overtaken", who = who))
            }
        }
    }

    fn saved_in_catalog(&self, saved: catalog::Saved) -> Result<Saved> {
        let catalog = self.catalog()?;
        let opened = |entry| Opened::of_entry(catalog, entry);
        Ok(match saved {
            catalog::Saved::Done { entry, merged, mut notes } => {
                notes.extend(merged.map(|change| tr!("store-merged", who = change.who)));
                Saved::Done { opened: opened(entry), notes }
            }
            catalog::Saved::Refused { record, findings, newer } => {
                let newer = newer.map(|revision| catalog.version(revision)).transpose()?.flatten();
                Saved::Refused { record, findings, newer: newer.map(opened) }
            }
            catalog::Saved::Conflict { theirs, by } if theirs.deleted => {
                Saved::Deleted { theirs: opened(theirs), who: by.who }
            }
            catalog::Saved::Conflict { theirs, by } => {
                Saved::Conflict { theirs: opened(theirs), who: by.who }
            }
        })
    }
}

/// A path as text or, when its name is in some older encoding, as bytes.
mod any_path {
    use std::ffi::OsString;
    use std::os::unix::ffi::{OsStrExt, OsStringExt};

    use super::{Deserialize, Path, PathBuf, Serialize};

    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Written {
        Text(PathBuf),
        Bytes(Vec<u8>),
    }

    pub(super) fn serialize<S: serde::Serializer>(path: &Path, out: S) -> Result<S::Ok, S::Error> {
        match path.to_str() {
            Some(text) => text.serialize(out),
            None => path.as_os_str().as_bytes().serialize(out),
        }
    }

    pub(super) fn deserialize<'de, D: serde::Deserializer<'de>>(
        from: D,
    ) -> Result<PathBuf, D::Error> {
        Ok(match Written::deserialize(from)? {
            Written::Text(path) => path,
            Written::Bytes(bytes) => OsString::from_vec(bytes).into(),
        })
    }
}
