//! Styled text fitted to a width: wrapped, shortened or padded, by what the terminal shows.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use crate::display;
use crate::letters::{display_width, graphemes, printable};
use crate::tui::theme;

/// A line of styled text that wraps at spaces.
///
/// ratatui's `Paragraph` can wrap too, but it has no hanging indent, which catalogue entries and
/// findings need, and it does not tell how many rows the text takes.
#[derive(Clone, Debug, Default)]
pub(crate) struct WrappedLine {
    line: Line<'static>,
    hang: usize,
}

impl WrappedLine {
    pub(crate) fn new(line: impl Into<Line<'static>>) -> Self {
        Self { line: line.into(), hang: 0 }
    }

    pub(crate) fn styled(text: impl Into<String>, style: Style) -> Self {
        Self::new(Span::styled(text.into(), style))
    }

    /// One for each line of `text`.
    pub(crate) fn from_text(text: &str) -> Vec<Self> {
        text.lines().map(|line| Self::new(line.to_owned())).collect()
    }

    /// Indents the rows after the first.
    pub(crate) fn hanging(self, hang: usize) -> Self {
        Self { hang, ..self }
    }

    pub(crate) fn wrapped(&self, width: u16) -> Vec<Line<'static>> {
        let width = usize::from(width).max(2);
        let hang = self.hang.min(width / 2);
        let texts: Vec<_> = self.line.spans.iter().map(|span| printable(&span.content)).collect();
        let styled = texts.iter().zip(self.line.spans.iter().map(|span| span.style));
        if texts.iter().map(|text| display_width(text)).sum::<usize>() <= width {
            let spans = styled.map(|(text, style)| Span::styled(text.to_string(), style));
            return vec![Line::from_iter(spans).style(self.line.style)];
        }
        let letters: Vec<(&str, Style)> = styled
            .flat_map(|(text, style)| graphemes(text).map(move |(letter, _)| (letter, style)))
            .collect();
        let mut rows = Vec::new();
        let mut rest = letters.as_slice();
        while rows.is_empty() || !rest.is_empty() {
            let indent = if rows.is_empty() { 0 } else { hang };
            let (row, after) = rest.split_at(row_end(rest, width - indent));
            let runs = row.chunk_by(|one, other| one.1 == other.1).map(|run| {
                let style = run.first().map_or(theme::PLAIN, |(_, style)| *style);
                Span::styled(run.iter().map(|(letter, _)| *letter).collect::<String>(), style)
            });
            let spans = std::iter::once(Span::raw(" ".repeat(indent))).chain(runs);
            rows.push(Line::from_iter(spans).style(self.line.style));
            rest = &after[after.iter().take_while(|(letter, _)| *letter == " ").count()..];
        }
        rows
    }
}

/// How many of the letters go on a row: whole words if possible, and always at least one.
fn row_end(letters: &[(&str, Style)], width: usize) -> usize {
    let mut used = 0;
    let overflow = letters.iter().position(|(letter, _)| {
        used += display_width(letter);
        used > width
    });
    let Some(overflow) = overflow else { return letters.len() };
    let is_space = |(letter, _): &(&str, Style)| *letter == " ";
    let indent = letters.iter().take_while(|letter| is_space(letter)).count();
    let space = letters[..=overflow].iter().rposition(is_space);
    space.filter(|&space| space > indent).unwrap_or(overflow.max(1))
}

impl From<&display::Paragraph> for WrappedLine {
    fn from(paragraph: &display::Paragraph) -> Self {
        let style = if paragraph.heading { theme::STRONG } else { theme::PLAIN };
        let text = format!("{}{}", " ".repeat(paragraph.indent), paragraph.text);
        Self::styled(text, style).hanging(paragraph.indent + 2)
    }
}

pub(crate) fn wrap_lines(lines: &[WrappedLine], width: u16) -> Vec<Line<'static>> {
    lines.iter().flat_map(|line| line.wrapped(width)).collect()
}

/// Draws plain text, wrapped, as far as there are rows.
pub(crate) fn draw_text(frame: &mut Frame, area: Rect, text: &str) {
    frame
        .render_widget(Paragraph::new(wrap_lines(&WrappedLine::from_text(text), area.width)), area);
}

/// A count of rows or columns, as ratatui takes it.
pub(crate) fn to_u16(count: usize) -> u16 {
    u16::try_from(count).unwrap_or(u16::MAX)
}

fn width_of(line: &Line) -> usize {
    line.spans.iter().map(|span| display_width(&span.content)).sum()
}

/// One line with `right` against the right edge. `right` is left out if it would take more than
/// two thirds of the width.
pub(crate) fn left_and_right<'a>(
    left: impl Into<Line<'a>>,
    right: impl Into<Line<'a>>,
    width: u16,
) -> Line<'a> {
    let right = fit(right, width);
    let taken = to_u16(width_of(&right));
    if taken == 0 || taken > width - width / 3 {
        return fit(left, width);
    }
    let mut line = fit(left, width.saturating_sub(taken + 1));
    line.push_span(" ".repeat(usize::from(width - taken).saturating_sub(width_of(&line))));
    line.extend(right);
    line
}

/// The line with a visible sign for each control character, and ending in `…` if it is wider than
/// `width`. ratatui would drop those characters, and cut the line, without showing that it had.
pub(crate) fn fit<'a>(line: impl Into<Line<'a>>, width: u16) -> Line<'a> {
    let (mut line, width) = (line.into(), usize::from(width));
    for span in &mut line.spans {
        if let std::borrow::Cow::Owned(visible) = printable(&span.content) {
            span.content = visible.into();
        }
    }
    if width_of(&line) <= width {
        return line;
    }
    let mut room = width.saturating_sub(1);
    let mut kept = Vec::new();
    for span in std::mem::take(&mut line.spans) {
        if let Some(left) = room.checked_sub(display_width(&span.content)) {
            room = left;
            kept.push(span);
            continue;
        }
        let fits = |(_, columns): &(&str, usize)| {
            room.checked_sub(*columns).map(|left| room = left).is_some()
        };
        let start: String = graphemes(&span.content).take_while(fits).map(|it| it.0).collect();
        kept.push(Span::styled(start + "…", span.style));
        break;
    }
    line.spans = kept;
    line
}

/// The text in exactly `width` columns.
pub(crate) fn padded(text: &str, width: usize) -> String {
    let mut text = fit(Span::raw(text), to_u16(width)).to_string();
    let missing = width.saturating_sub(display_width(&text));
    text.extend(std::iter::repeat_n(' ', missing));
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(line: &WrappedLine, width: u16) -> Vec<String> {
        line.wrapped(width).iter().map(ToString::to_string).collect()
    }

    #[test]
    fn words_stay_whole_and_later_rows_hang() {
        let line = WrappedLine::new("Na klancu : roman v osmih poglavjih").hanging(2);
        assert_eq!(rows(&line, 17), ["Na klancu : roman", "  v osmih", "  poglavjih"]);
    }

    #[test]
    fn a_long_word_is_broken_between_letters() {
        assert_eq!(rows(&WrappedLine::new("c\u{30c}šž日本"), 4), ["c\u{30c}šž", "日本"]);
        assert_eq!(rows(&WrappedLine::default(), 4), [""]);
    }

    #[test]
    fn a_wide_letter_is_never_halved() {
        assert_eq!(padded("čšž日本", 5), "čšž… ");
        assert_eq!(padded("čšž日本", 8), "čšž日本 ");
    }
}
