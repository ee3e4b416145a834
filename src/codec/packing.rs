//! Packing is the gzip compression or UTF-16 encoding that a file of any form may have.
//!
//! Once a file is unpacked, its markup is in ASCII. Its bytes are then called plain.

use std::io::{self, Cursor, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::DecoderResult;
use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;

use crate::limits;

pub(super) type ByteSource = Box<dyn Read + Send>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Packing {
    pub(super) gzip: bool,
    pub(super) utf16: Option<ByteOrder>,
}

/// The plain bytes of `source`, and how they were wrapped. A byte-order mark stays, as UTF-8.
pub(super) fn unpack(source: ByteSource) -> io::Result<(ByteSource, Packing)> {
    let (mut start, mut source) = peek(source)?;
    let gzip = start.starts_with(&[0x1f, 0x8b]);
    if gzip {
        let (counted, packed) = ReadProgress::of(source, None);
        let decoder = MultiGzDecoder::new(counted);
        (start, source) = peek(Box::new(FromGzip { decoder, packed, unpacked: 0 }))?;
    }
    let utf16 = byte_order(&start);
    if let Some(order) = utf16 {
        source = Box::new(FromUtf16::new(source, order));
    }
    Ok((source, Packing { gzip, utf16 }))
}

fn peek(mut source: ByteSource) -> io::Result<(Vec<u8>, ByteSource)> {
    let mut start = Vec::new();
    source.by_ref().take(512).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(source))))
}

/// Detects UTF-16. Without a byte-order mark, it is recognised by the zero byte in every ASCII
/// character, such as a tag's digits.
fn byte_order(start: &[u8]) -> Option<ByteOrder> {
    let zeros = |half| start.iter().skip(half).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly = |half: usize| zeros(half) > start.len() / 8 && zeros(1 - half) <= zeros(half) / 8;
    match start {
        [0xff, 0xfe, ..] => Some(ByteOrder::Little),
        [0xfe, 0xff, ..] => Some(ByteOrder::Big),
        _ if mostly(1) => Some(ByteOrder::Little),
        _ if mostly(0) => Some(ByteOrder::Big),
        _ => None,
    }
}

/// The name of the archive format that starts with these bytes. maska does not open archives, and
/// names the format in its error.
pub(super) fn archive(start: &[u8]) -> Option<&'static str> {
    Some(match start {
        [b'P', b'K', 3, 4, ..] => "ZIP",
        [b'R', b'a', b'r', b'!', 0x1a, ..] => "RAR",
        [b'7', b'z', 0xbc, 0xaf, ..] => "7z",
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => "bzip2",
        [0xfd, b'7', b'z', b'X', b'Z', ..] => "xz",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "zstd",
        _ if matches!(start.get(257..263), Some(b"ustar\0" | b"ustar ")) && start[99] == 0 => "tar",
        _ => return None,
    })
}

struct FromGzip {
    decoder: MultiGzDecoder<ByteSource>,
    packed: ReadProgress,
    unpacked: u64,
}

impl Read for FromGzip {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.read(out).map_err(|cause| match cause.raw_os_error() {
            Some(_) => cause,
            None => io::Error::new(cause.kind(), tr!("codec-bad-gzip")),
        })?;
        self.unpacked += count as u64;
        limits::check_expansion(self.packed.bytes(), self.unpacked).map(|()| count)
    }
}

struct FromUtf16 {
    source: ByteSource,
    /// None once the source has ended.
    decoder: Option<encoding_rs::Decoder>,
    decoded: Cursor<Vec<u8>>,
    offset: usize,
}

impl FromUtf16 {
    fn new(source: ByteSource, order: ByteOrder) -> Self {
        let encoding = match order {
            ByteOrder::Little => encoding_rs::UTF_16LE,
            ByteOrder::Big => encoding_rs::UTF_16BE,
        };
        let decoder = Some(encoding.new_decoder_without_bom_handling());
        Self { source, decoder, decoded: Cursor::default(), offset: 0 }
    }
}

impl Read for FromUtf16 {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.decoded.read(out)?;
            let Some(decoder) = self.decoder.as_mut().filter(|_| count == 0 && !out.is_empty())
            else {
                return Ok(count);
            };
            let mut block = [0; 16 * 1024];
            let length = self.source.read(&mut block)?;
            let mut text = vec![0; length * 2 + 16];
            let (result, read, written) = decoder.decode_to_utf8_without_replacement(
                &block[..length],
                &mut text,
                length == 0,
            );
            self.offset += read;
            if result != DecoderResult::InputEmpty {
                self.decoder = None;
                return Err(io::Error::other(tr!("codec-bad-utf16", byte = self.offset)));
            }
            if length == 0 {
                self.decoder = None;
            }
            text.truncate(written);
            self.decoded = Cursor::new(text);
        }
    }
}

/// A writer that applies a file's gzip and UTF-16 packing.
pub(super) struct Packer<W: Write> {
    out: Compressed<W>,
    utf16: Option<ByteOrder>,
    /// The start of a character whose end comes with the next write.
    unfinished: Vec<u8>,
}

enum Compressed<W: Write> {
    No(W),
    Yes(Box<GzEncoder<W>>),
}

impl<W: Write> Packer<W> {
    pub(super) fn new(out: W, packing: Packing) -> Self {
        let out = match packing.gzip {
            true => Compressed::Yes(GzEncoder::new(out, Compression::default()).into()),
            false => Compressed::No(out),
        };
        Self { out, utf16: packing.utf16, unfinished: Vec::new() }
    }

    pub(super) fn finish(self) -> io::Result<W> {
        let mut out = match self.out {
            Compressed::No(out) => out,
            Compressed::Yes(encoder) => encoder.finish()?,
        };
        out.flush().map(|()| out)
    }

    fn inner(&mut self) -> &mut dyn Write {
        match &mut self.out {
            Compressed::No(out) => out,
            Compressed::Yes(encoder) => encoder,
        }
    }
}

impl<W: Write> Write for Packer<W> {
    fn write(&mut self, plain: &[u8]) -> io::Result<usize> {
        let Some(order) = self.utf16 else { return self.inner().write(plain) };
        self.unfinished.extend_from_slice(plain);
        let text = self.unfinished.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let unit = if order == ByteOrder::Little { u16::to_le_bytes } else { u16::to_be_bytes };
        let wide: Vec<u8> = text.encode_utf16().flat_map(unit).collect();
        self.unfinished.drain(..text.len());
        self.inner().write_all(&wide).map(|()| plain.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner().flush()
    }
}

/// How much of its input a reader has consumed, counted before unpacking.
#[derive(Clone)]
pub(crate) struct ReadProgress {
    done: Arc<AtomicU64>,
    total: Option<u64>,
}

impl ReadProgress {
    /// Counts what is read from `source`.
    pub(super) fn of(source: impl Read + Send + 'static, total: Option<u64>) -> (ByteSource, Self) {
        let progress = Self { done: Arc::default(), total };
        (Box::new(Counted(source, progress.clone())), progress)
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.done.load(Ordering::Relaxed)
    }

    /// From 0 to 1; none for a pipe, whose length is unknown.
    pub(crate) fn fraction(&self) -> Option<f64> {
        self.total.map(|total| (self.bytes() as f64 / total.max(1) as f64).min(1.0))
    }
}

struct Counted<R>(R, ReadProgress);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(out)?;
        self.1.done.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
