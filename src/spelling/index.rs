//! Where a dictionary's lines are in its files, so that an editor need not keep it in memory.
//!
//! To check some words, only the stems that they could come from and the rules that could make them
//! are read, and handed to the checker as a small dictionary. The files are in the system's cache,
//! which all editors share. A line too many does no harm, so case is ignored and hashes may collide.

use std::collections::BTreeSet;
use std::fs::File;
use std::path::Path;

use encoding_rs::Encoding;

use super::affixes::{Affixes, Kind};
use super::alphabet::LetterCounts;
use super::stems::Stems;

pub(super) struct Index {
    affixes: Affixes,
    stems: Stems,
}

impl Index {
    /// None if the dictionary must be read whole: it has rules that an index cannot follow, or a
    /// mistake, which reading it whole will name.
    pub(super) fn read(
        aff: &Path,
        encoding: &'static Encoding,
        letters: &mut LetterCounts,
    ) -> Option<Self> {
        let affixes = Affixes::read(File::open(aff).ok()?, encoding)?;
        let dic = File::open(aff.with_extension("dic")).ok()?;
        let stems = Stems::read(dic, encoding, |lines| {
            letters.add(lines);
            spellbook::Dictionary::new(affixes.options(), &format!("0\n{lines}")).is_ok()
        })?;
        Some(Self { affixes, stems })
    }

    /// A dictionary that judges these words as the whole one does. They have no hyphen or full stop.
    pub(super) fn excerpt(&self, words: &[String]) -> Option<spellbook::Dictionary> {
        let (mut lines, mut rules) = (BTreeSet::new(), BTreeSet::new());
        let mut find = |stem: &str| self.stems.find(stem, &mut lines);
        for word in words.iter().map(|word| super::lines::key(word)) {
            let mut with_suffixes = |base: &str| {
                let mut is_found = find(base);
                self.affixes.undo(Kind::Suffix, base, |stem, group| {
                    if find(stem) {
                        is_found = true;
                        rules.extend(group);
                    }
                });
                is_found
            };
            with_suffixes(&word);
            let mut prefixes = Vec::<&_>::new();
            self.affixes.undo(Kind::Prefix, &word, |base, group| {
                if with_suffixes(base) {
                    prefixes.extend(group);
                }
            });
            rules.extend(prefixes);
            if self.affixes.has_compounds() {
                for (start, _) in word.char_indices() {
                    let rest = &word[start..];
                    for (at, last) in rest.char_indices() {
                        find(&rest[..at + last.len_utf8()]);
                    }
                }
            }
        }
        let stems = String::from_iter(lines.into_iter().map(|(_, line)| line + "\n"));
        spellbook::Dictionary::new(&self.affixes.text(rules)?, &format!("0\n{stems}")).ok()
    }
}
