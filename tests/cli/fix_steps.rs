//! `maska fix` with the steps that delete records and link headings.

use crate::common::Library;

const BOOK: &str = "001 ## $a n $b a $c m $d 0 $7 ba";
const RECORDS: [&str; 7] = [
    "000 ## $x 1\n001 ## $a n $b x $c a\n200 #1 $a Kos $b Ana\n500 #1 $3 2 $a Kos $b Jan\n",
    "000 ## $x 2\n001 ## $a n $b x $c a\n200 #1 $a Kos $b Jan\n500 #1 $3 1 $a Kos $b Ana\n",
    "000 ## $x 3\n001 ## $a n $b a $c m $d 0\n200 1# $a Pesmi\n700 #1 $3 1 $a Kos $b Ana\n996 #1 $f 77\n",
    "000 ## $x 4\n001 ## $a n $b a $c s $d 0\n011 ## $e 0023-2424\n200 1# $a Knjižnica\n",
    "000 ## $x 5\n001 ## $a n $b a $c a $d 2\n011 ## $a 0023-2424\n200 1# $a Članek\n",
    "000 ## $x 6\n001 ## $a n $b a $c m $d 0\n200 1# $a Basni\n",
    "000 ## $x 7\n001 ## $a n $b a $c m $d 0\n200 1# $a Bajke\n",
];

fn library() -> Library {
    let library = Library::new();
    library.write("all.txt", RECORDS.join("\n"));
    library.run(&["import", "all.txt"]);
    library
}

fn ids(text: &str) -> String {
    text.lines().filter_map(|line| line.strip_prefix("000 ## $x ")).collect()
}

#[test]
fn a_record_goes_unless_it_has_holdings_or_one_that_stays_links_to_it() {
    for (query, steps, left, status, said) in [
        ("ID=6:7", &["delete record"][..], "12345", 0, "Records deleted (2): 6, 7"),
        ("ID=3", &["delete record"], "1234567", 1, "It has holdings (1: 77)."),
        ("ID=4", &["delete record"], "1234567", 1, "Other records link to it (1): 5."),
        ("ID=4:5", &["delete record"], "12367", 0, "Records deleted (2): 4, 5"),
        ("ID=1:3", &["delete record"], "1234567", 1, "Refused: 3."),
        ("ID=1:3", &["delete record even with holdings"], "4567", 0, "numbers dropped: 77."),
        ("ID=4", &["delete record even with links"], "123567", 0, "to a deleted record (1): 5"),
        (
            "ID=3",
            &["delete 996 whose f is 77", "delete record"],
            "124567",
            0,
            "Holdings dropped: 1.",
        ),
    ] {
        let library = library();
        let before = library.output(&["export"]);
        let mut command = vec!["fix", "--query", query];
        command.extend(steps.iter().flat_map(|step| ["-e", step]));
        for more in [&[][..], &["--apply"], &["--apply", "all.txt"]] {
            let ran = library.run(&[&command, more].concat());
            assert!(
                ran.status == status && (ran.out.clone() + &ran.err).contains(said),
                "{ran:#?}"
            );
        }
        assert_eq!(
            [ids(&library.output(&["export"])), ids(&library.read("all.txt"))],
            [left, left]
        );
        if left.len() < RECORDS.len() {
            library.output(&["undo", "last"]);
            assert_eq!(library.output(&["export"]), before);
        }
    }
}

#[test]
fn leaving_an_article_out_keeps_its_serial() {
    let ran =
        library().run(&["fix", "--query", "ID=4:5", "-e", "delete record", "--leave-out", "5"]);
    assert!(ran.out.contains("0 of 2 records would change. Refused: 1. Left out: 1."), "{ran:#?}");
}

#[test]
fn deleting_all_records_has_to_be_said() {
    let library = library();
    library.write("all.toml", "steps = ['delete record']");
    for how in [["-e", "delete record"], ["-e", "run all.toml"], ["--recipe", "all.toml"]] {
        let ran = library.run(&[&["fix", "--apply"], &how[..]].concat());
        assert!(ran.status == 2 && ran.err.contains("delete every record"), "{ran:#?}");
    }
    library.output(&["fix", "--apply", "-e", "delete every record even with holdings"]);
    assert_eq!(ids(&library.run(&["export"]).out), "");
}

#[test]
fn a_file_of_any_form_is_whole_after_its_first_last_or_all_records_have_gone() {
    let library = library();
    for form in ["text", "iso2709", "xml", "json", "mrk"] {
        for (condition, left) in
            [("1 to 3", "4567"), ("6", "123457"), ("6 to 7", "12345"), ("1 to 7", "")]
        {
            library.output(&["convert", "all.txt", "--to", form, "-o", "records"]);
            let step = format!("delete record even with holdings when 000x is {condition}");
            library.output(&["fix", "records", "--apply", "-e", &step]);
            let ran = library.run(&["convert", "records", "--to", "text"]);
            assert!(
                ids(&ran.out) == left && (ran.status == 0 || left.is_empty()),
                "{form} {ran:#?}"
            );
        }
    }
    let book = |title| {
        format!(
            r#"{{"fields":[{{"200":{{"ind1":"1","ind2":" ","subfields":[{{"a":"{title}"}}]}}}}]}}"#
        )
    };
    library.write("array", format!("[\n{},\n{},\n{}\n]\n", book("A"), book("B"), book("C")));
    library.output(&["fix", "array", "--apply", "-e", "delete record when 200a is A or C"]);
    assert_eq!(library.read("array"), format!("[\n{}\n]\n", book("B")));
}

#[test]
fn a_file_is_linked_to_the_catalogue_and_what_is_left_is_listed() {
    let book = |name| format!("{BOOK}\n200 1# $a Pesmi\n700 #1 {name} $4 070\n");
    let books =
        ["$a Кос $b Ана", "$a Kos $b Jan $f 1990-", "$a KOS $b Jan $f 1990-"].map(book).join("\n");
    let without_catalog = Library::new();
    without_catalog.write("new.txt", &books);
    let ran = without_catalog.run(&["fix", "new.txt", "-e", "link 70X"]);
    assert!(ran.status == 2 && ran.err.contains("there is no catalogue"), "{ran:#?}");

    let library = library();
    library.write("new.txt", &books);
    let report = library.output(&["fix", "new.txt", "--recipe", "link-names", "--apply"]);
    for part in [
        "700 Kos, Jan, 1990-: unmatched. Records (2): 2, 3\n  does not fit 2: Kos, Jan\n",
        "Fields linked: 1\nHeadings not linked, unmatched: 1 (records: 2)\n",
        "Headings to link (link-names)",
    ] {
        assert!(report.contains(part), "{report}");
    }
    assert_eq!(library.read("new.txt"), books.replace("$a Кос $b Ана", "$3 1 $a Kos $b Ana"));
}

#[test]
fn the_everyday_corrections_of_the_manual_run() {
    let manual = include_str!("../../docs/systems/batch.md");
    let table = manual.split("\n## ").find(|section| section.starts_with("Everyday")).unwrap();
    let commands: Vec<_> = table.split('`').filter(|it| it.starts_with("maska fix")).collect();
    assert!(commands.len() > 20);
    let library = library();
    for command in commands {
        // What stands in single quotes is one word.
        let words = command.split('\'').enumerate().flat_map(|(at, part)| match at % 2 {
            0 => part.split_whitespace().collect(),
            _ => vec![part],
        });
        let ran = library.run(&words.skip(1).collect::<Vec<_>>());
        assert!(ran.status < 2 && ran.out.contains("would change"), "{command}: {ran:#?}");
    }
}

#[test]
fn a_link_that_the_same_batch_adds_keeps_its_target() {
    let library = library();
    let steps =
        ["-e", "delete record when 000x is 6", "-e", "add 464 #1 $1 6 when 000x is 5", "--apply"];
    for target in [&[][..], &["all.txt"]] {
        let ran = library.run(&[&["fix"], target, &steps].concat());
        assert!(ran.status == 1 && ran.err.contains("link to it (1): 5."), "{ran:?}");
    }
    assert_eq!(ids(&library.read("all.txt")), "1234567");
    assert_eq!(ids(&library.output(&["export"])), "1234567");
}
