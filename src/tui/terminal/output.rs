//! Draws frames with ratatui's `Terminal`, and sends each to the real terminal in one write.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use base64::Engine;
use crossterm::terminal::{Clear as ClearScreen, ClearType};
use ratatui::Frame;
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Rect;
use ratatui::{Terminal, TerminalOptions, Viewport};

/// Collects the bytes of a frame. The backend flushes three times a frame, which over SSH would
/// be three packets.
#[derive(Clone, Default)]
struct FrameBytes(Rc<RefCell<Vec<u8>>>);

impl Write for FrameBytes {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Draws on a window of one size. After a resize, or to redraw everything, make a new one.
pub(super) struct Output {
    terminal: Terminal<CrosstermBackend<FrameBytes>>,
    pending: FrameBytes,
    last_sent: String,
}

impl Output {
    /// The viewport is fixed because ratatui would otherwise ask for the size on every frame, and
    /// would draw nothing on a serial line, which reports no size.
    pub(super) fn new(area: Rect) -> io::Result<Self> {
        let mut pending = FrameBytes::default();
        crossterm::queue!(pending, crossterm::style::ResetColor, ClearScreen(ClearType::All))?;
        let options = TerminalOptions { viewport: Viewport::Fixed(area) };
        let terminal = Terminal::with_options(CrosstermBackend::new(pending.clone()), options)?;
        Ok(Self { terminal, pending, last_sent: String::new() })
    }

    pub(super) fn draw(
        &mut self,
        out: &mut impl Write,
        draw: impl FnOnce(&mut Frame),
    ) -> io::Result<()> {
        self.terminal.draw(draw)?;
        // crossterm writes red as `38;5;1`, which a terminal with eight colours does not know. The
        // theme uses only those eight, so each becomes its basic code, such as `31`.
        let bytes = String::from_utf8_lossy(&self.pending.0.take()).replace("\x1b[38;5;", "\x1b[3");
        // Even when no cell has changed, ratatui resets the style and places the cursor. The last
        // frame ended with those very bytes, so they need not be sent again.
        if !self.last_sent.ends_with(&bytes) {
            out.write_all(bytes.as_bytes())?;
            self.last_sent = bytes;
        }
        out.flush()
    }
}

/// The size of the window, or 80x24 if the terminal reports none.
pub(super) fn window() -> Rect {
    match crossterm::terminal::window_size() {
        Ok(size) if size.columns > 0 && size.rows > 0 => {
            Rect::new(0, 0, size.columns.min(1000), size.rows.min(500))
        }
        _ => Rect::new(0, 0, 80, 24),
    }
}

/// Sends text to the terminal's clipboard with OSC 52.
pub(super) fn copy_to_clipboard(out: &mut impl Write, text: &str) -> io::Result<()> {
    write!(out, "\x1b]52;c;{}\x07", base64::prelude::BASE64_STANDARD.encode(text))
}

#[cfg(test)]
mod tests {
    use ratatui::text::{Line, Span};

    use super::*;
    use crate::tui::tests::buffer_text;
    use crate::tui::theme;
    use crate::tui::widgets::to_u16;

    #[test]
    fn a_typed_letter_costs_few_bytes_and_no_change_costs_nothing() {
        let mut output = Output::new(Rect::new(0, 0, 20, 2)).unwrap();
        let mut sent = |text: &str| {
            let mut bytes = Vec::new();
            let draw = |frame: &mut Frame| {
                frame.render_widget(text, frame.area());
                frame.set_cursor_position((to_u16(text.chars().count()), 0));
            };
            output.draw(&mut bytes, draw).unwrap();
            String::from_utf8(bytes).unwrap()
        };
        sent("Nuši");
        let letter = sent("Nušić");
        assert!(letter.contains('ć') && !letter.contains('š') && letter.len() < 50, "{letter:?}");
        assert_eq!(sent("Nušić"), "");
    }

    #[test]
    fn a_terminal_shows_each_frame_exactly() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut output = Output::new(Rect::new(0, 0, 12, 3)).unwrap();
        let mut terminal = vt100::Parser::new(3.try_into().unwrap(), 12.try_into().unwrap(), 0);
        for _ in 0..500 {
            let (mut bytes, mut expected) = (Vec::new(), String::new());
            let draw = |frame: &mut Frame| {
                for row in frame.area().rows() {
                    let length = random.usize(..=10);
                    let span = |_| {
                        let text = ["a", "č", "c\u{30c}", "日", " ", "  "][random.usize(..6)];
                        let styles = [theme::PLAIN, theme::TAG, theme::SELECTED];
                        Span::styled(text, styles[random.usize(..3)])
                    };
                    frame.render_widget(Line::from_iter((0..length).map(span)), row);
                }
                expected = buffer_text(frame.buffer_mut());
            };
            output.draw(&mut bytes, draw).unwrap();
            terminal.process(&bytes);
            let rows = terminal.screen().rows(0, 12).map(|row| row.trim_end().to_owned() + "\n");
            assert_eq!(rows.collect::<String>(), expected);
        }
    }
}
