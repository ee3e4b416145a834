//! The same work on few records and on many.

use anyhow::{Context, Result};

use crate::bench_dir::{BenchDir, seconds};
use crate::generator::{Generator, VALID_BOOK};
use crate::terminal::Terminal;
use crate::{SEED, median, row};

const SESSIONS: u64 = 15;
const MEMORY_RUNS: usize = 3;
const STEPS: [&str; 5] = [
    "Start to first screen",
    "A selective search",
    "Open a record",
    "Save it",
    "The first page of a broad search",
];
/// The rows that suggestions are timed in: one with few values, one whose values all differ, and
/// one that completes names.
const SUGGESTING: [(&str, &str); 3] =
    [("210c", "a publisher"), ("300a", "a note"), ("200f", "a name")];
const FIRST_LETTERS: &str = "BDGKLMNPRSTVZ";

pub(crate) fn measure(dir: &BenchDir, middle: u64) -> Result<()> {
    let (small, large) = (middle / 10, middle * 10);
    let (small_catalog, _) = dir.catalog("scale", small)?;
    let (middle_catalog, middle_seconds) = dir.catalog("scale", middle)?;
    let (large_catalog, large_seconds) = dir.catalog("scale", large)?;

    let mut sessions = [Vec::new(), Vec::new()];
    for number in 0..SESSIONS {
        sessions[0].push(session(dir, &large_catalog, large, number)?);
        sessions[1].push(session(dir, &small_catalog, small, number)?);
    }
    for (at, step) in STEPS.iter().enumerate() {
        let times = sessions
            .each_ref()
            .map(|all| median(&Vec::from_iter(all.iter().map(|times| times[at]))));
        row(&format!("{step}, {large} beside {small}"), times, "ms", 2.0);
    }

    let suggestions = [suggestions(dir, &large_catalog)?, suggestions(dir, &small_catalog)?];
    for (at, (_, what)) in SUGGESTING.iter().enumerate() {
        let times = suggestions.each_ref().map(|times| times[at]);
        row(&format!("Key to screen, suggesting {what}, {large} beside {small}"), times, "ms", 2.0);
    }

    let each =
        [large_seconds / large as f64, middle_seconds / middle as f64].map(|seconds| seconds * 1e6);
    row(&format!("`import`, each record, {large} beside {middle}"), each, "µs", 1.3);
    let duplicates = |catalog: &str, size: u64| {
        anyhow::Ok(
            seconds(&mut dir.maska(&["duplicates", "--catalog", catalog]))? / size as f64 * 1e6,
        )
    };
    let each = [duplicates(&large_catalog, large)?, duplicates(&middle_catalog, middle)?];
    row(&format!("`duplicates`, each record, {large} beside {middle}"), each, "µs", 1.5);
    memory(dir, [large, middle])?;
    for (what, name) in [("ISO 2709", dir.records(large)?), ("the catalogue", large_catalog)] {
        println!(
            "| Bytes for each record in {what} | {} | | | |",
            dir.path(&name).metadata()?.len() / large
        );
    }
    Ok(())
}

/// Plays a session in which a cataloguer finds a book by its ISBN, corrects it, and searches again.
/// Returns the milliseconds for each of `STEPS`.
fn session(dir: &BenchDir, catalog: &str, size: u64, number: u64) -> Result<[f64; 5]> {
    let id = size / 100 * number / SESSIONS * 100 + VALID_BOOK;
    let book = Generator::new(SEED, size).record(id);
    let isbn = book.lines().find_map(|line| line.strip_prefix("010 ## $a ")).context("no ISBN")?;
    let pasted = |text: &str| format!("\x1b[200~{text}\x1b[201~");

    let (mut terminal, start) = Terminal::start(&dir.maska(&["--catalog", catalog]), "Search")?;
    terminal.send("\x06", "Search")?;
    let selective = terminal.send(&pasted(&format!("BN={isbn}")), &format!(" {id} "))?;
    let open = terminal.send("\r", "001")?;
    terminal.send("\x07200\rq", "q")?;
    let save = terminal.send("\x13", "Saved as")?;
    terminal.send("\x06", "Search")?;
    let broad = terminal.send(&pasted("LA=srp AND PY=1990:2020"), "A        23")?;
    Ok([start, selective, open, save, broad].map(|redraw| redraw.milliseconds))
}

/// Types first letters, which the most values start with, into each of `SUGGESTING`. Returns the
/// median milliseconds from the key to the screen.
fn suggestions(dir: &BenchDir, catalog: &str) -> Result<Vec<f64>> {
    let edit = dir.maska(&["edit", &VALID_BOOK.to_string(), "--catalog", catalog]);
    let (mut terminal, _) = Terminal::start(&edit, "001")?;
    let mut medians = Vec::new();
    for (place, _) in SUGGESTING {
        terminal.send(&format!("\x07{place}\r\x15"), &place[..3])?;
        let (mut times, mut has_suggested) = (Vec::new(), false);
        for letter in FIRST_LETTERS.chars() {
            times.push(terminal.send(&letter.to_string(), "")?.milliseconds);
            has_suggested |= terminal.shows(" →");
            terminal.send("\x15", "")?;
        }
        anyhow::ensure!(has_suggested, "nothing was suggested in {place}");
        medians.push(median(&times));
    }
    // The changes are not saved, and the next editor would offer their draft.
    drop(terminal);
    let drafts = dir.path(".local/share/maska/drafts");
    if drafts.exists() {
        std::fs::remove_dir_all(drafts)?;
    }
    Ok(medians)
}

fn memory(dir: &BenchDir, sizes @ [large, middle]: [u64; 2]) -> Result<()> {
    let peaks = |command: &[&str]| -> Result<[f64; 2]> {
        let typical = |size| {
            let runs = (0..MEMORY_RUNS).map(|_| peak_megabytes(dir, command, size));
            anyhow::Ok(median(&runs.collect::<Result<Vec<_>>>()?))
        };
        Ok([typical(large)?, typical(middle)?])
    };
    let title = |command| format!("Peak memory of `{command}`, {large} beside {middle}");
    row(&title("convert"), peaks(&["convert", "--to", "marcxchange"])?, "MB", 1.2);
    let check = peaks(&["check", "--rules", "vbs"])?;
    let indexes = sizes.map(|size| Generator::new(SEED, size).index_keys() as f64 * 8e-6);
    let rest = [0, 1].map(|at| check[at] - indexes[at]);
    row(&format!("{}, without the file's index", title("check")), rest, "MB", 1.2);
    println!(
        "| The same with it | {:.2} MB | {:.2} MB | {:.2} | |",
        check[0],
        check[1],
        check[0] / check[1]
    );
    Ok(())
}

fn peak_megabytes(dir: &BenchDir, command: &[&str], size: u64) -> Result<f64> {
    let mut timed = dir.command("time", &["--quiet", "--format=%M", "--output=peak", &dir.program]);
    seconds(timed.args(command).arg(dir.records(size)?))?;
    Ok(std::fs::read_to_string(dir.path("peak"))?.trim().parse::<f64>()? / 1000.0)
}
