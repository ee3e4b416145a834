//! The terminal that the keys come from, and which keys it can send.

use std::time::Duration;

use anyhow::{Context as _, Result};
use crossterm::event::{KeyCode, KeyModifiers};

use super::Key;
use crate::config::Settings;

const KIND_VARIABLE: &str = "MASKA_TERMINAL";
const WAIT_VARIABLE: &str = "MASKA_ESCAPE_WAIT";
/// The shortest and the longest wait after Esc that can be set, in milliseconds.
const WAIT_RANGE: std::ops::RangeInclusive<u64> = 10..=5000;

/// Terminals of different kinds send the same bytes for different keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TerminalKind {
    /// xterm and those that follow it, such as Konsole, GNOME Terminal and Windows Terminal.
    Xterm,
    Putty,
    /// The Linux console.
    Linux,
    Rxvt,
}

impl TerminalKind {
    /// Its name in the settings.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Xterm => "xterm",
            Self::Putty => "putty",
            Self::Linux => "linux",
            Self::Rxvt => "rxvt",
        }
    }

    /// Reads a value of TERM, such as `putty-256color` or `screen.linux`.
    fn of_term(term: &str) -> Option<Self> {
        let outer = term.strip_prefix("screen").and_then(|it| it.split_once('.'));
        let name = outer.map_or(term, |(_, outer)| outer).to_ascii_lowercase();
        let kinds = [Self::Xterm, Self::Putty, Self::Linux, Self::Rxvt].map(|it| (it.name(), it));
        let mut all = kinds.into_iter().chain([("konsole", Self::Xterm), ("vte", Self::Xterm)]);
        all.find(|(start, _)| name.starts_with(start)).map(|(_, kind)| kind)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Keyboard {
    pub(crate) kind: TerminalKind,
    /// The kind comes from the settings or from `MASKA_TERMINAL`, and not from TERM.
    pub(crate) is_named: bool,
    /// GNU screen may lie between, and keeps Ctrl-A for itself.
    pub(crate) in_screen: bool,
    /// tmux may lie between, and keeps Ctrl-B for itself.
    pub(crate) in_tmux: bool,
    /// How long an Esc may still turn out to be the first byte of another key.
    pub(crate) escape_wait: Duration,
}

impl Default for Keyboard {
    fn default() -> Self {
        Self {
            kind: TerminalKind::Xterm,
            is_named: false,
            in_screen: false,
            in_tmux: false,
            escape_wait: Duration::from_millis(Settings::ESCAPE_WAIT),
        }
    }
}

impl Keyboard {
    pub(crate) fn detect(settings: &Settings) -> Result<Self> {
        Self::with_variables(settings, |name| std::env::var(name).ok().filter(|it| !it.is_empty()))
    }

    pub(in crate::tui) fn with_variables(
        settings: &Settings,
        variable: impl Fn(&str) -> Option<String>,
    ) -> Result<Self> {
        let chosen = |name: &str, key: &str, setting: String| match variable(name) {
            Some(value) => (name.to_owned(), value),
            None => (format!("{}: {key}", Settings::FILE), setting),
        };
        let (place, value) = chosen(KIND_VARIABLE, "terminal", settings.terminal.clone());
        let unknown = || tr!("terminal-no-such-kind", place = place, value = value);
        let named = (value != "auto").then(|| TerminalKind::of_term(&value).with_context(unknown));
        let named = named.transpose()?;

        let (place, value) = chosen(WAIT_VARIABLE, "escape-wait", settings.escape_wait.to_string());
        let wait = value.parse().ok().filter(|wait| WAIT_RANGE.contains(wait));
        let wait = wait.with_context(|| tr!("terminal-bad-wait", place = place, value = value))?;

        // tmux may call itself screen too, and SSH passes TERM on but not STY or TMUX.
        let term = variable("TERM").unwrap_or_default();
        let (has_sty, has_tmux) = (variable("STY").is_some(), variable("TMUX").is_some());
        let may_be_either = term.starts_with("screen") && !has_sty && !has_tmux;
        Ok(Self {
            kind: named.or(TerminalKind::of_term(&term)).unwrap_or(TerminalKind::Xterm),
            is_named: named.is_some(),
            in_screen: has_sty || may_be_either,
            in_tmux: has_tmux || term.starts_with("tmux") || may_be_either && !term.contains('.'),
            escape_wait: Duration::from_millis(wait),
        })
    }

    pub(crate) fn is_multiplexed(self) -> bool {
        self.in_screen || self.in_tmux
    }

    /// Whether the key arrives as itself, with the terminal's default settings.
    pub(crate) fn can_send(self, key: Key) -> bool {
        let held = key.modifiers - KeyModifiers::ALT;
        let (is_ctrl, is_shift) = (held == KeyModifiers::CONTROL, held == KeyModifiers::SHIFT);
        match (self.kind, key.code) {
            (_, KeyCode::Char('a')) if is_ctrl => !self.in_screen,
            (_, KeyCode::Char('b')) if is_ctrl => !self.in_tmux,
            _ if held.is_empty() => true,
            (_, KeyCode::Char(_) | KeyCode::Tab) | (TerminalKind::Xterm, _) => true,
            // In PuTTY and rxvt, Shift-F1 and Shift-F2 are F11 and F12.
            (TerminalKind::Rxvt, code) => !(is_shift && matches!(code, KeyCode::F(1 | 2))),
            (TerminalKind::Putty, KeyCode::F(number)) => is_shift && (3..=10).contains(&number),
            (TerminalKind::Linux, KeyCode::F(number)) => is_shift && number <= 8,
            (TerminalKind::Putty, KeyCode::Up | KeyCode::Down | KeyCode::Left | KeyCode::Right) => {
                is_ctrl && !self.is_multiplexed()
            }
            (TerminalKind::Putty | TerminalKind::Linux, _) => false,
        }
    }

    /// The keyboard that this TERM stands for, with the default settings.
    #[cfg(test)]
    pub(crate) fn of_term(term: &str) -> Self {
        Self::with_variables(&Settings::default(), |name| (name == "TERM").then(|| term.into()))
            .unwrap()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn term_names_the_kind_and_the_multiplexer() {
        for (term, kind, in_screen, in_tmux) in [
            ("xterm-256color", "xterm", false, false),
            ("putty-256color", "putty", false, false),
            ("rxvt-unicode-256color", "rxvt", false, false),
            ("screen.linux", "linux", true, false),
            ("screen-bce.rxvt", "rxvt", true, false),
            ("screen-256color", "xterm", true, true),
            ("tmux-256color", "xterm", false, true),
            ("foot", "xterm", false, false),
        ] {
            let found = Keyboard::of_term(term);
            assert_eq!(
                (found.kind.name(), found.in_screen, found.in_tmux),
                (kind, in_screen, in_tmux),
                "{term}"
            );
        }
    }

    #[test]
    fn a_variable_wins_over_the_setting_and_that_over_term() {
        let mut settings = Settings::default();
        settings.terminal = "putty".to_owned();
        let with = |name: &str, value: &str| {
            Keyboard::with_variables(&settings, |asked| (asked == name).then(|| value.into()))
        };
        assert_eq!(with("TERM", "xterm").unwrap().kind, TerminalKind::Putty);
        assert_eq!(with(KIND_VARIABLE, "linux").unwrap().kind, TerminalKind::Linux);
        assert_eq!(with(WAIT_VARIABLE, "50").unwrap().escape_wait.as_millis(), 50);
        for (name, wrong) in [(KIND_VARIABLE, "puty"), (WAIT_VARIABLE, "0"), (WAIT_VARIABLE, "1s")]
        {
            let error = with(name, wrong).unwrap_err().to_string();
            assert!(error.contains(name) && error.contains(wrong), "{error}");
        }
    }
}
