//! Shorthands for the command table: the usual targets of an action, and the usual conditions.

use anyhow::Result;

use super::action::{Action, IntoResult, global, on, to_widget};
use crate::editor::Editor;
use crate::record::RecordId;
use crate::store::Opened;
use crate::tui::batch::worklist::WorklistScreen;
use crate::tui::form::RecordForm;
use crate::tui::screens::{SearchScreen, selected};
use crate::tui::{Context, KeymapSection, Screen};

/// An action in an open record. The typing is ended first, and the whole record is checked.
pub(super) fn on_form<R: IntoResult + 'static>(
    run: fn(&mut RecordForm, &mut Context) -> R,
) -> Action<RecordForm> {
    on(move |form: &mut RecordForm, ctx| {
        form.update_text();
        form.editor.check_fully(&*ctx.store.lookup_for(&form.opened().origin));
        let result = run(form, ctx);
        form.after_input(ctx);
        result
    })
}

/// An action in an open record that does not end the typing, or wait for the findings.
pub(super) fn on_typing<R: IntoResult>(
    run: impl Fn(&mut RecordForm) -> R + Send + Sync + 'static,
) -> Action<RecordForm> {
    on(move |form: &mut RecordForm, ctx| {
        let result = run(form);
        form.after_input(ctx);
        result
    })
}

/// The same for a basic key, such as an arrow, which the palette does not list.
pub(super) fn on_key<R: IntoResult + 'static>(run: fn(&mut RecordForm) -> R) -> Action<RecordForm> {
    on_typing(run).unlisted()
}

/// Passes a key that types or moves to a record that is shown as text.
pub(super) fn in_text() -> Action<dyn Screen> {
    to_widget().when(|screen, _| screen.find().is_some_and(RecordForm::is_text))
}

/// An action that needs only the open record's [`Editor`].
pub(super) fn on_editor<R: IntoResult + 'static>(run: fn(&mut Editor) -> R) -> Action<RecordForm> {
    on_typing(move |form| run(&mut form.editor))
}

/// The same for a change to the record, which is not offered when the record is read-only.
pub(super) fn edit<R: IntoResult + 'static>(run: fn(&mut Editor) -> R) -> Action<RecordForm> {
    on_editor(run).offered_when(is_writable)
}

/// An action on the selected record of any list.
pub(super) fn on_selected<R: IntoResult + 'static>(
    run: fn(Opened, &mut Context) -> R,
) -> Action<dyn Screen> {
    on(move |screen: &mut (dyn Screen + 'static), ctx| {
        selected::load(screen, ctx)?.map_or(Ok(()), |opened| run(opened, ctx).into_result())
    })
    .when(|screen, _| screen.selected_record().is_some())
}

/// The same for an action that needs a record of the catalogue.
pub(super) fn on_selected_id(run: fn(RecordId, &mut Context) -> Result<()>) -> Action<dyn Screen> {
    on(move |screen: &mut (dyn Screen + 'static), ctx| {
        selected::id(screen).map_or(Ok(()), |id| run(id, ctx))
    })
    .when(|screen, _| selected::id(screen).is_some())
}

/// An action that opens a screen of its own, from any screen but a popup.
pub(super) fn tool<R: IntoResult + 'static>(open: fn(&mut Context) -> R) -> Action<dyn Screen> {
    global(move |_, ctx| open(ctx)).when(can_open_records)
}

/// Keeps a command from opening a second screen of type `S` over the first.
pub(super) fn already_open<S: Screen>() -> Action<S> {
    on(|_: &mut S, _| ())
}

/// Refuses a command that would put another record in the place of a worklist's.
pub(super) fn not_in_worklist() -> Action<WorklistScreen> {
    on(|_: &mut WorklistScreen, ctx| ctx.warn(tr!("runs-not-in-worklist"))).unlisted()
}

pub(super) fn can_open_records(screen: &dyn Screen, ctx: &Context) -> bool {
    !screen.is_overlay() && (ctx.store.is_open())
}

pub(super) fn is_in_record(screen: &dyn Screen, _: &Context) -> bool {
    screen.keymap_section() == KeymapSection::Record
}

pub(super) fn is_writable(form: &RecordForm, _: &Context) -> bool {
    !form.editor.is_read_only()
}

pub(super) fn is_stored(form: &RecordForm, _: &Context) -> bool {
    form.opened().id().is_some()
}

pub(super) fn is_stored_and_writable(form: &RecordForm, ctx: &Context) -> bool {
    is_stored(form, ctx) && is_writable(form, ctx)
}

/// While a file is edited, the catalogue can be searched but not changed.
pub(super) fn has_results_to_edit(search: &SearchScreen, ctx: &Context) -> bool {
    search.has_selection(ctx) && ctx.store.can_edit_catalog()
}

pub(super) fn may_start_editor(ctx: &Context) -> bool {
    ctx.practice.permissions.require(crate::config::Action::ExternalEditor).is_ok()
}
