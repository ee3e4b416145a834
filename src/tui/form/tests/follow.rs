//! Values that fill themselves in as one types.

use super::*;
use crate::codec::text::record;
use crate::tui::screens::drafts;

const MINATTI: &str = "000 ## $x 1
001 ## $a n $b x $c a
100 ## $b a $c slv $g ba
190 11 $a 1924 $b 03 $c 22
191 11 $a 2012
200 #1 $a Minatti $b Ivan $f 1924-2012";

/// Goes to a subfield, as F5 does, and types there.
fn at<'d>(driver: &'d mut Driver, path: &str, keys: &str) -> &'d mut Driver {
    driver.keys(&format!("<F5>{path}<Enter>{keys}"))
}

fn book(records: &[&str]) -> Driver {
    let mut driver = new("si", "M", records);
    at(&mut driver, "200a", "Mali princ");
    driver
}

fn stored_book(text: &str) -> Driver {
    edit(1, &[&text.replace("$x 2", "$x 1")])
}

/// Saves the record, and returns its lines that start with `tag`.
#[track_caller]
fn saved(driver: &mut Driver, id: i64, tag: &str) -> String {
    let screen = driver.keys("<F2>").screen();
    assert!(!screen.contains("Not saved"), "{screen}");
    let text = stored(driver, id);
    text.lines().filter(|line| line.starts_with(tag)).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_coded_data_of_a_book_follows_its_description() {
    let mut driver = book(&[MINATTI]);
    at(&mut driver, "010a", "9789610155065<Enter>");
    at(&mut driver, "101a", "slv<F6>c<Enter>fre");
    at(&mut driver, "200g", "prevedel Ivan Minatti");
    at(&mut driver, "210d", "2021");
    at(&mut driver, "215c", "ilustr.");
    at(&mut driver, "700a", "Saint-Exupéry<Tab>Antoine de");
    at(&mut driver, "702a", "Minatti<F4><Enter>");
    assert_eq!(
        saved(&mut driver, 2, ""),
        "000 ## $x 2
001 ## $a n $b a $c m $d 0 $7 ba
010 ## $a 978-961-01-5506-5
100 ## $b d $c 2021 $h slv $l ba
101 1# $a slv $c fre
105 ## $a a
200 0# $a Mali princ $g prevedel Ivan Minatti
210 ## $d 2021
215 ## $c ilustr.
700 #1 $a Saint-Exupéry $b Antoine de $4 070
702 #1 $3 1 $a Minatti $b Ivan $f 1924-2012 $4 730"
    );
}

#[test]
fn a_value_follows_each_key_and_goes_with_its_source() {
    let mut driver = book(&[]);
    at(&mut driver, "210d", "2019-2021");
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $b g $c 2019 $d 2021 $h slv $l ba");
    driver.keys(&"<Backspace>".repeat(5));
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $b d $c 2019 $h slv $l ba");
    driver.keys("<Backspace>");
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $h slv $l ba");
}

#[test]
fn a_value_that_is_typed_over_or_deleted_stays_so() {
    let mut driver = book(&[]);
    at(&mut driver, "210d", "2021");
    at(&mut driver, "100b", "<Backspace><Tab>2021");
    at(&mut driver, "210d", "<Ctrl-U>2022");
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $c 2021 $h slv $l ba");
    at(&mut driver, "100c", "<F9>");
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $c 2022 $h slv $l ba");
}

#[test]
fn typing_the_codes_out_of_habit_gives_the_same_record() {
    let mut driver = book(&[]);
    at(&mut driver, "100c", "2020");
    at(&mut driver, "210d", "2020 [i. e. 2021]<Ctrl-U>2020");
    at(&mut driver, "215c", "ilustr., zvd.");
    at(&mut driver, "105", "a<Ctrl-N>b");
    at(&mut driver, "700a", "Kos<Tab>Ana<Tab>070");
    at(&mut driver, "701a", "Zupan<Tab>Jure<F6>4<Enter>070");
    assert_eq!(saved(&mut driver, 1, "10"), "100 ## $b d $c 2020 $h slv $l ba\n105 ## $a a $a b");
    assert_eq!(
        saved(&mut driver, 1, "70"),
        "700 #1 $a Kos $b Ana $4 070\n701 #1 $a Zupan $b Jure $4 070"
    );
}

#[test]
fn an_indicator_that_is_typed_stays() {
    let mut driver = book(&[]);
    driver.keys("<Ctrl-T>1");
    at(&mut driver, "700a", "Homer");
    assert_eq!(saved(&mut driver, 1, "200"), "200 1# $a Mali princ");
    assert_eq!(saved(&mut driver, 1, "700"), "700 #0 $a Homer $4 070");
}

#[test]
fn tab_passes_a_row_that_was_added() {
    let mut driver = book(&[]);
    at(&mut driver, "210d", "2019-2021");
    at(&mut driver, "100c", "<Tab>eng");
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $b g $c 2019 $d 2021 $h eng $l ba");
}

#[test]
fn undo_takes_back_a_value_with_its_source_and_lets_it_follow_again() {
    let mut driver = book(&[]);
    at(&mut driver, "210d", "2019-2021<Ctrl-Z>");
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $h slv $l ba");
    driver.keys("<:redo>");
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $b g $c 2019 $d 2021 $h slv $l ba");
    at(&mut driver, "100c", "1990<Ctrl-Z>");
    at(&mut driver, "210d", "<Ctrl-U>2005");
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $b d $c 2005 $h slv $l ba");
}

#[test]
fn a_stored_value_follows_only_if_it_agreed() {
    let mut driver = stored_book(BOOK);
    driver.keys("<F2>").shows("Nothing");
    at(&mut driver, "210d", "<Backspace>").shows("100$c stays 1902");
    driver.keys("3").shows("100$c changed from 1902 to 1903.");
    at(&mut driver, "215c", "ilustr.<Tab>");
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $b d $c 1903 $h slv $l ba");
    assert_eq!(saved(&mut driver, 1, "105"), "105 ## $a a");

    let mut driver = stored_book(&BOOK.replace("$b d $c 1902", "$c 1901"));
    at(&mut driver, "210d", "<Backspace>1<Backspace>3");
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $c 1901 $h slv $l ba");
}

#[test]
fn a_draft_remembers_what_was_typed_over() {
    let mut driver = book(&[]);
    at(&mut driver, "210d", "2021");
    at(&mut driver, "100c", "2021");
    at(&mut driver, "210d", "");
    let mut driver = driver.restart(|ctx| {
        drafts::offer(ctx);
        Ok(())
    });
    driver.keys("<Enter><Ctrl-U>[1990?]");
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $b f $c 2021 $h slv $l ba");
}

#[test]
fn another_mask_has_other_values() {
    let mut driver = book(&[]);
    at(&mut driver, "210d", "2019-<:change-mask>cobib/K<Enter>");
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $b a $c 2019 $d 9999 $h slv $l ba");
}

#[test]
fn a_colleagues_change_fills_nothing_in() {
    let mut driver = stored_book(BOOK);
    at(&mut driver, "300a", "Opomba");
    let store = &driver.app.ctx.store;
    let opened = store.open(RecordId(1)).unwrap();
    let theirs = record(&BOOK.replace("$x 2", "$x 1").replace("$d 1902", "$d 1905"));
    store.save(&theirs, &opened.mask, &opened).unwrap();
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $b d $c 1902 $h slv $l ba");
    at(&mut driver, "210d", "<Backspace>6");
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $b d $c 1902 $h slv $l ba");
}

#[test]
fn a_moved_field_keeps_what_follows_in_it() {
    let mut driver = book(&[]);
    at(&mut driver, "200g", "prevedla Ana Kos in Jure Zupan");
    at(&mut driver, "702a", "Kos<Tab>Ana<Tab>730<Ctrl-R>Zupan<Tab>Jure<:move-field-up>");
    at(&mut driver, "200", "");
    driver.click("prevedla").keys("<Ctrl-U>uredila Ana Kos in Jure Zupan");
    assert_eq!(
        saved(&mut driver, 1, "702"),
        "702 #1 $a Zupan $b Jure $4 340\n702 #1 $a Kos $b Ana $4 730"
    );
}

#[test]
fn the_dates_of_a_person_follow_both_ways() {
    let dates = "190 11 $a 1900 $b 06 $c 29\n191 11 $a 1944";
    let mut driver = new("si", "PN", &[]);
    at(driver.keys("a"), "190a", "1900<Tab>06<Tab>29<Tab>1944");
    at(&mut driver, "200a", "Saint-Exupéry<Tab>Antoine de");
    assert_eq!(saved(&mut driver, 1, "19"), dates);
    assert_eq!(saved(&mut driver, 1, "200"), "200 #1 $a Saint-Exupéry $b Antoine de $f 1900-1944");

    let mut driver = new("si", "PN", &[]);
    at(driver.keys("a"), "200a", "Saint-Exupéry<Tab>Antoine de<Tab>1900-1944");
    at(&mut driver, "190b", "06<Tab>29");
    assert_eq!(saved(&mut driver, 1, "19"), dates);
}

#[test]
fn correcting_one_stored_date_loses_nothing_else() {
    let mut driver = edit(1, &[MINATTI]);
    at(&mut driver, "190a", "1925");
    assert_eq!(saved(&mut driver, 1, "19"), "190 11 $a 1925 $b 03 $c 22\n191 11 $a 2012");
    assert_eq!(saved(&mut driver, 1, "200"), "200 #1 $a Minatti $b Ivan $f 1925-2012");

    let mut driver = edit(1, &[MINATTI]);
    at(&mut driver, "200f", "<Ctrl-U>");
    assert_eq!(saved(&mut driver, 1, "19"), "190 11 $a 1924 $b 03 $c 22\n191 11 $a 2012");
    driver.keys("1923-2013");
    assert_eq!(saved(&mut driver, 1, "19"), "190 11 $a 1923 $b 03 $c 22\n191 11 $a 2013");
}

#[test]
fn an_isbn_gets_its_hyphens_unless_it_has_some() {
    for (keys, isbn) in [
        ("0306406152", "0-306-40615-2"),
        ("080442957x", "0-8044-2957-X"),
        // Its first ten digits are a valid ISBN too.
        ("9789610114000", "978-961-01-1400-0"),
        ("9789610155065<Backspace><Backspace>72", "978-961-01-5507-2"),
        ("978-9610155065", "978-9610155065"),
        ("9789610155066", "9789610155066"),
    ] {
        let mut driver = book(&[]);
        at(&mut driver, "010a", keys);
        assert_eq!(saved(&mut driver, 1, "010"), format!("010 ## $a {isbn}"), "{keys}");
    }
}

#[test]
fn the_country_is_the_one_that_the_catalogue_has_with_the_place() {
    let mut driver = book(&[&BOOK.replace("$x 2", "$x 1")]);
    at(&mut driver, "210a", "Ljubljana");
    assert_eq!(saved(&mut driver, 2, "102"), "102 ## $a svn");
    driver.keys("<Ctrl-U>Trst");
    assert_eq!(saved(&mut driver, 2, "102"), "");
}

#[test]
fn a_former_state_is_not_filled_in() {
    let old =
        |id: u32, country: &str| BOOK.replace("$x 2", &format!("$x {id}")).replace("svn", country);
    let mut driver = book(&[&old(1, "yug"), &old(2, "yug"), &old(3, "svn")]);
    at(&mut driver, "210a", "Ljubljana");
    assert_eq!(saved(&mut driver, 4, "102"), "102 ## $a svn");
}

const TRANSLATION: &str = "000 ## $x 1
001 ## $a n $b a $c m $d 0 $7 ba
100 ## $b d $c 2010 $h slv $l ba
101 1# $a slv $c fre
102 ## $a svn
105 ## $a a $a b
200 1# $a Otok $g prevedel Janko Moder
210 ## $a Maribor $d 2010
215 ## $c ilustr., zvd.
702 #1 $a Moder $b Janko $4 730";

/// Types a subfield's text anew.
fn retype<'d>(driver: &'d mut Driver, path: &str, text: &str) -> &'d mut Driver {
    driver.keys(&format!("<Ctrl-G>{path}<Enter><End><Ctrl-U>{text}"))
}

#[test]
fn a_stored_value_stays_when_its_source_gives_no_answer() {
    for (path, text, tag) in [
        ("210a", "Hoče", "102"),
        ("210a", "Maribor [etc.]", "102"),
        ("210d", "[s. a.]", "100"),
        ("210d", "2011<Ctrl-U>", "100"),
        ("215c", "slike", "105"),
        ("215c", "slike, zvd.", "105"),
        ("101c", "", "101 1"),
        ("200g", "v slovenščino prelil Janko Moder", "702"),
    ] {
        let mut driver = edit(1, &[TRANSLATION]);
        retype(&mut driver, path, text);
        let stored = TRANSLATION.lines().find(|line| line.starts_with(tag)).unwrap();
        assert_eq!(saved(&mut driver, 1, tag), stored.replace(" $c fre", ""), "{text}");
    }
}

#[test]
fn a_stored_value_that_changes_is_named_and_marked() {
    let mut driver = edit(1, &[TRANSLATION]);
    retype(&mut driver, "200g", "ilustriral Janko Moder").shows("702$4 changed from 730 to 440.");
    driver.keys("<Tab>").shows("•440");
    assert_eq!(saved(&mut driver, 1, "702"), "702 #1 $a Moder $b Janko $4 440");
    driver.shows("•440");
}

#[test]
fn a_stored_script_follows_a_title_that_is_typed_anew() {
    let mut driver =
        edit(1, &[&TRANSLATION.replace("Otok", "Οδύσσεια").replace("$l ba", "$i y $l ga")]);
    retype(&mut driver, "200a", "Odiseja");
    assert_eq!(saved(&mut driver, 1, "100"), "100 ## $b d $c 2010 $h slv $i y $l ba");
}

#[test]
fn a_stored_value_without_its_source_is_a_finding_until_the_source_is_back() {
    let mut driver = stored_book(BOOK);
    retype(&mut driver, "210a", "Wien<Tab>").shows("What svn followed from has changed");
    retype(&mut driver, "210a", "Ljubljana<Tab>").lacks("followed from");
}

#[test]
fn what_follows_from_a_paste_goes_with_its_source() {
    let card =
        "Mali princ / Antoine de Saint-Exupéry. - Ljubljana : DZS, 2020. - 93 str. : ilustr.";
    for paste in [card, "200 1# $a Mali princ\n210 ## $a Ljubljana $c DZS $d 2020"] {
        let mut driver = new("si", "M", &[BOOK]);
        driver.paste(paste).keys("<Enter>").shows("•svn").shows("•2020");
        retype(&mut driver, "210a", "Wien");
        retype(&mut driver, "210d", "[s. a.]");
        assert_eq!(saved(&mut driver, 3, "102"), "");
        assert_eq!(saved(&mut driver, 3, "100"), "100 ## $h slv $l ba");
    }
}

#[test]
fn a_value_does_not_outlive_a_source_that_was_given_up_in_a_conflict() {
    let mut driver = stored_book(BOOK);
    retype(&mut driver, "210d", "1911");
    let store = &driver.app.ctx.store;
    let opened = store.open(RecordId(1)).unwrap();
    let theirs = record(&BOOK.replace("$x 2", "$x 1").replace("Slovenska matica", "Matica"));
    store.save(&theirs, &opened.mask, &opened).unwrap();
    driver.keys("<F2>").keys("<Down><Enter>").keys("<Up><Enter>").shows("Saved");
    assert_stored(&mut driver, 1, "210 ## $a Ljubljana $c Matica $d 1902");
    assert_stored(&mut driver, 1, "100 ## $b d $c 1902 $h slv $l ba");
}
