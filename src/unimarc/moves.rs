//! Moves the fields and subfields whose tag or code differs between COMARC and UNIMARC.

use super::report::{Reason, Report};
use super::tables::Places;
use crate::record::{BLANK, Field, Path, Record, Subfield, SubfieldCode, Tag};

/// The moves that apply to one record in one direction.
pub(super) struct Moves<'a> {
    /// Each move's source and target.
    pub(super) made: Vec<(Path, Path)>,
    /// Paths that mean something else in the target format. Data found there is left out, unless it
    /// is moved.
    pub(super) taken: Vec<Path>,
    pub(super) differs: &'a Places,
}

impl Moves<'_> {
    pub(super) fn target(&self, tag: Tag, code: Option<SubfieldCode>) -> Option<Path> {
        let made = self.made.iter().find(|(from, _)| from.tag.matches(tag) && from.code == code);
        made.map(|&(_, to)| to)
    }

    fn is_taken(&self, tag: Tag, code: Option<SubfieldCode>) -> bool {
        self.taken.iter().any(|path| path.tag.matches(tag) && path.code == code)
    }

    /// The field's tag in the other format, if it has a place there.
    pub(super) fn tag(&self, tag: Tag) -> Option<Tag> {
        let stays = !self.is_taken(tag, None) && !self.differs.has_field(tag);
        self.target(tag, None).and_then(|to| to.tag.exact()).or(stays.then_some(tag))
    }

    /// Recodes the field's subfields, and takes out those that belong in another field.
    pub(super) fn subfields(&self, field: &mut Field, report: &mut Report) -> Vec<(Tag, Subfield)> {
        let tag = field.tag;
        let mut elsewhere = Vec::new();
        for mut subfield in std::mem::take(&mut field.subfields) {
            let code = subfield.code;
            match self.target(tag, Some(code)) {
                Some(to) => {
                    subfield.code = to.code.unwrap_or(code);
                    match to.tag.exact().filter(|&other| other != tag) {
                        Some(other) => elsewhere.push((other, subfield)),
                        None => field.subfields.push(subfield),
                    }
                }
                None if self.is_taken(tag, Some(code)) || self.differs.has(tag, code) => {
                    report.subfield(tag, &subfield, Reason::NoPlace);
                }
                None => field.subfields.push(subfield),
            }
        }
        elsewhere
    }
}

/// Adds a field where its tag belongs.
pub(super) fn insert(record: &mut Record, field: Field) {
    record.fields.insert(record.place_for(field.tag), field);
}

/// Adds a subfield to the first field with that tag, or to a new one.
pub(super) fn add_subfield(record: &mut Record, tag: Tag, subfield: Subfield) {
    add_subfield_under(record, (tag, [BLANK; 2]), subfield);
}

/// Like `add_subfield`, but a new field gets these indicators.
pub(super) fn add_subfield_under(
    record: &mut Record,
    (tag, indicators): (Tag, [char; 2]),
    subfield: Subfield,
) {
    match record.fields.iter_mut().find(|field| field.tag == tag) {
        Some(field) => field.subfields.push(subfield),
        None => insert(record, Field::new(tag, indicators, vec![subfield])),
    }
}
