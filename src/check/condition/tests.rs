use std::sync::Arc;

use super::*;
use crate::check::{Lookup, NoLookup, StoredVersion};
use crate::codec::text::record;
use crate::practice::Practice;
use crate::record::Record;

const BOOK: &str = "000 ## $x 9
001 ## $a n $b a $c m $t 1.08
100 ## $b a $c 1999 $d 9999 $e
101 1# $a slv $a ger $c eng
200 1# $a C\u{30c}rke $f Ana $f Eva $g Ivo
700 #1 $a Kos $b Ana $4 070
702 #1 $a Vidmar $4 730 $4 080
702 01 $a Kos $b Ana $4 340
996 #1 $d lP\\n123";

fn parse(text: &str, current: &[&str]) -> Result<Condition, SyntaxError> {
    let current: Vec<Selector> = current.iter().map(|path| path.parse().unwrap()).collect();
    Condition::parse(text, &current, &Practice::built_in("si").definitions)
}

fn ask<T>(
    text: &str,
    others: &dyn Lookup,
    ask: impl Fn(&mut crate::check::PreparedRecord) -> T,
) -> T {
    let (practice, record) = (Practice::built_in("si"), record(text));
    ask(&mut practice.checker.prepare(&record, practice.definitions.mask_for(&record), others))
}

#[track_caller]
fn assert_answers(text: &str, others: &dyn Lookup, cases: &[(&str, bool)]) {
    for &(written, answer) in cases {
        let condition = parse(written, &[]).unwrap_or_else(|error| panic!("{written}: {error}"));
        assert_eq!(ask(text, others, |it| condition.holds(it.at_record())), answer, "{written}");

        let mut fact_index = FactIndex::default();
        let optimized = OptimizedCondition::new(Some(&condition), &mut fact_index);
        let by_facts = ask(text, others, |it| {
            it.facts = fact_index.answers(&record(text));
            optimized.holds(&it.at_record())
        });
        assert_eq!(by_facts, answer, "{written}, optimized");
    }
}

/// The fields of the book for which a condition holds, by position.
fn fields_where(written: &str, path: &str) -> Vec<usize> {
    let (condition, path) = (parse(written, &[path]).unwrap(), path.parse::<Selector>().unwrap());
    let book = record(BOOK);
    let fields = || book.fields_matching(path.tag).map(|(at, _)| at);
    ask(BOOK, &NoLookup, |it| fields().filter(|&at| condition.holds(it.at_field(at))).collect())
}

#[test]
fn each_test_of_the_reference_means_what_it_says() {
    assert_answers(
        BOOK,
        &NoLookup,
        &[
            ("has 700", true),
            ("has 100e", false),
            ("101 ind2 is _", true),
            ("has 530a or 70X4", true),
            ("no 011e, 011f", true),
            ("has no 011 or 700", false),
            ("100b is c, b or a", true),
            ("100b is not a", false),
            ("100l is not ba", true),
            ("100d is 9999", true),
            ("001t is 1.06 to 1.13", true),
            ("100c is 900 to 1998", false),
            ("101a is 101c", false),
            ("702a is 700a", true),
            ("200a is \"Črke\" and length of 200a is 4", true),
            ("200a starts with C", false),
            ("200 contains 'Ev' and 200g does not end with a", true),
            ("200a matches \"(?i)^čr\"", true),
            ("100c < 100d and 100c >= 1999", true),
            ("200a > 0 or 200a <= 0", false),
            ("101 ind1 is 1 and 101 ind2 is #", true),
            ("first 101a is slv and last 101a is ger", true),
            ("101g else first 101a is ger", false),
            ("count of 70X4 is 4 and count of 70X whose 4 is 070, 730 is 2", true),
            ("count of (70X whose 4 is 070 or 730) is 2", true),
            ("(970b else count of 702) > 1", true),
            ("element n of 996d is 123", true),
            ("mask is M or conor/PN and database is cobib and profile is not sr", true),
            ("profile has several-scripts", false),
        ],
    );
}

#[test]
fn or_goes_on_with_a_list_or_starts_another_test() {
    assert_answers(
        BOOK,
        &NoLookup,
        &[
            ("001b is l or a", true),
            ("001b is l or 001c is m", true),
            ("001b is l or has 700", true),
            ("001b is l or 700", false),
            ("001b is l or m and has 700 or 101 ind1 is 1", true),
            ("has 700 or has 710 and has 711", true),
            ("(has 700 or has 710) and has 711", false),
            ("not 001b is l or m", true),
        ],
    );
}

#[test]
fn whose_keeps_to_one_occurrence() {
    assert_answers(
        BOOK,
        &NoLookup,
        &[
            ("7024 is 730 and 702a is Kos", true),
            ("has 702 whose 4 is 730 and a is Kos", false),
            ("has 702 whose 4 is 730 and no b and 001c is m", true),
            ("702a whose 4 is 340 is Kos", true),
            ("has 702 that has no 4", false),
            ("has 700 that has another 70X whose same ab", true),
            ("has 200f whose directly after f and value is Eva", true),
            ("has 200g whose before f or after g", false),
        ],
    );
}

#[test]
fn a_path_that_covers_the_field_in_hand_means_that_one() {
    assert_eq!(fields_where("4 is 730", "702"), [6]);
    assert_eq!(fields_where("7024 is 730", "702"), [6]);
    assert_eq!(fields_where("70X ind1 is 0", "702"), [7]);
    assert_eq!(fields_where("any 7024 is 730", "702"), [6, 7]);
    assert_eq!(fields_where("has earlier 70X whose same ab", "70X"), [7]);
    assert_eq!(fields_where("has another 70X whose a is this a", "70X"), [5, 7]);
    let relator = parse("7024 is 080 and any 4 is 730", &["7024"]).unwrap();
    assert_eq!(
        ask(BOOK, &NoLookup, |it| [1, 2].map(|at| relator.holds(it.at_subfield(6, at)))),
        [false, true]
    );
}

struct Around(Arc<Record>);

impl Lookup for Around {
    fn by_id(&self, _id: &str) -> Option<Arc<Record>> {
        Some(Arc::clone(&self.0))
    }

    fn stored(&self, _id: &str) -> Option<StoredVersion> {
        Some(StoredVersion { record: Arc::clone(&self.0), typology_locked: true })
    }
}

#[test]
fn a_record_that_is_not_found_decides_nothing() {
    let part = "000 ## $x 2\n001 ## $b a $c a $t 1.16\n464 #1 $1 7";
    let cases = ["no host 001t", "001b is not host 001b", "not host 001b is a", "001t changed"];
    assert_answers(part, &NoLookup, &cases.map(|case| (case, false)));
    assert_answers(part, &NoLookup, &[("no host", true), ("no host 001t or has 464", true)]);
    let around = Around(Arc::new(record("001 ## $b l $c a")));
    assert_answers(part, &around, &cases.map(|case| (case, true)));
    assert_answers(
        part,
        &around,
        &[("001c changed", false), ("has host and typology-locked", true)],
    );
}

#[test]
fn a_mistake_is_pointed_at() {
    for (text, at, words) in [
        ("992", 3, "\"has\" before the path"),
        ("has 700 and", 11, "ends where a path"),
        ("200a is \"Seobe", 8, "never closed"),
        ("a is x", 0, "needs a field"),
        ("100c > soon", 7, "whole number"),
        ("200a matches \"(\"", 13, "unclosed group"),
        ("205a is not empty", 12, "counts as absent"),
        ("215d is 100cm", 8, "in quotes"),
        ("101 ind1 is 11", 12, "indicator"),
        ("100c is 2010 to 1990", 8, "lower value"),
        ("200a matches \"\u{8}a\"", 13, "control character"),
        ("101ind1 is 1", 0, "a path"),
        ("mask is PM", 8, "\"PM\""),
        ("(has 700", 8, "\")\""),
        ("200a is Na Drini", 11, "Drini"),
        ("010a is valid upc", 14, "isbn"),
        (&"(".repeat(5000), 13, "nested"),
    ] {
        let error = parse(text, &[]).unwrap_err();
        assert!(error.at == at && error.message.contains(words), "{text}: {error:?}");
    }
}

#[test]
fn no_run_of_words_makes_the_parser_or_the_answer_panic() {
    let words = "( ) , has no not and or is whose that this same a 4 $č 702 70X4 XXX ind1 value code host \
        stored first count of else element to < \" 'x' „ changed matches after directly another valid";
    let words: Vec<&str> = words.split_whitespace().collect();
    let (mut random, mut parsed) = (fastrand::Rng::with_seed(7), 0);
    for _ in 0..20_000 {
        let text: Vec<&str> =
            (0..random.usize(1..6)).map(|_| words[random.usize(..words.len())]).collect();
        if let Ok(condition) = parse(&text.join(" "), &["7024"]) {
            parsed += 1;
            ask(BOOK, &NoLookup, |it| {
                [it.at_record(), it.at_subfield(6, 9)].map(|at| condition.holds(at))
            });
        }
    }
    assert!(parsed > 20, "{parsed}");
}

#[test]
fn a_template_takes_its_values_from_the_record() {
    let practice = Practice::built_in("si");
    let text = "{{{700a}}} ({count of 702}){210a} {";
    let template = Template::parse(text, &[], &practice.definitions).unwrap();
    assert_eq!(ask(BOOK, &NoLookup, |it| template.fill_translated(it.at_record())), "{Kos} (2) {");
    assert_eq!(ask(BOOK, &NoLookup, |it| template.fill(it.at_record())), "");
}
