//! `maska search`: one line for each record that a COBISS search command finds.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::context::select;
use super::input::InputOptions;
use super::marked_deleted::MarkedDeleted;
use super::output::Output;
use super::work::ScanProgress;
use super::{Context, Outcome};
use crate::catalog::{Catalog, Entry};
use crate::letters::{printable, without_non_sorting_marks};
use crate::record::RecordId;
use crate::store::Scanned;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The search command, such as 'AU=Cankar* AND PY=1900:1910'
    #[arg(required_unless_present = "indexes")]
    query: Vec<String>,
    /// Print only the number of hits
    #[arg(long)]
    count: bool,
    /// Stop after this many hits
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    /// Search one database: cobib, conor, sgc, cores for the serials, or editors for CORES [default: all]
    #[arg(long, value_name = "NAME")]
    database: Option<String>,
    /// Search this file instead of the catalogue; - is standard input
    #[arg(long, conflicts_with_all = ["database", "indexes"])]
    file: Option<PathBuf>,
    /// Write each hit as a line of text or of JSON
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    format: Format,
    /// List the prefixes and suffixes instead
    #[arg(long, conflicts_with_all = ["query", "count", "limit"])]
    indexes: bool,
    #[command(flatten)]
    input: InputOptions,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

#[derive(serde::Serialize)]
struct Hit {
    /// A record of a file may have none.
    id: Option<String>,
    mask: String,
    heading: String,
    /// Its position in a file, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    record: Option<RecordId>,
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    if let Some(path) = &args.file {
        return search_file(path, &args, context);
    }
    let catalog = context.required_catalog()?;
    let mut out = Output::stdout();
    if args.indexes {
        list_indexes(&catalog, &args, &mut out)?;
        return out.finish().map(|()| Outcome::Done);
    }
    let query = context.query(&catalog, &args.query.join(" "), args.database.as_deref())?;
    let marked = MarkedDeleted::new(&catalog.practice().links);
    let mut print = |entry: Entry| {
        marked.note(entry.id, &entry.record);
        let (id, mask) = (Some(entry.id.to_string()), entry.mask.name.clone());
        Hit { id, mask, heading: catalog.heading(&entry), record: None }
            .print(args.format, &mut out)
    };
    match (args.count, args.limit) {
        (true, limit) => writeln!(out, "{}", catalog.count(&query, limit.unwrap_or(usize::MAX))?)?,
        (false, Some(limit)) => {
            catalog.search(&query, None, limit)?.into_iter().try_for_each(print)?
        }
        (false, None) => catalog.entries(&query).try_for_each(|it| print(it?))?,
    }
    out.finish()?;
    marked.report();
    Ok(Outcome::Done)
}

fn search_file(path: &Path, args: &Args, context: &Context) -> Result<Outcome> {
    let (practice, store) = (context.practice()?, context.stores(&[path], &args.input)?.remove(0));
    let selection = select(&store, Some(&args.query.join(" ")))?;
    let describe = |hits: &mut Vec<Hit>, Scanned { number, record, mask, .. }: Scanned| {
        let heading = without_non_sorting_marks(&practice.displays.heading(record, mask)).into();
        let id = record.id().map(str::to_owned);
        hits.push(Hit { id, mask: mask.name.clone(), heading, record: Some(number) });
    };
    let (mut out, mut count) = (Output::stdout(), 0);
    let damaged =
        store.scan(&selection, &mut ScanProgress::new(store.name()), describe, |mut hits| {
            hits.truncate(args.limit.unwrap_or(usize::MAX) - count);
            count += hits.len();
            hits.iter().filter(|_| !args.count).try_for_each(|hit| hit.print(args.format, &mut out))
        })?;
    if args.count {
        writeln!(out, "{count}")?;
    }
    out.finish().map(|()| Outcome::faults_if(damaged > 0))
}

impl Hit {
    fn print(&self, format: Format, out: &mut Output) -> Result<()> {
        if format == Format::Json {
            return out.json_line(self);
        }
        let id = printable(self.id.as_deref().unwrap_or("-"));
        write!(out, "{id}\t{}\t{}", self.mask, printable(&self.heading))?;
        self.record.iter().try_for_each(|number| write!(out, "\t{number}"))?;
        Ok(writeln!(out)?)
    }
}

fn list_indexes(catalog: &Catalog, args: &Args, out: &mut Output) -> Result<()> {
    let named = args.database.as_deref().map(|name| catalog.database(name));
    let named = named.transpose().map_err(anyhow::Error::msg)?;
    for database in named.map_or(catalog.databases(), std::slice::from_ref) {
        if args.format == Format::Text {
            writeln!(out, "{}: {}", database.name, database.label)?;
        }
        let prefixes = database.prefixes().map(|(name, label)| (format!("{name}="), label));
        let suffixes = database.suffixes().map(|(name, label)| (format!("/{name}"), label));
        for (name, label) in prefixes.chain(suffixes) {
            match args.format {
                Format::Text => writeln!(out, "  {name:<6} {label}")?,
                Format::Json => out.json_line(&serde_json::json!({
                    "database": database.name, "index": name, "label": label.get(),
                }))?,
            }
        }
    }
    Ok(())
}
