//! How alike two titles, names, years or numbers are. An import uses it to match records, and
//! `duplicates` to find them. Each decides for itself what a likeness counts for.
//!
//! | Module | Its one job |
//! |---|---|
//! | `isbn` | an ISBN in the text around it, and its forms |
//! | `words` | words, volume numbers, initials and typing slips |
//! | `values` | a subfield's text in the form in which it is compared |
//! | `compare` | how alike two such values are |

mod compare;
mod isbn;
mod values;
mod words;

pub(crate) use self::isbn::Isbn;
pub(crate) use compare::{Likeness, sorted_words};
pub(crate) use values::{FORENAMES, SUBTITLE, ValueType, Vocabulary};
pub(crate) use words::{folded_words, is_initial, is_slip_in_word, volume_numbers};
