//! The terminal in raw mode, to ask it a question or to read keys. No read waits without a limit.

use std::io::{self, Write};
use std::os::fd::AsFd;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use nix::errno::Errno;
use nix::poll::{PollFd, PollFlags, poll};
use nix::sys::termios::{self, OutputFlags, SetArg, Termios};
use nix::unistd::{getpgrp, tcgetpgrp};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::{flag, low_level};

/// Enough for a slow line, and short enough to wait for a terminal that never answers.
const ANSWER_TIMEOUT: Duration = Duration::from_secs(2);
/// A signal is noticed within this many milliseconds.
const POLL_STEP: u16 = 100;

/// Dropping it gives the terminal back as it was. A signal that ends the program waits for that.
pub(super) struct RawTerminal {
    before: Termios,
    is_restored: Arc<AtomicBool>,
    signal: Arc<AtomicUsize>,
}

impl RawTerminal {
    /// Fails in a background job, which would be stopped as soon as it touched the terminal.
    pub(super) fn take() -> io::Result<Self> {
        if tcgetpgrp(io::stdin()).is_ok_and(|foreground| foreground != getpgrp()) {
            return Err(io::Error::other(tr!("doctor-background")));
        }
        let before = termios::tcgetattr(io::stdin())?;
        let mut raw = before.clone();
        let terminal = Self { before, is_restored: Arc::default(), signal: Arc::default() };
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM] {
            let number = signal.unsigned_abs() as usize;
            flag::register_usize(signal, Arc::clone(&terminal.signal), number)?;
            flag::register_conditional_default(signal, Arc::clone(&terminal.is_restored))?;
        }
        termios::cfmakeraw(&mut raw);
        // A line feed that is printed still starts a new line.
        raw.output_flags |= OutputFlags::OPOST | OutputFlags::ONLCR;
        termios::tcsetattr(io::stdin(), SetArg::TCSANOW, &raw)?;
        Ok(terminal)
    }

    pub(super) fn write(&self, text: &str) -> io::Result<()> {
        let mut out = io::stdout().lock();
        out.write_all(text.as_bytes())?;
        out.flush()
    }

    /// The next byte, unless none comes before `deadline`.
    pub(super) fn read(&self, deadline: Instant) -> io::Result<Option<u8>> {
        let keyboard = io::stdin();
        loop {
            if self.signal.load(Ordering::SeqCst) != 0 {
                return Err(io::ErrorKind::Interrupted.into());
            }
            let left = deadline.saturating_duration_since(Instant::now());
            let step = u16::try_from(left.as_millis()).unwrap_or(POLL_STEP).min(POLL_STEP);
            let mut byte = [0];
            match poll(&mut [PollFd::new(keyboard.as_fd(), PollFlags::POLLIN)], step) {
                Ok(0) if step == 0 => return Ok(None),
                Ok(0) | Err(Errno::EINTR) => {}
                Ok(_) if nix::unistd::read(&keyboard, &mut byte)? == 1 => return Ok(Some(byte[0])),
                Ok(_) => return Err(io::ErrorKind::UnexpectedEof.into()),
                Err(error) => return Err(error.into()),
            }
        }
    }

    /// Prints `text` at the start of the line, asks where that has left the cursor, and takes the
    /// text away again. The answer is the column and the row, counted from 1.
    pub(super) fn cursor_after(&self, text: &str) -> io::Result<Option<(u16, u16)>> {
        self.write(&format!("\r\x1b7{text}\x1b[6n\x1b8\x1b[K"))?;
        let (deadline, mut received) = (Instant::now() + ANSWER_TIMEOUT, Vec::new());
        while Instant::now() < deadline
            && let Some(byte) = self.read(deadline)?
        {
            received.push(byte);
            if let Some(position) = (byte == b'R').then(|| last_position(&received)).flatten() {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }
}

/// The position in the report `ESC [ row ; column R` with which `received` ends.
fn last_position(received: &[u8]) -> Option<(u16, u16)> {
    let report = str::from_utf8(received.rsplit(|&byte| byte == 0x1b).next()?).ok()?;
    let (row, column) = report.strip_prefix('[')?.strip_suffix('R')?.split_once(';')?;
    Some((column.parse().ok()?, row.parse().ok()?))
}

impl Drop for RawTerminal {
    fn drop(&mut self) {
        // What was not read is dropped, or the shell would take it for a command. After a hang-up
        // both calls fail, and there is nobody left to tell.
        let _ = termios::tcflush(io::stdin(), termios::FlushArg::TCIFLUSH);
        let _ = termios::tcsetattr(io::stdin(), SetArg::TCSANOW, &self.before);
        self.is_restored.store(true, Ordering::SeqCst);
        if let Ok(signal @ 1..) = i32::try_from(self.signal.load(Ordering::SeqCst)) {
            let _ = low_level::emulate_default_handler(signal);
        }
    }
}
