//! What could not be read from a damaged catalogue, and the sentences that name it.

use super::id_ranges_text;
use crate::record::RecordId;

/// What a rebuilt catalogue lacks.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LostData {
    /// The records whose newest version cannot be read. They are left out.
    pub(crate) records: Vec<RecordId>,
    /// How many versions cannot be read, those newest ones included.
    pub(super) versions: usize,
    /// Some entries of the history cannot be read.
    pub(super) changes: bool,
    /// Some versions are lost, and so is a part of the table that tells which records they belonged
    /// to.
    pub(super) unnamed: bool,
    /// The log has lost the latest saves. All that came before them may still be sound.
    pub(super) latest_saves: bool,
    /// The counters of inventory numbers cannot be read. No record is lost with them.
    pub(super) counters: bool,
    /// The same for the pairs that are no duplicates.
    pub(super) dismissed_pairs: bool,
}

impl LostData {
    /// Whether all records and all of the history are there.
    pub(crate) fn is_empty(&self) -> bool {
        self.is_repairable() && !self.latest_saves
    }

    /// Whether what is left is a whole catalogue, as it was now or at some earlier moment.
    pub(crate) fn is_repairable(&self) -> bool {
        self.records.is_empty() && self.versions == 0 && !self.changes && !self.unnamed
    }

    /// A sentence for each thing beside the history that a repaired catalogue no longer remembers.
    pub(super) fn forgotten(&self) -> Vec<String> {
        let sentences = [
            self.counters.then(|| tr!("repair-forgot-numbers")),
            (self.latest_saves && !self.counters).then(|| tr!("repair-forgot-latest-numbers")),
            self.dismissed_pairs.then(|| tr!("repair-forgot-dismissed")),
        ];
        sentences.into_iter().flatten().collect()
    }

    pub(crate) fn sentences(&self) -> Vec<String> {
        let (count, earlier) =
            (self.records.len(), self.versions.saturating_sub(self.records.len()));
        let sentences = [
            (count > 0)
                .then(|| tr!("lost-records", count = count, ids = all_id_ranges(&self.records))),
            self.unnamed.then(|| tr!("lost-unnamed")),
            (earlier > 0 && !self.unnamed).then(|| tr!("lost-versions", count = earlier)),
            self.changes.then(|| tr!("lost-changes")),
            self.latest_saves.then(|| tr!("lost-latest-saves")),
        ];
        sentences.into_iter().flatten().collect()
    }
}

/// Unlike other lists of IDs this one is never shortened, since it is the only trace of them.
fn all_id_ranges(ids: &[RecordId]) -> String {
    let runs = ids.chunk_by(|id, next| id.0 + 1 == next.0);
    runs.map(id_ranges_text).collect::<Vec<_>>().join(", ")
}
