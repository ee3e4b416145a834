//! The field of the line that is being typed, which is unfinished and may lag behind the record.

use super::positions;
use crate::codec::text::escape;
use crate::editor::Editor;
use crate::editor::edits::equal_ends;
use crate::record::{Field, Tag};

impl Editor {
    /// The field of a line that is being typed. A `$` just before the cursor is about to get its
    /// code, so for now it counts as text, and the line is not marked.
    pub(super) fn field_being_typed(&self, line: &str, offset: Option<usize>) -> Field {
        let field = self.field_of_line(line);
        let halves = offset.filter(|_| field.tag == Tag::UNPARSED).map(|at| line.split_at(at));
        let retry = halves.and_then(|(before, after)| {
            Some(self.field_of_line(&format!(
                "{}{}{after}",
                before.strip_suffix('$')?,
                escape("$")
            )))
        });
        retry.filter(|it| it.tag != Tag::UNPARSED).unwrap_or(field)
    }

    /// `typed`, with the values that have filled themselves in since the typing in its line began.
    /// They are what `actual` has, and the line did not say one key `before`.
    pub(super) fn with_followed(&self, typed: &Field, before: &Field, actual: &Field) -> Field {
        let mut field = typed.clone();
        if before == actual || typed.tag != actual.tag || typed.control.is_some() {
            return field;
        }
        for which in (0..2).filter(|&which| typed.indicators[which] == before.indicators[which]) {
            field.indicators[which] = actual.indicators[which];
        }
        let rows = positions::rows_in(before, actual);
        let (head, tail) = equal_ends(&before.subfields, &typed.subfields);
        let ends = (1..=tail).map(|back| (rows.len() - back, typed.subfields.len() - back));
        for (old, new) in (0..head).map(|at| (at, at)).chain(ends) {
            if let Some(row) = rows[old] {
                field.subfields[new] = actual.subfields[row].clone();
            }
        }
        for (at, row) in actual.subfields.iter().enumerate() {
            if !rows.contains(&Some(at)) && typed.subfields.iter().all(|it| it.code != row.code) {
                self.insert_in_order(&mut field, row.clone());
            }
        }
        field
    }
}
