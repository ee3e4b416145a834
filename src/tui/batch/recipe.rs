//! The recipe form: steps in labelled boxes, and under them what they would do, as one types.

use std::rc::Rc;
use std::time::Duration;

use anyhow::{Result, bail};
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Span;

use super::pending::PendingBatch;
use super::preview::Preview;
use super::step::StepForm;
use crate::batch::{Recipe, quoted};
use crate::config::Action;
use crate::record::RecordId;
use crate::tui::screens::records;
use crate::tui::widgets::{
    Dialog, Item, ListCursor, Picker, Prompt, SIDE_MARGINS, TextChange, WrappedLine, draw_section,
    draw_text, draw_title, padded, to_u16,
};
use crate::tui::{Command, Context, Hint, Input, KeymapSection, Question, Reply, Screen, theme};

const LABEL_WIDTH: usize = 22;
/// More changes than fit on any screen.
const MAX_SHOWN: usize = 30;

pub(crate) struct RecipeForm {
    /// Which records it is for, in a few words.
    name: String,
    numbers: Rc<[RecordId]>,
    steps: Vec<StepForm>,
    /// Over [`Self::rows`].
    cursor: ListCursor,
    trial: Trial,
    is_new: bool,
    /// Steps have been typed since the recipe was last kept.
    has_unsaved_steps: bool,
    reply: Reply<Vec<RecordId>>,
}

enum Trial {
    /// The recipe has changed, and will be tried once the queued keys have been read.
    Stale,
    /// Why the recipe cannot be tried yet.
    Unavailable(String),
    Found(Box<PendingBatch>),
}

/// A step's position, and that of one of its boxes.
type InputRow = (usize, usize);

/// Opens an empty recipe for these records, which `name` describes.
pub(crate) fn open(name: &str, numbers: Vec<RecordId>, ctx: &mut Context) {
    ctx.open(RecipeForm::new(name, numbers, &[]));
}

impl RecipeForm {
    pub(super) fn new(name: &str, numbers: Vec<RecordId>, steps: &[String]) -> Self {
        Self {
            name: name.to_owned(),
            numbers: numbers.into(),
            steps: steps.iter().map(|step| StepForm::typed(step)).collect(),
            cursor: ListCursor::default(),
            trial: Trial::Stale,
            is_new: true,
            has_unsaved_steps: false,
            reply: Reply::default(),
        }
    }

    fn rows(&self) -> Vec<InputRow> {
        let steps = self.steps.iter().enumerate();
        steps.flat_map(|(at, step)| (0..step.blanks.len()).map(move |blank| (at, blank))).collect()
    }

    fn focus(&self) -> Option<InputRow> {
        self.rows().get(self.cursor.selected).copied()
    }

    /// The steps as text and as a recipe, or what is wrong with them.
    fn compiled(&self, ctx: &Context) -> Result<(Vec<String>, Recipe)> {
        if self.steps.is_empty() {
            bail!(tr!("recipe-empty", key = ctx.key_for(Command::Pick, KeymapSection::List)));
        }
        if let Some(at) = self.steps.iter().position(|step| !step.is_filled()) {
            bail!(tr!("recipe-unfilled", number = at + 1));
        }
        let steps: Vec<String> = self.steps.iter().map(StepForm::text).collect();
        match Recipe::of_steps(&steps, &ctx.practice) {
            Ok(recipe) => Ok((steps, recipe)),
            Err((at, error)) => bail!("{}: {error}", tr!("fix-step", number = at + 1)),
        }
    }

    fn pending(&self, ctx: &Context) -> Result<Box<PendingBatch>> {
        let (steps, recipe) = self.compiled(ctx)?;
        let is_for_all = || Ok(ctx.store.numbers(&Default::default())?.len() == self.numbers.len());
        recipe.require_runnable(&ctx.store, is_for_all)?;
        Ok(PendingBatch::of_recipe(recipe, steps.join("; "), Rc::clone(&self.numbers)).into())
    }

    fn changed(&mut self, ctx: &mut Context) {
        self.trial = Trial::Stale;
        ctx.tick_after(Duration::ZERO);
    }

    pub(crate) fn pick_step(&mut self, ctx: &mut Context) {
        let kinds = StepForm::kinds().map(|(label, step)| Item::new(step.verb(), label, step));
        let kept = Recipe::list(&ctx.practice.config).into_iter().map(|(name, summary)| {
            let step = StepForm::typed(&format!("run {}", quoted(&name)));
            Item::new("run", format!("{name}  {summary}"), step)
        });
        let picker = Picker::new(tr!("recipe-add-step"), kinds.chain(kept)).free_text(|text| {
            text.contains(' ').then(|| Item::new("", text, StepForm::typed(text)))
        });
        ctx.ask(picker, |form: &mut Self, step, _| {
            let at = form.focus().map_or(0, |(at, _)| at + 1);
            form.steps.insert(at, step);
            form.has_unsaved_steps = true;
            form.cursor.selected = form.rows().partition_point(|&(step, _)| step < at);
            form.trial = Trial::Stale;
            Ok(())
        });
    }

    pub(crate) fn preview(&mut self, ctx: &mut Context) -> Result<()> {
        let pending = match std::mem::replace(&mut self.trial, Trial::Unavailable(String::new())) {
            Trial::Found(pending) => pending,
            _ => self.pending(ctx).inspect_err(|_| self.changed(ctx))?,
        };
        ctx.ask(Preview::new(*pending), |form: &mut Self, changed, ctx| {
            form.reply.send(ctx, changed);
            Ok(())
        });
        Ok(())
    }

    pub(crate) fn remove_step(&mut self, ctx: &mut Context) {
        if let Some((at, _)) = self.focus() {
            self.steps.remove(at);
            self.cursor.selected = self.rows().partition_point(|&(step, _)| step + 1 < at);
            self.changed(ctx);
        }
    }

    pub(crate) fn keep(&mut self, ctx: &mut Context) -> Result<()> {
        let (steps, _) = self.compiled(ctx)?;
        let prompt = Prompt::new(Command::KeepRecipe.label(), &tr!("recipe-name"));
        ctx.ask(prompt, move |form: &mut Self, name, ctx| {
            let path = Recipe::save(&name, &steps, &ctx.practice.config)?;
            form.has_unsaved_steps = false;
            ctx.inform(tr!("recipe-kept", path = path.display()));
            Ok(())
        });
        Ok(())
    }

    /// Returns the area under the steps.
    fn draw_steps(&mut self, frame: &mut Frame, area: Rect, has_cursor: bool) -> Rect {
        let rows = self.rows();
        let height = to_u16(rows.len()).min(area.height.div_ceil(2));
        let [steps, rest] = Layout::vertical([Length(height), Fill(1)]).areas(area);
        let steps = steps.inner(SIDE_MARGINS);
        for (index, row) in self.cursor.scroll_into(steps, rows.len()).zip(steps.rows()) {
            let ((at, blank), is_focused) = (rows[index], index == self.cursor.selected);
            let step = &mut self.steps[at];
            let start =
                if blank == 0 { format!("{} {}", at + 1, step.verb()) } else { String::new() };
            let style = if is_focused { theme::STRONG } else { theme::QUIET };
            let label = vec![
                Span::styled(padded(&start, 16), theme::TAG),
                Span::styled(padded(&step.blanks[blank].label(), LABEL_WIDTH) + " ", style),
            ];
            // In a narrow window the boxes have all of the row.
            let label = if row.width > 60 { label } else { Vec::new() };
            step.blanks[blank].field.draw(frame, row, label, is_focused && has_cursor);
        }
        rest
    }
}

fn first_changes(pending: &PendingBatch, ctx: &Context) -> Vec<WrappedLine> {
    let mut text = pending.summary();
    for change in pending.changes.iter().take(MAX_SHOWN) {
        let heading = records::heading(&change.before.record, &change.before.mask, ctx);
        let number = Span::styled(format!("{} ", change.number), theme::TAG);
        text.push(WrappedLine::new(vec![number, Span::styled(heading, theme::STRONG)]));
        text.extend(change.describe());
    }
    text
}

impl Question for RecipeForm {
    /// The records that were changed.
    type Answer = Vec<RecordId>;

    fn reply(&self) -> &Reply<Self::Answer> {
        &self.reply
    }
}

impl Screen for RecipeForm {
    fn handle(&mut self, input: Input, ctx: &mut Context) -> Result<()> {
        let (rows, focus) = (self.rows().len(), self.focus());
        let effect = focus.map(|(at, blank)| self.steps[at].blanks[blank].field.handle(&input));
        let mut step = |command| self.cursor.handle(&Input::Command(command), rows);
        match (effect, input) {
            (Some(TextChange::Changed), _) => {
                self.has_unsaved_steps = true;
                self.changed(ctx);
            }
            (Some(TextChange::Moved), _) => {}
            (_, Input::Command(Command::Next | Command::Accept)) => _ = step(Command::Down),
            (_, Input::Command(Command::Previous)) => _ = step(Command::Up),
            (_, input) => _ = self.cursor.handle(&input, rows),
        }
        Ok(())
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, ctx: &Context) {
        let title = format!("{} › {}", Command::Recipe.short_label(), self.name);
        let right = match &self.trial {
            Trial::Found(pending) if !pending.is_complete() => pending.progress(),
            _ => tr!("list-records", count = self.numbers.len()),
        };
        let area = draw_title(frame, area, &title, &right);
        let area = self.draw_steps(frame, area, ctx.is_on_top());
        let area = draw_section(frame, area, &tr!("recipe-results")).inner(SIDE_MARGINS);
        match &self.trial {
            Trial::Stale => {}
            Trial::Unavailable(reason) => draw_text(frame, area, reason),
            Trial::Found(pending) => {
                records::draw_preview(frame, area, &first_changes(pending, ctx))
            }
        }
    }

    /// Asks before losing the steps, because one Esc too many is easy after leaving the preview.
    fn close(&mut self, ctx: &mut Context) {
        if !self.has_unsaved_steps || self.steps.is_empty() {
            return ctx.close();
        }
        let dialog = Dialog::new(tr!("recipe-unkept"), "")
            .cancel(tr!("form-go-on"))
            .choice(tr!("form-discard"), ());
        ctx.ask(dialog, |screen: &mut Self, (), ctx| {
            ctx.confirm_discard(screen, &tr!("discard-for-good"), |_, ctx| {
                ctx.close();
                Ok(())
            })
        });
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        vec![Hint::new(50, Command::Cancel)]
    }

    fn help(&self, _: &Context) -> Vec<WrappedLine> {
        WrappedLine::from_text(&tr!("recipe-help"))
    }

    fn types_latin(&self) -> bool {
        self.focus().is_some_and(|(at, blank)| !self.steps[at].blanks[blank].is_text())
    }

    fn on_show(&mut self, ctx: &mut Context) -> Result<()> {
        if std::mem::take(&mut self.is_new) && self.steps.is_empty() {
            if let Err(refusal) = ctx.store.require_permission(Action::Batch) {
                ctx.warn(refusal.to_string());
            }
            self.pick_step(ctx);
        }
        // The screen that has just closed may have changed the records.
        self.trial = Trial::Stale;
        self.tick(ctx)
    }

    fn tick(&mut self, ctx: &mut Context) -> Result<()> {
        if let Trial::Stale = self.trial {
            let unavailable = |error: anyhow::Error| Trial::Unavailable(error.to_string());
            self.trial = self.pending(ctx).map_or_else(unavailable, Trial::Found);
        }
        match &mut self.trial {
            Trial::Found(pending) => pending.advance(ctx),
            _ => Ok(()),
        }
    }
}
