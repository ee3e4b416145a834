//! Unifying spellings by keys, in the catalogue and in a file.

use crate::record::{Path, RecordId};
use crate::tui::screens::{browser, file_list};
use crate::tui::tests::Driver;

const PUBLISHERS: [&str; 7] = [
    "Mladinska knjiga",
    "Mladinska knjiga",
    "Mlad. knjiga",
    "Mladinska knjga",
    "Prosveta",
    "PROSVETA",
    "ПРОСВЕТА",
];

fn books() -> [String; 7] {
    PUBLISHERS.map(|publisher| {
        format!(
            "001 ## $a n $b a $c m $d 0 $7 ba\n100 ## $b d $c 1902 $h slv $l ba\n101 0# $a slv\n\
             200 1# $a Knjiga\n210 ## $a Trst $c {publisher} $d 1902\n675 ## $c 82\n"
        )
    })
}

fn publishers(maska: &Driver) -> Vec<String> {
    let record = |number| maska.app.ctx.store.require(RecordId(number)).unwrap().record;
    (1..=7).map(|it| record(it).values(Path::of(b"210", 'c')).collect()).collect()
}

fn two_groups_in_one_batch(mut maska: Driver, undo_keys: &str) {
    maska.keys("<:values>210c<Enter>").wait_for("Values: 6. Groups of near spellings: 2.");
    maska.keys("<F2>").shows("No value would change");
    maska.keys("<Ctrl-B>").shows("210c Mladinska knjiga").shows("2 records").keys("<Esc>");
    maska.keys("<Enter>").shows("Mlad. knjiga  → Mladinska knjiga");
    maska.keys("<Down><Down><Ctrl-K>").shows("Mladinska knjga  (taken out)");
    maska.keys("prosv<F4><End> Niš<Enter>").shows("ПРОСВЕТА  → Просвета Ниш");
    maska.keys("<F2>").wait_for("4 of 4 records would change.");
    assert_eq!(publishers(&maska), PUBLISHERS);
    maska.keys("<F2>").wait_for("Values: 4.");
    let right =
        ["Mladinska knjiga", "Mladinska knjga", "Prosveta Niš", "Prosveta Niš", "Просвета Ниш"];
    assert_eq!(publishers(&maska)[2..], right);
    maska.keys(undo_keys).wait_until_idle();
    assert_eq!(publishers(&maska), PUBLISHERS);
    maska.wait_for("Values: 6. Groups of near spellings: 2.");
}

#[test]
fn in_the_catalogue() {
    let maska = Driver::new("si", &books().each_ref().map(String::as_str), browser::open);
    two_groups_in_one_batch(maska, "<Ctrl-X><Enter><Down><Enter>");
}

#[test]
fn in_a_file() {
    let maska = Driver::on_file("si", &books().join("\n"), file_list::open);
    two_groups_in_one_batch(maska, "<Ctrl-X><Down><Enter>");
}

#[test]
fn a_file_is_searched_with_a_command_and_its_hits_are_counted() {
    let mut maska = Driver::on_file("si", &books().join("\n"), file_list::open);
    maska.keys("<:search-file>ADDED=2024<Enter>").wait_for("A file has no history");
    maska.keys("<:search-file>PU=prosveta HAS=210a<Enter>").wait_for("3 records");
    maska.keys("<:values>210c<Enter>").wait_for("Values: 3.");
}
