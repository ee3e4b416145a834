//! What differs between the national COBISS systems, from the files under `profiles/`.

use indexmap::IndexMap;
use serde::Deserialize;

use crate::config::{Config, ConfigError};
use crate::i18n::Text;

/// The settings of one national COBISS system, such as `si` or `sr`.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Profile {
    #[serde(skip)]
    pub(crate) name: String,
    pub(crate) label: Text,
    /// What masks and rules may depend on, such as `several-scripts`.
    #[serde(default)]
    pub(crate) features: Vec<String>,
    /// The alphabet in whose order headings are sorted.
    pub(crate) alphabet: String,
    /// Optional rule sets that are on in this profile.
    #[serde(default)]
    pub(crate) rules: Vec<String>,
    /// Values that masks and displays refer to by name, as in `{language}`.
    #[serde(default)]
    pub(crate) values: IndexMap<String, String>,
}

impl Profile {
    /// The profile that is used when none is chosen.
    pub(crate) const DEFAULT: &str = "si";

    /// Every profile, the default first.
    pub(crate) fn load_all(config: &Config) -> Result<Vec<Self>, ConfigError> {
        let load = |name: String| {
            let (profile, _) = config.load::<Self>(&format!("profiles/{name}.toml"))?;
            Ok(Self { name, ..profile })
        };
        let mut profiles =
            config.names("profiles").into_iter().map(load).collect::<Result<Vec<_>, _>>()?;
        profiles.sort_by_key(|profile| profile.name != Self::DEFAULT);
        Ok(profiles)
    }

    pub(super) fn named<'a>(profiles: &'a [Self], name: &str) -> Result<&'a Self, ConfigError> {
        profiles.iter().find(|profile| profile.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let known = super::comma_separated(profiles.iter().map(|profile| &profile.name));
            ConfigError::in_file(
                format!("profiles/{name}.toml"),
                tr!("format-no-such-profile", known = known),
            )
        })
    }

    pub(crate) fn has(&self, feature: &str) -> bool {
        self.features.iter().any(|own| own == feature)
    }
}
