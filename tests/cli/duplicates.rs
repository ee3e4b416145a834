//! `maska duplicates` and `maska merge`, and what a catalogue remembers beside its records.

use crate::common::Library;

const BOOKS: &str = "001 ## $a n $b a $c m $d 0 $7 ba
010 ## $a 0-306-40615-2
200 1# $a Na Drini ćuprija
996 #1 $f 1

001 ## $a n $b a $c m $d 0 $7 ba
010 ## $a 9780306406157
200 1# $a На Дрини ћуприја $e хроника
996 #1 $f 2

001 ## $a n $b a $c s $d 0 $7 ba
200 1# $a Nature
";
const GROUP: &str = "1 2\tsame title, ISBN\tNa Drini ćuprija\n";

fn library() -> Library {
    let library = Library::new();
    library.write("books.txt", BOOKS);
    library.run(&["import", "books.txt"]);
    library
}

#[test]
fn a_group_is_a_line_that_starts_with_its_ids() {
    let library = library();
    assert_eq!(library.output(&["duplicates"]), GROUP);
    assert_eq!(library.output(&["duplicates", "--query", "ID=2"]), GROUP);
    assert_eq!(library.output(&["duplicates", "--query", "ID=3"]), "");

    let without_catalog = Library::new();
    assert_eq!(without_catalog.run_with_input(&["duplicates", "-"], BOOKS).out, GROUP);
    assert!(!without_catalog.path("catalog.sqlite").exists());
}

#[test]
fn a_merge_is_previewed_applied_and_undone() {
    let library = library();
    let before = library.output(&["export"]);
    assert!(library.output(&["merge", "1", "2"]).contains("Dropped from record 2:"));
    assert_eq!(library.output(&["export"]), before);
    assert!(library.output(&["merge", "1", "2", "--apply"]).contains("maska undo 2"));
    assert_eq!(library.output(&["duplicates"]), "");
    library.output(&["undo", "2"]);
    assert_eq!(library.output(&["export"]), before);
    for (other, status) in [("3", 1), ("1", 2), ("9", 2)] {
        assert_eq!(library.run(&["merge", "1", other, "--apply"]).status, status, "{other}");
    }
    library.output(&["merge", "--file", "books.txt", "1", "2", "--apply"]);
    assert!(
        library.read("books.txt").contains("996 #1 $f 1\n996 #1 $f 2\n\n001 ## $a n $b a $c s")
    );
}

#[test]
fn a_change_since_the_preview_is_shown_before_it_is_merged() {
    let library = library();
    library.output(&["merge", "1", "2"]);
    library.output(&["fix", "--query", "ID=2", "-e", "add 300 ## $a Ponatis", "--apply"]);
    let ran = library.run(&["merge", "1", "2", "--apply"]);
    assert!(
        ran.status == 1 && ran.err.contains("since your preview") && ran.out.contains("Ponatis"),
        "{ran:#?}"
    );
    library.output(&["merge", "1", "2", "--apply"]);
}

#[test]
fn a_dismissed_pair_survives_a_repair_and_a_restore() {
    let library = library();
    library.output(&["duplicates", "--dismiss", "2", "1"]);
    library.output(&["backup", "copy.sqlite"]);
    let mut bytes = std::fs::read(library.path("copy.sqlite")).unwrap();
    bytes[..100].fill(0);
    library.write("damaged.sqlite", bytes);
    let repaired = library.output(&["verify", "damaged.sqlite", "--repair"]);
    assert!(repaired.contains("repaired") && !repaired.contains("given again"), "{repaired}");
    assert_eq!(library.output(&["duplicates", "--catalog", "damaged.sqlite"]), "");

    library.output(&["duplicates", "--undismiss", "1,2"]);
    assert_eq!(library.output(&["duplicates"]), GROUP);
    assert!(!library.run(&["restore", "copy.sqlite"]).err.contains("given again"));
    assert!(library.output(&["duplicates", "--dismissed"]).starts_with("1 2\t"));
}

#[test]
fn forgotten_inventory_numbers_are_mentioned() {
    let library = library();
    library.output(&["counters", "books", "777001"]);
    library.output(&["backup", "copy.sqlite"]);
    let mut bytes = std::fs::read(library.path("copy.sqlite")).unwrap();
    let at = bytes.windows(6).rposition(|it| it == b"777001").unwrap();
    bytes[at] = b'1';
    for name in ["repaired.sqlite", "restored.sqlite"] {
        library.write(name, &bytes);
    }
    let repaired = library.output(&["verify", "repaired.sqlite", "--repair"]);
    assert!(repaired.contains("may be given again"), "{repaired}");
    for catalog in ["restored.sqlite", "gone.sqlite"] {
        let ran = library.run(&["restore", "copy.sqlite", "--catalog", catalog]);
        assert!(ran.status == 0 && ran.err.contains("may be given again"), "{ran:#?}");
    }
}
