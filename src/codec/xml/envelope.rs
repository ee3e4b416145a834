//! Finding the records in an XML document, without parsing them.

use std::sync::LazyLock;

use memchr::memmem::{self, Finder};

use super::{Markup, MarkupKind, ends_name};
use crate::codec::segment::{Segment, padding};
use crate::limits;

/// Tracks the XML around the records, such as a `collection` or an SRU reply.
#[derive(Default)]
pub(in crate::codec) struct Envelope {
    depth: usize,
    /// The local name of the outermost element, unless that is a record.
    root: Option<String>,
    /// The number of wrapper elements seen. SRU and OAI-PMH wrap each MARC record in their own
    /// element, which is also named `record`.
    wrappers: usize,
    is_started: bool,
    has_records: bool,
    /// The document holds a server's error, or a collection of something other than records.
    has_foreign_content: bool,
    pub(in crate::codec) is_cut_short: bool,
}

impl Envelope {
    pub(in crate::codec) fn next_segment(
        &mut self,
        bytes: &[u8],
        at_end: bool,
    ) -> Result<Segment, String> {
        self.is_started = true;
        let cut = self.next(bytes, at_end)?;
        self.has_records |= matches!(cut, Segment::Record(_));
        Ok(cut)
    }

    fn next(&mut self, bytes: &[u8], at_end: bool) -> Result<Segment, String> {
        if !bytes.starts_with(b"<") {
            return Ok(self.text(bytes, at_end));
        } else if bytes.starts_with(b"<!ENTITY") {
            return Err(tr!("codec-xml-entities"));
        }
        let Some(markup) = Markup::at(bytes) else {
            self.is_cut_short = at_end;
            return Ok(if at_end { Segment::Gap(bytes.len()) } else { Segment::NeedMore });
        };
        let inside = &bytes[markup.length..];
        let record = |end: Option<usize>| match end {
            Some(end) => Segment::Record(markup.length + end),
            None => Segment::unfinished(bytes, at_end),
        };
        match (markup.kind, markup.local_name()) {
            (MarkupKind::Start, b"record") => match holds_fields(inside) {
                Some(true) => return Ok(record(record_end(inside))),
                None if !at_end => return Ok(Segment::NeedMore),
                _ => self.wrappers += 1,
            },
            (MarkupKind::Start, b"recordData") => {
                let content = inside.trim_ascii_start();
                if content.starts_with(b"&lt;") || content.starts_with(b"<![CDATA[") {
                    let end = [b"</", markup.name, b">"].concat();
                    return Ok(record(memmem::find(inside, &end).map(|at| at + end.len())));
                } else if content.len() < "<![CDATA[".len() && !at_end {
                    return Ok(Segment::NeedMore);
                }
            }
            // A field outside any record means that a start tag was lost. Return it as a record, so
            // that the parser reports the damage.
            (MarkupKind::Start, _) if markup.is_part_of_record() => {
                return Ok(record(record_end(inside)));
            }
            _ => {}
        }
        self.track_element(&markup, &bytes[..markup.length])?;
        Ok(Segment::Gap(markup.length))
    }

    /// Classifies text outside any record. Between the records of a collection, or after the
    /// document, it may be records in another form. It is then returned as a record, so that it is
    /// reported as damaged and not skipped silently.
    fn text(&self, bytes: &[u8], at_end: bool) -> Segment {
        let end = memchr::memchr(b'<', bytes);
        let text = &bytes[..end.unwrap_or(bytes.len())];
        let is_prolog = self.root.is_none() && !self.has_records;
        let is_wrapping = self.depth > usize::from(self.root.as_deref() == Some("collection"));
        if is_prolog || is_wrapping || padding(text) == text.len() {
            return Segment::Gap(text.len());
        }
        // Records in other forms contain `$`, `{` or 0x1E. A title or the end of a DOCTYPE does
        // not.
        let may_be_records = text.iter().any(|byte| matches!(byte, b'$' | b'{' | 0x1e));
        match padding(text) {
            _ if end.is_none() && !at_end => Segment::NeedMore,
            0 if may_be_records || self.depth > 0 => Segment::Record(text.len()),
            0 => Segment::Gap(text.len()),
            length => Segment::Gap(length),
        }
    }

    fn track_element(&mut self, markup: &Markup, tag: &[u8]) -> Result<(), String> {
        if matches!(markup.kind, MarkupKind::Start | MarkupKind::Empty) {
            self.has_foreign_content |= match markup.local_name() {
                b"diagnostic" => true,
                b"error" => memmem::find(tag, b"noRecordsMatch").is_none(),
                name => {
                    self.root.as_deref() == Some("collection")
                        && !matches!(name, b"record" | b"collection")
                }
            };
        }
        if matches!(markup.kind, MarkupKind::Start | MarkupKind::Empty) && self.root.is_none() {
            self.root = Some(markup.local_name().escape_ascii().take(40).map(char::from).collect());
        }
        match markup.kind {
            MarkupKind::Start if self.depth == limits::XML_DEPTH => {
                return Err(tr!("codec-xml-depth", limit = limits::XML_DEPTH));
            }
            MarkupKind::Start => self.depth += 1,
            MarkupKind::End => self.depth = self.depth.saturating_sub(1),
            MarkupKind::Empty | MarkupKind::Other => {}
        }
        Ok(())
    }

    /// Whether the document is a record with nothing round it.
    pub(in crate::codec) fn is_absent(&self) -> bool {
        self.root.is_none()
    }

    /// Call this at the end of the input. A document without records is an error, unless it is a
    /// complete and empty collection, SRU reply or OAI-PMH reply.
    pub(in crate::codec) fn close(&mut self, records: usize) -> Result<(), String> {
        self.is_cut_short |= self.depth > 0;
        let root = self.root.as_deref().unwrap_or_default();
        let is_for_records = matches!(root, "collection" | "searchRetrieveResponse" | "OAI-PMH");
        let is_empty = !self.is_cut_short && !self.has_foreign_content && self.wrappers == 0;
        if !self.is_started || records > 0 || (is_for_records && is_empty) {
            Ok(())
        } else {
            Err(tr!("codec-xml-no-records", root = root))
        }
    }

    pub(in crate::codec) fn notes(&self, records: usize) -> impl Iterator<Item = String> {
        let others = self.wrappers.saturating_sub(records);
        let others = (others > 0).then(|| tr!("codec-note-not-marc", count = others));
        others.into_iter().chain(self.is_cut_short.then(|| tr!("codec-note-cut-short")))
    }
}

/// Whether a `record` element is a MARC record rather than a wrapper: a field comes before any
/// other `record` tag. Returns `None` if more input is needed.
fn holds_fields(mut inside: &[u8]) -> Option<bool> {
    loop {
        inside = &inside[memchr::memchr(b'<', inside)?..];
        let markup = Markup::at(inside)?;
        if markup.is_part_of_record() || markup.local_name() == b"record" {
            return Some(markup.is_part_of_record());
        }
        inside = &inside[markup.length..];
    }
}

/// The offset just past the record's end tag. If that tag is missing, the record ends where the
/// next one starts.
///
/// It searches for the word `record`, which is many times faster than visiting every tag.
fn record_end(inside: &[u8]) -> Option<usize> {
    static WORD: LazyLock<Finder> = LazyLock::new(|| Finder::new("record"));
    static COMMENT_OR_CDATA: LazyLock<Finder> = LazyLock::new(|| Finder::new("<!"));
    let mut from = 0;
    loop {
        let word = from + WORD.find(&inside[from..])?;
        while let Some(at) = inside.get(from..word).and_then(|part| COMMENT_OR_CDATA.find(part)) {
            from += at + Markup::at(&inside[from + at..])?.length;
        }
        if from > word {
            continue;
        }
        let before = &inside[from..word];
        from = word + "record".len();
        let Some(open) = memchr::memrchr(b'<', before) else { continue };
        let open = word - before.len() + open;
        if !inside.get(from).is_some_and(ends_name) {
            continue;
        }
        let markup = Markup::at(&inside[open..])?;
        match (markup.local_name(), markup.kind) {
            (b"record", MarkupKind::End) => return Some(open + markup.length),
            (b"record", _) => return Some(inside[..open].trim_ascii_end().len()),
            _ => {}
        }
    }
}
