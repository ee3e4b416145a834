//! What a link leads to, and whether that is the record that it means.
//!
//! The rules about links, the report of an import, `verify` and the carrying of headings all judge
//! a link here, so they agree.

use std::sync::Arc;

use compact_str::{CompactString, ToCompactString};

use super::{Checker, Lookup, Place, Subject, duplicates, host};
use crate::link::{History, Role, Slot};
use crate::record::{Record, RecordId};

/// What a link leads to.
pub(super) struct Target {
    pub(super) found: Option<Arc<Record>>,
    /// It is another record, and of the right kind.
    pub(super) fits: bool,
    /// The link does not have its present heading.
    pub(super) is_stale: bool,
    /// It is not the record that the link means.
    pub(super) is_stranger: bool,
}

/// Where a link leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Leads {
    /// To a record that has or had its text, or to a serial with its ISSN.
    Right,
    /// To a record of the right kind, but it has no text to compare, as 464 and 001x have none.
    Unchecked,
    /// To a record of the wrong kind, or to one that never had its text.
    ToStranger,
    Nowhere,
}

/// One of a record's links, and where it leads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LinkState {
    pub(crate) place: Place,
    /// The ID or the ISSN that it holds.
    pub(crate) number: CompactString,
    /// None for an ISSN, and for what cannot be an ID.
    pub(crate) id: Option<RecordId>,
    pub(crate) leads: Leads,
}

impl LinkState {
    /// `7003 links to record 2, which is not the record that it means.`
    pub(crate) fn fault(&self) -> Option<String> {
        let (place, number) = (self.place.to_string(), &self.number);
        match self.leads {
            Leads::Right | Leads::Unchecked => None,
            Leads::ToStranger => Some(tr!("link-to-stranger", place = place, number = number)),
            Leads::Nowhere => Some(tr!("link-to-nowhere", place = place, number = number)),
        }
    }
}

pub(super) fn place_of(slot: &Slot) -> Place {
    let (tag, code, subfield) = (Some(slot.tag.into()), Some(slot.link.id), slot.id_position());
    Place { tag, code, field: Some(slot.field), subfield, ..Place::default() }
}

/// The versions of the record that the link is in, and of the record with the ID `target`.
pub(super) fn history_of(slot: &Slot, target: &str, others: &dyn Lookup) -> History {
    let user = slot.record.id().map(|id| others.versions(id)).unwrap_or_default();
    History { target: others.versions(target), user }
}

impl Checker {
    pub(super) fn target(&self, slot: &Slot, id: &str, others: &dyn Lookup) -> Target {
        let found = others.by_id(id);
        let other = found.as_deref().filter(|_| Some(id) != slot.record.id());
        let fits = other.is_some_and(|it| slot.accepts(it, self.definitions.mask_for(it)));
        let is_stale = other.is_some_and(|it| slot.is_stale(it));
        let is_sound = fits && !is_stale && slot.has_text();
        let is_stranger = !is_sound && other.is_some_and(|it| self.is_stranger(slot, it, others));
        Target { found, fits, is_stale, is_stranger }
    }

    /// Whether `target`, which has the ID that the link holds, is not the record that it means.
    ///
    /// A link with a text means a record that has or had that text. One without means the record
    /// that had the ID when the link was made.
    pub(crate) fn is_stranger(&self, slot: &Slot, target: &Record, others: &dyn Lookup) -> bool {
        let Some(id) = target.id() else { return false };
        if !slot.has_text() {
            return others.versions(id).iter().any(|it| !it.is_same_holder)
                && slot
                    .target_when_made(&history_of(slot, id, others))
                    .is_some_and(|it| !it.is_same_holder && !it.deleted);
        }
        !slot.is_named_by(target)
            && !had_text(slot, id, others)
            && !self.is_explained_by_replacement(slot, target, others)
    }

    /// Whether the link is halfway through a replacement that a person recorded: it has the old
    /// record's text with the new one's ID, or the other way round.
    fn is_explained_by_replacement(
        &self,
        slot: &Slot,
        target: &Record,
        others: &dyn Lookup,
    ) -> bool {
        let user = slot.record.id();
        let heir =
            |old: &Record| self.links.heir(old, user, &self.definitions, |id| others.by_id(id));
        if heir(target).is_some_and(|heir| slot.is_named_by(&heir)) {
            return true;
        }
        let mut earlier_ids = Vec::from_iter(slot.previous_id().map(str::to_owned));
        for version in user.map(|id| others.versions(id)).unwrap_or_default() {
            let links = self.links.outgoing(&version.record, slot.mask);
            let alike = links.filter(|(old, id)| slot.has_text_of(old) && Some(*id) != target.id());
            earlier_ids.extend(alike.map(|(_, id)| id.to_owned()));
        }
        earlier_ids.dedup();
        earlier_ids.iter().any(|id| {
            let deleted = || Some(others.versions(id).into_iter().next()?.record);
            let heir = others.by_id(id).or_else(deleted).and_then(|old| heir(&old));
            heir.is_some_and(|heir| heir.id() == target.id()) && had_text(slot, id, others)
        })
    }

    /// The one authority record whose heading is the text of this field.
    pub(crate) fn record_with_heading(
        &self,
        slot: &Slot,
        others: &dyn Lookup,
    ) -> Option<Arc<Record>> {
        for headings in slot.possible_headings() {
            let keys = headings.iter().filter_map(|(field, mask)| duplicates::key_of(field, mask));
            let mut found: Vec<_> = keys.flat_map(|key| others.by_key(&key)).collect();
            found.retain(|it| {
                it.id() != slot.record.id()
                    && slot.accepts(it, self.definitions.mask_for(it))
                    && slot.is_heading_of(it)
            });
            if let Some(first) = found.first() {
                return found.iter().all(|it| it.id() == first.id()).then(|| Arc::clone(first));
            }
        }
        None
    }

    /// For an article whose ISSN is out of date: the serial that it means, and the record whose
    /// number it should now have. That is the same serial with a new ISSN, or its replacement.
    ///
    /// `holder` is the serial that has the article's ISSN now, if one does.
    pub(crate) fn moved_serial(
        &self,
        slot: &Slot,
        holder: Option<&Record>,
        others: &dyn Lookup,
    ) -> Option<(String, Arc<Record>)> {
        let key = host::key(slot.number()?);
        let has_number = |serial: &Record| host::keys(serial).any(|own| own == key);
        // How well a serial fits the time when the article got the ISSN. One that had the number
        // then fits best, and next one that came later with it. One that had given it up does not.
        let fit = |serial: &Record| {
            let history = history_of(slot, serial.id()?, others);
            let then = slot.target_when_made(&history);
            let version = then.or(history.target.last())?;
            (version.is_same_holder && has_number(&version.record)).then_some(then.is_some())
        };
        let holder = holder.filter(|it| has_number(it));
        let mut former = others.by_key(&host::as_former(&key));
        former.retain(|serial| !has_number(serial) && fit(serial) > holder.and_then(fit));
        let meant = match former.as_slice() {
            // Asking for it by its ID has the article checked again when the serial changes.
            [serial] => others.by_id(serial.id()?)?,
            _ => Arc::new(holder.filter(|it| self.links.is_gone(it))?.clone()),
        };
        let now = match self.links.is_gone(&meant) {
            true => self.links.heir(&meant, None, &self.definitions, |id| others.by_id(id))?,
            false => Arc::clone(&meant),
        };
        let is_other = !has_number(&now) && host::keys(&now).next().is_some();
        is_other.then_some((meant.id()?.to_owned(), now))
    }
}

impl Subject<'_> {
    /// Every link of the record and where it leads, whichever rules are in force. The IDs in 001x
    /// and 990 count as links. Those in variants and previous IDs do not.
    pub(crate) fn link_states(&self) -> Vec<LinkState> {
        let scope = self.whole();
        let (checker, others) = (scope.checker(), scope.others());
        let (mut states, mut targets) = (Vec::new(), scope.targets().iter());
        for slot in checker.links.slots(scope.record(), scope.mask()) {
            let (number, id, leads) = if let Some(id) = slot.id() {
                let leads = match targets.next() {
                    None | Some(Target { found: None, .. }) => Leads::Nowhere,
                    Some(it) if !it.fits || it.is_stranger => Leads::ToStranger,
                    _ if slot.has_text() => Leads::Right,
                    _ => Leads::Unchecked,
                };
                (id, id.parse().ok(), leads)
            } else if let Some(number) = slot.number() {
                let is_found = !others.ids_by_key(&host::key(number)).is_empty();
                (number, None, if is_found { Leads::Right } else { Leads::Nowhere })
            } else {
                continue;
            };
            states.push(LinkState { place: place_of(&slot), number: number.into(), id, leads });
        }
        let in_slots = states.len();
        for named in checker.links.ids_in(scope.record(), scope.mask()) {
            let (field, subfield) = (Some(named.field), Some(named.subfield));
            let position = |it: &LinkState| (it.place.field, it.place.subfield);
            if matches!(named.role, Role::Variant | Role::Previous)
                || states[..in_slots].binary_search_by_key(&(field, subfield), position).is_ok()
            {
                continue;
            }
            let number = named.id.to_compact_string();
            let leads = match others.by_id(&number) {
                None => Leads::Nowhere,
                Some(it) if named.may_mean(checker.definitions.mask_for(&it)) => Leads::Unchecked,
                Some(_) => Leads::ToStranger,
            };
            let (tag, code) = (Some(named.tag.into()), Some(named.code));
            let place = Place { tag, code, field, subfield, ..Place::default() };
            states.push(LinkState { place, number, id: Some(named.id), leads });
        }
        states
    }
}

/// Whether the record that has this ID now had the field's text in any of its versions.
fn had_text(slot: &Slot, id: &str, others: &dyn Lookup) -> bool {
    others.versions(id).iter().any(|it| it.is_same_holder && slot.is_named_by(&it.record))
}
