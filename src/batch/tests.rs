//! Any recipe, on any records, and then its undo.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::{BatchContext, Recipe};
use crate::catalog::{Catalog, Entry, Query};
use crate::check::Finding;

const LABEL: &str = "001 ## $a n $b a $c m $d 0 $7 ba";
const FIELDS: [&str; 14] = [
    "010 ## $a 86-331-0378-8 $b $d",
    "017 ## $a https://doi.org/10.1000/182 $2 doi",
    "100 ## $b a $c 2001 $h scr",
    "101 1# $a scr $c eng",
    "200 0# $a Сeобе : $e roman $f Miloš Crnjanski",
    "205 ## $a",
    "210 ## $a Bgd $c {space}Nolit,{space} $d 1990",
    "300 ## $a Noc\u{30c}  i dan",
    "423 #1 $1 700 1 $a KOS $b Ana",
    "700 #1 $a GLAJK $c 1954- $4 070",
    "702 #1 $a Kos $4 340",
    "702 #1 $a Zupan $4 730",
    "992 ## $b x",
    "675 ## $a 821",
];

fn step() -> impl Strategy<Value = String> {
    let subfield = || {
        select(&[
            "001a", "001c", "000x", "100h", "200a", "210a", "210c", "300a", "70Xa", "70Xc", "7024",
        ])
    };
    let field =
        || select(&["000", "001", "200", "210", "300", "320", "423", "702", "70X", "992", "XXX"]);
    let text = || select(&["a", "d", "s", "srp", "Bgd", "Kos", "730", "Ž $ {{"]);
    let whole = [
        "trim",
        "normalize",
        "drop empty subfields",
        "strip punctuation",
        "fix all",
        "run tidy",
        "add 300 ## $a N",
    ];
    let action = prop_oneof![
        (select(&["set", "add"]), subfield(), text())
            .prop_map(|(verb, at, new)| format!("{verb} {at} '{new}'")),
        (select(&["replace", "map"]), subfield(), text(), text())
            .prop_map(|(verb, at, old, new)| format!("{verb} {at} '{old}' '{new}'")),
        subfield().prop_map(|at| format!("replace {at} pattern '(.)(.)' with '$2$1'")),
        prop_oneof![subfield(), field()].prop_map(|at| format!("delete {at}")),
        (select(&["move", "copy"]), subfield(), subfield())
            .prop_map(|(verb, at, to)| format!("{verb} {at} to {to}")),
        (select(&["change", "copy"]), field(), field())
            .prop_map(|(verb, at, to)| format!("{verb} {at} to {to}")),
        (field(), select(&["1", "#"])).prop_map(|(at, new)| format!("change {at} ind1 to {new}")),
        field().prop_map(|at| format!("change case of {at} to title")),
        field().prop_map(|at| format!("transliterate {at} to cyrillic")),
        select(whole.to_vec()).prop_map(str::to_owned),
    ];
    let when = select(&["", "", " when has 992", " when no 702 whose 4 is 730"]);
    (action, when).prop_map(|(action, when)| action + when)
}

fn entries(catalog: &Catalog) -> Vec<Entry> {
    catalog.entries(&Query::all()).map(Result::unwrap).collect()
}

fn fatal(catalog: &Catalog, entry: &Entry) -> usize {
    let findings = catalog.practice().checker.check(&entry.record, &entry.mask, catalog);
    findings.into_iter().filter(Finding::is_fatal).count()
}

#[test]
fn any_recipe_followed_by_undo_restores_the_same_records() {
    let record = subsequence(FIELDS.to_vec(), 6..=FIELDS.len())
        .prop_map(|fields| format!("{LABEL}\n{}", fields.join("\n")));
    let cases = (prop::collection::vec(record, 1..5), prop::collection::vec(step(), 1..4));
    let config = Config {
        cases: 120,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    };
    let undone = std::cell::Cell::new(0);
    let outcome = TestRunner::new(config).run(&cases, |(records, steps)| {
        let (catalog, _folder) =
            Catalog::temporary("sr", &records.iter().map(String::as_str).collect::<Vec<_>>());
        let practice = catalog.practice();
        let recipe = Recipe::of_steps(&steps, practice).unwrap();
        let (before, mut batch, mut previewed) = (entries(&catalog), catalog.batch(), Vec::new());
        let faults: Vec<usize> = before.iter().map(|entry| fatal(&catalog, entry)).collect();
        for entry in &before {
            let context = BatchContext { practice, mask: &entry.mask, others: &catalog };
            match recipe.correct(&entry.record, context).filter(|it| it.refusal.is_none()) {
                Some(correction) => {
                    batch.put(entry.revision(), &correction.record, &correction.mask).unwrap();
                    previewed.push(correction.record);
                }
                None => previewed.push((*entry.record).clone()),
            }
        }
        let change = batch.apply("", &mut |_| true).unwrap().change;
        for ((entry, previewed), faults) in entries(&catalog).iter().zip(&previewed).zip(faults) {
            prop_assert_eq!(&*entry.record, previewed);
            prop_assert!(fatal(&catalog, entry) <= faults);
        }
        if let Some(change) = change {
            prop_assert!(catalog.undo(change, &mut |_| true).unwrap().edited_meanwhile.is_empty());
            undone.set(undone.get() + 1);
        }
        let kept = |entries: Vec<Entry>| -> Vec<_> {
            entries
                .into_iter()
                .map(|it| (it.id, it.record, it.mask.name.clone(), it.counts))
                .collect()
        };
        prop_assert_eq!(kept(entries(&catalog)), kept(before));
        Ok(())
    });
    outcome.unwrap();
    assert!(undone.get() > 40, "only {} recipes changed anything", undone.get());
}
