//! The COBISS command language.
//!
//! `lexer` splits a command into tokens, `parser` builds its tree, `validate` refuses one that is
//! misleading, and `plan` turns it into a condition for each database. Then `fts` asks the full-text
//! index for candidates, and `matcher` tests those that the index cannot decide. Hits come in ID
//! order, so a first page never waits for the last hit.
//!
//! | Module | Its one job |
//! |---|---|
//! | `run` | driving a search |
//! | `databases`, `indexes` | what each database indexes |
//! | `terms`, `words` | turning values into search terms |
//! | `condition`, `plan_record` | what a record must meet; planning `ERR=`, `HAS=`, `ADDED=` and their kin |
//! | `resolve`, `history`, `variants` | what is looked up when a search runs: changes, and variants of headings |
//! | `range`, `dates`, `id_list` | reading `51:58`, `2026-03` and a file of IDs |
//! | `error` | a mistake in a command |

mod condition;
mod databases;
mod dates;
mod error;
mod fts;
mod history;
mod id_list;
mod indexes;
mod lexer;
mod matcher;
mod parser;
mod plan;
mod plan_record;
mod range;
mod resolve;
mod run;
mod terms;
#[cfg(test)]
mod tests;
mod validate;
mod variants;
mod words;

use std::cell::RefCell;
use std::sync::Arc;

pub(crate) use databases::Database;
pub(super) use databases::Databases;
pub(crate) use error::QueryError;
pub(crate) use words::without_apostrophes;

use super::Catalog;
use crate::format::Mask;
use crate::record::RecordId;
use condition::QueryCondition;
use id_list::IdSet;
use indexes::Indexes;
use plan::Planner;
use terms::{FINDING_PREFIX, Pattern};

/// A parsed and validated search command.
#[derive(Clone, Debug)]
pub(crate) struct Query {
    selection: QueryKind,
    notes: Vec<String>,
    /// The lists that `IDS=` has read.
    id_lists: Vec<Arc<IdSet>>,
    /// The word that is still being typed.
    unfinished: Option<Pattern>,
    /// Nothing is left for [`Catalog::resolve`] to fill in.
    is_resolved: bool,
}

/// What a command is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Catalog,
    Typing,
    File,
}

#[derive(Clone, Debug)]
enum QueryKind {
    All,
    Listed(Arc<IdSet>),
    /// The records with this term, whatever their database.
    WithTerm(String),
    Matching(Vec<(Arc<Indexes>, QueryCondition)>),
}

impl Query {
    fn resolved(selection: QueryKind) -> Self {
        let (notes, id_lists, unfinished) = Default::default();
        Self { selection, notes, id_lists, unfinished, is_resolved: true }
    }

    pub(crate) fn all() -> Self {
        Self::resolved(QueryKind::All)
    }

    pub(crate) fn of_ids(ids: impl IntoIterator<Item = RecordId>) -> Self {
        Self::resolved(QueryKind::Listed(Arc::new(ids.into_iter().collect())))
    }

    pub(super) fn with_finding(rule: &str) -> Self {
        Self::resolved(QueryKind::WithTerm(format!("{FINDING_PREFIX}{}", terms::code(rule))))
    }

    /// The IDs in the files that it names, in order.
    pub(crate) fn listed_ids(&self) -> Vec<RecordId> {
        let mut ids: Vec<_> = self.id_lists.iter().flat_map(|list| list.iter().copied()).collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    /// What to tell the user about values that no valid record is known to have.
    pub(crate) fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The same search among the records of these masks alone.
    pub(crate) fn among(mut self, masks: &[Arc<Mask>]) -> Self {
        if let QueryKind::Matching(parts) = &mut self.selection {
            for (_, condition) in parts {
                *condition =
                    QueryCondition::And(vec![condition.clone(), QueryCondition::of_masks(masks)]);
            }
        }
        self
    }

    /// Whether its hits depend on the stored findings, which [`Catalog::refresh_findings`] makes true.
    pub(crate) fn asks_for_findings(&self) -> bool {
        self.any(
            |it| matches!(it, QueryCondition::Mark(mark) if mark.text.starts_with(FINDING_PREFIX)),
        )
    }

    fn any(&self, mut test: impl FnMut(&QueryCondition) -> bool) -> bool {
        matches!(&self.selection, QueryKind::Matching(parts) if parts.iter().any(|(_, it)| it.any(&mut test)))
    }
}

/// What was typed as words to search for. Signs and operators stay text, and `*` still truncates.
pub(crate) fn as_words(typed: &str) -> String {
    let word = |word: &str| {
        let plain = word.chars().all(|c| c.is_alphanumeric() || "*,.-:'".contains(c))
            && !word.strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_alphabetic))
            && !word.trim_end_matches(':').contains(':')
            && !word.trim_matches('*').contains('*')
            && !parser::OPERATORS.contains(&crate::letters::fold(word).as_str());
        if plain { word.to_owned() } else { format!("\"{}\"", word.replace(lexer::QUOTES, " ")) }
    };
    typed.split_whitespace().map(word).collect::<Vec<_>>().join(" ")
}

/// The command for a search form: each prefix with the words that were typed beside it.
pub(crate) fn form_query(fields: &[(impl AsRef<str>, impl AsRef<str>)]) -> String {
    let value = |typed: &str| match typed.trim() {
        range if range.chars().all(|c| c.is_ascii_digit() || ":*".contains(c)) => range.to_owned(),
        words => as_words(words),
    };
    let fields = fields.iter().map(|(prefix, typed)| (prefix.as_ref(), value(typed.as_ref())));
    let filled = fields.filter(|(_, words)| !words.is_empty());
    filled.map(|(prefix, words)| format!("{prefix}={words}")).collect::<Vec<_>>().join(" AND ")
}

impl Catalog {
    pub(crate) fn databases(&self) -> &[Database] {
        &self.databases.0
    }

    /// The database that records of this mask belong to.
    pub(crate) fn database_of(&self, mask: &Mask) -> Option<&Database> {
        self.databases.holding(mask).next()
    }

    /// The smallest database that lists them, which for a serial is that of the serials alone.
    pub(crate) fn narrowest_database_of(&self, mask: &Mask) -> Option<&Database> {
        self.databases.holding(mask).last()
    }

    /// Reads a command for one database or, with none, for all.
    pub(crate) fn query(&self, command: &str, database: Option<&str>) -> Result<Query, QueryError> {
        self.plan(command, database, Purpose::Catalog)
    }

    /// Like [`Self::query`], in a catalogue that stands in for a file and so has no history.
    pub(crate) fn query_for_file(&self, command: &str) -> Result<Query, QueryError> {
        let mut query = self.plan(command, None, Purpose::File)?;
        for rule in self.practice.checker.rules().iter().filter(|rule| rule.needs_catalog) {
            let term = format!("{FINDING_PREFIX}{}", terms::code(&rule.id));
            let is_named = |mark: &Pattern| mark.text != FINDING_PREFIX && mark.matches(&term);
            if query.any(|it| matches!(it, QueryCondition::Mark(mark) if is_named(mark))) {
                query.notes.push(tr!("search-rule-needs-catalog", id = rule.id));
            }
        }
        Ok(query)
    }

    /// Like [`Self::query`], for a command that is still being typed. Its last word may be
    /// incomplete, and a bracket or a quotation may be unclosed.
    pub(crate) fn query_as_typed(
        &self,
        command: &str,
        database: Option<&str>,
    ) -> Result<Query, QueryError> {
        self.plan(command, database, Purpose::Typing)
    }

    /// The database with this name, or a message that lists those there are.
    pub(crate) fn database(&self, name: &str) -> Result<&Database, String> {
        let found = self.databases().iter().find(|it| it.name.eq_ignore_ascii_case(name));
        found.ok_or_else(|| databases::no_such_database(name, self.databases()))
    }

    fn plan(
        &self,
        command: &str,
        name: Option<&str>,
        purpose: Purpose,
    ) -> Result<Query, QueryError> {
        let (typing, is_for_file) = (purpose == Purpose::Typing, purpose == Purpose::File);
        let searched: Vec<&Database> = match name {
            Some(name) => vec![self.database(name).map_err(|message| QueryError::new(0, message))?],
            None => self.databases().iter().filter(|database| !database.is_part).collect(),
        };
        let expression = parser::parse(command, typing)?;
        let unfinished = typing.then(|| lexer::last_word_position(command)).flatten();
        let is_truncated = typing && command.ends_with(char::is_alphanumeric);
        let id_lists = &RefCell::default();
        let part = |&database: &&Database| {
            let planner = Planner {
                database,
                searched: &searched,
                catalog: self,
                is_for_file,
                unfinished,
                is_truncated,
                id_lists,
            };
            let mut condition = planner.plan(&expression)?;
            if database.is_part {
                condition =
                    QueryCondition::And(vec![condition, QueryCondition::of_masks(&database.masks)]);
            }
            Ok((Arc::clone(&database.indexes), condition))
        };
        let selection = QueryKind::Matching(searched.iter().map(part).collect::<Result<_, _>>()?);
        Ok(Query {
            selection,
            notes: validate::validate(&expression, self, &searched, unfinished)?,
            id_lists: id_lists.take().into_values().collect(),
            unfinished: is_truncated
                .then(|| Pattern::words(&format!("{command}*")).pop())
                .flatten(),
            is_resolved: false,
        })
    }
}

/// A sentence that names the IDs of a list which no record has, if there are any.
pub(crate) fn missing_ids_note(ids: &[RecordId]) -> Option<String> {
    let listed = ids.iter().map(RecordId::to_string).collect::<Vec<_>>().join(", ");
    (!ids.is_empty()).then(|| tr!("search-ids-missing", count = ids.len(), ids = listed))
}
