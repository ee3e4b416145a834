//! Deleting records in a batch, without leaving a link that leads nowhere.
//!
//! The links are looked at before the write lock is taken, since that may take long. Under the
//! lock, only the records that colleagues have saved since then are looked at.

use rusqlite::Connection;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Revision;
use super::batch::MAX_UNSTAGED;
use super::key_hash::{KeyHash, KeyRole};
use super::spool::Spool;
use super::sqlite::{pack, rows};
use super::{BatchOutcome, Catalog, CatalogError, ChangeId, Entry, Progress, Result, Stage};
use crate::check::host;
use crate::link::Identifier;
use crate::record::RecordId;

/// What a batch does with a record that it is to delete, if a record that stays links to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IfLinked {
    Keep,
    Delete,
}

/// For some records, the other records that link to each.
pub(crate) type IncomingLinks = FxHashMap<RecordId, Vec<RecordId>>;

/// Stops a batch if a colleague links to one of its deleted records while it is being stored,
/// or edits a record that it cannot do without.
#[derive(Debug, Default)]
pub(super) struct DeletionGuard {
    /// The records that are deleted only if nothing links to them.
    pub(super) ids: Vec<RecordId>,
    /// The versions that must still be the newest.
    pub(super) unchanged: Vec<Revision>,
    /// The index keys that a record has if it links to one of them, each with that one's ID.
    keys: FxHashMap<[u8; 9], RecordId>,
    /// The links of this change and of all earlier ones have been looked at.
    checked_up_to: i64,
}

/// Those of the records in `links` that must stay, because a record that stays links to them.
///
/// Records that link only to each other can all go. If one of them has to stay, so have those that
/// it links to.
pub(crate) fn still_linked(
    links: &IncomingLinks,
    is_to_be_deleted: impl Fn(RecordId) -> bool,
) -> FxHashSet<RecordId> {
    let (mut targets_of, mut staying) = (IncomingLinks::default(), Vec::new());
    for (&target, sources) in links {
        for &source in sources {
            match is_to_be_deleted(source) {
                true => targets_of.entry(source).or_default().push(target),
                false => staying.push(target),
            }
        }
    }
    let mut kept = FxHashSet::default();
    while let Some(id) = staying.pop() {
        if kept.insert(id) {
            staying.extend(targets_of.remove(&id).unwrap_or_default());
        }
    }
    kept
}

impl Catalog {
    /// The records that link to this one, by its ID or its ISSN.
    pub(crate) fn ids_linking_to(&self, id: RecordId) -> Result<Vec<RecordId>> {
        Ok(self.linking_records(id, None, usize::MAX)?.iter().map(|entry| entry.id).collect())
    }

    /// Takes out of a sorted spool the deletions that would break a link, and arms its guard for
    /// the others. A record that the spool changes counts with its new links.
    pub(super) fn keep_linked_records(
        &self,
        spool: &mut Spool,
        applied: &mut BatchOutcome,
        progress: Progress,
    ) -> Result<()> {
        let mut ids = std::mem::take(&mut spool.guard.ids);
        ids.retain(|&id| spool.find(id).is_some_and(|item| item.deleted));
        if ids.is_empty() {
            return Ok(());
        }
        // A colleague's large change that is still hidden has not been looked at.
        let sql = "SELECT coalesce(nullif(change, 0) - 1, (SELECT max(id) FROM changes), 0)
                   FROM hidden";
        spool.guard.checked_up_to = self.sqlite.read()?.query_row(sql, [], |row| row.get(0))?;

        let mut links = IncomingLinks::default();
        let mut owners = FxHashMap::<_, Vec<_>>::default();
        for (done, &id) in ids.iter().enumerate() {
            if done % MAX_UNSTAGED == 0 {
                Stage::Checking.report(progress, done, ids.len())?;
            }
            let mut sources = self.ids_linking_to(id)?;
            sources.retain(|&id| spool.find(id).is_none_or(|item| item.deleted));
            links.insert(id, sources);
            let Entry { record, mask, .. } = self.require(id)?;
            let numbers = host::keys(&record).filter(|_| !mask.is_cores());
            let numbers = numbers.map(|key| Identifier::SerialNumber(key.value));
            for identifier in numbers.chain([Identifier::Id(id)]) {
                owners.entry(identifier).or_default().push(id);
            }
        }
        for item in spool.items.iter().filter(|item| !item.deleted) {
            let record = spool.record(self, item)?;
            for named in self.practice.links.identifiers_in(&record, &item.mask) {
                for &target in owners.get(&named).into_iter().flatten() {
                    links.entry(target).or_default().push(item.base.id);
                }
            }
        }

        let kept = still_linked(&links, |id| spool.find(id).is_some_and(|item| item.deleted));
        spool.items.retain(|item| !kept.contains(&item.base.id));
        for (identifier, ids) in owners {
            let hash = match identifier {
                Identifier::Id(id) => KeyHash::of_id(id),
                Identifier::SerialNumber(number) => KeyHash::of_key(&host::key(&number)),
            };
            let deleted = ids.into_iter().find(|id| !kept.contains(id));
            spool.guard.keys.extend(deleted.map(|id| (hash.index_key(KeyRole::LooksUp), id)));
        }
        applied.still_linked = kept.into_iter().collect();
        applied.still_linked.sort_unstable();
        Ok(())
    }
}

impl DeletionGuard {
    /// Call it in the transaction that makes the batch visible. `own` is the batch, if it is staged.
    pub(super) fn check(&self, db: &Connection, own: Option<ChangeId>) -> Result<()> {
        for &Revision { id, version } in &self.unchanged {
            if rows::visible_slot(db, id)?.map(|(_, newest)| newest) != Some(version) {
                return Err(CatalogError::Refused(tr!("batch-overtaken", id = id)));
            }
        }
        if self.keys.is_empty() {
            return Ok(());
        }
        let mut saved_since = db.prepare(
            "SELECT versions.id, packed_keys FROM changes
             CROSS JOIN versions ON versions.change = changes.id
             CROSS JOIN visible_slots ON slot BETWEEN 2 * versions.id AND 2 * versions.id + 1
             WHERE changes.id > ? AND changes.id <> ?",
        )?;
        let mut rows = saved_since.query([self.checked_up_to, own.map_or(0, |it| it.0)])?;
        while let Some(row) = rows.next()? {
            let (source, keys) = (RecordId(row.get(0)?), row.get::<_, Vec<u8>>(1)?);
            let mut targets = pack::items(&keys).filter_map(|key| self.keys.get(key));
            if let Some(&target) = targets.find(|&&target| target != source) {
                let reason = tr!("deletion-linked-meanwhile", source = source, target = target);
                return Err(CatalogError::Refused(reason));
            }
        }
        Ok(())
    }
}
