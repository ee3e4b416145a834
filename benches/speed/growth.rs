//! Ten times the fields, records or search terms, beside the time for the smaller size.
//!
//! The time of the same command on the least input is taken off both, so that the program's start
//! does not hide the growth.

use std::fmt::Write;
use std::process::Command;

use anyhow::Result;

use crate::bench_dir::{BenchDir, seconds};
use crate::terminal::Terminal;
use crate::{RUNS, median, row};

const TARGET: f64 = 13.0;
/// With the ORs between them, these are as many as a search command may have.
const TERMS: u64 = 660;
/// The default key for going to a tag, and the tag of a heading or a title. The letters after them
/// change the screen even if the cursor was there already.
const TO_200: &str = "\x07200\rzz";
const WORD: &str = "qwxyqxwyqy";

const PERSON: &str = "001 ## $a n $b x $c a\n100 ## $b a $c srp $g ba\n200 #1 $a Kos $b Ivan\n";
const BOOK: &str = "001 ## $a n $b a $c m $d 0 $7 ba\n100 ## $c 2013 $h srp $l ba\n101 0# $a srp\n\
                    200 0# $a Zbornik $f Ivan Kos\n210 ## $a Niš $c Prosveta $d 2013\n";

/// A tag, the record that has many such fields, and their content, in which `*` is a unique name.
const KINDS: [(&str, &str, &str); 4] = [
    ("400", PERSON, "#1 $a * $b Ivan"),
    ("606", BOOK, "## $a * $x Istorija"),
    ("702", BOOK, "#1 $a * $b Ivan"),
    ("996", BOOK, "#1 $f * $o 20130115 $v a"),
];

pub(crate) fn measure(dir: &BenchDir, records: u64) -> Result<()> {
    let fields = (records / 2).clamp(20, 50_000);
    for (tag, start, content) in KINDS {
        let file = |size| format!("{tag}-{size}.txt");
        for size in sizes(fields) {
            std::fs::write(dir.path(&file(size)), long_record(tag, start, content, size)?)?;
        }
        let work = |what: &str| format!("{what}, fields {tag} in a record");
        compare(&work("Check"), fields, |size| Ok(dir.maska(&["check", &file(size)])))?;
        let step = format!("change case of {tag} to upper");
        compare(&work("Preview"), fields, |size| {
            Ok(dir.maska(&["fix", &file(size), "-e", &step]))
        })?;
        let [_, small, large] = sizes(fields);
        let keys = [key_time(dir, &file(large))?, key_time(dir, &file(small))?];
        row(&format!("{}: {large} beside {small}", work("A key")), keys, "ms", TARGET);
    }

    compare("Preview, records in a batch", records, |size| {
        Ok(dir.maska(&["fix", &dir.records(size)?, "-e", "change case of 200a to upper"]))
    })?;

    let (catalog, _) = dir.catalog("growth", records)?;
    compare("Search, terms in a command", TERMS, |size| {
        let terms = Vec::from_iter((0..size).map(|term| format!("PY={}", 1990 + term % 30)));
        Ok(dir.maska(&["search", &terms.join(" OR "), "--count", "--catalog", &catalog]))
    })?;
    dir.remove_catalog(&catalog)
}

/// The least size, a tenth of `large`, and `large`.
fn sizes(large: u64) -> [u64; 3] {
    [1, large / 10, large]
}

fn compare(work: &str, large: u64, command: impl Fn(u64) -> Result<Command>) -> Result<()> {
    let mut times = [const { Vec::new() }; 3];
    for _ in 0..RUNS {
        for (times, size) in times.iter_mut().zip(sizes(large)) {
            times.push(seconds(&mut command(size)?)? * 1000.0);
        }
    }
    let [start, small_time, large_time] = times.map(|times| median(&times));
    let work = format!("{work}: {large} beside {}", large / 10);
    row(&work, [large_time - start, small_time - start], "ms", TARGET);
    Ok(())
}

fn long_record(tag: &str, start: &str, content: &str, fields: u64) -> Result<String> {
    let mut record = start.to_owned();
    for number in 0..fields {
        let letters =
            number.to_string().bytes().map(|it| char::from(it - b'0' + b'a')).collect::<String>();
        writeln!(record, "{tag} {}", content.replace('*', &format!("Kos{letters}")))?;
    }
    Ok(record)
}

/// The median milliseconds from a letter in field 200 to the redrawn screen.
fn key_time(dir: &BenchDir, file: &str) -> Result<f64> {
    // Each editor has a catalogue and drafts of its own, so that none is offered another's draft.
    let mut edit = dir.maska(&["edit", file]);
    edit.env("HOME", dir.path(&format!("{file}.home")));
    let (mut terminal, _) = Terminal::start(&edit, "001")?;
    terminal.send(TO_200, "zz")?;
    let letter =
        |length| Ok(terminal.send(&WORD[length - 1..length], &WORD[..length])?.milliseconds);
    Ok(median(&(1..=WORD.len()).map(letter).collect::<Result<Vec<_>>>()?))
}
