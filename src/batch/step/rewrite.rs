//! The steps that turn one value into another.

use std::borrow::Cow;
use std::sync::Arc;

use regex::Regex;

use super::case::Case;
use crate::batch::table::Table;
use crate::format::Mask;
use crate::letters::{map_serbian_words, percent_decoded, to_cyrillic, to_latin, to_nfc};
use crate::limits;
use crate::record::{EMBEDDING_CODE, Field};

#[derive(Debug)]
pub(super) enum Rewrite {
    Replace { old: String, new: String },
    Pattern { regex: Regex, new: String },
    Map(Arc<Table>),
    Case(Case),
    ToLatin,
    ToCyrillic,
    Decode,
    Normalize,
    Trim,
}

impl Rewrite {
    /// Whether a step that names only the field reaches this subfield. Codes keep their letters.
    pub(super) fn applies_to(&self, field: &Field, at: usize, mask: &Mask) -> bool {
        let code = field.subfields[at].code;
        match self {
            Self::Case(_) | Self::ToLatin | Self::ToCyrillic => {
                let definition = mask.format.subfield(field.tag, code);
                !code.as_char().is_ascii_digit()
                    && definition.is_none_or(|it| it.list.is_none() && it.elements.is_empty())
            }
            // The spaces in an embedded field's opening are its indicators.
            Self::Trim => {
                code != EMBEDDING_CODE || mask.format.field(field.tag).is_none_or(|it| !it.embeds)
            }
            _ => true,
        }
    }

    /// The same as [`Self::apply`] for a step that names only the field: web addresses keep their
    /// letters too.
    pub(super) fn apply_keeping_urls(&self, stored: &str) -> Option<String> {
        let new = self.apply(stored)?;
        if !matches!(self, Self::Case(_) | Self::ToLatin | Self::ToCyrillic) {
            return Some(new);
        }
        let words = stored.split(' ').zip(new.split(' '));
        let kept: Vec<_> =
            words.map(|(old, new)| if old.contains("://") { old } else { new }).collect();
        Some(kept.join(" ")).filter(|new| new != stored)
    }

    /// The subfield's new value, if it is not the one that it has. A value that grows longer than a
    /// record may be is left unfinished, since the record is then refused.
    pub(super) fn apply(&self, stored: &str) -> Option<String> {
        let value = to_nfc(stored);
        let new = match self {
            Self::Replace { old, new } => {
                let most =
                    limits::RECORD_SIZE.checked_div(new.len()).map_or(usize::MAX, |it| it + 1);
                value.contains(old.as_str()).then(|| value.replacen(old, new, most))?
            }
            Self::Pattern { regex, new } => match replace_matches(regex, &value, new) {
                Cow::Owned(new) => new,
                Cow::Borrowed(_) => return None,
            },
            Self::Map(table) => table.get(&value)?.to_owned(),
            Self::Case(case) => case.apply(&value),
            Self::ToLatin => to_latin(&value),
            Self::ToCyrillic => map_serbian_words(&value, to_cyrillic),
            Self::Decode => Some(percent_decoded(&value))
                .filter(|new| !new.contains(char::REPLACEMENT_CHARACTER))?,
            Self::Normalize => return (value != stored).then(|| value.into_owned()),
            Self::Trim => return trimmed(stored),
        };
        (new != value).then_some(new)
    }
}

fn replace_matches<'v>(regex: &Regex, value: &'v str, new: &str) -> Cow<'v, str> {
    if value.len().saturating_mul(new.len()) <= limits::RECORD_SIZE {
        return regex.replace_all(value, new);
    }
    let mut written = 0;
    regex.replace_all(value, |found: &regex::Captures| {
        let mut text = String::new();
        if written <= limits::RECORD_SIZE {
            found.expand(new, &mut text);
        }
        written += text.len();
        text
    })
}

/// Without spaces at its edges, and with one space for each run inside.
fn trimmed(value: &str) -> Option<String> {
    let inner = value.trim();
    let words = || inner.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    (inner.len() < value.len() || inner.contains("  ")).then(words)
}
