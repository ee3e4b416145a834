//! Text to read, which may be longer than the window.

use anyhow::Result;
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;
use ratatui::widgets::Paragraph;

use super::blocks::{SIDE_MARGINS, draw_scrollbar, draw_title};
use super::text::{WrappedLine, wrap_lines};
use crate::tui::{Command, Context, Hint, Input, Question, Reply, Screen};

/// Wrapped text that scrolls, for a part of a screen.
#[derive(Default)]
pub(crate) struct ScrollText {
    lines: Vec<WrappedLine>,
    rows: Vec<Line<'static>>,
    area: Rect,
    top: usize,
}

impl ScrollText {
    pub(crate) fn new(lines: Vec<WrappedLine>) -> Self {
        Self { lines, ..Self::default() }
    }

    /// Scrolls for the arrows and the page keys. Returns whether it was such input.
    pub(crate) fn handle(&mut self, input: &Input) -> bool {
        let page = usize::from(self.area.height).max(2) - 1;
        self.top = match input {
            Input::Command(Command::Up) => self.top.saturating_sub(1),
            Input::Command(Command::Down) => self.top.saturating_add(1),
            Input::Command(Command::PageUp) => self.top.saturating_sub(page),
            Input::Command(Command::PageDown) | Input::Char(' ') => self.top.saturating_add(page),
            Input::Command(Command::Top | Command::Home) => 0,
            Input::Command(Command::Bottom | Command::End) => usize::MAX,
            _ => return false,
        };
        true
    }

    pub(crate) fn draw(&mut self, frame: &mut Frame, area: Rect) {
        let text_area = area.inner(SIDE_MARGINS);
        if text_area.width != self.area.width {
            self.rows = wrap_lines(&self.lines, text_area.width);
        }
        self.area = text_area;
        self.top = self.top.min(self.rows.len().saturating_sub(area.height.into()));
        let visible = self.rows.iter().skip(self.top).take(area.height.into()).cloned();
        frame.render_widget(Paragraph::new(Vec::from_iter(visible)), text_area);
        draw_scrollbar(frame, area, self.top, self.rows.len());
    }

    /// Which rows were last drawn, such as `1-22/60 ↓`; nothing when all of them were.
    pub(crate) fn place(&self) -> String {
        let (last, all) = (self.top + usize::from(self.area.height), self.rows.len());
        match (self.top, last < all) {
            (0, false) => String::new(),
            (top, more) => format!("{}-{last}/{all} {}", top + 1, if more { '↓' } else { '↑' }),
        }
    }
}

/// A whole screen of text. It may offer commands, and then answers with the one that was given.
pub(crate) struct Pager {
    title: String,
    text: ScrollText,
    offers: Vec<Hint>,
    reply: Reply<Command>,
}

impl Pager {
    pub(crate) fn new(title: String, lines: Vec<WrappedLine>) -> Self {
        Self { title, text: ScrollText::new(lines), offers: Vec::new(), reply: Reply::default() }
    }

    pub(crate) fn offer(mut self, command: Command, label: String) -> Self {
        self.offers.push(Hint::labelled(10, command, label));
        self
    }

    pub(crate) fn offers(&self, command: Command) -> bool {
        self.offers.iter().any(|offer| offer.command == command)
    }
}

impl Question for Pager {
    type Answer = Command;

    fn reply(&self) -> &Reply<Self::Answer> {
        &self.reply
    }
}

impl Screen for Pager {
    fn handle(&mut self, input: Input, ctx: &mut Context) -> Result<()> {
        if input == Input::Command(Command::Accept) && self.offers.is_empty() {
            ctx.close();
        }
        self.text.handle(&input);
        Ok(())
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, _: &Context) {
        let [title, body] = Layout::vertical([Length(1), Fill(1)]).areas(area);
        self.text.draw(frame, body);
        draw_title(frame, title, &self.title, &self.text.place());
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        self.offers.iter().cloned().chain([Hint::new(20, Command::Cancel)]).collect()
    }
}
