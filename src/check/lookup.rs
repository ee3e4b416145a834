//! How a check reaches other records, without knowing whether they are in files or a catalogue.

use std::sync::Arc;

use compact_str::CompactString;

use crate::link::LinkedVersion;
use crate::record::Record;

/// Something other than its ID that a record is found by, such as a serial's ISSN.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    /// Which kind of key it is: `issn`, `inventory-number`.
    pub(crate) kind: CompactString,
    /// The value, normalised so that equal keys are equal bytes.
    pub(crate) value: CompactString,
}

/// The catalogue's present version of the record being checked.
#[derive(Clone, Debug)]
pub(crate) struct StoredVersion {
    pub(crate) record: Arc<Record>,
    /// Its typology was verified, which locks 001t and 970.
    pub(crate) typology_locked: bool,
}

/// The other records that a check can read. Each has its ID in 000x.
pub(crate) trait Lookup {
    fn by_id(&self, _id: &str) -> Option<Arc<Record>> {
        None
    }

    /// A few of the records that have `key`. The one being checked may be among them.
    fn by_key(&self, _key: &Key) -> Vec<Arc<Record>> {
        Vec::new()
    }

    /// The IDs of the same records, which a catalogue can give without reading them.
    fn ids_by_key(&self, key: &Key) -> Vec<CompactString> {
        self.by_key(key).iter().filter_map(|record| record.id().map(Into::into)).collect()
    }

    fn stored(&self, _id: &str) -> Option<StoredVersion> {
        None
    }

    /// Every version that an ID has had, the newest first. A catalogue must implement this, or
    /// every heading that is out of date will be reported as a link to the wrong record.
    fn versions(&self, _id: &str) -> Vec<LinkedVersion> {
        Vec::new()
    }

    /// Whether this is a whole catalogue, so that a record that is not found does not exist.
    fn is_catalog(&self) -> bool {
        false
    }
}

/// A lookup that finds nothing, for checking a record by itself.
pub(crate) struct NoLookup;

impl Lookup for NoLookup {}
