//! The open record as text, a field on each line.
//!
//! The record stays the only copy: every line is written from its field when it is needed, and
//! every key becomes ordinary edits. So findings, pickers, undo and drafts work as in the form, and
//! a line that nobody types in is never read back. Only the cursor's line is kept as it was typed.
//!
//! | Module | Its one job |
//! |---|---|
//! | `lines` | fields as lines and back; a line that is no field; replacing all the text |
//! | `typed` | the field of the line that is being typed |
//! | `positions` | a place in a line as a place in its field, and back |

mod lines;
mod positions;
mod typed;

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::edits::edits_between;
use super::history::Typing;
use super::{Cursor, Direction, EditResult, Editor, Location, TextBuffer, TextUnit};
use crate::codec::text::escape;
use crate::record::{Edit, Field, Tag};
use lines::line_of;

/// The text cursor, and the line that it is in. That line's number is the editor's own cursor's.
#[derive(Default)]
pub(crate) struct RecordText {
    line: String,
    /// What `line` says. The record's field also has the values that have followed from it.
    typed: Option<Field>,
    offset: usize,
    /// The value that typing would replace, such as a code that Tab has arrived in.
    selected: Option<Range<usize>>,
    /// The line above as it was when Enter split it, with the space that its field has lost.
    split: Option<String>,
    /// The editor's revision and cursor that `line` and `offset` stand for.
    seen: Option<(u64, Cursor)>,
    /// The last input was typing or a move in the line, so the line stays as it is.
    is_own_input: bool,
    /// The text has no folds. These come back with the form.
    folded: FxHashSet<Tag>,
}

impl RecordText {
    pub(crate) fn open(editor: &mut Editor) -> Self {
        let mut text = Self::default();
        text.follow(editor);
        text
    }

    /// Goes back to the form, which has no blank lines.
    pub(crate) fn close(mut self, editor: &mut Editor) {
        let fields = editor.record.fields.iter().enumerate().rev();
        let blank = fields.filter(|(_, field)| field.tag == Tag::UNPARSED && field.is_empty());
        let removals: Vec<Edit> = blank.map(|(field, _)| Edit::RemoveField { field }).collect();
        if !removals.is_empty() {
            editor.join_step(removals);
        }
        let field = editor.cursor.location.field;
        if let Some(Field { tag, .. }) = editor.field() {
            let starts_run = field == 0 || editor.record.fields[field - 1].tag != *tag;
            if !starts_run || editor.cursor.location != Location::indicators_of(field) {
                self.folded.remove(tag);
            }
        }
        editor.folded = self.folded;
    }

    /// Catches up with the editor, after any input. A picker or an undo may have changed the
    /// cursor's field, or moved the cursor.
    pub(crate) fn follow(&mut self, editor: &mut Editor) {
        self.folded.extend(editor.folded.drain());
        let now = Some((editor.revision(), editor.cursor));
        let is_current = self.seen == now && self.typed.as_ref() == editor.field();
        if !std::mem::take(&mut self.is_own_input) && !is_current {
            self.load(editor);
            self.offset_from_cursor(editor);
        }
        self.seen = now;
    }

    /// Catches up with what has happened since the last input, such as a refused save that took the
    /// cursor to another line. While the cursor is still in its row, the line stays as it was typed.
    pub(crate) fn follow_if_moved(&mut self, editor: &mut Editor) {
        let now = Some((editor.revision(), editor.cursor));
        if self.seen == now {
            return;
        }
        let part = editor.cursor.location.part;
        if self.typed.as_ref() == editor.field()
            && self.seen.is_some_and(|(_, seen)| seen.location.part == part)
        {
            self.seen = now;
        }
        self.is_own_input = false;
        self.follow(editor);
    }

    fn load(&mut self, editor: &Editor) {
        self.typed = editor.field().cloned();
        self.line = self.typed.as_ref().map(line_of).unwrap_or_default();
        (self.selected, self.split) = (None, None);
    }

    pub(crate) fn line_count(editor: &Editor) -> usize {
        editor.record.fields.len().max(1)
    }

    pub(crate) fn line(&self, editor: &Editor, number: usize) -> String {
        match number == editor.cursor.location.field {
            true => self.line.clone(),
            false => editor.record.fields.get(number).map(line_of).unwrap_or_default(),
        }
    }

    /// The number of the cursor's line, from 0, and its byte offset there.
    pub(crate) fn cursor(&self, editor: &Editor) -> (usize, usize) {
        (editor.cursor.location.field, self.offset)
    }

    pub(crate) fn selected(&self) -> Option<Range<usize>> {
        self.selected.clone()
    }

    /// Whether the cursor is in a value, and not in a tag, a code or an escape.
    pub(crate) fn is_in_value(&self) -> bool {
        let before = &self.line[..self.offset];
        before.contains('$') && !before.ends_with('$') && before.rfind('{') <= before.rfind('}')
    }

    /// The faint text after the cursor. There is room for it only at the end of a line.
    pub(crate) fn completion(&self, editor: &Editor) -> Option<String> {
        let is_at_end = self.offset == self.line.len() && self.is_in_value();
        let rest = is_at_end.then(|| editor.completion()).flatten()?;
        // The field has lost a space that was typed at the end of the line.
        match self.line.ends_with(' ') && editor.value_row().is_some_and(|it| !it.text.is_empty()) {
            true => rest.strip_prefix(' ').filter(|it| !it.is_empty()).map(str::to_owned),
            false => Some(rest),
        }
    }

    /// Moves to a place in any line. The line that is left is tidied.
    pub(crate) fn go(&mut self, editor: &mut Editor, number: usize, offset: usize) {
        if number != editor.cursor.location.field {
            editor.go(Location::indicators_of(number));
            self.load(editor);
        }
        self.offset = self.line.floor_char_boundary(offset);
        (self.selected, self.is_own_input) = (None, true);
        editor.history.typing = editor.history.typing.map(|_| Typing::Ended);
        self.cursor_from_offset(editor, editor.cursor.location.field);
    }

    pub(crate) fn move_cursor(
        &mut self,
        editor: &mut Editor,
        buffer: &mut dyn TextBuffer,
        direction: Direction,
        unit: TextUnit,
    ) {
        buffer.load(&self.line, self.offset, false);
        buffer.move_cursor(direction, unit);
        let here = editor.cursor.location.field;
        let leaves = buffer.offset() == self.offset && unit != TextUnit::Edge;
        match (editor.neighbour(here, direction).filter(|_| leaves), direction) {
            (Some(above), Direction::Back) => self.go(editor, above, usize::MAX),
            (Some(below), Direction::Forward) => self.go(editor, below, 0),
            (None, _) => self.go(editor, here, buffer.offset()),
        }
    }

    /// Types `text`, which may have line feeds.
    pub(crate) fn insert(
        &mut self,
        editor: &mut Editor,
        buffer: &mut dyn TextBuffer,
        text: &str,
    ) -> EditResult {
        let range = self.selected.clone().filter(|_| text != "\n" && text != " ");
        let range = range.unwrap_or(self.offset..self.offset);
        let (before, after) = (&self.line[..range.start], &self.line[range.end..]);
        let mut lines: Vec<String> =
            format!("{before}{text}").split('\n').map(str::to_owned).collect();
        let mut last = lines.pop().unwrap_or_default();
        if lines.is_empty() {
            buffer.load(&format!("{before}{after}"), before.len(), false);
            buffer.insert(text);
        } else {
            buffer.load(&format!("{last}{after}"), last.len(), false);
        }
        buffer.contents().clone_into(&mut last);
        let mut offset = buffer.offset();
        editor.escape_prices(&mut last, &mut offset);
        let split = lines.last().cloned();
        lines.push(last);
        let here = editor.cursor.location.field;
        let is_one_key = text.chars().nth(1).is_none();
        if !is_one_key {
            editor.history.typing = None;
        }
        self.replace(editor, here..here + 1, lines, offset, Typing::Letters)?;
        if !is_one_key || text == " " || text == "\n" {
            editor.history.typing = editor.history.typing.map(|_| Typing::Ended);
        }
        self.split = split;
        Ok(())
    }

    /// Types text that is meant as a value, so that `US $5` does not start a subfield.
    pub(crate) fn insert_value(
        &mut self,
        editor: &mut Editor,
        buffer: &mut dyn TextBuffer,
        value: &str,
    ) -> EditResult {
        match self.is_in_value() {
            true => self.insert(editor, buffer, &escape(value)),
            false => self.insert(editor, buffer, value),
        }
    }

    /// Deletes text. At the edge of a line, it joins the line with its neighbour.
    pub(crate) fn delete(
        &mut self,
        editor: &mut Editor,
        buffer: &mut dyn TextBuffer,
        direction: Direction,
        unit: TextUnit,
    ) -> EditResult {
        let here = editor.cursor.location.field;
        buffer.load(&self.line, self.offset, false);
        match self.selected.clone() {
            Some(Range { start, end }) => {
                buffer.load(&[&self.line[..start], &self.line[end..]].concat(), start, false);
            }
            None => buffer.delete(direction, unit),
        }
        let (range, line, offset) = if buffer.contents() != self.line {
            (here..here + 1, buffer.contents().to_owned(), buffer.offset())
        } else if let Some(other) = editor.neighbour(here, direction) {
            let mut neighbour = self.line(editor, other);
            if direction == Direction::Forward {
                (here..here + 2, format!("{}{neighbour}", self.line), self.line.len())
            } else {
                let as_split = self.split.take().filter(|it| it.trim_end() == neighbour);
                neighbour = as_split.unwrap_or(neighbour);
                (other..here + 1, format!("{neighbour}{}", self.line), neighbour.len())
            }
        } else {
            return Ok(());
        };
        self.replace(editor, range, vec![line], offset, Typing::Deleting)
    }

    /// Puts `lines` in the place of the lines in `range`, with the cursor in the last of them.
    fn replace(
        &mut self,
        editor: &mut Editor,
        mut range: Range<usize>,
        mut lines: Vec<String>,
        offset: usize,
        kind: Typing,
    ) -> EditResult {
        if editor.read_only {
            return Err(tr!("editor-read-only"));
        }
        range.end = range.end.min(editor.record.fields.len());
        let (mut edits, typed) = self.edits_for(editor, range.clone(), &lines, offset)?;
        let mut maintained = Vec::new();
        if !edits.is_empty() {
            let (typing, here) = (editor.history.typing, editor.cursor.location.field);
            if typing != Some(kind) {
                editor.begin_step()?;
            }
            if typing.is_some() {
                editor.undo_maintenance();
                let start = range.start + editor.cursor.location.field - here;
                range = start..start + range.len();
                edits = self.edits_for(editor, range.clone(), &lines, offset)?.0;
            }
            editor.history.typing = Some(kind);
            maintained = editor.extend_step(edits);
        }
        let mut cursor = Location::indicators_of(range.start + lines.len() - 1);
        maintained.iter().for_each(|edit| cursor.follow(edit));
        (self.line, self.typed, self.offset) = (lines.pop().unwrap_or_default(), typed, offset);
        (self.selected, self.split, self.is_own_input) = (None, None, true);
        self.cursor_from_offset(editor, cursor.field);
        Ok(())
    }

    /// The edits that turn the fields in `range` into `lines`, and what the last line says.
    fn edits_for(
        &self,
        editor: &Editor,
        range: Range<usize>,
        lines: &[String],
        offset: usize,
    ) -> EditResult<(Vec<Edit>, Option<Field>)> {
        let old = &editor.record.fields[range.clone()];
        let here = editor.cursor.location.field - range.start;
        let (mut new, mut typed, mut is_gone) = (Vec::new(), None, vec![true; old.len()]);
        for (number, line) in lines.iter().enumerate() {
            let reads = |at: usize| match at == here {
                true => *line == self.line,
                false => *line == line_of(&old[at]),
            };
            let is_kept = |&at: &usize| is_gone[at] && old[at].tag != Tag::UNPARSED && reads(at);
            if let Some(same) = (0..old.len()).find(is_kept) {
                is_gone[same] = false;
                typed = if same == here { self.typed.clone() } else { Some(old[same].clone()) };
                new.push(old[same].clone());
                continue;
            }
            let field =
                editor.field_being_typed(line, (number + 1 == lines.len()).then_some(offset));
            new.push(match self.typed.as_ref().zip(old.get(here)).filter(|_| number == 0) {
                Some((before, actual)) => editor.with_followed(&field, before, actual),
                None => field.clone(),
            });
            typed = Some(field);
        }
        match old.iter().zip(is_gone).find(|(it, is_gone)| *is_gone && editor.is_system(it.tag)) {
            Some((field, _)) => Err(tr!("editor-system-field", tag = field.tag)),
            None => Ok((edits_between(range.start, old, &new), typed)),
        }
    }
}
