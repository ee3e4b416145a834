//! Fluent messages. Each is parsed when it is first needed; English fills any gap.

use std::borrow::Cow;
use std::sync::OnceLock;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};
use rustc_hash::FxHashMap;

use super::{Language, cyrillic, files};

type Bundle = Box<FluentBundle<FluentResource>>;

/// The messages of one language.
enum Messages {
    /// Each message's source by its ID. Parsed together, they would take a megabyte in every editor.
    Separate(FxHashMap<&'static str, (&'static str, OnceLock<Bundle>)>),
    /// A library's own messages may refer to others, so with them all are parsed together.
    Together(Bundle),
}

impl Messages {
    fn read(language: Language) -> Self {
        let (sources, mut by_id) = (files::sources(language, "ftl"), FxHashMap::default());
        for source in &sources {
            let Cow::Borrowed(source) = *source else {
                return Self::Together(parse(language, &sources));
            };
            by_id.extend(split(source).map(|(id, source)| (id, (source, OnceLock::new()))));
        }
        Self::Separate(by_id)
    }
}

/// The ID and the source of each message of a file. Only an ID starts a line with a letter.
fn split(file: &str) -> impl Iterator<Item = (&str, &str)> {
    let lines = memchr::memchr_iter(b'\n', file.as_bytes()).map(|end| end + 1);
    let starts = [0].into_iter().chain(lines);
    let starts =
        starts.filter(move |&at| file[at..].starts_with(|c: char| c.is_ascii_alphabetic()));
    let mut starts = starts.peekable();
    std::iter::from_fn(move || {
        let source = &file[starts.next()?..starts.peek().copied().unwrap_or(file.len())];
        Some((source.split([' ', '=']).next()?, source))
    })
}

fn parse(language: Language, sources: &[Cow<str>]) -> Bundle {
    let mut bundle = FluentBundle::new_concurrent(language.code().parse().into_iter().collect());
    // Terminals draw the isolation marks as boxes.
    bundle.set_use_isolating(false);
    if language.derived_from().is_some() {
        bundle.set_transform(Some(|latin| cyrillic::from_latin(latin).into()));
    }
    for source in sources {
        let resource = FluentResource::try_new(source.to_string()).unwrap_or_else(|(kept, _)| kept);
        bundle.add_resource_overriding(resource);
    }
    Box::new(bundle)
}

/// A bundle that has the message, if the language does.
fn bundle_with(id: &str, language: Language) -> Option<&'static Bundle> {
    static MESSAGES: [OnceLock<Messages>; 4] = [const { OnceLock::new() }; 4];
    match MESSAGES[language as usize].get_or_init(|| Messages::read(language)) {
        Messages::Together(bundle) => Some(bundle),
        Messages::Separate(by_id) => {
            let (source, bundle) = by_id.get(id)?;
            Some(bundle.get_or_init(|| parse(language, &[Cow::Borrowed(*source)])))
        }
    }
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
        let bundle = bundle_with(id, language)?;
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
    fn every_built_in_message_reads_alone_as_it_does_among_the_others() {
        for language in [Language::English, Language::Slovene, Language::SerbianCyrillic] {
            let sources = files::sources(language, "ftl");
            let together = parse(language, &sources);
            for (id, _) in sources.iter().flat_map(|source| split(source)) {
                let [alone, among] = [bundle_with(id, language).unwrap(), &together].map(|it| {
                    let (pattern, mut errors) =
                        (it.get_message(id).unwrap().value().unwrap(), vec![]);
                    (it.format_pattern(pattern, None, &mut errors).into_owned(), errors.len())
                });
                assert_eq!(alone, among, "{id}");
            }
        }
    }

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
