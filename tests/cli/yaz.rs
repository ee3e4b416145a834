//! `yaz-marcdump` as an independent judge: it reads what maska writes, and maska what it writes.
//!
//! Without yaz these tests pass untried, unless `MASKA_REQUIRE_TOOLS` is set.

use std::process::Command;

use crate::common::{Library, sample};

const RECORDS: [&str; 3] = [
    "000 ## $x 17\n001 ## $a n $b x $c a\n200 #1 $a Црњански $b Miloš $f 1893–1977\n",
    "001 ## $a c $b a $c m $d 0\n200 0# $a {nsb}The {nse}\"A\" & <B> $e US {dollar}5\\6 $f\n\
     700 #1 $a Čop\n701 #1 $a 日本\n700 #1 $a {space}Aškerc{space}\n",
    "LDR 00000nam  2200000 a 4500\n001 ocm42\n008 990101s1999    xx\n245 10 $a Poems /\n",
];

/// The same records as yaz prints them.
const LINES: &str = "00123nx  a2200061   450 \n000    $x 17\n001    $a n $b x $c a\n\
    200  1 $a Црњански $b Miloš $f 1893–1977\n\n\
    00168cam0 2200085   450 \n001    $a c $b a $c m $d 0\n\
    200 0  $a \u{98}The \u{9c}\"A\" & <B> $e US $5\\6 $f \n\
    700  1 $a Čop\n701  1 $a 日本\n700  1 $a  Aškerc \n\n\
    00098nam  2200061 a 4500\n001 ocm42\n008 990101s1999    xx\n245 10 $a Poems /\n\n";

fn library_with_yaz() -> Option<Library> {
    let is_installed = Command::new("yaz-marcdump").arg("-V").output().is_ok();
    let is_required = std::env::var_os("MASKA_REQUIRE_TOOLS").is_some();
    assert!(is_installed || !is_required, "yaz-marcdump is not installed");
    is_installed.then(Library::new)
}

#[track_caller]
fn yaz(library: &Library, from: &str, to: &str, file: &str) -> String {
    let mut command = Command::new("yaz-marcdump");
    let ran =
        command.args(["-i", from, "-o", to, file]).current_dir(library.path("")).output().unwrap();
    assert!(ran.status.success() && ran.stderr.is_empty(), "{ran:?}");
    String::from_utf8(ran.stdout).unwrap()
}

#[test]
fn yaz_reads_our_iso_2709() {
    let Some(library) = library_with_yaz() else { return };
    library.write("ours", RECORDS.join("\n"));
    library.output(&["convert", "ours", "--to", "iso2709", "-o", "ours"]);
    assert_eq!(yaz(&library, "marc", "line", "ours"), LINES);
}

#[test]
fn yaz_makes_the_same_iso_2709_of_our_marcxchange_and_json() {
    let Some(library) = library_with_yaz() else { return };
    library.write("text", RECORDS.join("\n"));
    let ours = |form| library.output(&["convert", "text", "--to", form]);
    library.write("xml", ours("marcxchange"));
    assert_eq!(yaz(&library, "marcxchange", "marc", "xml"), ours("iso2709"));
    // yaz reads one JSON record from a file.
    let one_by_one = |line| {
        library.write("json", line);
        yaz(&library, "json", "marc", "json")
    };
    assert_eq!(ours("json").lines().map(one_by_one).collect::<String>(), ours("iso2709"));
}

#[test]
fn we_read_what_yaz_writes() {
    let Some(library) = library_with_yaz() else { return };
    library.write("text", RECORDS.join("\n"));
    let iso = library.output(&["convert", "text", "--to", "iso2709"]);
    library.write("iso", &iso);
    for form in ["marc", "marcxchange", "json", "line"] {
        library.write("theirs", yaz(&library, "marc", form, "iso"));
        assert_eq!(library.output(&["convert", "theirs", "--to", "iso2709"]), iso, "{form}");
    }
}

#[test]
fn yaz_agrees_on_other_libraries_records() {
    let Some(library) = library_with_yaz() else { return };
    for (name, form) in [("bnf-authorities.xml", "marcxml"), ("bisis-books.dat", "")] {
        let Some(path) = sample(name) else { return };
        let ours = |form| library.output(&["convert", &path, "--to", form]);
        library.write("xml", ours("marcxchange"));
        assert!(yaz(&library, "marcxchange", "marc", "xml") == ours("iso2709"), "{name}");
        assert!(form.is_empty() || yaz(&library, form, "marc", &path) == ours("iso2709"), "{name}");
    }
}
