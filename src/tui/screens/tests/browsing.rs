//! The catalogue's screens: the browser, search, uses, history, deleting and drafts.

use super::*;

#[test]
fn headings_and_references_stand_in_the_alphabets_order() {
    let mut maska = library();
    let screen = maska.screen();
    let places = ["Ben Akiba", "Cankar, Ivan", "Čop, Matija", "Dučić, Jovan"]
        .map(|heading| screen.find(heading).unwrap());
    assert!(places.is_sorted(), "{screen}");
    maska.is_on("Ben Akiba").keys("<Enter>").shows("Entry element").shows("Branislav");
}

#[test]
fn typing_goes_to_a_heading_and_tab_to_the_next_database() {
    let mut maska = library();
    maska.keys("č").is_on("Čop").keys("<Backspace>du").is_on("Dučić").keys("<Up>").is_on("Čop");
    maska.keys("zzz").is_on("Nušić").keys("<Esc><Esc>").shows("F10 closes");
    maska.click("Books").shows("Na klancu").lacks("Čop").keys("<F10>");
    assert!(maska.has_ended());
}

#[test]
fn a_long_catalogue_is_paged_without_a_gap_or_a_repeat() {
    let records: Vec<String> =
        (100..400).map(|number| person(&format!("Novak{number}, Ana"), "")).collect();
    let mut maska =
        Driver::new("si", &records.iter().map(String::as_str).collect::<Vec<_>>(), browser::open);
    maska.resize(40, 9);
    for number in 100..400 {
        maska.is_on(&format!("Novak{number},")).keys("<Down>");
    }
    for number in (100..400).rev().step_by(5) {
        maska.is_on(&format!("Novak{number},")).keys("<Up><Up><Up><Up><Up>");
    }
    maska.keys("<End>").is_on("Novak399").keys("<Home>").is_on("Novak100");

    maska
        .resize(80, 24)
        .keys("<F3>ana")
        .shows("300 records")
        .keys("<Ctrl-End><Ctrl-End>")
        .is_on("Novak399");
}

#[test]
fn a_new_record_is_under_the_cursor_when_its_form_closes() {
    let mut maska = library();
    maska
        .keys("<F5>")
        .is_on("Personal name")
        .keys("<Enter>a<F8>Kette<Tab>Dragotin<F2><F10>")
        .is_on("Kette, Dragotin");
}

#[test]
fn search_finds_as_one_types_in_either_script() {
    let mut maska = library();
    maska.keys("<F3>").shows("PN=").keys("nus").shows("1 record").is_on("Nušić");
    maska.keys("<Ctrl-U><F12>PN=čop*").shows("ПН=чоп*").is_on("Čop");
    maska.keys("<F12><Ctrl-U>akiba<Enter>").shows("Entry element").shows("Branislav");
}

#[test]
fn a_faulty_query_is_pointed_at() {
    let screen = library().keys("<F3>čop AND QQ=x").screen();
    let rows: Vec<&str> = screen.lines().collect();
    let column = |row: &str, text| row.find(text).map(|at| row[..at].chars().count());
    assert_eq!(column(rows[3], "^"), column(rows[2], "QQ"), "{screen}");
    assert!(rows[4].contains("QQ"), "{screen}");
}

#[test]
fn the_search_form_joins_its_boxes_and_shows_its_command() {
    let mut maska = library();
    maska.click("Books").keys("<F3><F6>cankar").shows("2 records");
    maska
        .keys("<Tab>hlap")
        .shows("1 record")
        .is_on("Hlapci")
        .keys("<F6>")
        .shows(" AND ")
        .is_on("Hlapci");
}

#[test]
fn what_uses_a_record_is_listed() {
    let mut maska = library();
    maska.keys("cank<Ctrl-B>").shows("Uses of Cankar, Ivan").shows("2 records").shows("Na klancu");
    maska.keys("<Esc><Down><Ctrl-B>").shows("No record links to Čop");
}

#[test]
fn a_changed_heading_is_carried_after_a_preview() {
    let mut maska = library();
    maska
        .keys("cank<Enter><Ctrl-G>200<Enter><Tab><End> F.<F2>")
        .shows("2 records link")
        .shows("Ivan → Ivan F.");
    assert!(maska.stored(5).contains("$b Ivan $4"));
    maska.keys("<Enter>").wait_for("2 records were updated");
    assert!(maska.stored(5).contains("$b Ivan F. $4"));
}

#[test]
fn history_shows_differences_and_restores_a_version() {
    let mut maska = library();
    maska
        .keys("čop<Enter><Ctrl-G>200<Enter><End>ič<F2><F10><Shift-F7>")
        .shows("2 versions")
        .shows("Čop → Čopič");
    maska.keys("<Down><Enter>").shows("Čopič → Čop").keys("<Enter>").is_on("Čop, Matija");
    maska.keys("<Shift-F7>").shows("3 versions");
}

#[test]
fn deleting_asks_first_and_can_be_taken_back() {
    let mut maska = library();
    maska.keys("cank<Ctrl-D>").shows("2 records link to it").keys("<Enter>").is_on("Cankar");
    maska.keys("<Down><Ctrl-D><Down><Enter>").is_on("Dučić").keys("<Up>").lacks("Čop");
    maska.keys("<Ctrl-Z>").is_on("Čop");
}

#[test]
fn the_question_before_deleting_names_the_copies_that_go_with_the_record() {
    let with_copy = book("Hlapci", 1910, "$a Cankar") + "996 #1 $f 100017\n";
    let mut maska = Driver::new("si", &[&with_copy], browser::open);
    maska.keys("<Ctrl-D>").shows("Holdings dropped: 1.").shows("100017");
}

#[test]
fn a_draft_waits_until_it_is_continued_or_discarded() {
    let start = |ctx: &mut crate::tui::Context| {
        browser::open(ctx).map(|()| super::super::drafts::offer(ctx))
    };
    let mut maska = library();
    maska.keys("čop<Enter><Ctrl-G>200<Enter><End>ič");
    let mut maska = maska.restart(start);
    maska.shows("Čop → Čopič").keys("<Esc>").shows("Catalogue");
    let mut maska = maska.restart(start);
    maska.keys("<Delete><Down><Enter>").keys("<Up><Enter>").shows("Catalogue");
    maska.restart(start).lacks("Unsaved");
}

#[test]
fn the_browser_and_search_at_two_sizes() {
    let mut maska = library();
    insta::assert_snapshot!("browser_80x24", maska.keys("nu").screen());
    insta::assert_snapshot!("browser_140x40", maska.resize(140, 40).screen());
    insta::assert_snapshot!(
        "search_80x24",
        maska.resize(80, 24).keys("<F3>ivan OR matija").screen()
    );
}

#[test]
fn a_copy_from_the_list_leaves_the_holdings_behind() {
    let book = "001 ## $a n $b a $c m $d 0 $7 ba\n200 1# $a Pesmi\n996 #1 $f 100002";
    let mut maska = Driver::new("si", &[book], crate::tui::screens::browser::open);
    maska.resize(80, 60).keys("<:copy-record>").shows("new").shows("Pesmi").lacks("100002");
}

#[test]
fn a_reference_has_the_whole_row() {
    let variant = "400 #1 $a Ben Akiba, beogradski humorista i pisac komedija";
    let mut maska = Driver::new("si", &[&person("Nušić, Branislav", variant)], browser::open);
    maska.shows("pisac komedija  > Nušić, Branislav");
}

#[test]
fn after_many_hits_the_search_waits_for_a_pause_but_enter_does_not() {
    let people = Vec::from_iter((0..1_000).map(|it| person(&format!("Novak{it}, Ana"), "")));
    let people = Vec::from_iter(people.iter().map(String::as_str));
    let mut maska = Driver::new("si", &people, super::super::browser::open);
    maska.keys("<F3>novak").shows("1000 records").keys("99").wait_for("11 records");
    maska.keys("<Backspace><Backspace>").wait_for("1000 records");
    maska.keys("999<Enter>").shows("Entry element").shows("Novak999");
}
