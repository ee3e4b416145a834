//! The real terminal: the loop that waits for keys, signals and timers, and draws.
//!
//! It sleeps until something happens, and draws only when no more input is queued.

mod child;
mod decode;
mod modes;
mod output;
mod waker;

use std::io;
use std::os::fd::AsFd;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use anyhow::Result;
use nix::errno::Errno;
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::low_level;

use super::App;
use super::context::TerminalRequest;
use output::Output;

pub(crate) use decode::{Decoder, Event};
pub(crate) use modes::Capabilities;
pub(crate) use waker::Waker;

/// Under a flood of input, the screen is still drawn this often.
const LONGEST_WITHOUT_DRAWING: Duration = Duration::from_millis(500);

/// Runs the application until its last screen closes, the line drops or a signal ends it.
pub(crate) fn run(mut app: App, capabilities: Capabilities) -> Result<()> {
    let mut session = Session::new(capabilities, app.ctx.waker())?;
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        modes::enter(capabilities)?;
        session.event_loop(&mut app)
    }));
    modes::restore();
    let kept = app.end();
    drop(app);
    let outcome = outcome.unwrap_or_else(|panic| resume_unwind(panic));
    kept?;
    if let Some(signal) = session.ending.take() {
        low_level::emulate_default_handler(signal)?;
    }
    match outcome {
        Err(error) if error.raw_os_error() == Some(Errno::EIO as i32) => Ok(()),
        outcome => Ok(outcome?),
    }
}

/// Remembers which of a set of signals came last.
struct SignalFlag(Arc<AtomicUsize>);

impl SignalFlag {
    fn new(signals: &[i32], signal_waker: &Waker) -> io::Result<Self> {
        let last = Arc::new(AtomicUsize::new(0));
        for &signal in signals {
            signal_hook::flag::register_usize(
                signal,
                Arc::clone(&last),
                signal.unsigned_abs() as usize,
            )?;
            low_level::pipe::register(signal, signal_waker.sender()?)?;
        }
        Ok(Self(last))
    }

    fn is_set(&self) -> bool {
        self.0.load(Ordering::SeqCst) != 0
    }

    fn take(&self) -> Option<i32> {
        self.0.swap(0, Ordering::SeqCst).try_into().ok().filter(|&signal| signal != 0)
    }
}

struct Session {
    capabilities: Capabilities,
    decoder: Decoder,
    /// None when the next frame must start from a cleared screen.
    output: Option<Output>,
    waker: Waker,
    /// Woken by every signal that is caught.
    signal_waker: Waker,
    ending: SignalFlag,
    stopping: SignalFlag,
    /// Signals after which the whole screen must be drawn again.
    redraw: SignalFlag,
    last_read: Instant,
    last_drawn: Instant,
    is_woken: bool,
}

impl Session {
    fn new(capabilities: Capabilities, waker: Waker) -> io::Result<Self> {
        let signal_waker = Waker::new()?;
        Ok(Self {
            capabilities,
            decoder: Decoder::new(capabilities.keyboard),
            output: None,
            waker,
            ending: SignalFlag::new(&[SIGHUP, SIGINT, SIGQUIT, SIGTERM], &signal_waker)?,
            stopping: SignalFlag::new(&[SIGTSTP], &signal_waker)?,
            redraw: SignalFlag::new(&[SIGCONT, SIGWINCH], &signal_waker)?,
            signal_waker,
            last_read: Instant::now(),
            last_drawn: Instant::now(),
            is_woken: false,
        })
    }

    fn event_loop(&mut self, app: &mut App) -> io::Result<()> {
        while !app.is_done() && !self.ending.is_set() {
            if app.ctx.program.is_some() {
                self.run_program(app)?;
                continue;
            }
            let request = app.ctx.terminal_request.take();
            if self.stopping.take().is_some() || request == Some(TerminalRequest::Suspend) {
                self.suspend(app)?;
                continue;
            }
            if self.redraw.take().is_some() || request.is_some() {
                self.output = None;
            }
            if self.last_drawn.elapsed() > LONGEST_WITHOUT_DRAWING
                || !self.wait(Some(Instant::now()))?
            {
                self.draw(app)?;
            }
            let timeout = self.decoder.timeout().map(|timeout| self.last_read + timeout);
            let has_pending_work = self.is_woken
                || [&self.ending, &self.stopping, &self.redraw].into_iter().any(SignalFlag::is_set);
            let deadlines = [app.deadline(), timeout, has_pending_work.then(Instant::now)];
            let events = if self.wait(deadlines.into_iter().flatten().min())? {
                self.read()?
            } else if timeout.is_some_and(|timeout| timeout <= Instant::now()) {
                self.decoder.flush_incomplete()
            } else {
                Vec::new()
            };
            events.into_iter().for_each(|event| app.event(event));
            app.tick(Instant::now(), std::mem::take(&mut self.is_woken));
        }
        Ok(())
    }

    /// Sleeps until `deadline` at the latest. Returns whether the terminal has something to read.
    fn wait(&mut self, deadline: Option<Instant>) -> io::Result<bool> {
        let timeout = deadline.map_or(PollTimeout::NONE, |deadline| {
            let left = deadline.saturating_duration_since(Instant::now());
            PollTimeout::try_from(left.as_micros().div_ceil(1000)).unwrap_or(PollTimeout::MAX)
        });
        let keyboard = io::stdin();
        let mut sources = [keyboard.as_fd(), self.signal_waker.receiver(), self.waker.receiver()]
            .map(|source| PollFd::new(source, PollFlags::POLLIN));
        match poll(&mut sources, timeout) {
            Ok(_) | Err(Errno::EINTR) => {}
            Err(error) => return Err(error.into()),
        }
        let [has_input, has_signal, is_woken] = sources.map(|source| source.any() == Some(true));
        if has_signal {
            self.signal_waker.take();
        }
        self.is_woken |= is_woken && self.waker.take();
        Ok(has_input)
    }

    fn read(&mut self) -> io::Result<Vec<Event>> {
        let mut bytes = [0; 4096];
        self.last_read = Instant::now();
        match nix::unistd::read(io::stdin(), &mut bytes) {
            Ok(0) => Err(Errno::EIO.into()),
            Ok(length) => Ok(self.decoder.feed(&bytes[..length], self.last_read)),
            Err(Errno::EINTR | Errno::EAGAIN) => Ok(Vec::new()),
            Err(error) => Err(error.into()),
        }
    }

    fn draw(&mut self, app: &mut App) -> io::Result<()> {
        let output = match &mut self.output {
            Some(output) => output,
            None => self.output.insert(Output::new(output::window())?),
        };
        let mut out = io::stdout().lock();
        if let Some(text) = app.ctx.clipboard.take() {
            output::copy_to_clipboard(&mut out, &text)?;
        }
        output.draw(&mut out, |frame| {
            app.draw(frame);
            self.capabilities.display_options.apply(frame.buffer_mut());
        })?;
        self.last_drawn = Instant::now();
        Ok(())
    }

    fn suspend(&mut self, app: &mut App) -> io::Result<()> {
        if let Err(refusal) = crate::config::restriction::require_off() {
            app.ctx.warn(refusal);
            return Ok(());
        }
        if let Err(error) = app.interrupt() {
            app.ctx.warn(format!("{error:#}"));
        }
        modes::restore();
        // A batch may be writing on another thread, and must not be stopped with the lock held.
        crate::catalog::between_transactions(|| low_level::emulate_default_handler(SIGTSTP))?;
        self.output = None;
        // A job that is killed while it is stopped wakes in the background, without the terminal.
        if self.ending.is_set() { Ok(()) } else { modes::enter(self.capabilities) }
    }
}
