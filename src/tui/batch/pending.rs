//! What a batch would change, gathered record by record. Nothing is stored from here.

use std::rc::Rc;

use anyhow::Result;
use ratatui::text::Span;

use super::scan::RecordScan;
use crate::batch::{BatchContext, Correction, Recipe, Tally};
use crate::check::Finding;
use crate::compare;
use crate::record::RecordId;
use crate::tui::widgets::{WrappedLine, differences};
use crate::tui::{Context, Opened, theme};

#[derive(Default)]
pub(super) struct PendingBatch {
    /// What the history will call the batch.
    pub(super) note: String,
    pub(super) changes: Vec<PendingChange>,
    tally: Tally,
    recipe: Recipe,
    /// The records that the recipe has yet to be tried on.
    scan: RecordScan,
}

pub(super) struct PendingChange {
    pub(super) number: RecordId,
    pub(super) before: Opened,
    pub(super) correction: Correction,
    pub(super) left_out: bool,
}

impl PendingBatch {
    /// An empty one, for changes that are made in some other way than by a recipe.
    pub(super) fn named(note: String) -> Self {
        Self { note, ..Self::default() }
    }

    pub(super) fn of_recipe(recipe: Recipe, note: String, numbers: Rc<[RecordId]>) -> Self {
        Self { recipe, scan: RecordScan::new(numbers), ..Self::named(note) }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.scan.is_done()
    }

    pub(super) fn progress(&self) -> String {
        self.scan.progress()
    }

    /// Tries the recipe on some more records.
    pub(super) fn advance(&mut self, ctx: &mut Context) -> Result<()> {
        let (mut scan, recipe) = (std::mem::take(&mut self.scan), std::mem::take(&mut self.recipe));
        let outcome = scan.advance(ctx, |number, opened, ctx| {
            let correction = recipe.correct(&opened.record, surroundings(&opened, ctx));
            self.add(number, opened, correction, ctx);
        });
        (self.scan, self.recipe) = (scan, recipe);
        outcome
    }

    /// Counts a record that was looked at, and keeps its correction if it has one.
    pub(super) fn add(
        &mut self,
        number: RecordId,
        before: Opened,
        correction: Option<Correction>,
        ctx: &Context,
    ) {
        self.tally.records += 1;
        let Some(mut correction) = correction else { return };
        let unwritable = || ctx.store.file()?.records().refusal(&correction.record);
        correction.refusal =
            correction.refusal.take().or_else(|| unwritable().map(|it| it.to_string()));
        self.tally.count(&correction, false);
        self.changes.push(PendingChange { number, before, correction, left_out: false });
    }

    /// Leaves a change out, or takes it back in.
    pub(super) fn toggle(&mut self, at: usize) {
        if let Some(change) = self.changes.get_mut(at) {
            change.left_out ^= true;
        }
        self.tally = Tally::of_records(self.tally.records);
        self.changes.iter().for_each(|it| self.tally.count(&it.correction, it.left_out));
    }

    /// The changes that applying would make.
    pub(super) fn accepted(&self) -> impl Iterator<Item = &PendingChange> {
        self.changes.iter().filter(|it| !it.left_out && it.correction.refusal.is_none())
    }

    /// How many records change, and the findings mended and caused.
    pub(super) fn summary(&self) -> Vec<WrappedLine> {
        let styles = std::iter::once(theme::STRONG).chain(std::iter::repeat(theme::PLAIN));
        let sentences = self.tally.sentences(false).into_iter().zip(styles);
        sentences.map(|(sentence, style)| WrappedLine::styled(sentence, style).hanging(2)).collect()
    }
}

pub(super) fn surroundings<'a>(opened: &'a Opened, ctx: &'a Context) -> BatchContext<'a> {
    BatchContext { practice: &ctx.practice, mask: &opened.mask, others: ctx.store.lookup() }
}

impl PendingChange {
    /// Why it is refused, its differences by subfield, and what it does to the findings.
    pub(super) fn describe(&self) -> Vec<WrappedLine> {
        let Correction { record, mended, caused, refusal, .. } = &self.correction;
        let refusal = refusal.iter().map(|reason| {
            WrappedLine::styled(tr!("batch-refused", reason = reason.as_str()), theme::FATAL)
                .hanging(2)
        });
        let effect = |verb: String, finding: &Finding| {
            let severity = &finding.severity;
            let level = Span::styled(format!("{severity} "), theme::severity(*severity));
            let what = finding.placed();
            WrappedLine::new(vec![
                Span::styled(format!("  {verb} "), theme::QUIET),
                level,
                what.into(),
            ])
            .hanging(4)
        };
        refusal
            .chain(differences(&compare::differences(&self.before.record, record)))
            .chain(mended.iter().map(|finding| effect(tr!("batch-mends"), finding)))
            .chain(caused.iter().map(|finding| effect(tr!("batch-causes"), finding)))
            .collect()
    }
}
