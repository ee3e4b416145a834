//! Which books a store has, by ISBN, and a file of ISBNs sorted into those to catalogue and the rest.

use std::collections::hash_map::Entry;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context as _, Result, anyhow, ensure};
use rustc_hash::FxHashMap;

use super::{Opened, Scanned, Selection, Store, Worklist};
use crate::catalog::Progress;
use crate::check::Lookup;
use crate::format::Mask;
use crate::letters::{without_invisible, without_non_sorting_marks};
use crate::likeness::Isbn;
use crate::parse::{MAX_FILE_BYTES, with_line_feeds};
use crate::practice::Practice;
use crate::record::{Record, RecordId};
use crate::sru::FetchRules;

/// How much of a bad line a message quotes, in characters.
const QUOTED: usize = 40;

/// Finds a store's books by their ISBNs.
pub(crate) struct BookFinder<'a> {
    store: &'a Store,
    practice: &'a Practice,
    rules: FetchRules,
    mask: Arc<Mask>,
    /// A file has no index, so it is read once. The key is an ISBN's number.
    in_file: FxHashMap<i64, RecordId>,
}

/// A book that the library has already.
pub(crate) struct OwnBook {
    pub(crate) opened: Opened,
    /// A sentence that names it.
    pub(crate) message: String,
    /// It is in the catalogue, while a file is being edited.
    pub(crate) is_elsewhere: bool,
}

/// What a file of ISBNs holds.
pub(crate) struct IsbnFile {
    /// The books to catalogue, in the file's order.
    pub(crate) list: Worklist,
    /// A sentence for each line that is bad, is a repeat, or names a book that the library has.
    pub(crate) left_out: Vec<String>,
    pub(crate) summary: String,
}

impl<'a> BookFinder<'a> {
    pub(crate) fn new(store: &'a Store, practice: &'a Practice) -> Result<Self> {
        let rules = FetchRules::for_books(&practice.config)?;
        let mask = practice.definitions.mask_or_error(&rules.mask).map_err(anyhow::Error::msg)?;
        let mut in_file = FxHashMap::default();
        if store.snapshot().is_some() {
            let note = |found: &mut Vec<_>, it: Scanned| {
                if it.mask.format.name == mask.format.name {
                    let isbns = rules.isbns(it.record, it.mask);
                    found.extend(isbns.iter().map(|isbn| (isbn.number(), it.number)));
                }
            };
            let mut progress: Progress = &mut |_| true;
            store.scan(&Selection::default(), &mut progress, note, |found| {
                found
                    .into_iter()
                    .for_each(|(isbn, number)| _ = in_file.entry(isbn).or_insert(number));
                Ok(())
            })?;
        }
        Ok(Self { store, practice, mask: Arc::clone(mask), rules, in_file })
    }

    /// The book with this ISBN, in the file that is being edited or else in the catalogue.
    pub(crate) fn find(&self, isbn: &Isbn) -> Result<Option<OwnBook>> {
        if let Some(&number) = self.in_file.get(&isbn.number()) {
            let opened = self.store.require(number)?;
            let message = tr!("isbn-in-file", number = number, heading = self.heading(&opened));
            return Ok(Some(OwnBook { opened, message, is_elsewhere: false }));
        }
        let Ok(catalog) = self.store.catalog() else { return Ok(None) };
        let keys = self.practice.checker.keys(&self.new_record(isbn), &self.mask);
        let found =
            keys.iter().filter(|key| key.kind == "isbn").flat_map(|key| catalog.by_key(key));
        let id = found.filter_map(|record| record.id()?.parse::<RecordId>().ok()).min();
        // A lookup that met damage must not pass for "we do not have it".
        self.store.check_reads()?;
        let Some(id) = id else { return Ok(None) };
        let opened = Store::of_catalog(Arc::clone(catalog)).open(id)?;
        let message = tr!("isbn-in-catalog", id = id, heading = self.heading(&opened));
        Ok(Some(OwnBook { opened, message, is_elsewhere: !self.store.can_edit_catalog() }))
    }

    /// A new book with this ISBN.
    pub(crate) fn new_book(&self, isbn: &Isbn) -> Opened {
        self.store.new_record(self.new_record(isbn), &self.mask)
    }

    fn new_record(&self, isbn: &Isbn) -> Record {
        self.rules.new_book(isbn, &self.mask)
    }

    fn heading(&self, opened: &Opened) -> String {
        let heading = self.practice.displays.heading(&opened.record, &opened.mask);
        without_non_sorting_marks(&heading).into_owned()
    }

    /// Reads a file that has an ISBN on each line, alone or among the columns of a table.
    pub(crate) fn read_file(&self, path: &Path) -> Result<IsbnFile> {
        let text = read_text(path).with_context(|| path.display().to_string())?;
        let (mut wanted, mut left_out, mut seen) = (Vec::new(), Vec::new(), FxHashMap::default());
        let (mut bad, mut repeated, mut owned) = (0_usize, 0_usize, 0_usize);
        for (line, text) in (1_usize..).zip(text.lines()) {
            let text = without_invisible(&text.replace('\t', ";")).trim().to_owned();
            let is_header = line == 1
                && text.to_lowercase().contains("isbn")
                && text.matches(char::is_numeric).count() < 9;
            if text.trim_matches([';', ',']).is_empty() || text.starts_with('#') || is_header {
                continue;
            }
            let mut note =
                |reason| left_out.push(format!("{}: {reason}", tr!("codec-line", line = line)));
            let (isbns, wrong) = isbns_in(&text);
            if let Some(wrong) = wrong {
                bad += 1;
                note(tr!("isbn-bad-line", text = String::from_iter(wrong.chars().take(QUOTED))));
            }
            for isbn in isbns {
                match seen.entry(isbn.number()) {
                    Entry::Occupied(first) if *first.get() == line => {}
                    Entry::Occupied(first) => {
                        repeated += 1;
                        note(tr!("isbn-repeated", isbn = isbn.to_string(), line = *first.get()));
                    }
                    Entry::Vacant(first) => {
                        first.insert(line);
                        match self.find(&isbn)? {
                            Some(book) => {
                                owned += 1;
                                note(format!("{isbn}: {}", book.message));
                            }
                            None => wanted.push(isbn),
                        }
                    }
                }
            }
        }
        ensure!(bad > 0 || !seen.is_empty(), tr!("isbn-file-empty", path = path.display()));
        let count = wanted.len();
        let summary =
            tr!("isbn-summary", count = count, owned = owned, repeated = repeated, bad = bad);
        // The whole path tells two files of one name apart.
        let whole = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let list = Worklist::of_isbns(whole.display().to_string(), self.store.path(), &wanted);
        Ok(IsbnFile { list, left_out, summary })
    }
}

/// The ISBNs on a line, and the text that should have been one and is not.
fn isbns_in(line: &str) -> (Vec<Isbn>, Option<&str>) {
    let (mut isbns, mut wrong) = (Vec::new(), None);
    for cell in line.split([';', ',']) {
        let mut rest = cell.trim_matches([' ', '"', '\'', '=']);
        while let Some((isbn, after)) = Isbn::split(rest) {
            isbns.push(isbn);
            rest = after.trim();
        }
        let number = rest.chars().take_while(|it| it.is_ascii_digit() || *it == '-');
        if number.filter(char::is_ascii_digit).count() >= 9 {
            wrong = wrong.or(Some(rest));
        }
    }
    let wrong = wrong.or(isbns.is_empty().then_some(line));
    (isbns, wrong)
}

/// Only the digits matter, so any encoding that keeps ASCII will do, and so will UTF-16 with its mark.
fn read_text(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    let text = with_line_feeds(&encoding_rs::UTF_8.decode(&bytes).0);
    match bytes.len() <= MAX_FILE_BYTES && !text.contains('\0') {
        true => Ok(text),
        false => Err(anyhow!(tr!("isbn-file-not-text", megabytes = MAX_FILE_BYTES >> 20))),
    }
}
