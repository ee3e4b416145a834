//! Undoing merges and deletions, and what other commands make of merged and deleted records.

use crate::common::{Library, Ran};

fn person(id: u32, name: &str) -> String {
    format!("000 ## $x {id}\n001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 $a {name}\n\n")
}

fn book(id: u32, title: &str, rest: &str) -> String {
    let coded = "001 ## $a n $b a $c m $d 0 $7 ba\n100 ## $c 2002 $h slv $l ba\n101 0# $a slv";
    format!("000 ## $x {id}\n{coded}\n200 0# $a {title}\n{rest}\n\n")
}

fn duplicate() -> String {
    book(11, "Pesmi", "700 #1 $3 2 $a Kos $b Ana Marija $4 070\n996 #1 $f 102")
}

/// Change 1 brings the duplicate names 1 and 2, the duplicate books 10 and 11, and book 12 by name 3.
fn library() -> Library {
    let library = Library::new();
    let records = [
        person(1, "Kos $b Ana"),
        person(2, "Kos $b Ana Marija"),
        person(3, "Novak $b Janez"),
        book(10, "Pesmi", "700 #1 $3 1 $a Kos $b Ana $4 070\n996 #1 $f 101"),
        duplicate(),
        book(12, "Romani", "700 #1 $3 3 $a Novak $b Janez $4 070\n996 #1 $f 103"),
    ];
    assert_eq!(library.run_with_input(&["import", "-"], records.concat()).status, 0);
    library
}

fn fix(library: &Library, id: u32, step: &str) -> Ran {
    library.run(&["fix", "--query", &format!("ID={id}"), "-e", step, "--apply"])
}

#[track_caller]
fn assert_says(ran: Ran, status: i32, text: &str) {
    let says = ran.err.contains(text) || ran.out.contains(text);
    assert!(ran.status == status && says, "no {text:?} with status {status} in {ran:#?}");
}

const DELETE: &str = "delete record even with holdings and links";

#[test]
fn a_merge_is_undone_and_redone_whole_or_not_at_all() {
    for edited in [10, 11] {
        let library = library();
        let before = library.output(&["export"]);
        library.output(&["merge", "10", "11", "--apply"]);
        for (change, later) in [("2", "3"), ("5", "6")] {
            assert_says(fix(&library, edited, "add 300 ## $a Opomba"), 0, "maska undo");
            let as_edited = library.output(&["export"]);
            let refusal = format!("changed since: {edited}. Put them back");
            assert_says(library.run(&["undo", change]), 1, &refusal);
            assert_eq!(library.output(&["export"]), as_edited);
            library.output(&["undo", later]);
            library.output(&["undo", change]);
            assert_eq!(library.output(&["export"]) == before, change == "2");
        }
    }
}

#[test]
fn a_batch_names_the_merged_records_that_it_would_change() {
    let library = library();
    library.output(&["merge", "10", "11", "--apply"]);
    let ran = library.run(&["fix", "--query", "ID=10:12", "-e", "add 300 ## $a Dar", "--summary"]);
    assert_says(ran, 0, "which the changes do not reach: 11.");
}

#[test]
fn an_update_does_not_swap_the_roles_of_one_person_in_two_fields() {
    let library = library();
    let own = "700 #1 $3 3 $a Novak $b Janez $4 070\n702 #1 $3 3 $a Novak $b Janez $4 440";
    assert_eq!(library.run_with_input(&["import", "-"], book(13, "Basni", own)).status, 0);
    let unlinked = "702 #1 $a Novak $b Janez $4 440";
    for names in [unlinked.to_owned(), format!("{unlinked}\n700 #1 $a Novak $b Janez $4 070")] {
        library.run_with_input(&["import", "-", "--existing", "update"], book(13, "Basni", &names));
        let stored = library.output(&["export", "--query", "ID=13"]);
        assert!(own.lines().all(|field| stored.lines().any(|it| it == field)), "{stored}");
        assert_eq!(stored.matches("Novak").count(), 2, "{stored}");
    }
}

#[test]
fn a_redo_that_deletes_or_merges_needs_the_permission_to_delete() {
    let library = library();
    fix(&library, 12, DELETE);
    library.output(&["merge", "10", "11", "--apply"]);
    library.write("site/permissions.toml", "delete = ['61001']");
    for (change, redo) in [("2", "4"), ("3", "5")] {
        library.output(&["undo", change]);
        assert_says(library.run(&["undo", redo]), 2, "61001");
    }
    library.output(&["undo", "1"]);
}

#[test]
fn the_links_made_since_a_merge_or_its_undo_are_named() {
    let library = library();
    library.output(&["merge", "1", "2", "--apply"]);
    fix(&library, 10, "add 300 ## $a Opomba");
    fix(&library, 12, "add 701 #1 $3 1 $a Kos $b Ana $4 070");
    assert_says(library.run(&["undo", "2"]), 0, "after the merge, and may mean record 2: 12.");
    fix(&library, 12, "add 702 #1 $3 2 $a Kos $b Ana Marija $4 730");
    assert_says(library.run(&["undo", "5"]), 0, "link to record 2, which record 1 replaces: 12.");
}

#[test]
fn undoing_a_deletion_names_a_lost_target_and_a_number_that_is_taken() {
    let library = library();
    fix(&library, 12, DELETE);
    fix(&library, 3, DELETE);
    fix(&library, 10, "add 996 #1 $f 103");
    let ran = library.run(&["undo", "2"]);
    assert!(ran.err.contains("used more than once: 12."), "{ran:#?}");
    assert_says(ran, 0, "nowhere or to the wrong record: 12.");

    fix(&library, 12, "add 300 ## $a Opomba");
    let later = library.run(&["undo", "6"]).err;
    assert!(!later.contains("nowhere") && !later.contains("more than once"), "{later}");
}

#[test]
fn a_record_that_a_batch_deleted_keeps_its_id() {
    let library = library();
    fix(&library, 12, DELETE);
    let import = |existing| {
        library.run_with_input(&["import", "-", "--existing", existing], book(12, "Tuja", ""))
    };
    assert_says(import("skip"), 1, "Nothing was");
    assert_says(import("update"), 1, "that record is deleted");
    assert_says(import("renumber"), 0, "13");
    assert_eq!(library.output(&["search", "ID=12"]), "");
    assert_says(import("replace"), 0, "It had been deleted");
}

#[test]
fn a_merged_record_is_pointed_out_and_takes_no_holdings() {
    let library = library();
    library.output(&["merge", "10", "11", "--apply"]);
    let commands: [&[&str]; 5] = [
        &["search", "TI=Pesmi"],
        &["show", "11"],
        &["show", "--query", "TI=Pesmi"],
        &["export"],
        &["export", "--to", "csv", "--columns", "200a"],
    ];
    for command in commands {
        assert_says(library.run(command), 0, "marked as deleted or replaced (1): 11.");
    }
    let exported = library.output(&["export", "--query", "* NOT RS=d"]);
    assert!(exported.contains("$x 12") && !exported.contains("$x 11"), "{exported}");
    assert_says(library.run(&["values", "200a"]), 0, " 1  Pesmi");
    assert_says(library.run(&["values", "001a"]), 0, " 1  d");
    assert_says(fix(&library, 11, "add 996 #1 $f 777"), 1, "replaced by record 10");
}

#[test]
fn an_id_and_dates_do_not_make_another_name_ours() {
    let library = Library::new();
    let import = |name: &str| {
        let record = person(1, &format!("{name} $f 1950-"));
        library.run_with_input(&["import", "-", "--existing", "update"], &record)
    };
    assert_says(import("Kovačič $b Marko"), 0, "New: 1.");
    for other in ["Kovačič $b Eva", "Kovačič $b Mirko", "Novak $b Marko"] {
        assert_says(import(other), 1, "the headings differ");
    }
    assert_says(import("Kovačevič $b Marko"), 1, "Ambiguous: 1.");
    assert_says(import("Kovačić $b Marko"), 0, "Matched: 1.");
}
