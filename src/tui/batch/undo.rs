//! Taking a batch back: any in the catalogue's history, or the last one applied to the open file.

use std::sync::Arc;

use anyhow::{Result, ensure};

use super::job::Job;
use crate::catalog::{Applied, Change};
use crate::tui::widgets::{Dialog, Item, Picker};
use crate::tui::{Command, Context};

const MAX_LISTED: usize = 200;

pub(crate) fn open(ctx: &mut Context) -> Result<()> {
    if let Some(file) = ctx.store.file() {
        let count = file.last_batch();
        ensure!(count > 0, tr!("undo-none-in-file"));
        ctx.ask_then(question(&tr!("history-records", count = count)), |(), ctx| in_file(ctx));
        return Ok(());
    }
    let mut batches = ctx.store.searchable()?.batches(MAX_LISTED)?;
    batches.retain(|batch| batch.undone_by.is_none());
    ensure!(!batches.is_empty(), tr!("undo-none"));
    let item = |batch: Change| {
        let (id, label) = (batch.id, format!("{}  {}", batch.kind.label(), batch.note));
        let undos: Vec<_> = batch.undos.iter().map(ToString::to_string).collect();
        let note = match undos.is_empty() {
            true => format!("{} {}", batch.who, batch.local_time()),
            false => tr!("history-partly-undone", by = undos.join(", ")),
        };
        Item::new(id, label, batch).note(note)
    };
    ctx.ask_then(
        Picker::new(Command::UndoBatch.label(), batches.into_iter().map(item)),
        |batch, ctx| {
            ctx.ask_then(question(&batch.described()), move |(), ctx| in_catalog(&batch, ctx));
            Ok(())
        },
    );
    Ok(())
}

fn question(about: &str) -> Dialog<()> {
    Dialog::new(Command::UndoBatch.label(), &format!("{about}\n\n{}", tr!("undo-explained")))
        .cancel(tr!("undo-leave"))
        .choice(tr!("undo-take-back"), ())
}

fn in_file(ctx: &mut Context) -> Result<()> {
    if let Some(file) = ctx.store.file_mut() {
        let applied = file.undo_batch()?;
        report(vec![tr!("undo-restored", count = applied.changed)], &applied, ctx);
    }
    Ok(())
}

fn in_catalog(batch: &Change, ctx: &mut Context) -> Result<()> {
    let (catalog, id) = (Arc::clone(ctx.store.searchable()?), batch.id);
    let job =
        Job::start(Command::UndoBatch.label(), move |progress| Ok(catalog.undo(id, progress)?));
    ctx.ask_then(job, |applied, ctx| {
        let applied = applied?;
        report(vec![tr!("undo-restored", count = applied.changed)], &applied, ctx);
        Ok(())
    });
    Ok(())
}

/// Says what was done, and names the records that had to be left out.
pub(super) fn report(done: Vec<String>, applied: &Applied, ctx: &mut Context) {
    let done = [done, applied.dropped.sentences()].concat();
    match applied.left_out() {
        none if none.is_empty() => ctx.inform(done.join(" ")),
        left_out => ctx.warn([done, left_out].concat().join(" ")),
    }
}
