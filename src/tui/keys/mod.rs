//! Keys, their names, and the commands that they stand for.

mod cyrillic;
mod key;
mod keyboard;
mod keymap;

pub(super) use cyrillic::CyrillicSwitch;
pub(crate) use key::Key;
pub(crate) use keyboard::{Keyboard, TerminalKind};
pub(crate) use keymap::{KeyMatch, Keymap, KeymapSection};
