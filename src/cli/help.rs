//! Reads the command line, with `--help` and the commonest complaints in the user's language.
//!
//! The help texts are the English doc comments on the arguments, translated like any [`Text`].

#[cfg(test)]
mod tests;

use std::ffi::OsString;

use clap::builder::StyledStr;
use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, Command, CommandFactory, Parser};

use super::{Cli, print_message};
use crate::config::{Config, Settings};
use crate::i18n::{self, Language, Text};

/// Reads the arguments. Asked for help or called wrongly, it says so and exits.
pub(super) fn parse(arguments: &[OsString]) -> Cli {
    let config = Config::from_environment();
    i18n::use_config_folders(config.folders());
    // Choose the language first, so that even an error in the settings is reported in it.
    let in_settings = || Settings::load(&config).ok()?.lang;
    named_language().or_else(in_settings).unwrap_or_else(Language::from_environment).set_current();
    Cli::try_parse_from(arguments).unwrap_or_else(|english| {
        if Language::current() == Language::English {
            english.exit();
        }
        let error =
            translated(built_command()).try_get_matches_from(arguments).err().unwrap_or(english);
        let Some(usage_error) = usage_error(&error) else { error.exit() };
        print_message(format_args!("maska: {usage_error}\n{}", tr!("help-more")));
        std::process::exit(error.exit_code())
    })
}

/// The value of `--lang`. It is found without clap, which stops parsing at `--help` and would miss
/// a later `--lang`.
fn named_language() -> Option<Language> {
    let words: Vec<String> =
        std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let options = words.iter().take_while(|word| *word != "--");
    let mut parts = options.flat_map(|word| word.splitn(2, '='));
    parts.find(|part| *part == "--lang").and_then(|_| parts.next()?.parse().ok())
}

/// The command with the arguments that clap adds of its own, such as `--help`.
fn built_command() -> Command {
    let mut command = Cli::command();
    command.build();
    command
}

/// The command and all below it, in the language in force.
pub(super) fn translated(mut command: Command) -> Command {
    if let Some(about) = command.get_about().map(translate) {
        command = command.about(about);
    }
    if let Some(about) = command.get_long_about().map(translate) {
        command = command.long_about(about);
    }
    if let Some(after) = command.get_after_help().map(translate) {
        command = command.after_help(after);
    }
    if let Some(after) = command.get_after_long_help().map(translate) {
        command = command.after_long_help(after);
    }
    let (style, usage) = (*command.get_styles().get_usage(), tr!("help-usage"));
    command
        .help_template(format!("{{about-with-newline}}\n{style}{usage}{style:#} {{usage}}\n\n{{all-args}}{{after-help}}"))
        .subcommand_help_heading(heading(tr!("help-commands")))
        .mut_args(translated_argument)
        .mut_subcommands(translated)
}

fn translated_argument(argument: Arg) -> Arg {
    let title = match argument.get_help_heading() {
        Some(own) => Text::from(own).to_string(),
        None if argument.is_positional() => tr!("help-arguments"),
        None => tr!("help-options"),
    };
    // clap's notes such as `[default: ...]` cannot be translated, so they are hidden and ours are
    // added.
    let mut notes = Vec::new();
    let takes_values = argument.get_action().takes_values();
    if takes_values {
        let values = argument.get_possible_values();
        let values: Vec<_> = values
            .iter()
            .filter(|value| !value.is_hide_set())
            .map(|value| value.get_name())
            .collect();
        notes.extend(
            argument.get_env().map(|name| tr!("help-environment", name = name.to_string_lossy())),
        );
        notes.extend(
            argument
                .get_default_values()
                .iter()
                .map(|value| tr!("help-default", value = value.to_string_lossy())),
        );
        notes.extend((!values.is_empty()).then(|| tr!("help-values", values = values.join(", "))));
    }
    let with_notes = |help: Option<&StyledStr>| {
        help.map(translate).into_iter().chain(notes.iter().cloned()).collect::<Vec<_>>().join(" ")
    };
    let help = with_notes(argument.get_help());
    let long_help = argument.get_long_help().map(|help| with_notes(Some(help)).into());
    argument
        .help(help)
        .long_help(clap::builder::Resettable::<StyledStr>::from(long_help))
        .help_heading(heading(title))
        .hide_env(takes_values)
        .hide_default_value(takes_values)
        .hide_possible_values(takes_values)
}

fn translate(english: &StyledStr) -> String {
    Text::from(english.to_string().as_str()).to_string()
}

/// clap needs a `&'static str` for a heading. Leaking is harmless, because the process ends once
/// the help is printed.
fn heading(title: String) -> &'static str {
    title.leak()
}

/// A translated message for a usage error. Returns `None` for the rarer errors, which keep clap's
/// English.
fn usage_error(error: &clap::Error) -> Option<String> {
    let part = |kind| error.get(kind).map(ToString::to_string).filter(|text| !text.is_empty());
    let name = part(ContextKind::InvalidArg).or_else(|| part(ContextKind::InvalidSubcommand))?;
    let fault = match (error.kind(), part(ContextKind::InvalidValue)) {
        (ErrorKind::UnknownArgument | ErrorKind::InvalidSubcommand, _) => {
            tr!("help-unknown", name = name)
        }
        (ErrorKind::MissingRequiredArgument, _) => tr!("help-missing", name = name),
        (ErrorKind::ArgumentConflict, _) => {
            tr!("help-conflict", name = name, other = part(ContextKind::PriorArg)?)
        }
        (ErrorKind::InvalidValue, None) => tr!("help-needs-value", name = name),
        (ErrorKind::InvalidValue | ErrorKind::ValueValidation, Some(value)) => {
            tr!("help-bad-value", name = name, value = value)
        }
        _ => return None,
    };
    let suggested =
        [ContextKind::SuggestedArg, ContextKind::SuggestedSubcommand, ContextKind::SuggestedValue];
    let parts = [
        Some(fault),
        std::error::Error::source(error).map(ToString::to_string),
        part(ContextKind::ValidValue).map(|values| tr!("help-values", values = values)),
        suggested.into_iter().find_map(part).map(|name| tr!("help-suggestion", name = name)),
    ];
    Some(parts.into_iter().flatten().collect::<Vec<_>>().join(" "))
}
