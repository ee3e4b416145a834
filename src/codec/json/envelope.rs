//! Finding the records in JSON, without parsing them.

use memchr::memmem;

use crate::codec::segment::{Segment, padding};
use crate::limits;

/// Tracks the JSON around the records: an array, or a wrapper such as `{"records": [...]}`.
#[derive(Default)]
pub(in crate::codec) struct Envelope {
    /// The brackets and braces that have not been closed.
    open: Vec<u8>,
    pub(in crate::codec) is_cut_short: bool,
}

impl Envelope {
    pub(in crate::codec) fn next_segment(&mut self, bytes: &[u8], at_end: bool) -> Segment {
        let cut = match (padding(bytes), bytes) {
            // Backticks come with text that was copied from a message or a manual.
            (0, [b'[' | b']' | b',' | b'}' | b'`', ..]) => Segment::Gap(1),
            (0, [b'"', ..]) if self.open.last() == Some(&b'{') => scan_object(bytes, 1, at_end),
            (0, _) => scan_object(bytes, 0, at_end),
            (length, _) => Segment::Gap(length),
        };
        if let Segment::Gap(length) = cut {
            self.track_brackets(&bytes[..length]);
        }
        cut
    }

    fn track_brackets(&mut self, gap: &[u8]) {
        for (_, bracket) in brackets(gap).filter(|&(_, bracket)| bracket != b'"') {
            match bracket {
                b'{' | b'[' if self.open.len() < limits::JSON_DEPTH => self.open.push(bracket),
                b'}' | b']' => drop(self.open.pop()),
                _ => {}
            }
        }
    }

    /// Call this at the end of the input. Unclosed brackets mean that the file is truncated.
    pub(in crate::codec) fn close(&mut self) {
        self.is_cut_short = !self.open.is_empty();
    }

    pub(in crate::codec) fn note(&self) -> Option<String> {
        self.is_cut_short.then(|| tr!("codec-note-json-cut-short"))
    }
}

/// Whether a file starts as `{"records": [` does.
pub(in crate::codec) fn is_wrapped_array(head: &[u8]) -> bool {
    let head = head.trim_ascii_start();
    matches!(scan_object(head, 0, true), Segment::Gap(length)
        if head[..length].trim_ascii_end().ends_with(b"[") || is_empty_wrapper(&head[..length]))
}

/// Finds the end of an object: its closing brace or, if that is missing, the start of the next
/// record.
///
/// `depth` is 1 where the bytes are the last members of a wrapper, whose brace is open already.
fn scan_object(bytes: &[u8], mut depth: usize, at_end: bool) -> Segment {
    let in_wrapper = depth > 0;
    let is_opened = in_wrapper || bytes.starts_with(b"{");
    for (at, bracket) in brackets(bytes) {
        match bracket {
            // A quote inside a string is escaped, so `{"leader"` or `{"fields"` always starts a
            // record, even where we seem to be inside a string.
            b'{' | b'"' if at > 0 && opens_record(&bytes[at + 1..]) => {
                return before_record(&bytes[..at], in_wrapper);
            }
            b'{' => depth += 1,
            b'}' if is_opened && depth > 1 => depth -= 1,
            b'}' if is_opened => {
                let whole = &bytes[..=at];
                let is_gap =
                    if in_wrapper { !has_record_keys(whole) } else { is_empty_wrapper(whole) };
                return if is_gap { Segment::Gap(at + 1) } else { Segment::Record(at + 1) };
            }
            _ => {}
        }
    }
    Segment::unfinished(bytes, at_end)
}

/// The brackets and braces outside strings, with their offsets. A `{` inside a string is reported
/// as `"`, so that the caller can check whether a record starts there.
///
/// A string that lost its closing quote ends with its line.
fn brackets(bytes: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    let (mut in_string, mut is_escaped) = (false, false);
    bytes.iter().enumerate().filter_map(move |(at, &byte)| {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = in_string,
            b'"' => in_string = !in_string,
            b'\n' => in_string = false,
            b'{' if in_string => return Some((at, b'"')),
            b'{' | b'}' | b'[' | b']' if !in_string => return Some((at, byte)),
            _ => {}
        }
        None
    })
}

fn opens_record(inside: &[u8]) -> bool {
    let inside = inside.trim_ascii_start();
    inside.starts_with(b"\"leader\"") || inside.starts_with(b"\"fields\"")
}

fn has_record_keys(bytes: &[u8]) -> bool {
    [&b"\"leader\""[..], b"fields\""].iter().any(|key| memmem::find(bytes, key).is_some())
}

/// Whether this is a server's reply with no hits, such as `{"total": 0, "records": []}`.
fn is_empty_wrapper(object: &[u8]) -> bool {
    let bare = || object.iter().copied().filter(|byte| !byte.is_ascii_whitespace());
    !has_record_keys(object)
        && memmem::find(&bare().collect::<Vec<_>>(), b"\"records\":[]").is_some()
}

/// Classifies the bytes before the start of a record. They are either the keys of a wrapper, or a
/// damaged record.
fn before_record(bytes: &[u8], in_wrapper: bool) -> Segment {
    let bare = bytes.trim_ascii_end();
    let is_member = (in_wrapper || bare.starts_with(b"{")) && matches!(bare, [.., b'[' | b':']);
    if is_member && !has_record_keys(bare) {
        return Segment::Gap(bytes.len());
    }
    Segment::Record(bare.strip_suffix(b",").unwrap_or(bare).len().max(1))
}
