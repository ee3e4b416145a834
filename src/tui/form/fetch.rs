//! From an ISBN to a filled form: saying whether the library has the book, asking other libraries,
//! and offering their record as a proposal.

use std::sync::Arc;

use anyhow::{Result, ensure};

use super::{RecordForm, into_anyhow};
use crate::editor::{Direction, Proposal};
use crate::letters::without_non_sorting_marks;
use crate::likeness::Isbn;
use crate::record::Dialect;
use crate::sru::{FetchRules, SearchField};
use crate::store::{BookFinder, OwnBook};
use crate::tui::fetch::{self, Hit};
use crate::tui::widgets::Dialog;
use crate::tui::{Command, Context, KeymapSection};

/// A set may have dozens of ISBNs, and a query for all of them would be too long for a server.
const MOST_ISBNS_SEARCHED: usize = 5;

enum IfOwned {
    Open,
    AskAnyway,
}

impl RecordForm {
    /// Read once, since every drawing asks. A mistake in them is reported by the command.
    fn fetch_rules(&self, ctx: &Context) -> &FetchRules {
        self.fetch_rules.get_or_init(|| self.load_fetch_rules(ctx).unwrap_or_default())
    }

    fn load_fetch_rules(&self, ctx: &Context) -> Result<FetchRules> {
        Ok(FetchRules::load(&ctx.practice.config, &self.editor.mask().format.name)?)
    }

    fn isbn_at_cursor(&self, ctx: &Context) -> Option<Isbn> {
        let row = self.editor.value_row().filter(|row| row.depth == 0 && !self.is_text())?;
        let isbn = Isbn::parse(row.text)?;
        let path = self.fetch_rules(ctx).isbn_path(self.editor.mask())?;
        (path.tag.matches(row.tag) && path.code == row.code).then_some(isbn)
    }

    /// Whether the cursor is on a valid ISBN. Never in a macro, whose keys keep their old meanings.
    pub(crate) fn is_on_isbn(&self, ctx: &Context) -> bool {
        !ctx.input_source().is_macro()
            && !self.editor.is_read_only()
            && self.isbn_at_cursor(ctx).is_some()
    }

    /// Whether it is a new book that has its ISBN and no title yet.
    fn is_only_scanned(&self, ctx: &Context) -> bool {
        let (record, mask) = (self.editor.record(), self.editor.mask());
        self.opened.is_new() && {
            let rules = self.fetch_rules(ctx);
            rules.term(record, mask, SearchField::Title).is_none()
                && !rules.isbns(record, mask).is_empty()
        }
    }

    pub(crate) fn suggests_fetching(&self, ctx: &Context) -> bool {
        self.is_on_isbn(ctx) || self.is_only_scanned(ctx)
    }

    /// The Enter or Tab after an ISBN: moves on, and in a new book says whether the library has it.
    pub(crate) fn leave_isbn(&mut self, ctx: &mut Context) -> Result<()> {
        let isbn = self.isbn_at_cursor(ctx);
        let mut said = Vec::from_iter(self.drop_add_on(ctx)?);
        self.editor.tab(Direction::Forward);
        self.after_input(ctx);
        if let Some(isbn) = isbn.filter(|_| self.is_only_scanned(ctx)) {
            let key = |command| ctx.key_for(command, KeymapSection::Record);
            said.push(match self.own_book(&isbn, ctx)? {
                Some(book) if self.has_duplicate(ctx) => {
                    format!(
                        "{} {}",
                        book.message,
                        tr!("isbn-open-it", key = key(Command::FollowLink))
                    )
                }
                Some(book) => book.message,
                None => tr!("isbn-not-owned", key = key(Command::FillFromServers)),
            });
        }
        said.into_iter().for_each(|sentence| ctx.add_to_message(sentence));
        Ok(())
    }

    /// Takes a scanner's add-on off the ISBN at the cursor. Returns a sentence that says so.
    fn drop_add_on(&mut self, ctx: &Context) -> Result<Option<String>> {
        let is_number =
            |text: &str| text.chars().all(|it| it.is_ascii_digit() || "- ".contains(it));
        let is_bare = self.editor.value_row().is_some_and(|row| is_number(row.text));
        let Some(isbn) = self.isbn_at_cursor(ctx).filter(|_| is_bare) else { return Ok(None) };
        let Some(digits) = isbn.add_on() else { return Ok(None) };
        into_anyhow(self.editor.set_text(&isbn.to_string()))?;
        Ok(Some(tr!("isbn-add-on", digits = digits)))
    }

    fn own_book(&self, isbn: &Isbn, ctx: &Context) -> Result<Option<OwnBook>> {
        BookFinder::new(&ctx.store, &ctx.practice)?.find(isbn)
    }

    /// Asks the chosen servers for this record, by its ISBNs or else by its title and name.
    pub(crate) fn fill_from_servers(&mut self, ctx: &mut Context) -> Result<()> {
        ensure!(!self.editor.is_read_only(), tr!("editor-read-only"));
        ensure!(self.editor.dialect() == Dialect::Comarc, tr!("fill-not-comarc"));
        into_anyhow(self.editor.refuse_unparsed())?;
        let rules = self.load_fetch_rules(ctx)?;
        self.drop_add_on(ctx)?.into_iter().for_each(|sentence| ctx.inform(sentence));
        let (record, mask) = (self.editor.record(), self.editor.mask());
        let mut isbns = rules.isbns(record, mask);
        if let Some(isbn) = self.isbn_at_cursor(ctx) {
            isbns.retain(|it| *it != isbn);
            isbns.insert(0, isbn);
        }
        isbns.truncate(MOST_ISBNS_SEARCHED);
        let term =
            |by| Some((by, without_non_sorting_marks(rules.term(record, mask, by)?).into_owned()));
        let terms: Vec<_> = match (isbns.first(), term(SearchField::Isbn), term(SearchField::Title))
        {
            (Some(_), ..) => vec![(
                SearchField::Isbn,
                Vec::from_iter(isbns.iter().map(Isbn::to_string)).join(", "),
            )],
            // A wrong number is searched only if there is no title to go by.
            (None, Some(wrong), None) => vec![wrong],
            (None, _, title) => title.into_iter().chain(term(SearchField::Name)).collect(),
        };
        let record = (record.clone(), Arc::clone(mask));
        let owned = isbns.first().filter(|_| self.opened.is_new()).map(|it| self.own_book(it, ctx));
        let Some(OwnBook { opened, message, .. }) = owned.transpose()?.flatten() else {
            return fetch::open_for_form(terms, record, ctx);
        };
        let dialog = Dialog::new(tr!("isbn-owned-title"), &message)
            .choice(tr!("isbn-open-owned"), IfOwned::Open)
            .choice(tr!("isbn-ask-anyway"), IfOwned::AskAnyway);
        ctx.ask(dialog, |_: &mut Self, answer, ctx| {
            match answer {
                IfOwned::Open => super::open(opened, ctx),
                IfOwned::AskAnyway => fetch::open_for_form(terms, record, ctx)?,
            }
            Ok(())
        });
        Ok(())
    }

    fn propose_hit(&mut self, hit: &Hit, ctx: &Context) -> Result<Proposal> {
        let others = ctx.store.lookup_for(&self.opened.origin);
        hit.propose(&mut self.editor, self.opened.is_new(), &*others, ctx)
    }

    /// Shows what a server's record would add to this one, and lets the user take that.
    pub(crate) fn offer_hit(&mut self, server: &str, hit: &Hit, ctx: &mut Context) -> Result<()> {
        let mut proposal = self.propose_hit(hit, ctx)?;
        proposal.notes.insert(0, tr!("fill-from", server = server, left = proposal.left_out.len()));
        self.show(proposal, None, ctx);
        Ok(())
    }

    /// Opens an empty form, and fills it from a server's record.
    pub(crate) fn open_hit(hit: &Hit, ctx: &mut Context) -> Result<()> {
        let mut form = Self::new(ctx.store.new_record(hit.mask.new_record(), &hit.mask), ctx);
        let proposal = form.propose_hit(hit, ctx)?;
        let said = tr!("fetch-taken", left = proposal.left_out.len());
        form.take(proposal, said, ctx)?;
        ctx.open(form);
        Ok(())
    }
}
