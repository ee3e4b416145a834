//! Making changes, and taking them back. Every change of the record passes through here.

use std::mem::{replace, swap};
use std::sync::Arc;

use compact_str::CompactString;

use super::follow::Following;
use super::{Cursor, EditResult, Editor};
use crate::format::Mask;
use crate::record::{Edit, Record};

#[derive(Default)]
pub(super) struct UndoHistory {
    undo: Vec<UndoStep>,
    redo: Vec<UndoStep>,
    pub(super) revision: u64,
    /// The ID of the step that was newest at the last save; 0 for none.
    saved: u64,
    /// The mask at the last save, once another has been chosen.
    saved_mask: Option<Arc<Mask>>,
    /// The last step is typing at the cursor, which the next key may add to.
    pub(super) typing: Option<Typing>,
    /// The edits that undo the maintenance caused by the last change.
    maintenance: Vec<Edit>,
    pub(super) following: Following,
}

/// What a run of keys does. A run of one kind is undone at once.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Typing {
    Letters,
    Deleting,
    /// The word is complete, and what follows is another step.
    Ended,
}

/// What one undo or redo restores.
struct UndoStep {
    id: u64,
    edits: Vec<Edit>,
    cursor: Cursor,
    mask: Arc<Mask>,
    leader: Option<CompactString>,
    following: Following,
}

impl UndoHistory {
    pub(super) fn is_at_save(&self) -> bool {
        self.undo.last().map_or(0, |step| step.id) == self.saved
    }

    pub(super) fn forget_steps(&mut self) {
        self.undo.clear();
    }

    pub(super) fn mask_differs(&self, mask: &Mask) -> bool {
        self.saved_mask.as_ref().is_some_and(|saved| saved.name != mask.name)
    }

    pub(super) fn mark_saved(&mut self, mask: &Arc<Mask>) {
        self.saved = self.undo.last().map_or(0, |step| step.id);
        self.saved_mask = Some(Arc::clone(mask));
        self.typing = None;
    }

    /// Adjusts the positions in every step, after a field has been inserted at the top.
    pub(super) fn shift_fields_down(&mut self) {
        self.following.shift_fields_down();
        for step in self.undo.iter_mut().chain(&mut self.redo) {
            step.cursor.location.field += 1;
            step.following.shift_fields_down();
            for edit in &mut step.edits {
                *edit.field_mut() += 1;
            }
        }
    }
}

impl Editor {
    /// Makes the edits as one step that can be undone. Nothing is added to a record that is too
    /// large already, so that a macro cannot fill the memory.
    pub(super) fn change(&mut self, edits: Vec<Edit>) -> EditResult {
        let adds =
            |edit: &Edit| matches!(edit, Edit::InsertField { .. } | Edit::InsertSubfield { .. });
        if edits.iter().any(adds)
            && let Some(excess) = self.record.excess()
        {
            return Err(excess.to_string());
        }
        self.begin_step()?;
        self.extend_step(edits);
        Ok(())
    }

    pub(super) fn begin_step(&mut self) -> EditResult {
        if self.read_only {
            return Err(tr!("editor-read-only"));
        }
        let history = &mut self.history;
        history.saved_mask.get_or_insert_with(|| Arc::clone(&self.mask));
        history.revision += 1;
        history.typing = None;
        history.redo.clear();
        history.undo.push(UndoStep {
            id: history.revision,
            edits: Vec::new(),
            cursor: self.cursor,
            mask: Arc::clone(&self.mask),
            leader: self.record.leader.clone(),
            following: history.following.clone(),
        });
        self.note_change(&[]);
        Ok(())
    }

    /// Adds the edits to the last undo step, together with the maintenance that they cause, such
    /// as a change of 998e. Returns the maintenance edits, because they may move rows.
    pub(super) fn extend_step(&mut self, edits: Vec<Edit>) -> Vec<Edit> {
        self.note_change(&edits);
        self.record_in_step(edits);
        let maintained = self.due_maintenance();
        self.history.maintenance = self.record_in_step(maintained.clone());
        self.clamp_cursor();
        maintained
    }

    /// Adds to the last undo step the edits that fill in what follows from it.
    pub(super) fn join_step(&mut self, edits: Vec<Edit>) {
        for undoing in &mut self.history.maintenance {
            let field = undoing.field_mut();
            *field = edits.iter().fold(*field, |at, it| it.field_position_after(at).unwrap_or(at));
        }
        self.history.redo.clear();
        self.record_in_step(edits);
        self.clamp_cursor();
    }

    /// Undoes the maintenance caused by the last key. While `1990-1995` is typed, it briefly reads
    /// `1990-`, which changes 998e. That change must not outlast the next key.
    pub(super) fn undo_maintenance(&mut self) {
        let maintenance = std::mem::take(&mut self.history.maintenance);
        self.record_in_step(maintenance);
    }

    /// Makes the edits as part of the last step, and returns those that undo them.
    fn record_in_step(&mut self, edits: Vec<Edit>) -> Vec<Edit> {
        let inverses = self.apply(edits);
        if let Some(step) = self.history.undo.last_mut() {
            // The step already restores this value, so further keys in it need no inverse.
            if let (
                [Edit::SetValue { field, subfield, .. }],
                Some(Edit::SetValue { field: f, subfield: s, .. }),
            ) = (inverses.as_slice(), step.edits.first())
                && (field, subfield) == (f, s)
            {
                return inverses;
            }
            step.edits.splice(..0, inverses.iter().cloned());
        }
        inverses
    }

    /// Makes the edits with the cursor following, and returns those that undo them.
    pub(super) fn apply(&mut self, edits: Vec<Edit>) -> Vec<Edit> {
        for edit in &edits {
            self.cursor.location.follow(edit);
            self.checks.note(edit);
            self.history.revision += 1;
        }
        let inverses = self.record.apply_all(edits);
        self.dialect = self.record.dialect();
        inverses
    }

    /// Puts another record in this one's place, as one step.
    pub(crate) fn replace_record(&mut self, new: Record) -> EditResult {
        let cursor = self.cursor;
        self.begin_step()?;
        self.record.leader = new.leader;
        let removals = (0..self.record.fields.len()).rev().map(|field| Edit::RemoveField { field });
        let insertions =
            new.fields.into_iter().enumerate().map(|(field, new)| Edit::InsertField { field, new });
        self.extend_step(removals.chain(insertions).collect());
        self.cursor = cursor;
        self.clamp_cursor();
        Ok(())
    }

    pub(crate) fn undo(&mut self) -> EditResult {
        let step = self.history.undo.pop().ok_or_else(|| tr!("editor-nothing-to-undo"))?;
        let back = self.apply_step(step);
        self.history.redo.push(back);
        Ok(())
    }

    pub(crate) fn redo(&mut self) -> EditResult {
        let step = self.history.redo.pop().ok_or_else(|| tr!("editor-nothing-to-redo"))?;
        let back = self.apply_step(step);
        self.history.undo.push(back);
        Ok(())
    }

    /// Applies an undo or redo step, and returns its inverse.
    fn apply_step(&mut self, mut step: UndoStep) -> UndoStep {
        self.history.typing = None;
        self.history.revision += 1;
        swap(&mut self.mask, &mut step.mask);
        swap(&mut self.record.leader, &mut step.leader);
        swap(&mut self.history.following, &mut step.following);
        let before = self.cursor;
        step.edits = self.apply(step.edits);
        self.cursor = replace(&mut step.cursor, before);
        if let Some(field) = self.record.fields.get(self.cursor.location.field) {
            self.folded.remove(&field.tag);
        }
        self.clamp_cursor();
        self.checks.outdate();
        step
    }
}
