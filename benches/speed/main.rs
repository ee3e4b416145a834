//! Measures maska beside its fastest peers and at two sizes, and prints each ratio.
//!
//! `docs/speed.md` explains the rows and has the figures.

mod bench_dir;
mod editing;
mod files;
mod generator;
mod scale;
mod terminal;

use std::io::Write;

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
    Scale,
}

const SEED: u64 = 2709;

fn main() -> Result<()> {
    let Arguments { groups, records, generate, .. } = Arguments::parse();
    if generate {
        let mut out = std::io::BufWriter::new(std::io::stdout().lock());
        Generator::new(SEED, records)
            .records()
            .try_for_each(|text| out.write_all(text.as_bytes()))?;
        return Ok(out.flush()?);
    }
    let dir = BenchDir::new()?;
    let wanted = |group| groups.is_empty() || groups.contains(&group);
    println!("| Work | Measured | Beside | Ratio | Target |\n|---|--:|--:|--:|--:|");
    if wanted(Group::Files) {
        files::measure(&dir, records)?;
    }
    if wanted(Group::Editing) {
        editing::measure(&dir, records / 10, records * 10)?;
    }
    if wanted(Group::Scale) {
        scale::measure(&dir, records)?;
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

/// The value below which that share of the samples lies.
fn quantile(samples: &[f64], share: f64) -> f64 {
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.get((sorted.len() as f64 * share) as usize).copied().unwrap_or(f64::NAN)
}

fn median(samples: &[f64]) -> f64 {
    quantile(samples, 0.5)
}
