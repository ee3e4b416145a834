//! The screen of an open record.
//!
//! | Module | Its job |
//! |---|---|
//! | `commands` | the smaller commands, and the conditions that the command table asks about |
//! | `line`, `layout`, `view` | a line; one field as lines; the lines in view, and moving among them |
//! | `panels`, `field_help` | the title, display and findings; help on the subfield at the cursor |
//! | `pickers`, `suggestions` | choosing codes, fields, subfields and places; choosing a suggestion |
//! | `saving`, `conflict` | saving, closing and drafts; two people's changes to one field |
//! | `newer_version` | showing a version that was saved meanwhile; a record that was replaced |
//! | `paste`, `proposal` | a paste as text or as fields; the difference that is shown first |
//! | `fetch` | a scanned ISBN, and filling the record from another library |
//! | `text`, `external` | the record as text; that text in the user's own editor |
//! | `links` | picking, following and creating linked records |
//! | `copies`, `runs`, `snippets` | numbered copies; the next article or volume; named fields and text |
//! | `other_record`, `spelling` | opening a duplicate and adding a reciprocal 5XX; doubtful words |
//! | `masks`, `reuse` | choosing a mask; copies, templates, parallel headings and conversion |

mod commands;
mod conflict;
mod copies;
mod external;
mod fetch;
mod field_help;
mod layout;
mod line;
mod links;
pub(crate) mod masks;
mod newer_version;
mod other_record;
mod panels;
mod paste;
mod pickers;
mod proposal;
mod reuse;
mod runs;
mod saving;
mod snippets;
mod spelling;
mod suggestions;
#[cfg(test)]
mod tests;
mod text;
mod view;

use std::cell::OnceCell;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use ratatui::Frame;
use ratatui::layout::Rect;

use crate::check::Finding;
use crate::editor::{EditResult, Editor, FieldPart, InputSource, Location};
use crate::format::Mask;
use crate::record::{Record, SubfieldCode};
use crate::sru::FetchRules;
use crate::store::{Draft, DraftKeeper, Opened};
use crate::tui::widgets::{TextInput, WrappedLine};
use crate::tui::{Command, Context, Hint, Input, KeymapSection, Question, Reply, Screen};

pub(crate) use reuse::{load_template, new_from_template, open_copy};
pub(crate) use runs::open_next;

/// How soon after a key the draft is written, and how long a pause lets a long record be checked.
const PAUSE: Duration = Duration::from_millis(400);

pub(crate) struct RecordForm {
    pub(super) editor: Editor,
    /// The value under the cursor, as it is typed.
    pub(super) input: TextInput,
    /// The record as it was opened or last saved.
    opened: Opened,
    view: view::View,
    /// Set while the record is shown as text.
    text: Option<text::TextMode>,
    /// Where the record and its panels were last drawn.
    body: Rect,
    /// Where the findings were last drawn, for the mouse.
    finding_areas: Vec<(Rect, usize)>,
    keeper: DraftKeeper,
    /// The editor's revision that the draft holds.
    draft_revision: Option<u64>,
    open_notice: Option<saving::OpenNotice>,
    /// No key has come since the last tick.
    is_idle: bool,
    /// Another form is waiting to link to this record, so saving it also closes it.
    answers_on_save: bool,
    taken_numbers: copies::TakenNumbers,
    reply: Reply<Record>,
    added_reciprocals: Vec<other_record::AddedReciprocal>,
    fetch_rules: OnceCell<FetchRules>,
}

/// Opens a stored record, or the empty form of a new one.
pub(crate) fn open(opened: Opened, ctx: &mut Context) {
    let is_its_own = |Draft { origin, .. }: &Draft| {
        (origin.id(), origin.position()) == (opened.id(), opened.origin.position())
            && !opened.is_new()
            && ctx.store.holds(origin)
    };
    if ctx.user.drafts().abandoned().iter().any(|(draft, _)| is_its_own(draft)) {
        ctx.inform(tr!(
            "form-has-draft",
            key = ctx.key_for(Command::Drafts, KeymapSection::Record)
        ));
    }
    if let Some(reason) = ctx.store.read_only_reason() {
        ctx.inform(reason);
    }
    if opened.is_new() {
        ctx.mention_other_profile();
    }
    newer_version::mention_replacement(&opened.record, ctx);
    ctx.open(RecordForm::new(opened, ctx));
}

/// Goes on with work that was interrupted.
pub(crate) fn open_draft(draft: Draft, keeper: DraftKeeper, ctx: &mut Context) -> Result<()> {
    let mask = ctx.practice.definitions.mask(&draft.mask);
    let mask = Arc::clone(mask.unwrap_or_else(|| ctx.practice.definitions.mask_for(&draft.record)));
    let mut editor = Editor::open(&ctx.practice, &mask, draft.record);
    editor.mark_unsaved();
    editor.resume_following(draft.following);
    editor.resume_reviews(draft.reviews);
    let (field, subfield) = draft.cursor;
    let element = draft.element.map(|code| FieldPart::Element(subfield, SubfieldCode::new(code)));
    editor.reveal(Location { field, part: element.unwrap_or(FieldPart::Subfield(subfield)) });
    let opened = Opened { record: draft.base.unwrap_or_default(), mask, origin: draft.origin };
    let mut form = RecordForm::with(
        if opened.is_new() { editor.defer_missing() } else { editor },
        opened,
        ctx,
    );
    form.keeper = keeper;
    if form.editor.refuse_unparsed().is_err() {
        form.toggle_text();
    }
    ctx.open(form);
    Ok(())
}

impl RecordForm {
    pub(crate) fn new(opened: Opened, ctx: &Context) -> Self {
        let mut editor = Editor::open(&ctx.practice, &opened.mask, opened.record.clone());
        if opened.is_new() {
            editor.start_at_required();
            editor = editor.defer_missing();
        }
        Self::with(editor, opened, ctx)
    }

    fn with(mut editor: Editor, opened: Opened, ctx: &Context) -> Self {
        if ctx.store.read_only_reason().is_some() {
            editor.forbid_changes();
        }
        spelling::redraw_when_loaded(ctx);
        editor.set_input_source(ctx.input_source());
        editor.check(&*ctx.store.lookup_for(&opened.origin));
        Self {
            editor,
            input: TextInput::default(),
            opened,
            view: view::View::default(),
            text: None,
            body: Rect::ZERO,
            finding_areas: Vec::new(),
            keeper: ctx.user.drafts().keeper(),
            draft_revision: None,
            open_notice: None,
            is_idle: true,
            answers_on_save: false,
            taken_numbers: copies::TakenNumbers::default(),
            reply: Reply::default(),
            added_reciprocals: Vec::new(),
            fetch_rules: OnceCell::new(),
        }
    }

    /// Tells the editor whether the input that follows is part of a macro.
    pub(crate) fn set_input_source(&mut self, source: InputSource, ctx: &Context) {
        if source != self.editor.input_source() {
            self.editor.set_input_source(source);
            self.editor.check(&*ctx.store.lookup_for(&self.opened.origin));
            if source.is_version_1() {
                self.view.height_in_version_1 = self.height_in_version_1(ctx);
            }
        }
    }

    /// The record as it was opened or last saved.
    pub(crate) fn opened(&self) -> &Opened {
        &self.opened
    }

    /// The record as it would be saved now.
    pub(crate) fn record(&self) -> Record {
        self.editor.finished()
    }

    /// Whether closing now would lose something.
    pub(crate) fn is_changed(&self) -> bool {
        self.editor.is_changed()
    }

    /// The finding that the cursor is on.
    pub(crate) fn finding(&self) -> Option<&Finding> {
        Some(&self.editor.findings().get(self.editor.finding_at_cursor()?)?.finding)
    }

    /// Puts the cursor on the first finding of a rule. Returns whether there is one.
    pub(crate) fn go_to_rule(&mut self, rule: &str, ctx: &Context) -> bool {
        self.editor.check_fully(&*ctx.store.lookup_for(&self.opened.origin));
        let found = self.editor.findings().iter().position(|it| it.finding.rule == rule);
        if let Some(position) = found {
            self.editor.go_to_finding(position);
            self.editor.check(&*ctx.store.lookup_for(&self.opened.origin));
        }
        found.is_some()
    }

    /// Runs after every input: checks the record, shows the editor's notices, and schedules the
    /// draft.
    pub(crate) fn after_input(&mut self, ctx: &mut Context) {
        self.editor.check(&*ctx.store.lookup_for(&self.opened.origin));
        if let Some(mode) = &mut self.text {
            mode.text.follow(&mut self.editor);
        }
        self.suggest(ctx);
        let notices = self.editor.take_notices();
        if !notices.is_empty() {
            ctx.add_to_message(notices.join(" "));
        }
        self.is_idle = false;
        if self.editor.has_unchecked_changes() || self.needs_draft() {
            ctx.tick_after(PAUSE);
        }
    }
}

/// Turns the editor's refusal into an error, which the application shows as a warning.
fn into_anyhow<T>(outcome: EditResult<T>) -> Result<T> {
    outcome.map_err(anyhow::Error::msg)
}

impl Question for RecordForm {
    /// The record, once it is saved.
    type Answer = Record;

    fn reply(&self) -> &Reply<Self::Answer> {
        &self.reply
    }
}

impl Screen for RecordForm {
    fn handle(&mut self, input: Input, ctx: &mut Context) -> Result<()> {
        self.update_text();
        let finding_at = |position| {
            self.finding_areas.iter().find(|(place, _)| place.contains(position)).map(|it| it.1)
        };
        let outcome = match input {
            Input::PasteLines(text) => self.paste(text, ctx),
            Input::Click(position) if let Some(finding) = finding_at(position) => {
                self.editor.go_to_finding(finding);
                Ok(())
            }
            input if self.is_text() => self.handle_in_text(input),
            Input::Char(letter) => {
                into_anyhow(self.editor.type_text(&mut self.input, letter.encode_utf8(&mut [0; 4])))
            }
            Input::Paste(text) => into_anyhow(self.editor.paste_text(&mut self.input, &text)),
            // The command table has an action of the form's own for every key that moves.
            Input::Command(_) => Ok(()),
            Input::Click(position) => {
                self.view.click(&mut self.editor, position);
                Ok(())
            }
        };
        self.after_input(ctx);
        outcome
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, ctx: &Context) {
        self.update_text();
        self.draw_all(frame, area, ctx);
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        vec![Hint::new(10, Command::Help), Hint::new(110, Command::Search)]
    }

    fn help(&self, ctx: &Context) -> Vec<WrappedLine> {
        field_help::help(&self.editor, ctx)
    }

    fn keymap_section(&self) -> KeymapSection {
        KeymapSection::Record
    }

    fn mask(&self) -> Option<&Mask> {
        Some(self.editor.mask())
    }

    fn types_latin(&self) -> bool {
        if self.text.as_ref().is_some_and(|mode| !mode.text.is_in_value()) {
            return true;
        }
        self.editor
            .value_row()
            .map_or(!self.editor.is_in_new_embedded_field(), |value_row| value_row.is_coded())
    }

    fn on_show(&mut self, ctx: &mut Context) -> Result<()> {
        // The screen that has just closed may have changed this record, or those that it links to.
        self.editor.forget_lookups();
        let outcome = self.reload(ctx);
        self.after_input(ctx);
        outcome
    }

    fn tick(&mut self, ctx: &mut Context) -> Result<()> {
        self.report_spelling(ctx);
        if std::mem::replace(&mut self.is_idle, true) {
            self.editor.finish_check(&*ctx.store.lookup_for(&self.opened.origin));
        } else if self.editor.has_unchecked_changes() {
            ctx.tick_after(PAUSE);
        }
        // On a full disk both the save and the draft fail. Keep the warning about the save in view.
        self.keep_draft().or_else(|error| if ctx.is_warning() { Ok(()) } else { Err(error) })
    }

    fn on_interrupt(&mut self, _shell: &mut Context) -> Result<()> {
        self.keep_draft()
    }
}
