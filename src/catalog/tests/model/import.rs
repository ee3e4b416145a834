//! What an import should do, as `docs/reference/import.md` says. Only new IDs are taken from
//! its report.

use std::collections::BTreeMap;

use super::generator::File;
use super::record::{LinkField, ModelRecord};
use super::run::{Run, numbers};
use super::state::{Cause, Versions};
use crate::catalog::{ImportOutcome, OnTakenId};

impl Run {
    pub(super) fn import(&mut self, existing: OnTakenId, file: &File) {
        let mut import = self.catalog().import().unwrap();
        for (id, record) in file {
            import.add(self.catalog().prepare(&record.to_record(*id), None)).unwrap();
        }
        let imported = import.finish(existing, "", &mut |_| true).unwrap();
        let (numbered, renumbered) = (numbers(&imported.numbered), numbers(&imported.renumbered));
        let detached =
            BTreeMap::from_iter(imported.detached.iter().map(|(old, new)| (old.0, new.0)));
        let given = numbered.iter().chain(&renumbered).chain(detached.values());
        let arriving = Vec::from_iter(file.iter().map(|(_, record)| record));
        self.check_ids_are_new(&Vec::from_iter(given.copied()), &arriving);

        let (mut numbered, mut renumbered) = (numbered.into_iter(), renumbered.into_iter());
        let (mut placed, mut moved, mut left_out) = (Vec::new(), BTreeMap::new(), Vec::new());
        for (id, record) in file {
            let database = record.kind.database();
            let new_id = match (*id, existing) {
                (None, OnTakenId::Renumber) => numbered.next(),
                (None, _) if self.is_repeat(record, &imported) => continue,
                (None, _) => numbered.next(),
                (Some(id), _) if self.model.is_free(id) => Some(id),
                (Some(id), OnTakenId::Renumber) => {
                    renumbered.next().inspect(|&new| _ = moved.insert((id, database), new))
                }
                (Some(id), OnTakenId::Replace)
                    if self.model.newest(id).unwrap().record.kind.database() == database =>
                {
                    Some(id)
                }
                (Some(id), _) => {
                    left_out.push(id);
                    continue;
                }
            };
            placed.push((new_id.expect("a record was given no ID"), record.clone()));
        }
        assert_eq!((numbered.next(), renumbered.next()), (None, None), "IDs for no record");
        match existing {
            OnTakenId::Skip => assert_eq!(numbers(&imported.taken), left_out),
            _ => assert_eq!(numbers(&imported.of_other_database), left_out),
        }

        let (mut versions, mut locked) = (Versions::new(), Vec::new());
        for (id, mut record) in placed {
            for link in &mut record.links {
                let database = link.field.target(record.kind).database();
                let follow = |id: i64| moved.get(&(id, database)).copied();
                let detach = |id| detached.get(&id).copied().filter(|_| !link.field.has_text());
                link.id = link.id.map(|id| follow(id).or_else(|| detach(id)).unwrap_or(id));
                link.previous_id = link.previous_id.map(|id| follow(id).unwrap_or(id));
            }
            locked.extend(self.model.is_locked_against(id, &record).then_some(id));
            versions.extend(self.model.overwritten(id, record).map(|new| (id, new)));
        }
        locked.sort_unstable();
        assert_eq!(numbers(&imported.applied.locked), locked, "the records left out as locked");
        imported.replaced.iter().for_each(|replaced| self.report(&replaced.dropped));
        self.commit(Cause::Import, versions);
        self.note_warnings(&imported);
    }

    /// Whether a record without an ID is in the catalogue already.
    fn is_repeat(&self, record: &ModelRecord, imported: &ImportOutcome) -> bool {
        let text = record.to_text(None);
        let same = self.model.records().filter(|(_, it)| it.identity == record.identity);
        let mut is_repeat = false;
        for (id, _) in same {
            if self.model.history[&id].iter().any(|it| it.record.to_text(None) == text) {
                let is_found = numbers(&imported.originals).contains(&id);
                // A second import may have renamed it, and then its earlier versions do not count.
                let imports = self.model.causes(id).filter(|it| *it == Cause::Import).count();
                assert!(is_found || imports > 1, "{record:?} was not recognised as record {id}");
                is_repeat |= is_found;
            }
        }
        is_repeat
    }

    /// Notes the links without a text that lead to the wrong record, if the import said to look.
    fn note_warnings(&mut self, imported: &ImportOutcome) {
        let links = &imported.links;
        let named = [&links.unchecked, &links.stored_unchecked, &links.to_wrong_records];
        for id in named.into_iter().flat_map(|counted| numbers(&counted.records)) {
            let record = self.model.get(id).unwrap().clone();
            for link in record.links.iter().filter(|link| !link.field.has_text()) {
                let Some(found) = self.model.targets(link).pop().map(|it| it.identity) else {
                    continue;
                };
                self.model.warned_of.insert((link.means, found));
                if link.field == LinkField::Replacement {
                    self.model.replacements.insert((record.identity, found));
                }
            }
        }
    }
}
