//! A batch that deletes records while colleagues work.

use crate::catalog::{Batch, Catalog, IfLinked, ProgressUpdate, Stage};
use crate::codec::text::record;
use crate::record::RecordId;

fn person(id: i64) -> String {
    format!("000 ## $x {id}\n001 ## $a n $b x $c a\n200 #1 $a Kos {id}")
}

fn catalog_of(count: i64) -> (Catalog, tempfile::TempDir) {
    let records: Vec<String> = (1..=count).map(person).collect();
    Catalog::temporary("si", &Vec::from_iter(records.iter().map(String::as_str)))
}

fn deleting(count: i64, catalog: &Catalog) -> Batch<'_> {
    let mut batch = catalog.batch();
    for entry in (1..=count).map(|id| catalog.require(RecordId(id)).unwrap()) {
        batch.delete(entry.revision(), &entry.record, &entry.mask, IfLinked::Keep).unwrap();
    }
    batch
}

fn link(source: i64, target: i64, catalog: &Catalog) {
    let (entry, mut batch) = (catalog.require(RecordId(source)).unwrap(), catalog.batch());
    let linked = record(&format!("{}\n500 #1 $3 {target} $a Kos {target}", person(source)));
    batch.put(entry.revision(), &linked, &entry.mask).unwrap();
    batch.apply("", &mut |_| true).unwrap();
}

#[test]
fn a_link_that_was_saved_after_the_preview_keeps_its_target_and_what_that_links_to() {
    let (catalog, _folder) = catalog_of(4);
    link(2, 1, &catalog);
    let batch = deleting(3, &catalog);
    link(4, 2, &catalog);
    let applied = batch.apply("", &mut |_| true).unwrap();
    assert_eq!((applied.changed, applied.still_linked), (1, vec![RecordId(1), RecordId(2)]));
    assert!(catalog.require(RecordId(3)).unwrap().deleted);
}

#[test]
fn a_link_that_is_saved_while_a_large_batch_is_stored_stops_it_whole() {
    let (catalog, _folder) = catalog_of(301);
    let mut has_linked = false;
    let outcome = deleting(300, &catalog).apply("", &mut |ProgressUpdate { stage, .. }| {
        if stage == Stage::Storing && !std::mem::replace(&mut has_linked, true) {
            link(301, 7, &catalog);
        }
        true
    });
    assert!(outcome.unwrap_err().to_string().contains("with a link to record 7"));
    assert!((1..=300).all(|id| !catalog.require(RecordId(id)).unwrap().deleted));

    let applied = deleting(300, &catalog).apply("", &mut |_| true).unwrap();
    assert_eq!((applied.changed, &applied.still_linked[..]), (299, &[RecordId(7)][..]));
    assert_eq!(catalog.undo(applied.change.unwrap(), &mut |_| true).unwrap().changed, 299);
    assert!((1..=300).all(|id| !catalog.require(RecordId(id)).unwrap().deleted));
}

#[test]
fn an_undo_does_not_count_what_a_colleague_has_saved_from_it_meanwhile() {
    let (catalog, _folder) = catalog_of(202);
    let mut has_linked = false;
    let undone =
        catalog.undo(crate::catalog::ChangeId(1), &mut |ProgressUpdate { stage, .. }| {
            if stage == Stage::Storing && !std::mem::replace(&mut has_linked, true) {
                link(202, 7, &catalog);
            }
            true
        });
    let undone = undone.unwrap();
    assert_eq!((undone.changed, &undone.edited_meanwhile[..]), (201, &[RecordId(202)][..]));
    assert!(!undone.dropped.fields.is_empty());
    assert!(undone.dropped.fields.values().all(|&count| count == 201), "{undone:?}");
}
