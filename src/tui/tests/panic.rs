//! What a panic leaves behind.

use std::io::Read;

use anyhow::Result;
use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use ratatui::Frame;
use ratatui::layout::Rect;

use crate::tui::terminal::{Capabilities, run};
use crate::tui::tests::Driver;
use crate::tui::{Context, Hint, Input, Screen};

struct Faulty;

impl Screen for Faulty {
    fn handle(&mut self, _: Input, _: &mut Context) -> Result<()> {
        Ok(())
    }

    fn draw(&mut self, _: &mut Frame, _: Rect, _: &Context) {
        panic!("a fault in drawing");
    }

    fn hints(&self, _: &Context) -> Vec<Hint> {
        Vec::new()
    }

    fn on_interrupt(&mut self, _: &mut Context) -> Result<()> {
        println!("the work is kept");
        Ok(())
    }
}

/// The test runs itself a second time, in a pseudo-terminal, to do the panicking there.
#[test]
fn after_a_panic_the_terminal_is_restored_and_the_work_kept() {
    const INSIDE: &str = "MASKA_TEST_PANIC";
    if std::env::var_os(INSIDE).is_some() {
        let driver = Driver::new("si", &[], |ctx| {
            ctx.open(Faulty);
            Ok(())
        });
        return run(driver.app, Capabilities::detect(&Default::default()).unwrap()).unwrap();
    }
    let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["after_a_panic_the_terminal_is_restored", "--nocapture"]);
    command.env(INSIDE, "1");
    command.env("TERM", "xterm");
    let pair = native_pty_system().openpty(PtySize::default()).unwrap();
    let modes = pair.master.get_termios().unwrap().local_flags;
    let mut child = pair.slave.spawn_command(command).unwrap();
    drop(pair.slave);
    let mut output = String::new();
    pair.master.try_clone_reader().unwrap().read_to_string(&mut output).unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(pair.master.get_termios().unwrap().local_flags, modes);
    let (during, after) = output.split_once("\x1b[?1049l").unwrap();
    assert!(during.contains("\x1b[?1049h"));
    assert!(after.contains("a fault in drawing") && after.contains("the work is kept"), "{output}");
}
