//! The list of likely pairs. A pair stays in it once it is merged or dismissed, with a note that
//! says so, so that the decision can be seen and taken back.

use std::collections::BTreeSet;

use anyhow::Result;
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::SideBySide;
use crate::duplicates::{self, Found, Pair};
use crate::record::RecordId;
use crate::tui::batch::job::Job;
use crate::tui::screens::records;
use crate::tui::widgets::{
    ListCursor, SIDE_MARGINS, WrappedLine, draw_section, draw_text, draw_title, fit, left_and_right,
};
use crate::tui::{Command, Context, Hint, Input, Screen, theme};

#[derive(Default)]
pub(crate) struct PairList {
    /// Only the pairs with one of these records are listed.
    among: Option<FxHashSet<RecordId>>,
    pairs: Vec<Pair>,
    /// The positions of the pairs whose first record fits several others.
    uncertain: std::ops::Range<usize>,
    omissions: Vec<String>,
    dismissed: BTreeSet<[RecordId; 2]>,
    /// What the pairs that have been in view are now, by position.
    shown: FxHashMap<usize, ShownPair>,
    cursor: ListCursor,
    /// Set once the search has ended: the generation of the file, in which records move.
    searched: Option<Option<usize>>,
}

#[derive(Clone)]
struct ShownPair {
    /// A record that has been replaced is stood in for by its replacement.
    numbers: [RecordId; 2],
    /// Those numbers or, if they have become one, the two that were merged.
    listed: [RecordId; 2],
    /// The headings of the `listed` records.
    headings: [String; 2],
}

/// Looks for the duplicates of these records, or of all.
pub(crate) fn open(among: Option<Vec<RecordId>>, ctx: &mut Context) {
    ctx.open(PairList { among: among.map(FxHashSet::from_iter), ..PairList::default() });
}

fn generation(ctx: &Context) -> Option<usize> {
    ctx.store.file_info().ok().map(|info| info.generation)
}

impl PairList {
    pub(crate) fn has_selection(&self, _: &Context) -> bool {
        self.cursor.selected < self.pairs.len()
    }

    pub(crate) fn dismissal_label(&self) -> String {
        let shown = self.shown.get(&self.cursor.selected);
        match shown.is_some_and(|it| self.is_dismissed(it.numbers)) {
            true => tr!("duplicates-hint-undismiss"),
            false => tr!("duplicates-hint-dismiss"),
        }
    }

    /// Says that the selected pair is no duplicate and goes on to the next, or takes that back.
    pub(crate) fn toggle_dismissed(&mut self, ctx: &mut Context) -> Result<()> {
        let numbers = self.selected_numbers(ctx)?;
        let is_dismissed = !self.is_dismissed(numbers);
        ctx.write(move |list: &mut Self, ctx| {
            ctx.store.set_dismissed(&numbers, is_dismissed)?;
            list.dismissed = ctx.store.dismissed_pairs()?;
            list.cursor.selected =
                (list.cursor.selected + usize::from(is_dismissed)).min(list.pairs.len() - 1);
            ctx.inform(duplicates::dismissal_message(is_dismissed));
            Ok(())
        });
        Ok(())
    }

    fn selected_numbers(&mut self, ctx: &Context) -> Result<[RecordId; 2]> {
        let numbers @ [one, other] = self.shown(self.cursor.selected, ctx).numbers;
        anyhow::ensure!(one != other, tr!("duplicates-merged-already", id = one));
        Ok(numbers)
    }

    fn is_dismissed(&self, [one, other]: [RecordId; 2]) -> bool {
        self.dismissed.contains(&[one.min(other), one.max(other)])
    }

    fn take(&mut self, found: Found, ctx: &Context) -> Result<()> {
        (self.omissions, self.dismissed) = (found.omissions(), ctx.store.dismissed_pairs()?);
        self.pairs = found.groups.into_iter().flat_map(|group| group.pairs).collect();
        self.uncertain = self.pairs.len()..self.pairs.len() + found.uncertain.len();
        self.pairs.extend(found.uncertain);
        let is_wanted = |it: &RecordId| self.among.as_ref().is_none_or(|among| among.contains(it));
        let dismissed = self.dismissed.iter().filter(|numbers| numbers.iter().any(is_wanted));
        self.pairs.extend(dismissed.map(|&numbers| Pair { numbers, reason: String::new() }));
        self.cursor.selected = self.cursor.selected.min(self.pairs.len().saturating_sub(1));
        self.searched = Some(generation(ctx));
        self.shown.clear();
        Ok(())
    }

    fn shown(&mut self, at: usize, ctx: &Context) -> ShownPair {
        let found = self.pairs[at].numbers;
        let read = || {
            let numbers = found.map(|number| ctx.store.present_number(number).unwrap_or(number));
            let listed = if numbers[0] == numbers[1] { found } else { numbers };
            let headings = listed.map(|number| match ctx.store.require(number) {
                Ok(opened) => records::heading(&opened.record, &opened.mask, ctx),
                Err(error) => error.to_string(),
            });
            ShownPair { numbers, listed, headings }
        };
        self.shown.entry(at).or_insert_with(read).clone()
    }

    fn line(&mut self, at: usize, width: u16, ctx: &Context) -> Line<'static> {
        let ShownPair { numbers, listed, headings: [heading, _] } = self.shown(at, ctx);
        let is_merged = numbers[0] == numbers[1];
        let (note, style) = match () {
            () if is_merged => (tr!("duplicates-note-merged"), theme::QUIET),
            () if self.is_dismissed(numbers) => (tr!("duplicates-note-dismissed"), theme::QUIET),
            () if self.uncertain.contains(&at) => (tr!("duplicates-note-uncertain"), theme::PLAIN),
            () => (String::new(), theme::PLAIN),
        };
        let [one, other] = listed.map(|it| it.0);
        let left = vec![
            Span::styled(format!("{one:>7} {other:>7}  "), theme::TAG),
            Span::styled(heading, style),
        ];
        left_and_right(left, Span::styled(note, theme::WARNING), width.saturating_sub(2))
    }
}

impl Screen for PairList {
    fn handle(&mut self, input: Input, ctx: &mut Context) -> Result<()> {
        if self.cursor.accepts(&input, self.pairs.len()) {
            let reason = self.pairs[self.cursor.selected].reason.clone();
            return SideBySide::open(self.selected_numbers(ctx)?, reason, ctx);
        }
        self.cursor.handle(&input, self.pairs.len());
        Ok(())
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, ctx: &Context) {
        let count = tr!("duplicates-pairs", count = self.pairs.len());
        let mut body = draw_title(frame, area, &tr!("duplicates-title"), &count);
        if !self.omissions.is_empty() {
            let key = ctx.key_for(Command::Help, self.keymap_section());
            body = draw_section(frame, body, &tr!("duplicates-see-omissions", key = key));
        }
        if self.pairs.is_empty() {
            let text = self.searched.map(|_| format!("\n{}", tr!("duplicates-none")));
            return draw_text(frame, body.inner(SIDE_MARGINS), &text.unwrap_or_default());
        }
        let [list, about] =
            Layout::vertical([Fill(1), Length(if body.height > 8 { 5 } else { 0 })]).areas(body);
        let visible = self.cursor.scroll_into(list, self.pairs.len());
        let lines = visible.map(|at| self.line(at, list.width, ctx)).collect();
        self.cursor.draw_list(frame, " ", lines);
        self.cursor.draw_scrollbar(frame);

        let ShownPair { listed, headings, .. } = self.shown(self.cursor.selected, ctx);
        let about = draw_section(frame, about, "").inner(SIDE_MARGINS);
        let [both, reason] = Layout::vertical([Length(2), Fill(1)]).areas(about);
        let lines = listed.into_iter().zip(headings).map(|(number, heading)| {
            fit(
                vec![Span::styled(format!("{:>7}  ", number.0), theme::TAG), heading.into()],
                both.width,
            )
        });
        frame.render_widget(Paragraph::new(Vec::from_iter(lines)), both);
        draw_text(frame, reason, &self.pairs[self.cursor.selected].reason);
    }

    fn hints(&self, ctx: &Context) -> Vec<Hint> {
        let compare = Hint::labelled(10, Command::Accept, tr!("duplicates-hint-compare"));
        let undo = Hint::labelled(50, Command::UndoBatch, tr!("undo-take-back"));
        let always = [Hint::new(40, Command::Cancel), undo];
        self.has_selection(ctx).then_some(compare).into_iter().chain(always).collect()
    }

    fn help(&self, _: &Context) -> Vec<WrappedLine> {
        let paragraphs = self.omissions.iter().cloned().chain([tr!("duplicates-help")]);
        WrappedLine::from_text(&Vec::from_iter(paragraphs).join("\n\n"))
    }

    fn on_show(&mut self, ctx: &mut Context) -> Result<()> {
        if self.searched == Some(generation(ctx)) {
            self.shown.clear();
            self.dismissed = ctx.store.dismissed_pairs()?;
            return Ok(());
        }
        self.pairs.clear();
        let (practice, among) = (ctx.practice.clone(), self.among.clone());
        let search = Job::start(tr!("duplicates-title"), ctx, move |store, mut progress| {
            duplicates::find(&store, &practice, among.as_ref(), &mut progress)
        });
        ctx.ask(search, |list: &mut Self, found, ctx| {
            found.and_then(|found| list.take(found, ctx)).inspect_err(|_| ctx.close())
        });
        Ok(())
    }
}
