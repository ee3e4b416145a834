//! `maska doctor --keys`: three keys that tell the kinds of terminal apart, a letter that shows the
//! encoding, and then any keys that the user wants to try.

use std::io::{self, IsTerminal};

use anyhow::{Result, ensure};

use super::key_reader::{KeyReader, Press};
use super::report::{Note, Verdict, layout, wrapping};
use super::{variable, width};
use crate::cli::{Context, Outcome};
use crate::config::Settings;
use crate::tui::terminal::Event;
use crate::tui::{Key, Keyboard, Keymap, TerminalKind};

const ASKED_KEYS: [&str; 3] = ["Ctrl-Left", "F1", "Home"];
const CTRL_C: [u8; 1] = [3];

pub(super) fn run(context: &Context) -> Result<Outcome> {
    ensure!(
        io::stdin().is_terminal() && io::stdout().is_terminal(),
        tr!("doctor-keys-no-terminal")
    );
    // Even with a mistake in the config, what the keys send can be shown.
    let mut mistakes = Vec::from_iter(Settings::load(&context.config).err().map(|it| it.into()));
    let keyboard = Keyboard::detect(&context.settings);
    let keyboard = keyboard.map_err(|it: anyhow::Error| mistakes.push(it)).unwrap_or_default();
    let keymap = Keymap::load(&context.config, &context.settings.keymap).or_else(|mistake| {
        mistakes.push(mistake.into());
        Keymap::load(&Default::default(), &Settings::default().keymap)
    })?;
    let mut reader = KeyReader::new(keyboard, keymap.on(keyboard))?;
    let mistake = |it| Verdict::Problem.note(format!("{it} {}", tr!("doctor-keys-defaults")));
    let mistakes: Vec<_> = mistakes.iter().map(mistake).collect();
    reader.terminal.write(&layout(&mistakes, width()))?;

    say(&reader, &tr!("doctor-keys-intro"))?;
    let questions = ASKED_KEYS.map(|key| tr!("doctor-keys-press", key = key));
    let letter = tr!("doctor-keys-letter", letters = "č, š, ж");
    let mut answers = Vec::new();
    for question in questions.iter().chain([&letter]) {
        say(&reader, question)?;
        match reader.next_press()? {
            Some(press) if press.bytes != CTRL_C => answers.push(press),
            _ => return Ok(Outcome::faults_if(!mistakes.is_empty())),
        }
    }
    let found = identify([0, 1, 2].map(|at| &answers[at].bytes[..]));
    let notes = [judge_kind(found, keyboard, context), judge_letter(&answers[3])];
    reader.terminal.write(&format!("\n{}\n", layout(&notes, width())))?;

    say(&reader, &tr!("doctor-keys-free"))?;
    let mut last = Vec::new();
    while let Some(Press { bytes, .. }) = reader.next_press()?
        && (bytes != CTRL_C || last != CTRL_C)
    {
        last = bytes;
    }
    let mut notes = notes.iter().chain(&mistakes);
    Ok(Outcome::faults_if(notes.any(|note| note.verdict == Verdict::Problem)))
}

fn say(reader: &KeyReader, text: &str) -> io::Result<()> {
    reader.terminal.write(&(textwrap::fill(text, wrapping(width())) + "\n"))
}

/// The kind of terminal that sends these bytes for [`ASKED_KEYS`]. Ctrl-Left counts most, because
/// PuTTY can be set to send the function keys of the others.
fn identify(sent: [&[u8]; 3]) -> Option<TerminalKind> {
    match sent {
        [b"\x1bOd", _, _] | [_, _, b"\x1b[7~"] => Some(TerminalKind::Rxvt),
        [b"\x1bOD", _, _] | [_, b"\x1b[11~", b"\x1b[1~"] => Some(TerminalKind::Putty),
        [_, b"\x1b[[A", _] => Some(TerminalKind::Linux),
        [b"\x1b[1;5D", _, _] | [_, _, b"\x1b[H" | b"\x1bOH"] => Some(TerminalKind::Xterm),
        _ => None,
    }
}

fn judge_kind(found: Option<TerminalKind>, keyboard: Keyboard, context: &Context) -> Note {
    let Some(kind) = found.map(|kind| kind.name()) else {
        return Verdict::NotChecked.note(tr!("doctor-kind-unknown"));
    };
    let used = keyboard.kind.name();
    if kind == used {
        return match keyboard.is_multiplexed() {
            true => Verdict::NotChecked.note(tr!("doctor-kind-outer", kind = kind)),
            false => Verdict::Ok.note(tr!("doctor-kind-right", kind = kind)),
        };
    }
    let wrong = tr!("doctor-kind-wrong", kind = kind, used = used);
    // The variable outranks the setting.
    match context.config.folders().last().filter(|_| variable("MASKA_TERMINAL").is_none()) {
        Some(folder) => {
            let remedy = tr!("doctor-kind-setting", path = folder.join(Settings::FILE).display());
            Verdict::Problem
                .note(format!("{wrong} {remedy}"))
                .with(format!("terminal = \"{kind}\""))
        }
        None => Verdict::Problem
            .note(format!("{wrong} {}", tr!("doctor-run")))
            .with(format!("export MASKA_TERMINAL={kind}")),
    }
}

fn judge_letter(press: &Press) -> Note {
    let mut typed = press.events.iter().filter_map(Event::key).filter_map(Key::typed);
    match typed.find(|letter| !letter.is_ascii()) {
        Some(letter) => Verdict::Ok.note(tr!("doctor-sends-utf8", letter = letter)),
        None if press.bytes.is_ascii() => Verdict::NotChecked.note(tr!("doctor-sends-unknown")),
        None => Verdict::Problem.note(tr!("shell-not-utf8")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_keys_tell_the_terminals_apart() {
        for (sent, kind) in [
            (["\x1b[1;5D", "\x1bOP", "\x1b[H"], Some("xterm")),
            (["\x1b[1;5D", "\x1bOP", "\x1b[1~"], Some("xterm")),
            (["\x1bOD", "\x1b[11~", "\x1b[1~"], Some("putty")),
            // PuTTY with the function keys of Linux, and with xterm's arrows.
            (["\x1bOD", "\x1b[[A", "\x1b[1~"], Some("putty")),
            (["\x1b[1;5D", "\x1b[11~", "\x1b[1~"], Some("putty")),
            (["\x1b[D", "\x1b[[A", "\x1b[1~"], Some("linux")),
            (["\x1bOd", "\x1b[11~", "\x1b[7~"], Some("rxvt")),
            ([" ", "\x1b[11~", " "], None),
            ([" ", " ", " "], None),
        ] {
            assert_eq!(identify(sent.map(str::as_bytes)).map(|it| it.name()), kind, "{sent:?}");
        }
    }
}
