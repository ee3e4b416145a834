//! Changing the open record's mask, converting it, and copying it.

use std::sync::Arc;

use super::conventions::is_listed;
use super::{EditResult, Editor};
use crate::format::Mask;
use crate::record::{Edit, Field, Record};

impl Editor {
    /// Changes the mask. What was typed stays, and the findings show what no longer fits.
    /// Defaults that were left alone become the new mask's, and its empty form is added.
    pub(crate) fn change_mask(&mut self, mask: &Arc<Mask>) -> EditResult {
        self.finish_typing();
        self.begin_step()?;
        let old = std::mem::replace(&mut self.mask, Arc::clone(mask));
        self.checks.outdate();
        let mut edits = Vec::new();
        for (field, present) in self.record.fields.iter().enumerate().rev() {
            let tag = present.tag;
            if present.is_empty() && !mask.field_presence(tag).is_allowed() {
                edits.push(Edit::RemoveField { field });
                continue;
            }
            let rows = present.subfields.iter().enumerate().rev();
            for (subfield, row) in rows.filter(|(_, it)| it.value == old.default(tag, it.code)) {
                match mask.default(tag, row.code) {
                    "" if mask.presence(tag, row.code).is_allowed() => {}
                    "" => edits.push(Edit::RemoveSubfield { field, subfield }),
                    value => edits.push(Edit::SetValue { field, subfield, value: value.into() }),
                }
            }
        }
        self.extend_step(edits);
        for new in mask.new_record().fields {
            self.add_to_form(new, &old);
        }
        Ok(())
    }

    /// Adds a field of the mask's form or, where the record has it, the rows that it lacks.
    /// A default that the `old` mask had too was left out on purpose, and stays out.
    fn add_to_form(&mut self, mut new: Field, old: &Mask) {
        for row in new.subfields.iter_mut().filter(|it| it.value == old.default(new.tag, it.code)) {
            row.value.clear();
        }
        let Some((field, _)) = self.record.fields_matching(new.tag).next() else {
            self.extend_step(vec![Edit::InsertField {
                field: self.record.insertion_index(new.tag),
                new,
            }]);
            return;
        };
        for row in new.subfields {
            let present = &self.record.fields[field].subfields;
            if present.iter().all(|it| it.code != row.code) {
                let subfield = self.insertion_index(new.tag, row.code, present);
                self.extend_step(vec![Edit::InsertSubfield { field, subfield, new: row }]);
            }
        }
    }

    /// Replaces the record and its mask together, as a conversion does.
    pub(crate) fn convert_to(&mut self, record: Record, mask: &Arc<Mask>) -> EditResult {
        self.replace_record(record)?;
        self.mask = Arc::clone(mask);
        self.go_to_start();
        Ok(())
    }

    /// The record for a copy or a template: without its ID, its holdings and the other data that
    /// `editor.toml` lists as belonging to the original alone.
    pub(crate) fn copy_without_identity(&mut self) -> EditResult<Record> {
        self.finish_typing();
        self.refuse_unparsed()?;
        let rules = self.conventions()?.copy;
        let mut record = self.record.without_id();
        self.practice.links.remove_past_ids(&mut record, &self.mask);
        record.fields.retain(|field| {
            !field
                .non_empty_subfields()
                .any(|it| is_listed(&rules.drop_fields_with, field.tag, it.code))
        });
        record.fields.retain_mut(|Field { tag, subfields, control, .. }| {
            subfields.retain(|subfield| !is_listed(&rules.drop, *tag, subfield.code));
            for subfield in subfields.iter_mut().filter(|it| is_listed(&rules.reset, *tag, it.code))
            {
                *subfield = self.mask.new_subfield(*tag, subfield.code);
            }
            control.is_some() || !subfields.is_empty()
        });
        Ok(record)
    }
}
