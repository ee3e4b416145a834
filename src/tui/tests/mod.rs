//! Test support for every screen, and the tests that span several of them.

mod driver;
mod keys_page;
mod panic;
mod snapshots;
mod terminals;

use ratatui::buffer::Buffer;
use unicode_width::UnicodeWidthStr;

pub(crate) use driver::Driver;
// The editor's own tests type through the real text input.
pub(crate) use super::widgets::TextInput;

/// The rows of a frame as text, without the spaces at their ends.
pub(crate) fn buffer_text(buffer: &Buffer) -> String {
    let mut text = String::new();
    for row in buffer.content.chunks(buffer.area.width.into()) {
        let mut line = String::new();
        let mut x = 0;
        // The cell after a wide letter is hidden by it.
        while let Some(cell) = row.get(x) {
            line += cell.symbol();
            x += cell.symbol().width().max(1);
        }
        text += line.trim_end();
        text.push('\n');
    }
    text
}
