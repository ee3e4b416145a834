//! `maska show --as citation`, `--query`, `--sort` and `--format html`.

use crate::common::Library;

const RECORDS: &str = "\
000 ## $x 1\n001 ## $a n $b x $c a\n200 #1 $a Kos $b Ana $r 01234

000 ## $x 2\n001 ## $a n $b a $c s $d 1\n011 ## $e 0023-2424\n200 1# $a Vode

000 ## $x 3\n001 ## $a n $b a $c m $d 0 $t 2.01\n100 ## $c 2001\n200 0# $a Gore
700 #1 $3 1 $a Kos $b Ana $4 070 $7 01234

000 ## $x 4\n001 ## $a n $b a $c a $d 2 $t 1.01\n011 ## $a 0023-2424\n100 ## $c 2020\n200 0# $a Reke
700 #1 $3 1 $a Kos $b Ana $4 070 $7 01234

000 ## $x 5\n001 ## $a n $b a $c a $d 2 $t 1.01\n011 ## $a 0023-2424\n100 ## $c 2010\n200 0# $a Slapovi
700 #1 $a Lah $b Jan $4 070\n701 #1 $3 1 $a Kos $b Ana $4 070 $7 01234

000 ## $x 6\n001 ## $a n $b a $c m $d 0 $t 2.01\n200 0# $a Morje
700 #1 $a Lah $b Jan $4 070\n702 #1 $3 1 $a Kos $b Ana $4 730 $7 01234

000 ## $x 7\n001 ## $a n $b a $c m $d 0\n200 0# $a Zapiski\n700 #1 $3 1 $a Kos $b Ana $4 070 $7 01234

000 ## $x 8\n001 ## $a n $b a $c m $d 0\n200 0# $a Pesmi\n700 21 $3 1 $a Kos $b Ana $4 070 $7 01234

000 ## $x 9\n011 ## $e 0023-2424\n200 1# $a Vode\n702 01 $a Lah $b Jan $4 340 $0 1980-1989
702 01 $3 1 $a Kos $b Ana $4 340 $7 01234 $0 1990-1995 $0 2001-
";

const BIBLIOGRAPHY: &str = "\
1.01 Izvirni znanstveni članek
LAH, Jan, KOS, Ana. Slapovi. Vode. 2010. ISSN 0023-2424. [ID 5]

KOS, Ana. Reke. Vode. 2020. ISSN 0023-2424. [ID 4]

2.01 Znanstvena monografija
KOS, Ana. Gore. 2001. [ID 3]

Nerazporejeno
KOS, Ana. Zapiski. [ID 7]

Sekundarno avtorstvo: prevajalec
LAH, Jan. Morje. [ID 6]

Uredništva
Vode. KOS, Ana (urednik 1990-1995, 2001-). ISSN 0023-2424. [ID 9]
";

fn library() -> Library {
    let library = Library::new();
    library.write("all.txt", RECORDS);
    library.run(&["import", "all.txt"]);
    library
}

/// The IDs in the order in which they are printed.
fn ids(printed: &str) -> String {
    let ids = printed.lines().filter_map(|line| line.rsplit_once("ID "));
    ids.map(|(_, id)| id.trim_end_matches(']')).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_bibliography_is_found_by_name_id_or_code_in_a_catalogue_or_a_file() {
    let library = library();
    for query in ["AU=Kos, A*", "AR=1", "AS=01234"] {
        for files in [&[][..], &["all.txt"]] {
            let options = ["show", "--as", "citation", "--sort", "year", "--query", query];
            let ran = library.run(&[&options, files].concat());
            assert_eq!((ran.status, ran.out.as_str()), (0, BIBLIOGRAPHY), "{query} {ran:?}");
            assert!(ran.err.contains("Record 8 is not listed"), "{ran:?}");
        }
    }
}

#[test]
fn other_lists_have_headings_only_if_every_record_has_a_typology_or_they_are_asked_for() {
    let library = library();
    let cite = |more: &[&str]| library.output(&[&["show", "--as", "citation"], more].concat());
    assert!(cite(&["--query", "PY=2001"]).starts_with("2.01 Znanstvena monografija\nKOS"));
    assert!(cite(&["--query", "PY=2001", "--group", "none"]).starts_with("KOS"));
    assert!(cite(&["--query", "MASK=M"]).starts_with("KOS"));
    assert!(cite(&["--query", "MASK=M", "--group", "typology"]).contains("\nNerazporejeno\n"));
    assert_eq!(cite(&["3"]), "KOS, Ana. Gore. 2001. [ID 3]\n");
}

#[test]
fn each_order_follows_the_alphabet_and_puts_last_what_lacks_its_key() {
    let book = |id: u8, fields: &str| format!("000 ## $x {id}\n001 ## $b a $c m\n{fields}\n\n");
    let books = [
        book(10, "100 ## $c 1999\n200 0# $a ≠The ≠Abbey\n700 #1 $a Čop\n996 #1 $d lA\\n10"),
        book(9, "200 0# $a Šola\n210 ## $d cop. 2005\n700 #1 $a Cvet\n996 #1 $d lA\\n9"),
        book(3, "200 1# $a Dan"),
        book(20, "100 ## $c 19??\n200 0# $a Sneg\n700 #1 $a Vrh\n996 #1 $d lČ\\n1"),
    ];
    let library = Library::new();
    library.write("books.txt", books.concat());
    for (profile, order, expected) in [
        ("si", "heading", "9 10 3 20"),
        ("sr", "heading", "20 3 9 10"),
        ("si", "title", "10 3 20 9"),
        ("si", "year", "20 10 9 3"),
        ("si", "id", "3 9 10 20"),
        ("si", "shelf", "9 10 20 3"),
    ] {
        for style in ["card", "citation"] {
            let options =
                ["show", "books.txt", "--profile", profile, "--sort", order, "--as", style];
            assert_eq!(ids(&library.output(&options)), expected, "{options:?}");
        }
    }
}

#[test]
fn in_a_web_page_a_records_text_stays_text() {
    let book = "001 ## $b a $c m $t <i>\n017 ## $a 10.1/a<b>#c $2 doi\n\
                200 1# $a A <script>b</script> & \"c\"\n856 40 $u javascript:alert(1)\n\
                856 40 $u https://example.org/?a=1&b=\"2\"\n";
    for style in ["card", "citation"] {
        let options = ["show", "-", "--as", style, "--format", "html", "--group", "typology"];
        let page =
            Library::new().run_with_input(&[&options[..], &["--title", "<u>"]].concat(), book).out;
        for wanted in [
            "<h1>&lt;u&gt;</h1>\n<h2>&lt;i&gt;</h2>",
            "A &lt;script&gt;b&lt;/script&gt; &amp; &quot;c&quot;",
            " javascript:alert(1)",
            "<a href=\"https://example.org/?a=1&amp;b=&quot;2&quot;\">",
            "<a href=\"https://doi.org/10.1/a&lt;b&gt;%23c\">10.1/a&lt;b&gt;#c</a>",
        ] {
            assert!(page.contains(wanted), "{wanted} is not in\n{page}");
        }
        assert_eq!(page.matches("<a ").count(), 2);
    }
}

#[test]
fn what_was_asked_for_and_is_not_printed_is_named_and_gives_status_1() {
    let library = library();
    let ran = library.run(&["show", "1", "3", "--as", "citation"]);
    assert!(ran.status == 1 && ran.err.contains("Record 1 ") && ids(&ran.out) == "3", "{ran:?}");
    library.write("bad.txt", format!("{RECORDS}\n200 0# $a Gore\nnot a field\n"));
    let ran = library.run(&["show", "bad.txt", "--query", "TI=Gore", "--sort", "title"]);
    assert!(ran.status == 1 && ran.err.contains("not a field") && ids(&ran.out) == "3", "{ran:?}");
}

#[test]
fn a_call_that_cannot_mean_what_it_seems_to_is_refused() {
    let library = library();
    for call in [
        &["show", "3", "--query", "TI=Reke"][..],
        &["show", "--query", "AUTHOR=Kos"],
        &["show", "--as", "citation", "--references"],
    ] {
        let ran = library.run(call);
        assert!(ran.status == 2 && ran.out.is_empty(), "{ran:?}");
    }
}

#[test]
fn the_interfaces_language_does_not_change_what_is_printed() {
    let library = library();
    let call =
        ["show", "--as", "citation", "--sort", "year", "--query", "AR=1", "--lang", "sr-Cyrl"];
    assert_eq!(library.run(&call).out, BIBLIOGRAPHY);
    assert!(library.output(&["show", "4", "--lang", "sr-Latn"]).contains("V: Vode"));
}

#[test]
fn a_bibliography_that_mixes_two_people_says_so() {
    let library = library();
    let warnings = |query| library.run(&["show", "--as", "citation", "--query", query]).err;
    assert!(!warnings("AU=Kos, A* OR AU=Lah, Jan").contains("several people"));
    library.write(
        "more.txt",
        "001 ## $a n $b a $c m $d 0\n200 0# $a Vrt\n700 #1 $a Kos $b Ana Marija",
    );
    library.run(&["import", "more.txt"]);
    assert!(warnings("AU=Kos, A*").contains("people: Kos, Ana (ID 1); Kos, Ana Marija."));
    assert!(!warnings("AR=1").contains("several people"));
}

#[test]
fn a_number_with_thousands_sorts_by_its_value() {
    let library = Library::new();
    let book = |(title, id)| format!("000 ## $x {id}\n001 ## $b a $c m\n200 1# $a {title}\n\n");
    let titles = ["1.000 let", "9 let", "1.5 litra", "999 let", "12.000.000 let"];
    library.write("books.txt", titles.into_iter().zip(1..).map(book).collect::<String>());
    assert_eq!(ids(&library.run(&["show", "--sort", "title", "books.txt"]).out), "3 2 4 1 5");
}
