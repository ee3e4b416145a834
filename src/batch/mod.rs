//! Correcting many records at once: recipes, their preview, and worklists.
//!
//! A recipe only proposes. Every changed record is checked again, and a change that would add a
//! fatal finding is refused for that record. The catalogue or the file then takes all or nothing.

mod correction;
mod file_catalog;
mod infer_steps;
mod other_records;
mod recipe;
mod shelf;
mod step;
mod table;
mod table_file;
mod tally;
#[cfg(test)]
mod tests;
mod worklist;

pub(crate) use correction::{BatchContext, Correction};
pub(crate) use file_catalog::{search_file, search_stored};
pub(crate) use infer_steps::{infer_steps, quoted};
pub(crate) use other_records::FileRecords;
pub(crate) use recipe::Recipe;
pub(crate) use shelf::Shelf;
pub(crate) use tally::Tally;
pub(crate) use worklist::{Mark, Worklist};
