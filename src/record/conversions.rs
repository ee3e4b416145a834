//! Lets tags, codes and paths be read from TOML and passed to messages.

use super::{Path, RecordId, Selector, SubfieldCode, Tag, TagPattern};

/// Implements `Deserialize` through a type's `FromStr`, and `Argument` through its `Display`.
macro_rules! impl_text_conversions {
    ($($name:ty),*) => {$(
        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
                compact_str::CompactString::deserialize(source)?.parse().map_err(serde::de::Error::custom)
            }
        }

        impl crate::i18n::Argument for $name {
            fn to_fluent(&self) -> fluent_bundle::FluentValue<'static> {
                self.to_string().into()
            }
        }
    )*};
}

impl_text_conversions!(Tag, SubfieldCode, TagPattern, Path, Selector);

impl crate::i18n::Argument for RecordId {
    fn to_fluent(&self) -> fluent_bundle::FluentValue<'static> {
        self.to_string().into()
    }
}
