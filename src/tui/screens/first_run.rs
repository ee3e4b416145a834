//! The first run: which national system the new catalogue follows, and whether it gets the samples.

use std::sync::Arc;

use anyhow::{Result, anyhow};
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length, Max};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::{browser, drafts};
use crate::catalog::Catalog;
use crate::record::Record;
use crate::store::Store;
use crate::tui::widgets::{
    Dialog, ListCursor, WrappedLine, draw_title, padded, to_u16, wrap_lines,
};
use crate::tui::{Command, Context, Hint, Input, Screen, theme};
use crate::{codec, config};

const SAMPLES: [&str; 3] = ["samples/conor.txt", "samples/sgc.txt", "samples/cobib.txt"];

/// Creates the catalogue with the named profile.
pub(crate) type Create = Box<dyn Fn(&str) -> Result<Arc<Catalog>>>;

struct FirstRun {
    create: Create,
    path: String,
    cursor: ListCursor,
}

/// Nothing is created until both questions are answered.
pub(crate) fn open(path: String, create: Create, ctx: &mut Context) {
    let definitions = &ctx.practice.definitions;
    let mut cursor = ListCursor::default();
    cursor.selected =
        definitions.profiles.iter().position(|it| it.name == definitions.profile.name).unwrap_or(0);
    ctx.open(FirstRun { create, path, cursor });
}

fn samples() -> Result<Vec<Record>> {
    let mut records = Vec::new();
    for text in SAMPLES.into_iter().filter_map(config::built_in) {
        for entry in codec::read_all(text.as_bytes())? {
            records.push(entry.record.map_err(|damage| anyhow!(damage.to_string()))?);
        }
    }
    Ok(records)
}

impl FirstRun {
    fn finish(&self, with_samples: bool, ctx: &mut Context) -> Result<()> {
        let Some(profile) = ctx.practice.definitions.profiles.get(self.cursor.selected) else {
            return Ok(());
        };
        let catalog = (self.create)(&profile.name)?;
        if with_samples {
            catalog.add_all(samples()?, &tr!("first-samples-title"))?;
        }
        ctx.practice = Arc::clone(catalog.practice());
        ctx.store = Store::of_catalog(catalog);
        ctx.close();
        browser::open(ctx)?;
        drafts::offer(ctx);
        Ok(())
    }
}

impl Screen for FirstRun {
    fn handle(&mut self, input: Input, ctx: &mut Context) -> Result<()> {
        let profiles = ctx.practice.definitions.profiles.len();
        if self.cursor.accepts(&input, profiles) {
            let dialog = Dialog::new(tr!("first-samples-title"), &tr!("first-samples"))
                .choice(tr!("first-samples-yes"), true)
                .choice(tr!("first-samples-no"), false);
            ctx.ask(dialog, |first: &mut Self, with_samples, ctx| first.finish(with_samples, ctx));
        }
        self.cursor.handle(&input, profiles);
        Ok(())
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, ctx: &Context) {
        let profiles = &ctx.practice.definitions.profiles;
        let body = draw_title(frame, area, &format!("maska › {}", tr!("first-title")), "");
        let [body] = Layout::horizontal([Max(72)]).horizontal_margin(3).areas(body);
        let welcome = [
            WrappedLine::default(),
            WrappedLine::styled(tr!("first-welcome"), theme::STRONG),
            WrappedLine::default(),
            WrappedLine::new(tr!("first-profile")),
            WrappedLine::default(),
        ];
        let mut welcome = wrap_lines(&welcome, body.width);
        if welcome.len() + 3 >= body.height.into() {
            welcome.clear();
        }
        let [top, rest] = Layout::vertical([Length(to_u16(welcome.len())), Fill(1)]).areas(body);
        let [list, bottom] =
            Layout::vertical([Length(to_u16(profiles.len())), Fill(1)]).areas(rest);
        frame.render_widget(Paragraph::new(welcome), top);
        let list = Rect { width: list.width.min(44), ..list };
        let rows = profiles[self.cursor.scroll_into(list, profiles.len())].iter().map(|profile| {
            let name = Span::styled(padded(&profile.name, 5), theme::TAG);
            Line::from(vec![name, profile.label.get().into()])
        });
        self.cursor.draw_list(frame, " ", rows.collect());
        let place = ["", &tr!("first-place"), &self.path]
            .map(|line| WrappedLine::styled(line, theme::QUIET));
        frame.render_widget(Paragraph::new(wrap_lines(&place, bottom.width)), bottom);
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        vec![Hint::new(10, Command::Accept), Hint::new(20, Command::Close)]
    }
}
