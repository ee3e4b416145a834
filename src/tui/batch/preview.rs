//! Every change of a batch, to be looked over before any is made.

use std::sync::Arc;

use anyhow::{Result, anyhow, bail};
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::headings;
use super::job::Job;
use super::pending::{PendingBatch, PendingChange};
use crate::batch::{BatchSummary, Recipe, require_linkable};
use crate::config::Action;
use crate::record::RecordId;
use crate::store::{BatchResult, RecordUpdate};
use crate::tui::screens::records;
use crate::tui::widgets::{
    ListCursor, Pager, SIDE_MARGINS, WrappedLine, draw_section, draw_title, left_and_right, to_u16,
    wrap_lines,
};
use crate::tui::{Command, Context, Hint, Input, KeymapSection, Question, Reply, Screen, theme};

pub(crate) struct Preview {
    pending: PendingBatch,
    cursor: ListCursor,
    pub(super) reply: Reply<Vec<RecordId>>,
}

impl Preview {
    pub(super) fn new(pending: PendingBatch) -> Self {
        Self { pending, cursor: ListCursor::default(), reply: Reply::default() }
    }

    /// A rule's own fix, on these records.
    pub(super) fn of_fix(rule: &str, numbers: Vec<RecordId>, ctx: &Context) -> Result<Self> {
        Self::of_steps(&[format!("fix {rule}")], numbers, ctx)
    }

    /// What these steps would do to these records.
    pub(crate) fn of_steps(
        steps: &[String],
        numbers: Vec<RecordId>,
        ctx: &Context,
    ) -> Result<Self> {
        let recipe =
            Recipe::of_steps(steps, &ctx.practice).map_err(|(_, it)| anyhow!(it.message))?;
        Ok(Self::of_recipe(recipe, steps.join("; "), numbers))
    }

    /// The same for a recipe, which the history will call `note`.
    pub(crate) fn of_recipe(recipe: Recipe, note: String, numbers: Vec<RecordId>) -> Self {
        Self::new(PendingBatch::of_recipe(recipe, note, numbers.into()))
    }

    fn selected(&self) -> Option<&PendingChange> {
        self.pending.changes.get(self.cursor.selected)
    }

    fn require_permissions(&self, ctx: &Context) -> Result<()> {
        ctx.store.require_permission(Action::Batch)?;
        if self.pending.deletes_records() {
            ctx.store.require_permission(Action::Delete)
        } else {
            Ok(())
        }
    }

    pub(crate) fn has_unlinked_headings(&self, _: &Context) -> bool {
        self.pending.is_complete() && !self.pending.unlinked().is_empty()
    }

    /// Opens the worklist of the headings that the batch does not link.
    pub(crate) fn list_unlinked_headings(&mut self, ctx: &mut Context) -> Result<()> {
        let mut list = self.pending.unlinked().worklist(&self.pending.note, ctx.store.path());
        ctx.user.start_worklist(&mut list)?;
        headings::open(list, ctx);
        Ok(())
    }

    pub(crate) fn apply(&mut self, ctx: &mut Context) -> Result<()> {
        if !self.pending.is_complete() {
            bail!(tr!("batch-still-looking"));
        }
        if self.pending.accepted().next().is_none() {
            bail!(tr!("preview-nothing"));
        }
        self.require_permissions(ctx)?;
        ctx.write(|preview: &mut Self, ctx| {
            ctx.store.require_present()?;
            let replacement =
                |PendingChange { before, correction, .. }: &PendingChange| RecordUpdate {
                    before: before.clone(),
                    record: correction.record.clone(),
                    mask: Arc::clone(&correction.mask),
                };
            let (deleted, changed): (Vec<_>, Vec<_>) =
                preview.pending.accepted().partition(|it| it.correction.deletion.is_some());
            let changes = changed.into_iter().map(replacement).collect();
            let deletion = |it: &PendingChange| Some((it.before.clone(), it.correction.deletion?));
            let deletions: Vec<_> = deleted.into_iter().filter_map(deletion).collect();
            let note = preview.pending.note.clone();
            let targets = preview.pending.accepted().flat_map(|it| &it.correction.linked);
            let (targets, practice) = (targets.copied().collect(), Arc::clone(&ctx.practice));
            let job = Job::start(tr!("preview-applying"), ctx, move |store, progress| {
                let mut batch = store.batch_of(changes)?;
                require_linkable(&mut batch, &targets, &store, &practice.links)?;
                deletions.into_iter().try_for_each(|(opened, how)| batch.delete(opened, how))?;
                batch.apply(&note, progress)
            });
            ctx.ask(job, |preview: &mut Self, result, ctx| preview.finish(result?, ctx));
            Ok(())
        });
        Ok(())
    }

    fn finish(
        &mut self,
        BatchResult { applied, backup }: BatchResult,
        ctx: &mut Context,
    ) -> Result<()> {
        let is_changed = |id: &RecordId| {
            [&applied.edited_meanwhile, &applied.locked, &applied.still_linked]
                .iter()
                .all(|left_alone| !left_alone.contains(id))
        };
        let changed: Vec<_> = self.pending.accepted().filter(|it| is_changed(&it.number)).collect();
        let mut counts = BatchSummary::default();
        changed.iter().for_each(|change| counts.count(&change.correction, false));
        let mut done = vec![tr!("preview-changed", count = applied.changed)];
        done.extend(counts.deleted_sentence());
        done.extend(
            counts
                .side_effects()
                .into_iter()
                .chain(super::unreadable_note(&self.pending.scan.unreadable)),
        );
        // Name the key as it is in a record: a worklist may be the next screen, and there the key
        // that lists use does something else.
        let key = ctx.key_for(Command::UndoBatch, KeymapSection::Record);
        done.extend(applied.change.map(|batch| tr!("preview-batch", batch = batch, key = key)));
        done.extend(backup.map(|path| tr!("fix-backup", path = path.display())));
        super::undo::report(done, &applied, ctx);
        self.reply.send(ctx, changed.iter().map(|change| change.number).collect());
        if self.has_unlinked_headings(ctx) { self.list_unlinked_headings(ctx) } else { Ok(()) }
    }

    pub(crate) fn has_changes(&self, _: &Context) -> bool {
        self.selected().is_some()
    }

    /// Leaves the selected change out of the batch, or takes it back in, and moves down.
    pub(crate) fn leave_out(&mut self) {
        self.pending.toggle(self.cursor.selected);
        self.cursor.handle(&Input::Command(Command::Down), self.pending.changes.len());
    }

    pub(crate) fn show_change(&mut self, ctx: &mut Context) {
        if let Some(change @ PendingChange { before, .. }) = self.selected() {
            let heading = records::heading(&before.record, &before.mask, ctx);
            let mut lines = change.describe();
            lines.push(WrappedLine::new(""));
            lines.extend(records::display(&before.record, &before.mask, ctx));
            ctx.open(Pager::new(heading, lines));
        }
    }

    fn row(&self, at: usize, width: u16, ctx: &Context) -> Line<'static> {
        let PendingChange { number, before, correction, left_out } = &self.pending.changes[at];
        let (mark, note) = match (left_out, &correction.refusal) {
            (true, _) => (Span::styled("- ", theme::QUIET), tr!("preview-left-out")),
            (_, Some(_)) => (Span::styled("F ", theme::FATAL), tr!("preview-refused")),
            _ if correction.deletion.is_some() => {
                (Span::styled("✗ ", theme::FATAL), tr!("deletion-label"))
            }
            (_, None) => (Span::styled("✓ ", theme::GOOD), String::new()),
        };
        let heading = records::heading(&before.record, &before.mask, ctx);
        let heading = Span::styled(heading, if *left_out { theme::QUIET } else { theme::PLAIN });
        let right = vec![
            Span::styled(note, theme::QUIET),
            Span::styled(format!("{number:>8}"), theme::TAG),
        ];
        left_and_right(vec![mark, heading], right, width.saturating_sub(2))
    }
}

impl Question for Preview {
    /// The records that were changed.
    type Answer = Vec<RecordId>;

    fn reply(&self) -> &Reply<Self::Answer> {
        &self.reply
    }
}

impl Screen for Preview {
    fn handle(&mut self, input: Input, _: &mut Context) -> Result<()> {
        if input == Input::Char(' ') {
            self.leave_out();
        }
        self.cursor.handle(&input, self.pending.changes.len());
        Ok(())
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, ctx: &Context) {
        let title = format!("{} › {}", tr!("preview-title"), self.pending.note);
        let body = draw_title(frame, area, &title, &self.pending.progress());
        let summary = wrap_lines(&self.pending.summary(), body.inner(SIDE_MARGINS).width);
        let height = to_u16(summary.len()).min(body.height / 2).max(1);
        let [top, rest] = Layout::vertical([Length(height), Fill(1)]).areas(body);
        frame.render_widget(Paragraph::new(summary), top.inner(SIDE_MARGINS));
        if self.pending.changes.is_empty() {
            return;
        }
        let rest = if body.height > 8 { draw_section(frame, rest, "") } else { rest };
        let (list, changes) = records::split(frame, rest, &tr!("preview-changes"));
        let visible = self.cursor.scroll_into(list, self.pending.changes.len());
        self.cursor.draw_list(
            frame,
            " ",
            visible.map(|at| self.row(at, list.width, ctx)).collect(),
        );
        self.cursor.draw_scrollbar(frame);
        records::draw_preview(
            frame,
            changes,
            &self.selected().map(PendingChange::describe).unwrap_or_default(),
        );
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        vec![Hint::new(40, Command::Cancel), Hint::new(50, Command::Help)]
    }

    fn help(&self, _: &Context) -> Vec<WrappedLine> {
        WrappedLine::from_text(&tr!("preview-help"))
    }

    /// An account that may not apply a batch is told so before it looks the changes over.
    fn on_show(&mut self, ctx: &mut Context) -> Result<()> {
        self.pending.advance(ctx)?;
        self.require_permissions(ctx)
    }

    fn tick(&mut self, ctx: &mut Context) -> Result<()> {
        self.pending.advance(ctx)
    }
}
