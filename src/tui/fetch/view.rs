//! The boxes, the hits under them, and the chosen hit's display.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;
use unicode_width::UnicodeWidthStr;

use super::Fetch;
use super::hit::Hit;
use crate::sru::SearchField;
use crate::tui::screens::records;
use crate::tui::widgets::{
    SIDE_MARGINS, WrappedLine, draw_section, draw_text, draw_title, left_and_right, padded, to_u16,
    wrap_lines,
};
use crate::tui::{Context, theme};

impl Fetch {
    pub(super) fn draw_all(&mut self, frame: &mut Frame, area: Rect, ctx: &Context) {
        let title = format!("{} › {}", tr!("fetch-title"), self.servers[self.server].label);
        let body = draw_title(frame, area, &title, &self.state());
        let rest = self.draw_boxes(frame, body, ctx.is_on_top());
        let Some(hits) = &self.hits else { return };

        let rest = draw_section(frame, rest, "");
        let remarks = hits.remarks.iter().map(|remark| WrappedLine::styled(remark, theme::WARNING));
        let remarks = wrap_lines(&Vec::from_iter(remarks), body.inner(SIDE_MARGINS).width);
        let [top, rest] = Layout::vertical([Length(to_u16(remarks.len())), Fill(1)]).areas(rest);
        frame.render_widget(Paragraph::new(remarks), top.inner(SIDE_MARGINS));
        if hits.list.is_empty() {
            if hits.remarks.is_empty() && !hits.is_waiting() {
                draw_text(frame, rest.inner(SIDE_MARGINS), &tr!("fetch-no-hits"));
            }
            return;
        }

        let (list, preview) = records::split(frame, rest, &tr!("fetch-display"));
        let rows =
            hits.list[self.cursor.scroll_into(list, hits.list.len())].iter().map(|hit| match hit {
                Ok(hit) => hit_row(hit, list.width.saturating_sub(2), ctx),
                Err(cause) => Line::from(Span::styled(cause, theme::QUIET)),
            });
        self.cursor.draw_list(frame, " ", rows.collect());
        self.cursor.draw_scrollbar(frame);
        let display = match &hits.list[self.cursor.selected] {
            Ok(hit) => records::display(&hit.record, &hit.mask, ctx),
            Err(cause) => WrappedLine::from_text(cause),
        };
        records::draw_preview(frame, preview, &display);
    }

    fn state(&self) -> String {
        match &self.hits {
            Some(hits) if hits.is_waiting() => tr!("fetch-waiting"),
            Some(hits) if !hits.list.is_empty() => {
                tr!("fetch-place", at = self.cursor.selected + 1, total = hits.total)
            }
            _ => String::new(),
        }
    }

    /// Returns the area under them. A low window has room for the focused one alone.
    fn draw_boxes(&mut self, frame: &mut Frame, area: Rect, has_cursor: bool) -> Rect {
        let widest = SearchField::ALL.iter().map(|&by| label(by).width()).max().unwrap_or(0);
        let visible =
            if area.height < 8 { self.focus..self.focus + 1 } else { 0..self.boxes.len() };
        let [boxes, rest] = Layout::vertical([Length(to_u16(visible.len())), Fill(1)]).areas(area);
        for (at, row) in visible.zip(boxes.inner(SIDE_MARGINS).rows()) {
            let ((by, field), is_focused) = (&mut self.boxes[at], at == self.focus);
            let (style, pointer) =
                if is_focused { (theme::STRONG, " › ") } else { (theme::QUIET, "   ") };
            let label = vec![Span::styled(padded(&label(*by), widest), style), pointer.into()];
            field.draw(frame, row, label, is_focused && has_cursor);
        }
        rest
    }
}

fn label(by: SearchField) -> String {
    match by {
        SearchField::Isbn => tr!("fetch-isbn"),
        SearchField::Title => tr!("fetch-by-title"),
        SearchField::Name => tr!("fetch-by-name"),
    }
}

fn hit_row(hit: &Hit, width: u16, ctx: &Context) -> Line<'static> {
    let known = if hit.duplicates.is_empty() { String::new() } else { tr!("fetch-already") + "  " };
    let mask = Span::styled(format!("{:3}", hit.mask.short_name()), theme::QUIET);
    let right = Line::from(vec![Span::styled(known, theme::WARNING), mask]);
    left_and_right(records::heading(&hit.record, &hit.mask, ctx), right, width)
}
