use super::*;
use crate::codec::text::to_text;
use crate::duplicates::{Choice, Comparison, Merge};
use crate::record::RecordId;
use crate::test_support::record;

fn plan(store: &Store, numbers: &[i64]) -> Merge {
    let numbers = Vec::from_iter(numbers.iter().copied().map(RecordId));
    Merge::plan(store, &Practice::built_in("si"), &numbers, None, &mut |_| true).unwrap()
}

#[track_caller]
fn merge(store: &Store, numbers: &[i64]) -> Merge {
    let merge = plan(store, numbers);
    merge.apply(store, &mut |_| true).unwrap();
    merge
}

/// The record's fields whose tag starts so.
fn fields(store: &Store, number: i64, start: &str) -> Vec<String> {
    let text = to_text(&store.require(RecordId(number)).unwrap().record);
    text.lines().filter(|line| line.starts_with(start)).map(str::to_owned).collect()
}

fn all(store: &Store) -> Vec<Vec<String>> {
    store.numbers(&Default::default()).unwrap().iter().map(|it| fields(store, it.0, "")).collect()
}

fn add_note(store: &Store, number: i64) {
    let opened = store.require(RecordId(number)).unwrap();
    let record = record(&format!("{}\n992 ## $b later", to_text(&opened.record).trim_end()));
    let update = crate::store::RecordUpdate { mask: opened.mask.clone(), before: opened, record };
    assert_eq!(
        store.batch_of(vec![update]).unwrap().apply("", &mut |_| true).unwrap().applied.changed,
        1
    );
}

#[test]
fn a_name_takes_over_the_links_and_keeps_the_other_forms() {
    let (store, _folder) = catalog(&[
        format!(
            "{PERSON}200 #1 $a Cankar $b Ivan $f 1876-1918\n400 #1 $a Saveljev $b Ivan\n500 #1 $3 2 $a Cankar $b I."
        ),
        format!(
            "{PERSON}200 #1 $a Cankar $b I. $r 12345\n340 ## $a Pisatelj\n400 #1 $a SAVELJEV $b Ivan\n400 #1 $a Trošan\n400 #1 $a Cankar $b Ivan $f 1876-1918"
        ),
        format!(
            "{BOOK}200 1# $a Hlapci\n700 #1 $3 2 $a Cankar $b I. $4 070\n900 #1 $3 2 $a Trošan"
        ),
        format!(
            "{BOOK}200 1# $a Erotika\n700 #1 $3 1 $a Cankar $b Ivan $f 1876-1918 $4 070\n701 #1 $3 2 $a Cankar $b I. $4 070"
        ),
        format!("{BOOK}200 1# $a Derviš i smrt\n700 #1 $3 2 $a Selimović $b Meša $4 070"),
        "001 ## $a d $b x $c a $x 2\n200 #1 $a Canker $b I.".to_owned(),
    ]);
    let before = all(&store);
    let merge = merge(&store, &[1, 2]);
    assert_eq!(fields(&store, 1, "2"), ["200 #1 $a Cankar $b Ivan $f 1876-1918 $r 12345"]);
    assert_eq!(fields(&store, 1, "3"), ["340 ## $a Pisatelj"]);
    assert_eq!(
        fields(&store, 1, "4"),
        ["400 #1 $a Saveljev $b Ivan", "400 #1 $a Trošan", "400 #1 $a Cankar $b I."]
    );
    assert_eq!(fields(&store, 1, "5"), [""; 0], "it must not link to itself");
    assert!(
        merge.report.contains(&"  500 #1 $3 2 $a Cankar $b I.".to_owned()),
        "{:?}",
        merge.report
    );
    assert_eq!(fields(&store, 2, "001"), ["001 ## $a d $b x $c a $x 1"]);
    assert_eq!(
        fields(&store, 3, "7"),
        ["700 #1 $3 1 $a Cankar $b Ivan $f 1876-1918 $7 12345 $4 070 $9 2"]
    );
    assert_eq!(fields(&store, 3, "9"), ["900 #1 $3 1 $a Trošan"]);
    assert_eq!(fields(&store, 4, "7").len(), 1, "{:?}", fields(&store, 4, "7"));
    assert_eq!(fields(&store, 5, "7"), ["700 #1 $3 2 $a Selimović $b Meša $4 070"]);
    assert!(merge.cautions.iter().any(|it| it.contains("(1): 5.")), "{:?}", merge.cautions);
    assert_eq!(fields(&store, 6, "001"), ["001 ## $a d $b x $c a $x 1"]);

    let batch = store.undoable_batches().unwrap().remove(0).change.unwrap().id;
    store.undo(Some(batch), &mut |_| true).unwrap();
    assert_eq!(all(&store), before);
}

#[test]
fn a_book_takes_over_holdings_and_parts_and_names_what_it_drops() {
    let (store, _folder) = catalog(&[
        format!(
            "{BOOK}010 ## $a 0-306-40615-2\n200 1# $a Poezije\n210 ## $a Ljubljana $d 1847\n215 ## $a 191 str.\n610 0# $a lirika\n996 #1 $f 1"
        ),
        format!(
            "{BOOK}010 ## $a 9780306406157 $b broš.\n200 1# $a Poezje\n210 ## $a Ljubljana $c Blaznik $d 1847\n215 ## $a 192 str.\n610 0# $a Lirika\n610 0# $a soneti\n996 #1 $f 1\n996 #1 $f 2"
        ),
        format!("{BOOK}200 1# $a Poezije\n610 0# $a soneti\n996 #1 $f 3"),
        format!("{ARTICLE}200 0# $a Sonetni venec\n464 #1 $1 2"),
    ]);
    let merge = merge(&store, &[1, 2, 3]);
    assert_eq!(
        fields(&store, 1, "")[2..].join("\n"),
        "010 ## $a 0-306-40615-2 $b broš.\n200 1# $a Poezije\n210 ## $a Ljubljana $c Blaznik $d 1847\n215 ## $a 191 str.\n\
         610 0# $a lirika\n610 0# $a soneti\n996 #1 $f 1\n996 #1 $f 2\n996 #1 $f 3"
    );
    for dropped in ["  200 $a Poezje", "  215 $a 192 str."] {
        assert!(merge.report.iter().any(|line| line == dropped), "{:?}", merge.report);
    }
    assert_eq!([fields(&store, 2, "996"), fields(&store, 3, "996")].concat(), [""; 0]);
    assert_eq!(fields(&store, 4, "464"), ["464 #1 $1 1"]);
    assert!(merge.changes[0].caused.iter().all(|it| !it.message.contains("inventory")));
    assert!(found_in(&store).groups.is_empty());
}

#[test]
fn a_name_keeps_its_roles_and_its_link_and_a_namesake_stays_beside_it() {
    let translator = "702 #1 $a Novak $b Janez $4 730";
    let linked = "702 #1 $3 3 $a Novak $b Janez $f 1940- $4 340";
    let (author, younger) =
        ("701 #1 $a Novak $b Janez $4 070", "702 #1 $a Novak $b Janez $f 1975- $4 730");
    let with_both_roles = format!("{linked} $4 730");
    let main = "700 #1 $a Novak $b Janez $4 070";
    let cases: [(_, _, &[&str], _); 5] = [
        (translator, author, &[author, translator], ""),
        (translator, linked, &[&with_both_roles], ""),
        (younger, linked, &[younger, linked], "may not be duplicates"),
        (author, main, &[author], main),
        (linked, "702 #1 $a Novak $b Janez $c dr. $4 340", &[linked], "$c dr. (Novak, Janez)"),
    ];
    for (own, other, expected, said) in cases {
        let book = |name| format!("{BOOK}200 1# $a Pesmi\n{name}");
        let person = format!("{PERSON}200 #1 $a Novak $b Janez $f 1940-");
        let (store, _folder) = catalog(&[book(own), book(other), person]);
        let merge = merge(&store, &[1, 2]);
        assert_eq!(fields(&store, 1, "7"), expected);
        let report = [merge.report, merge.cautions].concat().join("\n");
        assert!(report.contains(said) && report.is_empty() == said.is_empty(), "{report}");
    }
}

#[test]
fn a_merge_is_not_undone_by_halves_in_any_store() {
    let description = "100 ## $c 1910 $h slv $l ba\n101 0# $a slv\n200 0# $a Hlapci\n\
                       210 ## $a Ljubljana $c Schwentner $d 1910\n675 ## $c 82";
    let records = [1, 2].map(|id| format!("000 ## $x {id}\n{BOOK}{description}\n996 #1 $f {id}"));
    for (store, _folder) in [catalog(&records), file(&records)] {
        merge(&store, &[1, 2]);
        let change = store.undoable_batches().unwrap().remove(0).change.map(|it| it.id);
        assert_eq!(store.preview_undo(change, &mut |_| true).unwrap().dropped.holdings, 0);
        let opened = store.require(RecordId(2)).unwrap();
        let edited = record(&to_text(&opened.record).replace("Hlapci", "Hlapec"));
        let saved = store.save(&edited, &opened.mask, &opened).unwrap();
        assert!(matches!(saved, crate::store::Saved::Done { .. }));
        let before = all(&store);
        let error = store.undo(change, &mut |_| true).unwrap_err().to_string();
        assert!(error.contains("changed since: 2."), "{error}");
        assert_eq!(all(&store), before);
    }
}

#[test]
fn articles_follow_their_serial_by_its_number() {
    for (own, expected) in [("011 ## $e 0023-2424\n", "0023-2424"), ("", "0028-0836")] {
        let records = [
            format!("000 ## $x 1\n{SERIAL}{own}200 1# $a Knjižnica"),
            format!("000 ## $x 2\n{SERIAL}011 ## $e 0028-0836\n200 1# $a Knjiznica"),
            format!("000 ## $x 3\n{ARTICLE}011 ## $a 0028-0836\n200 0# $a Uvodnik"),
        ];
        for (store, _folder) in [catalog(&records), file(&records)] {
            assert_eq!(merge(&store, &[1, 2]).cautions.len(), usize::from(!own.is_empty()));
            assert_eq!(fields(&store, 3, "011"), [format!("011 ## $a {expected}")]);
            let article = store.require(RecordId(3)).unwrap().record;
            let host = Practice::built_in("si").checker.host(&article, &*store.lookup()).unwrap();
            assert_eq!(host.id(), Some("1"));
        }
    }
}

#[test]
fn in_a_file_a_record_without_an_id_is_removed() {
    let (store, _folder) =
        file(&[1, 2].map(|copy| format!("{BOOK}200 1# $a Hlapci\n996 #1 $f {copy}")));
    let before = all(&store);
    merge(&store, &[2, 1]);
    assert_eq!((all(&store).len(), fields(&store, 1, "996").len()), (1, 2));
    store.undo(None, &mut |_| true).unwrap();
    assert_eq!(all(&store), before);
}

#[test]
fn no_fatal_finding_is_added() {
    let (store, _folder) = catalog(&[
        format!("{BOOK}200 1# $a Hlapci"),
        format!("{BOOK}011 ## $a 0023-2424\n200 1# $a Hlapci\n300 ## $a Ponatis"),
        format!("{BOOK}200 1# $a Hlapci\n998 ## $e sc $k 1998-"),
    ]);
    let mut chosen =
        Comparison::open(&store, &Practice::built_in("si"), [1, 2].map(RecordId)).unwrap();
    assert!(chosen.choose(2, Choice::Right));
    let numbers = [1, 2].map(RecordId);
    let forced =
        Merge::plan(&store, &Practice::built_in("si"), &numbers, Some(&chosen), &mut |_| true)
            .unwrap();
    assert!(forced.refusals[0].contains("fatal") && forced.apply(&store, &mut |_| true).is_err());

    assert!(merge(&store, &[1, 2]).report.contains(&"  011 ## $a 0023-2424".to_owned()));
    assert_eq!((fields(&store, 1, "011").len(), fields(&store, 1, "300").len()), (0, 1));
    assert!(plan(&store, &[1, 3]).refusals[0].contains("fatal"), "holdings are never left behind");
}

#[test]
fn other_kinds_replaced_records_and_locks_are_refused() {
    let article =
        |typology: &str| format!("001 ## $a n $b a $c a $d 2 $t {typology} $7 ba\n200 0# $a Uvod");
    let (store, _folder) = catalog(&[
        article("1.01"),
        article("1.04"),
        format!("{BOOK}200 1# $a Uvod"),
        format!("{PERSON}200 #1 $a Uvod"),
        "001 ## $a n $b x $c b\n210 02 $a Uvod".to_owned(),
    ]);
    for numbers in [[1, 3], [3, 4], [4, 5]] {
        assert!(plan(&store, &numbers).refusals[0].contains("another kind"));
    }
    store.catalog().unwrap().verify_typology(RecordId(2)).unwrap();
    assert!(plan(&store, &[1, 2]).refusals[0].contains("verified"));
    assert!(merge(&store, &[2, 1]).report.contains(&"  001 $t 1.01".to_owned()));
    assert!(plan(&store, &[2, 1]).refusals[0].contains("already marked"));
}

#[test]
fn a_change_by_a_colleague_stops_the_whole_merge() {
    // With many books, the batch is written in stages.
    for books in [1, 250] {
        let mut records = vec![format!("{PERSON}200 #1 $a Kos $b Ana"); 2];
        records
            .resize(2 + books, format!("{BOOK}200 1# $a Pesmi\n700 #1 $3 2 $a Kos $b Ana $4 070"));
        let (store, _folder) = catalog(&records);
        let previewed = plan(&store, &[1, 2]);
        add_note(&store, 3);
        let before = all(&store);
        let error = previewed.apply(&store, &mut |_| true).err().unwrap().to_string();
        assert!(error.contains("Record 3 has just been changed"), "{error}");
        assert_eq!(all(&store), before);
        assert_eq!(merge(&store, &[1, 2]).changes.len(), 2 + books);
    }
}

#[test]
fn a_dismissal_holds_for_the_replacement() {
    let (store, _folder) = catalog(&vec![format!("{PERSON}200 #1 $a Kos $b Ana"); 3]);
    store.set_dismissed(&[2, 3].map(RecordId), true).unwrap();
    merge(&store, &[1, 2]);
    assert!(found_in(&store).groups.is_empty());
    store.set_dismissed(&[1, 3].map(RecordId), false).unwrap();
    assert_eq!(groups(&found_in(&store)), [[1, 3]]);
}
