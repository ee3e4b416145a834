//! `maska fix`: a recipe over the catalogue or a file, as a preview unless it is applied.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};

use super::context::select;
use super::input::InputOptions;
use super::output::Output;
use super::work::{ScanProgress, report_left_out, with_progress};
use super::{Context, Outcome, print_message};
use crate::batch::{Correction, Recipe, RecipeRun, SheetChanges, UnlinkedHeadings};
use crate::check::Finding;
use crate::compare;
use crate::letters::{printable, without_non_sorting_marks};
use crate::practice::Practice;
use crate::record::RecordId;
use crate::store::{BatchResult, Destination, Scanned, UserData};

#[derive(clap::Args)]
#[command(after_help = STEPS)]
#[command(group = clap::ArgGroup::new("what").required(true))]
pub(super) struct Args {
    /// The file to correct in place; - is standard input [default: the catalogue]
    pub(super) file: Option<PathBuf>,
    /// A recipe: a TOML file, or a name from --list
    #[arg(long, short, value_name = "RECIPE", group = "what")]
    recipe: Option<PathBuf>,
    /// A step, such as 'delete 992'; several run in order
    #[arg(short = 'e', long = "step", value_name = "STEP", group = "what")]
    steps: Vec<String>,
    /// A spreadsheet whose header names subfields; its first column, ID or a subfield, finds the record
    #[arg(long, value_name = "SHEET", group = "what")]
    table: Option<PathBuf>,
    /// List the recipes that can be named
    #[arg(long, group = "what")]
    list: bool,
    /// Only the records that this search command finds
    #[arg(long)]
    query: Option<String>,
    /// Leave these records as they are: IDs in the catalogue, numbers in a file
    #[arg(long, value_name = "N", value_delimiter = ',')]
    leave_out: Vec<RecordId>,
    /// Preview only the counts and the refusals
    #[arg(long)]
    summary: bool,
    /// Make the changes
    #[arg(long)]
    pub(super) apply: bool,
    #[command(flatten)]
    input: InputOptions,
}

const STEPS: &str = r#"Steps:
  set 100h to srp                      move 70Xc to f
  add 7024 "730" when no 4             copy 101a to 100h
  add 300 ## $a Cover title            change 300 to 320
  delete 702 whose 4 is 730            change 225 ind1 to 1
  replace 210a "Bgd" with "Beograd"    change case of 70Xa to title
  replace 215d pattern "(\d)cm" with "$1 cm"
  map 101a scr to srp, scc to srp      transliterate 610a to latin
  map 210c through "publishers.csv"    normalize
  drop empty subfields                 trim
  strip punctuation                    fix B121
  set 702c to "prev." in the 702 whose 4 is 730
  link 70X                             remove repeats
  split 700a at "," into a b           join 215a with ", "
  sort fields                          sort 610 by a
  delete record when 001a is d         set 300a to "{210c}, {210d}""#;

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    if args.list {
        return list(context);
    }
    let practice = context.practice()?;
    let mut recipe = match &args.recipe {
        Some(name) => Recipe::load(name, &practice)?,
        None => Recipe::of_steps(&args.steps, &practice)
            .map_err(|(at, error)| anyhow!("{}: {error}", tr!("fix-step", number = at + 1)))?,
    };
    recipe.notes().iter().for_each(print_message);
    let (file, mut piped) = (args.file.as_deref(), Output::stdout());
    let is_piped = args.apply && file == Some(Path::new("-"));
    let destination = match (args.apply, is_piped) {
        (false, _) => Destination::Nowhere,
        (true, true) => Destination::Stream(&mut piped),
        (true, false) => Destination::in_place(file)?,
    };
    let store = &context.stores(file.as_slice(), &args.input)?.remove(0);
    let selection = &select(store, args.query.as_deref())?;
    let mut rows_left_out = Vec::new();
    if let Some(path) = &args.table {
        let read = |encoding| {
            let progress = &mut ScanProgress::new(store.name());
            SheetChanges::read(path, encoding, store, selection, &practice, progress)
        };
        // With a file of records, the encoding that is named may be only that file's.
        let sheet = match (file, args.input.encoding) {
            (Some(_), named @ Some(_)) => read(None).or_else(|_| read(named))?,
            (_, named) => read(named)?,
        };
        sheet.notes.iter().for_each(print_message);
        rows_left_out = sheet.rows_left_out();
        recipe = Recipe::of_sheet(sheet);
    }
    let run = RecipeRun {
        recipe: &recipe,
        practice: &practice,
        store,
        selection,
        left_out: &args.leave_out,
    };

    let (mut out, mut unmatched) = (Output::stdout(), args.leave_out.clone());
    let (batch, mut summary, damaged) = run.run(
        destination,
        &mut ScanProgress::new(store.name()),
        |before, correction| args.describe(before, correction, &practice),
        |number, correction, text| {
            unmatched.retain(|left_out| *left_out != number);
            args.print_change(text, correction, &mut out)
        },
    )?;
    piped.finish()?;
    out.flush()?;
    // Such a number may be mistyped, and the record that was meant would then be changed.
    if !unmatched.is_empty() {
        let numbers: Vec<String> = unmatched.iter().map(RecordId::to_string).collect();
        bail!(tr!("fix-not-changing", ids = numbers.join(", ")));
    }

    let (mut has_faults, mut undo_hint) =
        (damaged + summary.refused + rows_left_out.len() > 0, None);
    if args.apply {
        let note = args.note();
        let BatchResult { applied, backup } =
            with_progress(|progress| batch.apply(&note, progress))?;
        has_faults |= report_left_out(&applied) == Outcome::Faults;
        summary.discount(&applied);
        undo_hint = (applied.change.map(|batch| tr!("fix-applied", batch = batch.to_string())))
            .or(backup.map(|path| tr!("fix-backup", path = path.display())));
    }
    let unlinked = &summary.remarks.unlinked;
    let worklist_hint = (args.apply && !is_piped && !unlinked.is_empty()).then(|| {
        keep_worklist(
            unlinked,
            &args.note(),
            file.and_then(|it| it.canonicalize().ok()).unwrap_or_else(|| store.path()),
        )
    });
    let headings = unlinked.sorted().into_iter().filter(|_| !args.summary);
    let report = [
        rows_left_out,
        headings.flat_map(|it| it.lines()).collect(),
        summary.sentences(args.apply),
        recipe.unused_rows(),
        undo_hint.into_iter().chain(worklist_hint).collect(),
    ]
    .concat();
    let print = |mut out: Output| {
        report.iter().try_for_each(|sentence| writeln!(out, "{}", printable(sentence)))?;
        out.finish()
    };
    let printed = if is_piped { Ok(()) } else { print(out) };
    // A change that was made must be reported somewhere, even if standard output has failed.
    if is_piped || (args.apply && summary.changed > 0 && printed.is_err()) {
        report.iter().for_each(print_message);
    }
    printed?;
    if !args.apply && summary.changed > 0 {
        print_message(tr!("fix-preview-only"));
    }
    Ok(Outcome::faults_if(has_faults))
}

/// Keeps the headings for the editor, and returns a sentence that says so, or why it failed.
fn keep_worklist(headings: &UnlinkedHeadings, note: &str, source: PathBuf) -> String {
    let mut list = headings.worklist(note, source);
    let folder = crate::config::data_folder().ok_or_else(|| anyhow!(tr!("edit-no-data-folder")));
    match folder.and_then(|folder| UserData { folder }.start_worklist(&mut list)) {
        Ok(()) => tr!("linking-worklist-kept", name = list.name),
        Err(error) => tr!("linking-worklist-failed", reason = format!("{error:#}")),
    }
}

fn list(context: &Context) -> Result<Outcome> {
    let (recipes, mut out) = (Recipe::list(&context.config), Output::stdout());
    let width = recipes.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    for (name, summary) in recipes {
        writeln!(out, "{}", printable(format!("{name:width$}  {summary}").trim_end()))?;
    }
    out.finish().map(|()| Outcome::Done)
}

impl Args {
    /// What the history calls the batch.
    fn note(&self) -> String {
        self.recipe
            .as_ref()
            .or(self.table.as_ref())
            .map_or_else(|| self.steps.join("; "), |name| name.display().to_string())
    }

    fn shows_changes(&self) -> bool {
        !self.apply && !self.summary
    }

    /// A change's title and, in a full preview, its differences and findings. It is empty for a
    /// change that is not shown.
    fn describe(&self, scanned: &Scanned, correction: &Correction, practice: &Practice) -> String {
        let Scanned { number, record: before, .. } = *scanned;
        let title = || {
            let record = match before.id().filter(|_| self.file.is_some()) {
                Some(id) => tr!("fix-record-with-id", number = number, id = id),
                None => tr!("fix-record", number = number),
            };
            let heading = practice.displays.heading(before, &correction.mask);
            printable(format!("{record}  {}", without_non_sorting_marks(&heading)).trim_end())
                .into_owned()
        };
        match correction.refusal {
            _ if self.leave_out.contains(&number) => String::new(),
            _ if self.shows_changes() => {
                let line = |verb: String, finding: &Finding| {
                    let Finding { severity, rule, place, message, .. } = finding;
                    format!(
                        "  {verb} {severity} {rule} {}\n",
                        printable(format!("{place} {message}").trim())
                    )
                };
                let mut text = title() + "\n";
                // A record that is not deleted after all loses nothing.
                if correction.deletion.is_none() || correction.refusal.is_none() {
                    text += &compare::to_text(&compare::differences(before, &correction.record));
                }
                text.extend(correction.mended.iter().map(|it| line(tr!("batch-mends"), it)));
                text.extend(correction.caused.iter().map(|it| line(tr!("batch-causes"), it)));
                text
            }
            Some(_) => title() + "\n",
            None => String::new(),
        }
    }

    /// Prints a change's description, with its notes and the reason if it is refused.
    fn print_change(
        &self,
        mut text: String,
        correction: &Correction,
        out: &mut Output,
    ) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        let notes = if self.shows_changes() { correction.notes() } else { Vec::new() };
        let refusal = correction.refusal.iter().map(|it| tr!("batch-refused", reason = it));
        text.extend(
            notes.into_iter().chain(refusal).map(|line| format!("  {}\n", printable(&line))),
        );
        text.extend(self.shows_changes().then_some('\n'));
        match self.apply {
            true => print_message(text),
            false => out.write_all(text.as_bytes())?,
        }
        Ok(())
    }
}
