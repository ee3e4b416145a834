//! What the editor's own commands need to know of a format, from `editor.toml`.

use indexmap::IndexMap;
use serde::Deserialize;

use super::{EditResult, Editor};
use crate::record::{Path, SubfieldCode, TagPattern};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Conventions {
    pub(super) copy: CopyRules,
    pub(super) parallel: Option<ParallelRules>,
}

/// What of a record does not carry over to a copy or a template.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct CopyRules {
    pub(super) drop: Vec<Path>,
    pub(super) drop_fields_with: Vec<Path>,
    pub(super) reset: Vec<Path>,
}

/// How one heading is written in two scripts.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ParallelRules {
    pub(super) heading: TagPattern,
    pub(super) script: SubfieldCode,
    pub(super) latin: String,
    pub(super) cyrillic: String,
    pub(super) unchanged: Vec<Path>,
}

impl Editor {
    pub(super) fn conventions(&self) -> EditResult<Conventions> {
        let loaded = self.practice.config.load::<IndexMap<String, Conventions>>("editor.toml");
        let (mut by_format, _) = loaded.map_err(|error| error.to_string())?;
        Ok(by_format.swap_remove(&self.mask.format.name).unwrap_or_default())
    }
}

/// Whether one of `paths` names this subfield, or its whole field.
pub(super) fn is_listed(paths: &[Path], tag: crate::record::Tag, code: SubfieldCode) -> bool {
    paths.iter().any(|path| path.tag.matches(tag) && path.code.is_none_or(|own| own == code))
}
