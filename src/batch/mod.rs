//! Correcting many records at once, in any store: recipes, and what they would do.
//!
//! A recipe only proposes. Every changed record is checked again, and a change that would add a
//! fatal finding is refused for that record. The store then takes all or nothing.

mod correction;
mod infer_steps;
mod recipe;
mod run;
mod step;
mod summary;
mod table;
mod table_file;
#[cfg(test)]
mod tests;

pub(crate) use correction::{BatchContext, Correction};
pub(crate) use infer_steps::{infer_steps, quoted};
pub(crate) use recipe::Recipe;
pub(crate) use run::RecipeRun;
pub(crate) use summary::BatchSummary;
