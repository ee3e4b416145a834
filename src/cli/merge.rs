//! `maska merge`: one record takes over from others, as a preview unless it is applied.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;

use super::input::InputOptions;
use super::output::Output;
use super::work::with_progress;
use super::{Context, Outcome, print_message};
use crate::catalog::CatalogError;
use crate::codec::text::to_text;
use crate::compare;
use crate::config::Action;
use crate::duplicates::{Merge, MergeChange};
use crate::letters::printable;
use crate::record::RecordId;
use crate::store::{BatchResult, Store};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The record that stays
    keep: RecordId,
    /// The records that it replaces
    #[arg(required = true)]
    other: Vec<RecordId>,
    /// Merge in this file, where a record is named by its position [default: the catalogue]
    #[arg(long)]
    pub(super) file: Option<PathBuf>,
    /// Make the changes
    #[arg(long)]
    pub(super) apply: bool,
    #[command(flatten)]
    input: InputOptions,
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    let practice = context.practice()?;
    let store = &match &args.file {
        Some(path) => Store::of_file(
            path,
            args.input.encoding,
            Arc::clone(&practice),
            context.catalog_beside_files(),
        )
        .map_err(|error| error.context(path.display().to_string()))?,
        None => Store::of_catalog(context.required_catalog()?),
    };
    let numbers = [&[args.keep], &args.other[..]].concat();
    let merge = with_progress(|progress| Merge::plan(store, &practice, &numbers, None, progress))?;
    let last_preview = LastPreview::of(&merge, &store.path());
    let is_outdated = args.apply && last_preview.is_outdated();
    if !args.apply || is_outdated || !merge.refusals.is_empty() {
        print_preview(&merge)?;
        merge
            .refusals
            .iter()
            .for_each(|reason| print_message(tr!("merge-refused", reason = reason)));
        if merge.refusals.is_empty() {
            last_preview.remember();
            print_message(if is_outdated {
                tr!("merge-changed-since-preview")
            } else {
                tr!("fix-preview-only")
            });
        }
        return Ok(Outcome::faults_if(is_outdated || !merge.refusals.is_empty()));
    }
    [Action::Batch, Action::Delete].into_iter().try_for_each(|it| store.require_permission(it))?;
    let BatchResult { applied, backup } = match with_progress(|it| merge.apply(store, it)) {
        Err(error) if matches!(error.downcast_ref(), Some(CatalogError::Refused(_))) => {
            print_message(error);
            return Ok(Outcome::Faults);
        }
        result => result?,
    };
    last_preview.forget();
    let undo_hint = (applied.change.map(|batch| tr!("fix-applied", batch = batch.to_string())))
        .or(backup.map(|path| tr!("fix-backup", path = path.display())));
    let report =
        [vec![merge.title()], merge.report, merge.cautions, Vec::from_iter(undo_hint)].concat();
    let text = String::from_iter(report.iter().map(|line| format!("{}\n", printable(line))));
    // A change that was made must be reported somewhere, even if standard output has failed.
    Output::print(text.as_bytes()).inspect_err(|_| print_message(&text))?;
    Ok(Outcome::Done)
}

fn print_preview(merge: &Merge) -> Result<()> {
    let mut out = Output::stdout();
    for change @ MergeChange { number, heading, caused, .. } in &merge.changes {
        writeln!(out, "{}  {}", tr!("fix-record", number = number), printable(heading))?;
        out.write_all(compare::to_text(&change.differences()).as_bytes())?;
        let caused = caused.iter().map(|it| {
            format!(
                "{} {} {} {}",
                tr!("batch-causes"),
                it.severity,
                it.rule,
                it.message_with_place()
            )
        });
        change
            .note()
            .into_iter()
            .chain(caused)
            .try_for_each(|it| writeln!(out, "  {}", printable(&it)))?;
        writeln!(out)?;
    }
    merge
        .report
        .iter()
        .chain(&merge.cautions)
        .try_for_each(|line| writeln!(out, "{}", printable(line)))?;
    out.finish()
}

/// The user's last preview, kept in their data folder. `--apply` is another run of the program, and
/// could not otherwise tell that a colleague has changed one of the records in between.
struct LastPreview {
    path: Option<PathBuf>,
    /// The store and the records of this merge.
    subject: String,
    checksum: String,
}

impl LastPreview {
    fn of(merge: &Merge, store: &Path) -> Self {
        let merged = merge.changes.iter().take(merge.numbers.len());
        let text = String::from_iter(merged.map(|change| to_text(&change.before.record)));
        let numbers = Vec::from_iter(merge.numbers.iter().map(RecordId::to_string));
        Self {
            path: crate::config::data_folder().map(|folder| folder.join("merge-preview.txt")),
            subject: format!("{}\n{}\n", store.display(), numbers.join(" ")),
            checksum: crc32fast::hash(text.as_bytes()).to_string(),
        }
    }

    /// Whether it was a preview of this merge, and the records have changed since.
    fn is_outdated(&self) -> bool {
        let stored = self.path.as_ref().and_then(|path| std::fs::read_to_string(path).ok());
        stored
            .is_some_and(|it| it.strip_prefix(&self.subject).is_some_and(|it| it != self.checksum))
    }

    /// An account without a data folder can still preview and merge, so a failure is no error.
    fn remember(&self) {
        if let Some((path, folder)) = self.path.as_ref().and_then(|it| Some((it, it.parent()?))) {
            let _ = std::fs::create_dir_all(folder)
                .and_then(|()| std::fs::write(path, format!("{}{}", self.subject, self.checksum)));
        }
    }

    fn forget(&self) {
        let _ = self.path.as_ref().map(std::fs::remove_file);
    }
}
