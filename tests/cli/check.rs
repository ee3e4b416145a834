//! `maska check`, as a user calls it.

use std::io::Read;
use std::process::Stdio;

use crate::common::{Library, Ran, sample};
use serde_json::{Value, json};

const CANKAR: &str = "001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 $a Cankar $b Ivan\n";
const UNIMARC: &str = "LDR 00000nam  2200000   450 \n001 123\n200 1# $a Titolo\n";

fn ran(status: i32, out: &str, err: &str) -> Ran {
    Ran { status, out: out.to_owned(), err: err.to_owned() }
}

/// A sound person, one with a short year and a typed comma, and one with a Cyrillic letter.
fn with_people() -> Library {
    let library = Library::new();
    let faulty = CANKAR.replace("200 #1 $a Cankar", "190 11 $a 187\n200 #1 $a Kette,");
    let mixed = CANKAR.replace("Cankar", "Z\u{430}jc,");
    library.write("a.txt", format!("{CANKAR}\n000 ## $x 17\n{faulty}\n{mixed}"));
    library
}

fn findings(library: &Library, arguments: &[&str]) -> Vec<Value> {
    let ran = library.run(&[&["check", "--format", "json"], arguments].concat());
    assert!(ran.status < 2, "{ran:?}");
    ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Each finding as `record rule`.
fn rules(library: &Library, arguments: &[&str]) -> Vec<String> {
    let named = |it: &Value| format!("{} {}", it["record"], it["rule"].as_str().unwrap());
    findings(library, arguments).iter().map(named).collect()
}

fn part(link: &str) -> String {
    format!("001 ## $a n $b a $c a $d 2\n102 ## $a svn\n200 1# $a Članek\n{link}\n")
}

#[test]
fn a_sound_file_gives_no_output_and_no_catalogue() {
    let library = Library::new();
    let expected = ran(0, "", "1 record checked, with no findings.\n");
    assert_eq!(library.run_with_input(&["check", "-"], CANKAR), expected);
    assert!(!library.path("catalog.sqlite").exists());
}

#[test]
fn findings_are_listed_by_record_and_a_fatal_one_sets_the_status() {
    let comma = r#"The mark "," was typed. The program puts in the punctuation between subfields."#;
    let out = format!(
        "a.txt:5: record 2, ID 17: F 190a  Year has 4 characters; this has 3. [length]
a.txt:5: record 2, ID 17: W 200a  {comma} [typed-punctuation]
a.txt:11: record 3: W 200a  The Latin word \"Z\u{430}jc\" has the Cyrillic letter \u{430} (U+0430). [look-alike]
a.txt:11: record 3: W 200a  {comma} [typed-punctuation]
"
    );
    let err = "3 records checked, 2 with findings: 1 F, 3 W, 0 I.\n";
    assert_eq!(with_people().run(&["check", "a.txt"]), ran(1, &out, err));
}

#[test]
fn json_has_one_object_a_finding() {
    let library = with_people();
    let found = findings(&library, &["a.txt"]);
    let first = json!({
        "record": 2, "id": "17", "rule": "length", "severity": "F", "tag": "190", "subfield": "a",
        "message": "Year has 4 characters; this has 3.", "file": "a.txt", "line": 5,
        "mask": "conor/PN", "field": 4, "indicator": null, "element": null, "fix": null,
    });
    assert_eq!((found.len(), &found[0]), (4, &first));
    assert_eq!(
        [&found[2]["id"], &found[2]["fix"]],
        [&json!(null), &json!("Change it to \"Zajc,\"")]
    );
    assert_eq!(library.run(&["check", "a.txt", "--format", "json"]).err, "");
}

#[test]
fn a_value_stays_text_in_csv_and_on_a_terminal() {
    let library = Library::new();
    library.write("a.txt", format!("000 ## $x =1+1\n{CANKAR}101 ## $a {{U+001B}}[J\n"));
    let out = "\u{feff}file,record,id,severity,rule,tag,subfield,message,fix
a.txt,1,'=1+1,W,code,101,a,\"\"\"␛[J\"\" is not among the known codes (Language).\",
";
    assert_eq!(library.run(&["check", "a.txt", "--format", "csv"]), ran(0, out, ""));
    assert!(library.run(&["check", "a.txt"]).out.contains("\"␛[J\""));
}

#[test]
fn the_summary_counts_by_rule_with_bars() {
    let library = with_people();
    let out = "  Rule                Findings   Records  With a fix
F length                     1         1           0  ############
    A value has its exact length, or is within its greatest.
W typed-punctuation          2         2           2  ########################
    The punctuation between subfields is not typed, since the program puts it in.
W look-alike                 1         1           1  ############
    No word mixes Latin and Cyrillic letters.
3 records checked, 2 with findings: 1 F, 3 W, 0 I.
";
    assert_eq!(library.run(&["check", "a.txt", "--summary"]), ran(1, out, ""));
    let rows = findings(&library, &["a.txt", "--summary"]);
    assert_eq!([&rows[1]["rule"], &rows[1]["records"]], [&json!("typed-punctuation"), &json!(2)]);
    let csv = library.run(&["check", "a.txt", "--summary", "--format", "csv"]).out;
    assert!(csv.contains("\nlook-alike,W,1,1,1,No word mixes"), "{csv}");
}

#[test]
fn findings_can_be_narrowed_by_level_and_by_rule() {
    let library = with_people();
    assert_eq!(rules(&library, &["a.txt", "--level", "f"]), ["2 length"]);
    assert_eq!(
        rules(&library, &["a.txt", "--only", "look-alike,LENGTH"]),
        ["2 length", "3 look-alike"]
    );
    let unknown = "maska: There is no rule lenght. maska rules lists them.\n";
    assert_eq!(library.run(&["check", "a.txt", "--only", "lenght"]), ran(2, "", unknown));
}

#[test]
fn a_named_mask_outranks_the_content() {
    let library = Library::new();
    library.write("a.txt", CANKAR);
    assert!(rules(&library, &["a.txt", "--mask", "CB"]).contains(&"1 excluded".to_owned()));
    let refused = library.run(&["check", "a.txt", "--mask", "XY"]);
    assert_eq!((refused.status, refused.out.as_str()), (2, ""));
    assert!(refused.err.contains("conor/PN"), "{refused:?}");
}

#[test]
fn a_damaged_record_is_named_and_keeps_its_number() {
    let library = Library::new();
    library.write("a.txt", format!("200 #1 Murn\n\n{}", CANKAR.replace("Cankar", "Cankar,")));
    let ran = library.run(&["check", "a.txt"]);
    assert_eq!(ran.status, 1);
    assert!(ran.out.starts_with("a.txt:3: record 2: W 200a"), "{ran:?}");
    assert!(ran.err.starts_with("a.txt: record 1, line 1: "), "{ran:?}");
}

#[test]
fn input_that_cannot_be_read_is_status_2_before_anything_is_listed() {
    let library = with_people();
    for arguments in [&["check", "a.txt", "b.txt"][..], &["check"]] {
        let ran = library.run(arguments);
        assert_eq!((ran.status, ran.out.as_str(), ran.err.lines().count()), (2, "", 1), "{ran:?}");
    }
    assert!(!library.path("catalog.sqlite").exists());
}

#[test]
fn foreign_records_are_named_once_and_never_counted_as_checked() {
    let library = Library::new();
    library.write("u.txt", [UNIMARC; 3000].join("\n"));
    library.write("m.txt", UNIMARC.replace("200 1#", "245 10"));
    let out =
        "u.txt:1: record 1: W       This is a UNIMARC record, and COMARC's rules do not apply \
        to it. maska convert --from-unimarc converts it. [not-comarc]
m.txt:1: record 1: W       This is a MARC 21 record, and COMARC's rules do not apply to it. \
        maska convert --from-marc21 converts it. [not-comarc]
";
    let err = "3001 records are not COMARC, and were not checked.\n";
    assert_eq!(library.run(&["check", "u.txt", "m.txt"]), ran(1, out, err));
    assert_eq!(library.run(&["check", "u.txt", "m.txt", "--level", "F"]), ran(1, "", err));
}

#[test]
fn a_host_is_found_wherever_it_stands() {
    let library = Library::new();
    let book = "000 ## $x 7\n001 ## $a n $b a $c m $d 1\n102 ## $a srb\n200 1# $a Zbornik\n";
    let serial = "001 ## $a n $b a $c s $d 1\n011 ## $e 0378-5955\n102 ## $a srb\n";
    let parts = [part("464 #1 $1 7"), part("011 ## $a 0378-5955")].join("\n");
    let hosts = format!("000 ## $x 7\n{CANKAR}\n{book}\n{serial}");
    library.write("parts", &parts);
    library.write("hosts", &hosts);
    library.write("both", format!("{parts}\n{hosts}"));
    let about_hosts =
        |files: &[&str]| rules(&library, &[files, &["--only", "B108,host-not-found"]].concat());
    assert_eq!(about_hosts(&["parts"]), ["1 host-not-found", "2 host-not-found"]);
    let found = ["1 B108", "2 B108"];
    assert_eq!(about_hosts(&["hosts", "parts"]), found);
    for form in ["text", "iso2709", "xml", "json", "json-array", "mrk"] {
        library.output(&["convert", "both", "--to", form, "-o", "plain"]);
        library.output(&["convert", "hosts", "--to", form, "-o", "packed.gz"]);
        assert_eq!(about_hosts(&["plain"]), found, "{form}");
        assert_eq!(about_hosts(&["parts", "packed.gz"]), found, "{form}");
    }
    let piped = library.run_with_input(&["check", "parts", "-", "--only", "B108"], &hosts);
    assert_eq!(piped.out.lines().count(), 2, "{piped:?}");
    library.run_with_input(&["import", "-"], format!("{book}\n{serial}"));
    assert_eq!(about_hosts(&["parts"]), found);
}

#[test]
fn the_catalogue_is_checked_with_its_links_and_duplicates() {
    let library = Library::new();
    let linked = CANKAR.replace("Cankar", "Kette") + "500 #1 $3 99 $a Murn\n";
    let records = format!("000 ## $x 4\n{CANKAR}\n000 ## $x 5\n{CANKAR}\n000 ## $x 9\n{linked}");
    library.write("a.txt", records);
    assert_eq!(rules(&library, &["a.txt"]), [""; 0]);
    library.output(&["import", "a.txt"]);
    let out = "4: W 200   Record 5 has the same heading: Cankar, Ivan. [duplicate-heading]
5: W 200   Record 4 has the same heading: Cankar, Ivan. [duplicate-heading]
9: W 5003  There is no record 99 in the catalogue. [dangling-link]
";
    let err = "3 records checked, 3 with findings: 0 F, 3 W, 0 I.\n";
    assert_eq!(library.run(&["check"]), ran(0, out, err));
    assert_eq!(rules(&library, &["--query", "kette"]), ["1 dangling-link"]);
}

#[test]
fn a_file_is_checked_although_the_catalogue_cannot_be_read() {
    let library = Library::new();
    library.write("catalog.sqlite", "This is no catalogue, but a letter that took its name.");
    let ran = library.run_with_input(&["check", "-"], CANKAR);
    assert_eq!((ran.status, ran.out.as_str()), (0, ""));
    assert!(ran.err.contains("catalog.sqlite") && ran.err.ends_with("no findings.\n"), "{ran:?}");
}

/// Many chunks of faulty people, and parts whose hosts come later.
fn with_large_file() -> Library {
    let library = Library::new();
    let record = |id: usize| match id % 3 {
        0 => format!("000 ## $x {id}\n{CANKAR}190 11 $a {id}\n400 #1 $a Kos {id},\n"),
        1 => format!("000 ## $x {id}\n{}", part(&format!("464 #1 $1 {}", 2403 - id))),
        _ => format!("000 ## $x {id}\n001 ## $a n $b a $c m $d 1\n102 ## $a srb\n"),
    };
    library.write("large", (1..=2400).map(record).collect::<Vec<_>>().join("\n"));
    library.output(&["convert", "large", "--to", "iso2709", "-o", "large"]);
    library
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let library = with_large_file();
    library.run(&["import", "large"]);
    for arguments in [&["check", "large"][..], &["check", "large", "--summary"], &["check"]] {
        let [one, several] = ["1", "5"].map(|threads| {
            library.command(arguments).env("RAYON_NUM_THREADS", threads).output().unwrap()
        });
        assert!(String::from_utf8_lossy(&one.stdout).contains("B108"), "{arguments:?}");
        assert!(one == several, "{arguments:?}");
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly_with_the_status_of_what_was_found() {
    let library = with_large_file();
    let mut command = library.command(&["check", "large"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(1), Vec::new()));
}

#[test]
fn findings_are_worded_in_the_chosen_language() {
    let library = with_people();
    let message =
        |language| findings(&library, &["a.txt", "--lang", language])[0]["message"].clone();
    assert_eq!(message("sl"), "Leto: predpisana dolžina je 4 znake, tu pa je 3.");
    assert_eq!(message("sr-Cyrl"), "Година: прописана дужина је 4 знака, а овде је 3.");
}

#[test]
fn the_examples_of_the_manual_have_nothing_fatal() {
    let library = Library::new();
    let names = ["manual-conor.txt", "manual-sgc.txt", "manual-two-scripts.txt"];
    let [Some(conor), Some(sgc), Some(two_scripts)] = names.map(sample) else { return };
    let fatal =
        |file: &str, profile| findings(&library, &[file, "--level", "F", "--profile", profile]);
    for (file, profile) in [(&conor, "si"), (&sgc, "si"), (&two_scripts, "sr")] {
        assert_eq!(fatal(file, profile), [Value::Null; 0], "{file}");
    }
    let in_slovenia = fatal(&two_scripts, "si");
    let repeated = in_slovenia.iter().find(|it| it["rule"] == "repeated" && it["tag"] == "200");
    assert!(repeated.unwrap()["message"].as_str().unwrap().contains("would allow this"));
}

#[test]
fn a_file_is_checked_against_the_inventory_numbers_of_the_catalogue() {
    let library = Library::new();
    let book = |id| format!("000 ## $x {id}\n001 ## $b a $c m\n200 1# $a Gore\n996 #1 $f 101\n");
    library.write("stored.txt", book(7));
    library.write("new.txt", book(8));
    library.output(&["import", "stored.txt"]);
    let findings = |file| library.output(&["check", file, "--only", "inventory-number"]);
    assert_eq!(findings("stored.txt"), "");
    assert!(findings("new.txt").contains("record 7"), "{}", findings("new.txt"));
}

#[test]
fn an_inventory_number_that_two_records_of_a_file_share_is_a_finding() {
    let library = Library::new();
    let book = |id: &str, title, number| {
        format!("{id}001 ## $a n $b a $c m\n200 1# $a {title}\n996 #1 $f {number}\n")
    };
    let books = [book("000 ## $x 7\n", "Gore", 101), book("", "Reke", 7), book("", "Polja", 101)];
    library.write("a.txt", books.join("\n"));
    for form in ["iso2709", "marcxchange", "json"] {
        library.output(&["convert", "a.txt", "--to", form, "-o", form]);
    }
    for file in ["a.txt", "iso2709", "marcxchange", "json"] {
        let found = findings(&library, &["--only", "inventory-number", file]);
        let messages: Vec<_> = found.iter().map(|it| it["message"].as_str().unwrap()).collect();
        let used = |name| format!("The inventory number 101 is already used in record {name}.");
        assert_eq!(messages, [used("\"Polja\""), used("7")], "{file}");
    }
}
