//! Splits a stream into chunks of whole records, without parsing them.
//!
//! Every byte of the stream is in exactly one chunk, whether or not it belongs to a record.

use std::io::{self, Read};
use std::ops::Range;

use super::layout::FileLayout;
use super::packing::ByteSource;
use super::segment::Segment;
use super::{Error, Form, Place, iso2709, json, lines, xml};
use crate::limits;

/// The bytes in a chunk: enough to be worth sending to a thread, and few enough to fit in its
/// cache.
pub(super) const CHUNK_SIZE: usize = 96 << 10;

/// The most records in a chunk. This limits memory when records are only a few bytes each.
const CHUNK_RECORDS: usize = 4096;

#[derive(Default)]
pub(super) struct Chunk {
    pub(super) bytes: Vec<u8>,
    pub(super) raw_records: Vec<RawRecord>,
}

/// Where one unparsed record lies in a chunk.
pub(super) struct RawRecord {
    pub(super) place: Place,
    pub(super) range: Range<usize>,
    pub(super) follows_gap: bool,
}

pub(super) struct Splitter {
    pub(super) layout: FileLayout,
    /// The input, or `None` once it has ended.
    source: Option<ByteSource>,
    /// A read error, held back until the records before it have been returned.
    failure: Option<io::Error>,
    buffer: Vec<u8>,
    chunk_size: usize,
    /// The place that the next record gets if it starts at the first byte of `buffer`.
    next: Place,
    after_gap: bool,
    pub(super) xml: xml::Envelope,
    pub(super) json: json::Envelope,
    finished: bool,
}

impl Splitter {
    /// `head` is what was already read from `source`.
    pub(super) fn new(
        layout: FileLayout,
        head: Vec<u8>,
        source: ByteSource,
        chunk_size: usize,
    ) -> Self {
        Self {
            layout,
            source: Some(source),
            failure: None,
            buffer: head,
            chunk_size,
            next: Place { number: 1, offset: 0, line: (layout.form != Form::Iso2709).then_some(1) },
            after_gap: false,
            xml: xml::Envelope::default(),
            json: json::Envelope::default(),
            finished: false,
        }
    }

    /// Whether the input has been read to its end without an error.
    pub(super) fn has_read_all(&self) -> bool {
        self.source.is_none() && self.failure.is_none()
    }

    /// The bytes that have been read, but are in no chunk.
    pub(super) fn into_unsplit(self) -> Vec<u8> {
        self.buffer
    }

    pub(super) fn records(&self) -> usize {
        self.next.number - 1
    }

    fn read_chunk(&mut self) -> Result<Option<Chunk>, Error> {
        let mut wanted = self.chunk_size;
        loop {
            self.fill(wanted);
            let at_end = self.has_read_all();
            if let Some(chunk) = self.split_chunk(at_end)? {
                return Ok(Some(chunk));
            } else if let Some(failure) = self.failure.take() {
                return Err(Error::Read(failure));
            } else if at_end {
                self.json.close();
                return self.xml.close(self.records()).map(|()| None).map_err(Error::Content);
            } else if self.buffer.len() > limits::RECORD_IN_FILE {
                let (place, limit) = (self.next.to_string(), limits::RECORD_IN_FILE >> 20);
                return Err(Error::Content(tr!("codec-too-large", place = place, limit = limit)));
            }
            wanted = (self.buffer.len() * 2).min(limits::RECORD_IN_FILE + 1);
        }
    }

    fn fill(&mut self, wanted: usize) {
        let Some(source) = &mut self.source else { return };
        let missing = wanted.saturating_sub(self.buffer.len());
        self.buffer.reserve(missing);
        match source.take(missing as u64).read_to_end(&mut self.buffer) {
            Ok(count) if count == missing => {}
            ended => (self.source, self.failure) = (None, ended.err()),
        }
    }

    fn split_chunk(&mut self, at_end: bool) -> Result<Option<Chunk>, Error> {
        let mut raw_records = Vec::new();
        let mut at = 0;
        while at < self.buffer.len().min(self.chunk_size) && raw_records.len() < CHUNK_RECORDS {
            let length = match self.next_segment(at, at_end) {
                Ok(Segment::Gap(length)) => {
                    self.after_gap = self.records() > 0;
                    length
                }
                Ok(Segment::Record(length)) => {
                    let follows_gap = std::mem::take(&mut self.after_gap);
                    raw_records.push(RawRecord {
                        place: self.next,
                        range: at..at + length,
                        follows_gap,
                    });
                    self.next.number += 1;
                    length
                }
                Err(reason) if at == 0 => {
                    let place = tr!("codec-line", line = self.next.line.unwrap_or_default());
                    return Err(Error::Content(format!("{place}: {reason}")));
                }
                // After an error, return the records so far. The next call meets the same error at
                // offset 0 and reports it.
                Ok(Segment::NeedMore) | Err(_) => break,
            };
            self.next.offset += length as u64;
            if let Some(line) = &mut self.next.line {
                *line += lines::count(&self.buffer[at..at + length], self.layout.newline());
            }
            at += length;
        }
        Ok((at > 0).then(|| Chunk { bytes: self.take(at), raw_records }))
    }

    /// Removes and returns the first `length` bytes of the buffer. It copies whichever of the two
    /// parts is smaller.
    fn take(&mut self, length: usize) -> Vec<u8> {
        if length < self.buffer.len() / 2 {
            return self.buffer.drain(..length).as_slice().to_vec();
        }
        let rest = self.buffer.split_off(length);
        std::mem::replace(&mut self.buffer, rest)
    }

    fn next_segment(&mut self, at: usize, at_end: bool) -> Result<Segment, String> {
        let bytes = &self.buffer[at..];
        let title = (self.layout.start as u64).saturating_sub(self.next.offset);
        if title > 0 {
            return Ok(Segment::Gap(bytes.len().min(title as usize)));
        }
        Ok(match self.layout.form {
            Form::Iso2709 => iso2709::next_segment(bytes, at_end),
            Form::Xml | Form::MarcXchange => self.xml.next_segment(bytes, at_end)?,
            Form::Json | Form::JsonArray | Form::BisisJson => self.json.next_segment(bytes, at_end),
            _ => lines::next_segment(bytes, at_end, &self.layout),
        })
    }
}

impl Iterator for Splitter {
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
