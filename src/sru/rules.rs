//! How a record is looked for, and how a hit fills its gaps. `fetch.toml` explains each key.

use indexmap::IndexMap;
use serde::Deserialize;

use super::SearchField;
use crate::config::{Config, ConfigError};
use crate::format::Mask;
use crate::likeness::Isbn;
use crate::record::{Path, Record, Subfield, TagPattern};

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct FetchRules {
    #[serde(skip)]
    format: String,
    isbn: Option<Path>,
    title: Option<Path>,
    name: Option<Path>,
    parts: Vec<String>,
    pub(crate) mask: String,
    pub(crate) complete: Vec<TagPattern>,
    pub(crate) complete_always: Vec<TagPattern>,
    pub(crate) repeat: Vec<TagPattern>,
    pub(crate) one_of: Vec<TagPattern>,
    pub(crate) names: Option<TagPattern>,
    pub(crate) tell_names_apart: Vec<Path>,
    pub(crate) titles: Vec<String>,
    pub(crate) identified_by: Vec<Path>,
    pub(crate) together: Vec<Vec<Path>>,
    pub(crate) never_taken: Vec<Path>,
    pub(crate) only_into_new: Vec<Path>,
    pub(crate) shows_edition: Vec<Path>,
    pub(crate) identifies_edition: Vec<Path>,
    pub(crate) varies_by_edition: Vec<Path>,
}

impl FetchRules {
    pub(crate) fn load(config: &Config, format: &str) -> Result<Self, ConfigError> {
        let (mut by_format, _) = config.load::<IndexMap<String, Self>>("fetch.toml")?;
        Ok(Self { format: format.into(), ..by_format.swap_remove(format).unwrap_or_default() })
    }

    pub(crate) fn for_books(config: &Config) -> Result<Self, ConfigError> {
        Self::load(config, "bibliographic")
    }

    /// Whether the mask is of the format that these rules are for.
    pub(crate) fn is_for(&self, mask: &Mask) -> bool {
        mask.format.name == self.format
    }

    /// Where a record of this mask has an ISBN of its own. An article has only its host's.
    pub(crate) fn isbn_path(&self, mask: &Mask) -> Option<Path> {
        self.isbn.filter(|_| !self.parts.iter().any(|name| mask.is_kind_of(name)))
    }

    /// The record's own valid ISBNs.
    pub(crate) fn isbns(&self, record: &Record, mask: &Mask) -> Vec<Isbn> {
        let values = self.isbn_path(mask).into_iter().flat_map(|path| record.values(path));
        values.filter_map(Isbn::parse).collect()
    }

    /// Gives hyphens to the record's ISBNs that are bare digits, as typing them does.
    pub(crate) fn hyphenate(&self, record: &mut Record) {
        let Some(path) = self.isbn else { return };
        let fields = record.fields.iter_mut().filter(|field| path.tag.matches(field.tag));
        for row in fields.flat_map(|it| &mut it.subfields).filter(|it| Some(it.code) == path.code) {
            let written = Isbn::parse(&row.value).map(|isbn| isbn.to_string());
            if let Some(written) = written.filter(|it| it.replace('-', "") == row.value) {
                row.value = written.into();
            }
        }
    }

    /// The empty form of a book, with its ISBN filled in.
    pub(crate) fn new_book(&self, isbn: &Isbn, mask: &Mask) -> Record {
        let mut record = mask.new_record();
        let Some((tag, code)) = self.isbn.and_then(|it| it.tag.exact().zip(it.code)) else {
            return record;
        };
        let known = record.fields.iter().position(|field| field.tag == tag);
        let at = known.unwrap_or_else(|| record.insertion_index(tag));
        if known.is_none() {
            record.fields.insert(at, mask.new_field(tag));
        }
        let rows = &mut record.fields[at].subfields;
        rows.retain(|row| row.code != code);
        rows.insert(0, Subfield::new(code, &isbn.to_string()));
        record
    }

    /// The record's first value for a kind of search.
    pub(crate) fn term<'r>(
        &self,
        record: &'r Record,
        mask: &Mask,
        by: SearchField,
    ) -> Option<&'r str> {
        let path = match by {
            SearchField::Isbn => self.isbn_path(mask),
            SearchField::Title => self.title,
            SearchField::Name => self.name,
            SearchField::Id => None,
        };
        record.values(path?).find(|value| !value.trim().is_empty())
    }
}
