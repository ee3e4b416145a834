//! Real processes at one catalogue, some of them killed.
//!
//! Each test starts this test program again, as a worker that runs only that test with its part in
//! the environment.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use super::person;
use crate::catalog::{Catalog, Saved};
use crate::codec::text;
use crate::practice::Practice;
use crate::record::RecordId;

const CATALOG: &str = "MASKA_TEST_WORKER_CATALOG";
const NAME: &str = "MASKA_TEST_WORKER_NAME";
const SHARED_RECORDS: usize = 16;
/// More than go in one transaction.
const IMPORTED: usize = 210;

fn shared() -> (Catalog, tempfile::TempDir) {
    let record = |n| person(&format!("200 #1 $a Novak{n} $b Ana\n340 ## $a start"));
    let records: Vec<String> = (0..SHARED_RECORDS).map(record).collect();
    Catalog::temporary("si", &records.iter().map(String::as_str).collect::<Vec<_>>())
}

fn start_worker(catalog: &Path, name: usize) -> Child {
    let test = std::thread::current().name().unwrap().to_owned();
    let mut worker = Command::new(std::env::current_exe().unwrap());
    worker
        .args(["--exact", &test, "--nocapture"])
        .env(CATALOG, catalog)
        .env(NAME, name.to_string());
    worker.stdout(Stdio::piped()).spawn().unwrap()
}

/// The catalogue and this process's name, if it is a worker.
fn as_worker() -> Option<(Catalog, usize)> {
    let catalog = Catalog::open(Path::new(&std::env::var_os(CATALOG)?), Practice::built_in("si"));
    Some((catalog.unwrap(), std::env::var(NAME).ok()?.parse().ok()?))
}

/// Adds a word to a record's note, starting again whenever a colleague was first.
fn add_word(catalog: &Catalog, id: usize, word: &str) {
    loop {
        match catalog.change_text(
            &catalog.entry(id as i64),
            "$a start",
            &format!("$a start {word}"),
        ) {
            Saved::Done { .. } => return,
            Saved::Conflict { .. } => {}
            refused @ Saved::Refused { .. } => panic!("{refused:?}"),
        }
    }
}

fn words(catalog: &Catalog) -> Vec<String> {
    let notes = (1..=SHARED_RECORDS as i64)
        .map(|id| catalog.text(id).split_once("$a start").unwrap().1.to_owned());
    notes.collect::<String>().split_whitespace().map(str::to_owned).collect()
}

#[test]
fn eight_processes_saving_to_the_same_records_lose_no_update() {
    if let Some((catalog, name)) = as_worker() {
        let mut random = fastrand::Rng::with_seed(name as u64);
        for save in 0..200 {
            add_word(&catalog, random.usize(1..=SHARED_RECORDS), &format!("w{name}s{save}"));
        }
        return;
    }
    let (catalog, _folder) = shared();
    let workers: Vec<Child> = (0..8).map(|name| start_worker(catalog.path(), name)).collect();
    for worker in workers {
        assert!(worker.wait_with_output().unwrap().status.success());
    }
    let mut expected: Vec<String> =
        (0..8).flat_map(|name| (0..200).map(move |save| format!("w{name}s{save}"))).collect();
    let mut kept = words(&catalog);
    expected.sort();
    kept.sort();
    assert_eq!(kept, expected);
}

/// Every other worker saves, and the rest import, until they are killed.
fn work_until_killed(catalog: &Catalog, name: usize) {
    println!("\nready");
    for turn in 0.. {
        let word = format!("w{name}t{turn}");
        if name.is_multiple_of(2) {
            add_word(catalog, 1 + (name + turn) % SHARED_RECORDS, &word);
        } else {
            let record = |n| text::record(&person(&format!("200 #1 $a {word} $b Eva{n}")));
            catalog.add_all((0..IMPORTED).map(record), &word).unwrap();
        }
        println!("done {word}");
    }
}

#[test]
fn a_kill_at_any_moment_leaves_a_sound_catalogue_with_every_acknowledged_change() {
    if let Some((catalog, name)) = as_worker() {
        return work_until_killed(&catalog, name);
    }
    let (catalog, _folder) = shared();
    let path = catalog.path().to_owned();
    // With no connection left open, each start after a kill has to recover the log.
    drop(catalog);
    let (mut random, mut acknowledged) = (fastrand::Rng::with_seed(6), [0, 0]);
    for name in 0..100 {
        let mut worker = start_worker(&path, name);
        let mut lines = BufReader::new(worker.stdout.take().unwrap()).lines().map(Result::unwrap);
        // Some are let finish one change, so that there is always something to lose.
        let awaited = if name % 10 < 2 { "done" } else { "ready" };
        let first = lines.by_ref().find(|line| line.starts_with(awaited)).unwrap();
        std::thread::sleep(Duration::from_micros(
            random.u64(..if name % 2 == 0 { 40_000 } else { 250_000 }),
        ));
        worker.kill().unwrap();
        worker.wait().unwrap();

        let catalog = Catalog::open(&path, Practice::built_in("si")).unwrap();
        let check =
            |sql| catalog.sqlite.read().unwrap().query_row(sql, [], |row| row.get::<_, String>(0));
        assert_eq!(check("PRAGMA integrity_check").unwrap(), "ok");
        assert_eq!((catalog.len() - SHARED_RECORDS) % IMPORTED, 0, "an import is all or nothing");
        for word in std::iter::once(first)
            .chain(lines)
            .filter_map(|line| Some(line.strip_prefix("done ")?.to_owned()))
        {
            let hits = catalog.count(&catalog.query(&word, None).unwrap(), usize::MAX).unwrap();
            assert_eq!(hits, if name % 2 == 0 { 1 } else { IMPORTED }, "{word}");
            assert!(name % 2 == 1 || words(&catalog).contains(&word));
            acknowledged[name % 2] += 1;
        }
    }
    assert!(acknowledged[0] >= 10 && acknowledged[1] >= 10);
}

#[test]
fn a_record_is_open_elsewhere_for_as_long_as_that_process_lives() {
    if let Some((catalog, _)) = as_worker() {
        catalog.mark_open(RecordId(1)).unwrap();
        println!("\nready");
        return std::thread::sleep(Duration::from_secs(600));
    }
    let (catalog, _folder) = shared();
    let mut worker = start_worker(catalog.path(), 0);
    BufReader::new(worker.stdout.take().unwrap())
        .lines()
        .find(|line| line.as_ref().unwrap() == "ready");
    let others = |id| catalog.who_has_open(RecordId(id)).unwrap().len();
    let while_alive = (others(1), others(2));
    worker.kill().unwrap();
    worker.wait().unwrap();
    assert_eq!((while_alive, others(1)), ((1, 0), 0));
}
