//! `settings.toml`: the site's and the user's standing choices. The built-in file explains each.

use std::path::PathBuf;

use serde::Deserialize;
use toml::Spanned;

use super::{Config, ConfigError};
use crate::i18n::Language;

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    #[serde(skip)]
    pub(crate) catalog: Option<PathBuf>,
    #[serde(rename = "catalog")]
    written_catalog: Option<Spanned<PathBuf>>,
    #[serde(rename = "allow-network-catalog")]
    pub(crate) allow_network_catalog: bool,
    pub(crate) profile: Option<String>,
    pub(crate) rules: Vec<String>,
    pub(crate) lang: Option<Language>,
    pub(crate) keymap: String,
    pub(crate) terminal: String,
    #[serde(rename = "escape-wait")]
    pub(crate) escape_wait: u64,
    pub(crate) ascii: bool,
    pub(crate) color: bool,
    pub(crate) mouse: bool,
    pub(crate) spelling: bool,
    /// The SRU client reads this table itself.
    #[serde(rename = "sru")]
    _sru: serde::de::IgnoredAny,
}

impl Settings {
    pub(crate) const FILE: &str = "settings.toml";
    /// In milliseconds. On a slow line the bytes of one key come up to 300 apart.
    pub(crate) const ESCAPE_WAIT: u64 = 400;

    pub(crate) fn load(config: &Config) -> Result<Self, ConfigError> {
        let (mut settings, sources) = config.load::<Self>(Self::FILE)?;
        settings.catalog =
            settings.written_catalog.take().and_then(|written| sources.path_of(&written));
        Ok(settings)
    }

    /// The same error at its line in the settings, if it is about a profile, a keymap or a rule set
    /// that they name and that does not exist.
    pub(crate) fn locate(config: &Config, error: &ConfigError) -> Option<ConfigError> {
        #[derive(Deserialize)]
        struct Names {
            profile: Option<Spanned<String>>,
            keymap: Option<Spanned<String>>,
            #[serde(default)]
            rules: Vec<Spanned<String>>,
        }

        let (Names { profile, keymap, rules }, sources) = config.load(Self::FILE).ok()?;
        let is_file = |folder: &str, name: &Spanned<String>| {
            error.file == format!("{folder}/{}.toml", name.get_ref())
        };
        let is_set = |name: &Spanned<String>| {
            let mut words = error.message.split(['"', '„', '“', '»', '«']);
            error.file == "rules" && words.nth(1) == Some(name.get_ref())
        };
        let (key, name) = (profile.filter(|it| is_file("profiles", it)).map(|it| ("profile", it)))
            .or(keymap.filter(|it| is_file("keymaps", it)).map(|it| ("keymap", it)))
            .or(rules.into_iter().find(is_set).map(|it| ("rules", it)))
            .filter(|_| error.line.is_none())?;
        Some(sources.error(&name, format!("{key} = \"{}\": {}", name.get_ref(), error.message)))
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            catalog: None,
            written_catalog: None,
            allow_network_catalog: false,
            profile: None,
            rules: Vec::new(),
            lang: None,
            keymap: "default".to_owned(),
            terminal: "auto".to_owned(),
            escape_wait: Self::ESCAPE_WAIT,
            ascii: false,
            color: true,
            mouse: true,
            spelling: true,
            _sru: serde::de::IgnoredAny,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::{built_in, with_files};

    #[test]
    fn a_relative_catalogue_lies_beside_the_settings() {
        for (written, meant) in [("books.sqlite", None), ("/srv/books.sqlite", Some("/srv"))] {
            let (config, own) = with_files(&[(Settings::FILE, &format!("catalog = '{written}'"))]);
            let folder = meant.map_or(own.path(), std::path::Path::new);
            assert_eq!(Settings::load(&config).unwrap().catalog, Some(folder.join("books.sqlite")));
        }
    }

    #[test]
    fn every_line_of_the_commented_file_can_be_switched_on() {
        let is_setting = regex::Regex::new(r"(?m)^# (\[|[a-z-]+ = )").unwrap();
        let all_on = is_setting.replace_all(built_in(Settings::FILE).unwrap(), "$1");
        let (config, _folder) = with_files(&[(Settings::FILE, &all_on)]);
        let (on, off) = (Settings::load(&config).unwrap(), Settings::default());
        assert_eq!(on.rules, ["vbs"]);
        assert_eq!(
            (on.keymap, on.terminal, on.escape_wait, on.ascii, on.color, on.mouse),
            (off.keymap, off.terminal, off.escape_wait, off.ascii, off.color, off.mouse)
        );
        let servers = crate::sru::Server::load_all(&config).unwrap();
        assert_eq!(servers.iter().filter(|server| server.is_own).count(), 2);
    }
}
