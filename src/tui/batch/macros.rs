//! Recorded keys, kept under a name. They are kept as commands, so they outlast a change of keymap.

use anyhow::{Result, anyhow, ensure};
use serde::{Deserialize, Serialize};

use crate::batch::Shelf;
use crate::tui::widgets::{Item, Picker, Prompt};
use crate::tui::{Command, Context, Input, KeymapSection};

#[derive(Serialize, Deserialize)]
pub(super) struct Macro {
    /// Empty for the last recording, until it is given a name.
    name: String,
    strokes: Vec<MacroStep>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum MacroStep {
    Command(String),
    Letter(char),
    Paste(String),
}

impl Macro {
    pub(super) fn label(&self) -> String {
        if self.name.is_empty() { tr!("macro-unnamed") } else { self.name.clone() }
    }

    pub(super) fn inputs(&self) -> Result<Vec<Input>> {
        let input = |stroke: &MacroStep| match stroke {
            MacroStep::Command(name) => {
                name.parse().map(Input::Command).map_err(|it: String| anyhow!(it))
            }
            MacroStep::Letter(letter) => Ok(Input::Char(*letter)),
            MacroStep::Paste(text) => Ok(Input::Paste(text.clone())),
        };
        self.strokes.iter().map(input).collect()
    }
}

fn shelf(ctx: &Context) -> Shelf<Macro> {
    Shelf::new(ctx.data_folder.join("macros"))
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
    shelf(ctx).put("", &recorded)?;
    ctx.ask_then(Prompt::new(tr!("macro-title"), &tr!("macro-name")), |name, ctx| {
        if !name.is_empty() {
            shelf(ctx).put(&name, &Macro { name: name.clone(), ..recorded })?;
            shelf(ctx).remove("")?;
        }
        ctx.inform(tr!("macro-kept", key = ctx.key_for(Command::MacroPlay, KeymapSection::Record)));
        Ok(())
    });
    Ok(())
}

/// The user's macros to choose from, the newest first.
pub(super) fn picker(title: String, ctx: &mut Context) -> Result<Picker<Macro>> {
    let (macros, complaints) = shelf(ctx).all();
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
        ctx.play(chosen.inputs()?);
        Ok(())
    });
    Ok(())
}
