//! Another library's record, converted so that it can become a record of ours.

use std::sync::Arc;

use anyhow::{Error, Result};

use crate::check::Lookup;
use crate::crosswalk::{Converted, Loss};
use crate::editor::{Edition, Editor, Proposal};
use crate::format::Mask;
use crate::likeness::Isbn;
use crate::record::Record;
use crate::sru::FetchRules;
use crate::tui::screens::records;
use crate::tui::widgets::WrappedLine;
use crate::tui::{Context, theme};

#[derive(Clone)]
pub(crate) struct Hit {
    pub(super) record: Record,
    pub(crate) mask: Arc<Mask>,
    left_out: Vec<Loss>,
    /// Why the catalogue seems to have it already.
    pub(super) duplicates: Vec<String>,
    /// Words that say that it lacks the ISBN that was searched for, since some servers also find
    /// others, or that it is not the open record's edition.
    pub(super) mismatch: Option<String>,
}

/// Makes hits of the records that servers send.
pub(super) struct Converter {
    rules: FetchRules,
    /// The record that waits for the hit. Without one, the hit opens as a new record.
    pub(super) open_record: Option<OpenRecord>,
}

pub(crate) type OpenRecord = (Record, Arc<Mask>);

impl Converter {
    pub(super) fn new(open_record: Option<OpenRecord>, ctx: &Context) -> Result<Self> {
        Ok(Self { rules: FetchRules::for_books(&ctx.practice.config)?, open_record })
    }

    pub(super) fn hit(
        &self,
        theirs: &Record,
        agency: Option<&str>,
        wanted: &[Isbn],
        ctx: &Context,
    ) -> Result<Hit, String> {
        let Converted { mut record, left_out } = ctx.crosswalks().copy_as_new(theirs, agency)?;
        let mask = Arc::clone(ctx.practice.definitions.mask_for(&record));
        let rules = &self.rules;
        if rules.is_for(&mask) {
            rules.hyphenate(&mut record);
        }
        let isbns = rules.isbns(&record, &mask);
        let is_wanted = wanted.is_empty() || wanted.iter().any(|it| isbns.contains(it));
        let mismatch = match isbns.first() {
            _ if is_wanted => {
                let open = self.open_record.as_ref().filter(|(_, it)| rules.is_for(it));
                open.and_then(|(ours, our_mask)| {
                    Edition::compare((ours, our_mask), (&record, &mask), rules).label()
                })
            }
            Some(other) => Some(tr!("fetch-other-isbn", isbn = other.to_string())),
            None => Some(tr!("fetch-no-isbn")),
        };
        let mut hit = Hit { record, mask, left_out, duplicates: Vec::new(), mismatch };
        hit.look_for_duplicates(ctx);
        Ok(hit)
    }
}

impl Hit {
    /// What the hit adds to the editor's record. Every way of taking a hit goes through here.
    pub(crate) fn propose(
        &self,
        editor: &mut Editor,
        is_new: bool,
        others: &dyn Lookup,
        ctx: &Context,
    ) -> Result<Proposal> {
        let rules = FetchRules::load(&ctx.practice.config, &editor.mask().format.name)?;
        let proposal = editor.propose_to_fill(self.record.clone(), is_new, &rules, others);
        let mut proposal = proposal.map_err(Error::msg)?;
        proposal.left_out.extend(self.left_out.iter().map(Loss::on_screen));
        Ok(proposal)
    }

    pub(super) fn look_for_duplicates(&mut self, ctx: &Context) {
        let Ok(catalog) = ctx.store.catalog() else { return };
        let findings = ctx.practice.checker.check(&self.record, &self.mask, &**catalog);
        let duplicates = findings.into_iter().filter(|it| it.is_duplicate());
        self.duplicates = duplicates.map(|finding| finding.message).collect();
    }

    /// The display form, under a warning if it may be another book.
    pub(super) fn card(&self, ctx: &Context) -> Vec<WrappedLine> {
        let warning =
            self.mismatch.iter().map(|it| WrappedLine::styled(format!("! {it}"), theme::WARNING));
        warning.chain(records::display(&self.record, &self.mask, ctx)).collect()
    }

    /// The card, and under it what taking the hit as a new record would leave behind.
    pub(super) fn display_and_losses(&self, ctx: &Context) -> Result<Vec<WrappedLine>> {
        let mut editor = Editor::open(&ctx.practice, &self.mask, self.mask.new_record());
        let left_out = self.propose(&mut editor, true, &*ctx.store.lookup(), ctx)?.left_out;
        let mut lines = self.card(ctx);
        if !left_out.is_empty() {
            lines.extend([
                WrappedLine::default(),
                WrappedLine::styled(tr!("fetch-left-out"), theme::STRONG),
            ]);
            lines.extend(left_out.into_iter().map(|it| WrappedLine::new(it).hanging(4)));
        }
        Ok(lines)
    }
}
