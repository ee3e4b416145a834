//! The parts of an import's report that need the catalogue: what replaced records lose, and which
//! stored links get a new target.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::catalog::key_hash::{KeyHash, KeyRole};
use crate::catalog::link_counts::ImportedLinks;
use crate::catalog::spool::{Spool, SpoolItem};
use crate::catalog::{Catalog, ChangeId, Result};
use crate::check::LinkStatus;
use crate::letters::without_non_sorting_marks;
use crate::link::Dropped;
use crate::record::RecordId;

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

impl Catalog {
    /// The stored records that lose data or change their heading when the spool's records replace
    /// them, in ID order.
    pub(super) fn replaced_by(&self, spool: &Spool) -> Result<Vec<Replaced>> {
        let compare = |item: &SpoolItem| {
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

    /// Counts the stored links that now lead to a record of the import `change`, which may not be
    /// the record that they mean. `imported_ids` maps each ID that it stored to whether the ID was
    /// free before.
    pub(super) fn count_stored_links(
        &self,
        change: ChangeId,
        imported_ids: &FxHashMap<RecordId, bool>,
        links: &mut ImportedLinks,
    ) -> Result<()> {
        let mut linking_ids = FxHashSet::default();
        {
            let db = self.sqlite.snapshot()?;
            let mut statement = db.prepare_cached(
                "SELECT slot / 2 FROM index_keys CROSS JOIN visible_slots USING (slot)
                 WHERE key = ? AND created_by <> ?",
            )?;
            for &id in imported_ids.keys() {
                let index_key = KeyHash::of_id(id).index_key(KeyRole::LooksUp);
                for linking_id in
                    statement.query_map((index_key, change.0), |row| row.get(0).map(RecordId))?
                {
                    linking_ids.insert(linking_id?);
                }
            }
        }
        let mut linking_ids = Vec::from_iter(linking_ids);
        linking_ids.sort_unstable();
        let states = |&id: &RecordId| {
            let mut states = self.link_states(&self.require(id)?);
            states.retain(|state| state.status != LinkStatus::Correct);
            Ok(states)
        };
        let states = linking_ids.par_iter().map(states).collect::<Result<Vec<_>>>()?;
        for (linking_id, states) in linking_ids.into_iter().zip(states) {
            for state in states {
                match (state.status, state.id.and_then(|id| imported_ids.get(&id))) {
                    (LinkStatus::WrongRecord, Some(_)) => links.stored_to_strangers.add(linking_id),
                    (LinkStatus::Unchecked, Some(true)) => links.stored_unchecked.add(linking_id),
                    _ => {}
                }
            }
        }
        Ok(())
    }
}
