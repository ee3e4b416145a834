//! Searching for what a correction needs, in the catalogue and in a file.

use crate::common::Library;

const BOOK: &str = "001 ## $a n $b a $c m $d 0 $7 ba";
const PERSON: &str = "001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba";
const TOPIC: &str = "001 ## $a n $b x $c j\n152 ## $b sgc";

fn records() -> String {
    let records = [
        (PERSON, "200 #1 $a Orwell $b George\n400 #1 $a Blair $b Eric"),
        (TOPIC, "250 ## $a Računalništvo\n450 ## $a Informatika"),
        (
            BOOK,
            "100 ## $c 199?\n200 1# $a Živalska farma\n700 #1 $3 1 $a Orwell $b George $4 070\n996 #1 $d lČ\\f2\\n1234",
        ),
        (
            BOOK,
            "100 ## $c 19??\n200 1# $a Tuja knjiga\n700 #1 $3 1 $a Selimović $b Meša\n996 #1 $d II 1234",
        ),
        (
            BOOK,
            "100 ## $c 1995\n200 1# $a Jezik C++ za vse\n600 #1 $3 1 $a Orwell $b George\n606 ## $3 2 $a Računalništvo $2 SGC",
        ),
        (BOOK, "013 ## $a M-2306-7118-7\n200 1# $a Jezik C#\n700 #1 $a O’Brien $b Flann"),
        (
            BOOK,
            "017 ## $a https://doi.org/10.1016/S01(05)67/ab $2 doi\n200 1# $a Jezik C\n700 #1 $a Oʹbrien $b Edna",
        ),
        (
            BOOK,
            "011 ## $l 0023-2424\n200 1# $a ≠L'≠amour Ana+Marko\n700 #1 $a OʻBrien $b Tim\n856 ## $u \n999 ## $q x",
        ),
    ];
    let numbered = (1..)
        .zip(records)
        .map(|(id, (label, rest))| format!("000 ## $x {id}\n{label}\n{rest}\n\n"));
    numbered.collect()
}

fn library() -> Library {
    let library = Library::new();
    library.write("records.txt", records());
    library.run(&["import", "records.txt"]);
    library
}

fn ids(hits: &str) -> String {
    hits.lines().filter_map(|line| line.split('\t').next()).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn finds(library: &Library, query: &str, expected: &str) {
    assert_eq!(ids(&library.output(&["search", query])), expected, "{query}");
}

#[test]
fn the_catalogue_and_a_file_give_the_same_hits() {
    let (library, without_catalog) = (library(), Library::new());
    without_catalog.write("records.txt", records());
    for (query, expected) in [
        ("AU=Blair, Eric", "3"),
        ("blair", "1 3 5"),
        ("(eric (N) blair)/AU", "3"),
        ("SU=blair", "5"),
        ("SU=informat*", "2 5"),
        ("AU=informatika OR TI=blair", ""),
        ("AU=* NOT AU=blair", "4 6 7 8"),
        ("obrien", "6 7 8"),
        ("AU=o'brien", "6 7 8"),
        ("AU=\"obrien flann\" OR AU=Oʼbrien Edna", "6 7"),
        ("AU=brien", "6 8"),
        ("lamour marko", "8"),
        ("C++", "5"),
        ("TI=C", "5 6 7"),
        ("C NOT C++ NOT C#", "7"),
        ("TI=\"jezik c#\"", "6"),
        ("TI=\"c za vse\" OR TI=C NOT C++ NOT C#", "5 7"),
        ("PY=1990:1999", "3 5"),
        ("1900:/PY", "3 4 5"),
        ("PY=1991:1999", "5"),
        ("SG=1234", "3 4"),
        ("SG=Č 2 1234", "3"),
        ("SG=lČ\\f2\\n1234", "3"),
        ("SG=\"II 1234\"", "4"),
        ("(DOI=10.1016/s01(05)67/AB)", "7"),
        ("10.1016/S01(05)67/ab", "7"),
        ("ISMN=979-0-2306-7118-7 AND ISMN=M 2306 7118 7", "6"),
        ("SL=00232424", "8"),
        ("HAS=70X3 NOT HAS=7004", "4"),
        ("HAS=856 OR HAS=856u", ""),
        ("HAS=\"999q\"", "8"),
    ] {
        finds(&library, query, expected);
        let in_file = without_catalog.output(&["search", "--file", "records.txt", query]);
        assert_eq!(ids(&in_file), expected, "{query}, in a file");
    }
}

#[test]
fn a_variant_counts_as_soon_as_its_authority_record_changes() {
    let library = library();
    library.write("book.txt", format!("{BOOK}\n200 1# $a 1984\n700 #1 $3 1 $a Orwell $b George\n"));
    let in_file = |query| library.output(&["search", "--file", "book.txt", "--count", query]);
    assert_eq!(in_file("AU=Blair"), "1\n");
    let steps = ["-e", "set 400a to Burton", "-e", "set 200b to G."];
    library.output(&[&["fix", "--query", "ID=1", "--apply"], &steps[..]].concat());
    finds(&library, "AU=Blair", "");
    finds(&library, "AU=Burton", "3");
    assert_eq!(in_file("AU=Blair"), "0\n");
}

#[test]
fn records_are_found_by_their_history() {
    let library = library();
    library.output(&["fix", "--query", "ID=5", "-e", "add 300 ## $a Opomba", "--apply"]);
    let all = "1 2 3 4 5 6 7 8";
    finds(&library, "BATCH=2", "5");
    finds(&library, "BATCH=last", "5");
    finds(&library, "BATCH=1 NOT BATCH=2: AND jezik", "6 7");
    finds(&library, "ADDED=yesterday: AND CHANGED=2020: AND BY=*", all);
    finds(&library, "ADDED=:2019 OR CHANGED=2001-02-03", "");
    finds(&library, "BATCH=2 (F) CHANGED=2020:", "5");
    finds(&library, "BATCH=2 (F) ADDED=2020:", "");
}

#[test]
fn a_query_that_cannot_mean_what_it_seems_to_is_refused() {
    let library = library();
    library.write("bad.txt", "3\nHlapci\n");
    for (arguments, says) in [
        (&["--file", "records.txt", "NOT ADDED=2026"][..], "no history"),
        (&["BATCH=9"], "no batch"),
        (&["CHANGED=2026-02-30"], "not a date"),
        (&["ADDED=2020 : 2021"], "one value"),
        (&["ADDED>2020"], "followed by ="),
        (&["NOT HAS=210q"], "No format has 210q"),
        (&["HAS=200 a"], "one value"),
        (&["NOT BY=no-such-account"], "no-such-account"),
        (&["NOT DOI=10.1000"], "whole DOI"),
        (&["SG=1:58"], "no ranges"),
        (&["IDS=bad.txt"], "bad.txt: Line 2"),
        (&["IDS=no/such.txt"], "no/such.txt"),
    ] {
        let ran = library.run(&[&["search"], arguments].concat());
        assert!(ran.status == 2 && ran.err.contains(says), "{arguments:?}: {ran:?}");
    }
}

#[test]
fn listed_ids_that_are_not_found_are_named_by_every_command() {
    let library = library();
    library.write("lists/c", library.output(&["search", "jezik"]));
    finds(&library, "IDS=lists/c NOT C#", "5 7");
    library.write("ids.txt", "3\n77\n");
    for command in [
        &["export"][..],
        &["show"],
        &["show", "records.txt"],
        &["check"],
        &["check", "records.txt"],
        &["values", "200a"],
        &["fix", "-e", "add 300 ## $a Opomba", "--apply"],
    ] {
        let ran = library.run(&[command, &["--query", "IDS=ids.txt"]].concat());
        assert!(ran.status == 1 && ran.err.contains("not found (1): 77."), "{command:?}: {ran:?}");
    }
    finds(&library, "opomba", "3");
}

#[test]
fn hits_as_json() {
    let hit: serde_json::Value =
        serde_json::from_str(&library().output(&["search", "--format", "json", "ID=1"])).unwrap();
    assert_eq!(
        hit,
        serde_json::json!({"id": "1", "mask": "conor/PN", "heading": "Orwell, George"})
    );
}

#[test]
fn a_bibliography_knows_its_person_by_a_variant() {
    let library = library();
    let cited = |query| library.output(&["show", "--as", "citation", "--query", query]);
    assert_eq!(cited("AU=Blair OR PN=Blair"), cited("AU=Orwell OR PN=Orwell"));
}

#[test]
fn an_inventory_number_is_found_without_its_zeros() {
    let library = Library::new();
    let book = |number| format!("{BOOK}\n200 1# $a Pesmi\n996 #1 $f {number}\n\n");
    library.write("books.txt", ["000123", "123", "1230"].map(book).concat());
    library.run(&["import", "books.txt"]);
    finds(&library, "IN=123", "1 2");
    finds(&library, "IN=000123", "1");
    finds(&library, "IN=\"123\"", "2");
}

#[test]
fn a_workbook_of_ids_is_refused_as_such() {
    let library = library();
    library.write("ids.xlsx", b"PK\x03\x04");
    assert!(library.run(&["search", "IDS=ids.xlsx"]).err.contains("Save it as CSV"));
}
