//! Spelling, links by heading, invisible characters and mistakes in the config, from the shell.

use crate::common::Library;

const CANKAR: &str = "000 ## $x 1\n001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba
200 #1 $a Cankar $b Ivan $f 1876-1918\n\n";
const BOOK: &str = "000 ## $x 2\n001 ## $a n $b a $c m $d 0 $7 ba\n100 ## $c 1902 $h slv $l ba
101 0# $a slv\n200 0# $a Na klnacu\n210 ## $a Ljubljana $c Matica $d 1902\n675 ## $a 82
700 #1 $a Cankar $b Ivan $4 070\n";

fn library_with(records: &str) -> Library {
    let library = Library::new();
    library.write("records.txt", records);
    library.output(&["import", "records.txt"]);
    library
}

#[test]
fn only_a_step_that_names_the_rule_links_a_heading() {
    let library = library_with(&format!("{CANKAR}{BOOK}"));
    assert!(library.output(&["check"]).contains("2: I 700   The heading is not linked"));
    library.output(&["fix", "-e", "fix all", "--apply"]);
    assert!(library.output(&["export", "--to", "text"]).contains("700 #1 $a Cankar $b Ivan $4"));
    library.output(&["fix", "-e", "fix unlinked-heading", "--apply"]);
    let linked = "700 #1 $3 1 $a Cankar $b Ivan $f 1876-1918 $4 070";
    assert!(library.output(&["export", "--to", "text"]).contains(linked));
}

#[test]
fn spelling_is_checked_in_files_and_in_the_catalogue_on_request() {
    let library = library_with(&format!("{BOOK}\n{}", BOOK.replace("$x 2", "$x 3")));
    let without = library.run(&["check", "--spelling"]);
    assert_eq!((without.status, without.err.matches("hunspell-sl").count()), (0, 1), "{without:?}");
    assert_eq!(without.out, library.output(&["check"]));

    library.write("dictionaries/sl_SI.aff", "SET ISO8859-2\n");
    library.write("dictionaries/sl_SI.dic", "1\nklancu\n");
    let finding = "I 200a  \"klnacu\" is not in the dictionary. [spelling]";
    assert!(library.output(&["check", "--spelling"]).contains(&format!("3: {finding}")));
    assert!(library.output(&["check", "records.txt", "--only", "spelling"]).contains(finding));
    assert!(!library.output(&["check"]).contains("spelling"));
    library.output(&["fix", "-e", "fix all", "--apply"]);
    assert!(library.output(&["export", "--to", "text"]).contains("Na klnacu"));

    library.write("site/words.txt", "klnacu\n");
    assert!(!library.output(&["check", "--spelling"]).contains("spelling"));
}

#[test]
fn no_command_prints_an_invisible_character() {
    let hidden = ['\u{202e}', '\u{ad}', '\u{a0}', '\u{200e}'];
    let title = format!("Na{}klnacu :", String::from_iter(hidden));
    let library = library_with(&BOOK.replace("Na klnacu", &format!("{title} $e roman")));
    for command in [
        &["history", "2", "--show", "1"][..],
        &["history", "--batch", "1"],
        &["show", "2"],
        &["search", "ID=2"],
        &["check"],
        &["check", "--format", "json"],
        &["check", "--format", "csv"],
        &["fix", "-e", "fix all"],
        &["export", "--to", "text"],
    ] {
        let ran = library.run(command);
        assert!(ran.status == 0 && !ran.out.is_empty(), "{command:?}: {ran:?}");
        assert!(!ran.out.contains(hidden) && !ran.err.contains(hidden), "{command:?}: {ran:?}");
    }
    let named = "mark of text direction (U+202E), soft hyphen (U+00AD), no-break space (U+00A0)";
    assert!(library.output(&["check"]).contains(named));
    library.output(&["export", "--to", "text", "-o", "again.txt"]);
    assert!(library.output(&["convert", "again.txt", "--to", "xml"]).contains(&title));
}

#[test]
fn a_mistake_in_the_config_is_named_with_its_line() {
    for (file, text, said) in [
        (
            "settings.toml",
            "\nprofile = 'xx'",
            "settings.toml:2: profile = \"xx\": There is no such",
        ),
        (
            "settings.toml",
            "rules = [\n'vbs',\n'xx']",
            "settings.toml:3: rules = \"xx\": There is no",
        ),
        ("settings.toml", "\nkeymap = 'vi'", "settings.toml:2: keymap = \"vi\": There is no"),
        ("settings.toml", "\nascii\u{a0}= true", "settings.toml:2: This line has an invisible"),
        ("masks/cobib/M.toml", "[defaults]\n101a = 'SLV'", "M.toml:2: The default \"SLV\" is not"),
    ] {
        let library = Library::new();
        library.write(&format!("config/{file}"), text);
        let ran = library.run(&["masks", "lint"]);
        assert!(ran.status != 0 && (ran.out.clone() + &ran.err).contains(said), "{ran:?}");
    }
    let library = Library::new();
    library.write("config/settings.toml", "\nprofile = 'xx'");
    let ran = library.run_with_input(&["check", "-"], BOOK);
    assert!(ran.status == 2 && ran.err.contains("settings.toml:2: profile"), "{ran:?}");
}

#[test]
fn fix_all_applies_only_the_fixes_that_are_certain() {
    let fixed = |book: &str, step: &str| {
        let library = library_with(book);
        library.output(&["fix", "-e", step, "--apply"]);
        library.output(&["export", "--to", "text"])
    };
    let with_date = |date: &str| BOOK.replace("$d 1902", &format!("$d {date}"));
    assert!(fixed(&with_date("1920"), "fix all").contains("100 ## $c 1920"));
    assert!(fixed(&with_date("[1920?]"), "fix all").contains("100 ## $c 1902"));
    assert!(fixed(&with_date("[1920?]"), "fix year-differs").contains("100 ## $c 1920"));
    assert!(fixed(&with_date("1358 h. š."), "fix year-differs").contains("100 ## $c 1902"));

    let book = format!("{BOOK}701 #1 $a Cankar $b Ivan\n215 ## $c ilustr.\n")
        .replace("Na klnacu", "Сеобе")
        .replace("0# $a slv", "0# $a slv $c fre");
    assert_eq!(fixed(&book, "fix all"), library_with(&book).output(&["export", "--to", "text"]));
    assert!(!fixed(&book, "fix repeated-author").contains("701 #1"));
}

#[test]
fn a_later_rules_fix_does_not_get_a_record_refused() {
    let library = library_with(&BOOK.replace("$d 1902", "$d 2002").replace("Matica", "Matica,"));
    let rule = "[rules.old]\nsummary = 'Old books only.'\nlevel = 'F'\nwhen = '100c > 1950'";
    library.write("site/rules/own.toml", rule);
    library.output(&["fix", "-e", "fix all", "--apply"]);
    let text = library.output(&["export", "--to", "text"]);
    assert!(text.contains("100 ## $c 1902") && text.contains("$c Matica $d"), "{text}");
}

#[test]
fn a_librarys_rule_is_not_merged_with_a_later_one_of_the_same_id() {
    let library = library_with(&BOOK.replace(" $4 070", ""));
    library.write("site/rules/own.toml", "[rules.no-role]\nlevel = 'W'");
    assert!(library.run(&["check"]).out.contains("W 7004  This person has no role."));
    let rule = "[rules.no-role]\nsummary = 'Name the illustrator.'\nlevel = 'F'\nwhen = 'no 702'";
    library.write("site/rules/own.toml", rule);
    let found = library.run(&["check", "--only", "no-role"]).out;
    assert!(found.contains("F 702") && found.contains("Name the illustrator."), "{found}");
    assert!(!found.contains("7004"), "{found}");
}
