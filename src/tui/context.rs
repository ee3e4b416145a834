//! The [`Context`] through which a screen reaches the rest of the application.
//!
//! A screen never changes the stack of screens itself. It queues a [`Request`], which the
//! application carries out after the screen's method has returned.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;

use super::input::Playback;
use super::keys::CyrillicSwitch;
use super::{Command, Input, Keymap, KeymapSection, Question, Screen, Waker};
use crate::crosswalk::Crosswalks;
use crate::editor::InputSource;
use crate::practice::Practice;
use crate::record::Field;
use crate::store::{Opened, Origin, Store, UserData};

/// Runs when a question closes. It gets the screen that asked, if that is still open.
pub(super) type Callback = Box<dyn FnOnce(Option<&mut dyn Screen>, &mut Context) -> Result<()>>;

/// Runs when replayed input has ended, and gets the warning that stopped it, if any.
pub(super) type ReplayCallback =
    Box<dyn FnOnce(&mut dyn Screen, Result<(), String>, &mut Context) -> Result<()>>;

/// A change to the store, which may be tried several times. It gets the screen that asked for it.
pub(super) type Write = Rc<dyn Fn(Option<&mut dyn Screen>, &mut Context) -> Result<()>>;

pub(super) enum Request {
    Write(Write),
    Open(Box<dyn Screen>, Option<Callback>),
    Replace(Box<dyn Screen>),
    Close,
    Tick(Duration),
    Send(Input),
    Replay(Playback, Option<ReplayCallback>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TerminalRequest {
    Redraw,
    Suspend,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ScreenId(pub(super) usize);

/// A message on the bottom line. It stays until the next key.
pub(super) struct Status {
    pub(super) text: String,
    pub(super) is_warning: bool,
    /// The hints stay visible under the message, because a screen has just opened.
    pub(super) keeps_hints: bool,
}

/// The application as a screen sees it.
pub(crate) struct Context {
    pub(crate) practice: Arc<Practice>,
    pub(crate) store: Store,
    pub(crate) user: UserData,
    /// What was saved last, for the list that the user comes back to.
    pub(super) last_saved: Option<Origin>,
    pub(super) last_deleted: Option<Opened>,
    /// The fields that were last copied or cut, in any record.
    pub(crate) copied: Vec<Field>,
    pub(super) keymap: Keymap,
    pub(super) status: Option<Status>,
    /// Text on its way to the terminal's clipboard.
    pub(super) clipboard: Option<String>,
    pub(super) recording: Option<Vec<Input>>,
    /// The kind of macro that is being played.
    pub(super) playing: Option<InputSource>,
    pub(super) cyrillic: CyrillicSwitch,
    pub(super) terminal_request: Option<TerminalRequest>,
    /// A program that is to have the terminal next.
    pub(super) program: Option<super::program::Program>,
    /// The screen whose method is running.
    pub(super) caller: ScreenId,
    pub(super) top: ScreenId,
    pub(super) requests: VecDeque<(ScreenId, Request)>,
    waker: Waker,
    crosswalks: OnceCell<Crosswalks>,
}

impl Context {
    pub(crate) fn new(
        practice: Arc<Practice>,
        store: Store,
        keymap: Keymap,
        data_folder: PathBuf,
    ) -> Result<Self> {
        Ok(Self {
            practice,
            store,
            user: UserData { folder: data_folder },
            last_saved: None,
            last_deleted: None,
            copied: Vec::new(),
            keymap,
            status: None,
            clipboard: None,
            recording: None,
            playing: None,
            cyrillic: CyrillicSwitch::default(),
            terminal_request: None,
            program: None,
            caller: ScreenId::default(),
            top: ScreenId::default(),
            requests: VecDeque::new(),
            waker: Waker::new()?,
            crosswalks: OnceCell::new(),
        })
    }

    /// They are kept, so that their tables are read only once.
    pub(crate) fn crosswalks(&self) -> &Crosswalks {
        self.crosswalks.get_or_init(|| Crosswalks::new(&self.practice))
    }

    /// Tells the user that something was done.
    pub(crate) fn inform(&mut self, text: impl Into<String>) {
        self.status = Some(Status { text: text.into(), is_warning: false, keeps_hints: false });
    }

    /// Tells the user why something was not done. It also stops a macro.
    pub(crate) fn warn(&mut self, text: impl Into<String>) {
        self.status = Some(Status { text: text.into(), is_warning: true, keeps_hints: false });
    }

    /// Adds to the message that the profile in force is not the catalogue's own, if it is not.
    pub(crate) fn mention_other_profile(&mut self) {
        let named = &self.practice.definitions.profile.name;
        let own = self.store.catalog().ok().and_then(|catalog| catalog.own_profile().ok());
        let Some(own) = own.filter(|own| own != named) else { return };
        let notice = tr!("form-other-profile", own = own, named = named);
        let empty = || Status { text: String::new(), is_warning: false, keeps_hints: true };
        self.status.get_or_insert_with(empty);
        self.add_to_message(notice);
    }

    /// Tells the user something after the message that the same key has given, if any.
    pub(crate) fn add_to_message(&mut self, notice: String) {
        match &mut self.status {
            Some(status) if status.text.contains(&notice) => {}
            Some(status) if status.text.is_empty() => status.text = notice,
            Some(status) => status.text = format!("{} {notice}", status.text),
            None => self.inform(notice),
        }
    }

    /// Shows a warning in front of the message that is there, if any.
    pub(crate) fn warn_first(&mut self, text: String) {
        let earlier = self.status.replace(Status { text, is_warning: true, keeps_hints: true });
        earlier.into_iter().for_each(|status| self.add_to_message(status.text));
    }

    /// Whether a warning is on the screen.
    pub(crate) fn is_warning(&self) -> bool {
        self.status.as_ref().is_some_and(|status| status.is_warning)
    }

    /// How to give a command, for use in a sentence: `F2`, or else its place in the palette.
    pub(crate) fn key_for(&self, command: Command, section: KeymapSection) -> String {
        let key = |command| self.keymap.keys_for(command, section).next().map(ToString::to_string);
        key(command).unwrap_or_else(|| {
            format!("{} › {}", key(Command::Palette).unwrap_or_default(), command.label())
        })
    }

    /// Whether the calling screen is the top one, which gets the keys and shows the cursor.
    pub(crate) fn is_on_top(&self) -> bool {
        self.caller == self.top
    }

    /// Puts a screen on top.
    pub(crate) fn open(&mut self, screen: impl Screen) {
        self.request(Request::Open(Box::new(screen), None));
    }

    /// Opens a question. If it is answered, `then` runs on the screen that asked, whose type the
    /// closure names: `|form: &mut RecordForm, code, ctx| ...`.
    pub(crate) fn ask<S: Screen, Q: Question>(
        &mut self,
        question: Q,
        then: impl FnOnce(&mut S, Q::Answer, &mut Self) -> Result<()> + 'static,
    ) {
        let reply = question.reply().clone();
        let callback: Callback = Box::new(move |asker, ctx| {
            let answered = asker.and_then(|asker| asker.find_mut()).zip(reply.take());
            answered.map_or(Ok(()), |(asker, answer)| then(asker, answer, ctx))
        });
        self.request(Request::Open(Box::new(question), Some(callback)));
    }

    /// Opens a question whose answer is used even if the screen that asked has closed.
    pub(crate) fn ask_then<Q: Question>(
        &mut self,
        question: Q,
        then: impl FnOnce(Q::Answer, &mut Self) -> Result<()> + 'static,
    ) {
        let reply = question.reply().clone();
        let callback: Callback =
            Box::new(move |_, ctx| reply.take().map_or(Ok(()), |answer| then(answer, ctx)));
        self.request(Request::Open(Box::new(question), Some(callback)));
    }

    /// Runs `work`, which changes the store, on the calling screen. If the catalogue is locked or
    /// the file has been removed, `work` runs again when that is over.
    pub(crate) fn write<S: Screen>(
        &mut self,
        work: impl Fn(&mut S, &mut Self) -> Result<()> + 'static,
    ) {
        self.request(Request::Write(Rc::new(move |screen, ctx| {
            screen.and_then(|screen| screen.find_mut()).map_or(Ok(()), |screen| work(screen, ctx))
        })));
    }

    /// The same for work that needs no screen.
    pub(crate) fn write_then(&mut self, work: impl Fn(&mut Self) -> Result<()> + 'static) {
        self.request(Request::Write(Rc::new(move |_, ctx| work(ctx))));
    }

    /// Asks a question, and makes the write if it is answered.
    pub(crate) fn confirm_write(
        &mut self,
        question: impl Question,
        work: impl Fn(&mut Self) -> Result<()> + 'static,
    ) {
        self.ask_then(question, |_, ctx| {
            ctx.write_then(work);
            Ok(())
        });
    }

    /// Closes the calling screen. The program ends with its last screen.
    pub(crate) fn close(&mut self) {
        self.request(Request::Close);
    }

    /// Puts another screen in the calling screen's place.
    pub(crate) fn replace(&mut self, screen: impl Screen) {
        self.request(Request::Replace(Box::new(screen)));
    }

    /// Asks for one call of [`Screen::tick`]. If an earlier one is already due, that time is kept.
    pub(crate) fn tick_after(&mut self, delay: Duration) {
        self.request(Request::Tick(delay));
    }

    /// For a background thread, to have [`Screen::tick`] called.
    pub(crate) fn waker(&self) -> Waker {
        self.waker.clone()
    }

    /// Sends text to the clipboard of the computer that the user sits at.
    pub(crate) fn copy(&mut self, text: String) {
        self.clipboard = Some(text);
    }

    /// Gives input to whichever screen is then on top, as if the user had.
    pub(crate) fn send(&mut self, input: Input) {
        self.request(Request::Send(input));
    }

    pub(super) fn toggle_cyrillic(&mut self) {
        self.cyrillic.is_on ^= true;
        let is_on = self.cyrillic.is_on;
        self.inform(if is_on { tr!("shell-cyrillic-on") } else { tr!("shell-cyrillic-off") });
    }

    /// Whether the input comes from the keyboard alone, or is part of a macro.
    pub(crate) fn input_source(&self) -> InputSource {
        let recording = self.recording.as_ref().map(|_| InputSource::Macro);
        self.playing.or(recording).unwrap_or_default()
    }

    pub(crate) fn start_recording(&mut self) {
        self.recording = Some(Vec::new());
    }

    /// Returns the input since recording began, without clicks and macro commands.
    pub(crate) fn stop_recording(&mut self) -> Option<Vec<Input>> {
        self.recording.take()
    }

    /// Plays recorded input to the calling screen, and closes what it leaves open. Then `then` runs
    /// on that screen. If a warning stopped the input early, `then` gets it as the error.
    pub(crate) fn replay<S: Screen>(
        &mut self,
        playback: Playback,
        then: impl FnOnce(&mut S, Result<(), String>, &mut Self) -> Result<()> + 'static,
    ) {
        let callback: ReplayCallback = Box::new(|screen, outcome, ctx| {
            screen.find_mut().map_or(Ok(()), |screen| then(screen, outcome, ctx))
        });
        self.request(Request::Replay(playback, Some(callback)));
    }

    /// Plays recorded input, stopping at the first warning or error.
    pub(crate) fn play(&mut self, playback: Playback) {
        self.request(Request::Replay(playback, None));
    }

    pub(super) fn request(&mut self, request: Request) {
        self.requests.push_back((self.caller, request));
    }
}
