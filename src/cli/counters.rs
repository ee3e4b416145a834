//! `maska counters`: lists the counters that give out inventory numbers, or sets one.

use anyhow::{Result, anyhow, ensure};

use super::output::Output;
use super::{Context, Outcome, print_message};
use crate::catalog::CatalogError;
use crate::check::{Lookup, inventory_key};
use crate::letters::printable;
use crate::record::InventoryNumber;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The counter to set, such as books or serials. A new name makes a new counter
    #[arg(requires = "change")]
    pub(super) name: Option<String>,
    /// The inventory number that it gives next
    #[arg(group = "change")]
    next: Option<InventoryNumber>,
    /// Remove the counter. The numbers that it gave are never given again
    #[arg(long, group = "change", requires = "name")]
    remove: bool,
}

pub(super) fn run(Args { name, next, .. }: Args, context: &Context) -> Result<Outcome> {
    let catalog = context.required_catalog()?;
    let is_used = |number: &str| !catalog.ids_by_key(&inventory_key(number)).is_empty();
    // `Books` means the counter `books`, and makes no second one.
    let mut known = catalog.counters()?.next.into_keys();
    let name = name.map(|name| {
        known.find(|it| it.to_lowercase() == name.to_lowercase()).unwrap_or(name.to_lowercase())
    });
    match (name, next) {
        (Some(name), Some(next)) => {
            ensure!(!name.trim().is_empty(), tr!("counter-no-name"));
            catalog.change_counters(|counters| {
                if counters.first_free(next.clone(), &is_used)? != next {
                    let number = next.to_string();
                    return Err(CatalogError::Refused(tr!(
                        "counter-number-taken",
                        number = number
                    )));
                }
                Ok(counters.next.insert(name.clone(), next.clone()))
            })?;
            print_message(tr!("counter-set", name = name, number = next.to_string()));
        }
        (Some(name), None) => {
            let removed = catalog.change_counters(|counters| Ok(counters.next.remove(&name)))?;
            removed.ok_or_else(|| anyhow!(tr!("counter-unknown", name = name)))?;
        }
        (None, _) => {
            let (counters, mut lines) = (catalog.counters()?, String::new());
            for (name, next) in &counters.next {
                let next = counters.first_free(next.clone(), &is_used)?.to_string();
                lines += &format!("{}\t{}\n", printable(name), printable(&next));
            }
            if lines.is_empty() {
                print_message(tr!("counter-none"));
            }
            Output::print(lines.as_bytes())?;
        }
    }
    Ok(Outcome::Done)
}
