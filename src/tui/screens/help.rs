//! Help: what the screen says about the place under the cursor, and then the keys in force.

use anyhow::Result;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use crate::tui::widgets::{Pager, WrappedLine, padded};
use crate::tui::{Command, Context, Group, Hint, Input, KeymapSection, Screen, commands, theme};

pub(crate) struct HelpScreen(Pager);

pub(crate) fn open(screen: &dyn Screen, ctx: &mut Context) {
    let mut text = screen.help(ctx);
    let section = screen.keymap_section();
    let available = commands::available(screen, ctx);
    let is_basic = |command: Command| match command {
        Command::NextField | Command::PreviousField | Command::NonSorting => {
            section == KeymapSection::Record
        }
        Command::Accept | Command::Cancel | Command::Close => true,
        _ => matches!(command.group(), Group::Typing | Group::Moving),
    };
    let rows: Vec<(Command, String)> = (Command::ALL.iter().copied())
        .filter(|&command| available.contains(&command) || is_basic(command))
        .map(|command| (command, ctx.keymap.listed(command, section)))
        .filter(|(_, keys)| !keys.is_empty())
        .collect();
    let column = rows.iter().map(|(_, keys)| keys.width() + 2).max().unwrap_or(0);
    for group in rows.chunk_by(|one, other| one.0.group() == other.0.group()) {
        if !text.is_empty() {
            text.push(WrappedLine::default());
        }
        text.push(WrappedLine::styled(group[0].0.group().label(), theme::STRONG));
        text.extend(group.iter().map(|(command, keys)| {
            let keys = Span::styled(format!("  {}", padded(keys, column)), theme::TAG);
            WrappedLine::new(vec![keys, command.label().into()]).hanging(column + 2)
        }));
    }
    let more = tr!("shell-help-more", key = ctx.key_for(Command::Palette, section));
    text.extend([WrappedLine::default(), WrappedLine::new(more)]);
    ctx.open(HelpScreen(Pager::new(Command::Help.short_label(), text)));
}

impl Screen for HelpScreen {
    fn handle(&mut self, input: Input, ctx: &mut Context) -> Result<()> {
        self.0.handle(input, ctx)
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, ctx: &Context) {
        self.0.draw(frame, area, ctx);
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        vec![
            Hint::new(10, Command::Cancel),
            Hint::labelled(20, Command::PageDown, tr!("shell-more")),
        ]
    }

    fn is_recorded(&self) -> bool {
        false
    }
}
