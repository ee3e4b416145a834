//! Collects a paste, which the terminal puts between two marks.

use super::{ESC, Event};
use crate::parse::MAX_BYTES;

const END: &[u8] = b"\x1b[201~";
/// Enough to show that a paste is too long, even after half a character is cut from its end.
const MOST_KEPT: usize = MAX_BYTES + 4;
const SHORTEST_BURST: usize = 1_024;
const DELETE: u8 = 0x7f;

#[derive(Debug, Default)]
pub(super) struct Paste {
    text: Vec<u8>,
    /// How many bytes of the end mark have come.
    matched: usize,
    /// The line fell silent before the end mark, and the text so far has been reported.
    is_stalled: bool,
}

impl Paste {
    /// Returns the paste if it ends in these bytes, and how many of them belong to it.
    pub(super) fn feed(&mut self, bytes: &[u8]) -> (Option<Event>, usize) {
        self.is_stalled = false;
        for (at, &byte) in bytes.iter().enumerate() {
            if byte != END[self.matched] {
                let not_the_end = &END[..std::mem::take(&mut self.matched)];
                self.keep(not_the_end);
            }
            if byte == END[self.matched] {
                self.matched += 1;
            } else {
                self.keep(&[byte]);
            }
            if self.matched == END.len() {
                let end =
                    if self.is_too_long() { self.whole_characters() } else { self.text.len() };
                return (Some(pasted(&self.text[..end])), at + 1);
            }
        }
        (None, bytes.len())
    }

    /// Gives up waiting for the end mark, and returns the text so far.
    pub(super) fn stall(&mut self) -> Option<Event> {
        self.is_stalled = true;
        let end = self.whole_characters();
        let event = (end > 0).then(|| pasted(&self.text[..end]));
        // The rest of a paste that is too long must be refused as well.
        if !self.is_too_long() {
            self.text.drain(..end);
        }
        event
    }

    pub(super) fn is_stalled(&self) -> bool {
        self.is_stalled
    }

    /// Whether these bytes are more of the paste. After a stall they may be keys instead, since
    /// the end mark can be lost. More text than one types at once is taken for the paste's rest.
    pub(super) fn goes_on_with(&self, bytes: &[u8]) -> bool {
        !self.is_stalled
            || bytes.starts_with(&END[self.matched..])
            || memchr::memmem::find(bytes, END).is_some()
            || bytes.len() > 8 && !bytes.contains(&ESC)
    }

    fn keep(&mut self, bytes: &[u8]) {
        self.text.extend(bytes.iter().take(MOST_KEPT - self.text.len()));
    }

    fn is_too_long(&self) -> bool {
        self.text.len() == MOST_KEPT
    }

    /// The length of the text without half a character at its end.
    fn whole_characters(&self) -> usize {
        match std::str::from_utf8(&self.text) {
            Err(error) if error.error_len().is_none() => error.valid_up_to(),
            _ => self.text.len(),
        }
    }
}

/// A long paste on a terminal without bracketed paste. It comes in many reads, and ends at a pause
/// or at a key. Typed letter by letter, megabytes would keep the editor busy for hours.
#[derive(Debug, Default)]
pub(super) struct Burst(Paste);

impl Burst {
    /// Nobody types this much text between two reads. A held Backspace is not text.
    pub(super) fn starts_with(bytes: &[u8]) -> bool {
        bytes.len() >= SHORTEST_BURST && bytes.iter().all(|byte| is_text(byte) && *byte != DELETE)
    }

    /// Returns how many of the bytes belong to it. If they are fewer than all, it has ended.
    pub(super) fn feed(&mut self, bytes: &[u8]) -> usize {
        let is_pasted =
            |byte: &&u8| bytes.len() >= SHORTEST_BURST || (is_text(byte) && **byte != DELETE);
        let length = bytes.iter().take_while(is_pasted).count();
        self.0.keep(&bytes[..length]);
        length
    }

    pub(super) fn finish(self) -> Event {
        let Self(paste) = self;
        let end = if paste.is_too_long() { paste.whole_characters() } else { paste.text.len() };
        pasted(&paste.text[..end])
    }
}

fn is_text(byte: &u8) -> bool {
    *byte >= b' ' || b"\t\r\n\x1d\x1e\x1f".contains(byte)
}

/// Recognises a paste on a terminal without bracketed paste. Nobody can type text that goes on
/// after a CR LF, or after a MARC delimiter, within one read.
pub(super) fn is_bare_paste(bytes: &[u8]) -> bool {
    let inside = bytes.get(1..bytes.len().saturating_sub(1)).unwrap_or_default();
    (inside.contains(&0x1f) || inside.windows(2).any(|pair| pair == b"\r\n"))
        && bytes.iter().any(|byte| *byte > b' ')
        && bytes.iter().all(is_text)
        && std::str::from_utf8(bytes).is_ok()
}

pub(super) fn pasted(bytes: &[u8]) -> Event {
    std::str::from_utf8(bytes).map_or(Event::Garbled, |text| Event::Paste(text.to_owned()))
}
