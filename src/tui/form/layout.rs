//! One field as lines of the screen, with the places in them where the cursor can stand.
//!
//! A text area decides where a long value wraps, but does not draw it: its rows must scroll one by
//! one with the rest of the form, and share their lines with labels and meanings.

use std::borrow::Cow;

use compact_str::CompactString;
use ratatui::style::Style;
use ratatui::text::Span;
use unicode_segmentation::UnicodeSegmentation;

use crate::editor::{Editor, FieldPart, FormRow, HeaderRow, LocatedFinding, Location, ValueRow};
use crate::format::Severity;
use crate::letters::{display_width, printable};
use crate::record::display_indicator;
use crate::tui::theme;
use crate::tui::widgets::{padded, to_u16, wrap_ranges};

/// The column of a subfield's code, and of a field's label.
const CODE_COLUMN: usize = 9;
/// The most of a code's meaning that a compact row shows.
const MAX_MEANING_WIDTH: usize = 24;

pub(super) struct FormLine {
    pub(super) spans: Vec<Span<'static>>,
    pub(super) segments: Vec<TextSegment>,
    /// The gravest finding on it.
    pub(super) mark: Option<Severity>,
    /// Up and Down skip this line, because it has nothing to edit.
    pub(super) is_skipped: bool,
    width: usize,
}

/// The part of a text that is on one line, or an indicator.
#[derive(Clone)]
pub(super) struct TextSegment {
    pub(super) location: Location,
    pub(super) column: usize,
    /// The offset of `text` in the whole value.
    pub(super) start: usize,
    text: CompactString,
}

impl TextSegment {
    /// The column of the cursor when it is at `offset` of the value.
    pub(super) fn column_of(&self, offset: usize) -> usize {
        let before = self.text.get(..offset.saturating_sub(self.start)).unwrap_or(&self.text);
        self.column + shown_width(before)
    }

    /// The offset of the letter in `column`. A line that goes on below ends at its last letter.
    pub(super) fn offset_at(&self, column: usize, continues: bool) -> usize {
        let mut reached = self.column;
        let mut last = 0;
        for (offset, letter) in self.text.grapheme_indices(true) {
            reached += shown_width(letter);
            last = offset;
            if reached > column {
                return self.start + offset;
            }
        }
        self.start + if continues { last } else { self.text.len() }
    }
}

impl Default for FormLine {
    fn default() -> Self {
        Self {
            spans: Vec::with_capacity(8),
            segments: Vec::new(),
            mark: None,
            is_skipped: false,
            width: 0,
        }
    }
}

impl FormLine {
    fn push(&mut self, text: &str, style: Style) {
        let text = printable(text).into_owned();
        self.width += display_width(&text);
        self.spans.push(Span::styled(text, style));
    }

    fn pad_to(&mut self, column: usize) {
        const SPACES: &str = "                                                ";
        while let missing @ 1.. = column.saturating_sub(self.width).min(SPACES.len()) {
            self.spans.push(Span::raw(&SPACES[..missing]));
            self.width += missing;
        }
    }

    /// Writes a label that ends a space before `column`.
    fn label(&mut self, label: &str, column: usize, style: Style) {
        self.push(&shortened(label, column.saturating_sub(self.width + 1)), style);
        self.pad_to(column);
    }

    fn segment(&mut self, location: Location, start: usize, text: &str, style: Style) {
        self.segments.push(TextSegment { location, column: self.width, start, text: text.into() });
        self.push(text, style);
    }

    pub(super) fn has(&self, location: Location) -> bool {
        self.segments.iter().any(|segment| segment.location == location)
    }
}

/// The lines of a field, or the one line of the fold that it is in.
pub(super) fn lines(editor: &Editor, field: usize, width: u16) -> Vec<FormLine> {
    let width = usize::from(width);
    let run = editor.fold_at(field);
    let within = run.clone().unwrap_or(field..field + 1);
    let here = |located: &&LocatedFinding| {
        located.location.is_some_and(|location| within.contains(&location.field))
    };
    let mut layout = FieldLayout {
        editor,
        width,
        values: (width * 2 / 5).clamp(CODE_COLUMN + 3, 44),
        findings: editor.findings().iter().filter(here).collect(),
        lines: Vec::new(),
    };
    let rows = editor.rows(field);
    match (run, rows.as_slice()) {
        (Some(run), [FormRow::Header(head), ..]) => layout.fold(head, run.len()),
        (_, [FormRow::Header(head), rest @ ..]) if is_compact(editor, head, rest) => {
            layout.compact(head, rest);
        }
        _ => rows.iter().for_each(|row| layout.row(row)),
    }
    layout.mark();
    layout.lines
}

/// Whether the field is drawn on one line: it holds only codes, or the program maintains it.
fn is_compact(editor: &Editor, head: &HeaderRow, rows: &[FormRow]) -> bool {
    let fits = |row: &FormRow| match row {
        FormRow::Value(value_row) => {
            (value_row.is_coded() || editor.is_system(head.tag))
                && value_row.text.len() <= MAX_MEANING_WIDTH
        }
        FormRow::Header(_) | FormRow::Group(_) => false,
    };
    !rows.is_empty() && rows.iter().all(fits)
}

struct FieldLayout<'a> {
    editor: &'a Editor,
    width: usize,
    /// The column where values start.
    values: usize,
    findings: Vec<&'a LocatedFinding>,
    lines: Vec<FormLine>,
}

impl FieldLayout<'_> {
    fn row(&mut self, row: &FormRow) {
        match row {
            FormRow::Header(head) => {
                let mut line = self.head(head);
                line.push(head.definition.map_or("", |it| it.label.get()), self.head_style(head));
                line.is_skipped = head.first_in_use().is_none();
                self.lines.push(line);
            }
            FormRow::Group(value_row) => {
                let mut line = self.code(value_row);
                line.push(label(value_row), theme::QUIET);
                self.lines.push(line);
            }
            FormRow::Value(value_row) => self.value(value_row),
        }
    }

    /// The start of a field's first line: its tag and indicators.
    fn head(&self, head: &HeaderRow) -> FormLine {
        let mut line = FormLine::default();
        line.pad_to(if head.opening.is_some() { CODE_COLUMN } else { 1 });
        line.push(&format!("{} ", head.tag), theme::KEY);
        let is_control = self.editor.record().fields[head.field].control.is_some();
        for (which, indicator) in head.indicators.into_iter().enumerate() {
            let style = if head.is_in_use(which) { theme::PLAIN } else { theme::QUIET };
            match is_control {
                true => line.push(" ", style),
                false => line.segment(
                    head.location(which),
                    0,
                    &display_indicator(indicator).to_string(),
                    style,
                ),
            }
        }
        line.push("  ", theme::PLAIN);
        line
    }

    fn head_style(&self, head: &HeaderRow) -> Style {
        if self.editor.cursor().location.field == head.field { theme::STRONG } else { theme::PLAIN }
    }

    fn fold(&mut self, head: &HeaderRow, count: usize) {
        let mut line = FormLine::default();
        line.push(&format!(" {} ", head.tag), theme::KEY);
        line.segment(head.location(0), 0, "▸", theme::TAG);
        line.pad_to(CODE_COLUMN);
        line.push(head.definition.map_or("", |it| it.label.get()), self.head_style(head));
        line.push(&format!("  {}", tr!("form-folded", count = count)), theme::QUIET);
        self.lines.push(line);
    }

    fn compact(&mut self, head: &HeaderRow, rows: &[FormRow]) {
        let mut line = self.head(head);
        line.label(
            head.definition.map_or("", |it| it.label.get()),
            self.values,
            self.head_style(head),
        );
        for row in rows {
            let FormRow::Value(value_row) = row else { continue };
            let note = match value_row.text {
                "" if self.is_deferred(value_row) => tr!("form-required"),
                "" => label(value_row).to_owned(),
                _ => value_row.meaning().unwrap_or_default(),
            };
            let room = if rows.len() == 1 { self.width } else { MAX_MEANING_WIDTH };
            let note = shortened(&note, room);
            let needed = 2 + shown_width(value_row.text).max(1) + 1 + display_width(&note);
            if line.width > self.values {
                if line.width + 3 + needed > self.width {
                    self.lines.push(std::mem::take(&mut line));
                }
                line.pad_to(self.values.max(line.width + 3));
            }
            line.push(&format!("{} ", code(value_row)), self.code_style(value_row));
            line.segment(value_row.location, 0, value_row.text, self.text_style(value_row));
            line.push(if value_row.text.is_empty() { "_ " } else { " " }, theme::QUIET);
            line.push(&note, self.note_style(value_row));
        }
        self.lines.push(line);
    }

    /// The start of a subfield's or an element's line: its code.
    fn code(&self, value_row: &ValueRow) -> FormLine {
        let mut line = FormLine::default();
        line.pad_to((CODE_COLUMN + 2 * value_row.depth).min(self.values - 3));
        line.push(&format!("{} ", code(value_row)), self.code_style(value_row));
        line
    }

    fn value(&mut self, value_row: &ValueRow) {
        let mut line = self.code(value_row);
        let is_here = self.editor.cursor().location == value_row.location;
        line.label(
            label(value_row),
            self.values,
            if is_here { theme::STRONG } else { theme::QUIET },
        );
        // The last column is left for the cursor.
        for part in wrap_ranges(value_row.text, to_u16(self.width.saturating_sub(self.values + 1)))
        {
            if !line.segments.is_empty() {
                self.lines.push(std::mem::take(&mut line));
                line.pad_to(self.values);
            }
            line.segment(
                value_row.location,
                part.start,
                &value_row.text[part],
                self.text_style(value_row),
            );
        }
        if let Some(rest) = is_here.then(|| self.editor.completion()).flatten() {
            line.push(&format!("{rest} →"), theme::QUIET);
        } else if let Some(meaning) = value_row.meaning() {
            line.push(&format!(" {meaning}"), theme::QUIET);
        } else if value_row.text.is_empty() && self.is_deferred(value_row) {
            line.push(&format!("  {}", tr!("form-required")), self.note_style(value_row));
        }
        self.lines.push(line);
    }

    fn code_style(&self, value_row: &ValueRow) -> Style {
        if self.editor.cursor().location == value_row.location { theme::KEY } else { theme::TAG }
    }

    fn text_style(&self, value_row: &ValueRow) -> Style {
        let cursor = self.editor.cursor();
        let mut own =
            self.visible_findings().filter(|located| located.location == Some(value_row.location));
        match own.next().map(|located| located.finding.severity) {
            _ if cursor.location == value_row.location && cursor.replacing => theme::SELECTED,
            // Among several codes on a line, the mark alone does not say which is meant.
            Some(severity) if value_row.is_coded() => theme::severity(severity),
            _ => theme::PLAIN,
        }
    }

    fn note_style(&self, value_row: &ValueRow) -> Style {
        if value_row.text.is_empty() && self.is_deferred(value_row) {
            theme::TAG
        } else {
            theme::QUIET
        }
    }

    fn is_deferred(&self, value_row: &ValueRow) -> bool {
        self.findings
            .iter()
            .any(|it| it.location == Some(value_row.location) && self.editor.is_deferred(it))
    }

    fn visible_findings(&self) -> impl Iterator<Item = &LocatedFinding> {
        self.findings.iter().copied().filter(|located| !self.editor.is_deferred(located))
    }

    /// Marks the line of each finding. A finding about a whole field, or about a row that is not
    /// shown, marks the field's first line.
    fn mark(&mut self) {
        let line_of = |located: &LocatedFinding| {
            let place = located.finding.place;
            let location = located.location.filter(|location| {
                place.code.is_some()
                    || located.finding.missing
                    || matches!(location.part, FieldPart::Indicator { .. })
            });
            location
                .and_then(|location| self.lines.iter().position(|line| line.has(location)))
                .unwrap_or(0)
        };
        let marks: Vec<_> =
            self.visible_findings().map(|it| (line_of(it), it.finding.severity)).collect();
        for (at, severity) in marks {
            if let Some(line) = self.lines.get_mut(at) {
                line.mark = line.mark.max(Some(severity));
            }
        }
    }
}

fn code(value_row: &ValueRow) -> char {
    value_row.code.map_or(' ', |code| code.as_char())
}

fn label<'a>(value_row: &ValueRow<'a>) -> &'a str {
    value_row.definition.map_or("", |definition| definition.label.get())
}

/// The text, shortened if it takes more than `room` columns.
fn shortened(text: &str, room: usize) -> Cow<'_, str> {
    if display_width(text) <= room { text.into() } else { padded(text, room).into() }
}

fn shown_width(text: &str) -> usize {
    display_width(&printable(text))
}
