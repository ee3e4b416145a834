//! Keeps a step from adding a field to records of a format that lacks it.
//!
//! `set 996f to 7` without a query also meets the names and the subjects, which have no holdings.

use std::borrow::Cow;

use super::{Step, StepAction};
use crate::batch::{BatchContext, Remarks};
use crate::record::{Dialect, Record, Tag};

impl Step {
    /// Carries out the step, unless that would give the record a field of another format. A local
    /// field that no format has may be added to any record.
    pub(in crate::batch) fn apply(
        &self,
        record: &mut Cow<Record>,
        context: BatchContext,
        remarks: &mut Remarks,
    ) {
        let has = |record: &Record, tag| record.fields.iter().any(|field| field.tag == tag);
        let is_of_other_format = |&tag: &Tag| {
            let mut formats = context.practice.definitions.formats.values();
            context.mask.format.field(tag).is_none()
                && formats.any(|format| format.field(tag).is_some())
                && record.dialect() == Dialect::Comarc
                && !has(record, tag)
        };
        let Some(tag) = self.tag_to_add().filter(is_of_other_format) else {
            return self.carry_out(record, context, remarks);
        };
        let mut trial = Cow::Borrowed(&**record);
        self.carry_out(&mut trial, context, &mut Remarks::default());
        if has(&trial, tag) {
            remarks.not_added.insert(tag);
        }
    }

    /// The tag of the field that the step makes where there is none.
    fn tag_to_add(&self) -> Option<Tag> {
        match &self.action {
            StepAction::AddField(template) => Some(template.tag()),
            StepAction::Set(_) | StepAction::AddSubfield(_) => self.target.tag.exact(),
            StepAction::MoveFields { tag, .. } | StepAction::MoveSubfields { tag, .. } => {
                tag.exact()
            }
            _ => None,
        }
    }
}
