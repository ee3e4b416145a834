//! Taking a batch back.

use anyhow::Result;

use super::job::Job;
use crate::catalog::BatchOutcome;
use crate::store::UndoableBatch;
use crate::tui::widgets::{Dialog, Item, Picker};
use crate::tui::{Command, Context};

/// The undo of up to this many records is previewed at once, without a progress box.
const MAX_PREVIEWED_AT_ONCE: usize = 200;

/// Offers the batches in the history or, where there is none, the last one.
pub(crate) fn open(ctx: &mut Context) -> Result<()> {
    let mut items = Vec::new();
    for batch in ctx.store.undoable_batches()? {
        let Some(change) = batch.change.clone() else { return preview(batch, ctx) };
        let undos: Vec<_> = change.undos.iter().map(ToString::to_string).collect();
        let note = match undos.is_empty() {
            true => format!("{} {}", change.who, change.local_time()),
            false => tr!("history-partly-undone", by = undos.join(", ")),
        };
        items.push(
            Item::new(change.id, format!("{}  {}", change.kind.label(), change.note), batch)
                .note(note),
        );
    }
    ctx.ask_then(Picker::new(Command::UndoBatch.label(), items), preview);
    Ok(())
}

fn preview(batch: UndoableBatch, ctx: &mut Context) -> Result<()> {
    let change = batch.change.as_ref().map(|change| change.id);
    if batch.change.as_ref().is_none_or(|change| change.records <= MAX_PREVIEWED_AT_ONCE) {
        let preview = ctx.store.preview_undo(change, &mut |_| true)?;
        return ask(batch, &preview, ctx);
    }
    let job = Job::start(Command::UndoBatch.label(), ctx, move |store, progress| {
        store.preview_undo(change, progress)
    });
    ctx.ask_then(job, move |preview, ctx| ask(batch, &preview?, ctx));
    Ok(())
}

fn ask(batch: UndoableBatch, preview: &BatchOutcome, ctx: &mut Context) -> Result<()> {
    let explained = [vec![tr!("undo-explained")], preview.undo_forecast()].concat();
    let text = format!("{}\n\n{}", batch.description, explained.join(" "));
    let dialog = Dialog::new(Command::UndoBatch.label(), &text)
        .cancel(tr!("undo-leave"))
        .choice(tr!("undo-take-back"), ());
    let change = batch.change.map(|change| change.id);
    ctx.confirm_write(dialog, move |ctx| {
        ctx.store.require_present()?;
        let job = Job::start(Command::UndoBatch.label(), ctx, move |store, progress| {
            store.undo(change, progress)
        });
        ctx.ask_then(job, |applied, ctx| {
            let applied = applied?;
            let done = vec![tr!("undo-restored", count = applied.changed)];
            report([done, applied.dropped.sentences()].concat(), &applied, ctx);
            Ok(())
        });
        Ok(())
    });
    Ok(())
}

/// Says what was done, and names the records that had to be left out.
pub(super) fn report(done: Vec<String>, applied: &BatchOutcome, ctx: &mut Context) {
    match applied.left_out() {
        none if none.is_empty() => ctx.inform(done.join(" ")),
        left_out => ctx.warn([done, left_out].concat().join(" ")),
    }
}
