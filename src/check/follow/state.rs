//! Which values of an open record still follow their sources, and the edits that keep them true.
//!
//! It compares the record before a change with the record after it. A value is written only if the
//! user's change altered what follows for it. What is written causes no further writing, so two
//! values that follow from each other cannot loop.

use std::cell::LazyCell;

use compact_str::CompactString;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::Derived;
use super::target::{Added, Part, Target, Values, agree};
use crate::check::{Checker, Finding, Lookup, Place};
use crate::compare::map_field_positions;
use crate::format::{Mask, Severity};
use crate::record::{Dialect, Edit, Record};

/// What is known of the targets of one record. A target that is not listed follows if it agrees
/// with its source. That is how a stored record, a copy and an empty form all begin.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct FollowState(#[serde(with = "indexmap::map::serde_seq")] IndexMap<Target, Status>);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Status {
    /// It was typed over or deleted, or it disagreed with its source. It stays as it is.
    Own,
    FilledIn(Added),
    /// It follows, but the record came with these values: they were stored or copied. It
    /// has them whenever its source gives nothing in their place.
    Original(Values, Added),
    /// It was typed like this, and then given its proper form.
    Rewritten(CompactString),
}

/// A record before and after something that the user did.
pub(crate) struct Change<'a> {
    pub(crate) before: (&'a Record, &'a Mask),
    pub(crate) after: (&'a Record, &'a Mask),
    pub(crate) typed: Option<Typed>,
    pub(crate) cause: Cause,
    /// The record has been stored, so even a value that equals the mask's default is its own.
    pub(crate) is_stored: bool,
}

/// Whose change it is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    User,
    /// A colleague's changes were merged in. Only the values that were filled in here go on
    /// following, so that none outlives a source that the merge has taken back.
    Merge,
    /// The record was changed as it was saved, or was converted. It stays exactly as it is.
    Save,
}

/// Where the user has typed.
#[derive(Clone, Copy)]
pub(crate) struct Typed {
    pub(crate) field: usize,
    pub(crate) part: Part,
    /// No subfield with the same code stands before it.
    pub(crate) is_first: bool,
}

/// What has to be done after a change.
#[derive(Default)]
pub(crate) struct Consequences {
    pub(crate) edits: Vec<Edit>,
    /// What has become of the values that the record came with, in a sentence for each.
    pub(crate) notices: Vec<String>,
}

/// One target across a change.
struct Comparison {
    status: Option<Status>,
    had: Values,
    has: Values,
    /// What followed before the change, and what follows now: the default if nothing does.
    wanted: Values,
    wants: Values,
    /// Something follows where nothing did, or the other way round.
    gained_or_lost_source: bool,
    /// `had` is more than an empty row or a new field's default.
    had_content: bool,
    typed: Option<Typed>,
    /// It is an indicator of a field that came whole, as a pasted or a linked one does.
    came_with_field: bool,
}

impl FollowState {
    /// Whether this part of the field at `field` was filled in.
    pub(crate) fn is_filled_in(&self, record: &Record, field: usize, part: Part) -> bool {
        self.added(record, field, part).is_some()
    }

    /// How many of these subfields were added to hold the values that follow. They are the last.
    pub(crate) fn added_subfields(&self, record: &Record, field: usize, part: Part) -> usize {
        self.added(record, field, part).map_or(0, |added| added.subfields)
    }

    fn added(&self, record: &Record, field: usize, part: Part) -> Option<Added> {
        let tag = record.fields.get(field)?.tag;
        [Some(field), None].into_iter().find_map(|position| {
            let target = Target { tag, field: position, part };
            let status = self.0.get(&target).filter(|_| target.position(record) == Some(field))?;
            match status {
                Status::FilledIn(added) => Some(*added),
                Status::Original(values, added) if *values != target.read(record) => Some(*added),
                _ => None,
            }
        })
    }

    /// A finding for each value that the record came with, and that stays although its source has
    /// been changed and no longer gives it.
    pub(crate) fn values_without_source(
        &self,
        checker: &Checker,
        record: &Record,
        mask: &Mask,
        others: &dyn Lookup,
    ) -> Vec<Finding> {
        let derived = LazyCell::new(|| checker.derive(record, mask, others));
        let finding = |(&target, status): (&Target, &Status)| {
            let Status::Original(original, _) = status else { return None };
            let (field, code) = (target.position(record)?, target.code()?);
            let stays = *original == target.read(record);
            if !stays || agree(original, &or_default((*derived).get(&target), target, mask)) {
                return None;
            }
            let subfield = record.fields[field].subfields.iter().position(|it| it.code == code);
            let (tag, field, code) = (Some(target.tag.into()), Some(field), Some(code));
            let place = Place { tag, field, code, subfield, ..Place::default() };
            let message = tr!("follow-source-changed", value = original.join(", "));
            Some(Finding::new("source-changed", Severity::Information, place, message))
        };
        self.0.iter().filter_map(finding).collect()
    }

    /// Gives each field its new position, or forgets it if it has none.
    pub(crate) fn move_fields(&mut self, position: impl Fn(usize) -> Option<usize>) {
        let moved = |(mut target, status): (Target, Status)| {
            if let Some(field) = &mut target.field {
                *field = position(*field)?;
            }
            Some((target, status))
        };
        self.0 = std::mem::take(&mut self.0).into_iter().filter_map(moved).collect();
    }

    /// Takes note of a change, and returns the edits that must be made after it.
    pub(crate) fn follow(
        &mut self,
        checker: &Checker,
        change: &Change,
        others: &dyn Lookup,
    ) -> Consequences {
        let ((before, old_mask), (after, mask)) = (change.before, change.after);
        let earlier = checker.derive(before, old_mask, others);
        let mut derived = checker.derive(after, mask, others);
        let origins = origins(before, after);
        let statuses = std::mem::take(&mut self.0);
        // What was filled in for another mask, and has no source in this one, is emptied.
        for (target, status) in &statuses {
            if target.field.is_none() && matches!(status, Status::FilledIn(_)) {
                derived.entry(*target).or_default();
            }
        }
        // A conversion from another format brings its own coded data, as an import does.
        let is_comarc = before.dialect() == Dialect::Comarc;
        let cause = if is_comarc { change.cause } else { Cause::Save };
        let (mut record, mut result) = (None, Consequences::default());
        for (&target, now) in &derived {
            let old = match target.field {
                Some(at) => origins[at].map(|at| Target { field: Some(at), ..target }),
                None => Some(target),
            };
            let had = old.map_or_else(|| target.default(mask), |old| old.read(before));
            let was_empty = old.and_then(|old| old.field_in(before)).is_none_or(|it| it.is_empty());
            let followed = old.and_then(|old| earlier.get(&old));
            let comparison = Comparison {
                status: old.and_then(|old| statuses.get(&old)).cloned(),
                had_content: !target.is_blank(&had, old_mask)
                    || (change.is_stored && !was_empty && !had.is_empty()),
                had,
                has: target.read(after),
                wanted: or_default(followed, target, old_mask),
                wants: or_default(Some(now), target, mask),
                gained_or_lost_source: followed.is_none_or(|it| it.values.is_empty())
                    != now.values.is_empty(),
                typed: change.typed.filter(|it| {
                    it.part == target.part && target.position(after) == Some(it.field)
                }),
                came_with_field: matches!(target.part, Part::Indicator(_))
                    && change.typed.is_none()
                    && was_empty
                    && target.field_in(after).is_some_and(|it| !it.is_empty()),
            };
            let (mut status, values) = match now.rewrite {
                Some(rewrite) if cause == Cause::User => comparison.rewritten(rewrite),
                Some(_) => (None, None),
                None => comparison.followed(now, cause, old.is_none()),
            };
            if let Some(Status::Original(original, _)) = &status
                && comparison.has_new_answer()
            {
                let present = values.as_ref().unwrap_or(&comparison.has);
                result.notices.extend(notice(target, original, present, &comparison.wants));
            }
            if let Some(values) = values {
                let mut earlier = match comparison.status {
                    Some(Status::FilledIn(added) | Status::Original(_, added)) => added,
                    _ => Added::default(),
                };
                let added = match &mut status {
                    Some(Status::FilledIn(added) | Status::Original(_, added)) => added,
                    _ => &mut earlier,
                };
                let record = record.get_or_insert_with(|| after.clone());
                result.edits.extend(target.write(record, mask, &values, added));
            }
            self.0.extend(status.map(|status| (target, status)));
        }
        self.move_fields(|at| {
            result.edits.iter().try_fold(at, |at, edit| edit.field_position_after(at))
        });
        result
    }
}

impl Comparison {
    /// Whether the change has altered what follows.
    fn has_new_answer(&self) -> bool {
        // An original value stands in for the default, so there "nothing" is another answer.
        self.wanted != self.wants
            || (self.gained_or_lost_source && matches!(self.status, Some(Status::Original(..))))
    }

    /// The target's new status, and the values to give it, if any.
    fn followed(
        &self,
        now: &Derived,
        cause: Cause,
        is_new: bool,
    ) -> (Option<Status>, Option<Values>) {
        let is_filled_in = match &self.status {
            Some(Status::Original(original, _)) => *original != self.had,
            status => matches!(status, Some(Status::FilledIn(_))),
        };
        let agrees = agree(&self.has, &self.wants);
        let is_changed = self.has != self.had && !(is_new && self.has.is_empty());
        // A value that arrives with its source, as from a pasted card, is as good as filled in.
        let came_with_source = is_changed && !self.had_content && self.has_new_answer();
        if came_with_source
            && agrees
            && cause == Cause::User
            && self.typed.is_none()
            && !now.values.is_empty()
        {
            return (Some(Status::FilledIn(Added::default())), None);
        }
        if self.typed.is_some() || is_changed || (self.came_with_field && !is_filled_in) {
            // A value that is typed is the user's, even if it is the one that follows. A row that
            // is emptied while nothing follows for it is as good as new.
            let follows = agrees && (self.typed.is_none() || self.has.is_empty());
            // Typing over the first of several filled-in values replaces them all, so that one who
            // types each of them out of habit does not get the others twice.
            let replaces_all = is_filled_in
                && self.typed.is_some_and(|typed| typed.is_first)
                && self.has.len() == self.had.len()
                && self.has.len() > 1;
            let values = replaces_all.then(|| self.has[..1].to_vec());
            return ((!follows).then_some(Status::Own), values);
        }
        if !self.has_new_answer() {
            return (self.status.clone(), None);
        }
        let status = match &self.status {
            Some(status @ (Status::FilledIn(_) | Status::Original(..))) => status.clone(),
            None if is_new => Status::FilledIn(Added::default()),
            None if agree(&self.had, &self.wanted) => match self.had_content {
                true => Status::Original(self.had.clone(), Added::default()),
                false => Status::FilledIn(Added::default()),
            },
            _ => return (Some(Status::Own), None),
        };
        if cause == Cause::Save || (cause == Cause::Merge && !is_filled_in) {
            return ((!agrees).then_some(Status::Own), None);
        }
        let values = match &status {
            Status::Original(original, _) if now.values.iter().all(|it| original.contains(it)) => {
                (*original != self.has).then(|| original.clone())
            }
            _ if agrees || (now.keeps && now.values.is_empty()) => None,
            _ => Some(self.wants.clone()),
        };
        (Some(status), values)
    }

    /// The same for a value that is its own source, as an ISBN is for its hyphens.
    fn rewritten(&self, rewrite: fn(&str) -> Option<String>) -> (Option<Status>, Option<Values>) {
        let ([has], true) = (self.has.as_slice(), self.has != self.had) else {
            return (self.status.clone().filter(|_| self.has == self.had), None);
        };
        let typed = match (&self.status, self.had.as_slice()) {
            (Some(Status::Rewritten(typed)), [had]) => as_typed(typed, had, has),
            _ => None,
        };
        let typed = typed.unwrap_or_else(|| has.clone());
        let (status, value) = match rewrite(&typed).filter(|proper| *proper != typed.as_str()) {
            Some(proper) => (Some(Status::Rewritten(typed)), proper.into()),
            None => (None, typed),
        };
        (status, (value != *has).then(|| vec![value]))
    }
}

/// Says that a value which the record came with has changed, or stays without a source.
fn notice(target: Target, original: &Values, present: &Values, wants: &Values) -> Option<String> {
    let (place, old) = (target.name(), original.join(", "));
    if present != original {
        return Some(tr!("follow-changed", place = place, old = old, new = present.join(", ")));
    }
    (!agree(original, wants)).then(|| tr!("follow-stays", place = place, value = old))
}

fn or_default(derived: Option<&Derived>, target: Target, mask: &Mask) -> Values {
    let values = derived.map(|it| &it.values).filter(|values| !values.is_empty());
    values.cloned().unwrap_or_else(|| target.default(mask))
}

/// A value that was `typed`, then `shown` with separators put in, and then `edited`, without those
/// separators. The first ten digits of an ISBN may be a valid ISBN, and their hyphens must go when
/// the eleventh is typed. None if the user has typed or deleted a separator.
fn as_typed(typed: &str, shown: &str, edited: &str) -> Option<CompactString> {
    let is_separator = |sign: &char| shown.contains(*sign) && !typed.contains(*sign);
    let bare = |text: &str| text.chars().filter(|it| !is_separator(it)).collect::<CompactString>();
    let separators = |text: &str| text.chars().filter(is_separator).count();
    let is_one_key = shown.chars().count().abs_diff(edited.chars().count()) == 1;
    let keeps_separators = separators(shown) == separators(edited);
    (bare(shown) == typed && keeps_separators && (is_one_key || edited.starts_with(shown)))
        .then(|| bare(edited))
}

/// For each field of `after`, its position in `before`. A field that was only moved is found again.
fn origins(before: &Record, after: &Record) -> Vec<Option<usize>> {
    let mut origins = vec![None; after.fields.len()];
    let mut unsure = Vec::new();
    for (old, new) in map_field_positions(before, after).into_iter().enumerate() {
        match new {
            Some(new) if before.fields[old] == after.fields[new] => origins[new] = Some(old),
            _ => unsure.push((old, new)),
        }
    }
    let mut free = rustc_hash::FxHashMap::<_, Vec<usize>>::default();
    for new in (0..origins.len()).rev().filter(|&new| origins[new].is_none()) {
        free.entry(&after.fields[new]).or_default().push(new);
    }
    unsure.retain(|&(old, _)| {
        let moved = free.get_mut(&before.fields[old]).and_then(Vec::pop);
        moved.inspect(|&new| origins[new] = Some(old)).is_none()
    });
    for (old, new) in unsure {
        if let Some(new) = new {
            origins[new].get_or_insert(old);
        }
    }
    origins
}
