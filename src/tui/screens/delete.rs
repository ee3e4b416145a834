//! Deleting a record, after a question, and taking that back.

use anyhow::{Result, bail};

use super::{history, link_updates, records};
use crate::catalog::Origin;
use crate::tui::widgets::Dialog;
use crate::tui::{Command, Context, KeymapSection, Opened, Screen};

const MAX_USES_COUNTED: usize = 100;

/// Asks, deletes, and then runs `then` on the screen that asked.
pub(crate) fn ask<S: Screen>(
    opened: &Opened,
    ctx: &mut Context,
    then: impl Fn(&mut S, &mut Context) -> Result<()> + 'static,
) -> Result<()> {
    let opened = opened.clone();
    let question = question(&opened, ctx)?;
    ctx.ask_then(question, move |(), ctx| {
        ctx.write(move |screen, ctx| delete(opened.clone(), ctx).and_then(|()| then(screen, ctx)));
        Ok(())
    });
    Ok(())
}

pub(crate) fn from_list(opened: Opened, ctx: &mut Context) -> Result<()> {
    let question = question(&opened, ctx)?;
    ctx.confirm_write(question, move |ctx| delete(opened.clone(), ctx));
    Ok(())
}

fn question(opened: &Opened, ctx: &Context) -> Result<Dialog<()>> {
    if opened.is_new() {
        bail!(tr!("delete-not-stored"));
    }
    let mut text = vec![records::heading(&opened.record, &opened.mask, ctx), String::new()];
    if let Some(id) = opened.id() {
        ctx.store.searchable()?.require_writable()?;
        ctx.store.searchable()?.require_permission(crate::config::Action::Delete)?;
        match ctx.store.searchable()?.uses(id, None, MAX_USES_COUNTED)?.len() {
            0 => {}
            MAX_USES_COUNTED => text.push(tr!("delete-used-by-many", count = MAX_USES_COUNTED)),
            count => text.push(tr!("delete-used", count = count)),
        }
        text.push(tr!("delete-from-catalog"));
    } else {
        text.push(tr!("delete-from-file"));
    }
    let dialog = Dialog::new(Command::DeleteRecord.label(), &text.join("\n"));
    Ok(dialog.cancel(tr!("delete-keep")).choice(tr!("delete-confirm"), ()))
}

fn delete(opened: Opened, ctx: &mut Context) -> Result<()> {
    match (&opened.origin, ctx.store.file_mut()) {
        (Origin::File { position: Some(position), .. }, Some(file)) => {
            file.remove(*position, &opened.record)?
        }
        (Origin::Catalog { base: Some(base), .. }, _) => ctx.store.searchable()?.delete(*base)?,
        _ => bail!(tr!("delete-not-stored")),
    }
    let heading = records::heading(&opened.record, &opened.mask, ctx);
    ctx.inform(tr!(
        "delete-done",
        heading = heading,
        key = ctx.key_for(Command::Undo, KeymapSection::List)
    ));
    let id = opened.id();
    ctx.store.last_deleted = Some(opened);
    id.map_or(Ok(()), |id| link_updates::offer(id, ctx))
}

/// Brings back the record that was deleted last. In a file, it goes to the end.
pub(crate) fn undelete<List: Screen>(ctx: &mut Context) {
    ctx.write(|list: &mut List, ctx| bring_back(ctx).and_then(|()| list.on_show(ctx)));
}

fn bring_back(ctx: &mut Context) -> Result<()> {
    let Some(deleted) = ctx.store.last_deleted.clone() else { return Ok(()) };
    if let Origin::Catalog { base: Some(base), .. } = deleted.origin {
        history::restore(base, ctx)?;
    } else if let Some(file) = ctx.store.file_mut() {
        ctx.store.last_saved = Some(file.put_back(&deleted.record)?);
        ctx.inform(tr!("delete-back-in-file"));
    }
    ctx.store.last_deleted = None;
    Ok(())
}
