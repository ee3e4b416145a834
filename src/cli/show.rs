//! `maska show`: records of files or of the catalogue as cards or citations, alone or as a list.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};

use super::context::select;
use super::input::InputOptions;
use super::marked_deleted::MarkedDeleted;
use super::output::Output;
use super::work::ScanProgress;
use super::{Context, Outcome, print_message};
use crate::link::Links;
use crate::listing::{
    self, Chosen, Grouping, LeftOut, ListEntry, ListOptions, Listing, Order, Style,
};
use crate::record::RecordId;
use crate::store::{Scanned, Store};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Files, or IDs of stored records; - is standard input [default: the whole catalogue]
    #[arg(value_name = "FILE|ID")]
    targets: Vec<PathBuf>,
    /// Only the records that this search command finds
    #[arg(long)]
    query: Option<String>,
    /// Print each record as a catalogue card or as a citation
    #[arg(long = "as", value_name = "FORM", value_enum, ignore_case = true, default_value_t)]
    style: Style,
    /// Sort the records, in the alphabet of the profile
    #[arg(long, value_name = "ORDER", value_enum, ignore_case = true)]
    sort: Option<Order>,
    /// Put the records under headings, or not. A person's citations are grouped without this option
    #[arg(long, value_name = "BY", value_enum, ignore_case = true)]
    group: Option<Grouping>,
    /// Write plain text or a web page
    #[arg(long, alias = "to", value_enum, ignore_case = true, default_value_t)]
    format: PageFormat,
    /// A title to print above the list
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Add the see and see-also references that each record generates
    #[arg(long)]
    references: bool,
    #[command(flatten)]
    input: InputOptions,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum PageFormat {
    #[default]
    Text,
    Html,
}

struct Printer<'a> {
    args: &'a Args,
    listing: &'a Listing,
    out: Output,
    /// The terminal's width, if the text goes to one.
    width: Option<usize>,
    /// The entries so far, if they cannot be printed as they come.
    held: Option<Vec<ListEntry>>,
    has_printed: bool,
    entry_count: usize,
    /// How many records that were not asked for by name have no citation.
    uncited: usize,
    has_faults: bool,
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    if let Some(id) = args.targets.iter().find_map(|it| id_in(it)).filter(|_| args.query.is_some())
    {
        bail!(tr!("show-query-with-id", id = id));
    }
    if args.references && args.style == Style::Citation {
        bail!(tr!("show-references-in-citation"));
    }
    let options = ListOptions {
        style: args.style,
        order: args.sort,
        grouping: args.group,
        chosen: args.query.clone().map_or(Chosen::Directly, Chosen::BySearch),
        references: args.references,
    };
    let listing = Listing::new(context.practice()?, options)?;
    let links = &context.practice()?.links;
    let mut printer = Printer::new(&args, &listing);
    let files: Vec<_> = args.targets.iter().filter(|target| id_in(target).is_none()).collect();
    let has_stores = !files.is_empty() || args.targets.is_empty();
    let stores = if has_stores { context.stores(&files, &args.input)? } else { Vec::new() };
    let mut stores = stores.into_iter();
    for target in &args.targets {
        if let Some(id) = id_in(target) {
            printer.add_stored(id, context)?;
        } else if let Some(store) = stores.next() {
            printer.add_store(&store, links)?;
        }
    }
    // With no targets, the one store is the catalogue.
    stores.try_for_each(|store| printer.add_store(&store, links))?;
    printer.finish()
}

fn id_in(target: &Path) -> Option<RecordId> {
    target.to_str()?.parse().ok().filter(|_| !target.is_file())
}

impl<'a> Printer<'a> {
    fn new(args: &'a Args, listing: &'a Listing) -> Self {
        let size = crossterm::terminal::size().ok().filter(|_| std::io::stdout().is_terminal());
        let is_held = listing.needs_arranging() || args.format == PageFormat::Html;
        Self {
            args,
            listing,
            out: Output::stdout(),
            width: size.map(|(columns, _)| usize::from(columns)).filter(|&columns| columns >= 20),
            held: (is_held || args.title.is_some()).then(Vec::new),
            has_printed: false,
            entry_count: 0,
            uncited: 0,
            has_faults: false,
        }
    }

    fn add_stored(&mut self, id: RecordId, context: &Context) -> Result<()> {
        let catalog = context.existing_catalog()?;
        let entry = catalog.as_ref().map(|catalog| catalog.get(id)).transpose()?.flatten();
        let (catalog, entry) =
            catalog.zip(entry).ok_or_else(|| anyhow!(tr!("show-no-such-record", name = id)))?;
        if entry.deleted {
            print_message(tr!("show-deleted", id = id));
        }
        let marked = MarkedDeleted::new(&catalog.practice().links);
        marked.note(id, &entry.record);
        marked.report();
        self.add(self.listing.entry(id, &entry.record, &entry.mask, &*catalog), None)
    }

    fn add_store(&mut self, store: &Store, links: &Links) -> Result<()> {
        let (listing, name) = (self.listing, store.name());
        let selection = select(store, self.args.query.as_deref())?;
        let marked = MarkedDeleted::new(links);
        let print = |entries: &mut Vec<_>, it: Scanned| {
            let entry = listing.entry(it.number, it.record, it.mask, it.others);
            if entry.is_ok() && name.is_none() {
                marked.note(it.number, it.record);
            }
            entries.push(entry);
        };
        let add = |entries: Vec<_>| {
            entries.into_iter().try_for_each(|entry| self.add(entry, name.as_deref()))
        };
        let damaged = store.scan(&selection, &mut ScanProgress::new(store.name()), print, add)?;
        self.has_faults |= damaged > 0;
        marked.report();
        Ok(())
    }

    fn add(&mut self, entry: Result<ListEntry, LeftOut>, file: Option<&str>) -> Result<()> {
        let report = |sentence: &str| match file {
            Some(file) => print_message(format_args!("{file}: {sentence}")),
            None => print_message(sentence),
        };
        // A search or a whole catalogue has names beside its books, and nobody asked to cite those.
        let is_named = self.args.query.is_none() && !self.args.targets.is_empty();
        let entry = match entry {
            Ok(entry) => entry,
            Err(LeftOut::Unreadable(sentence)) if self.args.style == Style::Card => {
                self.has_faults = true;
                ListEntry::notice(sentence)
            }
            Err(LeftOut::NoCitation(_)) if !is_named => {
                self.uncited += 1;
                return Ok(());
            }
            Err(left_out) => {
                self.has_faults |= !matches!(left_out, LeftOut::Unwanted(_));
                report(left_out.sentence());
                return Ok(());
            }
        };
        entry.warning.iter().for_each(|sentence| report(sentence));
        self.entry_count += 1;
        match &mut self.held {
            Some(held) => held.push(entry),
            None => self.print(&listing::lines(&entry.paragraphs, self.width))?,
        }
        Ok(())
    }

    fn print(&mut self, text: &str) -> Result<()> {
        let gap = if std::mem::replace(&mut self.has_printed, true) { "\n" } else { "" };
        Ok(write!(self.out, "{gap}{text}")?)
    }

    fn finish(mut self) -> Result<Outcome> {
        let mut warnings = Vec::new();
        if let Some(entries) = self.held.take() {
            let (document, title) = (self.listing.arrange(entries), self.args.title.as_deref());
            self.print(&match self.args.format {
                PageFormat::Html => document.to_html(title),
                PageFormat::Text => document.to_text(title, self.width),
            })?;
            warnings = document.warnings;
        }
        self.out.finish()?;
        warnings.iter().for_each(print_message);
        if self.uncited > 0 {
            print_message(tr!("list-uncited", count = self.uncited));
        }
        if self.entry_count == 0 && self.args.query.is_some() {
            print_message(tr!("list-empty"));
        }
        Ok(Outcome::faults_if(self.has_faults))
    }
}
