//! The lines of the doctor's report, and how they are printed.

use std::fmt::{Display, Write};
use std::path::Path;

use textwrap::{Options, WordSeparator, WordSplitter};
use unicode_width::UnicodeWidthStr;

use crate::letters::printable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// It was checked, and is in order.
    Ok,
    NotChecked,
    /// maska works, but would work better after a change.
    Advice,
    Problem,
}

/// The result of one check.
#[derive(Debug)]
pub(super) struct Note {
    pub(super) verdict: Verdict,
    pub(super) text: String,
    /// Commands to run or lines to write. They are never wrapped, so that they can be copied.
    pub(super) remedy: Vec<String>,
}

impl Verdict {
    fn label(self) -> String {
        match self {
            Self::Ok => tr!("doctor-ok"),
            Self::NotChecked => tr!("doctor-not-checked"),
            Self::Advice => tr!("doctor-advice"),
            Self::Problem => tr!("doctor-problem"),
        }
    }

    pub(super) fn problem_if(is_problem: bool) -> Self {
        if is_problem { Self::Problem } else { Self::Advice }
    }

    pub(super) fn note(self, text: impl Display) -> Note {
        Note { verdict: self, text: text.to_string(), remedy: Vec::new() }
    }
}

impl Note {
    /// Adds a sentence to the text.
    pub(super) fn and(self, sentence: String) -> Self {
        Self { text: format!("{} {sentence}", self.text), ..self }
    }

    pub(super) fn with(mut self, line: impl Into<String>) -> Self {
        self.remedy.push(line.into());
        self
    }
}

/// Two checks may find the same fault, as when this account is one of the colleagues who are shut
/// out. Of the problems that end in the same command, the last is kept.
pub(super) fn without_repeats(notes: Vec<Note>) -> Vec<Note> {
    let mut kept: Vec<Note> = Vec::new();
    for note in notes {
        if note.verdict == Verdict::Problem && !note.remedy.is_empty() {
            kept.retain(|earlier| earlier.remedy.last() != note.remedy.last());
        }
        kept.push(note);
    }
    kept
}

/// The notes, each behind its verdict and wrapped to `width` columns.
pub(super) fn layout(notes: &[Note], width: usize) -> String {
    let verdicts = [Verdict::Ok, Verdict::NotChecked, Verdict::Advice, Verdict::Problem];
    let column = 2 + verdicts.map(|it| it.label().width()).into_iter().max().unwrap_or(0);
    let (indent, mut out) = (" ".repeat(2 + column), String::new());
    for Note { verdict, text, remedy } in notes {
        let label = format!("  {:column$}", verdict.label());
        let text = Vec::from_iter(text.lines().map(printable)).join("\n");
        let options = wrapping(width).initial_indent(&label).subsequent_indent(&indent);
        let _ = writeln!(out, "{}", textwrap::fill(&text, options));
        for line in remedy {
            let _ = writeln!(out, "{indent}  {}", printable(line));
        }
    }
    out
}

/// Lines are broken only at spaces, so that a path stays whole.
pub(super) fn wrapping(width: usize) -> Options<'static> {
    Options::new(width)
        .break_words(false)
        .word_separator(WordSeparator::AsciiSpace)
        .word_splitter(WordSplitter::NoHyphenation)
}

/// A command with these paths as its last arguments, quoted for the shell where they need it.
pub(super) fn command(start: &str, paths: &[impl AsRef<Path>]) -> String {
    let paths = paths.iter().map(|path| quoted(&path.as_ref().to_string_lossy()));
    Vec::from_iter([start.to_owned()].into_iter().chain(paths)).join(" ")
}

pub(super) fn quoted(word: &str) -> String {
    match word.chars().all(|it| it.is_alphanumeric() || "/._-+:@".contains(it)) {
        true => word.to_owned(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_wrapped_and_commands_are_left_whole() {
        let note = Verdict::Problem.note("Others cannot write /srv/long-name/catalog.sqlite\x1b.");
        let note = note.with(command("chmod g+w", &["/srv/Ana's books", "/srv/b"]));
        let expected = [
            "  PROBLEM      Others cannot write",
            "               /srv/long-name/catalog.sqlite␛.",
            r"                 chmod g+w '/srv/Ana'\''s books' /srv/b",
        ];
        assert_eq!(Vec::from_iter(layout(&[note], 40).lines()), expected);
    }
}
