//! A list of records to work through, and how far the work has come.

use std::collections::BTreeMap;
use std::path::PathBuf;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::likeness::Isbn;
use crate::record::RecordId;

/// Records in order. In a file, a record's number from 1 stands for its ID.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Worklist {
    pub(crate) name: String,
    /// The catalogue or the file.
    pub(crate) source: PathBuf,
    /// The rule whose findings are to be mended.
    pub(crate) rule: Option<String>,
    items: Vec<(RecordId, ItemStatus)>,
    position: usize,
    /// In a list of books to catalogue, each item's ISBN as it was given. The item's number is then
    /// that ISBN's thirteen digits, and names no record.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    isbns: Vec<String>,
    /// If it is not empty, the work is to link these headings in the records. Each is known by its
    /// key, and is done once no record has it without a link.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) headings: BTreeMap<String, ItemStatus>,
}

/// What has become of one record of a worklist.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ItemStatus {
    Waiting,
    Done,
    Skipped,
}

impl Worklist {
    pub(crate) fn new(
        name: String,
        source: PathBuf,
        rule: Option<String>,
        ids: Vec<RecordId>,
    ) -> Self {
        let items = ids.into_iter().map(|id| (id, ItemStatus::Waiting)).collect();
        Self {
            name,
            source,
            rule,
            items,
            position: 0,
            isbns: Vec::new(),
            headings: BTreeMap::new(),
        }
    }

    /// A list of the headings with these keys, which the records have without a link.
    pub(crate) fn of_headings(
        name: String,
        source: PathBuf,
        ids: Vec<RecordId>,
        keys: Vec<String>,
    ) -> Self {
        let headings = keys.into_iter().map(|key| (key, ItemStatus::Waiting)).collect();
        Self { headings, ..Self::new(name, source, None, ids) }
    }

    pub(crate) fn of_isbns(name: String, source: PathBuf, isbns: &[Isbn]) -> Self {
        let numbers = isbns.iter().map(|isbn| RecordId(isbn.number())).collect();
        let isbns = isbns.iter().map(Isbn::to_string).collect();
        Self { isbns, ..Self::new(name, source, None, numbers) }
    }

    /// Whether its items are stored records, and not books to catalogue.
    pub(crate) fn has_records(&self) -> bool {
        self.isbns.is_empty()
    }

    pub(crate) fn current_isbn(&self) -> Option<Isbn> {
        Isbn::parse(self.isbns.get(self.position)?)
    }

    /// The key under which it is stored.
    pub(crate) fn key(&self) -> String {
        format!("{}\n{}", self.source.display(), self.name)
    }

    /// Takes over the skips of an earlier list, so that the work goes on where it was left.
    pub(crate) fn continue_from(&mut self, earlier: &Self) {
        let marks: rustc_hash::FxHashMap<_, _> = earlier.items.iter().copied().collect();
        for (id, mark) in &mut self.items {
            *mark = match marks.get(id) {
                // The rule has just found fault with it again.
                Some(ItemStatus::Done) if self.rule.is_some() => ItemStatus::Waiting,
                known => known.copied().unwrap_or(ItemStatus::Waiting),
            };
        }
        // The same step may have run on other records before, and their headings still wait.
        if !self.headings.is_empty() {
            let open = earlier.headings.iter().filter(|(_, mark)| **mark != ItemStatus::Done);
            self.headings.extend(open.map(|(key, mark)| (key.clone(), *mark)));
            self.items.extend(&earlier.items);
            self.items.sort_by_key(|(id, _)| *id);
            self.items.dedup_by_key(|(id, _)| *id);
        }
        self.resume();
    }

    pub(crate) fn len(&self) -> usize {
        self.items.len()
    }

    /// The place of the current record, from 1.
    pub(crate) fn place(&self) -> usize {
        self.position + 1
    }

    /// How many records or, in a list of headings, how many headings have this status.
    pub(crate) fn count(&self, wanted: ItemStatus) -> usize {
        if !self.headings.is_empty() {
            return self.headings.values().filter(|mark| **mark == wanted).count();
        }
        self.items.iter().filter(|(_, mark)| *mark == wanted).count()
    }

    pub(crate) fn current(&self) -> Option<(RecordId, ItemStatus)> {
        self.items.get(self.position).copied()
    }

    /// All its records, whatever has become of them.
    pub(crate) fn numbers(&self) -> Vec<RecordId> {
        self.items.iter().map(|(id, _)| *id).collect()
    }

    /// The current record, and all that still wait.
    pub(crate) fn rest(&self) -> Vec<RecordId> {
        let items = self.items.iter().enumerate().filter(|_| self.has_records());
        let rest =
            items.filter(|(at, (_, mark))| *at == self.position || *mark == ItemStatus::Waiting);
        rest.map(|(_, (id, _))| *id).collect()
    }

    pub(crate) fn mark(&mut self, new: ItemStatus) {
        if let Some((_, mark)) = self.items.get_mut(self.position) {
            *mark = new;
        }
    }

    pub(crate) fn mark_done(&mut self, ids: &[RecordId]) {
        let ids: FxHashSet<_> = ids.iter().collect();
        self.items
            .iter_mut()
            .filter(|(id, _)| ids.contains(id))
            .for_each(|it| it.1 = ItemStatus::Done);
    }

    /// Stays on the current record if it waits, or else goes to the next that does, round the end
    /// if need be.
    pub(crate) fn go_to_waiting(&mut self) -> Option<RecordId> {
        let mut order = (0..self.len()).map(|ahead| (self.position + ahead) % self.len());
        self.position = order.find(|&at| self.items[at].1 == ItemStatus::Waiting)?;
        Some(self.items[self.position].0)
    }

    /// Goes to the record before, whatever has become of it.
    pub(crate) fn go_back(&mut self) -> Option<RecordId> {
        self.position = self.position.checked_sub(1)?;
        self.current().map(|(id, _)| id)
    }

    /// If no other record is waiting, makes the skipped ones wait again.
    pub(crate) fn resume(&mut self) {
        if self.count(ItemStatus::Waiting) == 0 {
            let skipped = self.items.iter_mut().filter(|(_, mark)| *mark == ItemStatus::Skipped);
            skipped.for_each(|item| item.1 = ItemStatus::Waiting);
            self.position = 0;
        }
    }
}
