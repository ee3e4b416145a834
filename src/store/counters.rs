//! Inventory numbers for new copies, from the catalogue's counters.
//!
//! A file's records get theirs from the catalogue too. Without a catalogue that can be written,
//! nothing is remembered, and only the numbers that copies already have are skipped.

use std::sync::Arc;

use anyhow::{Context, Result};

use super::{Origin, Store};
use crate::catalog::{Catalog, Counters};
use crate::check::{Lookup, inventory_key};
use crate::record::{InventoryNumber, Path, Record};

/// The counter to number copies from, and the open record that they are for.
pub(crate) struct CounterRequest<'a> {
    pub(crate) counter: &'a str,
    /// Where a copy has its number, such as `996f`.
    pub(crate) path: Path,
    pub(crate) record: &'a Record,
    pub(crate) origin: &'a Origin,
}

impl Store {
    /// The names of the counters that have been used or set.
    pub(crate) fn counter_names(&self) -> Result<Vec<String>> {
        Ok(self.counters()?.next.into_keys().collect())
    }

    /// The number that the next copy would get, or `None` if there is none to count on from.
    ///
    /// A counter that was never used goes on from the highest number in the newest records.
    pub(crate) fn next_inventory_number(
        &self,
        request: &CounterRequest,
    ) -> Result<Option<InventoryNumber>> {
        let counters = self.counters()?;
        let first = match counters.next.get(request.counter) {
            Some(next) => Some(next.clone()),
            None => self.highest_number(request)?.map(|highest| highest.next()),
        };
        let free = first.map(|first| counters.first_free(first, &self.is_used(request)));
        Ok(free.transpose()?)
    }

    /// Takes `count` numbers from the counter. With `first`, the counter is set to that number,
    /// which must be free.
    pub(crate) fn take_inventory_numbers(
        &self,
        request: &CounterRequest,
        count: usize,
        first: Option<&InventoryNumber>,
    ) -> Result<Vec<InventoryNumber>> {
        let start = match first {
            Some(first) => Some(first.clone()),
            None => self.next_inventory_number(request)?,
        };
        let start = start.ok_or_else(|| anyhow::anyhow!(tr!("counter-needs-first")))?;
        let is_used = self.is_used(request);
        let take = |counters: &mut Counters| {
            if first.is_some() && counters.first_free(start.clone(), &is_used)? != start {
                return Ok(None);
            }
            // A colleague may have moved the counter since it was read above.
            let moved = counters.next.get(request.counter).filter(|_| first.is_none());
            counters
                .take(request.counter, &moved.unwrap_or(&start).clone(), count, &is_used)
                .map(Some)
        };
        let numbers = match self.counting_catalog() {
            Some(catalog) => catalog.change_counters(take)?,
            None => take(&mut Counters::default())?,
        };
        numbers.with_context(|| tr!("counter-number-taken", number = start.to_string()))
    }

    /// Whether the open record or any other has a copy with a number.
    pub(crate) fn is_used<'a>(&self, request: &'a CounterRequest) -> impl Fn(&str) -> bool + 'a {
        let (in_store, catalog) = (self.lookup_for(request.origin), self.catalog.clone());
        move |number| {
            let key = inventory_key(number);
            request.record.values(request.path).any(|own| own.trim() == number)
                || catalog.as_ref().is_some_and(|it| !it.ids_by_key(&key).is_empty())
                || !in_store.ids_by_key(&key).is_empty()
        }
    }

    fn highest_number(&self, request: &CounterRequest) -> Result<Option<InventoryNumber>> {
        let recent = self.catalog.as_ref().map(|catalog| catalog.recent_values(request.path));
        let recent = recent.transpose()?.unwrap_or_default();
        // A number that was typed into a new record shows best how the library numbers now.
        let (own, recent) = (request.record.values(request.path), recent.iter().map(|it| &**it));
        Ok(match request.origin.id() {
            Some(_) => InventoryNumber::highest(recent.chain(own)),
            None => InventoryNumber::highest(own.chain(recent)),
        })
    }

    fn counters(&self) -> Result<Counters> {
        Ok(self.counting_catalog().map(|it| it.counters()).transpose()?.unwrap_or_default())
    }

    fn counting_catalog(&self) -> Option<&Arc<Catalog>> {
        self.catalog.as_ref().filter(|catalog| !catalog.is_read_only())
    }
}
