//! Whether the keys come from the keyboard or from a macro.
//!
//! A macro holds keys, so it gives the same records only while the keys do what they did when it
//! was recorded. A macro of version 1 is therefore played with these earlier behaviours, each of
//! which asks [`InputSource::is_version_1`]:
//!
//! | What | In a macro of version 1 |
//! |---|---|
//! | the start in a record | the first empty required row, or else the first that is not a code |
//! | a new field | lacks its `first-row`, and the cursor passes over the codes that it starts with |
//! | a new subfield | is placed without regard to its field's `order` |
//! | a filled value of fixed length | is not selected when the cursor arrives |
//! | the first indicator | is followed by the second, if the field uses that |
//! | Up, Down and the page keys | go by lines as if every field were open, with labels cut to one column |
//! | blank indicators | are passed in a field that has `version-1-macros-skip-indicators` |
//! | a page | has the lines that are left when the panels take all the rows that they need |
//! | rows added for values that follow | are passed by the arrows too, and not only by Tab |
//! | the picker of an empty link | starts with no records, and leaves the cursor where it was |
//! | the findings | are without those of the rules that have `since = 2` |
//! | a picker | also matches letters that are scattered over several words |
//! | the list of masks | does not put the masks of the database in view first |

use super::{Editor, FieldPart, Location};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum InputSource {
    #[default]
    Keyboard,
    /// A macro is being recorded, or one of the present version is being played.
    Macro,
    /// A macro that was stored in version 1 of the file format is being played.
    MacroVersion1,
}

impl InputSource {
    /// Whether a macro is being recorded or played.
    pub(crate) fn is_macro(self) -> bool {
        self != Self::Keyboard
    }

    pub(crate) fn is_version_1(self) -> bool {
        self == Self::MacroVersion1
    }
}

impl Editor {
    pub(crate) fn input_source(&self) -> InputSource {
        self.input_source
    }

    /// Whether a macro of version 1 is being played, and this row was not on the form in its day.
    /// An indicator counts as such a row if the whole of its field does.
    pub(crate) fn is_new_to_macro(&self, location: Location) -> bool {
        let is_added =
            |at| self.is_added_row(Location { part: FieldPart::Subfield(at), ..location });
        let count = self.record.fields.get(location.field).map_or(0, |it| it.subfields.len());
        self.input_source.is_version_1()
            && match location.part {
                FieldPart::Indicator { .. } => count > 0 && (0..count).all(is_added),
                _ => self.is_added_row(location),
            }
    }

    /// A macro of version 1 finds the cursor as it would have been then: at the earlier start if it
    /// has not moved since the record was opened, and with nothing selected but a code.
    pub(crate) fn set_input_source(&mut self, source: InputSource) {
        let before = std::mem::replace(&mut self.input_source, source);
        if before.is_version_1() == source.is_version_1() {
            return;
        }
        self.checks.outdate();
        if !source.is_version_1() {
            return;
        }
        if self.start == Some(self.cursor) {
            self.go_to_start();
            if self.checks.defer_missing {
                self.start_at_required();
            }
        }
        self.deselect_text();
    }
}
