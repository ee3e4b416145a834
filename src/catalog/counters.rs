//! The counters that give out inventory numbers.
//!
//! A number is given inside a transaction, and the catalogue remembers that it was. So it is never
//! given again: not while the record that got it is unsaved, nor after a counter is set back, nor
//! after a backup is restored. Only if the counters themselves are lost is that forgotten, and a
//! restore or a repair then says so.

use std::collections::BTreeMap;

use rusqlite::{Connection, OptionalExtension};
use serde::{Deserialize, Serialize};

use super::sqlite::Durability;
use super::{Catalog, CatalogError, Result};
use crate::limits;
use crate::record::{InventoryNumber, Path};

/// How many of the newest records are read to find where a new counter should start.
const RECENT_RECORDS: i64 = 2_000;

/// Tells whether a copy has this inventory number already.
pub(crate) type IsUsed<'a> = &'a dyn Fn(&str) -> bool;

/// The setting `counters`, which is stored as JSON.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Counters {
    /// Where each counter stands, by its name.
    pub(crate) next: BTreeMap<String, InventoryNumber>,
    /// The runs of numbers that were given out or skipped: the first, and the value of the last.
    given: Vec<(InventoryNumber, u64)>,
}

impl Counters {
    pub(super) fn read(db: &Connection) -> Result<Self> {
        let sql = "SELECT value FROM settings WHERE name = 'counters'";
        let json: Option<String> = db.query_row(sql, [], |row| row.get(0)).optional()?;
        let read = json.map(|json| serde_json::from_str(&json)).transpose();
        Ok(read.map_err(|_| CatalogError::damaged())?.unwrap_or_default())
    }

    pub(super) fn write(&self, db: &Connection) -> Result<()> {
        let json = serde_json::to_string(self).map_err(|_| CatalogError::damaged())?;
        db.execute("INSERT OR REPLACE INTO settings VALUES ('counters', ?)", [json])?;
        Ok(())
    }

    /// Adds these counters to those of another catalogue, such as a backup that replaces this one.
    pub(super) fn merge_into(&self, db: &Connection) -> Result<()> {
        let mut merged = Self::read(db)?;
        merged.next.extend(self.next.clone());
        for (first, last) in &self.given {
            merged.mark_given(first, *last);
        }
        merged.write(db)
    }

    /// The first number from `number` on that was never given, and that no copy has.
    pub(crate) fn first_free(
        &self,
        mut number: InventoryNumber,
        is_used: IsUsed,
    ) -> Result<InventoryNumber> {
        let from = number.to_string();
        for _ in 0..limits::SKIPPED_NUMBERS {
            let holds = |(first, last): &&(InventoryNumber, u64)| {
                first.is_in_series_of(&number) && (first.value..=*last).contains(&number.value)
            };
            match self.given.iter().find(holds) {
                Some((_, last)) => number.value = last + 1,
                None if is_used(&number.to_string()) => number = number.next(),
                None => return Ok(number),
            }
        }
        Err(CatalogError::Refused(tr!("counter-all-used", first = from, last = number.to_string())))
    }

    /// Gives out `count` free numbers, from `first` on, and sets the counter behind them.
    pub(crate) fn take(
        &mut self,
        name: &str,
        first: &InventoryNumber,
        count: usize,
        is_used: IsUsed,
    ) -> Result<Vec<InventoryNumber>> {
        let (mut next, mut numbers) = (first.clone(), Vec::new());
        for _ in 0..count {
            let number = self.first_free(next, is_used)?;
            next = number.next();
            numbers.push(number);
        }
        if let Some(last) = numbers.last() {
            self.mark_given(first, last.value);
        }
        self.next.insert(name.to_owned(), next);
        Ok(numbers)
    }

    /// Notes a run of numbers, and joins it to the runs that it touches.
    fn mark_given(&mut self, first: &InventoryNumber, mut last: u64) {
        let mut first = first.clone();
        self.given.retain(|(start, end)| {
            let touches =
                start.is_in_series_of(&first) && start.value <= last + 1 && first.value <= end + 1;
            if touches {
                (first.value, last) = (first.value.min(start.value), last.max(*end));
            }
            !touches
        });
        self.given.push((first, last));
    }
}

impl Catalog {
    pub(crate) fn counters(&self) -> Result<Counters> {
        Counters::read(&*self.sqlite.read()?)
    }

    /// Changes the counters in one transaction, so that no colleague takes a number meanwhile.
    pub(crate) fn change_counters<T>(
        &self,
        change: impl FnOnce(&mut Counters) -> Result<T>,
    ) -> Result<T> {
        self.sqlite.write(Durability::Synced, |db| {
            let mut counters = Counters::read(db)?;
            let result = change(&mut counters)?;
            counters.write(db)?;
            Ok(result)
        })
    }

    /// The values at `path` in the records with the highest IDs, the newest first. Deleted records
    /// count too, since a written-off copy keeps its inventory number.
    pub(crate) fn recent_values(&self, path: Path) -> Result<Vec<String>> {
        let from = "records ORDER BY slot DESC LIMIT ?";
        let entries = self.select(&*self.sqlite.read()?, from, [RECENT_RECORDS])?;
        Ok(entries.iter().flat_map(|entry| entry.record.values(path)).map(str::to_owned).collect())
    }
}
