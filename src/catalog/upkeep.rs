//! Keeps what is stored beside each record true when other records or the definitions change.
//!
//! Each record is stamped with the definitions that it was filed under. A change is settled by
//! marking the records that depend on its records as stale, and stale records are filed again.
//! All of it goes in short turns, can stop anywhere, and is carried on by whoever comes next.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;
use rusqlite::{Connection, OptionalExtension};

use super::filing::{Digest, Relation};
use super::store::{Durability, rows};
use super::{Catalog, ChangeId, Progress, Result, Revision, Stage};
use crate::config::{self, Config};
use crate::record::RecordId;

/// Raise this when the code changes what terms or cards a record gets.
const FILING: &str = "1";
/// What decides terms and cards, and what decides findings alone.
const LAYOUT_FILES: [&str; 4] = ["indexes", "alphabets", "display", "links"];
const RULE_FILES: [&str; 5] = ["rules", "formats", "codes", "masks", "profiles"];

/// So few that a save or a pause in typing does not feel them.
const FEW_RECORDS: usize = 16;
const RECORDS_A_TURN: usize = 1_000;

/// The layout in the upper half and the rules in the lower, which is 0 in a stale record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stamp(pub(super) i64);

impl Stamp {
    const RULES: i64 = 0xFFFF_FFFF;

    fn same_layout(self, other: Self) -> bool {
        self.0 | Self::RULES == other.0 | Self::RULES
    }
}

/// Which records count as out of date.
#[derive(Clone, Copy)]
enum Demand {
    /// Colleagues may have other rule sets switched on, and their findings are left as they are.
    AnyRules,
    OwnRules,
}

/// What is stored is out of date, and this program cannot write: its account may only read, or the
/// disk is full. A search then looks at the records themselves, which is slow and right.
#[derive(Debug, Default)]
pub(super) struct Outdated {
    terms: AtomicBool,
    findings: AtomicBool,
}

impl Outdated {
    pub(super) fn terms(&self) -> bool {
        self.terms.load(Ordering::Relaxed)
    }

    pub(super) fn findings(&self) -> bool {
        self.findings.load(Ordering::Relaxed)
    }
}

impl Catalog {
    /// Makes every stored finding true under the rules in force here.
    pub(crate) fn refresh(&self, progress: Progress) -> Result<()> {
        self.reindex(Demand::OwnRules, progress)
    }

    /// Files the stale records again, under the rules in force here. The others keep their findings,
    /// whatever rules found them.
    pub(crate) fn catch_up(&self, progress: Progress) -> Result<()> {
        self.reindex(Demand::AnyRules, progress)
    }

    /// Does a moment's worth of [`Self::catch_up`]. Returns whether there may be more to do.
    pub(crate) fn reindex_step(&self) -> Result<bool> {
        Ok(!self.is_read_only()
            && (self.sweep_some(FEW_RECORDS * 8)?
                || self.settle_next(RECORDS_A_TURN)?
                || self.refile_some(Demand::AnyRules, FEW_RECORDS)? > 0))
    }

    /// After a save, which stands whatever happens here.
    pub(super) fn follow_briefly(&self, change: ChangeId) {
        if self.settle(change, RECORDS_A_TURN).is_ok() {
            let _ = self.refile_some(Demand::AnyRules, FEW_RECORDS);
        }
    }

    fn reindex(&self, demand: Demand, progress: Progress) -> Result<()> {
        let is_current = !self.is_read_only()
            && match self.refile_all(demand, progress) {
                Err(error) if error.is_disk_full() => false,
                refiled => refiled.map(|()| true)?,
            };
        let (mut terms, mut findings) = (false, false);
        if !is_current {
            let (db, Stamp(own)) = (self.store.read()?, self.stamp());
            let mut other_layout =
                db.prepare("SELECT 1 FROM shown WHERE stamp < ? OR stamp > ?")?;
            terms = other_layout.exists([own & !Stamp::RULES, own | Stamp::RULES])?;
            findings = !self.out_of_date(&db, Demand::OwnRules, 1)?.is_empty()
                || self.unsettled(usize::MAX)?.is_some();
        }
        self.outdated.terms.store(terms, Ordering::Relaxed);
        self.outdated.findings.store(findings, Ordering::Relaxed);
        Ok(())
    }

    fn refile_all(&self, demand: Demand, progress: Progress) -> Result<()> {
        self.sweep(progress)?;
        while self.settle_next(usize::MAX)? {
            Stage::Checking.report(progress, 0, 0)?;
        }
        let total = self.out_of_date(&*self.store.read()?, demand, usize::MAX)?.len();
        let mut done = 0;
        // Counting ends the work even while a colleague with other rules is undoing it.
        while done < total {
            Stage::Checking.report(progress, done, total)?;
            match self.refile_some(demand, RECORDS_A_TURN)? {
                0 => break,
                some => done += some,
            }
        }
        Ok(())
    }

    /// Settles the oldest change that waits for it and has at most `limit` records.
    fn settle_next(&self, limit: usize) -> Result<bool> {
        self.unsettled(limit)?.map_or(Ok(false), |id| self.settle(id, usize::MAX).map(|()| true))
    }

    fn unsettled(&self, limit: usize) -> Result<Option<ChangeId>> {
        let sql = "SELECT id FROM changes
                   WHERE NOT settled AND id <> (SELECT change FROM hidden) AND records <= ?";
        let limit = i64::try_from(limit).unwrap_or(i64::MAX);
        Ok(self.store.read()?.query_row(sql, [limit], |row| row.get(0).map(ChangeId)).optional()?)
    }

    /// Marks the records that depend on those of `change`, unless there are more than `limit`.
    fn settle(&self, change: ChangeId, limit: usize) -> Result<()> {
        let places = self.dependents(change, limit)?;
        if places.len() > limit {
            return Ok(());
        }
        let mut turns = places.chunks(RECORDS_A_TURN * 10).peekable();
        loop {
            let (some, last) = (turns.next().unwrap_or_default(), turns.peek().is_none());
            self.store.write(Durability::Repeatable, |db| {
                some.iter().try_for_each(|&place| mark(db, place))?;
                let mut settle =
                    db.prepare_cached("UPDATE changes SET settled = ? WHERE id = ?")?;
                Ok(settle.execute((last, change.0))?)
            })?;
            if last {
                return Ok(());
            }
        }
    }

    /// The places of the other records that share a key with those of `change`, or look for them.
    fn dependents(&self, change: ChangeId, limit: usize) -> Result<Vec<i64>> {
        let db = self.store.read()?;
        let changed = self.require_change(change)?.records;
        if changed > RECORDS_A_TURN && !has_more_places(&db, changed * 2)? {
            // Checking all the others again is less work than finding out which of them need it.
            let mut others = db.prepare("SELECT place FROM shown WHERE born <> ?")?;
            let others = others.query_map([change.0], |row| row.get(0))?;
            return Ok(others.collect::<rusqlite::Result<_>>()?);
        }
        let keys_of = |revision: &Revision| {
            let mut keys = vec![Digest::of_id(revision.id)];
            for version in [revision.version - 1, revision.version] {
                let entry = self.version(Revision { version, ..*revision })?;
                keys.extend(entry.iter().flat_map(|entry| self.keys(&entry.record, &entry.mask)));
            }
            Ok(keys)
        };
        let mut keys = in_parallel(&self.changed_by(change, usize::MAX)?, keys_of)?.concat();
        keys.sort_unstable();
        keys.dedup();
        let mut filed = db.prepare_cached(
            "SELECT place FROM cards CROSS JOIN shown USING (place) WHERE key = ? AND born <> ?",
        )?;
        let mut places = Vec::new();
        for card in
            keys.iter().flat_map(|key| [Relation::Has, Relation::Seeks].map(|it| key.card(it)))
        {
            for place in filed.query_map((card, change.0), |row| row.get(0))? {
                places.push(place?);
                if places.len() > limit {
                    return Ok(places);
                }
            }
        }
        places.sort_unstable();
        places.dedup();
        Ok(places)
    }

    /// Files up to `limit` records again. Returns how many there were.
    fn refile_some(&self, demand: Demand, limit: usize) -> Result<usize> {
        if self.out_of_date(&*self.store.read()?, demand, 1)?.is_empty() {
            return Ok(0);
        }
        self.store.write(Durability::Repeatable, |db| {
            let mut stale = self.out_of_date(db, demand, limit)?;
            stale.sort_unstable_by_key(|&(place, _)| place);
            let refiled = in_parallel(&stale, |&(place, stamp)| {
                let entry = self.require_place(&*self.store.read()?, place)?;
                let filed = match entry.deleted {
                    true => self.unfiled(),
                    false => self.file(&entry.record, &entry.mask, &self.exact()).0,
                };
                let same_terms = stamp.same_layout(filed.stamp) && entry.findings == filed.findings;
                Ok((place, filed, !same_terms))
            })?;
            for (place, filed, new_terms) in &refiled {
                rows::refile(db, *place, filed, *new_terms)?;
            }
            Ok(refiled.len())
        })
    }

    fn out_of_date(
        &self,
        db: &Connection,
        demand: Demand,
        limit: usize,
    ) -> Result<Vec<(i64, Stamp)>> {
        let Stamp(own) = self.stamp();
        let good = match demand {
            Demand::AnyRules => [(own & !Stamp::RULES) + 1, own | Stamp::RULES],
            Demand::OwnRules => [own, own],
        };
        let mut statement = db.prepare_cached(
            "SELECT place, stamp FROM shown WHERE stamp < ?
             UNION ALL SELECT place, stamp FROM shown WHERE stamp > ?",
        )?;
        let places = statement.query_map(good, |row| Ok((row.get(0)?, Stamp(row.get(1)?))))?;
        Ok(places.take(limit).collect::<rusqlite::Result<_>>()?)
    }

    pub(super) fn stamp(&self) -> Stamp {
        *self.stamp.get_or_init(|| {
            let practice = &self.practice;
            let layout = digest_of(&practice.config, &LAYOUT_FILES).and(FILING);
            let mut sets: Vec<&String> = practice.rule_sets.iter().collect();
            sets.sort();
            sets.dedup();
            let rules = digest_of(&practice.config, &RULE_FILES)
                .and(env!("CARGO_PKG_VERSION"))
                .and(&practice.definitions.profile.name);
            let rules = sets.into_iter().fold(rules, Digest::and);
            Stamp(((layout.0 >> 49 << 32) | (rules.0 >> 32) | 1).cast_signed())
        })
    }
}

/// Of the files in these folders and the files with these names, in every layer.
fn digest_of(config: &Config, names: &[&str]) -> Digest {
    let files = names.iter().flat_map(|name| {
        let inside = config.names(name).into_iter().map(move |file| format!("{name}/{file}.toml"));
        inside.chain([format!("{name}.toml")])
    });
    files.fold(Digest::EMPTY, |digest, file| {
        let own = config.folders().iter().filter_map(|root| std::fs::read(root.join(&file)).ok());
        own.fold(digest.and(config::built_in(&file).unwrap_or_default()), Digest::and)
    })
}

/// A few items are not worth starting threads and connections for.
fn in_parallel<I: Sync, T: Send>(
    items: &[I],
    work: impl Fn(&I) -> Result<T> + Sync + Send,
) -> Result<Vec<T>> {
    match items.len() {
        ..=FEW_RECORDS => items.iter().map(work).collect(),
        _ => items.par_iter().map(work).collect(),
    }
}

fn mark(db: &Connection, place: i64) -> Result<()> {
    db.prepare_cached("UPDATE places SET stamp = stamp & ~? WHERE place = ?")?
        .execute([Stamp::RULES, place])?;
    Ok(())
}

pub(super) fn mark_records_of(db: &Connection, change: ChangeId) -> Result<()> {
    let mut ids = db.prepare("SELECT id FROM versions WHERE change = ?")?;
    for id in ids.query_map([change.0], |row| row.get(0))? {
        rows::places_of(RecordId(id?)).into_iter().try_for_each(|place| mark(db, place))?;
    }
    Ok(())
}

/// Has the records that depend on this one checked again.
pub(super) fn unsettle_newest(db: &Connection, id: RecordId) -> Result<()> {
    let sql = "UPDATE changes SET settled = 0
               WHERE id IN (SELECT born FROM places WHERE place BETWEEN ? AND ?)";
    db.prepare_cached(sql)?.execute(rows::places_of(id))?;
    Ok(())
}

pub(super) fn has_more_places(db: &Connection, than: usize) -> Result<bool> {
    Ok(db.prepare("SELECT 1 FROM places LIMIT 1 OFFSET ?")?.exists([than as i64])?)
}
