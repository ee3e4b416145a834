//! A record that is saved by a colleague, or replaced, while it is open.

use super::together::colleague_saves;
use super::*;
use crate::duplicates::Merge;

fn book(id: u32, notes: &[&str], copies: &[u32]) -> String {
    let notes: String = notes.iter().map(|note| format!("300 ## $a {note}\n")).collect();
    let copies: String = copies.iter().map(|number| format!("\n996 #1 $f {number}")).collect();
    BOOK.replace("$x 2", &format!("$x {id}")).replace("675 ##", &format!("{notes}675 ##")) + &copies
}

fn merge_2_into_1(driver: &Driver) {
    let (ctx, ids) = (&driver.app.ctx, [RecordId(1), RecordId(2)]);
    let merge = Merge::plan(&ctx.store, &ctx.practice, &ids, None, &mut |_| true).unwrap();
    merge.apply(&ctx.store, &mut |_| true).unwrap();
}

#[test]
fn the_cursor_stays_in_its_copy() {
    let newer = [book(1, &[], &[500, 501, 502]), book(1, &["Ena", "Dva"], &[501, 502, 503])];
    for newer in newer {
        let mut driver = edit(1, &[&book(1, &["Ena", "Dva"], &[500, 501, 502])]);
        colleague_saves(&mut driver, &newer);
        driver.keys("<Ctrl-G>996 501<Enter>").shows("newest version");
        assert_stored(driver.keys("9<F2>"), 1, "$f 5019\n996 #1 $f 502");
    }
}

#[test]
fn what_is_typed_for_a_copy_that_is_gone_goes_nowhere() {
    for newer in [book(1, &[], &[501, 502]), book(1, &["Ena"], &[503, 501, 502])] {
        let mut driver = edit(1, &[&book(1, &["Ena"], &[500, 501, 502])]);
        colleague_saves(&mut driver, &newer);
        let before = stored(&driver, 1);
        driver.keys("<Ctrl-G>996 500<Enter>").shows("The field 996 that the cursor was in");
        driver.keys("9<Enter><F2>");
        assert_eq!(stored(&driver, 1), before);
    }
}

#[test]
fn changes_to_a_replaced_record_are_carried_to_its_replacement() {
    let mut driver = edit(2, &[&book(1, &[], &[500]), &book(2, &[], &[501])]);
    driver.keys("<F5>996<Enter><F6>f<Enter>502<F5>300<Enter>Darilo");
    merge_2_into_1(&driver);
    let replaced = stored(&driver, 2);
    driver.keys("<F2>").shows("Record 2 has been replaced by 1");
    driver.keys("<Enter>").shows("This is record 1").keys("<F2>").shows("Saved as record 1");
    assert_stored(&mut driver, 1, "300 ## $a Darilo");
    let kept = stored(&driver, 1);
    for part in ["$x 1\n001 ## $a n", "$f 500", "$f 501", "$f 502"] {
        assert_eq!(kept.matches(part).count(), 1, "{part} in {kept}");
    }
    assert_eq!(stored(&driver, 2), replaced);
}

#[test]
fn a_replaced_record_says_so() {
    let mut driver = edit(2, &[&book(1, &[], &[]), &book(2, &[], &[])]);
    merge_2_into_1(&driver);
    driver.keys("<F1><Esc>").shows("replaced by 1");
    let mut driver = driver.restart(|ctx| {
        crate::tui::form::open(ctx.store.open(RecordId(2))?, ctx);
        Ok(())
    });
    driver.shows("This record has been replaced by 1.");
}

#[test]
fn changes_are_not_merged_into_a_stranger_who_was_imported_under_the_id() {
    let mut driver = edit(1, &[CANKAR]);
    driver.keys("<F5>400<Enter>Trošan");
    let stranger = CANKAR.replace("Cankar", "Zupan").replace("Ivan", "Vitomil");
    let stranger = stranger.replace("1876-1918", "1914-1987");
    let catalog = driver.app.ctx.store.catalog().unwrap();
    let mut import = catalog.import().unwrap();
    let mut stranger = crate::test_support::record(&stranger);
    stranger.set_id(RecordId(1));
    import.add(catalog.prepare(&stranger, None)).unwrap();
    import.finish(crate::catalog::OnTakenId::Replace, "", &mut |_| true).unwrap();
    let imported = stored(&driver, 1);

    driver.keys("<F2>").shows("now belongs to another record").shows("Zupan");
    driver.keys("<Down><Enter><F2>").shows("Saved as record 2");
    assert_eq!(stored(&driver, 1), imported);
    assert!(["Cankar", "Trošan"].iter().all(|name| stored(&driver, 2).contains(name)));
}

#[test]
fn a_version_is_not_restored_over_a_save_that_its_preview_did_not_show() {
    let mut driver = edit(1, &[&book(1, &[], &[500])]);
    driver.keys("<F5>300<Enter>Dar<F2><:history><Down><Enter>").shows("Dar");
    colleague_saves(&mut driver, &book(1, &["Dar"], &[500, 777]));
    driver.keys("<Enter>").shows("Open its history again");
    assert!(stored(&driver, 1).contains("$f 777"));
}
