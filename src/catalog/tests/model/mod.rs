//! Random sequences of operations, run on a catalogue and on a small model of one.
//!
//! `MASKA_MODEL_RUNS=500` runs that many seeds, and `MASKA_MODEL_SEED=17` runs that one alone.
//! With both, the runs start at that seed. A failure prints its seed and its operations.
//!
//! | Module | Its one job |
//! |---|---|
//! | `record` | a record with its true identity, and the identity that each link was made for |
//! | `state` | what the catalogue should hold, and what an undo should do |
//! | `generator` | choosing the next operation |
//! | `run`, `import`, `rewrite` | doing an operation to both the catalogue and the model |
//! | `invariants` | what must hold after every operation |

mod generator;
mod import;
mod invariants;
mod record;
mod rewrite;
mod run;
mod state;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use crate::practice::Practice;
use generator::{Generator, Operation};
use run::Run;

const DEFAULT_RUNS: u64 = 6;
const STEPS: usize = 40;
/// One seed in this many has more records than go in one transaction.
const LARGE_EVERY: u64 = 12;
const STEPS_WHEN_LARGE: usize = 14;
const VERIFY_EVERY: usize = 16;

fn variable(name: &str) -> Option<u64> {
    let value = std::env::var(name).ok()?;
    Some(value.parse().unwrap_or_else(|_| panic!("{name} must be a number, and is {value:?}")))
}

/// Runs one seed, and writes each operation to `log` before it is done.
fn run_seed(seed: u64, practice: &Arc<Practice>, log: &mut Vec<String>) {
    let is_large = seed.is_multiple_of(LARGE_EVERY);
    let (mut generator, mut run) = (Generator::new(seed), Run::new(practice));
    let mut step = |run: &mut Run, operation: Operation, is_searched: bool| {
        let (number, changes) = (log.len(), run.model.changes.len());
        log.push(format!("{number:3}. {operation:?}"));
        run.step(&operation);
        if let Some(change) = run.model.changes.get(changes) {
            log[number] += &format!(" => change {} of {:?}", change.id, change.records.keys());
        }
        if is_searched {
            run.check_search();
        }
        if log.len().is_multiple_of(VERIFY_EVERY) {
            run.check_file_is_sound();
        }
    };
    step(&mut run, generator.first_import(), true);
    let first_state = run.contents();
    if is_large {
        step(&mut run, generator.large_import(), true);
        let batch = generator.large_batch(&run.model);
        step(&mut run, batch, true);
    }
    for _ in 0..if is_large { STEPS_WHEN_LARGE } else { STEPS } {
        let operation = generator.next(&run.model);
        step(&mut run, operation, true);
    }
    let changes = Vec::from_iter(run.model.changes[1..].iter().map(|change| change.id));
    for (left, &change) in changes.iter().enumerate().rev() {
        // Searching takes most of the time, so on the way back it is checked less often.
        step(&mut run, Operation::Undo(change), left.is_multiple_of(8));
    }
    assert_eq!(run.contents(), first_state, "undoing everything did not give the first state");
    run.check_file_is_sound();
}

#[test]
fn random_operations_agree_with_the_model() {
    let seed = variable("MASKA_MODEL_SEED");
    let runs = variable("MASKA_MODEL_RUNS").unwrap_or(seed.map_or(DEFAULT_RUNS, |_| 1));
    let practice = Practice::built_in("si");
    let mut failed = Vec::new();
    for seed in (seed.unwrap_or(0)..).take(runs as usize) {
        let mut log = Vec::new();
        if catch_unwind(AssertUnwindSafe(|| run_seed(seed, &practice, &mut log))).is_err() {
            eprintln!("MASKA_MODEL_SEED={seed} failed at the last of:\n{}\n", log.join("\n"));
            failed.push(seed);
        }
    }
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
}
