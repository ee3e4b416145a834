//! `maska upgrade`: a catalogue of an earlier format version brought to the present one.

use anyhow::Result;

use super::{Context, Outcome, print_message};

pub(super) fn run(context: &Context) -> Result<Outcome> {
    // Opening it for writing is what upgrades it.
    context.required_catalog()?.require_writable()?;
    print_message(tr!("upgrade-done", path = context.catalog_path().display()));
    Ok(Outcome::Done)
}
