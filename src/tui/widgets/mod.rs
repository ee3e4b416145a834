//! The parts that screens share, built from ratatui's widgets.

mod blocks;
mod dialog;
mod differences;
mod discard;
mod list;
mod pager;
mod picker;
mod prompt;
mod text;
mod text_input;

pub(crate) use blocks::{SIDE_MARGINS, draw_popup, draw_section, draw_title, section_block};
pub(crate) use dialog::Dialog;
pub(crate) use differences::differences;
pub(crate) use list::ListCursor;
pub(crate) use pager::{Pager, ScrollText};
pub(crate) use picker::{Item, Picker};
pub(crate) use prompt::Prompt;
pub(crate) use text::{WrappedLine, draw_text, fit, left_and_right, padded, to_u16, wrap_lines};
pub(crate) use text_input::{TextChange, TextInput, wrap_ranges};
