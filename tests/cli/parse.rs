//! `maska parse`, on cards that were written for these tests.

use crate::common::Library;

const CARD: &str = "CIP - Kataložni zapis o publikaciji
Narodna in univerzitetna knjižnica, Ljubljana
821.163.6-32
KOS, Ana, 1950-
Čez reko : črtice / Ana Kos ; [ilustriral Jan Novak]. - Kranj : Zarja, 2020
ISBN 978-0-306-40615-7
1. Novak, Jan, 1980-
COBISS.SI-ID 12345678
";

const TITLE: &str = "200 0# $a Čez reko $e črtice $f Ana Kos $g [ilustriral Jan Novak]\n";

#[test]
fn a_card_on_standard_input_gives_a_record_that_passes_the_check() {
    let library = Library::new();
    let ran = library.run_with_input(&["parse"], CARD);
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
    assert!(ran.out.contains(TITLE), "{}", ran.out);
    assert_eq!(library.run_with_input(&["check", "-"], ran.out).status, 0);
    assert_eq!(library.run(&["search", "kos"]).status, 2, "no catalogue is created");
}

#[test]
fn cards_and_tagged_text_are_told_apart() {
    let library = Library::new();
    library.write("cards.txt", format!("{CARD}\n{CARD}"));
    library.write("tagged.txt", "200 0 $aSeobe$fMiloš Crnjanski\n");
    let out = library.output(&["parse", "cards.txt", "tagged.txt"]);
    assert_eq!(out.matches(TITLE).count(), 2);
    assert!(out.ends_with("\n\n200 0# $a Seobe $f Miloš Crnjanski\n"), "{out}");
}

#[test]
fn the_header_shows_the_encoding_of_a_short_file() {
    let library = Library::new();
    let wide = CARD.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let narrow = [encoding_rs::WINDOWS_1250, encoding_rs::ISO_8859_2];
    for bytes in narrow.map(|it| it.encode(CARD).0.into_owned()).into_iter().chain([wide]) {
        let ran = library.run_with_input(&["parse"], bytes);
        assert!(ran.status == 0 && ran.out.contains(TITLE), "{}{}", ran.out, ran.err);
    }
}

#[test]
fn a_wrong_check_digit_is_a_finding() {
    let ran = Library::new().run_with_input(&["parse"], CARD.replace("615-7", "615-8"));
    assert!(ran.out.contains("010 ## $a 978-0-306-40615-8\n"), "{}", ran.out);
    assert!(ran.err.contains("W 010a") && ran.err.contains("[isbn]"), "{}", ran.err);
}

#[test]
fn what_is_no_card_is_refused_with_the_reason() {
    let library = Library::new();
    library.write("card.txt", CARD);
    library.write("letter.txt", "\nDear colleagues, the books have come.\n");
    let ran = library.run(&["parse", "letter.txt"]);
    assert_eq!((ran.status, ran.out.as_str()), (2, ""));
    assert!(ran.err.contains("letter.txt: line 2: “Dear colleagues"), "{}", ran.err);
    let ran = library.run(&["parse", "letter.txt", "card.txt"]);
    assert_eq!((ran.status, ran.out.contains(TITLE)), (1, true));
    let ran = library.run(&["parse", "card.txt", "missing.txt"]);
    assert_eq!((ran.status, ran.out.as_str()), (2, ""));
    assert_eq!(library.run_with_input(&["parse"], "").status, 2);
}

#[test]
fn the_one_name_that_fits_is_linked_and_a_known_book_is_pointed_out() {
    let library = Library::new();
    let name = |id: u8, heading: &str| {
        format!(
            "000 ## $x {id}\n001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 {heading}\n\n"
        )
    };
    let book = library.run_with_input(&["parse"], CARD).out;
    let names = name(1, "$a Kos $b Ana $f 1950-") + &name(2, "$a Novak $b Jan $f 1901-1970");
    library.write("records.txt", format!("{names}000 ## $x 3\n{book}"));
    library.run(&["import", "records.txt"]);
    let ran = library.run_with_input(&["parse"], CARD);
    assert!(ran.out.contains("700 #1 $3 1 $a Kos $b Ana $f 1950- $4 070\n"), "{}", ran.out);
    assert!(ran.out.contains("702 #1 $a Novak $b Jan $f 1980- $4 440\n"), "{}", ran.out);
    assert!(ran.err.contains("[duplicate") && !ran.err.contains("namesake"), "{}", ran.err);
    let ran = library.run_with_input(&["parse"], CARD.replace("Jan, 1980-", "Jan"));
    assert!(ran.out.contains("702 #1 $3 2 $a Novak $b Jan $f 1901-1970 $4 440\n"), "{}", ran.out);
    assert!(ran.err.contains("I 702f") && ran.err.contains("namesake"), "{}", ran.err);
}
