//! What every screen has: help, the palette, the character picker, and any size of window.

use super::*;
use crate::i18n::Language;
use crate::tui::{Command, Group};

#[test]
fn the_palette_runs_a_command_on_the_screen_below() {
    library()
        .keys("cank<Ctrl-P>")
        .lacks("Add a field")
        .keys("what uses")
        .is_on("Ctrl-B")
        .keys("<Enter>")
        .shows("Na klancu");
}

#[test]
fn help_lists_the_screens_own_keys() {
    let mut maska = library();
    maska.resize(80, 90).keys("<F1>").shows("F3, Ctrl-F").lacks("Add a field");
    maska.keys("<F1><Enter><F1>").shows("Add a field");
}

#[test]
fn an_unbound_key_says_so_and_esc_with_a_letter_loses_neither() {
    library().keys("<F11>").shows("F11 does nothing here").keys("<Ctrl-P><Esc>d").is_on("Dučić");
}

#[test]
fn characters_are_picked_by_name_or_number() {
    let mut maska = library();
    maska.keys(
        "<F3><Ctrl-E>o with double acute<Enter><Ctrl-E>u+2020<Enter><Ctrl-E>copyright<Enter>",
    );
    maska.shows("› ő†©");
}

#[test]
fn the_display_is_copied_from_a_list() {
    assert_eq!(library().keys("čop<:copy-display>").clipboard(), Some("Čop, Matija\n  ID 1\n"));
}

#[test]
fn hints_and_the_way_to_the_palette_fit_in_every_language() {
    for language in Language::ALL {
        language.during(|| {
            for (keys, needed) in
                [("", ["F1 ", "F5 ", "F3 ", "F10 "]), ("<Enter>", ["F1 ", "F2 ", "F5 ", "F6 "])]
            {
                let screen = library().keys(keys).screen();
                let bar = screen.lines().last().unwrap();
                assert!(needed.iter().chain(&["^P "]).all(|key| bar.contains(key)), "{bar}");
            }
        });
    }
}

/// If the name of a file is being asked for, puts the test's own folder before it.
fn keep_file_in_folder(maska: &mut Driver) {
    if maska.resize(80, 24).screen().contains("he file's name.") {
        let folder = format!("{}/", maska.folder.path().display());
        maska.keys("<Home>").paste(&folder);
    }
}

#[test]
fn no_commands_in_any_window_make_it_panic() {
    let mut random = fastrand::Rng::with_seed(2);
    let (moving, others): (Vec<Command>, _) =
        Command::ALL.iter().partition(|command| command.group() == Group::Moving);
    let file = [person("Murn, Josip", ""), "damaged\n".to_owned(), book("日本", 1902, "$a Cankar")]
        .join("\n");
    for round in 0..8 {
        let mut maska = if round % 4 == 3 {
            Driver::on_file("si", &file, super::super::file_list::open)
        } else {
            library()
        };
        for _ in 0..300 {
            let keys = match random.u8(..10) {
                0..3 => format!("<:{}>", random.choice(&others).unwrap()),
                3 | 4 => format!("<:{}>", random.choice(&moving).unwrap()),
                5 | 6 => "<Enter>".to_owned(),
                _ => random
                    .choice(["a", "č", "2", "日", " ", "(", "\u{30c}", "="])
                    .unwrap()
                    .to_owned(),
            };
            if keys == "<Enter>" || keys == "<:accept>" {
                keep_file_in_folder(&mut maska);
            }
            let (width, height) =
                random.choice([(1, 1), (20, 4), (20, 5), (33, 8), (80, 24), (121, 12)]).unwrap();
            assert_eq!(
                maska.resize(width, height).keys(&keys).screen().lines().count(),
                usize::from(height)
            );
        }
    }
}
