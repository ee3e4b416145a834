//! Headings in order, and the records that link to them.

use super::{book, person};
use crate::catalog::{Catalog, Cursor, Direction, Saved};
use crate::record::RecordId;

/// The list that these headings make, entered in the opposite order.
fn listed(profile: &str, headings: &[&str]) -> Vec<String> {
    let records: Vec<String> =
        headings.iter().rev().map(|it| person(&format!("200 #1 $a {it}"))).collect();
    let (catalog, _folder) =
        Catalog::temporary(profile, &records.iter().map(String::as_str).collect::<Vec<_>>());
    let lines = catalog.browse("conor", &Cursor::start(), Direction::Forward, 100).unwrap();
    lines.into_iter().map(|line| line.heading).collect()
}

#[test]
fn headings_follow_the_profiles_alphabet() {
    let slovene =
        ["Cvetko", "Čop", "Dolenc", "Ljubič", "Lokar", "Svetina", "Šalamun", "Zupan", "Žagar"];
    assert_eq!(listed("si", &slovene), slovene);
    let latin = [
        "Cvijić", "Čolić", "Ćopić", "Dučić", "Džumhur", "Đurić", "Lukić", "Ljubiša", "Nušić",
        "Njegoš",
    ];
    assert_eq!(listed("bh", &latin), latin);
    let cyrillic =
        ["Андрић", "Вук", "Дучић", "Ђурић", "Жујовић", "Јакшић", "Ћопић", "Цвијић", "Џаџић"];
    assert_eq!(listed("sr", &cyrillic), cyrillic);
}

#[test]
fn non_sorting_text_is_skipped_and_references_stand_in_their_places() {
    let headings = ["{nsb}van {nse}Gogh", "Orwell\n400 #1 $a Blair", "Twain"];
    assert_eq!(listed("si", &headings), ["Blair", "van Gogh", "Orwell", "Twain"]);
}

/// A name with the ID 1, its namesake 2, and the books 3 and 4, which link to the first.
fn linked() -> (Catalog, tempfile::TempDir) {
    let by_cankar = book("700 #1 $3 1 $a Cankar $b Ivan $4 070");
    let names =
        [person("200 #1 $a Cankar $b Ivan"), person("200 #1 $a Cankar $b Ivan $c pisatelj")];
    Catalog::temporary("si", &[&names[0], &names[1], &by_cankar, &by_cankar])
}

fn carry(catalog: &Catalog) -> crate::catalog::Applied {
    let updates = catalog.link_updates(RecordId(1)).unwrap();
    catalog.update_links(RecordId(1), &updates, &mut |_| true).unwrap()
}

#[test]
fn a_changed_heading_is_carried_along_as_one_step_that_can_be_undone() {
    let (catalog, _folder) = linked();
    let before = catalog.text(3);
    catalog.change_text(&catalog.entry(1), "Ivan", "Ivan $f 1876-1918");
    assert_eq!((catalog.text(3), catalog.found("ERR=stale-heading")), (before.clone(), vec![3, 4]));

    let applied = carry(&catalog);
    assert_eq!(applied.changed, 2);
    assert!(catalog.text(4).contains("700 #1 $3 1 $a Cankar $b Ivan $f 1876-1918 $4 070"));
    assert!(catalog.found("ERR=stale-heading").is_empty());

    catalog.undo(applied.change.unwrap(), &mut |_| true).unwrap();
    assert_eq!(catalog.text(3), before);
}

#[test]
fn a_deleted_records_links_move_to_its_replacement() {
    let (catalog, _folder) = linked();
    let deleted = catalog.change_text(&catalog.entry(1), "$a n $b x $c a", "$a d $b x $c a $x 2");
    assert!(matches!(deleted, Saved::Done { .. }), "{deleted:?}");
    assert_eq!(carry(&catalog).changed, 2);
    assert!(catalog.text(3).contains("$3 2 $a Cankar $b Ivan $c pisatelj"), "{}", catalog.text(3));
    // The replaced record names its replacement too, in 001x.
    let users = catalog.uses(RecordId(2), None, 10).unwrap();
    assert_eq!(Vec::from_iter(users.iter().map(|entry| entry.id.0)), [1, 3, 4]);
}

#[test]
fn a_link_to_a_record_that_is_gone_is_a_finding() {
    let (catalog, _folder) = linked();
    assert!(catalog.found("ERR=dangling-link").is_empty());
    catalog.delete(catalog.entry(1).revision()).unwrap();
    assert_eq!(catalog.found("ERR=dangling-link"), [3, 4]);
}
