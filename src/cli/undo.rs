//! `maska undo`: puts a batch's records back as they were before it.

use std::io::{IsTerminal, stderr, stdin};
use std::sync::Arc;

use anyhow::{Result, anyhow};

use super::work::{report_left_out, with_progress};
use super::{Context, Outcome, print_message};
use crate::catalog::{Catalog, CatalogError, Change, ChangeId};
use crate::store::Store;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Its number in `maska history`, or `last` for your latest batch or import not yet undone
    #[arg(value_name = "BATCH|last")]
    batch: String,
    /// Undo `last` without asking first
    #[arg(long, short)]
    yes: bool,
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    let catalog = context.required_catalog()?;
    let batch = match args.batch.parse() {
        Ok(number) => ChangeId(number),
        Err(_) if args.batch.eq_ignore_ascii_case("last") => {
            let last = catalog.last_batch()?.ok_or_else(|| anyhow!(tr!("undo-no-batch")))?;
            if !args.yes
                && stdin().is_terminal()
                && stderr().is_terminal()
                && !is_meant(&last, &catalog)?
            {
                print_message(tr!("catalog-cancelled"));
                return Ok(Outcome::Faults);
            }
            last.id
        }
        Err(_) => return Err(anyhow!(tr!("undo-bad-batch", text = args.batch))),
    };
    let store = Store::of_catalog(Arc::clone(&catalog));
    let applied = match with_progress(|progress| store.undo(Some(batch), progress)) {
        Err(error) if matches!(error.downcast_ref(), Some(CatalogError::MergeEditedSince(_))) => {
            print_message(error);
            return Ok(Outcome::Faults);
        }
        result => result?,
    };
    print_message(catalog.require_change(batch)?.summary());
    print_message(match applied.change {
        Some(undo) => tr!("undo-done", batch = batch, count = applied.changed, undo = undo),
        None => tr!("undo-nothing", batch = batch),
    });
    applied.dropped.sentences().iter().for_each(print_message);
    if !applied.edited_meanwhile.is_empty() {
        print_message(tr!("undo-finish-later", batch = batch));
    }
    Ok(report_left_out(&applied))
}

/// Asks, since a `fix` that changed nothing is no batch, and `last` then reaches further back.
fn is_meant(last: &Change, catalog: &Catalog) -> Result<bool> {
    print_message(tr!("undo-last-is", change = last.summary(), when = last.local_time()));
    let preview = match with_progress(|progress| catalog.preview_undo(last.id, progress)) {
        // There is nothing to ask, and the undo itself says why it is refused.
        Err(CatalogError::MergeEditedSince(_)) => return Ok(true),
        result => result?,
    };
    preview.undo_forecast().iter().for_each(print_message);
    print_message(tr!("undo-question"));
    let mut answer = String::new();
    stdin().read_line(&mut answer)?;
    // Yes, in English, Slovene and Serbian.
    Ok(["y", "yes", "d", "da", "д", "да"].contains(&answer.trim().to_lowercase().as_str()))
}
