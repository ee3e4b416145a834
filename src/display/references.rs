//! The see and see-also references that an authority record's tracings generate.

use indexmap::IndexSet;

use super::layout::DisplayLayout;
use super::marks::{ValueStyle, append};
use super::section::SectionKind;
use super::{Reference, render};
use crate::record::{Field, Record};

/// The references of a record, each once, in the order of its tracings.
pub(super) fn references(layout: &DisplayLayout, record: &Record) -> Vec<Reference> {
    let tracings = &layout.tracings;
    if tracings.no_references_when.holds(record) {
        return Vec::new();
    }
    let sections = || layout.sections.values().filter(|section| section.applies_to(record));
    let headings: Vec<_> = sections()
        .filter(|section| section.kind == SectionKind::Heading)
        .flat_map(|section| render::selected(&section.fields, &record.fields))
        .map(|(field, selector)| {
            (field, render::text(layout, field, selector, ValueStyle::default()))
        })
        .filter(|(_, text)| !text.is_empty())
        .collect();
    let script = |field: &'_ Field| Some(field.value(tracings.script?)?.to_owned());
    let mut references = IndexSet::new();
    for section in
        sections().filter(|section| matches!(section.kind, SectionKind::See | SectionKind::SeeAlso))
    {
        for (field, selector) in render::selected(&section.fields, &record.fields) {
            let from = render::text(layout, field, selector, ValueStyle::RAW);
            let same_script = headings.iter().find(|(heading, _)| script(heading) == script(field));
            let Some((_, heading)) = same_script.or(headings.first()) else { continue };
            if !from.is_empty() && !tracings.suppresses(field) {
                let mut instruction = tracings.phrase(field, section.kind);
                append(&mut instruction, " ", &format!("{}{heading}", section.reference_sign));
                references.insert(Reference { from, instruction });
            }
        }
    }
    references.into_iter().collect()
}
