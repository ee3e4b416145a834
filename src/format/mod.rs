//! What COMARC is, loaded from TOML: field definitions, code lists, masks and profiles.
//!
//! Every fact carries its [`Standing`], so that a guess never blocks a save.
//!
//! | Module | Its one job |
//! |---|---|
//! | `fields`, `fields_file` | field and subfield definitions; reading them |
//! | `mask`, `mask_file`, `mask_section` | input masks; reading them; applying one file's lines |
//! | `default_lint` | a mask's defaults that a code list has only in other letters |
//! | `choice` | choosing a record's mask from its content |
//! | `codes`, `profile` | code lists; what differs between the national systems |
//! | `standing` | how well a fact is confirmed |
//! | `describe` | definitions in words, for `maska masks` and the reference |

mod choice;
mod codes;
mod default_lint;
mod describe;
mod fields;
mod fields_file;
mod mask;
mod mask_file;
mod mask_section;
mod profile;
mod standing;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use indexmap::IndexMap;

pub(crate) use codes::{Code, CodeList};
pub(crate) use fields::{FieldDef, Format, Length, SubfieldDef};
pub(crate) use mask::{Mask, Presence};
pub(crate) use profile::Profile;
pub(crate) use standing::{Severity, Standing};

use mask_section::Purpose;

use crate::config::{Config, ConfigError};
use crate::record::{Path, Record};

/// The code lists, formats and masks, loaded for one profile.
#[derive(Debug)]
pub(crate) struct Definitions {
    pub(crate) profile: Profile,
    /// Every profile, including the active one.
    pub(crate) profiles: Vec<Profile>,
    pub(crate) lists: codes::CodeLists,
    pub(crate) formats: IndexMap<String, Arc<Format>>,
    masks: IndexMap<String, Arc<Mask>>,
    choice: choice::MaskChooser,
}

impl Definitions {
    pub(crate) fn load(config: &Config, profile: &str) -> Result<Self, ConfigError> {
        let profiles = Profile::load_all(config)?;
        let profile = Profile::named(&profiles, profile)?.clone();
        let lists = codes::load(config)?;
        let formats = fields_file::load_all(config, &lists)?;
        let masks = mask_file::read_all(config, &formats, &profile, &profiles, Purpose::Use)
            .into_iter()
            .map(|mask| mask.map(|mask| (mask.name.clone(), Arc::new(mask))))
            .collect::<Result<_, _>>()?;
        let choice = choice::MaskChooser::load(config, &masks)?;
        Ok(Self { profile, profiles, lists, formats, masks, choice })
    }

    /// Loads the definition files under every profile, and returns the first mistake of each mask.
    pub(crate) fn lint(config: &Config) -> Vec<ConfigError> {
        let shared = || {
            Ok((Profile::load_all(config)?, fields_file::load_all(config, &codes::load(config)?)?))
        };
        let (profiles, formats) = match shared() {
            Ok(shared) => shared,
            Err(mistake) => return vec![mistake],
        };
        let mut mistakes: Vec<ConfigError> = Vec::new();
        for profile in &profiles {
            let masks = mask_file::read_all(config, &formats, profile, &profiles, Purpose::Lint);
            for mistake in masks.into_iter().filter_map(Result::err) {
                let same_place =
                    |known: &ConfigError| known.file == mistake.file && known.line == mistake.line;
                if !mistakes.iter().any(same_place) {
                    mistakes.push(mistake);
                }
            }
        }
        if mistakes.is_empty() {
            mistakes.extend(Self::load(config, Profile::DEFAULT).err());
        }
        mistakes
    }

    /// Every mask, database by database.
    pub(crate) fn masks(&self) -> impl Iterator<Item = &Arc<Mask>> {
        self.masks.values()
    }

    /// Finds a mask by its full name (`conor/PN`) or its short name (`PN`), ignoring case. A short
    /// name means the first database that has such a mask.
    pub(crate) fn mask(&self, name: &str) -> Option<&Arc<Mask>> {
        let fits = |mask: &&Arc<Mask>| {
            mask.name.eq_ignore_ascii_case(name) || mask.short_name().eq_ignore_ascii_case(name)
        };
        self.masks.get(name).or_else(|| self.masks().find(fits))
    }

    /// Like `mask`, but an unknown name gives a message that lists the available masks.
    pub(crate) fn mask_or_error(&self, name: &str) -> Result<&Arc<Mask>, String> {
        self.mask(name).ok_or_else(|| {
            tr!("format-no-such-mask", name = name, known = comma_separated(self.masks.keys()))
        })
    }

    /// Whether any format has this field or subfield.
    pub(crate) fn defines(&self, path: Path) -> bool {
        self.formats.values().flat_map(|format| format.fields()).any(|field| {
            path.tag.matches(field.tag)
                && path.code.is_none_or(|code| field.subfield(code).is_some())
        })
    }

    /// Chooses the mask for a record from its content.
    pub(crate) fn mask_for(&self, record: &Record) -> &Arc<Mask> {
        self.choice.mask_for(record)
    }
}

fn comma_separated<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    names.into_iter().map(String::as_str).collect::<Vec<_>>().join(", ")
}
