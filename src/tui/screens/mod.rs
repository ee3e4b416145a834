//! The screens around the form: lists of records, search, history, help and the palette.

pub(crate) mod browser;
pub(crate) mod characters;
pub(super) mod delete;
pub(crate) mod drafts;
pub(crate) mod file_list;
pub(crate) mod first_run;
pub(super) mod help;
pub(crate) mod history;
pub(super) mod link_updates;
pub(super) mod output_file;
pub(super) mod palette;
pub(super) mod printed_list;
pub(super) mod record_list;
pub(super) mod records;
mod results;
mod search;
mod search_boxes;
pub(super) mod selected;
#[cfg(test)]
mod tests;
pub(super) mod uses;
pub(super) mod values;

pub(super) use search::{Picked, SearchScreen};
