//! Reads the files under `formats/<name>/` into a [`Format`].

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;

use super::codes::CodeLists;
use super::{CodeList, FieldDef, Format, Length, Standing, SubfieldDef};
use crate::config::{Config, ConfigError, Sources};
use crate::i18n::Text;
use crate::record::{BLANK, SubfieldCode, Tag, parse_indicator};

type SubfieldEntries = IndexMap<SubfieldCode, SubfieldEntry>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FormatFile {
    /// Named groups of subfields that several fields take.
    #[serde(default)]
    shared: IndexMap<String, SubfieldEntries>,
    fields: IndexMap<Spanned<Tag>, FieldEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct FieldEntry {
    label: Text,
    #[serde(default)]
    help: Text,
    standing: Standing,
    source: Option<String>,
    #[serde(default)]
    repeatable: bool,
    repeat_standing: Option<Standing>,
    ind1: Option<Spanned<String>>,
    ind2: Option<Spanned<String>>,
    indicator_standing: Option<Standing>,
    #[serde(default, rename = "version-1-macros-skip-indicators")]
    version_1_macros_skip_indicators: bool,
    #[serde(default)]
    former_subfields: String,
    indicators: Option<Indicators>,
    #[serde(default)]
    system: bool,
    #[serde(default)]
    embeds: bool,
    #[serde(default)]
    embedded_subfields: IndexMap<Tag, String>,
    #[serde(default)]
    obsolete: bool,
    start: Option<Spanned<String>>,
    #[serde(rename = "first-row")]
    first_row: Option<SubfieldCode>,
    #[serde(default)]
    order: String,
    /// Subfields taken from shared groups or from other fields: `{ 200 = "abf", control = "57" }`.
    #[serde(default)]
    take: IndexMap<String, Spanned<String>>,
    #[serde(default)]
    subfields: SubfieldEntries,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct SubfieldEntry {
    label: Text,
    help: Option<Text>,
    standing: Option<Standing>,
    #[serde(default)]
    repeatable: bool,
    #[serde(default)]
    required: bool,
    length: Option<usize>,
    max_length: Option<usize>,
    list: Option<Spanned<String>>,
    #[serde(default)]
    control: bool,
    #[serde(default)]
    obsolete: bool,
    #[serde(default)]
    elements: SubfieldEntries,
}

/// Both indicators of a field, written as in `#1`.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Indicators(pub(super) [char; 2]);

impl TryFrom<String> for Indicators {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let both = text.chars().map(parse_indicator).collect::<Vec<_>>().try_into();
        both.map(Self).map_err(|_| tr!("format-bad-indicators", text = text))
    }
}

pub(super) fn load_all(
    config: &Config,
    lists: &CodeLists,
) -> Result<IndexMap<String, Arc<Format>>, ConfigError> {
    let mut formats = IndexMap::new();
    for path in config.names("formats") {
        let Some((name, _)) = path.split_once('/') else {
            return Err(ConfigError::in_file(
                format!("formats/{path}.toml"),
                tr!("format-outside-folder"),
            ));
        };
        if !formats.contains_key(name) {
            let (file, sources) = config.load_format(name)?;
            let fields = FormatBuilder { file: &file, sources: &sources, lists }.fields()?;
            formats.insert(name.to_owned(), Arc::new(Format::new(name.to_owned(), fields)));
        }
    }
    Ok(formats)
}

struct FormatBuilder<'a> {
    file: &'a FormatFile,
    sources: &'a Sources,
    lists: &'a CodeLists,
}

impl FormatBuilder<'_> {
    fn fields(&self) -> Result<BTreeMap<Tag, FieldDef>, ConfigError> {
        self.file
            .fields
            .iter()
            .map(|(tag, entry)| Ok((*tag.get_ref(), self.field(tag, entry)?)))
            .collect()
    }

    fn field(&self, tag: &Spanned<Tag>, entry: &FieldEntry) -> Result<FieldDef, ConfigError> {
        if tag.get_ref().number().is_none() {
            return Err(self.sources.error(tag, tr!("record-bad-tag", text = tag.get_ref())));
        }
        let subfields = self.subfields(entry)?;
        let start = match &entry.start {
            Some(codes) => self.resolve_codes(codes, |code| {
                subfields.iter().find(|known| known.code == code).map(|_| code)
            })?,
            None => subfields
                .iter()
                .find(|subfield| !subfield.control)
                .map(|subfield| subfield.code)
                .into_iter()
                .collect(),
        };
        Ok(FieldDef {
            tag: *tag.get_ref(),
            label: entry.label.clone(),
            help: entry.help.clone(),
            standing: entry.standing,
            source: entry.source.clone(),
            repeatable: entry.repeatable,
            repeat_standing: entry.repeat_standing.unwrap_or(entry.standing),
            indicator_lists: [self.list(&entry.ind1)?, self.list(&entry.ind2)?],
            indicator_standing: entry.indicator_standing.unwrap_or(entry.standing),
            version_1_macros_skip_indicators: entry.version_1_macros_skip_indicators,
            former_subfields: entry.former_subfields.chars().map(SubfieldCode::new).collect(),
            default_indicators: entry.indicators.map_or([BLANK; 2], |both| both.0),
            system: entry.system,
            embeds: entry.embeds,
            embedded_subfields: entry.embedded_subfields.clone(),
            obsolete: entry.obsolete,
            start,
            first_row: entry.first_row,
            order: entry.order.clone(),
            subfields,
        })
    }

    /// The field's own subfields, followed by those that it copies with `take`. A copied subfield's
    /// standing is never surer than the field's. If the field also defines a code that it copies,
    /// its own definition is used, at the copied one's position.
    fn subfields(&self, entry: &FieldEntry) -> Result<Vec<SubfieldDef>, ConfigError> {
        let mut subfields = self.own_subfields(&entry.subfields, entry.standing)?;
        let mut taken = Vec::new();
        for (name, codes) in &entry.take {
            let mut fields = self.file.fields.iter();
            let of_field =
                || Some(&fields.find(|(tag, _)| tag.get_ref().as_str() == name)?.1.subfields);
            let group = self.file.shared.get(name).or_else(of_field);
            let group = group.ok_or_else(|| {
                self.sources.error(codes, tr!("format-no-such-group", name = name))
            })?;
            for (code, source) in self.resolve_codes(codes, |code| group.get_key_value(&code))? {
                let subfield = match subfields.iter().position(|own| own.code == *code) {
                    Some(own) => subfields.remove(own),
                    None => {
                        let standing = source.standing.unwrap_or_default().max(entry.standing);
                        self.subfield(*code, source, standing)?
                    }
                };
                taken.push(subfield);
            }
        }
        subfields.append(&mut taken);
        Ok(subfields)
    }

    fn own_subfields(
        &self,
        entries: &SubfieldEntries,
        standing: Standing,
    ) -> Result<Vec<SubfieldDef>, ConfigError> {
        entries
            .iter()
            .map(|(code, entry)| self.subfield(*code, entry, entry.standing.unwrap_or(standing)))
            .collect()
    }

    fn subfield(
        &self,
        code: SubfieldCode,
        entry: &SubfieldEntry,
        standing: Standing,
    ) -> Result<SubfieldDef, ConfigError> {
        Ok(SubfieldDef {
            code,
            label: entry.label.clone(),
            help: entry.help.clone(),
            standing,
            repeatable: entry.repeatable,
            required: entry.required,
            length: entry.length.map(Length::Exactly).or(entry.max_length.map(Length::AtMost)),
            list: self.list(&entry.list)?,
            control: entry.control,
            obsolete: entry.obsolete,
            elements: self.own_subfields(&entry.elements, standing)?,
        })
    }

    fn resolve_codes<T>(
        &self,
        codes: &Spanned<String>,
        find: impl Fn(SubfieldCode) -> Option<T>,
    ) -> Result<Vec<T>, ConfigError> {
        let missing = |code| self.sources.error(codes, tr!("format-no-such-subfield", path = code));
        codes
            .get_ref()
            .chars()
            .map(|code| find(SubfieldCode::new(code)).ok_or_else(|| missing(code)))
            .collect()
    }

    fn list(&self, name: &Option<Spanned<String>>) -> Result<Option<Arc<CodeList>>, ConfigError> {
        let Some(name) = name else { return Ok(None) };
        match self.lists.get(name.get_ref()) {
            Some(list) => Ok(Some(Arc::clone(list))),
            None => {
                Err(self.sources.error(name, tr!("format-no-such-list", name = name.get_ref())))
            }
        }
    }
}
