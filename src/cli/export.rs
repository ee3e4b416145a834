//! `maska export`: the catalogue's records, as they stood at one moment, in an exchange form
//! or as a spreadsheet.

mod sheet;

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, ensure};

use super::crosswalk::{Losses, ToFormatArgs, require_own_file};
use super::input::InputOptions;
use super::marked_deleted::MarkedDeleted;
use super::output::Output;
use super::work::{map_hits, with_progress};
use super::{Context, Outcome, print_message};
use crate::catalog::{Catalog, Entry, LostData, Query};
use crate::codec::Encoding;
use crate::record::Tag;
use sheet::ExportForm;

/// A record's position, and what it lost in the writing or why it was left out.
type Written = (usize, Result<Losses, String>);

#[derive(clap::Args)]
pub(super) struct Args {
    /// With --to csv or xlsx, a file of records to read; - is standard input [default: the catalogue]
    #[arg(conflicts_with_all = ["database", "skip_damaged"])]
    file: Option<PathBuf>,
    /// Only the records that this search command finds
    #[arg(long)]
    query: Option<String>,
    /// Only the records of one database: cobib, conor, sgc, cores for the serials, or editors for CORES
    #[arg(long, value_name = "NAME")]
    database: Option<String>,
    /// The form to write
    #[arg(long, value_name = "FORM", ignore_case = true, default_value = "text")]
    to: ExportForm,
    /// The subfields of a spreadsheet, such as 010a,200a,996f; its first column is always the ID
    #[arg(long, value_name = "LIST", conflicts_with = "ToFormatArgs")]
    columns: Option<String>,
    /// A row for each field with this tag, such as 996, and not for each record
    #[arg(long, value_name = "TAG")]
    row_per: Option<Tag>,
    /// The file to write; a name in .gz is compressed [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The output's encoding
    #[arg(long, value_name = "ENCODING", default_value = "utf-8")]
    to_encoding: Encoding,
    /// From a damaged catalogue, write all that can be read, and name the rest
    #[arg(long)]
    skip_damaged: bool,
    #[command(flatten)]
    crosswalk: ToFormatArgs,
    #[command(flatten)]
    input: InputOptions,
}

impl Args {
    /// The catalogue, the records to write, and what `--skip-damaged` has had to leave out.
    fn hits(&self, context: &Context) -> Result<(Arc<Catalog>, Query, Option<LostData>)> {
        let (catalog, lost) = match self.skip_damaged {
            true => readable_part(context)?,
            false => (context.required_catalog()?, None),
        };
        let query = match (self.query.as_deref(), self.database.as_deref()) {
            (None, None) => Query::all(),
            (command, database) => context.query(&catalog, command.unwrap_or("*"), database)?,
        };
        Ok((catalog, query, lost))
    }
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    let ExportForm::Records(form) = args.to else { return sheet::run(&args, context) };
    let is_for_sheet = args.file.is_some() || args.columns.is_some() || args.row_per.is_some();
    ensure!(!is_for_sheet && args.input.encoding.is_none(), tr!("sheet-only-for-sheets"));
    require_own_file(args.crosswalk.report.as_deref(), &args.output)?;
    let (crosswalk, mut report) = args.crosswalk.open(context)?;
    crosswalk.warn_about_encoding(args.to_encoding);
    let (catalog, query, lost) = args.hits(context)?;

    let mut output = Output::open(args.output.as_deref())?;
    let mut writer = output.writer(form, args.to_encoding)?;
    let encoder = writer.encoder();
    let marked = MarkedDeleted::new(&catalog.practice().links);
    let encode = |entries: Vec<(usize, Entry)>| {
        let mut bytes = Vec::new();
        let outcomes = entries.into_iter().map(|(position, entry)| {
            marked.note(entry.id, &entry.record);
            let facts =
                (!crosswalk.is_none()).then(|| catalog.export_facts(entry.id, &entry.record));
            let written = facts
                .transpose()
                .map_err(|error| error.to_string())
                .and_then(|facts| {
                    crosswalk.export(Arc::unwrap_or_clone(entry.record), &facts.unwrap_or_default())
                })
                .and_then(|(it, losses)| {
                    encoder.encode(&it, &mut bytes).map(|()| losses).map_err(|why| why.to_string())
                });
            (
                position,
                written.map_err(|reason| tr!("export-refused", id = entry.id, reason = reason)),
            )
        });
        (outcomes.collect::<Vec<_>>(), bytes)
    };
    let (mut left_out, mut found) = (0_usize, 0);
    let write = |(outcomes, bytes): (Vec<Written>, Vec<u8>)| {
        found += outcomes.len();
        for (position, outcome) in outcomes {
            match outcome {
                Ok(losses) => report.add(position, &losses)?,
                Err(message) => {
                    left_out += 1;
                    print_message(message);
                }
            }
        }
        Ok(writer.write_encoded(&bytes)?)
    };
    map_hits(&catalog, &query, encode, write)?;
    writer.finish()?;
    // An earlier export may be the only place that still has what this one lacks.
    match left_out > 0 || lost.is_some() {
        true => output.finish_keeping_old()?,
        false if found == 0 => output.finish_without_records()?,
        false => output.finish()?,
    }
    report.finish()?;
    marked.report();
    if left_out > 0 {
        print_message(tr!("codec-left-out", count = left_out));
    }
    if let Some(lost) = &lost {
        print_message(tr!("rescue-done", count = catalog.count(&query, usize::MAX)? - left_out));
        lost.sentences().iter().for_each(print_message);
    }
    Ok(Outcome::faults_if(left_out > 0 || lost.is_some()))
}

/// The catalogue if it is sound. Else what can be read of it, and what is lost.
fn readable_part(context: &Context) -> Result<(Arc<Catalog>, Option<LostData>)> {
    let (path, practice) = (context.catalog_path(), context.practice()?);
    let (catalog, lost) = with_progress(|progress| Catalog::rescue(&path, &practice, progress))?;
    Ok((Arc::new(catalog), lost))
}
