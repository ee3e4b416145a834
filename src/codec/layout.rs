//! How a file is written: its form, its encoding, its packing and its line ends.

use super::packing::Packing;
use super::{Encoding, Form};

/// All that must be known of a file to read its records, and to write more in its manner.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub(super) form: Form,
    pub(super) encoding: Encoding,
    /// The encoding that was named for a file that starts in UTF-8, for any records that are not.
    pub(super) fallback: Option<Encoding>,
    /// The encoding was told from the start of the file alone.
    pub(super) is_guessed: bool,
    pub(super) packing: Packing,
    /// The length of the byte-order mark and the title.
    pub(super) start: usize,
    pub(super) line_end: &'static str,
    /// Whether a blank line follows every field, as after a trip through some mail programs.
    pub(super) double_spaced: bool,
}

impl Layout {
    /// The byte that ends a line.
    pub(super) fn newline(&self) -> u8 {
        if self.line_end == "\r" { b'\r' } else { b'\n' }
    }
}
