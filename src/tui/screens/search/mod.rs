//! Search in one database at a time, by a command or by a form, with results as one types.

mod view;

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use indexmap::IndexSet;
use ratatui::Frame;
use ratatui::layout::Rect;

use super::results::{ResultSource, Results};
use super::search_boxes::SearchBoxes;
use super::selected;
use crate::catalog::{
    Catalog, CatalogError, Database, Entry, LinkCandidates, Query, QueryError, as_words,
    missing_ids_note,
};
use crate::editor::InputSource;
use crate::format::Mask;
use crate::link::LinkField;
use crate::record::RecordId;
use crate::tui::batch::job::Job;
use crate::tui::widgets::{Item, Picker, TextChange, TextInput, WrappedLine};
use crate::tui::{Command, Context, Hint, Input, Question, Reply, Screen, SelectedRecord};

/// A search with this many hits takes long. If each letter of a hundred cataloguers started one, the
/// server would have no time for their saves, so the next one waits for a pause in the typing.
const MANY_HITS: usize = 1_000;
const TYPING_PAUSE: Duration = Duration::from_millis(400);

/// How a search for a record to link to ended.
pub(crate) enum Picked {
    Record(Entry),
    /// The user wants to create the record. It holds the search text, if that was plain words.
    Missing(String),
}

pub(crate) struct SearchScreen {
    catalog: Arc<Catalog>,
    /// The databases on offer, by their positions in the catalogue's list.
    databases: Vec<usize>,
    current: usize,
    line: TextInput,
    /// The search form, while it is shown instead of the line.
    boxes: Option<SearchBoxes>,
    /// The last search that could be run; none while nothing is asked.
    results: Option<Results>,
    error: Option<QueryError>,
    /// What is doubtful in the command, or for whom the search is waiting.
    notes: Vec<String>,
    /// It has not been shown yet.
    is_new: bool,
    /// The results are for an earlier text.
    is_stale: bool,
    /// When the typing will have paused, if the next search waits for that.
    paused_at: Option<Instant>,
    /// When it is to answer with a record, the masks that the record may have.
    wanted: Option<Vec<Arc<Mask>>>,
    /// What is listed while nothing is typed.
    candidates: LinkCandidates,
    tabs: Vec<Rect>,
    reply: Reply<Picked>,
}

impl SearchScreen {
    /// Opens a search in the database of this mask, or else in the first.
    pub(crate) fn open_near(mask: Option<&Mask>, ctx: &mut Context) -> Result<()> {
        let catalog = ctx.store.catalog()?;
        let own = mask.and_then(|mask| catalog.database_of(mask));
        ctx.open(Self::in_database(own.map_or("", |database| &database.name), ctx)?);
        Ok(())
    }

    pub(super) fn in_database(name: &str, ctx: &Context) -> Result<Self> {
        let all = ctx.store.catalog()?.databases();
        let current = all.iter().position(|database| database.name == name).unwrap_or(0);
        Ok(Self { current, ..Self::new((0..all.len()).collect(), ctx)? })
    }

    /// A search that answers with a record for this link, and starts with what is typed there.
    pub(crate) fn to_pick(link: &LinkField, ctx: &Context) -> Result<Self> {
        let catalog = ctx.store.catalog()?;
        let home = |mask: &Arc<Mask>| {
            let home = catalog.narrowest_database_of(mask)?;
            catalog.databases().iter().position(|database| database.name == home.name)
        };
        let homes: IndexSet<usize> = link.masks().into_iter().filter_map(home).collect();
        let mut search = Self::new(homes.into_iter().collect(), ctx)?;
        let masks = ctx.practice.definitions.masks();
        search.wanted = Some(masks.filter(|mask| link.may_lead_to(mask)).cloned().collect());
        search.line.set_text(&as_words(&link.typed()));
        Ok(search)
    }

    /// Lists these records until something is typed.
    pub(crate) fn starting_with(mut self, candidates: LinkCandidates) -> Self {
        let placeholder = match (candidates.ids.is_empty(), candidates.found.is_empty()) {
            (true, _) => tr!("search-placeholder"),
            (false, true) => tr!("suggest-most-used"),
            (false, false) => candidates.found.join("; "),
        };
        self.line = self.line.placeholder(placeholder);
        Self { candidates, ..self }
    }

    fn new(databases: Vec<usize>, ctx: &Context) -> Result<Self> {
        if databases.is_empty() {
            bail!(tr!("search-no-database"));
        }
        Ok(Self {
            catalog: Arc::clone(ctx.store.catalog()?),
            databases,
            current: 0,
            line: TextInput::default().placeholder(tr!("search-placeholder")),
            boxes: None,
            results: None,
            error: None,
            notes: Vec::new(),
            is_new: true,
            is_stale: true,
            paused_at: None,
            wanted: None,
            candidates: LinkCandidates::default(),
            tabs: Vec::new(),
            reply: Reply::default(),
        })
    }

    pub(crate) fn is_picking(&self) -> bool {
        self.wanted.is_some()
    }

    fn database(&self) -> &Database {
        &self.catalog.databases()[self.databases[self.current]]
    }

    pub(crate) fn command(&self) -> String {
        self.boxes.as_ref().map_or_else(|| self.line.text().to_owned(), SearchBoxes::command)
    }

    fn selected(&self) -> Option<&Entry> {
        self.results.as_ref().filter(|_| self.error.is_none())?.selected()
    }

    /// The search itself waits until the keys that are queued have been read.
    fn changed(&mut self, ctx: &mut Context) {
        (self.is_stale, self.paused_at) = (true, None);
        ctx.tick_after(Duration::ZERO);
    }

    fn edited(&mut self, input: &Input, ctx: &mut Context) {
        self.changed(ctx);
        let has_many = self.results.as_ref().is_some_and(|it| it.count() >= MANY_HITS);
        if has_many && !matches!(input, Input::Paste(_)) {
            self.paused_at = Some(Instant::now() + TYPING_PAUSE);
        }
    }

    fn run_pending_search(&mut self) -> Result<()> {
        if !std::mem::take(&mut self.is_stale) {
            return Ok(());
        }
        let command = self.command();
        self.error = None;
        self.notes.clear();
        if command.trim().is_empty() {
            let LinkCandidates { ids, missing, .. } = &self.candidates;
            let listed = (!ids.is_empty() && self.boxes.is_none()).then(|| ids.clone());
            let listed = listed.map(|ids| Results::new(ResultSource::Listed(ids), &self.catalog));
            self.results = listed.transpose()?;
            if !missing.is_empty() {
                self.notes.push(tr!("suggest-not-found", names = missing.join("; ")));
            }
            return Ok(());
        }
        match self.catalog.query_as_typed(&command, Some(&self.database().name)) {
            Ok(query) => {
                if query.asks_for_findings() {
                    match self.catalog.refresh_findings(&mut |_| true) {
                        Err(CatalogError::Busy(who)) => {
                            self.notes = vec![tr!("catalog-waiting-for", who = who)];
                            (self.results, self.is_stale) = (None, true);
                            return Ok(());
                        }
                        refreshed => refreshed?,
                    }
                }
                self.notes = self.whole_query().as_ref().unwrap_or(&query).notes().to_vec();
                self.notes.extend(missing_ids_note(&self.catalog.missing_ids(&query)?));
                let query = self.wanted.iter().fold(query, |query, masks| query.among(masks));
                self.results = Some(Results::new(ResultSource::Query(query), &self.catalog)?);
            }
            Err(error) => self.error = Some(error),
        }
        Ok(())
    }

    /// After the definitions have changed, each search reads every record until the index is made
    /// again. If that is stopped, searches stay slow but complete.
    fn renew_index(&self, ctx: &mut Context) -> Result<()> {
        // The progress box would take a macro's keys.
        let may_wait = ctx.input_source() == InputSource::default() && !self.is_picking();
        if may_wait && !self.catalog.is_read_only() && self.catalog.needs_reindexing()? {
            let job = Job::start(tr!("search-renewing-index"), ctx, |store, progress| {
                Ok(store.catalog()?.reindex_stale(progress)?)
            });
            ctx.ask_then(job, |outcome, _| outcome);
        }
        Ok(())
    }

    fn switch_to(&mut self, current: usize, ctx: &mut Context) {
        self.current = current % self.databases.len();
        self.boxes =
            self.boxes.take().map(|earlier| SearchBoxes::new(self.database(), Some(&earlier)));
        self.results = None;
        self.changed(ctx);
    }

    /// Switches between the line and the boxes. The line takes over the boxes' query.
    pub(crate) fn toggle_boxes(&mut self, ctx: &mut Context) {
        match self.boxes.take().map(|boxes| boxes.command()) {
            Some(command) if command.is_empty() => {}
            Some(command) => self.line.set_text(&command),
            None => self.boxes = Some(SearchBoxes::new(self.database(), None)),
        }
        self.changed(ctx);
    }

    pub(crate) fn pick_index(&mut self, ctx: &mut Context) {
        let item = |(prefix, label): (&str, &crate::i18n::Text)| {
            Item::new(prefix, label, (prefix.to_owned(), label.to_string()))
        };
        let picker = Picker::new(tr!("search-index"), self.database().prefixes().map(item));
        ctx.ask(picker, |search: &mut Self, (prefix, label), ctx| {
            let truncates = search.database().truncates(&prefix);
            if let Some(boxes) = &mut search.boxes {
                boxes.set_index(prefix, label, truncates);
            } else {
                let gap = if search.line.before_cursor().ends_with(|c| !matches!(c, ' ' | '(')) {
                    " "
                } else {
                    ""
                };
                search.line.handle(&Input::Paste(format!("{gap}{prefix}=")));
            }
            search.changed(ctx);
            Ok(())
        });
    }

    pub(crate) fn has_selection(&self, _: &Context) -> bool {
        self.selected().is_some()
    }

    /// The command with its last word taken as complete, and checked like the others.
    fn whole_query(&self) -> Result<Query, QueryError> {
        self.catalog.query(&self.command(), Some(&self.database().name))
    }

    /// The IDs of everything that was found, for a worklist or a recipe.
    pub(crate) fn ids(&self) -> Result<Vec<RecordId>> {
        self.whole_query()?;
        let ids = self.results.as_ref().map_or(Ok(Vec::new()), |it| it.ids(&self.catalog))?;
        self.catalog.check_reads()?;
        Ok(ids)
    }

    pub(crate) fn next_database(&mut self, ctx: &mut Context) {
        self.switch_to(self.current + 1, ctx);
    }

    /// Opens the selected record or answers with it. If there is none, it says why.
    pub(crate) fn accept(&mut self, ctx: &mut Context) -> Result<()> {
        let command = self.command();
        match self.selected() {
            Some(entry) if self.is_picking() => self.reply.send(ctx, Picked::Record(entry.clone())),
            Some(_) => selected::open(self, ctx)?,
            None if command.trim().is_empty() => {}
            None => {
                self.error = self.error.take().or(self.whole_query().err());
                let error = self.error.as_ref();
                ctx.warn(error.map_or_else(|| tr!("search-nothing"), |it| it.message.clone()));
            }
        }
        Ok(())
    }

    pub(crate) fn accept_label(&self) -> String {
        if self.is_picking() { tr!("search-link") } else { tr!("list-open") }
    }

    pub(crate) fn toggle_label(&self) -> String {
        if self.boxes.is_some() {
            tr!("search-by-command")
        } else {
            Command::SearchForm.short_label()
        }
    }

    /// Answers that the record to link to must be created first.
    pub(crate) fn create_missing(&mut self, ctx: &mut Context) {
        let words = Some(self.command()).filter(|it| !it.contains(['=', '*', '/']));
        let words = match words.as_deref().map(str::trim) {
            Some("") => self.candidates.missing_heading(),
            _ => words,
        };
        self.reply.send(ctx, Picked::Missing(words.unwrap_or_default().trim().into()));
    }

    fn handle_in_results(&mut self, input: &Input, ctx: &mut Context) -> Result<()> {
        self.run_pending_search()?;
        match self.results.as_mut().filter(|_| self.error.is_none()) {
            Some(results) if results.is_opened_by(input) => self.accept(ctx),
            Some(results) => results.handle(input, &self.catalog),
            None => Ok(()),
        }
    }
}

impl Question for SearchScreen {
    type Answer = Picked;

    fn reply(&self) -> &Reply<Self::Answer> {
        &self.reply
    }
}

impl Screen for SearchScreen {
    fn handle(&mut self, input: Input, ctx: &mut Context) -> Result<()> {
        let effect = match &mut self.boxes {
            Some(boxes) => boxes.handle(&input),
            None => self.line.handle(&input),
        };
        let tab = |position| self.tabs.iter().position(|tab| tab.contains(position));
        match (effect, input) {
            (TextChange::Changed, input) => self.edited(&input, ctx),
            (TextChange::Moved, _) => {}
            (_, Input::Command(Command::Next)) => self.next_database(ctx),
            (_, Input::Command(Command::Previous)) => {
                self.switch_to(self.current + self.databases.len() - 1, ctx)
            }
            (_, Input::Click(position)) if let Some(tab) = tab(position) => {
                self.switch_to(tab, ctx)
            }
            (_, input) => self.handle_in_results(&input, ctx)?,
        }
        Ok(())
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, ctx: &Context) {
        self.draw_all(frame, area, ctx);
    }

    fn selected_record(&self) -> Option<SelectedRecord> {
        self.selected().map(|entry| SelectedRecord::InCatalog(entry.id))
    }

    fn before_command(&mut self) -> Result<()> {
        self.run_pending_search()
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        // Among the boxes, Tab goes to the next box.
        let key = if self.boxes.is_some() { Command::NextDatabase } else { Command::Next };
        let database = Hint::labelled(30, key, Command::NextDatabase.short_label());
        let mut hints = vec![Hint::new(60, Command::Cancel), Hint::new(80, Command::Help)];
        hints.extend((self.databases.len() > 1).then_some(database));
        hints
    }

    fn help(&self, _: &Context) -> Vec<WrappedLine> {
        view::help()
    }

    fn mask(&self) -> Option<&Mask> {
        self.selected().map(|entry| &*entry.mask)
    }

    fn on_show(&mut self, ctx: &mut Context) -> Result<()> {
        if std::mem::take(&mut self.is_new) {
            self.renew_index(ctx)?;
        }
        match &mut self.results {
            Some(results) if !self.is_stale => results.reread(&self.catalog),
            _ => self.run_pending_search(),
        }
    }

    fn tick(&mut self, ctx: &mut Context) -> Result<()> {
        if let Some(left) = self.paused_at.and_then(|at| at.checked_duration_since(Instant::now()))
        {
            ctx.tick_after(left);
            return Ok(());
        }
        self.run_pending_search()?;
        if self.is_stale {
            ctx.tick_after(Duration::from_millis(500));
        }
        Ok(())
    }
}
