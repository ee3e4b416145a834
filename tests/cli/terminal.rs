//! The editor in a real pseudo-terminal: keys as terminals send them, odd terminals, and every way
//! in which a session can end.

use std::time::Duration;

use crate::common::{Library, Terminal};
use base64::prelude::{BASE64_STANDARD, Engine};
use nix::sys::signal::Signal;
use nix::sys::wait::{WaitPidFlag, WaitStatus, waitpid};

const F2: &str = "\x1bOQ";
const F8: &str = "\x1b[19~";
const F10: &str = "\x1b[21~";
const F12: &str = "\x1b[24~";
const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";
const HOME: &str = "\x1b[H";
const DELETE: &str = "\x1b[3~";
const CTRL_P: &str = "\x10";
const CTRL_S: &str = "\x13";

const NAME: &str = "001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 $a Kosovel $b Srečko\n";

/// A new personal name that lacks only its entry element, where the cursor is.
fn new_name(library: &Library) -> Terminal {
    at_entry_element(library.terminal(&["new", "PN"]))
}

fn at_entry_element(mut terminal: Terminal) -> Terminal {
    terminal.wait_for("Personal name").send("a").send(F8);
    terminal.wait_until("the cursor to be in 200a", |terminal| {
        cursor_row(terminal).contains("Entry element")
    });
    terminal
}

fn cursor_row(terminal: &Terminal) -> String {
    terminal
        .text()
        .lines()
        .nth(terminal.screen().cursor_position().0.into())
        .unwrap_or_default()
        .to_owned()
}

/// The stored 200a after these bytes were typed into it.
fn entry_element_after(bytes: &str) -> String {
    let library = Library::new();
    new_name(&library).send(bytes).send(F2).wait_for("Saved");
    let text = library.output(&["export"]);
    let line = text.lines().find_map(|line| line.strip_prefix("200 #1 $a "));
    line.unwrap_or(&text).to_owned()
}

fn has_sent(terminal: &Terminal, text: &str) -> bool {
    String::from_utf8_lossy(&terminal.received).contains(text)
}

#[test]
fn a_record_is_refused_then_saved_and_is_there_at_the_next_start() {
    let library = Library::new();
    let mut terminal = library.terminal(&["new", "PN"]);
    terminal.wait_for("Personal name").send(F2).wait_for("Not saved");
    assert_eq!(library.output(&["export"]), "");
    terminal.send("a").send(F8).send("Cankar\tIvan").send(F2).wait_for("Saved").send(F10);
    assert!(terminal.ended().success());
    terminal.is_restored();

    let mut terminal = library.terminal(&[]);
    terminal.wait_for("Catalogue").wait_for("Cankar, Ivan").send("\r").wait_for("Entry element");
}

#[test]
fn the_first_run_asks_for_the_profile_and_offers_the_samples() {
    let library = Library::new();
    let mut terminal = library.terminal(&[]);
    terminal.wait_for("Which national system").send(F10);
    assert!(terminal.ended().success());
    assert!(!library.path("catalog.sqlite").exists());

    let mut terminal = library.terminal(&["--profile", "sr"]);
    terminal
        .wait_for("Which national system")
        .send("\r")
        .wait_for("Start with the samples")
        .send("\r");
    terminal.wait_for("Type to go to a heading").send(F10).ended();
    assert!(library.output(&["export"]).matches("\n001 ").count() > 20);
    library.terminal(&[]).wait_for("Type to go to a heading").wait_for("Serbia");
}

#[test]
fn ctrl_s_saves_although_flow_control_was_on() {
    let library = Library::new();
    new_name(&library).send("Kette").send(CTRL_S).wait_for("Saved");
    assert!(library.output(&["export"]).contains("$a Kette"));
}

#[test]
fn alt_gr_types_however_the_terminal_reports_it() {
    assert_eq!(entry_element_after("a\x1b[64;7u\x1b[27;7;91~\x1b@\x1b\0\x1b]\x1b|b"), "a@[@@]|b");
}

#[test]
fn a_question_is_answered_with_a_cyrillic_layout() {
    let library = Library::new();
    let mut terminal = new_name(&library);
    terminal
        .send("Дучић")
        .send(F10)
        .wait_for("Save and close")
        .send("дн")
        .send(DOWN)
        .send("\x1b[A\r");
    assert!(terminal.ended().success());
    assert!(library.output(&["export"]).contains("$a Дучић\n"));
}

#[test]
fn a_paste_is_one_clean_value_and_runs_nothing() {
    assert_eq!(
        entry_element_after("\x1b[200~one\r\ntwo\tthree\x1ffour\x11\x1b[201~"),
        "one two three four"
    );
}

#[test]
fn a_paste_is_clean_on_a_terminal_that_does_not_bracket_it() {
    let library = Library::new();
    new_name(&library).send("one\r\ntwo\tthree\x1ffour").wait_for("one two three four");
}

#[test]
fn a_long_paste_arrives_whole() {
    let value = "č".repeat(4000);
    assert_eq!(entry_element_after(&format!("\x1b[200~{value}\x1b[201~")), value);
}

#[test]
fn puttys_keys_are_understood() {
    let library = Library::new();
    let mut terminal = new_name(&library);
    terminal.send("ankx\x08\x1b[1~C\x1b[4~ar").wait_for("Cankar");
    terminal
        .send("\x1b[11~")
        .wait_for(" Help")
        .wait_for("Esc Back")
        .send("\x1b")
        .wait_for("Cankar");
    terminal.send("\x1b[13~").wait_for("Search ›").send("\x1b").wait_for("Cankar");
    terminal.send("\x1b[12~").wait_for("Saved");
    terminal.send("\x07100\r\x1b[14~").wait_for("Type to narrow");
}

#[test]
fn a_letter_with_a_combining_accent_is_edited_whole() {
    let library = Library::new();
    library.write("name.txt", NAME.replace("Kosovel", "c\u{30c}c\u{30c}xq\u{30c}"));
    let mut terminal = library.terminal(&["edit", "name.txt"]);
    terminal.wait_for("Entry element").send("\x07200\r");
    terminal.send(HOME).send(DELETE).send(RIGHT).send("-\x1b[F\x7f").send(F2).wait_for("Saved");
    let saved = library.read("name.txt").replace("c\u{30c}", "č");
    assert!(saved.contains("$a č-x $b"), "{saved}");
}

#[test]
fn wide_letters_at_the_right_edge_move_neither_the_cursor_nor_a_border() {
    let library = Library::new();
    let mut terminal = new_name(&library);
    let is_after = |terminal: &Terminal, letter: &str| {
        let (row, column) = terminal.screen().cursor_position();
        column >= 2
            && terminal.screen().cell(row, column - 2).is_some_and(|cell| cell.contents() == letter)
    };
    for _ in 0..9 {
        terminal
            .send("čšž日")
            .wait_until("the cursor after 日", |terminal| is_after(terminal, "日"));
        terminal.send("本").wait_until("the cursor after 本", |terminal| is_after(terminal, "本"));
    }
    terminal.send(CTRL_P).wait_for("┘");
    let columns_of = |terminal: &Terminal, signs: &str| -> Vec<u16> {
        let cells = (0..24).flat_map(|row| (0..80).map(move |column| (row, column)));
        let is_one = |&(row, column): &(u16, u16)| {
            terminal
                .screen()
                .cell(row, column)
                .is_some_and(|cell| cell.has_contents() && signs.contains(cell.contents()))
        };
        cells.filter(is_one).map(|(_, column)| column).collect()
    };
    let (corners, sides) = (columns_of(&terminal, "┌┐"), columns_of(&terminal, "│"));
    terminal.send("čšž日本".repeat(12) + "語");
    terminal.wait_until("the cursor after 語", |terminal| is_after(terminal, "語"));
    assert_eq!(columns_of(&terminal, "│"), sides);
    assert!(sides.chunks(2).all(|row| row == corners));
}

#[test]
fn the_draft_is_offered_after_a_hang_up_or_a_signal() {
    let endings: [fn(&mut Terminal) -> &mut Terminal; 2] =
        [Terminal::hang_up, |terminal| terminal.signal(Signal::SIGTERM).is_restored()];
    for end in endings {
        let library = Library::new();
        let mut terminal = new_name(&library);
        end(terminal.send("Prešeren").wait_for("Prešeren")).ended();

        let mut terminal = library.terminal(&[]);
        terminal
            .wait_for("Unsaved drafts")
            .wait_for("Prešeren")
            .send("\r")
            .wait_for("Entry element");
        terminal.send(", France").send(F2).wait_for("Saved");
        assert!(library.output(&["export"]).contains("$a Prešeren, France"));
    }
}

#[test]
fn the_draft_is_offered_after_a_kill() {
    let library = Library::new();
    let mut terminal = new_name(&library);
    let is_kept = |_: &mut Terminal| {
        let drafts = std::fs::read_dir(library.path(".local/share/maska/drafts"))
            .into_iter()
            .flatten()
            .flatten();
        let record_in = |draft: std::fs::DirEntry| {
            let path =
                Some(draft.path()).filter(|path| path.extension() == Some("json".as_ref()))?;
            let draft: serde_json::Value =
                serde_json::from_slice(&std::fs::read(path).ok()?).ok()?;
            BASE64_STANDARD.decode(draft["record"].as_str()?).ok()
        };
        drafts.filter_map(record_in).any(|record| String::from_utf8_lossy(&record).contains("Murn"))
    };
    terminal
        .send("Murn")
        .wait_until("the draft to be written", is_kept)
        .signal(Signal::SIGKILL)
        .ended();
    library.terminal(&["new", "CB"]).wait_for("Unsaved drafts").wait_for("Murn");
}

#[test]
fn suspending_gives_the_terminal_back_until_the_editor_goes_on() {
    let library = Library::new();
    let mut terminal = new_name(&library);
    terminal.send("Župan").wait_for("Župan");
    let ways: [fn(&mut Terminal) -> &mut Terminal; 2] =
        [|terminal| terminal.signal(Signal::SIGTSTP), |terminal| terminal.send("\x10suspend\r")];
    for suspend in ways {
        suspend(&mut terminal).is_restored();
        assert!(matches!(
            waitpid(terminal.process(), Some(WaitPidFlag::WUNTRACED)),
            Ok(WaitStatus::Stopped(..))
        ));
        terminal.signal(Signal::SIGCONT).wait_for("Župan");
    }
    terminal.send("čič").send(CTRL_S).wait_for("Saved").wait_for("Župančič");
}

#[test]
fn an_editor_that_is_ended_while_suspended_leaves_the_terminal_and_a_draft() {
    let library = Library::new();
    let mut terminal = new_name(&library);
    terminal.send("Župan").wait_for("Župan").signal(Signal::SIGTSTP).is_restored();
    waitpid(terminal.process(), Some(WaitPidFlag::WUNTRACED)).unwrap();
    terminal.signal(Signal::SIGTERM).signal(Signal::SIGCONT).is_restored().ended();
    library.terminal(&[]).wait_for("Unsaved drafts").wait_for("Župan");
}

#[test]
fn with_emacs_habits_a_letter_with_alt_and_no_command_neither_types_nor_closes() {
    let library = Library::new();
    library.write("config/settings.toml", "keymap = \"emacs\"\n");
    let mut terminal = library.terminal(&["new", "PN"]);
    terminal.wait_for("Personal name").send("a\x1bj").send("\x1bxnext finding\r");
    terminal.send("Kette\x18\x13").wait_for("Saved");
    assert!(library.output(&["export"]).contains("$a Kette\n"));
}

#[test]
fn a_tiny_window_is_usable_and_a_resize_is_followed() {
    let library = Library::new();
    let mut terminal = library.terminal_with(&["new", "PN"], (20, 5), &[]);
    terminal.wait_for("^P").send("a").send(F8).send("Kette").wait_for("Kette");
    terminal.resize(10, 3).wait_for("small");
    terminal.resize(140, 40).wait_for("Entry element").wait_for("F2 Save");
    terminal.send(F2).wait_for("Saved");
}

fn is_colourful(terminal: &Terminal) -> bool {
    let mut cells = (0..24)
        .flat_map(|row| (0..80).filter_map(move |column| terminal.screen().cell(row, column)));
    cells.any(|cell| {
        cell.fgcolor() != vt100::Color::Default || cell.bgcolor() != vt100::Color::Default
    })
}

#[test]
fn colour_is_one_of_sixteen_or_none() {
    let library = Library::new();
    let terminal = new_name(&library);
    assert!(is_colourful(&terminal));
    assert!(!has_sent(&terminal, "38;") && !has_sent(&terminal, "48;"));
    let plain =
        at_entry_element(library.terminal_with(&["new", "PN"], (80, 24), &[("NO_COLOR", "1")]));
    assert!(!is_colourful(&plain));
}

#[test]
fn a_vt100_and_the_ascii_option_get_plain_ascii() {
    for (arguments, kind) in [(&["new", "PN"][..], "vt100"), (&["new", "PN", "--ascii"], "xterm")] {
        let library = Library::new();
        let mut terminal =
            at_entry_element(library.terminal_with(arguments, (80, 24), &[("TERM", kind)]));
        terminal.send(CTRL_P).wait_for("+---");
        assert!(terminal.received.is_ascii());
        assert_eq!(is_colourful(&terminal), kind == "xterm");
    }
}

#[test]
fn without_a_terminal_there_is_a_message_and_no_catalogue() {
    let library = Library::new();
    for arguments in [&[][..], &["new", "PN"]] {
        let ran = library.run(arguments);
        assert_eq!((ran.status, ran.out.as_str()), (2, ""));
        assert!(ran.err.contains("needs a terminal"), "{ran:?}");
    }
    let mut terminal = library.terminal_with(&[], (80, 24), &[("TERM", "dumb")]);
    assert_eq!(terminal.wait_for("cannot move its cursor").is_restored().ended().exit_code(), 2);
    assert!(!library.path("catalog.sqlite").exists());
}

#[test]
fn wrong_calls_are_told_before_the_screen_opens() {
    let library = Library::new();
    library.write("name.txt", NAME);
    library.output(&["import", "name.txt"]);
    for (arguments, words) in [
        (["new", "XY"], "no mask XY"),
        (["edit", "nmae.txt"], "no file \"nmae.txt\""),
        (["edit", "99"], "no record 99"),
        (["edit", "-"], "Name a file"),
    ] {
        let ran = library.run(&arguments);
        assert!(ran.status == 2 && ran.err.contains(words), "{ran:?}");
    }
    library.write("config/keymaps/default.toml", "[record]\nF11 = \"sav\"\n");
    let ran = library.run(&["edit", "1"]);
    assert!(ran.status == 2 && ran.err.contains("keymaps/default.toml:2: "), "{ran:?}");
}

#[test]
fn the_hint_bar_shows_the_keys_in_force() {
    let library = Library::new();
    library.write("config/settings.toml", "keymap = \"emacs\"\n");
    library.write("config/keymaps/emacs.toml", "[record]\nF11 = \"add-field\"\n");
    let mut terminal = library.terminal(&["new", "PN"]);
    terminal.wait_for("^X ^S Save").wait_for("F11 Field");
    terminal.send("a").send(F8).send("urn\x01M\x18\x13").wait_for("Saved");
    assert!(library.output(&["export"]).contains("$a Murn"));
}

#[cfg(target_os = "linux")]
#[test]
fn an_idle_editor_writes_nothing_and_never_wakes() {
    let library = Library::new();
    library.write("name.txt", NAME);
    library.output(&["import", "name.txt"]);
    let mut terminal = library.terminal(&[]);
    terminal.wait_for("Kosovel").send("\r").wait_for("Entry element").send("x");
    let activity = |terminal: &Terminal| {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", terminal.process())).unwrap();
        status
            .lines()
            .filter(|line| line.contains("ctxt_switches") || line.starts_with("State"))
            .collect::<String>()
    };
    terminal.wait_until("two seconds of complete rest", |terminal| {
        let before = activity(terminal);
        !terminal.listen(Duration::from_secs(2))
            && activity(terminal) == before
            && before.contains("sleeping")
    });
}

#[test]
fn a_key_costs_few_bytes_and_queued_keys_one_frame() {
    let library = Library::new();
    let mut terminal = new_name(&library);
    terminal
        .send("Kosov")
        .wait_until("both places", |terminal| terminal.text().matches("Kosov").count() == 2);
    let before = terminal.received.len();
    terminal
        .send("e")
        .wait_until("both places", |terminal| terminal.text().matches("Kosove").count() == 2);
    assert!(
        terminal.received.len() - before < 60,
        "{:?}",
        String::from_utf8_lossy(&terminal.received[before..])
    );

    let before = terminal.received.len();
    terminal.send("#\x7f".repeat(200) + "l").wait_for("Kosovel");
    assert!(terminal.received[before..].iter().filter(|&&byte| byte == b'#').count() < 40);
}

#[test]
fn the_switch_types_cyrillic_from_a_latin_keyboard() {
    assert_eq!(entry_element_after(&format!("{F12}Njegoš{F12} II")), "Његош II");
}

#[test]
fn the_display_form_reaches_the_local_clipboard() {
    let library = Library::new();
    let mut terminal = new_name(&library);
    terminal.send("Nušić").send(CTRL_P).send("copy the display\r");
    terminal.wait_until("the clipboard", |terminal| has_sent(terminal, "\x07"));
    let sent = String::from_utf8_lossy(&terminal.received);
    let encoded = sent.split_once("\x1b]52;c;").unwrap().1.split_once('\x07').unwrap().0;
    let copied =
        String::from_utf8(base64::prelude::BASE64_STANDARD.decode(encoded).unwrap()).unwrap();
    assert_eq!(copied.trim_end(), "Nušić");
}

#[test]
fn the_mouse_chooses_rows_and_presses_hints() {
    let library = Library::new();
    library.write("names.txt", format!("{NAME}\n{}", NAME.replace("Kosovel", "Murn")));
    let mut terminal = library.terminal(&["edit", "names.txt"]);
    let click = |terminal: &mut Terminal, text: &str| {
        let screen = terminal.wait_for(text).text();
        let place = |(row, line): (usize, &str)| {
            Some((row + 1, line[..line.find(text)?].chars().count() + 1))
        };
        let (y, x) = screen.lines().enumerate().find_map(place).unwrap();
        terminal.send(format!("\x1b[<0;{x};{y}M\x1b[<0;{x};{y}m"));
    };
    click(&mut terminal, "Murn");
    click(&mut terminal, "Enter Open");
    terminal.wait_for("Entry element").wait_for("Murn");
    assert_ne!(terminal.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
}

#[test]
fn an_escape_sequence_in_a_record_stays_text() {
    let library = Library::new();
    let record = NAME.replace("Kosovel", "{U+001B}]0;owned{U+0007}");
    library.write("names.txt", format!("{record}\n{NAME}"));
    let mut terminal = library.terminal(&["edit", "names.txt"]);
    terminal.wait_for("␛]0;owned␇").send("\r").wait_for("Entry element").wait_for("␛]0;owned␇");
    assert!(!has_sent(&terminal, "\x1b]0;"));
}

#[test]
fn an_editor_that_waits_to_save_can_be_suspended_and_then_holds_no_lock() {
    let library = Library::new();
    let mut terminal = new_name(&library);
    let colleague = rusqlite::Connection::open(library.path("catalog.sqlite")).unwrap();
    colleague.execute_batch("BEGIN IMMEDIATE").unwrap();
    terminal.send("Kette").send(F2).wait_for(&format!("(process {})", std::process::id()));
    terminal.signal(Signal::SIGTSTP).is_restored();
    waitpid(terminal.process(), Some(WaitPidFlag::WUNTRACED)).unwrap();
    colleague.execute_batch("ROLLBACK; BEGIN IMMEDIATE; ROLLBACK").unwrap();
    terminal.signal(Signal::SIGCONT).wait_for("Saved");
}

#[test]
fn a_worklist_of_a_file_names_the_records_that_could_not_be_searched() {
    let library = Library::new();
    library.write("a.txt", format!("{NAME}\n2?0 what is this\n"));
    let mut terminal = library.terminal(&["edit", "a.txt", "--query", "Kosovel"]);
    terminal.wait_for("1/1").wait_for("Damaged records that were left out: 1 (2).");
}

#[test]
fn shift_tab_on_the_linux_console_goes_back_and_enter_discards_nothing() {
    let library = Library::new();
    let variables = [("TERM", "linux")];
    let mut terminal =
        at_entry_element(library.terminal_with(&["new", "PN"], (80, 24), &variables));
    terminal.send("Kette\t\x1b\t\x1b[4~j\rDragotin\x1b[[B").wait_for("Saved");
    assert!(library.output(&["export"]).contains("$a Kettej $b Dragotin"));
}

#[test]
fn a_key_whose_bytes_come_apart_is_that_key() {
    let library = Library::new();
    // The long wait keeps a busy machine from stretching the pauses past it.
    let variables = [("MASKA_TERMINAL", "putty"), ("MASKA_ESCAPE_WAIT", "5000")];
    let mut terminal =
        at_entry_element(library.terminal_with(&["new", "PN"], (80, 24), &variables));
    terminal.send("Murn Aleksandrov").wait_for("Aleksandrov");
    for byte in "\x1bOD\x1b[D-\x1b[3~".bytes() {
        std::thread::sleep(Duration::from_millis(90));
        terminal.send([byte]);
    }
    terminal.send("\x1b[12~").wait_for("Saved");
    assert!(library.output(&["export"]).contains("$a Murn-Aleksandrov"));
}
