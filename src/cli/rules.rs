//! `maska rules`: the rules listed, explained and linted.

use std::io::Write;

use anyhow::{Result, anyhow};

use super::output::Output;
use super::{Context, Outcome, print_message};
use crate::check::{self, Checker, Example, Function, Rule};
use crate::config::Config;
use crate::format::Mask;
use crate::letters::printable;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(subcommand)]
    action: Option<RulesCommand>,
}

#[derive(clap::Subcommand)]
enum RulesCommand {
    /// List the rules and the optional sets (the default)
    List {
        /// Only the rules for this mask
        #[arg(long)]
        mask: Option<String>,
    },
    /// Explain a rule, with its examples
    Show {
        /// The rule's ID, as a finding gives it
        rule: String,
    },
    /// Read every rule file, and run each rule on its examples
    Lint,
    /// List the built-in functions that a rule may call
    Functions,
}

pub(super) fn run(args: Args, context: &Context) -> Result<Outcome> {
    let lines = match args.action.unwrap_or(RulesCommand::List { mask: None }) {
        RulesCommand::Lint => return Ok(lint(&context.config)),
        RulesCommand::Functions => functions(),
        RulesCommand::List { mask } => {
            let practice = context.practice()?;
            let mask = mask.map(|name| practice.definitions.mask_or_error(&name)).transpose();
            list(&practice.checker, mask.map_err(|message| anyhow!(message))?.map(AsRef::as_ref))
        }
        RulesCommand::Show { rule: id } => {
            let practice = context.practice()?;
            let rule = practice.checker.rule(&id);
            show(rule.ok_or_else(|| anyhow!(tr!("rules-no-such-rule", id = id)))?)
        }
    };
    let mut out = Output::stdout();
    for line in lines {
        writeln!(out, "{}", printable(line.trim_end()))?;
    }
    out.finish().map(|()| Outcome::Done)
}

/// Lints the rules and says on standard error what came of it.
fn lint(config: &Config) -> Outcome {
    let linted = check::lint(config);
    let mistakes = linted.as_ref().map_or_else(std::slice::from_ref, |linted| &linted.mistakes);
    mistakes.iter().for_each(print_message);
    if let Ok(linted) = &linted {
        let (rules, examples) = (linted.rules, linted.examples);
        print_message(tr!(
            "rules-linted",
            rules = rules,
            examples = examples,
            mistakes = mistakes.len()
        ));
    }
    Outcome::faults_if(!mistakes.is_empty())
}

fn list(checker: &Checker, mask: Option<&Mask>) -> Vec<String> {
    let rules =
        || checker.rules().iter().filter(|rule| mask.is_none_or(|mask| rule.masks.includes(mask)));
    let width = rules().map(|rule| rule.id.chars().count()).max().unwrap_or(0);
    let row = |rule: &Rule| {
        let level = rule.severity().map_or('-', |level| level.letter());
        format!("{:width$} {level} {}", rule.id, rule.summary)
    };
    let mut lines: Vec<String> = rules().filter(|rule| rule.set.is_none()).map(row).collect();
    for (name, set) in checker.sets() {
        let heading = match set.on {
            true => tr!("rules-set-on", name = name, label = set.label),
            false => tr!("rules-set-off", name = name, label = set.label),
        };
        lines.extend([String::new(), heading]);
        lines.extend(rules().filter(|rule| rule.set.as_ref() == Some(name)).map(row));
    }
    lines
}

fn show(rule: &Rule) -> Vec<String> {
    let level = rule.standing.cap(rule.level).map_or('-', |level| level.letter());
    let each: Vec<String> = rule.each.iter().map(ToString::to_string).collect();
    let masks = rule.masks.0.join(", ");
    let facts = [
        (
            tr!("rules-level"),
            if rule.on { level.to_string() } else { tr!("rules-level-off", level = level) },
        ),
        (tr!("rules-standing"), rule.standing.to_string()),
        (tr!("rules-source"), rule.source.clone().unwrap_or_default()),
        (tr!("rules-for"), if masks.is_empty() { tr!("rules-every-record") } else { masks }),
        (tr!("rules-set"), rule.set.clone().unwrap_or_default()),
        (tr!("rules-each"), each.join(", ")),
        (tr!("rules-when"), rule.when.as_ref().map_or("", |(text, _)| text).to_owned()),
        (
            tr!("rules-message"),
            rule.message_text()
                .filter(|it| **it != rule.summary)
                .map(ToString::to_string)
                .unwrap_or_default(),
        ),
    ];
    let width = facts.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    let mut lines = vec![format!("{}: {}", rule.id, rule.summary), String::new()];
    for (name, value) in &facts {
        let names = std::iter::once(name.as_str()).chain(std::iter::repeat(""));
        lines.extend(
            names.zip(value.lines()).map(|(name, line)| format!("{name:width$}  {}", line.trim())),
        );
    }
    for (title, examples) in [(tr!("rules-fails"), &rule.fail), (tr!("rules-passes"), &rule.pass)] {
        lines.extend(examples.iter().flat_map(|example| show_example(&title, example.get_ref())));
    }
    lines
}

fn show_example(title: &str, example: &Example) -> Vec<String> {
    let setting: Vec<&str> =
        [&example.mask, &example.profile].into_iter().flatten().map(String::as_str).collect();
    let title = if setting.is_empty() {
        format!("{title}:")
    } else {
        format!("{title} ({}):", setting.join(", "))
    };
    let stored = if example.locked { tr!("rules-stored-locked") } else { tr!("rules-stored") };
    let others = example.others.iter().flatten().map(|other| (tr!("rules-other"), Some(other)));
    let around = [(tr!("rules-host"), example.host.as_ref()), (stored, example.stored.as_ref())];
    let around =
        around.into_iter().chain(others).chain([(tr!("rules-fixed"), example.fixed.as_ref())]);
    let around = around.filter_map(|(name, record)| Some((format!("  {name}:"), record?)));
    let mut lines = vec![String::new()];
    for (name, record) in std::iter::once((title, &example.record)).chain(around) {
        lines.push(name);
        lines.extend(record.trim().lines().map(|line| format!("    {}", line.trim())));
    }
    lines
}

/// Each function as a rule writes it.
fn functions() -> Vec<String> {
    let usage = |(name, function)| match function {
        Function::Valid(_) => format!("when = \"value is valid {name}\""),
        Function::Number(_) => format!("when = \"{name} of value > 1\""),
        Function::Test(_) => format!("when = \"{name}\""),
        Function::Rewrite(_) => format!("fix = {{ call = \"{name}\" }}"),
        Function::Check(_) => format!("check = \"{name}\""),
    };
    let mut lines: Vec<String> = check::functions().map(usage).collect();
    lines.sort();
    lines
}
