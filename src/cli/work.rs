//! Long work in the catalogue: its progress on a terminal, and what came of it.

use anyhow::Result;

use super::progress::{ProgressLine, bar};
use super::{Outcome, tell};
use crate::catalog::{Applied, Catalog, Entry, Progress, Query, Stage, Step};
use crate::codec;

/// How many records of the catalogue go to one core at a time.
const RUN_LENGTH: usize = 256;

/// Runs `work`, showing its progress if standard error is a terminal.
pub(super) fn with_progress<T>(work: impl FnOnce(Progress) -> T) -> T {
    let (mut line, mut told) = (ProgressLine::new(), None);
    work(&mut |Step { stage, done, total }| {
        match stage {
            // A script's log should say these too, once.
            Stage::Waiting | Stage::Upgrading if told.replace(stage) == Some(stage) => {}
            Stage::Waiting | Stage::Upgrading => tell(stage.label()),
            _ => line.update(&stage.label(), || share(done, total)),
        }
        true
    })
}

/// Works on runs of a query's hits on every core, and gives `sink` the results in order. Each hit
/// comes with its position, from 1.
pub(super) fn through_hits<T: Send>(
    catalog: &Catalog,
    query: &Query,
    work: impl Fn(Vec<(usize, Entry)>) -> T + Sync,
    mut sink: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    let mut hits = catalog.entries(query).zip(1..).map(|(entry, number)| Ok((number, entry?)));
    let runs = std::iter::from_fn(|| {
        let run: Result<Vec<_>> = hits.by_ref().take(RUN_LENGTH).collect();
        run.map(|run| (!run.is_empty()).then_some(run)).transpose()
    });
    let (mut line, label) = (ProgressLine::new(), tr!("catalog-stage-reading"));
    let (mut done, total) =
        (0, std::cell::LazyCell::new(|| catalog.count(query, usize::MAX).unwrap_or(0)));
    codec::parallel_map_ordered(
        runs,
        |run| (run.len(), work(run)),
        |(count, result)| {
            done += count;
            line.update(&label, || share(done, *total));
            sink(result)
        },
    )
}

/// A total of 0 is not known.
fn share(done: usize, total: usize) -> String {
    if total > 0 { bar(done as f64 / total as f64) } else { "...".into() }
}

/// Names the records that a change had to leave out.
pub(super) fn tell_left_out(applied: &Applied) -> Outcome {
    let sentences = applied.left_out();
    sentences.iter().for_each(tell);
    Outcome::faults_if(!sentences.is_empty())
}
