//! The places in a record where the cursor can stand.

use crate::record::{Edit, SubfieldCode};

/// A place in the record where the cursor can stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) field: usize,
    pub(crate) part: FieldPart,
}

/// A place in a field. The numbers are positions among its subfields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FieldPart {
    /// An indicator of the field or, with an opening, of a field embedded in it.
    Indicator {
        opening: Option<usize>,
        indicator: usize,
    },
    /// The value of a control field.
    Control,
    Subfield(usize),
    Element(usize, SubfieldCode),
}

impl Default for FieldPart {
    fn default() -> Self {
        Self::Indicator { opening: None, indicator: 0 }
    }
}

impl FieldPart {
    pub(crate) fn subfield(self) -> Option<usize> {
        match self {
            Self::Indicator { opening, .. } => opening,
            Self::Control => None,
            Self::Subfield(at) | Self::Element(at, _) => Some(at),
        }
    }

    pub(crate) fn element(self) -> Option<SubfieldCode> {
        if let Self::Element(_, code) = self { Some(code) } else { None }
    }

    pub(super) fn subfield_mut(&mut self) -> Option<&mut usize> {
        match self {
            Self::Indicator { opening, .. } => opening.as_mut(),
            Self::Control => None,
            Self::Subfield(at) | Self::Element(at, _) => Some(at),
        }
    }
}

impl Location {
    pub(super) fn indicators_of(field: usize) -> Self {
        Self { field, part: FieldPart::default() }
    }

    /// Adjusts the positions, so that it names the same row after `edit`.
    pub(super) fn follow(&mut self, edit: &Edit) {
        match (edit, self.part.subfield_mut()) {
            (&Edit::InsertField { field, .. }, _) if field <= self.field => self.field += 1,
            (&Edit::RemoveField { field }, _) if field < self.field => self.field -= 1,
            (&Edit::RemoveField { field }, _) if field == self.field => {
                self.part = FieldPart::Subfield(0);
            }
            _ if edit.field() != self.field => {}
            (&Edit::InsertSubfield { subfield, .. }, Some(at)) if subfield <= *at => *at += 1,
            (&Edit::RemoveSubfield { subfield, .. }, Some(at)) if subfield < *at => *at -= 1,
            _ => {}
        }
    }
}
