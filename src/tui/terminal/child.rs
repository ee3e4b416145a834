//! Lending the terminal to another program.

use std::io;
use std::process::{Command, ExitStatus};

use nix::errno::Errno;
use nix::poll::{PollFd, PollFlags, poll};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use signal_hook::consts::{SIGHUP, SIGTERM, SIGTSTP};
use signal_hook::low_level;

use super::{App, Session, modes};
use crate::config::restriction;

/// How often the program is asked whether it has ended, in milliseconds.
const POLL_INTERVAL: u8 = 30;

impl Session {
    /// Gives the terminal back as it was, runs the program that a screen has asked for, and takes
    /// the terminal again.
    pub(super) fn run_program(&mut self, app: &mut App) -> io::Result<()> {
        app.run_program(|command| {
            modes::restore();
            self.wait_for(command)
        });
        self.output = None;
        if self.ending.is_set() { Ok(()) } else { modes::enter(self.capabilities) }
    }

    /// The terminal's signals reach both programs. Ctrl-C and Ctrl-\ are meant for the other one
    /// alone. Ctrl-Z must stop both, or the shell would never get the terminal back.
    fn wait_for(&mut self, command: &mut Command) -> io::Result<ExitStatus> {
        restriction::require_off().map_err(io::Error::other)?;
        let mut child = command.spawn()?;
        let mut ending = None;
        let status = loop {
            let status = child.try_wait()?;
            if let Some(signal @ (SIGHUP | SIGTERM)) = self.ending.take() {
                ending = Some(signal);
                if status.is_none() {
                    let pid = Pid::from_raw(child.id().cast_signed());
                    kill(pid, Signal::try_from(signal).ok()).ok();
                }
            }
            if let Some(status) = status {
                break status;
            }
            if self.stopping.take().is_some() {
                crate::catalog::between_transactions(|| {
                    low_level::emulate_default_handler(SIGTSTP)
                })?;
            }
            let mut signals = [PollFd::new(self.signal_waker.receiver(), PollFlags::POLLIN)];
            match poll(&mut signals, POLL_INTERVAL) {
                Ok(0) | Err(Errno::EINTR) => {}
                Ok(_) => drop(self.signal_waker.take()),
                Err(error) => return Err(error.into()),
            }
        };
        let Some(signal) = ending else { return Ok(status) };
        // maska ends as it was asked to. The program's failure is then no reason to doubt what it
        // saved, and nobody is left to ask, so that goes into the draft.
        low_level::raise(signal)?;
        Ok(ExitStatus::default())
    }
}
