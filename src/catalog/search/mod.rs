//! The COBISS command language.
//!
//! `lexer` splits a command into tokens, `parser` builds its tree, `validate` refuses one that is
//! misleading, and `plan` turns it into a condition for each database. Then `fts` asks the full-text
//! index for candidates, and `matcher` tests those that the index cannot decide. Hits come in ID
//! order, so a first page never waits for the last hit.
//!
//! `run` drives a search. `indexes` defines each database's indexes, `terms` turns values into
//! search terms, `range` reads ranges such as `51:58`, and `error` has the error type.

mod error;
mod fts;
mod indexes;
mod lexer;
mod matcher;
mod parser;
mod plan;
mod range;
mod run;
mod terms;
#[cfg(test)]
mod tests;
mod validate;

use std::sync::Arc;

pub(crate) use error::QueryError;
pub(crate) use indexes::Database;
pub(super) use indexes::Databases;

use super::Catalog;
use crate::format::Mask;
use indexes::Indexes;
use plan::{Planner, QueryCondition};
use terms::FINDING_PREFIX;

/// A parsed and validated search command.
#[derive(Clone, Debug)]
pub(crate) struct Query {
    selection: QueryKind,
    notes: Vec<String>,
}

#[derive(Clone, Debug)]
enum QueryKind {
    All,
    /// The records with this term, whatever their database.
    WithTerm(String),
    Matching(Vec<(Arc<Indexes>, QueryCondition)>),
}

impl Query {
    pub(crate) fn all() -> Self {
        Self { selection: QueryKind::All, notes: Vec::new() }
    }

    pub(super) fn with_finding(rule: &str) -> Self {
        let selection = QueryKind::WithTerm(format!("{FINDING_PREFIX}{}", terms::code(rule)));
        Self { selection, notes: Vec::new() }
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
        self.plan(command, database, false)
    }

    /// Like [`Self::query`], for a command that is still being typed. Its last word may be
    /// incomplete, and a bracket or a quotation may be unclosed.
    pub(crate) fn query_as_typed(
        &self,
        command: &str,
        database: Option<&str>,
    ) -> Result<Query, QueryError> {
        self.plan(command, database, true)
    }

    /// The database with this name, or a message that lists those there are.
    pub(crate) fn database(&self, name: &str) -> Result<&Database, String> {
        let found = self.databases().iter().find(|it| it.name.eq_ignore_ascii_case(name));
        found.ok_or_else(|| indexes::no_such_database(name, self.databases()))
    }

    fn plan(&self, command: &str, name: Option<&str>, typing: bool) -> Result<Query, QueryError> {
        let searched: Vec<&Database> = match name {
            Some(name) => vec![self.database(name).map_err(|message| QueryError::new(0, message))?],
            None => self.databases().iter().filter(|database| !database.is_part).collect(),
        };
        let expression = parser::parse(command, typing)?;
        let rules = self.practice.checker.rules();
        let part = |&database: &&Database| {
            let mut condition =
                Planner { database, searched: &searched, rules }.plan(&expression)?;
            if database.is_part {
                condition =
                    QueryCondition::And(vec![condition, QueryCondition::of_masks(&database.masks)]);
            }
            Ok((Arc::clone(&database.indexes), condition))
        };
        let selection = QueryKind::Matching(searched.iter().map(part).collect::<Result<_, _>>()?);
        let unfinished = typing.then(|| lexer::last_word_position(command)).flatten();
        Ok(Query { selection, notes: validate::validate(&expression, &searched, unfinished)? })
    }
}
