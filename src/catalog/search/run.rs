//! Finding a query's hits: a page of them, their number, or all of them in turn.

use std::ops::ControlFlow;

use rusqlite::Connection;

use super::fts::{self, FtsBuilder};
use super::plan::Condition;
use super::{Query, Wanted};
use crate::catalog::store::rows;
use crate::catalog::{Catalog, Entry, Result};
use crate::record::RecordId;

/// The index gathers every record with a truncated word before it gives the first. For a short
/// word it is quicker to look through this many records, where a page of hits usually is.
const LOOK_AHEAD: usize = 1_000;

/// The places that may hold a hit.
struct Candidates {
    /// None for every record.
    expression: Option<String>,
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
        places.into_iter().filter_map(|place| self.at_place(&db, place).transpose()).collect()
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
            Ok(places.into_iter().filter_map(move |place| self.at_place(&db, place).transpose()))
        });
        let (entries, failure) = match begun {
            Ok(entries) => (Some(entries), None),
            Err(error) => (None, Some(Err(error))),
        };
        failure.into_iter().chain(entries.into_iter().flatten())
    }

    fn hits(
        &self,
        db: &Connection,
        query: &Query,
        mut from: i64,
        limit: usize,
    ) -> Result<Vec<i64>> {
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

    fn is_hit(&self, db: &Connection, query: &Query, place: i64) -> Result<bool> {
        Ok(self.at_place(db, place)?.is_some_and(|entry| self.meets(query, &entry)))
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
            Wanted::All => (None, true),
            Wanted::Marked(term) => (Some(format!("\"{term}\"")), true),
            Wanted::Meeting(parts) => {
                let each = parts
                    .iter()
                    .map(|(indexes, it)| FtsBuilder { db, indexes, coarse }.expression(it));
                let (expressions, exact): (Vec<_>, Vec<bool>) = each.collect::<Result<_>>()?;
                (Some(fts::any_of(expressions)), !exact.contains(&false))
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
        let mut statement = db.prepare_cached(match self.expression {
            Some(_) => {
                "SELECT place FROM terms CROSS JOIN shown ON place = terms.rowid
                 WHERE terms.rowid > ?1 AND terms MATCH ?2 ORDER BY terms.rowid"
            }
            None => "SELECT place FROM records WHERE place > ?1 AND NOT deleted ORDER BY place",
        })?;
        let mut rows = match &self.expression {
            Some(expression) => statement.query((from, expression))?,
            None => statement.query([from])?,
        };
        while let Some(row) = rows.next()? {
            if visit(row.get(0)?)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
