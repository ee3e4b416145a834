//! Each database's indexes, from the files under `indexes/`, and the terms they give a record.

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;

use super::terms::{self, Kind};
use super::variants::VariantSources;
use crate::config::{ConfigError, Sources};
use crate::format::{CodeList, Mask, Standing};
use crate::i18n::Text;
use crate::letters;
use crate::record::{Field, Record, Selector, Subfield, SubfieldCode, Tag, split_elements};

/// The index that is searched when none is named.
pub(super) const DEFAULT_INDEX: &str = "KW=";

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct DatabaseFile {
    pub(super) label: Text,
    /// The folder under `masks/` that has its masks, if that is not named as the database is.
    pub(super) masks_in: Option<String>,
    pub(super) within: Option<Spanned<String>>,
    #[serde(default)]
    pub(super) masks: Vec<Spanned<String>>,
    #[serde(default)]
    pub(super) form: Vec<Spanned<String>>,
    #[serde(default)]
    pub(super) limits: IndexMap<String, Vec<Spanned<String>>>,
    #[serde(default)]
    indexes: IndexMap<String, IndexFile>,
    variants: Option<VariantSources>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct IndexFile {
    #[serde(default)]
    label: Text,
    #[serde(default)]
    kind: Kind,
    #[serde(default)]
    values: Values,
    #[serde(default)]
    from: Vec<Selector>,
    #[serde(default)]
    includes: Vec<Spanned<String>>,
    #[serde(default)]
    labels_of: Vec<Spanned<String>>,
    #[serde(default)]
    years_of: Vec<Spanned<String>>,
    #[serde(default)]
    variants: bool,
    #[serde(default)]
    elements: bool,
    starting_with: Option<String>,
    not_starting_with: Option<String>,
}

/// What an index's values look like, which decides what a colon means in a search of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Values {
    /// `51:58` is refused, since it looks like a range and would not be one.
    #[default]
    Text,
    /// Whole numbers with no zeros in front, such as IDs. `51:58` is a range.
    Integers,
    /// Mostly numbers, such as inventory numbers. `51:58` is a range of those that are.
    Numbers,
    /// A colon is part of the value, as in the UDC number `51:58`.
    Notation,
}

impl Values {
    pub(super) fn are_numbers(self) -> bool {
        matches!(self, Self::Integers | Self::Numbers)
    }
}

#[derive(Debug)]
pub(super) struct Indexes {
    /// The term that every record of the database has.
    pub(super) mark: String,
    /// By name: `AU=` is a prefix, `/AU` a suffix, and any other is only included in those.
    pub(super) all: IndexMap<String, Index>,
    /// Suffixes that limit a search to some masks.
    pub(super) limits: IndexMap<String, Vec<Arc<Mask>>>,
    pub(super) variants: Option<VariantSources>,
    /// The indexes that hold the IDs of linked authority records.
    pub(super) links: Vec<usize>,
    /// For each tag number, the indexes that take something from the field.
    by_tag: Vec<Vec<usize>>,
}

#[derive(Debug)]
pub(super) struct Index {
    pub(super) label: Text,
    pub(super) kind: Kind,
    pub(super) values: Values,
    /// The prefix of its terms in the full-text index, such as `cobibau_`.
    pub(super) stem: String,
    /// The indexes that hold its terms: itself, and all that it includes.
    pub(super) parts: Vec<usize>,
    /// Coded indexes that are searched too, for the codes that have a word in their label.
    pub(super) labels_of: Vec<usize>,
    /// Indexes of years that a range also searches, for years such as `199?`.
    pub(super) years_of: Vec<usize>,
    /// A linked heading is also found by the variants in its authority record.
    pub(super) has_variants: bool,
    /// The codes of the elements in its subfields, which are left out of its words.
    element_codes: Vec<SubfieldCode>,
    pub(super) lists: Vec<Arc<CodeList>>,
    /// How sure it is that `lists` have all its values. None if one of its subfields has no list.
    pub(super) list_standing: Option<Standing>,
    from: Vec<Selector>,
    starting_with: Option<String>,
    not_starting_with: Option<String>,
}

/// The record's fields, with those that are embedded in them as fields of their own.
pub(super) fn fields<'a>(
    record: &'a Record,
    mask: &'a Mask,
) -> impl Iterator<Item = Cow<'a, Field>> {
    record.fields.iter().flat_map(|field| {
        let embeds = mask.format.field(field.tag).is_some_and(|it| it.embeds);
        let inner = embeds.then(|| field.embedded().filter_map(|it| it.to_field(field)));
        std::iter::once(Cow::Borrowed(field)).chain(inner.into_iter().flatten().map(Cow::Owned))
    })
}

impl Indexes {
    pub(super) fn new(
        database: &str,
        DatabaseFile { indexes: files, variants, .. }: &DatabaseFile,
        masks: &[Arc<Mask>],
        sources: &Sources,
    ) -> Result<Self, ConfigError> {
        let position = |name: &Spanned<String>| {
            let undefined =
                || sources.error(name, tr!("search-undefined-index", name = name.get_ref()));
            files.get_index_of(name.get_ref()).ok_or_else(undefined)
        };
        let database = terms::code(database);
        let (mut all, mut by_tag) = (IndexMap::new(), vec![Vec::new(); 1000]);
        for (own, (name, file)) in files.iter().enumerate() {
            if name.contains(['=', '/']) && name.contains(char::is_lowercase) {
                return Err(sources.error_in_file(tr!("search-index-capitals", name = name)));
            }
            let mut parts = vec![own];
            let mut next = 0;
            while let Some(&part) = parts.get(next) {
                for included in &files[part].includes {
                    let included = position(included)?;
                    parts.extend((!parts.contains(&included)).then_some(included));
                }
                next += 1;
            }
            parts.retain(|&part| !files[part].from.is_empty() || !files[part].kind.reads_fields());
            let (mut lists, mut standings, mut element_codes) =
                (Vec::new(), Vec::new(), Vec::new());
            for selector in &file.from {
                for (number, tag) in tags_of(selector) {
                    let taking: &mut Vec<usize> = &mut by_tag[number];
                    taking.extend((!taking.contains(&own)).then_some(own));
                    let format = masks.first().map(|mask| &mask.format);
                    let defined =
                        selector.codes.iter().filter_map(|&code| format?.subfield(tag, code));
                    for subfield in defined {
                        let list = subfield.list.as_ref();
                        standings.push(list.map(|list| list.standing.max(subfield.standing)));
                        lists.extend(list.cloned());
                        let elements = subfield.elements.iter().filter(|_| file.elements);
                        element_codes.extend(elements.map(|element| element.code));
                    }
                }
            }
            let is_coded = parts == [own] && file.from.iter().all(|it| !it.codes.is_empty());
            let standings = standings.into_iter().collect::<Option<Vec<Standing>>>();
            let index = Index {
                values: file.values,
                list_standing: standings.filter(|_| is_coded).and_then(|all| all.into_iter().max()),
                label: file.label.clone(),
                kind: file.kind,
                stem: format!(
                    "{database}{}_",
                    terms::code(&name.replace('=', "").replace('/', "0"))
                ),
                parts,
                labels_of: file.labels_of.iter().map(position).collect::<Result<_, _>>()?,
                years_of: file.years_of.iter().map(position).collect::<Result<_, _>>()?,
                has_variants: file.variants,
                element_codes,
                lists,
                from: file.from.clone(),
                starting_with: file.starting_with.clone(),
                not_starting_with: file.not_starting_with.clone(),
            };
            all.insert(name.clone(), index);
        }
        let links =
            variants.iter().flat_map(|it| &it.links).map(position).collect::<Result<_, _>>()?;
        let (mark, variants) = (format!("_{database}"), variants.clone());
        Ok(Self { mark, all, limits: IndexMap::new(), variants, links, by_tag })
    }

    /// The index that `NAME=` or, as a suffix, `/NAME` means. Either stands in for the other.
    pub(super) fn find(&self, name: &str, as_suffix: bool) -> Option<&Index> {
        let name = letters::fold(name).to_uppercase();
        let (prefix, suffix) =
            (self.all.get(&format!("{name}=")), self.all.get(&format!("/{name}")));
        if as_suffix { suffix.or(prefix) } else { prefix.or(suffix) }
    }

    /// The masks to which the suffix `/NAME` limits a search, if it is a limit.
    pub(super) fn limit(&self, name: &str) -> Option<&[Arc<Mask>]> {
        self.limits.get(&letters::fold(name).to_uppercase()).map(Vec::as_slice)
    }

    pub(super) fn indexes_of_tag(&self, tag: Tag) -> &[usize] {
        tag.number().map_or(&[], |number| &self.by_tag[number])
    }

    pub(super) fn taking(&self, tag: Tag) -> impl Iterator<Item = &Index> {
        self.indexes_of_tag(tag).iter().map(|&position| &self.all[position])
    }
}

/// The tags that fit, each with its number.
fn tags_of(selector: &Selector) -> impl Iterator<Item = (usize, Tag)> {
    selector.tag.numbers().filter_map(|number| {
        let digits = [100, 10, 1].map(|unit| b'0' + (number / unit % 10) as u8);
        Some((number, Tag::from_bytes(&digits)?))
    })
}

impl Index {
    /// What the index takes from a subfield.
    pub(super) fn value<'a>(&self, tag: Tag, subfield: &'a Subfield) -> Option<Cow<'a, str>> {
        let value = subfield.value();
        let taken = self.from.iter().any(|it| it.tag.matches(tag) && it.includes(subfield.code))
            && !self.not_starting_with.as_ref().is_some_and(|start| value.starts_with(start));
        let start = self.starting_with.as_deref().unwrap_or_default();
        let value = taken.then(|| value.strip_prefix(start))??;
        Some(self.without_element_codes(value).map_or(Cow::Borrowed(value), Cow::Owned))
    }

    /// `Č 2 51` for the shelf mark `lČ\f2\n51`. It is none for text that is not made of elements.
    pub(super) fn without_element_codes(&self, value: &str) -> Option<String> {
        if self.element_codes.is_empty() {
            return None;
        }
        let mut text = String::with_capacity(value.len());
        for element in split_elements(value) {
            let is_word = !value.contains('\\') && element.value.starts_with(' ');
            if is_word || !self.element_codes.contains(&element.code) {
                return None;
            }
            text.extend([element.value, " "]);
        }
        Some(text)
    }
}
