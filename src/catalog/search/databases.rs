//! The databases that are searched, each from its file under `indexes/`.

use std::sync::Arc;

use toml::Spanned;

use super::indexes::{DatabaseFile, Indexes, fields};
use super::terms;
use crate::config::{Config, ConfigError, Sources};
use crate::format::{Definitions, Mask};
use crate::i18n::Text;
use crate::record::Record;

#[derive(Debug)]
pub(in crate::catalog) struct Databases(pub(super) Vec<Database>);

/// What is searched and browsed as one: books, CONOR, SGC, the serials alone, or CORES.
#[derive(Debug)]
pub(crate) struct Database {
    pub(crate) name: String,
    pub(crate) label: Text,
    /// The prefixes that the search form starts with.
    pub(crate) form: Vec<String>,
    /// It is a part of another database, and has that one's indexes.
    pub(super) is_part: bool,
    mask_folder: String,
    pub(super) masks: Vec<Arc<Mask>>,
    pub(super) indexes: Arc<Indexes>,
}

impl Databases {
    pub(in crate::catalog) fn load(
        config: &Config,
        definitions: &Definitions,
    ) -> Result<Self, ConfigError> {
        let mut files = config.load_databases::<DatabaseFile>()?;
        files.sort_by_key(|(_, file, _)| file.within.is_some());
        let mut databases = Vec::new();
        for (name, file, sources) in files {
            databases.push(Database::new(name, file, &sources, definitions, &databases)?);
        }
        // CORES is used least, so its tab is the last.
        databases.sort_by_key(|database| database.masks.first().is_some_and(|it| it.is_cores()));
        Ok(Self(databases))
    }

    /// The databases that list records of this mask, its own first.
    pub(in crate::catalog) fn holding(&self, mask: &Mask) -> impl Iterator<Item = &Database> {
        self.0.iter().filter(|database| database.masks.iter().any(|own| own.name == mask.name))
    }

    /// The record's search terms, each followed by a space.
    pub(in crate::catalog) fn terms(&self, record: &Record, mask: &Mask, findings: &str) -> String {
        let mut all = String::with_capacity(4096);
        let mut add = |stem: &str, term: &str| all.extend([stem, term, " "]);
        terms::marks(mask, findings).for_each(|mark| add("", &mark));
        if let Some(Database { indexes, .. }) = self.holding(mask).next() {
            add("", &indexes.mark);
            let mut buffer = String::new();
            for field in fields(record, mask) {
                for index in indexes.taking(field.tag) {
                    for value in field.subfields.iter().filter_map(|it| index.value(field.tag, it))
                    {
                        index.kind.terms(&value, &mut buffer, |term| add(&index.stem, term));
                    }
                }
            }
        }
        all
    }
}

impl Database {
    fn new(
        name: String,
        file: DatabaseFile,
        sources: &Sources,
        definitions: &Definitions,
        others: &[Self],
    ) -> Result<Self, ConfigError> {
        let whole = file.within.as_ref().map(|within| {
            let found = others.iter().find(|other| other.name == *within.get_ref());
            found.ok_or_else(|| sources.error(within, no_such_database(within.get_ref(), others)))
        });
        let whole = whole.transpose()?;
        let folder = whole.map(|whole| &whole.mask_folder).or(file.masks_in.as_ref());
        let mask_folder = folder.unwrap_or(&name).clone();
        let home = &mask_folder;
        let masks_named = |names: &[Spanned<String>]| {
            let mask = |short: &Spanned<String>| {
                let mask = definitions.mask_or_error(&format!("{home}/{}", short.get_ref()));
                mask.cloned().map_err(|message| sources.error(short, message))
            };
            let named = names.iter().map(mask).collect::<Result<Vec<_>, ConfigError>>()?;
            let is_named = |mask: &&Arc<Mask>| {
                mask.database() == home && named.iter().any(|it| mask.is_kind_of(&it.name))
            };
            Ok::<_, ConfigError>(definitions.masks().filter(is_named).cloned().collect::<Vec<_>>())
        };
        let masks = match file.masks.as_slice() {
            [] => definitions.masks().filter(|mask| mask.database() == home).cloned().collect(),
            names => masks_named(names)?,
        };
        let indexes = match whole {
            Some(whole) => Arc::clone(&whole.indexes),
            None => {
                let mut indexes = Indexes::new(&name, &file, &masks, sources)?;
                for (limit, names) in &file.limits {
                    indexes.limits.insert(limit.to_uppercase(), masks_named(names)?);
                }
                Arc::new(indexes)
            }
        };
        if let Some(prefix) =
            file.form.iter().find(|it| indexes.find(it.get_ref(), false).is_none())
        {
            return Err(
                sources.error(prefix, tr!("search-undefined-index", name = prefix.get_ref()))
            );
        }
        let form = file.form.into_iter().map(Spanned::into_inner).collect();
        Ok(Self {
            label: file.label,
            form,
            is_part: whole.is_some(),
            masks,
            indexes,
            name,
            mask_folder,
        })
    }

    /// Each prefix, without its `=`, and what it searches.
    pub(crate) fn prefixes(&self) -> impl Iterator<Item = (&str, &Text)> {
        let all = self.indexes.all.iter();
        all.filter_map(|(name, index)| Some((name.strip_suffix('=')?, &index.label)))
    }

    /// Whether a value of this prefix may end in `*`. A date, for one, may not.
    pub(crate) fn truncates(&self, prefix: &str) -> bool {
        self.indexes.find(prefix, false).is_none_or(|index| !index.kind.is_one_word())
    }

    /// Each suffix that is not also a prefix, without its `/`, and what it searches.
    pub(crate) fn suffixes(&self) -> impl Iterator<Item = (&str, &Text)> {
        let all = self.indexes.all.iter();
        let suffixes =
            all.filter_map(|(name, index)| Some((name.strip_prefix('/')?, &index.label)));
        suffixes.filter(|(name, _)| self.prefixes().all(|(prefix, _)| prefix != *name))
    }
}

pub(super) fn no_such_database(name: &str, known: &[Database]) -> String {
    let known: Vec<&str> = known.iter().map(|database| database.name.as_str()).collect();
    tr!("search-no-such-database", name = name, known = known.join(", "))
}
