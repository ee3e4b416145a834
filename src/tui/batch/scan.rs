//! A pass over many records that runs in slices between keys, so that the screen never freezes.

use std::rc::Rc;
use std::time::Duration;

use anyhow::Result;

use crate::record::RecordId;
use crate::store::{Opened, Unreadable};
use crate::tui::Context;

/// How long a key may have to wait.
pub(super) const TIME_SLICE: Duration = Duration::from_millis(25);

#[derive(Default)]
pub(super) struct RecordScan {
    numbers: Rc<[RecordId]>,
    done: usize,
    /// The damaged records that were passed over.
    pub(super) unreadable: Vec<RecordId>,
}

impl RecordScan {
    pub(super) fn new(numbers: impl Into<Rc<[RecordId]>>) -> Self {
        Self { numbers: numbers.into(), ..Self::default() }
    }

    pub(super) fn is_done(&self) -> bool {
        self.done == self.numbers.len()
    }

    /// The next record that can be opened.
    pub(super) fn next(&mut self, ctx: &Context) -> Result<Option<(RecordId, Opened)>> {
        while let Some(&number) = self.numbers.get(self.done) {
            let opened = match ctx.store.get(number) {
                Err(error) if error.is::<Unreadable>() => {
                    self.unreadable.push(number);
                    None
                }
                opened => opened?,
            };
            self.done += 1;
            if let Some(opened) = opened {
                return Ok(Some((number, opened)));
            }
        }
        ctx.store.check_reads().map(|()| None)
    }

    /// A bar and `1200/50000`; nothing once it is done.
    pub(super) fn progress(&self) -> String {
        let (done, all) = (self.done, self.numbers.len());
        if self.is_done() {
            String::new()
        } else {
            format!("{} {done}/{all}", super::bar(done, all, 10))
        }
    }
}
