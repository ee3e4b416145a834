//! Records that were found in the catalogue, read a page at a time as the cursor nears the end.

use anyhow::Result;
use ratatui::Frame;
use ratatui::layout::Rect;

use super::records::{self, RecordRow};
use crate::catalog::{Catalog, Entry, Query};
use crate::record::RecordId;
use crate::tui::widgets::ListCursor;
use crate::tui::{Command, Context, Input};

/// A result of one page is put in heading order. A longer one stays in the order of its IDs.
const PAGE: usize = 200;
const MAX_COUNTED: usize = 10_000;

pub(super) enum ResultSource {
    Query(Query),
    /// The records that link to this one.
    Uses(RecordId),
    /// These records, in this order.
    Listed(Vec<RecordId>),
}

pub(super) struct Results {
    source: ResultSource,
    rows: Vec<Entry>,
    is_complete: bool,
    /// The number of results, and whether it is exact or only a lower bound.
    count: (usize, bool),
    pub(super) cursor: ListCursor,
}

impl Results {
    pub(super) fn new(source: ResultSource, catalog: &Catalog) -> Result<Self> {
        let mut results = Self {
            source,
            rows: Vec::new(),
            is_complete: false,
            count: (0, true),
            cursor: ListCursor::default(),
        };
        results.reread(catalog)?;
        Ok(results)
    }

    /// Reads the same number of rows again, and keeps the selected record if it is still there.
    pub(super) fn reread(&mut self, catalog: &Catalog) -> Result<()> {
        let chosen = self.selected().map(|entry| entry.id);
        let length = std::mem::take(&mut self.rows).len();
        self.read(length.max(PAGE), catalog)?;
        let keeps_order = matches!(self.source, ResultSource::Listed(_));
        if self.is_complete && self.rows.len() < PAGE && !keeps_order {
            self.rows.sort_by_cached_key(|entry| catalog.cursor_of(entry));
        }
        if let (ResultSource::Query(query), false) = (&self.source, self.is_complete) {
            let count = catalog.count(query, MAX_COUNTED)?;
            self.count = self.count.max((count, count < MAX_COUNTED));
        }
        let same = self.rows.iter().position(|entry| Some(entry.id) == chosen);
        self.cursor.move_with_view(
            same.unwrap_or(self.cursor.selected.min(self.rows.len().saturating_sub(1))),
        );
        Ok(())
    }

    fn read(&mut self, limit: usize, catalog: &Catalog) -> Result<()> {
        let after = self.rows.last().map(|entry| entry.id);
        let page = self.source.page(after, limit, catalog)?;
        self.is_complete = page.len() < limit;
        self.rows.extend(page);
        if self.is_complete || self.rows.len() > self.count.0 {
            self.count = (self.rows.len(), self.is_complete);
        }
        Ok(())
    }

    pub(super) fn selected(&self) -> Option<&Entry> {
        self.rows.get(self.cursor.selected)
    }

    pub(super) fn ids(&self, catalog: &Catalog) -> Result<Vec<RecordId>> {
        if let (ResultSource::Query(query), false) = (&self.source, self.is_complete) {
            return Ok(catalog.ids(query)?);
        }
        let mut ids: Vec<_> = self.rows.iter().map(|entry| entry.id).collect();
        let mut is_complete = self.is_complete;
        while !is_complete {
            let page = self.source.page(ids.last().copied(), PAGE, catalog)?;
            is_complete = page.len() < PAGE;
            ids.extend(page.iter().map(|entry| entry.id));
        }
        Ok(ids)
    }

    /// The number of results, or a lower bound if there are very many.
    pub(super) fn count(&self) -> usize {
        self.count.0
    }

    /// `12 records`, for the top line.
    pub(super) fn summary(&self) -> String {
        match self.count {
            (count, true) => tr!("list-records", count = count),
            (count, false) => tr!("list-records-at-least", count = count),
        }
    }

    /// Whether the input is a click on the selected row, which opens it.
    pub(super) fn is_opened_by(&self, input: &Input) -> bool {
        self.cursor.accepts(input, self.rows.len())
    }

    /// Moves the selection, and reads the next page when the end comes near.
    pub(super) fn handle(&mut self, input: &Input, catalog: &Catalog) -> Result<()> {
        self.cursor.handle(input, self.rows.len());
        if !self.is_complete && self.cursor.selected + PAGE / 2 > self.rows.len() {
            self.read(PAGE, catalog)?;
        }
        Ok(())
    }

    pub(super) fn draw(&mut self, frame: &mut Frame, area: Rect, ctx: &Context) {
        let (list, preview) = records::split(frame, area, &Command::ShowDisplay.short_label());
        let rows = self.rows[self.cursor.scroll_into(list, self.rows.len())].iter().map(|entry| {
            let heading = records::heading(&entry.record, &entry.mask, ctx);
            RecordRow {
                counts: entry.counts,
                heading: records::with_note(heading, &entry.record, &entry.mask, ctx),
                right: records::mask_and_id(&entry.mask, entry.id),
            }
        });
        self.cursor.draw_table(frame, records::table(rows.collect(), list.width));
        self.cursor.draw_scrollbar(frame);
        if let Some(entry) = self.selected() {
            records::draw_preview(
                frame,
                preview,
                &records::display(&entry.record, &entry.mask, ctx),
            );
        }
    }
}

impl ResultSource {
    fn page(&self, after: Option<RecordId>, limit: usize, catalog: &Catalog) -> Result<Vec<Entry>> {
        Ok(match self {
            Self::Query(query) => catalog.search(query, after, limit)?,
            Self::Uses(id) => catalog.linking_records(*id, after, limit)?,
            Self::Listed(ids) => {
                let start = ids.iter().position(|&id| Some(id) == after).map_or(0, |at| at + 1);
                let page = ids[start..].iter().take(limit).map(|&id| catalog.require(id));
                page.collect::<Result<_, _>>()?
            }
        })
    }
}
