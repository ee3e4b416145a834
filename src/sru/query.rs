//! Builds a CQL query. The user's words are quoted, so that they are never read as CQL syntax.

use serde::Deserialize;

use crate::letters;

/// The fields that can be searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SearchField {
    Isbn,
    Title,
    Name,
}

impl SearchField {
    pub(crate) const ALL: [Self; 3] = [Self::Isbn, Self::Title, Self::Name];
}

/// A search for records that match all of its terms. There is always at least one term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SruQuery(Vec<(SearchField, String)>);

/// For each kind of term, the server's index and the relation to use with it.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct CqlIndexes {
    isbn: String,
    title: String,
    name: String,
}

impl Default for CqlIndexes {
    fn default() -> Self {
        Self {
            isbn: "bath.isbn =".into(),
            title: "dc.title all".into(),
            name: "dc.creator all".into(),
        }
    }
}

impl SruQuery {
    /// Builds a search from what the user typed. Returns `None` if every term is empty.
    pub(crate) fn new<'a>(typed: impl IntoIterator<Item = (SearchField, &'a str)>) -> Option<Self> {
        let term = |(by, text): (SearchField, &str)| match by {
            // Servers index an ISBN without its hyphens.
            SearchField::Isbn => (by, text.replace(['-', ' '], "")),
            SearchField::Title | SearchField::Name => {
                (by, letters::to_nfc(text.trim()).into_owned())
            }
        };
        let terms: Vec<_> =
            typed.into_iter().map(term).filter(|(_, text)| !text.is_empty()).collect();
        (!terms.is_empty()).then_some(Self(terms))
    }

    pub(super) fn to_cql(&self, indexes: &CqlIndexes) -> String {
        let clause = |(by, text): &(SearchField, String)| {
            let index = match by {
                SearchField::Isbn => &indexes.isbn,
                SearchField::Title => &indexes.title,
                SearchField::Name => &indexes.name,
            };
            let relation = if index.trim().contains([' ', '=']) { "" } else { " =" };
            format!("{}{relation} {}", index.trim(), quoted(text))
        };
        self.0.iter().map(clause).collect::<Vec<_>>().join(" and ")
    }
}

/// Even inside quotes, CQL takes `*`, `?` and `^` for patterns unless they are escaped.
fn quoted(text: &str) -> String {
    let escaped = text.chars().flat_map(|c| {
        matches!(c, '"' | '\\' | '*' | '?' | '^').then_some('\\').into_iter().chain([c])
    });
    format!("\"{}\"", String::from_iter(escaped))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_typed_cannot_end_its_quotes_or_become_a_pattern() {
        let search = SruQuery::new([(SearchField::Title, r#" Kaj? " or ^a* \"#)]).unwrap();
        assert_eq!(search.to_cql(&CqlIndexes::default()), r#"dc.title all "Kaj\? \" or \^a\* \\""#);
    }

    #[test]
    fn the_terms_that_were_typed_are_joined_and_a_bare_index_means_equals() {
        let indexes = CqlIndexes { name: "bib.author".into(), ..CqlIndexes::default() };
        let typed = [
            (SearchField::Isbn, "978-961-01 0000-4"),
            (SearchField::Title, " "),
            (SearchField::Name, "Cankar"),
        ];
        assert_eq!(
            SruQuery::new(typed).unwrap().to_cql(&indexes),
            r#"bath.isbn = "9789610100004" and bib.author = "Cankar""#
        );
        assert_eq!(SruQuery::new([(SearchField::Isbn, " - ")]), None);
    }
}
