//! `maska convert`, as a user calls it.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::common::{Library, Ran, sample};

const FORMS: [&str; 7] = ["text", "iso2709", "xml", "marcxchange", "json", "json-array", "mrk"];

const BOOK: &str = "000 ## $x 5
001 ## $a n $b a $c m $d 0
200 0# $a {nsb}The {nse}price $e US {dollar}5 or {dollar}b 7 $f {space}{lcub}x{rcub}{U+000A}y{space}
700 #1 $a Čop
701 #1 $a Ћопић
700 #1 $a Aškerc
";

fn without_leaders(text: &str) -> String {
    text.split_inclusive('\n').filter(|line| !line.starts_with("LDR ")).collect()
}

fn bytes(library: &Library, name: &str) -> Vec<u8> {
    std::fs::read(library.path(name)).unwrap()
}

#[test]
fn awkward_values_and_the_order_of_fields_survive_every_form() {
    let library = Library::new();
    library.write("book", BOOK);
    for form in FORMS {
        let ran = library.run(&["convert", "book", "--to", form, "-o", "book"]);
        assert_eq!(ran, Ran { status: 0, out: String::new(), err: String::new() });
        assert_eq!(without_leaders(&library.output(&["convert", "book", "--to", "text"])), BOOK);
    }
    assert!(!library.path("catalog.sqlite").exists());
}

#[test]
fn standard_input_and_gzip_work_both_ways() {
    let library = Library::new();
    library.run_with_input(&["convert", "-", "--to", "xml", "-o", "book.xml.gz"], BOOK);
    let packed = bytes(&library, "book.xml.gz");
    assert_eq!(packed[..2], [0x1f, 0x8b]);
    assert_eq!(library.run_with_input(&["convert", "-", "--to", "text"], packed).out, BOOK);
}

#[test]
fn a_damaged_record_is_named_and_left_out() {
    let library = Library::new();
    library.write("a.txt", "200 #1 $a Čop\n\n200 #1 Murn\n\n200 #1 $a Kette\n");
    let ran = library.run(&["convert", "a.txt", "--to", "text"]);
    assert_eq!((ran.status, ran.out.as_str()), (1, "200 #1 $a Čop\n\n200 #1 $a Kette\n"));
    assert!(ran.err.starts_with("a.txt: record 2, line 3: Field 200 has no subfield"), "{ran:?}");
    assert!(ran.err.ends_with("One record was left out.\n"), "{ran:?}");
}

#[test]
fn the_input_is_not_replaced_when_a_record_would_be_lost() {
    let library = Library::new();
    let content = format!("{BOOK}\n330 ## $a {}\n", "č".repeat(5000));
    library.write("a.txt", &content);
    let ran = library.run(&["convert", "a.txt", "--to", "iso2709", "-o", "./a.txt"]);
    assert_eq!((ran.status, library.read("a.txt")), (1, content));
    for part in ["record 2", "Field 330", "9999", "--to xml", "not replaced"] {
        assert!(ran.err.contains(part), "{ran:?}");
    }
}

#[test]
fn a_failure_leaves_the_old_output_and_no_other_file() {
    let library = Library::new();
    library.write("in/big.txt", format!("{BOOK}\n").repeat(2000));
    library.write("in/letter.txt", "Dear colleagues");
    library.write("out/old", "old");
    for (input, cause) in [("in/letter.txt", "No records"), ("in/none", "no such file")] {
        let ran = library.run(&["convert", input, "--to", "xml", "-o", "out/old"]);
        assert!(ran.status == 2 && ran.err.contains(input) && ran.err.contains(cause), "{ran:?}");
    }
    // A limit on the size of files stands in for a full disk.
    for (command, file) in [
        ("convert in/big.txt --to xml -o out/old", "out/old"),
        ("fix in/big.txt -e 'add 300 ## $a Note' --apply", "in/big.txt"),
    ] {
        let before = library.read(file);
        let script = format!(r#"ulimit -f 16; exec "$0" {command}"#);
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_maska")]).current_dir(library.path(""));
        let full = shell.env_clear().envs(library.environment()).output().unwrap();
        let said = String::from_utf8_lossy(&full.stderr);
        assert_eq!(full.status.code(), Some(2), "{said}");
        assert!(said.contains(&format!("{file}: It cannot be written")), "{said}");
        assert_eq!(library.read(file), before);
    }
    assert_eq!(std::fs::read_dir(library.path("out")).unwrap().count(), 1);
}

#[test]
fn an_unknown_encoding_is_kept_in_iso_2709_and_asked_for_elsewhere() {
    let library = Library::new();
    let record = b"00046nx  a2200037   450 200000800000\x1e 1\x1fa\xc8op\x1e\x1d";
    library.write("a.mrc", record);
    library.output(&["convert", "a.mrc", "--to", "iso2709", "-o", "b.mrc"]);
    assert_eq!(bytes(&library, "b.mrc"), record);

    let ran = library.run(&["convert", "a.mrc", "--to", "xml"]);
    assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains("--encoding"), "{ran:?}");
    let named = library.output(&["convert", "a.mrc", "--to", "iso2709", "--encoding", "cp1250"]);
    assert_eq!(named, "00047nx  a2200037   450 200000900000\u{1e} 1\u{1f}aČop\u{1e}\u{1d}");
    library.run_with_input(
        &["convert", "-", "--to=iso2709", "--to-encoding=latin2", "-oc.mrc"],
        named,
    );
    assert_eq!(bytes(&library, "c.mrc"), record);
    let ran = library.run(&["convert", "a.mrc", "--to=iso2709", "--to-encoding=utf-16"]);
    assert!(ran.status == 2 && ran.err.contains("ISO 2709 in UTF-16"), "{ran:?}");
}

#[test]
fn records_cross_to_unimarc_and_back_and_what_is_lost_is_listed() {
    let library = Library::new();
    let person = "001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 $a Čop $b Matija\n";
    library.write("a", format!("000 ## $x 17\n{person}"));
    library.output(&["convert", "a", "--to", "iso2709", "-o", "a"]);
    library.output(&["convert", "a", "--to", "iso2709", "--to-unimarc", "-o", "b"]);
    let unimarc = library.output(&["convert", "b", "--to", "text"]);
    assert!(unimarc.contains("\n001 17\n") && unimarc.contains("\n200 #1 $a Čop"), "{unimarc}");

    library.write("c", unimarc + "003 http://example.org/17\n");
    let ran = library.run(&["convert", "c", "--to", "text", "--from-unimarc", "--report", "lost"]);
    assert!(ran.status == 0 && person.lines().all(|line| ran.out.contains(line)), "{ran:?}");
    assert!(library.read("lost").contains("1,17,003,http://example.org/17,"));
}

#[test]
fn a_closed_pipe_ends_quietly_and_not_in_success() {
    let library = Library::new();
    library.write("big.txt", format!("{BOOK}\n").repeat(5000));
    let mut command = library.command(&["convert", "big.txt", "--to", "xml"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(1), Vec::new()));
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let library = Library::new();
    let record = |id: usize| match id % 1000 {
        0 => "200 #1 damaged\n\n".to_owned(),
        _ => BOOK.replace("$x 5", &format!("$x {id}")) + "\n",
    };
    library.write("big.txt", (1..=6000).map(record).collect::<String>());
    let [one, many] = ["1", "7"].map(|threads| {
        let mut command = library.command(&["convert", "big.txt", "--to", "text"]);
        command.env("RAYON_NUM_THREADS", threads).output().unwrap()
    });
    let sound: String = (1..=6000).filter(|id| id % 1000 != 0).map(record).collect();
    assert!(one.stdout == sound.strip_suffix('\n').unwrap().as_bytes());
    assert!(one == many);
}

#[test]
fn the_samples_have_their_counts_and_survive_every_form() {
    let library = Library::new();
    for (name, count, encoding) in [
        ("manual-conor.txt", 11, None),
        ("manual-two-scripts.txt", 2, None),
        ("manual-sgc.txt", 8, None),
        ("bisis-books.dat", 18, None),
        ("bnf-authorities.xml", 191, None),
        ("florence-books.mrc", 5, None),
        ("portuguese-books.iso", 100, Some("--encoding=windows-1252")),
    ] {
        let Some(path) = sample(name) else { return };
        let call = ["convert", &path, "--to", "text"].into_iter().chain(encoding);
        let text = library.output(&call.collect::<Vec<_>>());
        assert_eq!(text.split("\n\n").count(), count, "{name}");
        library.write("copy", &text);
        for form in FORMS {
            library.output(&["convert", "copy", "--to", form, "-o", "copy"]);
        }
        let back = library.output(&["convert", "copy", "--to", "text"]);
        assert!(without_leaders(&back) == without_leaders(&text), "{name}");
    }
}

#[test]
fn the_sample_in_an_unknown_encoding_is_copied_byte_for_byte() {
    let Some(path) = sample("portuguese-books.iso") else { return };
    let library = Library::new();
    library.output(&["convert", &path, "--to", "iso2709", "-o", "copy"]);
    assert!(bytes(&library, "copy") == std::fs::read(&path).unwrap());
    assert_eq!(library.run(&["convert", &path, "--to", "text"]).status, 2);
}

#[test]
fn utf8_in_any_script_outranks_a_named_encoding_and_mixed_line_ends_are_named() {
    let library = Library::new();
    let convert = ["convert", "-", "--to", "text", "--encoding", "windows-1250"];
    assert_eq!(library.run_with_input(&convert, "200 1# $a Ιλιάδα\n").out, "200 1# $a Ιλιάδα\n");
    let ran = library.run_with_input(&convert, "000 ## $x 1\r200 1# $a A\n\n200 1# $a B\n");
    assert!(ran.status == 1 && ran.err.contains("carriage return"), "{ran:?}");
}

#[test]
fn a_file_that_ends_early_is_not_replaced_by_what_is_left_of_it() {
    let library = Library::new();
    let cut = "<collection><record><controlfield tag='001'>1</controlfield></record><!-- <record/>";
    library.write("cut.xml", cut);
    assert_eq!(library.run(&["convert", "cut.xml", "--to", "xml", "-o", "cut.xml"]).status, 1);
    assert_eq!(library.read("cut.xml"), cut);
    assert_eq!(library.run(&["check", "cut.xml"]).status, 1);
}
