//! Matching incoming records with ours, updating ours, and the preview of an import.

use crate::common::{Library, Ran};

const ISBN: &str = "978-961-6906-73-9";
const OTHER_ISBN: &str = "978-0-306-40615-7";
const THIRD_ISBN: &str = "978-0-14-044913-6";
const UPDATE: [&str; 4] = ["--match", "isbn", "--existing", "update"];

fn book(id: u32, isbn: &str, title: &str, rest: &str) -> String {
    let id = if id == 0 { String::new() } else { format!("000 ## $x {id}\n") };
    let isbn = if isbn.is_empty() { String::new() } else { format!("010 ## $a {isbn}\n") };
    let label = "001 ## $a n $b a $c m $d 0 $7 ba";
    let coded = "100 ## $c 1902 $h slv $l ba\n101 0# $a slv";
    format!("{id}{label}\n{isbn}{coded}\n200 0# $a {title}\n{rest}\n\n")
}

fn chapter(id: u32, host: u32) -> String {
    book(id, "", "Uvod", &format!("464 #1 $1 {host}")).replace("$c m $d 0", "$c a $d 2")
}

const CANKAR: &str = "700 #1 $3 2 $a Cankar $b Ivan $f 1876-1918 $4 070";
const PHYSICS: &str = "606 ## $3 33 $a Jedrska fizika $2 SGC";

/// The sample names and subjects, and our book 100.
fn library() -> Library {
    let library = Library::new();
    let path = |name| format!("{}/assets/samples/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    let rest = format!("300 ## $a Opomba\n{PHYSICS}\n{CANKAR}\n992 ## $b naše\n996 #1 $f 100001");
    library.write("ours.txt", book(100, ISBN, "Na klancu $f Ivan Cankar", &rest));
    library.output(&["import", &path("conor"), &path("sgc"), "ours.txt"]);
    library
}

fn text(library: &Library, id: u32) -> String {
    library.output(&["export", "--query", &format!("ID={id}")])
}

/// Previews and then imports, and checks that the preview stored nothing and foretold the report.
#[track_caller]
fn import(library: &Library, records: &str, options: &[&str]) -> Ran {
    let run = |more: &[&str]| {
        library.run_with_input(&[&["import", "-"], options, more].concat(), records)
    };
    let before = library.run(&["history"]).out;
    let preview = run(&["--preview"]);
    assert_eq!(library.run(&["history"]).out, before);
    let ran = run(&[]);
    assert_eq!(preview.status, ran.status, "{preview:#?}\n{ran:#?}");
    let is_first = |line: &&str| line.starts_with("Imported ") || line.starts_with("Nothing was");
    let report = ran.err.lines().skip_while(|line| !is_first(line)).skip(1);
    let foretold = preview.err.lines().skip_while(|line| !line.starts_with("This is a")).skip(1);
    assert_eq!(Vec::from_iter(foretold), Vec::from_iter(report));
    Ran { out: preview.out, ..ran }
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

#[track_caller]
fn assert_says(ran: &Ran, status: i32, sentences: &[&str]) {
    assert_eq!(ran.status, status, "{ran:#?}");
    assert_has(&ran.err, sentences);
}

#[test]
fn an_update_takes_the_description_and_keeps_what_is_ours() {
    let library = library();
    let before = text(&library, 100);
    let rest = "215 ## $a 250 str.\n606 ## $a JEDRSKA FIZIKA\n606 ## $3 2 $a Revščina\n\
                700 #1 $3 7 $a Цанкар $b Иван $4 440\n992 ## $b tuje\n996 #1 $f 777";
    let theirs = book(7, &ISBN.replace('-', ""), "Na klancu $e roman $f Ivan Cankar", rest);
    let ran = import(&library, &theirs, &UPDATE);
    let said = ["Matched: 1.", "Not taken: 996 #1 $f 777", "6063 2, 7003 7", "dropped: 1 (300)"];
    assert_says(&ran, 0, &said);
    assert_has(&ran.out, &["record 1: matched (ID 100)", "250 str."]);
    let after = text(&library, 100);
    let author = format!("{CANKAR} $4 440\n");
    assert_has(&after, &["$e roman", "250 str.", PHYSICS, "606 ## $a Revščina", &author, "naše"]);
    let count = |tag: &str| after.lines().filter(|line| line.starts_with(tag)).count();
    assert_eq!(["606", "70", "992", "996"].map(count), [2, 1, 1, 1], "{after}");
    assert_has(&after, &["100001"]);

    assert_says(&import(&library, &theirs, &UPDATE), 0, &["Nothing was", "Unchanged: 1."]);
    library.output(&["undo", "last"]);
    assert_eq!(text(&library, 100), before);
}

#[test]
fn another_author_never_takes_the_place_of_a_link() {
    let library = library();
    let rest = "700 #1 $a Kette $b Dragotin $4 070\n702 #1 $a Cankar $b Izidor $4 340";
    let ran = import(&library, &book(0, ISBN, "Na klancu $f Ivan Cankar", rest), &UPDATE);
    assert_says(&ran, 1, &["Check the heading", "Kette"]);
    let after = text(&library, 100);
    assert_has(&after, &[CANKAR, "702 #1 $a Cankar $b Izidor"]);
    assert!(!after.contains("Kette"));
}

#[test]
fn a_shared_number_never_overlays_another_book() {
    let library = library();
    let before = text(&library, 100);
    let cancelled =
        book(0, OTHER_ISBN, "Na klancu", "").replace("7\n100", &format!("7 $z {ISBN}\n100"));
    for (theirs, reason) in [
        (book(0, ISBN, "Hlapci", ""), "200a is \"Na klancu\" in ours and \"Hlapci\""),
        (book(0, ISBN, "Na klancu $h 2", ""), "200h"),
        (book(0, ISBN, "Na klancu $f Ana Kos", "700 #1 $a Kos $b Ana $4 070"), "700a"),
        (book(0, ISBN, "Na klancu", "").replace("001 ## $a n", "001 ## $a d"), "as deleted"),
        (cancelled, "wrong or cancelled"),
        (book(0, ISBN, "Na klancu", "") + &book(0, ISBN, "Na klancu $e roman", ""), "2 in all"),
    ] {
        assert_says(&import(&library, &theirs, &UPDATE), 1, &["Nothing was", "ambiguous", reason]);
    }
    let ran = import(&library, &book(100, "", "Tuja knjiga", ""), &["--existing", "update"]);
    assert_says(&ran, 1, &["Ambiguous: 1."]);
    assert_eq!(text(&library, 100), before);
}

#[test]
fn each_volume_of_a_set_finds_its_own_record() {
    let library = library();
    let volume = |id, number, rest| book(id, OTHER_ISBN, &format!("Zbrano delo $h {number}"), rest);
    import(&library, &(volume(201, "Knj. 1", "") + &volume(202, "Knj. 2", "")), &[]);
    let theirs = volume(0, "II", "215 ## $a 222 str.") + &volume(0, "3", "");
    assert_says(&import(&library, &theirs, &UPDATE), 0, &["New: 1. Matched: 1."]);
    assert_has(&text(&library, 202), &["222 str."]);
    assert_says(&import(&library, &theirs, &UPDATE), 0, &["Unchanged: 2."]);
}

#[test]
fn incoming_records_keep_their_links_to_each_other_and_come_only_once() {
    let library = library();
    let name = "000 ## $x 2\n001 ## $a n $b x $c a\n200 #1 $a Kos $b Ana\n\n";
    let new_book = book(4, OTHER_ISBN, "Pesmi", "700 #1 $3 2 $a Kos $b Ana $4 070");
    let theirs = [name, &book(3, ISBN, "Na klancu", ""), &new_book, &chapter(5, 3), &chapter(6, 4)];
    assert_says(&import(&library, &theirs.concat(), &UPDATE), 0, &["New: 4. Matched: 1."]);
    assert_has(&text(&library, 102), &["700 #1 $3 101 $a Kos"]);
    assert_has(&text(&library, 103), &["464 #1 $1 100"]);
    assert_has(&text(&library, 104), &["464 #1 $1 102"]);
    assert_says(&import(&library, &theirs.concat(), &UPDATE), 0, &["Unchanged: 5."]);

    let ran = import(
        &library,
        &(book(8, ISBN, "Hlapci", "") + &chapter(9, 8).replace("Uvod", "Konec")),
        &UPDATE,
    );
    assert_says(&ran, 1, &["Ambiguous: 2.", "Its host is left out"]);
    let twice = book(0, THIRD_ISBN, "Idiot", "") + &book(0, THIRD_ISBN, "Idiot $e roman", "");
    assert_says(&import(&library, &twice, &UPDATE), 1, &["New: 1.", "Skipped: 1."]);
}

#[test]
fn a_match_goes_with_every_choice_for_existing_records() {
    let library = library();
    let theirs = book(55, ISBN, "Na klancu $e roman", "");
    let with = |existing| import(&library, &theirs, &["--match", "isbn", "--existing", existing]);
    assert_says(&with("skip"), 1, &["Nothing was", "matches our record 100"]);
    assert_says(&with("replace"), 0, &["Record 100", "Inventory numbers dropped: 100001."]);
    assert_has(&text(&library, 100), &["$e roman"]);
    assert_says(&with("renumber"), 0, &["New: 1.", "added beside it"]);
    assert_says(&with("update"), 1, &["several of our records: 55, 100"]);
}

#[test]
fn a_replaced_record_leads_to_its_replacement() {
    let library = library();
    let old = book(201, OTHER_ISBN, "Seobe", "").replace("$a n $b a", "$a d $x 202 $b a");
    import(&library, &(old + &book(202, "", "Seobe", "")), &[]);
    let ran = import(&library, &book(0, OTHER_ISBN, "Seobe $e roman", ""), &UPDATE);
    assert_has(&ran.out, &["matched (ID 202)"]);
    let ran = import(&library, &book(201, THIRD_ISBN, "Seobe $e 2", ""), &["--existing", "update"]);
    assert_has(&ran.out, &["matched (ID 202)"]);
}

#[test]
fn the_table_says_what_is_kept_but_cannot_open_a_lock() {
    let library = library();
    let typed =
        |code| book(201, OTHER_ISBN, "Seobe", "").replace("$d 0", &format!("$d 0 $t {code}"));
    import(&library, &typed("2.01"), &[]);
    library.output(&["verify-typology", "201"]);
    let theirs = typed("2.02").replace("Seobe", "Seobe $e študija");
    assert_says(&import(&library, &theirs, &UPDATE), 0, &["Matched: 1.", "Not taken: 001t 2.02"]);

    library.write("config/overlay.toml", "[bibliographic.update]\nprefer-ours = [\"300\"]\n");
    assert_says(&import(&library, &theirs, &UPDATE), 1, &["Refused: 1.", "verified typology"]);
    import(&library, &book(0, ISBN, "Na klancu", "300 ## $a Tuja"), &UPDATE);
    assert_has(&text(&library, 100), &["300 ## $a Opomba"]);

    library.write("config/overlay.toml", "[bibliographic.update]\nkeep = [\"300a\"]\n");
    assert_says(&import(&library, &theirs, &UPDATE), 2, &["overlay.toml:2", "whole field, 300"]);
}

#[test]
fn an_update_never_adds_a_fatal_finding() {
    let library = library();
    let theirs = book(0, ISBN, "Na klancu", "200 0# $a Drugi naslov");
    assert_says(&import(&library, &theirs, &UPDATE), 1, &["Refused: 1.", "finding in 200"]);
}

#[test]
fn a_converted_record_is_matched_by_its_number_in_the_other_system() {
    let library = library();
    let theirs = |extent| {
        let head = "LDR 00000nam0 2200000   450 \n001 FRBNF1\n";
        format!("{head}101 0# $a fre\n200 1# $a Candide\n215 ## $a {extent}\n")
    };
    let options = ["--from-unimarc", "--match", "035", "--existing", "update"];
    assert_says(&import(&library, &theirs("9 p."), &options), 0, &["New: 1."]);
    assert_says(&import(&library, &theirs("99 p."), &options), 0, &["Matched: 1."]);
    let ran = import(&library, &theirs("9 p."), &["--from-unimarc", "--existing", "update"]);
    assert_says(&ran, 2, &["has no ID of ours"]);
}

#[test]
fn a_preview_by_id_foretells_the_import_and_creates_no_catalogue() {
    let theirs = book(100, "", "Hlapci", "") + &book(0, "", "Pesmi", "") + &chapter(300, 2);
    let fresh = Library::new();
    let ran = fresh.run_with_input(&["import", "-", "--preview"], &theirs);
    assert_has(&ran.out, &["record 1: new (ID 100)", "record 2: new (ID 301)"]);
    assert_eq!(std::fs::read_dir(fresh.path("")).unwrap().count(), 0);
    for (existing, line) in [
        ("skip", "1: skipped"),
        ("replace", "1: matched (ID 100)"),
        ("renumber", "1: new (ID 301)"),
    ] {
        assert_has(&import(&library(), &theirs, &["--existing", existing]).out, &[line]);
    }
}

#[test]
fn a_heading_that_differs_in_one_letter_is_another_person_or_subject() {
    let library = library();
    let names = [("Petrović $b Milan", 201), ("Horvat $b Marko", 202), ("Kos $b Ana", 203)];
    let name = |(name, id)| format!("000 ## $x {id}\n001 ## $a n $b x $c a\n200 #1 $a {name}\n\n");
    let links = names.map(|(name, id)| format!("702 #1 $3 {id} $a {name} $4 730\n")).concat();
    let ours = book(204, OTHER_ISBN, "Pesmi", &format!("{PHYSICS}\n{CANKAR}\n{links}"));
    import(&library, &(names.map(name).concat() + &ours), &[]);
    for (heading, is_added) in [
        ("702 #1 $a Petrović $b Milana $4 440", true),
        ("702 #1 $a Petrović $b Milan $c ml. $4 440", true),
        ("702 #1 $a Horvat $b M. $4 440", true),
        ("702 #1 $a Horvat $4 730", true),
        ("702 #1 $a Kos $b Ana Marija $4 730", true),
        ("700 #1 $a Cankar $b I. $4 440", false),
        ("702 #1 $a Horvat $b Mirko $4 440", true),
        ("702 #1 $a Koš $b Ana $4 440", true),
        ("606 ## $a Jedrska fizik", true),
        ("700 #1 $a Cankar $b Ivana $4 440", false),
    ] {
        let ran = import(&library, &book(0, OTHER_ISBN, "Pesmi $e izbor", heading), &UPDATE);
        assert_says(&ran, 1, &["Check the heading", "resembles one of our links: 1."]);
        let after = text(&library, 204);
        assert_has(&after, &[&links, PHYSICS, &format!("{CANKAR}\n")]);
        assert_eq!(after.contains(heading), is_added, "{after}");
    }
}

#[test]
fn an_update_adds_no_short_form_of_our_link_no_empty_field_and_no_role_without_a_person() {
    let library = library();
    let rest = "700 #1 $a Cankar $b I. $4 070\n702 #1 $3 4 $4 340";
    let theirs = book(0, ISBN, "Na klancu", rest).replace("101 0# $a slv", "101 0# $a $c");
    assert_says(&import(&library, &theirs, &UPDATE), 0, &["Not taken: 702 #1 $3 4 $4 340"]);
    assert_says(&import(&library, &theirs, &UPDATE), 0, &["Unchanged: 1."]);
    let after = text(&library, 100);
    let lines = after.lines().filter(|it| it.starts_with("101") || it.starts_with('7'));
    assert_eq!(Vec::from_iter(lines), ["101 0# $a slv", CANKAR]);
}

#[test]
fn another_edition_or_part_with_the_same_isbn_is_ambiguous() {
    let library = Library::new();
    for (ours, theirs, place) in [
        ("", "\n205 ## $a 5. prenovljena izd.", "205a"),
        ("\n205 ## $a 2. izd.", "", "205a"),
        ("\n205 ## $a 2. izd.", "\n205 ## $a 2. dopolnjena izd.", "205a"),
        (" $e učbenik", " $e učbenik $e rešitve nalog", "200e"),
        ("\n215 ## $a 1 zv. (loč. pag.)", "\n215 ## $a 350 str.", ""),
        (" $i Drame", "", "200i"),
        (" $h 2a", " $h 2b", "200h"),
        (" $e učbenik", " $e delovni zvezek", "200e"),
        ("\n210 ## $d 1995", "\n210 ## $d 2020", "210d"),
        ("\n215 ## $a 100 str.", "\n215 ## $a 450 str.", "215a"),
        ("", "\n205 ## $a 1. izd.", ""),
        (" $e roman", " $e zgodovinski roman", ""),
        ("\n210 ## $d 1995\n215 ## $a 100 str.", "\n210 ## $d cop. 1995\n215 ## $a 102 p.", ""),
    ] {
        let [ours, theirs] = [ours, theirs].map(|it| book(1, ISBN, &format!("Atlas{it}"), ""));
        library.run_with_input(&["import", "-", "--existing", "replace"], &ours);
        match (import(&library, &theirs, &UPDATE), place) {
            (ran, "") => assert_says(&ran, 0, &["Matched: 1."]),
            (ran, _) => assert_says(&ran, 1, &["Ambiguous: 1.", &format!("but {place} is")]),
        }
    }
}

#[test]
fn what_the_incoming_record_merely_lacks_stays_and_other_losses_are_counted() {
    let library = Library::new();
    let isbns = format!("{ISBN} $b trda\n010 ## $a {THIRD_ISBN} $b broš.");
    let rest = "300 ## $a Naša\n675 ## $a 821.163.6 $c 82";
    let ours = book(1, &isbns, "Slovar $e priročnik", rest);
    import(&library, &(ours + &book(2, OTHER_ISBN, "Atlas $e priročnik", rest)), &[]);
    let theirs = book(0, &ISBN.replace('-', ""), "Slovar", "300 ## $a Tuja\n675 ## $a 821.163.6")
        + &book(0, "0306406152", "Atlas", "300 ## $a Naša\n675 ## $a 912");
    let lost = "Records that lost data: 2. Subfields dropped: 2 (2 x 200e). \
                Values overwritten: 1 (300a).";
    assert_says(&import(&library, &theirs, &UPDATE), 0, &[lost]);
    assert_has(&text(&library, 1), &[&isbns, "675 ## $a 821.163.6 $c 82\n"]);
    assert_has(&text(&library, 2), &[OTHER_ISBN, "$c 82\n675 ## $a 912\n"]);
    assert_says(&import(&library, &theirs, &UPDATE), 0, &["Unchanged: 2."]);

    import(&library, &book(2, "978-86-17-12345-4", "Atlas", ""), &["--existing", "update"]);
    assert!(!text(&library, 2).contains(OTHER_ISBN), "a corrected ISBN replaces ours");
}

fn serial(id: u32, issn: &str, title: &str, rest: &str) -> String {
    book(id, "", title, rest).replace("$c m $d 0 $7 ba", &format!("$c s $d 0 $7 ba\n011 ## {issn}"))
}

fn article(id: u32, issn: &str, title: &str) -> String {
    serial(id, &format!("$a {issn}"), title, "").replace("$c s $d 0", "$c a $d 2")
}

#[test]
fn a_serial_is_matched_by_its_issn_and_its_articles_are_not() {
    let (library, options) = (Library::new(), ["--match", "issn", "--existing", "update"]);
    let ours = serial(1, "$e 0023-2424", "Knjižnica", "210 ## $d 1957-\n997 01 $f 200001");
    import(&library, &(ours + &article(2, "0023-2424", "Uvodnik")), &[]);
    let theirs = serial(0, "$e 00232424", "Knjižnica $e revija", "210 ## $d 1960-")
        + &serial(0, "$e 0028-0836", "Nature", "")
        + &article(0, "0023-2424", "Knjižnica");
    assert_says(&import(&library, &theirs, &options), 0, &["New: 2. Matched: 1."]);
    assert_has(&text(&library, 1), &["$e 0023-2424", "$e revija", "1960-", "200001"]);
    for (theirs, reason) in [
        (serial(0, "$e 0023-2424", "Sodobnost", ""), "200a is"),
        (serial(0, "$e 0351-5141 $y 0023-2424", "Knjižnica", ""), "wrong or cancelled"),
    ] {
        assert_says(&import(&library, &theirs, &options), 1, &["Ambiguous: 1.", reason]);
    }
}

#[test]
fn the_report_names_a_revived_record_a_used_inventory_number_and_a_former_issn() {
    let library = Library::new();
    let copy = |id| book(id, "", "Pesmi", &format!("996 #1 $f 10{id}"));
    let serials =
        serial(3, "$e 0023-2424", "Revija", "") + &serial(4, "$e 0028-0836", "Revija", "");
    import(&library, &(copy(1) + &copy(2) + &serials), &[]);
    library.output(&["merge", "3", "4", "--apply"]);
    let ran = import(&library, &article(5, "0028-0836", "Uvodnik"), &["--match", "issn"]);
    assert_says(&ran, 0, &["their serial no longer has: 5."]);
    let ran = import(&library, &book(6, ISBN, "Nova", "996 #1 $f 101"), &UPDATE);
    assert_says(&ran, 0, &["used more than once: 6."]);

    library.output(&["merge", "1", "2", "--apply"]);
    let ran = import(&library, &copy(2), &["--existing", "replace"]);
    assert_says(&ran, 1, &["is in use again", "used more than once: 2."]);
}

#[test]
fn holdings_that_an_undo_moves_back_are_not_reported_as_dropped() {
    let library = Library::new();
    let copy = |id| book(id, "", "Pesmi", &format!("996 #1 $f 10{id}"));
    import(&library, &(copy(1) + &copy(2)), &[]);
    library.output(&["merge", "1", "2", "--apply"]);
    let undone = library.run(&["undo", "last"]).err;
    assert!(!undone.contains("Holdings") && !undone.contains("Inventory"), "{undone}");
    assert_says(&library.run(&["undo", "1"]), 0, &["Inventory numbers dropped: 101, 102."]);
}

#[test]
fn not_a_duplicate_lapses_when_other_records_take_the_ids() {
    let library = Library::new();
    let pair = |title| book(1, ISBN, title, "") + &book(2, ISBN, title, "");
    import(&library, &pair("Hamlet"), &[]);
    library.output(&["duplicates", "--dismiss", "1", "2"]);
    for (title, is_marked) in [("Hamlet", true), ("Hamlet $e tragedija", false)] {
        library.output(&["undo", "last"]);
        import(&library, &pair(title), &[]);
        assert_eq!(library.output(&["duplicates"]).is_empty(), is_marked);
    }
    import(&library, "000 ## $x 3\n001 ## $a n $b x $c a\n200 #1 $a Kos $b Ana\n", &[]);
    assert_says(&library.run(&["duplicates", "--dismiss", "1", "3"]), 2, &["different databases"]);
}

#[test]
fn an_interrupted_import_says_that_nothing_was_stored() {
    use std::io::Write;
    use std::process::Stdio;

    use nix::sys::signal::{Signal, kill};

    // A script's background job ignores Ctrl-C, and so would the command.
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).unwrap();
    if u64::from_str_radix(ignored.trim(), 16).unwrap() & (1 << (Signal::SIGINT as u64 - 1)) != 0 {
        return;
    }
    let library = library();
    let mut command = library.command(&["import", "-"]);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // This is more than a pipe holds, so the command is reading by the time that it is written.
    let mut input = child.stdin.take().unwrap();
    input.write_all(book(0, "", "Pesmi", "").repeat(2_000).as_bytes()).unwrap();
    kill(nix::unistd::Pid::from_raw(child.id().cast_signed()), Signal::SIGINT).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!(ended.status.code(), None);
    assert_has(&String::from_utf8_lossy(&ended.stderr), &["Interrupted. Nothing was stored."]);
}
