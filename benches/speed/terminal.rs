//! A program in a pseudo-terminal of 80x24, with a clock on every byte that it writes.

use std::io::{Read, Write};
use std::process::Command;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use portable_pty::{Child, CommandBuilder, PtySize, native_pty_system};

const TIMEOUT: Duration = Duration::from_secs(60);
/// A screen counts as redrawn when nothing more has come for this long.
const QUIET: Duration = Duration::from_millis(8);

pub(crate) struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<(Instant, Vec<u8>)>,
    parser: vt100::Parser,
}

/// The time and the output that one redraw took.
pub(crate) struct Redraw {
    pub(crate) milliseconds: f64,
    pub(crate) bytes: usize,
}

impl Terminal {
    /// Starts the command and waits until it shows `text`.
    pub(crate) fn start(command: &Command, text: &str) -> Result<(Self, Redraw)> {
        let mut builder = CommandBuilder::new(command.get_program());
        builder.args(command.get_args());
        builder.cwd(command.get_current_dir().context("no folder")?);
        builder.env_clear();
        command.get_envs().for_each(|(name, value)| builder.env(name, value.unwrap_or_default()));
        let pair = native_pty_system().openpty(PtySize::default())?;
        let (mut source, keyboard) = (pair.master.try_clone_reader()?, pair.master.take_writer()?);
        let (sender, output) = channel();
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(length @ 1..) = source.read(&mut bytes)
                && sender.send((Instant::now(), bytes[..length].to_vec())).is_ok()
            {}
        });
        let start = Instant::now();
        let child = pair.slave.spawn_command(builder)?;
        let mut terminal = Self { child, keyboard, output, parser: vt100::Parser::default() };
        let redraw = terminal.redraw(start, |screen| screen.contains(text))?;
        Ok((terminal, redraw))
    }

    /// Sends keys, and waits until the screen shows `text` and has come to rest.
    pub(crate) fn send(&mut self, keys: &str, text: &str) -> Result<Redraw> {
        let start = Instant::now();
        self.keyboard.write_all(keys.as_bytes())?;
        self.redraw(start, |screen| screen.contains(text))
    }

    /// Waits until the screen shows `text`, which it may already do.
    pub(crate) fn wait_for(&mut self, text: &str) -> Result<()> {
        if !self.shows(text) {
            self.redraw(Instant::now(), |screen| screen.contains(text))?;
        }
        Ok(())
    }

    pub(crate) fn process(&self) -> Result<u32> {
        self.child.process_id().context("the program has ended")
    }

    pub(crate) fn shows(&self, text: &str) -> bool {
        self.parser.screen().contents().contains(text)
    }

    fn redraw(&mut self, start: Instant, is_done: impl Fn(&str) -> bool) -> Result<Redraw> {
        let mut redraw = Redraw { milliseconds: 0.0, bytes: 0 };
        loop {
            // Parse the output only once it pauses, so that parsing does not compete with the
            // program for the processor.
            let mut bytes = Vec::new();
            let first = self.output.recv_timeout(TIMEOUT.saturating_sub(start.elapsed()));
            let first = first
                .with_context(|| format!("waiting at\n{}", self.parser.screen().contents()))?;
            for (when, chunk) in [first]
                .into_iter()
                .chain(std::iter::from_fn(|| self.output.recv_timeout(QUIET).ok()))
            {
                redraw.milliseconds = when.saturating_duration_since(start).as_secs_f64() * 1000.0;
                bytes.extend(chunk);
            }
            redraw.bytes += bytes.len();
            self.parser.process(&bytes);
            if is_done(&self.parser.screen().contents()) {
                return Ok(redraw);
            }
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // It may have ended by itself.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
