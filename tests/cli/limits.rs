//! Past a limit the built binary refuses clearly, with little memory, time and disk.

use std::io::Write;
use std::process::Command;

use flate2::Compression;
use flate2::write::{DeflateEncoder, GzEncoder};

use crate::common::{Library, Ran};

/// 20 seconds of the processor, 500 MB of data, and files of 65,536 blocks, which is 32 or 64 MB.
/// The cap is on data and not on address space, of which the allocator reserves more than it uses.
const CAPPED: &str = r#"ulimit -t 20 && ulimit -d 500000 && ulimit -f 65536 && exec "$@""#;

const PERSON: &str = "001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 $a Kos $b Ivan\n";

fn capped(library: &Library, arguments: &[&str]) -> Ran {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", CAPPED, "sh", env!("CARGO_BIN_EXE_maska")]).args(arguments);
    command.current_dir(library.path("")).env_clear().envs(library.environment());
    // Each thread's stack counts as data, so the number of cores must not matter.
    let output = command.env("RAYON_NUM_THREADS", "2").output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let status = output.status.code().unwrap_or(-1);
    Ran { status, out: text(&output.stdout), err: text(&output.stderr) }
}

#[track_caller]
fn assert_refused(library: &Library, arguments: &[&str], status: i32, words: &[&str]) {
    let ran = capped(library, arguments);
    let said = ran.out + &ran.err;
    let start: String = said.chars().take(600).collect();
    assert_eq!(ran.status, status, "{start}");
    assert!(words.iter().all(|word| said.contains(word)), "{words:?}: {start}");
}

fn with_person() -> Library {
    let library = Library::new();
    library.write("person.txt", format!("{PERSON}340 ## $a {}\n", "a".repeat(20_000)));
    library.output(&["import", "person.txt"]);
    library
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn a_gzip_of_one_endless_line_is_refused_at_the_record_limit() {
    let library = Library::new();
    let line = gzip(&vec![b'a'; 256 << 10]).repeat(8_000);
    library.write("line.gz", [gzip(format!("{PERSON}\n340 ## $a ").as_bytes()), line].concat());
    assert_refused(&library, &["check", "line.gz"], 2, &["line.gz", "record 2", "16 MB"]);
}

#[test]
fn a_workbook_that_expands_too_far_is_refused() {
    let library = with_person();
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(&vec![b' '; 256 << 10]).unwrap();
    let header = [&b"PK\x03\x04\x14\0\0\0\x08"[..], &[0; 21]].concat();
    library.write("sheet.xlsx", [header, encoder.finish().unwrap()].concat().repeat(200));
    assert_refused(&library, &["fix", "--table", "sheet.xlsx"], 2, &["sheet.xlsx", "250 times"]);
}

#[test]
fn a_huge_sheet_table_or_recipe_is_not_read() {
    let library = with_person();
    std::fs::File::create(library.path("huge")).unwrap().set_len(1 << 30).unwrap();
    assert_refused(&library, &["fix", "--table", "huge"], 2, &["huge", "256 MB"]);
    assert_refused(&library, &["fix", "-e", "map 200a through huge"], 2, &["huge", "256 MB"]);
    assert_refused(&library, &["fix", "-r", "huge"], 2, &["huge", "16 MB"]);
}

#[test]
fn a_search_past_a_limit_is_refused() {
    let library = with_person();
    for (query, limit) in [
        (format!("kos{}", "/TI".repeat(30_000)), "the limit is 2000"),
        (format!("kos/TI{}", ",TI".repeat(30_000)), "the limit is 2000"),
        (format!("{}kos", "(".repeat(13)), "12 levels"),
        ("k".repeat(100_001), "is longer than 100000"),
    ] {
        assert_refused(&library, &["search", &query], 2, &[limit]);
    }
}

#[test]
fn a_recipe_cannot_grow_a_record_past_the_limits() {
    let library = with_person();
    let before = library.output(&["export"]);
    let replace = |times| format!(r#"replace 340a "a" with "{}""#, "a".repeat(times));
    let tenfold = replace(10);
    let arguments = [&["fix", "--apply"][..], &["-e", tenfold.as_str()].repeat(10)].concat();
    assert_refused(&library, &arguments, 1, &["340a", "1 MB"]);
    assert_refused(&library, &["fix", "--apply", "-e", &replace(100_000)], 1, &["15 MB"]);
    assert_eq!(library.output(&["export"]), before);
}

#[test]
fn recipes_that_multiply_their_steps_are_refused() {
    let library = with_person();
    for level in 0..3 {
        let step = format!("'run {}.toml',", level + 1);
        library.write(&format!("{level}.toml"), format!("steps = [{}]", step.repeat(1_000)));
    }
    library.write("3.toml", format!("steps = [{}]", "'delete 340',".repeat(1_000)));
    assert_refused(&library, &["fix", "-r", "0.toml"], 2, &["2.toml", "steps, which is the limit"]);
}

#[test]
fn a_record_past_a_limit_is_not_imported_and_can_be_shortened_in_its_file() {
    let library = with_person();
    library.write("long.txt", format!("{PERSON}340 ##{}\n", " $a a".repeat(5_001)));
    assert_refused(&library, &["import", "long.txt"], 2, &["record 1", "340 The field has"]);
    assert_refused(&library, &["check", "long.txt"], 1, &["[too-large]"]);
    library.output(&["fix", "long.txt", "-e", "delete 340", "--apply"]);
    assert_eq!(library.read("long.txt"), PERSON);
}

#[test]
fn a_huge_paste_is_refused_and_the_edit_goes_on() {
    let library = Library::new();
    let mut terminal = library.terminal(&["new", "PN"]);
    terminal.wait_for("Personal name").send("a\x1b[19~Kette").wait_for("Kette");
    let text = "a".repeat(2 << 20);
    terminal.send(format!("\x1b[200~{text}\x1b[201~")).wait_for("Nothing was pasted");
    terminal.send("x\x7f").wait_until("the message to go", |it| !it.text().contains("pasted"));
    terminal.send(text).wait_for("Nothing was pasted");
    terminal.send("\x13").wait_for("Saved");
    assert!(library.output(&["export"]).contains("$a Kette\n"));
}
