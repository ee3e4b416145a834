//! Saving and closing, and the draft that holds the work in between.

use std::sync::Arc;

use anyhow::{Context as _, Result, anyhow, bail};

use super::conflict::Conflicts;
use super::newer_version::mention_replacement;
use super::{RecordForm, into_anyhow};
use crate::catalog::Catalog;
use crate::check::Finding;
use crate::compare::merge;
use crate::config::Action;
use crate::record::{Record, RecordId, SubfieldCode};
use crate::store::Draft;
use crate::store::{FileRemoved, Opened, Saved, locked_by, without_waiting};
use crate::tui::screens::{delete, drafts, link_updates};
use crate::tui::widgets::Dialog;
use crate::tui::{Command, Context};

/// The note in the catalogue that this record is open here. It is removed when the form closes.
pub(super) struct OpenNotice {
    catalog: Arc<Catalog>,
    id: RecordId,
    colleagues: Vec<String>,
    /// False while the note could not be written, because the catalogue was locked.
    is_written: bool,
}

impl OpenNotice {
    pub(super) fn warning(&self) -> Option<String> {
        (!self.colleagues.is_empty())
            .then(|| tr!("form-open-elsewhere", who = self.colleagues.join(", ")))
    }
}

impl Drop for OpenNotice {
    fn drop(&mut self) {
        without_waiting(|| self.catalog.mark_closed(self.id));
    }
}

enum CloseChoice {
    Save,
    Discard,
    KeepDraft,
}

impl RecordForm {
    /// Saves the record as soon as the store can be written.
    pub(crate) fn save(&mut self, ctx: &mut Context) {
        ctx.write(|form: &mut Self, ctx| form.try_to_save(ctx).map(drop));
    }

    /// Saves the record, or tells the user what stands in the way. Returns whether it is stored.
    /// Call it from [`Context::write`].
    pub(crate) fn try_to_save(&mut self, ctx: &mut Context) -> Result<bool> {
        if let Some(reason) = ctx.store.read_only_reason() {
            bail!("{} {reason}", tr!("editor-read-only"));
        }
        let fatal = self.editor.check_before_save(&*ctx.store.lookup_for(&self.opened.origin));
        if self.editor.is_changed()
            && let Some(other) = ctx.store.other_under_id(&self.opened)?
        {
            self.offer_new_record(&other, ctx)?;
            return Ok(false);
        }
        if let Some(replacement) = self.replaced_meanwhile(ctx)? {
            self.offer_replacement(replacement, ctx)?;
            return Ok(false);
        }
        if let Some(fatal) = fatal {
            self.editor.check(&*ctx.store.lookup_for(&self.opened.origin));
            self.editor.take_notices();
            ctx.warn(refusal(&fatal));
            return Ok(false);
        }
        if !self.opened.is_new() && !self.editor.is_changed() {
            self.editor.saved_as(&self.opened.record);
            ctx.inform(tr!("form-nothing-to-save"));
            return Ok(true);
        }
        let record = self.editor.finished();
        let saved = ctx.store.save(&record, self.editor.mask(), &self.opened);
        let explained =
            |why: anyhow::Error| match locked_by(&why).is_some() || why.is::<FileRemoved>() {
                true => why,
                false => anyhow!(tr!("form-not-saved", reason = format!("{why:#}"))),
            };
        match saved.map_err(explained)? {
            Saved::Done { opened, notes } => {
                return self.saved(opened, notes, ctx).map(|()| true);
            }
            Saved::Refused { record, findings, newer } => {
                let is_merged = newer.is_some();
                if let Some(newer) = newer {
                    into_anyhow(self.editor.accept_merge(record))?;
                    self.opened = newer;
                }
                let fatal =
                    self.editor.check_before_save(&*ctx.store.lookup_for(&self.opened.origin));
                let why = fatal.as_ref().or(findings.first()).map(refusal).unwrap_or_default();
                self.after_input(ctx);
                ctx.warn(if is_merged { format!("{} {why}", tr!("form-merged")) } else { why });
            }
            Saved::Conflict { theirs, who } => self.resolve(theirs, who, ctx)?,
            Saved::Deleted { theirs, who } => {
                let dialog =
                    Dialog::new(tr!("form-deleted-title", who = who), &tr!("form-deleted-text"))
                        .cancel(tr!("form-go-on"))
                        .choice(tr!("form-bring-back"), ());
                ctx.ask(dialog, |form: &mut Self, (), ctx| form.resolve(theirs, who, ctx));
            }
        }
        Ok(false)
    }

    fn saved(&mut self, opened: Opened, notes: Vec<String>, ctx: &mut Context) -> Result<()> {
        self.editor.saved_as(&opened.record);
        self.editor.check(&*ctx.store.lookup_for(&opened.origin));
        ctx.last_saved = Some(opened.origin.clone());
        self.opened = opened;
        self.discard_draft();
        let mut said = vec![match self.opened.id() {
            Some(id) => tr!("form-saved-as", id = id),
            None => tr!("form-saved"),
        }];
        said.extend(self.editor.take_notices().into_iter().chain(notes));
        ctx.inform(said.join(" "));
        mention_replacement(&self.opened.record, ctx);
        if self.answers_on_save {
            self.reply.send(ctx, self.opened.record.clone());
        }
        self.announce(ctx);
        self.opened.id().map_or(Ok(()), |id| link_updates::offer(id, ctx))
    }

    /// Saves over a newer version, after asking about the fields that both have changed.
    fn resolve(&mut self, theirs: Opened, who: String, ctx: &mut Context) -> Result<()> {
        let newer = theirs.record.clone();
        let note = (newer != self.opened.record).then(|| tr!("store-merged", who = who));
        self.merge_with(&newer, who, ctx, move |form, record, ctx| {
            into_anyhow(form.editor.accept_merge(record))?;
            form.opened = theirs;
            ctx.write(move |form: &mut Self, ctx| {
                if form.try_to_save(ctx)?
                    && let Some(note) = &note
                {
                    ctx.add_to_message(note.clone());
                }
                Ok(())
            });
            Ok(())
        })
    }

    /// Makes the unsaved changes in `other`, asks about the fields in which it differs too, and
    /// gives the result to `then`.
    pub(super) fn merge_with(
        &mut self,
        other: &Record,
        who: String,
        ctx: &mut Context,
        then: impl FnOnce(&mut Self, Record, &mut Context) -> Result<()> + 'static,
    ) -> Result<()> {
        let (mask, mine) = (Arc::clone(self.editor.mask()), self.editor.finished());
        let [base, other] = [&self.opened.record, other].map(Record::without_empty_subfields);
        let merge = merge(&base, &mine, &other, |tag| mask.repeatable(tag));
        if merge.conflicts().is_empty() {
            return then(self, merge.resolve(&[]), ctx);
        }
        ctx.ask(Conflicts::new(merge, mask, who), |form: &mut Self, resolved, ctx| {
            if resolved.drops_mine {
                form.keep_as_discarded(ctx);
            }
            then(form, resolved.record, ctx)
        });
        Ok(())
    }

    /// Closes the form, asking first if that would lose something.
    pub(crate) fn ask_and_close(&mut self, ctx: &mut Context) {
        if !self.editor.is_changed() {
            self.discard_draft();
            return ctx.close();
        }
        let dialog = Dialog::new(tr!("form-unsaved"), "")
            .choice(tr!("form-save-and-close"), CloseChoice::Save)
            .choice(tr!("form-discard"), CloseChoice::Discard)
            .choice(tr!("form-keep-draft"), CloseChoice::KeepDraft)
            .cancel(tr!("form-go-on"));
        ctx.ask(dialog, |form: &mut Self, choice, ctx| {
            match choice {
                CloseChoice::Save => {
                    ctx.write(|form: &mut Self, ctx| {
                        if form.try_to_save(ctx)? {
                            ctx.close();
                        }
                        Ok(())
                    });
                    return Ok(());
                }
                CloseChoice::Discard => {
                    return ctx.confirm_discard(
                        form,
                        &ctx.how_to_get_back(),
                        Self::discard_and_close,
                    );
                }
                CloseChoice::KeepDraft => form.keep_draft()?,
            }
            ctx.close();
            Ok(())
        });
    }

    fn discard_and_close(&mut self, ctx: &mut Context) -> Result<()> {
        self.keep_as_discarded(ctx);
        self.discard_draft();
        ctx.close();
        Ok(())
    }

    /// Keeps a copy of the unsaved changes, which are about to be thrown away.
    pub(crate) fn keep_as_discarded(&self, ctx: &mut Context) {
        if self.editor.is_changed() {
            drafts::keep_as_discarded(&self.draft(), ctx);
        }
    }

    /// Discards the draft, for a form that is saved or whose changes are thrown away.
    pub(crate) fn discard_draft(&mut self) {
        self.keeper.discard();
        self.draft_revision = Some(self.editor.revision());
    }

    pub(super) fn needs_draft(&self) -> bool {
        match self.draft_revision {
            Some(revision) => revision != self.editor.revision(),
            None => self.editor.is_touched(),
        }
    }

    pub(super) fn keep_draft(&mut self) -> Result<()> {
        if !self.needs_draft() {
            return Ok(());
        }
        if !self.editor.is_changed() {
            self.discard_draft();
            return Ok(());
        }
        let draft = self.draft();
        self.keeper.write(&draft).with_context(|| tr!("form-no-draft"))?;
        self.draft_revision = Some(self.editor.revision());
        Ok(())
    }

    pub(super) fn draft(&self) -> Draft {
        let location = self.editor.cursor().location;
        Draft {
            origin: self.opened.origin.clone(),
            mask: self.editor.mask().name.clone(),
            record: self.editor.record().clone(),
            base: (!self.opened.is_new()).then(|| self.opened.record.clone()),
            cursor: (location.field, location.part.subfield().unwrap_or(0)),
            element: location.part.element().map(SubfieldCode::as_char),
            following: self.editor.follow_state().clone(),
            reviews: self.editor.reviews_for_draft(),
            when: jiff::Timestamp::now(),
        }
    }

    /// Notes in the catalogue that the record is open, and reads who else has it open. Errors are
    /// ignored, because editing works without this.
    pub(super) fn announce(&mut self, ctx: &mut Context) {
        let (Some(id), Ok(catalog)) = (self.opened.id(), ctx.store.catalog()) else { return };
        let is_first = self.open_notice.is_none();
        let open_notice = self.open_notice.get_or_insert_with(|| OpenNotice {
            catalog: Arc::clone(catalog),
            id,
            colleagues: Vec::new(),
            is_written: false,
        });
        open_notice.is_written = open_notice.is_written || catalog.mark_open(id).is_ok();
        open_notice.colleagues = catalog.who_has_open(id).unwrap_or_default();
        if is_first && !open_notice.colleagues.is_empty() {
            let who = open_notice.colleagues.join(", ");
            ctx.add_to_message(tr!("form-open-elsewhere-long", who = who));
        }
    }

    pub(crate) fn stored_id(&self) -> Result<RecordId> {
        self.opened.id().with_context(|| tr!("form-not-stored"))
    }

    pub(crate) fn delete(&mut self, ctx: &mut Context) -> Result<()> {
        delete::ask(&self.opened, ctx, Self::discard_and_close)
    }

    /// The ID of a record whose typology is to be locked or unlocked, if that can be done now.
    fn id_for_lock(&self, action: Action, ctx: &Context) -> Result<RecordId> {
        let id = self.stored_id()?;
        ctx.store.catalog()?.require_permission(action)?;
        if self.editor.is_changed() {
            bail!(tr!("form-save-first"));
        }
        Ok(id)
    }

    pub(crate) fn verify_typology(&mut self, ctx: &mut Context) -> Result<()> {
        let id = self.id_for_lock(Action::Verify, ctx)?;
        let dialog = Dialog::new(tr!("form-verify-title"), &tr!("form-verify-text"))
            .cancel(tr!("form-go-on"))
            .choice(tr!("form-verify"), ());
        ctx.confirm_write(dialog, move |ctx| {
            ctx.store.catalog()?.verify_typology(id)?;
            ctx.inform(tr!("form-verified"));
            Ok(())
        });
        Ok(())
    }

    pub(crate) fn unlock_typology(&mut self, ctx: &mut Context) -> Result<()> {
        let id = self.id_for_lock(Action::Unlock, ctx)?;
        if !ctx.store.catalog()?.require(id)?.typology_locked {
            bail!(tr!("typology-not-locked", id = id));
        }
        let dialog = Dialog::new(Command::UnlockTypology.label(), &tr!("form-unlock-text"))
            .cancel(tr!("form-go-on"))
            .choice(tr!("form-unlock"), ());
        ctx.confirm_write(dialog, move |ctx| {
            ctx.store.catalog()?.unlock_typology(id)?;
            ctx.inform(tr!("typology-unlocked", id = id));
            Ok(())
        });
        Ok(())
    }
}

fn refusal(fatal: &Finding) -> String {
    let reason = fatal.message_on_screen();
    tr!("form-not-saved", reason = reason.trim_start())
}
