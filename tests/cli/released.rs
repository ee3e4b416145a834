//! What each version of the stored formats wrote still opens, whole. The files never change.

use std::io::Read;
use std::process::Stdio;

use crate::common::Library;

/// The catalogue that the drafts and worklists were made in.
const MADE_IN: &str = "/srv/maska/catalog.sqlite";

pub(crate) fn unpacked(gzip: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    flate2::read::GzDecoder::new(gzip).read_to_end(&mut bytes).unwrap();
    bytes
}

fn of_version_1() -> Library {
    let library = Library::new();
    let catalog = unpacked(include_bytes!("../released/1/catalog.sqlite.gz"));
    let path = library.write("catalog.sqlite", catalog).canonicalize().unwrap();
    // The file is a backup. Working in it, the earlier release would have given it a log.
    rusqlite::Connection::open(&path).unwrap().execute_batch("PRAGMA journal_mode = WAL").unwrap();
    for (name, content) in [
        ("drafts/draft-1.json", include_str!("../released/1/draft.json")),
        ("drafts/draft-1.lock", ""),
        ("macros/1.json", include_str!("../released/1/macro.json")),
        ("worklists/1.json", include_str!("../released/1/worklist.json")),
    ] {
        library.write(
            &format!(".local/share/maska/{name}"),
            content.replace(MADE_IN, path.to_str().unwrap()),
        );
    }
    library
}

#[test]
fn a_catalogue_of_version_1_has_its_records_history_and_lock() {
    let library = of_version_1();
    let records = "000 ## $x 1
001 ## $a n $b x $c a
100 ## $b a $c slv $g ba
200 #1 $a Cankar $b Ivan
400 #0 $a Trošan

000 ## $x 2
001 ## $a n $b a $c m $d 0 $t 2.02 $7 ba
100 ## $c 1902 $h slv $l ba
200 0# $a {nsb}Na {nse}klancu
210 ## $a Ljubljana $d 1902
700 #1 $3 1 $a Cankar $b Ivan $4 070
992 ## $b US {dollar}5";
    assert_eq!(library.output(&["export"]).trim_end(), records);
    // The variant finds its heading, and the book that links to it.
    let found = "1\tconor/PN\tCankar, Ivan\n2\tcobib/M\tCankar, Ivan: Na klancu, 1902\n";
    assert_eq!(library.output(&["search", "trosan"]), found);
    assert!(library.output(&["history", "2"]).contains("Lj. -> Ljubljana"));
    assert_eq!(library.run(&["fix", "-e", "set 001t to 2.03 when has 001t", "--apply"]).status, 1);
    library.output(&["history", "3", "--restore", "1"]);
    assert_eq!(library.output(&["search", "kette"]), "3\tconor/PN\tKette, Dragotin\n");
}

#[test]
fn a_draft_a_worklist_and_a_macro_of_version_1_are_taken_up() {
    let library = of_version_1();
    let mut terminal = library.terminal(&[]);
    terminal.wait_for("Unsaved drafts").send("\r").wait_for("Na klancu in drugo");
    terminal.send("\x13").wait_for("Saved as record 2.").send("\x11").wait_for("Catalogue");
    terminal.send("\x0c").wait_for("done 0, skipped 1, left 1").send("\r").wait_for("2/2");
    terminal.send("\x1b[1;2S").wait_for("dodatek").send("\r").wait_for("klancu in drugo in drugo");
}

/// An import, a batch of 250 records, a later change to record 7, a lock on 251 and an undo.
/// Book 252 links to 253, the ID that version 1 would have given next.
fn with_batches() -> (Library, Vec<u8>) {
    let (library, catalog) =
        (Library::new(), unpacked(include_bytes!("../released/1/batches.sqlite.gz")));
    library.write("catalog.sqlite", &catalog);
    (library, catalog)
}

/// The export and the history are compared with what the release that wrote the file printed.
#[track_caller]
fn assert_whole(library: &Library) {
    let export = unpacked(include_bytes!("../released/1/batches-export.txt.gz"));
    assert_eq!(library.output(&["export"]).as_bytes(), export);
    let commands = [&["history", "7"][..], &["history", "9"], &["history", "251"], &["history"]];
    let history = commands.map(|it| library.command(it).env("TZ", "UTC").output().unwrap().stdout);
    assert_eq!(
        String::from_utf8(history.concat()).unwrap(),
        include_str!("../released/1/batches-history.txt")
    );
}

fn format_version(library: &Library) -> u32 {
    let connection = rusqlite::Connection::open(library.path("catalog.sqlite")).unwrap();
    connection.query_row("PRAGMA user_version", [], |row| row.get(0)).unwrap()
}

#[test]
fn an_upgraded_catalogue_keeps_its_history_its_lock_and_its_batches_to_undo() {
    let (library, _) = with_batches();
    assert!(library.run(&["upgrade"]).err.contains("Upgrading"));
    assert_eq!(format_version(&library), 2);
    assert_whole(&library);
    assert!(library.output(&["verify"]).contains("Record 252"));
    assert_eq!(
        library.run(&["fix", "--query", "ID=251", "-e", "set 001t to 2.03", "--apply"]).status,
        1
    );
    assert!(library.run(&["undo", "5"]).err.contains("already undone"));
    library.output(&["undo", "3"]);
    library.output(&["undo", "2"]);
    assert_eq!(library.output(&["search", "--count", "PN=ana"]), "250\n");
    let person = "001 ## $a n $b x $c a\n200 #1 $a Murn\n";
    assert!(library.run_with_input(&["import", "-"], person).err.contains("was given 254."));
}

#[test]
fn an_upgrade_that_is_killed_leaves_version_1_as_it_was() {
    let mut killed_before_the_end = 0;
    for pause in [0, 20, 60, 150, 300] {
        let (library, before) = with_batches();
        let mut upgrade = library.command(&["upgrade"]);
        let mut upgrade = upgrade.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        // It says that it upgrades when it begins to.
        upgrade.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(pause));
        upgrade.kill().unwrap();
        upgrade.wait().unwrap();
        if format_version(&library) == 1 {
            killed_before_the_end += 1;
            // Only the header, which says that the file has a log, is written before the upgrade.
            assert_eq!(
                std::fs::read(library.path("catalog.sqlite")).unwrap()[100..],
                before[100..]
            );
        }
        assert_whole(&library);
        library.output(&["verify"]);
    }
    assert!(killed_before_the_end > 0);
}

#[test]
fn a_catalogue_that_the_earlier_release_has_open_is_only_read() {
    let (library, _) = with_batches();
    let earlier_release = rusqlite::Connection::open(library.path("catalog.sqlite")).unwrap();
    earlier_release.execute_batch("BEGIN; SELECT * FROM settings WHERE 0; COMMIT").unwrap();
    assert_eq!(library.output(&["search", "--count", "PN=eva"]), "249\n");
    let undo = library.run(&["undo", "3"]);
    assert!(undo.status == 2 && undo.err.contains(&std::process::id().to_string()), "{undo:#?}");
    drop(earlier_release);
    library.output(&["undo", "3"]);
}

#[test]
fn a_backup_of_version_1_is_verified_and_restored_and_stays_as_it_is() {
    let (library, backup) = with_batches();
    std::fs::rename(library.path("catalog.sqlite"), library.path("backup.sqlite")).unwrap();
    library.output(&["verify", "backup.sqlite"]);
    library.output(&["restore", "backup.sqlite"]);
    assert_whole(&library);
    assert_eq!(std::fs::read(library.path("backup.sqlite")).unwrap(), backup);
}

#[test]
fn reading_and_previews_leave_a_backup_of_either_version_as_it_is() {
    let library = Library::new();
    library.write("old.sqlite", unpacked(include_bytes!("../released/1/catalog.sqlite.gz")));
    let ran = library.run(&["--catalog", "old.sqlite", "backup", "new.sqlite"]);
    assert!(ran.status == 0 && ran.err.contains("earlier release cannot open"), "{ran:#?}");
    library.write("person.txt", "001 ## $a n $b x $c a\n200 #1 $a Murn\n");
    for backup in ["old.sqlite", "new.sqlite"] {
        let before = std::fs::read(library.path(backup)).unwrap();
        for (command, says) in [
            (&["search", "trosan"][..], "Na klancu"),
            (&["history", "2"], "Ljubljana"),
            (&["fix", "-e", "delete 992"], "1 of 2 records would change"),
            (&["import", "--preview", "person.txt"], "Murn"),
        ] {
            let out = library.output(&[&["--catalog", backup], command].concat());
            assert!(out.contains(says), "{command:?}: {out}");
        }
        assert!(std::fs::read(library.path(backup)).unwrap() == before, "{backup}");
        assert!(!library.path(&format!("{backup}-wal")).exists());
    }
}

#[test]
fn a_damaged_catalogue_of_version_1_is_not_upgraded_and_can_be_rescued() {
    let (library, mut bytes) = with_batches();
    let at = memchr::memmem::find(&bytes, b"\x07Novak50b\x03Eva").unwrap() / 8192 * 8192;
    bytes[at..at + 4096].fill(0);
    library.write("catalog.sqlite", &bytes);
    assert_eq!(library.run(&["export"]).status, 1);
    let rescue = library.run(&["export", "--skip-damaged"]);
    assert!(rescue.status == 1 && rescue.err.contains("records cannot be read"), "{}", rescue.err);
    assert!(rescue.out.contains("Novak7 $b Ida") && !rescue.out.contains("Novak50 "));
    assert_eq!(std::fs::read(library.path("catalog.sqlite")).unwrap(), bytes);
}
