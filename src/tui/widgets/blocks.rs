//! The title bar, section lines, popups and scrollbars, so that they look alike on every screen.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::style::Color;
use ratatui::text::Span;
use ratatui::widgets::{
    Block, Borders, Clear, Padding, Paragraph, Scrollbar, ScrollbarOrientation, ScrollbarState,
};

use super::text::{fit, left_and_right};
use crate::tui::theme;

/// Text keeps one column away from each edge of its area.
pub(crate) const SIDE_MARGINS: Margin = Margin::new(1, 0);

/// Draws the screen's top line, and returns the area under it.
pub(crate) fn draw_title(frame: &mut Frame, area: Rect, left: &str, right: &str) -> Rect {
    let [bar, body] = Layout::vertical([Length(1), Fill(1)]).areas(area);
    let block = Block::new().padding(Padding::horizontal(1)).style(theme::SELECTED);
    let line = left_and_right(Span::styled(left, theme::STRONG), right, block.inner(bar).width);
    frame.render_widget(Paragraph::new(line).block(block), bar);
    body
}

/// A line across the top of an area, with a heading in it: `─ Display ───`. It may be empty.
pub(crate) fn section_block(heading: &str) -> Block<'static> {
    let block = Block::new().borders(Borders::TOP).border_style(theme::QUIET);
    if heading.is_empty() { block } else { block.title(format!("─ {heading} ")) }
}

/// Draws a [`section_block`] within the side margins, and returns all of `area` under its line.
pub(crate) fn draw_section(frame: &mut Frame, area: Rect, heading: &str) -> Rect {
    let block = section_block(heading);
    frame.render_widget(&block, area.inner(SIDE_MARGINS));
    block.inner(area)
}

/// Draws an empty box with this much room inside, or as much as `area` allows, and returns that
/// room. In a low window the box takes the whole area.
pub(crate) fn draw_popup(
    frame: &mut Frame,
    area: Rect,
    title: &str,
    width: u16,
    height: u16,
) -> Rect {
    if area.height < 7 {
        frame.render_widget(Clear, area);
        return draw_title(frame, area, title, "").inner(SIDE_MARGINS);
    }
    let width = width.saturating_add(4).min(area.width);
    let height = height.saturating_add(2).min(area.height);
    let (x, y) = (area.x + (area.width - width) / 2, area.y + (area.height - height) / 3);
    let popup = Rect::new(x, y, width, height);
    let title = Span::styled(format!(" {title} "), theme::STRONG.fg(Color::Reset));
    let block = Block::bordered()
        .border_style(theme::TAG)
        .padding(Padding::horizontal(1))
        .title(fit(title, width.saturating_sub(2)));
    let inside = block.inner(popup);
    frame.render_widget(Clear, popup.outer(SIDE_MARGINS).intersection(area));
    frame.render_widget(block, popup);
    inside
}

/// Draws a scrollbar in the last column of `area`, unless all of the `total` rows are in view.
pub(crate) fn draw_scrollbar(frame: &mut Frame, area: Rect, top: usize, total: usize) {
    let hidden = total.saturating_sub(area.height.into());
    if hidden > 0 && !area.is_empty() {
        let bar = Scrollbar::new(ScrollbarOrientation::VerticalRight)
            .begin_symbol(None)
            .end_symbol(None)
            .track_symbol(None)
            .thumb_symbol("┃")
            .thumb_style(theme::QUIET);
        frame.render_stateful_widget(bar, area, &mut ScrollbarState::new(hidden + 1).position(top));
    }
}
