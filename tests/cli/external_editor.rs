//! Lending the terminal to `$EDITOR`, with the built binary in a pseudo-terminal.

use crate::common::{Library, Terminal};
use nix::sys::signal::Signal;

/// A new name in an editor that prints `listening`, and adds the line that is then typed as a note.
fn in_the_editor(library: &Library) -> Terminal {
    let script = r#"trap '' INT; trap 'echo "340 ## \$a Last" >>"$1"; exit' TERM
        echo listening; read -r line; echo "340 ## \$a $line" >>"$1""#;
    let editor = format!("exec /bin/sh '{}'", library.write("editor.sh", script).display());
    let variables = [("VISUAL", editor.as_str()), ("EDITOR", "false")];
    let mut terminal = library.terminal_with(&["new", "PN"], (80, 24), &variables);
    terminal.wait_for("Personal name").send("a\x1b[19~Kette").wait_for("Kette");
    terminal.send("\x10own text editor\r").wait_for("listening").is_restored();
    terminal
}

#[test]
fn the_editor_has_the_terminal_and_its_ctrl_c() {
    let library = Library::new();
    let mut terminal = in_the_editor(&library);
    terminal.send("\x03").send("Pesnik\r").wait_for("were taken").send("\x13").wait_for("Saved");
    assert!(library.output(&["export"]).contains("$a Kette\n340 ## $a Pesnik\n"));
}

#[test]
fn what_the_editor_saves_as_maska_is_ended_is_in_the_draft() {
    let library = Library::new();
    in_the_editor(&library).signal(Signal::SIGTERM).ended();
    let mut terminal = library.terminal(&[]);
    terminal.wait_for("Unsaved drafts").send("\r").wait_for("Last");
}
