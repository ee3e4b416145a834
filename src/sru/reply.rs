//! A server's reply to a search: the count, the records and the diagnostics.
//!
//! Elements are known by their local names, which is all that the three versions have in common.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::events::Event;

use crate::codec;
use crate::record::Record;

/// Some of the hits of a search.
#[derive(Clone, Debug, Default)]
pub(crate) struct SruResults {
    /// How many hits there are on all pages.
    pub(crate) total: usize,
    /// For each hit, the record or the reason why it could not be read.
    pub(crate) hits: Vec<Result<Record, String>>,
    /// What the server says about the search as a whole.
    pub(crate) diagnostics: Vec<String>,
}

/// Parses a reply. `charset` is the encoding that the HTTP header names.
pub(super) fn read(body: &[u8], charset: Option<&str>) -> Result<SruResults, String> {
    let text = decode(body, charset)?;
    let mut reader = Reader::from_str(&text);
    let mut page = SruResults::default();
    let mut is_reply = false;
    loop {
        match reader.read_event().map_err(xml_error)? {
            Event::Start(element) => {
                let mut content = || {
                    Ok::<_, String>(
                        reader.read_text(element.name()).map_err(xml_error)?.into_inner(),
                    )
                };
                match element.local_name().as_ref() {
                    "searchRetrieveResponse" | "explainResponse" => is_reply = true,
                    "html" => return Err(tr!("sru-not-a-reply")),
                    "numberOfRecords" => page.total = content()?.trim().parse().unwrap_or(0),
                    "recordData" => page.hits.push(hit(&content()?)),
                    "diagnostic" => page.diagnostics.push(diagnostic(&content()?)),
                    "echoedSearchRetrieveRequest" | "extraResponseData" | "extraRecordData" => {
                        drop(content()?)
                    }
                    _ => {}
                }
            }
            Event::Empty(element) if element.local_name().as_ref() == "recordData" => {
                page.hits.push(Err(tr!("sru-not-a-record")));
            }
            Event::End(element) => match element.local_name().as_ref() {
                "searchRetrieveResponse" => return Ok(page),
                // A server that does not understand the request describes itself instead.
                "explainResponse" if page.diagnostics.is_empty() => {
                    return Err(tr!("sru-not-a-reply"));
                }
                "explainResponse" => return Ok(SruResults { hits: Vec::new(), ..page }),
                _ => {}
            },
            Event::Eof if is_reply => return Err(tr!("sru-cut-short")),
            Event::Eof => return Err(tr!("sru-not-a-reply")),
            _ => {}
        }
    }
}

/// The reply as text, in the encoding that it declares, unless it is plainly UTF-8.
fn decode<'b>(body: &'b [u8], charset: Option<&str>) -> Result<Cow<'b, str>, String> {
    let declared = match Reader::from_reader(body).read_event() {
        Ok(Event::Decl(declaration)) => declaration
            .encoding()
            .and_then(|label| encoding_rs::Encoding::for_label(label.ok()?.as_bytes())),
        _ => None,
    };
    let declared = declared.or_else(|| encoding_rs::Encoding::for_label(charset?.as_bytes()));
    let is_utf8 = std::str::from_utf8(body).is_ok_and(crate::codec::looks_like_utf8);
    match declared.filter(|_| !is_utf8).unwrap_or(encoding_rs::UTF_8).decode(body) {
        (text, _, false) => Ok(text),
        (text, _, true) if !text.trim_end().ends_with('>') => Err(tr!("sru-cut-short")),
        (_, encoding, true) => Err(tr!("sru-bad-encoding", encoding = encoding.name())),
    }
}

fn xml_error(error: quick_xml::Error) -> String {
    use quick_xml::errors::IllFormedError::{MissingEndTag, UnclosedReference};
    match error {
        quick_xml::Error::Syntax(_)
        | quick_xml::Error::IllFormed(MissingEndTag(_) | UnclosedReference) => {
            tr!("sru-cut-short")
        }
        cause => tr!("sru-bad-xml", cause = cause.to_string()),
    }
}

/// Parses one hit, packed as XML or as a string. If the server sent a diagnostic in its place, that
/// is the error.
fn hit(content: &str) -> Result<Record, String> {
    let content = content.trim();
    let is_xml = content.starts_with('<') && !content.starts_with("<![CDATA[");
    let unpacked = if is_xml { content.into() } else { text_of(content) };
    // The bytes are UTF-8 by now, whatever a declaration inside the string says.
    let declared =
        unpacked.trim_start().strip_prefix("<?xml").and_then(|rest| rest.split_once("?>"));
    let xml = declared.map_or(unpacked.as_str(), |(_, rest)| rest);
    if let Some(found) = child(xml, "diagnostic") {
        return Err(diagnostic(&found));
    }
    let entries = codec::read_all(xml.as_bytes()).unwrap_or_default();
    match entries.into_iter().next().map(|entry| entry.record) {
        Some(Ok(record)) if !record.fields.is_empty() => Ok(record),
        Some(Err(damage)) => Err(damage.reason().to_string()),
        _ => Err(tr!("sru-not-a-record")),
    }
}

/// Formats a diagnostic from the parts that the server sent, such as
/// `Unsupported index: dc.title (info:srw/diagnostic/1/16)`.
fn diagnostic(content: &str) -> String {
    let part = |name| child(content, name).map(|inner| text_of(&inner).trim().to_owned());
    let said: Vec<_> = ["message", "details"]
        .into_iter()
        .filter_map(part)
        .filter(|part| !part.is_empty())
        .collect();
    match part("uri") {
        Some(uri) if said.is_empty() => uri,
        Some(uri) => format!("{} ({uri})", said.join(": ")),
        None => said.join(": "),
    }
}

/// The content of the first element of that name.
fn child<'a>(xml: &'a str, name: &str) -> Option<Cow<'a, str>> {
    let mut reader = Reader::from_str(xml);
    loop {
        match reader.read_event().ok()? {
            Event::Start(element) if element.local_name().as_ref() == name => {
                return Some(reader.read_text(element.name()).ok()?.into_inner());
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// Character data with XML's own escapes undone. No other entity is ever expanded.
fn text_of(xml: &str) -> String {
    let mut reader = Reader::from_str(xml);
    let mut text = String::new();
    loop {
        match reader.read_event() {
            Ok(Event::Text(part)) => text += &part.into_inner(),
            Ok(Event::CData(part)) => text += &part.into_inner(),
            Ok(Event::GeneralRef(name)) => {
                let reference = format!("&{};", name.into_inner());
                text +=
                    &quick_xml::escape::unescape(&reference).unwrap_or(Cow::Borrowed(&reference));
            }
            Ok(Event::Eof) | Err(_) => return text,
            Ok(_) => {}
        }
    }
}
