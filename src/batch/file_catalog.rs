//! A file in a scratch catalogue, so that it can be searched and its links followed as a
//! catalogue's are. The scratch catalogue is removed afterwards.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::catalog::{Catalog, Query};
use crate::check::Finding;
use crate::codec::{Encoding, Reader, SeekableInput};
use crate::practice::Practice;
use crate::record::{Record, RecordId, Tag};

/// What a search found in a file.
pub(crate) struct Found {
    /// The records' positions in the file, from 1.
    pub(crate) numbers: Vec<usize>,
    /// What to tell the user about the command.
    pub(crate) notes: Vec<String>,
}

pub(super) struct FileCatalog {
    catalog: Catalog,
    /// The position in the file, from 1, of the record with each ID.
    numbers: FxHashMap<RecordId, usize>,
    ids: FxHashMap<usize, RecordId>,
    /// A record with no ID, or with one that an earlier record has, is stored under a spare ID.
    /// For each spare ID, this is what the record has in the file.
    ids_in_file: FxHashMap<RecordId, Option<String>>,
    _folder: tempfile::TempDir,
}

/// The numbers, from 1, of the records that `query` finds.
pub(crate) fn search_file(
    path: &Path,
    encoding: Option<Encoding>,
    query: &str,
    practice: &Arc<Practice>,
) -> Result<Vec<usize>> {
    search_stored(&SeekableInput::new(Reader::open(path, encoding)?)?, query, practice)
        .map(|found| found.numbers)
}

/// The same for a file that is open.
pub(crate) fn search_stored(
    file: &SeekableInput,
    query: &str,
    practice: &Arc<Practice>,
) -> Result<Found> {
    let mut scratch = FileCatalog::empty(practice)?;
    // A mistake in the command is told before the file is read.
    let query = scratch.catalog.query(query, None)?;
    scratch.add(file)?;
    Ok(Found { numbers: scratch.search(&query)?, notes: query.notes().to_vec() })
}

impl FileCatalog {
    pub(super) fn load(file: &SeekableInput, practice: &Arc<Practice>) -> Result<Self> {
        let mut scratch = Self::empty(practice)?;
        scratch.add(file)?;
        Ok(scratch)
    }

    fn empty(practice: &Arc<Practice>) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let catalog = Catalog::open(&folder.path().join("search"), Arc::clone(practice))?;
        let (numbers, ids, ids_in_file) = Default::default();
        Ok(Self { catalog, numbers, ids, ids_in_file, _folder: folder })
    }

    fn add(&mut self, file: &SeekableInput) -> Result<()> {
        let Practice { links, definitions, .. } = &**self.catalog.practice();
        let own_id = |record: &Record| record.id()?.parse::<RecordId>().ok();
        // A spare ID must not be one that a link names, or the link would lead to that record.
        let mut taken = FxHashSet::default();
        for entry in file.reader() {
            let Ok(record) = entry?.record else { continue };
            taken.extend(own_id(&record));
            taken.extend(links.named_ids(&record, definitions.mask_for(&record)));
        }
        let mut spare = (1..).map(RecordId).filter(|id| !taken.contains(id));
        let records = file.reader().map_while(Result::ok).filter_map(|entry| {
            let mut record = entry.record.ok()?;
            let own = own_id(&record).filter(|id| !self.numbers.contains_key(id));
            let id = own.or_else(|| spare.next())?;
            if own.is_none() {
                self.ids_in_file.insert(id, record.id().map(str::to_owned));
            }
            record.set_id(id);
            self.numbers.insert(id, entry.place.number);
            self.ids.insert(entry.place.number, id);
            Some(record)
        });
        self.catalog.add_all(records, "")?;
        Ok(self.catalog.refresh(&mut |_| true)?)
    }

    fn search(&self, query: &Query) -> Result<Vec<usize>> {
        let mut ids = self.catalog.ids(query)?;
        // `ID=` must find a record by the ID that it has in the file, and never by a spare one.
        ids.retain(|id| !self.ids_in_file.contains_key(id));
        for (&spare, own) in &self.ids_in_file {
            let Some(mut entry) = self.catalog.get(spare)? else { continue };
            entry.record = Arc::new(with_id(&entry.record, own.as_deref()));
            ids.extend(self.catalog.finds(query, &entry).then_some(spare));
        }
        let mut found: Vec<_> = ids.iter().filter_map(|id| self.numbers.get(id).copied()).collect();
        found.sort_unstable();
        Ok(found)
    }

    /// The findings that other records would gain if the one at `number` became `after`, by their
    /// positions in the file.
    pub(super) fn findings_caused_elsewhere(
        &self,
        number: usize,
        after: &Record,
    ) -> Result<Vec<(RecordId, Vec<Finding>)>> {
        let Some(&id) = self.ids.get(&number) else { return Ok(Vec::new()) };
        let mut after = after.clone();
        after.set_id(id);
        let caused = self.catalog.findings_caused_elsewhere(id, &after)?.into_iter();
        let numbered = |(id, findings)| Some((RecordId(*self.numbers.get(&id)? as i64), findings));
        Ok(caused.filter_map(numbered).collect())
    }
}

/// The stored record with `id` in place of its own.
fn with_id(stored: &Record, id: Option<&str>) -> Record {
    let Some(id) = id else { return stored.without_id() };
    let mut record = stored.clone();
    let id_tag = Tag::of(b"000");
    let fields = record.fields.iter_mut().filter(|field| field.tag == id_tag);
    let subfields = fields.flat_map(|field| &mut field.subfields);
    subfields.filter(|it| Some(it.value()) == stored.id()).for_each(|it| it.value = id.into());
    record
}
