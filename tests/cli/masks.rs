//! `maska masks`, and a library's own files as the manual teaches them.

use crate::common::Library;

/// Does what a page says. A block after a line that ends in a file name and a colon is that file.
/// A `console` block has commands, each followed by what it prints; `...` stands for any lines.
fn follow(page: &str) -> usize {
    let library = Library::new();
    let home = library.path("").display().to_string();
    let pieces: Vec<&str> = page.split("\n```").collect();
    let mut commands = 0;
    for [prose, block] in pieces.as_chunks().0 {
        let (kind, content) = block.split_once('\n').unwrap();
        let content = &format!("{content}\n");
        if kind != "console" {
            if let Some(named) = prose.trim_end().strip_suffix("`:") {
                library.write(named.rsplit('`').next().unwrap().trim_start_matches("~/"), content);
            }
            continue;
        }
        for call in format!("\n{content}").split("\n$ maska ").skip(1) {
            let (arguments, expected) = call.split_once('\n').unwrap_or((call, ""));
            let mut command = library.command(&arguments.split(' ').collect::<Vec<_>>());
            let ran = command.env("MASKA_CONFIG", library.path(".config/maska")).output().unwrap();
            let printed = String::from_utf8([ran.stdout, ran.stderr].concat()).unwrap();
            let printed = printed.replace(&home, "~/");
            let lines = expected.trim_end().lines().map(|line| match line {
                "..." => "(?:.*\n)*".to_owned(),
                line => regex::escape(line) + "\n",
            });
            let pattern = regex::Regex::new(&format!("^{}$", String::from_iter(lines))).unwrap();
            assert!(pattern.is_match(&printed), "maska {arguments} printed:\n{printed}");
            commands += 1;
        }
    }
    commands
}

#[test]
fn a_librarian_writes_a_mask_and_a_rule_by_the_manual() {
    assert!(follow(include_str!("../../docs/systems/masks.md")) >= 6);
}

#[test]
fn a_librarian_confirms_a_list_by_the_manual() {
    assert!(follow(include_str!("../../docs/systems/definitions.md")) >= 2);
}

#[test]
fn a_librarian_corrects_a_translation_by_the_manual() {
    assert!(follow(include_str!("../../docs/systems/translations.md")) >= 2);
}

#[test]
fn a_contributor_tries_a_rule_and_a_mask_as_contributing_says() {
    assert!(follow(include_str!("../../CONTRIBUTING.md")) >= 3);
}

#[test]
fn the_list_has_the_masks_of_the_manuals() {
    let listed = Library::new().output(&["masks"]);
    let mut names: Vec<&str> = listed.lines().filter_map(|line| line.split(' ').next()).collect();
    names.sort();
    let sgc = "CB CBR ET FN FS FSR GER GN GNR NT PN TN TNR UT";
    let expected = [("cobib", "A K M N Z"), ("conor", "CB PN"), ("cores", "CORES"), ("sgc", sgc)]
        .into_iter()
        .flat_map(|(database, masks)| {
            masks.split(' ').map(move |mask| format!("{database}/{mask}"))
        });
    assert_eq!(names, expected.collect::<Vec<_>>());
}

#[test]
fn a_name_that_is_not_there_is_a_wrong_call() {
    for (arguments, said) in [
        (&["masks", "show", "XY"][..], "conor/PN"),
        (&["masks", "show", "PN", "299"], "no field 299"),
        (&["masks", "codes", "colours"], "no code list"),
        (&["masks", "--profile", "hr"], "si, bg"),
        (&["masks", "lint", "nowhere"], "nowhere"),
    ] {
        let ran = Library::new().run(arguments);
        assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains(said), "{ran:?}");
    }
}

#[test]
fn the_lint_reads_every_kind_of_file() {
    for (file, content, place) in [
        ("masks/conor/PN.toml", "\nrequired = ['299a']", "PN.toml:2: "),
        ("masks/conor/PN.toml.txt", "", "PN.toml.txt: "),
        ("codes/own.toml", "[own]\nlabel = 'Own'\nstanding = 'sure'", "own.toml:3: "),
        (
            "rules/own.toml",
            "[rules.own]\nsummary = 'Own'\nlevel = 'W'\nwhen = 'has'",
            "own.toml:4: ",
        ),
        ("settings.toml", "[sru.own]\nurl = 'nowhere'", "settings.toml:2: "),
        ("keymaps/own.toml", "\nextends = 'vi'", "own.toml:2: "),
        ("locales/sl/own.ftl", "\nno-such-message = Ni", "own.ftl:2: "),
        ("indexes/cobib.toml", "[indexes.'LN=']\nfrm = ['992b']", "cobib.toml:2"),
        ("alphabets/slovene.toml", "foo = 3", "slovene.toml:1"),
        ("recipes/own.toml", "steps = ['delte 992']", "own.toml:1"),
        ("masks/cobis/X.toml", "label = 'X'\nextends = 'cobib/M'", "no database cobis"),
        (
            "rules/own.toml",
            "[rules.own]\nsummary = '?'\nlevel = 'W'\neach = '702'\nfix = { set = 'tag', to = '7O1' }",
            "never be made",
        ),
    ] {
        let library = Library::new();
        library.write(&format!("new/{file}"), content);
        let ran = library.run(&["masks", "lint", "new"]);
        assert!(ran.status == 1 && ran.out.contains(place), "{file}: {ran:?}");
        assert_eq!(ran.out.lines().count(), 1, "{ran:?}");
    }
}

#[test]
fn files_are_read_as_windows_editors_save_them() {
    let text = "label = \"Književnik\"\r\nextends = \"conor/PN\"\r\n";
    let marked = format!("\u{feff}{text}");
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.into(), marked.into_bytes(), utf16] {
        let library = Library::new();
        library.write("config/masks/own/W.toml", bytes);
        assert!(library.output(&["masks"]).ends_with(" Književnik\n"));
    }
    let library = Library::new();
    library.write("config/masks/own/W.toml", b"extends = 'conor/PN'\r\nlabel = 'Knji\x9eevnik'");
    let ran = library.run(&["masks"]);
    assert!(ran.status == 2 && ran.err.contains("W.toml:2: This file is not in UTF-8"), "{ran:?}");
}

#[test]
fn the_keymap_that_the_docs_show_has_no_mistake() {
    let page = include_str!("../../docs/reference/keys.md");
    let (_, rest) = page.split_once("```toml\n").unwrap();
    let library = Library::new();
    library.write("config/keymaps/default.toml", rest.split_once("```").unwrap().0);
    let ran = library.run(&["masks", "lint"]);
    assert_eq!(ran.status, 0, "{ran:?}");
}
