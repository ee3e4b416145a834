//! One Hunspell dictionary: reading its two files, and asking it about a word.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use compact_str::CompactString;
use encoding_rs::Encoding;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use thread_local::ThreadLocal;

use super::alphabet::LetterCounts;
use super::index::Index;

/// Each thread remembers the answers for this many words of a whole dictionary, and for this many of
/// an indexed one.
const MAX_CACHED_WORDS: usize = 20_000;
const MAX_CACHED_WORDS_IF_INDEXED: usize = 3_000;

type Answers = ThreadLocal<RefCell<FxHashMap<CompactString, bool>>>;

/// How much of a dictionary is kept in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keeping {
    /// Only an index, if the dictionary allows it. That is a twentieth of the size, but slower.
    Index,
    Whole,
}

enum Words {
    Indexed(Box<Index>),
    Whole(Box<spellbook::Dictionary>),
}

pub(super) struct Dictionary {
    aff: PathBuf,
    words: Words,
    alphabet: Vec<char>,
    known: Answers,
    slips: Answers,
}

impl Dictionary {
    /// The `.aff` file of the dictionary `name`, in the first folder that has both of its files.
    pub(super) fn find(name: &str, folders: &[PathBuf]) -> Option<PathBuf> {
        let mut paths = folders.iter().map(|folder| folder.join(format!("{name}.aff")));
        paths.find(|aff| aff.is_file() && aff.with_extension("dic").is_file())
    }

    /// The error names the file and the cause.
    pub(super) fn read(aff: &Path, keeping: Keeping) -> Result<Self, String> {
        let encoding = encoding_of(&read(aff)?).map_err(|name| {
            format!("{}: {}", aff.display(), tr!("spelling-unknown-encoding", name = name))
        })?;
        let mut letters = LetterCounts::new();
        let index = (keeping == Keeping::Index).then(|| Index::read(aff, encoding, &mut letters));
        let words = if let Some(index) = index.flatten() {
            Words::Indexed(Box::new(index))
        } else {
            let (rules, stems) = (read(aff)?, read(&aff.with_extension("dic"))?);
            let (rules, stems) = (encoding.decode(&rules).0, encoding.decode(&stems).0);
            let words = spellbook::Dictionary::new(&rules, &stems)
                .map_err(|error| format!("{}: {error}", aff.with_extension("*").display()))?;
            letters = LetterCounts::new();
            letters.add(stems.split_once('\n').unwrap_or_default().1);
            Words::Whole(Box::new(words))
        };
        let (known, slips) = Default::default();
        Ok(Self { aff: aff.to_owned(), words, alphabet: letters.alphabet(), known, slips })
    }

    #[cfg(test)]
    pub(super) fn is_indexed(&self) -> bool {
        matches!(self.words, Words::Indexed(_))
    }

    pub(super) fn knows(&self, word: &str) -> bool {
        self.cached(&self.known, word, || self.has_any([word.to_owned()].into_iter()))
    }

    /// Whether one wrong, missing, extra or swapped letter after the first would explain the word.
    pub(super) fn is_slip(&self, word: &str) -> bool {
        self.cached(&self.slips, word, || self.has_any(self.variants(&word.to_lowercase(), 1)))
    }

    fn has_any(&self, mut words: impl Iterator<Item = String>) -> bool {
        match &self.words {
            Words::Whole(whole) => words.any(|word| whole.check(&word)),
            Words::Indexed(index) => {
                let words = Vec::from_iter(words);
                index.excerpt(&words).is_some_and(|it| words.iter().any(|word| it.check(word)))
            }
        }
    }

    /// What may have been meant, the likeliest first.
    pub(super) fn corrections(&self, word: &str) -> IndexSet<String> {
        // Any stem may be the correction, so an indexed dictionary is read whole for the moment.
        let Words::Whole(words) = &self.words else {
            let whole = Self::read(&self.aff, Keeping::Whole);
            return whole.map(|whole| whole.corrections(word)).unwrap_or_default();
        };
        let mut suggested = Vec::new();
        words.suggester().with_ngram_suggestions(false).suggest(word, &mut suggested);
        // Hunspell tries only the letters that a dictionary lists, and the Serbian one lists none.
        let from = usize::from(word.starts_with(char::is_uppercase));
        let near = self.variants(word, from).filter(|variant| words.check(variant));
        let mut corrections: IndexSet<_> = suggested.drain(..).chain(near).collect();
        if corrections.is_empty() {
            words.suggest(word, &mut suggested);
            corrections.extend(suggested);
        }
        // A missing accent is the commonest slip, and a missing space the rarest.
        let plain = crate::letters::fold(word);
        corrections
            .sort_by_cached_key(|it| (crate::letters::fold(it) != plain, it.contains([' ', '-'])));
        corrections
    }

    /// Everything that differs from `word` by one slip, at the letter `from` or later.
    fn variants(&self, word: &str, from: usize) -> impl Iterator<Item = String> {
        let places = word.char_indices().map(|(at, _)| at).chain([word.len()]).skip(from);
        places.flat_map(move |at| {
            let (before, rest) = word.split_at(at);
            let mut letters = rest.chars();
            let (first, after_first) = (letters.next(), letters.as_str());
            let swapped = first.zip(letters.next());
            let mut variants = Vec::from_iter(first.map(|_| format!("{before}{after_first}")));
            variants.extend(
                swapped.map(|(one, next)| format!("{before}{next}{one}{}", letters.as_str())),
            );
            for letter in &self.alphabet {
                variants.push(format!("{before}{letter}{rest}"));
                variants.extend(first.map(|_| format!("{before}{letter}{after_first}")));
            }
            variants
        })
    }

    fn cached(&self, answers: &Answers, word: &str, ask: impl FnOnce() -> bool) -> bool {
        let mut answers = answers.get_or_default().borrow_mut();
        if let Some(&answer) = answers.get(word) {
            return answer;
        }
        let most = match self.words {
            Words::Indexed(_) => MAX_CACHED_WORDS_IF_INDEXED,
            Words::Whole(_) => MAX_CACHED_WORDS,
        };
        if answers.len() >= most {
            answers.clear();
        }
        *answers.entry(word.into()).or_insert(ask())
    }
}

fn read(path: &Path) -> Result<Vec<u8>, String> {
    std::fs::read(path).map_err(|error| format!("{}: {error}", path.display()))
}

/// The encoding of both files, from the `SET` line of the `.aff`. The error is an unknown name.
fn encoding_of(aff: &[u8]) -> Result<&'static Encoding, String> {
    let aff = aff.strip_prefix("\u{feff}".as_bytes()).unwrap_or(aff);
    let line = aff.split(|&byte| byte == b'\n').find_map(|line| line.strip_prefix(b"SET"));
    let line = String::from_utf8_lossy(line.unwrap_or(b"ISO8859-1"));
    let name = line.split_whitespace().next().unwrap_or_default();
    let label = name.strip_prefix("microsoft-").unwrap_or(name);
    Encoding::for_label(label.as_bytes()).ok_or_else(|| name.to_owned())
}
