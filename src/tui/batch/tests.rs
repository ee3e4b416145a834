//! A systems librarian's day, driven by keys.

use crate::codec::text;
use crate::record::RecordId;
use crate::tui::screens::{browser, file_list};
use crate::tui::tests::Driver;

/// A book whose only finding is B121: its DOI was entered as an address.
fn book(title: &str, place: &str) -> String {
    format!(
        "001 ## $a n $b a $c m $d 0 $7 ba\n017 ## $a http://dx.doi.org/10.1000/{title} $2 doi\n\
         100 ## $b d $c 1902 $h slv $l ba\n101 0# $a slv\n200 1# $a {title}\n\
         210 ## $a {place} $c Schwentner $d 1902\n675 ## $c 82\n"
    )
}

fn books() -> [String; 4] {
    [book("Hlapci", "Lj."), book("Kralj", "Lj."), book("Nina", "Trst"), book("Tujci", "Lj.")]
}

fn library() -> Driver {
    Driver::new("si", &books().each_ref().map(String::as_str), browser::open)
}

impl Driver {
    /// The numbers of the records that have `text` in them.
    fn having(&self, text: &str) -> Vec<i64> {
        let store = &self.app.ctx.store;
        let has = |number: &RecordId| {
            text::to_text(&store.get(*number).unwrap().unwrap().record).contains(text)
        };
        store
            .numbers(&Default::default())
            .unwrap()
            .into_iter()
            .filter(has)
            .map(|number| number.0)
            .collect()
    }

    fn opens_worklist(&mut self) -> &mut Self {
        self.keys("<Ctrl-O>").wait_for("B121 · findings: 4, records: 4").keys("<Enter>")
    }
}

#[test]
fn from_the_overview_through_a_worklist_to_an_undo() {
    let mut maska = library();
    maska.opens_worklist().shows("1/4").shows("Hlapci");
    maska.keys("<F9><Ctrl-A>").shows("2/4").shows("done 1, skipped 0, left 3");
    maska.keys("<Shift-F6>").shows("3/4").shows("done 1, skipped 1, left 2");
    maska.keys("<Shift-F9>").wait_for("2 of 2 records would change.");
    maska.shows("Findings mended: 2").shows("http://dx.doi.org/10.1000/Nina → 10.1000/Nina");
    assert_eq!(maska.having("http"), [2, 3, 4]);

    maska.keys("<F2>").wait_for("End of the worklist").shows("done 3, skipped 1, left 0");
    assert_eq!(maska.having("http"), [2]);
    maska.keys("<Enter>").wait_for("findings: 1, records: 1");

    maska.keys("<Ctrl-X>").shows("fix B121").keys("<Enter><Down><Enter>");
    maska.wait_for("findings: 3, records: 3").shows("2 records are as they were.");
    assert_eq!(maska.having("http"), [2, 3, 4]);
}

#[test]
fn a_worklist_is_resumed_another_day_where_it_was_left() {
    let mut maska = library();
    maska.opens_worklist().keys("<F9><Ctrl-A><Shift-F6>");
    let mut maska = maska.restart(browser::open);
    maska.keys("<Ctrl-L>").shows("done 1, skipped 1, left 2").keys("<Enter>").shows("3/4");
    maska.keys("<Shift-F5>").shows("2/4").shows("Kralj");
}

#[test]
fn skipping_asks_before_it_loses_what_was_typed() {
    let mut maska = library();
    maska.opens_worklist().keys("x<Shift-F6>").shows("Discard").keys("<Enter>").shows("1/4");
    maska.keys("<Shift-F6><Down><Enter>").keys("<Up><Enter>").shows("2/4");
    assert!(maska.app.ctx.user.drafts().abandoned().is_empty());
}

#[test]
fn a_correction_made_by_hand_becomes_a_recipe_for_the_rest() {
    let mut maska = library();
    maska.opens_worklist().keys("<Ctrl-G>210<Enter><Ctrl-U>Ljubljana<Shift-F9>");
    maska.shows(r#"map 210a "Lj." to "Ljubljana""#).wait_for("3 of 4 records would change.");
    maska.keys("<F2><F2>").wait_for("3 records changed.").shows("3/4");
    assert_eq!(maska.having("Ljubljana"), [1, 2, 4]);
}

#[test]
fn a_recipe_is_built_in_boxes_and_a_record_is_left_out() {
    let mut maska = library();
    maska.keys("<Ctrl-R>").shows("Replace a text").keys("<Enter>").shows("Fill in the boxes");
    maska.keys("210a<Tab>Lj.<Tab>Ljubljana").wait_for("3 of 4 records would change.");
    maska.shows("Lj. → Ljubljana").keys("<F2><Down> ").shows("Left out: 1.");
    assert!(maska.having("Ljubljana").is_empty());
    maska.keys("<F2>").wait_for("2 records changed.");
    assert_eq!(maska.having("Ljubljana"), [1, 4]);
}

#[test]
fn a_change_that_would_add_a_fatal_finding_is_refused() {
    let mut maska = library();
    maska.keys("<Ctrl-R>delete 200<Enter>").wait_for("Refused: 4.").keys("<F2>").shows("refused");
    maska.keys("<F2>").shows("There is no change to apply.");
    assert_eq!(maska.having("200 "), [1, 2, 3, 4]);
}

#[test]
fn a_faulty_step_is_pointed_at() {
    library().keys("<Ctrl-R>delete 99<Enter>").shows("step 1: Expected a field").shows("       ^");
}

#[test]
fn a_macro_is_named_and_played_over_a_worklist_as_one_batch() {
    let mut maska = library();
    maska
        .opens_worklist()
        .keys("<Shift-F3><F9><F5>300<Enter>Pregledano<Ctrl-A><Shift-F3>note<Enter>");
    maska.shows("2/4").keys("<Shift-F4>").shows("note").keys("<Enter>").shows("3/4");
    maska.keys("<:macro-play-rest><Enter>").wait_for("2 of 2 records would change.");
    assert_eq!(maska.having("Pregledano"), [1, 2]);
    maska.keys("<F2>").wait_for("End of the worklist");
    assert_eq!((maska.having("Pregledano"), maska.having("http")), (vec![1, 2, 3, 4], vec![]));
    let last = maska.app.ctx.store.catalog().unwrap().last_batch().unwrap().unwrap();
    assert_eq!((last.note.as_str(), last.records), ("Macro note", 2));
}

#[test]
fn a_macro_that_would_store_on_its_own_is_not_played_on_many() {
    let mut maska = library();
    maska.opens_worklist().keys("<Shift-F3><:delete-record><Esc><Shift-F3><Enter>");
    maska.keys("<:macro-play-rest><Enter>").shows("may only edit each one");
}

#[test]
fn a_file_is_corrected_alike_and_keeps_a_backup() {
    let original = books().join("\n");
    let mut maska = Driver::on_file("si", &original, file_list::open);
    let folder = maska.folder.path().to_owned();
    let read = |name| std::fs::read_to_string(folder.join(name)).unwrap();
    maska.keys("<Ctrl-O>").wait_for("records: 4").keys("<Shift-F9>").wait_for("4 of 4");
    maska.keys("<F2>").wait_for("No record has a finding.");
    assert_eq!(read("records"), original.replace("http://dx.doi.org/", ""));
    assert_eq!(read("records.bak"), original);

    maska.keys("<Ctrl-X><Down><Enter>").wait_for("records: 4");
    assert_eq!(read("records"), original);
}

#[test]
fn every_batch_screen_can_be_drawn_in_a_tiny_window() {
    let mut maska = library();
    maska.opens_worklist().resize(20, 5).shows("COBIB");
    maska.keys("<:recipe>trim<Enter>").shows("Recipe").keys("<F2>").shows("Preview");
    maska.keys("<Esc><Esc><Down><Enter>").keys("<Up><Enter><Esc>").wait_for("F B121");
}

#[test]
fn a_batch_in_a_file_can_be_taken_back_after_a_record_is_deleted() {
    let mut maska = Driver::on_file("si", &books().join("\n"), file_list::open);
    maska.keys("<Ctrl-R>replace 210a Lj. Ljubljana<Enter>").wait_for("3 of 4").keys("<F2><F2>");
    maska.wait_for("3 records").keys("<Home><Ctrl-D><Down><Enter>");
    assert_eq!(maska.having("Ljubljana"), [1, 3]);
    maska.keys("<Ctrl-X><Down><Enter>").wait_until_idle();
    assert_eq!(maska.having("Lj."), [1, 3]);
}

#[test]
fn one_escape_too_many_does_not_lose_a_recipe() {
    let mut maska = library();
    maska.keys("<Ctrl-R>delete 675<Enter><Esc>").shows("has not been kept");
    maska
        .keys("<Enter>")
        .shows("delete 675")
        .keys("<Esc><Down><Enter>")
        .keys("<Up><Enter>")
        .lacks("delete 675");
}

const PERSON: &str =
    "000 ## $x 9\n001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 $a Cankar $b Ivan\n";

fn sound_book(title: &str) -> String {
    book(title, "Lj.").replace("http://dx.doi.org/", "")
}

/// The same records in a catalogue and in a file.
fn both_stores(records: &[&str]) -> [Driver; 2] {
    [
        Driver::new("si", records, browser::open),
        Driver::on_file("si", &records.join("\n"), file_list::open),
    ]
}

#[test]
fn previews_and_reports_name_what_is_dropped() {
    let held = book("Hlapci", "Lj.") + "996 #1 $f 101\n";
    for mut maska in both_stores(&[&held, PERSON]) {
        maska.keys("<Ctrl-R>delete 996<Enter>").wait_for("Inventory numbers dropped: 101.");
        let preview = maska.keys("<F2>").screen();
        assert_eq!(preview.matches("Holdings dropped: 1.").count(), 2, "{preview}");
        maska.keys("<F2>").wait_for("1 record changed.").shows("Holdings dropped: 1.");
    }
}

#[test]
fn previews_and_reports_name_what_is_caused_in_other_records() {
    let linked = book("Hlapci", "Lj.") + "700 #1 $3 9 $a Cankar $b Ivan $4 070\n";
    for mut maska in both_stores(&[&linked, PERSON]) {
        maska.keys("<Ctrl-R>replace 200b Ivan Janez<Enter>").wait_for("W stale-heading 1");
        maska.keys("<F2><F2>").wait_for("1 record changed.").shows("stale-heading");
    }
}

#[test]
fn an_undo_names_what_it_drops_and_can_be_finished_later() {
    for (mut maska, pick) in
        both_stores(&[&sound_book("A"), &sound_book("B")]).into_iter().zip(["trim<Enter>", ""])
    {
        maska
            .keys("<Ctrl-R>trim<Enter><F4>add 300 ## $a Note<Enter><F2><F2>")
            .wait_for("2 records changed.");
        let store = maska.app.ctx.store.clone();
        let retitle = |old: &str, new: &str| {
            let opened = store.require(RecordId(2)).unwrap();
            let record = text::record(&text::to_text(&opened.record).replace(old, new));
            store.save(&record, &opened.mask, &opened).unwrap();
        };
        retitle("$a B", "$a C");
        maska.keys(&format!("<Ctrl-X>{pick}")).shows("Take back").shows("(300)");
        assert_eq!(maska.having("Note"), [1, 2]);
        maska.keys("<Down><Enter>").wait_for("1 record is as it was. Fields dropped: 1");
        assert_eq!(maska.having("Note"), [2]);
        retitle("$a C", "$a B");
        maska.keys("<Ctrl-X>");
        if !pick.is_empty() {
            maska.shows("partly undone");
        }
        maska.keys(&format!("{pick}<Down><Enter>")).wait_until_idle();
        assert!(maska.having("Note").is_empty());
    }
}

#[test]
fn a_recipe_shows_its_notes_and_the_rows_that_it_did_not_use() {
    library()
        .keys("<Ctrl-R>delete 675 when 001c is M<Enter>")
        .wait_for("0 of 4")
        .shows("001c cannot");
    let mut maska = library();
    let table = maska.folder.path().join("places.csv");
    std::fs::write(&table, "Lj.,Ljubljana\nMb.,Maribor\n").unwrap();
    maska.keys(&format!("<Ctrl-R>map 210a through \"{}\"<Enter>", table.display())).wait_for("Mb.");
}

#[test]
fn a_damaged_record_of_a_file_is_named_and_not_just_skipped() {
    let content = [&book("A", "Lj."), "2?0 what is this\n", &book("B", "Lj.")].join("\n");
    let mut maska = Driver::on_file("si", &content, file_list::open);
    maska.keys("<Ctrl-O>").wait_for("Damaged records that were left out: 1.");
    maska.keys("<Esc><Ctrl-R>trim<Enter>").wait_for("Damaged records that were left out: 1 (2).");
}

#[test]
fn an_inventory_number_that_two_records_of_a_file_share_is_a_finding() {
    let held = |title, number| format!("{}996 #1 $f {number}\n", sound_book(title));
    let content = [held("A", 101), held("B", 102), held("C", 101)].join("\n");
    let mut maska = Driver::on_file("si", &content, file_list::open);
    maska.keys("<Ctrl-O>").wait_for("inventory-number");
    let numbers = maska.app.ctx.store.numbers_with_finding("inventory-number", None).unwrap();
    assert_eq!(numbers, [RecordId(1), RecordId(3)]);
    maska.keys("<Esc><Enter>").shows("101 is already used in record \"C");
    maska.keys("<F10><Down><Enter>").keys("<Up><Enter>").lacks("already used");
}

#[test]
fn a_batch_that_is_stopped_while_it_waits_is_not_applied() {
    let mut maska = library();
    let colleague = rusqlite::Connection::open(maska.app.ctx.store.path()).unwrap();
    maska.keys("<Ctrl-R>replace 210a Trst Trieste<Enter>").wait_for("1 of 4").keys("<F2>");
    colleague.execute_batch("BEGIN IMMEDIATE").unwrap();
    maska.keys("<F2>").wait_for("Waiting for the catalogue").keys("<Esc>");
    maska.wait_for("Cancelled");
    drop(colleague);
    assert!(maska.having("Trieste").is_empty());
}

#[test]
fn a_batch_that_must_wait_says_for_whom() {
    let mut maska = library();
    let colleague = rusqlite::Connection::open(maska.app.ctx.store.path()).unwrap();
    maska.keys("<Ctrl-R>replace 210a Trst Trieste<Enter>").wait_for("1 of 4").keys("<F2>");
    colleague.execute_batch("BEGIN IMMEDIATE").unwrap();
    maska.keys("<F2>").wait_for("Waiting for the catalogue, which is locked by");
    drop(colleague);
    maska.wait_for("1 record changed.");
}
