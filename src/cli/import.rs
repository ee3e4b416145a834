//! `maska import`: the records of files into the catalogue, all of them or none.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};

use super::crosswalk::FromFormatArgs;
use super::input::{InputOptions, report_on_file};
use super::output::Output;
use super::work::with_progress;
use super::{Context, Outcome, print_message};
use crate::catalog::{Catalog, ImportOptions, ImportedRecord, MatchBy, OnTakenId};
use crate::codec::Place;
use crate::compare;
use crate::letters::printable;
use crate::record::{Dialect, Record};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The files to read, in any form; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Show what the import would do with each record, and store nothing
    #[arg(long)]
    pub(super) preview: bool,
    /// What shows that a record is already there
    #[arg(long = "match", value_name = "NUMBER", default_value = "id")]
    match_by: MatchBy,
    /// What to do with a record that is already there
    #[arg(long, value_name = "ACTION", default_value = "skip")]
    existing: OnTakenId,
    /// Import the other records when some cannot be read
    #[arg(long)]
    skip_damaged: bool,
    /// Store every record with this mask, and not the one that its content calls for
    #[arg(long)]
    mask: Option<String>,
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    crosswalk: FromFormatArgs,
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    let practice = context.practice()?;
    let mask = args.mask.as_ref().map(|name| practice.definitions.mask_or_error(name));
    let mask = mask.transpose().map_err(anyhow::Error::msg)?;
    let (crosswalk, mut report) = args.crosswalk.open(context)?;
    let options =
        ImportOptions { existing: args.existing, match_by: args.match_by, ..Default::default() };
    // A converted record has an ID only if it is one of our own exports. Any other would count as new.
    let needs_ids =
        !crosswalk.is_none() && args.existing == OnTakenId::Update && args.match_by == MatchBy::Id;
    // A mistyped name creates no catalogue.
    let mut inputs = args.files.iter().map(|path| args.input.open(path));
    let first = inputs.next().transpose()?;
    let catalog = match args.preview {
        false => context.catalog()?,
        true => match context.existing_catalog()? {
            Some(catalog) => catalog,
            None => Arc::new(Catalog::for_preview(Arc::clone(&practice))?),
        },
    };
    let mut import = if args.preview { catalog.preview_import() } else { catalog.import()? };

    let (mut names, mut unread) = (Vec::new(), 0);
    for input in first.map(Ok).into_iter().chain(inputs) {
        let mut input = input?;
        let name = input.name.clone();
        let prepare = |place: Place, record: Record| {
            let converted = crosswalk.convert(record).and_then(|(record, losses)| {
                if let Some(excess) = record.excess() {
                    return Err(excess.to_string());
                }
                let packed = catalog.prepare(&record, mask);
                let unfit_id = record.id().filter(|_| !packed.has_id()).map(str::to_owned);
                Ok((packed, record.dialect(), unfit_id, losses))
            });
            (place, converted)
        };
        let mut unconverted = 0;
        unread += input.map(prepare, |(place, converted)| {
            let about = |message: String| format!("{place}: {message}");
            match converted {
                Ok((packed, Dialect::Comarc, unfit_id, losses)) => {
                    ensure!(packed.has_id() || !needs_ids, tr!("import-converted-has-no-id"));
                    if let Some(id) = unfit_id {
                        report_on_file(&name, about(tr!("import-unfit-id", id = id)));
                    }
                    report.add(place.number, &losses)?;
                    Ok(import.add_at(place.number, packed)?)
                }
                Ok((_, Dialect::Unimarc, ..)) => {
                    Err(anyhow!("{name}: {}", about(tr!("import-unimarc"))))
                }
                Ok((_, Dialect::Marc21, ..)) => {
                    Err(anyhow!("{name}: {}", about(tr!("import-marc21"))))
                }
                Err(reason) => {
                    unconverted += 1;
                    report_on_file(&name, about(reason));
                    Ok(())
                }
            }
        })?;
        unread += unconverted;
        names.push(name);
        import.next_input();
    }
    ensure!(unread == 0 || args.skip_damaged, tr!("import-damaged", count = unread));
    report.finish()?;

    let options = ImportOptions { files: names, ..options };
    let imported = with_progress(|progress| import.finish_with(&options, progress))?;
    if args.preview {
        Output::print(String::from_iter(imported.records.iter().map(describe)).as_bytes())?;
    } else {
        let notable = imported.records.iter().filter(|it| !it.notes.is_empty());
        notable.for_each(|it| describe(it).lines().for_each(print_message));
    }
    imported.sentences().iter().for_each(print_message);
    Ok(Outcome::faults_if(imported.needs_attention() || unread > 0))
}

/// A line for the record, and under it the notes on it and what it changes in ours.
fn describe(record: &ImportedRecord) -> String {
    let notes = record.notes.iter().map(|note| format!("  {}\n", printable(note)));
    let differences = compare::to_text(&record.differences);
    format!("{}\n{}{differences}", printable(&record.line()), String::from_iter(notes))
}
