//! Running a recipe over a whole store, on every core and in bounded memory.

use anyhow::Result;
use rustc_hash::FxHashSet;

use super::{
    BatchContext, BatchSummary, Correction, Deletions, LinkEffect, Recipe, Remarks,
    require_linkable,
};
use crate::practice::Practice;
use crate::record::{Record, RecordId};
use crate::store::{Batch, Destination, Replace, ScanObserver, Scanned, Selection, Store};

/// A recipe, and the records that it is for.
pub(crate) struct RecipeRun<'a> {
    pub(crate) recipe: &'a Recipe,
    pub(crate) practice: &'a Practice,
    pub(crate) store: &'a Store,
    pub(crate) selection: &'a Selection,
    /// Records that stay as they are, although the recipe would change them.
    pub(crate) left_out: &'a [RecordId],
}

impl<'a> RecipeRun<'a> {
    /// Returns the batch, which is not applied yet, its counts, and the number of damaged records.
    ///
    /// For each change, `describe` runs on any core, and `report` then gets its text in order.
    pub(crate) fn run(
        &self,
        destination: Destination,
        observer: &mut dyn ScanObserver,
        describe: impl Fn(&Scanned, &Correction) -> String + Sync,
        mut report: impl FnMut(RecordId, &Correction, String) -> Result<()>,
    ) -> Result<(Batch<'a>, BatchSummary, usize)> {
        let Self { recipe, practice, store, selection, left_out } = *self;
        recipe.require_runnable(store, || Ok(selection.is_everything()))?;
        let deletions = self.deletions(observer)?;
        let work = |scanned: Scanned, replace: Replace| {
            let Scanned { number, record, mask, others, .. } = scanned;
            let (context, mut remarks) =
                (BatchContext { practice, mask, others }, Remarks::default());
            let correction = match &recipe.sheet {
                Some(sheet) => sheet.correct(number, record, context),
                None => recipe.correct_with_remarks(record, context, &mut remarks),
            };
            let Some(mut correction) = correction else {
                return (!remarks.is_empty()).then(|| Box::new((number, remarks, None)));
            };
            deletions.judge(number, &mut correction);
            if correction.refusal.is_none() && !left_out.contains(&number) {
                correction.refusal = replace(correction.replacement()).err();
            }
            let text = describe(&scanned, &correction);
            if !correction.concerns_others {
                // The store has its own copy, and the thread that allocated memory frees it fastest.
                correction.record = Record::default();
            }
            Some(Box::new((number, remarks, Some((correction, text)))))
        };
        let (mut summary, mut targets) = (BatchSummary::default(), FxHashSet::default());
        let (mut batch, damaged) =
            store.rewrite(selection, destination, observer, work, |change| {
                summary.records += 1;
                let Some((number, remarks, change)) = change.map(|it| *it) else { return Ok(()) };
                summary.remarks.add(number, remarks);
                let Some((mut correction, text)) = change else { return Ok(()) };
                correction.check_other_records(number, store)?;
                targets.extend(&correction.linked);
                summary.count(&correction, left_out.contains(&number));
                report(number, &correction, text)
            })?;
        store.check_reads()?;
        require_linkable(&mut batch, &targets, store, &practice.links)?;
        Ok((batch, summary, damaged))
    }

    /// Goes through the records once beforehand if the recipe deletes any, since whether a record
    /// can go depends on what becomes of those that link to it.
    fn deletions(&self, observer: &mut dyn ScanObserver) -> Result<Deletions> {
        let Self { recipe, practice, store, .. } = *self;
        let mut deletions = Deletions::default();
        if !recipe.deletes_records() {
            return Ok(deletions);
        }
        let work = |found: &mut Vec<_>, Scanned { number, record, mask, others, .. }: Scanned| {
            let correction = recipe.correct(record, BatchContext { practice, mask, others });
            found.extend(correction.map(|it| (number, LinkEffect::of(record, &it, practice))));
        };
        store.scan(self.selection, &mut WithoutNotices(observer), work, |found| {
            found.into_iter().try_for_each(|(number, effect)| deletions.add(number, effect, store))
        })?;
        deletions.settle(self.left_out.iter().copied().collect());
        Ok(deletions)
    }
}

/// Shows only progress, so that a damaged record is not named in both passes.
pub(super) struct WithoutNotices<'a>(pub(super) &'a mut dyn ScanObserver);

impl ScanObserver for WithoutNotices<'_> {
    fn progress(&mut self, fraction: &dyn Fn() -> f64) -> bool {
        self.0.progress(fraction)
    }
}
