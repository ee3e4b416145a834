//! Finding a query's hits: a page of them, their number, or all of them in turn.

use std::ops::ControlFlow;

use rusqlite::Connection;

use super::fts::{self, FtsBuilder};
use super::plan::Condition;
use super::{Query, Wanted, terms};
use crate::catalog::store::{rows, schema};
use crate::catalog::{Catalog, CatalogError, Entry, Result};
use crate::record::RecordId;

/// The index gathers every record with a truncated word before it gives the first. For a short
/// word it is quicker to look through this many records, where a page of hits usually is.
const LOOK_AHEAD: usize = 1_000;

/// The places that may hold a hit.
struct Candidates {
    expression: String,
    exact: bool,
}

impl Catalog {
    /// The first `limit` hits with an ID above `after`.
    pub(crate) fn search(
        &self,
        query: &Query,
        after: Option<RecordId>,
        limit: usize,
    ) -> Result<Vec<Entry>> {
        let db = self.store.snapshot()?;
        let from = after.map_or(0, |id| rows::places_of(id)[1]);
        let places = self.hits(&db, query, from, limit)?;
        places.into_iter().map(|place| self.require_place(&db, place)).collect()
    }

    /// How many hits there are, counting no further than `at_most`.
    pub(crate) fn count(&self, query: &Query, at_most: usize) -> Result<usize> {
        Ok(self.hits(&*self.store.snapshot()?, query, 0, at_most)?.len())
    }

    pub(crate) fn ids(&self, query: &Query) -> Result<Vec<RecordId>> {
        let places = self.hits(&*self.store.snapshot()?, query, 0, usize::MAX)?;
        Ok(places.into_iter().map(|place| RecordId(place / 2)).collect())
    }

    /// Every hit in turn, as the catalogue stood at the start, however long it takes.
    pub(crate) fn entries(&self, query: &Query) -> impl Iterator<Item = Result<Entry>> + use<'_> {
        let begun = self.store.snapshot().and_then(|db| {
            let places = self.hits(&db, query, 0, usize::MAX)?;
            Ok(places.into_iter().map(move |place| self.require_place(&db, place)))
        });
        let (entries, failure) = match begun {
            Ok(entries) => (Some(entries), None),
            Err(error) => (None, Some(Err(error))),
        };
        // This runs after the snapshot is closed, which is when a reader without locks is judged.
        let confirmed = std::iter::once_with(|| self.confirm().err().map(Err)).flatten();
        failure.into_iter().chain(entries.into_iter().flatten()).chain(confirmed)
    }

    fn hits(
        &self,
        db: &Connection,
        query: &Query,
        mut from: i64,
        limit: usize,
    ) -> Result<Vec<i64>> {
        let needs_findings = query.asks_for_findings() || matches!(query.wanted, Wanted::Marked(_));
        let rechecks = needs_findings && self.outdated.findings();
        if matches!(query.wanted, Wanted::All) || rechecks || self.outdated.terms() {
            return self.scan(db, from, limit, |place| self.meets_now(db, query, place, rechecks));
        }
        let has_short_word = query.any(|condition| {
            matches!(condition, Condition::Term(term) if term.patterns.iter().any(|it| it.is_short()))
        });
        let coarse_first = has_short_word && limit < LOOK_AHEAD;
        let mut hits = Vec::new();
        for coarse in [true, false].into_iter().skip(usize::from(!coarse_first)) {
            let candidates = query.candidates(db, coarse)?;
            let mut budget = if coarse { LOOK_AHEAD } else { usize::MAX };
            let flow = candidates.each(db, from, |place| {
                if hits.len() == limit || budget == 0 {
                    return Ok(ControlFlow::Break(()));
                }
                (from, budget) = (place, budget - 1);
                if candidates.exact || self.is_hit(db, query, place)? {
                    hits.push(place);
                }
                Ok(ControlFlow::Continue(()))
            })?;
            if flow.is_continue() || hits.len() == limit {
                break;
            }
        }
        Ok(hits)
    }

    /// The places after `from` of the records that are not deleted and that `is_wanted` takes.
    /// A scan of the whole catalogue fails unless it comes upon as many records as were stored.
    fn scan(
        &self,
        db: &Connection,
        from: i64,
        limit: usize,
        is_wanted: impl Fn(i64) -> Result<bool>,
    ) -> Result<Vec<i64>> {
        let mut statement =
            db.prepare_cached("SELECT place, deleted FROM records WHERE place > ? ORDER BY place")?;
        let (mut hits, mut found) = (Vec::new(), 0_i64);
        for row in statement.query_map([from], |row| <(i64, bool)>::try_from(row))? {
            if hits.len() == limit {
                return Ok(hits);
            }
            let (place, deleted) = row?;
            found += 1;
            hits.extend((!deleted && is_wanted(place)?).then_some(place));
        }
        match schema::setting::<i64>(db, "records")? {
            stored if from > 0 || stored == found => Ok(hits),
            stored => {
                Err(CatalogError::Damaged(tr!("damage-count", found = found, stored = stored)))
            }
        }
    }

    /// Judges a record without the index. With `rechecks`, its findings are found afresh.
    fn meets_now(
        &self,
        db: &Connection,
        query: &Query,
        place: i64,
        rechecks: bool,
    ) -> Result<bool> {
        if matches!(query.wanted, Wanted::All) {
            return Ok(true);
        }
        let mut entry = self.require_place(db, place)?;
        if rechecks {
            entry.findings = self.file(&entry.record, &entry.mask, &self.exact()).0.findings;
        }
        Ok(match &query.wanted {
            Wanted::Marked(term) => {
                terms::marks(&entry.mask, &entry.findings).any(|it| it == *term)
            }
            _ => self.meets(query, &entry),
        })
    }

    fn is_hit(&self, db: &Connection, query: &Query, place: i64) -> Result<bool> {
        Ok(self.meets(query, &self.require_place(db, place)?))
    }

    pub(super) fn meets(&self, query: &Query, entry: &Entry) -> bool {
        let Wanted::Meeting(parts) = &query.wanted else { return true };
        self.database_of(&entry.mask).is_some_and(|home| {
            let mut own = parts.iter().filter(|(indexes, _)| indexes.mark == home.indexes.mark);
            own.any(|(indexes, condition)| condition.is_met_by(entry, indexes))
        })
    }
}

impl Query {
    fn candidates(&self, db: &Connection, coarse: bool) -> Result<Candidates> {
        let (expression, exact) = match &self.wanted {
            Wanted::All => (fts::any_of(Vec::new()), true),
            Wanted::Marked(term) => (format!("\"{term}\""), true),
            Wanted::Meeting(parts) => {
                let each = parts
                    .iter()
                    .map(|(indexes, it)| FtsBuilder { db, indexes, coarse }.expression(it));
                let (expressions, exact): (Vec<_>, Vec<bool>) = each.collect::<Result<_>>()?;
                (fts::any_of(expressions), !exact.contains(&false))
            }
        };
        Ok(Candidates { expression, exact })
    }
}

impl Candidates {
    fn each(
        &self,
        db: &Connection,
        from: i64,
        mut visit: impl FnMut(i64) -> Result<ControlFlow<()>>,
    ) -> Result<ControlFlow<()>> {
        let mut statement = db.prepare_cached(
            "SELECT place FROM terms CROSS JOIN shown ON place = terms.rowid
             WHERE terms.rowid > ?1 AND terms MATCH ?2 ORDER BY terms.rowid",
        )?;
        let mut rows = statement.query((from, &self.expression))?;
        while let Some(row) = rows.next()? {
            if visit(row.get(0)?)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
