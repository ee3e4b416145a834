//! Correcting many records at once, in any store: recipes, and what they would do.
//!
//! A recipe only proposes. Every changed record is checked again, and a change that would add a
//! fatal finding is refused for that record. The store then takes all or nothing.
//!
//! | Module | Its one job |
//! |---|---|
//! | `recipe`, `step` | a list of steps; parsing and running one step |
//! | `table`, `table_file` | a table of old and new values; reading it from CSV |
//! | `sheet` | records to a spreadsheet, and the changes that an edited one asks for |
//! | `correction` | what a proposed change mends and causes, and whether it is allowed |
//! | `run`, `summary` | running a recipe over a store; the counts for its report |
//! | `remarks`, `headings` | what steps could not do, such as the headings that fit several records |
//! | `linker` | the linked form of a record's headings; whether their targets can still be linked to |
//! | `deletions` | which records cannot be deleted, because records that stay link to them |
//! | `new_duplicates` | the numbers and headings that a batch gives to several records |
//! | `examples` | testing a recipe on the examples in its file |
//! | `values`, `respell` | a subfield's values in groups of near spellings; replacing whole values exactly |
//! | `infer_steps` | turning a correction made by hand into steps |

mod correction;
mod deletions;
mod examples;
mod headings;
mod infer_steps;
#[cfg(test)]
mod link_tests;
mod linker;
mod new_duplicates;
mod recipe;
mod remarks;
mod respell;
mod run;
mod sheet;
mod step;
mod summary;
mod table;
mod table_file;
#[cfg(test)]
mod tests;
pub(crate) mod values;

pub(crate) use correction::{BatchContext, Correction};
pub(crate) use deletions::{Deletions, LinkEffect};
pub(crate) use headings::{UnlinkedHeading, UnlinkedHeadings};
pub(crate) use infer_steps::{infer_steps, quoted};
pub(crate) use linker::require_linkable;
pub(crate) use recipe::Recipe;
pub(crate) use remarks::{RemarkSummary, Remarks};
pub(crate) use run::RecipeRun;
pub(crate) use sheet::{SheetChanges, SheetForm, SheetLayout, SheetWriter, csv_row};
pub(crate) use summary::BatchSummary;
