//! Keys, their names, and the commands that they stand for.

mod cyrillic;
mod key;
mod keymap;

pub(super) use cyrillic::CyrillicSwitch;
pub(super) use key::Key;
pub(crate) use keymap::Keymap;
pub(super) use keymap::{KeyMatch, KeymapSection};
