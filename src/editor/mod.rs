//! The state of an open record.
//!
//! The [`Editor`] holds the record with its empty rows, the cursor, the undo history, and the
//! findings and display that follow from them. Every change is a list of [`Edit`]s, so every
//! change can be undone. What a tag means comes from the mask and from `editor.toml`.
//!
//! | Module | Its one job |
//! |---|---|
//! | `rows`, `location`, `cursor` | a field's rows; the places in them; moving between them |
//! | `typing`, `structure` | editing a value; adding, moving and deleting fields and subfields |
//! | `start`, `indicators` | where the cursor starts in a record or a new field; typing indicators |
//! | `input_source` | whether a macro is typing, and how an old one is played |
//! | `suggest`, `after_link` | the text that is on offer at the cursor; where typing goes on after linking |
//! | `follow` | filling in the values that follow from a change |
//! | `proposal` | fields from elsewhere, such as a paste, laid over the record |
//! | `text` | the record as lines of text |
//! | `edits` | the smallest edits from some fields to others |
//! | `spelling` | doubtful words, and correcting one |
//! | `history` | making changes, and undoing them |
//! | `versions` | going over to a newer or a merged version of the record |
//! | `findings`, `lookup_cache` | keeping findings and display current; cached lookups |
//! | `excerpt` | a long record without the bulk of its repeated fields |
//! | `remake`, `parallel` | changing the mask, converting and copying; the parallel heading |
//! | `copies`, `runs` | several copies at once; the next article or volume |
//! | `conventions` | the contents of `editor.toml` |

mod after_link;
mod conventions;
mod copies;
mod cursor;
mod edits;
mod excerpt;
mod findings;
mod follow;
mod history;
mod indicators;
mod input_source;
mod location;
mod lookup_cache;
mod parallel;
mod proposal;
mod remake;
mod rows;
mod runs;
mod spelling;
mod start;
mod structure;
mod suggest;
#[cfg(test)]
mod tests;
mod text;
mod typing;
mod versions;

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

pub(crate) use conventions::lint;
pub(crate) use copies::CopyModel;
pub(crate) use cursor::{Cursor, Direction};
pub(crate) use findings::LocatedFinding;
pub(crate) use input_source::InputSource;
pub(crate) use location::{FieldPart, Location};
pub(crate) use proposal::{Edition, Proposal};
pub(crate) use rows::{FormRow, HeaderRow, ValueRow};
pub(crate) use suggest::Suggestion;
pub(crate) use text::RecordText;
pub(crate) use typing::{TextBuffer, TextUnit};

use crate::check::Cause;
use crate::format::{FieldDef, Mask};
use crate::practice::Practice;
use crate::record::{Dialect, Edit, Field, Record, Subfield, SubfieldCode, Tag};

/// The result of an edit. The error is a sentence that tells the user why it was refused.
pub(crate) type EditResult<T = ()> = Result<T, String>;

/// A run of more fields of one tag than this opens folded, and is not checked on every key.
const LONG_RUN: usize = 24;

/// One open record.
pub(crate) struct Editor {
    practice: Arc<Practice>,
    mask: Arc<Mask>,
    /// `editor.toml`, which is read when a command first needs it.
    conventions: OnceLock<EditResult<conventions::ByFormat>>,
    record: Record,
    dialect: Dialect,
    /// The record as it was last saved. None if it has never been saved.
    saved_record: Option<Record>,
    read_only: bool,
    cursor: Cursor,
    /// The cursor as it was put when the record was opened, until it goes to a row.
    start: Option<Cursor>,
    input_source: InputSource,
    history: history::UndoHistory,
    folded: FxHashSet<Tag>,
    checks: findings::CheckState,
    /// What accepted proposals have guessed.
    guesses: Vec<proposal::Guess>,
    notices: Vec<String>,
    offer: Option<suggest::Offer>,
    /// The last key that set an indicator, and the revision that it made.
    typed_indicator: Option<(u64, char)>,
    /// The revision at which the cursor skipped the second indicator, and where it went.
    skipped_indicator: Option<(u64, Location)>,
}

impl Editor {
    /// A record as it is stored.
    pub(crate) fn open(practice: &Arc<Practice>, mask: &Arc<Mask>, record: Record) -> Self {
        let runs = record.fields.chunk_by(|one, next| one.tag == next.tag);
        let folded = runs.filter(|run| run.len() > LONG_RUN).map(|run| run[0].tag).collect();
        let mut editor = Self {
            practice: Arc::clone(practice),
            mask: Arc::clone(mask),
            conventions: OnceLock::new(),
            dialect: record.dialect(),
            record,
            saved_record: None,
            read_only: false,
            cursor: Cursor::default(),
            start: None,
            input_source: InputSource::default(),
            history: history::UndoHistory::default(),
            folded,
            checks: findings::CheckState::default(),
            guesses: Vec::new(),
            notices: Vec::new(),
            offer: None,
            typed_indicator: None,
            skipped_indicator: None,
        };
        editor.saved_record = Some(editor.finished());
        editor.go_to_start();
        editor
    }

    /// Counts the record as unsaved whatever is undone, as a draft, a copy or a fetched record is.
    pub(crate) fn mark_unsaved(&mut self) {
        self.saved_record = None;
    }

    /// For a new record: a missing subfield is marked as required, and becomes a finding only after
    /// the cursor has visited it.
    pub(crate) fn defer_missing(mut self) -> Self {
        self.checks.defer_missing = true;
        self
    }

    pub(crate) fn forbid_changes(&mut self) {
        self.read_only = true;
    }

    pub(crate) fn is_read_only(&self) -> bool {
        self.read_only
    }

    pub(crate) fn mask(&self) -> &Arc<Mask> {
        &self.mask
    }

    /// The record as the form has it, empty rows included.
    pub(crate) fn record(&self) -> &Record {
        &self.record
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The record as it would be saved: without empty rows, or fields that are left with nothing.
    pub(crate) fn finished(&self) -> Record {
        let mut record = self.record.clone();
        for field in record.fields.iter_mut().filter(|field| self.embeds(field.tag)) {
            let is_unfilled = |inner: &crate::record::EmbeddedField| {
                let rows = &field.subfields[inner.subfields.clone()];
                inner.head.is_some() && !rows.is_empty() && rows.iter().all(|row| row.is_empty())
            };
            let openings: Vec<usize> =
                field.embedded().filter(is_unfilled).map(|inner| inner.opening).collect();
            for opening in openings {
                field.subfields[opening].value.clear();
            }
        }
        record.without_empty_subfields()
    }

    /// Whether anything was done since the last save. It is quick, and counts an empty new row.
    pub(crate) fn is_touched(&self) -> bool {
        self.saved_record.is_none() || !self.history.is_at_save()
    }

    /// Whether closing now would lose something.
    pub(crate) fn is_changed(&self) -> bool {
        self.is_touched()
            && (self.history.mask_differs(&self.mask)
                || self.saved_record.as_ref() != Some(&self.finished()))
    }

    /// A number that grows with every change, undoing included.
    pub(crate) fn revision(&self) -> u64 {
        self.history.revision
    }

    /// Notes that the record is now stored as `stored`. The form keeps its empty rows.
    pub(crate) fn saved_as(&mut self, stored: &Record) {
        // The store gave the record its ID, so it is added outside the undo history.
        for system in &stored.fields {
            if !self.is_system(system.tag) {
                continue;
            }
            match self.record.fields.iter_mut().find(|field| field.tag == system.tag) {
                Some(own) => own.clone_from(system),
                None => {
                    self.history.shift_fields_down();
                    self.apply(vec![Edit::InsertField { field: 0, new: system.clone() }]);
                }
            }
        }
        if self.finished() != stored.without_empty_subfields() {
            self.accept_merge(stored.clone()).ok();
            self.history.following.set_cause(Cause::Save);
        }
        self.saved_record = Some(self.finished());
        self.history.mark_saved(&self.mask);
        self.forget_lookups();
    }

    /// Messages about what the program changed by itself since the last call, such as 998e.
    pub(crate) fn take_notices(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notices)
    }

    /// The field that the cursor is in.
    pub(crate) fn field(&self) -> Option<&Field> {
        self.record.fields.get(self.cursor.location.field)
    }

    /// The field's definition. A record in another format has none: COMARC's labels would mislead.
    pub(crate) fn definition(&self, tag: Tag) -> Option<&FieldDef> {
        self.mask.format.field(tag).filter(|_| self.dialect == Dialect::Comarc)
    }

    /// The usual place of a new subfield `among` those of a field. In an unknown field, the end.
    fn insertion_index(&self, tag: Tag, code: SubfieldCode, among: &[Subfield]) -> usize {
        self.definition(tag).map_or(among.len(), |field| field.insertion_index(code, among))
    }

    fn insert_in_order(&self, field: &mut Field, new: Subfield) {
        field.subfields.insert(self.insertion_index(field.tag, new.code, &field.subfields), new);
    }

    pub(crate) fn is_system(&self, tag: Tag) -> bool {
        self.definition(tag).is_some_and(|field| field.system)
    }

    pub(crate) fn embeds(&self, tag: Tag) -> bool {
        self.definition(tag).is_some_and(|field| field.embeds)
    }
}
