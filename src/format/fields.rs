//! What each field and subfield of a format is.

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexMap;

use super::{CodeList, Standing};
use crate::i18n::Text;
use crate::record::{Element, Subfield, SubfieldCode, Tag, join_elements, split_elements};

/// One of the formats: `authority`, `bibliographic` with its holdings, or `cores`.
#[derive(Debug)]
pub(crate) struct Format {
    pub(crate) name: String,
    /// In tag order.
    fields: Vec<FieldDef>,
    /// For each tag number, its position in `fields`. It is an array because the checker looks up
    /// every field of every record.
    positions: Vec<Option<u16>>,
}

/// The definition of a field.
#[derive(Clone, Debug)]
pub(crate) struct FieldDef {
    pub(crate) tag: Tag,
    pub(crate) label: Text,
    pub(crate) help: Text,
    /// How sure its list of subfields is.
    pub(crate) standing: Standing,
    /// The page of the manual on which its subfields were seen.
    pub(crate) source: Option<String>,
    pub(crate) repeatable: bool,
    pub(crate) repeat_standing: Standing,
    /// The values that each indicator takes. With no list it is blank.
    pub(crate) indicator_lists: [Option<Arc<CodeList>>; 2],
    /// How sure it is that an indicator with no list is blank.
    pub(crate) indicator_standing: Standing,
    /// Its indicators had no values when macros of version 1 were recorded.
    pub(crate) version_1_macros_skip_indicators: bool,
    /// The subfields that an earlier release wrongly gave it, and that masks may still name.
    pub(super) former_subfields: Vec<SubfieldCode>,
    pub(crate) default_indicators: [char; 2],
    /// Filled by the program, not typed.
    pub(crate) system: bool,
    /// Its subfield 1 opens an embedded field.
    pub(crate) embeds: bool,
    /// For a tag, the codes of the further subfields that it may have when it is embedded here.
    pub(super) embedded_subfields: IndexMap<Tag, String>,
    pub(crate) obsolete: bool,
    /// The subfields that a newly added field starts with.
    pub(crate) start: Vec<SubfieldCode>,
    /// A row that the form puts before those, except in a macro of version 1.
    pub(crate) first_row: Option<SubfieldCode>,
    /// The codes in the order in which subfields stand in a record, if that is not as listed.
    pub(super) order: String,
    /// As the manual lists them. Unless `order` says otherwise, that is their usual order.
    pub(crate) subfields: Vec<SubfieldDef>,
}

/// The definition of a subfield, or of an element inside one.
#[derive(Clone, Debug)]
pub(crate) struct SubfieldDef {
    pub(crate) code: SubfieldCode,
    pub(crate) label: Text,
    pub(crate) help: Option<Text>,
    /// How sure its repeatability, its length and its being required are.
    pub(crate) standing: Standing,
    pub(crate) repeatable: bool,
    /// Needed in every occurrence of its field.
    pub(crate) required: bool,
    pub(crate) length: Option<Length>,
    pub(crate) list: Option<Arc<CodeList>>,
    /// It is a control subfield: it describes the field's data, and comes before the data
    /// subfields.
    pub(crate) control: bool,
    pub(crate) obsolete: bool,
    /// The parts that its value is made of, as in a shelf mark. Most subfields have none.
    pub(crate) elements: Vec<SubfieldDef>,
}

/// A limit on a value, in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Length {
    Exactly(usize),
    AtMost(usize),
}

impl Format {
    pub(super) fn new(name: String, fields: BTreeMap<Tag, FieldDef>) -> Self {
        let fields: Vec<FieldDef> = fields.into_values().collect();
        let mut positions = vec![None; 1000];
        for (position, field) in (0..).zip(&fields) {
            if let Some(number) = field.tag.number() {
                positions[number] = Some(position);
            }
        }
        Self { name, fields, positions }
    }

    pub(crate) fn fields(&self) -> &[FieldDef] {
        &self.fields
    }

    pub(crate) fn field(&self, tag: Tag) -> Option<&FieldDef> {
        self.fields.get(usize::from(self.positions[tag.number()?]?))
    }

    pub(crate) fn subfield(&self, tag: Tag, code: SubfieldCode) -> Option<&SubfieldDef> {
        self.field(tag)?.subfield(code)
    }
}

impl FieldDef {
    pub(crate) fn subfield(&self, code: SubfieldCode) -> Option<&SubfieldDef> {
        self.subfields.iter().find(|subfield| subfield.code == code)
    }

    /// Whether a field that is embedded in this one may have a subfield that it does not have
    /// elsewhere, as 200 inside 482 may have the copy's shelf mark.
    pub(crate) fn adds_to_embedded(&self, tag: Tag, code: SubfieldCode) -> bool {
        self.embedded_subfields.get(&tag).is_some_and(|codes| codes.contains(code.as_char()))
    }

    /// The subfield that the field's text starts with: a or, in a field that has none, the first.
    pub(crate) fn main_code(&self) -> SubfieldCode {
        let usual = SubfieldCode::new('a');
        let first = || self.subfields.iter().find(|it| !it.control);
        self.subfield(usual).or_else(first).map_or(usual, |it| it.code)
    }

    /// The index in `among` at which to insert a new subfield. Control subfields come first.
    /// Otherwise it goes after the last subfield that usually stands before it. A code that the
    /// format does not list goes at the end.
    pub(crate) fn insertion_index(&self, code: SubfieldCode, among: &[Subfield]) -> usize {
        self.index_by(&self.order, code, among)
    }

    /// The same without regard to `order`, for a macro of version 1.
    pub(crate) fn index_as_listed(&self, code: SubfieldCode, among: &[Subfield]) -> usize {
        self.index_by("", code, among)
    }

    fn index_by(&self, order: &str, code: SubfieldCode, among: &[Subfield]) -> usize {
        let rank = |code: SubfieldCode| {
            let ordered = order.find(code.as_char()).unwrap_or(order.len());
            let found = self.subfields.iter().enumerate().find(|(_, it)| it.code == code);
            found.map(|(at, subfield)| (!subfield.control, ordered, at))
        };
        let Some(own) = rank(code) else { return among.len() };
        let before = among.iter().rposition(|it| rank(it.code).is_some_and(|rank| rank < own));
        before.map_or(0, |at| at + 1)
    }
}

impl SubfieldDef {
    pub(crate) fn element(&self, code: SubfieldCode) -> Option<&SubfieldDef> {
        self.elements.iter().find(|element| element.code == code)
    }

    /// Whether the value can be edited as separate elements. It must split into known, distinct
    /// elements that join back into the same text. Otherwise it is treated as plain text.
    pub(crate) fn reads_as_elements(&self, value: &str) -> bool {
        let sound = |(at, element): (usize, Element)| {
            self.element(element.code).is_some()
                && split_elements(value).take(at).all(|earlier| earlier.code != element.code)
        };
        !self.elements.is_empty()
            && split_elements(value).enumerate().all(sound)
            && join_elements(split_elements(value), value) == value
    }
}
