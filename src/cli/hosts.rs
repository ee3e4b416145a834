//! The hosts of component parts, found anywhere in a command's files and then in the catalogue.
//!
//! The index holds eight bytes for each ID and each ISSN: part of its hash, and where its record
//! starts. A record is read again when it is asked for, which also rules out a chance match.

use std::hash::BuildHasher;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use anyhow::Result;
use compact_str::CompactString;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::catalog::Catalog;
use crate::check::{Key, Lookup, host};
use crate::cli::Context;
use crate::cli::input::Input;
use crate::codec::{Error, Form, Place, SeekableInput};
use crate::record::Record;

/// Enough for a file of a terabyte. The other bits of an entry are the hash.
const OFFSET_BITS: u32 = 40;
const OFFSET_MASK: u64 = (1 << OFFSET_BITS) - 1;
/// Few bibliographic records have fewer bytes.
const SHORT_RECORD: u64 = 256;
/// A serial is the host of many articles, and slow to read if it has many holdings.
const MOST_FIELDS_KEPT: usize = 40_000;
/// A serial may share its ISSN with the few deleted records that it has replaced.
const MOST_NAMESAKES: usize = 8;

pub(super) struct Hosts {
    files: Vec<Indexed>,
    catalog: Option<Arc<Catalog>>,
    recent: Mutex<Recent>,
}

struct Indexed {
    stored: Arc<SeekableInput>,
    /// Sorted. It is made when a host is first looked for, since most files have no parts.
    entries: OnceLock<Vec<u64>>,
}

/// The hosts that were last read, by file and offset.
#[derive(Default)]
struct Recent {
    records: FxHashMap<(usize, u64), Arc<Record>>,
    fields: usize,
}

impl Hosts {
    /// Call it before the inputs are read.
    pub(super) fn beside_catalog(inputs: &mut [Input], context: &Context) -> Result<Self> {
        let catalog = if inputs.is_empty() { None } else { context.catalog_beside_files() };
        let indexed =
            |input: &mut Input| Ok(Indexed { stored: input.stored()?, entries: OnceLock::new() });
        let files = inputs.iter_mut().map(indexed).collect::<Result<_>>()?;
        Ok(Self { files, catalog, recent: Mutex::default() })
    }

    /// Indexes now, on every core, the files for which that is cheap. Later it would take one
    /// core while the others wait.
    pub(super) fn prepare(&self) {
        for file in self.files.iter().filter(|file| file.stored.reader().form() == Form::Iso2709) {
            file.entries();
        }
    }

    /// The records that may have this ID or number.
    fn candidates(&self, name: &str) -> impl Iterator<Item = Arc<Record>> {
        let wanted = hashed(name);
        self.files.iter().enumerate().flat_map(move |(number, file)| {
            let entries = file.entries();
            let from = entries.partition_point(|&entry| entry < wanted);
            let alike =
                entries[from..].iter().take_while(move |&entry| entry & !OFFSET_MASK == wanted);
            alike.filter_map(move |entry| self.read(number, entry & OFFSET_MASK))
        })
    }

    fn read(&self, file: usize, offset: u64) -> Option<Arc<Record>> {
        let recent = || self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(record) = recent().records.get(&(file, offset)) {
            return Some(Arc::clone(record));
        }
        let record = Arc::new(self.files[file].stored.fetch(offset)?);
        let mut recent = recent();
        if recent.fields > MOST_FIELDS_KEPT {
            *recent = Recent::default();
        }
        recent.fields += record.fields.len();
        recent.records.insert((file, offset), Arc::clone(&record));
        Some(record)
    }
}

impl Indexed {
    fn entries(&self) -> &[u64] {
        self.entries.get_or_init(|| {
            let note = |entries: &mut Vec<u64>, place: Place, record: Record| {
                if host::can_be_host(&record) && place.offset <= OFFSET_MASK {
                    entries.extend(record.id().map(|id| hashed(id) | place.offset));
                    entries
                        .extend(host::keys(&record).map(|key| hashed(&key.value) | place.offset));
                }
            };
            let mut entries = Vec::new();
            // Room that is never filled costs no memory, while growing would leave copies behind.
            let _ = entries.try_reserve((self.stored.length / SHORT_RECORD) as usize);
            // A fault in the file ends the index there; the command's own reading reports it.
            let _: Result<(), Error> =
                self.stored.reader().fold_selected_fields(&host::TAGS, note, |more| {
                    entries.extend(more);
                    Ok(())
                });
            entries.sort_unstable();
            entries
        })
    }
}

fn hashed(name: &str) -> u64 {
    FxBuildHasher.hash_one(name) << OFFSET_BITS
}

impl Lookup for Hosts {
    fn by_id(&self, id: &str) -> Option<Arc<Record>> {
        let in_files = self.candidates(id).find(|record| record.id() == Some(id));
        in_files.or_else(|| self.catalog.as_ref()?.by_id(id))
    }

    fn by_key(&self, key: &Key) -> Vec<Arc<Record>> {
        if !host::is_key(key) {
            return Vec::new();
        }
        let has_key = |record: &Arc<Record>| host::keys(record).any(|own| own == *key);
        let found: Vec<_> =
            self.candidates(&key.value).filter(has_key).take(MOST_NAMESAKES).collect();
        match found.is_empty() {
            true => self.catalog.iter().flat_map(|catalog| catalog.by_key(key)).collect(),
            false => found,
        }
    }

    /// An inventory number that is already in use is best known before the file is imported.
    fn ids_by_key(&self, key: &Key) -> Vec<CompactString> {
        self.catalog.iter().flat_map(|catalog| catalog.ids_by_key(key)).collect()
    }
}
