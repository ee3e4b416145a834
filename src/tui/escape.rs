//! What to do with an Esc that may not have been the Esc key. The screen on top helps to decide.

use crossterm::event::{KeyCode, KeyModifiers};

use super::form::RecordForm;
use super::keys::{Key, KeyMatch};
use super::terminal::Event;
use super::{App, Command};

const ESC: Event = Event::Key(Key::plain(KeyCode::Esc));

/// Whether the letter has a key of its own. Any other sign that comes with Alt was typed with AltGr.
pub(super) fn is_on_the_keyboard(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || ('Ѐ'..='ӿ').contains(&letter)
}

impl App {
    /// Esc and a key came together, as Alt with that key does. They are taken for two presses only
    /// where that is likelier, and neither types in an edited record nor discards it.
    pub(super) fn alt_or_esc(&mut self, key: Key, typed_after: usize) {
        let with_alt = key.with(KeyModifiers::ALT);
        let meaning = self.ctx.keymap.meaning(&[with_alt], self.keymap_section());
        let is_edited = self.top_form().map(RecordForm::is_changed);
        let is_two_presses = match (key.typed(), meaning) {
            (Some(letter), _) if !is_on_the_keyboard(letter) || self.ctx.keymap.uses_alt() => false,
            (Some(_), KeyMatch::Nothing) => typed_after > 0 && is_edited != Some(true),
            (Some(_), KeyMatch::Command(Command::WordLeft | Command::WordRight)) => {
                typed_after > 1 && is_edited.is_none()
            }
            (None, KeyMatch::Nothing) => is_edited.is_none() || typed_after > 0,
            _ => false,
        };
        if is_two_presses {
            self.event(ESC);
            self.event(Event::Key(key));
        } else if key.typed().is_none() && with_alt.typed().is_some() {
            // Ctrl and Alt with a letter would pass for AltGr, and type it.
            self.warn_of_unbound(&with_alt.to_string());
        } else {
            self.event(Event::Key(with_alt));
        }
    }

    /// The Esc before this key was its first byte. If it only raised a question, that is taken
    /// back. Otherwise the key is not used, since it was meant for a screen that may have closed.
    pub(super) fn late_key(&mut self, key: Key) {
        if self.screen_count() > self.screens_before_key {
            self.event(ESC);
            self.event(Event::Key(key));
        } else {
            self.ctx.warn(tr!("terminal-late-key", key = key.to_string()));
        }
    }
}
