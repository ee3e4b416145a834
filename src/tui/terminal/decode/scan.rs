//! Finds the event at the start of some bytes.
//!
//! Most keys start with the byte of the Esc key, so `ESC O s` is either a key of the keypad, or Esc
//! and the start of `Osnove`. A terminal sends a key's bytes together, and a person leaves a pause
//! after each. But a slow line adds pauses too, so a pause alone decides nothing: the arrows and
//! function keys are always read as keys, and only rarer sequences give way to typing.

use std::time::Duration;

use crossterm::event::{KeyCode, KeyModifiers};

use super::sequences::{self, character};
use super::{ESC, Event};
use crate::parse::MAX_BYTES;
use crate::tui::keys::{Key, Keyboard, TerminalKind};

const BELL: u8 = 0x07;

/// Whether there was time between two bytes for a person to press another key.
pub(super) fn is_pause(gap: Duration) -> bool {
    gap >= Duration::from_millis(30)
}

/// What the bytes start with, and its length.
pub(super) enum Scanned {
    Event(Event, usize),
    /// A sequence that means nothing to us.
    Ignored(usize),
    PasteStart(usize),
    /// More bytes are needed to tell.
    Incomplete,
}

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub(super) bytes: &'a [u8],
    /// For each byte, the time since the byte before it.
    pub(super) gaps: &'a [Duration],
    /// The wait for more bytes has run out, so the answer is never `Incomplete`.
    pub(super) is_all: bool,
    pub(super) keyboard: Keyboard,
}

fn key(key: Key, length: usize) -> Scanned {
    Scanned::Event(Event::Key(key), length)
}

fn escape_key() -> Scanned {
    key(Key::plain(KeyCode::Esc), 1)
}

fn event_or_ignored(event: Option<Event>, length: usize) -> Scanned {
    event.map_or(Scanned::Ignored(length), |event| Scanned::Event(event, length))
}

fn is_text(byte: u8) -> bool {
    !byte.is_ascii_control()
}

impl Scanner<'_> {
    pub(super) fn scan(self) -> Scanned {
        match *self.bytes {
            [] => Scanned::Incomplete,
            [ESC] => self.wait_or(escape_key),
            [ESC, b'[' | b'O', ..] => self.sequence(),
            [ESC, b']' | b'P' | b'_', ..] | [ESC, b'^' | b'X', _, ..] => self.string(),
            // The Linux console's Shift-Tab.
            [ESC, b'\t', ..] => key(Key::plain(KeyCode::Tab).with(KeyModifiers::SHIFT), 2),
            // PuTTY and rxvt put a second ESC before a sequence for Alt.
            [ESC, ESC] | [ESC, ESC, b'[' | b'O', ..] => self.escape_and_key(),
            [ESC, ESC, ..] => escape_key(),
            // Option-Left and Option-Right on a Mac.
            [ESC, letter @ (b'b' | b'f'), ..] if self.has_pause_before(1) => self
                .unless_text_follows(2, key(character(letter.into()).with(KeyModifiers::ALT), 2)),
            [ESC, ..] => self.escape_and_key(),
            [b'\r', b'\n' | 0, ..] => key(Key::plain(KeyCode::Enter), 2),
            [first, ..] if first.is_ascii() => key(character(first.into()), 1),
            _ => self.letter(),
        }
    }

    fn has_pause_before(self, at: usize) -> bool {
        self.gaps.get(at).copied().is_some_and(is_pause)
    }

    /// Whether this byte came later than the bytes of one key are expected to.
    fn is_late(self, at: usize) -> bool {
        self.gaps[at] > self.keyboard.escape_wait
    }

    fn wait_or(self, otherwise: impl FnOnce() -> Scanned) -> Scanned {
        if self.is_all || self.bytes.len() > MAX_BYTES { otherwise() } else { Scanned::Incomplete }
    }

    /// Where the bytes from `start` on stop being `wanted`.
    fn end_of(self, start: usize, wanted: impl Fn(u8) -> bool) -> usize {
        start + self.bytes[start..].iter().take_while(|byte| wanted(**byte)).count()
    }

    fn letter(self) -> Scanned {
        let start = &self.bytes[..self.bytes.len().min(4)];
        match start.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
            Some(letter) if letter.is_control() => Scanned::Ignored(letter.len_utf8()),
            Some(letter) => key(character(letter), letter.len_utf8()),
            None => match std::str::from_utf8(start).err().and_then(|error| error.error_len()) {
                Some(length) => Scanned::Event(Event::Garbled, length),
                None => self.wait_or(|| Scanned::Event(Event::Garbled, start.len())),
            },
        }
    }

    /// Reads ESC as the Esc key or as Alt, because it starts no sequence.
    fn escape_and_key(self) -> Scanned {
        if self.has_pause_before(1) {
            return escape_key();
        }
        // AltGr with `@`, `\` or `]`, from a terminal that takes it for Ctrl and Alt.
        if let [_, byte @ (0 | 0x1c | 0x1d), ..] = *self.bytes {
            return key(character((byte + 0x40).into()), 2);
        }
        match (Self { bytes: &self.bytes[1..], gaps: &self.gaps[1..], ..self }).scan() {
            Scanned::Incomplete => Scanned::Incomplete,
            Scanned::Event(Event::Key(key), length) if key.code == KeyCode::Backspace => {
                Scanned::Event(Event::Key(key.with(KeyModifiers::ALT)), length + 1)
            }
            Scanned::Event(Event::Key(key), length) if key.code != KeyCode::Esc => {
                let after = (length + 1..self.bytes.len())
                    .take_while(|at| is_text(self.bytes[*at]) && !self.has_pause_before(*at));
                Scanned::Event(Event::AltOrEsc { key, typed_after: after.count() }, length + 1)
            }
            Scanned::Event(Event::Garbled, length) => Scanned::Event(Event::Garbled, length + 1),
            _ => escape_key(),
        }
    }

    /// Gives `scanned`, unless text follows its `length` bytes: then they were typed too.
    fn unless_text_follows(self, length: usize, scanned: Scanned) -> Scanned {
        match self.bytes.get(length) {
            Some(next) if is_text(*next) && !self.is_late(length) => self.escape_and_key(),
            Some(_) => scanned,
            None => self.wait_or(|| scanned),
        }
    }

    /// A sequence that breaks off after `length` bytes. If each came by itself, they were typed.
    fn broken_off(self, length: usize) -> Scanned {
        let was_typed = (2..length).all(|at| self.has_pause_before(at));
        if was_typed { self.escape_and_key() } else { Scanned::Ignored(length) }
    }

    /// `ESC [` or `ESC O`, then perhaps numbers, and a last byte that says what they mean.
    fn sequence(self) -> Scanned {
        let is_bracket = self.bytes[1] == b'[';
        // Some terminals send `ESC [` for AltGr with `[`.
        let may_be_typed = self.has_pause_before(1) || is_bracket && self.has_pause_before(2);
        let unfinished = || self.wait_or(|| self.broken_off(self.bytes.len()));
        match self.bytes[1..] {
            [b'[', b'['] => return unfinished(),
            // The Linux console's F1 to F5.
            [b'[', b'[', last @ b'A'..=b'E', ..] => {
                return key(Key::plain(KeyCode::F(last - b'A' + 1)), 4);
            }
            [b'[', b'[', last, ..] if !may_be_typed => {
                return Scanned::Ignored(3 + usize::from(last.is_ascii_graphic()));
            }
            // The old form of a mouse report, or else the start of `[Maribor]`.
            [b'[', b'M', ref report @ ..] => {
                let Some(report) = report.first_chunk::<3>() else { return unfinished() };
                if may_be_typed && report[1..].iter().all(u8::is_ascii_alphabetic) {
                    return self.escape_and_key();
                }
                let [button, x, y] = report.map(|byte| u32::from(byte.saturating_sub(32)));
                return event_or_ignored(sequences::mouse(button, x, y), 6);
            }
            _ => {}
        }
        let numbers = &self.bytes[2..self.end_of(2, |byte| (b'0'..=b'?').contains(&byte))];
        let mut end = 2 + numbers.len();
        // `$` ends rxvt's keys with Shift, but stands before the last byte of some replies.
        let ends_in_dollar = self.bytes.get(end) == Some(&b'$')
            && !numbers.is_empty()
            && numbers.iter().all(u8::is_ascii_digit);
        if is_bracket && !ends_in_dollar && !(may_be_typed && numbers.is_empty()) {
            end = self.end_of(end, |byte| (b' '..=b'/').contains(&byte));
        }
        let Some(&last) = self.bytes.get(end) else { return unfinished() };
        if !ends_in_dollar && !(b'@'..=b'~').contains(&last) {
            return self.broken_off(end);
        }
        let parameters = &self.bytes[2..end];
        if (is_bracket, parameters, last) == (true, b"200", b'~') {
            return Scanned::PasteStart(end + 1);
        }
        let event = match is_bracket {
            true => sequences::after_bracket(parameters, last, self.keyboard),
            false => sequences::after_o(parameters, last, self.keyboard),
        };
        let is_rxvt_arrow = self.keyboard.kind == TerminalKind::Rxvt && matches!(last, b'a'..=b'd');
        // With Num Lock off, the middle key of the keypad sends `E` or `G`, and does nothing.
        let is_key = event.is_some() || matches!(last, b'E' | b'G');
        let is_common = is_key && (!last.is_ascii_lowercase() || is_rxvt_arrow);
        let is_next_key = last.is_ascii_alphabetic() && self.is_late(end);
        match event {
            None if is_next_key && !numbers.starts_with(b"<") => self.broken_off(end),
            _ if may_be_typed && parameters.is_empty() && !is_common => {
                self.unless_text_follows(end + 1, event_or_ignored(event, end + 1))
            }
            None if may_be_typed && last == b']' => self.escape_and_key(),
            event => event_or_ignored(event, end + 1),
        }
    }

    /// A terminal's reply that holds text, such as `ESC ] 11;rgb:0/0/0 BEL`.
    fn string(self) -> Scanned {
        let end = self.end_of(2, is_text);
        let starts_like_reply = matches!(
            self.bytes[1..],
            [b']', b'0'..=b'9', ..]
                | [b'P', b'0'..=b'9' | b'>' | b'!' | b'$' | b'+' | b'=', ..]
                | [b'_', b'G', ..]
        );
        let first_pause = (1..end).find(|at| self.has_pause_before(*at));
        let is_reply = starts_like_reply || end > 2 && first_pause.is_none();
        // Typing may have followed a reply that never ended, and must not be dropped with it.
        let never_ended = || match first_pause {
            _ if !starts_like_reply || end < 5 => self.escape_and_key(),
            Some(..=3) => self.escape_and_key(),
            pause => Scanned::Ignored(pause.unwrap_or(end)),
        };
        match self.bytes[end..] {
            [BELL, ..] if is_reply => Scanned::Ignored(end + 1),
            [ESC, b'\\', ..] if is_reply => Scanned::Ignored(end + 2),
            [] if end == 2 => self.wait_or(never_ended),
            [] | [ESC] if starts_like_reply => self.wait_or(never_ended),
            _ => never_ended(),
        }
    }
}
