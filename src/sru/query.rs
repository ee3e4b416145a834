//! Builds a CQL query. The user's words are quoted, so that they are never read as CQL syntax.

use indexmap::IndexSet;
use serde::Deserialize;

use crate::letters;
use crate::likeness::Isbn;

/// The fields that can be searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SearchField {
    Isbn,
    Title,
    Name,
    /// The record's number in the other catalogue.
    Id,
}

impl SearchField {
    pub(crate) const ALL: [Self; 4] = [Self::Isbn, Self::Title, Self::Name, Self::Id];
}

/// A search for records that match all of its terms. There is always at least one term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SruQuery(Vec<(SearchField, String)>);

/// For each kind of term, the server's index and the relation to use with it. With an empty one the
/// term is sent alone, and the server chooses the index.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CqlIndexes {
    isbn: Option<String>,
    title: Option<String>,
    name: Option<String>,
    id: Option<String>,
}

impl CqlIndexes {
    /// These indexes, and those of `base` where one is not set.
    pub(super) fn or(self, base: Self) -> Self {
        Self {
            isbn: self.isbn.or(base.isbn),
            title: self.title.or(base.title),
            name: self.name.or(base.name),
            id: self.id.or(base.id),
        }
    }

    pub(super) fn get(&self, by: SearchField) -> Option<&str> {
        match by {
            SearchField::Isbn => self.isbn.as_deref().or(Some("bath.isbn =")),
            SearchField::Title => self.title.as_deref().or(Some("dc.title all")),
            SearchField::Name => self.name.as_deref().or(Some("dc.creator all")),
            SearchField::Id => self.id.as_deref(),
        }
    }
}

impl SruQuery {
    /// Builds a search from what the user typed. Returns `None` if every term is empty.
    pub(crate) fn new<'a>(typed: impl IntoIterator<Item = (SearchField, &'a str)>) -> Option<Self> {
        let term = |(by, text): (SearchField, &str)| {
            (by, letters::to_nfc(letters::without_invisible(text).trim()).into_owned())
        };
        let has_text = |(_, text): &(_, String)| !text.trim_matches(['-', ' ']).is_empty();
        let terms: Vec<_> = typed.into_iter().map(term).filter(has_text).collect();
        (!terms.is_empty()).then_some(Self(terms))
    }

    /// The valid ones among the ISBNs that are searched for.
    pub(crate) fn isbns(&self) -> Vec<Isbn> {
        self.typed_isbns().into_iter().filter_map(Isbn::parse).collect()
    }

    /// Several valid ISBNs may be typed with commas between them. A hit needs only one of them.
    fn typed_isbns(&self) -> Vec<&str> {
        let Some((_, typed)) = self.0.iter().find(|(by, _)| *by == SearchField::Isbn) else {
            return Vec::new();
        };
        let parts = Vec::from_iter(typed.split(',').map(str::trim));
        if parts.iter().all(|it| Isbn::parse(it).is_some()) { parts } else { vec![typed] }
    }

    /// The query and, if it has an ISBN in several forms, then one query for each form.
    pub(super) fn to_cql(&self, indexes: &CqlIndexes) -> Result<Vec<String>, String> {
        let query = |forms: &[String]| {
            let term = |(by, text): &(SearchField, String)| {
                let index = indexes.get(*by).ok_or_else(|| tr!("sru-no-id-index"))?;
                let texts =
                    if *by == SearchField::Isbn { forms } else { std::slice::from_ref(text) };
                let any = Vec::from_iter(texts.iter().map(|it| clause(index, it))).join(" or ");
                Ok(if texts.len() > 1 && self.0.len() > 1 { format!("({any})") } else { any })
            };
            Ok(self.0.iter().map(term).collect::<Result<Vec<_>, String>>()?.join(" and "))
        };
        let forms: IndexSet<_> = self.typed_isbns().into_iter().flat_map(isbn_forms).collect();
        let forms = Vec::from_iter(forms);
        let singly = forms.chunks(1).filter(|_| forms.len() > 1);
        [&forms[..]].into_iter().chain(singly).map(query).collect()
    }
}

/// A server may index an ISBN just as it is written, so every way of writing it is searched.
/// A wrong number is searched too, since books are printed with them.
fn isbn_forms(typed: &str) -> IndexSet<String> {
    let bare = typed.replace(['-', ' '], "");
    let mut forms = Isbn::parse(typed).map_or_else(|| [bare.clone()].into(), |isbn| isbn.forms());
    if forms.contains(&bare) {
        forms.insert(typed.replace(' ', "-"));
    }
    forms
}

fn clause(index: &str, text: &str) -> String {
    match index.trim() {
        "" => quoted(text),
        index if index.contains([' ', '=']) => format!("{index} {}", quoted(text)),
        index => format!("{index} = {}", quoted(text)),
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

    fn cql(typed: &[(SearchField, &str)], indexes: &CqlIndexes) -> String {
        SruQuery::new(typed.iter().copied()).unwrap().to_cql(indexes).unwrap().remove(0)
    }

    #[test]
    fn what_is_typed_cannot_end_its_quotes_or_become_a_pattern() {
        assert_eq!(
            cql(&[(SearchField::Title, r#" Kaj? " or ^a* \"#)], &CqlIndexes::default()),
            r#"dc.title all "Kaj\? \" or \^a\* \\""#
        );
    }

    #[test]
    fn the_terms_that_were_typed_are_joined_and_a_bare_index_means_equals() {
        let indexes = CqlIndexes { name: Some("bib.author".into()), ..CqlIndexes::default() };
        let typed = [
            (SearchField::Isbn, "978-961-01 0000-4"),
            (SearchField::Title, " "),
            (SearchField::Name, "Cankar"),
        ];
        assert_eq!(
            cql(&typed, &indexes),
            r#"(bath.isbn = "9789610100004" or bath.isbn = "978-961-01-0000-4") and bib.author = "Cankar""#
        );
        assert_eq!(SruQuery::new([(SearchField::Isbn, " - ")]), None);
    }

    #[test]
    fn a_scanned_isbn_is_searched_in_four_forms_without_its_add_on() {
        let indexes = CqlIndexes { isbn: Some(String::new()), ..CqlIndexes::default() };
        assert_eq!(
            cql(&[(SearchField::Isbn, "978030640615751299")], &indexes),
            r#""9780306406157" or "978-0-306-40615-7" or "0306406152" or "0-306-40615-2""#
        );
    }
}
