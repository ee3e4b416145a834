//! A key with its modifiers, and its name in keymaps and on the screen: `Ctrl-S`, `Shift-F8`.

use std::fmt;
use std::str::FromStr;

use crossterm::event::{KeyCode, KeyModifiers};

const NAMED: [(&str, KeyCode); 15] = [
    ("Enter", KeyCode::Enter),
    ("Tab", KeyCode::Tab),
    ("Esc", KeyCode::Esc),
    ("Backspace", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
    ("Insert", KeyCode::Insert),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("PageUp", KeyCode::PageUp),
    ("PageDown", KeyCode::PageDown),
    ("Up", KeyCode::Up),
    ("Down", KeyCode::Down),
    ("Left", KeyCode::Left),
    ("Right", KeyCode::Right),
    ("Space", KeyCode::Char(' ')),
];

const MODIFIERS: [(&str, KeyModifiers); 3] =
    [("Ctrl", KeyModifiers::CONTROL), ("Alt", KeyModifiers::ALT), ("Shift", KeyModifiers::SHIFT)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    pub(crate) code: KeyCode,
    pub(crate) modifiers: KeyModifiers,
}

impl Key {
    pub(crate) const fn plain(code: KeyCode) -> Self {
        Self { code, modifiers: KeyModifiers::NONE }
    }

    pub(crate) fn with(self, more: KeyModifiers) -> Self {
        Self { modifiers: self.modifiers | more, ..self }
    }

    /// The character that the key types. Some terminals report AltGr as Ctrl and Alt together.
    pub(crate) fn typed(self) -> Option<char> {
        let alt_gr = KeyModifiers::CONTROL | KeyModifiers::ALT;
        self.code.as_char().filter(|_| self.modifiers.is_empty() || self.modifiers == alt_gr)
    }

    /// The key as keymaps have it, which is without regard to Caps Lock.
    ///
    /// Terminals send the same byte for Ctrl-] and Ctrl-5. It goes by the second name, since many
    /// keyboards need AltGr for `]`.
    pub(super) fn folded(self) -> Self {
        if (self.code, self.modifiers) == (KeyCode::Char(']'), KeyModifiers::CONTROL) {
            return Self { code: KeyCode::Char('5'), ..self };
        }
        let code = self.code.as_char().map(|letter| KeyCode::Char(letter.to_ascii_lowercase()));
        Self { code: code.unwrap_or(self.code), ..self }
    }

    /// The key that a terminal sends in this one's place, when it cannot tell them apart.
    pub(super) fn sent_as(self) -> Option<Self> {
        let letter = self.code.as_char()?;
        if self.modifiers.contains(KeyModifiers::SHIFT) {
            return Some(Self { modifiers: self.modifiers - KeyModifiers::SHIFT, ..self });
        }
        let code = match letter {
            'h' => KeyCode::Backspace,
            'i' => KeyCode::Tab,
            'j' | 'm' => KeyCode::Enter,
            '[' => KeyCode::Esc,
            _ => return None,
        };
        (self.modifiers == KeyModifiers::CONTROL).then_some(Self::plain(code))
    }

    /// `^P` for `Ctrl-P`.
    pub(crate) fn short_name(self) -> String {
        let name = self.to_string();
        match name.strip_prefix("Ctrl-") {
            Some(letter) if letter.chars().count() == 1 => format!("^{letter}"),
            _ => name,
        }
    }
}

impl FromStr for Key {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (mut rest, mut modifiers) = (text, KeyModifiers::NONE);
        while let Some((first, after)) = rest.split_once(['-', '+'])
            && let Some((_, more)) =
                MODIFIERS.iter().find(|(name, _)| name.eq_ignore_ascii_case(first))
        {
            modifiers |= *more;
            rest = after;
        }
        let named = NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(rest));
        let number = rest.strip_prefix(['F', 'f']).and_then(|number| number.parse().ok());
        let code = (named.map(|(_, code)| *code))
            .or(number.filter(|number| (1..=12).contains(number)).map(KeyCode::F))
            .or(rest.parse().ok().map(KeyCode::Char));
        let code = code.ok_or_else(|| tr!("keys-no-such-key", key = text))?;
        Ok(Self { code, modifiers }.folded())
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (name, _) in MODIFIERS.iter().filter(|(_, held)| self.modifiers.contains(*held)) {
            write!(out, "{name}-")?;
        }
        match (NAMED.iter().find(|(_, code)| *code == self.code), self.code) {
            (Some((name, _)), _) => out.write_str(name),
            (_, KeyCode::Char(letter)) => write!(out, "{}", letter.to_ascii_uppercase()),
            (_, code) => write!(out, "{code}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_read_in_any_case_and_written_in_one() {
        for (written, name) in [
            ("ctrl+s", "Ctrl-S"),
            ("shift-f8", "Shift-F8"),
            ("ALT-ctrl-pageup", "Ctrl-Alt-PageUp"),
            ("Alt--", "Alt--"),
            ("Ctrl-]", "Ctrl-5"),
            ("ctrl-space", "Ctrl-Space"),
        ] {
            assert_eq!(written.parse::<Key>().unwrap().to_string(), name);
        }
        for wrong in ["", "F13", "Ctrl-", "Hyper-A", "Entr"] {
            assert!(wrong.parse::<Key>().is_err(), "{wrong}");
        }
    }
}
