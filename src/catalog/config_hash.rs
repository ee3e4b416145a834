//! The hash of the config files, which tells whether a record was indexed with the present ones.

use super::Catalog;
use super::key_hash::KeyHash;
use crate::config::{self, Config};

/// Raise this when a change to the code gives records other search terms or index keys.
const INDEX_VERSION: &str = "3";
/// The config files that decide search terms and index keys, and those that decide only findings.
const LAYOUT_FILES: [&str; 4] = ["indexes", "alphabets", "display", "links"];
const RULE_FILES: [&str; 6] = ["rules", "follow", "formats", "codes", "masks", "profiles"];

/// A hash of the config that a record was indexed with. The upper 32 bits cover [`LAYOUT_FILES`]
/// and the values indexed for suggestions, and the lower 32 bits cover the rules. A record is marked
/// as stale by setting the lower bits to 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ConfigHash(pub(super) i64);

impl ConfigHash {
    pub(super) const RULES: i64 = 0xFFFF_FFFF;

    pub(super) fn same_layout(self, other: Self) -> bool {
        self.0 | Self::RULES == other.0 | Self::RULES
    }
}

impl Catalog {
    /// Whether a change to this config file, such as `rules/own.toml`, changes the hash.
    pub(crate) fn is_indexed_with(file: &std::path::Path) -> bool {
        let file = file.with_extension("");
        let mut names = LAYOUT_FILES.iter().chain(&RULE_FILES).chain(&["suggestions"]);
        names.any(|name| file.starts_with(name))
    }

    pub(super) fn config_hash(&self) -> ConfigHash {
        *self.config_hash.get_or_init(|| {
            let practice = &self.practice;
            let layout = hash_files(&practice.config, &LAYOUT_FILES).and(INDEX_VERSION);
            let indexed = practice.suggestions.index.iter();
            let layout =
                indexed.fold(layout, |hash, (format, it)| hash.and(format).and(it.summary()));
            let mut sets: Vec<&String> = practice.rule_sets.iter().collect();
            sets.sort();
            sets.dedup();
            let rules = hash_files(&practice.config, &RULE_FILES)
                .and(env!("CARGO_PKG_VERSION"))
                .and(&practice.definitions.profile.name);
            let rules = sets.into_iter().fold(rules, KeyHash::and);
            ConfigHash(((layout.0 >> 49 << 32) | (rules.0 >> 32) | 1).cast_signed())
        })
    }
}

/// Hashes the config files `NAME.toml` and `NAME/*.toml` for each name, in every layer of the
/// config.
fn hash_files(config: &Config, names: &[&str]) -> KeyHash {
    let files = names.iter().flat_map(|name| {
        let inside = config.names(name).into_iter().map(move |file| format!("{name}/{file}.toml"));
        inside.chain([format!("{name}.toml")])
    });
    files.fold(KeyHash::EMPTY, |hash, file| {
        let own = config.folders().iter().filter_map(|root| std::fs::read(root.join(&file)).ok());
        own.fold(hash.and(config::built_in(&file).unwrap_or_default()), KeyHash::and)
    })
}
