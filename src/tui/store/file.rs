//! A file of records that is edited in place. Every save writes it at once.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use compact_str::CompactString;

use super::index::{Index, Names};
use super::{Exchange, Opened, Saved};
use crate::catalog::{Catalog, Origin};
use crate::check::{Finding, Key, Lookup, host};
use crate::codec::{self, Encoding, RecordFile};
use crate::compare;
use crate::format::Mask;
use crate::practice::Practice;
use crate::record::Record;

const MOST_NAMESAKES: usize = 8;

/// The error of a write to a file that is no longer there.
#[derive(Debug)]
pub(crate) struct FileRemoved(PathBuf);

impl std::fmt::Display for FileRemoved {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&tr!("store-file-removed", path = self.0.display()))
    }
}

pub(crate) struct OpenFile {
    records: RecordFile,
    /// The file as it was before someone else last wrote it.
    earlier: Option<RecordFile>,
    practice: Arc<Practice>,
    /// Made when a check first looks for another record.
    index: OnceCell<Index>,
    pub(super) beside: Option<Arc<Catalog>>,
    /// Counts the times that the records may have changed.
    generation: usize,
    /// What would take the last batch back.
    pub(super) way_back: Vec<Exchange>,
}

impl OpenFile {
    pub(crate) fn read(
        path: &Path,
        encoding: Option<Encoding>,
        practice: Arc<Practice>,
    ) -> Result<Self> {
        // A draft remembers the path, and may be taken up from another folder.
        let records = RecordFile::open(&std::path::absolute(path)?, encoding)?;
        let (earlier, index, beside, generation, way_back) = Default::default();
        Ok(Self { records, earlier, practice, index, beside, generation, way_back })
    }

    pub(crate) fn path(&self) -> &Path {
        self.records.path()
    }

    pub(crate) fn len(&self) -> usize {
        self.records.len()
    }

    pub(crate) fn records(&self) -> &RecordFile {
        &self.records
    }

    fn records_mut(&mut self) -> &mut RecordFile {
        self.index.take();
        self.generation += 1;
        &mut self.records
    }

    pub(crate) fn generation(&self) -> usize {
        self.generation
    }

    /// Reads the file again, as it is on the disk now.
    fn reread(&mut self) -> Result<()> {
        let now = self.records.reopen().with_context(|| self.path().display().to_string())?;
        self.earlier = Some(std::mem::replace(self.records_mut(), now));
        Ok(())
    }

    /// The record at `position`, from 0.
    pub(crate) fn open(&self, position: usize) -> Result<Opened> {
        let record = self.records.get(position).map_err(|damage| anyhow!(damage.to_string()))?;
        let mask = Arc::clone(self.practice.definitions.mask_for(&record));
        Ok(Opened { record, mask, origin: self.origin(Some(position)) })
    }

    pub(crate) fn findings(&self, record: &Record, mask: &Mask) -> Vec<Finding> {
        self.practice.checker.check(record, mask, self)
    }

    pub(super) fn origin(&self, position: Option<usize>) -> Origin {
        Origin::File { path: self.path().to_owned(), position }
    }

    /// Takes the record out of the file, if the file is still as it was read.
    pub(crate) fn remove(&mut self, position: usize, record: &Record) -> Result<()> {
        if self.record(position).as_ref() != Some(record) {
            bail!(tr!("store-file-changed"));
        }
        self.records_mut().remove(position);
        self.write(RecordFile::save)?.ok_or_else(|| anyhow!(tr!("store-file-changed")))?;
        self.close_gap(position);
        Ok(())
    }

    /// Replaces many records at once, or none. Returns the copy that is kept of the file as it was.
    pub(super) fn replace_all<'r>(
        &mut self,
        changes: impl Iterator<Item = (usize, &'r Record)>,
    ) -> Result<PathBuf> {
        for (position, record) in changes {
            if let Err(refusal) = self.records_mut().replace(position, record) {
                self.records.discard();
                bail!(tr!(
                    "store-file-refused",
                    number = position + 1,
                    reason = refusal.to_string()
                ));
            }
        }
        self.write(RecordFile::save_with_backup)?.ok_or_else(|| anyhow!(tr!("store-file-changed")))
    }

    /// Adds a record that was removed, as it was, whatever its findings.
    pub(crate) fn put_back(&mut self, record: &Record) -> Result<Origin> {
        let position =
            self.records_mut().add(record).map_err(|refusal| anyhow!(refusal.to_string()))?;
        self.write(RecordFile::save)?.ok_or_else(|| anyhow!(tr!("store-file-changed")))?;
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
        let mut record = record.without_empty_subfields();
        let (mut position, mut newer) = (None, None);
        if let Some((was_at, base)) = over {
            position = self.find(was_at, base);
            match position.map(|position| self.open(position)).transpose()? {
                Some(theirs) if theirs.record != *base => {
                    let merge =
                        compare::merge(base, &record, &theirs.record, |tag| mask.repeatable(tag));
                    if !merge.conflicts().is_empty() {
                        let who = tr!("store-someone-else");
                        return Ok(Some(Saved::Conflict { theirs, who }));
                    }
                    (record, newer) = (merge.resolve(&[]), Some(theirs));
                }
                Some(_) => {}
                None => notes = vec![tr!("store-file-record-gone")],
            }
        }
        notes.extend(self.practice.checker.maintain(&mut record, mask));
        let findings = self.findings(&record, mask);
        if findings.iter().any(Finding::is_fatal) {
            return Ok(Some(Saved::Refused { record, findings, newer }));
        }
        // Making the index again would take longer than the save.
        let index = self.index.take();
        let replaced = position.and_then(|position| self.record(position));
        let placed = match position {
            Some(position) => self.records_mut().replace(position, &record).map(|()| position),
            None => self.records_mut().add(&record),
        };
        let position = placed.map_err(|refusal| anyhow!(refusal.to_string()))?;
        if self.write(RecordFile::save)?.is_none() {
            return Ok(None);
        }
        let opened = Opened { mask: Arc::clone(mask), ..self.open(position)? };
        if let Some(mut index) = index {
            replaced.inspect(|old| index.forget(position, &Names::of(old, &self.practice)));
            index.add(position, Names::of(&opened.record, &self.practice));
            self.index = index.into();
        }
        Ok(Some(Saved::Done { opened, notes }))
    }

    /// None if someone else has written the file, which has then been read again. What could not
    /// be written is dropped here, because the form still has it.
    fn write<T>(
        &mut self,
        save: fn(&mut RecordFile) -> Result<T, codec::Error>,
    ) -> Result<Option<T>> {
        match save(self.records_mut()) {
            Ok(done) => Ok(Some(done)),
            Err(error) => {
                self.records.discard();
                match error {
                    _ if self.path().try_exists().is_ok_and(|exists| !exists) => {
                        bail!(FileRemoved(self.path().to_owned()))
                    }
                    codec::Error::Changed => self.reread().map(|()| None),
                    error => Err(error.into()),
                }
            }
        }
    }

    /// Where a record is now that others may have moved or changed it. In doubt it is nowhere,
    /// since a record too many does less harm than a change to the wrong one.
    fn find(&self, was_at: usize, base: &Record) -> Option<usize> {
        if self.record(was_at).as_ref() == Some(base) {
            return Some(was_at);
        }
        let heading = |record: &Record| {
            self.practice.displays.heading(record, self.practice.definitions.mask_for(record))
        };
        let own_heading = heading(base);
        let is_namesake = |record: &Record| {
            record.id() == base.id() && (base.id().is_some() || heading(record) == own_heading)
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

    pub(super) fn record(&self, position: usize) -> Option<Record> {
        self.records.get(position).ok()
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::of(&self.records, &self.practice))
    }
}

/// As in `maska check`, the catalogue supplies the hosts that the file lacks, and the inventory
/// numbers that are in use.
impl Lookup for OpenFile {
    fn by_id(&self, id: &str) -> Option<Arc<Record>> {
        let namesakes = self.index().with_id(id).iter().filter_map(|&at| self.record(at));
        let in_file = namesakes.take(MOST_NAMESAKES).find(host::can_be_host);
        in_file.map(Arc::new).or_else(|| self.beside.as_ref()?.by_id(id))
    }

    fn by_key(&self, key: &Key) -> Vec<Arc<Record>> {
        match (self.index().with_key(key), &self.beside) {
            ([], Some(catalog)) if host::is_key(key) => catalog.by_key(key),
            (positions, _) => {
                let records = positions.iter().filter_map(|&at| self.record(at));
                records.take(MOST_NAMESAKES).map(Arc::new).collect()
            }
        }
    }

    fn ids_by_key(&self, key: &Key) -> Vec<CompactString> {
        let ids = self.index().with_key(key).iter().filter_map(|&at| self.index().id(at));
        let stored = self.beside.iter().flat_map(|catalog| catalog.ids_by_key(key));
        ids.take(MOST_NAMESAKES).cloned().chain(stored).collect()
    }
}
