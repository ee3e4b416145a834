//! Deleting a record, after a question, and taking that back.

use anyhow::Result;

use super::{link_updates, records};
use crate::link::Dropped;
use crate::store::Opened;
use crate::tui::widgets::Dialog;
use crate::tui::{Command, Context, KeymapSection, Screen};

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
    ctx.store.require_deletable(opened)?;
    let mut text = vec![records::heading(&opened.record, &opened.mask, ctx), String::new()];
    let Dropped { holdings, inventory_numbers, .. } =
        Dropped::between(&opened.record, None, &opened.mask, &ctx.practice.links);
    text.extend(Dropped { holdings, inventory_numbers, ..Dropped::default() }.sentences());
    if let Some(id) = opened.id() {
        match ctx.store.catalog()?.linking_records(id, None, MAX_USES_COUNTED)?.len() {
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
    ctx.store.delete(&opened)?;
    let heading = records::heading(&opened.record, &opened.mask, ctx);
    ctx.inform(tr!(
        "delete-done",
        heading = heading,
        key = ctx.key_for(Command::Undo, KeymapSection::List)
    ));
    let id = opened.id();
    ctx.last_deleted = Some(opened);
    id.map_or(Ok(()), |id| link_updates::offer(id, ctx))
}

/// Brings back the record that was deleted last. In a file, it goes to the end.
pub(crate) fn undelete<List: Screen>(ctx: &mut Context) {
    ctx.write(|list: &mut List, ctx| bring_back(ctx).and_then(|()| list.on_show(ctx)));
}

fn bring_back(ctx: &mut Context) -> Result<()> {
    let Some(deleted) = ctx.last_deleted.clone() else { return Ok(()) };
    let (origin, done) = ctx.store.undelete(&deleted)?;
    (ctx.last_saved, ctx.last_deleted) = (Some(origin), None);
    ctx.inform(done);
    Ok(())
}
