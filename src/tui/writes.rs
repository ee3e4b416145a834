//! Writes to the store that cannot be made at once.
//!
//! If a colleague has locked the catalogue, the write is tried again until it succeeds or the user
//! presses Esc. It keeps its place in the queue of writers. Meanwhile the screen says for whom it
//! waits, and the keys that are typed are kept for afterwards. They are used only on the screen that
//! they were typed for.
//!
//! If the file has been removed, the user is asked whether to write it again.

use std::rc::Rc;
use std::time::{Duration, Instant};

use anyhow::Result;
use crossterm::event::KeyCode;

use super::context::{Request, ScreenId, Write};
use super::input::Playback;
use super::keys::Key;
use super::terminal::Event;
use super::widgets::Dialog;
use super::{App, Command};
use crate::catalog::{Place, from_place};
use crate::store::{FileRemoved, locked_by};

/// The pause between two tries, in which keys are read and the screen is drawn.
const PAUSE: Duration = Duration::from_millis(2);
/// How long the editor sleeps in the queue before it reads keys again. Its turn wakes it at once.
const SLEEP_IN_QUEUE: Duration = Duration::from_millis(200);
/// A try checks the record again, and hundreds of waiting editors would take the processor from the
/// one that is writing. So before its turn an editor tries only this often.
const BETWEEN_EARLY_TRIES: Duration = Duration::from_secs(1);

/// A write that is waiting for the catalogue.
pub(super) struct WaitingWrite {
    screen: ScreenId,
    write: Write,
    /// Why the last try failed.
    error: anyhow::Error,
    pub(super) next_try: Instant,
    place: Option<Place>,
    /// The rest of the macro that made the write.
    pub(super) rest_of_macro: Playback,
    typed: Vec<Event>,
    /// It is a plain save, so the kept keys were typed for the form that is on the screen now.
    stays_in_form: bool,
}

impl App {
    pub(super) fn try_write(&mut self, id: ScreenId, write: Write) {
        self.try_write_from(None, id, write);
    }

    fn try_write_from(&mut self, place: Option<Place>, id: ScreenId, write: Write) {
        let (mut waiting, stays_in_form) = (None, self.last_command == Some(Command::Save));
        self.call_as(id, |screen, ctx| -> Result<()> {
            let (written, place) = from_place(place, || write(screen, ctx));
            let Err(error) = written else { return Ok(()) };
            if let Some(who) = locked_by(&error) {
                ctx.inform(format!(
                    "{} {}",
                    tr!("catalog-waiting-for", who = who),
                    tr!("wait-how", key = "Esc")
                ));
                let (next_try, rest_of_macro, typed) =
                    (Instant::now() + PAUSE, Playback::default(), vec![]);
                waiting = Some(WaitingWrite {
                    screen: id,
                    write,
                    error,
                    next_try,
                    place,
                    rest_of_macro,
                    typed,
                    stays_in_form,
                });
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
        let is_early = now < last.next_try + BETWEEN_EARLY_TRIES;
        if is_early && last.place.as_ref().is_some_and(|it| !it.wait_for_turn(SLEEP_IN_QUEUE)) {
            self.waiting = Some(last);
            return;
        }
        let screens = self.screen_count();
        self.ctx.status = None;
        self.try_write_from(last.place, last.screen, last.write);
        if let Some(waiting) = &mut self.waiting {
            (waiting.rest_of_macro, waiting.typed) = (last.rest_of_macro, last.typed);
            return;
        }
        self.refresh_top();
        if !self.ctx.is_warning() {
            drop(self.replay(last.rest_of_macro));
        }
        // A refusal has moved the cursor, and a new screen, such as a conflict, has not been seen.
        if self.ctx.is_warning() || self.screen_count() > screens {
            return self.name_unused(&last.typed);
        }
        // The user has not seen the outcome yet, so the kept keys must not clear it.
        let mut outcome = self.ctx.status.take();
        if let Some(outcome) =
            outcome.as_mut().filter(|_| last.stays_in_form && !last.typed.is_empty())
        {
            outcome.text = format!("{} {}", outcome.text, tr!("wait-typed-later"));
        }
        last.typed.into_iter().for_each(|event| self.event(event));
        self.ctx.status = self.ctx.status.take().or(outcome);
    }

    /// Keeps an event until the write has ended. Esc gives the write up.
    pub(super) fn event_while_waiting(&mut self, event: Event) {
        match (&mut self.waiting, event) {
            (_, Event::Key(key)) if key == Key::plain(KeyCode::Esc) => self.give_up_waiting(),
            (Some(waiting), event) => waiting.typed.push(event),
            (None, _) => {}
        }
    }

    /// Gives up the waiting write, and any that the kept keys would have to wait for too.
    pub(super) fn give_up_waiting(&mut self) {
        let Some(WaitingWrite { error, typed, stays_in_form, place, .. }) = self.waiting.take()
        else {
            return;
        };
        drop(place);
        let (mut is_same_form, mut unused) = (stays_in_form, Vec::new());
        for event in typed {
            if is_same_form {
                self.event(event);
                is_same_form = self.waiting.take().is_none_or(|next| next.stays_in_form);
            } else {
                unused.push(event);
            }
        }
        self.ctx.warn(format!("{error:#}"));
        self.name_unused(&unused);
    }

    /// Adds to the message that these keys were not used, with the text that they would have typed.
    fn name_unused(&mut self, events: &[Event]) {
        if events.is_empty() {
            return;
        }
        let text = events.iter().map(|event| match event {
            Event::Key(key) => key.typed().map_or_else(|| format!("<{key}>"), String::from),
            Event::Paste(text) => text.clone(),
            _ => String::new(),
        });
        let unused = tr!("wait-keys-unused", keys = text.collect::<String>());
        let before = self.ctx.status.take().map(|it| it.text + " ").unwrap_or_default();
        self.ctx.warn(before + &unused);
    }
}
