//! Bytes from the terminal to events.
//!
//! crossterm's reader is not used: it spins when the line hangs up, and it reads a sequence that
//! the network has split after its first byte as Esc and some letters.
//!
//! | Module | Its job |
//! |---|---|
//! | `scan` | where one event ends, and whether Esc starts a sequence or was pressed before typing |
//! | `sequences` | which key a sequence is, in each kind of terminal |
//! | `encoding` | noticing a terminal that does not send UTF-8 |
//! | `paste` | collecting a paste |

mod encoding;
mod paste;
mod scan;
mod sequences;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use ratatui::layout::Position;

use crate::tui::keys::{Key, Keyboard};
use encoding::EncodingWatch;
use paste::{Burst, Paste};
use scan::{Scanned, Scanner};

const ESC: u8 = 0x1b;
/// How long the rest is awaited of something that cannot be the Esc key, such as `ESC [`.
const SEQUENCE_WAIT: Duration = Duration::from_secs(1);
const PASTE_WAIT: Duration = Duration::from_secs(2);
/// How long after the wait has run out the rest of a sequence is still recognised.
const LATEST_TAIL: Duration = Duration::from_secs(10);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    Key(Key),
    /// Esc and this key came together. That is Alt with the key, unless a stalled line has joined
    /// two presses. `typed_after` bytes of text came with them.
    AltOrEsc {
        key: Key,
        typed_after: usize,
    },
    /// The Esc that was last reported has turned out to be the first byte of this key.
    LateKey(Key),
    Paste(String),
    Click(Position),
    Wheel {
        down: bool,
    },
    /// Bytes that are not UTF-8.
    Garbled,
}

impl Event {
    /// The key that was most likely pressed.
    pub(crate) fn key(&self) -> Option<Key> {
        match *self {
            Self::Key(key) | Self::LateKey(key) => Some(key),
            Self::AltOrEsc { key, .. } => Some(key.with(crossterm::event::KeyModifiers::ALT)),
            _ => None,
        }
    }
}

/// The start of an event whose end did not come in time.
#[derive(Debug)]
struct Overdue {
    bytes: Vec<u8>,
    /// It was passed on as keys of its own, such as Esc.
    was_reported: bool,
}

#[derive(Debug)]
pub(crate) struct Decoder {
    keyboard: Keyboard,
    /// The start of an event whose end has not come.
    waiting: Vec<u8>,
    /// For each waiting byte, the time since the byte before it.
    gaps: Vec<Duration>,
    /// When the last byte came, and which it was.
    last: Option<(Instant, u8)>,
    overdue: Option<Overdue>,
    paste: Option<Paste>,
    burst: Option<Burst>,
    encoding: EncodingWatch,
}

impl Decoder {
    pub(crate) fn new(keyboard: Keyboard) -> Self {
        Self {
            keyboard,
            waiting: Vec::new(),
            gaps: Vec::new(),
            last: None,
            overdue: None,
            paste: None,
            burst: None,
            encoding: EncodingWatch::default(),
        }
    }

    /// Decodes bytes that came together, and that nothing follows.
    #[cfg(test)]
    pub(crate) fn decode_all(keyboard: Keyboard, bytes: &[u8]) -> Vec<Event> {
        let mut decoder = Self::new(keyboard);
        let mut events = decoder.feed(bytes, Instant::now());
        events.extend(decoder.flush_incomplete());
        events
    }

    /// Takes the bytes of one read.
    pub(crate) fn feed(&mut self, mut bytes: &[u8], now: Instant) -> Vec<Event> {
        let Some(&last_byte) = bytes.last() else { return Vec::new() };
        let (gap, before) =
            self.last.replace((now, last_byte)).map_or((Duration::MAX, 0), |it| (now - it.0, it.1));
        self.paste.take_if(|paste| !paste.goes_on_with(bytes));
        let mut events = Vec::new();
        if let Some(overdue) = self.overdue.take().filter(|_| gap < LATEST_TAIL) {
            bytes = &bytes[self.take_late_tail(&overdue, bytes, gap, &mut events)..];
        }
        if self.paste.is_none() && self.waiting.is_empty() && Burst::starts_with(bytes) {
            self.burst.get_or_insert_default();
        }
        if let Some(burst) = &mut self.burst {
            bytes = &bytes[burst.feed(bytes)..];
            if bytes.is_empty() {
                return events;
            }
            events.extend(self.end_burst());
        }
        if self.paste.is_none() && self.waiting.is_empty() {
            if paste::is_bare_paste(bytes) {
                events.push(self.encoding.check(paste::pasted(bytes)));
                return events;
            }
            // Enter may be CR LF, and the line may part the two.
            if before == b'\r' && gap < self.keyboard.escape_wait {
                bytes = bytes.strip_prefix(b"\n").unwrap_or(bytes);
            }
        }
        self.gaps.extend(gaps_of(bytes, gap));
        self.waiting.extend(bytes);
        events.extend(self.drain(false));
        events
    }

    /// How long after the last read to wait for the rest of an event, if one has begun.
    pub(crate) fn timeout(&self) -> Option<Duration> {
        let wait = self.keyboard.escape_wait;
        if self.burst.is_some() {
            return Some(wait);
        }
        if let Some(paste) = &self.paste {
            return (!paste.is_stalled()).then_some(wait.max(PASTE_WAIT));
        }
        match self.waiting.as_slice() {
            [] => None,
            [ESC] | [ESC, ESC | b']' | b'_'] => Some(wait),
            [ESC, ..] if scan::is_pause(self.gaps[1]) => Some(wait),
            _ => Some(wait.max(SEQUENCE_WAIT)),
        }
    }

    /// Decodes the waiting bytes as they are, after the timeout has passed without more.
    pub(crate) fn flush_incomplete(&mut self) -> Vec<Event> {
        if let Some(event) = self.end_burst() {
            return vec![event];
        }
        if let Some(paste) = &mut self.paste {
            return Vec::from_iter(paste.stall().map(|event| self.encoding.check(event)));
        }
        let doubled = usize::from(self.waiting.starts_with(&[ESC, ESC]));
        let bytes = self.waiting[doubled..].to_vec();
        let events = self.drain(true);
        let was_reported = events.iter().any(|event| event.key().is_some());
        self.overdue = (!bytes.is_empty()).then_some(Overdue { bytes, was_reported });
        events
    }

    fn end_burst(&mut self) -> Option<Event> {
        self.burst.take().map(|burst| self.encoding.check(burst.finish()))
    }

    fn drain(&mut self, is_all: bool) -> Vec<Event> {
        let (mut events, mut used) = (Vec::new(), 0);
        while used < self.waiting.len() {
            let (bytes, gaps) = (&self.waiting[used..], &self.gaps[used..]);
            if let Some(paste) = &mut self.paste {
                let (event, length) = paste.feed(bytes);
                self.paste.take_if(|_| event.is_some());
                let event = event.filter(|event| *event != Event::Paste(String::new()));
                events.extend(event.map(|event| self.encoding.check(event)));
                used += length;
                continue;
            }
            used += match (Scanner { bytes, gaps, is_all, keyboard: self.keyboard }).scan() {
                Scanned::Incomplete => break,
                Scanned::Ignored(length) => length,
                Scanned::Event(event, length) => {
                    events.push(self.encoding.check(event));
                    length
                }
                Scanned::PasteStart(length) => {
                    self.paste = Some(Paste::default());
                    length
                }
            };
        }
        self.waiting.drain(..used);
        self.gaps.drain(..used);
        events
    }

    /// If `bytes` start with the rest of an overdue sequence, takes that and returns its length.
    ///
    /// After an Esc that was reported, the rest must come in one piece and with no text after it.
    /// That tells the `[B` of a late arrow from the first letters of `[Beograd]`.
    fn take_late_tail(
        &mut self,
        overdue: &Overdue,
        bytes: &[u8],
        gap: Duration,
        events: &mut Vec<Event>,
    ) -> usize {
        let joined = [&overdue.bytes, bytes].concat();
        let gaps: Vec<_> = gaps_of(&overdue.bytes, gap).chain(gaps_of(bytes, gap)).collect();
        let scanner =
            Scanner { bytes: &joined, gaps: &gaps, is_all: false, keyboard: self.keyboard };
        let (event, end) = match scanner.scan() {
            Scanned::PasteStart(end) => {
                self.paste = Some(Paste::default());
                return end.saturating_sub(overdue.bytes.len());
            }
            Scanned::Event(event, end) if event != Event::Garbled => (Some(event), end),
            Scanned::Ignored(end) => (None, end),
            _ => return 0,
        };
        let length = end.saturating_sub(overdue.bytes.len());
        let stands_alone = length > 1 && bytes.get(length).is_none_or(|next| *next == ESC);
        if length == 0 || overdue.was_reported && !stands_alone {
            return 0;
        }
        match event {
            Some(Event::Key(key)) if overdue.bytes == [ESC] => {
                // This line is slower than the settings expect, so the next key gets more time.
                let wait = &mut self.keyboard.escape_wait;
                *wait = (gap * 3 / 2).min(PASTE_WAIT).max(*wait);
                events.push(Event::LateKey(key));
            }
            // A click would land on whatever the Esc has brought to the screen.
            Some(Event::Click(_) | Event::Wheel { .. }) if overdue.was_reported => {}
            event => events.extend(event.map(|event| self.encoding.check(event))),
        }
        length
    }
}

/// The time before each byte of one read.
fn gaps_of(bytes: &[u8], first: Duration) -> impl Iterator<Item = Duration> {
    std::iter::once(first).chain(std::iter::repeat(Duration::ZERO)).take(bytes.len())
}
