//! Another program that needs the terminal for a while, such as the user's text editor.

use std::io;
use std::process::{Command, ExitStatus};

use anyhow::Result;

use super::context::ScreenId;
use crate::tui::{App, Context, Screen};

type Callback =
    Box<dyn FnOnce(&mut dyn Screen, io::Result<ExitStatus>, &mut Context) -> Result<()>>;

pub(super) struct Program {
    command: Command,
    asker: ScreenId,
    callback: Callback,
}

impl Context {
    /// Hands the terminal to a program. When that has ended, `then` runs on the calling screen.
    pub(crate) fn run_program<S: Screen>(
        &mut self,
        command: Command,
        then: impl FnOnce(&mut S, io::Result<ExitStatus>, &mut Self) -> Result<()> + 'static,
    ) {
        let callback: Callback = Box::new(|screen, status, ctx| {
            screen.find_mut().map_or(Ok(()), |screen| then(screen, status, ctx))
        });
        self.program = Some(Program { command, asker: self.caller, callback });
    }
}

impl App {
    /// Has `run` run the program that a screen has asked for. The drafts are written first, since
    /// the connection may drop meanwhile.
    pub(super) fn run_program(&mut self, run: impl FnOnce(&mut Command) -> io::Result<ExitStatus>) {
        let Some(Program { mut command, asker, callback }) = self.ctx.program.take() else {
            return;
        };
        if let Err(error) = self.interrupt() {
            self.ctx.warn(format!("{error:#}"));
        }
        let status = run(&mut command);
        self.call_as(asker, |screen, ctx| screen.map_or(Ok(()), |it| callback(it, status, ctx)));
        self.refresh_top();
    }
}
