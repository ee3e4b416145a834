//! Writing records in any form. A record is written whole, or refused and not written at all.

use std::io::{self, Write};

use super::error::code_point;
use super::layout::FileLayout;
use super::lines::BYTE_ORDER_MARK;
use super::packing::{ByteOrder, Packer, Packing};
use super::{Encoding, Form, Refusal, iso2709, json, leader, mrk, text, xml};
use crate::record::{Field, Record};

/// Turns single records into bytes, on any thread.
#[derive(Clone, Copy)]
pub(crate) struct Encoder {
    form: Form,
    encoding: Encoding,
    line_end: &'static str,
    double_spaced: bool,
}

impl Encoder {
    pub(super) fn for_layout(layout: &FileLayout) -> Self {
        let &FileLayout { form, encoding, line_end, double_spaced, .. } = layout;
        Self { form, encoding, line_end, double_spaced }
    }

    /// Appends the record, for [`Writer::write_encoded`].
    pub(crate) fn encode(&self, record: &Record, out: &mut Vec<u8>) -> Result<(), Refusal> {
        let start = out.len();
        out.extend_from_slice(self.separator().as_bytes());
        self.write(record, self.form != Form::Xml, &xml::ElementNames::PLAIN, out)
            .inspect_err(|_| out.truncate(start))?;
        if self.form.is_xml() || self.form == Form::Json {
            out.push(b'\n');
        }
        Ok(())
    }

    /// The separator that is written between records.
    fn separator(&self) -> &'static str {
        match self.form {
            Form::Text | Form::Mrk => "\n",
            Form::JsonArray => ",\n",
            _ => "",
        }
    }

    /// Encodes `record` to replace the bytes `original`, keeping their style and any extra JSON
    /// keys.
    pub(super) fn encode_replacement(
        &self,
        original: &[u8],
        record: &Record,
    ) -> Result<Vec<u8>, Refusal> {
        let mut bytes = self.encode_like(original, record, |names| names)?;
        if self.form.is_json() {
            let members =
                json::foreign_members(&self.encoding.decode(original).unwrap_or_default());
            let mut kept = Vec::new();
            self.recode(&members, json::write_numeric_escape, &mut kept);
            bytes.splice(1..1, kept);
        }
        Ok(bytes)
    }

    /// Encodes a new record in the style of `model`, which is another record of the same file.
    pub(super) fn encode_addition(
        &self,
        style_sample: &[u8],
        record: &Record,
    ) -> Result<Vec<u8>, Refusal> {
        self.encode_like(style_sample, record, |names| names.for_new_record())
    }

    fn encode_like(
        &self,
        style_sample: &[u8],
        record: &Record,
        adapt: impl Fn(xml::ElementNames) -> xml::ElementNames,
    ) -> Result<Vec<u8>, Refusal> {
        let has = |word: &[u8]| memchr::memmem::find(style_sample, word).is_some();
        let needs_leader = match self.form {
            _ if style_sample.is_empty() => self.form != Form::Xml,
            Form::Mrk => has(b"=LDR"),
            Form::Json | Form::JsonArray => has(b"\"leader\""),
            Form::Xml | Form::MarcXchange => has(b"leader>"),
            _ => false,
        };
        let start = style_sample.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let names = match self.form.is_xml() {
            true => xml::ElementNames::of(start).ok_or_else(|| Refusal(tr!("codec-xml-packed")))?,
            false => xml::ElementNames::PLAIN,
        };
        let mut bytes = Vec::with_capacity(style_sample.len() + 64);
        self.write(record, needs_leader, &adapt(names), &mut bytes)?;
        if self.form == Form::Iso2709 || (self.line_end == "\n" && !self.double_spaced) {
            return Ok(bytes);
        }
        let line_end = self.line_end.repeat(1 + usize::from(self.double_spaced));
        let mut bytes =
            bytes.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(line_end.as_bytes());
        bytes.truncate(bytes.len() - (line_end.len() - self.line_end.len()));
        Ok(bytes)
    }

    fn write(
        &self,
        record: &Record,
        needs_leader: bool,
        names: &xml::ElementNames,
        out: &mut Vec<u8>,
    ) -> Result<(), Refusal> {
        if record.fields.is_empty() && record.leader.is_none() {
            return Err(Refusal(tr!("codec-empty-record")));
        }
        let numeric_escape = self.numeric_escape();
        if !self.encoding.is_unicode() && numeric_escape.is_none() {
            record.fields.iter().try_for_each(|field| self.check_encoding(field))?;
        }
        let start = out.len();
        let leader = || (needs_leader || record.leader.is_some()).then(|| leader::of(record));
        match self.form {
            Form::Iso2709 => return iso2709::write(record, self.encoding, out),
            Form::Text => text::write(record, out),
            Form::Xml | Form::MarcXchange => xml::write(record, leader().as_deref(), names, out)?,
            Form::Json | Form::JsonArray => json::write(record, leader().as_deref(), out),
            Form::Mrk => mrk::write(record, leader().as_deref(), out),
            form => return Err(Refusal(tr!("codec-read-only-form", form = form.to_string()))),
        }
        if self.encoding.is_unicode() {
            return Ok(());
        }
        let text = String::from_utf8(out.split_off(start)).unwrap_or_default();
        let Some(numeric_escape) = numeric_escape else {
            let unencodable = |character| self.unencodable(character, leader::TAG);
            return self.encoding.encode(&text, out).map_err(unencodable);
        };
        self.recode(&text, numeric_escape, out);
        Ok(())
    }

    fn recode(&self, text: &str, numeric_escape: fn(char, &mut Vec<u8>), out: &mut Vec<u8>) {
        for character in text.chars() {
            match self.encoding.byte_of(character) {
                Some(byte) => out.push(byte),
                None => numeric_escape(character, out),
            }
        }
    }

    /// The function that writes a character as a numeric escape. XML and JSON have one, so they can
    /// hold any character in any encoding.
    fn numeric_escape(&self) -> Option<fn(char, &mut Vec<u8>)> {
        match self.form {
            form if form.is_xml() => Some(xml::write_numeric_escape),
            form if form.is_json() => Some(json::write_numeric_escape),
            _ => None,
        }
    }

    fn check_encoding(&self, field: &Field) -> Result<(), Refusal> {
        let codes = field.subfields.iter().map(|subfield| subfield.code.as_char());
        let signs =
            codes.chain(field.indicators).map(|sign| compact_str::format_compact!("{sign}"));
        let values = field.subfields.iter().map(|subfield| subfield.value.clone());
        let mut bytes = Vec::new();
        for mut text in signs.chain(values).chain(field.control.clone()) {
            if self.form == Form::Text {
                // The text form writes control characters as escapes, so the encoding need not have
                // them.
                text.retain(|character| !character.is_control());
            }
            self.encoding
                .encode(&text, &mut bytes)
                .map_err(|lost| self.unencodable(lost, field.tag))?;
        }
        Ok(())
    }

    fn unencodable(&self, character: char, tag: crate::record::Tag) -> Refusal {
        let shown = crate::letters::printable(character.encode_utf8(&mut [0; 4])).into_owned();
        Refusal(tr!(
            "codec-encoding-lacks-character",
            character = shown,
            number = code_point(character),
            tag = tag,
            encoding = self.encoding.to_string(),
        ))
    }
}

/// Writes a file of records. The file is complete only after [`Writer::finish`].
pub struct Writer<W: Write> {
    out: Packer<W>,
    encoder: Encoder,
    is_started: bool,
    buffer: Vec<u8>,
}

impl<W: Write> Writer<W> {
    /// A writer of UTF-8. Every record is refused if the form is not [writable](Form::is_writable).
    pub fn new(out: W, form: Form) -> Self {
        Self::encoded(out, form, Encoding::Utf8, false)
    }

    pub(crate) fn encoded(out: W, form: Form, encoding: Encoding, gzip: bool) -> Self {
        let utf16 = (encoding == Encoding::Utf16).then_some(ByteOrder::Little);
        Self {
            out: Packer::new(out, Packing { gzip, utf16 }),
            encoder: Encoder { form, encoding, line_end: "\n", double_spaced: false },
            is_started: false,
            buffer: Vec::new(),
        }
    }

    /// Writes one record. After a refusal the file is still sound, and more may be written.
    pub fn write(&mut self, record: &Record) -> io::Result<Result<(), Refusal>> {
        let mut buffer = std::mem::take(&mut self.buffer);
        buffer.clear();
        let outcome = self.encoder.encode(record, &mut buffer);
        self.write_encoded(&buffer)?;
        self.buffer = buffer;
        Ok(outcome)
    }

    pub(crate) fn encoder(&self) -> Encoder {
        self.encoder
    }

    /// Writes any number of records from this writer's [`Encoder`].
    pub(crate) fn write_encoded(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        if !self.is_started && !bytes.is_empty() {
            self.start()?;
            bytes = bytes.strip_prefix(self.encoder.separator().as_bytes()).unwrap_or(bytes);
        }
        self.out.write_all(bytes)
    }

    /// Ends the file, and gives back what it was written to.
    pub fn finish(mut self) -> io::Result<W> {
        let footer = match self.encoder.form {
            Form::Xml | Form::MarcXchange => xml::footer(),
            Form::JsonArray if self.is_started => "\n]\n",
            Form::JsonArray => "]\n",
            Form::Mrk if self.is_started => "\n",
            _ => "",
        };
        if !self.is_started {
            self.start()?;
        }
        self.out.write_all(footer.as_bytes())?;
        self.out.finish()
    }

    fn start(&mut self) -> io::Result<()> {
        self.is_started = true;
        let Encoder { form, encoding, .. } = self.encoder;
        if encoding == Encoding::Utf16 {
            self.out.write_all(BYTE_ORDER_MARK)?;
        }
        match form {
            Form::Xml | Form::MarcXchange => {
                self.out.write_all(xml::header(form, encoding).as_bytes())
            }
            Form::JsonArray => self.out.write_all(b"[\n"),
            _ => Ok(()),
        }
    }
}
