//! The duplicates that a batch makes among the records that it changes.
//!
//! Each change is checked against the records as they are stored. So no check notices that
//! `set 996f to 7` gives many copies one inventory number, if no copy had it before.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::catalog::id_ranges_text;
use crate::check::Key;
use crate::record::RecordId;

/// How many of the shared values are named. All are counted.
const LISTED: usize = 5;

/// For each value that only one record should have, the records that gain it.
#[derive(Clone, Debug, Default)]
pub(super) struct NewDuplicates(FxHashMap<Key, SmallVec<[RecordId; 1]>>);

impl NewDuplicates {
    pub(super) fn add(&mut self, number: RecordId, gained: &[Key]) {
        gained.iter().for_each(|key| self.0.entry(key.clone()).or_default().push(number));
    }

    pub(super) fn sentences(&self) -> Vec<String> {
        let shared = self.0.iter().filter(|(_, numbers)| numbers.len() > 1);
        let shared: BTreeSet<_> =
            shared.map(|(key, numbers)| (&numbers[..], &key.kind, &key.value)).collect();
        let listed = shared.iter().take(LISTED).map(|&(numbers, kind, value)| {
            let (count, ids) = (numbers.len(), id_ranges_text(numbers));
            let (kind, value) = (kind.split(' ').next().unwrap_or_default(), value.as_str());
            tr!("batch-shared-value", kind = kind, value = value, count = count, ids = ids)
        });
        let more = shared.len().saturating_sub(LISTED);
        listed.chain((more > 0).then(|| tr!("batch-shared-more", count = more))).collect()
    }
}
