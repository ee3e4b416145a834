//! The checks of the terminal that need no key to be pressed.

use std::io::{self, IsTerminal};

use nix::sys::termios::{self, InputFlags};

use super::multiplexer::Multiplexer;
use super::raw_terminal::RawTerminal;
use super::report::{Note, Verdict};
use super::variable;
use crate::cli::Context;
use crate::tui::{Keyboard, Keymap};

/// Two letters of two bytes each. None of those bytes is a control character in an 8-bit encoding.
const TWO_LETTERS: &str = "šž";
const TO_LAST_CELL: &str = "\x1b[9999;9999H";
const USUAL_SIZE: (u16, u16) = (80, 24);
const SMALLEST_SIZE: (u16, u16) = (20, 5);

/// What the terminal says when it is asked.
struct Answers {
    draws_utf8: bool,
    size: Option<(u16, u16)>,
}

pub(super) fn check(context: &Context) -> Vec<Note> {
    let keyboard = Keyboard::detect(&context.settings);
    let mut notes = Vec::from_iter(keyboard.as_ref().err().map(|it| Verdict::Problem.note(it)));
    if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        notes
            .push(Verdict::Advice.note(tr!("doctor-no-terminal")).with("ssh -t HOST maska doctor"));
        notes.push(locale(&variable, false));
        return notes;
    }
    let term = variable("TERM").unwrap_or_default();
    let (keyboard, multiplexers) = (keyboard.unwrap_or_default(), Multiplexer::detect(&term));
    notes.push(kind(&term, keyboard));
    let answers = match (term != "dumb").then(ask) {
        Some(Ok(Some(answers))) => Ok(answers),
        Some(Err(error)) => Err(error.to_string()),
        Some(Ok(None)) | None => Err(tr!("doctor-no-answer")),
    };
    notes.push(judge_size(size(), answers.as_ref().ok().and_then(|it| it.size)));
    let drawing = match answers {
        Err(cause) => Verdict::NotChecked.note(tr!("doctor-draws-unknown", cause = cause)),
        Ok(Answers { draws_utf8: false, .. }) => Verdict::Problem.note(tr!("doctor-draws-other")),
        // It was screen or tmux that answered, and not the terminal around it.
        Ok(_) if !multiplexers.is_empty() => Verdict::NotChecked.note(tr!("doctor-draws-outer")),
        Ok(_) => Verdict::Ok.note(tr!("doctor-draws-utf8")),
    };
    notes.extend([locale(&variable, drawing.verdict == Verdict::Ok), drawing]);
    notes.extend(flow_control());
    let keymap = Keymap::load(&context.config, &context.settings.keymap).ok();
    let keymap = keymap.map(|keymap| keymap.on(keyboard));
    notes.extend(multiplexers.into_iter().flat_map(|it| it.check(keymap.as_ref())));
    notes.push(Verdict::NotChecked.note(tr!("doctor-keys-untested")).with("maska doctor --keys"));
    notes
}

/// The columns and rows that the system has been told of.
pub(super) fn size() -> Option<(u16, u16)> {
    let size = crossterm::terminal::window_size().ok()?;
    (size.columns > 0 && size.rows > 0).then_some((size.columns, size.rows))
}

fn ask() -> io::Result<Option<Answers>> {
    let terminal = RawTerminal::take()?;
    let Some((column, _)) = terminal.cursor_after(TWO_LETTERS)? else { return Ok(None) };
    Ok(Some(Answers { draws_utf8: column == 3, size: terminal.cursor_after(TO_LAST_CELL)? }))
}

fn kind(term: &str, keyboard: Keyboard) -> Note {
    let remedy = "export TERM=xterm";
    match term {
        "" => Verdict::Advice.note(tr!("doctor-term-unset")).with(remedy),
        "dumb" => Verdict::Problem.note(tr!("shell-dumb-terminal")).with(remedy),
        _ if term.starts_with("vt") && !term.starts_with("vte") => {
            Verdict::Advice.note(tr!("doctor-term-old", term = term)).with(remedy)
        }
        _ => Verdict::Ok.note(tr!("doctor-term", term = term, kind = keyboard.kind.name())),
    }
}

/// `told` is the size that the system gives the editor, and `real` the one that the terminal says.
fn judge_size(told: Option<(u16, u16)>, real: Option<(u16, u16)>) -> Note {
    let shown = |(columns, rows): (u16, u16)| format!("{columns}x{rows}");
    let used = told.unwrap_or(USUAL_SIZE);
    let is_under = |(columns, rows): (u16, u16)| used.0 < columns || used.1 < rows;
    match real {
        Some(real @ (columns, rows)) if real != used => {
            Verdict::problem_if(columns < used.0 || rows < used.1)
                .note(tr!("doctor-size-wrong", real = shown(real), used = shown(used)))
                .with(format!("stty cols {columns} rows {rows}"))
        }
        None if told.is_none() => {
            Verdict::Advice.note(tr!("doctor-size-unknown")).with("stty cols 80 rows 24")
        }
        _ if is_under(USUAL_SIZE) => Verdict::problem_if(is_under(SMALLEST_SIZE))
            .note(tr!("doctor-size-small", size = shown(used))),
        _ => Verdict::Ok.note(tr!("doctor-size", size = shown(used))),
    }
}

/// maska uses UTF-8 in any locale. But one that names another encoding suggests that the terminal
/// has that too, which is a problem unless it has been seen to draw UTF-8.
fn locale(variable: &dyn Fn(&str) -> Option<String>, draws_utf8: bool) -> Note {
    let set = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(|it| Some((it, variable(it)?)));
    let (name, value) = set.unwrap_or(("LANG", String::new()));
    let locale = format!("{name}={value}");
    if value.to_lowercase().replace('-', "").contains("utf8") {
        return Verdict::Ok.note(tr!("doctor-locale", locale = locale));
    }
    Verdict::problem_if(value.contains('.') && !draws_utf8)
        .note(tr!("doctor-locale-other", locale = locale))
        .with(format!("export {name}=C.UTF-8"))
}

fn flow_control() -> Option<Note> {
    let is_on = termios::tcgetattr(io::stdin()).ok()?.input_flags.contains(InputFlags::IXON);
    Some(Verdict::Ok.note(if is_on { tr!("doctor-flow-on") } else { tr!("doctor-flow-off") }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_size_is_held_against_what_the_terminal_says() {
        for (told, real, verdict) in [
            (Some((80, 24)), None, Verdict::Ok),
            (None, Some((80, 24)), Verdict::Ok),
            (None, None, Verdict::Advice),
            (None, Some((132, 43)), Verdict::Advice),
            (Some((132, 43)), Some((80, 24)), Verdict::Problem),
            (Some((79, 50)), Some((79, 50)), Verdict::Advice),
            (Some((80, 4)), None, Verdict::Problem),
        ] {
            assert_eq!(judge_size(told, real).verdict, verdict, "{told:?} {real:?}");
        }
    }

    #[test]
    fn the_variable_that_decides_the_locale_is_the_one_to_change() {
        let with = |all: &'static str, draws_utf8| {
            let variable = |name: &str| match name {
                "LC_ALL" => (!all.is_empty()).then(|| all.to_owned()),
                "LANG" => Some("sr_RS.utf8@latin".to_owned()),
                _ => None,
            };
            locale(&variable, draws_utf8)
        };
        assert_eq!(with("", false).verdict, Verdict::Ok);
        assert_eq!(with("C", false).remedy, ["export LC_ALL=C.UTF-8"]);
        assert_eq!(with("sl_SI.ISO-8859-2", false).verdict, Verdict::Problem);
        assert_eq!(with("sl_SI.ISO-8859-2", true).verdict, Verdict::Advice);
    }
}
