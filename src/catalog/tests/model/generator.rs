//! Choosing operations that make sense in the model's present state.

use fastrand::Rng;

use super::record::{Identity, Kind, Link, LinkField, ModelRecord};
use super::state::Model;
use crate::catalog::{ChangeId, OnTakenId};

const KINDS: [Kind; 8] = {
    use Kind::*;
    [Person, Person, Subject, Subject, Book, Serial, Book, Article]
};
const TYPOLOGIES: [&str; 3] = ["1.01", "1.02", "1.04"];
/// More records than the catalogue stores in one transaction.
const LARGE: usize = 205;

/// Records to import, each with the ID that it comes with.
pub(super) type File = Vec<(Option<i64>, ModelRecord)>;
type Targets<'a> = [(i64, &'a ModelRecord)];

#[derive(Clone, Debug)]
pub(super) enum Operation {
    Create(ModelRecord),
    Edit(i64, ModelRecord),
    /// An edit of a heading, an ISSN or 001x, which is then carried to the records that link to it.
    EditAndCarry(i64, ModelRecord),
    Carry(i64),
    Delete(i64),
    Import(OnTakenId, File),
    Batch(BatchStep, Vec<i64>),
    Undo(ChangeId),
    SetLock(i64, bool),
    BackUp,
    Restore,
}

#[derive(Clone, Debug)]
pub(super) enum BatchStep {
    FixAll,
    DeleteHoldings,
    DeleteCopy(u32),
    AddNote(String),
    Rename(String, String),
    SetTypology(&'static str),
}

pub(super) struct Generator {
    rng: Rng,
    /// Every identity, name, ISSN and inventory number is made from a new value of this.
    counter: u32,
    /// The exports and the other files so far, which may be imported later or again.
    files: Vec<File>,
    has_backup: bool,
}

impl Generator {
    pub(super) fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), counter: 0, files: Vec::new(), has_backup: false }
    }

    pub(super) fn first_import(&mut self) -> Operation {
        let mut file = File::new();
        for (id, kind) in (1..).zip(KINDS) {
            let record = self.record(kind, &targets_in(&file), &[]);
            file.push((Some(id), record));
        }
        self.files.push(file.clone());
        Operation::Import(OnTakenId::Skip, file)
    }

    pub(super) fn large_import(&mut self) -> Operation {
        let first = self.files[0].clone();
        let missing = [first.len() as i64 + 2, (first.len() + LARGE) as i64 + 3];
        let books =
            (0..LARGE).map(|_| (None, self.record(Kind::Book, &targets_in(&first), &missing)));
        Operation::Import(OnTakenId::Skip, books.collect())
    }

    pub(super) fn large_batch(&mut self, model: &Model) -> Operation {
        let books = model.records().filter(|(_, it)| it.kind == Kind::Book);
        let step = if self.rng.bool() {
            BatchStep::DeleteHoldings
        } else {
            BatchStep::AddNote(self.word())
        };
        Operation::Batch(step, books.map(|(id, _)| id).collect())
    }

    pub(super) fn next(&mut self, model: &Model) -> Operation {
        loop {
            if let Some(operation) = self.try_next(model) {
                return operation;
            }
        }
    }

    fn try_next(&mut self, model: &Model) -> Option<Operation> {
        let records = Vec::from_iter(model.records());
        let highest = model.history.keys().last().copied().unwrap_or(0);
        let missing = [highest + 1, highest + 2, highest + 3];
        // The kind is chosen first, so that many books do not crowd out the few persons.
        let kind = self.rng.choice(KINDS)?;
        let (id, record) = self.one_of(kind, &records)?;
        Some(match self.rng.u32(0..100) {
            0..10 => Operation::Create(self.record(kind, &records, &missing)),
            10..20 => Operation::Edit(id, self.edited(id, record, &records, &missing)?),
            20..40 => {
                let changed = match self.rng.bool() {
                    true => self.renamed(record),
                    false => self.replaced(id, record, &records, &missing)?,
                };
                match self.rng.bool() {
                    true => Operation::EditAndCarry(id, changed),
                    false => Operation::Edit(id, changed),
                }
            }
            40..44 => Operation::Carry(id),
            44..48 => Operation::Delete(id),
            48..52 => {
                let export = self.export(model);
                self.files.push(export);
                return None;
            }
            52..66 => {
                let file = match self.rng.u32(0..6) {
                    0 => self.file_without_ids(&records, &missing),
                    1..=3 => self.foreign_file(&records, highest),
                    _ => self.rng.choice(&self.files)?.clone(),
                };
                self.files.push(file.clone());
                let modes = [OnTakenId::Skip, OnTakenId::Replace, OnTakenId::Renumber];
                Operation::Import(self.rng.choice(modes)?, file)
            }
            66..73 => Operation::Batch(BatchStep::FixAll, records.iter().map(|it| it.0).collect()),
            73..79 => self.batch(record, &records)?,
            79..92 => {
                // The first change is the state that the run must come back to.
                let changes = &model.changes[1..];
                let latest = if self.rng.bool() { changes.len().saturating_sub(3) } else { 0 };
                Operation::Undo(self.rng.choice(&changes[latest..])?.id)
            }
            92..96 => {
                Operation::SetLock(self.one_of(Kind::Article, &records)?.0, self.rng.u8(..3) > 0)
            }
            96..98 => {
                self.has_backup = true;
                Operation::BackUp
            }
            _ => self.has_backup.then_some(Operation::Restore)?,
        })
    }

    fn one_of<'a>(&mut self, kind: Kind, records: &Targets<'a>) -> Option<(i64, &'a ModelRecord)> {
        self.rng.choice(Vec::from_iter(records.iter().copied().filter(|(_, it)| it.kind == kind)))
    }

    fn fresh(&mut self) -> Identity {
        self.counter += 1;
        self.counter
    }

    /// All words are of one length, so that none is a part of another.
    fn word(&mut self) -> String {
        const SYLLABLES: [&str; 10] = ["ba", "ce", "di", "fo", "gu", "la", "me", "ni", "po", "ru"];
        let number = self.fresh() as usize;
        format!("Ko{}", [1000, 100, 10, 1].map(|unit| SYLLABLES[number / unit % 10]).concat())
    }

    fn issn(&mut self) -> String {
        let digits = (1_000_000 + self.fresh()).to_string();
        let weighted =
            digits.bytes().zip((2..=8).rev()).map(|(it, by)| usize::from(it - b'0') * by);
        let check = b"0123456789X"[(11 - weighted.sum::<usize>() % 11) % 11] as char;
        format!("{}-{}{check}", &digits[..4], &digits[4..])
    }

    fn inventory_number(&mut self) -> u32 {
        100_000 + self.fresh()
    }

    /// A new record, which links to some of `targets` or to one of the `missing` IDs.
    fn record(&mut self, kind: Kind, targets: &Targets, missing: &[i64]) -> ModelRecord {
        let copies = if kind == Kind::Book { self.rng.usize(1..3) } else { 0 };
        let mut record = ModelRecord {
            identity: self.fresh(),
            kind,
            name: self.word(),
            issn: (kind == Kind::Serial).then(|| self.issn()),
            typology: self.rng.choice(TYPOLOGIES).filter(|_| kind == Kind::Article),
            notes: Vec::new(),
            links: Vec::new(),
            inventory_numbers: (0..copies).map(|_| self.inventory_number()).collect(),
        };
        let fields: &[LinkField] = match (kind, self.rng.bool()) {
            (Kind::Article, true) => &[LinkField::Host, LinkField::Author],
            (Kind::Article, false) => &[LinkField::Serial],
            (Kind::Book, true) => &[LinkField::Subject, LinkField::Subject, LinkField::Author],
            (Kind::Person, true) => &[],
            _ => kind.link_fields(),
        };
        record.links.extend(fields.iter().filter_map(|&it| self.link(it, kind, targets, missing)));
        record.links.sort_by_key(|link| link.field);
        record.links.dedup();
        record
    }

    fn link(&mut self, field: LinkField, own: Kind, to: &Targets, missing: &[i64]) -> Option<Link> {
        let target = self.one_of(field.target(own), to);
        let (id, text, means) = match target.filter(|_| missing.is_empty() || self.rng.u8(..5) > 0)
        {
            Some((id, target)) => (id, target.text_in(field), target.identity),
            None => {
                let absent = self.record(field.target(own), &[], &[]);
                (*self.rng.choice(missing)?, absent.text_in(field), absent.identity)
            }
        };
        let id = (field != LinkField::Serial).then_some(id);
        Some(Link { field, id, text, previous_id: None, means })
    }

    fn edited(
        &mut self,
        id: i64,
        record: &ModelRecord,
        records: &Targets,
        missing: &[i64],
    ) -> Option<ModelRecord> {
        let mut new = record.clone();
        match self.rng.u8(..6) {
            0 if new.kind == Kind::Book => new.inventory_numbers.push(self.inventory_number()),
            1 => drop(new.inventory_numbers.pop()?),
            2 => new.typology = new.typology.and(self.rng.choice(TYPOLOGIES)),
            3 => drop(new.links.remove(self.rng.choice(0..new.links.len())?)),
            _ => {
                let field = *self.rng.choice(new.kind.link_fields())?;
                let link = self.link(field, new.kind, records, missing)?;
                // Typing the ID that is there already does not make a new link.
                if link.id == Some(id) || new.links.iter().any(|it| it.id == link.id) {
                    return None;
                }
                let is_host = |field| matches!(field, LinkField::Host | LinkField::Serial);
                new.links.retain(|it| !(is_host(field) && is_host(it.field)));
                new.links.push(link);
                new.links.sort_by_key(|link| link.field);
            }
        }
        (new != *record).then_some(new)
    }

    fn renamed(&mut self, record: &ModelRecord) -> ModelRecord {
        match record.kind {
            Kind::Serial => ModelRecord { issn: Some(self.issn()), ..record.clone() },
            _ => ModelRecord { name: self.word(), ..record.clone() },
        }
    }

    /// The record marked as deleted in 001a, with its replacement in 001x.
    fn replaced(
        &mut self,
        id: i64,
        record: &ModelRecord,
        records: &Targets,
        missing: &[i64],
    ) -> Option<ModelRecord> {
        let link = self.link(LinkField::Replacement, record.kind, records, missing)?;
        let is_possible = link.id != Some(id) && record.link(LinkField::Replacement).is_none();
        let mut new = record.clone();
        new.links.insert(0, link);
        is_possible.then_some(new)
    }

    fn batch(&mut self, record: &ModelRecord, records: &Targets) -> Option<Operation> {
        let step = match (record.kind, self.rng.u8(..3)) {
            (Kind::Book, 0) => BatchStep::DeleteHoldings,
            (Kind::Book, 1) => BatchStep::DeleteCopy(*record.inventory_numbers.first()?),
            (Kind::Book | Kind::Serial, _) => BatchStep::AddNote(self.word()),
            (Kind::Article, _) => BatchStep::SetTypology(self.rng.choice(TYPOLOGIES)?),
            (Kind::Person, _) => BatchStep::Rename(record.name.clone(), self.word()),
            (Kind::Subject, _) => return None,
        };
        let alike = records.iter().filter(|(_, it)| it.kind == record.kind);
        Some(Operation::Batch(step, alike.map(|(id, _)| *id).collect()))
    }

    /// All of the catalogue or a part of it.
    fn export(&mut self, model: &Model) -> File {
        let is_whole = self.rng.bool();
        let chosen = model.records().filter(|_| is_whole || self.rng.bool());
        let mut file: File = chosen.map(|(id, record)| (Some(id), record.clone())).collect();
        // A file has no history, so a link without a text means the file's record with that ID.
        let ids = Vec::from_iter(file.iter().map(|(id, _)| *id));
        for link in file.iter_mut().flat_map(|(_, record)| &mut record.links) {
            if !link.field.has_text() && ids.contains(&link.id) {
                link.means = model.targets(link)[0].identity;
            }
        }
        file
    }

    /// Another library's records. Their IDs clash with ours, and some link to records left behind.
    fn foreign_file(&mut self, ours: &Targets, highest: i64) -> File {
        let mut ids = Vec::from_iter((1..=highest + 4).filter(|&id| id < 12 || id > highest - 6));
        self.rng.shuffle(&mut ids);
        let (missing, ids) = ids.split_at(2);
        let mut file = File::new();
        for (&id, kind) in ids.iter().zip(KINDS) {
            // A clash does most harm where the two records are of one kind.
            let alike = self.one_of(kind, ours).filter(|_| self.rng.bool());
            let id = alike.map_or(id, |(id, _)| id);
            let is_unused = !missing.contains(&id) && file.iter().all(|it| it.0 != Some(id));
            if is_unused && self.rng.u8(..3) > 0 {
                let targets = targets_in(&file);
                let record = self.record(kind, &targets, missing);
                let is_replaced = self.rng.u8(..8) == 0;
                let replaced = is_replaced.then(|| self.replaced(id, &record, &targets, missing));
                file.push((Some(id), replaced.flatten().unwrap_or(record)));
            }
        }
        file
    }

    fn file_without_ids(&mut self, records: &Targets, missing: &[i64]) -> File {
        let kinds = self.rng.choose_multiple(KINDS, 3);
        kinds.into_iter().map(|kind| (None, self.record(kind, records, missing))).collect()
    }
}

fn targets_in(file: &File) -> Vec<(i64, &ModelRecord)> {
    file.iter().filter_map(|(id, record)| Some(((*id)?, record))).collect()
}
