//! What an update keeps of our ISBNs and class numbers, where the incoming record merely says less.

use super::overlay::{Fields, Overlay};
use crate::likeness::Isbn;
use crate::record::{Field, Path, SubfieldCode};

impl Overlay<'_> {
    /// Applies the table's `complete` and `own-codes`.
    pub(super) fn complete_fields(&self, fields: &mut Fields) {
        for path in &self.rules.complete {
            let Some(code) = path.code else { continue };
            let key = |field: &Field| {
                field
                    .value(code)
                    .map(|it| Isbn::find(it).map_or_else(|| it.into(), Isbn::into_digits))
            };
            let mut unpaired = Vec::from_iter(
                self.ours.fields_matching(path.tag).map(|(at, field)| (at, key(field))),
            );
            let mut has_new_value = false;
            for (position, theirs) in self.incoming.fields_matching(path.tag) {
                if fields.incoming[position].is_none() {
                    continue;
                }
                let wanted = key(theirs);
                let Some(found) = unpaired.iter().position(|(_, key)| *key == wanted) else {
                    has_new_value = true;
                    continue;
                };
                let (at, _) = unpaired.remove(found);
                fields.incoming[position] = None;
                fields.ours[at] = Some(self.completed(theirs, &self.ours.fields[at], code));
            }
            // A new value may be the correction of one of ours.
            for (at, _) in unpaired.into_iter().filter(|_| !has_new_value) {
                fields.ours[at].get_or_insert_with(|| self.ours.fields[at].clone());
            }
        }
        let is_lacking = |path: &&Path| self.incoming.values(**path).next().is_none();
        for path in self.rules.own_codes.iter().filter(is_lacking) {
            for (at, own) in self.ours.fields_matching(path.tag) {
                if path.code.is_some_and(|code| own.value(code).is_some()) {
                    fields.ours[at].get_or_insert_with(|| own.clone());
                }
            }
        }
    }

    /// The incoming field with the subfields of ours that it lacks. The two agree in the subfield `key`.
    fn completed(&self, theirs: &Field, ours: &Field, key: SubfieldCode) -> Field {
        let (mut field, definition) = (theirs.clone(), self.mask.format.field(theirs.tag));
        for own in ours.non_empty_subfields().filter(|it| theirs.value(it.code).is_none()) {
            let at = definition.map(|it| it.insertion_index(own.code, &field.subfields));
            field.subfields.insert(at.unwrap_or(field.subfields.len()), own.clone());
        }
        if let Some(own) = ours.value(key)
            && let Some(incoming) = field.subfields.iter_mut().find(|it| it.code == key)
            && !incoming.value.contains('-')
        {
            incoming.value = own.into();
        }
        field
    }
}
