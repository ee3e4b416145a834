//! Input that can be read again, from its start or at any record.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::Arc;

use super::error::in_words;
use super::layout::Layout;
use super::notes::{Notes, Remarks};
use super::packing::{Packing, Progress};
use super::splitter::{CHUNK_SIZE, Cutter};
use super::{Error, Reader};
use crate::record::Record;

/// A copy larger than this moves from memory to a temporary file.
const MEMORY_LIMIT: usize = 4 << 20;

/// The unpacked bytes of an input, with random access. A pipe, or a gzip or UTF-16 file, is copied
/// first. Any other file is read directly.
pub(crate) struct Stored {
    bytes: Arc<Bytes>,
    pub(crate) length: u64,
    pub(super) layout: Layout,
    remarks: Remarks,
}

enum Bytes {
    Memory(Vec<u8>),
    File(File),
}

impl Stored {
    /// Takes over a reader from which nothing has been read.
    pub(crate) fn new(mut reader: Reader) -> Result<Self, Error> {
        let layout = reader.cutter.layout;
        let Some(file) = reader.file.take().filter(|_| layout.packing == Packing::default()) else {
            return Self::copy_of(reader);
        };
        let length = file.metadata().map_err(Error::Read)?.len();
        Ok(Self { bytes: Arc::new(Bytes::File(file)), length, layout, remarks: reader.remarks })
    }

    /// Always makes a copy, so that later changes to the file do not affect it.
    pub(super) fn copy_of(reader: Reader) -> Result<Self, Error> {
        let (layout, mut spool) = (reader.cutter.layout, Spool::default());
        let mut source = reader.cutter.into_source();
        let mut block = vec![0; CHUNK_SIZE];
        loop {
            match source.read(&mut block) {
                Ok(0) => return Ok(Self { remarks: reader.remarks, ..spool.finish(layout)? }),
                Ok(count) => spool.write_all(&block[..count]).map_err(no_room)?,
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(Error::Read(cause)),
            }
        }
    }

    /// A reader of all its records.
    pub(crate) fn reader(&self) -> Reader {
        let (source, progress) = Progress::of(self.part(0..self.length), Some(self.length));
        let cutter = Cutter::new(self.layout, Vec::new(), source, CHUNK_SIZE);
        Reader::resume(cutter, self.remarks.clone(), progress)
    }

    /// The record that a reader found at this offset, unless it is damaged.
    pub(crate) fn fetch(&self, offset: u64) -> Option<Record> {
        let layout = Layout { start: 0, ..self.layout };
        let source = Box::new(self.part(offset..self.length));
        let chunk = Cutter::new(layout, Vec::new(), source, 2048).next()?.ok()?;
        chunk.parse(chunk.pieces.first()?, &layout, &mut Notes::default()).record.ok()
    }

    pub(super) fn part(&self, range: Range<u64>) -> impl Read + Send + use<> {
        Part { bytes: Arc::clone(&self.bytes), range }
    }

    pub(super) fn read(&self, range: Range<u64>) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; range.end.saturating_sub(range.start) as usize];
        self.part(range).read_exact(&mut bytes).map(|()| bytes)
    }
}

struct Part {
    bytes: Arc<Bytes>,
    range: Range<u64>,
}

impl Read for Part {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let wanted = self.range.end.saturating_sub(self.range.start).min(out.len() as u64);
        let out = &mut out[..wanted as usize];
        let count = match &*self.bytes {
            Bytes::Memory(all) => {
                all.get(self.range.start as usize..).unwrap_or_default().read(out)?
            }
            Bytes::File(file) => file.read_at(out, self.range.start)?,
        };
        self.range.start += count as u64;
        Ok(count)
    }
}

/// Collects bytes in memory, and moves them to a temporary file once they exceed `MEMORY_LIMIT`.
#[derive(Default)]
pub(super) struct Spool {
    memory: Vec<u8>,
    file: Option<BufWriter<File>>,
    length: u64,
    pub(super) last_byte: Option<u8>,
}

impl Spool {
    pub(super) fn finish(self, layout: Layout) -> Result<Stored, Error> {
        let bytes = match self.file {
            Some(file) => {
                Bytes::File(file.into_inner().map_err(|error| no_room(error.into_error()))?)
            }
            None => Bytes::Memory(self.memory),
        };
        Ok(Stored {
            bytes: Arc::new(bytes),
            length: self.length,
            layout,
            remarks: Remarks::default(),
        })
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.file.is_none() && self.memory.len() + bytes.len() > MEMORY_LIMIT {
            super::replacement::survive_size_limit();
            let file =
                self.file.insert(BufWriter::with_capacity(CHUNK_SIZE, tempfile::tempfile()?));
            file.write_all(&std::mem::take(&mut self.memory))?;
        }
        match &mut self.file {
            Some(file) => file.write_all(bytes)?,
            None => self.memory.extend_from_slice(bytes),
        }
        self.length += bytes.len() as u64;
        self.last_byte = bytes.last().copied().or(self.last_byte);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) fn no_room(cause: io::Error) -> Error {
    let cause = in_words(&cause);
    Error::Content(tr!("codec-no-room", folder = std::env::temp_dir().display(), cause = cause))
}
