//! Structure inside a field: embedded fields, and the elements of a holdings subfield.
//!
//! The format definitions say which fields have such structure. This file only reads and writes it.

use std::ops::Range;

use super::{Field, SubfieldCode, Tag, parse_indicator};

/// The subfield that opens an embedded field and holds its tag and indicators.
pub(crate) const EMBEDDING_CODE: SubfieldCode = SubfieldCode::new('1');

/// A field inside another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct EmbeddedField {
    /// The position of its subfield 1 in the outer field.
    pub(crate) opening: usize,
    /// Its tag and indicators, or `None` if subfield 1 is malformed.
    pub(crate) head: Option<(Tag, [char; 2])>,
    /// The positions of its subfields in the outer field.
    pub(crate) subfields: Range<usize>,
}

impl EmbeddedField {
    /// The value of subfield 1 for this tag and these indicators.
    pub(crate) fn opening_value(tag: Tag, [first, second]: [char; 2]) -> String {
        format!("{tag}{first}{second}")
    }

    /// Copies the embedded field out of `outer`. Returns `None` if its subfield 1 is malformed.
    pub(crate) fn to_field(&self, outer: &Field) -> Option<Field> {
        let (tag, indicators) = self.head?;
        Some(Field::new(tag, indicators, outer.subfields.get(self.subfields.clone())?.to_vec()))
    }
}

impl Field {
    /// The fields embedded in this one. Subfields before the first belong to the field itself.
    pub(crate) fn embedded(&self) -> impl Iterator<Item = EmbeddedField> {
        let opening_from = |from: usize| {
            (from..self.subfields.len()).find(|&at| self.subfields[at].code == EMBEDDING_CODE)
        };
        std::iter::successors(opening_from(0), move |&at| opening_from(at + 1)).map(
            move |opening| EmbeddedField {
                opening,
                head: parse_tag_and_indicators(&self.subfields[opening].value),
                subfields: opening + 1..opening_from(opening + 1).unwrap_or(self.subfields.len()),
            },
        )
    }
}

/// Parses the tag and indicators in a subfield 1. Trailing blank indicators may be missing, because
/// many tools trim values.
fn parse_tag_and_indicators(value: &str) -> Option<(Tag, [char; 2])> {
    let (tag, indicators) = value.split_at_checked(3)?;
    let tag = Tag::from_bytes(tag.as_bytes()).filter(|tag| tag.number().is_some())?;
    let mut written = indicators.chars().map(parse_indicator);
    let indicators = [(); 2].map(|()| written.next().unwrap_or(super::BLANK));
    written.next().is_none().then_some((tag, indicators))
}

/// One element of a subfield such as the shelf mark `lČ\f2\n1234`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Element<'a> {
    pub(crate) code: SubfieldCode,
    pub(crate) value: &'a str,
}

/// The elements of a value: each is a one-character code and its text, between backslashes.
pub(crate) fn split_elements(value: &str) -> impl Iterator<Item = Element<'_>> {
    value.split(['\\']).filter_map(|part| {
        let mut characters = part.chars();
        Some(Element { code: SubfieldCode::new(characters.next()?), value: characters.as_str() })
    })
}

/// Joins elements into a subfield's value. It starts with a backslash if the previous value,
/// `former`, did.
pub(crate) fn join_elements<'a>(
    elements: impl IntoIterator<Item = Element<'a>>,
    previous: &str,
) -> String {
    let parts: Vec<String> =
        elements.into_iter().map(|element| format!("{}{}", element.code, element.value)).collect();
    let lead = if previous.starts_with('\\') && !parts.is_empty() { "\\" } else { "" };
    format!("{lead}{}", parts.join("\\"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::record::Subfield;

    #[test]
    fn embedded_fields_run_from_one_subfield_1_to_the_next() {
        let subfields = [
            ('1', "700 1"),
            ('a', "Petrović"),
            ('b', "Ana"),
            ('1', "215"),
            ('a', "9 str."),
            ('1', "7x"),
        ];
        let subfields =
            subfields.map(|(code, value)| Subfield::new(SubfieldCode::new(code), value));
        let field = Field::new(Tag::of(b"423"), [' ', '1'], subfields.to_vec());
        let found: Vec<_> = field.embedded().map(|inner| (inner.head, inner.subfields)).collect();
        let person = Some((Tag::of(b"700"), [' ', '1']));
        assert_eq!(
            found,
            [(person, 1..3), (Some((Tag::of(b"215"), [' ', ' '])), 4..5), (None, 6..6)]
        );
    }

    #[test]
    fn a_shelf_mark_is_written_back_as_it_was_read() {
        for mark in [r"lČ\f2\n1234", r"\lČ\f2"] {
            assert_eq!(join_elements(split_elements(mark), mark), mark);
        }
        assert_eq!(
            split_elements(r"lČ\f2").map(|element| element.value).collect::<Vec<_>>(),
            ["Č", "2"]
        );
    }
}
