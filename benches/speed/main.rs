//! Measures maska beside its fastest peers and at two sizes, and prints each ratio.
//!
//! `docs/speed.md` explains the rows and has the figures.

mod bench_dir;
mod catalog;
mod cataloguer;
mod colleagues;
mod corrections;
mod editing;
mod files;
mod generator;
mod growth;
mod scale;
mod terminal;

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

use bench_dir::BenchDir;
use generator::Generator;

#[derive(Parser)]
struct Arguments {
    /// The groups of rows to measure [default: all]
    groups: Vec<Group>,
    /// The middle size; the catalogues have a tenth of it and ten times as much
    #[arg(long, default_value_t = 100_000)]
    records: u64,
    /// Another build of maska, which the group `catalog` compares import and export with
    #[arg(long, value_name = "PROGRAM")]
    beside: Option<PathBuf>,
    /// Measure this build of maska instead of the one just built
    #[arg(long, value_name = "PROGRAM")]
    maska: Option<PathBuf>,
    /// How many editors the group `colleagues` runs
    #[arg(long, default_value_t = 200)]
    editors: usize,
    /// Measure nothing, and print that many records in the text form
    #[arg(long)]
    generate: bool,
    /// Cargo gives this to every benchmark
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Group {
    Files,
    Editing,
    Catalog,
    Corrections,
    Colleagues,
    Scale,
    Growth,
}

const SEED: u64 = 2709;
const RUNS: usize = 5;

fn main() -> Result<()> {
    let Arguments { groups, records, beside, maska, editors, generate, .. } = Arguments::parse();
    if generate {
        let mut out = std::io::BufWriter::new(std::io::stdout().lock());
        Generator::new(SEED, records)
            .records()
            .try_for_each(|text| out.write_all(text.as_bytes()))?;
        return Ok(out.flush()?);
    }
    let dir = BenchDir::new(maska.as_deref())?;
    let wanted = |group| groups.is_empty() || groups.contains(&group);
    println!("| Work | Measured | Beside | Ratio | Target |\n|---|--:|--:|--:|--:|");
    if wanted(Group::Files) {
        files::measure(&dir, records)?;
    }
    if wanted(Group::Editing) {
        editing::measure(&dir, records / 10, records * 10)?;
    }
    if wanted(Group::Catalog) {
        catalog::measure(&dir, records, beside.as_deref())?;
    }
    if wanted(Group::Corrections) {
        corrections::measure(&dir, records)?;
    }
    if wanted(Group::Colleagues) {
        colleagues::measure(&dir, records, editors)?;
    }
    if wanted(Group::Scale) {
        scale::measure(&dir, records)?;
    }
    if wanted(Group::Growth) {
        growth::measure(&dir, records)?;
    }
    Ok(())
}

/// Prints a row of the table.
fn row(work: &str, [measured, beside]: [f64; 2], unit: &str, target: f64) {
    let ratio = measured / beside;
    let missed = if ratio > target { ", missed" } else { "" };
    println!(
        "| {work} | {measured:.2} {unit} | {beside:.2} {unit} | {ratio:.2} | {target}{missed} |"
    );
}

/// Runs the two alternately and returns the median time of each. Alternating spreads any load on
/// the machine over both.
fn alternate(ours: impl Fn() -> Result<f64>, theirs: impl Fn() -> Result<f64>) -> Result<[f64; 2]> {
    let runs = (0..RUNS).map(|_| Ok((ours()?, theirs()?)));
    let (ours, theirs): (Vec<f64>, Vec<f64>) = runs.collect::<Result<_>>()?;
    Ok([median(&ours), median(&theirs)])
}

/// The value below which that share of the samples lies.
fn quantile(samples: &[f64], share: f64) -> f64 {
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.get((sorted.len() as f64 * share) as usize).copied().unwrap_or(f64::NAN)
}

fn median(samples: &[f64]) -> f64 {
    quantile(samples, 0.5)
}
