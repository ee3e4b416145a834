//! `maska masks`: the input masks and code lists in force, and the lint of a library's own files.

mod lint;
mod printer;

use std::path::PathBuf;

use anyhow::{Result, anyhow};

use super::output::Output;
use super::{Context, Outcome};
use crate::format::Definitions;
use crate::record::TagPattern;
pub(super) use lint::mistakes;
use printer::MaskPrinter;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(subcommand)]
    action: Option<MasksCommand>,
}

#[derive(clap::Subcommand)]
enum MasksCommand {
    /// List the masks (the default)
    List,
    /// Show a mask's fields, or explain some of them
    Show {
        /// PN, sgc/PN, M and so on
        mask: String,
        /// Fields to explain with their help and indicators, such as 200 or 4XX
        #[arg(value_name = "TAG")]
        tags: Vec<TagPattern>,
    },
    /// List the code lists, or show one
    Codes {
        /// The name of a code list, such as relator
        list: Option<String>,
    },
    /// Check your library's own masks, rules, code lists and translations
    Lint {
        /// A config folder to check in place of the site's and yours
        folder: Option<PathBuf>,
    },
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    let definitions = || context.practice().map(|practice| practice.definitions.clone());
    let mut printer = MaskPrinter::default();
    match args.action.unwrap_or(MasksCommand::List) {
        MasksCommand::List => printer.masks(&*definitions()?),
        MasksCommand::Show { mask, tags } => show(&mut printer, &*definitions()?, &mask, &tags)?,
        MasksCommand::Codes { list: None } => printer.lists(&*definitions()?),
        MasksCommand::Codes { list: Some(name) } => {
            let unknown = || anyhow!(tr!("format-no-such-list", name = name));
            printer.codes(definitions()?.lists.get(&name).ok_or_else(unknown)?);
        }
        MasksCommand::Lint { folder } => return lint::run(folder.as_deref(), context),
    }
    Output::print(printer.text().as_bytes())?;
    Ok(Outcome::Done)
}

fn show(
    printer: &mut MaskPrinter,
    definitions: &Definitions,
    name: &str,
    tags: &[TagPattern],
) -> Result<()> {
    let mask = definitions.mask_or_error(name).map_err(|message| anyhow!(message))?;
    printer.title(mask, &definitions.profile);
    if tags.is_empty() {
        mask.allowed_fields().for_each(|field| printer.field(mask, field, false));
    }
    for tag in tags {
        let mut fields =
            mask.format.fields().iter().filter(|field| tag.matches(field.tag)).peekable();
        if fields.peek().is_none() {
            return Err(anyhow!(tr!("mask-no-such-field", tag = tag, format = mask.format.name)));
        }
        fields.for_each(|field| printer.field(mask, field, true));
    }
    Ok(())
}
