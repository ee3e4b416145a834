//! Carrying out a step on one record.
//!
//! First the places are chosen, on the record as it stands; then all of them are changed. A record
//! in which no place is chosen is never copied.

use std::borrow::Cow;
use std::cell::{Cell, LazyCell};

use rustc_hash::FxHashSet;

use super::fix::fix;
use super::moving::{move_fields, move_subfields};
use super::place::{has_value, put_field, put_new_field, put_subfield, remove_fields, same_text};
use super::{IDENTICAL_CODE_RULE, PUNCTUATION_RULE, Step, StepAction};
use crate::batch::{BatchContext, Remarks};
use crate::check::{Condition, EvalContext, PreparedRecord, Template};
use crate::format::Mask;
use crate::limits;
use crate::record::{Edit, Excess, Field, Record, Subfield, SubfieldCode, Tag};

/// A field, or one of its subfields, and the value that is to go there.
pub(super) struct PlannedChange {
    pub(super) field: usize,
    pub(super) subfield: Option<usize>,
    pub(super) value: String,
}

impl Step {
    pub(super) fn carry_out(
        &self,
        record: &mut Cow<Record>,
        context: BatchContext,
        remarks: &mut Remarks,
    ) {
        match &self.action {
            _ if remarks.deletion.is_some() => {}
            action if action.is_about_record() && !self.holds_of(record, context) => {}
            StepAction::DeleteRecord(delete) => delete.apply(record, context, remarks),
            StepAction::Link(to) => self.link(to, record, context, remarks),
            StepAction::RemoveRepeats(repeats) => self.remove_repeats(repeats, record, context),
            StepAction::Split(split) => self.split(split, record, context, remarks),
            StepAction::Join(join) => self.join(join, record, context),
            StepAction::Sort(by) => self.sort(by.as_ref(), record, context),
            StepAction::Run(recipe) => recipe.run(record, context, remarks),
            StepAction::Fix(rule) => {
                remarks.on_rule(rule.as_deref(), context);
                fix(record, rule.as_deref(), context)
            }
            StepAction::AddField(template) => {
                let subject = context.subject(record);
                let field = template.fill(subject.at_record());
                if field.as_ref().is_none_or(|field| !record.fields.contains(field)) {
                    template.remark(subject.at_record(), remarks);
                    field.into_iter().for_each(|field| put_field(record.to_mut(), field));
                }
            }
            StepAction::Set(value) if self.lacks_field(record) => {
                self.start_field(record, value, context, remarks)
            }
            // `add 7024 730` means the 702s that are there, and no field of a bare relator code.
            StepAction::AddSubfield(value)
                if self.lacks_field(record)
                    && self.target.codes[..] == [SubfieldCode::new('a')] =>
            {
                self.start_field(record, value, context, remarks);
            }
            _ => {
                let chosen = self.choose(record, context, remarks);
                if !chosen.is_empty() {
                    let written: FxHashSet<String> =
                        chosen.iter().map(|it| it.value.clone()).collect();
                    self.change(record.to_mut(), chosen, context.mask);
                    if matches!(self.action, StepAction::Set(_) | StepAction::Rewrite(_)) {
                        self.drop_repeated_codes(record.to_mut(), &written, context);
                    }
                }
            }
        }
    }

    /// Where `$a scr $a scc` has become `$a srp $a srp`, leaves one. Other repeats are not this
    /// step's doing, and stay.
    fn drop_repeated_codes(
        &self,
        record: &mut Record,
        written: &FxHashSet<String>,
        context: BatchContext,
    ) {
        let Some(rule) = context.practice.checker.rule(IDENTICAL_CODE_RULE) else { return };
        let Some((_, is_repeat)) = &rule.when else { return };
        let subject = LazyCell::new(|| context.subject(record));
        let mut repeats = Vec::new();
        for (position, field) in record.fields_matching(self.target.tag) {
            let is_coded =
                |code| rule.each.iter().any(|it| it.tag.matches(field.tag) && it.includes(code));
            for (at, subfield) in field.subfields.iter().enumerate() {
                if self.target.includes(subfield.code)
                    && is_coded(subfield.code)
                    && written.contains(subfield.value())
                    && is_repeat.holds(subject.at_subfield(position, at))
                {
                    repeats.push((position, at));
                }
            }
        }
        drop(subject);
        let emptied = repeats.into_iter().rev().filter_map(|(field, at)| remove(record, field, at));
        let emptied = emptied.collect();
        remove_fields(record, emptied);
    }

    fn lacks_field(&self, record: &Record) -> bool {
        record.fields_matching(self.target.tag).next().is_none()
    }

    fn holds_of(&self, record: &Record, context: BatchContext) -> bool {
        self.when.as_ref().is_none_or(|when| when.holds(context.subject(record).at_record()))
    }

    /// Whether the step's conditions hold for the field at this position, or for one of its
    /// subfields. The record is prepared only if there is a condition.
    pub(super) fn holds_at<'r>(
        &self,
        tag: Tag,
        field: usize,
        subfield: Option<usize>,
        subject: &impl std::ops::Deref<Target = PreparedRecord<'r>>,
    ) -> bool {
        let holds = |condition: &Condition| match subfield {
            Some(subfield) => condition.holds(subject.at_subfield(field, subfield)),
            None => condition.holds(subject.at_field(field)),
        };
        let is_within = self.within.as_ref().is_none_or(|(tags, condition)| {
            tags.matches(tag) && condition.holds(subject.at_field(field))
        });
        is_within && self.whose.iter().chain(&self.when).all(holds)
    }

    /// A subfield whose field is missing gets a new field, unless one occurrence was meant.
    fn start_field(
        &self,
        record: &mut Cow<Record>,
        value: &Template,
        context: BatchContext,
        remarks: &mut Remarks,
    ) {
        let (Some(tag), Some(&code)) = (self.target.tag.exact(), self.target.codes.first()) else {
            return;
        };
        if self.within.is_none() && self.whose.is_none() && self.holds_of(record, context) {
            let subfield = Subfield::new(code, &value.fill(context.subject(record).at_record()));
            remarks.on_template(value, context.subject(record).at_record());
            if !subfield.is_empty() {
                put_new_field(record.to_mut(), tag, subfield, context.mask);
            }
        }
    }

    fn choose(
        &self,
        record: &Record,
        context: BatchContext,
        remarks: &mut Remarks,
    ) -> Vec<PlannedChange> {
        let subject = LazyCell::new(|| context.subject(record));
        let scope = |field, subfield: Option<usize>| match subfield {
            Some(subfield) => subject.at_subfield(field, subfield),
            None => subject.at_field(field),
        };
        let stripped = LazyCell::new(|| without_punctuation(record, context));
        let (mut chosen, written) = (Vec::new(), Cell::new(0));
        let has_room = || written.get() <= limits::RECORD_SIZE;
        for (at, field) in record.fields_matching(self.target.tag).take_while(|_| has_room()) {
            if self.target.tag.exact().is_none() && is_system(field, context.mask) {
                continue;
            }
            let mut offer = |subfield: Option<usize>, value: String| {
                if !self.holds_at(field.tag, at, subfield, &subject) {
                    return;
                }
                if let StepAction::Set(template) | StepAction::AddSubfield(template) = &self.action
                {
                    remarks.on_template(template, scope(at, subfield));
                    // A value that could not be built is remarked on, and changes nothing.
                    if value.trim().is_empty() {
                        return;
                    }
                }
                written.set(written.get() + value.len());
                chosen.push(PlannedChange { field: at, subfield, value });
            };
            if let StepAction::StripPunctuation = self.action {
                let named = |at: usize| {
                    field.subfields.get(at).is_some_and(|it| self.target.includes(it.code))
                };
                let from_here = &stripped[stripped.partition_point(|it| it.field < at)..];
                let here = from_here.iter().take_while(|it| it.field == at);
                let here = here.filter(|it| it.subfield.is_some_and(named));
                here.for_each(|it| offer(it.subfield, it.value.clone()));
            } else {
                self.candidates(
                    field,
                    context,
                    &|subfield| scope(at, subfield),
                    &has_room,
                    &mut offer,
                );
            }
        }
        if !has_room() {
            remarks.refusal = Some(Excess::of_record().to_string());
            chosen.clear();
        }
        chosen
    }

    /// Offers each place in the field that the step would change, were its conditions true.
    fn candidates<'s>(
        &self,
        field: &Field,
        context: BatchContext,
        scope: &dyn Fn(Option<usize>) -> EvalContext<'s>,
        has_room: &dyn Fn() -> bool,
        offer: &mut dyn FnMut(Option<usize>, String),
    ) {
        let whole_field = self.target.codes.is_empty();
        let named =
            field.subfields.iter().enumerate().filter(|(_, it)| self.target.includes(it.code));
        let filled =
            named.clone().filter(|(_, subfield)| !subfield.is_empty()).take_while(|_| has_room());
        match &self.action {
            StepAction::Set(value) if filled.clone().next().is_some() => {
                for (at, subfield) in filled {
                    let value = value.fill(scope(Some(at)));
                    if !same_text(&value, &subfield.value) {
                        offer(Some(at), value);
                    }
                }
            }
            // A pattern such as 70X does not fill the blank fields that some systems export.
            StepAction::Set(value) | StepAction::AddSubfield(value) => {
                let value = value.fill(scope(None));
                let is_there = self.target.codes.iter().any(|code| has_value(field, *code, &value));
                let is_blank = field.is_empty() && self.target.tag.exact().is_none();
                if !is_there && !is_blank && field.control.is_none() {
                    offer(None, value);
                }
            }
            StepAction::SetIndicator { which, value } => {
                let differs = field.indicators[*which] != *value && field.control.is_none();
                differs.then(|| offer(None, String::new()));
            }
            StepAction::Delete | StepAction::MoveFields { .. } if whole_field => {
                offer(None, String::new())
            }
            StepAction::Delete => named.for_each(|(at, _)| offer(Some(at), String::new())),
            StepAction::DropEmpty if whole_field && field.is_empty() => offer(None, String::new()),
            StepAction::DropEmpty => {
                named
                    .filter(|(_, it)| it.is_empty())
                    .for_each(|(at, _)| offer(Some(at), String::new()));
            }
            StepAction::MoveSubfields { .. } => {
                filled.for_each(|(at, subfield)| offer(Some(at), subfield.value.to_string()));
            }
            StepAction::Rewrite(rewrite) => {
                for (at, subfield) in filled {
                    let value = match whole_field {
                        false => rewrite.apply(&subfield.value),
                        true if rewrite.applies_to(field, at, context.mask) => {
                            rewrite.apply_keeping_urls(&subfield.value)
                        }
                        true => None,
                    };
                    if let Some(value) = value {
                        offer(Some(at), value);
                    }
                }
            }
            _ => {}
        }
    }

    fn change(&self, record: &mut Record, chosen: Vec<PlannedChange>, mask: &Mask) {
        match self.action {
            StepAction::MoveFields { tag, keep } => return move_fields(record, &chosen, tag, keep),
            StepAction::MoveSubfields { tag, code, keep } => {
                return move_subfields(record, chosen, (tag, code), keep, mask);
            }
            _ => {}
        }
        let mut removed = Vec::new();
        // Work from the end, so that the earlier positions stay valid.
        for PlannedChange { field: at, subfield, value } in chosen.into_iter().rev() {
            let field = &mut record.fields[at];
            match (&self.action, subfield, self.target.codes.first()) {
                (&StepAction::SetIndicator { which, value }, ..) => field.indicators[which] = value,
                (_, Some(subfield), _) if value.trim().is_empty() => {
                    removed.extend(remove(record, at, subfield))
                }
                (_, Some(subfield), _) => field.subfields[subfield].value = value.into(),
                (_, None, Some(&code)) => put_subfield(field, code, &value, mask),
                (_, None, None) => removed.push(at),
            }
        }
        remove_fields(record, removed);
    }
}

fn without_punctuation(record: &Record, context: BatchContext) -> Vec<PlannedChange> {
    let findings = context.check(record).into_iter().filter(|it| it.rule == PUNCTUATION_RULE);
    let edits = findings.filter_map(|finding| finding.fix).flat_map(|fix| fix.edits);
    let chosen = edits.filter_map(|edit| match edit {
        Edit::SetValue { field, subfield, value } => {
            Some(PlannedChange { field, subfield: Some(subfield), value: value.into() })
        }
        _ => None,
    });
    let mut chosen: Vec<_> = chosen.collect();
    chosen.sort_by_key(|it| it.field);
    chosen
}

fn is_system(field: &Field, mask: &Mask) -> bool {
    mask.format.field(field.tag).is_some_and(|definition| definition.system)
}

/// Removes a subfield. Returns the field's position if that was its last.
fn remove(record: &mut Record, field: usize, subfield: usize) -> Option<usize> {
    record.fields[field].subfields.remove(subfield);
    record.fields[field].subfields.is_empty().then_some(field)
}
