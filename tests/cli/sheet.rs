//! `maska export --to csv|xlsx` and `maska fix --table`, on the catalogue and on a file.

use crate::common::Library;

fn library() -> Library {
    let book = |id| {
        format!(
            "000 ## $x {id}\n001 ## $a n $b a $c m $d 0 $7 ba\n100 ## $c 2001 $h srp $l ba\n\
             101 0# $a srp\n200 0# $a Seobe {id}\n210 ## $a Bgd $c Nolit\n996 #1 $f 00010{id}\n"
        )
    };
    let library = Library::new();
    library.write("books.txt", [1, 2, 3].map(book).join("\n"));
    library.run(&["import", "books.txt"]);
    library
}

#[test]
fn an_edited_sheet_is_previewed_applied_and_undone() {
    let library = library();
    let original = library.output(&["export"]);
    for target in [&[][..], &["books.txt"]] {
        let run = |arguments: &[&str]| library.run(&[arguments, target].concat());
        let records = || match target {
            [] => library.output(&["export"]),
            _ => library.read("books.txt"),
        };
        let before = records();
        let exported = run(&["export", "--to", "csv", "--columns", "200a,210a,996f"]);
        assert!(
            exported.out.starts_with("ID,200a,210a,996f,Fingerprint\n1,Seobe 1,Bgd,000101,m1 ")
        );
        assert!(exported.status == 0 && exported.err.contains("numbers or dates"), "{exported:?}");
        let edited = exported.out.replace("1,Seobe 1,Bgd,", "1,Seobe 1,Beograd,");
        let edited = edited.replace("2,Seobe 2,Bgd,000102", "2,Seobe 2,Niš,102");
        library.write("sheet.csv", edited.replace("3,Seobe 3,", "3,{delete},"));

        let preview = run(&["fix", "--table", "sheet.csv"]);
        for part in ["Beograd", "Row 3: 996f: The value 102", "Rows refused: 1.", "Refused: 200"] {
            assert!(preview.out.contains(part), "{part}: {preview:#?}");
        }
        assert_eq!((preview.status, records()), (1, before.clone()));
        assert_eq!(run(&["fix", "--table", "sheet.csv", "--apply"]).status, 1);
        assert_eq!(records(), before.replacen("Bgd", "Beograd", 1));
    }
    library.output(&["undo", "last"]);
    assert_eq!(library.output(&["export"]), original);
}

#[test]
fn an_unchanged_sheet_makes_no_batch() {
    let library = library();
    let history = library.output(&["history"]);
    for (form, name) in [("xlsx", "all.xlsx"), ("csv", "all.csv")] {
        let columns = ["--columns", "200a,996f", "--row-per", "996", "--query", "ID=1:2"];
        library.output(&[&["export", "--to", form, "-o", name][..], &columns].concat());
        let report = library.output(&["fix", "--table", name, "--apply"]);
        assert!(report.contains("Rows: 2. Matched no record: 0."), "{report}");
    }
    assert!(library.read("all.csv").starts_with("\u{feff}ID,"));
    assert_eq!(library.output(&["history"]), history);
}

#[test]
fn a_wrong_call_writes_nothing() {
    let library = library();
    let records = library.read("books.txt");
    for arguments in [
        "export --to csv",
        "export --columns 200a",
        "export books.txt",
        "export --to csv --columns title",
        "export --to csv --columns 200a --row-per 996",
        "export --to csv --columns 200a --to-unimarc",
        "export --to csv --columns 200a --to-encoding windows-1250",
        "export books.txt --to csv --columns 200a -o books.txt",
        "fix --table missing.csv",
        "fix --table books.txt",
    ] {
        let ran = library.run(&Vec::from_iter(arguments.split(' ')));
        assert_eq!((ran.status, ran.out.as_str()), (2, ""), "{arguments}");
    }
    assert_eq!(library.read("books.txt"), records);
}

#[test]
fn a_deleted_copy_is_counted_although_another_is_added() {
    let library = library();
    let sheet = library.run(&["export", "--to", "csv", "--columns", "996f", "--row-per", "996"]);
    library.write("sheet.csv", sheet.out.replace(",000101,", ",{delete field},") + "1,000300,\n");
    let report = library.run(&["fix", "--table", "sheet.csv", "--apply"]);
    assert!(report.out.contains("Holdings dropped: 1."), "{report:?}");
    assert!(library.output(&["export"]).contains("$f 000300"));
}

#[test]
fn the_encoding_of_a_sheet_can_be_named() {
    let library = library();
    library.write("sheet.csv", b"ID;210a\n1;Ni\xB9\n");
    assert_eq!(library.run(&["fix", "--table", "sheet.csv"]).status, 2);
    for target in [&[][..], &["books.txt"]] {
        let command = ["fix", "--table", "sheet.csv", "--encoding", "iso-8859-2"];
        assert!(library.output(&[&command, target].concat()).contains("Niš"));
    }
}
