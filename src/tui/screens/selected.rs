//! What can be done to the selected record of a list, whichever list that is.

use anyhow::Result;

use super::records;
use crate::editor::Editor;
use crate::record::RecordId;
use crate::store::Opened;
use crate::tui::widgets::{Pager, WrappedLine};
use crate::tui::{Context, Screen, SelectedRecord, form};

/// Reads the selected record from the store.
pub(crate) fn load(screen: &dyn Screen, ctx: &Context) -> Result<Option<Opened>> {
    let load = |selected| match selected {
        SelectedRecord::InCatalog(id) => ctx.store.open(id),
        SelectedRecord::InStore(number) => ctx.store.require(number),
    };
    screen.selected_record().map(load).transpose()
}

/// The selected record's ID, if it is in the catalogue.
pub(crate) fn id(screen: &dyn Screen) -> Option<RecordId> {
    match screen.selected_record()? {
        SelectedRecord::InCatalog(id) => Some(id),
        SelectedRecord::InStore(_) => None,
    }
}

/// Opens the selected record in the form, as a click on it does.
pub(super) fn open(screen: &dyn Screen, ctx: &mut Context) -> Result<()> {
    if let Some(opened) = load(screen, ctx)? {
        form::open(opened, ctx);
    }
    Ok(())
}

pub(crate) fn show_display(Opened { record, mask, .. }: Opened, ctx: &mut Context) {
    let text = records::whole_display(&record, &mask, ctx).iter().map(WrappedLine::from).collect();
    ctx.open(Pager::new(records::heading(&record, &mask, ctx), text));
}

pub(crate) fn copy_display(Opened { record, mask, .. }: Opened, ctx: &mut Context) {
    ctx.copy(records::as_text(&records::whole_display(&record, &mask, ctx)));
    ctx.inform(tr!("list-copied"));
}

pub(crate) fn open_copy(Opened { record, mask, .. }: Opened, ctx: &mut Context) -> Result<()> {
    form::open_copy(&mut Editor::open(&ctx.practice, &mask, record), ctx)
}
