//! The built-in definitions against the manuals, and a library's own files over them.

mod manuals;
mod own_files;
mod reference;

use super::Definitions;
use crate::config::Config;

fn definitions(profile: &str) -> Definitions {
    Definitions::load(&Config::default(), profile).unwrap_or_else(|error| panic!("{error}"))
}
