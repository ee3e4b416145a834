//! What an import tells of its links, and of what the records that it replaces lose.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::catalog::filing::{Digest, Relation};
use crate::catalog::spool::{Item, Spool};
use crate::catalog::{Catalog, ChangeId, Result};
use crate::check::{Leads, LinkState};
use crate::letters::without_non_sorting_marks;
use crate::link::Dropped;
use crate::record::RecordId;

/// Some links, and the records that they are in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct CountedLinks {
    pub(crate) count: usize,
    pub(crate) records: Vec<RecordId>,
}

impl CountedLinks {
    /// The links of one record are added one after another.
    fn add(&mut self, record: RecordId) {
        self.count += 1;
        if self.records.last() != Some(&record) {
            self.records.push(record);
        }
    }
}

/// The links that an import brings, and the stored ones that it gives another target.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ImportedLinks {
    pub(crate) total: usize,
    pub(crate) nowhere: CountedLinks,
    pub(crate) to_strangers: CountedLinks,
    /// They have no text to compare, and lead to a record that the import does not bring.
    pub(crate) unchecked: CountedLinks,
    /// Links that were stored already, and now lead to an imported record that they do not mean.
    pub(crate) stored_to_strangers: CountedLinks,
    /// Links that were stored already, have no text to compare, and now lead to a new record.
    pub(crate) stored_unchecked: CountedLinks,
}

/// A record that lost something to the version that replaced it, or changed its title or heading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Replaced {
    pub(crate) id: RecordId,
    /// The line that it was listed by.
    pub(crate) heading: String,
    /// The line that it is listed by now, if that is another.
    pub(crate) new_heading: Option<String>,
    pub(crate) dropped: Dropped,
}

/// Counts an import's links while its records are checked, which reads their targets anyway.
#[derive(Debug, Default)]
pub(in crate::catalog) struct LinkCounter {
    /// For each ID that a record came with and that was taken: whether the record that has it in
    /// the catalogue is another one.
    pub(super) taken: FxHashMap<RecordId, bool>,
    links: Mutex<ImportedLinks>,
}

impl LinkCounter {
    /// Counts the links of the imported record `record`.
    pub(in crate::catalog) fn add(&self, record: RecordId, states: Vec<LinkState>, spool: &Spool) {
        let mut links = self.links.lock().unwrap_or_else(PoisonError::into_inner);
        links.total += states.len();
        for state in states {
            let counted = match (state.leads, state.id) {
                (Leads::Nowhere, _) => &mut links.nowhere,
                (Leads::ToStranger, _) => &mut links.to_strangers,
                (Leads::Unchecked, Some(id)) if spool.find(id).is_none() => {
                    match self.taken.get(&id) {
                        Some(true) => &mut links.to_strangers,
                        Some(false) => continue,
                        None => &mut links.unchecked,
                    }
                }
                _ => continue,
            };
            counted.add(record);
        }
    }

    pub(super) fn counted(&self) -> ImportedLinks {
        let mut links = self.links.lock().unwrap_or_else(PoisonError::into_inner).clone();
        for counted in [&mut links.nowhere, &mut links.to_strangers, &mut links.unchecked] {
            counted.records.sort_unstable();
        }
        links
    }
}

impl Catalog {
    /// The stored records that the spool's records take something from, in ID order.
    pub(super) fn replaced_by(&self, spool: &Spool) -> Result<Vec<Replaced>> {
        let compare = |item: &Item| {
            let old = self.require(item.base.id)?;
            if old.deleted {
                return Ok(None);
            }
            let new = spool.record(self, item)?;
            let dropped =
                Dropped::between(&old.record, Some(&new), &old.mask, &self.practice.links);
            let heading = self.heading(&old);
            let new_heading = self.practice.displays.heading(&new, &item.mask);
            let new_heading = Some(without_non_sorting_marks(&new_heading).into_owned())
                .filter(|it| *it != heading);
            let is_notable = new_heading.is_some() || !dropped.is_empty();
            Ok(is_notable.then_some(Replaced { id: old.id, heading, new_heading, dropped }))
        };
        let replacing = spool.items.par_iter().filter(|item| item.base.version > 0);
        replacing.map(compare).filter_map(Result::transpose).collect()
    }

    /// Counts the stored links that the import `change` has given a target that they may not mean.
    /// `brought` has each ID that it stored, and whether no record had that ID before.
    pub(super) fn count_stored_links(
        &self,
        change: ChangeId,
        brought: &FxHashMap<RecordId, bool>,
        links: &mut ImportedLinks,
    ) -> Result<()> {
        let mut users = FxHashSet::default();
        {
            let db = self.store.snapshot()?;
            let mut seekers = db.prepare_cached(
                "SELECT place / 2 FROM cards CROSS JOIN shown USING (place)
                 WHERE key = ? AND born <> ?",
            )?;
            for &id in brought.keys() {
                let card = Digest::of_id(id).card(Relation::Seeks);
                for user in seekers.query_map((card, change.0), |row| row.get(0).map(RecordId))? {
                    users.insert(user?);
                }
            }
        }
        let mut users = Vec::from_iter(users);
        users.sort_unstable();
        let states = |&id: &RecordId| {
            let mut states = self.link_states(&self.require(id)?);
            states.retain(|state| state.leads != Leads::Right);
            Ok(states)
        };
        let states = users.par_iter().map(states).collect::<Result<Vec<_>>>()?;
        for (user, states) in users.into_iter().zip(states) {
            for state in states {
                match (state.leads, state.id.and_then(|id| brought.get(&id))) {
                    (Leads::ToStranger, Some(_)) => links.stored_to_strangers.add(user),
                    (Leads::Unchecked, Some(true)) => links.stored_unchecked.add(user),
                    _ => {}
                }
            }
        }
        Ok(())
    }
}
