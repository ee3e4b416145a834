//! `maska fix`: a recipe over the catalogue or a file, as a preview unless it is applied.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, anyhow, bail};
use rustc_hash::FxHashSet;

use super::hosts::Hosts;
use super::input::InputOptions;
use super::output::Output;
use super::work::{tell_left_out, through_hits, with_progress};
use super::{Context, Outcome, tell};
use crate::batch::{self, BatchContext, Correction, FileRecords, Recipe, Tally};
use crate::catalog::{Entry, Query};
use crate::check::Finding;
use crate::codec::{self, AtomicFile};
use crate::compare;
use crate::letters::{printable, without_non_sorting_marks};
use crate::practice::Practice;
use crate::record::{Record, RecordId};

#[derive(clap::Args)]
#[command(after_help = STEPS)]
#[command(group = clap::ArgGroup::new("what").required(true))]
pub(super) struct Args {
    /// The file to correct in place; - is standard input [default: the catalogue]
    file: Option<PathBuf>,
    /// A recipe: a TOML file, or a name from --list
    #[arg(long, short, value_name = "RECIPE", group = "what")]
    recipe: Option<PathBuf>,
    /// A step, such as 'delete 992'; several run in order
    #[arg(short = 'e', long = "step", value_name = "STEP", group = "what")]
    steps: Vec<String>,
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
    apply: bool,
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
  set 702c to "prev." in the 702 whose 4 is 730"#;

/// A record that the recipe changes, with its part of the preview.
struct ProposedChange {
    number: RecordId,
    correction: Correction,
    left_out: bool,
    /// Its title and, in a full preview, its differences and findings. Empty if it is not shown.
    text: String,
}

/// Counts the proposed changes and prints them.
struct Report<'a> {
    args: &'a Args,
    recipe: &'a Recipe,
    out: Output,
    tally: Tally,
    /// The numbers in `--leave-out` for which the recipe has proposed no change so far.
    unmatched: Vec<RecordId>,
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    if args.list {
        return list(context);
    }
    let practice = context.practice()?;
    let recipe = match &args.recipe {
        Some(name) => Recipe::load(name, &practice)?,
        None => Recipe::of_steps(&args.steps, &practice)
            .map_err(|(at, error)| anyhow!("{}: {error}", tr!("fix-step", number = at + 1)))?,
    };
    recipe.notes().iter().for_each(tell);
    let unmatched = args.leave_out.clone();
    let report = Report {
        args: &args,
        recipe: &recipe,
        out: Output::stdout(),
        tally: Tally::default(),
        unmatched,
    };
    match &args.file {
        Some(path) => fix_file(path, &recipe, report, context),
        None => fix_catalog(&recipe, report, context),
    }
}

fn list(context: &Context) -> Result<Outcome> {
    let (recipes, mut out) = (Recipe::shelf(&context.config), Output::stdout());
    let width = recipes.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    for (name, summary) in recipes {
        writeln!(out, "{}", printable(format!("{name:width$}  {summary}").trim_end()))?;
    }
    out.finish().map(|()| Outcome::Done)
}

fn fix_catalog(recipe: &Recipe, mut report: Report, context: &Context) -> Result<Outcome> {
    let (args, catalog) = (report.args, context.required_catalog()?);
    let query = args.query.as_ref().map(|text| context.query(&catalog, text, None));
    let query = query.transpose()?.unwrap_or_else(Query::all);
    let practice = catalog.practice();
    let propose = |(_, entry): (usize, Entry)| {
        let surroundings = BatchContext { practice, mask: &entry.mask, others: &*catalog };
        let mut correction = recipe.correct(&entry.record, surroundings)?;
        Some(correction.check_other_records(entry.id, &catalog).map(|()| {
            (entry.revision(), args.change(entry.id, &entry.record, correction, practice))
        }))
    };
    let mut batch = catalog.batch();
    let work = |run: Vec<_>| (run.len(), run.into_iter().filter_map(propose).collect::<Vec<_>>());
    through_hits(&catalog, &query, work, |(count, changes)| {
        report.tally.records += count;
        for change in changes {
            let (revision, change) = change?;
            if report.add(&change)? && args.apply {
                batch.put(revision, &change.correction.record, &change.correction.mask)?;
            }
        }
        Ok(())
    })?;
    report.check_left_out()?;
    if !args.apply {
        return report.finish(None, false);
    }
    let named = args.recipe.as_ref().map(|name| name.display().to_string());
    let note = named.unwrap_or_else(|| args.steps.join("; "));
    let applied = with_progress(|progress| batch.apply(&note, progress))?;
    let has_skipped = tell_left_out(&applied) == Outcome::Faults;
    report.tally.changed = applied.changed;
    let undo = applied.change.map(|batch| tr!("fix-applied", batch = batch.to_string()));
    report.finish(undo, has_skipped)
}

fn fix_file(
    path: &Path,
    recipe: &Recipe,
    mut report: Report,
    context: &Context,
) -> Result<Outcome> {
    let (args, practice) = (report.args, context.practice()?);
    let named = |error: codec::Error| anyhow!("{}: {error}", path.display());
    let is_piped = args.apply && path == Path::new("-");
    // The replacement starts before the file is read, so that it notices another program's write.
    let replacement = (args.apply && !is_piped && path.exists()).then(|| AtomicFile::begin(path));
    let mut replacement = replacement.transpose().map_err(named)?;
    let mut input = args.input.open(path)?;
    let stored = input.stored()?;
    let form = stored.reader().form();
    if !form.is_writable() {
        bail!("{}: {}", input.name, tr!("codec-read-only-form", form = form.to_string()));
    }
    let found = args.query.as_ref().map(|query| batch::search_stored(&stored, query, &practice));
    let selected: Option<FxHashSet<usize>> = found.transpose()?.map(|found| {
        found.notes.iter().for_each(tell);
        found.numbers.into_iter().collect()
    });
    let others = Hosts::beside_catalog(std::slice::from_mut(&mut input), context)?;

    let work = |entry: codec::Entry, slot: &mut codec::RecordSlot| {
        let (record, number) = (entry.record?, entry.place.number);
        if selected.as_ref().is_some_and(|selected| !selected.contains(&number)) {
            return Ok(RecordOutcome::NotSelected);
        }
        let mask = practice.definitions.mask_for(&record);
        let surroundings = BatchContext { practice: &practice, mask, others: &others };
        let Some(mut correction) = recipe.correct(&record, surroundings) else {
            return Ok(RecordOutcome::Unchanged);
        };
        let number = RecordId(number as i64);
        if correction.refusal.is_none() && !args.leave_out.contains(&number) {
            correction.refusal = slot.replace(&correction.record).err().map(|it| it.to_string());
        }
        let mut change = args.change(number, &record, correction, &practice);
        if !change.correction.concerns_others {
            // The slot has its own copy, and memory is freed faster by the thread that allocated it.
            change.correction.record = Record::default();
        }
        Ok(RecordOutcome::Changed(Box::new(change)))
    };
    let (name, mut damaged) = (input.name.clone(), false);
    let mut rest_of_file = FileRecords::new(stored, Arc::clone(&practice));
    let sink = |outcome: Result<RecordOutcome, codec::Damage>| {
        report.tally.records += usize::from(matches!(
            outcome,
            Ok(RecordOutcome::Unchanged | RecordOutcome::Changed(_))
        ));
        match outcome {
            Ok(RecordOutcome::Changed(mut change)) => {
                rest_of_file.check(change.number, &mut change.correction)?;
                report.add(&change)?;
            }
            Ok(RecordOutcome::Unchanged | RecordOutcome::NotSelected) => {}
            Err(damage) => {
                damaged = true;
                super::input::tell_about(&name, damage);
            }
        }
        Ok(())
    };
    let mut piped = Output::stdout();
    let out: &mut dyn Write = match &mut replacement {
        Some(replacement) => replacement,
        None if is_piped => &mut piped,
        None => &mut std::io::sink(),
    };
    input.rewrite(out, work, sink).or_else(|error| match replacement {
        Some(_) => Err(named(codec::Error::Write(error.downcast()?))),
        None => Err(error),
    })?;
    piped.finish()?;
    report.check_left_out()?;
    let replacement = replacement.filter(|_| report.tally.changed > 0);
    let backup = replacement.map(AtomicFile::commit_with_backup).transpose().map_err(named)?;
    report.finish(
        backup.map(|path| tr!("fix-backup", path = path.display())),
        damaged || input.is_cut_short,
    )
}

enum RecordOutcome {
    NotSelected,
    Unchanged,
    Changed(Box<ProposedChange>),
}

impl Args {
    fn shows_changes(&self) -> bool {
        !self.apply && !self.summary
    }

    fn change(
        &self,
        number: RecordId,
        before: &Record,
        correction: Correction,
        practice: &Practice,
    ) -> ProposedChange {
        let left_out = self.leave_out.contains(&number);
        let title = || {
            let record = match before.id().filter(|_| self.file.is_some()) {
                Some(id) => tr!("fix-record-with-id", number = number, id = id),
                None => tr!("fix-record", number = number),
            };
            let heading = practice.displays.heading(before, &correction.mask);
            printable(format!("{record}  {}", without_non_sorting_marks(&heading)).trim_end())
                .into_owned()
        };
        let text = match correction.refusal {
            _ if left_out => String::new(),
            _ if self.shows_changes() => {
                let line = |verb: String, finding: &Finding| {
                    let Finding { severity, rule, place, message, .. } = finding;
                    format!(
                        "  {verb} {severity} {rule} {}\n",
                        printable(format!("{place} {message}").trim())
                    )
                };
                let mut text = title() + "\n";
                text += &compare::to_text(&compare::differences(before, &correction.record));
                text.extend(correction.mended.iter().map(|it| line(tr!("batch-mends"), it)));
                text.extend(correction.caused.iter().map(|it| line(tr!("batch-causes"), it)));
                text
            }
            Some(_) => title() + "\n",
            None => String::new(),
        };
        ProposedChange { number, correction, left_out, text }
    }
}

impl Report<'_> {
    /// Returns whether the change is to be made.
    fn add(&mut self, change: &ProposedChange) -> Result<bool> {
        self.tally.count(&change.correction, change.left_out);
        self.unmatched.retain(|number| *number != change.number);
        if !change.text.is_empty() {
            let is_full = self.args.shows_changes();
            let notes = if is_full { change.correction.notes() } else { Vec::new() };
            let refusal = change.correction.refusal.iter();
            let lines =
                notes.into_iter().chain(refusal.map(|it| tr!("batch-refused", reason = it)));
            let mut text = change.text.clone();
            text.extend(lines.map(|line| format!("  {}\n", printable(&line))));
            text.extend(is_full.then_some('\n'));
            match self.args.apply {
                true => tell(text),
                false => self.out.write_all(text.as_bytes())?,
            }
        }
        Ok(!change.left_out && change.correction.refusal.is_none())
    }

    /// Refuses a `--leave-out` number that matched no change. It may be mistyped, and the record that
    /// was meant would then be changed.
    fn check_left_out(&mut self) -> Result<()> {
        self.out.flush()?;
        if !self.unmatched.is_empty() {
            let numbers: Vec<String> = self.unmatched.iter().map(RecordId::to_string).collect();
            bail!(tr!("fix-not-changing", ids = numbers.join(", ")));
        }
        Ok(())
    }

    /// Prints the counts and, if the changes were made, how to undo them.
    fn finish(mut self, undo_hint: Option<String>, has_skipped: bool) -> Result<Outcome> {
        let has_records_on_stdout =
            self.args.apply && self.args.file.as_deref() == Some(Path::new("-"));
        let counts = self.tally.sentences(self.args.apply).into_iter();
        for sentence in counts.chain(self.recipe.unused_rows()).chain(undo_hint) {
            match has_records_on_stdout {
                true => tell(sentence),
                false => writeln!(self.out, "{}", printable(&sentence))?,
            }
        }
        self.out.finish()?;
        if !self.args.apply && self.tally.changed > 0 {
            tell(tr!("fix-preview-only"));
        }
        Ok(Outcome::faults_if(has_skipped || self.tally.refused > 0))
    }
}
