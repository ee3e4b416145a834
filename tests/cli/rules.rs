//! `maska rules`, and a library's own rules.

use crate::common::{Library, Ran};

const TRANSLATION: &str = "001 ## $a n $b a $c m $d 0\n101 1# $a slv $c eng\n200 1# $a Ulikses\n";

/// The TOML examples of the manual, in their order.
fn from_manual(number: usize) -> &'static str {
    let block = include_str!("../../docs/reference/rules.md")
        .split("```toml\n")
        .nth(number)
        .unwrap_or_default();
    block.split("```").next().unwrap_or_default()
}

#[test]
fn the_rule_in_the_manual_is_linted_listed_explained_and_applied() {
    let library = Library::new();
    library.write("config/rules/local.toml", from_manual(1));
    library.write("book", TRANSLATION);
    let linted = library.run(&["rules", "lint"]);
    assert!(linted.status == 0 && linted.err.ends_with("Mistakes: 0.\n"), "{linted:?}");
    let lists =
        |mask| library.output(&["rules", "list", "--mask", mask]).contains("local-translator");
    assert_eq!((lists("M"), lists("PN")), (true, false));
    let shown = library.output(&["rules", "show", "local-translator"]);
    assert!(shown.contains("Finding when  101 ind1 is 1 and no 702 whose 4 is 730\n"), "{shown}");
    assert!(shown.contains("Gives a finding:\n    101 1# $a slv $c eng\n"), "{shown}");
    let out = "book:1: record 1: W 702   This is a translation from eng, and no 702 has the code \
        730. [local-translator]\n";
    assert_eq!(library.output(&["check", "book", "--only", "local-translator"]), out);
}

#[test]
fn a_set_is_off_until_it_is_named() {
    let library = Library::new();
    let rule = from_manual(1).replace("level =", "set = \"local\"\nlevel =");
    library.write("site/rules/local.toml", format!("[sets.local]\nlabel = \"Ours\"\n{rule}"));
    library.write("book", TRANSLATION);
    let finds =
        |more: &[&str]| library.run(&[&["check", "book"], more].concat()).out.contains("local-");
    assert_eq!((finds(&[]), finds(&["--rules", "local"])), (false, true));
    assert!(library.output(&["rules"]).contains("Set local (Ours) is off"));
    assert_eq!(library.run(&["check", "book", "--only", "local-translator"]).status, 2);
    let misspelt = library.run(&["check", "book", "--rules", "lokal"]);
    assert!(misspelt.status == 2 && misspelt.err.contains("no rule set \"lokal\""), "{misspelt:?}");
    library.write("config/settings.toml", "rules = [\"local\"]");
    assert!(finds(&[]));
}

#[test]
fn a_built_in_rule_is_changed_by_its_keys() {
    let library = Library::new();
    let record = "001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 $a Cankar,\n";
    let outcome = |change: &str| {
        library.write("config/rules/ours.toml", format!("[rules.typed-punctuation]\n{change}"));
        let ran = library.run_with_input(&["check", "-"], record);
        (ran.status, ran.out.lines().count())
    };
    assert_eq!(["", "off = true", "level = 'F'"].map(outcome), [(0, 1), (0, 0), (1, 1)]);
    assert_eq!(outcome("level = 'F'\nstanding = 'inferred'"), (0, 1));
}

#[test]
fn a_mistake_is_named_by_its_file_and_line() {
    let library = Library::new();
    library.write("book", TRANSLATION);
    for (right, wrong, line, cause) in [
        ("level = \"W\"", "level = \"X\"", 3, "I, W, F"),
        ("cobib/M", "cobib/Q", 4, "no format, database or mask \"cobib/Q\""),
        ("whose 4 is 730\"", "whose 4 iz 730\"", 5, "at: iz 730"),
        ("whose 4 is 730\"", "whose 4 matches '['\"", 5, "not a regular expression"),
        ("at = ", "att = ", 6, "\"att\""),
        ("{101c}", "{language}", 7, "a path such as 200a"),
    ] {
        let file = library.write("config/rules/local.toml", from_manual(1).replace(right, wrong));
        let place = format!("{}:{line}: ", file.display());
        for (arguments, status) in [(["rules", "lint"], 1), (["check", "book"], 2)] {
            let Ran { status: ended, out, err } = library.run(&arguments);
            assert_eq!((ended, out.as_str()), (status, ""), "{wrong}");
            assert!(err.contains(&place) && err.contains(cause), "{wrong}: {err}");
        }
    }
}

#[test]
fn a_finding_and_its_fix_mean_the_occurrence_that_the_condition_found() {
    let library = Library::new();
    let book = "001 ## $a n $b a $c m\n702 #1 $a Novak $4 730\n702 #1 $a Zupan $4 340 $4 440\n";
    for (more, expected) in [
        ("when = '7024 is 440'\nfix = { set = '7024', to = '070' }", "$4 340 $4 070"),
        ("when = '7024 is 440'\nfix = { replace = '(4)40', with = '$1a' }", "$4 340 $4 4a"),
        ("each = '702'\nwhen = '4 is 440'\nfix = { delete = '4' }", "$4 340"),
    ] {
        library.write(
            "config/rules/own.toml",
            format!("[rules.own]\nsummary = '?'\nlevel = 'W'\n{more}"),
        );
        let fixed = library.run_with_input(&["fix", "-", "-e", "fix own", "--apply"], book).out;
        assert_eq!(fixed, book.replace("$4 340 $4 440", expected), "{more}");
    }
}

#[test]
fn a_mask_has_the_rules_of_the_one_that_it_extends() {
    let library = Library::new();
    library.write("config/masks/cobib/LOC.toml", "label = 'Local'\nextends = 'cobib/M'");
    let rules = |mask| library.output(&["rules", "list", "--mask", mask, "--rules", "vbs"]);
    assert_eq!(rules("LOC"), rules("M"));
}

#[test]
fn a_changed_mask_is_no_mistake_although_a_built_in_example_no_longer_fits() {
    let library = Library::new();
    library.write("config/masks/conor/PN.toml", "required = ['102a']");
    assert_eq!(library.run(&["masks", "lint"]).status, 0);
}

#[test]
fn lint_names_a_file_that_would_go_unread() {
    let library = Library::new();
    library.write("config/rule/own.toml", "");
    let ran = library.run(&["masks", "lint"]);
    assert!(ran.status == 1 && ran.out.contains("Was rules/ meant?"), "{ran:?}");
}
