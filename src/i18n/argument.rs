//! The types that can be passed to a message. Numbers select plural forms, and text is inserted
//! unchanged.

use std::borrow::Cow;

use fluent_bundle::FluentValue;

/// A value for a `{ $variable }` in a message.
pub(crate) trait Argument {
    fn to_fluent(&self) -> FluentValue<'static>;
}

impl<T: Argument + ?Sized> Argument for &T {
    fn to_fluent(&self) -> FluentValue<'static> {
        (**self).to_fluent()
    }
}

macro_rules! counts {
    ($($kind:ty),*) => {$(
        impl Argument for $kind {
            fn to_fluent(&self) -> FluentValue<'static> {
                FluentValue::from(*self)
            }
        }
    )*};
}

macro_rules! texts {
    ($($kind:ty),*) => {$(
        impl Argument for $kind {
            fn to_fluent(&self) -> FluentValue<'static> {
                FluentValue::from(self.to_string())
            }
        }
    )*};
}

counts!(u8, u16, u32, u64, usize, i32, i64);
texts!(str, String, char, Cow<'_, str>, compact_str::CompactString, super::Text);
texts!(std::io::Error, std::path::Display<'_>);
