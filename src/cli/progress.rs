//! The line on a terminal's standard error that shows how far long work has come.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Work that is over sooner than this shows no progress.
const MOMENT: Duration = Duration::from_millis(400);
const BETWEEN_UPDATES: Duration = Duration::from_millis(100);
/// With its bar, a label this long still leaves the line unwrapped.
const LONGEST_LABEL: usize = 30;

static IS_SHOWN: AtomicBool = AtomicBool::new(false);

/// The line is erased when this is dropped.
pub(super) struct ProgressLine {
    /// When to draw it next; never, if standard error is not a terminal.
    due: Option<Instant>,
}

impl ProgressLine {
    pub(super) fn new() -> Self {
        Self { due: io::stderr().is_terminal().then(|| Instant::now() + MOMENT) }
    }

    /// Draws the label and the state, if it is time to. Of a long label, the end is shown.
    pub(super) fn update(&mut self, label: &str, state: impl FnOnce() -> String) {
        if self.due.is_none_or(|due| Instant::now() < due) {
            return;
        }
        let skipped = label.chars().count().saturating_sub(LONGEST_LABEL);
        let label: String = label.chars().skip(skipped).collect();
        let line = format!("\r{} {}\x1b[K", crate::letters::printable(&label), state());
        self.due = Some(Instant::now() + BETWEEN_UPDATES);
        IS_SHOWN.store(true, Ordering::Relaxed);
        // With standard error gone there is nobody to show it to.
        let _ = io::stderr().write_all(line.as_bytes());
    }

    /// Erases the line before other output. The line comes back with the next update.
    pub(super) fn erase() {
        if IS_SHOWN.swap(false, Ordering::Relaxed) {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        Self::erase();
    }
}

/// `[#####               ] 25%`
pub(super) fn bar(share: f64) -> String {
    let share = share.clamp(0.0, 1.0);
    format!("[{:<20}] {:.0}%", "#".repeat((share * 20.0) as usize), share * 100.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bar_never_outgrows_its_brackets() {
        assert_eq!(bar(0.25), "[#####               ] 25%");
        assert_eq!(bar(1.3), "[####################] 100%");
    }
}
