//! `overlay.toml`: how an incoming record is matched with ours, and what an update keeps of ours.

use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;

use super::MatchBy;
use crate::check::is_bibliographic;
use crate::config::ConfigError;
use crate::format::Mask;
use crate::likeness::ValueType;
use crate::practice::Practice;
use crate::record::{Path, Selector, Tag, TagPattern};

/// The table of each format.
#[derive(Debug)]
pub(in crate::catalog) struct OverlayTables {
    by_format: IndexMap<String, OverlayTable>,
    empty: OverlayTable,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct OverlayTable {
    #[serde(rename = "match")]
    pub(super) matching: MatchRules,
    pub(super) update: UpdateRules,
}

/// `overlay.toml` explains the keys.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct MatchRules {
    isbn: NumberPaths,
    issn: NumberPaths,
    #[serde(rename = "035")]
    other_system: NumberPaths,
    pub(super) titles: Vec<Path>,
    pub(super) volume: Vec<Path>,
    pub(super) level: Vec<Path>,
    pub(super) other_if_different: Vec<Vec<Path>>,
    pub(super) edition: Vec<EditionRule>,
}

/// Something that tells two editions or parts with the same ISBN apart.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct EditionRule {
    pub(super) at: Vec<Path>,
    #[serde(rename = "as")]
    pub(super) value_type: ValueType,
    #[serde(default)]
    pub(super) one_sided: bool,
    #[serde(default)]
    pub(super) usual: Vec<String>,
    #[serde(default)]
    pub(super) unknown: Vec<String>,
    #[serde(default)]
    pub(super) words: Vec<String>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct NumberPaths {
    pub(super) valid: Vec<Path>,
    pub(super) cancelled: Vec<Path>,
}

/// `overlay.toml` explains the keys.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct UpdateRules {
    pub(super) keep: Vec<Spanned<Path>>,
    pub(super) keep_fields_with: Vec<Path>,
    pub(super) prefer_ours: Vec<Spanned<Path>>,
    pub(super) keep_if_missing: Vec<Spanned<Path>>,
    pub(super) complete: Vec<Path>,
    pub(super) own_codes: Vec<Path>,
    pub(super) combine: Vec<TagPattern>,
    pub(super) keep_links: bool,
    pub(super) add_to_links: Vec<Path>,
    pub(super) optional_parts: Vec<Selector>,
    pub(super) forenames: Vec<Selector>,
    pub(super) generations: Vec<String>,
    pub(super) subdivisions: Vec<Selector>,
    pub(super) main_headings: Vec<Tag>,
}

impl OverlayTables {
    pub(in crate::catalog) fn load(practice: &Practice) -> Result<Self, ConfigError> {
        let (by_format, sources) =
            practice.config.load::<IndexMap<Spanned<String>, OverlayTable>>("overlay.toml")?;
        for (name, OverlayTable { update, .. }) in &by_format {
            let mut formats = practice.definitions.masks().map(|mask| &mask.format);
            let Some(format) = formats.find(|format| format.name == *name.get_ref()) else {
                return Err(sources.error(name, tr!("overlay-no-format", name = name.get_ref())));
            };
            for path in update.keep.iter().chain(&update.prefer_ours).chain(&update.keep_if_missing)
            {
                let Path { tag, code } = path.get_ref();
                // Nothing says which of several incoming fields should get our subfield.
                let repeats = |tag| format.field(tag).is_none_or(|field| field.repeatable);
                if code.is_some() && tag.exact().is_none_or(repeats) {
                    let message = tr!("overlay-repeating-field", tag = tag.to_string());
                    return Err(sources.error(path, message));
                }
            }
        }
        let by_format = by_format.into_iter().map(|(name, table)| (name.into_inner(), table));
        Ok(Self { by_format: by_format.collect(), empty: OverlayTable::default() })
    }

    /// A library's own format for publications has the bibliographic table, unless it has its own.
    pub(super) fn of(&self, mask: &Mask) -> &OverlayTable {
        let inherited = || self.by_format.get("bibliographic").filter(|_| is_bibliographic(mask));
        self.by_format.get(&mask.format.name).or_else(inherited).unwrap_or(&self.empty)
    }
}

impl MatchRules {
    pub(super) fn numbers(&self, by: MatchBy) -> Option<&NumberPaths> {
        match by {
            MatchBy::Id => None,
            MatchBy::Isbn => Some(&self.isbn),
            MatchBy::Issn => Some(&self.issn),
            MatchBy::OtherSystem => Some(&self.other_system),
        }
    }
}
