//! Whether two records that share a number describe the same thing.
//!
//! A number alone proves nothing: the volumes of a set share an ISBN, publishers use one again for
//! another book, and every library has a record 52.

use super::MatchBy;
use super::table::{EditionRule, MatchRules};
use crate::check::{MatchKey, host};
use crate::letters::without_non_sorting_marks;
use crate::likeness::{Isbn, Likeness, Vocabulary, folded_words, is_slip_in_word, volume_numbers};
use crate::practice::Practice;
use crate::record::{Path, Record};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Judgement {
    Same,
    /// Only a person can tell. The sentence says why.
    Doubtful(String),
    /// It is plainly another publication, such as another volume of the set.
    Other,
}

/// A record's numbers of one kind, written so that equal numbers are equal strings.
#[derive(Debug, Default)]
pub(super) struct Numbers {
    pub(super) valid: Vec<String>,
    pub(super) cancelled: Vec<String>,
}

impl Numbers {
    pub(super) fn of(record: &Record, rules: &MatchRules, by: MatchBy) -> Self {
        // A chapter may carry the ISBN of its book.
        let has_own = by == MatchBy::OtherSystem || !host::is_part(record);
        let Some(paths) = rules.numbers(by).filter(|_| has_own) else { return Self::default() };
        let at = |paths: &[Path]| {
            let values = paths.iter().flat_map(|&path| record.values(path));
            values.filter_map(|value| normalized(value, by)).collect()
        };
        Self { valid: at(&paths.valid), cancelled: at(&paths.cancelled) }
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &String> {
        self.valid.iter().chain(&self.cancelled)
    }
}

/// A valid ISBN gets its 13 digits. An ISSN or a wrong ISBN loses the remark that follows it.
fn normalized(number: &str, by: MatchBy) -> Option<String> {
    if let Some(isbn) = (by == MatchBy::Isbn).then(|| Isbn::find(number)).flatten() {
        return Some(isbn.into_digits());
    }
    let key = match by {
        MatchBy::Isbn => MatchKey::Isbn,
        MatchBy::Issn => MatchKey::Issn,
        _ => return Some(number.to_uppercase().split_whitespace().collect()),
    };
    let number = number.split(['(', ';', ',']).next()?;
    let number = number.trim_end_matches(|c: char| !c.is_ascii_digit() && !"xXхХ".contains(c));
    // Anything shorter than an ISSN is a remark, which many records may have.
    key.normalize(number).filter(|it| it.len() >= 8).map(String::from)
}

/// Compares our record with an incoming one that has its ID or one of its numbers.
pub(super) fn compare(
    [ours, incoming]: [&Record; 2],
    rules: &MatchRules,
    by: MatchBy,
    practice: &Practice,
) -> Judgement {
    let Practice { links, definitions, .. } = practice;
    let is_same_entity = || match by {
        // Another library may have a sibling of our person under the same ID.
        MatchBy::Id => links.is_surely_same_entity(ours, incoming, definitions),
        _ => links.is_same_entity(ours, incoming, definitions),
    };
    let described = match rules.titles.is_empty() {
        true if is_same_entity() => Judgement::Same,
        true => Judgement::Doubtful(tr!("match-other-heading")),
        false => match compare_descriptions([ours, incoming], rules) {
            Judgement::Same if by == MatchBy::Isbn => {
                let mut doubts = rules.edition.iter().filter_map(|it| it.doubt([ours, incoming]));
                doubts.next().unwrap_or(Judgement::Same)
            }
            described => described,
        },
    };
    if by == MatchBy::Id {
        return match described {
            // A record that was corrected outside maska keeps its ISBN or its copies.
            Judgement::Doubtful(_) if is_same_entity() => Judgement::Same,
            Judgement::Other => Judgement::Doubtful(tr!("match-other-volume")),
            described => described,
        };
    }
    let [own, theirs] = [ours, incoming].map(|record| Numbers::of(record, rules, by));
    let shares_valid = own.valid.iter().any(|number| theirs.valid.contains(number));
    let has_more = |one: &Numbers, other: &Numbers| {
        one.valid.iter().any(|number| other.all().all(|it| it != number))
    };
    // Each has an ISBN of its own beside the shared one, which is then that of a set.
    let differ = by == MatchBy::Isbn && has_more(&own, &theirs) && has_more(&theirs, &own);
    match described {
        Judgement::Same if !shares_valid => Judgement::Doubtful(tr!("match-cancelled-number")),
        Judgement::Same if differ => Judgement::Doubtful(tr!("match-other-numbers")),
        Judgement::Doubtful(_) if differ || !shares_valid => Judgement::Other,
        described => described,
    }
}

fn compare_descriptions(records: [&Record; 2], rules: &MatchRules) -> Judgement {
    let words_at = |path: Path| records.map(|it| it.values(path).next().map(folded_words));
    let both = |path: Path| {
        let [ours, theirs] = words_at(path);
        ours.zip(theirs)
    };
    for &path in &rules.volume {
        let Some((ours, theirs)) = both(path) else { continue };
        let (own, other) = (numbers_in(&ours), numbers_in(&theirs));
        if !own.is_empty() && !other.is_empty() && own != other {
            return Judgement::Other;
        }
    }
    let other_title = |path: &&Path| both(**path).is_some_and(|(a, b)| !is_same_title(&a, &b));
    let other_level = |path: &&Path| both(**path).is_some_and(|(ours, theirs)| ours != theirs);
    // With a volume number in only one of them, the other may describe the whole set.
    let other_volume = |path: &&Path| match words_at(**path) {
        [Some(ours), Some(theirs)] => {
            // The number alone does not tell `2a` from `2b`.
            let is_lettered = |word: &String| {
                word.starts_with(char::is_numeric) && word.ends_with(char::is_alphabetic)
            };
            let is_unclear =
                |it: &Vec<String>| numbers_in(it).is_empty() || it.iter().any(is_lettered);
            ours != theirs && [ours, theirs].iter().any(is_unclear)
        }
        [ours, theirs] => ours.is_some() || theirs.is_some(),
    };
    let agree = |path: &Path| both(*path).map(|(ours, theirs)| are_related(&ours, &theirs));
    let contradicted = rules.other_if_different.iter().filter_map(|group| {
        let (first, rest) = group.split_first()?;
        (!agree(first)? && rest.iter().all(|it| agree(it) != Some(true))).then_some(first)
    });
    let mut different = (rules.titles.iter().filter(other_title))
        .chain(rules.level.iter().filter(other_level))
        .chain(rules.volume.iter().filter(other_volume))
        .chain(contradicted);
    different
        .next()
        .map_or(Judgement::Same, |&path| differs(path, records.map(|it| it.values(path).next())))
}

fn differs(place: Path, values: [Option<&str>; 2]) -> Judgement {
    let [ours, theirs] = values.map(|it| without_non_sorting_marks(it.unwrap_or("-")));
    let place = place.to_string();
    Judgement::Doubtful(tr!("match-differs", place = place, ours = &*ours, theirs = &*theirs))
}

impl EditionRule {
    /// Why the two records may describe different editions or parts, if this rule sees a reason.
    fn doubt(&self, records: [&Record; 2]) -> Option<Judgement> {
        let normalize = |text: &str| {
            self.value_type.normalize(text, &Vocabulary::default()).filter(|it| !it.is_empty())
        };
        let unknown = Vec::from_iter(self.unknown.iter().filter_map(|it| normalize(it)));
        let known = |text: &str| normalize(text).filter(|it| !unknown.contains(it));
        let [ours, theirs] = records.map(|record| {
            self.at.iter().find_map(|&path| {
                record.values(path).find_map(|text| Some((path, text, known(text)?)))
            })
        });
        let (place, is_doubtful) = match (&ours, &theirs) {
            (Some((place, _, own)), Some((.., other))) => {
                let whole = records.map(|it| Vec::from_iter(it.values(*place)).join(" : "));
                if self.words_in(&whole[0]) != self.words_in(&whole[1]) {
                    return Some(differs(*place, whole.each_ref().map(|it| Some(it.as_str()))));
                }
                (place, self.value_type.compare(own, other) == Likeness::Different)
            }
            (Some((place, _, only)), None) | (None, Some((place, _, only))) => {
                let is_usual = self.usual.iter().any(|it| normalize(it).as_ref() == Some(only));
                (place, self.one_sided && !is_usual)
            }
            (None, None) => return None,
        };
        is_doubtful.then(|| differs(*place, [&ours, &theirs].map(|it| Some(it.as_ref()?.1))))
    }

    /// Those of the rule's `words` that a word of the text starts with.
    fn words_in(&self, text: &str) -> Vec<&String> {
        let words = folded_words(text);
        self.words.iter().filter(|start| words.iter().any(|it| it.starts_with(*start))).collect()
    }
}

fn numbers_in(words: &[String]) -> Vec<String> {
    volume_numbers(&words.join(" "))
}

/// Whether one title is the other, with a typing mistake or with more words at either end.
/// `Matematika 5` is not `Matematika 6`.
fn is_same_title(one: &[String], other: &[String]) -> bool {
    let (short, long) = if one.len() <= other.len() { (one, other) } else { (other, one) };
    // `i` and `v` are also words, so only at the end of a title are they taken for numerals.
    let numbers = |title: &[String]| {
        let is_word = |at: usize, word: &str| at + 1 < title.len() && matches!(word, "i" | "v");
        let rest = title.iter().enumerate().filter(|(at, word)| !is_word(*at, word));
        Vec::from_iter(rest.flat_map(|(_, word)| volume_numbers(word)))
    };
    numbers(one) == numbers(other)
        && (long.starts_with(short)
            || long.ends_with(short)
            || one.concat() == other.concat()
            || differ_only_by_slips(one, other))
}

/// Whether each word is the other's, or differs by one letter after the first. `Organska` is not
/// `Anorganska`, and `Evolucija` is not `Revolucija`. A one-letter word may be missing, since `&`
/// often stands for it.
fn differ_only_by_slips(one: &[String], other: &[String]) -> bool {
    let counts = |word: &&String| one.len() == other.len() || word.chars().count() > 1;
    let [one, other] = [one, other].map(|title| Vec::from_iter(title.iter().filter(counts)));
    let is_slip = |a: &str, b: &str| a.chars().next() == b.chars().next() && is_slip_in_word(a, b);
    one.len() == other.len() && one.iter().zip(other).all(|(&a, b)| a == b || is_slip(a, b))
}

/// Whether two values have the same numbers or, if one has none, a longer word in common.
fn are_related(one: &[String], other: &[String]) -> bool {
    let (own, theirs) = (numbers_in(one), numbers_in(other));
    let mut long_words = one.iter().filter(|word| word.chars().count() > 3);
    match own.is_empty() || theirs.is_empty() {
        true => {
            one == other
                || long_words.any(|a| other.iter().any(|b| a == b || is_slip_in_word(a, b)))
        }
        false => own == theirs,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn titles_are_alike_across_scripts_and_typing_mistakes_but_not_across_numbers() {
        for (one, other, is_same) in [
            ("Na Drini ćuprija", "На Дрини ћуприја", true),
            ("Hamlet", "Hamlet, kraljevič danski", true),
            ("River", "The river", true),
            ("Hlapec Jernej in njegova pravica", "Hlapec Jernej in njegova pravcia", true),
            ("Derviš i smrt", "Dervis & smrt", true),
            ("Matematika 5", "Matematika 6", false),
            ("Zgodovina Slovencev I", "Zgodovina Slovencev II", false),
            ("Matematika", "Matematika 2", false),
            ("Organska kemija", "Anorganska kemija", false),
            ("Evolucija", "Revolucija", false),
            ("Vitamin C", "Vitamin D", false),
            ("Na klancu", "Hlapci", false),
        ] {
            assert_eq!(
                is_same_title(&folded_words(one), &folded_words(other)),
                is_same,
                "{one} / {other}"
            );
        }
    }

    #[test]
    fn an_isbn_is_the_same_in_each_of_its_forms() {
        for form in ["0-306-40615-2", "9780306406157", "ISBN 978 0 306 40615 7 (2 zv.)"] {
            assert_eq!(normalized(form, MatchBy::Isbn).as_deref(), Some("9780306406157"));
        }
        assert_eq!(normalized("(broš.) 12", MatchBy::Isbn), None);
    }
}
