//! Importing a file in the editor: a few questions, a preview of every record, and the import.

mod file;
#[cfg(test)]
mod tests;
mod view;

use std::sync::Arc;

use anyhow::{Result, ensure};

use crate::catalog::{Fate, ImportOptions, ImportOutcome, ImportedRecord, MatchBy, OnTakenId};
use crate::codec::Encoding;
use crate::config::Action;
use crate::letters::printable;
use crate::tui::batch::job::Job;
use crate::tui::screens::output_file::path_of;
use crate::tui::widgets::{Dialog, ListCursor, Pager, Prompt, WrappedLine};
use crate::tui::{Command, Context, KeymapSection};
use file::{EncodingError, IncomingFile};

/// The preview of an import.
pub(crate) struct ImportScreen {
    file: Arc<IncomingFile>,
    options: ImportOptions,
    outcome: ImportOutcome,
    /// The positions of the records in the list. Those that need a look come first.
    rows: Vec<usize>,
    cursor: ListCursor,
}

pub(crate) fn open(ctx: &mut Context) -> Result<()> {
    ensure!(ctx.store.can_edit_catalog(), tr!("import-needs-catalog"));
    ctx.ask_then(Prompt::new(Command::Import.label(), &tr!("import-file-name")), |name, ctx| {
        ensure!(!name.is_empty(), tr!("print-no-name"));
        read(name, None, ctx);
        Ok(())
    });
    Ok(())
}

fn read(name: String, encoding: Option<Encoding>, ctx: &mut Context) {
    let path = match path_of(&name) {
        Ok(path) => path,
        Err(refusal) => return ctx.warn(refusal.to_string()),
    };
    let job = Job::start(Command::Import.label(), ctx, move |store, progress| {
        IncomingFile::read(&path, encoding, store.catalog()?, progress)
    });
    ctx.ask_then(job, move |file, ctx| {
        let file = match file {
            Ok(file) => Arc::new(file),
            Err(error) => {
                let EncodingError(reason) = error.downcast()?;
                ask_encoding(name, &reason, ctx);
                return Ok(());
            }
        };
        if let ([], [reason, ..], true) = (&file.records[..], &file.unread[..], file.may_be_misread)
        {
            ask_encoding(name, reason, ctx);
            return Ok(());
        }
        let is_empty = || file.unread.first().cloned().unwrap_or_else(|| tr!("import-empty-file"));
        ensure!(!file.records.is_empty(), "{name}: {}", is_empty());
        ctx.ask_then(match_question(&file), move |match_by, ctx| {
            let Some(match_by) = match_by else {
                ask_encoding(name, "", ctx);
                return Ok(());
            };
            ctx.ask_then(existing_question(), move |existing, ctx| {
                let options =
                    ImportOptions { existing, match_by, files: vec![name], ..Default::default() };
                ctx.ask_then(run(&file, &options, ctx), move |outcome, ctx| {
                    let (outcome, rows, cursor) = (outcome?, Vec::new(), ListCursor::default());
                    let mut screen = ImportScreen { file, options, outcome, rows, cursor };
                    screen.sort_rows();
                    ctx.open(screen);
                    Ok(())
                });
                Ok(())
            });
            Ok(())
        });
        Ok(())
    });
}

/// Asks for the file's encoding, and starts again with it. `reason` says why, and may be empty.
fn ask_encoding(name: String, reason: &str, ctx: &mut Context) {
    // The reader's last sentence may be advice for the command line.
    let reason = match reason.rsplit_once(". ") {
        Some((start, last)) if last.contains("--encoding") => format!("{start}."),
        _ => reason.to_owned(),
    };
    let text = format!("{} {}", printable(&reason), tr!("import-ask-encoding"));
    let mut question = Dialog::new(Command::Import.label(), text.trim_start());
    // UTF-16 is always recognised.
    for encoding in Encoding::ALL.into_iter().filter(|it| *it != Encoding::Utf16) {
        question = question.choice(encoding.to_string(), encoding);
    }
    ctx.ask_then(question, move |encoding, ctx| {
        read(name, Some(encoding), ctx);
        Ok(())
    });
}

/// The answer is none if the file is to be read again, in another encoding.
fn match_question(file: &IncomingFile) -> Dialog<Option<MatchBy>> {
    let mut question = Dialog::new(Command::Import.label(), &tr!("import-ask-match"))
        .choice(tr!("import-by-isbn"), Some(MatchBy::Isbn))
        .choice(tr!("import-by-issn"), Some(MatchBy::Issn))
        .choice(tr!("import-by-035"), Some(MatchBy::OtherSystem));
    if !file.is_converted {
        question = question.choice(tr!("import-by-id"), Some(MatchBy::Id));
    }
    if file.may_be_misread { question.choice(tr!("import-other-encoding"), None) } else { question }
}

fn existing_question() -> Dialog<OnTakenId> {
    Dialog::new(Command::Import.label(), &tr!("import-ask-existing"))
        .choice(tr!("import-existing-skip"), OnTakenId::Skip)
        .choice(tr!("import-existing-update"), OnTakenId::Update)
        .choice(tr!("import-existing-replace"), OnTakenId::Replace)
        .choice(tr!("import-existing-renumber"), OnTakenId::Renumber)
}

/// Starts the preview or, if the options say that it was agreed to, the import.
fn run(file: &Arc<IncomingFile>, options: &ImportOptions, ctx: &Context) -> Job<ImportOutcome> {
    let (file, options) = (Arc::clone(file), options.clone());
    Job::start(Command::Import.label(), ctx, move |store, progress| {
        file.import(store.catalog()?, &options, progress)
    })
}

impl ImportScreen {
    fn sort_rows(&mut self) {
        let records = &self.outcome.records;
        self.rows = (0..records.len()).collect();
        self.rows.sort_by_key(|&at| match records[at].fate {
            Fate::Ambiguous | Fate::Refused => 0,
            _ if records[at].has_conflict => 1,
            _ => 2,
        });
    }

    fn selected(&self) -> Option<(usize, &ImportedRecord)> {
        let at = *self.rows.get(self.cursor.selected)?;
        Some((at, self.outcome.records.get(at)?))
    }

    fn preview_again(&mut self, options: ImportOptions, ctx: &mut Context) {
        ctx.ask(run(&self.file, &options, ctx), move |screen: &mut Self, outcome, _| {
            (screen.outcome, screen.options) = (outcome?, options);
            // After a decision the rows stay where they are.
            if screen.options.chosen.is_empty() {
                screen.sort_rows();
            }
            Ok(())
        });
    }

    /// Asks the two questions again.
    pub(crate) fn change_options(&mut self, ctx: &mut Context) {
        ctx.ask(match_question(&self.file), |screen: &mut Self, match_by, ctx| {
            let Some(match_by) = match_by else {
                ctx.close();
                ask_encoding(screen.options.files.concat(), "", ctx);
                return Ok(());
            };
            ctx.ask(existing_question(), move |screen: &mut Self, existing, ctx| {
                let files = screen.options.files.clone();
                let options = ImportOptions { existing, match_by, files, ..Default::default() };
                screen.preview_again(options, ctx);
                Ok(())
            });
            Ok(())
        });
    }

    fn needs_decision(&self) -> bool {
        self.selected().is_some_and(|(at, record)| {
            record.fate == Fate::Ambiguous || self.options.chosen.contains_key(&at)
        })
    }

    pub(crate) fn accept_label(&self) -> String {
        if self.needs_decision() { tr!("import-decide") } else { tr!("preview-whole") }
    }

    /// Asks what an ambiguous record is, and shows any other whole.
    pub(crate) fn accept(&mut self, ctx: &mut Context) -> Result<()> {
        let Some((at, record)) = self.selected() else { return Ok(()) };
        if !self.needs_decision() {
            ctx.open(Pager::new(record.heading.clone(), self.describe(at, ctx)));
            return Ok(());
        }
        let catalog = ctx.store.catalog()?;
        let mut question = Dialog::new(tr!("import-decide"), &record.heading)
            .choice(tr!("import-decide-leave"), None)
            .choice(tr!("import-decide-new"), Some(None));
        for &id in &record.candidates {
            let heading = catalog.heading(&catalog.require(id)?);
            let heading = printable(&heading);
            let label = tr!("import-decide-ours", id = id, heading = &*heading);
            question = question.choice(label, Some(Some(id)));
        }
        ctx.ask(question, move |screen: &mut Self, decision, ctx| {
            let mut options = screen.options.clone();
            match decision {
                Some(decision) => options.chosen.insert(at, decision),
                None => options.chosen.remove(&at),
            };
            screen.preview_again(options, ctx);
            Ok(())
        });
        Ok(())
    }

    /// Shows the whole report, of which the top of the screen has only the counts.
    pub(crate) fn show_report(&mut self, ctx: &mut Context) {
        ctx.open(Pager::new(tr!("import-report"), self.report(&self.outcome)));
    }

    fn report(&self, outcome: &ImportOutcome) -> Vec<WrappedLine> {
        let mut sentences = outcome.sentences();
        for record in outcome.records.iter().filter(|it| it.fate.is_left_out() || it.has_conflict) {
            sentences.push(format!("{}. {}", record.line(), record.notes.join(" ")));
        }
        let all = sentences.iter().chain(&self.file.unread).chain(&self.file.notes);
        all.map(|it| WrappedLine::new(printable(it).into_owned()).hanging(2)).collect()
    }

    pub(crate) fn apply(&mut self, ctx: &mut Context) -> Result<()> {
        ensure!(self.outcome.applied.changed > 0, tr!("preview-nothing"));
        ctx.store.require_permission(Action::Batch)?;
        let previewed = Some(self.outcome.overwritten.clone());
        let options = ImportOptions { previewed, ..self.options.clone() };
        ctx.ask(run(&self.file, &options, ctx), |screen: &mut Self, outcome, ctx| {
            let outcome = outcome?;
            let mut report = screen.report(&outcome);
            let key = ctx.key_for(Command::UndoBatch, KeymapSection::Record);
            let undo = outcome.applied.change.map(|it| tr!("preview-batch", batch = it, key = key));
            report.extend(undo.map(WrappedLine::new));
            ctx.replace(Pager::new(tr!("import-report"), report));
            Ok(())
        });
        Ok(())
    }
}
