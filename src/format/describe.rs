//! Definitions in words, for `maska masks` and the reference pages.

use super::{Code, FieldDef, Length, Standing, SubfieldDef};

impl FieldDef {
    /// The notes shown after the field's label, such as "repeatable". They do not depend on the
    /// mask.
    pub(crate) fn notes(&self) -> Vec<String> {
        let repeatable = self.repeatable.then(|| tr!("masks-repeatable"));
        let obsolete = self.obsolete.then(|| tr!("masks-obsolete"));
        [repeatable, obsolete, standing_unless(self.standing, Standing::Confirmed)]
            .into_iter()
            .flatten()
            .collect()
    }
}

impl SubfieldDef {
    /// The notes shown after the subfield's label. Its standing is named only if it differs from
    /// its parent's.
    pub(crate) fn notes(&self, parent: Standing) -> Vec<String> {
        let length = self.length.map(|length| match length {
            Length::Exactly(length) => tr!("masks-length", length = length),
            Length::AtMost(length) => tr!("masks-max-length", length = length),
        });
        let notes = [
            self.repeatable.then(|| tr!("masks-repeatable")),
            length,
            self.list.as_ref().map(|list| tr!("masks-codes", list = list.name)),
            self.obsolete.then(|| tr!("masks-obsolete")),
            standing_unless(self.standing, parent),
        ];
        notes.into_iter().flatten().collect()
    }
}

impl Code {
    pub(crate) fn notes(&self) -> Vec<String> {
        let obsolete = self.obsolete.then(|| tr!("masks-obsolete"));
        obsolete.into_iter().chain(self.standing.map(|standing| standing.to_string())).collect()
    }
}

fn standing_unless(standing: Standing, usual: Standing) -> Option<String> {
    (standing != usual).then(|| standing.to_string())
}
