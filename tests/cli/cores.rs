//! CORES records, which say who edited a serial and when, beside the serials and the names.

use crate::common::Library;

const PERSON: &str = "000 ## $x 1\n001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba
200 #1 $a Cankar $b Izidor $r 01234\n\n";
const SERIAL: &str = "000 ## $x 2\n001 ## $a n $b a $c s $d 0 $7 ba\n011 ## $e 0023-2424
200 1# $a Glasnik\n\n";
const ARTICLE: &str = "000 ## $x 4\n001 ## $a n $b a $c a $d 2 $7 ba\n011 ## $a 0023-2424
200 1# $a Obiski\n\n";
const EDITORS: &str = "000 ## $x 3\n011 ## $e 0023-2424\n200 ## $a Glasnik urednikov
702 #1 $3 1 $a Cankar $b Izidor $7 01234 $4 340 $0 1914-1916 $0 1918 $1 s presledki
712 02 $a Matica $4 340 $0 1920-\n\n";

fn library_with(records: &[&str]) -> Library {
    let library = Library::new();
    library.write("in.txt", records.concat());
    library.output(&["import", "in.txt"]);
    library
}

/// The ID and the mask of each hit.
fn hits(library: &Library, arguments: &[&str]) -> Vec<String> {
    let found = library.output(&[&["search"], arguments].concat());
    found.lines().map(|line| line.split('\t').take(2).collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn the_serials_and_their_editors_are_searched_apart() {
    let library = library_with(&[PERSON, SERIAL, EDITORS, ARTICLE]);
    assert_eq!(hits(&library, &["--database", "cores", "SP=0023-2424"]), ["2 cobib/K"]);
    for query in ["SP=00232424", "AU=cankar", "AS=01234", "AR=1", "AC=340", "CB=matica", "1918"] {
        assert_eq!(hits(&library, &["--database", "editors", query]), ["3 cores/CORES"], "{query}");
    }
    assert_eq!(library.output(&["export", "--database", "cores"]).trim(), SERIAL.trim());
}

#[test]
fn the_display_gives_each_editor_with_periods_and_roles() {
    let shown = library_with(&[PERSON, SERIAL, EDITORS]).output(&["show", "3"]);
    let expected = "Glasnik urednikov\nISSN 0023-2424
  Cankar, Izidor (1914-1916, 1918 ; s presledki) [editor]\n  Matica (1920-) [editor]\n";
    assert!(shown.starts_with(expected), "{shown}");
}

#[test]
fn it_is_still_a_cores_record_after_an_export_in_any_form() {
    let library = library_with(&[PERSON, SERIAL, EDITORS]);
    for form in ["text", "iso2709", "xml", "json", "mrk"] {
        let other = Library::new();
        other.write("copy", library.output(&["export", "--to", form]));
        other.output(&["import", "copy"]);
        assert_eq!(hits(&other, &["ID=2:3"]), ["2 cobib/K", "3 cores/CORES"], "{form}");
    }
}

#[test]
fn a_book_or_a_serial_never_becomes_a_cores_record() {
    let editor = "011 ## $e 0023-2424\n200 1# $a Glasnik\n702 #1 $a Kos $4 340";
    for (record, mask) in [
        (format!("001 ## $a n $b a $c s $d 0\n{editor} $0 1990"), "cobib/K"),
        (format!("001 ## $a n $b a $c m $d 0\n{editor} $0 1990"), "cobib/M"),
        (format!("{editor}\n210 ## $a Ljubljana"), "cobib/N"),
        ("200 1# $a Glasnik\n702 #1 $a Kos".to_owned(), "cobib/N"),
        (editor.to_owned(), "cores/CORES"),
        (format!("{editor} $0 1990\n300 ## $a Opomba"), "cores/CORES"),
    ] {
        let library = Library::new();
        library.run_with_input(&["import", "-"], &record);
        assert_eq!(hits(&library, &["ID=1"]), [format!("1 {mask}")], "{record}");
    }
}

#[test]
fn it_is_neither_the_host_of_an_article_nor_a_duplicate_of_its_serial() {
    let library = library_with(&[PERSON, EDITORS, SERIAL, ARTICLE]);
    assert_eq!(hits(&library, &["ERR=cores-title"]), ["3 cores/CORES"]);
    for rule in ["shared-host-number", "cores-serial", "cores-duplicate", "host-not-found"] {
        let query = format!("ERR={rule}");
        assert_eq!(library.run(&["search", &query]).out, "", "{rule}");
    }
    assert!(!library.output(&["show", "4"]).contains("urednikov"));

    let by_id = ARTICLE.replace("011 ## $a 0023-2424", "464 #1 $1 3");
    for article in [ARTICLE, &by_id] {
        let in_file = Library::new().run_with_input(&["check", "-"], [EDITORS, article].concat());
        assert!(in_file.out.contains("[host-not-found]"), "{in_file:?}");
        let library = Library::new();
        library.run_with_input(&["import", "-"], [EDITORS, article].concat());
        assert_eq!(hits(&library, &["ERR=host-not-found"]), ["4 cobib/A"]);
    }
}

#[test]
fn a_conversion_to_unimarc_refuses_it_and_says_so() {
    let ran = Library::new().run_with_input(
        &["convert", "--to-unimarc", "--to", "text", "-"],
        [SERIAL, EDITORS].concat(),
    );
    assert!(ran.status == 1 && ran.err.contains("This is a CORES record"), "{ran:?}");
    assert!(ran.out.contains("Glasnik") && !ran.out.contains("urednikov"), "{ran:?}");
}

#[test]
fn an_update_adds_an_editors_other_term_once_and_keeps_the_serial() {
    let library = library_with(&[PERSON, SERIAL, EDITORS]);
    let term = "$a Cankar $b Izidor $7 01234 $4 730 $0 1930-1932";
    library.write(
        "new.txt",
        format!(
            "000 ## $x 3\n011 ## $e 0353-9113\n200 ## $a Glasnik urednikov\n702 #1 $3 1 {term}\n"
        ),
    );
    for _ in 0..2 {
        library.run(&["import", "new.txt", "--existing", "update"]);
        let record = library.output(&["export", "--query", "ID=3"]);
        assert_eq!(record.matches(term).count(), 1, "{record}");
        assert!(
            record.contains("$4 340 $0 1914-1916") && record.contains("$e 0023-2424"),
            "{record}"
        );
    }
}
