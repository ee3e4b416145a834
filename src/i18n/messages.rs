//! Fluent messages. Each language is parsed when it is first needed; English fills any gap.

use std::sync::OnceLock;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};

use super::{Language, cyrillic, files};

fn bundle(language: Language) -> &'static FluentBundle<FluentResource> {
    static BUNDLES: [OnceLock<FluentBundle<FluentResource>>; 4] = [const { OnceLock::new() }; 4];
    BUNDLES[language as usize].get_or_init(|| {
        let mut bundle =
            FluentBundle::new_concurrent(language.code().parse().into_iter().collect());
        // Terminals draw the isolation marks as boxes.
        bundle.set_use_isolating(false);
        if language.derived_from().is_some() {
            bundle.set_transform(Some(|latin| cyrillic::from_latin(latin).into()));
        }
        for source in files::sources(language, "ftl") {
            let resource =
                FluentResource::try_new(source.into_owned()).unwrap_or_else(|(kept, _)| kept);
            bundle.add_resource_overriding(resource);
        }
        bundle
    })
}

/// The message `id`. Call it through [`tr!`].
pub(crate) fn message<const N: usize>(
    id: &str,
    arguments: [(&'static str, FluentValue<'static>); N],
) -> String {
    format(id, &arguments.into_iter().collect())
}

fn format(id: &str, arguments: &FluentArgs) -> String {
    let in_language = |language| {
        let bundle = bundle(language);
        let pattern = bundle.get_message(id)?.value()?;
        let mut errors = Vec::new();
        let text = bundle.format_pattern(pattern, Some(arguments), &mut errors);
        errors.is_empty().then(|| text.into_owned())
    };
    let text = in_language(Language::current()).or_else(|| in_language(Language::English));
    debug_assert!(text.is_some(), "there is no message {id}, or it lacks an argument");
    text.unwrap_or_else(|| id.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plurals_follow_each_language() {
        let counted = |language: Language| {
            language.during(|| {
                [1, 2, 3, 5, 21].map(|count| tr!("masks-length", length = count)).join(", ")
            })
        };
        assert_eq!(counted(Language::Slovene), "1 znak, 2 znaka, 3 znaki, 5 znakov, 21 znakov");
        assert_eq!(
            counted(Language::SerbianCyrillic),
            "1 знак, 2 знака, 3 знака, 5 знакова, 21 знак"
        );
    }

    #[test]
    fn an_argument_keeps_its_script() {
        let message =
            Language::SerbianCyrillic.during(|| tr!("format-no-such-list", name = "boje"));
        assert_eq!(message, "Не постоји шифрарник „boje“.");
    }
}
