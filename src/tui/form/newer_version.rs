//! What has become of the open record meanwhile: it has a newer version, or a merge has replaced it.

use anyhow::Result;

use super::RecordForm;
use crate::link::Successor;
use crate::record::Record;
use crate::store::Opened;
use crate::tui::widgets::Dialog;
use crate::tui::{Command, Context, KeymapSection};

/// Adds to the message which records have replaced this one, if any have.
pub(super) fn mention_replacement(record: &Record, ctx: &mut Context) {
    let ids = match ctx.practice.links.successor(record, None) {
        Successor::One(id) => id.to_owned(),
        Successor::Undecided(ids) if !ids.is_empty() => ids.join(", "),
        Successor::Same | Successor::Undecided(_) => return,
    };
    ctx.add_to_message(tr!("form-is-replaced", ids = ids));
}

impl RecordForm {
    /// Notes who else has the record open and, if nothing was changed here, shows its newest
    /// version.
    pub(super) fn reload(&mut self, ctx: &mut Context) -> Result<()> {
        self.announce(ctx);
        match ctx.store.newer_version(&self.opened)? {
            Some((_, true)) => ctx.warn(tr!("form-deleted-meanwhile")),
            Some((newest, false)) if !self.editor.is_touched() => self.show_newest(newest, ctx),
            _ => {}
        }
        Ok(())
    }

    fn show_newest(&mut self, newest: Opened, ctx: &mut Context) {
        // An action of the user's own, such as restoring a version, has said what it did.
        let is_unexplained = ctx.status.is_none() && newest.record != self.opened.record;
        let tag = self.editor.field().map(|field| field.tag);
        let keeps_field = self.editor.reopen(&newest.mask, newest.record.clone());
        self.opened = newest;
        self.discard_draft();
        if is_unexplained {
            ctx.inform(tr!("form-newest-shown"));
        }
        if let Some(tag) = tag.filter(|_| is_unexplained && !keeps_field) {
            // The box takes the keys that were meant for that field, and the warning stops a macro.
            let gone = tr!("form-field-gone", tag = tag);
            ctx.open(Dialog::notice(tr!("form-changed-title"), &gone));
            ctx.warn(tr!("form-newest-shown"));
        }
        mention_replacement(&self.opened.record, ctx);
    }

    /// The record that has replaced this one since the unsaved changes were begun.
    pub(super) fn replaced_meanwhile(&self, ctx: &Context) -> Result<Option<Opened>> {
        let is_gone = |record| ctx.practice.links.is_deleted_or_split(record);
        let Some(id) = self.opened.id().filter(|_| self.editor.is_changed()) else {
            return Ok(None);
        };
        if is_gone(&self.opened.record) || is_gone(self.editor.record()) {
            return Ok(None);
        }
        let present = ctx.store.present_number(id)?;
        (present != id).then(|| ctx.store.require(present)).transpose()
    }

    /// Offers to go on as a new record, since `other` has this one's ID now.
    pub(super) fn offer_new_record(&self, other: &Opened, ctx: &mut Context) -> Result<()> {
        let title = tr!("form-other-title", id = self.stored_id()?);
        let heading = ctx.practice.displays.heading(&other.record, &other.mask);
        let dialog = Dialog::new(title.clone(), &tr!("form-other-text", heading = heading))
            .cancel(tr!("form-go-on"))
            .choice(tr!("form-make-new"), ());
        ctx.warn(tr!("form-not-saved", reason = title));
        ctx.ask(dialog, |form: &mut Self, (), ctx| {
            let (mask, record) = (form.editor.mask().clone(), form.editor.record().without_id());
            let opened = ctx.store.new_record(record.clone(), &mask);
            form.editor.reopen(&mask, record);
            form.editor.mark_unsaved();
            (form.opened, form.open_notice, form.draft_revision) = (opened, None, None);
            let key = ctx.key_for(Command::Save, KeymapSection::Record);
            ctx.inform(tr!("form-made-new", key = key));
            Ok(())
        });
        Ok(())
    }

    /// Offers to make the unsaved changes in the record that has replaced this one.
    pub(super) fn offer_replacement(&self, replacement: Opened, ctx: &mut Context) -> Result<()> {
        let (old, Some(new)) = (self.stored_id()?, replacement.id()) else { return Ok(()) };
        let title = tr!("form-replaced-title", old = old, new = new);
        let dialog = Dialog::new(title.clone(), &tr!("form-replaced-text", new = new))
            .choice(tr!("form-carry-changes", new = new), ())
            .cancel(tr!("form-go-on"));
        ctx.warn(tr!("form-not-saved", reason = title));
        ctx.ask(dialog, move |form: &mut Self, (), ctx| {
            let (other, who) = (replacement.record.clone(), tr!("form-record-id", id = new));
            form.merge_with(&other, who, ctx, move |form, merged, ctx| {
                form.editor.reopen(&replacement.mask, merged);
                form.editor.mark_unsaved();
                (form.opened, form.open_notice, form.draft_revision) = (replacement, None, None);
                let key = ctx.key_for(Command::Save, KeymapSection::Record);
                ctx.inform(tr!("form-changes-carried", new = new, key = key));
                Ok(())
            })
        });
        Ok(())
    }
}
