//! Links to other records that lead nowhere, are out of date, or contradict each other.
//!
//! They are checked only in a catalogue, since a file seldom holds all the records that it links
//! to.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::targets::{ResolvedLink, history_of, place_of};
use super::{Fix, Function, LinkStatus, Place, Report, Scope};
use crate::link::{LinkChange, LinkHistory, Slot, Successor};
use crate::record::{Record, Tag};

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("dangling-link", Function::Check(dangling_link)),
    ("deleted-target", Function::Check(|scope, report| each_link(scope, report, deleted))),
    ("wrong-target", Function::Check(wrong_target)),
    ("stale-host-number", Function::Check(stale_host_number)),
    ("shared-host-number", Function::Check(shared_host_number)),
    ("unfit-replacement", Function::Check(unfit_replacement)),
    ("stale-heading", Function::Check(|scope, report| each_link(scope, report, stale))),
    (
        "missing-reciprocal",
        Function::Check(|scope, report| each_link(scope, report, missing_reciprocal)),
    ),
    ("broader-cycle", Function::Check(|scope, report| each_link(scope, report, cycle))),
];

/// More broader terms than any thesaurus puts above one term.
const MAX_BROADER_TERMS: usize = 500;

struct CheckedLink<'a> {
    scope: Scope<'a>,
    slot: Slot<'a>,
    id: &'a str,
    found: Option<&'a Record>,
    fits: bool,
    is_stale: bool,
    is_wrong_record: bool,
}

/// A fix that changes the links for which `change` gives edits.
fn fix_links(
    scope: Scope,
    label: String,
    change: impl Fn(&Slot) -> Option<LinkChange>,
) -> Option<Fix> {
    let edits =
        scope.checker().links.change_links(&mut scope.record().clone(), scope.mask(), change);
    (!edits.is_empty()).then_some(Fix { label, edits })
}

/// A fix that makes a change to one link.
fn fix_link(slot: &Slot, label: String, change: Option<LinkChange>) -> Option<Fix> {
    Some(Fix { label, edits: slot.edits_for(change?) })
}

#[inline]
fn each_link(
    scope: Scope,
    report: &mut Report,
    check: fn(&CheckedLink, &mut Report) -> Option<()>,
) {
    if !scope.others().is_catalog() || scope.targets().is_empty() {
        return;
    }
    let links = scope.checker().links.outgoing(scope.record(), scope.mask());
    for ((slot, id), target) in links.zip(scope.targets()) {
        let (found, &ResolvedLink { fits, is_stale, is_wrong_record, .. }) =
            (target.found.as_deref(), target);
        check(&CheckedLink { scope, slot, id, found, fits, is_stale, is_wrong_record }, report);
    }
}

impl<'a> CheckedLink<'a> {
    fn place(&self) -> Place {
        place_of(&self.slot)
    }

    /// The record that it leads to, if that is the one that it means.
    fn target(&self) -> Option<&'a Record> {
        self.found.filter(|_| self.fits && !self.is_wrong_record)
    }

    fn history(&self) -> LinkHistory {
        history_of(&self.slot, self.id, self.scope.others())
    }

    fn successor(&self, target: &'a Record) -> Successor<'a> {
        self.scope.checker().links.successor(target, self.scope.record().id())
    }

    /// Like [`Self::target`], but none if the link should move to a replacement.
    fn unreplaced_target(&self) -> Option<&'a Record> {
        self.target().filter(|target| self.successor(target) == Successor::Same)
    }
}

fn dangling_link(scope: Scope, report: &mut Report) {
    if scope.others().is_catalog() && scope.targets().iter().any(|it| !it.fits) {
        each_link(scope, report, dangling);
    }
}

/// A host that is not found has a rule of its own, which also holds for files.
fn dangling(link: &CheckedLink, report: &mut Report) -> Option<()> {
    let (checker, id) = (link.scope.checker(), link.id);
    let message = match link.found {
        _ if !link.slot.link.copies_heading() || link.fits => return None,
        None => tr!("check-link-dangling", id = id),
        Some(_) if Some(id) == link.scope.record().id() => tr!("check-link-to-itself"),
        Some(found) if checker.links.is_gone(found) => return None,
        Some(found) => tr!("check-link-wrong-kind", id = id, heading = checker.heading(found)),
    };
    report.add(link.place(), message);
    Some(())
}

fn wrong_target(scope: Scope, report: &mut Report) {
    if scope.others().is_catalog() && scope.targets().iter().any(|it| it.is_wrong_record) {
        each_link(scope, report, wrong_record);
    }
}

/// Reports a link to the wrong record. The fix never changes the text, which is the only evidence
/// of which record was meant.
fn wrong_record(link: &CheckedLink, report: &mut Report) -> Option<()> {
    let (checker, slot, id) = (link.scope.checker(), &link.slot, link.id);
    let found =
        link.found.filter(|it| link.is_wrong_record && (link.fits || checker.links.is_gone(it)))?;
    let heading = checker.heading(found);
    if !slot.has_text() {
        report.add(link.place(), tr!("check-link-other-holder", id = id, heading = heading));
        return Some(());
    }
    let finding = report.add(link.place(), tr!("check-link-stranger", id = id, heading = heading));
    finding.fix = match checker.record_with_heading(slot, link.scope.others()) {
        Some(meant) => {
            fix_link(slot, tr!("fix-link-by-text", id = meant.id()?), slot.point_to(&meant))
        }
        None => fix_link(slot, tr!("fix-unlink"), slot.detach()),
    };
    Some(())
}

fn deleted(link: &CheckedLink, report: &mut Report) -> Option<()> {
    let (id, target) = (link.id, link.found.filter(|_| !link.is_wrong_record)?);
    match link.successor(target) {
        Successor::Same => return None,
        Successor::One(new) => {
            let (checker, others) = (link.scope.checker(), link.scope.others());
            let own_id = link.scope.record().id();
            let is_doubted = own_id != Some(new)
                && others.by_id(new).is_some()
                && checker.named_replacement(target, new, own_id, others).is_none();
            let message = match is_doubted {
                true => tr!("check-link-replaced-unconfirmed", id = id, new = new),
                false => tr!("check-link-replaced", id = id, new = new),
            };
            let finding = report.add(link.place(), message);
            let new = final_replacement(link.scope, target, own_id)?;
            finding.fix = move_links(link.scope, &new);
        }
        Successor::Undecided(ids) if ids.is_empty() => {
            report.add(link.place(), tr!("check-link-deleted", id = id));
        }
        Successor::Undecided(ids) => {
            report.add(link.place(), tr!("check-link-split", id = id, ids = ids.join(", ")));
        }
    }
    Some(())
}

/// A fix that moves every link that `new` takes over. They move together, so that the record does
/// not end up with one heading twice.
fn move_links(scope: Scope, new: &Record) -> Option<Fix> {
    fix_links(scope, tr!("fix-relink", id = new.id()?), |slot| {
        let (id, others) = (slot.id()?, scope.others());
        let old = others.by_id(id)?;
        let moves = final_replacement(scope, &old, scope.record().id())?.id() == new.id()
            && !scope.checker().is_wrong_record(slot, &old, others);
        moves.then(|| slot.relink(&old, new, &history_of(slot, id, others)))?
    })
}

fn final_replacement(
    scope: Scope,
    target: &Record,
    linking_id: Option<&str>,
) -> Option<Arc<Record>> {
    let checker = scope.checker();
    // The record being checked may differ from its stored version.
    let follow = |old: &Record, id: &str| match scope.record().id() {
        Some(own) if own == id => Some(Arc::new(scope.record().clone())),
        _ => checker.named_replacement(old, id, linking_id, scope.others()),
    };
    checker.links.final_replacement(target, linking_id, &checker.definitions, follow)
}

/// The links to a deleted record can move only to one that exists, and is of its own kind.
fn unfit_replacement(scope: Scope, report: &mut Report) {
    let checker = scope.checker();
    let ids = match checker.links.successor(scope.record(), None) {
        _ if !scope.others().is_catalog() => return,
        Successor::Same => return,
        Successor::One(id) => vec![id],
        Successor::Undecided(ids) => ids,
    };
    let (links, old) = (&checker.links, scope.record());
    let is_alike = |new: &Record| {
        links.heading_tag(new) == links.heading_tag(old)
            && links.may_replace(old, new, &checker.definitions)
    };
    let status = |new: &Record| checker.replacement_status(old, new, None, scope.others());
    for id in ids {
        let message = match scope.others().by_id(id) {
            None => tr!("check-link-dangling", id = id),
            Some(new) if status(&new) == LinkStatus::WrongRecord => {
                tr!("check-link-other-holder", id = id, heading = checker.heading(&new))
            }
            Some(new) if is_alike(&new) && status(&new) == LinkStatus::Unconfirmed => {
                tr!("check-replacement-unconfirmed", id = id, heading = checker.heading(&new))
            }
            Some(new) if links.is_gone(&new) && final_replacement(scope, &new, None).is_none() => {
                tr!("check-replacement-gone", id = id)
            }
            Some(new) if is_alike(&new) => continue,
            Some(new) => tr!("check-replacement-kind", id = id, heading = checker.heading(&new)),
        };
        report.add(scope.place(), message);
    }
}

fn stale(link: &CheckedLink, report: &mut Report) -> Option<()> {
    let (slot, target) = (&link.slot, link.unreplaced_target()?);
    let is_stale = link.is_stale;
    let history = (is_stale || slot.is_in_other_script(target)).then(|| link.history())?;
    let message = if is_stale {
        tr!("check-link-stale", id = link.id, heading = link.scope.checker().heading(target))
    } else {
        slot.has_new_script(target, &history).then(|| tr!("check-link-new-script", id = link.id))?
    };
    let fix = fix_link(slot, tr!("fix-refresh"), slot.refresh(target, &history));
    report.add(link.place(), message).fix = fix;
    Some(())
}

fn stale_host_number(scope: Scope, report: &mut Report) {
    let checker = scope.checker();
    let (Some(field), true) = (scope.field, scope.others().is_catalog()) else { return };
    let Some(slot) = checker.links.at(scope.record(), scope.mask(), field.position, None) else {
        return;
    };
    let Some((id, serial)) = checker.moved_serial(&slot, scope.others()) else {
        return;
    };
    let (heading, number) =
        (checker.heading(&serial), slot.link.name_of(&serial).unwrap_or_default());
    let message = tr!("check-host-number-stale", id = id, heading = heading, number = number);
    let fix = fix_link(&slot, tr!("fix-change", value = number), slot.point_to(&serial));
    report.add(place_of(&slot), message).fix = fix;
}

fn shared_host_number(scope: Scope, report: &mut Report) {
    let (checker, others) = (scope.checker(), scope.others());
    let (Some(field), true) = (scope.field, others.is_catalog()) else { return };
    let slot = checker.links.at(scope.record(), scope.mask(), field.position, None);
    if let Some(slot) = slot
        && checker.serial_status(&slot, others).0 == LinkStatus::Ambiguous
    {
        let ids = others.ids_by_key(&super::host::key(scope.value())).join(", ");
        report.add(place_of(&slot), tr!("check-host-number-shared", ids = ids));
    }
}

/// A record that has no ID yet cannot be linked back to, and a note in 305 may stand for a 5XX.
fn missing_reciprocal(link: &CheckedLink, report: &mut Report) -> Option<()> {
    link.scope.record().id().filter(|_| link.slot.is_related())?;
    let (checker, target) = (link.scope.checker(), link.unreplaced_target()?);
    let has_note = target.fields_matching(Tag::of(b"305")).next().is_some();
    if !has_note && !link.slot.is_reciprocated_by(target, checker.definitions.mask_for(target)) {
        let heading = checker.heading(target);
        report.add(link.place(), tr!("check-link-unanswered", id = link.id, heading = heading));
    }
    Some(())
}

fn cycle(link: &CheckedLink, report: &mut Report) -> Option<()> {
    let own = link.scope.record().id().filter(|_| link.slot.is_broader())?;
    let (checker, first) = (link.scope.checker(), link.target()?);
    let mut seen = FxHashSet::from_iter([link.id.to_owned()]);
    let mut waiting =
        VecDeque::from([(Arc::new(first.clone()), checker.heading(link.scope.record()))]);
    while let Some((term, chain)) = waiting.pop_front() {
        let chain = format!("{chain} < {}", checker.heading(&term));
        let links = checker.links.outgoing(&term, checker.definitions.mask_for(&term));
        for (_, id) in links.filter(|(slot, _)| slot.is_broader()) {
            if id == own {
                let chain = format!("{chain} < {}", checker.heading(link.scope.record()));
                report.add(link.place(), tr!("check-link-cycle", chain = chain));
                return Some(());
            }
            if seen.len() < MAX_BROADER_TERMS && seen.insert(id.to_owned()) {
                waiting.extend(link.scope.others().by_id(id).map(|next| (next, chain.clone())));
            }
        }
    }
    None
}
