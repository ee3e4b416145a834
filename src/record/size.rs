//! How large a record is, and which limit it exceeds.
//!
//! A record within the limits is short enough in every form to be read again. The readers and the
//! catalogue can hold a larger one, so that it can be opened, exported, shortened or deleted.

use super::{Field, Record, SubfieldCode, Tag};
use crate::limits::{self, MEGABYTE};

/// The markup of a field and of a subfield in XML, which has the most.
const FIELD_MARKUP: usize = 60;
const SUBFIELD_MARKUP: usize = 36;
/// Room for a character that some form writes as an escape, such as `{dollar}` or `&#x161;`.
const ESCAPE: usize = 16;

/// A limit that a record exceeds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Excess {
    /// The field's position and tag, unless it is the whole record that is too large.
    pub(crate) field: Option<(usize, Tag)>,
    pub(crate) subfield: Option<(usize, SubfieldCode)>,
    /// A sentence that names the limit, but not the place.
    pub(crate) message: String,
}

impl Excess {
    pub(crate) fn of_record() -> Self {
        let message = tr!("limit-record", limit = limits::RECORD_SIZE / MEGABYTE);
        Self { field: None, subfield: None, message }
    }

    pub(crate) fn value_message() -> String {
        tr!("limit-value", limit = limits::VALUE_BYTES / MEGABYTE)
    }

    fn in_field(position: usize, field: &Field) -> Option<Self> {
        let is_long = |value: &str| value.len() > limits::VALUE_BYTES;
        let long = field.subfields.iter().position(|it| is_long(&it.value));
        let message = if long.is_some() || field.control.as_deref().is_some_and(is_long) {
            Self::value_message()
        } else if field.subfields.len() > limits::SUBFIELDS {
            tr!("limit-subfields", count = field.subfields.len(), limit = limits::SUBFIELDS)
        } else {
            return None;
        };
        let subfield = long.map(|at| (at, field.subfields[at].code));
        Some(Self { field: Some((position, field.tag)), subfield, message })
    }
}

/// The message after its place: `330a The value is longer than 1 MB, which is the limit.`
impl std::fmt::Display for Excess {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match (self.field, self.subfield) {
            (Some((_, tag)), Some((_, code))) => write!(out, "{tag}{code} {}", self.message),
            (Some((_, tag)), None) => write!(out, "{tag} {}", self.message),
            (None, _) => out.write_str(&self.message),
        }
    }
}

impl Record {
    /// The first limit that it exceeds.
    pub(crate) fn excess(&self) -> Option<Excess> {
        // No limit is within reach of a short record, and most records are short.
        if self.plain_size() <= limits::SUBFIELDS * SUBFIELD_MARKUP {
            return None;
        }
        if self.fields.len() > limits::FIELDS {
            let message = tr!("limit-fields", count = self.fields.len(), limit = limits::FIELDS);
            return Some(Excess { message, ..Excess::of_record() });
        }
        let mut fields = self.fields.iter().enumerate();
        let in_field = fields.find_map(|(position, field)| Excess::in_field(position, field));
        in_field.or_else(|| (self.size() > limits::RECORD_SIZE).then(Excess::of_record))
    }

    /// The same, but only if it has grown from the [`Self::plain_size`] that it had before. A record
    /// that was stored with an excess can thus be shortened in several steps.
    pub(crate) fn excess_if_grown(&self, plain_size_before: usize) -> Option<Excess> {
        (self.plain_size() > plain_size_before).then(|| self.excess()).flatten()
    }

    /// Its size if nothing in it needed an escape. It is quick to count.
    pub(crate) fn plain_size(&self) -> usize {
        self.size_by(str::len, |_| 1)
    }

    /// The most bytes that its fields take in any form.
    fn size(&self) -> usize {
        let width = |character| match character {
            '$' | '{' | '}' | '\\' | '<' | '>' | '&' | '"' => ESCAPE,
            ' '..='~' => 1,
            _ => ESCAPE,
        };
        self.size_by(|text| text.chars().map(width).sum(), width)
    }

    #[inline]
    fn size_by(&self, of_text: impl Fn(&str) -> usize, of_sign: impl Fn(char) -> usize) -> usize {
        let of_field = |field: &Field| {
            let subfields = field.subfields.iter();
            let subfields = subfields
                .map(|it| SUBFIELD_MARKUP + of_sign(it.code.as_char()) + of_text(&it.value));
            FIELD_MARKUP
                + of_sign(field.indicators[0])
                + of_sign(field.indicators[1])
                + field.control.as_deref().map_or(0, &of_text)
                + subfields.sum::<usize>()
        };
        self.fields.iter().map(of_field).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::{Form, Writer};
    use crate::record::Subfield;

    fn notes(fields: usize, subfields: usize, value: &str) -> Record {
        let subfields = vec![Subfield::new(SubfieldCode::new('a'), value); subfields];
        Record::new(vec![Field::new(Tag::of(b"300"), [' '; 2], subfields); fields])
    }

    #[test]
    fn no_form_is_longer_than_the_size() {
        let characters = (' '..='~').chain(['\n', '\u{88}', 'š', 'Ж', '\u{2028}', '😀']);
        let forms = [Form::Text, Form::Xml, Form::MarcXchange, Form::Json, Form::Mrk];
        for value in characters.map(|it| it.to_string().repeat(60)).chain([String::new()]) {
            for form in forms {
                let written = |record: &Record| {
                    let mut writer = Writer::new(Vec::new(), form);
                    writer.write(record).unwrap().unwrap();
                    writer.finish().unwrap().len()
                };
                let (one, two) = (notes(1, 2, &value), notes(2, 2, &value));
                assert!(written(&two) - written(&one) <= one.size(), "{form}: {value}");
            }
        }
    }

    #[test]
    fn each_limit_can_be_reached_but_not_passed() {
        let excess = |record: Record| record.excess().map(|it| it.to_string()).unwrap_or_default();
        assert_eq!(excess(notes(100_000, 1, "a")), "");
        assert!(excess(notes(100_001, 0, "")).contains("fields"));
        assert_eq!(excess(notes(1, 5_000, "")), "");
        assert!(excess(notes(1, 5_001, "")).starts_with("300 The field has"));
        let value = "a".repeat(MEGABYTE);
        assert_eq!(excess(notes(1, 1, &value)), "");
        assert!(excess(notes(1, 1, &(value + "a"))).starts_with("300a The value"));
        assert!(excess(notes(1, 1, &"$".repeat(MEGABYTE))).contains("15 MB"));
    }
}
