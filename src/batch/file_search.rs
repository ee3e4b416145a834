//! A search command asked of a file, through a scratch catalogue that is gone afterwards.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::catalog::Catalog;
use crate::codec::{Encoding, Reader, Stored};
use crate::practice::Practice;
use crate::record::{Record, RecordId, Tag};

/// What a search found in a file.
pub(crate) struct Found {
    /// The records' positions in the file, from 1.
    pub(crate) numbers: Vec<usize>,
    /// What to tell the user about the command.
    pub(crate) notes: Vec<String>,
}

/// The numbers, from 1, of the records that `query` finds.
pub(crate) fn search_file(
    path: &Path,
    encoding: Option<Encoding>,
    query: &str,
    practice: &Arc<Practice>,
) -> Result<Vec<usize>> {
    search_stored(&Stored::new(Reader::open(path, encoding)?)?, query, practice)
        .map(|found| found.numbers)
}

/// The same for a file that is open.
pub(crate) fn search_stored(file: &Stored, query: &str, practice: &Arc<Practice>) -> Result<Found> {
    let folder = tempfile::tempdir()?;
    let catalog = Catalog::open(&folder.path().join("search"), Arc::clone(practice))?;
    let query = catalog.query(query, None)?;

    let own_id = |record: &Record| record.id()?.parse::<RecordId>().ok();
    let mut taken = FxHashSet::default();
    for entry in file.reader() {
        taken.extend(entry?.record.ok().as_ref().and_then(own_id));
    }
    let mut free = (1..).map(RecordId).filter(|id| !taken.contains(id));
    let mut numbers = FxHashMap::default();
    // A record with no ID, or with one that an earlier record has, is stored under a spare ID.
    let mut ids_in_file = FxHashMap::default();
    let records = file.reader().map_while(Result::ok).filter_map(|entry| {
        let mut record = entry.record.ok()?;
        let own = own_id(&record).filter(|id| !numbers.contains_key(id));
        let id = own.or_else(|| free.next())?;
        if own.is_none() {
            ids_in_file.insert(id, record.id().map(str::to_owned));
        }
        record.set_id(id);
        numbers.insert(id, entry.place.number);
        Some(record)
    });
    catalog.add_all(records, "")?;
    catalog.refresh(&mut |_| true)?;
    let mut ids = catalog.ids(&query)?;
    // `ID=` must find such a record by the ID that it has in the file, and never by the spare one.
    ids.retain(|id| !ids_in_file.contains_key(id));
    for (spare, own) in ids_in_file {
        let Some(mut entry) = catalog.get(spare)? else { continue };
        entry.record = Arc::new(with_id(&entry.record, own.as_deref()));
        ids.extend(catalog.finds(&query, &entry).then_some(spare));
    }
    let mut found: Vec<usize> = ids.iter().filter_map(|id| numbers.get(id).copied()).collect();
    found.sort_unstable();
    Ok(Found { numbers: found, notes: query.notes().to_vec() })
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
