//! Records, fields and subfields, in the order in which they were written.
//!
//! Nothing here knows what a tag means, and nothing is ever dropped or reordered unasked.

mod conversions;
mod dialect;
mod edit;
mod identifiers;
mod inventory_number;
mod nested;
mod path;
mod size;

use compact_str::CompactString;

pub(crate) use dialect::Dialect;
pub(crate) use edit::Edit;
pub(crate) use identifiers::RecordId;
pub use identifiers::{SubfieldCode, Tag};
pub(crate) use inventory_number::InventoryNumber;
pub(crate) use nested::{EMBEDDING_CODE, Element, EmbeddedField, join_elements, split_elements};
pub(crate) use path::{Path, Selector, TagPattern};
pub(crate) use size::Excess;

/// An indicator that has no value.
pub(crate) const BLANK: char = ' ';
/// Stands for an indicator or a coded value that cannot be determined.
pub(crate) const FILL: char = '|';

const SYSTEM_TAG: Tag = Tag::of(b"000");
const ID_CODE: SubfieldCode = SubfieldCode::new('x');

/// A record: an ordered list of fields, and the leader if it came with one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Record {
    pub(crate) leader: Option<CompactString>,
    pub(crate) fields: Vec<Field>,
}

/// A field: a tag, two indicators and an ordered list of subfields.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub(crate) tag: Tag,
    pub(crate) indicators: [char; 2],
    pub(crate) subfields: Vec<Subfield>,
    /// The value of a UNIMARC or MARC 21 control field, which has no indicators or subfields.
    pub(crate) control: Option<CompactString>,
}

/// A subfield: a code and its text. Short values are held without an allocation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Subfield {
    pub(crate) code: SubfieldCode,
    pub(crate) value: CompactString,
}

impl Record {
    /// A record of these fields, with no leader.
    pub fn new(fields: Vec<Field>) -> Self {
        Self { leader: None, fields }
    }

    /// The fields, in their stored order.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The record's ID as it is written in 000x.
    pub fn id(&self) -> Option<&str> {
        self.value(SYSTEM_TAG, ID_CODE)
    }

    /// Every value of 000x. A valid record has exactly one.
    pub(crate) fn ids(&self) -> impl Iterator<Item = &str> {
        self.values(Path { tag: SYSTEM_TAG.into(), code: Some(ID_CODE) })
    }

    /// Writes `id` into 000x, adding the field or the subfield if need be.
    pub(crate) fn set_id(&mut self, id: RecordId) {
        let found =
            self.fields.iter().position(|field| field.tag == SYSTEM_TAG && field.control.is_none());
        let at = found.unwrap_or_else(|| {
            self.fields.insert(0, Field::new(SYSTEM_TAG, [BLANK; 2], Vec::new()));
            0
        });
        let subfields = &mut self.fields[at].subfields;
        match subfields.iter_mut().find(|subfield| subfield.code == ID_CODE) {
            Some(subfield) => subfield.value = id.to_string().into(),
            None => subfields.push(Subfield::new(ID_CODE, &id.to_string())),
        }
    }

    /// A copy without field 000 and without the leader, for use as the start of a new record.
    pub(crate) fn without_id(&self) -> Self {
        Self::new(self.fields.iter().filter(|field| field.tag != SYSTEM_TAG).cloned().collect())
    }

    /// The fields whose tag fits `pattern`, each with its position.
    pub(crate) fn fields_matching(
        &self,
        pattern: impl Into<TagPattern>,
    ) -> impl Iterator<Item = (usize, &Field)> {
        let pattern = pattern.into();
        self.fields.iter().enumerate().filter(move |(_, field)| pattern.matches(field.tag))
    }

    /// The first value of that subfield that is not empty.
    pub(crate) fn value(&self, tag: Tag, code: SubfieldCode) -> Option<&str> {
        self.fields_matching(tag).find_map(|(_, field)| field.value(code))
    }

    /// The values at `path` that are not empty, in stored order.
    pub(crate) fn values(&self, path: Path) -> impl Iterator<Item = &str> {
        self.fields_matching(path.tag)
            .flat_map(|(_, field)| field.non_empty_subfields())
            .filter(move |subfield| path.code.is_none_or(|code| code == subfield.code))
            .map(Subfield::value)
    }

    /// Where a new field belongs: after the last one with its tag or, failing that, a lower tag.
    pub(crate) fn insertion_index(&self, tag: Tag) -> usize {
        let same = self.fields.iter().rposition(|field| field.tag == tag);
        same.or_else(|| self.fields.iter().rposition(|field| field.tag < tag))
            .map_or(0, |at| at + 1)
    }

    /// A copy without empty subfields, and without the fields that have nothing else.
    pub(crate) fn without_empty_subfields(&self) -> Self {
        let prune = |field: &Field| Field {
            subfields: field.non_empty_subfields().cloned().collect(),
            control: field.control.clone(),
            ..*field
        };
        let fields = self.fields.iter().filter(|field| !field.is_empty()).map(prune).collect();
        Self { leader: self.leader.clone(), fields }
    }
}

impl Field {
    /// A field with subfields. A blank indicator is a space.
    pub fn new(tag: Tag, indicators: [char; 2], subfields: Vec<Subfield>) -> Self {
        Self { tag, indicators, subfields, control: None }
    }

    pub(crate) fn control(tag: Tag, value: &str) -> Self {
        Self { tag, indicators: [BLANK; 2], subfields: Vec::new(), control: Some(value.into()) }
    }

    /// The field's tag.
    pub fn tag(&self) -> Tag {
        self.tag
    }

    /// The subfields, in their stored order.
    pub fn subfields(&self) -> &[Subfield] {
        &self.subfields
    }

    /// The subfields that are not empty. Rules and displays treat an empty subfield as absent.
    pub(crate) fn non_empty_subfields(&self) -> impl Iterator<Item = &Subfield> {
        self.subfields.iter().filter(|subfield| !subfield.is_empty())
    }

    /// The first value of that subfield that is not empty.
    pub(crate) fn value(&self, code: SubfieldCode) -> Option<&str> {
        self.values(code).next()
    }

    /// The values of that subfield that are not empty.
    pub(crate) fn values(&self, code: SubfieldCode) -> impl Iterator<Item = &str> {
        self.subfields
            .iter()
            .filter(move |subfield| subfield.code == code && !subfield.is_empty())
            .map(Subfield::value)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.control.is_none() && self.non_empty_subfields().next().is_none()
    }
}

impl Subfield {
    /// A subfield with this code and text.
    #[inline]
    pub fn new(code: SubfieldCode, value: &str) -> Self {
        Self { code, value: value.into() }
    }

    /// The subfield's code.
    pub fn code(&self) -> SubfieldCode {
        self.code
    }

    /// The subfield's text.
    pub fn value(&self) -> &str {
        &self.value
    }

    /// Whether it holds nothing, or only spaces.
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.value.bytes().all(|byte| byte == b' ')
    }
}

/// An indicator as cataloguers write it: `#` for a blank.
pub(crate) fn display_indicator(indicator: char) -> char {
    if indicator == BLANK { '#' } else { indicator }
}

/// Parses an indicator. People write a blank as `#`, `_`, `\` or `⊔`.
pub(crate) fn parse_indicator(written: char) -> char {
    if matches!(written, '#' | '_' | '\\' | '⊔') { BLANK } else { written }
}
