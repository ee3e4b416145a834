//! `maska backup`: a consistent and verified copy of the catalogue.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::work::with_progress;
use super::{Context, Outcome, print_message};
use crate::catalog::Catalog;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The file to write. It is a catalogue itself, with the whole history
    out: PathBuf,
    /// Replace that file if it is there
    #[arg(long)]
    force: bool,
    /// Add a dated backup to the folder OUT, and keep those of the last N days that have one
    #[arg(long, value_name = "N", conflicts_with = "force")]
    keep_days: Option<NonZeroUsize>,
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    ensure!(args.out != Path::new("-"), tr!("backup-needs-file"));
    if Catalog::needs_upgrade(&context.catalog_path()) {
        print_message(tr!("upgrade-backup-is-newer"));
    }
    if let Some(days) = args.keep_days {
        return rotate(&args.out, days, context);
    }
    let catalog = context.required_catalog()?;
    let backup = with_progress(|progress| catalog.back_up(&args.out, args.force, progress))?;
    print_message(tr!("backup-done", path = args.out.display()));
    print_message(tr!("backup-verified", size = backup.size.summary()));
    if let Some(kept) = backup.kept {
        print_message(tr!("backup-kept", path = kept.display()));
    }
    Ok(Outcome::Done)
}

/// The catalogue is only read, so a nightly job of root's neither upgrades it nor creates side files.
fn rotate(folder: &Path, days: NonZeroUsize, context: &Context) -> Result<Outcome> {
    let (path, practice) = (context.catalog_path(), context.practice()?);
    let catalog = with_progress(|progress| Catalog::open_unchanged(&path, practice, progress))?;
    let today = jiff::Timestamp::now().to_zoned_datetime(jiff::tz::TimeZone::system()).date();
    let rotated = with_progress(|it| catalog.back_up_in_rotation(folder, days, today, it))?;
    print_message(tr!("backup-done", path = rotated.path.display()));
    print_message(tr!("backup-verified", size = rotated.size.summary()));
    for path in &rotated.removed {
        print_message(tr!("backup-removed", path = path.display()));
    }
    for path in &rotated.unrelated {
        print_message(tr!("backup-unrelated", path = path.display()));
    }
    for path in &rotated.unreadable {
        print_message(tr!("backup-unreadable", path = path.display()));
    }
    for error in &rotated.failures {
        print_message(tr!("backup-not-removed", reason = error.to_string()));
    }
    Ok(Outcome::faults_if(!rotated.failures.is_empty() || !rotated.unreadable.is_empty()))
}
