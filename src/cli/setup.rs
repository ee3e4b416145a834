//! `maska completions`, `maska man` and `maska settings`: files for an installation.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::output::Output;
use super::{Cli, Outcome, help};
use crate::config::{self, Settings};

#[derive(clap::Subcommand)]
pub(super) enum SetupCommand {
    /// Print a settings file with every setting explained
    Settings,
    /// Print the completion script for a shell
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    /// Print the manual page, in roff
    Man,
}

pub(super) fn run(command: SetupCommand) -> anyhow::Result<Outcome> {
    let mut text = Vec::new();
    match command {
        SetupCommand::Settings => {
            text.extend(config::built_in(Settings::FILE).unwrap_or_default().bytes())
        }
        SetupCommand::Completions { shell } => clap_complete::generate(
            shell,
            &mut help::translated(Cli::command()),
            "maska",
            &mut text,
        ),
        SetupCommand::Man => manual(&mut text)?,
    }
    Output::print(&text)?;
    Ok(Outcome::Done)
}

/// One page for the program and all its commands.
fn manual(out: &mut Vec<u8>) -> io::Result<()> {
    let program = help::translated(Cli::command()).disable_help_subcommand(true);
    let page = Man::new(program.clone());
    // Without this line, groff takes the page for Latin-1.
    writeln!(out, ".\\\" -*- coding: utf-8 -*-")?;
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    Roff::new().control("SH", [tr!("help-commands").to_uppercase().as_str()]).to_writer(out)?;
    commands(&program, "maska", out)?;
    let statuses =
        [("0", tr!("man-exit-done")), ("1", tr!("man-exit-faults")), ("2", tr!("man-exit-wrong"))];
    terms(&tr!("man-exit-status"), &statuses, out)?;
    let variables = [
        ("MASKA_CATALOG", tr!("man-catalog")),
        ("MASKA_CONFIG", tr!("man-config")),
        ("MASKA_SITE_CONFIG", tr!("man-site-config")),
        ("LC_ALL, LC_MESSAGES, LANG", tr!("man-locale")),
        ("NO_COLOR", tr!("man-no-color")),
    ];
    terms(&tr!("man-environment"), &variables, out)
}

fn commands(parent: &clap::Command, path: &str, out: &mut Vec<u8>) -> io::Result<()> {
    for command in parent.get_subcommands().filter(|command| !command.is_hide_set()) {
        let name = format!("{path} {}", command.get_name());
        let alone =
            command.clone().bin_name(&name).disable_help_flag(true).disable_help_subcommand(true);
        let (page, mut sections) = (Man::new(alone), Vec::new());
        page.render_synopsis_section(&mut sections)?;
        page.render_description_section(&mut sections)?;
        page.render_options_section(&mut sections)?;
        if let Some(after) = command.get_after_long_help().or(command.get_after_help()) {
            let mut examples = Roff::new();
            examples.control("PP", []).control("nf", []).text([roman(after.to_string())]);
            examples.control("fi", []).to_writer(&mut sections)?;
        }
        Roff::new().control("SS", [name.as_str()]).to_writer(out)?;
        // Each command is a subsection of one page, so its section headings become paragraph
        // breaks.
        for line in String::from_utf8_lossy(&sections).lines() {
            writeln!(out, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
        }
        commands(command, &name, out)?;
    }
    Ok(())
}

fn terms(title: &str, terms: &[(&str, String)], out: &mut Vec<u8>) -> io::Result<()> {
    let mut section = Roff::new();
    section.control("SH", [title.to_uppercase().as_str()]);
    for (term, meaning) in terms {
        section.control("TP", []).text([bold(*term)]).text([roman(meaning)]);
    }
    section.to_writer(out)
}
