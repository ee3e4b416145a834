//! The spool holds the records of a batch until they are stored, in memory or in a temporary file.

use std::fs::File;
use std::io::Write;
use std::os::unix::fs::FileExt;
use std::path::PathBuf;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::deletion::DeletionGuard;
use super::key_hash::KeyHash;
use super::link_counts::LinkCounter;
use super::lookup::MAX_OWNERS;
use super::sqlite::{pack, rows};
use super::{Catalog, CatalogError, Result, Revision};
use crate::check::host;
use crate::codec::parent_folder;
use crate::format::Mask;
use crate::link::NamedId;
use crate::record::{Record, RecordId};

/// Records wait in memory until they fill this many bytes.
const IN_MEMORY: usize = 4 << 20;

/// A record that is packed and ready for a spool. Packing can be done on any thread.
pub(crate) struct PackedRecord {
    pub(super) mask: Arc<Mask>,
    pub(super) id: Option<RecordId>,
    pub(super) named_ids: Vec<RecordId>,
    /// The keys by which articles find it, if it is a serial.
    pub(super) serial_keys: Vec<KeyHash>,
    /// Its mask was named, and is not merely the one that its content calls for.
    pub(super) has_named_mask: bool,
    data: Vec<u8>,
    keys: Vec<KeyHash>,
}

/// One waiting record.
#[derive(Debug)]
pub(super) struct SpoolItem {
    /// The version that it follows: 0 for a record that is new to the catalogue.
    pub(super) base: Revision,
    pub(super) mask: Arc<Mask>,
    pub(super) deleted: bool,
    pub(super) locked: bool,
    /// Its 000x does not hold its ID yet.
    pub(super) renumbered: bool,
    /// For an import: its mask was named, and is not merely the one that its content calls for.
    pub(super) has_named_mask: bool,
    /// For an import: it brings back a person's edit that a restore took away.
    pub(super) is_edit: bool,
    /// Which of an import's files it came from.
    pub(super) input: u32,
    /// Its position in the order in which the records were added to the spool.
    pub(super) arrival: u32,
    start: u64,
    pub(super) length: usize,
}

/// One of the records that came with the same ID, and the ID that it has now.
#[derive(Debug)]
pub(super) struct SameIdRecord {
    pub(super) mask: Arc<Mask>,
    pub(super) input: u32,
    pub(super) id: RecordId,
}

#[derive(Debug)]
pub(super) struct Spool {
    pub(super) items: Vec<SpoolItem>,
    /// For each ID that some record lost by renumbering: all the records that came with that ID, in
    /// their order.
    pub(super) moved: FxHashMap<RecordId, Vec<SameIdRecord>>,
    /// The links that are to be broken on purpose. The key is the record's arrival, the positions
    /// of the field and the subfield, and the old ID. The value is the unused ID that replaces it.
    pub(super) detached: FxHashMap<(u32, usize, usize, RecordId), RecordId>,
    /// Only an import and an undo have one, so it also tells that the records are not edits of the
    /// stored versions.
    pub(super) link_counter: Option<Arc<LinkCounter>>,
    /// Its records are earlier versions that an undo brings back.
    pub(super) is_undo: bool,
    /// It is one of the imports that first fill the catalogue.
    pub(super) is_first_load: bool,
    pub(super) guard: DeletionGuard,
    /// Each key with its record's `arrival`.
    keys: Vec<(KeyHash, u32)>,
    /// For each `arrival`, the record's position in `items`. [`Self::index_by_key`] fills it.
    positions: Vec<Option<u32>>,
    arrivals: u32,
    /// Beside the catalogue, since the folder for temporary files is often small.
    folder: PathBuf,
    file: Option<File>,
    in_file: u64,
    tail: Vec<u8>,
}

impl Catalog {
    pub(super) fn packed(&self, record: &Record, mask: &Arc<Mask>) -> PackedRecord {
        let id = record.id().and_then(|id| id.parse().ok());
        PackedRecord {
            mask: Arc::clone(mask),
            id: id.filter(|id: &RecordId| id.0 <= rows::HIGHEST_ID),
            named_ids: self.practice.links.named_ids(record, mask).collect(),
            serial_keys: host::keys(record).map(|key| KeyHash::of_key(&key)).collect(),
            has_named_mask: false,
            data: pack::pack(record),
            keys: self.keys(record, mask),
        }
    }
}

impl Spool {
    pub(super) fn new(catalog: &Catalog) -> Self {
        Self {
            items: Vec::new(),
            moved: FxHashMap::default(),
            detached: FxHashMap::default(),
            link_counter: None,
            is_undo: false,
            is_first_load: false,
            guard: DeletionGuard::default(),
            keys: Vec::new(),
            positions: Vec::new(),
            arrivals: 0,
            folder: parent_folder(catalog.path()).to_owned(),
            file: None,
            in_file: 0,
            tail: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, base: Revision, packed: PackedRecord) -> Result<&mut SpoolItem> {
        if self.tail.len() > IN_MEMORY {
            self.spill().map_err(CatalogError::at(&self.folder))?;
        }
        let (arrival, start) = (self.arrivals, self.in_file + self.tail.len() as u64);
        self.arrivals += 1;
        self.keys.extend(packed.keys.iter().map(|&key| (key, arrival)));
        self.tail.extend_from_slice(&packed.data);
        Ok(self.items.push_mut(SpoolItem {
            base,
            mask: packed.mask,
            deleted: false,
            locked: false,
            renumbered: packed.id != Some(base.id),
            has_named_mask: packed.has_named_mask,
            is_edit: false,
            input: 0,
            arrival,
            start,
            length: packed.data.len(),
        }))
    }

    fn spill(&mut self) -> std::io::Result<()> {
        let mut file = match self.file.take() {
            Some(file) => file,
            None => tempfile::tempfile_in(&self.folder).or_else(|_| tempfile::tempfile())?,
        };
        file.write_all(&self.tail)?;
        self.file = Some(file);
        self.in_file += self.tail.len() as u64;
        self.tail.clear();
        Ok(())
    }

    /// Puts the records in ID order. Of several with one ID, the last to arrive stays.
    pub(super) fn sort(&mut self) {
        self.items.par_sort_unstable_by_key(|item| (item.base.id, std::cmp::Reverse(item.arrival)));
        self.items.dedup_by_key(|item| item.base.id);
    }

    /// Makes storing fail if any record added so far is edited before then. Otherwise only that
    /// record would be left out.
    pub(super) fn require_all_unchanged(&mut self) {
        self.guard.unchanged.extend(self.items.iter().map(|item| item.base));
    }

    /// Makes the sorted records findable by their keys. Call it again after removing any.
    pub(super) fn index_by_key(&mut self) {
        let mut positions = vec![None; self.arrivals as usize];
        for (position, item) in (0..).zip(&self.items).filter(|(_, item)| !item.deleted) {
            positions[item.arrival as usize] = Some(position);
        }
        self.keys.retain(|&(_, arrival)| positions[arrival as usize].is_some());
        self.keys.par_sort_unstable_by_key(|&(key, arrival)| (key, positions[arrival as usize]));
        self.positions = positions;
    }

    /// The record as it is to be stored.
    pub(super) fn record(&self, catalog: &Catalog, item: &SpoolItem) -> Result<Record> {
        let record = match (item.start.checked_sub(self.in_file), &self.file) {
            (None, Some(file)) => {
                let mut data = vec![0; item.length];
                file.read_exact_at(&mut data, item.start)
                    .map_err(CatalogError::at(&self.folder))?;
                pack::unpack(&data)
            }
            (start, _) => pack::unpack(&self.tail[start.unwrap_or(0) as usize..][..item.length]),
        };
        let mut record = record.ok_or_else(CatalogError::damaged)?;
        if item.renumbered {
            record.set_id(item.base.id);
        }
        if !self.moved.is_empty() {
            catalog
                .practice
                .links
                .renumber(&mut record, &item.mask, |named| self.new_id(named, item));
        }
        Ok(record)
    }

    /// The ID that a link should have after renumbering. Each COBISS database numbers its own
    /// records, so only records of the kind that the link needs are considered. If several came
    /// with the ID, the one from the link's own file is chosen.
    fn new_id(&self, named: &NamedId, item: &SpoolItem) -> Option<RecordId> {
        let same_id = self.moved.get(&named.id).into_iter().flatten();
        let fitting = same_id.filter(|it| named.may_mean(&it.mask));
        let detached = || self.detached.get(&(item.arrival, named.field, named.subfield, named.id));
        fitting
            .min_by_key(|it| it.input != item.input)
            .map(|it| it.id)
            .or_else(|| detached().copied())
    }

    /// The first few records that have the key. [`Self::index_by_key`] must have been called.
    pub(super) fn owners(&self, key: KeyHash) -> impl Iterator<Item = RecordId> {
        let from = self.keys.partition_point(|(own, _)| *own < key);
        let found = self.keys[from..].iter().take_while(move |(own, _)| *own == key);
        let positions = found.filter_map(|&(_, arrival)| self.positions[arrival as usize]);
        positions.take(MAX_OWNERS).map(|at| self.items[at as usize].base.id)
    }

    pub(super) fn find(&self, id: RecordId) -> Option<&SpoolItem> {
        self.items.get(self.items.binary_search_by_key(&id, |item| item.base.id).ok()?)
    }
}
