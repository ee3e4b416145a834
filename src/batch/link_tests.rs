//! `link`, against a catalogue of authority records.

use std::borrow::Cow;

use super::{BatchContext, Recipe, Remarks};
use crate::catalog::Catalog;
use crate::codec::text::{record, to_text};

const PERSON: &str = "001 ## $a n $b x $c a";
const TOPIC: &str = "001 ## $a n $b x $c j\n152 ## $b sgc";

fn authorities() -> Vec<String> {
    let records = [
        (PERSON, "200 #1 $a Cankar $b Ivan $f 1876-1918 $r 111"),
        (PERSON, "200 #1 $a Orwell $b George $f 1903-1950\n400 #1 $a Blair $b Eric"),
        (PERSON, "200 #1 $a Kos $b Ana $f 1950-"),
        (PERSON, "200 #1 $a Kos $b Ana $f 1980-"),
        (
            PERSON,
            "200 #1 $7 cb $a Андрић $b Иво\n200 #1 $7 ba $a Andrić $b Ivo\n400 #1 $a Андрић $b Иван",
        ),
        ("001 ## $a d $b x $c a", "200 #1 $a Zupan $b Jože"),
        (TOPIC, "250 ## $a Fizika\n450 ## $a Naravoslovje $x Fizika"),
        (TOPIC, "250 ## $a Fizika $x Zgodovina"),
        ("001 ## $a n $b x $c j\n152 ## $b nuk", "250 ## $a Kemija"),
        (PERSON, "200 #1 $a Vidmar $b Eva"),
        (PERSON, "200 #1 $a Novak $b Eva\n400 #1 $a Vidmar $b Eva $f 1960-"),
        ("001 ## $a d $b x $c a $x 1", "200 #1 $a Cankar $b Janez"),
    ];
    let numbered = (1..).zip(records);
    numbered.map(|(id, (label, fields))| format!("000 ## $x {id}\n{label}\n{fields}")).collect()
}

/// Each case is a book's fields, and what the step makes of them or says about them.
#[track_caller]
fn assert_links(step: &str, cases: &[(&str, &str)]) {
    let records = authorities();
    let (catalog, _folder) =
        Catalog::temporary("sr", &Vec::from_iter(records.iter().map(String::as_str)));
    let practice = catalog.practice();
    let recipe = Recipe::of_steps(&[step], practice).unwrap();
    let mask = practice.definitions.mask("cobib/M").unwrap();
    for (before, expected) in cases {
        let label = "001 ## $a n $b a $c m $d 0 $7 ba\n";
        let (book, mut remarks) = (record(&format!("{label}{before}")), Remarks::default());
        let mut after = Cow::Borrowed(&book);
        recipe.run(&mut after, BatchContext { practice, mask, others: &catalog }, &mut remarks);
        let mut outcome = Vec::from_iter(
            (*after != book).then(|| to_text(&after).replace(label, "").trim().to_owned()),
        );
        for heading in remarks.unlinked {
            let fitting =
                heading.candidates.iter().filter(|it| it.fits).map(|it| format!(" {}", it.id));
            outcome.push(heading.obstacle.label() + &fitting.collect::<String>());
        }
        outcome.extend(remarks.refusal);
        assert_eq!(outcome.join("\n"), *expected, "{before}");
    }
}

#[test]
fn a_heading_or_a_variant_is_linked_in_either_script_and_keeps_its_roles() {
    let orwell = "702 #1 $3 2 $a Orwell $b George $f 1903-1950 $4 730 $4 340";
    assert_links(
        "link 70X",
        &[
            ("702 #1 $a ORWELL, $b George $4 730 $4 340", orwell),
            ("702 #1 $a Blair $b Eric $4 730 $4 340", orwell),
            ("702 #1 $a Blair $b Eric $f 1903-1950 $4 730 $4 340", orwell),
            ("700 #1 $a Кос $b Ана $f 1980-", "700 #1 $3 4 $a Kos $b Ana $f 1980-"),
            ("700 #1 $a Андрић $b Иво", "700 #1 $3 5 $a Andrić $b Ivo $s ba"),
        ],
    );
}

#[test]
fn what_could_be_someone_else_is_not_linked() {
    assert_links(
        "link",
        &[
            ("700 #1 $a Kos $b Ana", "ambiguous 3 4"),
            ("000 ## $x 3\n700 #1 $a Kos $b Ana", "ambiguous 3 4"),
            ("700 #1 $a Vidmar $b Eva", "ambiguous 10 11"),
            ("700 #1 $a Cankar $b Ivan $f 1950-", "unmatched"),
            ("700 #1 $a Cankar $b Ivan $7 222", "unmatched"),
            ("700 #1 $a Blair $b Eric $f 1970-", "unmatched"),
            ("700 #1 $a Zupan $b Jože", "unmatched"),
            ("710 02 $a Cankar $b Ivan", "unmatched"),
            ("607 ## $a Fizika", "unmatched"),
            ("606 ## $a Kemija", "unmatched"),
            ("606 ## $a Fizika $2 NUK", ""),
            ("700 #1 $3 99 $a Cankar $b Ivan", ""),
        ],
    );
}

#[test]
fn the_longest_heading_is_taken_and_the_books_own_subdivisions_stay() {
    assert_links(
        "link 60X",
        &[
            ("606 ## $a Fizika $y Srbija", "606 ## $3 7 $a Fizika $y Srbija $2 SGC"),
            (
                "606 ## $a Fizika $x Zgodovina $z 20. st.",
                "606 ## $3 8 $a Fizika $x Zgodovina $z 20. st. $2 SGC",
            ),
            (
                "606 ## $a Naravoslovje $x Fizika $y Srbija",
                "606 ## $3 7 $a Fizika $y Srbija $2 SGC",
            ),
            ("606 ## $a Naravoslovje", "unmatched"),
            ("700 #1 $a Blair $b Eric", ""),
        ],
    );
}

#[test]
fn no_field_is_doubled_and_no_parallel_script_is_lost() {
    let orwell = "702 #1 $3 2 $a Orwell $b George $f 1903-1950 $4 730";
    assert_links(
        "link 70X",
        &[
            (&format!("{orwell}\n702 #1 $a Blair $b Eric $4 730"), orwell),
            ("702 #1 $a Blair $b Eric\n702 #1 $a Orwell $b George $4 730", orwell),
            (
                "702 #1 $a Андрић $b Иво\n702 #1 $a Andrić $b Ivo",
                "702 #1 $3 5 $a Андрић $b Иво $s cb\n702 #1 $3 5 $a Andrić $b Ivo $s ba",
            ),
            (
                "702 #1 $a Андрић $b Иван\n702 #1 $a Andrić $b Ivo",
                "702 #1 $3 5 $a Андрић $b Иво $s cb\n702 #1 $3 5 $a Andrić $b Ivo $s ba",
            ),
            (
                "702 #1 $a Кос $b Ана $f 1950-\n702 #1 $a Kos $b Ana $f 1950-",
                "702 #1 $a Кос $b Ана $f 1950-\n702 #1 $3 3 $a Kos $b Ana $f 1950-\nother script 3",
            ),
        ],
    );
}

#[test]
fn a_chosen_record_must_be_one_that_the_field_can_link_to() {
    let kos = "700 #1 $a Kos $b Ana";
    assert_links(
        "link 70X to 4 when a is Kos",
        &[(kos, "700 #1 $3 4 $a Kos $b Ana $f 1980-"), ("700 #1 $a Kosi", "")],
    );
    assert_links("link 70X to 7", &[(kos, "Record 7 is not of a kind that 700 links to.")]);
    assert_links("link 70X to 12", &[(kos, "Record 12 has been replaced by record 1.")]);
    assert_links("link 70X to 6", &[(kos, &tr!("check-link-deleted", id = 6))]);
}

#[test]
fn a_book_is_not_linked_to_someone_who_was_born_after_it() {
    let (name, linked) =
        ("700 #1 $a Orwell $b George", "700 #1 $3 2 $a Orwell $b George $f 1903-1950");
    for (date, is_linked) in [
        ("100 ## $c 1900", false),
        ("210 ## $d [1850?]", false),
        ("100 ## $c 19??", true),
        ("100 ## $c 1900 $d 9999", true),
        ("210 ## $d 1900-", true),
        ("100 ## $c 1949", true),
    ] {
        let expected = if is_linked { format!("{date}\n{linked}") } else { "unmatched".to_owned() };
        assert_links("link", &[(&format!("{date}\n{name}"), &expected)]);
    }
}

#[test]
fn a_target_that_was_merged_since_the_preview_stops_the_batch() {
    let records = authorities();
    let (catalog, _folder) =
        Catalog::temporary("sr", &Vec::from_iter(records.iter().map(String::as_str)));
    let links = std::sync::Arc::clone(&catalog.practice().links);
    let store = crate::store::Store::of_catalog(catalog.into());
    let require = |id| {
        let targets = [crate::record::RecordId(id)].into_iter().collect();
        let before = store.require(crate::record::RecordId(2)).unwrap();
        let mut record = before.record.clone();
        record.fields.extend(crate::test_support::record("300 0# $a Opomba").fields);
        let update = crate::store::RecordUpdate { mask: before.mask.clone(), before, record };
        let mut batch = store.batch_of(vec![update]).unwrap();
        super::require_linkable(&mut batch, &targets, &store, &links).map(|()| batch)
    };
    assert!(require(1).is_ok() && require(99).is_err());
    assert!(require(12).err().unwrap().to_string().contains("replaced by record 1."));

    let (checked, catalog) = (require(1).unwrap(), store.catalog().unwrap());
    catalog.delete(catalog.require(crate::record::RecordId(1)).unwrap().revision()).unwrap();
    let error = checked.apply("", &mut |_| true).err().unwrap().to_string();
    assert!(error.contains("Record 1 has just been changed"), "{error}");
    assert!(require(1).is_err());
}
