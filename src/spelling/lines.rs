//! A dictionary's file, read through once and then a line at a time.

use std::fs::File;
use std::hash::BuildHasher;
use std::io::{BufRead, BufReader, Seek};
use std::os::unix::fs::FileExt;

use encoding_rs::Encoding;

/// While a file is indexed, it is checked for mistakes in pieces of about this many bytes.
pub(super) const PIECE: usize = 16_000;

/// It stays open, so an upgrade that replaces the file does not move the lines.
pub(super) struct LineFile {
    pub(super) file: File,
    pub(super) encoding: &'static Encoding,
}

impl LineFile {
    /// Gives `work` each line's position and bytes, with its end. None if `work` or reading fails.
    pub(super) fn for_each(&self, mut work: impl FnMut(u32, &[u8]) -> Option<()>) -> Option<()> {
        let (mut reader, mut line, mut position) = (BufReader::new(&self.file), Vec::new(), 0);
        reader.rewind().ok()?;
        // The mark overrides the encoding that the dictionary states.
        let mark = Encoding::for_bom(reader.fill_buf().ok()?);
        if mark.is_some_and(|(marked, _)| marked != self.encoding) {
            return None;
        }
        while reader.read_until(b'\n', &mut line).ok()? > 0 {
            work(u32::try_from(position).ok()?, &line)?;
            position += line.len();
            line.clear();
        }
        Some(())
    }

    pub(super) fn line_at(&self, position: u32) -> Option<String> {
        let (mut line, mut bytes) = (Vec::new(), [0; 128]);
        loop {
            let read =
                self.file.read_at(&mut bytes, u64::from(position) + line.len() as u64).ok()?;
            let end = memchr::memchr(b'\n', &bytes[..read]);
            line.extend_from_slice(&bytes[..end.unwrap_or(read)]);
            if end.is_some() || read == 0 {
                return Some(self.encoding.decode(&line).0.into_owned());
            }
        }
    }
}

/// The form in which words, stems and affixes are compared: in small letters, with one apostrophe.
pub(super) fn key(text: &str) -> String {
    let letters = text.chars().flat_map(char::to_lowercase);
    letters.map(|letter| if letter == '’' { '\'' } else { letter }).collect()
}

pub(super) fn hash(key: &str) -> u64 {
    rustc_hash::FxBuildHasher.hash_one(key)
}
