//! The parts of an import's report that need the catalogue: what replaced records lose, and which
//! stored links get a new target.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::catalog::key_hash::KeyHash;
use crate::catalog::link_counts::ImportedLinks;
use crate::catalog::pending_lookup::PendingCatalog;
use crate::catalog::spool::{Spool, SpoolItem};
use crate::catalog::{Catalog, ChangeKind, Entry, Result};
use crate::check::LinkStatus;
use crate::letters::without_non_sorting_marks;
use crate::link::{Dropped, LostSubfields};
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
    /// It had been merged into another record, and is in use again.
    pub(super) reverses_merge: bool,
}

impl Catalog {
    /// The stored records that lose data or change their heading when the spool's records replace
    /// them, in ID order. `counts_subfields` says whether a lost subfield is reported too.
    pub(super) fn replaced_by(
        &self,
        spool: &Spool,
        counts_subfields: bool,
    ) -> Result<Vec<Replaced>> {
        let compare = |item: &SpoolItem| {
            let old = self.require(item.base.id)?;
            if old.deleted {
                return self.brought_back(&old);
            }
            let new = spool.record(self, item)?;
            let mut dropped =
                self.practice.checker.dropped(&old.record, Some(&new), &old.mask, self);
            let links = &self.practice.links;
            if counts_subfields {
                dropped.subfields = LostSubfields::between(&old.record, &new, links);
            }
            let is_revived =
                links.is_deleted_or_split(&old.record) && !links.is_deleted_or_split(&new);
            dropped.remarks.extend(is_revived.then(|| tr!("import-revived")));
            let reverses_merge = is_revived
                && self.history(old.id)?.iter().any(|it| it.change.kind == ChangeKind::Merge);
            let (was, is) = (&old.mask.name, &item.mask.name);
            if was != is && *was != self.practice.definitions.mask_for(&old.record).name {
                dropped.remarks.push(tr!("dropped-mask", old = was.as_str(), new = is.as_str()));
            }
            let heading = self.heading(&old);
            let new_heading = self.practice.displays.heading(&new, &item.mask);
            let new_heading = Some(without_non_sorting_marks(&new_heading).into_owned())
                .filter(|it| *it != heading);
            let is_notable = new_heading.is_some() || !dropped.is_empty();
            Ok(is_notable.then_some(Replaced {
                id: old.id,
                heading,
                new_heading,
                dropped,
                reverses_merge,
            }))
        };
        let replacing = spool.items.par_iter().filter(|item| item.base.version > 0);
        replacing.map(compare).filter_map(Result::transpose).collect()
    }

    /// The report on a deleted record that an import replaces, unless its ID was free.
    fn brought_back(&self, old: &Entry) -> Result<Option<Replaced>> {
        Ok(self.was_deleted_by_a_person(old.id)?.then(|| Replaced {
            id: old.id,
            heading: self.heading(old),
            new_heading: None,
            dropped: Dropped { remarks: vec![tr!("import-undeleted")], ..Dropped::default() },
            reverses_merge: false,
        }))
    }

    /// Counts the stored links that now lead to a record of an import, which may not be the record
    /// that they mean. `imported_ids` maps each ID that it stored to whether the ID was free before.
    /// A preview gives the `pending` catalogue, since it has stored nothing.
    pub(super) fn count_stored_links(
        &self,
        imported_ids: &FxHashMap<RecordId, bool>,
        serial_keys: Vec<KeyHash>,
        pending: Option<&PendingCatalog>,
        links: &mut ImportedLinks,
    ) -> Result<()> {
        if imported_ids.is_empty() {
            return Ok(());
        }
        let keys = imported_ids.keys().map(|&id| KeyHash::of_id(id));
        let mut linking_ids = self.looking_up(keys.chain(serial_keys))?;
        linking_ids.retain(|id| !imported_ids.contains_key(id));
        let states = |&id: &RecordId| {
            let (entry, checker) = (self.require(id)?, &self.practice.checker);
            let mut states = match pending {
                Some(it) => checker.prepare(&entry.record, &entry.mask, &it.lookup()).link_states(),
                None => self.link_states(&entry),
            };
            states.retain(|state| state.status != LinkStatus::Correct);
            Ok(states)
        };
        let states = linking_ids.par_iter().map(states).collect::<Result<Vec<_>>>()?;
        for (linking_id, states) in linking_ids.into_iter().zip(states) {
            for state in states {
                match (state.status, state.id.and_then(|id| imported_ids.get(&id))) {
                    (LinkStatus::WrongRecord, Some(_)) => {
                        links.stored_to_wrong_records.add(linking_id)
                    }
                    (LinkStatus::Ambiguous, _) => links.stored_to_wrong_records.add(linking_id),
                    (LinkStatus::Unchecked | LinkStatus::Unconfirmed, Some(true)) => {
                        links.stored_unchecked.add(linking_id)
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }
}
