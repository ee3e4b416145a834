//! Taking the terminal over, and giving it back as it was however the program ends.

use std::io::{self, IsTerminal, Write};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};
use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::style::{Attribute, SetAttribute};
use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, execute};

use crate::config::Settings;
use crate::tui::Keyboard;
use crate::tui::theme::DisplayOptions;

// Clicks and the wheel only. crossterm's own command also reports every move of the pointer.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1000l";
// Another program may have left the arrows and the keypad in application mode, in which PuTTY swaps
// its arrows with its Ctrl-arrows.
const NORMAL_KEYS: &str = "\x1b[?1l\x1b>";

static TAKEN: AtomicBool = AtomicBool::new(false);

/// What this terminal can do, limited by the user's settings.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Capabilities {
    pub(super) display_options: DisplayOptions,
    pub(crate) keyboard: Keyboard,
    mouse: bool,
}

impl Capabilities {
    /// Fails when there is no terminal that can show a screen.
    pub(crate) fn detect(settings: &Settings) -> Result<Self> {
        ensure!(io::stdin().is_terminal() && io::stdout().is_terminal(), tr!("shell-no-terminal"));
        let kind = std::env::var("TERM").unwrap_or_default();
        ensure!(kind != "dumb", tr!("shell-dumb-terminal"));
        let is_old = kind.starts_with("vt") && !kind.starts_with("vte");
        let no_color = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        Ok(Self {
            display_options: DisplayOptions {
                color: settings.color && !no_color && !is_old && !kind.ends_with("-mono"),
                ascii: settings.ascii || is_old,
            },
            keyboard: Keyboard::detect(settings)?,
            mouse: settings.mouse && !is_old,
        })
    }
}

/// Raw mode also turns flow control off, which lets Ctrl-S and Ctrl-Q through.
pub(super) fn enter(capabilities: Capabilities) -> io::Result<()> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let (report, owner) = (std::panic::take_hook(), std::thread::current().id());
        std::panic::set_hook(Box::new(move |panic| {
            if std::thread::current().id() == owner {
                restore();
            }
            report(panic);
        }));
    });
    terminal::enable_raw_mode()?;
    TAKEN.store(true, Ordering::SeqCst);
    let mut out = io::stdout();
    out.write_all(NORMAL_KEYS.as_bytes())?;
    if capabilities.mouse {
        out.write_all(MOUSE_ON.as_bytes())?;
    }
    execute!(out, terminal::EnterAlternateScreen, terminal::DisableLineWrap, EnableBracketedPaste)
}

pub(super) fn restore() {
    if !TAKEN.swap(false, Ordering::SeqCst) {
        return;
    }
    // After a hang-up all of this fails, and there is nobody left to tell. The screen is cleared
    // for terminals that have no second one.
    let _ = execute!(
        io::stdout(),
        crossterm::style::Print(MOUSE_OFF),
        DisableBracketedPaste,
        SetAttribute(Attribute::Reset),
        Clear(ClearType::All),
        cursor::MoveTo(0, 0),
        terminal::EnableLineWrap,
        terminal::LeaveAlternateScreen,
        cursor::Show,
    );
    let _ = terminal::disable_raw_mode();
}
