//! What the editor's own commands need to know of a format, from `editor.toml`.

use indexmap::IndexMap;
use serde::Deserialize;

use super::{EditResult, Editor};
use crate::config::{Config, ConfigError};
use crate::record::{Path, SubfieldCode, Tag, TagPattern};

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Conventions {
    pub(super) copy: CopyRules,
    pub(super) description: Option<DescriptionRules>,
    pub(super) parallel: Option<ParallelRules>,
    pub(super) holdings: IndexMap<Tag, HoldingsRules>,
    pub(super) next_article: Option<ArticleRules>,
    pub(super) next_volume: Vec<VolumeRules>,
}

/// How the copies in one kind of holdings field are numbered, and what they have in common.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct HoldingsRules {
    pub(super) counter: String,
    pub(super) number: SubfieldCode,
    /// The codes of the subfields that no two copies share.
    #[serde(default)]
    pub(super) unique: String,
    /// The codes of the subfields that a new copy takes from a saved one.
    #[serde(default)]
    pub(super) shared: String,
    #[serde(default)]
    pub(super) shared_indicators: Vec<usize>,
}

/// What the articles of one issue have in common.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ArticleRules {
    /// A record is an article if it has one of these.
    pub(super) host: Vec<Path>,
    pub(super) keep: Vec<Path>,
}

/// One place where a set numbers its volumes, and what then differs between them.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct VolumeRules {
    pub(super) number: Path,
    pub(super) empty: Vec<Path>,
}

/// What of a record does not carry over to a copy or a template.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct CopyRules {
    pub(super) drop: Vec<Path>,
    pub(super) drop_fields_with: Vec<Path>,
    pub(super) reset: Vec<Path>,
}

/// How a pasted description of another publication is told from more data on the same one.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct DescriptionRules {
    /// Tagged text that has this is a whole record.
    pub(super) whole: Path,
    pub(super) title: Path,
    pub(super) numbers: Vec<Path>,
    /// The fields that stay, besides the record's ID and its holdings.
    pub(super) keep: Vec<TagPattern>,
}

/// How one heading is written in two scripts.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ParallelRules {
    pub(super) heading: TagPattern,
    pub(super) script: SubfieldCode,
    pub(super) latin: String,
    pub(super) cyrillic: String,
    pub(super) unchanged: Vec<Path>,
}

/// The conventions of each format, by its name.
pub(super) type ByFormat = IndexMap<String, Conventions>;

fn load(config: &Config) -> Result<ByFormat, ConfigError> {
    Ok(config.load("editor.toml")?.0)
}

/// The mistake in `editor.toml`, if there is one.
pub(crate) fn lint(config: &Config) -> Option<ConfigError> {
    load(config).err()
}

impl Editor {
    pub(super) fn conventions(&self) -> EditResult<Conventions> {
        let read = || load(&self.practice.config).map_err(|error| error.to_string());
        let by_format = self.conventions.get_or_init(read).as_ref()?;
        Ok(by_format.get(&self.mask.format.name).cloned().unwrap_or_default())
    }
}

/// Whether one of `paths` names this subfield, or its whole field.
pub(super) fn is_listed(paths: &[Path], tag: Tag, code: SubfieldCode) -> bool {
    paths.iter().any(|path| path.tag.matches(tag) && path.code.is_none_or(|own| own == code))
}
