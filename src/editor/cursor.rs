//! Where the cursor is, and its moves from row to row. Folded fields count as one stop.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::{Editor, FieldPart, FormRow, Location, ValueRow};
use crate::format::Length;
use crate::record::Tag;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cursor {
    pub(crate) location: Location,
    /// Bytes of the text before the cursor.
    pub(crate) offset: usize,
    /// The value is selected, so typing replaces it. A code, or another value of fixed length, is
    /// selected when the cursor arrives.
    pub(crate) replacing: bool,
    /// A trailing space was trimmed, for example by a save. It comes back if the typing goes on.
    pub(super) after_space: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Back,
    Forward,
}

impl Editor {
    pub(crate) fn cursor(&self) -> Cursor {
        self.cursor
    }

    /// Moves to the end of the text at `location`. A folded field stays folded.
    pub(crate) fn go(&mut self, location: Location) {
        let location =
            if location == self.cursor.location { location } else { self.leave_for(location) };
        self.cursor = Cursor { location, offset: usize::MAX, ..Cursor::default() };
        self.clamp_cursor();
        let is_typed_whole = |row: ValueRow| {
            let is_fixed =
                matches!(row.definition.and_then(|it| it.length), Some(Length::Exactly(_)));
            !row.text.is_empty()
                && (row.is_coded() || is_fixed && !self.input_source.is_version_1())
        };
        self.cursor.replacing = self
            .value_row()
            .is_some_and(|row| is_typed_whole(row) || self.is_filled_in(row.location));
        (self.start, self.skipped_indicator) = (None, None);
    }

    /// Moves to a place within the text at `location`.
    pub(crate) fn go_within(&mut self, location: Location, offset: usize) {
        self.go(location);
        self.deselect_text();
        if !self.cursor.replacing {
            self.cursor.offset = offset;
            self.clamp_cursor();
        }
    }

    /// Ends the selection of a value such as a year, to edit a part of it. A code stays selected,
    /// and so does a value that filled itself in.
    pub(super) fn deselect_text(&mut self) {
        self.cursor.replacing &=
            self.value_row().is_some_and(|row| row.is_coded() || self.is_filled_in(row.location));
    }

    /// Moves to `location`, unfolding what hides it.
    pub(crate) fn reveal(&mut self, location: Location) {
        if let Some(field) = self.record.fields.get(location.field) {
            self.folded.remove(&field.tag);
        }
        self.go(location);
    }

    /// Moves to the next or the previous row that holds text. At either end it stays.
    pub(crate) fn move_to_row(&mut self, direction: Direction) {
        let here = self.cursor.location;
        let mut rows =
            if self.fold_at(here.field).is_some() { Vec::new() } else { self.rows(here.field) };
        if direction == Direction::Back {
            rows.reverse();
        }
        let is_here = |row: &FormRow| match row {
            FormRow::Header(head) => head.location(0) == here || head.location(1) == here,
            FormRow::Value(value_row) => value_row.location == here,
            FormRow::Group(_) => false,
        };
        let near = rows.iter().skip_while(|row| !is_here(row)).skip(1).find_map(|row| match row {
            FormRow::Value(value_row) => {
                Some(value_row.location).filter(|&it| !self.is_new_to_macro(it))
            }
            FormRow::Header(_) | FormRow::Group(_) => None,
        });
        let far = || {
            let field = self.neighbour_to_edit(here.field, direction)?;
            let mut rows = self.value_rows(field).filter(|it| !self.is_new_to_macro(it.location));
            let value_row = match direction {
                Direction::Forward => rows.next(),
                Direction::Back => rows.next_back(),
            };
            Some(value_row.map_or(Location::indicators_of(field), |value_row| value_row.location))
        };
        self.go(near.or_else(far).unwrap_or(here));
    }

    /// Moves to the first row of the next or the previous field.
    pub(crate) fn move_to_field(&mut self, direction: Direction) {
        if let Some(field) = self.neighbour_to_edit(self.cursor.location.field, direction) {
            self.go(Location { field, part: FieldPart::Subfield(0) });
        }
    }

    /// Moves to the first or the last row of the record.
    pub(crate) fn go_to_edge(&mut self, direction: Direction) {
        self.go(match direction {
            Direction::Back => Location { field: 0, part: FieldPart::Subfield(0) },
            Direction::Forward => {
                Location { field: usize::MAX, part: FieldPart::Subfield(usize::MAX) }
            }
        });
    }

    /// Moves to the indicators of the field or, from there, back into it.
    pub(crate) fn go_to_indicators(&mut self) {
        match (self.head(), self.cursor.location.part) {
            (Some(_), FieldPart::Indicator { .. }) => self.move_to_row(Direction::Forward),
            (Some(head), _) => self.go(head.location(head.first_in_use().unwrap_or(0))),
            (None, _) => {}
        }
    }

    /// The field shown above or below this one. For folded fields, it is the first of them.
    pub(crate) fn neighbour(&self, field: usize, direction: Direction) -> Option<usize> {
        let own = self.fold_at(field).unwrap_or(field..field + 1);
        let next = match direction {
            Direction::Forward => own.end,
            Direction::Back => own.start.checked_sub(1)?,
        };
        (next < self.record.fields.len()).then(|| self.fold_at(next).map_or(next, |run| run.start))
    }

    fn neighbour_to_edit(&self, field: usize, direction: Direction) -> Option<usize> {
        std::iter::successors(self.neighbour(field, direction), |&at| self.neighbour(at, direction))
            .filter(|&at| !self.is_new_to_macro(Location::indicators_of(at)))
            .find(|&at| !self.is_system(self.record.fields[at].tag))
    }

    /// The run of folded fields that this one is in.
    pub(crate) fn fold_at(&self, field: usize) -> Option<Range<usize>> {
        let fields = &self.record.fields;
        let tag =
            fields.get(field).map(|field| field.tag).filter(|tag| self.folded.contains(tag))?;
        let start = fields[..field].iter().rposition(|other| other.tag != tag);
        let length = fields[field..].iter().position(|other| other.tag != tag);
        Some(start.map_or(0, |at| at + 1)..length.map_or(fields.len(), |length| field + length))
    }

    /// Folds the fields with the cursor's tag into one row, or unfolds them.
    pub(crate) fn toggle_fold(&mut self) {
        let Some(tag) = self.field().map(|field| field.tag) else { return };
        self.finish_typing();
        if !self.folded.remove(&tag) {
            self.folded.insert(tag);
        }
        self.go(Location { field: self.cursor.location.field, part: FieldPart::Subfield(0) });
    }

    /// Unfolds everything or, when nothing is folded, folds every repeated field.
    pub(crate) fn toggle_all_folds(&mut self) {
        self.finish_typing();
        let repeated = self.record.fields.windows(2).filter(|pair| pair[0].tag == pair[1].tag);
        let repeated: Vec<Tag> = repeated.map(|pair| pair[0].tag).collect();
        if std::mem::take(&mut self.folded).is_empty() {
            self.folded.extend(repeated);
        }
        self.clamp_cursor();
    }

    /// Ends the typing in the cursor's row. That may add or remove rows, so it returns `location`
    /// adjusted for them. The row counts as passed only if the cursor goes on down the form.
    fn leave_for(&mut self, mut location: Location) -> Location {
        for edit in &self.finish_typing() {
            location.follow(edit);
        }
        let order = |location: Location| (location.field, location.part.subfield());
        let passed = self.value_row().filter(|row| order(location) >= order(row.location));
        if let Some((tag, code)) = passed.map(|row| (row.tag, row.code)) {
            self.checks.visit(tag, code);
        }
        location
    }

    /// Puts the cursor on the nearest place that exists, and between two letters.
    pub(super) fn clamp_cursor(&mut self) {
        let field = self.cursor.location.field.min(self.record.fields.len().saturating_sub(1));
        self.cursor.location.field = field;
        if let Some(run) = self.fold_at(field) {
            self.cursor =
                Cursor { location: Location::indicators_of(run.start), ..Cursor::default() };
            return;
        }
        let part = self.cursor.location.part;
        if let FieldPart::Indicator { opening, .. } = part
            && self.span().is_some_and(|span| span.opening == opening)
        {
            self.cursor = Cursor { location: self.cursor.location, ..Cursor::default() };
            return;
        }
        let nearest = self
            .value_row()
            .or_else(|| {
                self.value_rows(field)
                    .find(|value_row| value_row.location.part.subfield() >= part.subfield())
            })
            .or_else(|| self.value_rows(field).next_back());
        let Some(ValueRow { location, text, .. }) = nearest else {
            self.cursor = Cursor { location: Location::indicators_of(field), ..Cursor::default() };
            return;
        };
        let wanted = if location == self.cursor.location { self.cursor.offset } else { usize::MAX };
        let mut starts = text.grapheme_indices(true).map(|(start, _)| start);
        let offset = match wanted < text.len() {
            true => starts.find(|&start| start >= wanted).unwrap_or(text.len()),
            false => text.len(),
        };
        self.cursor = Cursor { location, offset, ..self.cursor };
    }
}
