//! The files that a library wrote for the first release still load, and mean what they meant.

use std::collections::BTreeMap;

use crate::common::Library;
use crate::released::unpacked;

const BOOK: &str = "001 ## $a n $b a $c m $d 0 $7 ba\n200 0# $a Seobe\n675 ## $c 82\n";

fn with_book(fields: &str) -> Library {
    let library = Library::new();
    library.write("book.txt", format!("{BOOK}{fields}\n"));
    library
}

#[test]
fn copies_of_all_its_built_in_files_load() {
    let files = unpacked(include_bytes!("../released/1/config.json.gz"));
    let files: BTreeMap<String, String> = serde_json::from_slice(&files).unwrap();
    let library = with_book("017 ## $a https://doi.org/10.1/x $2 doi");
    for (name, text) in &files {
        library.write(&format!("config/{name}"), text);
    }
    assert!(library.output(&["fix", "book.txt", "-e", "fix all"]).contains("-> 10.1/x"));
    library.output(&["import", "book.txt"]);
    assert!(library.output(&["search", "seobe"]).contains("Seobe"));
    // That example's heading was never its authority record's, so it now is no stale heading.
    let lint = library.run(&["masks", "lint"]).out;
    assert!(lint.lines().count() == 1 && lint.contains("stale-heading: this example"), "{lint}");
}

#[test]
fn a_fix_of_another_kind_replaces_the_built_in_one() {
    let library = with_book("017 ## $a https://doi.org/10.1/a%2Fb $2 doi");
    for fix in ["replace = '^https://doi.org/', with = ''", "replace = '^https://doi.org/'"] {
        library.write("config/rules/own.toml", format!("[rules.doi]\nfix = {{ {fix} }}"));
        assert!(library.output(&["fix", "book.txt", "-e", "fix doi"]).contains("-> 10.1/a%2Fb"));
    }
    library.write("config/rules/own.toml", "[rules.doi]\nfix = { set = 'a' }");
    assert!(library.run(&["check", "book.txt"]).err.contains("own.toml:2"));
}

#[test]
fn an_index_of_its_own_is_not_mixed_with_a_later_one() {
    let library = with_book("992 ## $b ana\n\n001 ## $a n $b x $c a\n200 #1 $a Murn");
    let names = ["DOI=", "SL=", "BY=", "HAS=", "AR=", "/SG"];
    let index = |name| format!("[indexes.'{name}']\nlabel = 'Local'\nfrom = ['992b']\n");
    library.write("config/indexes/cobib.toml", names.map(index).concat());
    library.output(&["import", "book.txt"]);
    let all = "DOI=ana AND SL=ana AND BY=ana AND HAS=ana AND AR=ana AND SG=ana";
    assert_eq!(library.output(&["search", "--count", all]), "1\n");
    let in_file = library.output(&["fix", "book.txt", "--query", all, "-e", "delete 992"]);
    assert!(in_file.contains("1 of 1 record would change"), "{in_file}");
    // The keywords do not take it in, and no authority record is found by account.
    assert_eq!(library.run(&["search", "--count", "ana"]).out, "0\n");
    assert_eq!(library.run(&["search", "--count", "BY=*"]).out, "1\n");
}

#[test]
fn a_field_a_subfield_and_a_list_of_its_own_are_not_mixed_with_later_ones() {
    let library = with_book("127 ## $a 0130\n141 ## $b a\n676 ## $z Polica\n992 ## $g q");
    let fields = "[fields.676]\nlabel = 'Shelf'\nstanding = 'confirmed'\nsubfields.z.label = 'Note'
        [fields.992.subfields]\ng = { label = 'Binding', list = 'binding-type' }
        [fields.127.subfields]\na.max-length = 8";
    library.write("config/formats/bibliographic/own.toml", fields);
    let list = "[binding-type]\nlabel = 'Our bindings'\nstanding = 'confirmed'\ncodes.q = 'spiral'";
    library.write("config/codes/own.toml", list);
    let findings = library.run(&["check", "book.txt", "--only", "code,obsolete,length"]);
    assert_eq!((findings.status, findings.out.as_str()), (0, ""), "{findings:#?}");
}

#[test]
fn a_mask_that_the_format_has_outgrown_loads_and_is_named_by_the_lint() {
    let library = with_book("");
    for line in ["add-to-form = ['321ab', '518h']", "indicators.610 = '##'", "defaults.127a = '1'"]
    {
        library.write("config/masks/cobib/M.toml", line);
        library.output(&["masks", "show", "M"]);
    }
    assert!(library.run(&["masks", "lint"]).out.contains("M.toml:1"));
}
