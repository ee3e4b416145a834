//! Writes to the store that cannot be made at once.
//!
//! If a colleague has locked the catalogue, the write is tried again until it succeeds or the user
//! presses Esc. Meanwhile the screen says for whom it waits, and the keys that are typed are kept
//! for afterwards. If the file has been removed, the user is asked whether to write it again.

use std::rc::Rc;
use std::time::{Duration, Instant};

use anyhow::Result;
use crossterm::event::KeyCode;

use super::keys::Key;
use super::screen::{Request, ScreenId, Write};
use super::terminal::Event;
use super::widgets::Dialog;
use super::{App, Input};
use crate::store::{FileRemoved, locked_by};

/// The pause between two tries, in which keys are read and the screen is drawn.
const PAUSE: Duration = Duration::from_millis(30);

/// A write that is waiting for the catalogue.
pub(super) struct WaitingWrite {
    screen: ScreenId,
    write: Write,
    /// Why the last try failed.
    error: anyhow::Error,
    pub(super) next_try: Instant,
    /// The rest of the macro that made the write.
    pub(super) macro_inputs: Vec<Input>,
    typed: Vec<Event>,
}

impl App {
    pub(super) fn try_write(&mut self, id: ScreenId, write: Write) {
        let mut waiting = None;
        self.call_as(id, |screen, ctx| -> Result<()> {
            let Err(error) = write(screen, ctx) else { return Ok(()) };
            if let Some(who) = locked_by(&error) {
                ctx.inform(format!(
                    "{} {}",
                    tr!("catalog-waiting-for", who = who),
                    tr!("wait-how", key = "Esc")
                ));
                let (next_try, macro_inputs, typed) = (Instant::now() + PAUSE, vec![], vec![]);
                waiting =
                    Some(WaitingWrite { screen: id, write, error, next_try, macro_inputs, typed });
            } else if error.is::<FileRemoved>() {
                let text = format!("{error} {}", tr!("removed-question"));
                let dialog = Dialog::new(tr!("removed-title"), &text)
                    .cancel(tr!("removed-leave"))
                    .choice(tr!("removed-write"), ());
                ctx.warn(error.to_string());
                ctx.ask_then(dialog, move |(), ctx| {
                    ctx.store.recreate_file()?;
                    ctx.request(Request::Write(Rc::clone(&write)));
                    Ok(())
                });
            } else {
                return Err(error);
            }
            Ok(())
        });
        self.waiting = waiting;
    }

    /// Tries the waiting write again if it is time. Once it has ended, the kept input follows.
    pub(super) fn retry_write(&mut self, now: Instant) {
        let Some(last) = self.waiting.take_if(|it| it.next_try <= now) else { return };
        self.ctx.status = None;
        self.try_write(last.screen, last.write);
        if let Some(waiting) = &mut self.waiting {
            (waiting.macro_inputs, waiting.typed) = (last.macro_inputs, last.typed);
            return;
        }
        self.refresh_top();
        if !self.ctx.is_warning() {
            drop(self.replay(last.macro_inputs));
        }
        // The user has not seen the outcome yet, so the kept keys must not clear it.
        let outcome = self.ctx.status.take();
        last.typed.into_iter().for_each(|event| self.event(event));
        self.ctx.status = self.ctx.status.take().or(outcome);
    }

    /// Keeps an event until the write has ended. Esc gives the write up, and any that the kept keys
    /// would have to wait for too.
    pub(super) fn event_while_waiting(&mut self, event: Event) {
        if !matches!(event, Event::Key(key) if key == Key::plain(KeyCode::Esc)) {
            if let Some(waiting) = &mut self.waiting {
                waiting.typed.push(event);
            }
            return;
        }
        let Some(WaitingWrite { error, typed, .. }) = self.waiting.take() else { return };
        for event in typed {
            self.event(event);
            self.waiting = None;
        }
        self.ctx.warn(format!("{error:#}"));
    }
}
