//! Correcting many records at once: recipes, their preview, and worklists.
//!
//! A recipe only proposes. Every changed record is checked again, and a change that would add a
//! fatal finding is refused for that record. The catalogue or the file then takes all or nothing.

mod file_search;
mod imitate;
mod recipe;
mod shelf;
mod step;
mod table;
mod table_file;
mod tally;
#[cfg(test)]
mod tests;
mod verdict;
mod worklist;

pub(crate) use file_search::{search_file, search_stored};
pub(crate) use imitate::{imitate, quoted};
pub(crate) use recipe::Recipe;
pub(crate) use shelf::Shelf;
pub(crate) use tally::Tally;
pub(crate) use verdict::{Correction, Surroundings};
pub(crate) use worklist::{Mark, Worklist};
