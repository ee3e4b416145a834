//! Reads keys as the editor does, and shows for each what it sent, which key it is and what it runs.

use std::io;
use std::time::{Duration, Instant};

use super::raw_terminal::RawTerminal;
use super::report::wrapping;
use crate::letters::printable;
use crate::tui::terminal::{Decoder, Event};
use crate::tui::{Key, KeyMatch, Keyboard, Keymap, KeymapSection};

/// The test ends by itself when no key has come for this long.
const IDLE_TIMEOUT: Duration = Duration::from_secs(60);
/// The width of the columns for the bytes and for the key's name.
const COLUMN: usize = 18;
const MOST_BYTES_SHOWN: usize = 16;

pub(super) struct KeyReader {
    pub(super) terminal: RawTerminal,
    decoder: Decoder,
    keymap: Keymap,
    /// The keys so far of a sequence such as Ctrl-X Ctrl-S.
    sequence: Vec<Key>,
}

/// One press of a key.
pub(super) struct Press {
    pub(super) bytes: Vec<u8>,
    pub(super) events: Vec<Event>,
}

impl KeyReader {
    pub(super) fn new(keyboard: Keyboard, keymap: Keymap) -> io::Result<Self> {
        let terminal = RawTerminal::take()?;
        // As in the editor, the arrows and the keypad are put in their normal modes.
        terminal.write("\x1b[?1l\x1b>")?;
        Ok(Self { terminal, decoder: Decoder::new(keyboard), keymap, sequence: Vec::new() })
    }

    /// Waits for a key, and shows it. None if the user has typed `q`, or has gone away.
    pub(super) fn next_press(&mut self) -> io::Result<Option<Press>> {
        let mut press = Press { bytes: Vec::new(), events: Vec::new() };
        let mut timeout = Some(IDLE_TIMEOUT);
        while let Some(wait) = timeout.filter(|_| press.events.is_empty()) {
            let Some(byte) = self.terminal.read(Instant::now() + wait)? else {
                press.events = self.decoder.flush_incomplete();
                break;
            };
            press.bytes.push(byte);
            press.events = self.decoder.feed(&[byte], Instant::now());
            timeout = self.decoder.timeout();
        }
        if press.bytes.is_empty() || self.sequence.is_empty() && press.bytes == b"q" {
            return Ok(None);
        }
        self.show(&press)?;
        Ok(Some(press))
    }

    fn show(&mut self, press: &Press) -> io::Result<()> {
        let mut rows = Vec::new();
        for event in &press.events {
            rows.push(match (event, event.key()) {
                (_, Some(key)) => self.describe(key),
                (Event::Garbled, _) => ("?".to_owned(), tr!("doctor-key-garbled")),
                _ => ("-".to_owned(), tr!("doctor-key-other")),
            });
        }
        if rows.is_empty() {
            rows.push(("?".to_owned(), tr!("doctor-key-unknown")));
        }
        let indent = " ".repeat(2 + 2 * COLUMN);
        for (name, meaning) in rows {
            let (sent, width) = (spelled(&press.bytes), COLUMN - 1);
            let start = format!("  {sent:width$} {:width$} ", printable(&name));
            let options =
                wrapping(super::width()).initial_indent(&start).subsequent_indent(&indent);
            self.terminal.write(&format!("{}\n", textwrap::fill(&printable(&meaning), options)))?;
        }
        Ok(())
    }

    /// The key's name, after those of the sequence that it continues, and what it does.
    fn describe(&mut self, key: Key) -> (String, String) {
        if let Some(letter) = key.typed().filter(|_| self.sequence.is_empty()) {
            let name = if letter == ' ' { key.to_string() } else { letter.to_string() };
            return (name, tr!("doctor-key-types"));
        }
        self.sequence.push(key);
        let name = Vec::from_iter(self.sequence.iter().map(Key::to_string)).join(" ");
        let meanings = [KeymapSection::Record, KeymapSection::List]
            .map(|section| self.keymap.meaning(&self.sequence, section));
        if !meanings.contains(&KeyMatch::Unfinished) {
            self.sequence.clear();
        }
        let [record, list] = meanings.map(|meaning| match meaning {
            KeyMatch::Command(command) => format!("{} ({})", command.label(), command.name()),
            KeyMatch::Unfinished => tr!("doctor-key-starts"),
            KeyMatch::Nothing => tr!("doctor-key-free"),
        });
        match record == list {
            true => (name, record),
            false => (name, tr!("doctor-key-differs", record = record, list = list)),
        }
    }
}

/// The bytes as `ESC [1;5D`, `^S` or `\xC4\x8D`.
fn spelled(bytes: &[u8]) -> String {
    let shown = bytes.iter().take(MOST_BYTES_SHOWN).map(|&byte| match byte {
        0x1b => "ESC ".to_owned(),
        _ if byte.is_ascii_control() => format!("^{}", char::from(byte ^ 0x40)),
        b'!'..=b'~' => char::from(byte).to_string(),
        _ => format!("\\x{byte:02X}"),
    });
    let more = (bytes.len() > MOST_BYTES_SHOWN).then(|| "...".to_owned());
    shown.chain(more).collect()
}
