//! A file of records as a store. [`EditedFile`] edits it in place, and every save writes it at once.
//!
//! | Module | Its one job |
//! |---|---|
//! | `snapshot` | reading all of a file that does not change meanwhile |
//! | `batch` | many of its records changed or deleted at once, and undoing that |
//! | `links` | which of its records link to which |
//! | `lookup` | its records by ID, ISSN and inventory number, for checks |
//! | `search` | its records in a scratch catalogue, for search commands |

mod batch;
mod links;
mod lookup;
mod search;
mod snapshot;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use rustc_hash::FxHashSet;

pub(super) use lookup::FileIndex;
pub(super) use snapshot::Snapshot;

use super::{Opened, Origin, Saved};
use crate::catalog::Catalog;
use crate::codec::{self, Encoding, Form, RecordFile};
use crate::format::Mask;
use crate::practice::{Practice, PreparedSave};
use crate::record::{Record, RecordId};
use batch::LastBatch;
use lookup::FileLookup;

/// The error of a write to a file that is no longer there.
#[derive(Debug, thiserror::Error)]
#[error("{}", tr!("store-file-removed", path = self.0.display()))]
pub(crate) struct FileRemoved(PathBuf);

/// The error of reading a damaged record. The file's other records can still be read.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Unreadable(String);

pub(crate) struct FileInfo {
    pub(crate) name: String,
    pub(crate) form: Form,
    pub(crate) encoding: Encoding,
    /// The number of records, damaged ones included.
    pub(crate) length: usize,
    /// Goes up whenever the records may have changed.
    pub(crate) generation: usize,
    /// What was assumed about the file as a whole.
    pub(crate) notes: Vec<String>,
}

pub(super) struct EditedFile {
    records: RecordFile,
    /// The file as it was before someone else last wrote it.
    earlier: Option<RecordFile>,
    pub(super) snapshot: Arc<Snapshot>,
    practice: Arc<Practice>,
    catalog: Option<Arc<Catalog>>,
    generation: usize,
    /// The position of the record that was saved last, unless records have moved since.
    last_saved: Option<usize>,
    undo: LastBatch,
}

impl EditedFile {
    pub(super) fn open(
        path: &Path,
        encoding: Option<Encoding>,
        practice: Arc<Practice>,
        catalog: Option<Arc<Catalog>>,
    ) -> Result<Self> {
        // A draft remembers the path, and may be resumed from another folder.
        let records = RecordFile::open(&std::path::absolute(path)?, encoding)?;
        let snapshot = Snapshot::of_saved(&records, &practice, &catalog);
        let (earlier, generation, last_saved, undo) = Default::default();
        Ok(Self { records, earlier, snapshot, practice, catalog, generation, last_saved, undo })
    }

    pub(super) fn info(&self) -> FileInfo {
        let Self { records, generation, .. } = self;
        FileInfo {
            name: records.path().file_name().unwrap_or_default().display().to_string(),
            form: records.form(),
            encoding: records.encoding(),
            length: records.len(),
            generation: *generation,
            notes: records.notes(),
        }
    }

    pub(super) fn origin(&self, position: Option<usize>) -> Origin {
        Origin::File { path: self.records.path().to_owned(), position }
    }

    /// The position, from 0, of the record with this number, if the file has so many.
    pub(super) fn position_of(&self, number: RecordId) -> Option<usize> {
        usize::try_from(number.0 - 1).ok().filter(|&position| position < self.records.len())
    }

    pub(super) fn get(&self, position: usize) -> Result<Opened> {
        let record = self.records.get(position).map_err(|damage| Unreadable(damage.to_string()))?;
        let mask = Arc::clone(self.practice.definitions.mask_for(&record));
        Ok(Opened { record, mask, origin: self.origin(Some(position)) })
    }

    /// All that can be read.
    pub(super) fn records(&self) -> impl Iterator<Item = Opened> {
        (0..self.records.len()).filter_map(|position| self.get(position).ok())
    }

    pub(super) fn lookup_for(&self, position: Option<usize>) -> FileLookup {
        self.snapshot.lookup_for(position.and_then(|position| self.records.offset(position)))
    }

    /// The record that the last save put in the place of `opened`, if it is another.
    pub(super) fn saved_over(&self, opened: &Opened) -> Option<Opened> {
        let position = self.last_saved.filter(|&it| opened.origin.position() == Some(it))?;
        self.get(position).ok().filter(|newest| newest.record != opened.record)
    }

    pub(super) fn refusal(&self, record: &Record) -> Option<String> {
        self.records.refusal(record).map(|refusal| refusal.to_string())
    }

    pub(super) fn require_present(&self) -> Result<()> {
        match self.records.path().try_exists() {
            Ok(false) => Err(FileRemoved(self.records.path().to_owned()).into()),
            _ => Ok(()),
        }
    }

    pub(super) fn recreate(&self) -> Result<()> {
        Ok(self.records.recreate()?)
    }

    /// Takes the record out of the file, if the file is still as it was read.
    pub(super) fn delete(&mut self, position: usize, record: &Record) -> Result<()> {
        if !self.has(position, record) {
            bail!(tr!("store-file-changed"));
        }
        self.records.remove(position);
        self.write(RecordFile::save)?.with_context(|| tr!("store-file-changed"))?;
        self.undo.forget(position);
        Ok(())
    }

    /// Adds a record at the end as it is, whatever its findings.
    pub(super) fn append(&mut self, record: &Record) -> Result<Origin> {
        let position = self.records.add(record).map_err(|refusal| anyhow!(refusal.to_string()))?;
        self.write(RecordFile::save)?.with_context(|| tr!("store-file-changed"))?;
        Ok(self.origin(Some(position)))
    }

    /// `over` is the record that is replaced, and where it was when it was opened.
    pub(super) fn save(
        &mut self,
        record: &Record,
        mask: &Arc<Mask>,
        over: Option<(usize, &Record)>,
    ) -> Result<Saved> {
        if let Some(saved) = self.try_to_save(record, mask, over, Vec::new())? {
            return Ok(saved);
        }
        let saved = self.try_to_save(record, mask, over, vec![tr!("store-file-merged")])?;
        saved.ok_or_else(|| anyhow!(tr!("store-file-changed")))
    }

    /// None if someone else has written the file, which has then been read again.
    fn try_to_save(
        &mut self,
        record: &Record,
        mask: &Arc<Mask>,
        over: Option<(usize, &Record)>,
        mut notes: Vec<String>,
    ) -> Result<Option<Saved>> {
        let position = over.and_then(|(was_at, base)| self.find(was_at, base));
        if over.is_some() && position.is_none() {
            notes = vec![tr!("store-file-record-gone")];
        }
        let base = over.map(|(_, base)| base);
        let newer =
            position.map(|it| self.get(it)).transpose()?.filter(|it| Some(&it.record) != base);
        let versions = base.zip(newer.as_ref().map(|newer| &newer.record));
        let prepared =
            self.practice.prepare_save(record, mask, versions, &self.lookup_for(position));
        let record = match prepared {
            PreparedSave::Ready { record, notes: more } => {
                notes.extend(more);
                record
            }
            PreparedSave::Refused { record, findings } => {
                return Ok(Some(Saved::Refused { record, findings, newer }));
            }
            PreparedSave::Conflict => {
                return Ok(
                    newer.map(|theirs| Saved::Conflict { theirs, who: tr!("store-someone-else") })
                );
            }
        };
        let placed = match position {
            Some(position) => self.records.replace(position, &record).map(|()| position),
            None => self.records.add(&record),
        };
        let position = placed.map_err(|refusal| anyhow!(refusal.to_string()))?;
        if self.write(RecordFile::save)?.is_none() {
            return Ok(None);
        }
        self.last_saved = Some(position);
        let opened = Opened { mask: Arc::clone(mask), ..self.get(position)? };
        Ok(Some(Saved::Done { opened, notes }))
    }

    /// None if someone else has written the file, which has then been read again. What could not
    /// be written is dropped here, because the caller still has it.
    fn write<T>(
        &mut self,
        save: impl FnOnce(&mut RecordFile) -> Result<T, codec::Error>,
    ) -> Result<Option<T>> {
        let outcome = self.require_present().and_then(|()| Ok(save(&mut self.records)?));
        self.records.discard();
        let outcome = match outcome {
            Err(error) if matches!(error.downcast_ref(), Some(codec::Error::Changed)) => {
                let now = self.records.reopen().with_context(|| self.snapshot.name.clone())?;
                self.earlier = Some(std::mem::replace(&mut self.records, now));
                None
            }
            outcome => Some(outcome?),
        };
        self.snapshot = Snapshot::of_saved(&self.records, &self.practice, &self.catalog);
        (self.generation, self.last_saved) = (self.generation + 1, None);
        Ok(outcome)
    }

    /// Finds a record that others may have moved or changed. If in doubt it gives `None`, because
    /// adding a second copy does less harm than changing the wrong record.
    fn find(&self, was_at: usize, base: &Record) -> Option<usize> {
        if self.has(was_at, base) {
            return Some(was_at);
        }
        let heading = |record: &Record| {
            self.practice.displays.heading(record, self.practice.definitions.mask_for(record))
        };
        let own_heading = heading(base);
        let inventory_numbers = |record: &Record| {
            let links = &self.practice.links;
            let subfields = record.fields.iter().flat_map(|field| {
                field.non_empty_subfields().filter(move |it| links.is_inventory_number(field, it))
            });
            FxHashSet::from_iter(subfields.map(|it| it.value.clone()))
        };
        let own_numbers = inventory_numbers(base);
        let is_namesake = |record: &Record| {
            record.id() == base.id()
                && (base.id().is_some()
                    || heading(record) == own_heading
                    || !inventory_numbers(record).is_disjoint(&own_numbers))
        };
        let namesakes_in = |file: &RecordFile| -> Vec<(usize, Record)> {
            let all = (0..file.len()).filter_map(|at| Some((at, file.get(at).ok()?)));
            all.filter(|(_, record)| is_namesake(record)).collect()
        };
        let mut now = namesakes_in(&self.records);
        let unchanged = now.iter().filter(|(_, record)| record == base).map(|(at, _)| *at);
        if let Some(position) = unchanged.min_by_key(|at| at.abs_diff(was_at)) {
            return Some(position);
        }
        let before = self.earlier.as_ref().map(namesakes_in).unwrap_or_default();
        let was_there = |record: &Record| before.iter().any(|(_, old)| old == record);
        if was_there(base) {
            now.retain(|(_, record)| !was_there(record));
        }
        let shares_most = |record: &Record| {
            let shared = base.fields.iter().filter(|field| record.fields.contains(field));
            shared.count() * 2 >= base.fields.len()
        };
        match now.as_slice() {
            [(position, only)] if base.id().is_some() || shares_most(only) => Some(*position),
            _ => None,
        }
    }

    fn has(&self, position: usize, record: &Record) -> bool {
        self.records.get(position).as_ref() == Ok(record)
    }
}
