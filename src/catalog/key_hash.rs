//! The hash by which keys and IDs are stored in the table `index_keys`.

use crate::check::Key;
use crate::record::RecordId;

/// A key or an ID in eight bytes. Hashes are stored in catalogues, so the function (FNV-1a) must
/// never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct KeyHash(pub(super) u64);

#[derive(Clone, Copy)]
pub(super) enum KeyRole {
    /// The record has the key, such as its own ISBN.
    Has,
    /// The record's check looked the key up, such as the ISSN of its host.
    LooksUp,
}

impl KeyHash {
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

    /// The index key for this hash. Its first byte is 0 or 1, whereas a heading's key starts with a
    /// letter.
    pub(super) fn index_key(self, role: KeyRole) -> [u8; 9] {
        let mut key = [role as u8; 9];
        key[1..].copy_from_slice(&self.0.to_be_bytes());
        key
    }
}
