//! Merging records: one stays, and takes over the holdings, links and headings of the others.
//!
//! The others are marked as deleted, and name the one that stays as their replacement. They keep
//! their description, so nothing that a merge drops is gone for good.
//!
//! | Module | Its one job |
//! |---|---|
//! | `policy` | what is done with each field, from `merge.toml` |
//! | `pairing`, `comparison` | two records' fields side by side; the choice for each pair |
//! | `losses` | what those choices drop |
//! | `relink` | the links of other records |
//! | `lookup` | the store as checks will see it afterwards |
//! | `plan` | all the changes of a merge, to preview and to apply |

mod comparison;
mod lookup;
mod losses;
mod pairing;
mod plan;
mod policy;
mod relink;

use std::sync::Arc;

use anyhow::{Result, ensure};

pub(crate) use comparison::{Choice, Comparison, Row};
pub(crate) use plan::{Merge, MergeChange};
pub(super) use policy::Policy;

use super::criteria::Criteria;
use super::summary::Summary;
use crate::check::{Finding, diff_findings};
use crate::letters::without_non_sorting_marks;
use crate::practice::Practice;
use crate::record::{Dialect, Field, Record, RecordId};
use crate::store::{Opened, Store};
use lookup::AfterMerge;

/// The records of one merge as they have been read, with the one that stays first.
struct Merging<'a> {
    store: &'a Store,
    practice: &'a Practice,
    policy: Arc<Policy>,
    numbers: &'a [RecordId],
    records: Vec<Opened>,
}

/// The ID in 000x. In a file it is not the record's number, and may be missing.
fn id_of(record: &Record) -> Option<RecordId> {
    record.id()?.parse().ok()
}

impl Comparison {
    /// The two records with the usual choices. The first is the one that stays.
    pub(crate) fn open(store: &Store, practice: &Practice, numbers: [RecordId; 2]) -> Result<Self> {
        let merging = Merging::read(store, practice, &numbers)?;
        let obstacles = merging.obstacles();
        ensure!(obstacles.is_empty(), obstacles.join(" "));
        merging.compare(&merging.records[0].record, 1)
    }
}

impl<'a> Merging<'a> {
    fn read(store: &'a Store, practice: &'a Practice, numbers: &'a [RecordId]) -> Result<Self> {
        for (at, number) in numbers.iter().enumerate() {
            ensure!(!numbers[..at].contains(number), tr!("merge-named-twice", id = number));
        }
        let records: Vec<_> = numbers.iter().map(|&it| store.require(it)).collect::<Result<_>>()?;
        let format = records.first().map_or("", |it| &it.mask.format.name);
        let policy = Arc::new(Policy::load(&practice.config, format)?);
        Ok(Self { store, practice, policy, numbers, records })
    }

    fn heading(&self, opened: &Opened) -> String {
        let heading = self.practice.displays.heading(&opened.record, &opened.mask);
        without_non_sorting_marks(&heading).into_owned()
    }

    /// Why these records cannot become one, whatever is chosen.
    fn obstacles(&self) -> Vec<String> {
        let Practice { links, definitions, .. } = self.practice;
        let (keep, own) = (&self.records[0].record, self.numbers[0]);
        let obstacle = |(&id, Opened { record, .. }): (&RecordId, &Opened)| {
            let [kind, own_kind] = [record, keep].map(|it| definitions.mask_for(it));
            let [tag, own_tag] = [record, keep].map(|it| self.headings(it).next().map(Field::tag));
            let is_alike = kind.name == own_kind.name
                && tag.zip(own_tag).is_none_or(|(tag, own)| tag == own)
                && links.may_replace(record, keep, definitions);
            if record.dialect() != Dialect::Comarc {
                Some(tr!("merge-not-comarc", id = id))
            } else if kind.is_cores() {
                Some(tr!("merge-cores", id = id))
            } else if links.is_deleted_or_split(record) {
                Some(tr!("merge-already-replaced", id = id))
            } else if !is_alike {
                let [kind, own_kind] =
                    [kind, own_kind].map(|it| format!("{}, {}", it.name, it.label));
                Some(tr!("merge-other-kind", id = id, kind = kind, keep = own, own = own_kind))
            } else if id_of(keep).is_none() && id_of(record).is_some() {
                Some(tr!("merge-keep-has-no-id", keep = own, id = id))
            } else {
                None
            }
        };
        self.numbers.iter().zip(&self.records).filter_map(obstacle).collect()
    }

    /// What should make a person look twice, but does not stop the merge.
    fn cautions(&self) -> Result<Vec<String>> {
        let criteria = &Criteria::load(&self.practice.config)?;
        let summary = |Opened { record, .. }: &Opened| {
            Summary::of(record, self.practice.definitions.mask_for(record), criteria)
        };
        let (keep, own, dismissed) =
            (self.numbers[0], summary(&self.records[0]), self.store.dismissed_pairs()?);
        let mut cautions = Vec::new();
        for (&id, opened) in self.numbers.iter().zip(&self.records) {
            let theirs = summary(opened);
            let list =
                own.as_ref().zip(theirs).and_then(|(own, it)| own.contradictions(&it, criteria));
            cautions.extend(
                list.map(|list| tr!("merge-contradicted", keep = keep, id = id, list = list)),
            );
            if dismissed.contains(&[keep.min(id), keep.max(id)]) {
                cautions.push(tr!("merge-dismissed", keep = keep, id = id));
            }
            if let Some(stored) = opened.id() {
                let names = self.store.catalog()?.who_has_open(stored)?;
                cautions.extend(names.iter().map(|who| tr!("merge-is-open", who = who, id = id)));
            }
        }
        Ok(cautions)
    }

    fn headings<'r>(&'r self, record: &'r Record) -> impl Iterator<Item = &'r Field> {
        record.fields.iter().filter(|it| self.policy.is_heading(it.tag))
    }

    fn changes_heading(&self, merged: &Record) -> bool {
        !self.headings(merged).eq(self.headings(&self.records[0].record))
    }

    /// Compares the record merged `so_far` with the one at position `other`.
    fn compare(&self, so_far: &Record, other: usize) -> Result<Comparison> {
        let ids: Vec<_> = self.records.iter().filter_map(|it| id_of(&it.record)).collect();
        let (keep, records) = (&self.records[0], [so_far, &self.records[other].record]);
        let mut comparison =
            Comparison::new(records, &keep.mask, &ids, &self.policy, &self.practice.links);
        let lock = self.store.typology_lock(keep)?;
        comparison.hold_back(&|merged| {
            !lock.as_ref().is_some_and(|it| it.is_locked_against(merged))
                && !self.caused(keep, merged, &self.after(merged)).iter().any(Finding::is_fatal)
        });
        Ok(comparison)
    }

    /// What each of the records becomes. In a file, one that has no ID of its own is removed, since
    /// nothing can link to it and it cannot be told what has replaced it.
    fn after(&self, merged: &Record) -> Vec<Option<Arc<Record>>> {
        let Practice { links, checker, .. } = self.practice;
        let replaced = |Opened { record, mask, .. }: &Opened| {
            let keep = id_of(merged).filter(|&keep| id_of(record).is_some_and(|id| id != keep))?;
            let (mut record, policy) = (record.clone(), &self.policy);
            record.fields.retain(|&Field { tag, .. }| {
                !policy.moves(tag) && !policy.clears(tag) && !links.is_holdings(tag)
            });
            links.mark_as_replaced(&mut record, mask, keep);
            checker.maintain(&mut record, mask);
            Some(Arc::new(record))
        };
        [Some(Arc::new(merged.clone()))]
            .into_iter()
            .chain(self.records[1..].iter().map(replaced))
            .collect()
    }

    /// The findings that a record gains by becoming `new`, while the merged ones become `after`.
    fn caused(&self, old: &Opened, new: &Record, after: &[Option<Arc<Record>>]) -> Vec<Finding> {
        let (checker, store) = (&self.practice.checker, self.store.lookup_for(&old.origin));
        let merged = after.first().and_then(Option::as_ref);
        let keys = merged.map(|it| checker.keys(it, &self.records[0].mask)).unwrap_or_default();
        let mut had = checker.check(&old.record, &old.mask, &*store);
        let lookup = AfterMerge { store, before: &self.records, after, keys: &keys };
        let mut caused = checker.check(new, &old.mask, &lookup);
        diff_findings(&mut had, &mut caused, &old.record, new);
        caused
    }
}
