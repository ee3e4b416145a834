//! An account whose only command is maska reaches no other program, and no file outside its folder.

use std::os::unix::process::CommandExt;

use crate::common::{Library, Terminal};
use nix::sys::signal::Signal;

const NO_PROGRAMS: &str = "has no shell or other programs";
const OWN_FILES: &str = "can use only the files";
const KEYS: &str = "extends = 'default'\n[everywhere]\nF3 = 'suspend'\nF8 = 'export-records'\n\
                    F7 = 'import'\n[record]\nF9 = 'external-editor'\n";
const SUSPEND: &str = "\x1bOR";
const EXPORT: &str = "\x1b[19~";
const IMPORT: &str = "\x1b[18~";
const EXTERNAL_EDITOR: &str = "\x1b[20~";

/// The user's own keymap and `$EDITOR` do all that they can to get out.
fn start(arguments: &[&str]) -> (Library, Terminal) {
    let library = Library::new();
    library.write("name.txt", "001 ## $a n $b x $c a\n200 #1 $a Kette\n");
    library.output(&["import", "name.txt"]);
    library.write("config/keymaps/own.toml", KEYS);
    library.write("config/settings.toml", "keymap = 'own'");
    let mut terminal = library.terminal_with(arguments, (160, 24), &[("EDITOR", ": >started;")]);
    terminal.wait_for("Kette");
    (library, terminal)
}

/// Waits for a message, and clears it with a key that changes nothing.
fn dismiss(terminal: &mut Terminal, message: &str) {
    terminal.wait_for(message).send("\x1b[A");
    terminal.wait_until("the message to go", |it| !it.text().contains(message));
}

#[test]
fn neither_an_editor_nor_suspending_leads_out() {
    let (library, mut terminal) = start(&["--restricted", "edit", "1"]);
    dismiss(terminal.send(EXTERNAL_EDITOR), NO_PROGRAMS);
    dismiss(terminal.send(SUSPEND), NO_PROGRAMS);
    dismiss(terminal.signal(Signal::SIGTSTP), NO_PROGRAMS);
    assert!(!library.path("started").exists());
}

#[test]
fn files_are_written_and_read_in_the_users_folder_alone() {
    let (library, mut terminal) = start(&["--restricted"]);
    for (name, message) in
        [("~/out.txt", OWN_FILES), ("../out.txt", OWN_FILES), ("in.txt", "in.txt")]
    {
        terminal.send(EXPORT).wait_for("UNIMARC").send("\r").wait_for("Export records");
        terminal.send(name).send("\r");
        terminal.wait_until("the answer", |it| !it.text().contains("Export records"));
        dismiss(&mut terminal, message);
    }
    assert!(!library.path("out.txt").exists() && !library.path("in.txt").exists());
    assert!(library.read("maska-files/in.txt").contains("$a Kette"));
    dismiss(terminal.send(IMPORT).wait_for("Import a file").send("~/name.txt\r"), OWN_FILES);
}

#[test]
fn a_recipe_reads_the_users_tables_and_the_sites_and_no_others() {
    let (library, mut terminal) = start(&["--restricted"]);
    for table in ["other.csv", "maska-files/own.csv", "site/recipes/shared.csv"] {
        library.write(table, "Kette,Murn\n");
    }
    library.write("site/recipes/shared.toml", "steps = ['map 200a through shared.csv']");
    terminal.send("\x12").wait_for("Type to narrow").send("map 200a through ../other.csv\r");
    terminal.wait_for(OWN_FILES).send("\x15map 200a through own.csv").wait_for("would change");
    terminal.send("\x15run ../other.csv").wait_for(OWN_FILES);
    terminal.send("\x15run shared").wait_for("would change");
}

#[test]
fn a_search_reads_its_list_of_ids_from_the_users_folder_alone() {
    let library = Library::new();
    library.write("name.txt", "001 ## $a n $b x $c a\n200 #1 $a Kette\n");
    library.output(&["import", "name.txt"]);
    library.write("ids.txt", "1\n");
    for (query, message) in [("IDS=../ids.txt", OWN_FILES), ("IDS=ids.txt", "maska-files/ids.txt")]
    {
        let ran = library.run(&["--restricted", "edit", "--query", query]);
        assert!(ran.status == 2 && ran.err.contains(message), "{ran:?}");
    }
}

#[test]
fn nothing_but_the_editor_runs() {
    let library = Library::new();
    let calls: [(&str, &[&str]); 6] = [
        ("maska", &["--restricted", "settings"]),
        ("-maska", &["settings"]),
        ("-maska", &["-c", "sh"]),
        ("-maska", &["-c", ""]),
        ("-maska", &["-c", "maska settings"]),
        ("-maska", &["-c", "maska --catalog=notes.txt"]),
    ];
    for (name, arguments) in calls {
        let output = library.command(arguments).arg0(name).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(message.contains("restricted to maska's editor"), "{arguments:?}: {message}");
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    }
    // sshd's forced command gets as far as the editor, which finds no terminal here.
    let forced = library.command(&["-c", "/usr/bin/maska --restricted"]).arg0("-maska").output();
    assert!(String::from_utf8(forced.unwrap().stderr).unwrap().contains("terminal"));
    assert!(library.run(&["-c", "maska"]).err.contains("unexpected argument '-c'"));
}
