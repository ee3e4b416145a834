//! An import says what it brings and what it costs.

use crate::common::{Library, Ran};

/// The sample records: names and subjects below ID 51, and books from 51 to 65.
fn with_samples() -> (Library, Ran) {
    let library = Library::new();
    let path = |name| format!("{}/assets/samples/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    let ran = library.run(&["import", &path("conor"), &path("sgc"), &path("cobib")]);
    (library, ran)
}

fn import(library: &Library, records: &str, existing: &str) -> Ran {
    library.run_with_input(&["import", "-", "--existing", existing], records)
}

fn text(library: &Library, id: u32) -> String {
    library.output(&["export", "--query", &format!("ID={id}")])
}

#[track_caller]
fn assert_says(ran: &Ran, status: i32, sentences: &[&str]) {
    assert_eq!(ran.status, status, "{ran:#?}");
    for sentence in sentences {
        assert!(ran.err.contains(sentence), "no {sentence:?} in:\n{}", ran.err);
    }
}

const BOOK: &str = "001 ## $a n $b a $c m $d 0 $7 ba\n200 0# $a Derviš i smrt\n";

#[test]
fn an_import_counts_its_links_and_names_the_records_with_bad_ones() {
    let (library, first) = with_samples();
    assert_says(&first, 0, &["Leading nowhere: 0. Leading to the wrong record: 0."]);
    assert!(!first.err.contains("Check them"), "{first:#?}");
    let records = format!(
        "000 ## $x 500\n{BOOK}606 ## $3 900 $a Smrt\n606 ## $3 2 $a Death $2 lc\n\
         700 #1 $3 2 $a Selimović\n702 #1 $3 7 $a Andrić $b Ivo $f 1892-1975\n\n\
         000 ## $x 501\n001 ## $a n $b a $c a\n464 #1 $1 52\n700 #1 $3 51 $a Kos\n"
    );
    let sentences = [
        "The import brings 5 links. Leading nowhere: 1. Leading to the wrong record: 2.",
        "lead nowhere are in these records: 500.",
        "wrong record are in these records: 500, 501.",
        "were here before: 1. Check them in these records: 501.",
    ];
    assert_says(&import(&library, &records, "skip"), 0, &sentences);
}

#[test]
fn a_host_that_was_skipped_for_another_book_counts_as_the_wrong_record() {
    let (library, _) = with_samples();
    let records = format!("000 ## $x 52\n{BOOK}\n000 ## $x 501\n001 ## $b a $c a\n464 #1 $1 52\n");
    assert_says(&import(&library, &records, "skip"), 1, &["Leading to the wrong record: 1."]);
}

#[test]
fn renumbering_moves_every_place_that_holds_an_id() {
    let (library, _) = with_samples();
    let records = "\
        000 ## $x 1\n001 ## $a r $b x $c a $x 2, 3\n200 #1 $a Kos\n990 ## $a 20240101 $b 1 $n 2\n\n\
        000 ## $x 2\n001 ## $a n $b x $c a\n200 #1 $a Kos $b Ana\n\n\
        000 ## $x 3\n001 ## $a n $b x $c a\n200 #1 $a Kos $b Eva\n\n\
        000 ## $x 1\n001 ## $a d $b a $c m $x 2\n200 0# $a Prva\n423 #1 $1 700#1 $3 3 $a Kos $b Eva\n\
        700 #1 $3 2 $a Kos $b Ana $9 1\n900 #1 $3 2 $a Koss\n\n\
        000 ## $x 2\n001 ## $a n $b a $c m\n200 0# $a Druga\n";
    let ran = import(&library, records, "renumber");
    assert_says(&ran, 0, &["They are now 66-70.", "nowhere: 0. Leading to the wrong record: 0."]);
    let (name, book) = (text(&library, 66), text(&library, 69));
    assert!(name.contains("$x 67, 68\n") && name.contains("$b 69 $n 67"), "{name}");
    for moved in ["$c m $x 70", "$3 68 $a Kos $b Eva", "$3 67 $a Kos $b Ana $9 66", "900 #1 $3 67"]
    {
        assert!(book.contains(moved), "{book}");
    }
}

#[test]
fn a_bare_id_of_a_record_that_a_foreign_file_does_not_bring_leads_nowhere() {
    let (library, _) = with_samples();
    let records = "000 ## $x 1\n001 ## $a d $b x $c a $x 2\n200 #1 $a Kos\n\n\
                   000 ## $x 53\n001 ## $a n $b a $c a\n464 #1 $1 51\n700 #1 $3 1 $a Kos\n";
    let ran = import(&library, records, "renumber");
    assert_says(&ran, 0, &["lead nowhere: 2 -> 68, 51 -> 69.", "Leading nowhere: 2."]);
    library.run(&["fix", "-e", "fix all", "--apply"]);
    assert!(text(&library, 67).contains("464 #1 $1 69\n700 #1 $3 66 $a Kos"));

    // Our own article, imported a second time, keeps its host.
    assert_says(&import(&library, &text(&library, 65), "renumber"), 0, &["It is now 70."]);
    assert!(text(&library, 70).contains("464 #1 $1 51"));
}

#[test]
fn replacing_names_the_records_that_lose_something_or_change_their_title() {
    let (library, _) = with_samples();
    let lines = text(&library, 52);
    let without_copies = Vec::from_iter(lines.lines().filter(|it| !it.starts_with("996")));
    let records = format!(
        "{}\n\n000 ## $x 53\n{BOOK}\n{}",
        without_copies.join("\n"),
        text(&library, 54).replace("samozal.", "samozaložba")
    );
    let ran = import(&library, &records, "replace");
    let sentences = [
        "Record 52 (Cankar, Ivan: Na klancu, 1902): Holdings dropped: 2. \
         Inventory numbers dropped: 100002, 100003.\n",
        "Record 53 was \"Cankar, Ivan: Hlapci, 1910\" and is now \"Derviš i smrt\". \
         Holdings dropped: 1. Inventory numbers dropped: 100004. \
         Fields dropped: 7 (100, 101, 102, 105, 210, 675, 700). Links dropped: 1.\n",
        "Records that lost data: 2. Holdings dropped: 3.",
    ];
    assert_says(&ran, 0, &sentences);
    assert!(!ran.err.contains("Record 54"), "{ran:#?}");
}

#[test]
fn a_file_without_ids_is_not_doubled_unasked() {
    let library = Library::new();
    let two = format!("{BOOK}\n{}", BOOK.replace("Derviš i smrt", "Tvrđava"));
    assert_says(&import(&library, &two, "skip"), 0, &["Imported 2"]);
    assert_says(&import(&library, &two, "skip"), 0, &["Nothing was imported", "already there"]);
    library.output(&["fix", "--query", "ID=1", "-e", "set 200e to roman", "--apply"]);
    for existing in ["skip", "replace"] {
        let sentences =
            ["Nothing was imported", "2 records without an ID are already there, as 1, 2."];
        assert_says(&import(&library, &two, existing), 1, &sentences);
    }
    let three = format!("{two}\n{}", BOOK.replace("Derviš i smrt", "Ostrvo"));
    assert_says(&import(&library, &three, "skip"), 1, &["Imported 1 record", "already there"]);
    assert_says(&import(&library, &two, "renumber"), 0, &["Imported 2", "imported again"]);
}

#[test]
fn a_file_named_twice_is_imported_once_and_may_be_imported_again_after_an_undo() {
    let library = Library::new();
    library.write("book.txt", BOOK);
    let ran = library.run(&["import", "book.txt", "book.txt"]);
    assert_says(&ran, 0, &["Imported 1 record", "in an earlier file"]);
    import(&library, &BOOK.replace("Derviš i smrt", "Ostrvo"), "skip");
    library.output(&["undo", "1"]);
    assert_says(&library.run(&["import", "book.txt"]), 0, &["Imported 1 record"]);
}

#[test]
fn two_imports_of_one_file_at_once_store_it_once() {
    let (library, _) = with_samples();
    let books = (0..400).map(|number| BOOK.replace("i smrt", &format!("{number}\n")));
    library.write("books.txt", String::from_iter(books));
    let start = || library.run(&["import", "books.txt"]);
    let mut both = std::thread::scope(|scope| {
        [scope.spawn(start), scope.spawn(start)].map(|it| it.join().unwrap())
    });
    both.sort_by_key(|ran| ran.err.contains("already there"));
    assert_says(&both[0], 0, &["Imported 400 records"]);
    assert_says(&both[1], 0, &["400 records without an ID are already there"]);
    assert_eq!(library.output(&["search", "--count", "TI=Derviš"]).trim(), "400");
}

#[test]
fn replacing_keeps_a_chosen_mask_while_it_fits_and_names_a_change() {
    let library = Library::new();
    let book = format!("000 ## $x 100\n{BOOK}");
    let mask = || library.output(&["search", "ID=100"]);
    library.run_with_input(&["import", "-", "--mask", "N"], &book);
    assert_says(&import(&library, &book, "replace"), 0, &["Nothing was imported"]);
    assert_says(&import(&library, &format!("{book}300 ## $a Roman\n"), "replace"), 0, &[]);
    assert!(mask().contains("cobib/N"), "{}", mask());
    let serial = import(&library, &book.replace("$c m", "$c s"), "replace");
    assert_says(&serial, 0, &["The mask was cobib/N and is now cobib/K."]);
}

#[test]
fn a_leader_that_says_nothing_new_makes_no_version() {
    let (library, _) = with_samples();
    library.output(&["export", "--to", "iso2709", "-o", "all.mrc"]);
    let again = library.run(&["import", "all.mrc", "--existing", "replace"]);
    assert_says(&again, 0, &["Nothing was imported"]);
    let other = format!("LDR 00000nam0 2200000xyz450 \n{}", text(&library, 52));
    assert_says(&import(&library, &other, "replace"), 0, &["Imported 1 record"]);
}

#[test]
fn an_undo_names_the_records_whose_links_it_leaves_without_a_target() {
    let library = Library::new();
    let targets = "000 ## $x 1\n001 ## $a n $b x $c a\n200 #1 $a Kos\n\n\
                   000 ## $x 2\n001 ## $a n $b a $c s\n011 ## $e 0023-2424\n";
    import(&library, targets, "skip");
    let linking = format!(
        "000 ## $x 3\n{BOOK}700 #1 $3 1 $a Kos\n701 #1 $3 9 $a Murn\n\n\
         000 ## $x 4\n001 ## $a n $b a $c a\n011 ## $a 0023-2424\n"
    );
    import(&library, &linking, "skip");
    let sentence = "now lead nowhere or to the wrong record: 2. They are in these records: 3, 4.";
    assert_says(&library.run(&["undo", "1"]), 0, &[sentence]);
    assert!(!library.run(&["undo", "3"]).err.contains("now lead"));
}
