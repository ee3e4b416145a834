//! Parses the steps that rewrite text.

use std::sync::Arc;

use super::case::Case;
use super::parse::Parser;
use super::rewrite::Rewrite;
use super::words::Parsed;
use crate::batch::table::Table;
use crate::batch::table_file;
use crate::check::{compile, replacement};

impl Parser<'_> {
    pub(super) fn replace(&mut self) -> Parsed<Rewrite> {
        self.target(&[])?;
        let is_pattern = self.words.take(&["pattern", "regex", "matching"]);
        let at_old = self.words;
        let old = self.words.text()?;
        if old.is_empty() {
            return Err(at_old.error(tr!("batch-nothing-to-find")));
        }
        self.words.take(&["with", "by", "to"]);
        let at_new = self.words;
        let new = self.words.text()?;
        if !is_pattern {
            return Ok(Rewrite::Replace { old: old.to_owned(), new: new.to_owned() });
        }
        let regex = compile(old).map_err(|mistake| at_old.error(mistake))?;
        let new = replacement(new, &regex).map_err(|mistake| at_new.error(mistake))?;
        Ok(Rewrite::Pattern { regex, new })
    }

    pub(super) fn map(&mut self) -> Parsed<Rewrite> {
        self.target(&["through"])?;
        if self.words.take(&["through", "with", "using"]) {
            let start = self.words;
            let name = self.words.text()?;
            let table = match self.context.tables.get(name) {
                Some(table) => Ok(Arc::clone(table)),
                None => table_file::read(&self.context.folder.join(name)).map(|mut table| {
                    table.restore_zeros(self.codes_of_target());
                    table.name = Some(format!("{name} ({})", self.target));
                    Arc::new(table)
                }),
            };
            return table.map(Rewrite::Map).map_err(|error| start.error(error.to_string()));
        }
        self.words.take(&["from"]);
        let mut table = Table::default();
        loop {
            let start = self.words;
            let old = self.words.text()?;
            self.words.take(&["to"]);
            table.add(old, self.words.text()?).map_err(|message| start.error(message))?;
            if !(self.words.take(&[","]) | self.words.take(&["and"])) {
                return Ok(Rewrite::Map(Arc::new(table)));
            }
        }
    }

    /// The codes in the lists of the subfields that the step is about.
    fn codes_of_target(&self) -> impl Iterator<Item = &str> {
        let formats = self.context.practice.definitions.formats.values();
        let fields = formats.flat_map(|format| format.fields());
        let subfields =
            fields.filter(|it| self.target.tag.matches(it.tag)).flat_map(|it| &it.subfields);
        let lists = subfields.filter(|it| self.target.includes(it.code)).flat_map(|it| &it.list);
        lists.flat_map(|list| list.codes.keys()).map(|code| code.as_str())
    }

    pub(super) fn case(&mut self) -> Parsed<Rewrite> {
        self.words.take(&["of"]);
        self.target(&["to"])?;
        self.words.take(&["to"]);
        let case = self.words.choice(&[
            ("upper", Case::Upper),
            ("lower", Case::Lower),
            ("title", Case::Title),
            ("sentence", Case::Sentence),
        ])?;
        self.words.take(&["case"]);
        Ok(Rewrite::Case(case))
    }

    pub(super) fn transliterate(&mut self) -> Parsed<Rewrite> {
        self.target(&["to"])?;
        self.words.take(&["to"]);
        let to_latin = self.words.choice(&[("latin", true), ("cyrillic", false)])?;
        Ok(if to_latin { Rewrite::ToLatin } else { Rewrite::ToCyrillic })
    }

    pub(super) fn normalize(&mut self) -> Parsed<Rewrite> {
        self.words.take(&["unicode"]);
        self.optional_target().map(|()| Rewrite::Normalize)
    }

    pub(super) fn trim(&mut self) -> Parsed<Rewrite> {
        self.words.take(&["spaces"]);
        self.optional_target().map(|()| Rewrite::Trim)
    }
}
