//! Which replacements (001x, 990) may be followed.
//!
//! A replacement is an ID with no text beside it, and following it rewrites the headings of other
//! records. So the history must show that the ID still belongs to the record that was meant.

use std::sync::Arc;

use super::{Checker, LinkStatus, Lookup};
use crate::link::{LinkHistory, LinkedVersion};
use crate::record::Record;

impl Checker {
    /// Follows the chain of replacements from `target` to its end, and returns the record that the
    /// record `linking_id` should link to instead.
    pub(crate) fn final_replacement(
        &self,
        target: &Record,
        linking_id: Option<&str>,
        others: &dyn Lookup,
    ) -> Option<Arc<Record>> {
        let follow = |old: &Record, id: &str| self.named_replacement(old, id, linking_id, others);
        self.links.final_replacement(target, linking_id, &self.definitions, follow)
    }

    /// The record with the ID `id`, if the history confirms it as the replacement of `old`.
    pub(super) fn named_replacement(
        &self,
        old: &Record,
        id: &str,
        linking_id: Option<&str>,
        others: &dyn Lookup,
    ) -> Option<Arc<Record>> {
        let new = others.by_id(id)?;
        let listed = linking_id.filter(|listed| self.relinks(old, listed, id));
        (self.replacement_status(old, &new, listed, others) == LinkStatus::Unchecked).then_some(new)
    }

    /// The status of the ID of `named`, which stands in the field of `old` at position `field`.
    pub(super) fn status_in_replacement(
        &self,
        old: &Record,
        field: usize,
        named: &Record,
        others: &dyn Lookup,
    ) -> LinkStatus {
        let Some(id) = named.id() else { return LinkStatus::Unchecked };
        match self.links.relinking(&old.fields[field]) {
            None => self.replacement_status(old, named, None, others),
            Some((to, listed)) if to == id => {
                let mut each =
                    listed.iter().map(|it| self.status_of_new(old, named, Some(it), others));
                each.find(|it| *it != LinkStatus::Unchecked).unwrap_or(LinkStatus::Unchecked)
            }
            Some((to, _)) => self.status_of_listed(old, id, to, others),
        }
    }

    /// Returns `Unchecked` if the links to `old` may move to `new`. Any other status is the reason
    /// why they may not. `listed` is the ID of the record whose links a 990 moves, or `None` for
    /// the replacement in 001x.
    pub(super) fn replacement_status(
        &self,
        old: &Record,
        new: &Record,
        listed: Option<&str>,
        others: &dyn Lookup,
    ) -> LinkStatus {
        match (self.status_of_new(old, new, listed, others), listed.zip(new.id())) {
            (LinkStatus::Unchecked, Some((listed, to))) => {
                self.status_of_listed(old, listed, to, others)
            }
            (status, _) => status,
        }
    }

    /// Whether `new` is the record that was meant when the replacement was recorded.
    fn status_of_new(
        &self,
        old: &Record,
        new: &Record,
        listed: Option<&str>,
        others: &dyn Lookup,
    ) -> LinkStatus {
        let Some(id) = new.id() else { return LinkStatus::Unchecked };
        let history = history_between(old, id, others);
        let names_it = |version: &LinkedVersion| match listed {
            Some(listed) => self.relinks(&version.record, listed, id),
            None => self.links.is_replaced_by(&version.record, id),
        };
        let Some([recorded, earlier @ ..]) = history.when_linked(names_it) else {
            return LinkStatus::Unchecked;
        };
        let holder = history.target_at(recorded.change);
        if holder.is_some_and(|it| !it.is_same_entity && !it.deleted) {
            return LinkStatus::WrongRecord;
        }
        let is_confirmed = if recorded.is_edit {
            holder.is_some_and(|it| it.is_same_entity)
        } else {
            // An import confirms a replacement only among the records that it brings. Its IDs prove
            // nothing about records that were already in the catalogue.
            let was_here = earlier.first().is_some_and(|it| it.is_same_entity && !it.deleted);
            let is_there = |it: &&LinkedVersion| it.is_same_entity && !it.deleted;
            let first_later = || history.target.iter().rev().find(is_there);
            let came_together = holder.filter(is_there).or_else(first_later).is_some_and(|it| {
                it.change == recorded.change || (it.is_first_load && recorded.is_first_load)
            });
            // A 990 also lists books by their IDs, which may be another library's.
            came_together && (!was_here || listed.is_none())
        };
        // A replacement that keeps the old heading, as a variant for example, is the same person.
        let is_same = || listed.is_none() && self.links.is_same_entity(old, new, &self.definitions);
        if is_confirmed || is_same() { LinkStatus::Unchecked } else { LinkStatus::Unconfirmed }
    }

    /// Whether the record that a 990 lists is still the one that had its ID at the time.
    fn status_of_listed(
        &self,
        old: &Record,
        listed: &str,
        to: &str,
        others: &dyn Lookup,
    ) -> LinkStatus {
        let history = history_between(old, listed, others);
        let recorded = history.when_linked(|version| self.relinks(&version.record, listed, to));
        match recorded.and_then(|versions| history.target_at(versions[0].change)) {
            Some(holder) if !holder.is_same_entity && !holder.deleted => LinkStatus::WrongRecord,
            _ => LinkStatus::Unchecked,
        }
    }

    /// Whether a 990 of `record` moves the links of the record `listed` to the record `to`.
    fn relinks(&self, record: &Record, listed: &str, to: &str) -> bool {
        let mut relinkings = record.fields.iter().filter_map(|field| self.links.relinking(field));
        relinkings.any(|(own, records)| own == to && records.contains(&listed))
    }
}

fn history_between(old: &Record, id: &str, others: &dyn Lookup) -> LinkHistory {
    let linking = old.id().map(|own| others.versions(own)).unwrap_or_default();
    LinkHistory { target: others.versions(id), linking }
}
