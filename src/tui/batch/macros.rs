//! Recording keys as a macro, and playing one.

use anyhow::{Result, anyhow, ensure};

use crate::editor::InputSource;
use crate::limits;
use crate::store::{Macro, MacroStep, Versioned};
use crate::tui::input::Playback;
use crate::tui::widgets::{Item, Picker, Prompt};
use crate::tui::{Command, Context, Input, KeymapSection};

pub(super) fn playback(recorded: &Versioned<Macro>) -> Result<Playback> {
    check_length(&recorded.content)?;
    let input = |stroke: &MacroStep| match stroke {
        MacroStep::Command(name) => {
            name.parse().map(Input::Command).map_err(|it: String| anyhow!(it))
        }
        MacroStep::Letter(letter) => Ok(Input::Char(*letter)),
        MacroStep::PasteLines(text) => Ok(Input::PasteLines(text.clone())),
        MacroStep::Paste(text) => Ok(Input::Paste(text.clone())),
    };
    let inputs = recorded.content.strokes.iter().map(input).collect::<Result<_>>()?;
    let source = if recorded.version < 2 { InputSource::MacroVersion1 } else { InputSource::Macro };
    Ok(Playback { inputs, source })
}

fn check_length(recorded: &Macro) -> Result<()> {
    ensure!(
        recorded.strokes.len() <= limits::MACRO_KEYS,
        tr!("limit-macro", limit = limits::MACRO_KEYS)
    );
    Ok(())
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
        Input::PasteLines(text) => Some(MacroStep::PasteLines(text)),
        Input::Click(_) => None,
    };
    let recorded =
        Macro { name: String::new(), strokes: inputs.into_iter().filter_map(stroke).collect() };
    ensure!(!recorded.strokes.is_empty(), tr!("macro-empty"));
    check_length(&recorded)?;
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
pub(super) fn picker(title: String, ctx: &mut Context) -> Result<Picker<Versioned<Macro>>> {
    let (macros, complaints) = ctx.user.macros().all_with_versions();
    let none = || tr!("macro-none", key = ctx.key_for(Command::MacroRecord, KeymapSection::Record));
    ensure!(!macros.is_empty(), complaints.first().cloned().unwrap_or_else(none));
    if !complaints.is_empty() {
        ctx.warn(complaints.join(" "));
    }
    Ok(Picker::new(title, macros.into_iter().map(|it| Item::new("", it.content.label(), it)))
        .not_recorded())
}

pub(crate) fn play(ctx: &mut Context) -> Result<()> {
    let picker = picker(Command::MacroPlay.label(), ctx)?;
    ctx.ask_then(picker, |chosen, ctx| {
        let playback = playback(&chosen)?;
        // Its keys would be recorded as keys of the present version, and then do something else.
        let is_recording = ctx.input_source().is_macro();
        ensure!(
            !(is_recording && playback.source.is_version_1()),
            tr!("macro-old-while-recording")
        );
        ctx.play(playback);
        Ok(())
    });
    Ok(())
}
