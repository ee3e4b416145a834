use crate::codec::text::to_text;
use crate::record::RecordId;
use crate::store::RecordUpdate;
use crate::tui::tests::Driver;

const RECORDS: [&str; 3] = [
    "001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 $a Cankar $b I.\n340 ## $a Pisatelj",
    "001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 $a Cankar $b Ivan $f 1876-1918",
    "001 ## $a n $b a $c m $d 0 $7 ba\n200 1# $a Hlapci\n700 #1 $3 1 $a Cankar $b I. $4 070",
];

fn pairs() -> Driver {
    let mut driver = Driver::new("si", &RECORDS, |ctx| {
        super::open(None, ctx);
        Ok(())
    });
    driver.wait_for("similar name");
    driver
}

fn stored(driver: &Driver, id: i64) -> String {
    to_text(&driver.app.ctx.store.require(RecordId(id)).unwrap().record)
}

#[test]
fn the_chosen_heading_goes_to_the_books_and_one_undo_takes_all_back() {
    let mut driver = pairs();
    let before = [1, 2, 3].map(|id| stored(&driver, id));
    driver.keys("<Enter>").shows("Record 1 stays").shows("→ #1 $a Cankar $b Ivan");
    driver
        .keys("<Right>")
        .shows("→ #1 $a Cankar $b I.")
        .keys("<Tab><Right>")
        .shows("It is left out.");
    driver.keys("<F2>").wait_for("Dropped from record 1:").shows("340 ## $a Pisatelj");
    driver.keys("<Enter>").wait_for("To take it back").shows("merged").shows("2  Cankar, Ivan");
    assert!(
        stored(&driver, 1)
            .contains("200 #1 $a Cankar $b Ivan $f 1876-1918\n400 #1 $a Cankar $b I.")
    );
    assert!(stored(&driver, 3).contains("700 #1 $3 1 $a Cankar $b Ivan $f 1876-1918 $4 070"));
    driver.keys("<Ctrl-X><Enter><Down><Enter>").wait_until_idle();
    assert_eq!([1, 2, 3].map(|id| stored(&driver, id)), before);
    driver.lacks("merged").keys("<Enter><Ctrl-T>").shows("Record 2 stays");
}

#[test]
fn not_a_duplicate_is_remembered_and_can_be_taken_back() {
    let mut driver = pairs();
    driver.keys("<Enter><Ctrl-K>").shows("not a duplicate");
    let mut driver = driver.restart(|ctx| {
        super::open(None, ctx);
        Ok(())
    });
    driver.wait_for("not a duplicate").lacks("similar name");
    driver.keys("<Ctrl-K>").lacks("not a duplicate");
    assert!(driver.app.ctx.store.dismissed_pairs().unwrap().is_empty());
}

#[test]
fn a_link_that_is_changed_after_the_preview_stops_the_merge() {
    let mut driver = pairs();
    driver.keys("<Enter><Ctrl-T><F2>").wait_for("Records whose links follow");
    let store = driver.app.ctx.store.clone();
    let before = store.require(RecordId(3)).unwrap();
    let record = crate::test_support::record(&to_text(&before.record).replace("Hlapci", "Erotika"));
    let update = RecordUpdate { mask: before.mask.clone(), before, record };
    store.batch_of(vec![update]).unwrap().apply("", &mut |_| true).unwrap();
    driver.keys("<Enter>").wait_for("Someone has changed").shows("Record 2 stays").shows("choices");
    assert!(stored(&driver, 1).contains("001 ## $a n"));
}

#[test]
fn the_palette_merges_the_selected_record_with_any_other() {
    let mut driver = Driver::new("si", &RECORDS[..2], crate::tui::screens::browser::open);
    driver.wait_for("Cankar").keys("<Ctrl-P>Merge with another<Enter>");
    let (keep, other) = if driver.screen().contains("Record 1 stays") { (1, 2) } else { (2, 1) };
    driver.keys(&format!("{other}<Enter>")).shows(&format!("Record {keep} stays"));
    driver.keys("<F2>").wait_until_idle().keys("<Enter>").wait_for("To take it back");
    assert!(stored(&driver, other).contains(&format!("$x {keep}")));
    assert!(stored(&driver, keep).contains("Pisatelj"));
}
