//! The switch that types Serbian Cyrillic from a Latin keyboard.

use crate::letters::to_cyrillic;
use crate::tui::{Command, Input};

#[derive(Debug, Default)]
pub(crate) struct CyrillicSwitch {
    pub(crate) is_on: bool,
    /// The Latin letters behind the Cyrillic one that was typed last.
    spelling: String,
}

impl CyrillicSwitch {
    /// What a Latin letter types. `lj`, `nj` and `dž` join into one letter; typing the second
    /// letter again parts them, for words such as `injekcija`.
    pub(crate) fn convert(&mut self, letter: char) -> Vec<Input> {
        let before = std::mem::take(&mut self.spelling);
        let mut earlier = before.chars();
        let mut inputs = vec![Input::Command(Command::Backspace)];
        let joined = to_cyrillic(&format!("{before}{letter}"));
        let typed = match (earlier.next(), earlier.next()) {
            (Some(first), Some(second)) if second == letter => {
                to_cyrillic(&first.to_string()) + &to_cyrillic(&second.to_string())
            }
            (Some(first), None) if letter.is_alphabetic() && joined.chars().count() == 1 => {
                self.spelling.extend([first, letter]);
                joined
            }
            _ => {
                inputs.clear();
                self.spelling.push(letter);
                to_cyrillic(&self.spelling)
            }
        };
        inputs.extend(typed.chars().map(Input::Char));
        inputs
    }

    /// Something other than a letter came, so the next letter starts afresh.
    pub(crate) fn interrupt(&mut self) {
        self.spelling.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::widgets::TextInput;

    #[test]
    fn digraphs_join_and_can_be_parted() {
        let (mut switch, mut field) = (CyrillicSwitch::default(), TextInput::default());
        for letter in "Njegoš, LJUBAV, džep, injjekcija, nadžživeti 1813".chars() {
            for input in switch.convert(letter) {
                field.handle(&input);
            }
        }
        assert_eq!(field.text(), "Његош, ЉУБАВ, џеп, инјекција, надживети 1813");
    }
}
