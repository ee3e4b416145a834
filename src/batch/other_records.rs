//! The findings that a correction causes in other records, such as the books that link to a changed
//! heading, or the articles of a serial whose ISSN changes.

use std::sync::Arc;

use anyhow::Result;
use rustc_hash::FxHashSet;

use super::correction::Correction;
use super::file_catalog::FileCatalog;
use crate::catalog::Catalog;
use crate::check::{Finding, Key, host};
use crate::codec::{self, SeekableInput};
use crate::practice::Practice;
use crate::record::RecordId;

/// The other records of a file. They are read only once a correction may matter to them, and put
/// into a scratch catalogue only once one of them is known to link to a corrected record.
pub(crate) struct FileRecords {
    file: Arc<SeekableInput>,
    practice: Arc<Practice>,
    targets: Option<LinkTargets>,
    catalog: Option<FileCatalog>,
}

/// The positions, from 1, of the records that others in the file link to.
type LinkTargets = FxHashSet<usize>;

/// What a link knows its target by.
#[derive(PartialEq, Eq, Hash)]
enum Identifier {
    Id(RecordId),
    SerialNumber(Key),
}

impl Correction {
    /// Finds what this change to the stored record `id` causes in the rest of the catalogue.
    pub(crate) fn check_other_records(&mut self, id: RecordId, catalog: &Catalog) -> Result<()> {
        self.number = Some(id);
        if self.concerns_others && self.refusal.is_none() {
            self.caused_elsewhere = flattened(catalog.findings_caused_elsewhere(id, &self.record)?);
        }
        Ok(())
    }
}

impl FileRecords {
    pub(crate) fn new(file: Arc<SeekableInput>, practice: Arc<Practice>) -> Self {
        Self { file, practice, targets: None, catalog: None }
    }

    /// Finds what the change to the file's record `number` causes in the rest of the file.
    pub(crate) fn check(&mut self, number: RecordId, correction: &mut Correction) -> Result<()> {
        correction.number = Some(number);
        if !correction.concerns_others || correction.refusal.is_some() {
            return Ok(());
        }
        let targets = match &self.targets {
            Some(targets) => targets,
            None => self.targets.insert(link_targets(&self.file, &self.practice)?),
        };
        let position = number.0 as usize;
        if targets.contains(&position) {
            let catalog = match &self.catalog {
                Some(catalog) => catalog,
                None => self.catalog.insert(FileCatalog::load(&self.file, &self.practice)?),
            };
            let caused = catalog.findings_caused_elsewhere(position, &correction.record)?;
            correction.caused_elsewhere = flattened(caused);
        }
        Ok(())
    }
}

fn flattened(by_record: Vec<(RecordId, Vec<Finding>)>) -> Vec<(RecordId, Finding)> {
    let each = by_record.into_iter().map(|(id, all)| all.into_iter().map(move |it| (id, it)));
    each.flatten().collect()
}

/// Reads the file for what its links name and, if it has any, again for the records so named.
fn link_targets(file: &SeekableInput, practice: &Practice) -> Result<LinkTargets, codec::Error> {
    let mut named = FxHashSet::default();
    let gather = |named: &mut Vec<Identifier>, entry: codec::Entry| {
        let Ok(record) = entry.record else { return };
        let (links, mask) = (&practice.links, practice.definitions.mask_for(&record));
        named.extend(links.named_ids(&record, mask).map(Identifier::Id));
        let numbers = links.slots(&record, mask).filter_map(|slot| slot.number());
        named.extend(numbers.map(|number| Identifier::SerialNumber(host::key(number))));
    };
    file.reader().fold_ordered(gather, |more| {
        named.extend(more);
        Ok::<_, codec::Error>(())
    })?;
    let mut targets = LinkTargets::default();
    let gather = |targets: &mut Vec<usize>, entry: codec::Entry| {
        let Ok(record) = entry.record else { return };
        let id = record.id().and_then(|id| id.parse().ok()).map(Identifier::Id);
        let mut own = id.into_iter().chain(host::keys(&record).map(Identifier::SerialNumber));
        targets.extend(own.any(|it| named.contains(&it)).then_some(entry.place.number));
    };
    if !named.is_empty() {
        file.reader().fold_ordered(gather, |more| {
            targets.extend(more);
            Ok::<_, codec::Error>(())
        })?;
    }
    Ok(targets)
}
