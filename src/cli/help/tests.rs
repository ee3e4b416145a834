//! The help in every language, and `docs/reference/commands.md`, which is made from it.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::*;
use crate::test_support::docs::{assert_current, head, row};

const INTRODUCTION: &str = "\
# Commands

This page is generated from the command line by `MASKA_UPDATE_DOCS=1 cargo test reference`.
`maska COMMAND --help` and `maska man` say the same in your language.

Data goes to standard output, and messages and progress to standard error. A file named `-` is
standard input.

| Exit status | Meaning |
| --- | --- |
| 0 | All is done. |
| 1 | There are fatal findings, the catalogue is damaged, records were refused or skipped, or the output's reader went away. |
| 2 | The call is wrong, or the input cannot be read. |
";

/// The command and all below it, but for clap's own `help`.
fn command_tree(command: &Command) -> Vec<&Command> {
    let own = command.get_subcommands().filter(|it| it.get_name() != "help" && !it.is_hide_set());
    [command].into_iter().chain(own.flat_map(command_tree)).collect()
}

fn section(command: &Command, is_program: bool) -> String {
    let usage = command.clone().render_usage().to_string();
    let about = command.get_long_about().or(command.get_about()).unwrap().to_string();
    let mut section = format!(
        "\n## {}\n\n{}.\n\n```text\n{}\n```\n",
        command.get_bin_name().unwrap_or(command.get_name()),
        about.trim_end_matches('.'),
        usage.trim_start_matches("Usage: ").replace("\n       ", "\n"),
    );
    let is_own = |it: &&Arg| is_program || !it.is_global_set() && it.get_id() != "help";
    let arguments = command.get_arguments().filter(is_own).filter(|it| !it.is_hide_set());
    let rows = arguments.map(|argument| {
        let short = argument.get_short().filter(|_| argument.get_long().is_some());
        let short = short.map(|letter| format!("`-{letter}`, ")).unwrap_or_default();
        let help = argument.get_long_help().or(argument.get_help()).unwrap().to_string();
        row([format!("{short}`{argument}`"), help.replace('\n', " ")])
    });
    if let rows @ [_, ..] = &rows.collect::<Vec<_>>()[..] {
        write!(section, "\n{}{}", head(["Argument", "Meaning"]), rows.concat()).unwrap();
    }
    if let Some(after) = command.get_after_long_help().or(command.get_after_help()) {
        write!(section, "\n```text\n{}\n```\n", after.to_string().trim_end()).unwrap();
    }
    section
}

#[test]
fn the_reference_of_commands_is_current() {
    let program = translated(built_command());
    let sections =
        command_tree(&program).into_iter().enumerate().map(|(at, it)| section(it, at == 0));
    assert_current(
        "docs/reference/commands.md",
        &(INTRODUCTION.to_owned() + &String::from_iter(sections)),
    );
}

#[test]
fn every_help_text_is_translated() {
    i18n::coverage::assert_translated(|| translated(built_command()));
}

#[test]
fn what_users_type_is_not_translated_into_cyrillic() {
    let program = built_command();
    let others = "en sl si sr bh cg mk bg vbs conor sgc cobib last true false emacs";
    let mut names: BTreeSet<String> = others.split(' ').map(str::to_owned).collect();
    for command in command_tree(&program) {
        names.insert(command.get_name().to_owned());
        let values = command.get_arguments().flat_map(Arg::get_possible_values);
        names.extend(values.map(|value| value.get_name().to_owned()));
    }
    i18n::coverage::assert_kept_in_latin(&names);
}
