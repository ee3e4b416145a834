//! Everything that is derived from a record and stored beside it.
//!
//! Its cards file it under its heading and its references, under the keys that it has (and a
//! serial under the ISSNs that it had), and under
//! the IDs and keys that its check looked for, found or not. The last kind says whose findings
//! may change when another record does, and what uses a record.

use std::cell::RefCell;
use std::sync::Arc;

use compact_str::CompactString;

use super::store::{checksum, pack};
use super::upkeep::Stamp;
use super::{Catalog, findings};
use crate::check::{Finding, Key, Lookup, Stored, Subject, host};
use crate::format::Mask;
use crate::link::Version;
use crate::record::{Record, RecordId};

/// What is stored beside a record.
#[derive(Debug)]
pub(super) struct Filed {
    pub(super) stamp: Stamp,
    pub(super) findings: String,
    pub(super) terms: String,
    pub(super) terms_checksum: u32,
    /// The IDs that its links name.
    pub(super) named_ids: Vec<RecordId>,
    /// The keys of its cards, as a packed list.
    pub(super) cards: Vec<u8>,
}

/// A key or an ID in eight bytes. Digests are stored, so the function (FNV-1a) never changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Digest(pub(super) u64);

#[derive(Clone, Copy)]
pub(super) enum Relation {
    Has,
    Seeks,
}

impl Digest {
    pub(super) const EMPTY: Self = Self(0xCBF2_9CE4_8422_2325);

    pub(super) fn and(self, part: impl AsRef<[u8]>) -> Self {
        let mix = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01B3);
        Self(part.as_ref().iter().chain(&[0xFF]).fold(self.0, mix))
    }

    pub(super) fn of_key(key: &Key) -> Self {
        Self::EMPTY.and(&key.kind).and(&key.value)
    }

    pub(super) fn of_id(id: RecordId) -> Self {
        Self(id.0.cast_unsigned())
    }

    /// The key of its card. Those of headings start with a letter.
    pub(super) fn card(self, relation: Relation) -> [u8; 9] {
        let mut key = [relation as u8; 9];
        key[1..].copy_from_slice(&self.0.to_be_bytes());
        key
    }
}

impl Catalog {
    /// Checks a record among `others`, and derives what is stored beside it.
    pub(super) fn file(
        &self,
        record: &Record,
        mask: &Mask,
        others: &dyn Lookup,
    ) -> (Filed, Vec<Finding>) {
        self.file_and(record, mask, others, |_| ())
    }

    /// The same, and `then` may ask more of the checked record without reading its targets again.
    pub(super) fn file_and(
        &self,
        record: &Record,
        mask: &Mask,
        others: &dyn Lookup,
        then: impl FnOnce(&Subject),
    ) -> (Filed, Vec<Finding>) {
        let watched = Watched { others, sought: RefCell::default() };
        let mut subject = self.practice.checker.subject(record, mask, &watched);
        let found = self.practice.checker.check_subject(&mut subject);
        let mut sought = watched.sought.take();
        then(&subject);
        let named_ids: Vec<RecordId> = self.practice.links.named_ids(record, mask).collect();
        sought.extend(named_ids.iter().copied().map(Digest::of_id));
        sought.extend(host::named_key(record).as_ref().map(Digest::of_key));
        sought.sort_unstable();
        sought.dedup();

        let own = self.keys(record, mask);
        let mut cards = Vec::new();
        let former = host::former_keys(record, others);
        for key in own.iter().copied().chain(former.iter().map(Digest::of_key)) {
            pack::put_bytes(&mut cards, &key.card(Relation::Has));
        }
        for key in sought.iter().filter(|key| own.binary_search(key).is_err()) {
            pack::put_bytes(&mut cards, &key.card(Relation::Seeks));
        }
        self.heading_cards(record, mask, |key| pack::put_bytes(&mut cards, key));

        let findings = findings::write(&found);
        let terms = self.databases.terms(record, mask, &findings);
        let terms_checksum = checksum::of_terms(&terms);
        (Filed { stamp: self.stamp(), findings, terms, terms_checksum, named_ids, cards }, found)
    }

    /// A deleted record is filed under nothing.
    pub(super) fn unfiled(&self) -> Filed {
        let (findings, terms, terms_checksum, named_ids, cards) = Default::default();
        Filed { stamp: self.stamp(), findings, terms, terms_checksum, named_ids, cards }
    }

    /// The record's own keys, in order.
    pub(super) fn keys(&self, record: &Record, mask: &Mask) -> Vec<Digest> {
        let keys = self.practice.checker.keys(record, mask);
        let mut keys: Vec<Digest> = keys.iter().map(Digest::of_key).collect();
        keys.sort_unstable();
        keys.dedup();
        keys
    }
}

/// Notes what a check looks for.
struct Watched<'a> {
    others: &'a dyn Lookup,
    sought: RefCell<Vec<Digest>>,
}

impl Lookup for Watched<'_> {
    fn by_id(&self, id: &str) -> Option<Arc<Record>> {
        self.sought.borrow_mut().extend(id.parse().map(Digest::of_id));
        self.others.by_id(id)
    }

    fn by_key(&self, key: &Key) -> Vec<Arc<Record>> {
        self.sought.borrow_mut().push(Digest::of_key(key));
        self.others.by_key(key)
    }

    fn ids_by_key(&self, key: &Key) -> Vec<CompactString> {
        self.sought.borrow_mut().push(Digest::of_key(key));
        self.others.ids_by_key(key)
    }

    fn stored(&self, id: &str) -> Option<Stored> {
        self.others.stored(id)
    }

    fn versions(&self, id: &str) -> Vec<Version> {
        self.others.versions(id)
    }

    fn is_catalog(&self) -> bool {
        true
    }
}
