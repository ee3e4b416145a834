//! The record as text, in the form's place.
//!
//! A `TextArea` wraps, scrolls and draws the lines, and says where Up, Down and a click lead. It is
//! given only the lines near the cursor, so a long record costs no more to draw.

use std::ops::Range;

use anyhow::Result;
use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use ratatui::widgets::Widget;
use tui_textarea::{CursorMove, DataCursor, TextArea, WrapMode};

use super::line::{shortened, shown_width};
use super::{RecordForm, into_anyhow};
use crate::editor::Direction::{Back, Forward};
use crate::editor::TextUnit::{Edge, Letter, Word};
use crate::editor::{Editor, RecordText};
use crate::letters::printable;
use crate::record::Tag;
use crate::tui::widgets::to_u16;
use crate::tui::{Command, Context, Input, theme};

pub(crate) struct TextMode {
    pub(super) text: RecordText,
    /// The first line in view.
    top: usize,
    area: Rect,
    /// The lines as they were last drawn, for the mouse.
    drawn: Option<Window>,
    /// The column that Up and Down keep to across shorter lines.
    column: Option<usize>,
}

/// Some of the lines, wrapped.
struct Window {
    first: usize,
    textarea: TextArea<'static>,
}

impl RecordForm {
    pub(crate) fn is_text(&self) -> bool {
        self.text.is_some()
    }

    /// Turns the form into text, or the text into the form.
    pub(crate) fn toggle_text(&mut self) {
        match self.text.take() {
            Some(mode) => mode.text.close(&mut self.editor),
            None => {
                // A macro may move through the text before it is first drawn.
                let (text, area) = (RecordText::open(&mut self.editor), Rect::new(0, 0, 77, 14));
                self.text = Some(TextMode { text, top: 0, area, drawn: None, column: None });
            }
        }
    }

    /// A save runs after the key that asked for it, and may move the cursor. So this comes before
    /// the text is drawn or typed in.
    pub(crate) fn update_text(&mut self) {
        if let Some(mode) = &mut self.text {
            mode.text.follow_if_moved(&mut self.editor);
        }
    }

    /// Takes the input that types in the text or moves through it.
    pub(super) fn handle_in_text(&mut self, input: Input) -> Result<()> {
        let Some(mode) = &mut self.text else { return Ok(()) };
        let (editor, buffer, column) = (&mut self.editor, &mut self.input, mode.column.take());
        let (text, page) = (&mut mode.text, usize::from(mode.area.height).max(2) - 1);
        let command = match input {
            Input::Command(command) => command,
            Input::Char(letter) => {
                return into_anyhow(text.insert(editor, buffer, letter.encode_utf8(&mut [0; 4])));
            }
            Input::Paste(value) | Input::PasteLines(value) => {
                return into_anyhow(text.insert_value(editor, buffer, &value));
            }
            Input::Click(position) => {
                mode.click(editor, position);
                return Ok(());
            }
        };
        match command {
            Command::NewLine => into_anyhow(text.insert(editor, buffer, "\n"))?,
            Command::Backspace => into_anyhow(text.delete(editor, buffer, Back, Letter))?,
            Command::Delete => into_anyhow(text.delete(editor, buffer, Forward, Letter))?,
            Command::DeleteWord => into_anyhow(text.delete(editor, buffer, Back, Word))?,
            Command::DeleteToEnd => into_anyhow(text.delete(editor, buffer, Forward, Edge))?,
            Command::Right | Command::End if text.completion(editor).is_some() => {
                into_anyhow(editor.complete(buffer))?;
            }
            Command::Left => text.move_cursor(editor, buffer, Back, Letter),
            Command::Right => text.move_cursor(editor, buffer, Forward, Letter),
            Command::WordLeft => text.move_cursor(editor, buffer, Back, Word),
            Command::WordRight => text.move_cursor(editor, buffer, Forward, Word),
            Command::Home => text.move_cursor(editor, buffer, Back, Edge),
            Command::End => text.move_cursor(editor, buffer, Forward, Edge),
            Command::Top => text.go(editor, 0, 0),
            Command::Bottom => text.go(editor, RecordText::line_count(editor) - 1, usize::MAX),
            Command::Up => mode.move_rows(editor, -1, column),
            Command::Down => mode.move_rows(editor, 1, column),
            Command::PageUp => mode.move_rows(editor, -page.cast_signed(), column),
            Command::PageDown => mode.move_rows(editor, page.cast_signed(), column),
            _ => {}
        }
        Ok(())
    }

    /// Draws the text or the form. Returns whether there is more above, and below.
    pub(super) fn draw_record(
        &mut self,
        frame: &mut Frame,
        area: Rect,
        ctx: &Context,
    ) -> [bool; 2] {
        match &mut self.text {
            Some(mode) => mode.draw(frame, area, &self.editor, ctx.is_on_top()),
            None => self.view.draw(frame, area, &self.editor, ctx.is_on_top()),
        }
    }
}

impl TextMode {
    /// The text area of these lines, among which is the cursor's.
    fn window(&self, editor: &Editor, lines: Range<usize>) -> Window {
        let (first, end) = (lines.start, lines.end.min(RecordText::line_count(editor)));
        let visible = (first..end).map(|at| printable(&self.text.line(editor, at)).into_owned());
        let mut textarea = TextArea::new(visible.collect());
        textarea.set_wrap_mode(WrapMode::WordOrGlyph);
        textarea.set_cursor_style(theme::PLAIN);
        textarea.set_cursor_line_style(theme::PLAIN);
        textarea.set_selection_style(theme::SELECTED);
        let (number, offset) = self.text.cursor(editor);
        let line = self.text.line(editor, number);
        let jump = |offset: usize| {
            CursorMove::Jump(to_u16(number - first), to_u16(line[..offset].chars().count()))
        };
        if let Some(selected) = self.text.selected() {
            textarea.move_cursor(jump(selected.start));
            textarea.start_selection();
        }
        textarea.move_cursor(jump(offset));
        Window { first, textarea }
    }

    fn go(&mut self, editor: &mut Editor, first: usize, DataCursor(row, letters): DataCursor) {
        let line = self.text.line(editor, first + row);
        let offset = line.char_indices().nth(letters).map_or(line.len(), |(offset, _)| offset);
        self.text.go(editor, first + row, offset);
    }

    fn move_rows(&mut self, editor: &mut Editor, rows: isize, column: Option<usize>) {
        let (here, reach) = (self.text.cursor(editor).0, rows.unsigned_abs());
        let Window { first, textarea } =
            self.window(editor, here.saturating_sub(reach)..here + reach + 1);
        // A text area learns its width only by being drawn.
        let mut scratch = Buffer::empty(Rect::new(0, 0, self.area.width.max(1), 1));
        textarea.render(scratch.area, &mut scratch);
        let cursor = textarea.screen_cursor();
        let column = column.unwrap_or(cursor.col);
        self.go(
            editor,
            first,
            textarea.screen_to_data(cursor.row.saturating_add_signed(rows), column),
        );
        self.column = Some(column);
    }

    fn click(&mut self, editor: &mut Editor, position: Position) {
        let Some(Window { first, textarea }) = self.drawn.take() else { return };
        if (self.area.top()..self.area.bottom()).contains(&position.y)
            && position.x <= self.area.right()
        {
            let row =
                usize::from(position.y - self.area.y) + usize::from(textarea.scroll_offset().0);
            let column = usize::from(position.x.saturating_sub(self.area.x));
            self.go(editor, first, textarea.screen_to_data(row, column));
        }
    }

    fn draw(
        &mut self,
        frame: &mut Frame,
        whole: Rect,
        editor: &Editor,
        is_focused: bool,
    ) -> [bool; 2] {
        // The last column is for the cursor at the end of a full row.
        let [margin, area, _] = Layout::horizontal([Length(2), Fill(1), Length(1)]).areas(whole);
        if area.is_empty() {
            return [false; 2];
        }
        self.area = area;
        let (here, height) = (self.text.cursor(editor).0, usize::from(area.height));
        let count = RecordText::line_count(editor);
        let top = self.top.clamp((here + 1).saturating_sub(height), here);
        let top = top.min(count.saturating_sub(height / 2)).min(here);
        let window = self.window(editor, top..top + height + 1);
        let textarea = &window.textarea;
        frame.render_widget(textarea, area);
        let scrolled = usize::from(textarea.scroll_offset().0);
        let starts: Vec<DataCursor> =
            (scrolled..=scrolled + height).map(|row| textarea.screen_to_data(row, 0)).collect();
        for (at, (row, margin)) in area.rows().zip(margin.rows()).enumerate() {
            let DataCursor(line, letter) = starts[at];
            if at > 0 && starts[at - 1] == starts[at] {
                break;
            }
            let field = top + line;
            let findings = editor.findings().iter().filter(|it| !editor.is_deferred(it));
            let mut own = findings.filter(|it| it.location.is_some_and(|it| it.field == field));
            if let Some(gravest) = own.next().filter(|_| letter == 0 || at == 0) {
                let severity = gravest.finding.severity;
                frame.render_widget(
                    Span::styled(severity.to_string(), theme::severity(severity)),
                    margin,
                );
            }
            let is_unparsed =
                editor.record().fields.get(field).is_some_and(|it| it.tag == Tag::UNPARSED);
            let end = Some(starts[at + 1]).filter(|next| next.0 == line && next.1 > letter);
            let letters = letter..end.map_or(usize::MAX, |next| next.1);
            let written = self.text.line(editor, field);
            let doubtful = self.text.doubtful_words(editor, field);
            paint(frame.buffer_mut(), row, &written, letters, &doubtful, is_unparsed);
        }
        if is_focused {
            let cursor = textarea.screen_cursor();
            let (column, row) = (to_u16(cursor.col), to_u16(cursor.row.saturating_sub(scrolled)));
            let at = Position::new(area.x + column.min(area.width), area.y + row);
            frame.set_cursor_position(at);
            if let Some(rest) = self.text.completion(editor) {
                let room = Rect::new(at.x, at.y, area.right() - at.x, 1).intersection(area);
                let rest = printable(&rest);
                let rest = shortened(&rest, usize::from(room.width).saturating_sub(2));
                frame.render_widget(Span::styled(format!("{rest} →"), theme::SUGGESTED), room);
            }
        }
        self.top = top + starts[0].0;
        let more = [self.top > 0 || scrolled > 0, starts[height] != starts[height - 1]];
        self.drawn = Some(window);
        more
    }
}

/// Colours the tag and the subfield codes among these `letters` of a line, which fill `row`, and
/// underlines the `doubtful` bytes. A text area has one style for all its text.
fn paint(
    buffer: &mut Buffer,
    row: Rect,
    line: &str,
    letters: Range<usize>,
    doubtful: &[Range<usize>],
    is_unparsed: bool,
) {
    let mut x = row.x;
    for (at, letter) in line.char_indices().take(letters.end).skip(letters.start) {
        let style = match is_unparsed {
            true => theme::REMOVED,
            false if at < 3 || letter == '$' || line[..at].ends_with('$') => theme::TAG,
            false if doubtful.iter().any(|word| word.contains(&at)) => theme::DOUBTFUL,
            false => Style::new(),
        };
        let width = to_u16(shown_width(letter.encode_utf8(&mut [0; 4])));
        buffer.set_style(Rect { x, width, ..row }.intersection(row), style);
        x = x.saturating_add(width);
    }
}
