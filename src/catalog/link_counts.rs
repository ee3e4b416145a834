//! Counts an import's links by where they lead, and notes the findings that its report names.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::check::{LinkState, LinkStatus};
use crate::record::RecordId;

/// Some links, and the records that they are in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct CountedLinks {
    pub(crate) count: usize,
    pub(crate) records: Vec<RecordId>,
}

impl CountedLinks {
    /// The links of one record are added one after another.
    pub(super) fn add(&mut self, record: RecordId) {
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
    pub(crate) to_missing_records: CountedLinks,
    pub(crate) to_wrong_records: CountedLinks,
    /// They have no text to compare, and lead to a record that the import does not bring.
    pub(crate) unchecked: CountedLinks,
    /// Links that were stored already, and now lead to an imported record that they do not mean.
    pub(crate) stored_to_wrong_records: CountedLinks,
    /// Links that were stored already, have no text to compare, and now lead to a new record.
    pub(crate) stored_unchecked: CountedLinks,
}

/// The imported records with a warning that is about the rest of the catalogue, and that a check of
/// their file could therefore not have shown.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ImportedFindings {
    pub(crate) used_inventory_number: BTreeSet<RecordId>,
    pub(crate) former_issn: BTreeSet<RecordId>,
}

/// Counts the links of an import or an undo while its records are checked, which reads their targets anyway.
#[derive(Debug, Default)]
pub(super) struct LinkCounter {
    /// For each imported ID that was already taken: whether the stored record with that ID is a
    /// different record.
    pub(super) taken: FxHashMap<RecordId, bool>,
    links: Mutex<ImportedLinks>,
    findings: Mutex<ImportedFindings>,
}

impl LinkCounter {
    /// Counts the links of the imported record `record`.
    pub(super) fn add(
        &self,
        record: RecordId,
        states: Vec<LinkState>,
        is_imported: impl Fn(RecordId) -> bool,
    ) {
        let mut links = self.links.lock().unwrap_or_else(PoisonError::into_inner);
        links.total += states.len();
        for state in states {
            let counted = match (state.status, state.id) {
                (LinkStatus::Missing, _) => &mut links.to_missing_records,
                (LinkStatus::WrongRecord | LinkStatus::Ambiguous, _) => &mut links.to_wrong_records,
                (LinkStatus::Unconfirmed, Some(id))
                    if self.taken.get(&id) == Some(&true) && !is_imported(id) =>
                {
                    &mut links.to_wrong_records
                }
                (LinkStatus::Unconfirmed, _) => &mut links.unchecked,
                (LinkStatus::Unchecked, Some(id)) if !is_imported(id) => {
                    match self.taken.get(&id) {
                        Some(true) => &mut links.to_wrong_records,
                        Some(false) => continue,
                        None => &mut links.unchecked,
                    }
                }
                _ => continue,
            };
            counted.add(record);
        }
    }

    /// Notes the findings of the imported record `record`, which are in their stored form.
    pub(super) fn add_findings(&self, record: RecordId, stored: &str) {
        let findings = || self.findings.lock().unwrap_or_else(PoisonError::into_inner);
        for (_, rule) in super::findings::read(stored) {
            match rule {
                "inventory-number" => findings().used_inventory_number.insert(record),
                "stale-host-number" => findings().former_issn.insert(record),
                _ => continue,
            };
        }
    }

    pub(super) fn findings(&self) -> ImportedFindings {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn counted(&self) -> ImportedLinks {
        let mut links = self.links.lock().unwrap_or_else(PoisonError::into_inner).clone();
        for counted in
            [&mut links.to_missing_records, &mut links.to_wrong_records, &mut links.unchecked]
        {
            counted.records.sort_unstable();
        }
        links
    }
}
