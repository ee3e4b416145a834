//! `maska doctor`: what is wrong with this terminal and this installation, and what to change.
//!
//! It changes nothing, and goes on after a check has failed. What it could not check is reported as
//! not checked, and never as being in order.
//!
//! | Module | Its one job |
//! |---|---|
//! | `terminal`, `multiplexer` | TERM, the size, the encoding and flow control; screen and tmux |
//! | `catalog`, `sharing` | the catalogue's file and its disk; whether colleagues can write it |
//! | `config`, `dictionaries` | the config folders; the dictionaries for spelling |
//! | `key_test`, `key_reader` | `--keys`: which kind of terminal this is; what each key sends and does |
//! | `raw_terminal` | asking the terminal, and giving it back |
//! | `accounts` | what this account may do with a file, and how to allow it more |
//! | `report` | verdicts and their layout |

mod accounts;
mod catalog;
mod config;
mod dictionaries;
mod key_reader;
mod key_test;
mod multiplexer;
mod raw_terminal;
mod report;
mod sharing;
mod terminal;

use std::io::IsTerminal;
use std::path::PathBuf;

use anyhow::Result;

use super::output::Output;
use super::{Context, Options, Outcome};
use crate::config::{Config, Settings};
use catalog::CatalogFacts;
use report::{Note, Verdict};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Test the keyboard, and show what each key sends and which command it runs
    #[arg(long)]
    keys: bool,
}

/// The context with the settings of every folder whose `settings.toml` has no mistake.
pub(super) fn context(options: Options) -> Context {
    let config = Config::from_environment();
    let settings = Settings::load(&config).or_else(|_| {
        let loads = |it: &&PathBuf| Settings::load(&Config::new(vec![it.to_path_buf()])).is_ok();
        Settings::load(&Config::new(config.folders().iter().filter(loads).cloned().collect()))
    });
    Context::with_options(config, settings.unwrap_or_default(), options)
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    if args.keys {
        return key_test::run(context);
    }
    let mut verdicts = Vec::new();
    let mut section = |title: String, notes: Vec<Note>| {
        let notes = report::without_repeats(notes);
        verdicts.extend(notes.iter().map(|note| note.verdict));
        Output::print(format!("{title}\n{}\n", report::layout(&notes, width())).as_bytes())
    };
    section(tr!("doctor-title-terminal"), terminal::check(context))?;

    let mut facts = CatalogFacts::default();
    let mut notes = catalog::check(context, &mut facts);
    if Settings::load(&context.config).is_err() {
        notes.insert(0, Verdict::NotChecked.note(tr!("doctor-settings-skipped")));
    }
    section(tr!("doctor-title-catalog"), notes)?;

    let profile = config::profile(context, &facts);
    section(tr!("doctor-title-config"), config::check(context, profile, &facts))?;
    section(tr!("doctor-title-dictionaries"), dictionaries::check(context, profile))?;

    let count = |wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count();
    let (problems, advice) = (count(Verdict::Problem), count(Verdict::Advice));
    let skipped = count(Verdict::NotChecked);
    let summary = tr!("doctor-summary", problems = problems, advice = advice, skipped = skipped);
    Output::print(format!("{summary}\n").as_bytes())?;
    Ok(Outcome::faults_if(problems > 0))
}

/// The width to wrap to. In a file or a pipe each note is one line, so that `grep` finds it whole.
fn width() -> usize {
    match std::io::stdout().is_terminal() {
        true => terminal::size().map_or(80, |(columns, _)| columns.clamp(40, 120)).into(),
        false => u16::MAX.into(),
    }
}

/// An environment variable, unless it is empty.
fn variable(name: &str) -> Option<String> {
    let value = std::env::var_os(name).filter(|value| !value.is_empty())?;
    Some(value.to_string_lossy().into_owned())
}
