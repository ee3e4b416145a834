//! Linking fields. UNIMARC either embeds the linked record's fields or has a subfield for each
//! fact about it; COMARC embeds in a few fields, and elsewhere gives a title and an ISSN.

use super::moves::Moves;
use super::report::{LossReport, Reason};
use super::tables::{LinkPart, Linking};
use crate::record::{EMBEDDING_CODE, EmbeddedField, Field, Subfield, SubfieldCode, Tag};

/// Passes each embedded field to `convert` as a separate field, and embeds the results again. The
/// outer field's own subfields are unchanged.
pub(super) fn convert_embedded(
    field: &Field,
    mut convert: impl FnMut(Field) -> Vec<Field>,
) -> Field {
    let own = field.subfields.iter().take_while(|subfield| subfield.code != EMBEDDING_CODE);
    let mut subfields: Vec<Subfield> = own.cloned().collect();
    for embedded in field.embedded() {
        let Some(inner) = inner_field(field, &embedded) else {
            subfields.extend_from_slice(&field.subfields[embedded.opening..embedded.subfields.end]);
            continue;
        };
        for inner in convert(inner) {
            let opening = match &inner.control {
                Some(value) => format!("{}{value}", inner.tag),
                None => EmbeddedField::opening_value(inner.tag, inner.indicators),
            };
            subfields.push(Subfield::new(EMBEDDING_CODE, &opening));
            subfields.extend(inner.subfields);
        }
    }
    Field::new(field.tag, field.indicators, subfields)
}

/// In UNIMARC a control field can be embedded too: its value follows its tag.
fn inner_field(outer: &Field, embedded: &EmbeddedField) -> Option<Field> {
    let (tag, value) = outer.subfields.get(embedded.opening)?.value.split_at_checked(3)?;
    match Tag::from_bytes(tag.as_bytes()) {
        Some(control) if tag.starts_with("00") => Some(Field::control(control, value)),
        _ => embedded.to_field(outer),
    }
}

impl Linking {
    /// A UNIMARC field with embedded fields, rewritten with UNIMARC's plain subfields.
    pub(super) fn flatten(&self, field: &Field, moves: &Moves, report: &mut LossReport) -> Field {
        let has_place = |part: &&LinkPart| {
            part.comarc.is_some() || moves.target(field.tag, Some(part.unimarc)).is_some()
        };
        let mut plain: Vec<Subfield> = Vec::new();
        let mut flat = convert_embedded(field, |inner| {
            let control = inner.control.iter().map(|value| (None, value));
            let subfields =
                inner.non_empty_subfields().map(|subfield| (Some(subfield.code), &subfield.value));
            for (code, value) in control.chain(subfields) {
                let part = self.parts.iter().filter(has_place).find(|part| {
                    part.embedded
                        .iter()
                        .any(|path| path.tag.matches(inner.tag) && path.code == code)
                });
                match part.filter(|part| plain.iter().all(|found| found.code != part.unimarc)) {
                    Some(part) => plain.push(Subfield::new(part.unimarc, value)),
                    None => {
                        let code = code.map(|code| code.to_string()).unwrap_or_default();
                        let place = format_args!("{}/{}{code}", field.tag, inner.tag);
                        report.value(place, value, Reason::NoPlace);
                    }
                }
            }
            Vec::new()
        });
        flat.subfields.extend(plain);
        flat
    }

    /// Gives the plain subfields COMARC's codes.
    pub(super) fn read(&self, field: &mut Field, report: &mut LossReport) {
        recode(field, report, |code| self.parts.iter().find(|part| part.unimarc == code)?.comarc);
    }

    /// Gives the plain subfields UNIMARC's codes.
    pub(super) fn write(&self, field: &mut Field, report: &mut LossReport) {
        let part = |code| self.parts.iter().find(|part| part.comarc == Some(code));
        recode(field, report, |code| Some(part(code)?.unimarc));
    }
}

fn recode(
    field: &mut Field,
    report: &mut LossReport,
    new: impl Fn(SubfieldCode) -> Option<SubfieldCode>,
) {
    report.remove_subfields(field, |subfield| {
        new(subfield.code).is_none().then_some(Reason::NoPlace)
    });
    for subfield in &mut field.subfields {
        subfield.code = new(subfield.code).unwrap_or(subfield.code);
    }
}
