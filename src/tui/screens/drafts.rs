//! The list of drafts: unsaved work from earlier sessions, to continue or discard, and work
//! that was discarded, to get back.

use std::sync::Arc;

use anyhow::Result;
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::text::Span;
use ratatui::widgets::Paragraph;

use super::records::{self, RecordRow};
use crate::compare;
use crate::format::Mask;
use crate::record::RecordId;
use crate::store::{Draft, DraftKeeper, Origin};
use crate::tui::widgets::{
    Dialog, ListCursor, SIDE_MARGINS, WrappedLine, differences, draw_section, draw_title, to_u16,
};
use crate::tui::{Command, Context, Hint, Input, Screen, form, theme};

pub(crate) struct DraftList {
    drafts: Vec<(Draft, DraftKeeper)>,
    /// The drafts after this many are discarded ones.
    unsaved_count: usize,
    cursor: ListCursor,
}

/// Offers the drafts at the start, if there are any. When a file is edited, only its drafts.
pub(crate) fn offer(ctx: &mut Context) {
    offer_for(None, ctx);
}

/// The same. With an `id`, it offers only the drafts of that record, so that Enter opens no other.
pub(crate) fn offer_for(id: Option<RecordId>, ctx: &mut Context) {
    let mut drafts = ctx.user.drafts().abandoned();
    if id.is_some() {
        drafts.retain(|(draft, _)| draft.origin.id() == id && ctx.store.holds(&draft.origin));
    }
    drafts.retain(|(draft, _)| ctx.store.can_edit_catalog() || ctx.store.holds(&draft.origin));
    if !drafts.is_empty() {
        ctx.open(DraftList::new(drafts));
    }
}

/// Lists the unsaved drafts, and under them the discarded ones.
pub(crate) fn open(ctx: &mut Context) {
    let list = DraftList::new(ctx.user.drafts().abandoned()).with_discarded(ctx);
    if list.drafts.is_empty() { ctx.inform(tr!("drafts-none")) } else { ctx.open(list) }
}

pub(crate) fn open_discarded(ctx: &mut Context) {
    let list = DraftList::new(Vec::new()).with_discarded(ctx);
    match list.drafts.is_empty() {
        true if ctx.user.drafts().discarded().has_any() => ctx.inform(tr!("discard-elsewhere")),
        true => ctx.inform(tr!("discard-none")),
        false => ctx.open(list),
    }
}

/// Keeps a copy of work that is being discarded. A full disk must not stop the user from leaving a
/// record, so a failure is only a warning.
pub(in crate::tui) fn keep_as_discarded(draft: &Draft, ctx: &mut Context) {
    if let Err(reason) = ctx.user.drafts().keep_as_discarded(draft) {
        ctx.warn(tr!("discard-not-kept", reason = format!("{reason:#}")));
    }
}

fn mask_of<'a>(draft: &Draft, ctx: &'a Context) -> &'a Arc<Mask> {
    let definitions = &ctx.practice.definitions;
    definitions.mask(&draft.mask).unwrap_or_else(|| definitions.mask_for(&draft.record))
}

/// Where the draft would be saved, in a few words.
fn place_of(draft: &Draft, ctx: &Context) -> String {
    match &draft.origin {
        Origin::Catalog { base, .. } if ctx.store.holds(&draft.origin) => {
            base.map_or_else(|| tr!("drafts-new"), |base| base.id.to_string())
        }
        Origin::Catalog { path, .. } | Origin::File { path, .. } => {
            path.file_name().unwrap_or_default().display().to_string()
        }
    }
}

impl DraftList {
    fn new(drafts: Vec<(Draft, DraftKeeper)>) -> Self {
        Self { unsaved_count: drafts.len(), drafts, cursor: ListCursor::default() }
    }

    fn with_discarded(mut self, ctx: &Context) -> Self {
        self.drafts.extend(ctx.user.drafts().discarded().abandoned());
        self
    }

    fn is_on_discarded(&self) -> bool {
        self.cursor.selected >= self.unsaved_count
    }

    /// Takes the selected draft out of the list. A discarded one becomes an unsaved draft again.
    fn take_selected(&mut self, ctx: &mut Context) -> Result<Option<(Draft, DraftKeeper)>> {
        let is_discarded = self.is_on_discarded();
        let Some((draft, keeper)) = self.drafts.get_mut(self.cursor.selected) else {
            return Ok(None);
        };
        if is_discarded {
            let mut unsaved = ctx.user.drafts().keeper();
            unsaved.write(draft)?;
            std::mem::replace(keeper, unsaved).discard();
        } else {
            self.unsaved_count -= 1;
        }
        if self.drafts.len() == 1 {
            ctx.close();
        }
        Ok(Some(self.drafts.remove(self.cursor.selected)))
    }

    pub(crate) fn resume(&mut self, ctx: &mut Context) -> Result<()> {
        let Some((draft, _)) = self.drafts.get(self.cursor.selected) else { return Ok(()) };
        let command = match &draft.origin {
            origin if ctx.store.holds(origin) => {
                return self
                    .take_selected(ctx)?
                    .map_or(Ok(()), |(draft, keeper)| form::open_draft(draft, keeper, ctx));
            }
            Origin::Catalog { path, .. } => format!("maska --catalog {}", path.display()),
            Origin::File { path, .. } => format!("maska edit {}", path.display()),
        };
        let dialog = Dialog::new(
            tr!("drafts-elsewhere-title"),
            &format!("{}\n\n  {command}", tr!("drafts-elsewhere")),
        );
        let dialog = dialog.cancel(tr!("drafts-keep")).choice(tr!("drafts-as-new"), ());
        ctx.ask(dialog, |drafts: &mut Self, (), ctx| {
            let Some((draft, keeper)) = drafts.take_selected(ctx)? else { return Ok(()) };
            let new = ctx.store.new_record(draft.record.without_id(), mask_of(&draft, ctx));
            let draft = Draft {
                origin: new.origin,
                record: new.record,
                base: None,
                cursor: (0, 0),
                following: Default::default(),
                ..draft
            };
            form::open_draft(draft, keeper, ctx)
        });
        Ok(())
    }

    pub(crate) fn ask_to_discard(&mut self, ctx: &mut Context) {
        if self.is_on_discarded() {
            return ctx.warn(tr!("discard-already"));
        }
        let dialog = Dialog::new(tr!("drafts-discard"), "");
        let dialog = dialog.cancel(tr!("drafts-keep")).choice(tr!("drafts-discard"), ());
        ctx.ask(dialog, |drafts: &mut Self, (), ctx| {
            ctx.confirm_discard(drafts, &ctx.how_to_get_back(), |drafts, ctx| {
                if let Some((draft, mut keeper)) = drafts.take_selected(ctx)? {
                    keep_as_discarded(&draft, ctx);
                    keeper.discard();
                }
                Ok(())
            })
        });
    }
}

impl Screen for DraftList {
    fn handle(&mut self, input: Input, ctx: &mut Context) -> Result<()> {
        if self.cursor.accepts(&input, self.drafts.len()) {
            return self.resume(ctx);
        }
        self.cursor.handle(&input, self.drafts.len());
        Ok(())
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, ctx: &Context) {
        let title = match self.unsaved_count {
            0 => tr!("discard-list-title"),
            _ => Command::Drafts.label(),
        };
        let mut body = draw_title(frame, area, &title, "");
        let count = self.drafts.len();
        if body.height > 10 {
            let text = match self.is_on_discarded() {
                true => tr!("discard-list-explained", limit = ctx.user.drafts().discarded_limit()),
                false => tr!("drafts-explained", count = self.unsaved_count),
            };
            let text = WrappedLine::new(text).wrapped(body.width - 2);
            let [top, rest] =
                Layout::vertical([Length(to_u16(text.len() + 2)), Fill(1)]).areas(body);
            frame.render_widget(Paragraph::new(text), top.inner(Margin::new(1, 1)));
            body = rest;
        }
        let height = to_u16(count).min(body.height.div_ceil(2));
        let layout = Layout::vertical([Length(height), Fill(1)]);
        let [list, preview] = layout.spacing(u16::from(body.height > 8)).areas(body);
        let rows = self.cursor.scroll_into(list, count).map(|at| {
            let (draft, _) = &self.drafts[at];
            let mark = (at >= self.unsaved_count).then(|| format!("{}  ", tr!("discard-mark")));
            let mark = Span::styled(mark.unwrap_or_default(), theme::QUIET);
            let mask = mask_of(draft, ctx);
            let when =
                Span::styled(format!("{}  ", crate::catalog::local_time(draft.when)), theme::QUIET);
            RecordRow {
                heading: vec![when, mark, records::heading(&draft.record, mask, ctx).into()],
                right: records::mask_and_id(mask, place_of(draft, ctx)),
                ..RecordRow::default()
            }
        });
        self.cursor.draw_table(frame, records::table(rows.collect(), list.width));
        self.cursor.draw_scrollbar(frame);
        if let Some((draft, _)) = self.drafts.get(self.cursor.selected) {
            let preview = draw_section(frame, preview, &tr!("drafts-unsaved")).inner(SIDE_MARGINS);
            let base = draft.base.clone().unwrap_or_default();
            let changes = compare::differences(
                &base.without_empty_subfields(),
                &draft.record.without_empty_subfields(),
            );
            records::draw_preview(frame, preview, &differences(&changes));
        }
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        vec![Hint::labelled(30, Command::Cancel, tr!("drafts-later"))]
    }
}
