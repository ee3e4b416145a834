//! Colleagues at one record, and work that is interrupted.

use super::*;
use crate::codec::text::record;
use crate::tui::screens::drafts;

pub(super) fn colleague_saves(driver: &mut Driver, text: &str) {
    let store = &driver.app.ctx.store;
    let opened = store.open(RecordId(1)).unwrap();
    let saved = store.save(&record(text), &opened.mask, &opened).unwrap();
    assert!(matches!(saved, crate::store::Saved::Done { .. }), "{saved:?}");
}

#[test]
fn changes_to_different_fields_are_merged_and_the_user_is_told() {
    let mut driver = edit(1, &[CANKAR]);
    driver.keys("<F5>340<Enter>Pisatelj");
    colleague_saves(&mut driver, &format!("{CANKAR}\n400 #0 $a Trošan"));
    driver.keys("<F2>").shows("merged").shows("Trošan");
    assert_stored(&mut driver, 1, "340 ## $a Pisatelj\n400 #0 $a Trošan");
}

#[test]
fn changes_to_one_field_are_shown_side_by_side() {
    let mut driver = edit(1, &[CANKAR]);
    driver.keys("<Tab> Janez<F5>340<Enter>Pisatelj");
    colleague_saves(&mut driver, &CANKAR.replace("Ivan", "Ivo"));
    let screen = driver.keys("<F2>").screen();
    assert!(
        screen.lines().any(|row| row.contains("Ivan Janez") && row.contains("Ivo")),
        "{screen}"
    );
    driver.keys("<Esc>").shows("Ivan Janez");
    assert_stored(&mut driver, 1, "200 #1 $a Cankar $b Ivo $f 1876-1918");
    driver.keys("<F2>").keys("<Down><Enter>").keys("<Up><Enter>").shows("Saved");
    assert_stored(&mut driver, 1, "200 #1 $a Cankar $b Ivo $f 1876-1918\n340 ## $a Pisatelj");
    driver.shows("It was merged with the changes");
}

#[test]
fn the_choice_between_two_versions_of_a_field() {
    let [base, mine, theirs] =
        ["Ivan", "Ivan Janez", "Ivo"].map(|it| record(&CANKAR.replace("Ivan", it)));
    Driver::new("si", &[], |ctx| {
        let mask = std::sync::Arc::clone(ctx.practice.definitions.mask_for(&base));
        let merge = crate::compare::merge(&base, &mine, &theirs, |_| false);
        ctx.open(crate::tui::form::conflict::Conflicts::new(merge, mask, "colleague".into()));
        Ok(())
    })
    .assert_snapshots("conflict");
}

#[test]
fn typing_survives_a_dropped_connection_with_the_cursor_where_it_was() {
    let mut driver = new("si", "PN", &[]);
    driver.keys("a<F8>Kosovel<Tab>Sre");
    let mut driver = driver.restart(|ctx| {
        drafts::offer(ctx);
        Ok(())
    });
    driver.keys("<Enter>čko<F2>");
    assert_stored(&mut driver, 1, "200 #1 $a Kosovel $b Srečko");
    driver.app.interrupt().unwrap();
    assert_eq!(drafts_on_disk(&driver), 0);
}

#[test]
fn a_draft_is_written_in_a_pause_and_goes_when_the_change_is_undone() {
    let mut driver = edit(1, &[CANKAR]);
    assert_eq!(drafts_on_disk(driver.keys("<Down>").wait()), 0);
    assert_eq!(drafts_on_disk(driver.keys("o").wait()), 1);
    assert_eq!(drafts_on_disk(driver.keys("<Ctrl-Z>").wait()), 0);
}

fn drafts_on_disk(driver: &Driver) -> usize {
    let files = std::fs::read_dir(driver.app.ctx.user.folder.join("drafts"));
    let text = |file: std::fs::DirEntry| std::fs::read_to_string(file.path()).ok();
    files.into_iter().flatten().flatten().filter_map(text).filter(|it| it.contains("PN")).count()
}

#[test]
fn undo_never_takes_back_what_a_colleague_did() {
    let mut driver = edit(1, &[CANKAR]);
    driver.keys("<F5>340<Enter>Pisatelj");
    colleague_saves(&mut driver, &format!("{CANKAR}\n400 #0 $a Trošan"));
    driver.keys("<F2><Ctrl-Z><Ctrl-Z>.<F2>");
    assert_stored(&mut driver, 1, "400 #0 $a Trošan");
}

#[test]
fn a_record_that_a_colleague_deleted_comes_back_only_when_asked() {
    let mut driver = edit(1, &[CANKAR]);
    let catalog = std::sync::Arc::clone(driver.app.ctx.store.catalog().unwrap());
    let is_deleted = || catalog.require(RecordId(1)).unwrap().deleted;
    catalog.delete(catalog.require(RecordId(1)).unwrap().revision()).unwrap();
    driver.keys("<F1><Esc>").shows("has been deleted");
    driver
        .keys("<F5>340<Enter>Pisatelj<F2>")
        .shows("deleted this record meanwhile")
        .keys("<Enter>");
    assert!(is_deleted());
    driver.keys("<F2><Down><Enter>").shows("Saved as record 1");
    assert!(!is_deleted());
    assert_stored(&mut driver, 1, "340 ## $a Pisatelj");
}

#[test]
fn work_begun_before_a_backup_was_restored_is_merged_with_what_is_there_now() {
    let mut driver = edit(1, &[CANKAR]);
    let store = &driver.app.ctx.store;
    // The same version number, which in the lost catalogue had no dates.
    let mut lost = store.open(RecordId(1)).unwrap();
    let undated = CANKAR.replace(" $f 1876-1918", "");
    lost.record = record(&undated);
    store.save(&record(&format!("{undated}\n340 ## $a Pisatelj")), &lost.mask, &lost).unwrap();
    assert_stored(&mut driver, 1, "$f 1876-1918\n340 ## $a Pisatelj");
}

#[test]
fn a_record_with_a_draft_says_so_when_it_is_opened() {
    let mut driver = edit(1, &[CANKAR]);
    driver.keys("o");
    let mut driver = driver.restart(|ctx| {
        crate::tui::form::open(ctx.store.open(RecordId(1))?, ctx);
        Ok(())
    });
    driver.shows("You have a draft of this record");
}

#[test]
fn after_a_merge_the_typing_goes_on_where_it_was() {
    let mut driver = edit(1, &[CANKAR]);
    driver.keys("<F5>340<Enter>Pisatelj");
    colleague_saves(&mut driver, &format!("{CANKAR}\n102 ## $a svn\n300 0# $a Opomba"));
    assert_stored(driver.keys("<F2> in pesnik<F2>"), 1, "340 ## $a Pisatelj in pesnik");
    driver.keys(".<F5>400<Enter>");
    let theirs = stored(&driver, 1).replace("102 ## $a svn\n", "");
    colleague_saves(&mut driver, &theirs);
    assert_stored(driver.keys("<F2>Trošan<F2>"), 1, "in pesnik.\n400 #1 $a Trošan");
}

#[test]
fn a_change_never_goes_to_a_namesake_in_a_file_that_was_changed_meanwhile() {
    let edition = |year| BOOK.replace("000 ## $x 2\n", "").replace("1902", year);
    let (own, other) = (edition("1902"), edition("1927"));
    let save_over = |now: String| {
        let mut driver = edit_file(&format!("{own}\n\n{other}\n"));
        let path = driver.folder.path().join("records");
        std::fs::write(&path, now).unwrap();
        driver.keys("<F5>300<Enter>Opomba<F2>");
        let saved = std::fs::read_to_string(path).unwrap();
        let located = saved.split("\n\n").filter(|record| record.contains("Opomba"));
        (located.collect::<String>(), saved.matches("200 1#").count())
    };
    let (located, count) = save_over(format!("{other}\n"));
    assert!(located.contains("1902") && !located.contains("1927") && count == 2, "{located}");
    let (located, count) = save_over(format!("{other}\n\n{}\n", own.replace("Slovenska ", "")));
    assert!(located.contains("$c matica $d 1902") && count == 2, "{located}");
}

#[test]
fn the_form_under_a_draft_shows_what_the_draft_saved() {
    let mut driver = edit_file(CANKAR);
    driver.keys("jev");
    let mut driver = driver.restart(|ctx| {
        crate::tui::form::open(ctx.store.require(RecordId(1))?, ctx);
        drafts::offer(ctx);
        Ok(())
    });
    driver.keys("<Enter><F2><Esc>").shows("Cankarjev");
}

#[test]
fn a_draft_goes_on_in_the_element_where_it_stopped() {
    let mut driver = edit(2, &[&format!("{BOOK}\n996 #1 $d f1\\n52 $f 101")]);
    driver.keys("<F5>996f<Enter><F6>du<Enter>8");
    let mut driver = driver.restart(|ctx| {
        drafts::offer(ctx);
        Ok(())
    });
    assert_stored(driver.keys("<Enter>2<F2>"), 2, "$d f1\\n52\\u82 $f 101");
}

#[test]
fn a_record_that_is_asked_for_is_not_covered_by_the_drafts_of_others() {
    let mut driver = edit(1, &[CANKAR, BOOK]);
    driver.keys("jev");
    let mut driver = driver.restart(|ctx| {
        crate::tui::form::open(ctx.store.open(RecordId(2))?, ctx);
        drafts::offer_for(Some(RecordId(2)), ctx);
        Ok(())
    });
    driver.shows("Na klancu").lacks("Cankarjev");
}
