//! Fields that two people changed differently, side by side, for a choice one at a time.

use std::sync::Arc;

use anyhow::Result;
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use crate::compare::{Conflict, Merge, Side};
use crate::format::Mask;
use crate::record::{Field, Record, display_indicator};
use crate::tui::widgets::{
    ListCursor, SIDE_MARGINS, WrappedLine, draw_title, section_block, to_u16, wrap_lines,
};
use crate::tui::{Command, Context, Hint, Input, Question, Reply, Screen, theme};

pub(super) struct Conflicts {
    merge: Merge,
    mask: Arc<Mask>,
    who: String,
    chosen: Vec<Side>,
    cursor: ListCursor,
    /// The current conflict has been on the screen. Keys typed before that choose nothing.
    is_drawn: bool,
    reply: Reply<Resolved>,
}

pub(super) struct Resolved {
    pub(super) record: Record,
    /// The colleague's version of some field was chosen over the user's own.
    pub(super) drops_mine: bool,
}

impl Conflicts {
    pub(super) fn new(merge: Merge, mask: Arc<Mask>, who: String) -> Self {
        Self {
            merge,
            mask,
            who,
            chosen: Vec::new(),
            cursor: ListCursor::default(),
            is_drawn: false,
            reply: Reply::default(),
        }
    }

    fn current(&self) -> Option<&Conflict> {
        self.merge.conflicts().get(self.chosen.len())
    }

    fn choose(&mut self, side: Side, ctx: &mut Context) -> Result<()> {
        self.chosen.push(side);
        (self.cursor.selected, self.is_drawn) = (0, false);
        if self.current().is_none() {
            let drops_mine = self.chosen.contains(&Side::Theirs);
            self.reply.send(ctx, Resolved { record: self.merge.resolve(&self.chosen), drops_mine });
        }
        Ok(())
    }

    fn choices(&self) -> Vec<(Side, String)> {
        let mut choices = vec![
            (Side::Mine, tr!("form-conflict-keep-mine")),
            (Side::Theirs, tr!("form-conflict-keep-theirs", who = self.who)),
        ];
        let may_be_two = |it: &Conflict| {
            it.mine.is_some() && it.theirs.is_some() && self.mask.repeatable(it.tag)
        };
        if self.current().is_some_and(may_be_two) {
            choices.push((Side::Both, tr!("form-conflict-keep-both")));
        }
        choices
    }
}

impl Question for Conflicts {
    type Answer = Resolved;

    fn reply(&self) -> &Reply<Self::Answer> {
        &self.reply
    }
}

impl Screen for Conflicts {
    fn handle(&mut self, input: Input, ctx: &mut Context) -> Result<()> {
        if !self.is_drawn && ctx.playing.is_none() {
            return Ok(());
        }
        let choices = self.choices();
        if !self.cursor.accepts(&input, choices.len()) {
            self.cursor.handle_choices(&input, choices.len());
            return Ok(());
        }
        match choices[self.cursor.selected].0 {
            Side::Theirs => ctx.confirm_discard(self, &ctx.how_to_get_back(), |screen, ctx| {
                screen.choose(Side::Theirs, ctx)
            }),
            side => self.choose(side, ctx),
        }
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, _: &Context) {
        self.is_drawn = true;
        let progress = format!("{}/{}", self.chosen.len() + 1, self.merge.conflicts().len());
        let title = tr!("form-conflict-title", who = self.who);
        let body = draw_title(frame, area, &title, &progress).inner(SIDE_MARGINS);
        let choices = self.choices();
        let [text_area, list] =
            Layout::vertical([Fill(1), Length(to_u16(choices.len()))]).areas(body);
        if let Some(conflict) = self.current() {
            let label = self.mask.format.field(conflict.tag).map_or("", |it| it.label.get());
            let field = format!("{} {label}", conflict.tag);
            let text = WrappedLine::new(tr!("form-conflict-text", field = field.trim_end()))
                .wrapped(body.width);
            let [top, columns] =
                Layout::vertical([Length(to_u16(text.len() + 1)), Fill(1)]).areas(text_area);
            frame.render_widget(Paragraph::new(text), top);
            let [left, right] = Layout::horizontal([Fill(1); 2]).spacing(2).areas(columns);
            let (mine, theirs) = (conflict.mine.as_ref(), conflict.theirs.as_ref());
            for (column, whose, own, other) in [
                (left, tr!("form-conflict-mine"), mine, theirs),
                (right, self.who.clone(), theirs, mine),
            ] {
                let field = Paragraph::new(wrap_lines(&version(own, other), column.width));
                frame.render_widget(field.block(section_block(&whose)), column);
            }
        }
        let rows =
            self.cursor.scroll_into(list, choices.len()).map(|at| Line::from(&*choices[at].1));
        self.cursor.draw_list(frame, "› ", rows.collect());
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        vec![Hint::new(10, Command::Accept), Hint::new(20, Command::Cancel)]
    }
}

/// One person's version of the field. A bullet marks each row that the other version lacks.
fn version(own: Option<&Field>, other: Option<&Field>) -> Vec<WrappedLine> {
    let Some(own) = own else {
        return vec![WrappedLine::styled(tr!("form-conflict-deleted"), theme::REMOVED)];
    };
    let row = |code: String, text: String, is_shared: bool| {
        let (sign, style) = if is_shared { ("  ", theme::PLAIN) } else { ("• ", theme::STRONG) };
        let spans =
            vec![sign.into(), Span::styled(code + " ", theme::TAG), Span::styled(text, style)];
        WrappedLine::new(spans).hanging(4)
    };
    let head = own
        .control
        .as_deref()
        .map_or_else(|| String::from_iter(own.indicators.map(display_indicator)), str::to_owned);
    let same_head =
        other.is_some_and(|it| it.indicators == own.indicators && it.control == own.control);
    let subfields = own.subfields.iter().map(|subfield| {
        let is_shared = other.is_some_and(|other| other.subfields.contains(subfield));
        row(subfield.code.to_string(), subfield.value.to_string(), is_shared)
    });
    [row(own.tag.to_string(), head, same_head)].into_iter().chain(subfields).collect()
}
