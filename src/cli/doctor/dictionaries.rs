//! The checks of the spelling dictionaries for the profile's language.

use super::report::{Note, Verdict};
use crate::cli::Context;
use crate::format::Profile;
use crate::spelling::{DictionaryState, Speller};

pub(super) fn check(context: &Context, profile: &str) -> Vec<Note> {
    if !context.settings.spelling {
        return vec![Verdict::NotChecked.note(tr!("doctor-spelling-off"))];
    }
    let name = context.named_profile.as_deref().unwrap_or(profile);
    let profiles = Profile::load_all(&context.config).unwrap_or_default();
    let profile = profiles.iter().find(|it| it.name.eq_ignore_ascii_case(name));
    let language = profile.and_then(|profile| profile.values.get("language"));
    let speller = Speller::from_environment(&context.config);
    let Some((language, states)) = language.and_then(|it| Some((it, speller.try_reading(it)?)))
    else {
        return vec![Verdict::NotChecked.note(tr!("doctor-spelling-unknown"))];
    };
    if states.is_empty() {
        return vec![Verdict::Advice.note(tr!("spelling-unknown-language", code = language))];
    }
    let note = |(name, state): (String, DictionaryState)| match state {
        DictionaryState::Loads(path) => {
            Verdict::Ok.note(tr!("doctor-dictionary", code = language, path = path.display()))
        }
        DictionaryState::Unreadable(reason) => {
            Verdict::Problem.note(tr!("doctor-dictionary-broken", reason = reason))
        }
        DictionaryState::Missing { package, folders } => {
            let folders = Vec::from_iter(folders.iter().map(|it| it.to_string_lossy())).join(", ");
            let text =
                tr!("doctor-dictionary-missing", name = name, code = language, folders = folders);
            let remedy = Vec::from_iter(package.map(|package| format!("apt install {package}")));
            Note { remedy, ..Verdict::Advice.note(text) }
        }
    };
    states.into_iter().map(note).collect()
}
