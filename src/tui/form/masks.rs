//! Choosing the mask of a new record.

use std::sync::Arc;

use crate::format::Mask;
use crate::tui::Context;
use crate::tui::widgets::{Item, Picker};

/// Every mask. Of two with one short name, typing it picks the first, as on the command line.
pub(crate) fn picker(ctx: &Context) -> Picker<Arc<Mask>> {
    let item = |mask: &Arc<Mask>| {
        Item::new(mask.short_name(), &mask.label, Arc::clone(mask))
            .note(mask.database().to_uppercase())
            .found_by(&mask.name)
    };
    Picker::new(tr!("masks-picker-title"), ctx.practice.definitions.masks().map(item))
}

/// Asks for a mask, starting at `usual`, and opens a new record in it.
pub(crate) fn new_record(usual: Option<&Mask>, ctx: &mut Context) {
    let picker = picker(ctx).starting_at(|mask| usual.is_some_and(|usual| usual.name == mask.name));
    ctx.ask_then(picker, |mask, ctx| {
        super::open(ctx.store.new_record(mask.new_record(), &mask), ctx);
        Ok(())
    });
}
