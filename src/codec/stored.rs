//! Input that can be read again, from its start or at any record.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::Arc;

use super::error::describe_io_error;
use super::layout::FileLayout;
use super::notes::{FileNotes, RepairSummary};
use super::packing::{Packing, ReadProgress};
use super::splitter::{CHUNK_SIZE, Splitter};
use super::{Error, Reader};
use crate::record::Record;

/// A copy larger than this moves from memory to a temporary file.
const MEMORY_LIMIT: usize = 4 << 20;

/// The unpacked bytes of an input, with random access. A pipe, or a gzip or UTF-16 file, is copied
/// first. Any other file is read directly.
#[derive(Clone)]
pub(crate) struct SeekableInput {
    bytes: Arc<Storage>,
    pub(crate) length: u64,
    pub(super) layout: FileLayout,
    file_notes: FileNotes,
}

enum Storage {
    Memory(Vec<u8>),
    File(File),
}

impl SeekableInput {
    /// Takes over a reader from which nothing has been read.
    pub(crate) fn new(mut reader: Reader) -> Result<Self, Error> {
        let layout = reader.splitter.layout;
        let Some(file) = reader.file.take().filter(|_| layout.packing == Packing::default()) else {
            return Self::copy_of(reader);
        };
        let length = file.metadata().map_err(Error::Read)?.len();
        Ok(Self {
            bytes: Arc::new(Storage::File(file)),
            length,
            layout,
            file_notes: reader.file_notes,
        })
    }

    /// Always makes a copy, so that later changes to the file do not affect it.
    ///
    /// The input is cut into records on the way, so that one that is too long stops the copying
    /// before the disk is full. An error near the end is left to whoever reads the copy.
    pub(super) fn copy_of(reader: Reader) -> Result<Self, Error> {
        let (mut splitter, mut spool) = (reader.splitter, SpoolWriter::default());
        let layout = splitter.layout;
        while let Some(chunk) = splitter.next() {
            match chunk {
                Ok(chunk) => spool.write_all(&chunk.bytes).map_err(temp_file_error)?,
                Err(Error::Content(_)) if splitter.has_read_all() => {}
                Err(error) => return Err(error),
            }
        }
        spool.write_all(&splitter.into_unsplit()).map_err(temp_file_error)?;
        Ok(Self { file_notes: reader.file_notes, ..spool.finish(layout)? })
    }

    /// A reader of all its records.
    pub(crate) fn reader(&self) -> Reader {
        let (source, progress) =
            ReadProgress::of(self.range_reader(0..self.length), Some(self.length));
        let splitter = Splitter::new(self.layout, Vec::new(), source, CHUNK_SIZE);
        Reader::resume(splitter, self.file_notes.clone(), progress)
    }

    /// The record that a reader found at this offset, unless it is damaged.
    pub(crate) fn fetch(&self, offset: u64) -> Option<Record> {
        let layout = FileLayout { start: 0, ..self.layout };
        let source = Box::new(self.range_reader(offset..self.length));
        let chunk = Splitter::new(layout, Vec::new(), source, 2048).next()?.ok()?;
        chunk.parse(chunk.raw_records.first()?, &layout, &mut RepairSummary::default()).record.ok()
    }

    pub(super) fn range_reader(&self, range: Range<u64>) -> impl Read + Send + use<> {
        RangeReader { bytes: Arc::clone(&self.bytes), range }
    }

    pub(super) fn read(&self, range: Range<u64>) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; range.end.saturating_sub(range.start) as usize];
        self.range_reader(range).read_exact(&mut bytes).map(|()| bytes)
    }
}

struct RangeReader {
    bytes: Arc<Storage>,
    range: Range<u64>,
}

impl Read for RangeReader {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let wanted = self.range.end.saturating_sub(self.range.start).min(out.len() as u64);
        let out = &mut out[..wanted as usize];
        let count = match &*self.bytes {
            Storage::Memory(all) => {
                all.get(self.range.start as usize..).unwrap_or_default().read(out)?
            }
            Storage::File(file) => file.read_at(out, self.range.start)?,
        };
        self.range.start += count as u64;
        Ok(count)
    }
}

/// Collects bytes in memory, and moves them to a temporary file once they exceed `MEMORY_LIMIT`.
#[derive(Default)]
pub(super) struct SpoolWriter {
    memory: Vec<u8>,
    file: Option<BufWriter<File>>,
    length: u64,
    pub(super) last_byte: Option<u8>,
}

impl SpoolWriter {
    pub(super) fn finish(self, layout: FileLayout) -> Result<SeekableInput, Error> {
        let bytes = match self.file {
            Some(file) => Storage::File(
                file.into_inner().map_err(|error| temp_file_error(error.into_error()))?,
            ),
            None => Storage::Memory(self.memory),
        };
        Ok(SeekableInput {
            bytes: Arc::new(bytes),
            length: self.length,
            layout,
            file_notes: FileNotes::default(),
        })
    }
}

impl Write for SpoolWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.file.is_none() && self.memory.len() + bytes.len() > MEMORY_LIMIT {
            super::replacement::handle_file_size_limit();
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

pub(super) fn temp_file_error(cause: io::Error) -> Error {
    let cause = describe_io_error(&cause);
    Error::Content(tr!("codec-no-room", folder = std::env::temp_dir().display(), cause = cause))
}
