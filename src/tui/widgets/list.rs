//! The chosen row of a list, and the part of the list that is in view.

use std::ops::Range;

use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{List, ListState, Table, TableState};

use super::blocks::draw_scrollbar;
use super::text::{fit, to_u16};
use crate::tui::{Command, Input, theme};

/// The selection in a list whose rows the screen holds.
///
/// `List` and `Table` want all of their rows on every frame, and a file can have a million. So this
/// works out which rows are in view, and the widgets are given only those.
#[derive(Clone, Debug, Default)]
pub(crate) struct ListCursor {
    pub(crate) selected: usize,
    top: usize,
    length: usize,
    area: Rect,
}

impl ListCursor {
    /// Moves for the arrows, the page keys and a click. Returns whether it was such input.
    pub(crate) fn handle(&mut self, input: &Input, length: usize) -> bool {
        let page = usize::from(self.area.height).max(2) - 1;
        let target = match input {
            Input::Command(Command::Up) => self.selected.saturating_sub(1),
            Input::Command(Command::Down) => self.selected + 1,
            Input::Command(Command::PageUp) => self.selected.saturating_sub(page),
            Input::Command(Command::PageDown) => self.selected + page,
            Input::Command(Command::Top | Command::Home) => 0,
            Input::Command(Command::Bottom | Command::End) => length,
            Input::Click(position) => match self.row_at(*position, length) {
                Some(row) => row,
                None => return false,
            },
            _ => return false,
        };
        self.selected = target.min(length.saturating_sub(1));
        true
    }

    /// Whether the input opens the chosen row: Enter, or a click on the row that is already chosen.
    pub(crate) fn accepts(&self, input: &Input, length: usize) -> bool {
        match input {
            Input::Click(position) => self.row_at(*position, length) == Some(self.selected),
            input => *input == Input::Command(Command::Accept) && self.selected < length,
        }
    }

    /// Chooses a row and keeps it on the same line of the screen, after the list has been read
    /// again.
    pub(crate) fn move_with_view(&mut self, selected: usize) {
        self.top = selected.saturating_sub(self.selected.saturating_sub(self.top));
        self.selected = selected;
    }

    /// Chooses a row and puts it near the top, under the two before it.
    pub(crate) fn jump(&mut self, selected: usize) {
        (self.selected, self.top) = (selected, selected.saturating_sub(2));
    }

    /// How many rows were last in view.
    pub(crate) fn height(&self) -> usize {
        self.area.height.into()
    }

    fn row_at(&self, position: Position, length: usize) -> Option<usize> {
        let row = self.top + usize::from(position.y.checked_sub(self.area.y)?);
        (self.area.contains(position) && row < length).then_some(row)
    }

    /// Scrolls the selected row into `area`, and returns the positions of the rows in view.
    pub(crate) fn scroll_into(&mut self, area: Rect, length: usize) -> Range<usize> {
        let height = usize::from(area.height).max(1);
        (self.area, self.length) = (area, length);
        self.selected = self.selected.min(length.saturating_sub(1));
        self.top = self.top.min(length.saturating_sub(height));
        self.top = self.top.clamp((self.selected + 1).saturating_sub(height), self.selected);
        self.top..length.min(self.top + height)
    }

    /// Draws the rows that [`Self::scroll_into`] named. `marker` stands before the selected one,
    /// and the others are indented to match.
    pub(crate) fn draw_list(&self, frame: &mut Frame, marker: &'static str, rows: Vec<Line>) {
        let width = self.area.width.saturating_sub(to_u16(marker.chars().count()));
        let list = List::new(rows.into_iter().map(|row| fit(row, width)))
            .highlight_style(highlight())
            .highlight_symbol(marker);
        let mut state = ListState::default().with_selected(Some(self.selected - self.top));
        frame.render_stateful_widget(list, self.area, &mut state);
    }

    /// Draws a table of the rows that [`Self::scroll_into`] named.
    pub(crate) fn draw_table(&self, frame: &mut Frame, table: Table) {
        let table = table.row_highlight_style(highlight()).highlight_symbol(" ");
        let mut state = TableState::new().with_selected(self.selected - self.top);
        frame.render_stateful_widget(table, self.area, &mut state);
    }

    pub(crate) fn draw_scrollbar(&self, frame: &mut Frame) {
        draw_scrollbar(frame, self.area, self.top, self.length);
    }

    /// For a few choices, Left, Right, Tab and Shift-Tab also move up and down.
    pub(crate) fn handle_choices(&mut self, input: &Input, length: usize) {
        let input = match input {
            Input::Command(Command::Left | Command::Previous) => &Input::Command(Command::Up),
            Input::Command(Command::Right | Command::Next) => &Input::Command(Command::Down),
            other => other,
        };
        self.handle(input, length);
    }
}

/// The selected row loses its own colours, so that it is one even band.
fn highlight() -> Style {
    Style::reset().patch(theme::SELECTED)
}
