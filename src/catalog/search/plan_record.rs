//! Plans the prefixes that ask about a record as a whole: its findings, its mask, its fields, its
//! history, and whether a list has its ID.

use std::sync::Arc;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::condition::QueryCondition;
use super::error::QueryError;
use super::history::ChangeTest;
use super::lexer::Word;
use super::plan::Planner;
use super::terms::{self, FINDING_PREFIX, Kind, Pattern};
use super::{dates, id_list, range};
use crate::format::{Mask, Severity};
use crate::record::Path;

impl Planner<'_> {
    /// Plans a value of a kind that [is one word](Kind::is_one_word). One that is still being typed
    /// finds nothing until it makes sense.
    pub(super) fn one_word(&self, word: &Word, kind: Kind) -> Result<QueryCondition, QueryError> {
        let is_unfinished = Some(word.at) == self.unfinished;
        let text = word
            .text
            .strip_suffix('*')
            .filter(|_| is_unfinished && self.is_truncated)
            .unwrap_or(&word.text);
        let planned = match kind {
            Kind::Subfield => self.subfield(text, word.quoted),
            Kind::IdList => self.id_list(text),
            _ if self.is_for_file => Err(tr!("search-no-history")),
            _ => self.change_test(text, kind).map(|test| QueryCondition::History(vec![test])),
        };
        match planned {
            Err(_) if is_unfinished => Ok(QueryCondition::NEVER),
            planned => planned.map_err(|message| QueryError::new(word.at, message)),
        }
    }

    /// In quotation marks it may be any subfield, since that is how stray ones are found.
    fn subfield(&self, text: &str, is_quoted: bool) -> Result<QueryCondition, String> {
        let path: Path = text.parse().map_err(|_| tr!("search-not-a-subfield", value = text))?;
        match self.catalog.practice.definitions.defines(path) || is_quoted {
            true => Ok(QueryCondition::Has(path)),
            false => Err(tr!("search-unknown-subfield", path = path)),
        }
    }

    fn id_list(&self, name: &str) -> Result<QueryCondition, String> {
        let mut lists = self.id_lists.borrow_mut();
        if !lists.contains_key(name) {
            let path = crate::config::restriction::user_file(name.as_ref())?;
            lists.insert(name.to_owned(), Arc::new(id_list::read(&path)?));
        }
        Ok(QueryCondition::Ids(Arc::clone(&lists[name])))
    }

    fn change_test(&self, text: &str, kind: Kind) -> Result<ChangeTest, String> {
        let time = || {
            let seconds = dates::seconds(text, &TimeZone::system(), Timestamp::now());
            seconds.ok_or_else(|| tr!("search-bad-date", value = text))
        };
        match kind {
            Kind::Added => time().map(ChangeTest::Added),
            Kind::Changed => time().map(ChangeTest::Changed),
            Kind::Batch => self.batch(text),
            _ => Ok(ChangeTest::By(Pattern::whole(text, terms::code))),
        }
    }

    /// A number in the history, a range of them, or `last` as `maska undo` takes it.
    fn batch(&self, text: &str) -> Result<ChangeTest, String> {
        let number = match text.eq_ignore_ascii_case("last") {
            true => {
                let last = self.catalog.last_batch().map_err(|error| error.to_string())?;
                last.and_then(|change| u128::try_from(change.id.0).ok())
            }
            false => range::integer(text),
        };
        let numbers = number.map(|only| only..=only).or_else(|| range::integers(text));
        let unknown = || tr!("search-no-such-batch", value = text);
        let test = ChangeTest::Numbered(numbers.ok_or_else(unknown)?);
        let exists = self.catalog.has_change(test.clone()).map_err(|error| error.to_string())?;
        if exists { Ok(test) } else { Err(unknown()) }
    }

    /// Refuses a rule that is mistyped or switched off. It would find nothing, and the user would
    /// conclude that no record has the fault.
    pub(super) fn findings(&self, typed: &str, at: usize) -> Result<QueryCondition, QueryError> {
        let pattern = Pattern { open_left: false, ..Pattern::whole(typed, terms::code) };
        let all_rules = self.catalog.practice.checker.rules();
        let levels = Severity::ALL.map(|level| level.to_string());
        let mut names =
            levels.iter().map(String::as_str).chain(all_rules.iter().map(|it| it.id.as_str()));
        if !names.any(|name| pattern.matches(&terms::code(name))) {
            return Err(QueryError::new(
                at,
                tr!("rules-no-such-rule", id = typed.trim_end_matches('*')),
            ));
        }
        let is_meant = |id: &str| pattern.matches(&terms::code(id));
        let mut rules = all_rules.iter().filter(|rule| is_meant(&rule.id));
        if !levels.iter().any(|level| is_meant(level))
            && rules.clone().all(|rule| rule.severity().is_none())
            && let Some(rule) = rules.next()
        {
            return Err(QueryError::new(at, tr!("rules-is-off", id = rule.id)));
        }
        Ok(QueryCondition::Mark(Pattern {
            text: format!("{FINDING_PREFIX}{}", pattern.text),
            ..pattern
        }))
    }

    pub(super) fn masks(&self, typed: &str, at: usize) -> Result<QueryCondition, QueryError> {
        let pattern = Pattern::whole(typed, terms::code);
        let fits = |mask: &&Arc<Mask>| {
            [mask.short_name(), &mask.name].iter().any(|name| pattern.matches(&terms::code(name)))
        };
        let all = self.searched.iter().flat_map(|database| &database.masks);
        if !all.clone().any(|mask| fits(&mask)) {
            let known = all.map(|mask| mask.name.as_str()).collect::<Vec<_>>().join(", ");
            let name = typed.trim_end_matches('*');
            return Err(QueryError::new(
                at,
                tr!("format-no-such-mask", name = name, known = known),
            ));
        }
        Ok(QueryCondition::of_masks(self.database.masks.iter().filter(fits)))
    }
}
