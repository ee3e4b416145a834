//! What a catalogue holds on to whatever a user's config says: locks, permissions, protected rules,
//! the IDs that links name, and what is left to undo.

use crate::common::Library;

const BOOK: &str = "000 ## $x 1\n001 ## $a n $b a $c m $d 0 $t 2.02 $7 ba\n100 ## $c 1902 $h slv $l ba\n\
                    200 1# $a Pesmi\n210 ## $a Ljubljana $d 1902\n";
const PERSON: &str =
    "001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 $a Kette $b Dragotin\n";

fn with_book() -> Library {
    let library = Library::new();
    library.write("book.txt", BOOK);
    library.output(&["import", "book.txt"]);
    library
}

#[test]
fn a_verified_typology_stays_locked_when_its_rules_are_switched_off() {
    let library = with_book();
    library.output(&["fix", "-e", "set 001t to 2.03", "--apply"]);
    library.output(&["verify-typology", "1"]);
    let locked = library.output(&["export"]);
    library.write("config/rules/mine.toml", "[rules.B98]\noff = true\n[rules.B124]\noff = true");
    for command in [
        &["fix", "-e", "set 001t to 2.02", "--apply"][..],
        &["fix", "-e", "add 970 ## $b 9", "--apply"],
        &["import", "book.txt", "--existing", "replace"],
        &["history", "1", "--restore", "1"],
        &["undo", "2"],
    ] {
        assert_ne!(library.run(command).status, 0, "{command:?}");
        assert_eq!(library.output(&["export"]), locked, "{command:?}");
    }
    library.output(&["fix", "-e", "set 200a to Poezije", "--apply"]);
    library.output(&["verify-typology", "1", "--unlock"]);
    library.output(&["fix", "-e", "set 001t to 2.02", "--apply"]);
}

#[test]
fn a_site_names_who_may_do_what_and_an_undo_is_no_way_round() {
    let library = with_book();
    library.output(&["verify-typology", "1"]);
    library.output(&["backup", "backup.sqlite"]);
    let (uid, gid) = (nix::unistd::getuid(), nix::unistd::getegid());
    let group = nix::unistd::Group::from_gid(gid).unwrap().map_or(gid.to_string(), |it| it.name);
    let cases: [(&str, &[&str]); 8] = [
        ("verify", &["verify-typology", "1"]),
        ("unlock", &["undo", "2"]),
        ("verify", &["undo", "3"]),
        ("unlock", &["verify-typology", "1", "--unlock"]),
        ("batch", &["fix", "-e", "set 200a to Poezije", "--apply"]),
        ("batch", &["undo", "last"]),
        ("batch", &["import", "book.txt", "--existing", "renumber"]),
        ("restore", &["restore", "backup.sqlite"]),
    ];
    for (position, (key, command)) in cases.into_iter().enumerate() {
        let history = library.output(&["history"]);
        library.write("site/permissions.toml", format!("{key} = ['61001', '@61000']"));
        library.write("config/permissions.toml", format!("{key} = ['{uid}']"));
        let refused = library.run(command);
        assert!(refused.status == 2 && refused.err.contains("61001, @61000"), "{refused:#?}");
        assert_eq!(library.output(&["history"]), history);
        let own = if position % 2 == 0 { uid.to_string() } else { format!("@{group}") };
        library.write("site/permissions.toml", format!("{key} = ['61001', '{own}']"));
        library.output(command);
    }
}

#[test]
fn permissions_beside_the_catalogue_hold_whatever_the_environment_names() {
    let library = with_book();
    library.write("permissions.toml", "batch = []");
    let mut fix = library.command(&["fix", "-e", "set 200a to Poezije", "--apply"]);
    assert_eq!(fix.env("MASKA_SITE_CONFIG", "/nowhere").output().unwrap().status.code(), Some(2));
    library.output(&[
        "fix",
        "book.txt",
        "--query",
        "pesmi",
        "-e",
        "set 200a to Poezije",
        "--apply",
    ]);
    library.write("permissions.toml", "\nbatches = []");
    assert!(library.run(&["export"]).err.contains("permissions.toml:2"));
}

#[test]
fn a_user_cannot_weaken_a_protected_rule() {
    let library = with_book();
    library.write(
        "site/rules/ours.toml",
        "[rules.place]\nsummary = 'A book has a place.'\nlevel = 'F'\nfor = 'bibliographic'\nwhen = 'no 210a'",
    );
    let remove = ["fix", "-e", "delete 210a"];
    for weakened in ["off = true", "level = 'I'", "when = 'has 999'", "for = 'authority'"] {
        library.write("config/rules/ours.toml", format!("[rules.place]\n{weakened}"));
        library.write("site/permissions.toml", "");
        assert_eq!(library.run(&remove).status, 0, "{weakened}");
        library.write("site/permissions.toml", "protected-rules = ['place']");
        let ran = library.run(&remove);
        assert_eq!(
            (ran.status, ran.out.matches("causes F place").count()),
            (1, 1),
            "{weakened}: {ran:#?}"
        );
    }
    library.write("site/permissions.toml", "protected-rules = [\n'palce']");
    assert!(library.run(&remove).err.contains("permissions.toml:2"));
}

#[test]
fn no_new_record_gets_an_id_that_any_version_of_a_link_names() {
    let library = Library::new();
    let book = format!("{BOOK}700 #1 $3 2 $a Kos $4 070\n464 #1 $1 4\n");
    let with_own = format!("{book}\n{}", PERSON.replace("Kette", "Murn"));
    assert!(library.run_with_input(&["import", "-"], with_own).err.contains("was given 3."));
    library.output(&["fix", "-e", "delete 464", "--apply"]);
    assert!(library.run_with_input(&["import", "-"], PERSON).err.contains("was given 5."));
}

#[test]
fn a_batch_that_was_partly_undone_can_be_finished() {
    let library = Library::new();
    library
        .run_with_input(&["import", "-"], format!("{PERSON}\n{}", PERSON.replace("Kette", "Murn")));
    let first = library.output(&["export"]);
    library.output(&["fix", "-e", "set 200b to Josip", "--apply"]);
    library.output(&["fix", "--query", "murn", "-e", "set 200f to 1879-1901", "--apply"]);
    assert_eq!(library.run(&["undo", "2"]).status, 1);
    assert!(library.output(&["history"]).contains("(partly undone by 4)"));
    // Kette is put back twice over, which must not count as two records.
    for (change, status) in [("4", 0), ("2", 1), ("5", 0)] {
        assert_eq!(library.run(&["undo", change]).status, status, "{change}");
    }
    library.output(&["undo", "3"]);
    library.output(&["undo", "2"]);
    assert_eq!(library.output(&["export"]), first);
    assert!(library.run(&["undo", "2"]).err.contains("already undone"));
}

#[test]
fn on_a_terminal_undo_last_names_the_batch_and_asks() {
    let library = with_book();
    let mut undo = library.terminal(&["undo", "last"]);
    undo.wait_for("book.txt").wait_for("Undo it?").send("\r");
    assert!(!undo.ended().success());
    assert_eq!(library.output(&["search", "--count", "*"]), "1\n");
    assert!(library.terminal(&["undo", "last"]).wait_for("Undo it?").send("y\r").ended().success());
    assert_eq!(library.output(&["search", "--count", "*"]), "0\n");
}

#[test]
fn going_back_to_an_earlier_version_names_the_holdings_that_it_drops() {
    let library = with_book();
    library.output(&["fix", "-e", "add 996 #1 $f 777", "--apply"]);
    let ran = library.run(&["history", "1", "--restore", "1"]);
    assert!(ran.status == 0 && ran.err.contains("Inventory numbers dropped: 777."), "{ran:#?}");
}

#[test]
fn a_batch_whose_report_cannot_be_written_still_says_that_it_was_applied() {
    let library = with_book();
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let mut fix = library.command(&["fix", "-e", "set 200a to Poezije", "--apply"]);
    let ended = fix.stdout(full).output().unwrap();
    assert!(!ended.status.success());
    assert!(String::from_utf8_lossy(&ended.stderr).contains("maska undo 2"), "{ended:?}");
}
