//! What real terminals send, through the decoder to the screens; and which keys each can send.

use super::Driver;
use crate::config::Config;
use crate::record::RecordId;
use crate::tui::screens::browser;
use crate::tui::terminal::{Decoder, Event};
use crate::tui::{Command, KeyMatch, Keyboard, Keymap, KeymapSection, form};

const NAME: &str = "001 ## $a n $b x $c a\n100 ## $b a $c slv $g ba\n200 #1 $a Kosovel $b Srečko";

/// The stored name, open over the browser, with ` mlajši` typed after its entry element.
fn edited() -> Driver {
    let mut driver = Driver::new("si", &[NAME], |ctx| {
        browser::open(ctx)?;
        form::open(ctx.store.open(RecordId(1))?, ctx);
        Ok(())
    });
    driver.keys("<Ctrl-G>200<Enter><End> mlajši");
    driver
}

impl Driver {
    fn bytes(&mut self, bytes: &str) -> &mut Self {
        let events = Decoder::decode_all(Keyboard::default(), bytes.as_bytes());
        events.into_iter().for_each(|event| self.app.event(event));
        self
    }
}

#[test]
fn alt_with_a_key_neither_closes_a_record_nor_types_in_it() {
    let mut driver = edited();
    driver
        .bytes("\x1bd")
        .shows("Alt-D does nothing here")
        .bytes("\x1b\x0b")
        .shows("Ctrl-Alt-K does");
    driver.bytes("\x1bbnaj\x1b\x1b[D(\x1bf)").shows("Kosovel (najmlajši)");
    driver.bytes("\t\x1b\t\x1b\r\x1b\x1b[A").lacks("unsaved changes").shows("(najmlajši)");
}

#[test]
fn esc_and_typing_that_a_stalled_line_has_joined_are_both_used() {
    let mut driver = edited();
    driver.keys("<Ctrl-P>").bytes("\x1b2 x").shows("mlajši2 x");
    driver.keys("<Ctrl-P>").bytes("\x1bfin").shows("mlajši2 xfin");
    driver.keys("<Ctrl-P>close").bytes("\x1b\r").lacks("unsaved changes");
    driver.bytes("\x1b\x10own").lacks("xfinown");
}

#[test]
fn a_key_whose_tail_comes_late_takes_back_the_question_that_its_esc_raised() {
    let mut driver = edited();
    let left = || Event::LateKey("Left".parse().unwrap());
    driver.keys("<Esc>").shows("unsaved changes").app.event(left());
    driver.keys("!").shows("mlajš!i").keys("<F1><Esc>").app.event(left());
    driver.shows("Left came in two parts");
}

#[test]
fn no_run_of_keys_that_move_on_discards_and_none_that_was_typed_ahead() {
    let mut driver = edited();
    driver.keys("<Esc><Tab><Enter><Up><Enter>").shows("Really discard").shows("› No");
    for blind in ["", "<Tab>", "<Down>", "<Shift-Tab>", "<Left>", "<Home>", "y", "<Up>a"] {
        driver.keys(blind).keys("<Enter>").lacks("Really").shows("Kosovel mlajši");
        driver.keys("<Esc><Down><Enter>").shows("Really discard");
    }
}

#[test]
fn discarded_changes_can_be_got_back_after_a_restart() {
    let mut driver = edited();
    driver.keys("<Esc><Down><Enter>").shows("Get back").keys("<Up><Enter>").lacks("mlajši");
    let mut driver =
        driver.restart(|ctx| browser::open(ctx).map(|()| crate::tui::screens::drafts::offer(ctx)));
    driver.lacks("mlajši").keys("<:drafts>").shows("discarded  Kosovel mlajši").keys("<Esc>");
    driver.keys("<:discarded>").shows("last 50").keys("<Enter><F10><Down><Down><Enter>");
    driver.keys("<:discarded>").shows("There are no discarded changes");
    driver.keys("<:drafts><Delete><Down><Enter>").keys("<Up><Enter>").lacks("mlajši");
    driver.keys("<:discarded><Enter><F2>").shows("Saved").shows("Kosovel mlajši");
}

#[test]
fn the_question_promises_no_copy_that_cannot_be_kept() {
    let mut driver = edited();
    let drafts = driver.app.ctx.user.drafts();
    std::fs::create_dir_all(drafts.folder()).unwrap();
    std::fs::write(drafts.discarded().folder(), "").unwrap();
    driver.keys("<Esc><Down><Enter>").shows("They cannot be got back").lacks("Get back");
}

#[test]
fn a_stored_macro_still_discards_and_a_new_one_only_if_that_was_confirmed() {
    let mut driver = edited();
    driver.play_version_1("<F10><Down><:accept>").shows("Catalogue").lacks("mlajši");
    driver.keys("<:discarded><Enter><:macro-record><F10><Down><Enter>").keys("<Enter>");
    let recorded = driver.app.ctx.recording.take().unwrap();
    assert_eq!(recorded.last(), Some(&crate::tui::Input::Command(Command::Cancel)));
}

/// What a terminal sends for a key with its default settings, if anything. It is written from the
/// terminals' manuals, apart from the decoder and from `Keyboard::can_send`.
fn sent(term: &str, key: &str) -> Option<String> {
    let position = |list: &str, name: &str| list.split(' ').position(|it| it == name);
    let (held, name) = key.rsplit_once('-').unwrap_or(("", key));
    let is_linux = term.ends_with("linux");
    let arrow = position("Up Down Right Left", name).map(|at| char::from(b'A' + at as u8));
    let function = name.strip_prefix('F').and_then(|number| number.parse::<usize>().ok());
    let numbered = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34];
    let editing = position("Home Insert Delete End PageUp PageDown", name);
    Some(match (held, name, arrow, function) {
        ("Ctrl", "A" | "S" | "Q", ..) if term.starts_with("screen") => return None,
        ("Ctrl", "B", ..) if term.starts_with("tmux") => return None,
        ("Ctrl", _, Some(arrow), _) if term == "putty" => format!("\x1bO{arrow}"),
        (_, _, Some(arrow), _) => format!("\x1b[{arrow}"),
        ("", _, _, Some(number @ ..=5)) if is_linux => {
            format!("\x1b[[{}", char::from(64 + number as u8))
        }
        ("", _, _, Some(number)) => format!("\x1b[{}~", numbered[number - 1]),
        ("Shift", _, _, Some(number)) => {
            format!("\x1b[{}~", numbered.get(number + if is_linux { 11 } else { 9 })?)
        }
        ("", ..) if let Some(at) = editing => format!("\x1b[{}~", at + 1),
        ("Shift", "Tab", ..) => (if is_linux { "\x1b\t" } else { "\x1b[Z" }).to_owned(),
        ("Ctrl", "5", ..) => "\x1d".to_owned(),
        ("Ctrl", "Space", ..) => "\0".to_owned(),
        ("Ctrl", ..) if let [letter @ b'A'..=b'Z'] = name.as_bytes() => {
            char::from(letter - 64).into()
        }
        ("", ..) if let Some(at) = position("Enter Tab Esc Backspace Space", name) => {
            "\r\t\x1b\x7f "[at..=at].to_owned()
        }
        ("", ..) => name.to_owned(),
        _ => return None,
    })
}

#[test]
fn every_command_with_a_key_has_one_that_arrives() {
    // The terminal, and the TERM that maska sees. PuTTY says that it is an xterm.
    let terminals = [
        ("putty", "putty"),
        ("putty", "xterm"),
        ("linux", "linux"),
        ("screen.putty", "screen.xterm"),
        ("screen.linux", "screen.linux"),
        ("tmux.putty", "tmux"),
        ("tmux.linux", "tmux"),
    ];
    for name in ["default", "no-function-keys", "emacs"] {
        let all = Keymap::load(&Config::default(), name).unwrap();
        for (terminal, term) in terminals {
            let keyboard = Keyboard::of_term(term);
            let keymap = all.clone().on(keyboard);
            for section in [KeymapSection::Record, KeymapSection::List] {
                for &command in Command::ALL {
                    let arrives = |keys: &str| {
                        let bytes: Option<String> =
                            keys.split(' ').map(|it| sent(terminal, it)).collect();
                        let events =
                            Decoder::decode_all(keyboard, bytes.unwrap_or_default().as_bytes());
                        let pressed = Vec::from_iter(events.iter().filter_map(Event::key));
                        keymap.meaning(&pressed, section) == KeyMatch::Command(command)
                    };
                    let listed = keymap.listed(command, section);
                    let place = format!("{name}, {terminal} as {term}: {command} has {listed}");
                    assert!(listed.is_empty() || listed.split(", ").any(arrives), "{place}");
                    // A terminal that is known is shown no key of the default keymap in vain.
                    if name == "default" && terminal == term && !term.contains('.') {
                        assert!(listed.is_empty() || listed.split(", ").all(arrives), "{place}");
                    }
                }
            }
        }
    }
}

#[test]
fn help_names_the_keys_that_arrive() {
    let mut driver = edited();
    let keymap = std::mem::take(&mut driver.app.ctx.keymap);
    driver.app.ctx.keymap = keymap.on(Keyboard::of_term("screen.linux"));
    driver.resize(80, 150).keys("<F1>").shows("Ctrl-5 Left").lacks("Ctrl-Left").lacks("Shift-Up");
}
