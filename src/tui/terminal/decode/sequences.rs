//! Which key a complete sequence is. Each function gives None for a sequence that is no key.

use crossterm::event::{KeyCode, KeyModifiers};
use ratatui::layout::Position;

use super::Event;
use crate::tui::keys::{Key, Keyboard, TerminalKind};

const SHIFT: KeyModifiers = KeyModifiers::SHIFT;
const CONTROL: KeyModifiers = KeyModifiers::CONTROL;

pub(super) fn character(character: char) -> Key {
    let control = |letter| Key::plain(KeyCode::Char(letter)).with(CONTROL);
    match character {
        '\r' | '\n' => Key::plain(KeyCode::Enter),
        '\t' => Key::plain(KeyCode::Tab),
        '\u{8}' | '\u{7f}' => Key::plain(KeyCode::Backspace),
        '\u{1b}' => Key::plain(KeyCode::Esc),
        '\0' => control(' '),
        '\u{1d}' => control('5'),
        '\u{1}'..' ' => control(char::from(character as u8 + 0x40).to_ascii_lowercase()),
        _ => Key::plain(KeyCode::Char(character)),
    }
}

/// `ESC O`, the parameters and the last byte.
///
/// maska turns the terminal's application keys off, so a plain arrow is `ESC [ A`. PuTTY and rxvt
/// then use `ESC O A` for an arrow with modifiers, but screen and tmux do not pass that on.
pub(super) fn after_o(parameters: &[u8], last: u8, keyboard: Keyboard) -> Option<Event> {
    let held = match (keyboard.kind, last) {
        _ if !parameters.is_empty() => held_with_letter(&numbers(parameters)?)?,
        (_, b'a'..=b'd') => CONTROL,
        _ if keyboard.is_multiplexed() => KeyModifiers::NONE,
        (TerminalKind::Putty, b'A'..=b'D') => CONTROL,
        (TerminalKind::Rxvt, b'A'..=b'D') => CONTROL | SHIFT,
        _ => KeyModifiers::NONE,
    };
    let code = match last {
        b'M' => KeyCode::Enter,
        // PuTTY's VT100+ keyboard goes on from F4 to F12.
        b'T'..=b'[' => KeyCode::F(last - b'P' + 1),
        b'l' if keyboard.kind == TerminalKind::Putty => KeyCode::Char('+'),
        b'j'..=b'y' if parameters.is_empty() => KeyCode::Char(char::from(last - 0x40)),
        b'a'..=b'd' if parameters.is_empty() => lettered_key(last.to_ascii_uppercase())?,
        _ => lettered_key(last)?,
    };
    Some(Event::Key(Key::plain(code).with(held)))
}

/// `ESC [`, the parameters and the last byte.
pub(super) fn after_bracket(parameters: &[u8], last: u8, keyboard: Keyboard) -> Option<Event> {
    if let Some(report) = parameters.strip_prefix(b"<") {
        let [button, x, y] = numbers(report)?.try_into().ok()?;
        return mouse(button, x, y).filter(|_| last == b'M');
    }
    let numbers = numbers(parameters)?;
    let held = numbers.get(1).map_or(KeyModifiers::NONE, |number| modifiers(*number));
    let numbered = |number| numbered_key(number, keyboard.kind);
    Some(Event::Key(match (last, numbers.as_slice()) {
        (b'u', &[code, ..]) | (b'~', &[27, _, code]) if !parameters.is_empty() => {
            // Some terminals give keys such as Caps Lock a number in the private use area.
            let is_character = !matches!(code, 0x80..0xa0 | 0xe000..0xf900);
            let key = character(char::from_u32(code).filter(|_| is_character)?);
            key.with(if key.typed().is_some() { held - SHIFT } else { held })
        }
        (b'~', &[number] | &[number, _]) if !parameters.is_empty() => numbered(number)?.with(held),
        // rxvt gives the modifiers in the last byte.
        (b'$', &[number]) => numbered(number)?.with(SHIFT),
        (b'^', &[number]) if !parameters.is_empty() => numbered(number)?.with(CONTROL),
        (b'@', &[number]) if !parameters.is_empty() => numbered(number)?.with(CONTROL | SHIFT),
        (b'a'..=b'd', _) if parameters.is_empty() => {
            Key::plain(lettered_key(last.to_ascii_uppercase())?).with(SHIFT)
        }
        (b'Z', _) => Key::plain(KeyCode::Tab).with(SHIFT | held_with_letter(&numbers)?),
        // With other numbers, `R` ends a report of the cursor's position.
        (b'R', &[1, 1]) => return None,
        _ => Key::plain(lettered_key(last)?).with(held_with_letter(&numbers)?),
    }))
}

pub(super) fn mouse(button: u32, x: u32, y: u32) -> Option<Event> {
    let from_zero = |place: u32| u16::try_from(place.checked_sub(1)?).ok();
    match button {
        0 => Some(Event::Click(Position::new(from_zero(x)?, from_zero(y)?))),
        64 | 65 => Some(Event::Wheel { down: button == 65 }),
        _ => None,
    }
}

/// The numbers between semicolons, where a missing one is 1. Replies start with signs such as `?`.
fn numbers(parameters: &[u8]) -> Option<Vec<u32>> {
    let number = |part: &str| match part.split(':').next()? {
        "" => Some(1),
        digits => digits.parse().ok(),
    };
    std::str::from_utf8(parameters).ok()?.split(';').map(number).collect()
}

/// Reads xterm's number for the modifiers. A Mac's Option key may be given as Meta.
fn modifiers(number: u32) -> KeyModifiers {
    [(1, SHIFT), (2, KeyModifiers::ALT), (4, CONTROL), (8, KeyModifiers::ALT)]
        .into_iter()
        .filter(|(bit, _)| number.saturating_sub(1) & bit != 0)
        .fold(KeyModifiers::NONE, |all, (_, modifier)| all | modifier)
}

/// The modifiers before a letter: xterm writes `1;2`, and Konsole may write `2` alone.
fn held_with_letter(numbers: &[u32]) -> Option<KeyModifiers> {
    match *numbers {
        [number @ 1..=16] | [1, number] => Some(modifiers(number)),
        _ => None,
    }
}

fn lettered_key(last: u8) -> Option<KeyCode> {
    Some(match last {
        b'A' => KeyCode::Up,
        b'B' => KeyCode::Down,
        b'C' => KeyCode::Right,
        b'D' => KeyCode::Left,
        b'F' => KeyCode::End,
        b'H' => KeyCode::Home,
        b'P'..=b'S' => KeyCode::F(last - b'P' + 1),
        _ => return None,
    })
}

fn numbered_key(number: u32, kind: TerminalKind) -> Option<Key> {
    const FUNCTION_KEYS: [u32; 12] = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24];
    // The VT220's F13 to F20. The Linux console sends them for Shift-F1 to Shift-F8, and PuTTY and
    // rxvt for Shift-F3 to Shift-F10.
    const SHIFTED: [u32; 8] = [25, 26, 28, 29, 31, 32, 33, 34];
    let among = |keys: &[u32], first: u8| {
        let found = keys.iter().zip(first..).find(|(key, _)| **key == number);
        found.map(|(_, own)| Key::plain(KeyCode::F(own)))
    };
    Some(Key::plain(match number {
        1 | 7 => KeyCode::Home,
        2 => KeyCode::Insert,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        _ => {
            let first_shifted = if kind == TerminalKind::Linux { 1 } else { 3 };
            return among(&FUNCTION_KEYS, 1)
                .or_else(|| Some(among(&SHIFTED, first_shifted)?.with(SHIFT)));
        }
    }))
}
