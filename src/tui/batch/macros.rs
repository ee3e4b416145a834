//! Recording keys as a macro, and playing one.

use anyhow::{Result, anyhow, ensure};

use crate::store::{Macro, MacroStep};
use crate::tui::widgets::{Item, Picker, Prompt};
use crate::tui::{Command, Context, Input, KeymapSection};

pub(super) fn inputs(recorded: &Macro) -> Result<Vec<Input>> {
    let input = |stroke: &MacroStep| match stroke {
        MacroStep::Command(name) => {
            name.parse().map(Input::Command).map_err(|it: String| anyhow!(it))
        }
        MacroStep::Letter(letter) => Ok(Input::Char(*letter)),
        MacroStep::Paste(text) => Ok(Input::Paste(text.clone())),
    };
    recorded.strokes.iter().map(input).collect()
}

pub(crate) fn toggle_recording(ctx: &mut Context) -> Result<()> {
    let Some(inputs) = ctx.stop_recording() else {
        ctx.start_recording();
        ctx.inform(tr!(
            "macro-recording",
            key = ctx.key_for(Command::MacroRecord, KeymapSection::Record)
        ));
        return Ok(());
    };
    let stroke = |input| match input {
        Input::Command(command) => Some(MacroStep::Command(command.name().to_owned())),
        Input::Char(letter) => Some(MacroStep::Letter(letter)),
        Input::Paste(text) => Some(MacroStep::Paste(text)),
        Input::Click(_) => None,
    };
    let recorded =
        Macro { name: String::new(), strokes: inputs.into_iter().filter_map(stroke).collect() };
    ensure!(!recorded.strokes.is_empty(), tr!("macro-empty"));
    ctx.user.macros().put("", &recorded)?;
    ctx.ask_then(Prompt::new(tr!("macro-title"), &tr!("macro-name")), |name, ctx| {
        if !name.is_empty() {
            ctx.user.macros().put(&name, &Macro { name: name.clone(), ..recorded })?;
            ctx.user.macros().remove("")?;
        }
        ctx.inform(tr!("macro-kept", key = ctx.key_for(Command::MacroPlay, KeymapSection::Record)));
        Ok(())
    });
    Ok(())
}

/// The user's macros to choose from, the newest first.
pub(super) fn picker(title: String, ctx: &mut Context) -> Result<Picker<Macro>> {
    let (macros, complaints) = ctx.user.macros().all();
    let none = || tr!("macro-none", key = ctx.key_for(Command::MacroRecord, KeymapSection::Record));
    ensure!(!macros.is_empty(), complaints.first().cloned().unwrap_or_else(none));
    if !complaints.is_empty() {
        ctx.warn(complaints.join(" "));
    }
    Ok(Picker::new(title, macros.into_iter().map(|it| Item::new("", it.label(), it)))
        .not_recorded())
}

pub(crate) fn play(ctx: &mut Context) -> Result<()> {
    let picker = picker(Command::MacroPlay.label(), ctx)?;
    ctx.ask_then(picker, |chosen, ctx| {
        ctx.play(inputs(&chosen)?);
        Ok(())
    });
    Ok(())
}
