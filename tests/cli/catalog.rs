//! The commands that work on a catalogue, and several accounts at one.

use std::fs::Permissions;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::{Command, Output};

use crate::common::Library;

fn name(id: u32, heading: &str) -> String {
    format!(
        "000 ## $x {id}\n001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 $a {heading}\n"
    )
}

fn with_two_names() -> Library {
    let library = Library::new();
    library.write("names.txt", [name(7, "Cankar $b Ivan"), name(9, "Нушић")].join("\n"));
    library.output(&["import", "names.txt"]);
    library
}

#[test]
fn import_keeps_ids_and_export_gives_the_same_records() {
    let library = with_two_names();
    assert_eq!(
        library.output(&["export"]),
        library.output(&["convert", "names.txt", "--to", "text"])
    );
    assert_eq!(library.output(&["search", "nusic"]), "9\tconor/PN\tНушић\n");
    assert_eq!(library.output(&["search", "--count", "MASK=PN"]), "2\n");
    assert_eq!(
        library.output(&["export", "--query", "cankar"]).trim_end(),
        name(7, "Cankar $b Ivan").trim_end()
    );
}

#[test]
fn an_id_that_is_taken_is_never_overwritten_unasked() {
    let library = with_two_names();
    library.write("more.txt", name(7, "Kette"));
    let skipped = library.run(&["import", "more.txt"]);
    assert!(skipped.status == 1 && skipped.err.contains('7'), "{skipped:?}");
    assert_eq!(library.output(&["search", "kette"]), "");
    library.output(&["import", "more.txt", "--existing", "renumber"]);
    library.output(&["import", "more.txt", "--existing", "replace"]);
    assert_eq!(library.output(&["search", "kette"]), "7\tconor/PN\tKette\n10\tconor/PN\tKette\n");
    library.output(&["undo", "last"]);
    assert_eq!(library.output(&["search", "cankar"]), "7\tconor/PN\tCankar, Ivan\n");
}

#[test]
fn a_damaged_record_stops_the_whole_import_and_is_named_by_its_line() {
    let library = with_two_names();
    library.write("more.txt", format!("{}\n20 Murn\n", name(11, "Kette")));
    let ran = library.run(&["import", "more.txt"]);
    assert!(ran.status == 2 && ran.err.contains("line 6"), "{ran:?}");
    assert_eq!(library.output(&["search", "kette"]), "");
}

#[test]
fn a_faulty_query_is_a_wrong_call_with_a_mark_at_the_place() {
    let ran = with_two_names().run(&["search", "čop AND QQ=x"]);
    assert!(ran.err.ends_with("  čop AND QQ=x\n          ^\n"), "{ran:?}");
    assert_eq!((ran.status, ran.out.as_str()), (2, ""));
}

#[test]
fn the_history_names_the_system_account_whatever_the_environment_says() {
    let library = with_two_names();
    let mut fix = library.command(&["fix", "-e", "replace 200b Ivan Izidor", "--apply"]);
    assert!(
        fix.env("USER", "impostor").env("LOGNAME", "impostor").output().unwrap().status.success()
    );
    let account = nix::unistd::User::from_uid(nix::unistd::getuid()).unwrap().unwrap().name;
    let history = library.output(&["history", "7"]);
    assert_eq!(history.matches(&format!("  {account} ")).count(), 2, "{history}");
    assert!(history.contains("Ivan -> Izidor") && !history.contains("impostor"), "{history}");
    library.output(&["history", "7", "--restore", "1"]);
    assert!(library.output(&["show", "7"]).starts_with("Cankar, Ivan\n"));
}

#[test]
fn a_backup_is_a_catalogue_and_replaces_nothing_unasked() {
    let library = with_two_names();
    library.output(&["backup", "copy.sqlite"]);
    assert_eq!(
        library.output(&["export", "--catalog", "copy.sqlite"]),
        library.output(&["export"])
    );
    assert_eq!(library.run(&["backup", "names.txt"]).status, 2);
    assert!(library.read("names.txt").contains("Cankar"));
    library.output(&["backup", "copy.sqlite", "--force"]);

    library.write("copy.sqlite-wal", "a colleague's saves");
    let ran = library.run(&["backup", "copy.sqlite", "--force"]);
    assert!(ran.status == 2 && ran.err.contains("is in use"), "{ran:#?}");
}

#[test]
fn no_output_takes_the_place_of_a_catalogue() {
    let library = with_two_names();
    library.output(&["backup", "copy.sqlite"]);
    std::os::unix::fs::symlink("catalog.sqlite", library.path("link.xml")).unwrap();
    let before = library.output(&["export"]);
    for command in [
        &["export", "-o"][..],
        &["convert", "names.txt", "--to", "xml", "-o"],
        &["convert", "names.txt", "--to", "xml", "--to-unimarc", "--report"],
    ] {
        for target in ["catalog.sqlite", "catalog.sqlite-wal", "copy.sqlite", "link.xml"] {
            let ran = library.run(&[command, &[target]].concat());
            assert!(ran.status == 2 && ran.err.contains("belongs to a catalogue"), "{ran:#?}");
        }
    }
    assert_eq!(library.output(&["export"]), before);
    assert_eq!(library.output(&["export", "--catalog", "copy.sqlite"]), before);
}

#[test]
fn a_command_on_files_alone_creates_no_catalogue() {
    let library = Library::new();
    library.write("name.txt", name(1, "Kette"));
    for command in [&["check"][..], &["show"], &["convert", "--to", "xml"], &["fix", "-e", "trim"]]
    {
        library.output(&[command, &["name.txt"]].concat());
    }
    assert!(!library.path("catalog.sqlite").exists());
}

/// It sets the folder up as `docs/systems/server.md` says. Only root can act as other accounts.
#[test]
fn two_accounts_of_a_group_share_a_catalogue_that_a_third_only_reads() {
    const GROUP: u32 = 61_000;
    if !nix::unistd::geteuid().is_root() {
        return eprintln!("skipped: it needs root");
    }
    let library = Library::new();
    library.write("site/settings.toml", "catalog = '../library/catalog.sqlite'");
    library.write("one.txt", name(1, "Kette"));
    std::fs::copy(env!("CARGO_BIN_EXE_maska"), library.path("maska")).unwrap();
    std::fs::create_dir(library.path("library")).unwrap();
    std::os::unix::fs::chown(library.path("library"), None, Some(GROUP)).unwrap();
    for (path, mode) in [("", 0o755), ("site", 0o755), ("library", 0o2775)] {
        std::fs::set_permissions(library.path(path), Permissions::from_mode(mode)).unwrap();
    }
    let run = |account: u32, group: u32, arguments: &[&str]| -> Output {
        let mut command = Command::new(library.path("maska"));
        command.env_clear().envs(library.environment()).env_remove("MASKA_CATALOG");
        command
            .args(arguments)
            .current_dir(library.path(""))
            .uid(account)
            .gid(group)
            .output()
            .unwrap()
    };
    let change = ["fix", "-e", "set 200b to Dragotin", "--apply"];

    assert!(run(61_001, GROUP, &["import", "one.txt"]).status.success());
    let refused = run(61_003, 61_003, &change);
    assert_eq!(refused.status.code(), Some(2), "{refused:?}");
    assert!(run(61_002, GROUP, &change).status.success());
    let history = String::from_utf8(run(61_003, 61_003, &["history", "1"]).stdout).unwrap();
    assert!(history.contains("#61001") && history.contains("#61002"), "{history}");
}

fn book_by(id: usize, author: usize, surname: &str) -> String {
    format!("000 ## $x {id}\n001 ## $b a $c m\n200 0# $a Pesmi\n700 #1 $3 {author} $a {surname}\n")
}

#[test]
fn a_link_to_a_repeated_id_means_the_record_of_its_own_file() {
    let library = Library::new();
    library.write("a.txt", [name(5, "Kette"), book_by(10, 5, "Kette")].join("\n"));
    library.write("b.txt", [name(5, "Murn"), book_by(11, 5, "Murn")].join("\n"));
    library.output(&["import", "a.txt", "b.txt", "--existing", "renumber"]);
    let all = library.output(&["export"]);
    assert!(all.contains("$3 5 $a Kette") && all.contains("$3 12 $a Murn"), "{all}");
}

#[test]
fn replacing_names_a_repeated_id_and_spares_a_record_of_another_database() {
    let library = with_two_names();
    library.write("a.txt", [name(5, "Kette"), name(5, "Murn"), book_by(7, 5, "Murn")].join("\n"));
    let ran = library.run(&["import", "a.txt", "--existing", "replace"]);
    assert_eq!(ran.status, 1);
    assert!(ran.err.contains("was stored: 5.") && ran.err.contains("has the ID: 7."), "{ran:?}");
    assert_eq!(library.output(&["search", "cankar"]), "7\tconor/PN\tCankar, Ivan\n");
}

#[test]
fn a_batch_counts_as_undone_after_any_odd_number_of_undos() {
    let library = with_two_names();
    library.output(&["fix", "-e", "replace 200b Ivan Izidor", "--apply"]);
    for change in ["2", "3", "4"] {
        library.output(&["undo", change]);
    }
    assert!(library.output(&["history"]).contains("Izidor  (undone by 3)"));
    assert!(library.run(&["undo", "last"]).err.contains("batch 1"));
}

#[test]
fn an_empty_value_finds_nothing_and_a_stray_sign_is_passed_over() {
    let library = with_two_names();
    let count = |query| library.output(&["search", "--count", "--", query]);
    for query in [r#"PN="""#, "PN=-", "murn OR -", "-", ": -"] {
        assert_eq!(count(query), "0\n", "{query}");
    }
    for query in ["cankar - ivan", "(cankar : ivan)/PN", "PN=cankar -"] {
        assert_eq!(count(query), "1\n", "{query}");
    }
}

#[test]
fn an_import_names_the_links_that_a_skipped_record_leaves_misleading() {
    let library = Library::new();
    let person = |name| format!("000 ## $x 2\n001 ## $a n $b x $c a\n200 #1 $a {name}\n\n");
    let book = "000 ## $x 500\n001 ## $a n $b a $c m\n700 #1 $3 2 $a Novak\n";
    assert_eq!(library.run_with_input(&["import", "-"], person("Cankar")).status, 0);
    let ran = library.run_with_input(&["import", "-"], person("Novak") + book);
    assert!(ran.err.contains("here belong to other headings: 2."), "{ran:?}");
    library.output(&["undo", "last"]);
    let ran = library.run_with_input(&["import", "-"], person("Cankar") + book);
    assert!(ran.err.contains("Imported 1") && !ran.err.contains("other headings"), "{ran:?}");
}
