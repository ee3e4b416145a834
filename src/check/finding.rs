//! What a check reports: a level, a place, a message, and perhaps a way to mend it.

use std::fmt;

use compact_str::CompactString;

use super::Key;
use crate::format::Severity;
use crate::record::{Edit, Excess, Record, SubfieldCode, Tag, TagPattern};

/// One thing that is wrong with a record, or worth knowing about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Finding {
    /// The ID of the rule: `B106`, `required`.
    pub(crate) rule: CompactString,
    pub(crate) severity: Severity,
    pub(crate) place: Place,
    /// A sentence in the user's language. It does not repeat the place.
    pub(crate) message: String,
    pub(crate) fix: Option<Fix>,
    /// Its rule's `fix-all-when` does not hold here, so `fix all` leaves the fix out.
    pub(crate) is_fix_uncertain: bool,
    /// It reports something that is missing. The form of a new record does not highlight such
    /// findings at first.
    pub(crate) missing: bool,
    pub(crate) other: Option<Box<OtherRecord>>,
}

/// Another record that a finding is about, such as a duplicate.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct OtherRecord {
    pub(crate) id: CompactString,
    /// The key that both records have. It finds a record of a file, which may have no ID.
    pub(crate) key: Option<Key>,
    /// The label of the fix, if the finding is mended by adding a reciprocal 5XX to that record.
    pub(crate) reciprocal: Option<String>,
}

/// Where a finding is. Positions count from 0 in the checked record, empty rows included.
///
/// A missing field or subfield has a tag and a code. It has a field position only if the field is
/// there, and a subfield position only if it has an empty row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    /// None for the record as a whole. Inside an embedded field, it is the embedded field's tag.
    pub(crate) tag: Option<TagPattern>,
    pub(crate) code: Option<SubfieldCode>,
    pub(crate) field: Option<usize>,
    /// For an embedded field as a whole, or its indicators, this is its subfield 1.
    pub(crate) subfield: Option<usize>,
    /// 0 for the first indicator, 1 for the second.
    pub(crate) indicator: Option<usize>,
    pub(crate) element: Option<SubfieldCode>,
}

/// The one sensible way to mend a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    /// What it does, in a few words of the user's language.
    pub(crate) label: String,
    pub(crate) edits: Vec<Edit>,
}

impl Fix {
    pub(super) fn new(label: String, edit: Edit) -> Self {
        Self { label, edits: vec![edit] }
    }
}

impl Place {
    /// As a cataloguer writes it, for the editor's screens: `700$3`. Printed output has `7003`.
    pub(crate) fn on_screen(&self) -> String {
        let tag = self.tag.map(|tag| tag.to_string()).unwrap_or_default();
        self.code.map_or(tag.clone(), |code| format!("{tag}${code}"))
    }

    /// A key that sorts places as a form shows them, a missing field where it would go.
    pub(super) fn order(&self, record: &Record) -> (usize, bool, Option<usize>) {
        let would_go = || {
            let lowest = self.tag?.to_string().replace('X', "0").parse::<Tag>().ok()?;
            Some(record.insertion_index(lowest))
        };
        let subfield = self.subfield.or(self.code.map(|_| usize::MAX));
        (self.field.or_else(would_go).unwrap_or(0), self.field.is_some(), subfield)
    }
}

impl Finding {
    /// The rule that says, in place of all others, that a record is UNIMARC or MARC 21.
    pub(crate) const NOT_COMARC: &str = "not-comarc";

    pub(crate) fn new(rule: &str, severity: Severity, place: Place, message: String) -> Self {
        Self {
            rule: rule.into(),
            severity,
            place,
            message,
            fix: None,
            is_fix_uncertain: false,
            missing: false,
            other: None,
        }
    }

    /// It belongs to no rule, so that no setting can let such a record be saved.
    pub(super) fn too_large(Excess { field, subfield, message }: Excess) -> Self {
        let ((field, tag), (subfield, code)) = (field.unzip(), subfield.unzip());
        let place = Place { tag: tag.map(Into::into), field, code, subfield, ..Place::default() };
        Self::new("too-large", Severity::Fatal, place, message)
    }

    /// The message after its place: `190a A year has 4 characters.`
    pub(crate) fn message_with_place(&self) -> String {
        format!("{} {}", self.place, self.message).trim().to_owned()
    }

    /// The same for the editor's screens: `190$a A year has 4 characters.`
    pub(crate) fn message_on_screen(&self) -> String {
        format!("{} {}", self.place.on_screen(), self.message).trim().to_owned()
    }

    /// Whether it says that the catalogue has such a record already.
    pub(crate) fn is_duplicate(&self) -> bool {
        self.rule.starts_with("duplicate")
    }

    /// The label of its fix, if that adds a reciprocal field to another record.
    pub(crate) fn reciprocal(&self) -> Option<&str> {
        self.other.as_ref()?.reciprocal.as_deref()
    }

    pub(crate) fn is_fatal(&self) -> bool {
        self.severity == Severity::Fatal
    }
}

/// `190a`, `200`, or nothing for the record as a whole.
impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let tag = self.tag.map(|tag| tag.to_string()).unwrap_or_default();
        out.pad(&self.code.map_or(tag.clone(), |code| format!("{tag}{code}")))
    }
}
