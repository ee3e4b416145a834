//! Characters that the keyboard lacks, picked by name from `characters.toml`.

use anyhow::Result;
use indexmap::IndexMap;
use serde::Deserialize;
use unicode_normalization::char::is_combining_mark;

use super::palette::pick;
use crate::config::{Config, ConfigError};
use crate::i18n::Text;
use crate::tui::widgets::{Item, Picker};
use crate::tui::{Context, Input};

const FILE: &str = "characters.toml";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Characters {
    /// Combining accents, each offered alone and on every letter that Unicode joins it to.
    accents: IndexMap<char, Text>,
    /// Each is offered with its capital.
    letters: IndexMap<char, Text>,
    signs: IndexMap<char, Text>,
}

/// The mistake in `characters.toml`, if there is one.
pub(crate) fn lint(config: &Config) -> Option<ConfigError> {
    config.load::<Characters>(FILE).err()
}

pub(crate) fn open(ctx: &mut Context) -> Result<()> {
    let (known, _) = ctx.practice.config.load::<Characters>(FILE)?;
    let mut items: Vec<_> =
        known.signs.iter().map(|(&sign, name)| item(sign, name.get())).collect();
    let accented = ('a'..='z').flat_map(|plain| {
        known.accents.iter().filter_map(move |(&accent, name)| {
            let letter = unicode_normalization::char::compose(plain, accent)?;
            Some((letter, tr!("shell-letter-with", letter = plain, accent = name)))
        })
    });
    for (letter, name) in
        known.letters.iter().map(|(&letter, name)| (letter, name.to_string())).chain(accented)
    {
        items.push(item(letter, &name));
        if let Ok(capital) = letter.to_uppercase().to_string().parse::<char>()
            && capital != letter
            && !capital.is_ascii()
        {
            items.push(item(capital, &tr!("shell-capital", name = name)));
        }
    }
    items.extend(
        known
            .accents
            .iter()
            .map(|(&accent, name)| item(accent, &tr!("shell-accent-alone", accent = name))),
    );
    let picker = Picker::new(tr!("shell-characters"), items).free_text(|typed| {
        let number = crate::letters::to_latin(typed)
            .to_ascii_uppercase()
            .strip_prefix("U+")
            .map(|hex| u32::from_str_radix(hex, 16))?;
        let character = char::from_u32(number.ok()?).filter(|character| !character.is_control())?;
        Some(item(character, typed))
    });
    pick(picker, ctx);
    Ok(())
}

fn item(character: char, name: &str) -> Item<Input> {
    let shown = if is_combining_mark(character) {
        format!("◌{character}")
    } else {
        character.to_string()
    };
    Item::new(shown, name, Input::Char(character)).note(format!("U+{:04X}", u32::from(character)))
}
