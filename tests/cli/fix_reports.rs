//! What `maska fix` refuses before it runs, and what its preview and its report say it costs.

use crate::common::Library;

/// The arguments that choose the catalogue, and those that choose the file.
const TARGETS: [&[&str]; 2] = [&[], &["books.txt"]];

fn book(id: usize, fields: &str) -> String {
    format!(
        "000 ## $x {id}\n001 ## $a n $b a $c m $d 0 $7 ba\n100 ## $c 2001 $h srp $l ba\n\
         101 0# $a srp\n102 ## $a srb\n200 0# $a Seobe {id}\n{fields}\n"
    )
}

fn copies(ids: &[usize]) -> Vec<String> {
    let held = |id| format!("210 ## $a Bgd $c Nolit\n675 ## $a 821\n996 #1 $f 10000{id}");
    ids.iter().map(|&id| book(id, &held(id))).collect()
}

/// The records are both in the catalogue and in `books.txt`.
fn library_of(records: &[String]) -> Library {
    let library = Library::new();
    library.write("books.txt", records.join("\n"));
    library.run(&["import", "books.txt"]);
    library
}

#[test]
fn a_range_protects_its_records_and_the_report_names_the_holdings_that_go() {
    for query in ["NOT ID=2:3", "NOT IN=100002:100003"] {
        let library = library_of(&copies(&[1, 2, 3, 4]));
        for target in TARGETS {
            for apply in [&[][..], &["--summary"], &["--apply"]] {
                let steps = ["fix", "-e", "delete 996", "-e", "delete 210", "--query", query];
                let out = library.output(&[&steps, target, apply].concat());
                for part in ["2 of 2 records", "Holdings dropped: 2.", "100001, 100004", "2 x 210"]
                {
                    assert!(out.contains(part), "{part}: {out}");
                }
            }
        }
        for records in [library.output(&["export"]), library.read("books.txt")] {
            let kept: Vec<_> = records.lines().filter(|line| line.starts_with("996")).collect();
            assert_eq!(kept, ["996 #1 $f 100002", "996 #1 $f 100003"]);
        }
    }
}

#[test]
fn in_a_file_a_record_is_found_by_its_own_id_alone() {
    let library = Library::new();
    let records = copies(&[5, 5, 7, 9]).join("\n").replace("000 ## $x 9\n", "");
    library.write("books.txt", records);
    let chosen = |query| {
        let out = library.output(&["fix", "books.txt", "-e", "delete 996", "--query", query]);
        let titles = out.lines().filter_map(|line| line.strip_prefix("Record "));
        titles.map(|title| &title[..1]).collect::<String>()
    };
    assert_eq!(
        ["ID=1:6", "NOT ID=1:6", "ID=1:4", "TI=seobe"].map(chosen),
        ["12", "34", "", "1234"]
    );
}

#[test]
fn a_condition_or_a_query_that_would_spare_nothing_stops_the_batch() {
    let records = copies(&[1, 2]);
    let library = library_of(&records);
    library.write("recipe.toml", "when = '001c is not M'\nsteps = ['delete 996']");
    for target in TARGETS {
        for mistake in [
            &["-e", "delete 996 when 001c is not M"][..],
            &["-e", "delete 996 when 100c is not 1800:2020"],
            &["--recipe", "recipe.toml"],
            &["-e", "delete 996", "--query", "NOT ID=2:1"],
        ] {
            let ran = library.run(&[&["fix", "--apply"], mistake, target].concat());
            assert_eq!((ran.status, ran.out.as_str()), (2, ""), "{ran:#?}");
        }
        let ran = library.run(&[&["fix", "-e", "delete 996 when 001c is M"], target].concat());
        assert!(ran.status == 0 && ran.err.starts_with("Note: 001c cannot hold \"M\""), "{ran:#?}");
        let ran =
            library.run(&[&["fix", "-e", "delete 996", "--query", "PY=199"], target].concat());
        assert!(ran.status == 0 && ran.err.contains("not a year"), "{ran:#?}");
    }
    assert_eq!(library.read("books.txt"), records.join("\n"));
    assert_eq!(library.output(&["search", "--count", "IN=*"]), "2\n");
}

#[test]
fn a_rule_may_still_name_a_value_that_no_record_can_hold() {
    let library = library_of(&copies(&[1]));
    let rule = "[rules.local]\nsummary = 'Local.'\nlevel = 'I'\nwhen = '001c is not M and no 979'";
    library.write("config/rules/local.toml", rule);
    assert!(library.output(&["check", "--only", "local"]).contains("Local."));
}

#[test]
fn choices_and_unused_rows_are_counted_in_the_report() {
    let library = library_of(&[book(1, "210 ## $a Novi\u{a0}Sad\n996 #1 $f 11\n996 #1 $f 12")]);
    library.write("places.csv", "old;new;remark\nNovi Sad;N. Sad;checked\nBgd;Beograd;\n");
    library.write("reversed.csv", "NS;Novi Sad\n");
    for target in TARGETS {
        let out =
            library.output(&[&["fix", "-e", "map 210a through reversed.csv"], target].concat());
        assert!(out.contains("1 of 1 (\"NS\")") && out.contains("other way round"), "{out}");

        let steps =
            ["fix", "--apply", "-e", "map 210a through places.csv", "-e", "add 300a {996f}"];
        let out = library.output(&[&steps, target].concat());
        assert!(out.contains("Unused rows of places.csv (210a): 1 of 2 (\"Bgd\")."), "{out}");
        assert!(
            out.contains("{996f} has several values, of which the first is taken: 1."),
            "{out}"
        );
    }
    assert!(library.read("books.txt").contains("210 ## $a N. Sad\n300 ## $a 11\n"));
}

#[test]
fn no_command_ends_in_success_when_nobody_reads_its_output() {
    let library = library_of(&copies(&[1, 2]));
    library.write("faulty.txt", book(1, "610 0# $a ribe\n610 0# $a ribe\n675 ## $a 821"));
    for arguments in [
        &["check", "faulty.txt"][..],
        &["check", "--summary"],
        &["show"],
        &["show", "books.txt"],
        &["search", "seobe"],
        &["search", "--indexes"],
        &["export"],
        &["convert", "books.txt", "--to", "json"],
        &["fix", "-e", "delete 996"],
        &["fix", "books.txt", "-e", "delete 996"],
        &["fix", "--list"],
        &["fix", "-e", "delete 210", "--apply"],
        &["history"],
        &["masks"],
        &["rules"],
        &["settings"],
        &["man"],
    ] {
        // A socket is shut for all its holders, and a pipe stays open in other tests' children.
        let (_reader, writer) = std::os::unix::net::UnixStream::pair().unwrap();
        writer.shutdown(std::net::Shutdown::Write).unwrap();
        let output = std::os::fd::OwnedFd::from(writer);
        let ended = library.command(arguments).stdout(output).output().unwrap();
        let said = String::from_utf8_lossy(&ended.stderr);
        assert_eq!(ended.status.code(), Some(1), "{arguments:?}");
        // Only a batch that was applied has to be reported somewhere else.
        match arguments.contains(&"--apply") {
            true => assert!(said.contains("maska undo 2"), "{said}"),
            false => assert_eq!(said, "", "{arguments:?}"),
        }
    }
}

#[test]
fn a_named_pipe_whose_reader_has_gone_is_no_success() {
    let library = Library::new();
    library.write("big.txt", copies(&[1; 5000]).join("\n"));
    let pipe = library.path("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let reader = std::thread::spawn(move || drop(std::fs::File::open(pipe).unwrap()));
    let ran = library.run(&["convert", "big.txt", "--to", "xml", "-o", "pipe"]);
    reader.join().unwrap();
    assert_eq!((ran.status, ran.err.as_str()), (1, ""));
}

#[test]
fn the_findings_caused_in_other_records_are_counted() {
    let linked = "700 #1 $3 1 $a Cankar $b Ivan $4 070";
    let library = library_of(&[
        "000 ## $x 1\n001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 $a Cankar $b Ivan\n"
            .into(),
        book(12, linked),
        book(13, linked),
        book(14, "").replace("$c m", "$c s").replace("100 ##", "011 ## $e 0023-2424\n100 ##"),
        book(15, "")
            .replace("$c m $d 0", "$c a $d 2")
            .replace("100 ##", "011 ## $a 0023-2424\n100 ##"),
    ]);
    for (target, book) in TARGETS.into_iter().zip(["12", "2"]) {
        let fix = |steps: &[&str]| library.output(&[&["fix"], steps, target].concat());
        let rename = ["-e", "replace 200b Ivan Janez"];
        let out = fix(&rename);
        assert!(out.contains(&format!("causes in record {book} W stale-heading 700")), "{out}");
        assert!(out.contains("in other records: 2 (W stale-heading 2). Such records: 2."), "{out}");
        assert!(!fix(&[&rename[..], &["--leave-out", "1"]].concat()).contains("other records"));
        let out = fix(&[&rename[..], &["-e", "replace 700b Ivan Janez when 000x is 12"]].concat());
        assert!(out.contains("in other records: 1 ("), "{out}");

        assert!(fix(&["-e", "delete 7003"]).contains("Links dropped: 2."));
        let out = fix(&["-e", "set 011e to 0038-0482 when has 011e", "--apply"]);
        assert!(
            out.contains("in other records: 2 (W host-not-found 1, W stale-host-number 1)"),
            "{out}"
        );
    }
}

#[test]
fn show_does_not_end_in_success_after_passing_over_a_record() {
    let library = Library::new();
    let foreign = "LDR 00000nx  a22000001n 4500\n001 123\n008 9901010u\n852 ## $b Stacks\n";
    library.write("books.txt", [&book(1, ""), foreign].join("\n"));
    let ran = library.run(&["show", "books.txt"]);
    assert!(
        ran.status == 1 && ran.out.contains("SEOBE") && ran.out.contains("MARC 21"),
        "{ran:#?}"
    );
}
