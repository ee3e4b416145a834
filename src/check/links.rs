//! Links to other records that lead nowhere, are out of date, or contradict each other.
//!
//! They are checked only in a catalogue, since a file seldom holds all the records that it links
//! to.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::targets::{ResolvedLink, history_of, place_of};
use super::{EvalContext, Fix, Function, LinkStatus, OtherRecord, Place, Report};
use crate::limits;
use crate::link::{LinkChange, LinkField, LinkHistory, Successor};
use crate::record::{Record, Tag};

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("dangling-link", Function::Check(dangling_link)),
    ("deleted-target", Function::Check(|context, report| each_link(context, report, deleted))),
    ("wrong-target", Function::Check(wrong_target)),
    ("stale-host-number", Function::Check(stale_host_number)),
    ("shared-host-number", Function::Check(shared_host_number)),
    ("unfit-replacement", Function::Check(unfit_replacement)),
    ("stale-heading", Function::Check(|context, report| each_link(context, report, stale))),
    (
        "missing-reciprocal",
        Function::Check(|context, report| each_link(context, report, missing_reciprocal)),
    ),
    ("broader-cycle", Function::Check(|context, report| each_link(context, report, cycle))),
];

struct CheckedLink<'a> {
    context: EvalContext<'a>,
    link_field: LinkField<'a>,
    id: &'a str,
    found: Option<&'a Record>,
    fits: bool,
    is_stale: bool,
    is_wrong_record: bool,
}

/// A fix that changes the links for which `change` gives edits.
fn fix_links(
    context: EvalContext,
    label: String,
    change: impl Fn(&LinkField) -> Option<LinkChange>,
) -> Option<Fix> {
    let edits =
        context.checker().links.change_links(&mut context.record().clone(), context.mask(), change);
    (!edits.is_empty()).then_some(Fix { label, edits })
}

/// A fix that makes a change to one link.
fn fix_link(link_field: &LinkField, label: String, change: Option<LinkChange>) -> Option<Fix> {
    Some(Fix { label, edits: link_field.edits_for(change?) })
}

#[inline]
fn each_link(
    context: EvalContext,
    report: &mut Report,
    check: fn(&CheckedLink, &mut Report) -> Option<()>,
) {
    if !context.others().is_catalog() || context.targets().is_empty() {
        return;
    }
    let links = context.checker().links.outgoing(context.record(), context.mask());
    for ((link_field, id), target) in links.zip(context.targets()) {
        let (found, &ResolvedLink { fits, is_stale, is_wrong_record, .. }) =
            (target.found.as_deref(), target);
        check(
            &CheckedLink { context, link_field, id, found, fits, is_stale, is_wrong_record },
            report,
        );
    }
}

impl<'a> CheckedLink<'a> {
    fn place(&self) -> Place {
        place_of(&self.link_field)
    }

    /// The record that it leads to, if that is the one that it means.
    fn target(&self) -> Option<&'a Record> {
        self.found.filter(|_| self.fits && !self.is_wrong_record)
    }

    fn history(&self) -> LinkHistory {
        history_of(&self.link_field, self.id, self.context.others())
    }

    fn successor(&self, target: &'a Record) -> Successor<'a> {
        self.context.checker().links.successor(target, self.context.record().id())
    }

    /// Like [`Self::target`], but none if the link should move to a replacement.
    fn unreplaced_target(&self) -> Option<&'a Record> {
        self.target().filter(|target| self.successor(target) == Successor::Same)
    }
}

fn dangling_link(context: EvalContext, report: &mut Report) {
    if context.others().is_catalog() && context.targets().iter().any(|it| !it.fits) {
        each_link(context, report, dangling);
    }
}

/// A host that is not found has a rule of its own, which also holds for files.
fn dangling(link: &CheckedLink, report: &mut Report) -> Option<()> {
    let (checker, id) = (link.context.checker(), link.id);
    let message = match link.found {
        _ if !link.link_field.link.copies_heading() || link.fits => return None,
        None => tr!("check-link-dangling", id = id),
        Some(_) if Some(id) == link.context.record().id() => tr!("check-link-to-itself"),
        Some(found) if checker.links.is_deleted_or_split(found) => return None,
        Some(found) => tr!("check-link-wrong-kind", id = id, heading = checker.heading(found)),
    };
    report.add(link.place(), message);
    Some(())
}

fn wrong_target(context: EvalContext, report: &mut Report) {
    if context.others().is_catalog() && context.targets().iter().any(|it| it.is_wrong_record) {
        each_link(context, report, wrong_record);
    }
}

/// Reports a link to the wrong record. The fix never changes the text, which is the only evidence
/// of which record was meant.
fn wrong_record(link: &CheckedLink, report: &mut Report) -> Option<()> {
    let (checker, link_field, id) = (link.context.checker(), &link.link_field, link.id);
    let found = link.found.filter(|it| {
        link.is_wrong_record && (link.fits || checker.links.is_deleted_or_split(it))
    })?;
    let heading = checker.heading(found);
    if !link_field.has_text() {
        report.add(link.place(), tr!("check-link-other-holder", id = id, heading = heading));
        return Some(());
    }
    let finding = report.add(link.place(), tr!("check-link-stranger", id = id, heading = heading));
    finding.fix = match checker.record_with_heading(link_field, link.context.others()) {
        Some(meant) => fix_link(
            link_field,
            tr!("fix-link-by-text", id = meant.id()?),
            link_field.point_to(&meant),
        ),
        None => fix_link(link_field, tr!("fix-unlink"), link_field.detach()),
    };
    Some(())
}

fn deleted(link: &CheckedLink, report: &mut Report) -> Option<()> {
    let (id, target) = (link.id, link.found.filter(|_| !link.is_wrong_record)?);
    match link.successor(target) {
        Successor::Same => return None,
        Successor::One(new) => {
            let (checker, others) = (link.context.checker(), link.context.others());
            let own_id = link.context.record().id();
            let is_doubted = own_id != Some(new)
                && others.by_id(new).is_some()
                && checker.named_replacement(target, new, own_id, others).is_none();
            let message = match is_doubted {
                true => tr!("check-link-replaced-unconfirmed", id = id, new = new),
                false => tr!("check-link-replaced", id = id, new = new),
            };
            let finding = report.add(link.place(), message);
            let new = final_replacement(link.context, target, own_id)?;
            finding.fix = move_links(link.context, &new);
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
fn move_links(context: EvalContext, new: &Record) -> Option<Fix> {
    fix_links(context, tr!("fix-relink", id = new.id()?), |link_field| {
        let (id, others) = (link_field.id()?, context.others());
        let old = others.by_id(id)?;
        let moves = final_replacement(context, &old, context.record().id())?.id() == new.id()
            && !context.checker().is_wrong_record(link_field, &old, others);
        moves.then(|| link_field.relink(&old, new, &history_of(link_field, id, others)))?
    })
}

fn final_replacement(
    context: EvalContext,
    target: &Record,
    linking_id: Option<&str>,
) -> Option<Arc<Record>> {
    let checker = context.checker();
    // The record being checked may differ from its stored version.
    let follow = |old: &Record, id: &str| match context.record().id() {
        Some(own) if own == id => Some(Arc::new(context.record().clone())),
        _ => checker.named_replacement(old, id, linking_id, context.others()),
    };
    checker.links.final_replacement(target, linking_id, &checker.definitions, follow)
}

/// The links to a deleted record can move only to one that exists, and is of its own kind.
fn unfit_replacement(context: EvalContext, report: &mut Report) {
    let checker = context.checker();
    let ids = match checker.links.successor(context.record(), None) {
        _ if !context.others().is_catalog() => return,
        Successor::Same => return,
        Successor::One(id) => vec![id],
        Successor::Undecided(ids) => ids,
    };
    let (links, old) = (&checker.links, context.record());
    let is_alike = |new: &Record| {
        links.heading_tag(new) == links.heading_tag(old)
            && links.may_replace(old, new, &checker.definitions)
    };
    let status = |new: &Record| checker.replacement_status(old, new, None, context.others());
    for id in ids {
        let message = match context.others().by_id(id) {
            None => tr!("check-link-dangling", id = id),
            Some(new) if status(&new) == LinkStatus::WrongRecord => {
                tr!("check-link-other-holder", id = id, heading = checker.heading(&new))
            }
            Some(new) if is_alike(&new) && status(&new) == LinkStatus::Unconfirmed => {
                tr!("check-replacement-unconfirmed", id = id, heading = checker.heading(&new))
            }
            Some(new)
                if links.is_deleted_or_split(&new)
                    && final_replacement(context, &new, None).is_none() =>
            {
                tr!("check-replacement-gone", id = id)
            }
            Some(new) if is_alike(&new) => continue,
            Some(new) => tr!("check-replacement-kind", id = id, heading = checker.heading(&new)),
        };
        report.add(context.place(), message);
    }
}

fn stale(link: &CheckedLink, report: &mut Report) -> Option<()> {
    let (link_field, target) = (&link.link_field, link.unreplaced_target()?);
    let is_stale = link.is_stale;
    let history = (is_stale || link_field.is_in_other_script(target)).then(|| link.history())?;
    let message = if is_stale {
        tr!("check-link-stale", id = link.id, heading = link.context.checker().heading(target))
    } else {
        link_field
            .has_new_script(target, &history)
            .then(|| tr!("check-link-new-script", id = link.id))?
    };
    let fix = fix_link(link_field, tr!("fix-refresh"), link_field.refresh(target, &history));
    report.add(link.place(), message).fix = fix;
    Some(())
}

fn stale_host_number(context: EvalContext, report: &mut Report) {
    let checker = context.checker();
    let (Some(field), true) = (context.field, context.others().is_catalog()) else { return };
    let Some(link_field) = checker.links.at(context.record(), context.mask(), field.position, None)
    else {
        return;
    };
    let Some((id, serial)) = checker.moved_serial(&link_field, context.others()) else {
        return;
    };
    let (heading, number) =
        (checker.heading(&serial), link_field.link.name_of(&serial).unwrap_or_default());
    let message = tr!("check-host-number-stale", id = id, heading = heading, number = number);
    let fix =
        fix_link(&link_field, tr!("fix-change", value = number), link_field.point_to(&serial));
    report.add(place_of(&link_field), message).fix = fix;
}

fn shared_host_number(context: EvalContext, report: &mut Report) {
    let (checker, others) = (context.checker(), context.others());
    let (Some(field), true) = (context.field, others.is_catalog()) else { return };
    let link_field = checker.links.at(context.record(), context.mask(), field.position, None);
    if let Some(link_field) = link_field
        && checker.serial_status(&link_field, others).0 == LinkStatus::Ambiguous
    {
        let ids = others.ids_by_key(&super::host::key(context.value())).join(", ");
        report.add(place_of(&link_field), tr!("check-host-number-shared", ids = ids));
    }
}

/// A record that has no ID yet cannot be linked back to, and a note in 305 may stand for a 5XX.
fn missing_reciprocal(link: &CheckedLink, report: &mut Report) -> Option<()> {
    link.context.record().id().filter(|_| link.link_field.is_related())?;
    let (checker, target) = (link.context.checker(), link.unreplaced_target()?);
    let has_note = target.fields_matching(Tag::of(b"305")).next().is_some();
    let mask = checker.definitions.mask_for(target);
    if !has_note && !link.link_field.is_reciprocated_by(target, mask) {
        let message = tr!("check-link-unanswered", id = link.id, heading = checker.heading(target));
        let reciprocal = link.link_field.with_reciprocal(target, mask).map(|(answered, at)| {
            tr!("fix-reciprocal", tag = answered.fields[at].tag, id = link.id)
        });
        let other = OtherRecord { id: link.id.into(), key: None, reciprocal };
        report.add(link.place(), message).other = Some(Box::new(other));
    }
    Some(())
}

fn cycle(link: &CheckedLink, report: &mut Report) -> Option<()> {
    let own = link.context.record().id().filter(|_| link.link_field.is_broader())?;
    let (checker, first) = (link.context.checker(), link.target()?);
    let mut seen = FxHashSet::from_iter([link.id.to_owned()]);
    let mut waiting =
        VecDeque::from([(Arc::new(first.clone()), checker.heading(link.context.record()))]);
    while let Some((term, chain)) = waiting.pop_front() {
        let chain = format!("{chain} < {}", checker.heading(&term));
        let links = checker.links.outgoing(&term, checker.definitions.mask_for(&term));
        for (_, id) in links.filter(|(link_field, _)| link_field.is_broader()) {
            if id == own {
                let chain = format!("{chain} < {}", checker.heading(link.context.record()));
                report.add(link.place(), tr!("check-link-cycle", chain = chain));
                return Some(());
            }
            if seen.len() < limits::BROADER_TERMS && seen.insert(id.to_owned()) {
                waiting.extend(link.context.others().by_id(id).map(|next| (next, chain.clone())));
            }
        }
    }
    None
}
