//! The application: a stack of screens, and the way from an event to the top one.

use std::time::Instant;

use anyhow::Result;
use crossterm::event::{KeyCode, KeyModifiers};
use ratatui::Frame;
use ratatui::widgets::{Paragraph, Wrap};

use super::context::{Callback, Request, ScreenId};
use super::escape::is_on_the_keyboard;
use super::form::RecordForm;
use super::input::{Playback, one_line};
use super::keys::{Key, KeyMatch};
use super::status_bar::StatusBar;
use super::terminal::Event;
use super::writes::WaitingWrite;
use crate::limits;
use crate::store::without_waiting;
use crate::tui::{Command, Context, InMacros, Input, KeymapSection, Screen};

const ROWS_PER_WHEEL_STEP: usize = 3;

struct Layer {
    id: ScreenId,
    screen: Box<dyn Screen>,
    /// The screen that is waiting for this one's answer, and what it will do with it.
    asker: Option<(ScreenId, Callback)>,
    next_tick: Option<Instant>,
    /// Another screen has covered it since its last `on_show`.
    was_covered: bool,
}

pub(crate) struct App {
    pub(crate) ctx: Context,
    stack: Vec<Layer>,
    last_id: usize,
    /// The keys pressed so far of a sequence such as Ctrl-X Ctrl-S.
    pressed: Vec<Key>,
    /// How many screens were open when the last key came.
    pub(super) screens_before_key: usize,
    status_bar: StatusBar,
    pub(super) waiting: Option<WaitingWrite>,
    pub(super) last_command: Option<Command>,
}

impl App {
    /// An application with the screens that `start` opens.
    pub(crate) fn new(
        mut ctx: Context,
        start: impl FnOnce(&mut Context) -> Result<()>,
    ) -> Result<Self> {
        start(&mut ctx)?;
        let mut app = Self {
            ctx,
            stack: Vec::new(),
            last_id: 0,
            pressed: Vec::new(),
            screens_before_key: 0,
            status_bar: StatusBar::default(),
            waiting: None,
            last_command: None,
        };
        app.process_requests();
        match app.ctx.status.take_if(|_| app.stack.is_empty()) {
            Some(message) => Err(anyhow::Error::msg(message.text)),
            None => {
                app.ctx.mention_other_profile();
                Ok(app)
            }
        }
    }

    pub(super) fn is_done(&self) -> bool {
        self.stack.is_empty()
    }

    pub(super) fn screen_count(&self) -> usize {
        self.stack.len()
    }

    /// When a screen next wants a tick.
    pub(super) fn deadline(&self) -> Option<Instant> {
        let next_try = self.waiting.as_ref().map(|waiting| waiting.next_try);
        self.stack.iter().filter_map(|layer| layer.next_tick).chain(next_try).min()
    }

    pub(super) fn tick(&mut self, now: Instant, woken: bool) {
        let is_due = |layer: &mut Layer| {
            (layer.next_tick.take_if(|next_tick| *next_tick <= now).is_some() || woken)
                .then_some(layer.id)
        };
        for id in self.stack.iter_mut().filter_map(is_due).collect::<Vec<_>>() {
            self.call(id, |screen, ctx| screen.tick(ctx));
        }
        self.process_requests();
        self.retry_write(now);
    }

    /// Lets every screen write its draft, even if one of them fails.
    pub(super) fn interrupt(&mut self) -> Result<()> {
        let outcomes: Vec<_> =
            self.stack.iter_mut().map(|layer| layer.screen.on_interrupt(&mut self.ctx)).collect();
        outcomes.into_iter().collect()
    }

    /// The program is ending, so the keys that were kept during a wait go into the drafts too.
    pub(super) fn end(&mut self) -> Result<()> {
        self.interrupt()?;
        self.give_up_waiting();
        self.interrupt()
    }

    pub(super) fn event(&mut self, event: Event) {
        if self.waiting.is_some() {
            return self.event_while_waiting(event);
        }
        self.ctx.status = None;
        match event {
            Event::Key(key) => self.key(key),
            Event::AltOrEsc { key, typed_after } => self.alt_or_esc(key, typed_after),
            Event::LateKey(key) => self.late_key(key),
            Event::Paste(text) if text.len() > limits::PASTE_BYTES => {
                self.ctx.warn(tr!("limit-paste", limit = limits::PASTE_BYTES / limits::MEGABYTE));
            }
            Event::Paste(text) if self.top_form().is_some() => self.send(Input::PasteLines(text)),
            Event::Paste(text) => self.send(Input::Paste(one_line(&text))),
            Event::Click(position) => match self.status_bar.hint_at(position) {
                Some(command) => self.send(Input::Command(command)),
                None => self.send(Input::Click(position)),
            },
            Event::Wheel { down } => {
                let command = if down { Command::Down } else { Command::Up };
                (0..ROWS_PER_WHEEL_STEP).for_each(|_| self.send(Input::Command(command)));
            }
            Event::Garbled => self.ctx.warn(tr!("shell-not-utf8")),
        }
    }

    /// Draws the topmost full screen, the boxes over it, and the status bar.
    pub(super) fn draw(&mut self, frame: &mut Frame) {
        let Some(top) = self.stack.last() else { return };
        let window = frame.area();
        if window.width < 20 || window.height < 4 {
            let message = Paragraph::new(tr!("shell-too-small")).wrap(Wrap { trim: true });
            return frame.render_widget(message, window);
        }
        self.ctx.top = top.id;
        let area = self.status_bar.draw(frame, &*top.screen, &self.ctx);
        let first = self.stack.iter().rposition(|layer| !layer.screen.is_overlay()).unwrap_or(0);
        for layer in &mut self.stack[first..] {
            self.ctx.caller = layer.id;
            layer.screen.draw(frame, area, &self.ctx);
        }
    }

    /// The open record, if that is what the user is typing in.
    pub(super) fn top_form(&self) -> Option<&RecordForm> {
        let top =
            self.stack.last().filter(|it| it.screen.keymap_section() == KeymapSection::Record);
        top?.screen.find()
    }

    fn key(&mut self, key: Key) {
        self.screens_before_key = self.stack.len();
        let Some(top) = self.stack.last() else { return };
        if let Some(letter) = key.typed().filter(|_| self.pressed.is_empty()) {
            if self.ctx.cyrillic.is_on && !top.screen.types_latin() {
                return self
                    .ctx
                    .cyrillic
                    .convert(letter)
                    .into_iter()
                    .for_each(|input| self.deliver(input));
            }
            return self.send(Input::Char(letter));
        }
        let mut pressed = std::mem::take(&mut self.pressed);
        pressed.push(key);
        let names = pressed.iter().map(Key::to_string).collect::<Vec<_>>().join(" ");
        let section = top.screen.keymap_section();
        match self.ctx.keymap.meaning(&pressed, section) {
            // In the form Enter is one more key for the next row. In the text it starts a line.
            KeyMatch::Command(Command::Next)
                if key.code == KeyCode::Enter
                    && self.top_form().is_some_and(RecordForm::is_text) =>
            {
                self.send(Input::Command(Command::NewLine));
            }
            KeyMatch::Command(command) => self.send(Input::Command(command)),
            KeyMatch::Unfinished => {
                self.ctx.inform(format!("{names} …"));
                self.pressed = pressed;
            }
            // Alt with a sign is AltGr typing it, and Alt with an arrow is that arrow.
            KeyMatch::Nothing
                if pressed.len() == 1
                    && key.modifiers == KeyModifiers::ALT
                    && !key.code.as_char().is_some_and(is_on_the_keyboard) =>
            {
                self.key(Key::plain(key.code))
            }
            KeyMatch::Nothing if key.code == KeyCode::Esc => {}
            KeyMatch::Nothing => self.warn_of_unbound(&names),
        }
    }

    pub(super) fn warn_of_unbound(&mut self, keys: &str) {
        let help = self.ctx.key_for(Command::Help, self.keymap_section());
        self.ctx.warn(tr!("keys-unbound", key = keys, help = help));
    }

    pub(super) fn keymap_section(&self) -> KeymapSection {
        self.stack.last().map_or(KeymapSection::List, |top| top.screen.keymap_section())
    }

    fn send(&mut self, input: Input) {
        self.ctx.cyrillic.interrupt();
        self.pressed.clear();
        self.deliver(input);
    }

    fn deliver(&mut self, input: Input) {
        let Some(top) = self.stack.last() else { return };
        let is_recorded = match input {
            Input::Command(command) => command.in_macros() != InMacros::Never,
            Input::Char(_) | Input::Paste(_) | Input::PasteLines(_) => true,
            Input::Click(_) => false,
        };
        if let Some(recording) = &mut self.ctx.recording
            && is_recorded
            && top.screen.is_recorded()
        {
            recording.push(input.clone());
        }
        if let Input::Command(command) = input {
            self.last_command = Some(command);
        }
        self.call(top.id, |screen, ctx| match input {
            Input::Command(command) => command.run(screen, ctx),
            input => screen.handle(input, ctx),
        });
        self.process_requests();
    }

    /// Runs `work` on a screen, if that is still open.
    fn call(
        &mut self,
        id: ScreenId,
        work: impl FnOnce(&mut dyn Screen, &mut Context) -> Result<()>,
    ) {
        self.call_as(id, |screen, ctx| screen.map_or(Ok(()), |screen| work(screen, ctx)));
    }

    /// Runs `work` on behalf of a screen that may have closed, and shows its error as a warning.
    pub(super) fn call_as(
        &mut self,
        id: ScreenId,
        work: impl FnOnce(Option<&mut dyn Screen>, &mut Context) -> Result<()>,
    ) {
        self.ctx.top = self.stack.last().map(|top| top.id).unwrap_or_default();
        self.ctx.caller = id;
        let layer = self.stack.iter_mut().find(|layer| layer.id == id);
        let mut screen = layer.map(|layer| &mut *layer.screen);
        if let Some(form) = screen.as_mut().and_then(|screen| screen.find_mut::<RecordForm>()) {
            without_waiting(|| form.set_input_source(self.ctx.input_source(), &self.ctx));
        }
        if let Err(error) = without_waiting(|| work(screen, &mut self.ctx)) {
            self.ctx.warn(format!("{error:#}"));
        }
    }

    /// The uppermost screen of this type.
    #[cfg(test)]
    pub(super) fn top<S: Screen>(&self) -> Option<&S> {
        self.stack.iter().rev().find_map(|layer| layer.screen.find())
    }

    /// Has the top screen read its records again, as when a box over it closes.
    pub(super) fn refresh_top(&mut self) {
        if let Some(top) = self.stack.last_mut() {
            top.was_covered = true;
        }
        self.process_requests();
    }

    /// Carries out what the screens have asked for, and what they ask for in turn.
    fn process_requests(&mut self) {
        loop {
            while let Some((id, request)) = self.ctx.requests.pop_front() {
                self.process_request(id, request);
            }
            let Some(top) = self.stack.last_mut().filter(|top| top.was_covered) else { return };
            top.was_covered = false;
            let id = top.id;
            self.call(id, |screen, ctx| screen.on_show(ctx));
        }
    }

    fn process_request(&mut self, id: ScreenId, request: Request) {
        let place = self.stack.iter().position(|layer| layer.id == id);
        match (request, place) {
            (Request::Open(screen, callback), _) => {
                self.insert(self.stack.len(), screen, callback.map(|callback| (id, callback)))
            }
            (Request::Replace(screen), Some(place)) => {
                let asker = self.stack.remove(place).asker;
                self.insert(place, screen, asker);
            }
            (Request::Close, Some(place)) => {
                if let Some((asker, callback)) = self.stack.remove(place).asker {
                    self.call_as(asker, callback);
                }
            }
            (Request::Tick(delay), Some(place)) => {
                let next_tick = &mut self.stack[place].next_tick;
                *next_tick = next_tick.iter().copied().chain([Instant::now() + delay]).min();
            }
            (Request::Write(write), _) => self.try_write(id, write),
            (Request::Send(input), _) => self.send(input),
            (Request::Replay(playback, None), _) => drop(self.replay(playback)),
            (Request::Replay(playback, Some(callback)), Some(place)) => {
                let recording = self.ctx.recording.take();
                let mut outcome = self.replay(playback);
                (self.ctx.recording, self.ctx.status) = (recording, None);
                if self.stack.len() > place + 1 {
                    self.stack.truncate(place + 1);
                    outcome = outcome.and(Err(tr!("macro-left-open")));
                }
                self.call(id, |screen, ctx| callback(screen, outcome, ctx));
            }
            // The screen that made the request has closed since.
            (_, None) => {}
        }
    }

    fn insert(
        &mut self,
        place: usize,
        screen: Box<dyn Screen>,
        asker: Option<(ScreenId, Callback)>,
    ) {
        self.stack[..place].iter_mut().for_each(|layer| layer.was_covered = true);
        if let Some(status) = &mut self.ctx.status {
            status.keeps_hints = screen.keymap_section() == KeymapSection::List;
        }
        self.last_id += 1;
        let id = ScreenId(self.last_id);
        self.stack.insert(place, Layer { id, screen, asker, next_tick: None, was_covered: false });
        self.call(id, |screen, ctx| screen.on_show(ctx));
    }

    pub(super) fn replay(&mut self, Playback { inputs, source }: Playback) -> Result<(), String> {
        let later = std::mem::take(&mut self.ctx.requests);
        let outer = self.ctx.playing.replace(source);
        let outcome = inputs.into_iter().try_for_each(|input| {
            if let Some(waiting) = &mut self.waiting {
                waiting.rest_of_macro.source = source;
                waiting.rest_of_macro.inputs.push(input);
                return Ok(());
            }
            self.ctx.status = None;
            self.send(input);
            let warning = self.ctx.status.as_ref().filter(|status| status.is_warning);
            warning.map_or(Ok(()), |warning| Err(warning.text.clone()))
        });
        (self.ctx.requests, self.ctx.playing) = (later, outer);
        // A form learns that the macro has ended when it is next called, which must be before it
        // is drawn.
        if let Some(top) = self.stack.last() {
            self.call(top.id, |_, _| Ok(()));
        }
        outcome
    }
}
