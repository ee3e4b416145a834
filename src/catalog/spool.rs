//! The records of a batch while they wait, and the catalogue as it will be with them in it.

use std::fs::File;
use std::io::Write;
use std::os::unix::fs::FileExt;
use std::path::PathBuf;
use std::sync::Arc;

use compact_str::CompactString;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::filing::Digest;
use super::import::LinkCounter;
use super::lookup::{FEW, written};
use super::store::pack;
use super::store::rows::{self, NewVersion};
use super::{Catalog, CatalogError, Result, Revision};
use crate::check::{Key, Lookup, Subject, host};
use crate::codec::parent_folder;
use crate::format::Mask;
use crate::link::{NamedId, Version};
use crate::record::{Record, RecordId};

/// Records wait in memory until they fill this many bytes.
const IN_MEMORY: usize = 4 << 20;

/// A record made ready for a spool. That is work which any thread may do.
pub(crate) struct Packed {
    pub(super) mask: Arc<Mask>,
    pub(super) id: Option<RecordId>,
    pub(super) named_ids: Vec<RecordId>,
    data: Vec<u8>,
    keys: Vec<Digest>,
}

/// One waiting record.
#[derive(Debug)]
pub(super) struct Item {
    /// The version that it follows: 0 for a record that is new to the catalogue.
    pub(super) base: Revision,
    pub(super) mask: Arc<Mask>,
    pub(super) deleted: bool,
    pub(super) locked: bool,
    /// Its 000x does not hold its ID yet.
    pub(super) renumbered: bool,
    /// Which of an import's files it came from.
    pub(super) input: u32,
    /// Its position among the records as they arrived.
    pub(super) arrival: u32,
    start: u64,
    pub(super) length: usize,
}

/// One of the records that came with the same ID, and the ID that it has now.
#[derive(Debug)]
pub(super) struct Namesake {
    pub(super) mask: Arc<Mask>,
    pub(super) input: u32,
    pub(super) id: RecordId,
}

#[derive(Debug)]
pub(super) struct Spool {
    pub(super) items: Vec<Item>,
    /// For an ID that a record has given up, all the records that came with it, in their order.
    pub(super) moved: FxHashMap<RecordId, Vec<Namesake>>,
    /// IDs in links that are to lead nowhere: by the record's arrival, the position of the field and
    /// the subfield, and the ID there, the unused ID that takes its place.
    pub(super) detached: FxHashMap<(u32, usize, usize, RecordId), RecordId>,
    /// Only an import has one. Its records were not made from the versions that they follow.
    pub(super) link_counter: Option<Arc<LinkCounter>>,
    /// Each key with the arrival of its record or, once sealed, with its position.
    keys: Vec<(Digest, u32)>,
    arrivals: u32,
    /// Beside the catalogue, since the folder for temporary files is often small.
    folder: PathBuf,
    file: Option<File>,
    in_file: u64,
    tail: Vec<u8>,
}

impl Catalog {
    pub(super) fn packed(&self, record: &Record, mask: &Arc<Mask>) -> Packed {
        let id = record.id().and_then(|id| id.parse().ok());
        Packed {
            mask: Arc::clone(mask),
            id: id.filter(|id: &RecordId| id.0 <= rows::HIGHEST_ID),
            named_ids: self.practice.links.named_ids(record, mask).collect(),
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
            keys: Vec::new(),
            arrivals: 0,
            folder: parent_folder(catalog.path()).to_owned(),
            file: None,
            in_file: 0,
            tail: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, base: Revision, packed: Packed) -> Result<&mut Item> {
        if self.tail.len() > IN_MEMORY {
            self.spill().map_err(CatalogError::at(&self.folder))?;
        }
        let (arrival, start) = (self.arrivals, self.in_file + self.tail.len() as u64);
        self.arrivals += 1;
        self.keys.extend(packed.keys.iter().map(|&key| (key, arrival)));
        self.tail.extend_from_slice(&packed.data);
        Ok(self.items.push_mut(Item {
            base,
            mask: packed.mask,
            deleted: false,
            locked: false,
            renumbered: packed.id != Some(base.id),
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

    /// Makes the sorted records findable by their keys. None may be added or removed after this.
    pub(super) fn seal(&mut self) {
        let mut positions = vec![None; self.arrivals as usize];
        for (position, item) in (0..).zip(&self.items).filter(|(_, item)| !item.deleted) {
            positions[item.arrival as usize] = Some(position);
        }
        self.keys.retain_mut(|(_, at)| positions[*at as usize].map(|new| *at = new).is_some());
        self.keys.par_sort_unstable();
    }

    /// The record as it is to be stored.
    pub(super) fn record(&self, catalog: &Catalog, item: &Item) -> Result<Record> {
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

    /// Each COBISS database numbers its own records, so an ID follows only a record of its kind.
    /// Of several, it means the one in its own file.
    fn new_id(&self, named: &NamedId, item: &Item) -> Option<RecordId> {
        let namesakes = self.moved.get(&named.id).into_iter().flatten();
        let fitting = namesakes.filter(|it| named.may_mean(&it.mask));
        let detached = || self.detached.get(&(item.arrival, named.field, named.subfield, named.id));
        fitting
            .min_by_key(|it| it.input != item.input)
            .map(|it| it.id)
            .or_else(|| detached().copied())
    }

    pub(super) fn find(&self, id: RecordId) -> Option<&Item> {
        self.items.get(self.items.binary_search_by_key(&id, |item| item.base.id).ok()?)
    }
}

/// A sealed spool laid over the catalogue, so that a part finds a host that arrives with it.
pub(super) struct PendingLookup<'a> {
    catalog: &'a Catalog,
    pub(super) spool: &'a Spool,
    /// The catalogue is empty, and need not be asked.
    alone: bool,
}

impl<'a> PendingLookup<'a> {
    pub(super) fn new(catalog: &'a Catalog, spool: &'a Spool) -> Result<Self> {
        Ok(Self { catalog, spool, alone: catalog.is_empty()? })
    }

    /// Checks and files the records, on every core.
    pub(super) fn versions(&self, items: &'a [Item]) -> Result<Vec<NewVersion<'a>>> {
        let version = |item: &'a Item| {
            let record = self.spool.record(self.catalog, item)?;
            Ok(NewVersion {
                revision: Revision { version: item.base.version + 1, ..item.base },
                mask: &item.mask.name,
                deleted: item.deleted,
                locked: item.locked,
                data: pack::pack(&record),
                filed: match &self.spool.link_counter {
                    _ if item.deleted => self.catalog.unfiled(),
                    Some(counter) => {
                        let count =
                            |it: &Subject| counter.add(item.base.id, it.link_states(), self.spool);
                        self.catalog.file_and(&record, &item.mask, self, count).0
                    }
                    None => self.catalog.file(&record, &item.mask, self).0,
                },
            })
        };
        items.par_iter().map(version).collect()
    }

    fn waiting(&self, item: &Item) -> Option<Arc<Record>> {
        let record = self.spool.record(self.catalog, item);
        self.catalog.store.or_remember(record.map(|record| Some(Arc::new(record))))
    }

    fn living(&self, id: RecordId) -> Option<Arc<Record>> {
        match self.spool.find(id) {
            Some(item) if item.deleted => None,
            Some(item) => self.waiting(item),
            None if self.alone => None,
            None => self.catalog.living(id),
        }
    }

    /// The serials that may have had a number: those that gave it up before, or do so now.
    fn former_owners(&self, former: &Key, present: &Key) -> Vec<RecordId> {
        let stored = |key| self.catalog.owners(Digest::of_key(key));
        let mut owners = stored(former);
        owners.extend(stored(present).into_iter().filter(|&id| self.spool.find(id).is_some()));
        owners.sort_unstable();
        owners.dedup();
        owners
    }

    fn owners(&self, key: &Key) -> Vec<RecordId> {
        if let Some(present) = host::as_present(key) {
            return if self.alone { Vec::new() } else { self.former_owners(key, &present) };
        }
        let (key, Spool { keys, items, .. }) = (Digest::of_key(key), self.spool);
        let from = keys.partition_point(|(own, _)| *own < key);
        let waiting = keys[from..].iter().take_while(|(own, _)| *own == key).take(FEW);
        let mut owners: Vec<_> = waiting.map(|&(_, at)| items[at as usize].base.id).collect();
        if !self.alone {
            let stored = self.catalog.owners(key);
            owners.extend(stored.into_iter().filter(|&id| self.spool.find(id).is_none()));
            owners.sort_unstable();
            owners.truncate(FEW);
        }
        owners
    }
}

impl Lookup for PendingLookup<'_> {
    fn by_id(&self, id: &str) -> Option<Arc<Record>> {
        self.living(id.parse().ok()?)
    }

    fn by_key(&self, key: &Key) -> Vec<Arc<Record>> {
        self.owners(key).into_iter().filter_map(|id| self.living(id)).collect()
    }

    fn ids_by_key(&self, key: &Key) -> Vec<CompactString> {
        written(self.owners(key))
    }

    fn versions(&self, id: &str) -> Vec<Version> {
        let Ok(id) = id.parse() else { return Vec::new() };
        let item = self.spool.find(id);
        let pending = item.and_then(|item| {
            let record = self.waiting(item)?;
            Some(Version {
                deleted: item.deleted,
                ..Version::pending(record, self.spool.link_counter.is_none())
            })
        });
        match item {
            Some(item) if item.base.version == 0 => Vec::from_iter(pending),
            _ => self.catalog.versions_after(id, pending),
        }
    }

    fn is_catalog(&self) -> bool {
        true
    }
}
