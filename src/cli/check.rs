//! `maska check`: the findings of files or of the catalogue, on every core and in order.

mod listing;

use std::io::Write;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, anyhow};
use compact_str::CompactString;

use super::context::select;
use super::input::InputOptions;
use super::output::Output;
use super::work::ScanProgress;
use super::{Context, Outcome, print_message};
use crate::check::{Finding, FindingSummary, Lookup};
use crate::format::{Mask, Severity};
use crate::practice::Practice;
use crate::record::Dialect;
use crate::spelling::{self, Loading, Notice, RecordSpelling, Speller};
use crate::store::Scanned;
use listing::{CheckedRecord, ListingFormat};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The files to check; - is standard input [default: the catalogue]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Check every record with this mask, whatever its content calls for
    #[arg(long)]
    mask: Option<String>,
    /// How to write the findings
    #[arg(long, value_enum, default_value_t)]
    format: ListingFormat,
    /// Count the findings by rule instead of listing them
    #[arg(long)]
    summary: bool,
    /// Leave out findings below this level
    #[arg(long, value_parser = ["F", "W", "I"], ignore_case = true)]
    level: Option<String>,
    /// Report only these rules
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    only: Vec<String>,
    /// Also report doubtful words, with the system's Hunspell dictionaries
    #[arg(long)]
    spelling: bool,
    /// Only the records that this search command finds
    #[arg(long)]
    query: Option<String>,
    #[command(flatten)]
    input: InputOptions,
}

/// The options with which each record is checked.
struct Options<'j> {
    args: &'j Args,
    practice: &'j Practice,
    mask: Option<&'j Arc<Mask>>,
    lowest: Severity,
    only: Vec<CompactString>,
    speller: Option<Speller>,
}

/// The results of checking some consecutive records on one thread.
#[derive(Default)]
struct Chunk {
    listing: Vec<u8>,
    tally: FindingSummary,
    /// How many records are not COMARC.
    foreign: usize,
    /// The bytes of `listing` that name the first of them. Only one such notice is shown for a file.
    foreign_notice: Option<Range<usize>>,
}

/// Writes the chunks in order, and adds up their counts.
struct Collector {
    out: Output,
    tally: FindingSummary,
    damaged: usize,
    foreign: usize,
    has_shown_foreign_notice: bool,
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    let practice = context.practice()?;
    let options = Options::new(&args, &practice)?;
    let (out, tally) = (Output::stdout(), FindingSummary::default());
    let mut collector =
        Collector { out, tally, damaged: 0, foreign: 0, has_shown_foreign_notice: false };
    let named = options.only.iter().filter_map(|id| practice.checker.rule(id));
    for rule in named.filter(|rule| rule.needs_catalog && !args.files.is_empty()) {
        print_message(tr!("rule-needs-catalog", id = rule.id));
    }
    let stores = context.stores(&args.files, &args.input)?;
    let selections = stores.iter().map(|store| select(store, args.query.as_deref()));
    let selections = selections.collect::<Result<Vec<_>>>()?;
    if !args.summary {
        collector.out.write_all(&args.format.heading())?;
    }
    for (store, selection) in stores.iter().zip(&selections) {
        let name = store.name();
        let work = |chunk: &mut Chunk, scanned: Scanned| {
            let Scanned { position: number, line, record, mask, others, .. } = scanned;
            let mask = options.mask.unwrap_or(mask);
            options.check(
                chunk,
                &CheckedRecord { file: name.as_deref(), number, line, record, mask },
                others,
            );
        };
        collector.has_shown_foreign_notice = false;
        let progress = &mut ScanProgress::new(name.clone());
        collector.damaged +=
            store.scan(selection, progress, work, |chunk| collector.take(chunk))?;
    }
    if args.summary {
        collector.out.write_all(&args.format.summary(&collector.tally, &practice.checker))?;
    }
    collector.out.finish()?;
    if !args.summary
        && args.format == ListingFormat::Text
        && (collector.tally.records > 0 || collector.foreign == 0)
    {
        print_message(listing::totals(&collector.tally));
    }
    if collector.foreign > 0 {
        print_message(tr!("check-foreign-records", count = collector.foreign));
    }
    let notices = options.speller.iter().flat_map(Speller::take_notices);
    let mut notices: Vec<_> =
        notices.map(|it| (it.to_string(), matches!(it, Notice::Unreadable(_)))).collect();
    // They come from several threads, in no fixed order.
    notices.sort();
    notices.iter().for_each(|(text, _)| print_message(text));
    let unreadable = notices.iter().filter(|(_, is_unreadable)| *is_unreadable).count();
    let unchecked = collector.damaged + collector.foreign + unreadable;
    Ok(Outcome::faults_if(unchecked + collector.tally.findings(Severity::Fatal) > 0))
}

impl<'j> Options<'j> {
    fn new(args: &'j Args, practice: &'j Practice) -> Result<Self> {
        let mask = args.mask.as_ref().map(|name| practice.definitions.mask_or_error(name));
        let is_named = |level: &Severity| {
            args.level.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(&level.to_string()))
        };
        let is_spelling = |id: &String| {
            id.eq_ignore_ascii_case(spelling::RULE) && practice.checker.rule(id).is_none()
        };
        let wants_spelling = args.spelling || args.only.iter().any(is_spelling);
        let speller =
            wants_spelling.then(|| Speller::from_environment(&practice.config).for_many_records());
        if let Some(mistake) = speller.as_ref().and_then(Speller::mistake) {
            return Err(mistake.into());
        }
        Ok(Self {
            args,
            speller,
            practice,
            mask: mask.transpose().map_err(|message| anyhow!(message))?,
            lowest: Severity::ALL.into_iter().find(is_named).unwrap_or(Severity::Information),
            only: args
                .only
                .iter()
                .map(|id| match is_spelling(id) {
                    true => Ok(spelling::RULE.into()),
                    false => practice.checker.rule_in_force(id).map_err(anyhow::Error::msg),
                })
                .collect::<Result<_>>()?,
        })
    }

    fn check(&self, chunk: &mut Chunk, origin: &CheckedRecord, others: &dyn Lookup) {
        let mut findings = self.practice.checker.check(origin.record, origin.mask, others);
        let spelling = self.speller.as_ref().and_then(|speller| {
            RecordSpelling::new(speller, origin.record, origin.mask, Loading::Wait)
        });
        findings.extend(spelling.iter().flat_map(RecordSpelling::findings));
        findings.retain(|finding| self.wants(finding));
        let is_foreign = origin.record.dialect() != Dialect::Comarc;
        if is_foreign {
            chunk.foreign += 1;
        } else {
            chunk.tally.add(&findings);
        }
        if findings.is_empty()
            || self.args.summary
            || (is_foreign && chunk.foreign_notice.is_some())
        {
            return;
        }
        let start = chunk.listing.len();
        self.args.format.list(&mut chunk.listing, origin, &findings);
        if is_foreign {
            chunk.foreign_notice = Some(start..chunk.listing.len());
        }
    }

    fn wants(&self, finding: &Finding) -> bool {
        finding.severity >= self.lowest
            && (self.only.is_empty() || self.only.contains(&finding.rule))
    }
}

impl Collector {
    fn take(&mut self, mut chunk: Chunk) -> Result<()> {
        if let Some(said) = chunk.foreign_notice
            && std::mem::replace(&mut self.has_shown_foreign_notice, true)
        {
            chunk.listing.drain(said);
        }
        self.foreign += chunk.foreign;
        self.tally.merge(chunk.tally);
        self.out.write_all(&chunk.listing)?;
        Ok(self.out.flush()?)
    }
}
