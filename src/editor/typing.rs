//! Typing and deleting at the cursor.
//!
//! The text itself is edited in a [`TextBuffer`], which the front end provides. The editor writes
//! the result into the record after every key, so that findings and undo keep up with it.

use super::history::Typing;
use super::{Cursor, Direction, EditResult, Editor, FieldPart, Location};
use crate::letters::{NON_SORTING_BEGIN, NON_SORTING_END, to_nfc};
use crate::limits;
use crate::record::{
    BLANK, EMBEDDING_CODE, Edit, Element, EmbeddedField, Excess, SubfieldCode, join_elements,
    parse_indicator, split_elements,
};

/// How far a move or an erasure goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextUnit {
    Letter,
    Word,
    Edge,
}

/// The value being typed, with its cursor and selection. Offsets are in bytes.
pub(crate) trait TextBuffer {
    /// Makes it hold this text and cursor, with all of the text selected or none.
    fn load(&mut self, text: &str, offset: usize, is_selected: bool);
    fn contents(&self) -> &str;
    fn offset(&self) -> usize;
    /// Types over the selection or at the cursor, and composes letters with their accents.
    fn insert(&mut self, text: &str);
    /// Deletes the selection or, if there is none, the text that the same move would cross.
    fn delete(&mut self, direction: Direction, unit: TextUnit);
    fn move_cursor(&mut self, direction: Direction, unit: TextUnit);
}

impl Editor {
    /// Brings `buffer` in line with the value at the cursor, which an undo or a move to another row
    /// may have changed. Returns false on an indicator, which has no text.
    fn load_into(&self, buffer: &mut dyn TextBuffer) -> bool {
        let Cursor { offset, replacing, .. } = self.cursor;
        self.value_row()
            .inspect(|value_row| buffer.load(value_row.text, offset, replacing))
            .is_some()
    }

    /// Types `text` at the cursor. On an indicator, each character sets one.
    pub(crate) fn type_text(&mut self, buffer: &mut dyn TextBuffer, text: &str) -> EditResult {
        self.refuse_folded()?;
        if let Ok(typed) = text.parse()
            && self.type_second_indicator(buffer, typed)?
        {
            return Ok(());
        }
        self.skipped_indicator = None;
        if !self.load_into(buffer) {
            for typed in text.chars().take(2) {
                if !self.type_second_indicator(buffer, typed)? {
                    self.type_indicator(buffer, typed)?;
                }
            }
            return Ok(());
        }
        if self.cursor.after_space && !text.starts_with(' ') {
            buffer.insert(" ");
        }
        buffer.insert(text);
        self.write(buffer.contents(), buffer.offset(), Typing::Letters)?;
        if text.ends_with(' ') || text.chars().nth(1).is_some() {
            self.history.typing = Some(Typing::Ended);
        }
        self.open_typed_field();
        Ok(())
    }

    /// Refuses to change folded fields, because the user could not see the change.
    pub(super) fn refuse_folded(&self) -> EditResult {
        self.fold_at(self.cursor.location.field).map_or(Ok(()), |_| Err(tr!("editor-folded")))
    }

    /// Types a paste, as a step of its own. A whole shelf mark fills its empty subfield.
    pub(crate) fn paste_text(&mut self, buffer: &mut dyn TextBuffer, text: &str) -> EditResult {
        self.refuse_folded()?;
        if self.value_row().is_none() && text.chars().count() > 2 {
            return Err(tr!("editor-not-in-text"));
        }
        self.history.typing = None;
        if let Location { field, part: FieldPart::Element(subfield, _) } = self.cursor.location
            && text.contains('\\')
            && self.record.fields[field].subfields[subfield].is_empty()
        {
            return self.change(vec![Edit::SetValue { field, subfield, value: text.into() }]);
        }
        self.type_text(buffer, text)
    }

    /// Puts `text` in the place of the value or the indicator at the cursor.
    pub(crate) fn set_text(&mut self, text: &str) -> EditResult {
        self.refuse_folded()?;
        if self.value_row().is_none() {
            return self.set_indicator(text.chars().next().map_or(BLANK, parse_indicator));
        }
        self.history.typing = None;
        let text = to_nfc(text);
        self.write(&text, text.len(), Typing::Ended)
    }

    /// Types the mark that opens non-sorting text or, when one is open, the mark that closes it.
    pub(crate) fn type_non_sorting_mark(&mut self, buffer: &mut dyn TextBuffer) -> EditResult {
        let value_row = self.value_row().ok_or_else(|| tr!("editor-not-in-text"))?;
        let before = value_row.text.get(..self.cursor.offset).unwrap_or_default();
        let open = before.rfind(NON_SORTING_BEGIN) > before.rfind(NON_SORTING_END);
        self.type_text(
            buffer,
            &String::from(if open { NON_SORTING_END } else { NON_SORTING_BEGIN }),
        )
    }

    pub(crate) fn delete_text(
        &mut self,
        buffer: &mut dyn TextBuffer,
        direction: Direction,
        unit: TextUnit,
    ) -> EditResult {
        self.refuse_folded()?;
        if std::mem::take(&mut self.cursor.after_space) && unit == TextUnit::Letter {
            return Ok(());
        }
        if direction == Direction::Back {
            self.deselect_text();
        }
        if !self.load_into(buffer) {
            return self.set_indicator(BLANK);
        }
        let length = buffer.contents().len();
        buffer.delete(direction, unit);
        if buffer.contents().len() == length {
            return Ok(());
        }
        self.write(buffer.contents(), buffer.offset(), Typing::Deleting)
    }

    /// Moves within the text. At its start or end, it moves on to the neighbouring row.
    pub(crate) fn move_in_text(
        &mut self,
        buffer: &mut dyn TextBuffer,
        direction: Direction,
        unit: TextUnit,
    ) {
        self.cursor.after_space = false;
        self.skipped_indicator = None;
        self.deselect_text();
        let Some(value_row) = self.value_row() else { return self.move_on_indicators(direction) };
        self.load_into(buffer);
        buffer.move_cursor(direction, unit);
        let offset = buffer.offset();
        let leaves = offset == self.cursor.offset || self.cursor.replacing;
        if !leaves || unit == TextUnit::Edge {
            self.cursor.offset = offset;
            self.cursor.replacing = false;
            self.history.typing = self.history.typing.map(|_| Typing::Ended);
            return;
        }
        let first = self.span().and_then(|span| {
            let inside =
                |location: &Location| location.part.subfield() >= Some(span.subfields.start);
            self.value_rows(value_row.location.field)
                .map(|value_row| value_row.location)
                .find(inside)
        });
        let head = self
            .head()
            .filter(|_| direction == Direction::Back && first == Some(value_row.location));
        match head
            .and_then(|head| (0..2).rfind(|&it| head.is_in_use(it)).map(|it| head.location(it)))
        {
            Some(indicator) => self.go(indicator),
            None => {
                let from = self.cursor.location;
                self.move_to_row(direction);
                if direction == Direction::Forward && self.cursor.location != from {
                    self.go_within(self.cursor.location, 0);
                }
            }
        }
    }

    fn move_on_indicators(&mut self, direction: Direction) {
        let FieldPart::Indicator { opening, indicator } = self.cursor.location.part else { return };
        let folded = self.fold_at(self.cursor.location.field).is_some();
        match (direction, indicator) {
            (Direction::Forward, _) if folded => self.toggle_fold(),
            (Direction::Forward, 0) | (Direction::Back, 1) => {
                self.cursor.location.part =
                    FieldPart::Indicator { opening, indicator: 1 - indicator };
            }
            _ => self.move_to_row(direction),
        }
    }

    /// Ends the typing in a row, and trims the spaces typed at its ends. Returns the maintenance
    /// edits that this caused, which may have moved rows.
    pub(crate) fn finish_typing(&mut self) -> Vec<Edit> {
        self.skipped_indicator = None;
        let typed = self.history.typing.take().and_then(|_| self.value_row());
        let Some(value_row) =
            typed.filter(|value_row| value_row.text.trim_matches(' ') != value_row.text)
        else {
            return Vec::new();
        };
        let edit = self.edit_setting(value_row.text.trim_matches(' '));
        let saved_record = value_row.text.trim_end_matches(' ').len();
        self.cursor.after_space = saved_record > 0 && self.cursor.offset > saved_record;
        self.extend_step(edit.into_iter().collect())
    }

    fn write(&mut self, text: &str, offset: usize, kind: Typing) -> EditResult {
        self.refuse_system_field()?;
        if matches!(self.cursor.location.part, FieldPart::Element(..)) && text.contains('\\') {
            return Err(tr!("editor-backslash"));
        }
        if text.len() > limits::VALUE_BYTES
            && self.value_row().is_none_or(|value_row| value_row.text.len() < text.len())
        {
            return Err(Excess::value_message());
        }
        let typing = self.history.typing;
        if typing != Some(kind) {
            self.begin_step()?;
        }
        if typing.is_some() {
            self.undo_maintenance();
        }
        let edit = self.edit_setting(text);
        self.history.typing = Some(kind);
        self.cursor = Cursor { location: self.cursor.location, offset, ..Cursor::default() };
        self.extend_step(edit.into_iter().collect());
        Ok(())
    }

    pub(super) fn refuse_system_field(&self) -> EditResult {
        match self.field().filter(|field| self.is_system(field.tag)) {
            Some(field) => Err(tr!("editor-system-field", tag = field.tag)),
            None => Ok(()),
        }
    }

    /// The edit that makes `text` the text at the cursor.
    fn edit_setting(&self, text: &str) -> Option<Edit> {
        let Location { field, part } = self.cursor.location;
        Some(match part {
            FieldPart::Indicator { .. } => return None,
            FieldPart::Control => {
                let mut new = self.field()?.clone();
                new.control = Some(text.into());
                Edit::ReplaceField { field, new }
            }
            FieldPart::Subfield(subfield) => Edit::SetValue { field, subfield, value: text.into() },
            FieldPart::Element(subfield, code) => {
                let value = self.with_element(subfield, code, text)?.into();
                Edit::SetValue { field, subfield, value }
            }
        })
    }

    /// The subfield's value with one element set. A new element takes its usual place.
    fn with_element(&self, subfield: usize, code: SubfieldCode, value: &str) -> Option<String> {
        let subfield = self.field()?.subfields.get(subfield)?;
        let usual = &self.definition(self.span()?.tag)?.subfield(subfield.code)?.elements;
        let rank = |code| usual.iter().position(|element| element.code == code);
        let mut elements: Vec<Element> = split_elements(&subfield.value).collect();
        let present = elements.iter().position(|element| element.code == code);
        elements.retain(|element| element.code != code);
        let at = present.unwrap_or_else(|| {
            elements.iter().rposition(|other| rank(other.code) < rank(code)).map_or(0, |at| at + 1)
        });
        if !value.is_empty() {
            elements.insert(at, Element { code, value });
        }
        Some(join_elements(elements, &subfield.value))
    }

    /// A tag typed into an empty opening subfield becomes an embedded field, ready to fill.
    fn open_typed_field(&mut self) {
        let field = self.cursor.location.field;
        let bare = self.field().filter(|field| self.embeds(field.tag)).and_then(|outer| {
            let typed = |inner: &EmbeddedField| outer.subfields[inner.opening].value.len() == 3;
            let inner = outer.embedded().find(|it| it.subfields.is_empty() && typed(it))?;
            Some((inner.opening, inner.head?.0))
        });
        if let Some((opening, tag)) = bare {
            let mut edits = vec![Edit::RemoveSubfield { field, subfield: opening }];
            edits.extend(self.embedding(opening, &self.mask.new_field(tag)));
            let end = opening + edits.len() - 1;
            self.history.typing = None;
            self.extend_step(edits);
            self.go(self.first_to_fill(field, opening..end));
            // The manuals write the indicators straight after the tag.
            if let Some(head) = self.head().filter(|head| head.first_in_use().is_some()) {
                self.go(head.location(0));
            }
        }
    }

    /// Whether the cursor is on a subfield that should open an embedded field, and does not yet.
    pub(crate) fn is_on_opening(&self) -> bool {
        self.field().is_some_and(|field| self.embeds(field.tag))
            && self.value_row().is_some_and(|value_row| value_row.code == Some(EMBEDDING_CODE))
    }
}
