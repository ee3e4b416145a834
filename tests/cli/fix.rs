//! `maska fix`, on the catalogue and on files.

use std::process::Stdio;
use std::time::Duration;

use crate::common::Library;
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

const SOUND: [&str; 7] = [
    "001 ## $a n $b a $c m $d 0 $7 ba",
    "100 ## $c 2001 $h srp $l ba",
    "101 0# $a srp",
    "102 ## $a srb",
    "200 0# $a Seobe",
    "675 ## $a 821",
    "700 #1 $a Crnjanski $b Miloš $4 070",
];
const SPELL_OUT: &str = r#"replace 210a "Bgd" "Beograd""#;

/// A sound book in the text form, with `fields` in place of its own of those tags.
fn book(id: usize, fields: &[&str]) -> String {
    let own = SOUND.into_iter().filter(|own| !fields.iter().any(|field| field[..3] == own[..3]));
    let mut fields: Vec<&str> = own.chain(fields.iter().copied()).collect();
    fields.sort_by_key(|field| &field[..3]);
    format!("000 ## $x {id}\n{}\n", fields.join("\n"))
}

fn books_from(places: &[&str]) -> String {
    let in_place = |(id, place)| book(id, &[&format!("210 ## $a {place} $c Nolit $d 2001")]);
    (1..).zip(places).map(in_place).collect::<Vec<_>>().join("\n")
}

/// The records are both in the catalogue and in `books.txt`.
fn library_of(records: &str) -> Library {
    let library = Library::new();
    library.write("books.txt", records);
    library.run(&["import", "books.txt"]);
    library
}

fn exported(library: &Library) -> String {
    library.output(&["export"]).trim_end().to_owned() + "\n"
}

#[test]
fn the_ten_corrections_in_the_manual_do_what_it_shows() {
    let manual = include_str!("../../docs/systems/batch.md");
    let section = manual.split("\n## ").find(|section| section.starts_with("Ten corrections"));
    let corrections: Vec<&str> = section.unwrap().split("\n### ").skip(1).collect();
    assert_eq!(corrections.len(), 10);
    for correction in corrections {
        let blocks = correction.split("```").skip(1).step_by(2);
        let blocks: Vec<(&str, &str)> = blocks.map(|it| it.split_once('\n').unwrap()).collect();
        let block = |kind: &str| blocks.iter().find(|(own, _)| *own == kind).unwrap().1;
        let [before, after] = ['+', '-'].map(|other_side| {
            let lines = block("diff").lines().filter(|line| !line.starts_with(other_side));
            book(1, &lines.map(|line| &line[2..]).collect::<Vec<_>>())
        });
        let library = library_of(&before);
        for (kind, content) in &blocks {
            kind.split_once("file=").map(|(_, name)| library.write(name, content));
        }
        // What stands in single quotes is one word.
        let words = block("sh").split('\'').enumerate().flat_map(|(at, part)| match at % 2 {
            0 => part.split_whitespace().collect(),
            _ => vec![part],
        });
        let command: Vec<&str> = words.skip(1).collect();

        assert!(library.output(&command).contains("1 of 1 record would change."), "{correction}");
        assert_eq!(exported(&library), before);
        library.output(&[&command[..], &["--apply"]].concat());
        assert_eq!(exported(&library), after, "{correction}");
        library.output(&["undo", "last"]);
        assert_eq!(exported(&library), before);

        library.output(&[&command[..], &["--apply", "books.txt"]].concat());
        assert_eq!([library.read("books.txt"), library.read("books.txt.bak")], [after, before]);
    }
}

#[test]
fn a_preview_tells_differences_and_findings_and_changes_nothing() {
    let records = [book(1, &["100 ## $b a $c 2001 $h srp $l ba"]), book(2, &[])].join("\n");
    let library = library_of(&records);
    let steps =
        ["fix", "-e", "set 100d to 9999 when 100b is a", "-e", "set 102a to qqq when has 100d"];
    for target in [&[][..], &["books.txt"]] {
        let ran = library.run(&[&steps, target].concat());
        for part in [
            "  + 100d      9999\n  ~ 102a      srb -> qqq\n  mends F B106 100d ",
            "\n  causes W code 102a ",
            "\n1 of 2 records would change.\nFindings mended: 1 (F B106 1)\n",
            "Findings caused: 1 (W code 1)\n",
        ] {
            assert!(ran.out.starts_with("Record 1 ") && ran.out.contains(part), "{ran:#?}");
        }
        assert_eq!((ran.status, ran.err.contains("Add --apply")), (0, true));
    }
    assert_eq!([exported(&library), library.read("books.txt")], [records.clone(), records]);
    assert!(!library.path("books.txt.bak").exists());
}

#[test]
fn a_new_fatal_finding_refuses_that_record_alone_and_others_can_be_left_out() {
    let library = library_of(&books_from(&["Bgd", "Bgd", "Bgd"]));
    let steps = ["fix", "-e", SPELL_OUT, "-e", "delete 200 when 000x is 2", "--apply"];
    for target in [&[][..], &["books.txt"]] {
        let mistyped = library.run(&[&steps, target, &["--leave-out", "33"]].concat());
        assert_eq!((mistyped.status, mistyped.err.contains("33")), (2, true));

        let ran = library.run(&[&steps, target, &["--leave-out", "3"]].concat());
        assert!(
            ran.out.starts_with("1 of 3 records changed. Refused: 1. Left out: 1."),
            "{ran:#?}"
        );
        assert!(
            ran.status == 1 && ran.err.contains("Record 2") && ran.err.contains("Refused: 200")
        );
    }
    let expected = books_from(&["Beograd", "Bgd", "Bgd"]);
    assert_eq!([exported(&library), library.read("books.txt")], [expected.clone(), expected]);
}

#[test]
fn a_verified_typology_stays_locked() {
    let typed = |id, code| book(id, &[&format!("001 ## $a n $b a $c m $d 0 $t {code} $7 ba")]);
    let library = library_of(&[typed(1, "2.05"), typed(2, "2.05")].join("\n"));
    library.output(&["verify-typology", "1"]);
    let ran = library.run(&["fix", "-e", "set 001t to 2.06", "--apply"]);
    assert!(ran.status == 1 && ran.err.contains("Record 1"), "{ran:#?}");
    assert_eq!(exported(&library), [typed(1, "2.05"), typed(2, "2.06")].join("\n"));
}

#[test]
fn a_part_in_a_file_is_judged_beside_its_host() {
    let part = book(1, &["001 ## $a n $b a $c a $d 2 $7 ba", "464 #1 $1 2"]);
    let library = Library::new();
    library.write("books.txt", [part, book(2, &[])].join("\n"));
    let preview = library.output(&["fix", "books.txt", "-e", r#"add 300a "{host 200a}""#]);
    assert!(preview.contains("+ 300       ## $a Seobe\n\n1 of 2 "), "{preview}");
    assert!(!library.path("catalog.sqlite").exists());
}

#[test]
fn undo_names_and_leaves_a_record_that_was_edited_since() {
    let library = library_of(&books_from(&["Bgd", "Bgd"]));
    assert!(library.output(&["fix", "-e", SPELL_OUT, "--apply"]).ends_with("maska undo 2\n"));
    library.output(&["fix", "-e", "set 210a to Zemun when 000x is 1", "--apply"]);
    let ran = library.run(&["undo", "2"]);
    assert!(
        ran.status == 1 && ran.err.trim_end().trim_end_matches('.').ends_with(" 1"),
        "{ran:#?}"
    );
    assert_eq!(exported(&library), books_from(&["Zemun", "Bgd"]));
}

#[test]
fn a_file_keeps_its_form_its_other_bytes_and_every_backup() {
    let library = Library::new();
    let file = |place: &str| {
        let records = books_from(&["Niš", place]).replacen(" $c Nolit", "$cNolit", 1);
        format!("\u{feff}{records}\nno record\n").replace('\n', "\r\n")
    };
    library.write("books.txt", file("Bgd"));
    assert_eq!(library.run(&["fix", "books.txt", "-e", SPELL_OUT, "--apply"]).status, 1);
    library.run(&["fix", "books.txt", "-e", "replace 210a Beograd Zemun", "--apply"]);
    library.run(&["fix", "books.txt", "-e", "replace 210a Beograd Zemun", "--apply"]);
    let files = ["books.txt.bak", "books.txt.2.bak", "books.txt"].map(|name| library.read(name));
    assert_eq!(files, ["Bgd", "Beograd", "Zemun"].map(file));
    assert!(!library.path("books.txt.3.bak").exists());
}

#[test]
fn in_a_pipe_only_records_reach_standard_output() {
    let ran = Library::new()
        .run_with_input(&["fix", "-", "-e", SPELL_OUT, "--apply"], books_from(&["Bgd"]));
    assert_eq!(ran.out, books_from(&["Beograd"]));
    assert!(ran.err.starts_with("1 of 1 record changed."));
}

#[test]
fn a_mistake_names_its_file_its_line_and_its_word() {
    let library = library_of(&books_from(&["Bgd"]));
    library.write("own/r.toml", "steps = [\n  'trim',\n  'map 210a through places.csv',\n]");
    library.write("own/places.csv", "Bgd,Beograd\nNS,Novi Sad,Vojvodina");
    library.write("own/circle.toml", "steps = ['run circle.toml']");
    for (arguments, parts) in [
        (["-e", "move 300a to 320"], &["step 1: ", "\n  move 300a to 320\n               ^"][..]),
        (["--recipe", "own/r.toml"], &["own/r.toml:3: own/places.csv:2: "]),
        (["--recipe", "own/circle.toml"], &["runs itself"]),
        (["--recipe", "tiddy"], &["tiddy: ", "tidy"]),
    ] {
        let ran = library.run(&[&["fix"][..], &arguments].concat());
        assert!(ran.status == 2 && parts.iter().all(|part| ran.err.contains(part)), "{ran:#?}");
    }
}

/// The signal comes later and later, until the batch outruns it.
#[test]
fn a_batch_that_is_interrupted_or_killed_is_there_whole_or_not_at_all() {
    let [before, after] = ["Bgd", "Beograd"].map(|place| books_from(&[place; 600]));
    let library = library_of(&before);
    for target in [&[][..], &["books.txt"]] {
        let mut delay = Duration::from_millis(20);
        for signal in [Signal::SIGINT, Signal::SIGKILL].into_iter().cycle() {
            let mut command =
                library.command(&[&["fix", "-e", SPELL_OUT, "--apply"], target].concat());
            let child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
            std::thread::sleep(delay);
            kill(Pid::from_raw(child.id().cast_signed()), signal).unwrap();
            let ended = child.wait_with_output().unwrap();
            let is_finished = ended.status.code().is_some();
            let now = target.first().map_or_else(|| exported(&library), |name| library.read(name));
            let untrue = if now == after { "Nothing was stored" } else { "already been stored" };
            assert!(!String::from_utf8_lossy(&ended.stderr).contains(untrue), "after {delay:?}");
            if now == after {
                break;
            }
            assert!(now == before && !is_finished, "after {delay:?}");
            delay = delay * 3 / 2;
        }
    }
    assert!(library.read("books.txt.bak") == before);
    library.output(&["undo", "last"]);
    assert!(exported(&library) == before);
}

#[test]
fn a_form_that_is_only_read_is_refused_once_for_the_whole_file() {
    let library = Library::new();
    let records = "200 0# [a]Seobe\n\n200 0# [a]Dnevnik\n";
    library.write("bisis.txt", records);
    let ran = library.run(&["fix", "bisis.txt", "-e", "change case of 200a to upper", "--apply"]);
    assert_eq!((ran.status, ran.err.matches("maska convert").count()), (2, 1), "{ran:#?}");
    assert_eq!(library.read("bisis.txt"), records);
}

#[test]
fn a_rule_is_named_in_any_case_and_one_that_is_off_is_an_error() {
    let library = library_of(&book(1, &["017 ## $a http://dx.doi.org/10.1000/182 $2 doi"]));
    assert!(library.output(&["fix", "-e", "fix b121"]).contains("1 of 1 record"));
    assert_eq!(library.run(&["fix", "-e", "fix vbs-date-type-d"]).status, 2);
}

#[test]
fn a_leader_follows_a_change_of_status() {
    let library = library_of(&format!("LDR 00000nam0#2200000#i#450#\n{}", book(1, &[])));
    library.output(&["fix", "-e", "set 001a to c", "--apply"]);
    assert!(exported(&library).starts_with("LDR 00000cam0 2200000 i 450"));
}

#[test]
fn a_clause_about_a_missing_host_changes_nothing() {
    let library = library_of(&book(
        1,
        &["001 ## $a n $b a $c a $d 2 $7 ba", "300 ## $a Note", "464 #1 $1 999"],
    ));
    let preview = library.output(&["fix", "-e", "delete 300 when no 700 whose a is host 700a"]);
    assert!(preview.contains("0 of 1 record"), "{preview}");
}

#[test]
fn an_own_rule_with_a_clause_mends_that_field_or_none() {
    let library =
        library_of(&book(1, &["300 ## $a By UNESCO", "300 ## $a BAD", "702 #1 $b Ana $4 730"]));
    let rule = |id, when, fix| {
        format!("[rules.{id}]\nsummary = 'S'\nlevel = 'W'\nwhen = '{when}'\nfix = {fix}\n")
    };
    let rules = [
        rule("bad", "has 300a whose value contains BAD", "{ call = 'lower-case' }"),
        rule("nameless", "has 702 whose no a", "{ set = '702a whose 4 is 730', to = 'N' }"),
    ];
    library.write("config/rules/own.toml", rules.concat());
    library.output(&["fix", "-e", "fix bad", "-e", "fix nameless", "--apply"]);
    let after = exported(&library);
    assert!(after.contains("300 ## $a By UNESCO\n300 ## $a bad\n"), "{after}");
    assert_eq!(after.matches("\n702").count(), 1, "{after}");
}

#[test]
fn a_json_record_keeps_its_other_members_to_the_digit() {
    let library = Library::new();
    let others = r#"{"id":12345678901234567890123,"v":1.10,"#;
    library.write(
        "a.json",
        format!(r#"{others}"fields":[{{"300":{{"subfields":[{{"a":"A "}}]}}}}]}}"#),
    );
    library.output(&["fix", "a.json", "-e", "trim", "--apply"]);
    assert!(library.read("a.json").starts_with(others), "{}", library.read("a.json"));
    assert!(library.read("a.json").contains(r#""a":"A""#));
}
