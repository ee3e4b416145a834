//! A link never changes what it means, whatever is imported, replaced or fixed.

use crate::common::Library;

fn person(id: u32, heading: &str) -> String {
    format!("000 ## $x {id}\n001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 {heading}\n\n")
}

fn topic(id: u32, heading: &str) -> String {
    format!(
        "000 ## $x {id}\n001 ## $a n $b x $c j\n100 ## $b a $c slv $g ba\n106 ## $a 2\n\
         152 ## $b sgc\n250 ## {heading}\n\n"
    )
}

fn replaced(record: String, by: u32) -> String {
    record.replace("001 ## $a n", &format!("001 ## $a d $x {by}"))
}

fn book(id: u32, fields: &str) -> String {
    format!(
        "000 ## $x {id}\n001 ## $a n $b a $c m $d 0 $7 ba\n100 ## $c 1902 $h slv $l ba\n\
         101 0# $a slv\n200 0# $a Knjiga {id}\n{fields}\n\n"
    )
}

fn article(id: u32, fields: &str) -> String {
    book(id, fields).replace("$c m $d 0", "$c a $d 2")
}

fn serial(id: u32, issn: &str) -> String {
    book(id, &format!("011 ## $e {issn}")).replace("$c m", "$c s")
}

impl Library {
    fn with(records: &[String]) -> Self {
        let library = Self::new();
        library.import(records, "skip");
        library
    }

    #[track_caller]
    fn import(&self, records: &[String], existing: &str) -> String {
        let ran = self.run_with_input(&["import", "-", "--existing", existing], records.concat());
        assert_eq!(ran.status, 0, "{ran:#?}");
        ran.err
    }

    #[track_caller]
    fn change(&self, id: u32, step: &str) {
        self.output(&["fix", "--query", &format!("ID={id}"), "-e", step, "--apply"]);
    }

    fn fix(&self, rule: &str) {
        self.output(&["fix", "-e", &format!("fix {rule}"), "--apply"]);
    }

    /// The record's fields whose tags start so.
    fn fields(&self, id: u32, tag: &str) -> Vec<String> {
        let text = self.output(&["export", "--query", &format!("ID={id}")]);
        text.lines().filter(|line| line.starts_with(tag)).map(str::to_owned).collect()
    }

    fn having(&self, rule: &str) -> Vec<u32> {
        let hits = self.output(&["search", &format!("ERR={rule}")]);
        hits.lines().map(|line| line.split('\t').next().unwrap().parse().unwrap()).collect()
    }
}

#[test]
fn a_link_to_a_stranger_is_unlinked_or_linked_by_its_text_and_never_rewritten() {
    let library = Library::with(&[person(2, "$a Cankar $b Ivan"), person(3, "$a Andrić $b Ivo")]);
    let books = [
        book(10, "700 #1 $3 2 $a Selimović $b Meša $4 070"),
        book(11, "700 #1 $3 2 $a Andrić $b Ivo $4 070\n900 #1 $3 2 $a Andritch $b Ivo"),
    ];
    library.import(&books, "skip");
    assert_eq!(library.having("wrong-target"), [10, 11]);
    assert!(library.having("stale-heading").is_empty());
    library.fix("all");
    assert_eq!(library.fields(10, "700"), ["700 #1 $a Selimović $b Meša $4 070"]);
    assert_eq!(library.fields(11, "700"), ["700 #1 $3 3 $a Andrić $b Ivo $4 070"]);
    assert_eq!(library.fields(11, "900"), ["900 #1 $3 3 $a Andritch $b Ivo"]);
}

#[test]
fn a_heading_that_its_record_once_had_is_stale_in_every_command() {
    let library = Library::with(&[person(2, "$a Cankr $b Ivan")]);
    library.change(2, "set 200a to Cankar");
    let said = library.import(&[book(10, "700 #1 $3 2 $a Cankr $b Ivan $4 070")], "skip");
    assert!(said.contains("Leading to the wrong record: 0."), "{said}");
    assert_eq!(library.having("stale-heading"), [10]);
    let checked = library.run(&["check"]).out;
    assert!(checked.contains("is now") && !checked.contains("never had"), "{checked}");
    library.fix("all");
    assert_eq!(library.fields(10, "700"), ["700 #1 $3 2 $a Cankar $b Ivan $4 070"]);
}

#[test]
fn a_link_that_came_before_its_target_does_not_take_a_stranger() {
    let library = Library::with(&[book(10, "700 #1 $3 2 $a Kos $4 070")]);
    let said = library.import(&[person(2, "$a Cankar $b Ivan")], "skip");
    assert!(said.contains("that they do not mean: 1. They are in these records: 10."), "{said}");
    library.fix("all");
    assert_eq!(library.fields(10, "700"), ["700 #1 $a Kos $4 070"]);
}

#[test]
fn another_person_imported_over_an_id_does_not_become_the_author() {
    let by_cankar = "700 #1 $3 2 $a Cankar $b Ivan $4 070";
    let library = Library::with(&[person(2, "$a Cankar $b Ivan"), book(10, by_cankar)]);
    let said = library.import(&[person(2, "$a Selimović $b Meša")], "replace");
    assert!(said.contains("that they do not mean: 1."), "{said}");
    library.change(2, "set 200f to 1910-1982");
    library.fix("stale-heading");
    assert_eq!(library.having("wrong-target"), [10]);
    assert_eq!(library.fields(10, "700"), [by_cankar]);

    // Nor does the one who was there for a while explain a link, once the first is back.
    library.import(&[book(11, "700 #1 $3 2 $a Selimović $b Meša $f 1910-1982 $4 070")], "skip");
    library.output(&["history", "2", "--restore", "1"]);
    assert_eq!(library.having("wrong-target"), [11]);
}

#[test]
fn an_imported_update_of_the_same_person_is_carried_to_the_books() {
    let library = Library::with(&[
        person(2, "$a Minatti $b Ivan $f 1924-"),
        person(3, "$a Kveder $b Zofka"),
        person(4, "$a Novak $b Ana $f 1924-"),
        book(
            10,
            "700 #1 $3 2 $a Minatti $b Ivan $f 1924- $4 070\n701 #1 $3 3 $a Kveder $b Zofka $4 070",
        ),
        book(11, "700 #1 $3 4 $a Novak $b Ana $f 1924- $4 070"),
    ]);
    let updates = [
        person(2, "$a Minatti $b Ivan $f 1924-2012"),
        person(3, "$a Kveder Jelovšek $b Zofka\n400 #1 $a Kveder $b Zofka"),
        person(4, "$a Novak $b Ana $f 1950-"),
    ];
    library.import(&updates, "replace");
    assert_eq!(
        (library.having("stale-heading"), library.having("wrong-target")),
        (vec![10], vec![11])
    );
}

#[test]
fn an_id_that_an_undo_freed_does_not_pass_its_links_on() {
    let library = Library::with(&[person(2, "$a Kos"), book(3, "")]);
    library.import(&[book(10, "700 #1 $3 2 $a Kos $4 070"), article(11, "464 #1 $1 3")], "skip");
    library.output(&["undo", "1"]);
    library.import(&[person(2, "$a Cankar"), book(3, "").replace("Knjiga", "Zbornik")], "skip");
    assert_eq!(library.having("wrong-target"), [10, 11]);
    library.fix("all");
    assert_eq!(library.fields(10, "700"), ["700 #1 $a Kos $4 070"]);
    assert_eq!(library.fields(11, "464"), ["464 #1 $1 3"]);
}

#[test]
fn an_id_without_a_text_is_filled_in_only_from_the_record_that_it_was_given_for() {
    let bare = |id, target| book(id, &format!("700 #1 $3 {target} $4 070"));
    let library =
        Library::with(&[person(2, "$a Kos"), person(3, "$a Murn"), bare(10, 2), bare(11, 3)]);
    library.import(&[person(3, "$a Kette")], "replace");
    library.fix("all");
    assert_eq!(library.fields(10, "700"), ["700 #1 $3 2 $a Kos $4 070"]);
    assert_eq!(library.fields(11, "700"), ["700 #1 $3 3 $4 070"]);
}

#[test]
fn a_replacement_moves_only_the_links_that_meant_the_replaced_record() {
    let stranger = "700 #1 $3 2 $a Selimović $4 070";
    let library = Library::with(&[
        replaced(person(2, "$a Cankr"), 3),
        person(3, "$a Cankar"),
        book(10, "700 #1 $3 2 $a Cankr $4 070\n900 #1 $3 2 $a Trošan"),
        book(11, stranger),
    ]);
    library.fix("deleted-target");
    assert_eq!(library.fields(10, "700"), ["700 #1 $3 3 $a Cankar $4 070 $9 2"]);
    assert_eq!(library.fields(10, "900"), ["900 #1 $3 3 $a Trošan"]);
    assert_eq!(library.fields(11, "700"), [stranger]);
}

#[test]
fn a_subject_that_replaces_others_stands_once() {
    let library = Library::with(&[
        topic(1, "$a Ptice"),
        replaced(topic(2, "$a Ptiči"), 1),
        replaced(topic(3, "$a Tiči"), 1),
        book(10, "606 ## $3 1 $a Ptice $2 SGC\n606 ## $3 2 $a Ptiči $2 SGC"),
        book(11, "606 ## $3 2 $a Ptiči $2 SGC\n606 ## $3 3 $a Tiči $2 SGC"),
        book(12, "606 ## $3 2 $a Ptiči $y Slovenija $2 SGC\n606 ## $3 1 $a Ptice $2 SGC"),
    ]);
    library.fix("deleted-target");
    assert_eq!(library.fields(10, "606"), ["606 ## $3 1 $a Ptice $2 SGC"]);
    assert_eq!(library.fields(11, "606"), ["606 ## $3 1 $a Ptice $2 SGC $9 3"]);
    assert_eq!(library.fields(12, "606").len(), 2);
}

#[test]
fn a_books_own_subdivision_stays_and_one_from_the_heading_goes() {
    let subject = "606 ## $3 1 $a Slikarstvo $x Zgodovina $2 SGC";
    let library = Library::with(&[topic(1, "$a Slikarstvo"), book(10, subject)]);
    library.change(1, "set 250x to Zgodovina");
    library.import(&[book(11, subject)], "skip");
    library.change(10, "set 200e to roman");
    library.output(&[
        "fix",
        "--query",
        "ID=1",
        "-e",
        "delete 250x",
        "-e",
        "set 250a to Slike",
        "--apply",
    ]);
    library.fix("stale-heading");
    assert_eq!(library.fields(10, "606"), ["606 ## $3 1 $a Slike $x Zgodovina $2 SGC"]);
    assert_eq!(library.fields(11, "606"), ["606 ## $3 1 $a Slike $2 SGC"]);
}

#[test]
fn a_book_takes_its_own_script_once_the_heading_has_it() {
    let cyrillic = |id, fields| book(id, fields).replace("$7 ba", "$7 cb");
    let (latin, pinned) = ("700 #1 $3 2 $a Nušić $4 070", "700 #1 $3 2 $a Nušić $s ba $4 070");
    let records =
        [person(2, "$7 ba $a Nušić"), cyrillic(10, latin), cyrillic(11, pinned), book(12, pinned)];
    let library = Library::with(&records);
    library.import(&[person(2, "$7 cb $a Нушић\n200 #1 $7 ba $a Nušić")], "replace");
    library.import(&[cyrillic(13, pinned)], "skip");
    assert_eq!(library.having("stale-heading"), [10, 11]);
    library.fix("stale-heading");
    for id in [10, 11] {
        assert_eq!(library.fields(id, "700"), ["700 #1 $3 2 $a Нушић $s cb $4 070"]);
    }
}

#[test]
fn a_changed_issn_is_carried_to_the_articles_that_meant_that_serial() {
    let library = Library::with(&[serial(1, "0023-2424"), article(10, "011 ## $a 0023-2424")]);
    library.change(1, "set 011e to 0038-0482");
    library.change(1, "set 011e to 0028-0836");
    library.import(&[article(11, "011 ## $a 0023-2424")], "skip");
    assert_eq!(library.having("stale-host-number"), [10]);
    library.import(&[serial(2, "0023-2424")], "skip");
    library.fix("stale-host-number");
    assert_eq!(library.fields(10, "011"), ["011 ## $a 0028-0836"]);
    assert_eq!(library.fields(11, "011"), ["011 ## $a 0023-2424"]);
}

#[test]
fn a_record_that_is_its_own_host_is_told_so_in_a_file_and_in_the_catalogue() {
    let records = [article(10, "464 #1 $1 10"), book(11, "464 #1 $1 11")];
    let library = Library::with(&records);
    library.write("own.txt", records.concat());
    for command in [&["check"][..], &["check", "own.txt"]] {
        let found = library.run(command).out;
        assert_eq!(found.matches("links to itself").count(), 2, "{found}");
        assert!(!found.contains("is not found"), "{found}");
    }
}

const BY_KOS: &str = "700 #1 $3 5 $a Kos $4 070";

/// A whole catalogue, in which Kos (5) has written book 10.
fn with_kos() -> Library {
    Library::with(&[person(2, "$a Cankar"), person(5, "$a Kos"), book(10, BY_KOS)])
}

fn relinking(id: u32, heading: &str, book: u32, to: u32) -> String {
    person(id, &format!("{heading}\n990 ## $a 20200101 $b {book} $n {to}"))
}

impl Library {
    fn replace(&self, id: u32, by: u32) {
        let (query, step) = (format!("ID={id}"), format!("set 001x to {by}"));
        self.output(&["fix", "--query", &query, "-e", "set 001a to d", "-e", &step, "--apply"]);
    }

    /// The book keeps its author and has a finding, and `verify` names the replacement.
    #[track_caller]
    fn assert_not_followed(&self, book: u32, replacement: &str) {
        let before = self.fields(book, "700");
        self.fix("all");
        assert_eq!(self.fields(book, "700"), before);
        assert_eq!(self.having("deleted-target"), [book]);
        let verified = self.output(&["verify"]);
        assert!(verified.contains(replacement), "{verified}");
    }
}

#[test]
fn a_replacement_recorded_here_does_not_pass_to_whoever_gets_its_id_later() {
    let overwritten = with_kos();
    overwritten.replace(5, 2);
    let said = overwritten.import(&[person(2, "$a Selimović")], "replace");
    assert!(said.contains("that they do not mean: 1. They are in these records: 5."), "{said}");
    overwritten.assert_not_followed(10, "001x links to 2");

    let undone = with_kos();
    undone.import(&[person(100, "$a Kos $b J.")], "skip");
    undone.replace(5, 100);
    undone.output(&["undo", "2"]);
    undone.import(&[person(100, "$a Tujec")], "skip");
    undone.assert_not_followed(10, "001x links to 100");

    let missing = with_kos();
    missing.replace(5, 100);
    missing.import(&[person(100, "$a Tujec")], "skip");
    missing.assert_not_followed(10, "001x names 100");
}

#[test]
fn another_librarys_replacement_does_not_lead_to_our_record() {
    let theirs = [replaced(person(500, "$a Murn"), 2), book(502, "700 #1 $3 500 $a Murn $4 070")];
    for existing in ["skip", "replace", "renumber"] {
        let library = with_kos();
        library.import(&theirs, existing);
        library.assert_not_followed(502, "001x names 2");
    }
    for library in [with_kos(), Library::with(&[person(2, "$a Cankar")])] {
        library.run_with_input(&["import", "-"], theirs.concat() + &person(2, "$a Murn $b Josip"));
        library.assert_not_followed(502, "001x names 2");
    }
    let library = with_kos();
    library.import(&theirs.map(|it| it.replace("$x 2 ", "$x 100 ")), "skip");
    library.import(&[person(100, "$a Tujec")], "skip");
    library.assert_not_followed(502, "001x names 100");
}

#[test]
fn an_imported_relinking_in_a_copy_of_our_record_does_not_move_our_books() {
    let new = || person(100, "$a Andrić");
    for (records, place) in [
        (vec![relinking(5, "$a Kos", 10, 2)], "990n names 2"),
        (vec![relinking(5, "$a Kos", 10, 100), new()], "990n names 100"),
    ] {
        let library = with_kos();
        library.import(&records, "replace");
        library.assert_not_followed(10, place);
    }
}

#[test]
fn a_relinking_does_not_pass_to_another_book_with_the_listed_id() {
    let library = with_kos();
    library.change(5, "add 990 ## $a 20200101 $b 10 $n 2");
    library.import(&[book(10, BY_KOS).replace("Knjiga", "Zbornik")], "replace");
    library.assert_not_followed(10, "990b links to 10");
}

#[test]
fn an_imported_replacement_is_followed_if_it_keeps_the_heading_or_is_entered_again() {
    let library = with_kos();
    let new = person(100, "$a Kos $b Janko\n400 #1 $a Kos");
    library.import(&[replaced(person(5, "$a Kos"), 100), new], "replace");
    library.fix("all");
    assert_eq!(library.fields(10, "700"), ["700 #1 $3 100 $a Kos $b Janko $4 070 $9 5"]);

    let library = with_kos();
    library.import(&[replaced(person(5, "$a Kos"), 2)], "replace");
    library.output(&[
        "fix",
        "--query",
        "ID=5",
        "-e",
        "set 001a to c",
        "-e",
        "delete 001x",
        "--apply",
    ]);
    library.replace(5, 2);
    library.fix("all");
    assert_eq!(library.fields(10, "700"), ["700 #1 $3 2 $a Cankar $4 070 $9 5"]);
}

#[test]
fn a_librarys_own_export_has_its_replacements_followed_in_any_order_of_its_files() {
    let files = [
        replaced(person(5, "$a Kos"), 2) + &relinking(6, "$a Murn", 11, 3),
        person(2, "$a Cankar") + &person(3, "$a Kette"),
        book(10, BY_KOS) + &book(11, "700 #1 $3 6 $a Murn $4 070"),
    ];
    for order in
        ["012", "0 1 2", "0 2 1", "1 0 2", "1 2 0", "2 0 1", "2 1 0", "01 2", "2 01", "1 02"]
    {
        let library = Library::new();
        for together in order.split(' ') {
            let records = together.bytes().map(|at| files[usize::from(at - b'0')].clone());
            library.import(&Vec::from_iter(records), "skip");
        }
        library.fix("deleted-target");
        assert_eq!(library.fields(10, "700"), ["700 #1 $3 2 $a Cankar $4 070 $9 5"], "{order}");
        assert_eq!(library.fields(11, "700"), ["700 #1 $3 3 $a Kette $4 070 $9 6"], "{order}");
        assert!(library.output(&["verify"]).contains("Every link leads"), "{order}");
    }
}

#[test]
fn an_equal_inventory_number_does_not_make_two_publications_one() {
    let holding = |record: String, field| format!("{}\n{field} $f 100001\n\n", record.trim_end());
    let ours = [holding(serial(1, "0023-2424"), "997 21"), holding(book(2, ""), "996 #1")];
    let library = Library::with(&ours);
    library.import(&[article(10, "011 ## $a 0023-2424"), article(11, "464 #1 $1 2")], "skip");
    let theirs = ours.map(|it| it.replace("Knjiga", "Tuja").replace("0023-2424", "1234-5679"));
    library.import(&theirs, "replace");
    library.fix("all");
    assert_eq!(library.fields(10, "011"), ["011 ## $a 0023-2424"]);
    assert_eq!(library.having("wrong-target"), [11]);
    assert!(!library.output(&["show", "11"]).contains("Tuja"));
}

#[test]
fn articles_stay_with_their_own_serial_when_two_have_one_internal_number() {
    let own = serial(1, "C500-0017").replace("$e C", "$c C");
    let ours = [own, article(2, "011 ## $a C500-0017")];
    let library = Library::with(&ours);
    let said = library.import(&ours.clone().map(|it| it.replace("Knjiga", "Tuja")), "renumber");
    assert!(said.contains("wrong record are in these records: 4."), "{said}");
    assert!(said.contains("do not mean: 1. They are in these records: 2."), "{said}");
    assert_eq!(library.having("shared-host-number"), [2, 4]);
    assert_eq!(library.having("duplicate-serial-number"), [1, 3]);
    assert!(library.output(&["show", "2"]).contains("V: Knjiga 1"));
    assert!(library.output(&["show", "4"]).contains("V: Tuja 1"));

    library.change(3, "set 011c to C500-0025");
    library.fix("stale-host-number");
    assert_eq!(library.fields(2, "011"), ["011 ## $a C500-0017"]);
    assert_eq!(library.fields(4, "011"), ["011 ## $a C500-0025"]);
    assert!(library.output(&["verify"]).contains("Every link leads"));

    let said = library.import(&[article(9, "011 ## $a C500-0017")], "skip");
    assert!(said.contains("Check them in these records: 9."), "{said}");
    let said = library.import(&[ours[0].replace("Knjiga", "Tretja")], "replace");
    assert!(said.contains("do not mean: 2. They are in these records: 2, 9."), "{said}");
    assert_eq!(library.having("host-not-found"), [2, 9]);
}

#[test]
fn a_serial_that_takes_anothers_old_issn_does_not_take_its_articles() {
    let library = Library::with(&[serial(1, "0028-0836"), article(10, "011 ## $a 0028-0836")]);
    library.change(1, "set 011e to 1476-4687");
    let said = library.import(&[serial(2, "0028-0836")], "skip");
    assert!(said.contains("do not mean: 1. They are in these records: 10."), "{said}");
    assert!(library.output(&["show", "10"]).contains("V: Knjiga 1"));
    assert!(library.output(&["verify"]).contains("011a links to 0028-0836, which is not the"));
    let moved = library.output(&["fix", "--query", "ID=10", "-e", "set 011a to 0023-2424"]);
    assert!(moved.contains("Links changed to another record: 1."), "{moved}");
    let carried = library.output(&["fix", "-e", "fix stale-host-number"]);
    assert!(carried.contains("1476-4687") && !carried.contains("Links changed"), "{carried}");
}

#[test]
fn a_recovery_keeps_what_people_decided_since_the_backup_and_no_more() {
    let library = with_kos();
    let linking = |id, target, name| book(id, &format!("700 #1 $3 {target} $a {name} $4 070"));
    let more = [person(6, "$a Murn"), person(7, "$a Kette")];
    library.import(&[more.concat(), linking(11, 6, "Murn"), linking(12, 7, "Kette")], "skip");
    library.output(&["backup", "monday"]);
    library.change(5, "set 200a to Koss");
    library.replace(6, 2);
    library.import(&[person(7, "$a Tujec")], "replace");
    library.run_with_input(&["import", "-", "--mask", "N"], book(13, ""));
    library.output(&["export", "-o", "rescued.txt"]);
    library.output(&["restore", "monday"]);
    library.output(&["import", "rescued.txt", "--existing", "replace"]);
    assert_eq!(library.having("stale-heading"), [10]);
    assert_eq!(library.having("wrong-target"), [12]);
    assert!(library.output(&["search", "ID=13"]).contains("cobib/N"));
    library.fix("all");
    assert_eq!(library.fields(10, "700"), ["700 #1 $3 5 $a Koss $4 070"]);
    assert_eq!(library.fields(11, "700"), ["700 #1 $3 2 $a Cankar $4 070 $9 6"]);
    assert_eq!(library.fields(12, "700"), ["700 #1 $a Kette $4 070"]);
}

#[test]
fn an_imported_update_that_replaces_a_person_with_one_that_it_brings_is_followed() {
    let library =
        Library::with(&[person(1, "$a Kos $b J."), book(3, "700 #1 $3 1 $a Kos $b J. $4 070")]);
    library.change(3, "set 200a to Pesmi");
    library.import(
        &[replaced(person(1, "$a Kos $b J."), 2), person(2, "$a Novak $b Janko")],
        "replace",
    );
    library.fix("deleted-target");
    assert!(library.output(&["export", "--query", "ID=3"]).contains("$3 2 $a Novak $b Janko"));
}

#[test]
fn an_import_may_correct_one_part_of_a_name_and_not_put_a_namesake_in_its_place() {
    const OLD: &str = "$a Kos $b Janko $f 1876-1918";
    for (new, is_followed) in [
        ("$a Kos $b Janko $f 1876-1919", true),
        ("$a Kos $b Janez $f 1876-1918", true),
        ("$a Kos $b Janko $f 1931-", false),
        ("$a Kos $b Janez $f 1876-1919", false),
        ("$a Murn $b Josip $f 1876-1918", false),
    ] {
        let library =
            Library::with(&[person(1, OLD), book(2, &format!("700 #1 $3 1 {OLD} $4 070"))]);
        library.import(&[person(1, new)], "replace");
        library.fix("all");
        let book = library.output(&["export", "--query", "ID=2"]);
        assert!(book.contains(if is_followed { new } else { OLD }), "{new}: {book}");
    }
}

#[test]
fn the_title_alone_does_not_say_whether_an_imported_host_is_the_same_publication() {
    const OURS: &str = "700 #1 $a Prešeren $b France $4 070\n996 #1 $f 100001";
    let by_another = book(1, "700 #1 $a Jenko $b Simon $4 070");
    let retitled = book(1, OURS).replace("Knjiga 1", "Poezije");
    for (new, is_wrong) in [(by_another, true), (retitled, false)] {
        let library = Library::with(&[book(1, OURS), article(2, "464 #1 $1 1")]);
        library.import(&[new], "replace");
        let findings = library.run(&["check", "--query", "ID=2"]).out;
        assert_eq!(findings.contains("wrong-target"), is_wrong, "{findings}");
    }

    let in_place = |issn, place| serial(1, &format!("{issn}\n210 ## $a {place}"));
    let library =
        Library::with(&[in_place("1476-4687", "Ljubljana"), article(2, "011 ## $a 1476-4687")]);
    library.import(&[in_place("1234-5679", "Beograd")], "replace");
    library.fix("all");
    assert!(library.output(&["export", "--query", "ID=2"]).contains("1476-4687"));
}
