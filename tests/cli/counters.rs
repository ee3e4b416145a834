//! The counters of inventory numbers, and templates, from the command line.

use crate::common::Library;

const BOOK: &str = "001 ## $a n $b a $c m $d 0 $7 ba\n200 1# $a Hlapci\n996 ## $f 100002\n";

fn library() -> Library {
    let library = Library::new();
    library.write("book.txt", BOOK);
    library.output(&["import", "book.txt"]);
    library
}

#[test]
fn a_counter_is_set_listed_and_removed() {
    let library = library();
    assert_eq!(library.output(&["counters"]), "");
    library.output(&["counters", "Books", "100001"]);
    library.output(&["counters", "branch", "M-0042"]);
    assert_eq!(library.output(&["counters"]), "books\t100001\nbranch\tM-0042\n");
    for wrong in [&["books", "100002"][..], &["books", "none"], &["books"], &["maps", "--remove"]] {
        assert_eq!(library.run(&[&["counters"], wrong].concat()).status, 2, "{wrong:?}");
    }
    library.output(&["counters", "branch", "--remove"]);
    assert_eq!(library.output(&["counters"]), "books\t100001\n");
}

#[test]
fn a_number_is_not_given_again_after_a_restore_or_a_repair() {
    let library = library();
    library.output(&["backup", "before.sqlite"]);
    let mut terminal = library.terminal(&["edit", "1"]);
    terminal.wait_for("Hlapci");
    terminal.send("\x1b[21;2~").wait_for("How many");
    terminal.send("2\r").wait_for("100003 – 100004");
    terminal.send("\x13").wait_for("Saved");
    terminal.send("\x11").ended();
    library.output(&["restore", "before.sqlite"]);
    assert_eq!(library.output(&["counters"]), "books\t100005\n");
    library.output(&["verify", "--repair"]);
    assert_eq!(library.run(&["counters", "books", "100004"]).status, 2);
}

#[test]
fn new_starts_from_a_template_and_names_those_that_exist() {
    let library = library();
    let template = "version = 1\nmask = 'cobib/M'\nrecord = '225 1# $a Kondor $v'\n";
    library.write("site/templates/kondor.toml", template);
    let ran = library.run(&["new", "--template", "condor"]);
    assert!(ran.status == 2 && ran.err.contains("There are: kondor."), "{ran:?}");
    library.terminal(&["new", "--template", "kondor"]).wait_for("Kondor");
}
