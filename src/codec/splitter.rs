//! Splits a stream into chunks of whole records, without parsing them.
//!
//! Every byte of the stream is in exactly one chunk, whether or not it belongs to a record.

use std::io::{self, Read};
use std::ops::Range;

use super::layout::Layout;
use super::packing::Source;
use super::segment::Cut;
use super::{Error, Form, Place, iso2709, json, lines, xml};

/// The most bytes that one record may take, in any form.
const RECORD_LIMIT: usize = 16 << 20;
/// The bytes in a chunk: enough to be worth sending to a thread, and few enough to fit in its
/// cache.
pub(super) const CHUNK_SIZE: usize = 96 << 10;

/// The most records in a chunk. This limits memory when records are only a few bytes each.
const CHUNK_RECORDS: usize = 4096;

#[derive(Default)]
pub(super) struct Chunk {
    pub(super) bytes: Vec<u8>,
    pub(super) pieces: Vec<Piece>,
}

/// Where one unparsed record lies in a chunk.
pub(super) struct Piece {
    pub(super) place: Place,
    pub(super) range: Range<usize>,
    pub(super) follows_gap: bool,
}

pub(super) struct Cutter {
    pub(super) layout: Layout,
    /// The input, or `None` once it has ended.
    source: Option<Source>,
    /// A read error, held back until the records before it have been returned.
    failure: Option<io::Error>,
    uncut: Vec<u8>,
    chunk_size: usize,
    /// The place that the next record gets if it starts at the first byte of `buffer`.
    next: Place,
    after_gap: bool,
    pub(super) xml: xml::Envelope,
    pub(super) json: json::Envelope,
    finished: bool,
}

impl Cutter {
    /// `head` is what was already read from `source`.
    pub(super) fn new(layout: Layout, head: Vec<u8>, source: Source, chunk_size: usize) -> Self {
        Self {
            layout,
            source: Some(source),
            failure: None,
            uncut: head,
            chunk_size,
            next: Place { number: 1, offset: 0, line: (layout.form != Form::Iso2709).then_some(1) },
            after_gap: false,
            xml: xml::Envelope::default(),
            json: json::Envelope::default(),
            finished: false,
        }
    }

    /// Gives back the whole unpacked stream. Call it only before any chunk has been taken.
    pub(super) fn into_source(self) -> impl Read {
        io::Cursor::new(self.uncut).chain(self.source.unwrap_or_else(|| Box::new(io::empty())))
    }

    pub(super) fn records(&self) -> usize {
        self.next.number - 1
    }

    fn read_chunk(&mut self) -> Result<Option<Chunk>, Error> {
        let mut wanted = self.chunk_size;
        loop {
            self.fill(wanted);
            let at_end = self.source.is_none() && self.failure.is_none();
            if let Some(chunk) = self.cut_chunk(at_end)? {
                return Ok(Some(chunk));
            } else if let Some(failure) = self.failure.take() {
                return Err(Error::Read(failure));
            } else if at_end {
                self.json.close();
                return self.xml.close(self.records()).map(|()| None).map_err(Error::Content);
            } else if self.uncut.len() > RECORD_LIMIT {
                let (place, limit) = (self.next.to_string(), RECORD_LIMIT >> 20);
                return Err(Error::Content(tr!("codec-too-large", place = place, limit = limit)));
            }
            wanted = (self.uncut.len() * 2).min(RECORD_LIMIT + 1);
        }
    }

    fn fill(&mut self, wanted: usize) {
        let Some(source) = &mut self.source else { return };
        let missing = wanted.saturating_sub(self.uncut.len());
        self.uncut.reserve(missing);
        match source.take(missing as u64).read_to_end(&mut self.uncut) {
            Ok(count) if count == missing => {}
            ended => (self.source, self.failure) = (None, ended.err()),
        }
    }

    fn cut_chunk(&mut self, at_end: bool) -> Result<Option<Chunk>, Error> {
        let mut pieces = Vec::new();
        let mut at = 0;
        while at < self.uncut.len().min(self.chunk_size) && pieces.len() < CHUNK_RECORDS {
            let length = match self.cut(at, at_end) {
                Ok(Cut::Gap(length)) => {
                    self.after_gap = self.records() > 0;
                    length
                }
                Ok(Cut::Record(length)) => {
                    let follows_gap = std::mem::take(&mut self.after_gap);
                    pieces.push(Piece { place: self.next, range: at..at + length, follows_gap });
                    self.next.number += 1;
                    length
                }
                Err(reason) if at == 0 => {
                    let place = tr!("codec-line", line = self.next.line.unwrap_or_default());
                    return Err(Error::Content(format!("{place}: {reason}")));
                }
                // After an error, return the records so far. The next call meets the same error at
                // offset 0 and reports it.
                Ok(Cut::More) | Err(_) => break,
            };
            self.next.offset += length as u64;
            if let Some(line) = &mut self.next.line {
                *line += lines::count(&self.uncut[at..at + length], self.layout.newline());
            }
            at += length;
        }
        Ok((at > 0).then(|| Chunk { bytes: self.take(at), pieces }))
    }

    /// Removes and returns the first `length` bytes of the buffer. It copies whichever of the two
    /// parts is smaller.
    fn take(&mut self, length: usize) -> Vec<u8> {
        if length < self.uncut.len() / 2 {
            return self.uncut.drain(..length).as_slice().to_vec();
        }
        let rest = self.uncut.split_off(length);
        std::mem::replace(&mut self.uncut, rest)
    }

    fn cut(&mut self, at: usize, at_end: bool) -> Result<Cut, String> {
        let bytes = &self.uncut[at..];
        let title = (self.layout.start as u64).saturating_sub(self.next.offset);
        if title > 0 {
            return Ok(Cut::Gap(bytes.len().min(title as usize)));
        }
        Ok(match self.layout.form {
            Form::Iso2709 => iso2709::cut(bytes, at_end),
            Form::Xml | Form::MarcXchange => self.xml.cut(bytes, at_end)?,
            Form::Json | Form::JsonArray => self.json.cut(bytes, at_end),
            _ => lines::cut(bytes, at_end, &self.layout),
        })
    }
}

impl Iterator for Cutter {
    type Item = Result<Chunk, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.finished {
            return None;
        }
        let chunk = self.read_chunk().transpose();
        self.finished = !matches!(chunk, Some(Ok(_)));
        chunk
    }
}
