//! Changes to one record: saving, deleting and restoring.
//!
//! Each is decided inside its transaction, so what was checked is what is stored.

use std::sync::Arc;

use rusqlite::Connection;

use super::history::NewChange;
use super::sqlite::rows::IndexData;
use super::sqlite::rows::{self, NewVersion};
use super::sqlite::{Durability, pack};
use super::{
    Catalog, CatalogError, Change, ChangeId, ChangeKind, Entry, FindingCounts, Result, Revision,
};
use crate::check::Finding;
use crate::config::Action;
use crate::format::Mask;
use crate::link::Dropped;
use crate::practice::PreparedSave;
use crate::record::{Record, RecordId};

/// How a save ended.
#[derive(Clone, Debug)]
pub(crate) enum Saved {
    Done {
        entry: Entry,
        /// The colleague's save that it was merged with.
        merged: Option<Change>,
        /// What the program did to the subfields that it maintains.
        notes: Vec<String>,
    },
    /// It has a fatal finding.
    Refused {
        /// The record as it was checked, which is what the findings point into.
        record: Record,
        findings: Vec<Finding>,
        /// The colleague's version that is merged into `record`, and is the base from now on.
        newer: Option<Revision>,
    },
    /// A colleague has changed the same fields, or deleted the record, since it was opened.
    Conflict { theirs: Entry, by: Change },
}

impl Catalog {
    /// Fails, with the reason, if the catalogue can only be read.
    pub(crate) fn require_writable(&self) -> Result<()> {
        self.sqlite.require_writable()
    }

    /// Saves a record that was opened as `base`, or with no base a new one, which gets an ID.
    ///
    /// The base is given whole, since a catalogue restored from a backup uses its numbers again.
    pub(crate) fn save(
        &self,
        record: &Record,
        mask: &Arc<Mask>,
        base: Option<(Revision, &Record)>,
    ) -> Result<Saved> {
        self.change_one(|db| match base {
            Some(base) if self.get(base.0.id)?.is_some() => {
                self.save_over(db, record, mask, base, ChangeKind::Save.with_note(""))
            }
            _ => self.save_new(db, record, mask),
        })
    }

    /// Saves an earlier version as the newest, which also brings back a deleted record. The notes
    /// name the holdings, fields and links that this drops.
    ///
    /// `seen` is the newest version that the user was shown. A later one makes it a conflict.
    pub(crate) fn restore(&self, revision: Revision, seen: Option<Revision>) -> Result<Saved> {
        let wanted = self.require_version(revision)?;
        let note = tr!("catalog-note-restore", version = revision.version);
        self.change_one(|db| {
            let newest = self.require(revision.id)?;
            if seen.is_some_and(|seen| seen != newest.revision()) {
                let by = self.change_of(newest.revision())?;
                return Ok((Saved::Conflict { theirs: newest, by }, None));
            }
            let (mut saved, change) = self.save_over(
                db,
                &wanted.record,
                &wanted.mask,
                (newest.revision(), &newest.record),
                ChangeKind::Restore.with_note(&note),
            )?;
            if let (Saved::Done { entry, notes, .. }, false) = (&mut saved, newest.deleted) {
                let links = &self.practice.links;
                let dropped =
                    Dropped::between(&newest.record, Some(&entry.record), &newest.mask, links);
                notes.extend(dropped.sentences());
            }
            Ok((saved, change))
        })
    }

    /// Whether the record under `id` still describes what `opened` did. An import may have put
    /// another book or person there.
    pub(crate) fn still_describes(&self, id: RecordId, opened: &Record) -> Result<bool> {
        let versions = self.versions_in(&*self.sqlite.read()?, id, None)?;
        let Some(newest) = versions.first() else { return Ok(true) };
        let (opened, practice) = (opened.without_empty_subfields(), &self.practice);
        Ok(match versions.iter().find(|it| it.record.without_empty_subfields() == opened) {
            Some(version) => version.is_same_entity,
            // A catalogue that was restored from a backup may lack that version.
            None => practice.links.is_same_entity(&opened, &newest.record, &practice.definitions),
        })
    }

    /// Takes the record out of searches and lists, unless it has changed. Its history stays.
    pub(crate) fn delete(&self, revision: Revision) -> Result<()> {
        self.require_permission(Action::Delete)?;
        self.change_one(|db| {
            let entry = self.require(revision.id)?;
            if entry.deleted {
                return Ok(((), None));
            }
            if entry.revision() != revision {
                let who = self.change_of(entry.revision())?.who;
                return Err(CatalogError::Refused(tr!("catalog-changed-meanwhile", who = who)));
            }
            let gone = Entry { version: entry.version + 1, deleted: true, ..entry };
            Ok((
                (),
                Some(put(db, ChangeKind::Delete.with_note(""), &gone, self.empty_index_data())?),
            ))
        })
    }

    pub(super) fn change_one<T>(
        &self,
        work: impl FnOnce(&Connection) -> Result<(T, Option<ChangeId>)>,
    ) -> Result<T> {
        let (outcome, change) = self.sqlite.write(Durability::Synced, work)?;
        if let Some(change) = change {
            self.reindex_after_save(change);
        }
        Ok(outcome)
    }

    fn save_new(
        &self,
        db: &Connection,
        record: &Record,
        mask: &Arc<Mask>,
    ) -> Result<(Saved, Option<ChangeId>)> {
        let (mut record, notes) = match self.practice.prepare_save(
            &record.without_id(),
            mask,
            None,
            &self.snapshot_lookup(),
        ) {
            PreparedSave::Ready { record, notes } => (record, notes),
            PreparedSave::Refused { record, findings } => {
                return Ok((Saved::Refused { record, findings, newer: None }, None));
            }
            PreparedSave::Conflict => unreachable!("a new record has no other version"),
        };
        rows::reserve_ids(db, self.practice.links.named_ids(&record, mask))?;
        let id = rows::take_ids(db, 1)?[0];
        record.set_id(id);
        let (index_data, _) = self.index_record(&record, mask, &self.snapshot_lookup());
        let entry = entry(Revision { id, version: 1 }, record, mask, &index_data);
        let change = put(db, ChangeKind::Save.with_note(""), &entry, index_data)?;
        Ok((Saved::Done { entry, merged: None, notes }, Some(change)))
    }

    fn save_over(
        &self,
        db: &Connection,
        record: &Record,
        mask: &Arc<Mask>,
        (base, former): (Revision, &Record),
        new_change: NewChange,
    ) -> Result<(Saved, Option<ChangeId>)> {
        let newest = self.require(base.id)?;
        let (mut record, mut mask) = (record.without_empty_subfields(), mask);
        if record.id().and_then(|id| id.parse().ok()) != Some(base.id) {
            record.set_id(base.id);
        }
        let is_changed = newest.revision() != base
            || former.without_empty_subfields() != newest.record.without_empty_subfields();
        let merged = is_changed.then(|| self.change_of(newest.revision())).transpose()?;
        // A mask that the colleague chose stands, unless another was chosen here too.
        if is_changed && self.version(base)?.is_some_and(|base| base.mask.name == mask.name) {
            mask = &newest.mask;
        }
        let versions = is_changed.then_some((former, &*newest.record));
        let prepared = match is_changed && newest.deleted {
            true => PreparedSave::Conflict,
            false => self.practice.prepare_save(&record, mask, versions, &self.snapshot_lookup()),
        };
        let (record, notes) = match prepared {
            PreparedSave::Ready { record, notes } => (record, notes),
            PreparedSave::Refused { record, findings } => {
                let newer = is_changed.then(|| newest.revision());
                return Ok((Saved::Refused { record, findings, newer }, None));
            }
            PreparedSave::Conflict => {
                let by = self.change_of(newest.revision())?;
                return Ok((Saved::Conflict { theirs: newest, by }, None));
            }
        };
        let (index_data, _) = self.index_record(&record, mask, &self.snapshot_lookup());
        if newest.is_locked_against(&record) {
            return Err(CatalogError::Refused(tr!("typology-is-locked", id = base.id)));
        }
        if record == *newest.record && mask.name == newest.mask.name && !newest.deleted {
            return Ok((Saved::Done { entry: newest, merged, notes }, None));
        }
        let revision = Revision { version: newest.version + 1, ..base };
        let typology_locked = newest.typology_locked;
        let entry = Entry { typology_locked, ..entry(revision, record, mask, &index_data) };
        let change = put(db, new_change, &entry, index_data)?;
        Ok((Saved::Done { entry, merged, notes }, Some(change)))
    }
}

fn entry(revision: Revision, record: Record, mask: &Arc<Mask>, index_data: &IndexData) -> Entry {
    Entry {
        id: revision.id,
        version: revision.version,
        record: Arc::new(record),
        mask: Arc::clone(mask),
        deleted: false,
        typology_locked: false,
        counts: FindingCounts::of(&index_data.findings),
        findings: index_data.findings.clone(),
    }
}

/// Stores `entry` as its record's newest version, in a change of its own.
pub(super) fn put(
    db: &Connection,
    new_change: NewChange,
    entry: &Entry,
    index_data: IndexData,
) -> Result<ChangeId> {
    let change = new_change.insert(db, 1)?;
    let version = NewVersion {
        revision: entry.revision(),
        mask: &entry.mask.name,
        deleted: entry.deleted,
        locked: entry.typology_locked,
        data: pack::pack(&entry.record),
        index_data,
    };
    rows::replace(db, change, &version)?;
    Ok(change)
}
