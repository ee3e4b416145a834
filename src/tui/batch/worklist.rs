//! One record after another in the form, with the cursor on the finding. The place is kept after
//! every move, so the work can be left at any time.

use anyhow::{Result, bail};
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Span;

use super::dry_run::MacroDryRun;
use super::pending::with_context;
use super::preview::Preview;
use super::recipe::RecipeForm;
use super::{headings, macros};
use crate::batch::{BatchContext, Recipe, infer_steps};
use crate::format::Mask;
use crate::record::RecordId;
use crate::store::{BookFinder, ItemStatus, Opened, Unreadable, Worklist};
use crate::tui::form::RecordForm;
use crate::tui::widgets::{Dialog, Item, Picker, SIDE_MARGINS, WrappedLine, left_and_right};
use crate::tui::{Command, Context, Hint, Input, KeymapSection, Screen, theme};

pub(crate) struct WorklistScreen {
    list: Worklist,
    form: RecordForm,
    /// The open record as it was before the user changed it.
    first: Opened,
}

/// Starts to work through these records, or goes on with the unfinished list of this name.
pub(crate) fn start(
    name: String,
    rule: Option<String>,
    numbers: Vec<RecordId>,
    ctx: &mut Context,
) -> Result<()> {
    start_list(Worklist::new(name, ctx.store.path(), rule, numbers), ctx)
}

/// The same for a list that is already made.
pub(crate) fn start_list(mut list: Worklist, ctx: &mut Context) -> Result<()> {
    if let Some(earlier) = ctx.user.worklists().get(&list.key())? {
        list.continue_from(&earlier);
    }
    resume(list, ctx)
}

/// Offers the unfinished worklists of this catalogue or file.
pub(crate) fn pick(ctx: &mut Context) {
    let (mut lists, complaints) = ctx.user.worklists().all();
    lists.retain(|list| list.source == ctx.store.path());
    if !complaints.is_empty() {
        ctx.warn(complaints.join(" "));
    } else if lists.is_empty() {
        ctx.inform(tr!("worklist-none"));
    }
    if !lists.is_empty() {
        let item = |list: Worklist| {
            let note = counts(&list);
            Item::new("", list.name.clone(), list).note(note)
        };
        let picker = Picker::new(Command::Worklists.label(), lists.into_iter().map(item));
        ctx.ask_then(picker, |mut list, ctx| {
            list.resume();
            resume(list, ctx)
        });
    }
}

fn resume(mut list: Worklist, ctx: &mut Context) -> Result<()> {
    if !list.headings.is_empty() {
        headings::open(list, ctx);
        return Ok(());
    }
    match next_form(&mut list, ctx)? {
        Some(form) => ctx.open(WorklistScreen { list, first: form.opened().clone(), form }),
        None => ctx.open(ending(&list)),
    }
    Ok(())
}

/// Opens the next record that still needs work, and stores the list's position.
fn next_form(list: &mut Worklist, ctx: &mut Context) -> Result<Option<RecordForm>> {
    while let Some(number) = list.go_to_waiting() {
        let mut form = match open_item(list, number, ctx) {
            Err(damage) if damage.is::<Unreadable>() => {
                ctx.warn(damage.to_string());
                list.mark(ItemStatus::Skipped);
                continue;
            }
            opened => opened?.map(|opened| RecordForm::new(opened, ctx)),
        };
        // Someone may have mended or deleted it since the list was made.
        let is_due = |form: &mut RecordForm| {
            (list.has_records() || form.opened().is_new())
                && list.rule.as_ref().is_none_or(|rule| form.go_to_rule(rule, ctx))
        };
        let form = form.take_if(is_due);
        // A lookup that met damage may have hidden the finding.
        ctx.store.check_reads()?;
        if let Some(form) = form {
            ctx.user.worklists().put(&list.key(), list)?;
            return Ok(Some(form));
        }
        list.mark(ItemStatus::Done);
    }
    match list.count(ItemStatus::Skipped) {
        0 => ctx.user.worklists().remove(&list.key())?,
        _ => ctx.user.worklists().put(&list.key(), list)?,
    }
    Ok(None)
}

/// The list's current record. For an ISBN, that is a new book until the library has one with it.
fn open_item(list: &Worklist, number: RecordId, ctx: &Context) -> Result<Option<Opened>> {
    let Some(isbn) = list.current_isbn() else { return ctx.store.get(number) };
    let finder = BookFinder::new(&ctx.store, &ctx.practice)?;
    Ok(match finder.find(&isbn)? {
        Some(book) => (!book.is_elsewhere).then_some(book.opened),
        None => Some(finder.new_book(&isbn)),
    })
}

pub(super) fn counts(list: &Worklist) -> String {
    let [done, skipped, left] =
        [ItemStatus::Done, ItemStatus::Skipped, ItemStatus::Waiting].map(|mark| list.count(mark));
    tr!("worklist-counts", done = done, skipped = skipped, left = left)
}

fn ending(list: &Worklist) -> Dialog<()> {
    let mut text = format!("{}: {}", list.name, counts(list));
    if list.count(ItemStatus::Skipped) > 0 {
        text = format!("{text}\n{}", tr!("worklist-skipped-wait"));
    }
    Dialog::notice(tr!("worklist-ended"), &text)
}

impl WorklistScreen {
    pub(crate) fn has_records(&self, _: &Context) -> bool {
        self.list.has_records()
    }

    fn take(&mut self, form: RecordForm, ctx: &mut Context) -> Result<()> {
        self.form.discard_draft();
        (self.first, self.form) = (form.opened().clone(), form);
        self.form.on_show(ctx)
    }

    fn go_on(&mut self, mark: ItemStatus, ctx: &mut Context) -> Result<()> {
        self.list.mark(mark);
        match next_form(&mut self.list, ctx)? {
            Some(form) => self.take(form, ctx)?,
            None => {
                self.form.discard_draft();
                ctx.replace(ending(&self.list));
            }
        }
        Ok(())
    }

    pub(crate) fn save_and_go_on(&mut self, ctx: &mut Context) {
        ctx.write(|screen: &mut Self, ctx| {
            if screen.form.try_to_save(ctx)? { screen.go_on(ItemStatus::Done, ctx) } else { Ok(()) }
        });
    }

    pub(crate) fn skip(&mut self, ctx: &mut Context) -> Result<()> {
        self.leave(|screen, ctx| screen.go_on(ItemStatus::Skipped, ctx), ctx)
    }

    pub(crate) fn previous(&mut self, ctx: &mut Context) -> Result<()> {
        self.leave(Self::go_back, ctx)
    }

    pub(crate) fn recipe_for_rest(&mut self, ctx: &mut Context) {
        self.open_recipe(&[], ctx);
    }

    /// Records that a recipe deletes from a file take the numbers of the later ones with them.
    fn open_recipe(&self, steps: &[String], ctx: &mut Context) {
        let file_length = |ctx: &Context| ctx.store.file_info().ok().map(|file| file.length);
        let (form, before) =
            (RecipeForm::new(&self.list.name, self.list.rest(), steps), file_length(ctx));
        ctx.ask(form, move |screen: &mut Self, changed, ctx| {
            if file_length(ctx) == before {
                return screen.after_batch(changed, ctx);
            }
            ctx.replace(Dialog::notice(tr!("worklist-ended"), &tr!("deletion-worklist-ended")));
            ctx.user.worklists().remove(&screen.list.key())
        });
    }

    fn go_back(&mut self, ctx: &mut Context) -> Result<()> {
        let mut list = self.list.clone();
        while let Some(number) = list.go_back() {
            let opened = open_item(&list, number, ctx);
            if !opened.as_ref().is_err_and(|error| error.is::<Unreadable>())
                && let Some(opened) = opened?
            {
                let mut form = RecordForm::new(opened, ctx);
                if let Some(rule) = &list.rule {
                    form.go_to_rule(rule, ctx);
                }
                self.list = list;
                return self.take(form, ctx);
            }
        }
        bail!(tr!("worklist-first"))
    }

    /// Leaves the open record, asking first if that would lose something.
    fn leave(
        &mut self,
        to: fn(&mut Self, &mut Context) -> Result<()>,
        ctx: &mut Context,
    ) -> Result<()> {
        if !self.form.is_changed() {
            return to(self, ctx);
        }
        let dialog = Dialog::new(tr!("form-unsaved"), "")
            .cancel(tr!("form-go-on"))
            .choice(tr!("form-discard"), ());
        ctx.ask(dialog, move |screen: &mut Self, (), ctx| {
            ctx.confirm_discard(screen, &ctx.how_to_get_back(), move |screen, ctx| {
                screen.form.keep_as_discarded(ctx);
                to(screen, ctx)
            })
        });
        Ok(())
    }

    /// The rule whose fix gives exactly the user's changes. If nothing was changed, it is the rule
    /// at the cursor, provided that it has a fix.
    fn rule_to_fix(&self, context: BatchContext) -> Option<String> {
        let (before, now) = (&self.first.record, self.form.record());
        if now == before.without_empty_subfields() {
            let at_cursor = self.form.finding().filter(|finding| finding.fix.is_some());
            return at_cursor.map(|finding| finding.rule.to_string());
        }
        let fixed_by = |rule: &String| {
            let recipe = Recipe::of_steps(&[format!("fix {rule}")], context.practice).ok();
            recipe
                .and_then(|it| it.correct(before, context))
                .is_some_and(|it| it.record.without_empty_subfields() == now)
        };
        let fixable = context.check(before).into_iter().filter(|finding| finding.fix.is_some());
        fixable.map(|finding| finding.rule.to_string()).find(fixed_by)
    }

    /// A rule's own fix is previewed at once. One made by hand becomes a recipe to look over.
    pub(crate) fn fix_rest(&mut self, ctx: &mut Context) -> Result<()> {
        if let Some(rule) = with_context(&self.first, ctx, |context| self.rule_to_fix(context)) {
            ctx.ask(Preview::of_fix(&rule, self.list.rest(), ctx)?, Self::after_batch);
            return Ok(());
        }
        let steps = infer_steps(&self.first.record, &self.form.record());
        if steps.is_empty() {
            bail!(tr!("worklist-no-fix"));
        }
        self.open_recipe(&steps, ctx);
        Ok(())
    }

    pub(crate) fn play_on_rest(&mut self, ctx: &mut Context) -> Result<()> {
        let picker = macros::picker(Command::MacroPlayRest.label(), ctx)?;
        ctx.ask(picker, |screen: &mut Self, chosen, ctx| {
            let list = &screen.list;
            ctx.ask(MacroDryRun::new(&chosen, list.rule.clone(), list.rest())?, Self::after_batch);
            Ok(())
        });
        Ok(())
    }

    /// Moves to the next record, unless the open one has changes that the batch did not store.
    fn after_batch(&mut self, changed: Vec<RecordId>, ctx: &mut Context) -> Result<()> {
        self.list.mark_done(&changed);
        let Some((number, mark)) = self.list.current() else { return Ok(()) };
        let stored = ctx.store.get(number)?.map(|opened| opened.record.without_empty_subfields());
        if self.form.is_changed() && stored != Some(self.form.record()) {
            return ctx.user.worklists().put(&self.list.key(), &self.list);
        }
        self.go_on(mark, ctx)
    }
}

impl Screen for WorklistScreen {
    fn handle(&mut self, input: Input, ctx: &mut Context) -> Result<()> {
        self.form.handle(input, ctx)
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, ctx: &Context) {
        if area.height <= 4 {
            return self.form.draw(frame, area, ctx);
        }
        let (list, behind) = (&self.list, self.list.len() - self.list.count(ItemStatus::Waiting));
        let left = vec![
            Span::styled(format!("{}/{} ", list.place(), list.len()), theme::STRONG),
            Span::styled(super::bar(behind, list.len(), 10), theme::TAG),
            Span::raw(format!(" {}", list.name)),
        ];
        let [top, form] = Layout::vertical([Length(1), Fill(1)]).areas(area);
        let (top, counts) = (top.inner(SIDE_MARGINS), Span::styled(counts(list), theme::QUIET));
        frame.render_widget(left_and_right(left, counts, top.width), top);
        self.form.draw(frame, form, ctx);
    }

    /// A fix is the usual work in a worklist, so its hint comes before the form's others.
    fn hints(&self, ctx: &Context) -> Vec<Hint> {
        let fix = self.form.has_fix(ctx).then(|| Hint::new(4, Command::ApplyFix));
        fix.into_iter().chain(self.form.hints(ctx)).collect()
    }

    fn help(&self, ctx: &Context) -> Vec<WrappedLine> {
        self.form.help(ctx)
    }

    fn keymap_section(&self) -> KeymapSection {
        KeymapSection::Record
    }

    fn mask(&self) -> Option<&Mask> {
        self.form.mask()
    }

    fn types_latin(&self) -> bool {
        self.form.types_latin()
    }

    fn on_show(&mut self, ctx: &mut Context) -> Result<()> {
        self.form.on_show(ctx)
    }

    fn tick(&mut self, ctx: &mut Context) -> Result<()> {
        self.form.tick(ctx)
    }

    fn on_interrupt(&mut self, ctx: &mut Context) -> Result<()> {
        self.form.on_interrupt(ctx)
    }

    fn inner(&self) -> Option<&dyn Screen> {
        Some(&self.form)
    }

    fn inner_mut(&mut self) -> Option<&mut dyn Screen> {
        Some(&mut self.form)
    }
}
