//! `maska doctor`, in installations and terminals that are in order and that are broken.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use nix::sys::signal::Signal;

use crate::common::{Library, Ran, Terminal};

const QUESTION: &[u8] = b"\x1b[6n";

fn with_catalog() -> Library {
    let library = Library::new();
    library.write("name.txt", "001 ## $a n $b x $c a\n200 #1 $a Cankar\n");
    library.output(&["import", "name.txt"]);
    library
}

fn chmod(path: PathBuf, mode: u32) {
    fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
}

/// Every file with its mode and its content.
fn files(folder: &Path) -> Vec<(PathBuf, u32, Vec<u8>)> {
    let mut found = Vec::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        found.extend(if path.is_dir() { files(&path) } else { Vec::new() });
        let (mode, content) = (path.metadata().unwrap().mode(), fs::read(&path));
        found.push((path, mode, content.unwrap_or_default()));
    }
    found.sort();
    found
}

/// Runs the doctor, which must end in `status` and change nothing.
#[track_caller]
fn doctor(library: &Library, status: i32) -> Ran {
    let before = files(&library.path(""));
    let ran = library.run(&["doctor"]);
    assert_eq!((ran.status, ran.err.as_str()), (status, ""), "{}", ran.out);
    assert!(before == files(&library.path("")), "a file was changed");
    ran
}

#[track_caller]
fn says(ran: &Ran, verdict: &str, text: &str) {
    let is_it = |line: &str| line.trim_start().starts_with(verdict) && line.contains(text);
    assert!(ran.out.lines().any(is_it), "no {verdict:?} with {text:?} in:\n{}", ran.out);
}

#[test]
fn advice_alone_ends_in_0_and_damage_in_1() {
    let library = with_catalog();
    let ran = doctor(&library, 0);
    says(&ran, "advice", "not a terminal");
    says(&ran, "ok", "format version 2 and the profile si");
    says(&ran, "ok", "are sound");
    says(&ran, "apt install hunspell-sl", "");

    let mut bytes = fs::read(library.path("catalog.sqlite")).unwrap();
    let last = bytes.len() - 100;
    bytes[last] ^= 1;
    library.write("catalog.sqlite", bytes);
    let ran = doctor(&library, 1);
    says(&ran, "PROBLEM", "`maska verify`");
    assert!(!ran.out.contains("are sound"));

    fs::remove_file(library.path("catalog.sqlite")).unwrap();
    says(&doctor(&library, 1), "maska restore", "");
}

#[test]
fn an_emptied_catalogue_a_blocked_drafts_folder_and_a_mistyped_group_are_named() {
    let library = Library::new();
    library.write("catalog.sqlite", "");
    library.write(".local/share/maska/drafts/discarded", "");
    library.write("site/permissions.toml", "batch = ['@no-such-group']");
    let ran = doctor(&library, 1);
    says(&ran, "PROBLEM", "cut to nothing");
    says(&ran, "PROBLEM", "must be a folder");
    says(&ran, "advice", "@no-such-group");
}

#[test]
fn every_check_runs_although_everything_is_broken() {
    let library = Library::new();
    library.write("config/settings.toml", "ascii = true\nkeymap = \n");
    library.write("config/masks/cobib/T.toml", "label = 'Thesis'\nextends = 'cobib/none'\n");
    library.write("config/recipes/mine.toml", "[[");
    library.write("config/editor.toml", "[authority]\nwrong = 1\n");
    library.write("config/notes.toml", "");
    library.write("dictionaries/sr_RS.aff", "SET KLINGON\n");
    library.write("dictionaries/sr_RS.dic", "0\n");
    library.write("site/settings.toml", "profile = 'sr'\n");
    chmod(library.write("site/permissions.toml", "delete = 'nobody'\n"), 0o666);
    let ran = doctor(&library, 1);
    for problem in [
        "There is no catalogue",
        "config/settings.toml:2",
        "T.toml:2",
        "mine.toml:1",
        "editor.toml:2",
        "permissions.toml:1",
        "Others than root can write",
        "KLINGON",
    ] {
        says(&ran, "PROBLEM", problem);
    }
    says(&ran, "advice", "notes.toml has no effect");
    says(&ran, "advice", "sr_Latn_RS");
    says(&ran, "not checked", "may name another catalogue");
}

#[test]
fn the_commands_that_it_gives_let_colleagues_write() {
    let library = with_catalog();
    chmod(library.path(""), 0o2750);
    chmod(library.path("catalog.sqlite"), 0o664);
    chmod(library.path("catalog.sqlite-wal"), 0o664);
    chmod(library.path("catalog.sqlite-shm"), 0o600);
    let ran = doctor(&library, 1);
    says(&ran, "PROBLEM", "catalog.sqlite-shm");
    for command in ran.out.lines().filter(|line| line.trim_start().starts_with("chmod")) {
        assert!(command.contains(library.path("").file_name().unwrap().to_str().unwrap()));
        assert!(std::process::Command::new("sh").args(["-c", command]).status().unwrap().success());
    }
    library.write("config/alphabets/slovene.toml", "");
    let ran = doctor(&library, 0);
    says(&ran, "ok", "Colleagues in the group");
    says(&ran, "advice", "indexed or checked again");
}

/// Waits until the terminal has been asked `count` times where its cursor is.
fn asked(terminal: &mut Terminal, count: usize) -> &mut Terminal {
    terminal.wait_until("a question", |it| {
        it.received.windows(QUESTION.len()).filter(|bytes| *bytes == QUESTION).count() == count
    })
}

#[test]
fn the_terminal_is_asked_what_it_draws_and_is_given_back() {
    let library = Library::new();
    let start = || library.terminal_with(&["doctor"], (100, 60), &[]);
    let mut silent = start();
    for (column, verdict) in [(3, "terminal draws UTF-8."), (5, "does not draw UTF-8")] {
        let mut terminal = start();
        asked(&mut terminal, 1).send(format!("typed ahead\x1b[2;{column}R"));
        asked(&mut terminal, 2).send("\x1b[60;100R").wait_for(verdict).wait_for("is 100x60.");
        terminal.is_restored();
    }
    let mut ended = start();
    asked(&mut ended, 1).signal(Signal::SIGTERM);
    assert!(ended.ended().signal().is_some());
    ended.is_restored();
    silent.wait_for("It is not known whether").wait_for("Problems:").is_restored();
}

#[test]
fn the_key_test_tells_putty_from_xterm_and_names_each_keys_command() {
    let library = Library::new();
    let as_putty = |letter: &[u8]| {
        let mut terminal = library.terminal_with(&["doctor", "--keys"], (120, 40), &[]);
        terminal.wait_for("Press Ctrl-Left").send("\x1bOD").wait_for("Press F1").send("\x1b[11~");
        terminal.wait_for("Press Home").send("\x1b[1~").wait_for("Type one letter").send(letter);
        terminal.wait_for("Now press any key");
        terminal
    };
    let mut terminal = as_putty(b"\x9a");
    terminal.wait_for("terminal = \"putty\"").wait_for("choose UTF-8").send("q");
    assert_eq!(terminal.ended().exit_code(), 1);
    terminal.is_restored();

    library.write("config/settings.toml", "terminal = \"putty\"\n");
    let mut terminal = as_putty("č".as_bytes());
    terminal.wait_for("ESC OD            Ctrl-Left").wait_for("The letter was č");
    terminal.send("\x13").wait_for("^S                Ctrl-S            Save (save)");
    terminal.send("\x1b[99z").wait_for("not a known key").send("\x03").wait_for("(copy-field)");
    assert_eq!(terminal.send("\x03").ended().exit_code(), 0);
    terminal.is_restored();
    assert_eq!(library.run(&["doctor", "--keys"]).status, 2);
}
