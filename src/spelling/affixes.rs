//! Finding the rules of an `.aff` file that could have made a word. Serbian has 35,000 of them.
//!
//! A table starts with a line such as `SFX A Y 2`, and each of its rules reads like `SFX A a e .`,
//! which takes `a` off the end of a stem and adds `e`.

use std::fmt::Write;
use std::fs::File;

use encoding_rs::Encoding;
use indexmap::IndexSet;

use super::lines::{LineFile, PIECE, hash, key};

/// With any of these, a word can come from a stem in more ways than by one prefix and one suffix.
const UNSUPPORTED: [&str; 11] = [
    "BREAK",
    "CHECKSHARPS",
    "COMPLEXPREFIXES",
    "COMPOUNDBEGIN",
    "COMPOUNDEND",
    "COMPOUNDFLAG",
    "COMPOUNDLAST",
    "COMPOUNDMIDDLE",
    "FORCEUCASE",
    "IGNORE",
    "CHECKCOMPOUNDPATTERN",
];
/// These languages pair their capital and small letters differently.
const OTHER_CASES: [&str; 3] = ["tr", "az", "crh"];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Prefix,
    Suffix,
}

/// Rules are ordered as in the file.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rule {
    position: u32,
    /// The hash of what it adds.
    added: u32,
    /// The number of what it takes off, in [`Affixes::stripped`].
    stripped: u16,
    kind: Kind,
    /// Whether a word may have an affix of the other kind too.
    combines: bool,
}

pub(super) struct Affixes {
    lines: LineFile,
    /// The lines that are not in a table.
    options: String,
    /// Sorted by their kind, by what they add, and by what they take off.
    rules: Vec<Rule>,
    stripped: Vec<String>,
    has_compounds: bool,
}

impl Affixes {
    /// None if the file has a mistake, or rules that [`Self::undo`] cannot follow.
    pub(super) fn read(file: File, encoding: &'static Encoding) -> Option<Self> {
        let (lines, mut rules, mut stripped) =
            (LineFile { file, encoding }, Vec::new(), IndexSet::new());
        let (mut options, mut tables) = (String::new(), String::new());
        let (mut rules_left, mut combines, mut has_compounds) = (0_usize, false, false);
        let is_sound = |options: &str, tables: &str| {
            spellbook::Dictionary::new(&format!("{options}{tables}"), "0").is_ok().then_some(())
        };
        lines.for_each(|position, line| {
            let line = encoding.decode(line).0;
            let words = Vec::from_iter(line.split_whitespace());
            match words[..] {
                [] => {}
                [first, ..] if first.starts_with('#') => {}
                ["PFX" | "SFX", _, combining, count, ..] if rules_left == 0 => {
                    (rules_left, combines) = (count.parse().ok()?, combining == "Y");
                    if tables.len() > PIECE {
                        is_sound(&options, &std::mem::take(&mut tables))?;
                    }
                    writeln!(tables, "{}", line.trim()).ok()?;
                }
                [name @ ("PFX" | "SFX"), _, taken, added, ..] if !added.contains('/') => {
                    let [taken, added] =
                        [taken, added].map(|it| key(if it == "0" { "" } else { it }));
                    let kind = if name == "PFX" { Kind::Prefix } else { Kind::Suffix };
                    let stripped = u16::try_from(stripped.insert_full(taken).0).ok()?;
                    rules.push(Rule {
                        position,
                        added: hash(&added) as u32,
                        stripped,
                        kind,
                        combines,
                    });
                    rules_left -= 1;
                    writeln!(tables, "{}", line.trim()).ok()?;
                }
                _ if rules_left > 0 || !is_supported(&words, !rules.is_empty()) => return None,
                _ => {
                    has_compounds |= words[0] == "COMPOUNDRULE";
                    writeln!(options, "{}", line.trim()).ok()?;
                }
            }
            Some(())
        })?;
        is_sound(&options, &tables)?;
        rules.sort_unstable_by_key(|rule| (rule.kind, rule.added, rule.stripped));
        rules.shrink_to_fit();
        Some(Self { lines, options, rules, stripped: Vec::from_iter(stripped), has_compounds })
    }

    pub(super) fn options(&self) -> &str {
        &self.options
    }

    /// Whether a word can be several stems in a row, as `21st` is in English.
    pub(super) fn has_compounds(&self) -> bool {
        self.has_compounds
    }

    /// Gives `work` everything that an affix of this kind could have made `word` from, each with the
    /// rules that could have done it.
    pub(super) fn undo<'a>(
        &'a self,
        kind: Kind,
        word: &str,
        mut work: impl FnMut(&str, &'a [Rule]),
    ) {
        let mut stem = String::new();
        for at in word.char_indices().map(|(at, _)| at).chain([word.len()]) {
            let (start, end) = word.split_at(at);
            let wanted = (kind, hash(if kind == Kind::Prefix { start } else { end }) as u32);
            let rules =
                &self.rules[self.rules.partition_point(|it| (it.kind, it.added) < wanted)..];
            let rules = &rules[..rules.partition_point(|it| (it.kind, it.added) == wanted)];
            for group in rules.chunk_by(|one, next| one.stripped == next.stripped) {
                let stripped = self.stripped[usize::from(group[0].stripped)].as_str();
                stem.clear();
                stem.extend(if kind == Kind::Prefix { [stripped, end] } else { [start, stripped] });
                work(&stem, group);
            }
        }
    }

    /// An `.aff` file that has only these rules, each in a table of its own.
    pub(super) fn text<'a>(&self, rules: impl IntoIterator<Item = &'a Rule>) -> Option<String> {
        let mut text = self.options.clone();
        for rule in rules {
            let line = self.lines.line_at(rule.position)?;
            let mut words = line.split_whitespace();
            let (name, flag) = (words.next()?, words.next()?);
            writeln!(text, "{name} {flag} {} 1\n{line}", if rule.combines { 'Y' } else { 'N' })
                .ok()?;
        }
        Some(text)
    }
}

fn is_supported(option: &[&str], follows_a_table: bool) -> bool {
    match *option {
        [] | ["PFX" | "SFX", ..] => false,
        ["FLAG", ..] => !follows_a_table,
        ["LANG", language, ..] => !OTHER_CASES.iter().any(|it| language.starts_with(it)),
        ["ICONV", from, to, ..] => key(from) == key(to),
        [name, ..] => !UNSUPPORTED.contains(&name),
    }
}
