//! Settings, the choice of a language, and the files for an installation.

use crate::common::Library;

#[test]
fn the_option_outranks_the_users_settings_the_sites_and_the_locale() {
    let library = Library::new();
    let says = |option: &[&str], expected: &str| {
        let mut command = library.command(&[&["masks", "show", "PN", "200"], option].concat());
        let printed = command.env("LANG", "sr_RS.UTF-8").output().unwrap().stdout;
        let printed = String::from_utf8(printed).unwrap();
        assert!(printed.starts_with(&format!("conor/PN: {expected}")), "{printed}");
    };
    says(&[], "Лично име");
    library.write("site/settings.toml", "lang = 'sr-Latn'");
    says(&[], "Lično ime");
    library.write("config/settings.toml", "lang = 'sl'");
    says(&[], "Osebno ime");
    says(&["--lang=en"], "Personal name");
}

#[test]
fn a_mistake_in_the_settings_is_told_in_the_users_language() {
    let library = Library::new();
    library.write("config/settings.toml", "\nprofil = 'sr'");
    let ran = library.run(&["masks", "--lang", "sl"]);
    assert_eq!(ran.status, 2);
    assert!(ran.err.ends_with("settings.toml:2: Ključa »profil« tu ni. Ste mislili profile?\n"));
}

#[test]
fn help_and_complaints_are_translated_around_latin_commands() {
    let library = Library::new();
    let help = library.output(&["--help", "--lang", "sr-Cyrl"]);
    assert!(help.contains("Употреба: maska") && help.contains("  verify-typology  "), "{help}");
    let ran = library.run(&["--lang", "sr-Cyrl", "serch"]);
    assert!(ran.status == 2 && ran.err.contains("Да ли сте мислили на"), "{ran:?}");
    assert!(ran.err.contains("search") && ran.err.contains("--help"), "{ran:?}");
}

#[test]
fn the_printed_settings_change_nothing_until_they_are_edited() {
    let library = Library::new();
    let before = library.output(&["masks", "show", "PN"]);
    let settings = library.output(&["settings"]);
    library.write("config/settings.toml", &settings);
    assert_eq!(library.output(&["masks", "show", "PN"]), before);
    library.write("config/settings.toml", settings.replace("# profile = \"si\"", "profile = 'sr'"));
    assert!(library.output(&["masks", "show", "PN"]).contains("(profile sr)"));
}

#[test]
fn completions_and_the_manual_page_know_the_commands() {
    let library = Library::new();
    for shell in ["bash", "zsh", "fish"] {
        let script = library.output(&["completions", shell]);
        assert!(script.contains("verify-typology") && script.contains("encoding"), "{shell}");
    }
    let page = library.output(&["man"]);
    for part in [".TH maska 1", ".SS \"maska masks lint\"", "\\-\\-apply", "EXIT STATUS"] {
        assert!(page.contains(part), "{part}");
    }
    assert!(!library.path("catalog.sqlite").exists());
}
