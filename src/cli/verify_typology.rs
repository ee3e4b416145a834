//! `maska verify-typology`: locks a record's typology in this account's name, or unlocks it.

use anyhow::Result;

use super::{Context, Outcome, print_message};
use crate::record::RecordId;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The record
    id: RecordId,
    /// Take the lock off again
    #[arg(long)]
    unlock: bool,
}

pub(super) fn run(Args { id, unlock }: Args, context: &Context) -> Result<Outcome> {
    let catalog = context.required_catalog()?;
    if unlock {
        print_message(match catalog.unlock_typology(id)? {
            true => tr!("typology-unlocked", id = id),
            false => tr!("typology-not-locked", id = id),
        });
        return Ok(Outcome::Done);
    }
    let change = catalog.verify_typology(id)?;
    print_message(tr!("verify-done", id = id, who = change.who, when = change.local_time()));
    Ok(Outcome::Done)
}
