//! The fix that a rule declares, turned into edits of one record.

use super::condition::{PathExpr, PathPart, Pattern, replacement};
use super::{Condition, EvalContext, FieldRef, Fix, Place, Template};
use crate::format::Mask;
use crate::i18n::Text;
use crate::letters::to_nfc;
use crate::record::{Edit, Field, Record, Subfield, Tag, parse_indicator};

/// A rule's `fix`.
#[derive(Debug)]
pub(super) struct FixDef {
    pub(super) change: FixAction,
    pub(super) when: Option<Condition>,
    pub(super) label: Option<Text>,
}

#[derive(Debug)]
pub(super) enum FixAction {
    Set(PathExpr, Template),
    Delete(PathExpr),
    Replace(Pattern, String),
    Call(fn(&str) -> Option<String>),
}

impl FixAction {
    /// Whether there is any record that it could change. `at_subfield` is whether the rule's
    /// finding can be at a subfield.
    pub(super) fn can_apply(&self, at_subfield: bool) -> bool {
        match self {
            Self::Set(path_expr, value) => match (&path_expr.part, value.text().original()) {
                (_, written) if written.contains('{') => true,
                (PathPart::Indicator(_) | PathPart::Code, written) => written.chars().count() == 1,
                (PathPart::Tag, written) => {
                    written.parse::<Tag>().is_ok_and(|tag| tag.number().is_some())
                }
                (_, written) => !written.is_empty(),
            },
            Self::Replace(..) | Self::Call(_) => at_subfield,
            Self::Delete(_) => true,
        }
    }
}

impl FixDef {
    /// The fix for a finding at `place`, if it applies and would change something.
    pub(super) fn fix(&self, context: EvalContext, place: Place) -> Option<Fix> {
        if self.when.as_ref().is_some_and(|condition| !condition.holds(context)) {
            return None;
        }
        let mut fix = match &self.change {
            FixAction::Set(path_expr, value) => set(path_expr, context, &value.fill(context)),
            FixAction::Delete(path_expr) => delete(path_expr, context),
            FixAction::Replace(pattern, with) => rewrite(context.record(), place, |text| {
                let regex = pattern.regex()?;
                Some(regex.replace_all(&to_nfc(text), replacement(with, regex).ok()?).into_owned())
            }),
            FixAction::Call(function) => rewrite(context.record(), place, function),
        }?;
        if let Some(label) = &self.label {
            fix.label = label.to_string();
        }
        Some(fix)
    }
}

/// A fix that gives a subfield another value.
pub(super) fn change_to(field: &FieldRef, at: usize, value: &str) -> Fix {
    Fix::new(tr!("fix-change", value = excerpt(value)), field.set_value(at, value))
}

/// A fix that fills in a subfield that is lacking at `place`, adding its field if need be.
pub(super) fn fill_in(record: &Record, mask: &Mask, place: Place, value: &str) -> Option<Fix> {
    let (tag, code) = (place.tag?.exact()?, place.code?);
    let new = Subfield::new(code, value);
    let edit = match place.field {
        None => {
            let new = Field::new(tag, mask.default_indicators(tag), vec![new]);
            Edit::InsertField { field: record.insertion_index(tag), new }
        }
        Some(field) => {
            let outer = record.fields.get(field)?;
            match place.subfield.map(|at| (at, outer.subfields.get(at))) {
                Some((subfield, Some(row))) if row.code == code => {
                    Edit::SetValue { field, subfield, value: new.value }
                }
                Some((opening, _)) => {
                    let inner = outer.embedded().find(|inner| inner.opening == opening)?;
                    Edit::InsertSubfield { field, subfield: inner.subfields.end, new }
                }
                None => {
                    let usual = mask
                        .format
                        .field(outer.tag)
                        .map(|it| it.insertion_index(code, &outer.subfields));
                    Edit::InsertSubfield {
                        field,
                        subfield: usual.unwrap_or(outer.subfields.len()),
                        new,
                    }
                }
            }
        }
    };
    Some(Fix::new(tr!("fix-set", place = place.to_string(), value = excerpt(value)), edit))
}

/// A value cut short enough for a label or a message.
pub(super) fn excerpt(value: &str) -> String {
    match value.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &value[..end]),
        None => value.to_owned(),
    }
}

fn set(path_expr: &PathExpr, context: EvalContext, value: &str) -> Option<Fix> {
    let Some((field, at)) = path_expr.one(&context) else {
        // With `whose`, there is no telling which field a new subfield would have to go in.
        let place =
            (!path_expr.has_clause() && !value.is_empty()).then(|| path_expr.locate(&context).0)?;
        return fill_in(context.record(), context.mask(), place, value);
    };
    Some(match (&path_expr.part, at) {
        (PathPart::Code, Some(at)) => {
            let (subfield, code) = (field.in_record(at), value.parse().ok()?);
            let edit = Edit::SetCode { field: field.position, subfield, code };
            Fix::new(tr!("fix-code", code = value), edit)
        }
        (_, Some(at)) if field.subfields[at].value != value && !value.is_empty() => {
            let place = field.subfield_place(at).to_string();
            Fix::new(
                tr!("fix-set", place = place, value = excerpt(value)),
                field.set_value(at, value),
            )
        }
        (&PathPart::Indicator(which), _) => {
            set_indicator(&field, which, parse_indicator(value.parse().ok()?))
        }
        (PathPart::Tag, _) if field.opening.is_none() => {
            let new = Field::new(value.parse().ok()?, field.indicators, field.subfields.to_vec());
            Fix::new(tr!("fix-tag", tag = value), Edit::ReplaceField { field: field.position, new })
        }
        _ => return None,
    })
}

pub(super) fn set_indicator(field: &FieldRef, which: usize, value: char) -> Fix {
    let label =
        tr!("fix-indicator", which = which + 1, value = crate::record::display_indicator(value));
    Fix::new(label, field.set_indicator(which, value))
}

fn delete(path_expr: &PathExpr, context: EvalContext) -> Option<Fix> {
    let mut picked = Vec::new();
    path_expr.any(&context, |field, at| {
        picked.push((*field, at));
        false
    });
    removal(&picked)
}

/// Takes out these fields or subfields. A field goes with its last subfield.
fn removal(picked: &[(FieldRef, Option<usize>)]) -> Option<Fix> {
    let place = picked
        .first()
        .map(|(field, at)| at.map_or(field.place(), |at| field.subfield_place(at)))?;
    let mut edits = Vec::new();
    for group in picked.chunk_by(|one, next| one.0.position == next.0.position).rev() {
        let (inner, field) = (group[0].0, group[0].0.position);
        let remove = |subfield| Edit::RemoveSubfield { field, subfield };
        let whole = group[0].1.is_none() || group.len() == inner.subfields.len();
        match inner.opening {
            None if whole => edits.push(Edit::RemoveField { field }),
            Some(opening) if whole => {
                edits.extend((opening..=opening + inner.subfields.len()).rev().map(remove));
            }
            _ => edits.extend(
                group.iter().rev().filter_map(|(_, at)| Some(remove(inner.in_record((*at)?)))),
            ),
        }
    }
    Some(Fix { label: tr!("fix-delete", place = place.to_string()), edits })
}

fn rewrite(record: &Record, place: Place, change: impl Fn(&str) -> Option<String>) -> Option<Fix> {
    let (position, at) = (place.field?, place.subfield?);
    let field = FieldRef::new(position, record.fields.get(position)?);
    let old = field.subfields.get(at)?.value();
    let new = change(old).filter(|new| new != old)?;
    if new.trim().is_empty() {
        // The finding's place names an embedded subfield by its own tag.
        let label = tr!("fix-delete", place = place.to_string());
        return removal(&[(field, Some(at))]).map(|fix| Fix { label, ..fix });
    }
    Some(change_to(&field, at, &new))
}
