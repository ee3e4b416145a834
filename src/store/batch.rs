//! Changing many records at once, all or none, and undoing that.
//!
//! A batch is built from changes that are already known ([`Store::batch_of`]), or during a scan
//! ([`Store::rewrite`]), which keeps no record in memory. [`Batch::apply`] then stores it.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};

use super::{Opened, ScanObserver, Scanned, Selection, Store, map_hits};
use crate::catalog::{
    self, BatchOutcome, Change, ChangeId, Entry, IfLinked, Progress, Revision, TargetCache,
};
use crate::check::{Finding, Lookup};
use crate::codec::{self, AtomicFile, RecordSlot};
use crate::format::Mask;
use crate::record::{Record, RecordId};

/// How many of a catalogue's batches are offered for undoing.
const MAX_UNDOABLE: usize = 200;

/// A stored record, and what is to take its place.
#[derive(Clone)]
pub(crate) struct RecordUpdate {
    pub(crate) before: Opened,
    pub(crate) record: Record,
    pub(crate) mask: Arc<Mask>,
}

/// What is to become of the record being scanned.
#[derive(Clone, Copy)]
pub(crate) enum Replacement<'a> {
    Record(&'a Record, &'a Arc<Mask>),
    Deletion(IfLinked),
}

/// Replaces or deletes the record being scanned, or says why the store cannot hold the new one.
pub(crate) type Replace<'a> = &'a mut dyn FnMut(Replacement) -> Result<(), String>;

/// Where [`Store::rewrite`] puts the records.
pub(crate) enum Destination<'a> {
    /// Nowhere, for a preview.
    Nowhere,
    Catalog,
    File(AtomicFile),
    /// The whole file goes here, and its own place is left alone.
    Stream(&'a mut dyn Write),
}

/// Changes that are ready to be stored. Dropping it changes nothing.
pub(crate) struct Batch<'s>(Staged<'s>);

enum Staged<'s> {
    Catalog(catalog::Batch<'s>),
    Edits { store: &'s Store, changes: Vec<RecordUpdate>, deletions: Vec<Opened> },
    Rewritten { name: String, new: Option<AtomicFile>, changed: usize },
}

/// What came of a batch.
pub(crate) struct BatchResult {
    pub(crate) applied: BatchOutcome,
    /// The copy that is kept of a file as it was.
    pub(crate) backup: Option<PathBuf>,
}

/// A batch that [`Store::undo`] can take back.
pub(crate) struct UndoableBatch {
    /// Its entry in the history. A file has none, and can undo only its last batch.
    pub(crate) change: Option<Change>,
    pub(crate) description: String,
}

impl Destination<'_> {
    /// The file at `path`, or else the catalogue. Call it before the file is opened, so that another
    /// program's write in between is noticed.
    pub(crate) fn in_place(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path else { return Ok(Self::Catalog) };
        // Opening a missing file gives a better message than this would.
        let new = path.exists().then(|| AtomicFile::begin(path)).transpose();
        Ok(new.with_context(|| path.display().to_string())?.map_or(Self::Nowhere, Self::File))
    }
}

impl Batch<'_> {
    /// Adds a deletion to a batch that [`Store::batch_of`] made.
    ///
    /// A catalogue looks at the links again when the batch is applied, since colleagues work in it.
    /// In a file the caller must have done so: a file that someone else has written is not replaced.
    pub(crate) fn delete(&mut self, opened: Opened, if_linked: IfLinked) -> Result<()> {
        match (&mut self.0, opened.origin.revision()) {
            (Staged::Catalog(batch), Some(base)) => {
                batch.delete(base, &opened.record, &opened.mask, if_linked)?;
            }
            (Staged::Edits { deletions, .. }, None) if !opened.is_new() => deletions.push(opened),
            _ => bail!(tr!("delete-not-stored")),
        }
        Ok(())
    }

    /// Makes a catalogue's batch fail if a colleague changes one of these records before it is stored.
    pub(crate) fn require_unchanged(&mut self, revisions: Vec<Revision>) {
        if let Staged::Catalog(batch) = &mut self.0 {
            batch.require_unchanged(revisions);
        }
    }

    /// Stores the changes, except those to records that have been edited since they were read.
    /// `note` is what a history will call the batch.
    pub(crate) fn apply(self, note: &str, progress: Progress) -> Result<BatchResult> {
        match self.0 {
            Staged::Catalog(batch) => {
                Ok(BatchResult { applied: batch.apply(note, progress)?, backup: None })
            }
            Staged::Edits { store, changes, deletions } => {
                store.require_file()?.apply(changes, deletions)
            }
            Staged::Rewritten { name, new, changed } => {
                let backup = new
                    .filter(|_| changed > 0)
                    .map(|new| crate::interruption::commit(|| new.commit_with_backup()));
                let applied = BatchOutcome { changed, ..BatchOutcome::default() };
                Ok(BatchResult { applied, backup: backup.transpose().context(name)? })
            }
        }
    }
}

impl Store {
    /// Why a file's form or encoding cannot hold the record. A catalogue holds any.
    pub(crate) fn refusal(&self, record: &Record) -> Option<String> {
        self.edited_file().ok()??.refusal(record)
    }

    /// The findings that other records would gain if the record `number` became `after`, by their
    /// numbers. Do not call it from a scan's `work`: for a file it needs the other cores itself.
    pub(crate) fn findings_caused_elsewhere(
        &self,
        number: RecordId,
        after: &Record,
    ) -> Result<Vec<(RecordId, Vec<Finding>)>> {
        match self.snapshot() {
            Some(file) => file.findings_caused_elsewhere(number, after),
            None => Ok(self.catalog()?.findings_caused_elsewhere(number, after)?),
        }
    }

    /// The records that link to this one, by its ID or its ISSN. In a file, only its own records
    /// count. Do not call it from a scan's `work`, for the same reason as above.
    pub(crate) fn numbers_linking_to(&self, number: RecordId) -> Result<Vec<RecordId>> {
        match self.snapshot() {
            Some(file) => file.numbers_linking_to(number),
            None => Ok(self.catalog()?.ids_linking_to(number)?),
        }
    }

    pub(crate) fn batch_of(&self, changes: Vec<RecordUpdate>) -> Result<Batch<'_>> {
        let Some(catalog) = self.own_catalog() else {
            return Ok(Batch(Staged::Edits { store: self, changes, deletions: Vec::new() }));
        };
        let mut batch = catalog.batch();
        for RecordUpdate { before, record, mask } in changes {
            batch.put(
                before.origin.revision().with_context(|| tr!("form-not-stored"))?,
                &record,
                &mask,
            )?;
        }
        Ok(Batch(Staged::Catalog(batch)))
    }

    /// A scan in which `work` may replace or delete each record. In a file, all else keeps its bytes. Also
    /// returns the number of damaged records, as [`Self::scan`] does.
    pub(crate) fn rewrite<T: Send>(
        &self,
        selection: &Selection,
        mut destination: Destination,
        observer: &mut dyn ScanObserver,
        work: impl Fn(Scanned, Replace) -> T + Sync,
        mut sink: impl FnMut(T) -> Result<()>,
    ) -> Result<(Batch<'_>, usize)> {
        let Some(file) = self.snapshot() else {
            let (catalog, is_kept) = (self.catalog()?, matches!(destination, Destination::Catalog));
            let work = |hit: &(usize, Entry), others: &dyn Lookup| {
                let mut new = None;
                let result = work(Scanned::of_hit(hit, others), &mut |replacement| {
                    let (record, mask, deletion) = match replacement {
                        Replacement::Record(record, mask) => (record, mask, None),
                        Replacement::Deletion(how) => (&*hit.1.record, &hit.1.mask, Some(how)),
                    };
                    new = is_kept
                        .then(|| (hit.1.revision(), record.clone(), Arc::clone(mask), deletion));
                    Ok(())
                });
                (result, new)
            };
            let (mut batch, targets) = (catalog.batch(), TargetCache::default());
            let work = |hits: Vec<(usize, Entry)>| {
                let others = catalog.snapshot_lookup().for_scan(&targets, &hits);
                hits.iter().map(|hit| work(hit, &others)).collect::<Vec<_>>()
            };
            map_hits(catalog, &selection.query(), observer, work, |results| {
                results.into_iter().try_for_each(|(result, new)| {
                    match new {
                        Some((base, record, mask, None)) => batch.put(base, &record, &mask)?,
                        Some((base, record, mask, Some(if_linked))) => {
                            batch.delete(base, &record, &mask, if_linked)?;
                        }
                        None => {}
                    }
                    sink(result)
                })
            })?;
            return Ok((Batch(Staged::Catalog(batch)), 0));
        };
        let (name, form, mut changed) = (file.name.clone(), file.input().reader().form(), 0);
        if !form.is_writable() {
            bail!("{name}: {}", tr!("codec-read-only-form", form = form.to_string()));
        }
        let work = |entry, slot: &mut RecordSlot| {
            file.visit(entry, selection, |scanned| {
                let mut is_replaced = false;
                let result = work(scanned, &mut |replacement| {
                    match replacement {
                        Replacement::Record(record, _) => {
                            slot.replace(record).map_err(|it| it.to_string())?
                        }
                        Replacement::Deletion(_) => slot.remove(),
                    }
                    is_replaced = true;
                    Ok(())
                });
                (result, is_replaced)
            })
        };
        let out: &mut dyn Write = match &mut destination {
            Destination::File(new) => new,
            Destination::Stream(out) => out,
            Destination::Nowhere | Destination::Catalog => &mut std::io::sink(),
        };
        let damaged = file.read(observer, |reader, report| {
            reader.rewrite(out, work, |visited| match visited {
                Ok(visited) => report(&[]).and_then(|()| {
                    let Some((result, is_replaced)) = visited else { return Ok(()) };
                    changed += usize::from(is_replaced);
                    sink(result)
                }),
                Err(damage) => report(&[damage]),
            })
        });
        let new = if let Destination::File(new) = destination { Some(new) } else { None };
        let damaged = damaged.map_err(|error| match error.downcast() {
            Ok(cause) if new.is_some() => anyhow::anyhow!("{name}: {}", codec::Error::Write(cause)),
            Ok(cause) => cause.into(),
            Err(error) => error,
        })?;
        Ok((Batch(Staged::Rewritten { name, new, changed }), damaged))
    }

    /// The batches that are not wholly undone, the newest first. The error says that there is none.
    pub(crate) fn undoable_batches(&self) -> Result<Vec<UndoableBatch>> {
        if let Some(file) = self.edited_file()? {
            anyhow::ensure!(file.last_batch_length() > 0, tr!("undo-none-in-file"));
            let description = tr!("history-records", count = file.last_batch_length());
            return Ok(vec![UndoableBatch { change: None, description }]);
        }
        let mut changes = self.catalog()?.batches(MAX_UNDOABLE)?;
        changes.retain(|change| change.undone_by.is_none());
        anyhow::ensure!(!changes.is_empty(), tr!("undo-none"));
        let undoable = |it: Change| UndoableBatch { description: it.summary(), change: Some(it) };
        Ok(changes.into_iter().map(undoable).collect())
    }

    /// What [`Self::undo`] would drop and leave alone, or why it would be refused.
    pub(crate) fn preview_undo(
        &self,
        change: Option<ChangeId>,
        progress: Progress,
    ) -> Result<BatchOutcome> {
        match change {
            Some(change) => Ok(self.catalog()?.preview_undo(change, progress)?),
            None => self.require_file()?.preview_undo(),
        }
    }

    /// Takes back a change in the history or, with none, a file's last batch.
    pub(crate) fn undo(
        &self,
        change: Option<ChangeId>,
        progress: Progress,
    ) -> Result<BatchOutcome> {
        match change {
            Some(change) => Ok(self.catalog()?.undo(change, progress)?),
            None => self.require_file()?.undo_last_batch(),
        }
    }
}
