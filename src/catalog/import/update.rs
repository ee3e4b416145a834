//! An import that matches its records: each becomes a new record or a new version of ours, or is
//! left out.
//!
//! The IDs in such a file may be another library's. So an ID stays in a record only if it names
//! another incoming record, or one of ours that the link can be seen to mean.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::is_bare;
use super::incoming::{Incoming, IncomingIds};
use super::matching::{Match, Matcher};
use super::overlay::{Overlaid, Overlay, not_taken};
use super::table::OverlayTables;
use super::{Fate, Import, ImportOptions, ImportOutcome, MatchBy, NO_ID, OnTakenId};
use crate::catalog::pending_lookup::PendingCatalog;
use crate::catalog::spool::{Spool, SpoolItem};
use crate::catalog::{Catalog, Entry, Progress, Result, Revision, Stage};
use crate::check::Finding;
use crate::format::Mask;
use crate::link::{IdRole, NamedId};
use crate::record::{Record, RecordId};

/// How many records are prepared at once, between two reports of progress.
const CHUNK: usize = 1_000;

/// Gives the incoming records their final content.
struct Rewriter<'a> {
    catalog: &'a Catalog,
    tables: &'a OverlayTables,
    options: &'a ImportOptions,
    incoming: &'a [Incoming],
    incoming_ids: IncomingIds,
    /// For each incoming record, the ID that it has here. One that is left out may have none.
    own_ids: Vec<Option<RecordId>>,
    foreign_inputs: &'a FxHashSet<u32>,
}

impl Import<'_> {
    /// Matches the records, and leaves in the spool what is to be stored.
    pub(super) fn match_records(
        &mut self,
        options: &ImportOptions,
        imported: &mut ImportOutcome,
        progress: Progress,
    ) -> Result<()> {
        let tables = OverlayTables::load(&self.catalog.practice)?;
        let matcher = Matcher { import: self, tables: &tables, options };
        let incoming = matcher.describe_incoming()?;
        let mut matches = matcher.find(&incoming, progress)?;
        if options.existing != OnTakenId::Renumber {
            matcher.settle(&incoming, &mut matches);
        }
        let lacks_number = |(record, found): &(&Incoming, &Match)| {
            options.match_by != MatchBy::Id
                && record.numbers.valid.is_empty()
                && **found == Match::None
        };
        imported.without_number = incoming.iter().zip(&matches).filter(lacks_number).count();
        let (matched, mut own_ids) = self.sort_out(&matches, options.existing)?;
        self.reserve_ids()?;
        let unnumbered = self.resolve_ids(OnTakenId::Renumber, imported)?;
        self.assign_new_ids(&unnumbered, imported)?;
        for item in &self.spool.items {
            own_ids[item.arrival as usize] = Some(item.base.id);
        }
        for (at, found) in matches.iter().enumerate() {
            if let Match::Earlier(first) = found {
                own_ids[at] = own_ids[at].or(own_ids[*first]);
            }
            if incoming[at].id != NO_ID && own_ids[at].is_some_and(|id| id != incoming[at].id) {
                self.foreign_inputs.insert(incoming[at].input);
            }
        }
        self.counter.taken.extend(own_ids.iter().flatten().map(|&id| (id, false)));

        let mut arrived = std::mem::replace(&mut self.spool, Spool::new(self.catalog));
        arrived.moved.clear();
        arrived.items.extend(matched);
        let rewriter = Rewriter {
            catalog: self.catalog,
            tables: &tables,
            options,
            incoming: &incoming,
            incoming_ids: IncomingIds::new(&incoming),
            own_ids,
            foreign_inputs: &self.foreign_inputs.clone(),
        };
        for (index, items) in arrived.items.chunks(CHUNK).enumerate() {
            Stage::Checking.report(progress, index * CHUNK, arrived.items.len())?;
            let rewrite = |item| rewriter.rewrite(item, arrived.record(rewriter.catalog, item)?);
            let rewritten: Vec<_> = items.par_iter().map(rewrite).collect::<Result<_>>()?;
            for (item, (overlaid, ours)) in items.iter().zip(rewritten) {
                self.queue(item, overlaid, ours)?;
            }
        }
        self.keep_stored_masks()?;
        self.spool.sort();
        if options.existing == OnTakenId::Update {
            self.refuse_new_fatal_findings()?;
        }
        Ok(())
    }

    /// Leaves the new records in the spool, and notes why others are left out. Returns those that
    /// go over one of ours, and for each record the ID of ours that it matches.
    fn sort_out(
        &mut self,
        matches: &[Match],
        existing: OnTakenId,
    ) -> Result<(Vec<SpoolItem>, Vec<Option<RecordId>>)> {
        let (mut matched, mut own_ids) = (Vec::new(), vec![None; matches.len()]);
        let items = std::mem::take(&mut self.spool.items);
        for (at, (mut item, found)) in items.into_iter().zip(matches).enumerate() {
            let (fate, note) = match found {
                Match::None => (Fate::New, None),
                Match::Ours(id) if existing.overwrites() => {
                    (item.base, own_ids[at]) = (self.catalog.require(*id)?.revision(), Some(*id));
                    item.renumbered = true;
                    matched.push(item);
                    continue;
                }
                Match::Ours(id) | Match::Imported(id) if existing == OnTakenId::Renumber => {
                    (Fate::New, Some(tr!("match-added-again", id = id)))
                }
                Match::Ours(id) | Match::Imported(id) => {
                    (self.listed[at].id, own_ids[at]) = (Some(*id), Some(*id));
                    match found {
                        Match::Ours(_) => (Fate::Skipped, Some(tr!("match-skipped", id = id))),
                        _ => (Fate::Unchanged, None),
                    }
                }
                Match::Earlier(first) => {
                    let note = tr!("match-repeats", place = self.listed[*first].place());
                    (Fate::Skipped, Some(note))
                }
                Match::Ambiguous { candidates, reason } => {
                    self.listed[at].candidates.clone_from(candidates);
                    (Fate::Ambiguous, Some(reason.clone()))
                }
            };
            self.listed[at].fate = fate;
            self.listed[at].notes.extend(note);
            if fate == Fate::New || existing == OnTakenId::Renumber {
                self.spool.items.push(item);
            }
        }
        Ok((matched, own_ids))
    }

    /// Puts a record that has its final content into the spool.
    fn queue(&mut self, item: &SpoolItem, overlaid: Overlaid, ours: Option<Entry>) -> Result<()> {
        let Overlaid { record, notes, has_conflict } = overlaid;
        let practice = &self.catalog.practice;
        let listed = &mut self.listed[item.arrival as usize];
        listed.fate = if ours.is_some() { Fate::Updated } else { Fate::New };
        (listed.id, listed.has_conflict) = (Some(item.base.id), has_conflict);
        listed.notes.extend(notes);
        if let Some(excess) = record.excess() {
            listed.refuse(vec![excess.to_string()]);
            return Ok(());
        }
        let holdings = record.fields.iter().filter(|it| practice.links.is_holdings(it.tag)).count();
        if ours.is_none() && holdings > 0 {
            listed.notes.push(tr!("overlay-brings-holdings", count = holdings));
        }
        let packed =
            self.catalog.prepare(&record, Some(&item.mask).filter(|_| item.has_named_mask));
        let mut is_edit = false;
        if let Some(ours) = ours {
            // The links that we had before need no second look.
            self.counter
                .taken
                .extend(practice.links.named_ids(&ours.record, &ours.mask).map(|id| (id, false)));
            // It was matched as the same thing, so the links to it must go on meaning it, even if its
            // title has changed more than an import's may.
            is_edit = !practice.links.is_same_entity(&ours.record, &record, &practice.definitions);
        }
        self.spool.push(item.base, packed)?.is_edit = is_edit;
        Ok(())
    }

    /// Leaves out the updates that would give a record a fatal finding that it does not have.
    fn refuse_new_fatal_findings(&mut self) -> Result<()> {
        self.spool.index_by_key();
        let (catalog, spool) = (self.catalog, &self.spool);
        let pending = PendingCatalog::new(catalog, spool)?;
        let new_faults = |item: &SpoolItem| {
            let (ours, record) = (catalog.require(item.base.id)?, spool.record(catalog, item)?);
            // A locked typology is reported as such, later on.
            if ours.record.fields == record.fields || ours.is_locked_against(&record) {
                return Ok(None);
            }
            let (checker, others) = (&catalog.practice.checker, pending.lookup());
            let kind = |it: &Finding| (it.rule.clone(), it.place.tag, it.place.code, it.severity);
            let known = FxHashSet::from_iter(
                checker.check(&ours.record, &ours.mask, &others).iter().map(kind),
            );
            let mut faults = checker.check(&record, &item.mask, &others);
            faults.retain(|it| it.is_fatal() && !known.contains(&kind(it)));
            Ok((!faults.is_empty()).then_some((ours.id, faults)))
        };
        let updates = spool
            .items
            .par_iter()
            .filter(|item| item.base.version > 0 && catalog.undeleted(item.base.id).is_some());
        let refused: FxHashMap<_, _> =
            updates.map(new_faults).filter_map(Result::transpose).collect::<Result<_>>()?;
        self.spool.items.retain(|item| !refused.contains_key(&item.base.id));
        for listed in self.listed.iter_mut().filter(|it| it.fate == Fate::Updated) {
            let Some(faults) = listed.id.and_then(|id| refused.get(&id)) else { continue };
            let sentence = |it: &Finding| {
                tr!(
                    "overlay-new-fault",
                    place = it.place.to_string(),
                    message = it.message.as_str()
                )
            };
            listed.refuse(faults.iter().map(sentence).collect());
        }
        Ok(())
    }
}

impl Rewriter<'_> {
    /// The record as it is to be stored, and the record of ours that it goes over, if any.
    fn rewrite(&self, item: &SpoolItem, record: Record) -> Result<(Overlaid, Option<Entry>)> {
        let ours = match item.base {
            Revision { version: 0, .. } => None,
            Revision { id, .. } => Some(self.catalog.require(id)?).filter(|it| !it.deleted),
        };
        let mut notes = Vec::new();
        let incoming = self.with_own_ids(record, item, ours.as_ref(), &mut notes);
        let mut overlaid = match &ours {
            Some(ours) if self.options.existing == OnTakenId::Update => {
                let overlay = Overlay {
                    rules: &self.tables.of(&item.mask).update,
                    links: &self.catalog.practice.links,
                    mask: &ours.mask,
                    others: self.catalog,
                    ours: &ours.record,
                    incoming: &incoming,
                };
                overlay.apply()
            }
            _ => Overlaid { record: incoming, ..Overlaid::default() },
        };
        overlaid.notes.append(&mut notes);
        Ok((overlaid, ours))
    }

    /// Makes the links to other incoming records follow them, and removes the IDs that mean nothing
    /// here.
    fn with_own_ids(
        &self,
        mut record: Record,
        item: &SpoolItem,
        ours: Option<&Entry>,
        notes: &mut Vec<String>,
    ) -> Record {
        let (links, mask) = (&self.catalog.practice.links, &item.mask);
        let own_id = |named: &NamedId| {
            let fits = |mask: &Mask| named.may_mean(mask);
            let at =
                self.incoming_ids.find(named.id, item.arrival as usize, self.incoming, fits)?;
            self.own_ids[at]
        };
        let mut named = links.ids_in(&record, mask);
        // A variant repeats the ID of a link, so the links are judged first.
        named.sort_by_key(|it| it.role != IdRole::Link);
        let (mut kept, mut foreign) = (Vec::new(), Vec::new());
        for named in named.into_iter().filter(|it| own_id(it).is_none()) {
            let stays = match named.role {
                IdRole::Variant => kept.contains(&named.id),
                _ => self.means_our_record(&named, &record, item, ours),
            };
            if stays { kept.push(named.id) } else { foreign.push(named) }
        }
        links.renumber(&mut record, mask, own_id);
        foreign.sort_by_key(|it| (it.field, it.subfield));
        foreign.dedup_by_key(|it| (it.field, it.subfield));
        let places = foreign.iter().map(|it| format!("{}{} {}", it.tag, it.code, it.id));
        let places = Vec::from_iter(places).join(", ");
        notes.extend((!foreign.is_empty()).then(|| tr!("overlay-foreign-ids", places = places)));
        for ids in foreign.chunk_by(|one, next| one.field == next.field).rev() {
            let field = &mut record.fields[ids[0].field];
            // `702 $3 4 $4 340` would be left as a role without a person.
            let has_text = field.non_empty_subfields().any(|it| it.code.as_char().is_alphabetic());
            let is_meaningless = !has_text && field.subfields.len() > ids.len();
            notes.extend(is_meaningless.then(|| not_taken(field)));
            ids.iter().rev().for_each(|it| drop(field.subfields.remove(it.subfield)));
            if is_meaningless || field.subfields.is_empty() {
                record.fields.remove(ids[0].field);
            }
        }
        record
    }

    /// Whether an ID that names no incoming record can stay.
    fn means_our_record(
        &self,
        named: &NamedId,
        record: &Record,
        item: &SpoolItem,
        ours: Option<&Entry>,
    ) -> bool {
        let (practice, mask) = (&self.catalog.practice, &item.mask);
        let is_foreign = self.foreign_inputs.contains(&item.input);
        let has_our_ids = self.options.match_by == MatchBy::Id && !is_foreign;
        if ours.is_some_and(|it| it.record.fields.contains(&record.fields[named.field])) {
            return true;
        }
        let link = practice.links.at(record, mask, named.field, Some(named.subfield));
        match (link.filter(|it| it.has_text()), self.catalog.undeleted(named.id)) {
            (Some(link), Some(target)) => {
                link.accepts(&target, practice.definitions.mask_for(&target))
                    && !practice.checker.is_wrong_record(&link, &target, self.catalog)
            }
            // As in any import, the report asks for a look at a new record's link to its host.
            (None, Some(_)) if ours.is_none() && is_bare(named, record, mask, &practice.links) => {
                !is_foreign
            }
            _ => has_our_ids,
        }
    }
}
