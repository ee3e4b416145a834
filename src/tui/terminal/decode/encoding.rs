//! Notices a terminal that sends Windows-1250.
//!
//! One such letter is not valid UTF-8, but some pairs are: the bytes of `ČŠ` are also those of `Ȋ`.
//! Such a character is typed only once the terminal has shown that it sends UTF-8.

use super::Event;

/// Š, Ž, š and ž in Windows-1250, which can continue a character in UTF-8.
const SECOND_LETTERS: [u8; 4] = [0x8a, 0x8e, 0x9a, 0x9e];
/// Ć, Č, ć and č in Windows-1250, which can start one. Đ is not among them, since `Đž` is the
/// Cyrillic О.
const FIRST_LETTERS: [u8; 4] = [0xc6, 0xc8, 0xe6, 0xe8];

/// What the last letter outside ASCII has shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum EncodingWatch {
    #[default]
    Unknown,
    Utf8,
    Other,
}

impl EncodingWatch {
    /// Returns the event, or [`Event::Garbled`] if its text is not to be trusted.
    pub(super) fn check(&mut self, event: Event) -> Event {
        let is_trusted = match &event {
            Event::Garbled => {
                *self = Self::Other;
                false
            }
            Event::Paste(text) => self.trusts(text.chars()),
            event => self.trusts(event.key().and_then(|key| key.code.as_char()).into_iter()),
        };
        if is_trusted { event } else { Event::Garbled }
    }

    fn trusts(&mut self, text: impl Iterator<Item = char>) -> bool {
        let mut letters = text.filter(|letter| !letter.is_ascii()).peekable();
        if letters.peek().is_none() {
            return true;
        }
        let is_trusted = letters.any(|letter| !self.doubts(letter));
        if is_trusted {
            *self = Self::Utf8;
        }
        is_trusted
    }

    fn doubts(self, letter: char) -> bool {
        let mut bytes = [0; 4];
        let bytes = letter.encode_utf8(&mut bytes).as_bytes();
        let may_be_several = bytes[1..].iter().all(|byte| SECOND_LETTERS.contains(byte));
        match self {
            // Romanian words start with Ț, and no word with `Čš`.
            Self::Unknown => may_be_several && FIRST_LETTERS.contains(&bytes[0]) && letter != 'Ț',
            Self::Utf8 => false,
            Self::Other => may_be_several,
        }
    }
}
