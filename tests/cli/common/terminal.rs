//! The built binary in a pseudo-terminal. Waiting is always for what the screen shows.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::sync::mpsc::{Receiver, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use nix::sys::signal::{Signal, kill};
use nix::sys::termios::{self, SetArg, SpecialCharacterIndices, Termios};
use nix::unistd::Pid;
use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize, native_pty_system};

use super::Library;

const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    line: Option<Line>,
    /// The program's end of the line.
    device: File,
    modes_before: Termios,
    parser: vt100::Parser,
    /// Everything that the program has written.
    pub(crate) received: Vec<u8>,
}

struct Line {
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    reader: JoinHandle<()>,
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}

impl Library {
    /// Starts maska in an xterm of 80x24.
    pub(crate) fn terminal(&self, arguments: &[&str]) -> Terminal {
        self.terminal_with(arguments, (80, 24), &[])
    }

    pub(crate) fn terminal_with(
        &self,
        arguments: &[&str],
        (cols, rows): (u16, u16),
        variables: &[(&str, &str)],
    ) -> Terminal {
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_maska"));
        command.args(arguments);
        command.cwd(self.path(""));
        command.env_clear();
        command.env("TERM", "xterm");
        self.environment().iter().for_each(|(name, value)| command.env(name, value));
        variables.iter().for_each(|(name, value)| command.env(name, value));

        let pair = native_pty_system().openpty(size(cols, rows)).unwrap();
        let device = (File::options().read(true).write(true).custom_flags(nix::libc::O_NOCTTY))
            .open(pair.master.tty_name().unwrap())
            .unwrap();
        let modes_before = termios::tcgetattr(&device).unwrap();
        let (sender, output) = channel();
        let mut source = pair.master.try_clone_reader().unwrap();
        let reader = std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(length @ 1..) = source.read(&mut bytes)
                && sender.send(bytes[..length].to_vec()).is_ok()
            {}
        });
        Terminal {
            child: pair.slave.spawn_command(command).unwrap(),
            line: Some(Line {
                keyboard: pair.master.take_writer().unwrap(),
                master: pair.master,
                output,
                reader,
            }),
            device,
            modes_before,
            parser: vt100::Parser::new(rows.try_into().unwrap(), cols.try_into().unwrap(), 0),
            received: Vec::new(),
        }
    }
}

impl Terminal {
    pub(crate) fn send(&mut self, bytes: impl AsRef<[u8]>) -> &mut Self {
        self.line.as_mut().unwrap().keyboard.write_all(bytes.as_ref()).unwrap();
        self
    }

    pub(crate) fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// The screen's rows, each ending in a line feed.
    pub(crate) fn text(&self) -> String {
        self.screen().rows(0, u16::MAX).map(|row| row.trim_end().to_owned() + "\n").collect()
    }

    /// Takes in what the program writes next, if it writes within `time`.
    pub(crate) fn listen(&mut self, time: Duration) -> bool {
        let Some(line) = &self.line else {
            std::thread::sleep(time);
            return false;
        };
        let Ok(bytes) = line.output.recv_timeout(time) else { return false };
        self.parser.process(&bytes);
        self.received.extend(bytes);
        true
    }

    #[track_caller]
    pub(crate) fn wait_until(
        &mut self,
        what: &str,
        mut holds: impl FnMut(&mut Self) -> bool,
    ) -> &mut Self {
        let start = Instant::now();
        while !holds(self) {
            assert!(start.elapsed() < PATIENCE, "waited in vain for {what}:\n{}", self.text());
            self.listen(Duration::from_millis(20));
        }
        self
    }

    #[track_caller]
    pub(crate) fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |terminal| terminal.text().contains(text))
    }

    pub(crate) fn resize(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.parser.screen_mut().set_size(rows.try_into().unwrap(), cols.try_into().unwrap());
        self.line.as_ref().unwrap().master.resize(size(cols, rows)).unwrap();
        self
    }

    pub(crate) fn process(&self) -> Pid {
        Pid::from_raw(self.child.process_id().unwrap().try_into().unwrap())
    }

    pub(crate) fn signal(&mut self, signal: Signal) -> &mut Self {
        kill(self.process(), signal).unwrap();
        self
    }

    /// Closes the terminal's end of the line, as sshd does when the connection is lost.
    pub(crate) fn hang_up(&mut self) -> &mut Self {
        let Line { master, keyboard, output, reader } = self.line.take().unwrap();
        // The keyboard would type an end-of-file character as it is dropped.
        let mut modes = termios::tcgetattr(&self.device).unwrap();
        modes.control_chars[SpecialCharacterIndices::VEOF as usize] = 0;
        termios::tcsetattr(&self.device, SetArg::TCSANOW, &modes).unwrap();
        // The reader holds the line open until it has read something that nobody wants.
        drop(output);
        self.device.write_all(b"\0").unwrap();
        reader.join().unwrap();
        drop((keyboard, master));
        self
    }

    #[track_caller]
    pub(crate) fn ended(&mut self) -> ExitStatus {
        self.wait_until("the end", |terminal| terminal.child.try_wait().unwrap().is_some());
        self.child.wait().unwrap()
    }

    /// Waits until the terminal is again as a shell needs it.
    #[track_caller]
    pub(crate) fn is_restored(&mut self) -> &mut Self {
        self.wait_until("the terminal to be given back", |terminal| {
            let (screen, modes) =
                (terminal.screen(), termios::tcgetattr(&terminal.device).unwrap());
            let flags =
                |modes: &Termios| (modes.input_flags, modes.output_flags, modes.local_flags);
            flags(&modes) == flags(&terminal.modes_before)
                && !(screen.alternate_screen() || screen.hide_cursor() || screen.bracketed_paste())
                && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
        })
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = kill(self.process(), Signal::SIGKILL);
            let _ = self.child.wait();
        }
    }
}
