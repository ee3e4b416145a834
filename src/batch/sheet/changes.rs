//! What a whole sheet changes, and the rows that are left out of that.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
use rustc_hash::{FxHashMap, FxHashSet};

use super::assignment::{self, Assignment, Target};
use super::cell::Value;
use super::matching::{FoundRecord, Match, Matcher, RowProblem};
use super::read::{Row, Sheet};
use super::row::RecordRows;
use crate::batch::run::WithoutNotices;
use crate::batch::{BatchContext, Correction};
use crate::check::{Lookup, MatchKey};
use crate::codec::Encoding;
use crate::letters::printable;
use crate::limits;
use crate::link::{LinkField, Links};
use crate::practice::Practice;
use crate::record::{Record, RecordId, Tag};
use crate::store::{ScanObserver, Selection, Store};

/// The records as a sheet would have them. They are not checked yet.
#[derive(Debug, Default)]
pub(crate) struct SheetChanges {
    /// Each record as it was read, and as it is to be.
    pub(super) records: BTreeMap<RecordId, (Arc<FoundRecord>, Record)>,
    /// How many fields of each tag the sheet deletes in a record. It may add others too.
    deleted_fields: FxHashMap<RecordId, BTreeMap<Tag, usize>>,
    /// By the number of the row.
    problems: BTreeMap<usize, RowProblem>,
    rows: usize,
    /// Sentences on what was passed over, such as a column of remarks.
    pub(crate) notes: Vec<String>,
}

/// A row, and what it asks for.
type RowPlan<'a> = (&'a Row, Vec<Assignment>);

impl SheetChanges {
    /// Reads the sheet at `path`, and compares it with the selected records.
    pub(crate) fn read(
        path: &Path,
        encoding: Option<Encoding>,
        store: &Store,
        selection: &Selection,
        practice: &Practice,
        observer: &mut dyn ScanObserver,
    ) -> Result<Self> {
        let read = || {
            Sheet::read(
                &limits::read_file(path, limits::SHEET_BYTES)?,
                encoding,
                &practice.definitions,
            )
        };
        let sheet = read().with_context(|| path.display().to_string())?;
        let matcher = Matcher::new(&sheet, store, selection, &mut WithoutNotices(observer))?;
        let mut changes =
            Self { rows: sheet.rows.len(), notes: sheet.notes.clone(), ..Self::default() };
        if matcher.damaged > 0 {
            changes.notes.push(tr!("store-unreadable-count", count = matcher.damaged));
        }
        let mut by_record = BTreeMap::<RecordId, Vec<(&Row, Match)>>::new();
        for row in &sheet.rows {
            match matcher.record_of(row) {
                Ok(it) => by_record.entry(it.found.number).or_default().push((row, it)),
                Err(problem) => drop(changes.problems.insert(row.number, problem)),
            }
        }
        let (others, links) = (store.lookup(), &*practice.links);
        let plan = |rows: Vec<(_, Match)>| {
            (Arc::clone(&rows[0].1.found), changes.plan(&sheet, &rows, links, &*others))
        };
        let plans: Vec<_> = by_record.into_values().map(plan).collect();
        changes.refuse_shared_inventory_numbers(&plans);
        for (found, rows) in plans {
            changes.add(found, &rows, links, &*others);
        }
        store.check_reads().map(|()| changes)
    }

    /// What the rows of one record ask for.
    fn plan<'a>(
        &mut self,
        sheet: &Sheet,
        rows: &[(&'a Row, Match)],
        links: &Links,
        others: &dyn Lookup,
    ) -> Vec<RowPlan<'a>> {
        let edited = || rows.iter().filter(|(row, _)| sheet.edited_cells(row).next().is_some());
        let Some((_, Match { found, .. })) = edited().next() else { return Vec::new() };
        self.refuse_edited_copies(sheet, rows);
        let (record, mut plans) = (RecordRows::new(sheet, found, links), Vec::new());
        for (row, Match { is_by_position, .. }) in edited() {
            let assignments = record.assignments(row);
            let does_nothing =
                assignments.as_ref().is_ok_and(|all| !all.iter().any(|it| it.is_change));
            let doubt = (!does_nothing).then(|| record.doubt(row, *is_by_position, others));
            match doubt.flatten().map_or(assignments, Err) {
                Ok(assignments) => plans.push((*row, assignments)),
                Err(reason) => self.refuse(row.number, reason),
            }
        }
        self.refuse_contradictions(&plans);
        plans
    }

    /// A row that was copied and then edited is meant as another copy of the book more often than
    /// as a correction of the first, so neither is taken.
    fn refuse_edited_copies(&mut self, sheet: &Sheet, rows: &[(&Row, Match)]) {
        let mut first_rows = FxHashMap::default();
        for &(row, _) in rows {
            let Some(field) = row.fingerprint.as_ref().map(|it| it.field) else { continue };
            let first: &Row = first_rows.entry(field.map(|it| (it.tag, it.index))).or_insert(row);
            let mut cells = sheet.columns.iter().zip(first.cells.iter().zip(&row.cells));
            let is_own = |tag| field.is_none_or(|it| it.tag == tag && it.count > 0);
            if cells.any(|(column, (one, other))| is_own(column.tag) && one != other) {
                self.refuse(first.number, tr!("sheet-copied-row", other = row.number));
                self.refuse(row.number, tr!("sheet-copied-row", other = first.number));
            }
        }
    }

    fn refuse_contradictions(&mut self, plans: &[RowPlan]) {
        let mut by_field = FxHashMap::<Target, Vec<(usize, &Assignment)>>::default();
        for (row, assignments) in plans {
            assignments
                .iter()
                .for_each(|it| by_field.entry(it.target).or_default().push((row.number, it)));
        }
        let deletes_field = |it: &Assignment| it.values.contains(&Value::DeleteField);
        for claims in by_field.values() {
            let rows_that_delete: FxHashSet<_> =
                claims.iter().filter(|it| deletes_field(it.1)).map(|it| it.0).collect();
            for &(row, own) in claims {
                let contradicts = |&&(other_row, other): &&(usize, &Assignment)| {
                    (other.column == own.column && other.values != own.values)
                        || rows_that_delete.contains(&other_row) != rows_that_delete.contains(&row)
                };
                if let Some(&(other, _)) = claims.iter().find(contradicts) {
                    let column = own.column.to_string();
                    self.refuse(row, tr!("sheet-contradiction", column = column, other = other));
                }
            }
        }
    }

    /// The checks see one changed record at a time, so they would miss a number that was filled down.
    fn refuse_shared_inventory_numbers(&mut self, plans: &[(Arc<FoundRecord>, Vec<RowPlan>)]) {
        let mut first_uses = FxHashMap::default();
        for (found, rows) in plans {
            for (row, assignments) in rows {
                let is_number = |it: &&Assignment| {
                    it.is_change && MatchKey::InventoryNumber.is_in(it.column.tag, it.column.code)
                };
                let values = assignments.iter().filter(is_number).flat_map(|it| &it.values);
                for value in values.filter_map(Value::text) {
                    let first = *first_uses.entry(value).or_insert((found.number, row.number));
                    if first.0 != found.number {
                        self.refuse(
                            first.1,
                            tr!("sheet-number-twice", value = value, other = row.number),
                        );
                        self.refuse(
                            row.number,
                            tr!("sheet-number-twice", value = value, other = first.1),
                        );
                    }
                }
            }
        }
    }

    /// Keeps the record as the rows that are not refused would have it.
    fn add(
        &mut self,
        found: Arc<FoundRecord>,
        rows: &[RowPlan],
        links: &Links,
        others: &dyn Lookup,
    ) {
        let after = loop {
            let mut made = FxHashSet::default();
            let taken = rows.iter().filter(|(row, _)| !self.problems.contains_key(&row.number));
            let changes = taken.clone().flat_map(|(_, assignments)| assignments);
            let changes =
                changes.filter(|it| it.is_change && made.insert((it.target, it.column.code)));
            let changes: Vec<_> = changes.collect();
            if changes.is_empty() {
                return;
            }
            let deletions = changes.iter().filter(|it| it.values.contains(&Value::DeleteField));
            let deletions: FxHashSet<_> = deletions.map(|it| (it.column.tag, it.target)).collect();
            let mut deleted = BTreeMap::new();
            deletions.into_iter().for_each(|(tag, _)| *deleted.entry(tag).or_default() += 1);
            self.deleted_fields.insert(found.number, deleted);
            let after = assignment::apply(&found.record, &found.mask, changes);
            let Some((tag, reason)) = falsified_link(&found, &after, links, others) else {
                break after;
            };
            let touches = |it: &Assignment| it.is_change && it.column.tag == tag;
            let guilty = taken.filter(|(_, assignments)| assignments.iter().any(touches));
            let guilty: Vec<usize> = guilty.map(|(row, _)| row.number).collect();
            if guilty.is_empty() {
                break after;
            }
            guilty.into_iter().for_each(|row| self.refuse(row, reason.clone()));
        };
        self.records.insert(found.number, (found, after));
    }

    /// The first reason that is given for a row stands.
    fn refuse(&mut self, row: usize, reason: String) {
        self.problems.entry(row).or_insert(RowProblem::Refused(reason));
    }

    /// The records that the sheet changes, in order.
    pub(crate) fn numbers(&self) -> Vec<RecordId> {
        self.records.keys().copied().collect()
    }

    /// The sheet's change to this record, checked.
    pub(crate) fn correct(
        &self,
        number: RecordId,
        record: &Record,
        context: BatchContext,
    ) -> Option<Correction> {
        let (read, after) = self.records.get(&number)?;
        if read.record != *record {
            return Some(Correction::refused(record, context, tr!("sheet-changed-meanwhile")));
        }
        let mut correction = Correction::between(record, after.clone(), context)?;
        // Comparing the records would take a deleted field and an added one for an edited one.
        let (dropped, mut holdings) = (&mut correction.dropped, 0);
        for (&tag, &count) in self.deleted_fields.get(&number).into_iter().flatten() {
            if context.practice.links.is_holdings(tag) {
                holdings += count;
            } else {
                let counted = dropped.fields.entry(tag).or_default();
                *counted = count.max(*counted);
            }
        }
        dropped.holdings = dropped.holdings.max(holdings);
        Some(correction)
    }

    /// A sentence for each row that is left out, in the sheet's order.
    pub(crate) fn rows_left_out(&self) -> Vec<String> {
        let sentence = |(&row, problem): (&usize, &RowProblem)| {
            let (RowProblem::Unmatched(it) | RowProblem::Ambiguous(it) | RowProblem::Refused(it)) =
                problem;
            printable(&tr!("sheet-row", row = row, problem = it)).into_owned()
        };
        self.problems.iter().map(sentence).collect()
    }

    /// How many rows there are, and how many of them are left out for each kind of reason.
    pub(crate) fn counts(&self) -> String {
        let count =
            |is_kind: fn(&&RowProblem) -> bool| self.problems.values().filter(is_kind).count();
        tr!(
            "sheet-counts",
            rows = self.rows,
            unmatched = count(|it| matches!(it, RowProblem::Unmatched(_))),
            ambiguous = count(|it| matches!(it, RowProblem::Ambiguous(_))),
            refused = count(|it| matches!(it, RowProblem::Refused(_)))
        )
    }
}

/// The tag of a field in which the change makes a link and its text disagree, and a sentence on it.
/// The heading may be edited if the ID is deleted with it, or if it then is that record's heading.
fn falsified_link(
    before: &FoundRecord,
    after: &Record,
    links: &Links,
    others: &dyn Lookup,
) -> Option<(Tag, String)> {
    let FoundRecord { record: before, mask, .. } = before;
    let is_edited =
        |link: &LinkField, other: &Record| !other.fields.contains(&link.record.fields[link.field]);
    let old: Vec<_> =
        links.outgoing(before, mask).filter(|(link, _)| is_edited(link, after)).collect();
    let mut edited = links.outgoing(after, mask).filter(|(link, _)| is_edited(link, before));
    edited.find_map(|(link, id)| {
        let mut former =
            old.iter().filter(|(old, old_id)| old.tag == link.tag && *old_id == id).peekable();
        let is_new_link = former.peek().is_none();
        let is_true = match others.by_id(id) {
            _ if !link.has_text() && is_new_link => true,
            Some(target) if is_new_link => link.is_heading_of(&target),
            // A subdivision may be the field's own, or be copied from the record that it links to.
            Some(target) => {
                !link.is_stale(&target)
                    || former.any(|(old, _)| old.typed() == link.typed() && old.is_stale(&target))
            }
            None => former.any(|(old, _)| old.typed() == link.typed()),
        };
        let id_subfield = format!("{}{}", link.tag, link.link.id);
        let reason = || tr!("sheet-linked", tag = link.tag, id = id, subfield = id_subfield);
        (!is_true).then(|| (after.fields[link.field].tag, reason()))
    })
}
