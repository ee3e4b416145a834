//! `maska values`: a subfield's distinct values with their counts, and near spellings in groups.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Error, Result};

use super::context::select;
use super::input::InputOptions;
use super::output::Output;
use super::work::ScanProgress;
use super::{Context, Outcome, print_message};
use crate::batch::values::{self, Value, ValueCount, ValueList};
use crate::letters::printable;
use crate::record::Path;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The subfield, such as 210c or 70Xa
    subfield: Path,
    /// The file to read; - is standard input [default: the catalogue]
    file: Option<PathBuf>,
    /// Only the records that this search command finds
    #[arg(long)]
    query: Option<String>,
    /// The kind of records: bibliographic, authority or cores [default: the first of these that has values]
    #[arg(long, value_name = "KIND")]
    records: Option<String>,
    /// List only the values that have near spellings
    #[arg(long)]
    groups: bool,
    /// Write a list, a line of JSON for each value, or a recipe that unifies the groups
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    format: Format,
    #[command(flatten)]
    input: InputOptions,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Recipe,
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    let (practice, path, format) = (&*context.practice()?, args.subfield, args.records.as_deref());
    values::require_subfield(path).map_err(Error::msg)?;
    format.map_or(Ok(()), |name| values::require_format(name, practice)).map_err(Error::msg)?;
    let store = &context.stores(args.file.as_slice(), &args.input)?.remove(0);
    let selection = &select(store, args.query.as_deref())?;
    let count = ValueCount { path, format, practice, store, selection };
    let list = count.run(&mut ScanProgress::new(store.name()))?;
    // Stray subfields are worth listing, so one that no format has is refused only if no record has it.
    if list.groups.is_empty()
        && list.other_formats.is_empty()
        && !practice.definitions.defines(path)
    {
        anyhow::bail!(tr!("values-unknown-subfield", path = path));
    }

    let mut out = Output::stdout();
    if args.format == Format::Recipe {
        write_recipe(&list, args.query.as_deref(), &mut out)?;
    } else {
        let listed = list.groups.iter().filter(|group| group.len() > 1 || !args.groups);
        for (number, group) in (1_usize..).zip(listed) {
            for (position, value) in group.iter().enumerate() {
                match args.format {
                    Format::Json => out.json_line(&serde_json::json!({
                        "value": value.text, "count": value.count, "records": value.records.len(),
                        "linked": value.linked, "group": number,
                    }))?,
                    _ => writeln!(out, "{}", line(value, position == 0))?,
                }
            }
        }
    }
    out.finish()?;
    print_message(list.summary());
    for other in list.other_formats.iter().filter(|_| format.is_none()) {
        let own = tr!("values-format", name = list.format);
        print_message(tr!("values-other-format", path = path, own = own, other = other));
    }
    Ok(Outcome::faults_if(list.damaged > 0))
}

fn line(value: &Value, is_first: bool) -> String {
    let line =
        format!("{:>7}  {}{}", value.count, if is_first { "" } else { "  ~ " }, value.visible());
    match value.linked {
        0 => line,
        count => format!("{line}  ({})", tr!("values-linked", count = count)),
    }
}

fn write_recipe(list: &ValueList, query: Option<&str>, out: &mut Output) -> Result<()> {
    let query = query.map(|query| tr!("values-recipe-query", query = query));
    for comment in [tr!("values-recipe-about")].into_iter().chain(query) {
        writeln!(out, "# {}", printable(&comment))?;
    }
    Ok(write!(out, "\n{}", list.recipe_file())?)
}
