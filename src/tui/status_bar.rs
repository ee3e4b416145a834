//! The bottom of the window: a message if there is one, or else the keys that are useful now.

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use crate::tui::widgets::{SIDE_MARGINS, WrappedLine, to_u16};
use crate::tui::{Command, Context, Hint, Screen, commands, theme};

const MAX_ROWS: u16 = 6;

#[derive(Default)]
pub(super) struct StatusBar {
    /// Where each hint was last drawn, for the mouse.
    hint_areas: Vec<(Rect, Command)>,
}

impl StatusBar {
    pub(super) fn hint_at(&self, position: Position) -> Option<Command> {
        let found = self.hint_areas.iter().find(|(area, _)| area.contains(position));
        found.map(|(_, command)| *command)
    }

    /// Draws the bar, and returns the area that is left for the screen.
    pub(super) fn draw(&mut self, frame: &mut Frame, screen: &dyn Screen, ctx: &Context) -> Rect {
        let window = frame.area();
        let modes = modes(screen, ctx);
        let width = window.inner(SIDE_MARGINS).width.saturating_sub(to_u16(modes.width()));
        let message = ctx.status.as_ref().map_or_else(Vec::new, |status| {
            let mark = if status.is_warning { "! " } else { "" };
            let text = status.text.split('\n').map(str::trim).collect::<Vec<_>>().join(" ");
            let spans = vec![Span::styled(mark, theme::FATAL), Span::styled(text, theme::STRONG)];
            WrappedLine::new(spans).hanging(mark.len()).wrapped(width)
        });
        let has_hints = ctx.status.as_ref().is_none_or(|status| status.keeps_hints);
        let rows = to_u16(message.len() + usize::from(has_hints));
        let rows = rows.min(window.height - 3).min(MAX_ROWS);
        let [body, bar] = Layout::vertical([Fill(1), Length(rows)]).areas(window);
        let bar = bar.inner(SIDE_MARGINS);
        let [_, last_row] = Layout::vertical([Fill(1), Length(1)]).areas(bar);
        let [hints, modes_area] = Layout::horizontal([Length(width), Fill(1)]).areas(last_row);
        self.hint_areas.clear();
        if message.len() < rows.into() {
            self.draw_hints(frame, hints, screen, ctx);
        }
        frame.render_widget(Paragraph::new(message), bar);
        frame.render_widget(modes, modes_area);
        body
    }

    /// Draws as many hints as fit. The palette's always does, since it leads to all the others.
    fn draw_hints(&mut self, frame: &mut Frame, area: Rect, screen: &dyn Screen, ctx: &Context) {
        let with_key = |hint: Hint| {
            let keys = ctx.keymap.keys_for(hint.command, screen.keymap_section()).next()?;
            let key = Span::styled(keys.short_name(), theme::KEY);
            Some((hint.command, Line::from(vec![key, format!(" {}", hint.label).into()])))
        };
        let palette = with_key(Hint::new(0, Command::Palette)).filter(|_| !screen.is_overlay());
        let reserved = palette.as_ref().map_or(0, |(_, line)| line.width());
        let mut room = usize::from(area.width).saturating_sub(reserved);
        let fits = |(_, line): &(Command, Line)| {
            room.checked_sub(line.width() + 2).map(|left| room = left).is_some()
        };
        let hints = commands::hints(screen, ctx).into_iter().filter_map(with_key);
        let hints: Vec<_> = hints.filter(fits).chain(palette).collect();
        let widths = hints.iter().map(|(_, line)| to_u16(line.width()));
        let areas = Layout::horizontal(widths).spacing(2).split(area);
        for ((command, line), &area) in hints.into_iter().zip(areas.iter()) {
            frame.render_widget(line, area);
            self.hint_areas.push((area, command));
        }
    }
}

/// The signs that a macro is being recorded and that the Cyrillic switch is on.
fn modes(screen: &dyn Screen, ctx: &Context) -> Line<'static> {
    let mut modes = Line::default();
    if ctx.recording.is_some() {
        modes.push_span(Span::styled(format!(" ● {}", tr!("shell-recording")), theme::FATAL));
    }
    if ctx.cyrillic.is_on {
        let style = if screen.types_latin() { theme::QUIET } else { theme::SELECTED };
        modes.extend([Span::raw(" "), Span::styled(" Ћир ", style)]);
    }
    modes
}
