//! Records from outside, added as one change. They keep their IDs and their faults.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::history::Version;
use super::spool::{Item, Namesake, Packed, Spool};
use super::store::{Durability, rows};
use super::{Applied, Catalog, ChangeKind, Progress, Result, Revision};
use crate::format::Mask;
use crate::record::{Record, RecordId};

/// Stands for an ID until one is given.
const NO_ID: RecordId = RecordId(0);

/// What becomes of a record whose ID is taken, in the catalogue or earlier in the import.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Existing {
    /// Leave it out, and keep the record that is there
    #[default]
    Skip,
    /// Store it as the newest version of that record
    Replace,
    /// Give it a new ID; links among the imported records follow it
    Renumber,
}

/// An import that is being read. Dropping it changes nothing.
#[derive(Debug)]
pub(crate) struct Import<'a> {
    catalog: &'a Catalog,
    spool: Spool,
    input: u32,
}

/// What came of an import.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Imported {
    pub(crate) applied: Applied,
    /// The IDs that were taken, in the order of the input.
    pub(crate) taken: Vec<RecordId>,
    /// In skipping: the IDs that imported records link to, and that another heading holds here.
    pub(crate) misled: Vec<RecordId>,
    /// In replacing: the IDs that came more than once, of which only the last record was stored.
    pub(crate) repeated: Vec<RecordId>,
    /// In replacing: the IDs that a record of another database holds. Those were left out.
    pub(crate) unlike: Vec<RecordId>,
    /// The IDs given to the records that were renumbered, in the order of `taken`.
    pub(crate) renumbered: Vec<RecordId>,
    /// The IDs given to the records that came without one.
    pub(crate) numbered: Vec<RecordId>,
}

impl Catalog {
    pub(crate) fn import(&self) -> Result<Import<'_>> {
        self.store.require_writable()?;
        let mut spool = Spool::new(self);
        spool.is_import = true;
        Ok(Import { catalog: self, spool, input: 0 })
    }

    /// Makes a record ready for [`Import::add`], with this mask or the one that it calls for.
    pub(crate) fn prepare(&self, record: &Record, mask: Option<&Arc<Mask>>) -> Packed {
        self.packed(record, mask.unwrap_or_else(|| self.practice.definitions.mask_for(record)))
    }

    /// Imports a few records, each under its own ID if that is free.
    pub(crate) fn add_all(
        &self,
        records: impl IntoIterator<Item = Record>,
        note: &str,
    ) -> Result<Applied> {
        let mut import = self.import()?;
        for record in records {
            import.add(self.prepare(&record, None))?;
        }
        Ok(import.finish(Existing::Renumber, note, &mut |_| true)?.applied)
    }
}

impl Packed {
    /// Whether its 000x holds an ID that a catalogue can keep.
    pub(crate) fn has_id(&self) -> bool {
        self.id.is_some()
    }
}

impl Import<'_> {
    pub(crate) fn add(&mut self, record: Packed) -> Result<()> {
        let base = Revision { id: record.id.unwrap_or(NO_ID), version: 0 };
        self.spool.push(base, record)?.input = self.input;
        Ok(())
    }

    /// Says that the records to come are of another file.
    pub(crate) fn next_input(&mut self) {
        self.input += 1;
    }

    pub(crate) fn finish(
        mut self,
        existing: Existing,
        note: &str,
        progress: Progress,
    ) -> Result<Imported> {
        let Self { catalog, spool, .. } = &mut self;
        // From here on no colleague's new record is given one of the import's IDs.
        let highest = spool.items.iter().map(|item| item.base.id.0).max().unwrap_or(0);
        catalog.store.write(Durability::Repeatable, |db| rows::take_ids(db, highest, 0))?;
        let mut imported = Imported::default();
        let unnumbered = self.place(existing, &mut imported)?;
        self.number(&unnumbered, &mut imported)?;
        let Self { catalog, mut spool, .. } = self;
        let applied = catalog.sift(&mut spool, progress)?;
        let applied = catalog.commit(spool, ChangeKind::Import.noted(note), applied, progress)?;
        Ok(Imported { applied, ..imported })
    }

    /// Decides which version each record follows. Returns the positions of those that need an ID.
    fn place(&mut self, existing: Existing, imported: &mut Imported) -> Result<Vec<usize>> {
        let db = self.catalog.store.snapshot()?;
        let mut newest =
            db.prepare("SELECT number, deleted FROM records WHERE place BETWEEN ? AND ?")?;
        let (mut seen, mut unnumbered) = (FxHashMap::default(), Vec::new());
        let mut strangers = FxHashSet::default();
        for mut item in std::mem::take(&mut self.spool.items) {
            let id = item.base.id;
            let mut stored = newest.query(rows::places_of(id))?;
            let (version, deleted) = match stored.next()? {
                Some(row) => (row.get(0)?, row.get(1)?),
                None => (0, false),
            };
            // Links and history still mean a deleted record, unless its own import was undone.
            let was_deleted = |it: &Version| it.change.kind == ChangeKind::Delete;
            let free =
                version == 0 || (deleted && !self.catalog.history(id)?.iter().any(was_deleted));
            let earlier = seen.get(&id).map(|&at: &usize| &self.spool.items[at]);
            let taken = id != NO_ID && (earlier.is_some() || !free);
            if taken && existing == Existing::Replace {
                if !self.is_alike(&item, earlier)? {
                    imported.unlike.push(id);
                    continue;
                }
                imported.repeated.extend(earlier.map(|_| id));
            }
            let is_only_repeated = existing == Existing::Replace && earlier.is_some();
            imported.taken.extend((taken && !is_only_repeated).then_some(id));
            match existing {
                Existing::Skip if taken => {
                    let is_stranger = earlier.is_none() && !self.has_holders_heading(&item)?;
                    strangers.extend(is_stranger.then_some(id));
                    continue;
                }
                Existing::Renumber if taken => unnumbered.push(self.spool.items.len()),
                _ if id == NO_ID => unnumbered.push(self.spool.items.len()),
                _ => item.base.version = version,
            }
            seen.entry(id).or_insert(self.spool.items.len());
            self.spool.items.push(item);
        }
        imported.misled = self.linking_to(&strangers)?;
        Ok(unnumbered)
    }

    fn has_holders_heading(&self, item: &Item) -> Result<bool> {
        let (own, holder) =
            (self.spool.record(self.catalog, item)?, self.catalog.require(item.base.id)?);
        let displays = &self.catalog.practice.displays;
        Ok(displays.heading(&own, &item.mask) == displays.heading(&holder.record, &holder.mask))
    }

    /// Those of the IDs that a record of the import links to.
    fn linking_to(&self, ids: &FxHashSet<RecordId>) -> Result<Vec<RecordId>> {
        let mut linked = BTreeSet::new();
        for item in self.spool.items.iter().filter(|_| !ids.is_empty()) {
            let record = self.spool.record(self.catalog, item)?;
            let links = self.catalog.practice.links.outgoing(&record, &item.mask);
            linked
                .extend(links.filter_map(|(_, id)| id.parse().ok()).filter(|id| ids.contains(id)));
        }
        Ok(linked.into_iter().collect())
    }

    /// Whether the holder of its ID is of the same database, so that it can be a version of that.
    fn is_alike(&self, item: &Item, earlier: Option<&Item>) -> Result<bool> {
        let fits = |mask: &Mask| mask.database() == item.mask.database();
        if let Some(earlier) = earlier {
            return Ok(fits(&earlier.mask));
        }
        let stored = self.catalog.require(item.base.id)?;
        Ok(fits(&stored.mask) || fits(self.catalog.practice.definitions.mask_for(&stored.record)))
    }

    fn number(&mut self, positions: &[usize], imported: &mut Imported) -> Result<()> {
        let take = |db: &_| rows::take_ids(db, 0, positions.len() as i64);
        let ids = self.catalog.store.write(Durability::Repeatable, take)?.map(RecordId);
        for (&position, id) in positions.iter().zip(ids) {
            let item = &mut self.spool.items[position];
            let former = std::mem::replace(&mut item.base.id, id);
            item.renumbered = true;
            if former == NO_ID {
                imported.numbered.push(id);
            } else {
                imported.renumbered.push(id);
                self.spool.moved.entry(former).or_default().push(namesake(item));
            }
        }
        for item in &self.spool.items {
            if let Some(namesakes) = self.spool.moved.get_mut(&item.base.id) {
                namesakes.insert(0, namesake(item));
            }
        }
        Ok(())
    }
}

fn namesake(item: &Item) -> Namesake {
    Namesake { mask: Arc::clone(&item.mask), input: item.input, id: item.base.id }
}
