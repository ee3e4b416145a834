//! How a file is written: its form, its encoding, its packing and its line ends.

use super::packing::Packing;
use super::{Encoding, Form};

/// Everything needed to read a file's records, and to write new ones in the same style.
#[derive(Clone, Copy, Debug)]
pub(super) struct FileLayout {
    pub(super) form: Form,
    pub(super) encoding: Encoding,
    /// Set when a file was declared to be in an 8-bit encoding, but starts in UTF-8. Records that
    /// are not valid UTF-8 are read in this encoding.
    pub(super) fallback: Option<Encoding>,
    /// The encoding was guessed from the start of the file, so later records may not fit it.
    pub(super) is_guessed: bool,
    pub(super) packing: Packing,
    /// The offset of the content, after any byte-order mark and title lines.
    pub(super) start: usize,
    pub(super) line_end: &'static str,
    /// Whether a blank line follows every field, as after a trip through some mail programs.
    pub(super) double_spaced: bool,
}

impl FileLayout {
    /// The byte that ends a line.
    pub(super) fn newline(&self) -> u8 {
        if self.line_end == "\r" { b'\r' } else { b'\n' }
    }
}
