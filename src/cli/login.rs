//! maska as an account's only command: `--restricted`, or the account's login shell.

use std::ffi::OsString;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, ensure};
use nix::unistd::{User, getuid};

use super::Command;
use crate::config::{Config, restriction};

/// Whether this program is the account's shell. `login` and sshd put a dash before a login shell's
/// name, but `su` does not, so the account's entry is asked too.
pub(super) fn is_login_shell() -> bool {
    let has_dash = |name: OsString| name.as_encoded_bytes().starts_with(b"-");
    let is_this_program = |user: User| {
        let own = std::env::current_exe().ok();
        is_named_maska(&user.shell) || user.shell.canonicalize().is_ok_and(|it| Some(it) == own)
    };
    std::env::args_os().next().is_some_and(has_dash)
        || User::from_uid(getuid()).ok().flatten().is_some_and(is_this_program)
}

/// The arguments of this process, without a command line that was given to it as a login shell.
pub(super) fn arguments() -> Vec<OsString> {
    std::env::args_os().take(if shell_line().is_some() { 1 } else { usize::MAX }).collect()
}

/// Switches restricted mode on, and refuses any command but the editor's.
pub(super) fn restrict(command: Option<&Command>, config: &Config) -> Result<()> {
    // Ctrl-Z is still the terminal's own key until the editor has taken the terminal.
    signal_hook::flag::register(signal_hook::consts::SIGTSTP, Arc::default())?;
    restriction::switch_on(config).map_err(anyhow::Error::msg)?;
    let is_editor = command.is_none_or(Command::is_editor)
        && shell_line().is_none_or(|line| starts_editor(&line));
    ensure!(is_editor, tr!("restricted-editor-only"));
    Ok(())
}

/// The command line that sshd has passed to the login shell, as `-c LINE`.
fn shell_line() -> Option<String> {
    let mut arguments = std::env::args_os().skip(1);
    arguments.next().filter(|first| first == "-c" && is_login_shell())?;
    Some(arguments.next().unwrap_or_default().to_string_lossy().into_owned())
}

/// The line is either sshd's `ForceCommand` or the user's own, and nothing tells which. So it may
/// have no option that the user could turn to their own ends, such as `--catalog`.
fn starts_editor(line: &str) -> bool {
    let mut words = line.split_whitespace();
    words.next().is_some_and(|program| is_named_maska(Path::new(program)))
        && words.all(|word| word == "--restricted")
}

fn is_named_maska(program: &Path) -> bool {
    program.file_name().is_some_and(|name| name == "maska")
}
