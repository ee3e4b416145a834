//! Bytes from the terminal to events.
//!
//! crossterm's reader is not used: it spins when the line hangs up, and it reads a sequence that
//! the network has split after its first byte as Esc and some letters.

use std::time::Duration;

use crossterm::event::{KeyCode, KeyModifiers};
use ratatui::layout::Position;

use crate::tui::keys::Key;

const ESC: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    Key(Key),
    Paste(String),
    Click(Position),
    Wheel {
        down: bool,
    },
    /// Bytes that are not UTF-8.
    Garbled,
}

#[derive(Debug, Default)]
pub(crate) struct Decoder {
    /// The start of an event whose end has not come.
    waiting: Vec<u8>,
}

/// The event at the start of some bytes, if it is one that we know, and its length.
type Decoded = (Option<Event>, usize);

impl Decoder {
    pub(crate) fn feed(&mut self, bytes: &[u8]) -> Vec<Event> {
        if self.waiting.is_empty() && is_bare_paste(bytes) {
            return vec![pasted(bytes)];
        }
        self.waiting.extend(bytes);
        self.drain(decode)
    }

    /// How long to wait for the rest of an event, if one has begun.
    pub(crate) fn timeout(&self) -> Option<Duration> {
        let milliseconds = match self.waiting.as_slice() {
            [] => return None,
            [ESC] => 80,
            [ESC, _] => 250,
            _ => 2000,
        };
        Some(Duration::from_millis(milliseconds))
    }

    /// Decodes the waiting bytes as they are, after the timeout has passed without more.
    pub(crate) fn flush_incomplete(&mut self) -> Vec<Event> {
        self.drain(|bytes| {
            let unfinished = || match bytes {
                [ESC] => Some(key(KeyCode::Esc, KeyModifiers::NONE)),
                [ESC, second] => Some(key(KeyCode::Char(char::from(*second)), KeyModifiers::ALT)),
                [ESC, ..] => bytes.strip_prefix(PASTE_START).map(pasted),
                _ => Some(Event::Garbled),
            };
            decode(bytes).or_else(|| Some((unfinished(), bytes.len())))
        })
    }

    fn drain(&mut self, decode: impl Fn(&[u8]) -> Option<Decoded>) -> Vec<Event> {
        let (mut events, mut used) = (Vec::new(), 0);
        while used < self.waiting.len()
            && let Some((event, length)) = decode(&self.waiting[used..])
        {
            events.extend(event);
            used += length;
        }
        self.waiting.drain(..used);
        events
    }
}

/// Recognises a paste on a terminal without bracketed paste. Nobody can type text that goes on
/// after a CR LF, or after a MARC delimiter, within one read.
fn is_bare_paste(bytes: &[u8]) -> bool {
    let inside = bytes.get(1..bytes.len().saturating_sub(1)).unwrap_or_default();
    let is_text = |byte: &u8| *byte >= b' ' || b"\t\r\n\x1d\x1e\x1f".contains(byte);
    (inside.contains(&0x1f) || inside.windows(2).any(|pair| pair == b"\r\n"))
        && bytes.iter().any(|byte| *byte > b' ')
        && bytes.iter().all(is_text)
        && std::str::from_utf8(bytes).is_ok()
}

fn pasted(bytes: &[u8]) -> Event {
    std::str::from_utf8(bytes).map_or(Event::Garbled, |text| Event::Paste(text.to_owned()))
}

fn key(code: KeyCode, modifiers: KeyModifiers) -> Event {
    Event::Key(Key { code, modifiers })
}

/// None when more bytes are needed.
fn decode(bytes: &[u8]) -> Option<Decoded> {
    match bytes {
        [] | [ESC] | [ESC, b'[' | b'O'] | [ESC, b'[', b'['] => None,
        // The Linux console's F1 to F5.
        [ESC, b'[', b'[', last, ..] => {
            let number = (b'A'..=b'E').contains(last).then(|| last - b'A' + 1);
            Some((number.map(|number| key(KeyCode::F(number), KeyModifiers::NONE)), 4))
        }
        [ESC, b'[', b'M', rest @ ..] => {
            let [button, x, y] =
                rest.first_chunk::<3>()?.map(|byte| u32::from(byte.saturating_sub(32)));
            Some((mouse(button, x, y), 6))
        }
        _ if bytes.starts_with(PASTE_START) => {
            let text = &bytes[PASTE_START.len()..];
            let length = memchr::memmem::find(text, PASTE_END)?;
            Some((Some(pasted(&text[..length])), PASTE_START.len() + length + PASTE_END.len()))
        }
        [ESC, b'[', rest @ ..] => {
            let length = rest.iter().position(|byte| !(0x20..0x40).contains(byte))?;
            match rest[length] {
                last @ 0x40..0x7f => Some((control_sequence(&rest[..length], last), length + 3)),
                _ if length == 0 => Some((Some(key(KeyCode::Char('['), KeyModifiers::ALT)), 2)),
                _ => Some((None, length + 2)),
            }
        }
        [ESC, b'O', last, ..] => {
            Some((application_key(*last).map(|code| key(code, KeyModifiers::NONE)), 3))
        }
        // AltGr with `@`, `\` or `]`, from a terminal that takes it for Ctrl and Alt.
        [ESC, byte @ (0 | 0x1c | 0x1d), ..] => {
            Some((Some(key(KeyCode::Char(char::from(byte + 0x40)), KeyModifiers::NONE)), 2))
        }
        [ESC, 0x01..=0x07 | 0x09..=0x1f, ..] => {
            Some((Some(key(KeyCode::Esc, KeyModifiers::NONE)), 1))
        }
        [ESC, rest @ ..] => match decode(rest)? {
            (Some(Event::Key(key)), length) => {
                Some((Some(Event::Key(key.with(KeyModifiers::ALT))), length + 1))
            }
            (event, length) => Some((event, length + 1)),
        },
        [b'\r', b'\n' | 0, ..] => Some((Some(key(KeyCode::Enter, KeyModifiers::NONE)), 2)),
        [first, ..] if first.is_ascii() => {
            Some((Some(Event::Key(character(char::from(*first)))), 1))
        }
        _ => letter(bytes),
    }
}

fn letter(bytes: &[u8]) -> Option<Decoded> {
    let start = &bytes[..bytes.len().min(4)];
    match start.utf8_chunks().next()?.valid().chars().next() {
        Some(letter) if letter.is_control() => Some((None, letter.len_utf8())),
        Some(letter) => Some((Some(Event::Key(character(letter))), letter.len_utf8())),
        None => Some((Some(Event::Garbled), std::str::from_utf8(start).err()?.error_len()?)),
    }
}

fn character(character: char) -> Key {
    let control = |letter| Key::plain(KeyCode::Char(letter)).with(KeyModifiers::CONTROL);
    match character {
        '\r' | '\n' => Key::plain(KeyCode::Enter),
        '\t' => Key::plain(KeyCode::Tab),
        '\u{8}' | '\u{7f}' => Key::plain(KeyCode::Backspace),
        '\u{1b}' => Key::plain(KeyCode::Esc),
        '\0' => control(' '),
        '\u{1}'..' ' => control(char::from(character as u8 + 0x40).to_ascii_lowercase()),
        _ => Key::plain(KeyCode::Char(character)),
    }
}

/// The keys that end in a letter, after `ESC O` or `ESC [`.
fn application_key(last: u8) -> Option<KeyCode> {
    Some(match last {
        b'A' => KeyCode::Up,
        b'B' => KeyCode::Down,
        b'C' => KeyCode::Right,
        b'D' => KeyCode::Left,
        b'F' => KeyCode::End,
        b'H' => KeyCode::Home,
        b'M' => KeyCode::Enter,
        // PuTTY's VT100+ keyboard goes on from F4 to F12.
        b'P'..=b'[' => KeyCode::F(last - b'P' + 1),
        b'j'..=b'y' => KeyCode::Char(char::from(last - 0x40)),
        _ => return None,
    })
}

fn control_sequence(parameters: &[u8], last: u8) -> Option<Event> {
    let text = std::str::from_utf8(parameters).ok()?;
    let number = |part: &str| part.split(':').next()?.parse::<u32>().ok();
    let numbers: Vec<u32> =
        text.trim_start_matches('<').split(';').map(|part| number(part).unwrap_or(1)).collect();
    let held = numbers.get(1).map_or(0, |held| held.saturating_sub(1));
    let modifiers = [(1, KeyModifiers::SHIFT), (2, KeyModifiers::ALT), (4, KeyModifiers::CONTROL)]
        .into_iter()
        .filter(|(bit, _)| held & bit != 0)
        .fold(KeyModifiers::NONE, |all, (_, modifier)| all | modifier);
    let pressed = match (last, numbers.as_slice()) {
        (b'M', &[button, x, y]) if text.starts_with('<') => return mouse(button, x, y),
        (b'u', &[code, ..]) | (b'~', &[27, _, code]) => {
            let key = character(char::from_u32(code).filter(|_| !(0x80..0xa0).contains(&code))?);
            let shifted =
                if key.typed().is_some() { KeyModifiers::SHIFT } else { KeyModifiers::NONE };
            return Some(Event::Key(key.with(modifiers - shifted)));
        }
        (b'~', &[number, ..]) => numbered_key(number)?,
        (b'Z', _) => Key::plain(KeyCode::Tab).with(KeyModifiers::SHIFT),
        (b'A'..=b'H' | b'P'..=b'S', _) => Key::plain(application_key(last)?),
        _ => return None,
    };
    Some(Event::Key(pressed.with(modifiers)))
}

fn numbered_key(number: u32) -> Option<Key> {
    const FUNCTION_KEYS: [u32; 12] = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24];
    // PuTTY and rxvt send the VT220's F13 to F20 for Shift-F3 to Shift-F10.
    const SHIFTED: [u32; 8] = [25, 26, 28, 29, 31, 32, 33, 34];
    let among = |keys: &[u32], first: u8| {
        keys.iter()
            .zip(first..)
            .find(|(key, _)| **key == number)
            .map(|(_, own)| Key::plain(KeyCode::F(own)))
    };
    Some(Key::plain(match number {
        1 | 7 => KeyCode::Home,
        2 => KeyCode::Insert,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        _ => {
            return among(&FUNCTION_KEYS, 1)
                .or_else(|| Some(among(&SHIFTED, 3)?.with(KeyModifiers::SHIFT)));
        }
    }))
}

fn mouse(button: u32, x: u32, y: u32) -> Option<Event> {
    let from_zero = |place: u32| u16::try_from(place.checked_sub(1)?).ok();
    match button {
        0 => Some(Event::Click(Position::new(from_zero(x)?, from_zero(y)?))),
        64 | 65 => Some(Event::Wheel { down: button == 65 }),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(events: Vec<Event>) -> String {
        let name = |event| match event {
            Event::Key(key) => key.typed().map_or(key.to_string(), String::from),
            other => format!("{other:?}"),
        };
        events.into_iter().map(name).collect::<Vec<_>>().join(" ")
    }

    fn read(bytes: &[u8]) -> String {
        let mut decoder = Decoder::default();
        let mut events = decoder.feed(bytes);
        events.extend(decoder.flush_incomplete());
        names(events)
    }

    const SAMPLES: [(&[u8], &str); 12] = [
        (b"\x1b[11~\x1b[14~\x1bOQ\x1b[[C\x1b[21~\x1bOY", "F1 F4 F2 F3 F10 F10"),
        (b"\x1b[1~\x1b[4~\x1b[H\x1bOF\x08\x7f", "Home End Home End Backspace Backspace"),
        (
            b"\x1b[19;2~\x1b[32~\x1b[1;2R\x1b[Z\x1b[1;5D",
            "Shift-F8 Shift-F8 Shift-F3 Shift-Tab Ctrl-Left",
        ),
        (b"\x1b[64;7u\x1b[27;7;91~\x1b\0\x1b\x1d", "@ [ @ ]"),
        (b"\x13\x1f\0\x1bx", "Ctrl-S Ctrl-_ Ctrl-Space Alt-X"),
        (b"\x1b\x1b[A\x1b\r\x1b", "Esc Up Esc Enter Esc"),
        (b"\x1b[", "Alt-["),
        ("čЖ日".as_bytes(), "č Ж 日"),
        (b"\xe8a", "Garbled a"),
        (b"\x1b[200~a\x1b[Ab\x1b[201~c", "Paste(\"a\\u{1b}[Ab\") c"),
        (
            b"\x1b[<0;3;2M\x1b[<0;3;2m\x1b[<65;1;1M",
            "Click(Position { x: 2, y: 1 }) Wheel { down: true }",
        ),
        (b"\x1b[?1;2c\x1b[0;0Ra", "F3 a"),
    ];

    #[test]
    fn every_terminals_way_of_sending_a_key_is_read() {
        for (bytes, expected) in SAMPLES {
            assert_eq!(read(bytes), expected);
        }
    }

    #[test]
    fn it_does_not_matter_where_the_network_splits_the_bytes() {
        for (bytes, expected) in SAMPLES {
            let mut decoder = Decoder::default();
            let mut events: Vec<_> = bytes.iter().flat_map(|byte| decoder.feed(&[*byte])).collect();
            events.extend(decoder.flush_incomplete());
            assert_eq!(names(events), expected);
        }
    }

    #[test]
    fn a_paste_without_brackets_is_told_from_typing() {
        assert_eq!(read(b"one\r\ntwo"), "Paste(\"one\\r\\ntwo\")");
        assert_eq!(read(b"a\rb\tc\r\n"), "a Enter b Tab c Enter");
    }

    #[test]
    fn no_bytes_make_it_panic_or_wait_for_ever() {
        let mut random = fastrand::Rng::with_seed(8);
        let alphabet = b"\x1b\x1b\x1b[[O<;:0127~MuA\r\xc4\x8d\xf0\xff";
        for _ in 0..5000 {
            let bytes: Vec<u8> =
                (0..random.usize(..12)).map(|_| alphabet[random.usize(..alphabet.len())]).collect();
            let mut decoder = Decoder::default();
            decoder.feed(&bytes);
            decoder.flush_incomplete();
            assert_eq!(decoder.timeout(), None);
        }
    }
}
