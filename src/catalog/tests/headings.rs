//! Headings in order, and the records that link to them.

use super::{book, person};
use crate::catalog::{BrowseCursor, Catalog, Direction, Saved};
use crate::record::RecordId;

/// The list that these headings make, entered in the opposite order.
fn listed(profile: &str, headings: &[&str]) -> Vec<String> {
    let records: Vec<String> =
        headings.iter().rev().map(|it| person(&format!("200 #1 $a {it}"))).collect();
    let (catalog, _folder) =
        Catalog::temporary(profile, &records.iter().map(String::as_str).collect::<Vec<_>>());
    let lines = catalog.browse("conor", &BrowseCursor::start(), Direction::Forward, 100).unwrap();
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

fn carry(catalog: &Catalog) -> crate::catalog::BatchOutcome {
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
    let users = catalog.linking_records(RecordId(2), None, 10).unwrap();
    assert_eq!(Vec::from_iter(users.iter().map(|entry| entry.id.0)), [1, 3, 4]);
}

#[test]
fn a_link_to_a_record_that_is_gone_is_a_finding() {
    let (catalog, _folder) = linked();
    assert!(catalog.found("ERR=dangling-link").is_empty());
    catalog.delete(catalog.entry(1).revision()).unwrap();
    assert_eq!(catalog.found("ERR=dangling-link"), [3, 4]);
}

#[test]
fn carrying_a_heading_leaves_a_link_that_means_someone_else() {
    let (catalog, _folder) = linked();
    let by_kos =
        crate::codec::text::record(&book("700 #1 $3 1 $a Kos $4 070\n702 #1 $3 99 $a Murn"));
    catalog.add_all([by_kos], "").unwrap();
    catalog.change_text(&catalog.entry(1), "Ivan", "Ivan $f 1876-1918");
    assert_eq!(carry(&catalog).changed, 2);
    let id = catalog.found("ERR=wrong-target")[0];
    let faults = catalog.link_report(&catalog.entry(id));
    let expected = [
        "7003 links to 1, which is not the record that it means.",
        "7023 links to 99, which is not in the catalogue.",
    ];
    assert_eq!(Vec::from_iter(faults.iter().filter_map(|it| it.fault())), expected);
}

/// The rules that other records would break if `old` in this one's text became `new`.
fn caused(catalog: &Catalog, id: i64, old: &str, new: &str) -> Vec<String> {
    let after = crate::codec::text::record(&catalog.text(id).replace(old, new));
    let caused = catalog.findings_caused_elsewhere(RecordId(id), &after).unwrap();
    let each =
        caused.iter().flat_map(|(id, all)| all.iter().map(move |it| format!("{id} {}", it.rule)));
    let mut caused = Vec::from_iter(each);
    caused.sort();
    caused
}

#[test]
fn a_preview_knows_what_a_changed_heading_causes_in_other_records() {
    let (catalog, _folder) = linked();
    let expected = ["2 duplicate-heading", "3 stale-heading", "4 stale-heading"];
    assert_eq!(caused(&catalog, 1, "Ivan", "Ivan $c pisatelj"), expected);
    assert!(caused(&catalog, 1, "$c slv", "$c srp").is_empty());
}

#[test]
fn a_changed_issn_is_foreseen_and_carried_to_the_articles() {
    let serial = book("011 ## $e 0023-2424")
        .replace("$c m", "$c s")
        .replace("$b d $c 1902", "$b a $c 1902 $d 9999");
    let article = book("011 ## $a 0023-2424").replace("$c m $d 0", "$c a $d 2");
    let (catalog, _folder) = Catalog::temporary("si", &[&serial, &article]);
    let expected = ["2 host-not-found", "2 stale-host-number"];
    assert_eq!(caused(&catalog, 1, "0023-2424", "0028-0836"), expected);

    let (mut batch, entry) = (catalog.batch(), catalog.entry(1));
    let changed = crate::codec::text::record(&catalog.text(1).replace("0023-2424", "0028-0836"));
    batch.put(entry.revision(), &changed, &entry.mask).unwrap();
    batch.apply("", &mut |_| true).unwrap();
    assert_eq!(carry(&catalog).changed, 1);
    assert!(catalog.text(2).contains("011 ## $a 0028-0836"));
}
