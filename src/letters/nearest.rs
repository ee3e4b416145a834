//! The known word that a mistyped one was probably meant to be.

/// The word of `known` that is most like `word`, if at least the share `least` of its letters agree.
/// With 0.6, `delete` is found for `delte`.
pub(crate) fn nearest<'a>(word: &str, known: &[&'a str], least: f64) -> Option<&'a str> {
    let scored = known.iter().map(|&it| (it, strsim::normalized_damerau_levenshtein(word, it)));
    let (best, share) = scored.rev().max_by(|(_, one), (_, other)| one.total_cmp(other))?;
    (share >= least).then_some(best)
}
