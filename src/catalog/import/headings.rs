//! Whether an incoming heading names the same person or subject as one of ours.

use super::table::UpdateRules;
use crate::likeness::{Likeness, folded_words, is_initial, is_slip_in_word};
use crate::link::{LinkField, heading_words};
use crate::record::{Selector, Subfield, SubfieldCode};

/// How sure it is that two headings name the same thing.
///
/// They are the `Same` if they differ only in capitals, punctuation and script, and in optional
/// parts, such as dates, that one lacks. `Cankar, I.` is `Shortened` for `Cankar, Ivan`. Anything else
/// is `Different`: Milan is not Milana, Kos is not Koš, and `Kos, Ana` is neither `Kos` nor
/// `Kos, Ana Marija` nor `Kos, Ana, ml.`
pub(super) fn compare(fields: [&LinkField; 2], rules: &UpdateRules) -> Likeness {
    let [own, theirs] = fields.map(|link| {
        let words = folded_words(&link.typed());
        Vec::from_iter(rules.generations.iter().filter(|it| words.contains(it)))
    });
    if own != theirs || !agree(fields, &rules.optional_parts, spelled_words, |a, b| a == b) {
        return Likeness::Different;
    }
    let [own, theirs] = fields.map(|link| {
        let is_forename = |part: &&Subfield| {
            rules.forenames.iter().any(|it| it.tag.matches(link.tag) && it.includes(part.code))
        };
        let forenames = link.record.fields[link.field].non_empty_subfields().filter(is_forename);
        Vec::from_iter(forenames.flat_map(|it| spelled_words(&it.value)))
    });
    if own == theirs || have_same_words(fields, spelled_words) {
        Likeness::Same
    } else if own.len() == theirs.len() {
        Likeness::Shortened
    } else {
        Likeness::Different
    }
}

/// Whether one heading may be the other with a typing slip, without diacritics, or without some
/// `optional` parts. Only a person can tell.
pub(super) fn are_similar(fields: [&LinkField; 2], optional: &[Selector]) -> bool {
    agree(fields, optional, folded_words, |one, other| one == other || is_slip_in_word(one, other))
}

/// The words of a text with their diacritics, but with `dj` for `đ`, which is the same letter.
pub(super) fn spelled_words(text: &str) -> Vec<String> {
    heading_words([text]).split_whitespace().map(|word| word.replace('đ', "dj")).collect()
}

fn agree(
    fields: [&LinkField; 2],
    optional: &[Selector],
    words: fn(&str) -> Vec<String>,
    is_same_word: fn(&str, &str) -> bool,
) -> bool {
    let [own, theirs] = fields.map(heading_parts);
    let words_of = |parts: &[&Subfield], code: SubfieldCode| {
        Vec::from_iter(parts.iter().filter(|it| it.code == code).flat_map(|it| words(&it.value)))
    };
    let agree_in = |code: SubfieldCode| {
        let (own, theirs) = (words_of(&own, code), words_of(&theirs, code));
        let mut pairs = own.iter().zip(&theirs);
        match optional.iter().any(|it| it.tag.matches(fields[0].tag) && it.includes(code)) {
            true => pairs.all(|(a, b)| is_same_word(a, b) || is_initial(a, b) || is_initial(b, a)),
            false => own.len() == theirs.len() && pairs.all(|(a, b)| is_same_word(a, b)),
        }
    };
    have_same_words(fields, words) || own.iter().chain(&theirs).all(|part| agree_in(part.code))
}

/// Some systems write a whole name in one subfield, or the forename first.
fn have_same_words(fields: [&LinkField; 2], words: fn(&str) -> Vec<String>) -> bool {
    let [own, theirs] = fields.map(|link| {
        let mut all = Vec::from_iter(heading_parts(link).iter().flat_map(|it| words(&it.value)));
        all.sort_unstable();
        all
    });
    own == theirs
}

fn heading_parts<'a>(link: &LinkField<'a>) -> Vec<&'a Subfield> {
    let subfields = link.record.fields[link.field].non_empty_subfields();
    subfields.filter(|it| link.is_heading(it.code)).collect()
}
