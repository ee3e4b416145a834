//! Long work in a store: its progress on a terminal, and what came of it.

use anyhow::Result;

use super::progress::{Done, ProgressLine};
use super::{Outcome, print_message};
use crate::catalog::{BatchOutcome, Catalog, Entry, Progress, ProgressUpdate, Query, Stage};
use crate::store::{self, ScanObserver};

/// Shows a scan's progress, and prints its notices on standard error.
pub(super) struct ScanProgress {
    line: ProgressLine,
    label: String,
}

impl ScanProgress {
    pub(super) fn new(name: Option<String>) -> Self {
        Self {
            line: ProgressLine::new(),
            label: name.unwrap_or_else(|| tr!("catalog-stage-reading")),
        }
    }
}

impl ScanObserver for ScanProgress {
    fn progress(&mut self, fraction: &dyn Fn() -> f64) -> bool {
        self.line.update(&self.label, || Done::Share(fraction()));
        true
    }

    fn notice(&mut self, sentence: String) {
        print_message(sentence);
    }
}

/// Runs `work`, showing its progress if standard error is a terminal.
pub(super) fn with_progress<T>(work: impl FnOnce(Progress) -> T) -> T {
    let (mut line, mut told) = (ProgressLine::new(), None);
    work(&mut |ProgressUpdate { stage, done, total }| {
        match stage {
            // A script's log should say these too, once.
            Stage::Waiting | Stage::Upgrading | Stage::CopyingToRead
                if told.replace(stage) == Some(stage) => {}
            Stage::Waiting | Stage::Upgrading | Stage::CopyingToRead => {
                print_message(stage.label())
            }
            _ => line.update(&stage.label(), || share(done, total)),
        }
        true
    })
}

/// [`store::map_hits`] with a progress line, for the commands that only a catalogue has.
pub(super) fn map_hits<T: Send>(
    catalog: &Catalog,
    query: &Query,
    work: impl Fn(Vec<(usize, Entry)>) -> T + Sync,
    sink: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    store::map_hits(catalog, query, &mut ScanProgress::new(None), work, sink)
}

/// A total of 0 is not known.
fn share(done: usize, total: usize) -> Done {
    if total > 0 { Done::Share(done as f64 / total as f64) } else { Done::Unknown }
}

/// Names the records that a change had to leave out.
pub(super) fn report_left_out(applied: &BatchOutcome) -> Outcome {
    let sentences = applied.left_out();
    sentences.iter().for_each(print_message);
    Outcome::faults_if(!sentences.is_empty())
}
