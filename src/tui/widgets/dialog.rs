//! A question with a few answers. Arrows and Enter answer it, so the keyboard's layout never
//! matters.

use anyhow::Result;
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;
use ratatui::widgets::Paragraph;
use unicode_width::UnicodeWidthStr;

use super::blocks::draw_popup;
use super::list::ListCursor;
use super::text::{WrappedLine, to_u16, wrap_lines};
use crate::tui::{Command, Context, Hint, Input, Question, Reply, Screen};

/// Esc closes it without an answer. The first choice starts out selected, so make it the safe one.
/// A choice that throws work away must go through [`Context::confirm_discard`].
pub(crate) struct Dialog<T> {
    title: String,
    text: Vec<WrappedLine>,
    choices: Vec<(String, Option<T>)>,
    cursor: ListCursor,
    reply: Reply<T>,
}

impl<T> Dialog<T> {
    pub(crate) fn new(title: String, text: &str) -> Self {
        let cursor = ListCursor::default();
        Self {
            title,
            text: WrappedLine::from_text(text),
            choices: Vec::new(),
            cursor,
            reply: Reply::default(),
        }
    }

    pub(crate) fn choice(mut self, label: String, answer: T) -> Self {
        self.choices.push((label, Some(answer)));
        self
    }

    /// A choice that is the same as going back.
    pub(crate) fn cancel(mut self, label: String) -> Self {
        self.choices.push((label, None));
        self
    }

    /// Starts with the last of the choices so far selected.
    pub(super) fn starting_at_last(mut self) -> Self {
        self.cursor.selected = self.choices.len().saturating_sub(1);
        self
    }
}

impl Dialog<()> {
    /// A message that the user must confirm with OK.
    pub(crate) fn notice(title: String, text: &str) -> Self {
        Self::new(title, text).choice(tr!("shell-ok"), ())
    }
}

impl<T: 'static> Question for Dialog<T> {
    type Answer = T;

    fn reply(&self) -> &Reply<Self::Answer> {
        &self.reply
    }
}

impl<T: 'static> Screen for Dialog<T> {
    fn handle(&mut self, input: Input, ctx: &mut Context) -> Result<()> {
        self.cursor.handle_choices(&input, self.choices.len());
        if self.cursor.accepts(&input, self.choices.len()) {
            match self.choices.get_mut(self.cursor.selected).and_then(|(_, answer)| answer.take()) {
                Some(answer) => self.reply.send(ctx, answer),
                None => ctx.close(),
            }
        }
        Ok(())
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, _: &Context) {
        let widest = self.choices.iter().map(|(label, _)| label.width() + 3).max().unwrap_or(0);
        let width = to_u16(widest.max(56)).min(area.width.saturating_sub(4));
        let (text, count) = (wrap_lines(&self.text, width), self.choices.len());
        let height = to_u16(text.len() + usize::from(!text.is_empty()) + count);
        let inside = draw_popup(frame, area, &self.title, width, height);
        let [text_area, list] = Layout::vertical([Fill(1), Length(to_u16(count))]).areas(inside);
        frame.render_widget(Paragraph::new(text), text_area);
        let rows = self.cursor.scroll_into(list, count).map(|at| Line::from(&*self.choices[at].0));
        self.cursor.draw_list(frame, "› ", rows.collect());
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        vec![Hint::new(10, Command::Accept), Hint::new(20, Command::Cancel)]
    }

    fn is_overlay(&self) -> bool {
        true
    }
}
