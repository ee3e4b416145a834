//! `maska duplicates`: groups of likely duplicates, and the pairs that a person has dismissed.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::select;
use super::input::InputOptions;
use super::output::Output;
use super::work::{ScanProgress, with_progress};
use super::{Context, Outcome, print_message};
use crate::duplicates::{self, Found};
use crate::letters::{printable, without_non_sorting_marks};
use crate::practice::Practice;
use crate::record::{Record, RecordId};
use crate::store::{Scanned, Selection, Store};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("decision").conflicts_with_all(["file", "query"]))]
pub(super) struct Args {
    /// The file to look in; - is standard input [default: the catalogue]
    file: Option<PathBuf>,
    /// Only the groups with a record that this search command finds
    #[arg(long)]
    query: Option<String>,
    /// Remember that these records are not duplicates
    #[arg(long, value_name = "ID", num_args = 1.., value_delimiter = ',', group = "decision")]
    pub(super) dismiss: Vec<RecordId>,
    /// Let these records be reported as duplicates again
    #[arg(long, value_name = "ID", num_args = 1.., value_delimiter = ',', group = "decision")]
    pub(super) undismiss: Vec<RecordId>,
    /// List the pairs that are remembered as not duplicates
    #[arg(long, group = "decision")]
    dismissed: bool,
    #[command(flatten)]
    input: InputOptions,
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    let store = &context.stores(args.file.as_slice(), &args.input)?.remove(0);
    if args.dismissed {
        return list_dismissed(store);
    }
    for (ids, is_dismissed) in [(&args.dismiss, true), (&args.undismiss, false)] {
        if let [first, rest @ ..] = &ids[..] {
            ensure!(rest.iter().any(|id| id != first), tr!("duplicates-name-two"));
            store.set_dismissed(ids, is_dismissed)?;
            print_message(duplicates::dismissal_message(is_dismissed));
            return Ok(Outcome::Done);
        }
    }
    let practice = context.practice()?;
    let among = args.query.as_deref().map(|query| hits(store, query)).transpose()?;
    let found =
        duplicates::find(store, &practice, among.as_ref(), &mut ScanProgress::new(store.name()))?;
    let (mut out, mut headings) = (Output::stdout(), headings(&found, store, &practice)?);
    for group in &found.groups {
        let numbers = Vec::from_iter(group.numbers.iter().map(RecordId::to_string)).join(" ");
        let heading = headings.remove(&group.numbers[0]).unwrap_or_default();
        writeln!(out, "{numbers}\t{}\t{}", group.reason(), printable(&heading))?;
    }
    out.finish()?;
    found.doubts().iter().for_each(print_message);
    print_message(tr!("duplicates-summary", groups = found.groups.len(), records = found.compared));
    if found.dismissed > 0 {
        print_message(tr!("duplicates-dismissed-count", count = found.dismissed));
    }
    if args.file.is_some() && !found.groups.is_empty() {
        print_message(tr!("duplicates-numbers-in-file"));
    }
    let omissions = found.omissions();
    omissions.iter().for_each(print_message);
    Ok(Outcome::faults_if(!omissions.is_empty()))
}

fn hits(store: &Store, query: &str) -> Result<FxHashSet<RecordId>> {
    let (selection, mut numbers) = (select(store, Some(query))?, FxHashSet::default());
    let note = |chunk: &mut Vec<_>, it: Scanned| chunk.push(it.number);
    with_progress(|mut progress| {
        store.scan(&selection, &mut progress, note, |chunk| {
            numbers.extend(chunk);
            Ok(())
        })
    })?;
    Ok(numbers)
}

/// The heading of each group's first record. A file has to be read again for them.
fn headings(
    found: &Found,
    store: &Store,
    practice: &Practice,
) -> Result<FxHashMap<RecordId, String>> {
    let heading = |record: &Record| {
        let heading = practice.displays.heading(record, practice.definitions.mask_for(record));
        without_non_sorting_marks(&heading).into_owned()
    };
    let wanted: FxHashSet<_> = found.groups.iter().map(|group| group.numbers[0]).collect();
    let mut headings = FxHashMap::default();
    if store.name().is_none() || wanted.is_empty() {
        for number in wanted {
            headings.extend(store.get(number)?.map(|it| (number, heading(&it.record))));
        }
        return Ok(headings);
    }
    let note = |chunk: &mut Vec<_>, it: Scanned| {
        chunk.extend(wanted.contains(&it.number).then(|| (it.number, heading(it.record))));
    };
    with_progress(|mut progress| {
        store.scan(&Selection::default(), &mut progress, note, |chunk| {
            headings.extend(chunk);
            Ok(())
        })
    })?;
    Ok(headings)
}

fn list_dismissed(store: &Store) -> Result<Outcome> {
    let mut out = Output::stdout();
    for ([one, other], who) in store.catalog()?.dismissed_pairs()? {
        writeln!(out, "{one} {other}\t{}", printable(&who))?;
    }
    out.finish().map(|()| Outcome::Done)
}
