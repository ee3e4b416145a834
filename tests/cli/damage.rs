//! A damaged catalogue never gives a wrong answer with status 0, and what is left can be rescued.

use std::collections::BTreeSet;

use crate::common::{Library, Ran};
use rayon::prelude::*;

const PAGE: usize = 8192;
/// What a disk loses at a time.
const BLOCK: usize = 4096;

/// Every command that reads the catalogue, each in a way that needs another part of the file.
const READING: [&[&str]; 8] = [
    &["export"],
    &["search", "AU=Novak1* OR ERR=W"],
    &["show", "61"],
    &["check"],
    &["check", "copy.txt"],
    &["history"],
    &["history", "7"],
    &["fix", "--query", "NOT ID=61", "-e", "delete 996", "--summary"],
];

fn person(id: usize, note: &str) -> String {
    format!(
        "000 ## $x {id}\n001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n\
         200 #1 $a Novak{id} $b Ana\n340 ## $a {note}\n"
    )
}

fn book(id: usize, inventory_number: usize) -> String {
    let author = id - 60;
    format!(
        "000 ## $x {id}\n001 ## $a n $b a $c m $d 0 $7 ba\n100 ## $c 1902 $h slv $l ba\n\
         200 0# $a Pesmi {id}\n210 ## $a Ljubljana $d 1902\n\
         700 #1 $3 {author} $a Novak{author} $b Ana $4 070\n996 #1 $f {inventory_number}\n"
    )
}

/// Its records fill several pages, one of them is longer than a page, and one has two versions.
fn library() -> Library {
    let library = Library::new();
    let persons =
        (1..=60).map(|id| person(id, &"Pesnica. ".repeat(if id == 30 { 1200 } else { 20 })));
    // The last two books share an inventory number, so that `check` has something to find.
    let books = (61..=80).map(|id| book(id, 100_000 + id.min(79)));
    library.write("records.txt", persons.chain(books).collect::<Vec<_>>().join("\n"));
    library.output(&["import", "records.txt"]);
    library.output(&["fix", "--query", "ID=7", "-e", "set 340a to Prevajalka.", "--apply"]);
    library
}

fn with_catalog(bytes: &[u8]) -> Library {
    let library = Library::new();
    library.write("catalog.sqlite", bytes);
    library.write("copy.txt", book(90, 100_061));
    library
}

fn bytes_of(library: &Library) -> Vec<u8> {
    std::fs::read(library.path("catalog.sqlite")).unwrap()
}

fn records(export: &str) -> BTreeSet<&str> {
    export.split("\n\n").map(str::trim).filter(|record| !record.is_empty()).collect()
}

/// The IDs that `export --skip-damaged` or `verify` names as lost.
fn named_as_lost(report: &str) -> BTreeSet<usize> {
    let line =
        report.lines().find(|line| line.contains("record") && line.contains("cannot be read: "));
    let ids = line.map_or("", |line| line.rsplit(": ").next().unwrap().trim_end_matches('.'));
    let run = |run: &str| {
        let (first, last) = run.split_once('-').unwrap_or((run, run));
        first.parse::<usize>().unwrap()..=last.parse().unwrap()
    };
    ids.split(", ").filter(|run| !run.is_empty()).flat_map(run).collect()
}

/// Each page with one of its two blocks zeroed, and with one bit flipped. `MASKA_DAMAGE_ROUNDS`
/// asks for more rounds, each with other blocks and bits.
fn damaged_copies(sound: &[u8]) -> Vec<(String, Vec<u8>)> {
    let rounds = std::env::var("MASKA_DAMAGE_ROUNDS").map_or(1, |it| it.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(2709);
    let mut copies = Vec::new();
    for (round, page) in
        (0..rounds).flat_map(|round| (0..sound.len() / PAGE).map(move |page| (round, page)))
    {
        let start = page * PAGE;
        let zeroed = [start..start + PAGE, start..start + BLOCK, start + BLOCK..start + PAGE]
            [round % 3]
            .clone();
        let mut copy = sound.to_vec();
        copy[zeroed.clone()].fill(0);
        copies.push((format!("bytes {zeroed:?} zeroed"), copy));

        // A byte that is in use, since most of a small table's page is empty.
        let used: Vec<usize> = (start..start + PAGE - 12).filter(|&at| sound[at] != 0).collect();
        let (at, bit) = (random.choice(used).unwrap_or(start), random.u8(..8));
        let mut copy = sound.to_vec();
        copy[at] ^= 1 << bit;
        copies.push((format!("bit {bit} of byte {at} flipped"), copy));
    }
    for length in [100, sound.len() / 2, sound.len() - 1000] {
        copies.push((format!("cut to {length} bytes"), sound[..length].to_vec()));
    }
    copies
}

#[test]
fn whatever_page_is_damaged_a_command_gives_the_whole_answer_or_fails() {
    let sound = bytes_of(&library());
    let right: Vec<Ran> = READING.iter().map(|command| with_catalog(&sound).run(command)).collect();
    assert!(right.iter().all(|ran| ran.status == 0 && !ran.out.is_empty()), "{right:#?}");
    let all = records(&right[0].out);

    let noticed = damaged_copies(&sound).into_par_iter().filter(|(damage, bytes)| {
        let library = with_catalog(bytes);
        let verified = library.run(&["verify"]);
        for (command, right) in READING.iter().zip(&right) {
            let ran = library.run(command);
            assert!((0..=2).contains(&ran.status), "{damage}: {command:?}: {ran:#?}");
            assert!(ran.status != 0 || ran.out == right.out, "{damage}: {command:?}: {ran:#?}");
            assert!(ran.status == 0 || verified.status != 0, "{damage}: verify missed {ran:#?}");
        }
        let backup = library.run(&["backup", "backup.sqlite"]);
        assert_eq!(backup.status == 0, verified.status == 0, "{damage}: {backup:#?}");
        assert_eq!(library.path("backup.sqlite").exists(), backup.status == 0, "{damage}");

        let rescue = library.run(&["export", "--skip-damaged"]);
        let (rescued, lost) = (records(&rescue.out), named_as_lost(&rescue.err));
        assert_eq!(rescue.status, verified.status, "{damage}: {rescue:#?}");
        if rescue.status != 2 && !rescue.err.contains("cannot be named") {
            assert!(rescued.is_subset(&all), "{damage}: {rescue:#?}");
            assert_eq!(rescued.len() + lost.len(), all.len(), "{damage}: {}", rescue.err);
            assert_eq!(named_as_lost(&verified.out), lost, "{damage}: {verified:#?}");
        }
        verified.status != 0
    });
    assert!(noticed.count() > sound.len() / PAGE);
}

#[test]
fn a_flipped_bit_costs_one_record_which_is_named() {
    let library = library();
    let (whole, mut bytes) = (library.output(&["export"]), bytes_of(&library));
    let at = memchr::memmem::find(&bytes, b"Pesmi 70").unwrap();
    bytes[at] ^= 2;
    library.write("catalog.sqlite", bytes);
    library.write("nightly.txt", &whole);

    let export = library.run(&["export", "-o", "nightly.txt"]);
    assert!(export.status == 1 && export.err.contains("maska verify"), "{export:#?}");
    assert_eq!(library.read("nightly.txt"), whole);
    let verify = library.run(&["verify"]);
    assert!(
        verify.status == 1 && verify.out.contains("1 record cannot be read: 70."),
        "{verify:#?}"
    );
    assert_eq!(library.run(&["verify", "--repair"]).status, 1);

    let rescue = library.run(&["export", "--skip-damaged", "-o", "nightly.txt"]);
    assert!(rescue.status == 1 && rescue.err.contains("cannot be read: 70."), "{rescue:#?}");
    assert_eq!(library.read("nightly.txt"), whole.replace(&(book(70, 100_070) + "\n"), ""));
    assert_eq!(library.read("nightly.txt.bak"), whole);
}

#[test]
fn an_earlier_version_never_passes_for_a_record_whose_newest_is_lost() {
    let library = library();
    let mut bytes = bytes_of(&library);
    let at = memchr::memmem::find(&bytes, b"a\x0bPrevajalka.").unwrap();
    bytes[at] ^= 2;
    library.write("catalog.sqlite", bytes);
    let rescue = library.run(&["export", "--skip-damaged"]);
    assert!(!rescue.out.contains("$x 7\n") && rescue.err.contains("read: 7."), "{}", rescue.err);
}

#[test]
fn a_lost_first_page_loses_no_record_and_can_be_repaired() {
    let library = library();
    let (whole, history) = (library.output(&["export"]), library.output(&["history"]));
    let mut bytes = bytes_of(&library);
    bytes[..BLOCK].fill(0);
    library.write("catalog.sqlite", &bytes);
    let verify = library.run(&["verify"]);
    assert!(verify.status == 1 && verify.out.contains("maska verify --repair"), "{verify:#?}");
    library.output(&["verify", "--repair"]);
    assert_eq!((library.output(&["export"]), library.output(&["history"])), (whole, history));
    assert_eq!(library.output(&["search", "prevajalka OR novak7"]).lines().count(), 2);
    assert_eq!(std::fs::read(library.path("catalog.sqlite.bak")).unwrap(), bytes);
}

/// This test program's own SQLite knows nothing of the pages' checksums, as `sqlite3` does not.
fn with_another_tool(library: &Library, sql: &str) {
    rusqlite::Connection::open(library.path("catalog.sqlite")).unwrap().execute_batch(sql).unwrap();
}

#[test]
fn what_another_tool_has_changed_is_noticed_and_named() {
    for (sql, named) in [
        ("UPDATE versions SET locked = 1 WHERE id = 61", "1 record cannot be read: 61."),
        ("DELETE FROM versions WHERE id = 7 AND number = 1", "1 earlier version"),
        ("UPDATE changes SET who = 'nobody' WHERE id = 2", "list of changes cannot be read"),
        ("DELETE FROM slots WHERE slot / 2 = 9", "--repair"),
        ("DELETE FROM terms WHERE rowid / 2 = 9", "--repair"),
        ("VACUUM", "--repair"),
    ] {
        let library = library();
        let whole = library.output(&["export"]);
        with_another_tool(&library, sql);
        let verify = library.run(&["verify"]);
        assert!(verify.status == 1 && verify.out.contains(named), "{sql}: {verify:#?}");
        if named == "--repair" {
            library.output(&["verify", "--repair"]);
            assert_eq!(library.output(&["export"]), whole);
            assert_eq!(library.output(&["search", "PN=novak9"]).lines().count(), 1);
        }
    }
}

#[test]
fn another_tool_may_read_the_catalogue_and_empty_its_log() {
    let library = library();
    let tool = rusqlite::Connection::open(library.path("catalog.sqlite")).unwrap();
    let check = || tool.query_row("PRAGMA integrity_check", [], |row| row.get::<_, String>(0));
    assert_eq!(check().unwrap(), "ok");
    library.output(&["fix", "-e", "replace 200b Ana Eva", "--apply"]);
    assert!(library.path("catalog.sqlite-wal").metadata().unwrap().len() > 0);
    drop(tool);
    assert!(!library.path("catalog.sqlite-wal").exists());
    library.output(&["verify"]);
}

#[test]
fn saves_that_a_damaged_or_removed_log_has_lost_are_missed() {
    let damage: [fn(&mut Vec<u8>); 2] = [|log| log[5_000] ^= 1, Vec::clear];
    for damage in damage {
        let library = library();
        if xattr::set(library.path("records.txt"), "user.test", b"").is_err() {
            return eprintln!("skipped: it needs a file system with extended attributes");
        }
        let earlier = library.output(&["export"]);
        // With a colleague at work the batch stays in the log, and so it does if they are killed.
        let mut colleague = library.terminal(&[]);
        colleague.wait_for("Catalogue");
        library.output(&["fix", "-e", "replace 200b Ana Eva", "--apply"]);
        colleague.signal(nix::sys::signal::Signal::SIGKILL).ended();
        library.output(&["verify"]);
        let mut log = std::fs::read(library.path("catalog.sqlite-wal")).unwrap();
        damage(&mut log);
        library.write("catalog.sqlite-wal", log);

        for command in
            [&["export"][..], &["backup", "backup.sqlite"], &["verify"], &["verify", "--repair"]]
        {
            let ran = library.run(command);
            assert_eq!(ran.status, 1, "{ran:#?}");
            assert!((ran.out + &ran.err).contains("latest saves are lost"), "{command:?}");
        }
        assert_eq!(library.output(&["export"]), earlier);
    }
}
