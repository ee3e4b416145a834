//! Taking turns at writing.

use std::fs::File;
use std::time::{Duration, Instant};

use super::person;
use crate::catalog::account::Account;
use crate::catalog::sqlite::{Activity, Durability, only_if_free};
use crate::catalog::{Catalog, CatalogError, Place, Result, from_place, with_timeout};

fn catalog() -> (Catalog, tempfile::TempDir) {
    Catalog::temporary("si", &[&person("200 #1 $a Novak $b Ana")])
}

fn write<T>(catalog: &Catalog, work: impl FnOnce() -> T) -> Result<T> {
    catalog.sqlite.write(Durability::Unsynced, |_| Ok(work()))
}

/// The place of an editor whose first try found the catalogue locked.
fn line_up(catalog: &Catalog) -> Place {
    let (_, place) = from_place(None, || with_timeout(Duration::ZERO, || write(catalog, || ())));
    place.unwrap()
}

#[test]
fn the_writer_is_named_with_what_it_does() {
    let (catalog, _folder) = catalog();
    let colleague = || with_timeout(Duration::ZERO, || write(&catalog, || ()));
    let refused = Activity::Importing.during(|| write(&catalog, colleague)).unwrap();
    let Err(CatalogError::Busy(who)) = refused else { panic!("{refused:?}") };
    assert_eq!(who, format!("{} (process {}, importing)", Account::own().name, std::process::id()));
}

#[test]
fn a_save_keeps_its_place_between_tries_and_other_work_stays_behind_it() {
    let (catalog, _folder) = catalog();
    let (first, second) = write(&catalog, || (line_up(&catalog), line_up(&catalog))).unwrap();
    assert!(!second.wait_for_turn(Duration::ZERO));
    assert!(only_if_free(|| write(&catalog, || ())).is_err());
    from_place(Some(first), || write(&catalog, || ())).0.unwrap();
    assert!(second.wait_for_turn(Duration::from_secs(60)));
}

#[test]
fn a_batch_that_gives_way_again_and_again_is_stored_whole() {
    let records = Vec::from_iter((0..210).map(|n| person(&format!("200 #1 $a Novak{n} $b Ana"))));
    let (catalog, _folder) = catalog();
    let waiting = File::open(&catalog.sqlite.files().log).unwrap();
    waiting.lock().unwrap();
    catalog.add_all(records.iter().map(|it| crate::codec::text::record(it)), "").unwrap();
    assert_eq!(catalog.found("novak209 OR novak0").len(), 2);
    assert_eq!(catalog.len(), 211);
}

#[test]
fn long_work_ends_its_transaction_only_for_a_waiting_colleague() {
    let (catalog, _folder) = catalog();
    let long_ago = Instant::now() - Duration::from_secs(1);
    write(&catalog, || {
        assert!(!catalog.sqlite.must_give_way(long_ago));
        let _place = line_up(&catalog);
        assert!(catalog.sqlite.must_give_way(long_ago));
    })
    .unwrap();
}

#[test]
fn a_program_that_is_stopped_in_the_queue_keeps_nobody_from_writing() {
    let (catalog, _folder) = catalog();
    let stopped = File::open(&catalog.sqlite.files().log).unwrap();
    stopped.lock().unwrap();
    write(&catalog, || ()).unwrap();
}
