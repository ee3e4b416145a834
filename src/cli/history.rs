//! `maska history`: the changes to the catalogue or to one record, and going back to a version.

use std::io::Write;

use anyhow::Result;

use super::output::Output;
use super::{Context, Outcome, print_message};
use crate::catalog::{Catalog, Change, ChangeId, Entry, Revision, Saved};
use crate::codec::text;
use crate::compare;
use crate::letters::printable;
use crate::record::RecordId;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A record, to list its versions with their differences [default: list the latest changes]
    id: Option<RecordId>,
    /// Print this version of the record, in the text form
    #[arg(long, value_name = "VERSION", requires = "id", conflicts_with = "restore")]
    show: Option<u32>,
    /// Save this version of the record as its newest; this also brings back a deleted record
    #[arg(long, value_name = "VERSION", requires = "id")]
    pub(super) restore: Option<u32>,
    /// Show what this batch or other change did to each record
    #[arg(long, value_name = "NUMBER", conflicts_with = "id")]
    batch: Option<i64>,
    /// List only the latest so many
    #[arg(long, value_name = "N", conflicts_with_all = ["show", "restore"])]
    limit: Option<usize>,
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    let catalog = context.required_catalog()?;
    let limit = args.limit.unwrap_or(usize::MAX);
    let mut out = Output::stdout();
    match args {
        Args { id: Some(id), restore: Some(version), .. } => {
            return restore(&catalog, Revision { id, version });
        }
        Args { id: Some(id), show: Some(version), .. } => {
            let entry = catalog.require_version(Revision { id, version })?;
            out.write_all(text::to_text(&entry.record).as_bytes())?;
        }
        Args { id: Some(id), .. } => list_versions(&catalog, id, limit, &mut out)?,
        Args { batch: Some(batch), .. } => show_change(&catalog, ChangeId(batch), limit, &mut out)?,
        _ => list_changes(&catalog, limit, &mut out)?,
    }
    out.finish().map(|()| Outcome::Done)
}

fn list_changes(catalog: &Catalog, mut limit: usize, out: &mut Output) -> Result<()> {
    let mut before = None;
    loop {
        let page = catalog.changes(before, limit.min(100))?;
        let Some(last) = page.last() else { return Ok(()) };
        (before, limit) = (Some(last.id), limit - page.len());
        for change in &page {
            writeln!(out, "{}", summary(catalog, change)?)?;
        }
    }
}

fn summary(catalog: &Catalog, change: &Change) -> Result<String> {
    let records = match catalog.changed_by(change.id, 2)?.as_slice() {
        [only] => tr!("history-record", id = only.id),
        _ => tr!("history-records", count = change.records),
    };
    let by = change.undos.iter().map(ChangeId::to_string).collect::<Vec<_>>().join(", ");
    let undone = match change.undone_by {
        Some(_) => tr!("history-undone", by = by),
        None if by.is_empty() => String::new(),
        None => tr!("history-partly-undone", by = by),
    };
    Ok(line(&change.id.to_string(), change, [&records, &change.note, &undone]))
}

fn line(number: &str, change: &Change, details: [&str; 3]) -> String {
    let details: Vec<&str> = details.into_iter().filter(|detail| !detail.is_empty()).collect();
    let (when, who, kind) = (change.local_time(), &change.who, change.kind.label());
    let line = format!("{number:<5} {when}  {who:<8}  {kind:<8}  {}", details.join("  "));
    printable(line.trim_end()).into_owned()
}

fn list_versions(catalog: &Catalog, id: RecordId, limit: usize, out: &mut Output) -> Result<()> {
    catalog.require(id)?;
    let versions = catalog.history(id)?;
    for (position, version) in versions.iter().enumerate().take(limit) {
        let (entry, change) = (&version.entry, &version.change);
        let number = tr!("history-version", version = entry.version);
        let batch = tr!("history-change", id = change.id);
        writeln!(out, "{}", line(&number, change, [&batch, &change.note, ""]))?;
        write_differences(versions.get(position + 1).map(|it| &it.entry), entry, out)?;
    }
    Ok(())
}

fn show_change(catalog: &Catalog, id: ChangeId, limit: usize, out: &mut Output) -> Result<()> {
    writeln!(out, "{}", summary(catalog, &catalog.require_change(id)?)?)?;
    for revision in catalog.changed_by(id, limit)? {
        let entry = catalog.require_version(revision)?;
        let before = catalog.version(Revision { version: revision.version - 1, ..revision })?;
        writeln!(out, "{}\t{}", entry.id, printable(&catalog.heading(&entry)))?;
        write_differences(before.as_ref(), &entry, out)?;
    }
    Ok(())
}

fn write_differences(before: Option<&Entry>, after: &Entry, out: &mut Output) -> Result<()> {
    let Some(before) = before else { return Ok(writeln!(out, "  {}", tr!("history-created"))?) };
    match (before.deleted, after.deleted) {
        (false, true) => writeln!(out, "  {}", tr!("history-deleted"))?,
        (true, false) => writeln!(out, "  {}", tr!("history-brought-back"))?,
        _ => {}
    }
    if before.mask.name != after.mask.name {
        let (old, new) = (&before.mask.name, &after.mask.name);
        writeln!(out, "  {}", tr!("history-mask", old = old, new = new))?;
    }
    let differences = compare::differences(&before.record, &after.record);
    Ok(out.write_all(compare::to_text(&differences).as_bytes())?)
}

fn restore(catalog: &Catalog, revision: Revision) -> Result<Outcome> {
    let Revision { id, version } = revision;
    match catalog.restore(revision, None)? {
        Saved::Done { entry, notes, .. } => {
            notes.iter().for_each(print_message);
            print_message(tr!(
                "history-restored",
                id = id,
                version = version,
                newest = entry.version
            ));
            Ok(Outcome::Done)
        }
        Saved::Refused { findings, .. } => {
            print_message(tr!("history-restore-refused", id = id, version = version));
            for finding in findings.iter().filter(|finding| finding.is_fatal()) {
                print_message(format_args!(
                    "  {} {:<4}  {}",
                    finding.severity, finding.place, finding.message
                ));
            }
            Ok(Outcome::Faults)
        }
        Saved::Conflict { by, .. } => {
            print_message(tr!("catalog-changed-meanwhile", who = by.who));
            Ok(Outcome::Faults)
        }
    }
}
