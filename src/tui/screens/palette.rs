//! The command palette: everything that can be done now, found by its label or its name.

use crate::tui::widgets::{Item, Picker};
use crate::tui::{Command, Context, Input, Screen, commands};

pub(crate) fn open(screen: &dyn Screen, ctx: &mut Context) {
    let mut available = commands::available(screen, ctx);
    available.retain(|&command| command != Command::Palette);
    let items = available.into_iter().map(|command| {
        Item::new("", command.label(), Input::Command(command))
            .note(ctx.keymap.listed(command, screen.keymap_section()))
            .found_by(command.name())
    });
    pick(Picker::new(Command::Palette.short_label(), items), ctx);
}

/// Opens a picker of inputs. The one that is picked goes to the screen below.
pub(super) fn pick(picker: Picker<Input>, ctx: &mut Context) {
    ctx.ask_then(picker.not_recorded(), |input, ctx| {
        ctx.send(input);
        Ok(())
    });
}
