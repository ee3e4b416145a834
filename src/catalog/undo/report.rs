//! What an undo drops, and what it leaves for a person to look at.

use std::collections::BTreeSet;

use rayon::prelude::*;

use crate::catalog::history::VERSIONS;
use crate::catalog::link_counts::LinkCounter;
use crate::catalog::spool::Spool;
use crate::catalog::{Catalog, ChangeId, Entry, Result, Revision, id_ranges_text};
use crate::check::{Lookup, host};
use crate::link::{Dropped, Identifier, MovedHoldings, Successor};
use crate::record::RecordId;

impl Catalog {
    /// What a record loses if the version `new` follows `old`, and the holdings that may only move.
    pub(super) fn losses(
        &self,
        old: &Entry,
        new: &Entry,
        others: &dyn Lookup,
    ) -> (Dropped, MovedHoldings) {
        let versions = [old, new].map(|it| (!it.deleted).then_some(&*it.record));
        let dropped = versions[0]
            .map(|record| self.practice.checker.dropped(record, versions[1], &old.mask, others));
        let holdings = MovedHoldings::between(versions, &new.mask, &self.practice.links);
        (dropped.unwrap_or_default(), holdings)
    }

    /// What a stored undo has dropped. That is less than was planned if a colleague has saved some
    /// of the records while it was being stored.
    pub(super) fn dropped_by(&self, undo: ChangeId) -> Result<Dropped> {
        let (mut total, mut moved) = (Dropped::default(), MovedHoldings::default());
        for made in self.changed_by(undo, usize::MAX)? {
            let old = self.require_version(Revision { version: made.version - 1, ..made })?;
            let (dropped, holdings) = self.losses(&old, &self.require_version(made)?, self);
            total += &dropped;
            moved.append(holdings);
        }
        moved.deduct_from(&mut total, &self.practice.links);
        Ok(total)
    }

    /// How many links of each record lead nowhere or to the wrong record.
    pub(super) fn count_faulty_links(&self, ids: &[RecordId]) -> Result<Vec<usize>> {
        ids.par_iter().map(|&id| Ok(self.link_report(&self.require(id)?).len())).collect()
    }

    /// Names those of the `linking` records that have more faulty links than they had before.
    pub(super) fn links_broken_elsewhere(
        &self,
        linking: &[RecordId],
        faults_before: &[usize],
    ) -> Result<Option<String>> {
        let faults = self.count_faulty_links(linking)?;
        let gained = faults.iter().zip(faults_before).map(|(now, &then)| now.saturating_sub(then));
        let (ids, counts): (Vec<RecordId>, Vec<usize>) =
            linking.iter().copied().zip(gained).filter(|(_, count)| *count > 0).unzip();
        let (count, ids) = (counts.into_iter().sum::<usize>(), id_ranges_text(&ids));
        Ok((count > 0).then(|| tr!("dropped-targets", count = count, ids = ids)))
    }

    /// Names the records to which the undo gave back a link whose target has gone meanwhile, or an
    /// inventory number that another copy has by now. `counter` has seen the records being stored.
    pub(super) fn faults_brought_back(
        &self,
        undo: ChangeId,
        counter: &LinkCounter,
    ) -> Result<Vec<String>> {
        // A fault that the record had just before the undo is not the undo's doing.
        type IsWorse<'a> = &'a (dyn Fn(&Entry, &Entry) -> bool + Sync);
        let made_worse = |ids: BTreeSet<RecordId>, is_worse: IsWorse| -> Result<Option<String>> {
            let judge = |&id: &RecordId| -> Result<Option<RecordId>> {
                let (new, old) = (self.require(id)?, self.version_before(id, undo)?);
                let is_worse = old.is_some_and(|old| {
                    old.version < new.version && (old.deleted || is_worse(&old, &new))
                });
                Ok(is_worse.then_some(id))
            };
            let ids = ids.par_iter().map(judge).filter_map(Result::transpose);
            let ids = ids.collect::<Result<Vec<_>>>()?;
            Ok((!ids.is_empty()).then(|| id_ranges_text(&ids)))
        };
        let counted = counter.counted();
        let faulty = [counted.to_missing_records.records, counted.to_wrong_records.records];
        let with_links = made_worse(faulty.into_iter().flatten().collect(), &|old, new| {
            self.link_report(new).len() > self.link_report(old).len()
        })?;
        let with_numbers = made_worse(counter.findings().used_inventory_number, &|old, new| {
            let links = &self.practice.links;
            let gained = Dropped::between(&new.record, Some(&old.record), &new.mask, links);
            !gained.inventory_numbers.is_empty()
        })?;
        let sentences = [
            with_links.map(|ids| tr!("undo-faulty-links", ids = ids)),
            with_numbers.map(|ids| tr!("import-used-inventory-numbers", ids = ids)),
        ];
        Ok(sentences.into_iter().flatten().collect())
    }

    /// Names the records that have been linked to one of a merge's records since `change`, which is
    /// the merge or its undo, and which the spool takes back.
    ///
    /// After a merge, such a link may mean either record. After its undo, it may lead to a record
    /// that is about to be replaced again.
    pub(super) fn links_made_since(&self, change: ChangeId, spool: &Spool) -> Result<Vec<String>> {
        let (links, mut sentences) = (&self.practice.links, Vec::new());
        for item in &spool.items {
            let (other, now) = (item.base.id, self.require(item.base.id)?);
            let restored = spool.record(self, item)?;
            let (keep, is_redo) =
                match [&*now.record, &restored].map(|it| links.successor(it, None)) {
                    [Successor::One(keep), Successor::Same] => (keep, false),
                    [Successor::Same, Successor::One(keep)] => (keep, true),
                    _ => continue,
                };
            let Ok(keep) = keep.parse::<RecordId>() else { continue };
            let ids = self.linked_since(change, if is_redo { other } else { keep }, spool)?;
            let ids = (!ids.is_empty()).then(|| id_ranges_text(&ids));
            sentences.extend(ids.map(|ids| match is_redo {
                true => tr!("remerge-later-links", keep = keep, other = other, ids = ids),
                false => tr!("unmerge-later-links", keep = keep, other = other, ids = ids),
            }));
        }
        Ok(sentences)
    }

    /// The records outside the spool that have more links to `target` than they had before `change`.
    fn linked_since(
        &self,
        change: ChangeId,
        target: RecordId,
        spool: &Spool,
    ) -> Result<Vec<RecordId>> {
        let record = self.require(target)?.record;
        let numbers = host::keys(&record).map(|key| Identifier::SerialNumber(key.value));
        let names = Vec::from_iter(numbers.chain([Identifier::Id(target)]));
        let count_links = |it: &Entry| {
            let named = self.practice.links.identifiers_in(&it.record, &it.mask);
            named.iter().filter(|named| !it.deleted && names.contains(named)).count()
        };
        let mut ids = Vec::new();
        for entry in self.linking_records(target, None, usize::MAX)? {
            let then = self.version_before(entry.id, change)?.map_or(0, |it| count_links(&it));
            if spool.find(entry.id).is_none() && count_links(&entry) > then {
                ids.push(entry.id);
            }
        }
        Ok(ids)
    }

    /// The version that a record had just before a change, if it had any.
    fn version_before(&self, id: RecordId, change: ChangeId) -> Result<Option<Entry>> {
        let from = format!("{VERSIONS} WHERE id = ? AND change < ? ORDER BY number DESC LIMIT 1");
        Ok(self.select(&*self.sqlite.read()?, &from, [id.0, change.0])?.pop())
    }
}
