//! Writing records in any form. A record is written whole, or refused and not written at all.

use std::io::{self, Write};

use super::encoding::marc8::has_escape_sequence;
use super::error::{code_point, excerpt};
use super::layout::FileLayout;
use super::lines::BYTE_ORDER_MARK;
use super::packing::{ByteOrder, Packer, Packing};
use super::{Encoding, Form, Refusal, iso2709, json, leader, marc8_records, mrk, text, xml};
use crate::limits;
use crate::record::{Field, Record, Tag};

/// Turns single records into bytes, on any thread.
#[derive(Clone, Copy)]
pub(crate) struct Encoder {
    form: Form,
    encoding: Encoding,
    line_end: &'static str,
    double_spaced: bool,
    /// MARC 21 records are written in MARC-8, whatever `encoding` is.
    says_marc8: bool,
}

impl Encoder {
    pub(super) fn for_layout(layout: &FileLayout) -> Self {
        let &FileLayout { form, encoding, line_end, double_spaced, says_marc8, .. } = layout;
        Self { form, encoding, line_end, double_spaced, says_marc8 }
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

    /// Encodes `record` to replace the bytes `original`, keeping their style and the JSON
    /// keys or XML elements that are not MARC.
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
        } else if self.form.is_xml() {
            let original = self.encoding.decode(original).unwrap_or_default();
            let mut kept = Vec::new();
            for element in xml::foreign_elements(&original) {
                let line = format!("{}  {element}", self.line_end);
                self.recode(&line, xml::write_numeric_escape, &mut kept);
            }
            let end = xml::start_tag_length(&bytes);
            bytes.splice(end..end, kept);
        }
        if_readable(bytes)
    }

    /// Encodes a new record in the style of `model`, which is another record of the same file.
    pub(super) fn encode_addition(
        &self,
        style_sample: &[u8],
        record: &Record,
    ) -> Result<Vec<u8>, Refusal> {
        if_readable(self.encode_like(style_sample, record, |names| names.for_new_record())?)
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
        if self.says_marc8 && marc8_records::is_marc21(record) {
            let encoder = Self { encoding: Encoding::Marc8, says_marc8: false, ..*self };
            return encoder.write(record, needs_leader, names, out);
        }
        check_structure(record)?;
        let numeric_escape = self.numeric_escape();
        if !self.encoding.is_unicode() && numeric_escape.is_none() {
            record.fields.iter().try_for_each(|field| self.check_encoding(field))?;
        }
        // Whatever the encoding, the text of XML and JSON is Unicode.
        let text_encoding = if numeric_escape.is_some() { Encoding::Utf8 } else { self.encoding };
        let gets_leader = self.form == Form::Iso2709 || (needs_leader && self.form != Form::Text);
        let with_leader =
            (gets_leader && record.leader.is_none() && marc8_records::is_marc21(record))
                .then(|| Record { leader: Some(leader::of(record)), ..record.clone() });
        let record = with_leader.as_ref().unwrap_or(record);
        let record = &*marc8_records::labelled(record, text_encoding);
        let start = out.len();
        let leader = || (needs_leader || record.leader.is_some()).then(|| leader::of(record));
        match self.form {
            Form::Iso2709 => {
                iso2709::write(record, self.encoding, out)?;
                return self.check_escapes(record, &out[start..]);
            }
            Form::Text => text::write(record, out),
            Form::Xml => xml::write(record, leader().as_deref(), names, out)?,
            Form::MarcXchange => {
                record.fields.iter().try_for_each(xml::check_marcxchange)?;
                let leader = leader().map(|leader| leader::with_numbers(&leader));
                xml::write(record, leader.as_deref(), names, out)?;
            }
            Form::Json | Form::JsonArray => json::write(record, leader().as_deref(), out),
            Form::Mrk => mrk::write(record, leader().as_deref(), self.encoding, out),
            form => return Err(Refusal(tr!("codec-read-only-form", form = form.to_string()))),
        }
        if self.encoding.is_unicode() || (self.form, self.encoding) == (Form::Mrk, Encoding::Marc8)
        {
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

    /// Refuses a MARC 21 record in another encoding that a reader would take for MARC-8.
    fn check_escapes(&self, record: &Record, written: &[u8]) -> Result<(), Refusal> {
        if self.encoding == Encoding::Marc8
            || !has_escape_sequence(written)
            || !marc8_records::is_marc21(record)
        {
            return Ok(());
        }
        let has_escape = |field: &&Field| {
            let values = field.subfields.iter().map(|subfield| &subfield.value);
            values.chain(&field.control).any(|value| value.contains('\u{1b}'))
        };
        let tag = record.fields.iter().find(has_escape).map_or(leader::TAG, Field::tag);
        Err(Refusal::character('\u{1b}', tag, self.form))
    }

    fn recode(&self, text: &str, numeric_escape: fn(char, &mut Vec<u8>), out: &mut Vec<u8>) {
        if self.encoding.is_unicode() {
            return out.extend_from_slice(text.as_bytes());
        }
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
        if self.encoding == Encoding::Marc8 {
            // MARC-8 can write any value, but only as several bytes, for which these have no room.
            let fixed = field.control.iter().flat_map(|value| value.chars());
            let other =
                codes.chain(field.indicators).chain(fixed).find(|it| !matches!(it, ' '..='~'));
            return other.map_or(Ok(()), |other| Err(self.unencodable(other, field.tag)));
        }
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

    fn unencodable(&self, character: char, tag: Tag) -> Refusal {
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

/// Refuses a record that would keep the rest of its file from being read.
fn if_readable(bytes: Vec<u8>) -> Result<Vec<u8>, Refusal> {
    match bytes.len() < limits::RECORD_IN_FILE {
        true => Ok(bytes),
        false => Err(Refusal(tr!("limit-record", limit = limits::RECORD_IN_FILE >> 20))),
    }
}

/// Refuses what no form can hold.
fn check_structure(record: &Record) -> Result<(), Refusal> {
    let is_faulty = |leader: &&str| leader.len() != leader::LENGTH || !leader.is_ascii();
    let mut tags = record.fields.iter().map(Field::tag);
    if record.fields.is_empty() && record.leader.is_none() {
        Err(Refusal(tr!("codec-empty-record")))
    } else if let Some(leader) = record.leader.as_deref().filter(is_faulty) {
        Err(Refusal(tr!("codec-bad-leader", text = excerpt(leader))))
    } else if let Some(tag) = tags.find(|tag| Tag::from_bytes(&tag.bytes()).is_none()) {
        Err(Refusal(tr!("codec-bad-tag", tag = excerpt(tag.as_str()))))
    } else {
        Ok(())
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
            encoder: Encoder {
                form,
                encoding,
                line_end: "\n",
                double_spaced: false,
                says_marc8: false,
            },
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
