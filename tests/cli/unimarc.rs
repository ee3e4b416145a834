//! `--from-unimarc` and `--to-unimarc`, through the binary.

use crate::common::{Library, sample};

const THEIRS: &str = "LDR 00000nam0 2200000   450 \n001 X77\n\
    100 ## $a 20200101d2019    m  y0slvy50      ba\n101 0# $a slv\n102 ## $a SI\n\
    200 1# $a Na klancu\n700 #1 $3 1 $a Cankar $b Ivan $4 070\n997 ## $a =1+1\n";

const OURS: &str = "000 ## $x 5\n001 ## $a n $b a $c m $d 0 $t 2.05 $7 ba\n\
    100 ## $b d $c 2019 $h slv $l ba\n101 0# $a slv\n102 ## $a svn\n200 1# $a Na klancu\n";

#[test]
fn what_is_left_out_is_told_record_by_record() {
    let ran =
        Library::new().run_with_input(&["convert", "-", "--from-unimarc", "--to", "text"], THEIRS);
    assert_eq!(ran.status, 0, "{ran:#?}");
    for line in ["035 ## $a X77\n", "102 ## $a svn\n", "700 #1 $a Cankar $b Ivan $4 070\n"] {
        assert!(ran.out.contains(line), "{ran:#?}");
    }
    for line in
        ["Record 1 X77\n", "  7003  1  (left out", "  997  $a =1+1  (left out", "1 record has"]
    {
        assert!(ran.err.contains(line), "{ran:#?}");
    }
}

#[test]
fn an_import_converts_and_can_report_to_a_spreadsheet() {
    let library = Library::new();
    library.write("theirs.txt", THEIRS);
    library.output(&["import", "theirs.txt", "--from-unimarc", "--report", "lost.csv"]);
    assert!(library.output(&["export"]).contains("001 ## $a n $b a $c m $d 0 $7 ba\n"));
    let report = library.read("lost.csv");
    assert!(report.starts_with("\u{feff}record,id,place,value,outcome"), "{report}");
    assert!(report.contains("1,X77,7003,1,"), "{report}");
}

#[test]
fn a_report_replaces_an_earlier_report_and_never_records() {
    let library = Library::new();
    library.write("a.txt", THEIRS);
    library.write("b.txt", THEIRS);
    let ran = library.run(&["import", "--from-unimarc", "--report", "a.txt", "b.txt"]);
    assert!(ran.status == 2 && ran.err.contains("is no report"), "{ran:#?}");
    assert_eq!(library.read("a.txt"), THEIRS);
    for _ in 0..2 {
        library.output(&["import", "--from-unimarc", "--report", "lost", "b.txt"]);
    }
}

#[test]
fn an_export_has_a_leader_a_number_and_positions() {
    let library = Library::new();
    library.write("ours.txt", OURS);
    library.output(&["import", "ours.txt"]);
    let ran = library.run(&["export", "--to-unimarc", "--to", "iso2709", "-o", "out.mrc"]);
    assert_eq!(ran.status, 0, "{ran:#?}");
    assert!(ran.err.contains("001t  2.05"), "{ran:#?}");
    let file = library.read("out.mrc");
    assert_eq!(file[..12], format!("{:05}nam0 22", file.len()));
    assert_eq!(&file[20..24], "450 ");
    let fields: Vec<&str> = file.split('\u{1e}').collect();
    assert_eq!(fields[1], "5");
    let general = fields[2].strip_prefix("  \u{1f}a").unwrap();
    assert_eq!((general.len(), &general[8..13], &general[22..25]), (36, "d2019", "slv"));
    assert!(fields.contains(&"  \u{1f}aSI"));
}

#[test]
fn a_marc_21_record_is_refused_and_the_others_go_on() {
    let input =
        format!("LDR 00000nam  2200000 a 4500\n008 990101s1999\n245 10 $a Poems\n\n{THEIRS}");
    let ran =
        Library::new().run_with_input(&["convert", "-", "--from-unimarc", "--to", "text"], input);
    assert_eq!(ran.status, 1, "{ran:#?}");
    assert!(ran.err.contains("MARC 21") && ran.out.contains("Na klancu"), "{ran:#?}");
    assert!(!ran.out.contains("Poems"));
}

/// The values of the first field 2XX of each record in a text, but for its control subfields.
fn headings(text: &str) -> Vec<(&str, Vec<&str>)> {
    let heading = |record| {
        let line = str::lines(record).find(|line| line.starts_with('2')).unwrap();
        let values = line.split(" $").skip(1).filter(|part| part.starts_with(char::is_alphabetic));
        (&line[..3], values.map(|part| part[1..].trim()).collect())
    };
    text.trim().split("\n\n").map(heading).collect()
}

#[test]
fn the_french_authorities_get_their_masks_and_keep_their_headings() {
    let Some(file) = sample("bnf-authorities.xml") else { return };
    let library = Library::new();
    let theirs = library.output(&["convert", &file, "--to", "text"]);
    let ours = library.output(&["convert", &file, "--to", "text", "--from-unimarc"]);
    assert_eq!(headings(&ours).len(), 191);
    assert_eq!(headings(&ours), headings(&theirs));

    library.output(&["import", &file, "--from-unimarc"]);
    let masks = [
        ("200", "PN"),
        ("210", "CB"),
        ("215", "GN"),
        ("220", "FN"),
        ("230", "UT"),
        ("240", "NT"),
        ("250", "TN"),
        ("280", "FS"),
    ];
    let mut placed = 0;
    for (tag, mask) in masks {
        let found = library.run(&["export", "--query", &format!("MASK={mask}")]).out;
        let with_tag = |text: &str| text.lines().filter(|line| line.starts_with(tag)).count();
        assert_eq!(with_tag(&found), with_tag(&ours), "{mask}");
        placed += headings(&theirs).iter().filter(|heading| heading.0 == tag).count();
    }
    assert_eq!(placed, 189);
    let faulty = library.output(&["export", "--query", "ERR=F"]);
    assert_eq!(Vec::from_iter(headings(&faulty).iter().map(|it| it.0.to_string())), ["216", "216"]);
}

#[test]
fn the_florentine_books_make_proper_cards() {
    let Some(file) = sample("florence-books.mrc") else { return };
    let library = Library::new();
    library.output(&["import", &file, "--from-unimarc"]);
    let cards = library.output(&["show"]);
    let area = regex::Regex::new(r"(?m)^.+\. - .+ : .+\. - .+ ; 2\d cm").unwrap();
    assert_eq!(
        (area.find_iter(&cards).count(), cards.matches("\nISBN ").count()),
        (5, 5),
        "{cards}"
    );
    assert!(!cards.contains(|c: char| c.is_control() && c != '\n'), "{cards}");
    // One book came out over several years, and its last year is blank, which means unknown.
    assert!(library.output(&["export"]).contains("$b g $c 1978 $d ????"));
    assert_eq!(library.output(&["search", "--count", "ERR=F"]), "0\n");
}

#[test]
fn an_embedded_field_keeps_its_number_and_says_nothing_of_the_outer_record() {
    let ours = format!("{OURS}330 ## $a P ≠ NP, a ≠ b\n481 #1 $1 00112345 $1 011## $a 1234-5679\n");
    let ran =
        Library::new().run_with_input(&["convert", "-", "--to-unimarc", "--to", "text"], ours);
    assert!(ran.out.contains("$1 00112345") && ran.out.contains("P ≠ NP, a ≠ b"), "{ran:#?}");
    assert!(!ran.out.contains("\n461") && ran.err.contains("1234-5679"), "{ran:#?}");
}

#[test]
fn an_authority_record_with_245_is_not_marc_21() {
    let theirs = "LDR 00000nx##h2200000###45##\n001 X1\n245 #1 $a Shakespeare $t Works\n";
    let ran = Library::new().run_with_input(&["check", "-"], theirs);
    assert!(ran.out.contains("UNIMARC record"), "{ran:#?}");
}
