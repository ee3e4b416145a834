//! Writing a list of records to a spreadsheet, and taking an edited one back as a batch.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};

use super::job::Job;
use super::pending::PendingBatch;
use super::preview::Preview;
use crate::batch::{Recipe, SheetChanges, SheetForm, SheetLayout, SheetWriter};
use crate::catalog::{CatalogError, Progress, ProgressUpdate, Stage};
use crate::codec::AtomicFile;
use crate::record::{RecordId, Tag};
use crate::store::{Selection, Store, Unreadable};
use crate::tui::screens::output_file;
use crate::tui::widgets::{Dialog, Pager, Prompt, WrappedLine};
use crate::tui::{Command, Context};

/// The records to write, and where they are.
struct Records {
    store: Store,
    numbers: Vec<RecordId>,
}

/// Writes these records of the catalogue, or of the file that is being edited.
pub(crate) fn export(numbers: Vec<RecordId>, ctx: &mut Context) {
    ask_for_columns(Records { store: ctx.store.clone(), numbers }, "", None, ctx);
}

/// Writes the hits of a search, which are in the catalogue even while a file is being edited.
pub(crate) fn export_hits(numbers: Vec<RecordId>, ctx: &mut Context) -> Result<()> {
    let store = Store::of_catalog(Arc::clone(ctx.store.catalog()?));
    ask_for_columns(Records { store, numbers }, "", None, ctx);
    Ok(())
}

fn ask_for_columns(records: Records, typed: &str, mistake: Option<String>, ctx: &mut Context) {
    let title = tr!("sheet-export-title", count = records.numbers.len());
    let text = mistake.unwrap_or_else(|| tr!("sheet-ask-columns"));
    ctx.ask_then(Prompt::new(title, &text).with_text(typed), move |typed, ctx| {
        match SheetLayout::new(&typed) {
            Ok(layout) => ask_for_rows(records, layout, ctx),
            Err(error) => ask_for_columns(records, &typed, Some(error.to_string()), ctx),
        }
        Ok(())
    });
}

fn ask_for_rows(records: Records, layout: SheetLayout, ctx: &mut Context) {
    let first = records.numbers.first().and_then(|&it| records.store.get(it).ok()?);
    let masks = || ctx.practice.definitions.masks();
    let repeats = |&tag: &Tag| match first.as_ref().filter(|it| it.mask.format.field(tag).is_some())
    {
        Some(opened) => opened.mask.repeatable(tag),
        None => masks().any(|mask| mask.format.field(tag).is_some_and(|it| it.repeatable)),
    };
    let tags: Vec<Tag> = layout.tags().into_iter().filter(repeats).collect();
    if tags.is_empty() {
        return ask_for_file(records, layout, ctx);
    }
    let dialog = Dialog::new(tr!("sheet-ask-rows"), "").choice(tr!("sheet-row-per-record"), None);
    let add =
        |dialog: Dialog<_>, tag| dialog.choice(tr!("sheet-row-per-field", tag = tag), Some(tag));
    ctx.ask_then(tags.into_iter().fold(dialog, add), move |tag, ctx| {
        layout.with_row_per(tag).map(|layout| ask_for_file(records, layout, ctx))
    });
}

fn ask_for_file(records: Records, layout: SheetLayout, ctx: &mut Context) {
    let prompt = Prompt::new(tr!("print-write"), &tr!("sheet-ask-new-file"));
    ctx.ask_then(prompt, move |name, ctx| {
        ensure!(!name.is_empty(), tr!("print-no-name"));
        let (name, form) = match name.to_lowercase().rsplit_once('.') {
            Some((_, "csv")) => (name, SheetForm::Csv { has_byte_order_mark: true }),
            Some((_, "xlsx")) => (name, SheetForm::Xlsx),
            _ => (name + ".xlsx", SheetForm::Xlsx),
        };
        output_file::begin(&name, ctx, move |file, path, ctx| {
            let note = layout.note_on_columns(&ctx.practice.definitions);
            let job = Job::start(tr!("print-write"), ctx, move |_, progress| {
                write(&records, &layout, form, (file, path), progress)
            });
            ctx.ask_then(job, move |written, ctx| {
                let mut sentences = written?;
                sentences.extend(note);
                match &sentences[..] {
                    [done] => ctx.inform(done.as_str()),
                    _ => ctx.open(Pager::new(tr!("print-write"), lines(sentences))),
                }
                Ok(())
            });
            Ok(())
        })
    });
}

/// Returns a sentence that says that it is written, and then those on what the sheet lacks.
fn write(
    Records { store, numbers }: &Records,
    layout: &SheetLayout,
    form: SheetForm,
    (mut file, path): (AtomicFile, PathBuf),
    progress: Progress,
) -> Result<Vec<String>> {
    let mut writer = SheetWriter::new(layout, form, &mut file)?;
    let (mut notes, mut unreadable) = (Vec::new(), Vec::new());
    for (done, &number) in numbers.iter().enumerate() {
        let update = ProgressUpdate { stage: Stage::Checking, done, total: numbers.len() };
        ensure!(progress(update), CatalogError::Cancelled);
        match store.get(number) {
            Err(error) if error.is::<Unreadable>() => unreadable.push(number),
            opened => match opened? {
                Some(it) => writer.add(layout.rows(number, &it.record, &it.mask))?,
                None => notes.push(tr!("show-deleted", id = number)),
            },
        }
    }
    let written = writer.finish()?;
    file.commit().map_err(|error| anyhow!("{}: {error}", path.display()))?;
    notes.insert(0, tr!("sheet-written", count = written.rows, path = path.display()));
    notes.extend(super::unreadable_note(&unreadable));
    Ok([notes, written.left_out, written.notes].concat())
}

/// Asks for a sheet, names the rows that it has to leave out, and previews the rest.
pub(crate) fn take_back(ctx: &mut Context) {
    let prompt = Prompt::new(Command::ApplySheet.label(), &tr!("sheet-ask-file"));
    ctx.ask_then(prompt, |name, ctx| {
        ensure!(!name.is_empty(), tr!("print-no-name"));
        let (path, practice) = (output_file::path_of(&name)?, Arc::clone(&ctx.practice));
        let job = Job::start(Command::ApplySheet.label(), ctx, move |store, mut progress| {
            SheetChanges::read(&path, None, &store, &Selection::default(), &practice, &mut progress)
        });
        ctx.ask_then(job, move |changes, ctx| {
            match changes {
                Ok(changes) => show(changes, name, ctx),
                // What is wrong with a sheet takes more than the status line to say.
                Err(error) if error.downcast_ref::<CatalogError>().is_none() => {
                    ctx.open(Dialog::notice(Command::ApplySheet.label(), &format!("{error:#}")));
                }
                Err(error) => return Err(error),
            }
            Ok(())
        });
        Ok(())
    });
}

fn show(changes: SheetChanges, name: String, ctx: &mut Context) {
    let (left_out, counts, title) = (changes.rows_left_out(), changes.counts(), name.clone());
    let preview = move |ctx: &mut Context| {
        let numbers = changes.numbers().into();
        ctx.open(Preview::new(PendingBatch::of_recipe(Recipe::of_sheet(changes), name, numbers)));
    };
    if left_out.is_empty() {
        return preview(ctx);
    }
    let text = lines([vec![counts, String::new()], left_out].concat());
    let pager = Pager::new(format!("{} › {title}", tr!("sheet-left-out-title")), text);
    ctx.ask_then(pager.offer(Command::Accept, tr!("sheet-preview-rest")), move |_, ctx| {
        preview(ctx);
        Ok(())
    });
}

fn lines(sentences: Vec<String>) -> Vec<WrappedLine> {
    sentences.into_iter().map(|sentence| WrappedLine::new(sentence).hanging(2)).collect()
}
