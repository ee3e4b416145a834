//! The values of a subfield in groups of near spellings. Choosing the right ones makes a batch.

mod choices;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use anyhow::{Result, bail};
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::record_list;
use crate::batch::values::{Value, ValueCount, ValueList};
use crate::letters::fold;
use crate::record::{Path, RecordId};
use crate::store::Selection;
use crate::tui::batch::job::Job;
use crate::tui::batch::preview::Preview;
use crate::tui::widgets::{
    Dialog, Item, ListCursor, Picker, SIDE_MARGINS, TextChange, TextInput, WrappedLine,
    draw_section, draw_text, draw_title,
};
use crate::tui::{Command, Context, Hint, Input, KeymapSection, Screen, theme};
use choices::{Choices, Fate, Place};

/// Which values are counted.
#[derive(Clone)]
struct Source {
    path: Path,
    format: Option<String>,
    /// With none, all records are read.
    numbers: Option<Vec<RecordId>>,
}

struct Counted {
    list: ValueList,
    /// For each group, its values as the filter compares them.
    folded: Vec<String>,
}

pub(crate) struct ValuesScreen {
    source: Source,
    counted: Counted,
    /// What [`Store::generation`](crate::store::Store::generation) was when they were counted.
    generation: i64,
    choices: Choices,
    filter: TextInput,
    rows: Vec<Place>,
    cursor: ListCursor,
}

/// Asks for a subfield, and shows its values in these records or, with none, in all.
pub(crate) fn open(numbers: Option<Vec<RecordId>>, ctx: &mut Context) {
    let mut formats: Vec<_> = ctx.practice.definitions.formats.values().collect();
    formats.sort_by_key(|format| std::cmp::Reverse(format.fields().len()));
    let items = formats.into_iter().flat_map(|format| {
        format.fields().iter().flat_map(move |field| {
            field.subfields.iter().map(move |subfield| {
                let path = Path { tag: field.tag.into(), code: Some(subfield.code) };
                let label = format!("{} › {}", field.label, subfield.label);
                Item::new(path, label, (path, Some(format.name.clone())))
                    .note(format_label(&format.name))
            })
        })
    });
    let picker = Picker::new(tr!("values-pick"), items).free_text(|typed| {
        let path: Path = typed.parse().ok()?;
        path.code.map(|_| Item::new(path, "", (path, None)))
    });
    ctx.ask_then(picker, |(path, format), ctx| {
        let source = Source { path, format, numbers };
        let job = source.count(ctx);
        ctx.ask_then(job, |counted, ctx| {
            let mut screen = ValuesScreen {
                source,
                counted: counted?,
                generation: ctx.store.generation()?,
                choices: Choices::default(),
                filter: TextInput::default().placeholder(tr!("shell-picker-placeholder")),
                rows: Vec::new(),
                cursor: ListCursor::default(),
            };
            screen.apply_filter();
            ctx.open(screen);
            Ok(())
        });
        Ok(())
    });
}

fn format_label(name: &str) -> String {
    tr!("values-format", name = name)
}

impl Source {
    fn count(&self, ctx: &Context) -> Job<Counted> {
        let (Self { path, format, numbers }, practice) = (self.clone(), Arc::clone(&ctx.practice));
        Job::start(Command::Values.label(), ctx, move |store, mut progress| {
            let selection = &numbers.map_or_else(Selection::default, |it| store.selection_of(it));
            let (format, practice, store) = (format.as_deref(), &*practice, &store);
            let list =
                ValueCount { path, format, practice, store, selection }.run(&mut progress)?;
            let folded =
                |group: &Vec<Value>| group.iter().map(|it| fold(&it.text) + "\n").collect();
            Ok(Counted { folded: list.groups.iter().map(folded).collect(), list })
        })
    }
}

impl ValuesScreen {
    fn groups(&self) -> &[Vec<Value>] {
        &self.counted.list.groups
    }

    fn selected(&self) -> Option<(Place, &Value)> {
        let place = *self.rows.get(self.cursor.selected)?;
        Some((place, &self.groups()[place.0][place.1]))
    }

    pub(crate) fn has_selection(&self, _: &Context) -> bool {
        self.selected().is_some()
    }

    /// Shows the whole of each group in which a value has the typed text.
    fn apply_filter(&mut self) {
        let wanted = fold(self.filter.text());
        let shown =
            (0..self.groups().len()).filter(|&at| self.counted.folded[at].contains(&wanted));
        self.rows =
            shown.flat_map(|at| (0..self.groups()[at].len()).map(move |it| (at, it))).collect();
        self.cursor.selected = 0;
    }

    /// Makes the selected value the right spelling of its group, or takes that choice back.
    pub(crate) fn choose(&mut self) {
        if let Some((place, value)) = self.selected() {
            let is_chosen = self.choices.spelling(place) == Some(&value.text);
            let spelling = (!is_chosen).then(|| value.text.clone());
            self.choices.choose(place, spelling);
        }
    }

    pub(crate) fn type_spelling(&mut self, ctx: &mut Context) {
        let Some((place, value)) = self.selected() else { return };
        let picker = Picker::new(tr!("values-right-spelling"), [])
            .free_text(|typed| (!typed.is_empty()).then(|| Item::new("", typed, typed.to_owned())))
            .typed(self.choices.spelling(place).unwrap_or(&value.text));
        ctx.ask(picker, move |screen: &mut Self, spelling, _| {
            screen.choices.choose(place, Some(spelling));
            Ok(())
        });
    }

    pub(crate) fn take_out(&mut self) {
        if let Some(&place) = self.rows.get(self.cursor.selected) {
            self.choices.toggle(place, &self.counted.list.groups[place.0][place.1]);
        }
    }

    pub(crate) fn show_records(&mut self, ctx: &mut Context) {
        if let Some((_, value)) = self.selected() {
            let title = format!("{} {}", self.source.path, value.visible());
            record_list::open(title, value.records.clone(), ctx);
        }
    }

    pub(crate) fn preview(&mut self, ctx: &mut Context) -> Result<()> {
        let changes = self.choices.changes(self.groups());
        let Some((first, new)) = changes.first() else {
            bail!(tr!(
                "values-nothing-chosen",
                key = ctx.key_for(Command::Accept, KeymapSection::List)
            ));
        };
        let more =
            if changes.len() > 1 { format!(" (+{})", changes.len() - 1) } else { String::new() };
        let note = format!("respell {}: {} → {new}{more}", self.source.path, first.visible());
        let mut numbers: Vec<_> =
            changes.iter().flat_map(|(it, _)| it.records.iter().copied()).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let recipe =
            self.counted.list.recipe(changes.into_iter().map(|(old, new)| (old.text.clone(), new)));
        ctx.ask(Preview::of_recipe(recipe, note, numbers), |screen: &mut Self, _, ctx| {
            screen.choices = Choices::default();
            screen.count_again(ctx);
            Ok(())
        });
        Ok(())
    }

    fn count_again(&self, ctx: &mut Context) {
        ctx.ask(self.source.count(ctx), |screen: &mut Self, counted, ctx| {
            screen.counted = counted.inspect_err(|_| ctx.close())?;
            screen.generation = ctx.store.generation()?;
            let selected = screen.cursor.selected;
            screen.apply_filter();
            screen.cursor.selected = selected.min(screen.rows.len().saturating_sub(1));
            Ok(())
        });
    }

    /// Esc first clears the filter.
    pub(crate) fn cancel(&mut self, ctx: &mut Context) {
        if self.filter.text().is_empty() {
            return self.close(ctx);
        }
        self.filter.set_text("");
        self.apply_filter();
    }

    fn row(&self, place: Place) -> Line<'static> {
        let (group, value) = (&self.groups()[place.0], &self.groups()[place.0][place.1]);
        let bracket = match (place.1, group.len() - place.1) {
            (0, 1) => ' ',
            (0, _) => '┌',
            (_, 1) => '└',
            _ => '│',
        };
        let is_out = self.choices.is_taken_out(place);
        let mut spans = vec![
            Span::raw(format!("{:>6} ", value.count)),
            Span::styled(format!("{bracket} "), theme::TAG),
            Span::styled(value.visible(), if is_out { theme::QUIET } else { theme::PLAIN }),
        ];
        let mut note = |text: String, style| spans.push(Span::styled(format!("  {text}"), style));
        if is_out {
            note(format!("({})", tr!("values-taken-out")), theme::QUIET);
        }
        if value.linked > 0 {
            note(format!("({})", tr!("values-linked", count = value.linked)), theme::QUIET);
        }
        match self.choices.fate(place, self.groups()) {
            Fate::Undecided => {}
            Fate::IsRight => note(tr!("values-is-right"), theme::GOOD),
            Fate::Becomes(new) => note(format!("→ {new}"), theme::ADDED),
            Fate::StaysLinked => note(tr!("values-stays"), theme::WARNING),
            Fate::StaysInScript => note(
                format!("{}: {}", tr!("values-stays"), tr!("values-other-script")),
                theme::WARNING,
            ),
        }
        Line::from(spans)
    }
}

impl Screen for ValuesScreen {
    fn handle(&mut self, input: Input, _: &mut Context) -> Result<()> {
        if self.cursor.accepts(&input, self.rows.len()) {
            self.choose();
        } else if !self.cursor.handle(&input, self.rows.len())
            && matches!(self.filter.handle(&input), TextChange::Changed)
        {
            self.apply_filter();
        }
        Ok(())
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, ctx: &Context) {
        let ValueList { path, format, damaged, .. } = &self.counted.list;
        let mut title =
            format!("{} › {path}, {}", Command::Values.short_label(), format_label(format));
        if let Some(numbers) = &self.source.numbers {
            title = format!("{title}, {}", tr!("list-records", count = numbers.len()));
        }
        let changing = tr!("values-changing", count = self.choices.changes(self.groups()).len());
        let body =
            draw_title(frame, area, &title, if self.choices.is_empty() { "" } else { &changing });
        let [filter, body] = Layout::vertical([Length(1), Fill(1)]).areas(body);
        self.filter.draw(frame, filter.inner(SIDE_MARGINS), "› ", ctx.is_on_top());
        let mut summary = self.counted.list.summary();
        if *damaged > 0 {
            summary = format!("{summary} {}", tr!("store-unreadable-count", count = *damaged));
        }
        let list = draw_section(frame, body, &summary);
        if self.rows.is_empty() {
            return draw_text(frame, list.inner(SIDE_MARGINS), &tr!("search-nothing"));
        }
        let visible = self.cursor.scroll_into(list, self.rows.len());
        self.cursor.draw_list(
            frame,
            " ",
            self.rows[visible].iter().map(|&it| self.row(it)).collect(),
        );
        self.cursor.draw_scrollbar(frame);
    }

    fn close(&mut self, ctx: &mut Context) {
        if self.choices.is_empty() {
            return ctx.close();
        }
        let dialog = Dialog::new(tr!("values-unapplied"), "").cancel(tr!("form-go-on"));
        ctx.ask(dialog.choice(tr!("form-discard"), ()), |screen: &mut Self, (), ctx| {
            ctx.confirm_discard(screen, &tr!("discard-for-good"), |_, ctx| {
                ctx.close();
                Ok(())
            })
        });
    }

    /// The choices name values by their positions, so the list stays while there are any.
    fn on_show(&mut self, ctx: &mut Context) -> Result<()> {
        if self.generation == ctx.store.generation()? {
            return Ok(());
        }
        match self.choices.is_empty() {
            true => self.count_again(ctx),
            false => ctx.add_to_message(tr!("values-outdated")),
        }
        Ok(())
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        vec![Hint::new(60, Command::Cancel)]
    }

    fn help(&self, _: &Context) -> Vec<WrappedLine> {
        WrappedLine::from_text(&tr!("values-help"))
    }
}
