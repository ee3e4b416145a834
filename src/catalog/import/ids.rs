//! Which ID each imported record gets, and which stored version it follows.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Import, ImportOutcome, NO_ID, OnTakenId};
use crate::catalog::spool::{SameIdRecord, SpoolItem};
use crate::catalog::sqlite::rows;
use crate::catalog::{Catalog, ChangeKind, Result};
use crate::format::Mask;
use crate::link::{IdRole, Links, NamedId};
use crate::record::{Record, RecordId};

impl Catalog {
    /// Such a record's ID stays taken, because links and the history still refer to it. A record that
    /// went away because its import was undone frees its ID.
    pub(super) fn was_deleted_by_a_person(&self, id: RecordId) -> Result<bool> {
        let deletes = |kind| matches!(kind, ChangeKind::Delete | ChangeKind::Batch);
        Ok(self.history(id)?.iter().any(|it| it.entry.deleted && deletes(it.change.kind)))
    }
}

impl Import<'_> {
    /// Decides which version each record follows. Returns the positions of those that need an ID.
    pub(super) fn resolve_ids(
        &mut self,
        existing: OnTakenId,
        imported: &mut ImportOutcome,
    ) -> Result<Vec<usize>> {
        let db = self.catalog.sqlite.snapshot()?;
        let mut newest =
            db.prepare("SELECT number, deleted FROM records WHERE slot BETWEEN ? AND ?")?;
        let (mut seen, mut unnumbered) = (FxHashMap::default(), Vec::new());
        let mut different_records = FxHashMap::default();
        for mut item in std::mem::take(&mut self.spool.items) {
            let id = item.base.id;
            let mut stored = newest.query(rows::slots_of(id))?;
            let (version, deleted) = match stored.next()? {
                Some(row) => (row.get(0)?, row.get(1)?),
                None => (0, false),
            };
            let free = version == 0 || (deleted && !self.catalog.was_deleted_by_a_person(id)?);
            let earlier = seen.get(&id).map(|&at: &usize| &self.spool.items[at]);
            let taken = id != NO_ID && (earlier.is_some() || !free);
            if taken && existing == OnTakenId::Replace {
                if !self.is_same_database(&item, earlier)? {
                    imported.of_other_database.push(id);
                    continue;
                }
                imported.repeated.extend(earlier.map(|_| id));
            }
            let is_only_repeated = existing == OnTakenId::Replace && earlier.is_some();
            imported.taken.extend((taken && !is_only_repeated).then_some(id));
            let is_different_record = taken
                && existing != OnTakenId::Replace
                && !self.has_heading_of(&item, earlier.filter(|_| free))?;
            self.foreign_inputs.extend(is_different_record.then_some(item.input));
            if taken && existing != OnTakenId::Renumber {
                *self.counter.taken.entry(id).or_default() |= is_different_record;
            }
            match existing {
                OnTakenId::Skip if taken => {
                    different_records.extend(is_different_record.then_some((id, item.mask)));
                    continue;
                }
                OnTakenId::Renumber if taken => unnumbered.push(self.spool.items.len()),
                _ if id == NO_ID => unnumbered.push(self.spool.items.len()),
                _ => item.base.version = version,
            }
            seen.entry(id).or_insert(self.spool.items.len());
            self.spool.items.push(item);
        }
        imported.wrongly_linked = self.linking_to(&different_records)?;
        Ok(unnumbered)
    }

    /// A file does not say which masks its records had. So a record keeps its stored mask, unless
    /// another was named or its content now calls for another kind.
    pub(super) fn keep_stored_masks(&mut self) -> Result<()> {
        let definitions = &self.catalog.practice.definitions;
        for item in self.spool.items.iter_mut().filter(|it| it.base.version > 0) {
            let stored = self.catalog.require(item.base.id)?;
            if !item.has_named_mask
                && !stored.deleted
                && definitions.mask_for(&stored.record).name == item.mask.name
                && stored.mask.database() == item.mask.database()
            {
                item.mask = stored.mask;
            }
        }
        Ok(())
    }

    /// Whether `item` has the same heading as the record that already has its ID, which is
    /// `earlier` or else the stored record.
    fn has_heading_of(&self, item: &SpoolItem, earlier: Option<&SpoolItem>) -> Result<bool> {
        let displays = &self.catalog.practice.displays;
        let heading = |item: &SpoolItem| -> Result<String> {
            Ok(displays.heading(&self.spool.record(self.catalog, item)?, &item.mask))
        };
        let stored =
            || self.catalog.require(item.base.id).map(|it| displays.heading(&it.record, &it.mask));
        Ok(heading(item)? == earlier.map_or_else(stored, heading)?)
    }

    /// The IDs in `skipped` that a record of the import links to.
    fn linking_to(&self, skipped: &FxHashMap<RecordId, Arc<Mask>>) -> Result<Vec<RecordId>> {
        let mut linked = BTreeSet::new();
        for item in self.spool.items.iter().filter(|_| !skipped.is_empty()) {
            let record = self.spool.record(self.catalog, item)?;
            let mut named = self.catalog.practice.links.ids_in(&record, &item.mask);
            named.retain(|it| skipped.get(&it.id).is_some_and(|mask| it.may_mean(mask)));
            linked.extend(named.iter().filter(|it| it.role != IdRole::Previous).map(|it| it.id));
        }
        Ok(linked.into_iter().collect())
    }

    /// In a file whose IDs are not ours, an ID with no text beside it (461, 464, 001x, 990) means a
    /// record of that other catalogue. If the file lacks that record and one of ours has the same
    /// ID, nothing could show later that the link is wrong. So the link is given an unused ID, and
    /// becomes a visibly broken link.
    pub(super) fn break_links_to_missing_records(
        &mut self,
        imported: &mut ImportOutcome,
    ) -> Result<()> {
        let Self { catalog, spool, foreign_inputs, .. } = self;
        if foreign_inputs.is_empty() {
            return Ok(());
        }
        let links = &catalog.practice.links;
        let imported_ids: FxHashSet<RecordId> = spool.items.iter().map(|it| it.base.id).collect();
        let mut positions = BTreeMap::<_, Vec<_>>::new();
        for item in spool.items.iter().filter(|it| foreign_inputs.contains(&it.input)) {
            let record = spool.record(catalog, item)?;
            for named in links.ids_in(&record, &item.mask) {
                let is_bare = is_bare(&named, &record, &item.mask, links);
                if is_bare && !imported_ids.contains(&named.id) && catalog.get(named.id)?.is_some()
                {
                    let position = (item.arrival, named.field, named.subfield, named.id);
                    positions.entry((item.input, named.id)).or_default().push(position);
                }
            }
        }
        let unused = self.take_ids(positions.len())?;
        for (((_, old), positions), new) in positions.into_iter().zip(unused) {
            self.spool.detached.extend(positions.into_iter().map(|position| (position, new)));
            imported.detached.push((old, new));
        }
        Ok(())
    }

    /// Whether `item` is of the same database as the record that already has its ID. Only then can
    /// it be stored as a new version of that record.
    fn is_same_database(&self, item: &SpoolItem, earlier: Option<&SpoolItem>) -> Result<bool> {
        let fits = |mask: &Mask| mask.database() == item.mask.database();
        if let Some(earlier) = earlier {
            return Ok(fits(&earlier.mask));
        }
        let stored = self.catalog.require(item.base.id)?;
        Ok(fits(&stored.mask) || fits(self.catalog.practice.definitions.mask_for(&stored.record)))
    }

    pub(super) fn assign_new_ids(
        &mut self,
        positions: &[usize],
        imported: &mut ImportOutcome,
    ) -> Result<()> {
        let ids = self.take_ids(positions.len())?;
        for (&position, id) in positions.iter().zip(ids) {
            let item = &mut self.spool.items[position];
            let former = std::mem::replace(&mut item.base.id, id);
            item.renumbered = true;
            if former == NO_ID {
                imported.numbered.push(id);
            } else {
                imported.renumbered.push(id);
                self.spool.moved.entry(former).or_default().push(same_id_record(item));
            }
        }
        for item in &self.spool.items {
            if let Some(same_id) = self.spool.moved.get_mut(&item.base.id) {
                same_id.insert(0, same_id_record(item));
            }
        }
        Ok(())
    }
}

fn same_id_record(item: &SpoolItem) -> SameIdRecord {
    SameIdRecord { mask: Arc::clone(&item.mask), input: item.input, id: item.base.id }
}

/// Whether it is a link or a replacement with no text beside it, as 461, 464, 001x and 990 are.
pub(super) fn is_bare(named: &NamedId, record: &Record, mask: &Mask, links: &Links) -> bool {
    match named.role {
        IdRole::Link => match links.at(record, mask, named.field, Some(named.subfield)) {
            Some(link) => !link.has_text(),
            None => record.fields[named.field].non_empty_subfields().count() == 1,
        },
        role => role == IdRole::Replacement,
    }
}
