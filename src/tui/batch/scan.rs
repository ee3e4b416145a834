//! A pass over many records that runs in slices between keys, so that the screen never freezes.

use std::rc::Rc;
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::record::RecordId;
use crate::tui::{Context, Opened};

/// How long a key may have to wait.
pub(super) const TIME_SLICE: Duration = Duration::from_millis(25);

#[derive(Default)]
pub(super) struct RecordScan {
    numbers: Rc<[RecordId]>,
    done: usize,
}

impl RecordScan {
    pub(super) fn new(numbers: impl Into<Rc<[RecordId]>>) -> Self {
        Self { numbers: numbers.into(), done: 0 }
    }

    pub(super) fn is_done(&self) -> bool {
        self.done == self.numbers.len()
    }

    /// The next record that can be opened.
    pub(super) fn next(&mut self, ctx: &Context) -> Result<Option<(RecordId, Opened)>> {
        while let Some(&number) = self.numbers.get(self.done) {
            let opened = ctx.store.numbered(number)?;
            self.done += 1;
            if let Some(opened) = opened {
                return Ok(Some((number, opened)));
            }
        }
        Ok(None)
    }

    /// Visits records for a moment, and asks for a tick if some are left.
    pub(super) fn advance(
        &mut self,
        ctx: &mut Context,
        mut visit: impl FnMut(RecordId, Opened, &Context),
    ) -> Result<()> {
        let end = Instant::now() + TIME_SLICE;
        while let Some((number, opened)) = self.next(ctx)? {
            visit(number, opened, ctx);
            if Instant::now() >= end {
                ctx.tick_after(Duration::ZERO);
                break;
            }
        }
        Ok(())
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
