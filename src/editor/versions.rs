//! Going over to another version of the open record, with the cursor in the field that it was in.

use std::sync::Arc;

use super::{Cursor, EditResult, Editor, Location};
use crate::check::Cause;
use crate::compare::find_field;
use crate::format::Mask;
use crate::record::Record;

impl Editor {
    /// Starts again from a newer version. Returns false if that lacks the cursor's field, and the
    /// cursor has therefore gone to the start.
    pub(crate) fn reopen(&mut self, mask: &Arc<Mask>, mut record: Record) -> bool {
        let (location, cursor) = (self.place_in(&mut record), self.cursor);
        let text = self.value_row().map(|row| row.text.to_owned());
        *self = Self {
            read_only: self.read_only,
            input_source: self.input_source,
            folded: std::mem::take(&mut self.folded),
            ..Self::open(&self.practice, mask, record)
        };
        let Some(location) = location else { return false };
        self.go(location);
        if self.value_row().map(|row| row.text) == text.as_deref() {
            self.cursor = Cursor { location: self.cursor.location, ..cursor };
        }
        true
    }

    /// Replaces the record with one that has a colleague's changes merged in. The undo history is
    /// cleared, because an undo would silently remove their work.
    pub(crate) fn accept_merge(&mut self, mut merged: Record) -> EditResult {
        let location = self.place_in(&mut merged);
        self.cursor.location = location.unwrap_or(self.cursor.location);
        self.replace_record(merged)?;
        if location.is_none() {
            self.go_to_start();
        }
        self.history.following.set_cause(Cause::Merge);
        self.history.forget_steps();
        self.mark_unsaved();
        Ok(())
    }

    /// Where the cursor's row is in another version of the record. If the row is empty, and so is
    /// missing from that version, it is added, so that the user can go on typing in it.
    fn place_in(&self, other: &mut Record) -> Option<Location> {
        let (mut part, own) = (self.cursor.location.part, self.field()?);
        let field = match self.field_in(other) {
            Some(field) => field,
            None if own.is_empty() => {
                let field = other.insertion_index(own.tag);
                other.fields.insert(field, own.clone());
                return Some(Location { field, part });
            }
            None if self.mask.repeatable(own.tag) => return None,
            None => other.fields_matching(own.tag).next()?.0,
        };
        if let Some(at) = part.subfield_mut().filter(|at| **at < own.subfields.len()) {
            let (row, rows) = (&own.subfields[*at], &mut other.fields[field].subfields);
            let above = own.subfields[..*at].iter().filter(|it| !it.is_empty());
            if row.is_empty() {
                *at = above.count().min(rows.len());
                rows.insert(*at, row.clone());
            } else {
                let mut same = (0..rows.len()).filter(|&it| rows[it].code == row.code);
                *at = same.nth(above.filter(|it| it.code == row.code).count()).unwrap_or(*at);
            }
        }
        Some(Location { field, part })
    }

    /// The position of the cursor's field in another version. Copies look alike, so a copy is known
    /// by its inventory number.
    fn field_in(&self, other: &Record) -> Option<usize> {
        let (own, found) =
            (self.field()?, find_field(&self.record, self.cursor.location.field, other));
        let code = self.conventions().ok().and_then(|it| Some(it.holdings.get(&own.tag)?.number));
        let Some((code, number)) = code.and_then(|code| Some((code, own.value(code)?))) else {
            return found;
        };
        let number_of = |at: usize| other.fields[at].value(code);
        let copies = other.fields_matching(own.tag).map(|(at, _)| at);
        let same = found.into_iter().chain(copies).find(|&at| number_of(at) == Some(number));
        same.or(found.filter(|&at| number_of(at).is_none()))
    }
}
