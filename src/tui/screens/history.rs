//! A record's versions: who saved each and when, what it changed, and bringing one back.

use std::sync::Arc;

use anyhow::{Result, bail};
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::{link_updates, records};
use crate::catalog::{Catalog, Version};
use crate::compare;
use crate::record::{Record, RecordId};
use crate::tui::widgets::{
    ListCursor, Pager, ScrollText, WrappedLine, differences, draw_section, draw_title, padded,
    to_u16,
};
use crate::tui::{Command, Context, Hint, Input, Screen, theme};

pub(crate) struct HistoryScreen {
    catalog: Arc<Catalog>,
    title: String,
    /// The newest first.
    versions: Vec<Version>,
    cursor: ListCursor,
    changes: ScrollText,
}

impl HistoryScreen {
    pub(crate) fn open(id: RecordId, ctx: &mut Context) -> Result<()> {
        let catalog = Arc::clone(ctx.store.catalog()?);
        let versions = catalog.history(id)?;
        let Some(Version { entry, .. }) = versions.first() else {
            bail!(tr!("store-no-such-record", id = id))
        };
        let heading = records::heading(&entry.record, &entry.mask, ctx);
        let title = format!("{} › {id} {heading}", Command::History.short_label());
        let mut history = Self {
            catalog,
            title,
            versions,
            cursor: ListCursor::default(),
            changes: ScrollText::default(),
        };
        history.compare();
        ctx.open(history);
        Ok(())
    }

    fn record(&self, index: usize) -> Arc<Record> {
        self.versions
            .get(index)
            .map(|version| Arc::clone(&version.entry.record))
            .unwrap_or_default()
    }

    fn compare(&mut self) {
        let chosen = self.cursor.selected;
        self.changes = ScrollText::new(changes(&self.record(chosen + 1), &self.record(chosen)));
    }

    pub(crate) fn can_restore(&self) -> bool {
        let is_present = self.cursor.selected == 0
            && self.versions.first().is_some_and(|newest| !newest.entry.deleted);
        !is_present && !self.catalog.is_read_only()
    }

    pub(crate) fn show_display(&mut self, ctx: &mut Context) {
        if let Some(Version { entry, .. }) = self.versions.get(self.cursor.selected) {
            let display = records::display(&entry.record, &entry.mask, ctx);
            ctx.open(Pager::new(self.title.clone(), display));
        }
    }

    /// Shows what restoring the chosen version would change, before it is done.
    pub(crate) fn offer_to_restore(&mut self, ctx: &mut Context) {
        let Some(Version { entry, .. }) = self.versions.get(self.cursor.selected) else { return };
        let (revision, seen) =
            (entry.revision(), self.versions.first().map(|it| it.entry.revision()));
        let mut text =
            vec![WrappedLine::new(tr!("history-restore-explained")), WrappedLine::default()];
        text.extend(changes(&self.record(0), &entry.record));
        let pager = Pager::new(tr!("history-restore-title", version = entry.version), text);
        ctx.confirm_write(pager.offer(Command::Accept, tr!("history-restore")), move |ctx| {
            let (origin, done) = ctx.store.restore(revision, seen)?;
            ctx.last_saved = Some(origin);
            ctx.inform(done);
            ctx.close();
            link_updates::offer(revision.id, ctx)
        });
    }
}

fn changes(before: &Record, after: &Record) -> Vec<WrappedLine> {
    match compare::differences(before, after).as_slice() {
        [] => vec![WrappedLine::styled(tr!("history-same-content"), theme::QUIET)],
        found => differences(found),
    }
}

impl Screen for HistoryScreen {
    fn handle(&mut self, input: Input, _: &mut Context) -> Result<()> {
        if matches!(input, Input::Command(Command::PageUp | Command::PageDown)) {
            self.changes.handle(&input);
        } else if self.cursor.handle(&input, self.versions.len()) {
            self.compare();
        }
        Ok(())
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, _: &Context) {
        let count = self.versions.len();
        let body = draw_title(frame, area, &self.title, &tr!("history-versions", count = count));
        let height = to_u16(count).min(body.height.div_ceil(3));
        let [list, rest] = Layout::vertical([Length(height), Fill(1)]).areas(body);
        let rows = self.versions[self.cursor.scroll_into(list, count)].iter().map(|version| {
            let Version { entry, change } = version;
            let (when, who, what) =
                (change.local_time(), padded(&change.who, 12), change.kind.label());
            Line::from(vec![
                Span::styled(format!("{:>3}  ", entry.version), theme::TAG),
                Span::raw(format!("{when}  {who}  {what}  ")),
                Span::styled(&change.note, theme::QUIET),
            ])
        });
        self.cursor.draw_list(frame, " ", rows.collect());
        self.cursor.draw_scrollbar(frame);
        let [heading, changes] = Layout::vertical([Length(1), Fill(1)]).areas(rest);
        self.changes.draw(frame, changes);
        let title = format!("{} {}", tr!("history-changes"), self.changes.place());
        draw_section(frame, heading, title.trim_end());
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        let has_more = !self.changes.place().is_empty();
        let more = has_more.then(|| Hint::labelled(20, Command::PageDown, tr!("shell-more")));
        more.into_iter().chain([Hint::new(40, Command::Cancel)]).collect()
    }
}
