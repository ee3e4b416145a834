//! Doing each operation to the catalogue and to the model, and comparing how it ended.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use super::generator::{BatchStep, Operation};
use super::record::ModelRecord;
use super::state::{Cause, Model, Version, Versions};
use crate::batch::{BatchContext, Recipe};
use crate::catalog::{Catalog, CatalogError, ChangeId, Saved};
use crate::link::Dropped;
use crate::practice::Practice;
use crate::record::RecordId;

pub(super) struct Run {
    /// None only while a backup is restored.
    catalog: Option<Catalog>,
    pub(super) practice: Arc<Practice>,
    pub(super) model: Model,
    backup: Option<Model>,
    /// Every ID that a record has had, even before a restore.
    used_ids: BTreeSet<i64>,
    /// The inventory numbers that this step reported as dropped, or that a person removed by hand.
    pub(super) reported: Vec<String>,
    folder: tempfile::TempDir,
}

pub(super) fn numbers(ids: &[RecordId]) -> Vec<i64> {
    ids.iter().map(|id| id.0).collect()
}

impl Run {
    pub(super) fn new(practice: &Arc<Practice>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let catalog = Catalog::open(&folder.path().join("catalog"), Arc::clone(practice)).unwrap();
        Self {
            catalog: Some(catalog),
            practice: Arc::clone(practice),
            model: Model::default(),
            backup: None,
            used_ids: BTreeSet::new(),
            reported: Vec::new(),
            folder,
        }
    }

    pub(super) fn catalog(&self) -> &Catalog {
        self.catalog.as_ref().unwrap()
    }

    fn backup_path(&self) -> PathBuf {
        self.folder.path().join("backup")
    }

    /// Does the operation, and checks all the invariants but that of searching.
    pub(super) fn step(&mut self, operation: &Operation) {
        let inventory = self.inventory();
        self.reported.clear();
        match operation {
            Operation::Create(record) => self.create(record),
            Operation::Edit(id, record) => self.edit(*id, record),
            Operation::EditAndCarry(id, record) => {
                self.edit(*id, record);
                self.carry(*id);
            }
            Operation::Carry(id) => self.carry(*id),
            Operation::Delete(id) => self.delete(*id),
            Operation::Import(existing, file) => self.import(*existing, file),
            Operation::Batch(step, ids) => self.batch(step, ids),
            Operation::Undo(change) => self.undo(*change),
            Operation::SetLock(id, locked) => self.set_lock(*id, *locked),
            Operation::BackUp => {
                self.catalog().back_up(&self.backup_path(), true, &mut |_| true).unwrap();
                self.backup = Some(self.model.clone());
            }
            Operation::Restore => self.restore(),
        }
        self.check_records();
        // A restore is asked to drop all that came after the backup.
        if !matches!(operation, Operation::Restore) {
            self.check_inventory(inventory);
        }
        self.check_links();
        self.check_history();
    }

    /// Enters in the model the one change that the catalogue must have made, if there are versions.
    pub(super) fn commit(&mut self, cause: Cause, versions: Versions) {
        let newest = self.catalog().changes(None, 1).unwrap().pop().map(|change| change.id);
        let is_new = newest != self.model.changes.last().map(|change| change.id);
        assert_eq!(is_new, !versions.is_empty(), "whether it made a change; expected {versions:?}");
        if let (Some(id), true) = (newest, is_new) {
            self.used_ids.extend(versions.keys());
            self.model.commit(id, cause, versions);
        }
    }

    pub(super) fn report(&mut self, dropped: &Dropped) {
        self.reported.extend(dropped.inventory_numbers.iter().map(ToString::to_string));
    }

    /// An ID that is given out must be one that no record has had and no link names.
    pub(super) fn check_ids_are_new(&self, ids: &[i64], arriving: &[&ModelRecord]) {
        let stored = self.model.history.values().flatten().map(|version| &version.record);
        let records = stored.chain(arriving.iter().copied());
        let named = BTreeSet::from_iter(records.flat_map(ModelRecord::named_ids));
        for id in ids {
            assert!(!self.used_ids.contains(id), "the ID {id} was given out a second time");
            assert!(!named.contains(id), "the ID {id} was given out, though a link names it");
        }
    }

    /// The record's ID, unless the save was refused because it changes a verified typology.
    fn save(&self, id: Option<i64>, new: &ModelRecord) -> Option<i64> {
        let (record, opened) = (new.to_record(id), id.map(|id| self.catalog().entry(id)));
        let base = opened.as_ref().map(|entry| (entry.revision(), &*entry.record));
        let is_locked = id.is_some_and(|id| self.model.is_locked_against(id, new));
        match self.catalog().save(&record, self.practice.definitions.mask_for(&record), base) {
            Ok(Saved::Done { entry, .. }) if !is_locked => Some(entry.id.0),
            Ok(Saved::Refused { .. }) | Err(CatalogError::Refused(_)) if is_locked => None,
            other => panic!("the save ended in {other:?}"),
        }
    }

    fn create(&mut self, record: &ModelRecord) {
        let id = self.save(None, record);
        self.check_ids_are_new(id.as_slice(), &[record]);
        let version = id.and_then(|id| Some((id, self.model.overwritten(id, record.clone())?)));
        self.commit(Cause::Edit, Versions::from_iter(version));
    }

    fn edit(&mut self, id: i64, record: &ModelRecord) {
        let mut versions = Versions::new();
        if self.save(Some(id), record).is_some() {
            let had = self.model.get(id).unwrap().inventory_numbers.iter();
            let removed = had.filter(|it| !record.inventory_numbers.contains(it));
            self.reported.extend(removed.map(u32::to_string));
            versions.extend(self.model.overwritten(id, record.clone()).map(|new| (id, new)));
        }
        self.commit(Cause::Edit, versions);
    }

    fn delete(&mut self, id: i64) {
        self.catalog().delete(self.catalog().entry(id).revision()).unwrap();
        let gone = Version { deleted: true, ..self.model.newest(id).unwrap().clone() };
        self.reported.extend(gone.record.inventory_numbers.iter().map(u32::to_string));
        self.commit(Cause::Delete, Versions::from([(id, gone)]));
    }

    fn set_lock(&mut self, id: i64, locked: bool) {
        let old = self.model.newest(id).unwrap().clone();
        if locked {
            self.catalog().verify_typology(RecordId(id)).unwrap();
        } else {
            assert_eq!(self.catalog().unlock_typology(RecordId(id)).unwrap(), old.locked);
        }
        let version = (old.locked != locked).then_some((id, Version { locked, ..old }));
        self.commit(Cause::Edit, Versions::from_iter(version));
    }

    fn batch(&mut self, step: &BatchStep, ids: &[i64]) {
        let written = match step {
            BatchStep::FixAll => "fix all".to_owned(),
            BatchStep::DeleteHoldings => "delete 996".to_owned(),
            BatchStep::DeleteCopy(number) => format!("delete 996 whose f is {number}"),
            BatchStep::AddNote(note) => format!("add 300 ## $a {note}"),
            BatchStep::Rename(old, new) => format!("replace 200a '{old}' '{new}'"),
            BatchStep::SetTypology(typology) => format!("set 001t '{typology}'"),
        };
        let (catalog, practice) = (self.catalog(), &*self.practice);
        let recipe = Recipe::of_steps(&[&written], practice).unwrap();
        let (mut batch, mut versions) = (catalog.batch(), Versions::new());
        let mut dropped = Dropped::default();
        for &id in ids {
            let entry = catalog.entry(id);
            let context = BatchContext { practice, mask: &entry.mask, others: catalog };
            let correction = recipe.correct(&entry.record, context);
            let correction = correction.filter(|it| it.refusal.is_none());
            if let Some(correction) = &correction {
                batch.put(entry.revision(), &correction.record, &correction.mask).unwrap();
                dropped += &correction.dropped;
            }
            let mut new = self.model.get(id).unwrap().clone();
            match (step, correction) {
                (BatchStep::FixAll, Some(fixed)) => new = self.with_links_of(id, &fixed.record),
                (BatchStep::DeleteHoldings, _) => new.inventory_numbers.clear(),
                (BatchStep::DeleteCopy(copy), _) => new.inventory_numbers.retain(|it| it != copy),
                (BatchStep::AddNote(note), _) => new.notes.push(note.clone()),
                (BatchStep::Rename(old, name), _) if new.name == *old => new.name = name.clone(),
                (BatchStep::SetTypology(typology), _) => new.typology = Some(typology),
                _ => {}
            }
            versions.extend(self.model.overwritten(id, new).map(|new| (id, new)));
        }
        assert_eq!(batch.apply(&written, &mut |_| true).unwrap().changed, versions.len());
        self.report(&dropped);
        self.commit(Cause::Edit, versions);
    }

    fn undo(&mut self, change: ChangeId) {
        let outcome = self.catalog().undo(change, &mut |_| true);
        let (versions, left_alone) = self.model.undo(change);
        if self.model.is_undone(self.model.change(change)) {
            assert!(matches!(outcome, Err(CatalogError::Refused(_))), "undone twice: {outcome:?}");
        } else {
            let applied = outcome.unwrap();
            assert_eq!(numbers(&applied.edited_meanwhile), left_alone, "the records left alone");
            self.report(&applied.dropped);
        }
        self.commit(Cause::Undo(change), versions);
    }

    fn restore(&mut self) {
        let path = self.catalog.take().unwrap().path().to_owned();
        Catalog::restore_backup(&path, &self.backup_path(), &self.practice, &mut |_| true).unwrap();
        self.catalog = Some(Catalog::open(&path, Arc::clone(&self.practice)).unwrap());
        self.model = self.backup.clone().unwrap();
    }
}
