//! What the catalogue should hold. Nothing here asks the catalogue, or uses its code.

use std::collections::{BTreeMap, BTreeSet};

use super::record::{Identity, Link, LinkField, ModelRecord};
use crate::catalog::ChangeId;

/// One version of the record under an ID.
#[derive(Clone, Debug)]
pub(super) struct Version {
    pub(super) record: ModelRecord,
    pub(super) deleted: bool,
    pub(super) locked: bool,
}

impl Version {
    /// Whether someone who does not know the identities would see no difference.
    pub(super) fn looks_like(&self, other: &Self) -> bool {
        (self.deleted, self.locked) == (other.deleted, other.locked)
            && self.record.to_text(None) == other.record.to_text(None)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Edit,
    Delete,
    Import,
    Undo(ChangeId),
}

#[derive(Clone, Debug)]
pub(super) struct Change {
    pub(super) id: ChangeId,
    pub(super) cause: Cause,
    /// For each ID, the position of the version that it made.
    pub(super) records: BTreeMap<i64, usize>,
}

pub(super) type Versions = BTreeMap<i64, Version>;

#[derive(Clone, Debug, Default)]
pub(super) struct Model {
    /// Every version under each ID, the oldest first.
    pub(super) history: BTreeMap<i64, Vec<Version>>,
    pub(super) changes: Vec<Change>,
    /// Pairs of an identity and one that a person has recorded as its replacement.
    pub(super) replacements: BTreeSet<(Identity, Identity)>,
    /// Links without a text that an import said to look at: the identity that the link was made for,
    /// and the one that it leads to. Nothing in the catalogue can tell these apart later.
    pub(super) warned_of: BTreeSet<(Identity, Identity)>,
}

impl Model {
    pub(super) fn newest(&self, id: i64) -> Option<&Version> {
        self.history.get(&id)?.last()
    }

    pub(super) fn get(&self, id: i64) -> Option<&ModelRecord> {
        self.newest(id).filter(|it| !it.deleted).map(|it| &it.record)
    }

    /// The records that are not deleted.
    pub(super) fn records(&self) -> impl Iterator<Item = (i64, &ModelRecord)> {
        self.history.keys().filter_map(|&id| Some((id, self.get(id)?)))
    }

    /// The changes that made the versions under an ID, the oldest first.
    pub(super) fn causes(&self, id: i64) -> impl Iterator<Item = Cause> {
        self.changes.iter().filter(move |it| it.records.contains_key(&id)).map(|it| it.cause)
    }

    /// Whether an imported record may have this ID. A record that a person deleted keeps its own.
    pub(super) fn is_free(&self, id: i64) -> bool {
        self.get(id).is_none() && self.causes(id).all(|cause| cause != Cause::Delete)
    }

    /// The records that a link leads to. Several serials can have one ISSN.
    pub(super) fn targets(&self, link: &Link) -> Vec<&ModelRecord> {
        match link.field {
            LinkField::Serial => {
                let records = self.records().map(|(_, record)| record);
                records.filter(|it| it.issn.as_ref() == Some(&link.text)).collect()
            }
            _ => Vec::from_iter(link.id.and_then(|id| self.get(id))),
        }
    }

    /// Whether `found` is `meant`, or has replaced it in one step or several.
    pub(super) fn stands_for(&self, found: Identity, meant: Identity) -> bool {
        let (mut seen, mut waiting) = (BTreeSet::from([meant]), vec![meant]);
        while let Some(old) = waiting.pop() {
            let heirs = self.replacements.range((old, 0)..=(old, Identity::MAX));
            waiting.extend(heirs.map(|&(_, heir)| heir).filter(|&heir| seen.insert(heir)));
        }
        seen.contains(&found)
    }

    /// The version that storing `record` under `id` makes, unless that changes nothing or would
    /// change a verified typology.
    pub(super) fn overwritten(&self, id: i64, record: ModelRecord) -> Option<Version> {
        let old = self.newest(id);
        let is_refused = self.is_locked_against(id, &record);
        let new = Version { record, deleted: false, locked: old.is_some_and(|it| it.locked) };
        (!is_refused && !old.is_some_and(|old| old.looks_like(&new))).then_some(new)
    }

    pub(super) fn is_locked_against(&self, id: i64, record: &ModelRecord) -> bool {
        self.newest(id).is_some_and(|old| old.locked && old.record.typology != record.typology)
    }

    pub(super) fn commit(&mut self, id: ChangeId, cause: Cause, versions: Versions) {
        let mut records = BTreeMap::new();
        for (id, version) in versions {
            if let Some(link) = version.record.link(LinkField::Replacement) {
                self.replacements.insert((version.record.identity, link.means));
            }
            let history = self.history.entry(id).or_default();
            records.insert(id, history.len());
            history.push(version);
        }
        self.changes.push(Change { id, cause, records });
    }

    pub(super) fn change(&self, id: ChangeId) -> &Change {
        self.changes.iter().find(|change| change.id == id).unwrap()
    }

    /// Whether an undo that still stands has taken this record of the change back.
    fn is_taken_back(&self, change: ChangeId, id: i64) -> bool {
        self.changes.iter().any(|undo| {
            undo.cause == Cause::Undo(change)
                && undo.records.contains_key(&id)
                && !self.is_taken_back(undo.id, id)
        })
    }

    pub(super) fn is_undone(&self, change: &Change) -> bool {
        change.records.keys().all(|&id| self.is_taken_back(change.id, id))
    }

    /// The versions that undoing a change makes, and the IDs that it leaves alone as edited since.
    pub(super) fn undo(&self, change: ChangeId) -> (Versions, Vec<i64>) {
        let (mut versions, mut left_alone) = (Versions::new(), Vec::new());
        for (&id, &position) in &self.change(change).records {
            if self.is_taken_back(change, id) {
                continue;
            }
            let history = &self.history[&id];
            let (after, now) = (&history[position], &history[history.len() - 1]);
            let before = match position {
                0 => Version { deleted: true, ..after.clone() },
                _ => history[position - 1].clone(),
            };
            if now.looks_like(after) || now.looks_like(&before) {
                versions.insert(id, before);
            } else {
                left_alone.push(id);
            }
        }
        (versions, left_alone)
    }
}
