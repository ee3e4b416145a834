//! What finding and merging duplicates needs to know of a store.

use std::collections::BTreeSet;

use anyhow::{Context, Result};

use super::{BatchResult, Opened, RecordUpdate, Store};
use crate::catalog::{Entry, IfLinked, Progress};
use crate::check::host;
use crate::practice::Practice;
use crate::record::RecordId;

impl Store {
    /// The records that name `target` by its ID or its ISSN, each with its number.
    pub(crate) fn linking_records(
        &self,
        target: &Opened,
        practice: &Practice,
    ) -> Result<Vec<(RecordId, Opened)>> {
        let Some(file) = self.edited_file()? else {
            let (catalog, id) =
                (self.catalog()?, target.id().with_context(|| tr!("form-not-stored"))?);
            let entries = catalog.linking_records(id, None, usize::MAX)?.into_iter();
            return Ok(entries.map(|it| (it.id, Opened::of_entry(catalog, it))).collect());
        };
        let (links, id) = (&practice.links, target.record.id().and_then(|id| id.parse().ok()));
        let numbers: Vec<_> = host::keys(&target.record).collect();
        let names_it = |Opened { record, mask, .. }: &Opened| {
            let mut serials = links.link_fields(record, mask).filter_map(|it| it.number());
            links.named_ids(record, mask).any(|named| Some(named) == id)
                || serials.any(|number| numbers.contains(&host::key(number)))
        };
        // A damaged record may link to it too, so it is an error and not passed over.
        let mut linking = Vec::new();
        for position in 0..file.info().length {
            let opened = Some(file.get(position)?).filter(names_it);
            linking.extend(opened.map(|it| (RecordId(position as i64 + 1), it)));
        }
        Ok(linking)
    }

    /// Stores the changes of a merge. If any of its records has been edited since it was read,
    /// nothing is stored.
    pub(crate) fn apply_merge(
        &self,
        changes: Vec<RecordUpdate>,
        deletions: Vec<Opened>,
        note: &str,
        progress: Progress,
    ) -> Result<BatchResult> {
        if let Some(mut file) = self.edited_file()? {
            for Opened { record, origin, .. } in
                changes.iter().map(|it| &it.before).chain(&deletions)
            {
                let now =
                    origin.position().filter(|&it| it < file.info().length).map(|it| file.get(it));
                anyhow::ensure!(
                    now.transpose()?.is_some_and(|it| it.record == *record),
                    tr!("store-file-changed")
                );
            }
            return file.apply_merge(changes, deletions);
        }
        let mut batch = self.catalog()?.batch();
        let base =
            |opened: &Opened| opened.origin.revision().with_context(|| tr!("form-not-stored"));
        for RecordUpdate { before, record, mask } in &changes {
            batch.put(base(before)?, record, mask)?;
        }
        for opened in &deletions {
            batch.delete(base(opened)?, &opened.record, &opened.mask, IfLinked::Keep)?;
        }
        let applied = batch.apply_merge(note, progress)?;
        // Records are left out without an error only if that leaves nothing to store, or for a lock.
        let left_out = applied.left_out();
        anyhow::ensure!(left_out.is_empty(), left_out.join(" "));
        Ok(BatchResult { applied, backup: None })
    }

    /// The stored record, if its typology is verified. A file has no locks.
    pub(crate) fn typology_lock(&self, opened: &Opened) -> Result<Option<Entry>> {
        let Some(id) = opened.id() else { return Ok(None) };
        Ok(self.catalog()?.get(id)?.filter(|entry| entry.typology_locked))
    }

    /// The pairs that a person has said are no duplicates, the lower ID first. A file has none.
    pub(crate) fn dismissed_pairs(&self) -> Result<BTreeSet<[RecordId; 2]>> {
        let pairs = self.own_catalog().map(|catalog| catalog.dismissed_pairs()).transpose()?;
        Ok(pairs.unwrap_or_default().into_keys().collect())
    }

    /// Remembers that these records are no duplicates, or takes that back.
    pub(crate) fn set_dismissed(&self, ids: &[RecordId], is_dismissed: bool) -> Result<()> {
        let catalog = self.own_catalog().with_context(|| tr!("duplicates-file-cannot-remember"))?;
        match is_dismissed {
            true => catalog.dismiss(ids)?,
            false => anyhow::ensure!(catalog.undismiss(ids)?, tr!("duplicates-not-dismissed")),
        }
        Ok(())
    }

    /// The number of the record that has replaced this one in a catalogue, or else the same number.
    pub(crate) fn present_number(&self, number: RecordId) -> Result<RecordId> {
        Ok(self.own_catalog().map_or(Ok(number), |catalog| catalog.present_id(number))?)
    }
}
