//! One record: its saves, its history, and two people at it.

use super::{book, person};
use crate::catalog::{Catalog, ChangeKind, Revision, Saved};
use crate::codec::text;
use crate::practice::Practice;
use crate::record::RecordId;

const CANKAR: &str = "200 #1 $a Cankar $b Ivan\n340 ## $a Pisatelj";

#[test]
fn a_new_record_gets_the_next_id_unless_it_has_a_fatal_finding() {
    let (catalog, _folder) =
        Catalog::temporary("si", &[&format!("000 ## $x 41\n{}", person(CANKAR))]);
    let mask = catalog.entry(41).mask;
    let save = |fields| catalog.save(&text::record(&person(fields)), &mask, None).unwrap();
    assert!(matches!(save("340 ## $a Pesnik"), Saved::Refused { .. }));
    assert_eq!(catalog.len(), 1);
    assert!(matches!(save("200 #1 $a Kette $b Dragotin"), Saved::Done { .. }));
    assert!(catalog.text(42).starts_with("000 ## $x 42\n"));
}

#[test]
fn changes_to_different_fields_merge_and_those_to_the_same_do_not() {
    let (catalog, _folder) = Catalog::temporary("si", &[&person(CANKAR)]);
    let opened = catalog.entry(1);
    catalog.change_text(&opened, "Ivan", "Ivan $f 1876-1918");
    let second = catalog.change_text(&opened, "Pisatelj", "Dramatik");
    assert!(matches!(second, Saved::Done { merged: Some(_), .. }));
    let merged = catalog.text(1);
    assert!(merged.ends_with("$b Ivan $f 1876-1918\n340 ## $a Dramatik\n"), "{merged}");

    assert!(matches!(catalog.change_text(&opened, "Pisatelj", "Pesnik"), Saved::Conflict { .. }));
    assert_eq!(catalog.text(1), merged);
}

#[test]
fn a_merge_is_checked_again() {
    let (catalog, _folder) = Catalog::temporary("si", &[&book("700 #1 $a Cankar $b Ivan $4 070")]);
    let opened = catalog.entry(1);
    catalog.change_text(&opened, "$4 070", "$4 070\n701 #1 $a Murn $b Josip $4 070");
    let second = catalog.change_text(&opened, "$c 82", "$c 82\n970 ## $b 2");
    assert!(matches!(second, Saved::Refused { newer: Some(_), .. }), "{second:?}");
}

#[test]
fn deleting_erases_nothing_and_any_version_can_come_back() {
    let (catalog, _folder) = Catalog::temporary("si", &[&person(CANKAR)]);
    let (id, first) = (RecordId(1), catalog.text(1));
    catalog.change_text(&catalog.entry(1), "Ivan", "Izidor");
    catalog.delete(catalog.entry(1).revision()).unwrap();
    assert!(catalog.found("cankar").is_empty());

    catalog.restore(Revision { id, version: 1 }, None).unwrap();
    assert_eq!((catalog.text(1), catalog.found("ivan")), (first, vec![1]));
    let kinds: Vec<_> = catalog.history(id).unwrap().iter().map(|it| it.change.kind).collect();
    assert_eq!(
        kinds,
        [ChangeKind::Restore, ChangeKind::Delete, ChangeKind::Save, ChangeKind::Import]
    );
}

#[test]
fn a_verified_typology_is_locked_against_saves_and_batches() {
    let (catalog, _folder) = Catalog::temporary("si", &[&book("").replace("$7", "$t 2.02 $7")]);
    assert_eq!(catalog.verify_typology(RecordId(1)).unwrap().kind, ChangeKind::Verify);
    let locked = catalog.entry(1);
    assert!(matches!(catalog.change_text(&locked, "2.02", "2.03"), Saved::Refused { .. }));

    let mut batch = catalog.batch();
    let changed = text::record(&catalog.text(1).replace("2.02", "2.03"));
    batch.put(locked.revision(), &changed, &locked.mask).unwrap();
    assert_eq!(batch.apply("", &mut |_| true).unwrap().locked, [RecordId(1)]);

    assert!(matches!(catalog.change_text(&locked, "klancu", "gori"), Saved::Done { .. }));
    assert!(catalog.entry(1).typology_locked);
}

#[test]
fn a_catalogue_from_a_newer_release_is_refused_untouched() {
    let (catalog, folder) = Catalog::temporary("si", &[&person(CANKAR)]);
    let path = catalog.path().to_owned();
    drop(catalog);
    rusqlite::Connection::open(&path).unwrap().execute_batch("PRAGMA user_version = 1000").unwrap();
    let files = || {
        let entries = std::fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().path());
        entries
            .map(|path| (std::fs::read(&path).unwrap(), path))
            .collect::<std::collections::BTreeSet<_>>()
    };
    let before = files();
    let refusal = Catalog::open(&path, Practice::built_in("si")).unwrap_err().to_string();
    assert!(refusal.contains("newer"), "{refusal}");
    assert!(files() == before);
}

#[test]
fn another_programs_file_is_refused_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("notes");
    std::fs::write(&path, person(CANKAR)).unwrap();
    assert!(Catalog::open(&path, Practice::built_in("si")).is_err());
    assert_eq!(std::fs::read_to_string(&path).unwrap(), person(CANKAR));
}
