//! The most used values, as the catalogue changes and grows.

use super::book;
use crate::catalog::{Catalog, Stage, Verification};
use crate::check::{Lookup, ValueQuery};
use crate::codec::text;
use crate::config::with_files;
use crate::practice::Practice;

fn published_in(places: &[(&str, usize)]) -> (Catalog, tempfile::TempDir) {
    let books = places.iter().flat_map(|&(place, count)| {
        std::iter::repeat_n(book("102 ## $a svn").replace("Ljubljana", place), count)
    });
    let books: Vec<String> = books.collect();
    Catalog::temporary("si", &books.iter().map(String::as_str).collect::<Vec<_>>())
}

fn used(catalog: &Catalog, at: &str, prefix: &str, among: Option<(&str, &str)>) -> Vec<String> {
    let mask = catalog.practice.definitions.mask("M").unwrap();
    let among = among.map(|(path, value)| (path.parse().unwrap(), value));
    let query = ValueQuery { prefix, among, ..ValueQuery::new(mask, at.parse().unwrap()) };
    let values = catalog.used_values(&query);
    catalog.check_reads().unwrap();
    let more = |is_exact| if is_exact { "" } else { "+" };
    values.iter().map(|it| format!("{} {}{}", it.value, it.count, more(it.is_exact))).collect()
}

fn places(catalog: &Catalog, prefix: &str) -> Vec<String> {
    used(catalog, "210a", prefix, None)
}

#[test]
fn the_counts_follow_saves_deletions_imports_and_their_undoing() {
    let (catalog, _folder) = published_in(&[("Ljubno", 2), ("Ljutomer", 3), ("Škofja Loka", 1)]);
    let countries = || used(&catalog, "102a", "", Some(("210a", "ljutomer")));
    assert_eq!(places(&catalog, "LJU"), ["Ljutomer 3", "Ljubno 2"]);
    assert_eq!(places(&catalog, "sko"), ["Škofja Loka 1"]);
    assert_eq!(countries(), ["svn 3"]);

    let deleted = catalog.entry(3).revision();
    catalog.delete(deleted).unwrap();
    catalog.change_text(&catalog.entry(4), "Ljutomer", "Ljubno");
    assert_eq!(places(&catalog, "lju"), ["Ljubno 3", "Ljutomer 1"]);
    assert_eq!(countries(), ["svn 1"]);
    catalog.restore(deleted, None).unwrap();
    assert_eq!(countries(), ["svn 2"]);

    let marked = book("").replace("$a n $b a", "$a d $b a");
    let imported = catalog.add_all([text::record(&book("")), text::record(&marked)], "").unwrap();
    assert_eq!(places(&catalog, "ljubl"), ["Ljubljana 1"]);
    catalog.undo(imported.change.unwrap(), &mut |_| true).unwrap();
    assert_eq!(places(&catalog, "ljubl"), [""; 0]);
    let verified = Catalog::verify(catalog.path(), &catalog.practice, &mut |_| true).unwrap();
    assert!(matches!(verified, Verification::Sound(_)));
}

#[test]
fn a_large_batch_counts_only_once_it_is_published() {
    let (catalog, _folder) = published_in(&[("Koper", 250)]);
    let mut batch = catalog.batch();
    for id in 1..=250 {
        let (entry, moved) = (catalog.entry(id), catalog.text(id).replace("Koper", "Kranj"));
        batch.put(entry.revision(), &text::record(&moved), &entry.mask).unwrap();
    }
    let mut seen = Vec::new();
    let applied = batch.apply("", &mut |step| {
        if step.stage == Stage::Indexing {
            seen.push(places(&catalog, "k"));
        }
        true
    });
    assert!(!seen.is_empty() && seen.iter().all(|it| it == &["Koper 250"]), "{seen:?}");
    assert_eq!(places(&catalog, "k"), ["Kranj 250"]);
    catalog.undo(applied.unwrap().change.unwrap(), &mut |_| true).unwrap();
    assert_eq!(places(&catalog, "k"), ["Koper 250"]);
}

#[test]
fn a_common_value_is_found_behind_more_rare_ones_than_are_counted() {
    let rare: Vec<String> = (0..300).map(|number| format!("Ma{number}")).collect();
    let mut all = vec![("Mozirje", 40), ("Murska Sobota", 510)];
    all.extend(rare.iter().map(|place| (place.as_str(), 1)));
    let (catalog, _folder) = published_in(&all);
    assert_eq!(places(&catalog, "m")[..2], ["Murska Sobota 500+", "Mozirje 40"]);
}

#[test]
fn a_series_gives_the_issn_of_its_own_field() {
    let two = book("225 1# $a Kondor $x 0454-0050\n225 1# $a Sinji galeb $x 1408-0001");
    let (catalog, _folder) = Catalog::temporary("si", &[&two]);
    assert_eq!(used(&catalog, "225x", "", Some(("225a", "Kondor"))), ["0454-0050 1"]);
}

#[test]
fn a_catalogue_that_was_indexed_without_these_values_answers_and_is_indexed_again() {
    let (config, folder) =
        with_files(&[("suggestions.toml", "[index.bibliographic]\nvalues = []")]);
    let path = folder.path().join("catalog.sqlite");
    let earlier = Catalog::open(&path, Practice::new(&config, "si", &[]).unwrap().into()).unwrap();
    earlier.add_all([text::record(&book(""))], "").unwrap();
    drop(earlier);

    let catalog = Catalog::open(&path, Practice::built_in("si")).unwrap();
    assert_eq!(places(&catalog, "l"), ["Ljubljana 1"]);
    assert!(catalog.reindex_step().unwrap());
    assert_eq!(places(&catalog, "l"), ["Ljubljana 1"]);
}
