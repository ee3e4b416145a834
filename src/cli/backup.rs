//! `maska backup`: a consistent and verified copy of the catalogue.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::work::with_progress;
use super::{Context, Outcome, print_message};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The file to write. It is a catalogue itself, with the whole history
    out: PathBuf,
    /// Replace that file if it is there
    #[arg(long)]
    force: bool,
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    ensure!(args.out != Path::new("-"), tr!("backup-needs-file"));
    let catalog = context.required_catalog()?;
    let backup = with_progress(|progress| catalog.back_up(&args.out, args.force, progress))?;
    print_message(tr!("backup-done", path = args.out.display()));
    print_message(tr!("backup-verified", size = backup.size.summary()));
    if let Some(kept) = backup.kept {
        print_message(tr!("backup-kept", path = kept.display()));
    }
    Ok(Outcome::Done)
}
