//! `maska restore`: a verified backup put in the catalogue's place.

use std::path::PathBuf;

use anyhow::Result;

use super::work::with_progress;
use super::{Context, Outcome, print_message};
use crate::catalog::{Catalog, Restored};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A file that `maska backup` wrote. It stays as it is
    backup: PathBuf,
}

pub(super) fn run(Args { backup }: Args, context: &Context) -> Result<Outcome> {
    context.refuse_new_network_catalog()?;
    let (path, practice) = (context.catalog_path(), context.practice()?);
    let restored = with_progress(|it| Catalog::restore_backup(&path, &backup, &practice, it))?;
    let (path, backup, size) = (path.display(), backup.display(), restored.size.summary());
    print_message(tr!("restore-done", path = path, backup = backup, size = size));
    notes(&restored).iter().for_each(print_message);
    Ok(Outcome::Done)
}

/// The sentences that say where the old file is, and what the new one has forgotten.
pub(super) fn notes(restored: &Restored) -> Vec<String> {
    let kept = restored.kept.as_ref().map(|path| tr!("restore-kept", path = path.display()));
    kept.into_iter().chain(restored.forgotten.iter().cloned()).collect()
}
