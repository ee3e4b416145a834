//! Whether another library's record describes the same edition as the open one.

use super::other_publication::comparable;
use crate::format::Mask;
use crate::likeness::Isbn;
use crate::record::{Path, Record};
use crate::sru::{FetchRules, SearchField};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Edition {
    /// The two agree, or the open record does not yet describe anything.
    Same,
    /// Nothing differs, but no ISBN shows that the two are the same.
    Unconfirmed,
    /// Each has an ISBN that the other lacks, as two volumes of a set have. This is theirs.
    OtherIsbn(Isbn),
    /// The year or the edition statement differs.
    OtherValue { place: Path, ours: String, theirs: String },
}

impl Edition {
    pub(crate) fn compare(
        (ours, our_mask): (&Record, &Mask),
        (theirs, their_mask): (&Record, &Mask),
        rules: &FetchRules,
    ) -> Self {
        let (our_isbns, their_isbns) =
            (rules.isbns(ours, our_mask), rules.isbns(theirs, their_mask));
        if our_isbns.iter().any(|it| !their_isbns.contains(it))
            && let Some(other) = their_isbns.iter().find(|it| !our_isbns.contains(it))
        {
            return Self::OtherIsbn(other.clone());
        }
        let mut has_value_in_common = false;
        for &place in &rules.shows_edition {
            let values = [ours, theirs].map(|it| it.values(place).find(|it| !it.trim().is_empty()));
            let [Some(ours), Some(theirs)] = values else { continue };
            if differ(ours, theirs) {
                return Self::OtherValue { place, ours: ours.into(), theirs: theirs.into() };
            }
            has_value_in_common = true;
        }
        let is_same = match (&our_isbns[..], &their_isbns[..]) {
            ([], _) if rules.term(ours, our_mask, SearchField::Title).is_none() => true,
            ([], []) => has_value_in_common,
            _ => our_isbns.iter().any(|it| their_isbns.contains(it)),
        };
        if is_same { Self::Same } else { Self::Unconfirmed }
    }

    pub(super) fn is_other(&self) -> bool {
        matches!(self, Self::OtherIsbn(_) | Self::OtherValue { .. })
    }

    /// A few words for the list of hits.
    pub(crate) fn label(&self) -> Option<String> {
        match self {
            Self::Same | Self::Unconfirmed => None,
            Self::OtherIsbn(isbn) => Some(tr!("fetch-other-isbn", isbn = isbn.to_string())),
            Self::OtherValue { theirs, .. } => Some(tr!("fetch-other-edition", theirs = theirs)),
        }
    }

    /// The sentences at the top of the proposal.
    pub(super) fn warning(&self) -> Option<String> {
        let warning = match self {
            Self::Same => return None,
            Self::Unconfirmed => return Some(tr!("fill-unconfirmed")),
            Self::OtherIsbn(isbn) => tr!("fill-other-isbn", isbn = isbn.to_string()),
            Self::OtherValue { place, ours, theirs } => {
                tr!("fill-other-edition", place = place.to_string(), ours = ours, theirs = theirs)
            }
        };
        Some(format!("{warning} {}", tr!("fill-edition-not-taken")))
    }
}

/// Compares the first numbers if both have one, so `cop. 1991` is `1991`, and `2. izd.` is `2nd ed.`
fn differ(one: &str, other: &str) -> bool {
    let numbers =
        [one, other].map(|it| it.split(|c: char| !c.is_ascii_digit()).find(|it| !it.is_empty()));
    match numbers {
        [Some(one), Some(other)] => one != other,
        _ => comparable(one) != comparable(other),
    }
}
