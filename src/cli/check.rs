//! `maska check`: the findings of files or of the catalogue, on every core and in order.

mod listing;

use std::io::Write;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, anyhow};
use compact_str::CompactString;

use super::hosts::Hosts;
use super::input::{InputOptions, tell_about};
use super::output::Output;
use super::work::through_hits;
use super::{Context, Outcome, tell};
use crate::catalog::{Catalog, Entry, Query};
use crate::check::{Finding, Key, Lookup, Tally};
use crate::codec::{self, Damage};
use crate::format::{Mask, Severity};
use crate::practice::Practice;
use crate::record::{Dialect, Record};
use listing::{Format, Origin};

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
    format: Format,
    /// Count the findings by rule instead of listing them
    #[arg(long)]
    summary: bool,
    /// Leave out findings below this level
    #[arg(long, value_parser = ["F", "W", "I"], ignore_case = true)]
    level: Option<String>,
    /// Report only these rules
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    only: Vec<String>,
    /// Check only the catalogue's records that this search finds
    #[arg(long, conflicts_with = "files")]
    query: Option<String>,
    #[command(flatten)]
    input: InputOptions,
}

/// The options with which each record is checked.
struct Job<'j> {
    args: &'j Args,
    practice: &'j Practice,
    mask: Option<&'j Arc<Mask>>,
    lowest: Severity,
    only: Vec<CompactString>,
}

/// The results of checking some consecutive records on one thread.
#[derive(Default)]
struct Chunk {
    listing: Vec<u8>,
    tally: Tally,
    damaged: Vec<Damage>,
    /// How many records are not COMARC.
    foreign: usize,
    /// The bytes of `listing` that name the first of them. Only one such notice is shown for a file.
    foreign_notice: Option<Range<usize>>,
}

/// Writes the chunks in order, and adds up their counts.
struct Collector {
    out: Output,
    tally: Tally,
    damaged: usize,
    foreign: usize,
    has_shown_foreign_notice: bool,
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    let practice = context.practice()?;
    let job = Job::new(&args, &practice)?;
    let (out, tally) = (Output::stdout(), Tally::default());
    let mut collector =
        Collector { out, tally, damaged: 0, foreign: 0, has_shown_foreign_notice: false };
    match args.files.is_empty() {
        true => job.check_catalog(context, &mut collector)?,
        false => job.check_files(context, &mut collector)?,
    }
    if args.summary {
        collector.out.write_all(&args.format.summary(&collector.tally, &practice.checker))?;
    }
    collector.out.finish()?;
    if !args.summary
        && args.format == Format::Text
        && (collector.tally.records > 0 || collector.foreign == 0)
    {
        tell(listing::totals(&collector.tally));
    }
    if collector.foreign > 0 {
        tell(tr!("check-foreign-records", count = collector.foreign));
    }
    Ok(Outcome::faults_if(collector.damaged + collector.tally.findings(Severity::Fatal) > 0))
}

impl<'j> Job<'j> {
    fn new(args: &'j Args, practice: &'j Practice) -> Result<Self> {
        let mask = args.mask.as_ref().map(|name| practice.definitions.mask_or_error(name));
        let is_named = |level: &Severity| {
            args.level.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(&level.to_string()))
        };
        Ok(Self {
            args,
            practice,
            mask: mask.transpose().map_err(|message| anyhow!(message))?,
            lowest: Severity::ALL.into_iter().find(is_named).unwrap_or(Severity::Information),
            only: args
                .only
                .iter()
                .map(|id| practice.checker.rule_in_force(id).map_err(anyhow::Error::msg))
                .collect::<Result<_>>()?,
        })
    }

    fn check_files(&self, context: &Context, collector: &mut Collector) -> Result<()> {
        let inputs = self.args.files.iter().map(|path| self.args.input.open(path));
        let mut inputs = inputs.collect::<Result<Vec<_>>>()?;
        let hosts = Hosts::beside_catalog(&mut inputs, context)?;
        hosts.prepare();
        self.write_heading(collector)?;
        for mut input in inputs {
            let name = input.name.clone();
            let work = |run: &mut Chunk, entry: codec::Entry| match entry.record {
                Ok(record) => {
                    let mask =
                        self.mask.unwrap_or_else(|| self.practice.definitions.mask_for(&record));
                    let codec::Place { number, line, .. } = entry.place;
                    let origin = Origin { file: Some(&name), number, line, record: &record, mask };
                    self.check(run, &origin, &hosts);
                }
                Err(damage) => run.damaged.push(damage),
            };
            collector.has_shown_foreign_notice = false;
            input.fold(work, |run| {
                run.damaged.iter().for_each(|damage| tell_about(&name, damage));
                collector.take(run)
            })?;
            collector.damaged += usize::from(input.is_cut_short);
        }
        Ok(())
    }

    fn check_catalog(&self, context: &Context, collector: &mut Collector) -> Result<()> {
        let catalog = context.required_catalog()?;
        let query = self.args.query.as_ref().map(|text| context.query(&catalog, text, None));
        let query = query.transpose()?.unwrap_or_else(Query::all);
        self.write_heading(collector)?;
        let work = |entries: Vec<(usize, Entry)>| {
            let mut run = Chunk::default();
            for (number, entry) in entries {
                let mask = self.mask.unwrap_or(&entry.mask);
                let origin = Origin { file: None, number, line: None, record: &entry.record, mask };
                self.check(&mut run, &origin, &StoredLookup(&catalog));
            }
            run
        };
        through_hits(&catalog, &query, work, |run| collector.take(run))
    }

    fn write_heading(&self, collector: &mut Collector) -> Result<()> {
        let heading = if self.args.summary { Vec::new() } else { self.args.format.heading() };
        Ok(collector.out.write_all(&heading)?)
    }

    fn check(&self, run: &mut Chunk, origin: &Origin, others: &dyn Lookup) {
        let mut findings = self.practice.checker.check(origin.record, origin.mask, others);
        findings.retain(|finding| self.wants(finding));
        let is_foreign = origin.record.dialect() != Dialect::Comarc;
        if is_foreign {
            run.foreign += 1;
        } else {
            run.tally.add(&findings);
        }
        if findings.is_empty() || self.args.summary || (is_foreign && run.foreign_notice.is_some())
        {
            return;
        }
        let start = run.listing.len();
        self.args.format.list(&mut run.listing, origin, &findings);
        if is_foreign {
            run.foreign_notice = Some(start..run.listing.len());
        }
    }

    fn wants(&self, finding: &Finding) -> bool {
        finding.severity >= self.lowest
            && (self.only.is_empty() || self.only.contains(&finding.rule))
    }
}

impl Collector {
    fn take(&mut self, mut run: Chunk) -> Result<()> {
        if let Some(said) = run.foreign_notice
            && std::mem::replace(&mut self.has_shown_foreign_notice, true)
        {
            run.listing.drain(said);
        }
        self.foreign += run.foreign;
        self.tally.merge(run.tally);
        self.damaged += run.damaged.len();
        self.out.write_all(&run.listing)?;
        Ok(self.out.flush()?)
    }
}

/// The catalogue as a lookup without `stored`. Each record that is checked here is its own stored
/// version, so fetching that would only read it twice.
struct StoredLookup<'c>(&'c Catalog);

impl Lookup for StoredLookup<'_> {
    fn by_id(&self, id: &str) -> Option<Arc<Record>> {
        self.0.by_id(id)
    }

    fn by_key(&self, key: &Key) -> Vec<Arc<Record>> {
        self.0.by_key(key)
    }

    fn ids_by_key(&self, key: &Key) -> Vec<CompactString> {
        self.0.ids_by_key(key)
    }

    fn versions(&self, id: &str) -> Vec<crate::link::Version> {
        self.0.versions(id)
    }

    fn is_catalog(&self) -> bool {
        true
    }
}
