//! The table of commands. An entry reads:
//!
//! ```text
//! Variant "name" "hint-label" InMacros => [action, action, ...];
//! ```
//!
//! - Keymaps and macros store the name, so it never changes. The message `command-<name>` describes
//!   the command in help and in the palette.
//! - The second string is optional. It names the message with a shorter label for the hint bar.
//! - [`InMacros`] says what a macro may do with the command.
//! - Each action is the command's function on one kind of screen, with when it is available and
//!   its place on the hint bar. The first action that applies is the one that runs.

use std::sync::LazyLock;

use super::action::{AnyAction, global, on, to_widget};
use super::targets::*;
use crate::editor::Direction::{Back, Forward};
use crate::editor::Editor;
use crate::editor::TextUnit::{Edge, Letter, Word};
use crate::i18n::message;
use crate::record::Dialect;
use crate::tui::InMacros;
use crate::tui::batch::dry_run::MacroDryRun;
use crate::tui::batch::export;
use crate::tui::batch::headings::HeadingList;
use crate::tui::batch::overview::{self, Overview};
use crate::tui::batch::preview::Preview;
use crate::tui::batch::recipe::{self, RecipeForm};
use crate::tui::batch::worklist::{self, WorklistScreen};
use crate::tui::batch::{macros, sheet, undo};
use crate::tui::context::TerminalRequest;
use crate::tui::duplicates::{self, PairList, SideBySide};
use crate::tui::fetch::{self, Fetch, isbn_list};
use crate::tui::form::{self, RecordForm, masks};
use crate::tui::import::{self, ImportScreen};
use crate::tui::screens::browser::Browser;
use crate::tui::screens::drafts::{self, DraftList};
use crate::tui::screens::file_list::FileList;
use crate::tui::screens::help::{self, HelpScreen};
use crate::tui::screens::history::HistoryScreen;
use crate::tui::screens::printed_list::{self, PrintedList};
use crate::tui::screens::record_list::{self, RecordList};
use crate::tui::screens::uses::{self, Uses};
use crate::tui::screens::values::{self, ValuesScreen};
use crate::tui::screens::{SearchScreen, characters, delete, palette, selected};
use crate::tui::widgets::Pager;
use crate::tui::{Question, Screen};

macro_rules! commands {
    ($($group:ident $title:literal {
        $($command:ident $name:literal $($hint:literal)? $in_macros:ident => [$($action:expr),+ $(,)?];)*
    })*) => {
        /// Something that a key or the palette can ask for.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Command {
            $($($command,)*)*
        }

        /// The heading that a command is listed under.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Group {
            $($group,)*
        }

        impl Command {
            pub(crate) const ALL: &[Self] = &[$($(Self::$command,)*)*];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $($(Self::$command => $name,)*)*
                }
            }

            pub(crate) fn group(self) -> Group {
                match self {
                    $($(Self::$command => Group::$group,)*)*
                }
            }

            pub(crate) fn in_macros(self) -> InMacros {
                match self {
                    $($(Self::$command => InMacros::$in_macros,)*)*
                }
            }

            /// The label for the hint bar.
            pub(crate) fn short_label(self) -> String {
                let id: Option<&str> = match self {
                    $($(Self::$command => None $(.or(Some($hint)))?,)*)*
                };
                id.map_or_else(|| self.label(), |id| message(id, []))
            }

            pub(super) fn actions(self) -> &'static [Box<dyn AnyAction>] {
                static ACTIONS: LazyLock<Vec<Vec<Box<dyn AnyAction>>>> =
                    LazyLock::new(|| vec![$($(vec![$(Box::new($action)),+],)*)*]);
                &ACTIONS[self as usize]
            }
        }

        impl Group {
            pub(crate) fn label(self) -> String {
                match self {
                    $(Self::$group => message($title, []),)*
                }
            }
        }
    };
}

commands! {
    General "commands-general" {
        Help "help" "hint-help" Never => [
            on(|_: &mut HelpScreen, ctx| ctx.close()),
            global(|screen, ctx| help::open(screen, ctx)),
        ];
        Palette "palette" "hint-palette" Never => [
            global(|screen, ctx| palette::open(screen, ctx)).when(|screen, _| !screen.is_overlay()),
        ];
        Search "search" "hint-search" OneRecord => [
            on(Browser::search).hint(40),
            on(SearchScreen::toggle_boxes),
            on(FileList::explain_keys).when(|_, ctx| ctx.store.catalog().is_err()).unlisted(),
            global(|screen, ctx| SearchScreen::open_near(screen.mask(), ctx))
                .when(|screen, ctx| !screen.is_overlay() && ctx.store.catalog().is_ok()),
        ];
        SearchFile "search-file" OneRecord => [
            tool(record_list::search_file).when(|screen, ctx| !screen.is_overlay() && ctx.store.file_info().is_ok()),
        ];
        Close "close" "hint-close" OneRecord => [
            on_form(RecordForm::ask_and_close).hint(90),
            global(|screen, ctx| screen.close(ctx)),
        ];
        Accept "accept" "hint-accept" AnyRecords => [
            on_editor(|editor| editor.move_to_row(Forward)).unlisted(),
            on(SearchScreen::accept).offered_when(SearchScreen::has_selection).hint(10).label(SearchScreen::accept_label),
            on_selected(form::open).hint(20).label(|_| tr!("list-open")),
            on(|values: &mut ValuesScreen, _| values.choose()).when(ValuesScreen::has_selection)
                .unlisted().hint(10).label(|_| tr!("values-choose")),
            on(DraftList::resume).hint(10).label(|_| tr!("drafts-resume")),
            on(Fetch::accept).hint(10).label(Fetch::accept_label),
            on(HistoryScreen::offer_to_restore).when(|history, _| history.can_restore())
                .unlisted().hint(10).label(|_| tr!("history-restore")),
            on(ImportScreen::accept).unlisted().hint(20).label(ImportScreen::accept_label),
            on(Preview::show_change).when(Preview::has_changes)
                .unlisted().hint(30).label(|_| tr!("preview-whole")),
            on(|pager: &mut Pager, ctx| pager.reply().send(ctx, Command::Accept))
                .when(|pager, _| pager.offers(Command::Accept)),
            to_widget(),
        ];
        Cancel "cancel" "hint-cancel" AnyRecords => [
            on(MacroDryRun::cancel).unlisted().hint(10).label(|_| tr!("job-stop")),
            on_form(RecordForm::ask_and_close).unlisted(),
            on(Browser::clear_typed).unlisted(),
            on(ValuesScreen::cancel).unlisted(),
            on(FileList::clear_typed).unlisted(),
            global(|screen, ctx| screen.close(ctx)).unlisted(),
        ];
        NewRecord "new-record" "hint-new-record" OneRecord => [
            on(Browser::new_record).hint(30),
            on(SearchScreen::create_missing).when(|search, _| search.is_picking())
                .hint(20).label(|_| Command::CreateLinked.short_label()),
            global(|screen, ctx| masks::new_record(screen.mask(), ctx)).when(can_open_records),
        ];
        NewFromTemplate "new-from-template" OneRecord => [tool(form::new_from_template)];
        Drafts "drafts" OneRecord => [tool(drafts::open)];
        Discarded "discarded" Never => [tool(drafts::open_discarded)];
        Fetch "fetch" OneRecord => [already_open::<Fetch>(), tool(fetch::open)];
        Redraw "redraw" Never => [global(|_, ctx| ctx.terminal_request = Some(TerminalRequest::Redraw))];
        Suspend "suspend" Never => [
            global(|_, ctx| ctx.terminal_request = Some(TerminalRequest::Suspend))
                .offered_when(|_, _| !crate::config::restriction::is_on()),
        ];
    }
    Record "commands-record" {
        Save "save" "hint-save" OneRecord => [
            on_form(RecordForm::save).offered_when(is_writable).hint(20),
            on(Preview::apply).hint_when(10, Preview::has_changes).label(|_| tr!("preview-apply")),
            on(ImportScreen::apply).hint(10).label(|_| tr!("import-apply")),
            on(SideBySide::preview).unlisted().hint(10).label(|_| tr!("preview-title")),
            on(PrintedList::ask_file_name).hint(10).label(|_| tr!("print-write")),
            on(ValuesScreen::preview).unlisted().hint(20).label(|_| tr!("preview-title")),
            on(RecipeForm::preview).unlisted().hint(10).label(|_| tr!("preview-title")),
        ];
        Pick "pick" "hint-pick" AnyRecords => [
            on_form(RecordForm::fill_from_servers).when(RecordForm::is_on_isbn).unlisted(),
            on_form(RecordForm::pick).offered_when(is_writable).hint_when(30, RecordForm::has_choices),
            on(ImportScreen::change_options).hint(30).label(|_| tr!("import-options")),
            on(SearchScreen::pick_index).hint(70).label(|_| tr!("search-index")),
            on(ValuesScreen::type_spelling).unlisted().hint(30).label(|_| tr!("values-type")),
            on(Fetch::pick_servers).hint(30).label(|_| tr!("servers-title")),
            on(RecipeForm::pick_step).unlisted().hint(20).label(|_| tr!("recipe-add-step")),
        ];
        ShowDisplay "show-display" "hint-show-display" OneRecord => [
            on_form(RecordForm::show_display).hint(100),
            on_selected(selected::show_display),
            on(HistoryScreen::show_display).hint(30),
            on(Fetch::show_display).when(Fetch::has_selection).hint(20),
            on(ImportScreen::show_report).hint(40).label(|_| tr!("import-report")),
            on(Preview::show_change).unlisted(),
            on(|pager: &mut Pager, ctx| pager.reply().send(ctx, Command::ShowDisplay))
                .when(|pager, _| pager.offers(Command::ShowDisplay)),
        ];
        NextFinding "next-finding" "hint-next-finding" AnyRecords => [
            on_form(|form, _| form.editor.move_to_finding(Forward))
                .hint_when(70, |form, _| !form.editor.findings().is_empty()),
            on(FileList::next_finding).hint_when(30, |list, _| !list.is_typing()),
        ];
        PreviousFinding "previous-finding" AnyRecords => [on_form(|form, _| form.editor.move_to_finding(Back))];
        ApplyFix "apply-fix" "hint-apply-fix" AnyRecords => [
            on_form(RecordForm::apply_fix).offered_when(is_writable).hint_when(60, RecordForm::has_fix),
        ];
        Spelling "spelling" "hint-spelling" Never => [
            on_form(RecordForm::correct_spelling).hint_when(35, |form, _| form.editor.has_doubtful_words()),
        ];
        ListFindings "list-findings" AnyRecords => [on_form(RecordForm::pick_finding)];
        Undo "undo" "hint-undo" AnyRecords => [
            on_form(RecordForm::undo_reciprocal).when(RecordForm::can_undo_reciprocal),
            edit(Editor::undo),
            on(|_: &mut Browser, ctx| delete::undelete::<Browser>(ctx)).when(|_, ctx| ctx.last_deleted.is_some()),
            on(|_: &mut FileList, ctx| delete::undelete::<FileList>(ctx)).when(|_, ctx| ctx.last_deleted.is_some()),
        ];
        Redo "redo" AnyRecords => [edit(Editor::redo)];
        ToggleText "toggle-text" "hint-toggle-text" AnyRecords => [
            on_typing(RecordForm::toggle_text).when(|form, _| form.is_text()).hint(25).label(|_| tr!("text-to-form")),
            on_typing(RecordForm::toggle_text).hint(115),
        ];
        ExternalEditor "external-editor" Never => [
            on_form(RecordForm::edit_externally).offered_when(|form, ctx| is_writable(form, ctx) && may_start_editor(ctx)),
        ];
        FillFromServers "fill-from-servers" "hint-fill-from-servers" OneRecord => [
            on_form(RecordForm::fill_from_servers).offered_when(is_writable).hint_when(0, RecordForm::suggests_fetching),
            on(Fetch::retry_failed).unlisted().hint_when(15, Fetch::has_failure).label(|_| tr!("fetch-hint-retry")),
        ];
        CopyDisplay "copy-display" OneRecord => [
            on_form(RecordForm::copy_display),
            on_selected(selected::copy_display),
            on(PrintedList::copy),
        ];
        ChangeMask "change-mask" OneRecord => [on_form(RecordForm::pick_mask).offered_when(is_writable)];
        CopyRecord "copy-record" OneRecord => [
            on_form(|form, ctx| form::open_copy(&mut form.editor, ctx)).offered_when(is_writable),
            on_selected(selected::open_copy),
        ];
        NextArticle "next-article" OneRecord => [
            not_in_worklist(),
            on_form(|form, ctx| form.save_and_open_next(Editor::next_article, ctx)).offered_when(is_writable),
            on_selected(|last, ctx| form::open_next(Editor::next_article, last, ctx)),
        ];
        NextVolume "next-volume" OneRecord => [
            not_in_worklist(),
            on_form(|form, ctx| form.save_and_open_next(Editor::next_volume, ctx)).offered_when(is_writable),
            on_selected(|last, ctx| form::open_next(Editor::next_volume, last, ctx)),
        ];
        SaveTemplate "save-template" OneRecord => [on_form(RecordForm::ask_template_name)];
        History "history" "hint-history" OneRecord => [
            on_form(|form, ctx| HistoryScreen::open(form.stored_id()?, ctx)).offered_when(is_stored),
            on_selected_id(HistoryScreen::open),
        ];
        DeleteRecord "delete-record" OneRecord => [
            on_form(RecordForm::delete).offered_when(is_stored_and_writable),
            on_selected(delete::from_list),
            on(DraftList::ask_to_discard),
            on(RecipeForm::remove_step).unlisted().hint(30).label(|_| tr!("recipe-remove-step")),
        ];
        VerifyTypology "verify-typology" OneRecord => [
            on_form(RecordForm::verify_typology).offered_when(is_stored_and_writable),
        ];
        UnlockTypology "unlock-typology" OneRecord => [
            on_form(RecordForm::unlock_typology).offered_when(is_stored_and_writable),
        ];
        ConvertUnimarc "convert-unimarc" OneRecord => [
            on_form(RecordForm::convert).offered_when(|form, ctx| is_writable(form, ctx) && form.dialect() == Dialect::Unimarc),
        ];
        ConvertMarc21 "convert-marc21" OneRecord => [
            on_form(RecordForm::convert).offered_when(|form, ctx| is_writable(form, ctx) && form.dialect() == Dialect::Marc21),
        ];
    }
    Fields "commands-fields" {
        AddField "add-field" "hint-add-field" AnyRecords => [
            on_form(RecordForm::pick_field).offered_when(is_writable).hint(40),
        ];
        AddSubfield "add-subfield" "hint-add-subfield" AnyRecords => [
            on_form(RecordForm::pick_subfield).offered_when(is_writable).hint(50),
        ];
        RepeatField "repeat-field" AnyRecords => [edit(Editor::repeat_field)];
        RepeatSubfield "repeat-subfield" AnyRecords => [edit(Editor::repeat_subfield)];
        AddCopies "add-copies" OneRecord => [on_form(RecordForm::add_copies).offered_when(is_writable)];
        InsertSnippet "insert-snippet" AnyRecords => [on_form(RecordForm::pick_snippet).offered_when(is_writable)];
        SaveSnippet "save-snippet" OneRecord => [on_form(RecordForm::save_snippet)];
        DeleteField "delete-field" AnyRecords => [edit(Editor::delete_field)];
        DeleteSubfield "delete-subfield" AnyRecords => [edit(Editor::delete_subfield)];
        MoveFieldUp "move-field-up" AnyRecords => [edit(|editor| editor.move_field(Back))];
        MoveFieldDown "move-field-down" AnyRecords => [edit(|editor| editor.move_field(Forward))];
        MoveSubfieldUp "move-subfield-up" AnyRecords => [edit(|editor| editor.move_subfield(Back))];
        MoveSubfieldDown "move-subfield-down" AnyRecords => [edit(|editor| editor.move_subfield(Forward))];
        EditIndicators "edit-indicators" AnyRecords => [edit(Editor::go_to_indicators)];
        GoToTag "go-to-tag" AnyRecords => [on_form(RecordForm::pick_place)];
        Fold "fold" AnyRecords => [on_editor(Editor::toggle_fold)];
        FoldAll "fold-all" AnyRecords => [on_editor(Editor::toggle_all_folds)];
        CopyField "copy-field" AnyRecords => [on_form(RecordForm::copy_fields)];
        CutField "cut-field" AnyRecords => [on_form(RecordForm::cut_field).offered_when(is_writable)];
        PasteFields "paste-fields" AnyRecords => [
            on_form(|form, ctx| form.editor.paste_fields(&ctx.copied)).offered_when(is_writable),
        ];
        ParallelHeading "parallel-heading" AnyRecords => [
            on_form(RecordForm::add_parallel_heading).offered_when(is_writable),
        ];
    }
    Links "commands-links" {
        FollowLink "follow-link" "hint-follow-link" OneRecord => [
            on_form(RecordForm::open_duplicate).when(RecordForm::has_duplicate)
                .hint(80).label(|_| tr!("hint-open-duplicate")),
            on_form(RecordForm::follow_link).offered_when(RecordForm::is_linked).hint(80),
        ];
        Unlink "unlink" AnyRecords => [on_form(|form, ctx| form.unlink(ctx)).offered_when(RecordForm::is_linked)];
        CreateLinked "create-linked" "hint-create-linked" OneRecord => [
            on_form(|form, ctx| form.create_linked(String::new(), ctx))
                .offered_when(|form, ctx| is_writable(form, ctx) && form.link(ctx).is_some()),
            on(SearchScreen::create_missing).when(|search, _| search.is_picking()),
        ];
        ShowUses "show-uses" "hint-show-uses" OneRecord => [
            on_form(|form, ctx| uses::open(form.stored_id()?, ctx)).offered_when(is_stored),
            on(ValuesScreen::show_records).unlisted().hint(50).label(|_| tr!("values-records")),
            on_selected_id(uses::open),
        ];
    }
    Lists "commands-lists" {
        NextDatabase "next-database" "hint-next-database" AnyRecords => [
            on(|browser: &mut Browser, _| browser.next_database()),
            on(SearchScreen::next_database),
            on(SideBySide::swap).unlisted().hint(20).label(|_| tr!("merge-hint-swap")),
        ];
        SearchForm "search-form" "hint-search-form" AnyRecords => [
            on(SearchScreen::toggle_boxes).hint(40).label(SearchScreen::toggle_label),
        ];
        MakeWorklist "make-worklist" "hint-make-worklist" OneRecord => [
            on(|search: &mut SearchScreen, ctx| worklist::start(search.command(), None, search.ids()?, ctx))
                .when(has_results_to_edit).hint_when(50, |search, _| !search.is_picking()),
            on(|uses: &mut Uses, ctx| worklist::start(uses.title.clone(), None, uses.ids()?, ctx))
                .when(|_, ctx| ctx.store.can_edit_catalog()).hint(40),
            on(|list: &mut RecordList, ctx| worklist::start(list.title.clone(), None, list.numbers.clone(), ctx)).hint(40),
            on(Overview::make_worklist).when(Overview::has_selection),
            on(Preview::list_unlinked_headings).when(Preview::has_unlinked_headings)
                .hint(25).label(|_| tr!("linking-decide-rest")),
        ];
        PrintList "print-list" OneRecord => [
            on(printed_list::of_search).when(|search, ctx| search.has_selection(ctx) && !search.is_picking()),
            on(printed_list::of_uses),
            on(printed_list::of_file),
        ];
        LeaveOut "leave-out" "hint-leave-out" OneRecord => [
            on(PairList::toggle_dismissed).when(PairList::has_selection)
                .unlisted().hint_when(20, |_, ctx| ctx.store.can_edit_catalog()).label(PairList::dismissal_label),
            on(SideBySide::dismiss)
                .unlisted().hint_when(30, |_, ctx| ctx.store.can_edit_catalog()).label(|_| tr!("duplicates-hint-dismiss")),
            on(|values: &mut ValuesScreen, _| values.take_out()).hint(40).label(|_| tr!("values-take-out")),
            on(|preview: &mut Preview, _| preview.leave_out()).hint_when(20, Preview::has_changes),
            on(HeadingList::leave).hint_when(20, HeadingList::has_selection).label(|_| tr!("linking-leave-hint")),
        ];
    }
    Batch "commands-batch" {
        Overview "overview" "hint-overview" OneRecord => [already_open::<Overview>(), tool(overview::open)];
        ExportRecords "export-records" OneRecord => [
            on(|search: &mut SearchScreen, ctx| export::hits(search.ids()?, ctx))
                .when(|search, ctx| search.has_selection(ctx) && !search.is_picking()),
            on(|uses: &mut Uses, ctx| export::hits(uses.ids()?, ctx)),
            on(|overview: &mut Overview, ctx| overview.rule_and_records(ctx).map(|it| export::records(it.1, ctx)))
                .when(Overview::has_selection),
            tool(|ctx| ctx.store.numbers(&Default::default()).map(|all| export::records(all, ctx))),
        ];
        Worklists "worklists" OneRecord => [tool(worklist::pick)];
        IsbnWorklist "isbn-worklist" OneRecord => [tool(isbn_list::ask_for_file)];
        Recipe "recipe" "hint-recipe" OneRecord => [
            on(WorklistScreen::recipe_for_rest).when(WorklistScreen::has_records),
            on(RecipeForm::pick_step),
            on(|list: &mut RecordList, ctx| recipe::open(&list.title, list.numbers.clone(), ctx)),
            on(Overview::open_recipe).when(Overview::has_selection).hint(30),
            on(|search: &mut SearchScreen, ctx| search.ids().map(|ids| recipe::open(&search.command(), ids, ctx)))
                .when(has_results_to_edit),
            tool(|ctx| ctx.store.numbers(&Default::default()).map(|all| recipe::open(&tr!("recipe-all"), all, ctx))),
        ];
        Values "values" "hint-values" OneRecord => [
            on(|search: &mut SearchScreen, ctx| search.ids().map(|ids| values::open(Some(ids), ctx)))
                .when(has_results_to_edit),
            on(|list: &mut RecordList, ctx| values::open(Some(list.numbers.clone()), ctx)),
            tool(|ctx| values::open(None, ctx)),
        ];
        KeepRecipe "keep-recipe" "hint-keep-recipe" OneRecord => [on(RecipeForm::keep).hint(40)];
        Import "import" Never => [already_open::<ImportScreen>(), tool(import::open)];
        ExportSheet "export-sheet" OneRecord => [
            on(|search: &mut SearchScreen, ctx| sheet::export_hits(search.ids()?, ctx))
                .when(|search, ctx| search.has_selection(ctx) && !search.is_picking()),
            on(|uses: &mut Uses, ctx| sheet::export_hits(uses.ids()?, ctx)),
            on(|overview: &mut Overview, ctx| overview.rule_and_records(ctx).map(|it| sheet::export(it.1, ctx)))
                .when(Overview::has_selection),
            tool(|ctx| ctx.store.numbers(&Default::default()).map(|all| sheet::export(all, ctx))),
        ];
        ApplySheet "apply-sheet" OneRecord => [tool(sheet::take_back)];
        Duplicates "duplicates" Never => [
            already_open::<PairList>(),
            on(|search: &mut SearchScreen, ctx| search.ids().map(|ids| duplicates::open(Some(ids), ctx)))
                .when(has_results_to_edit),
            tool(|ctx| duplicates::open(None, ctx)),
        ];
        MergeWith "merge-with" Never => [
            on(|screen: &mut (dyn Screen + 'static), ctx| duplicates::merge_selected(screen, ctx))
                .when(|screen, ctx| duplicates::selected_number(screen, ctx).is_some()),
        ];
        NotDuplicate "not-duplicate" Never => [
            on(PairList::toggle_dismissed).when(PairList::has_selection),
            on(SideBySide::dismiss),
        ];
        SwapRecords "swap-records" Never => [on(SideBySide::swap)];
        UndoBatch "undo-batch" OneRecord => [tool(undo::open)];
        WorklistNext "worklist-next" "hint-worklist-next" OneRecord => [on(WorklistScreen::save_and_go_on).hint(1)];
        WorklistSkip "worklist-skip" "hint-worklist-skip" OneRecord => [on(WorklistScreen::skip).hint(2)];
        WorklistPrevious "worklist-previous" OneRecord => [on(WorklistScreen::previous)];
        WorklistFixRest "worklist-fix-rest" "hint-worklist-fix-rest" OneRecord => [
            on(WorklistScreen::fix_rest).when(WorklistScreen::has_records).hint(3),
            on(Overview::fix_all).when(Overview::has_selection).hint(20).label(|_| tr!("overview-fix-all")),
        ];
        MacroRecord "macro-record" Never => [global(|_, ctx| macros::toggle_recording(ctx)).when(is_in_record)];
        MacroPlay "macro-play" Never => [global(|_, ctx| macros::play(ctx)).when(is_in_record)];
        MacroPlayRest "macro-play-rest" Never => [on(WorklistScreen::play_on_rest).when(WorklistScreen::has_records)];
    }
    Typing "commands-typing" {
        InsertCharacter "insert-character" Never => [global(|_, ctx| characters::open(ctx))];
        ToggleCyrillic "toggle-cyrillic" Never => [global(|_, ctx| ctx.toggle_cyrillic())];
        NonSorting "non-sorting" AnyRecords => [
            on_typing(|form| form.editor.type_non_sorting_mark(&mut form.input)).offered_when(is_writable),
        ];
        NewLine "new-line" AnyRecords => [in_text()];
        Backspace "backspace" AnyRecords => [in_text(), on_key(|form| form.delete_text(Back, Letter)), to_widget()];
        Delete "delete" AnyRecords => [
            in_text(),
            on_key(|form| form.delete_text(Forward, Letter)),
            on(DraftList::ask_to_discard).unlisted().hint(20).label(|_| tr!("drafts-discard")),
            to_widget(),
        ];
        DeleteWord "delete-word" AnyRecords => [in_text(), on_key(|form| form.delete_text(Back, Word)), to_widget()];
        DeleteToEnd "delete-to-end" AnyRecords => [in_text(), on_key(|form| form.delete_text(Forward, Edge)), to_widget()];
        ClearValue "clear-value" AnyRecords => [on_key(|form| form.editor.set_text("")), to_widget()];
    }
    Moving "commands-moving" {
        Next "next" AnyRecords => [
            on(RecordForm::leave_isbn).when(RecordForm::is_on_isbn).unlisted(),
            on_key(|form| form.editor.tab(Forward)),
            to_widget(),
        ];
        Previous "previous" AnyRecords => [on_key(|form| form.editor.tab(Back)), to_widget()];
        Up "up" AnyRecords => [in_text(), on_key(|form| form.move_line(Back)), to_widget()];
        Down "down" AnyRecords => [in_text(), on_key(|form| form.move_line(Forward)), to_widget()];
        Left "left" AnyRecords => [in_text(), on_key(|form| form.move_in_text(Back, Letter)), to_widget()];
        Right "right" AnyRecords => [in_text(), on_key(|form| form.complete_or_move(Letter)), to_widget()];
        WordLeft "word-left" AnyRecords => [in_text(), on_key(|form| form.move_in_text(Back, Word)), to_widget()];
        WordRight "word-right" AnyRecords => [in_text(), on_key(|form| form.move_in_text(Forward, Word)), to_widget()];
        Home "home" AnyRecords => [in_text(), on_key(|form| form.move_in_text(Back, Edge)), to_widget()];
        End "end" AnyRecords => [in_text(), on_key(|form| form.complete_or_move(Edge)), to_widget()];
        PageUp "page-up" AnyRecords => [in_text(), on_key(|form| form.move_page(Back)), to_widget()];
        PageDown "page-down" AnyRecords => [in_text(), on_key(|form| form.move_page(Forward)), to_widget()];
        Top "top" AnyRecords => [in_text(), on_key(|form| form.editor.go_to_edge(Back)), to_widget()];
        Bottom "bottom" AnyRecords => [in_text(), on_key(|form| form.editor.go_to_edge(Forward)), to_widget()];
        NextField "next-field" AnyRecords => [on_editor(|editor| editor.move_to_field(Forward))];
        PreviousField "previous-field" AnyRecords => [on_editor(|editor| editor.move_to_field(Back))];
    }
}
