//! Commands that would not do what they seem to say so.

use crate::common::Library;

const BOOK: &str = "001 ## $a n $b a $c m $d 0 $7 ba\n200 0# $a Seobe\n700 #1 $3 999 $a Kos\n\n";
const PERSON: &str = "001 ## $a n $b x $c a\n200 #1 $a Murn\n\n";

fn library() -> Library {
    let library = Library::new();
    library.write("f.txt", [BOOK, BOOK, PERSON].concat());
    library
}

#[test]
fn a_rule_that_needs_a_catalogue_is_noted_on_a_file() {
    let library = library();
    for command in [
        ["check", "f.txt", "--only", "dangling-link"],
        ["check", "f.txt", "--query", "ERR=dangling-link"],
        ["fix", "f.txt", "-e", "fix wrong-target"],
    ] {
        let ran = library.run(&command);
        assert!(format!("{}{}", ran.out, ran.err).contains("only in a catalogue"), "{ran:#?}");
    }
}

#[test]
fn a_batch_adds_no_field_of_another_format_and_names_the_duplicates_that_it_makes() {
    let library = library();
    let preview = library.output(&["fix", "f.txt", "--summary", "-e", "set 996f to 7"]);
    for said in [
        "2 of 3 records would change",
        "Field 996 is not added to the records whose format lacks it (1): 3.",
        "The inventory number \"7\" is given to several records (2)",
    ] {
        assert!(preview.contains(said), "{preview}");
    }
    let local = library.output(&["fix", "f.txt", "--summary", "-e", "add 979 ## $a x"]);
    assert!(local.contains("3 of 3 records would change"), "{local}");
}

#[test]
fn an_export_of_nothing_keeps_the_old_file_and_a_report_needs_a_file_of_its_own() {
    let library = library();
    library.run(&["import", "f.txt"]);
    for (name, form) in [("old.txt", &[][..]), ("old.csv", &["--to", "csv", "--columns", "200a"])] {
        library.write(name, BOOK);
        let ran = library.run(&[&["export", "--query", "nikogar", "-o", name], form].concat());
        assert!(ran.status == 0 && ran.err.contains("No record was found"), "{ran:#?}");
        assert_eq!(library.read(&format!("{name}.bak")), BOOK);
    }
    let ran = library.run(&["export", "--to-marc21", "-o", "same.txt", "--report", "./same.txt"]);
    assert!(ran.status == 2 && !library.path("same.txt").exists(), "{ran:#?}");
}

#[test]
fn the_note_of_an_undo_is_in_the_readers_language() {
    let library = library();
    library.run(&["import", "f.txt"]);
    library.run(&["undo", "1"]);
    assert!(library.output(&["history"]).contains("of change 1"));
    assert!(!library.output(&["--lang", "sl", "history"]).contains("of change"));
}
