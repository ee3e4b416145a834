//! Named commands. Keymaps, the palette, help, the hint bar, macros and `docs/reference/keys.md`
//! all read the one table in `table.rs`, where each command has its name, hints and functions.

mod action;
mod table;
mod targets;

use std::fmt;
use std::str::FromStr;

use anyhow::Result;

use crate::i18n::message;
use crate::tui::{Context, Screen};

pub(crate) use table::{Command, Group};

/// What a macro may do with a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InMacros {
    /// It is not recorded.
    Never,
    /// It is recorded, but such a macro cannot be played on a whole worklist. The command reaches
    /// outside the open record, and nothing may be stored before the batch's preview.
    OneRecord,
    /// It only moves in or edits the open record, so the macro can be played on a whole worklist.
    AnyRecords,
}

/// An entry of the hint bar. It is left out when its command has no key.
#[derive(Clone, Debug)]
pub(crate) struct Hint {
    /// Hints are shown from the lowest rank up, as far as they fit.
    rank: u8,
    pub(crate) command: Command,
    pub(crate) label: String,
}

impl Hint {
    pub(crate) fn new(rank: u8, command: Command) -> Self {
        Self::labelled(rank, command, command.short_label())
    }

    pub(crate) fn labelled(rank: u8, command: Command, label: String) -> Self {
        Self { rank, command, label }
    }
}

impl Command {
    /// What the command does, in the user's language.
    pub(crate) fn label(self) -> String {
        message(&format!("command-{}", self.name()), [])
    }

    /// Runs the command on a screen. If it has no action for that screen, nothing happens.
    pub(super) fn run(self, screen: &mut dyn Screen, ctx: &mut Context) -> Result<()> {
        if !matches!(self.group(), Group::Typing | Group::Moving) {
            screen.before_command()?;
        }
        self.action_on(screen, ctx).map_or(Ok(()), |action| action.run(self, screen, ctx))
    }

    /// The first of the command's actions that applies to this screen now.
    fn action_on(
        self,
        screen: &dyn Screen,
        ctx: &Context,
    ) -> Option<&'static dyn action::AnyAction> {
        self.actions().iter().map(Box::as_ref).find(|action| action.applies(screen, ctx))
    }
}

/// The commands for the palette and help: the screen's own, then the global ones, then the moves.
pub(super) fn available(screen: &dyn Screen, ctx: &Context) -> Vec<Command> {
    let listed = |&command: &Command| {
        let action = command.action_on(screen, ctx).filter(|it| it.is_listed(screen, ctx))?;
        let group = command.group();
        Some(((group == Group::Moving, action.is_global(), group == Group::General), command))
    };
    let mut commands: Vec<_> = Command::ALL.iter().filter_map(listed).collect();
    commands.sort();
    commands.into_iter().map(|(_, command)| command).collect()
}

/// The hint bar of a screen, the most useful hint first.
pub(super) fn hints(screen: &dyn Screen, ctx: &Context) -> Vec<Hint> {
    let from_table =
        |&command: &Command| command.action_on(screen, ctx)?.hint(command, screen, ctx);
    let mut hints = screen.hints(ctx);
    let is_new = |hint: &Hint| hints.iter().all(|own| own.command != hint.command);
    let more: Vec<_> = Command::ALL.iter().filter_map(from_table).filter(is_new).collect();
    hints.extend(more);
    hints.sort_by_key(|hint| hint.rank);
    hints
}

impl FromStr for Command {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = Self::ALL.iter().find(|command| command.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|command| command.name()).collect();
            match crate::letters::nearest(name, &names, 0.5) {
                Some(near) => tr!("keys-no-such-command-near", name = name, near = near),
                None => tr!("keys-no-such-command", name = name),
            }
        })
    }
}

impl fmt::Display for Command {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_has_a_name_of_its_own_and_its_labels() {
        for &command in Command::ALL {
            assert_eq!(command.name().parse(), Ok(command));
            assert!(!command.label().starts_with("command-"));
            assert!(!command.short_label().starts_with("hint-"));
            assert!(!command.group().label().starts_with("commands-"));
        }
    }

    #[test]
    fn a_misspelt_name_gets_a_suggestion() {
        assert!("add-feild".parse::<Command>().unwrap_err().contains("add-field"));
    }
}
