//! `--from-marc21` and `--to-marc21`, through the binary. `marclint` judges what is written.
//!
//! Without marclint its test passes untried, unless `MASKA_REQUIRE_TOOLS` is set.

use std::process::Command;

use crate::common::{Library, sample};

const THEIRS: &str = "LDR 00000nam a2200000 i 4500\n001 52\n003 DLC\n\
    008 190312s2019    xv            000 f eng d\n100 1# $a Lee, Ann, $e author. $9 2\n\
    245 14 $a The river : $b a novel / $c Ann Lee.\n952 ## $p 100001\n";

/// Records with much that is hard to punctuate, and a second main entry.
const OURS: &str = "001 ## $a n $b a $c m $d 0 $7 ba\n010 ## $a 978-961-6906-73-9 $b trda vezava\n\
    101 2# $a eng $a scc $c ger $d slv\n102 ## $a svn $a aut\n\
    200 1# $a The works $b Elektronski vir $h Del 2 $i Drame $d Werke $e izbor $f J. K. Kos $g ur. A. Bor\n\
    205 ## $a 2. izd. $b ponatis\n210 ## $a Koper $c Annales $d 2019- $e Celje $g Grafika\n\
    215 ## $a 89 str. $d 23 cm $e 1 CD $e 1 karta\n225 1# $a Kondor $d Condor $v 12\n\
    327 10 $0 Vsebina: $a Pomlad $a Jesen\n328 ## $a Disertacija $g pravo\n330 ## $a Povzetek $z slv\n\
    500 10 $a Hamlet $m slv\n500 10 $a Othello\n510 1# $a Werke $z ger\n600 #1 $a Cankar $b Ivan $x Drame\n\
    601 12 $a Posvet $d 4 $f 2000\n602 ## $a Medici $c rodbina\n605 ## $a Biblija $i Psalmi\n610 0# $a reke\n\
    700 #1 $a Kos $b J. K. $4 070\n710 02 $a Matica $b Odbor\n856 41 $u http://example.org\n\n\
    001 ## $a n $b g $c m $d 0 $7 ba\n071 41 $a 12 $b RTV\n115 ## $a c $b 095 $k b $l k\n\
    200 1# $a Zakaj? $a Zato\n322 ## $a Režija Ana Kos\n323 ## $a Igra Bor Lah\n500 11 $a Zakaj\n";

#[test]
fn an_import_gives_the_record_a_new_id_and_lists_what_it_left_out() {
    let library = Library::new();
    library.write("theirs.txt", THEIRS);
    let ran = library.run(&["import", "theirs.txt"]);
    assert!(ran.status == 2 && ran.err.contains("--from-marc21"), "{ran:#?}");

    library.output(&["import", "theirs.txt", "--from-marc21", "--report", "lost.csv"]);
    let stored = library.output(&["export"]);
    for line in [
        "000 ## $x 1\n",
        "035 ## $a (DLC)52\n",
        "200 1# $a {nsb}The {nse}river $e a novel $f Ann Lee\n",
    ] {
        assert!(stored.contains(line), "{stored}");
    }
    let lost = library.read("lost.csv");
    assert!(lost.contains("1,52,1009,2,") && lost.contains("1,52,952,$p 100001,"), "{lost}");

    let exported = library.output(&["export", "--to-marc21"]);
    for line in ["\n001 1\n", "\n245 14 $a The river : $b a novel / $c Ann Lee.\n"] {
        assert!(exported.contains(line), "{exported}");
    }
}

#[test]
fn a_record_in_the_third_format_is_refused_by_name() {
    let unimarc = "LDR 00000nam  2200000   450 \n001 7\n200 1# $a Titolo\n";
    for flag in ["--from-marc21", "--to-marc21"] {
        let ran = Library::new().run_with_input(&["convert", "-", flag, "--to", "text"], unimarc);
        assert!(ran.status == 1 && ran.err.contains("--from-unimarc"), "{ran:#?}");
    }
}

#[test]
fn marclint_finds_nothing_in_what_is_written() {
    let is_installed = Command::new("marclint").arg("--version").output().is_ok();
    assert!(
        is_installed || std::env::var_os("MASKA_REQUIRE_TOOLS").is_none(),
        "marclint is not installed"
    );
    if !is_installed {
        return;
    }
    let library = Library::new();
    let mut ours = [include_str!("../../assets/samples/cobib.txt"), OURS].join("\n");
    for file in sample("marc21-books.mrc").iter() {
        ours = ours + "\n" + &library.output(&["convert", file, "--from-marc21", "--to", "text"]);
    }
    library.write("ours.txt", &ours);
    library.output(&["convert", "ours.txt", "--to-marc21", "--to", "iso2709", "-o", "out.mrc"]);
    let judged = Command::new("marclint").arg(library.path("out.mrc")).output().unwrap();
    let said = String::from_utf8_lossy(&judged.stdout);
    // Its last line counts the records, and those with errors.
    let counts = Vec::from_iter(said.trim_end().lines().last().unwrap().split_whitespace().take(2));
    assert_eq!(counts, [&ours.matches("001 ## ").count().to_string(), "0"], "{said}");
}

/// The text of the first field with this tag, without its subfield codes and its final full stop.
fn typed(record: &str, tag: &str) -> Option<String> {
    let line = record.lines().find(|line| line.starts_with(tag))?;
    let words = line.split_whitespace().skip(2).filter(|word| !word.starts_with('$'));
    Some(Vec::from_iter(words).join(" ").trim_end_matches('.').to_owned())
}

#[test]
fn each_book_of_the_library_of_congress_can_be_saved_and_reads_as_it_was_typed() {
    let Some(file) = sample("marc21-books.mrc") else { return };
    let library = Library::new();
    let theirs = library.output(&["convert", &file, "--to", "text"]);
    let ours = library.output(&["convert", &file, "--to", "text", "--from-marc21"]);
    let pairs = Vec::from_iter(theirs.trim().split("\n\n").zip(ours.trim().split("\n\n")));
    assert_eq!(pairs.len(), 10);
    for (theirs, ours) in pairs {
        library.write("one.txt", ours);
        library.output(&["check", "one.txt"]);
        let areas = ["245", "250", "260", "300"].into_iter().filter_map(|tag| typed(theirs, tag));
        let card = library.output(&["show", "one.txt"]);
        let card = Vec::from_iter(card.split_whitespace()).join(" ");
        assert!(card.contains(&Vec::from_iter(areas).join(". - ")), "{card}\n{theirs}");
    }
}
