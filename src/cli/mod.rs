//! The command line: one small module a subcommand.
//!
//! Data goes to standard output, and messages to standard error. The exit status is 0 when all
//! is done, 1 for fatal findings, damage, records left out or output cut short, and 2 for a wrong
//! call or unreadable input.

mod backup;
mod check;
mod context;
mod convert;
mod counters;
mod crosswalk;
mod doctor;
mod duplicates;
mod edit;
mod export;
mod fix;
mod help;
mod history;
mod import;
mod input;
mod login;
mod marked_deleted;
mod masks;
mod merge;
mod network;
mod output;
mod parse;
mod progress;
mod restore;
mod rules;
mod search;
mod setup;
mod show;
mod signals;
mod undo;
mod upgrade;
mod values;
mod verify;
mod verify_typology;
mod visible;
mod work;

use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use crate::catalog::{CatalogError, Intent};
use crate::config::Settings;
use crate::i18n::Language;
use context::Context;

/// A terminal editor for COMARC records. With no command, it browses the catalogue.
#[derive(Parser)]
#[command(name = "maska", version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// For an account that must not get a shell: only the editor, no other programs, and files only in ~/maska-files
    #[arg(long)]
    restricted: bool,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Options for every command")]
struct Options {
    /// The catalogue [default: in your data folder]
    #[arg(long, global = true, env = "MASKA_CATALOG", value_name = "PATH")]
    catalog: Option<PathBuf>,
    /// The national system: si, sr, bh, cg, mk or bg [default: the catalogue's, else si]
    #[arg(long, global = true, value_name = "NAME")]
    profile: Option<String>,
    /// The language: en, sr-Latn, sr-Cyrl or sl [default: from the settings or the locale]
    #[arg(long, global = true)]
    lang: Option<Language>,
    /// Switch on optional rule sets, such as vbs
    #[arg(long, global = true, value_name = "SET", value_delimiter = ',')]
    rules: Vec<String>,
    /// Draw the screen with plain ASCII lines and signs
    #[arg(long, global = true)]
    ascii: bool,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Create a record in the catalogue
    New(edit::NewArgs),
    /// Edit a stored record, or a file in place
    Edit(edit::Args),
    /// Report what is wrong in files or in the catalogue
    Check(check::Args),
    /// Print records in their display form
    Show(show::Args),
    /// Write a file's records in another form
    Convert(convert::Args),
    /// Read CIP cards, ISBD descriptions or tagged text into records
    Parse(parse::Args),
    /// Add the records of files to the catalogue
    Import(import::Args),
    /// Write the catalogue's records
    Export(export::Args),
    /// Find records with a COBISS search command
    Search(search::Args),
    /// List a subfield's values with their counts, and group near spellings
    Values(values::Args),
    /// Correct many records at once; shows a preview unless told to apply
    Fix(fix::Args),
    /// List groups of records that are likely duplicates
    Duplicates(duplicates::Args),
    /// Let one record replace others; shows a preview unless told to apply
    Merge(merge::Args),
    /// List the changes to the catalogue or to one record
    History(history::Args),
    /// Take back a batch of changes
    Undo(undo::Args),
    /// Verify a record's typology, which locks 001t and 970
    VerifyTypology(verify_typology::Args),
    /// List the counters of inventory numbers, or set one
    Counters(counters::Args),
    /// Copy the catalogue, even while others work in it
    Backup(backup::Args),
    /// Check that the catalogue or a backup is sound and whole
    Verify(verify::Args),
    /// Put a verified backup in the catalogue's place
    Restore(restore::Args),
    /// Check the terminal, the catalogue, the config and the dictionaries, and say what to change
    Doctor(doctor::Args),
    /// Bring a catalogue of an earlier release to the present format
    Upgrade,
    /// List, show and lint the input masks
    Masks(masks::Args),
    /// List, explain and lint the rules
    Rules(rules::Args),
    #[command(flatten)]
    Setup(setup::SetupCommand),
}

impl Command {
    fn is_editor(&self) -> bool {
        matches!(self, Self::New(_) | Self::Edit(_))
    }

    fn intent(&self) -> Intent {
        let writes = match self {
            Self::New(_) | Self::Edit(_) => return Intent::Edit,
            Self::Undo(_) | Self::VerifyTypology(_) | Self::Upgrade => true,
            Self::Restore(_) | Self::Verify(_) => true,
            Self::Import(args) => !args.preview,
            Self::Fix(args) => args.apply && args.file.is_none(),
            Self::Merge(args) => args.apply && args.file.is_none(),
            Self::Duplicates(args) => !args.dismiss.is_empty() || !args.undismiss.is_empty(),
            Self::History(args) => args.restore.is_some(),
            Self::Counters(args) => args.name.is_some(),
            _ => false,
        };
        if writes { Intent::Write } else { Intent::Read }
    }
}

/// How a command ended, when it could run at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Done,
    /// There were fatal findings, or records were refused or skipped.
    Faults,
}

impl Outcome {
    fn faults_if(faults: bool) -> Self {
        if faults { Self::Faults } else { Self::Done }
    }
}

/// Runs maska with the arguments of this process, and returns its exit status.
pub fn run() -> ExitCode {
    match dispatch(help::parse(&login::arguments())) {
        Ok(Outcome::Done) => ExitCode::SUCCESS,
        Ok(Outcome::Faults) => ExitCode::from(1),
        Err(error) if is_closed_pipe(&error) => ExitCode::from(1),
        Err(error) => {
            print_message(format_args!("maska: {error:#}"));
            let is_damage = error.downcast_ref().is_some_and(CatalogError::is_damage);
            ExitCode::from(if is_damage { 1 } else { 2 })
        }
    }
}

fn dispatch(cli: Cli) -> anyhow::Result<Outcome> {
    let intent = cli.command.as_ref().map_or(Intent::Edit, Command::intent);
    let context = &match cli.command {
        Some(Command::Doctor(_)) => doctor::context(cli.options),
        _ => Context::new(cli.options, intent)?,
    };
    if cli.restricted || login::is_login_shell() {
        login::restrict(cli.command.as_ref(), &context.config)?;
    }
    if cli.command.as_ref().is_none_or(Command::is_editor) {
        crate::memory::keep_small();
    } else {
        signals::stop_between_transactions();
        context.report_waiting();
    }
    if let Some(Command::Import(_) | Command::Fix(_) | Command::Merge(_) | Command::Undo(_)) =
        cli.command
    {
        signals::report_interruption();
    }
    if !matches!(cli.command, Some(Command::Doctor(_) | Command::Setup(_))) {
        context.network_warning().iter().for_each(|it| print_message(format_args!("maska: {it}")));
    }
    let outcome = context.check_reads(run_command(cli.command, context));
    outcome.map_err(|error| {
        match error.downcast_ref().and_then(|it| Settings::locate(&context.config, it)) {
            Some(in_settings) => in_settings.into(),
            None => error,
        }
    })
}

fn run_command(command: Option<Command>, context: &Context) -> anyhow::Result<Outcome> {
    match command {
        None => edit::browse(context),
        Some(Command::New(args)) => edit::new(args, context),
        Some(Command::Edit(args)) => edit::run(args, context),
        Some(Command::Check(args)) => check::run(args, context),
        Some(Command::Show(args)) => show::run(args, context),
        Some(Command::Convert(args)) => convert::run(args, context),
        Some(Command::Parse(args)) => parse::run(args, context),
        Some(Command::Import(args)) => import::run(args, context),
        Some(Command::Export(args)) => export::run(args, context),
        Some(Command::Search(args)) => search::run(args, context),
        Some(Command::Values(args)) => values::run(args, context),
        Some(Command::Fix(args)) => fix::run(args, context),
        Some(Command::Duplicates(args)) => duplicates::run(args, context),
        Some(Command::Merge(args)) => merge::run(args, context),
        Some(Command::History(args)) => history::run(args, context),
        Some(Command::Undo(args)) => undo::run(args, context),
        Some(Command::VerifyTypology(args)) => verify_typology::run(args, context),
        Some(Command::Counters(args)) => counters::run(args, context),
        Some(Command::Backup(args)) => backup::run(args, context),
        Some(Command::Verify(args)) => verify::run(args, context),
        Some(Command::Restore(args)) => restore::run(args, context),
        Some(Command::Doctor(args)) => doctor::run(args, context),
        Some(Command::Upgrade) => upgrade::run(context),
        Some(Command::Masks(args)) => masks::run(args, context),
        Some(Command::Rules(args)) => rules::run(args, context),
        Some(Command::Setup(command)) => setup::run(command),
    }
}

/// Writes a message to standard error. It may quote a record, so nothing in it steers the terminal.
fn print_message(message: impl std::fmt::Display) {
    progress::ProgressLine::erase();
    let mut out = std::io::stderr().lock();
    for line in message.to_string().lines() {
        // With standard error gone there is nowhere left to say so.
        let _ = writeln!(out, "{}", crate::letters::printable(line));
    }
}

/// Whether the reader of the output went away, as in `maska export | head`. That needs no message,
/// but the output is not whole, so the status is not 0.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<std::io::Error>());
    causes.any(|cause| cause.kind() == ErrorKind::BrokenPipe)
}
