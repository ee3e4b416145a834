//! Linking a record to others.

use super::*;

const SERIAL: &str = "000 ## $x 3
001 ## $a n $b a $c s $d 0 $7 ba
011 ## $e 0038-0482
200 1# $a Sodobnost";

const TOPIC: &str = "000 ## $x 1\n001 ## $a n $b x $c j\n100 ## $b a $c slv $g ba\n106 ## $a 2\n152 ## $b sgc\n\
                     250 ## $a Slikarstvo $x Zgodovina";

#[test]
fn a_heading_is_picked_followed_and_unlinked() {
    let mut driver = edit(2, &[CANKAR, BOOK]);
    driver.keys("<F5>700<Enter>cank<F4>").wait().keys("<Enter>").shows("Linked to Cankar, Ivan");
    driver.keys("<F6>4<Enter>070<F2>");
    assert_stored(&mut driver, 2, "700 #1 $3 1 $a Cankar $b Ivan $f 1876-1918 $4 070");
    driver.keys("<Ctrl-L>").shows("CONOR").keys("<F10>").shows("COBIB").keys("<:unlink><F2>");
    assert_stored(&mut driver, 2, "700 #1 $a Cankar $b Ivan $f 1876-1918 $4 070");
}

#[test]
fn a_missing_authority_record_is_created_without_leaving_the_book() {
    let mut driver = edit(2, &[BOOK]);
    driver.keys("<F5>700<Enter>Kveder<Tab>Zofka<Tab>070<:create-linked>").shows("CONOR");
    driver.keys("a<F2>").shows("COBIB").shows("Linked to Kveder, Zofka").keys("<F2>");
    assert_stored(&mut driver, 3, "200 #1 $a Kveder $b Zofka");
    assert_stored(&mut driver, 2, "700 #1 $3 3 $a Kveder $b Zofka $4 070");
}

#[test]
fn a_heading_that_was_searched_for_in_vain_starts_the_new_record() {
    let mut driver = edit(2, &[BOOK]);
    driver.keys("<F5>710<Enter><F4>Slovenska matica").wait().keys("<F5><Enter>").shows("CONOR");
    driver.keys("a<F2>").shows("Linked to Slovenska matica");
}

#[test]
fn a_changed_heading_comes_back_into_the_book_that_led_to_it() {
    let book = format!("{BOOK}\n700 #1 $3 1 $a Cankar $b Ivan $f 1876-1918 $4 070");
    let mut driver = edit(2, &[CANKAR, &book]);
    driver.keys("<Ctrl-End><Ctrl-L><Tab> Janez<F2>").shows("Ivan → Ivan Janez");
    driver.shows("Saved as record 1.").shows("Enter Update");
    driver.keys("<Enter>").wait_for("To undo it: Ctrl-P › ");
    driver.keys("<F10>").shows("COBIB").shows("Ivan Janez").lacks("*");
}

#[test]
fn an_article_takes_its_host_from_a_search() {
    let mut driver = new("si", "A", &[BOOK, SERIAL]);
    driver.keys("<F5>011a<Enter><F4>sodob").wait().keys("<Enter>").shows("0038-0482");
    driver.keys("<Ctrl-L>").shows("Continuing resource").keys("<F10>");
    driver.keys("<F5>464<Enter><F4>klancu").wait().keys("<Enter>").shows("Linked to");
    driver.keys("<Ctrl-L>").shows("Monograph").shows("Na klancu");
}

#[test]
fn a_changed_heading_is_carried_even_when_its_form_has_closed() {
    let book = format!("{BOOK}\n700 #1 $3 1 $a Cankar $b Ivan $f 1876-1918 $4 070");
    let mut driver = edit(1, &[CANKAR, &book]);
    driver.keys("<Ctrl-G>200<Enter>jev<F10><Enter>").shows("Update the links").keys("<Enter>");
    driver.wait_until_idle();
    assert_stored(&mut driver, 2, "700 #1 $3 1 $a Cankarjev $b Ivan $f 1876-1918 $4 070");
}

#[test]
fn what_is_typed_in_a_link_is_searched_for_as_words() {
    let or = CANKAR.replace("$a Cankar $b Ivan", "$a Or $b AC/DC");
    let mut driver = edit(2, &[&or, BOOK]);
    driver.keys("<F5>700<Enter>Or<Tab>AC/DC<F4>").wait().keys("<Enter>").shows("Linked to Or");
    let mut driver = new("si", "A", &[SERIAL]);
    driver.keys("<F5>011a<Enter>Sodob<F4>").wait().keys("<Enter>").shows("0038-0482");
}

#[test]
fn a_link_is_offered_only_what_it_may_lead_to_and_passes_a_deleted_record_by() {
    let old = "000 ## $x 5\n001 ## $a d $b x $c a $x 1\n200 #1 $a Trošan";
    let body = "000 ## $x 6\n001 ## $a n $b x $c b\n210 02 $a Trošanova družba";
    let mut driver = edit(2, &[CANKAR, BOOK, old, body]);
    driver.keys("<F5>700<Enter>troš<F4>").wait().shows("Trošan  (not in use)").lacks("družba");
    driver.keys("<Enter>").shows("Linked to Cankar, Ivan");
}

#[test]
fn a_name_that_was_searched_for_is_parted_at_its_comma() {
    let mut driver = edit(2, &[BOOK]);
    driver.keys("<F5>700<Enter><F4>Novak, Janez").wait().keys("<F5>a<F2>");
    assert_stored(&mut driver, 3, "200 #1 $a Novak $b Janez");
}

#[test]
fn a_subdivision_of_an_earlier_heading_gives_way_however_late_the_link_follows() {
    let book = format!("{BOOK}\n606 ## $3 1 $a Slikarstvo $x Zgodovina $y Slovenija $2 SGC");
    let changed_twice = || {
        let mut driver = edit(1, &[TOPIC, &book]);
        driver.keys("<Ctrl-G>250x<Enter><:clear-value>Teorja<F2><Esc><:clear-value>Teorija<F2>");
        driver
    };
    let expected = "606 ## $3 1 $a Slikarstvo $x Teorija $y Slovenija $2 SGC";
    assert_stored(changed_twice().keys("<Enter>").wait_until_idle(), 2, expected);
    let mut driver = changed_twice().restart(|ctx| {
        crate::tui::form::open(ctx.store.open(RecordId(2))?, ctx);
        Ok(())
    });
    assert_stored(driver.keys("<Ctrl-G>606<Enter><F9><F2>"), 2, expected);
}

#[test]
fn a_books_own_subdivision_stays_although_its_heading_once_had_the_same() {
    let mut driver = edit(1, &[TOPIC]);
    driver.keys("<Ctrl-G>250x<Enter><:clear-value><F2>");
    let book =
        crate::codec::text::record(&format!("{BOOK}\n606 ## $3 1 $a Slikarstvo $x Zgodovina"));
    driver.app.ctx.store.catalog().unwrap().add_all([book], "").unwrap();
    driver.keys("<F5>450<Enter>Slikanje<F2>").shows("Saved").lacks("Update the links");
}
