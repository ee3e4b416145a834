//! The languages of the interface, and which of them is in force.

use std::str::FromStr;
use std::sync::OnceLock;

/// A language of the interface.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(try_from = "String")]
pub(crate) enum Language {
    #[default]
    English,
    SerbianLatin,
    SerbianCyrillic,
    Slovene,
}

static CHOSEN: OnceLock<Language> = OnceLock::new();

impl Language {
    pub(crate) const ALL: [Self; 4] =
        [Self::English, Self::SerbianLatin, Self::SerbianCyrillic, Self::Slovene];

    pub(crate) fn current() -> Self {
        #[cfg(test)]
        if let Some(language) = super::tests::THREAD_LANGUAGE.get() {
            return language;
        }
        CHOSEN.get().copied().unwrap_or_default()
    }

    /// Sets the language of the process. Only the first call has an effect.
    pub(crate) fn set_current(self) {
        CHOSEN.get_or_init(|| self);
    }

    /// The language that the locale's environment variables ask for.
    pub(crate) fn from_environment() -> Self {
        let set = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        let locale = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(set);
        locale.map(|locale| Self::from_locale(&locale)).unwrap_or_default()
    }

    /// The language of a POSIX locale name such as `sr_RS.UTF-8@latin`.
    pub(crate) fn from_locale(locale: &str) -> Self {
        match locale.split(['_', '.', '@', '-']).next() {
            Some("sl") => Self::Slovene,
            Some("sr") if locale.to_lowercase().contains("lat") => Self::SerbianLatin,
            Some("sr") => Self::SerbianCyrillic,
            _ => Self::English,
        }
    }

    pub(crate) fn code(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::SerbianLatin => "sr-Latn",
            Self::SerbianCyrillic => "sr-Cyrl",
            Self::Slovene => "sl",
        }
    }

    /// The language that this one is transliterated from: Serbian Latin for Serbian Cyrillic. A
    /// library's own Cyrillic files override the result.
    pub(super) fn derived_from(self) -> Option<Self> {
        (self == Self::SerbianCyrillic).then_some(Self::SerbianLatin)
    }
}

impl FromStr for Language {
    type Err = String;

    fn from_str(code: &str) -> Result<Self, String> {
        let known = Self::ALL.into_iter().find(|known| known.code().eq_ignore_ascii_case(code));
        known.ok_or_else(|| tr!("language-unknown", known = Self::ALL.map(Self::code).join(", ")))
    }
}

impl TryFrom<String> for Language {
    type Error = String;

    fn try_from(code: String) -> Result<Self, String> {
        code.parse()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_locale_names_the_language_and_the_serbian_script() {
        for (locale, language) in [
            ("sl_SI.UTF-8", Language::Slovene),
            ("sr_RS.UTF-8", Language::SerbianCyrillic),
            ("sr_RS.UTF-8@latin", Language::SerbianLatin),
            ("sr-Latn-RS", Language::SerbianLatin),
            ("sk_SK", Language::English),
            ("C", Language::English),
        ] {
            assert_eq!(Language::from_locale(locale), language, "{locale}");
        }
    }
}
