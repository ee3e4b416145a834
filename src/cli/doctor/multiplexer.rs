//! The checks of screen and tmux, which keep a key for themselves and may hold Esc back.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use super::report::{Note, Verdict};
use super::variable;
use crate::tui::{Key, KeyMatch, Keymap, KeymapSection};

/// Holding Esc back for more milliseconds than this is felt, and joins it to the next key.
const LONGEST_ESCAPE_TIME: u32 = 100;
const TMUX_TIMEOUT: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Multiplexer {
    Tmux,
    Screen,
    /// TERM names one of them, but it runs on the machine from which the user has connected.
    Elsewhere,
}

impl Multiplexer {
    /// Those that the program runs in. One may run inside the other.
    pub(super) fn detect(term: &str) -> Vec<Self> {
        let signs = [("TMUX", Self::Tmux), ("STY", Self::Screen)];
        let found = signs.into_iter().filter(|(name, _)| variable(name).is_some());
        let found: Vec<_> = found.map(|(_, multiplexer)| multiplexer).collect();
        let is_named = term.starts_with("screen") || term.starts_with("tmux");
        if found.is_empty() && is_named { vec![Self::Elsewhere] } else { found }
    }

    pub(super) fn check(self, keymap: Option<&Keymap>) -> Vec<Note> {
        match self {
            Self::Tmux => tmux(&ask_tmux().unwrap_or_default(), keymap),
            Self::Screen => screen(&screen_config(), keymap),
            Self::Elsewhere => vec![Verdict::NotChecked.note(tr!("doctor-multiplexer-elsewhere"))],
        }
    }
}

/// The two prefixes, the escape time, and whether tmux takes its own terminal for UTF-8.
fn ask_tmux() -> Option<String> {
    let question = ["display-message", "-p", "#{prefix} #{prefix2} #{escape-time} #{client_utf8}"];
    let mut tmux = Command::new("tmux");
    tmux.args(question).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
    let (mut tmux, start) = (tmux.spawn().ok()?, Instant::now());
    while tmux.try_wait().ok()?.is_none() {
        if start.elapsed() > TMUX_TIMEOUT {
            let _ = tmux.kill().and_then(|()| tmux.wait());
            return None;
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    String::from_utf8(tmux.wait_with_output().ok()?.stdout).ok()
}

fn tmux(answer: &str, keymap: Option<&Keymap>) -> Vec<Note> {
    let [first, second, escape_time, utf8] = Vec::from_iter(answer.split(' '))[..] else {
        return vec![Verdict::NotChecked.note(tr!("doctor-tmux-silent"))];
    };
    let prefixes = [first, second].into_iter().filter(|name| !["None", ""].contains(name));
    let names = prefixes.map(|name| name.replace("C-", "Ctrl-").replace("M-", "Alt-"));
    let mut notes: Vec<_> = names.map(|name| prefix("tmux", &name, keymap)).collect();
    let remedy = ("~/.tmux.conf", "set -s escape-time 50");
    notes.extend(escape_time.parse().ok().map(|time| held_escape("tmux", time, remedy)));
    if utf8.trim() == "0" {
        notes.push(Verdict::Problem.note(tr!("doctor-tmux-not-utf8")).with("tmux -u attach"));
    }
    notes
}

/// The system's file and then the user's. A running screen cannot be asked for its settings.
fn screen_config() -> String {
    let system = variable("SYSSCREENRC").unwrap_or_else(|| "/etc/screenrc".into());
    let in_home = || Some(std::env::home_dir()?.join(".screenrc"));
    let own = variable("SCREENRC").map(PathBuf::from).or_else(in_home);
    let files = [PathBuf::from(system)].into_iter().chain(own).filter(|path| path.is_file());
    let files = files.filter_map(|path| std::fs::read(path).ok());
    files.map(|bytes| String::from_utf8_lossy(&bytes).into_owned() + "\n").collect()
}

fn screen(config: &str, keymap: Option<&Keymap>) -> Vec<Note> {
    let setting = |names: &[&str]| {
        config.lines().rev().find_map(|line| {
            let mut words = line.split_whitespace();
            names.contains(&words.next()?).then(|| words.next())?
        })
    };
    let escape = setting(&["escape", "defescape"]).unwrap_or("^Aa").trim_matches(['"', '\'']);
    let name = match escape.strip_prefix('^') {
        Some(letters) => format!("Ctrl-{}", String::from_iter(letters.chars().take(1))),
        None => escape.chars().take(1).collect(),
    };
    let time = setting(&["maptimeout"]).and_then(|time| time.parse().ok()).unwrap_or(300);
    let mut notes = vec![
        prefix("screen", &name, keymap),
        held_escape("screen", time, ("~/.screenrc", "maptimeout 50")),
    ];
    if setting(&["defflow", "flow"]) == Some("on") {
        notes.push(Verdict::Problem.note(tr!("doctor-screen-flow")).with("defflow off"));
    }
    notes
}

/// Which commands lose their key to the prefix `name`, and which other keys they have.
fn prefix(program: &str, name: &str, keymap: Option<&Keymap>) -> Note {
    let (Ok(key), Some(keymap)) = (name.parse::<Key>(), keymap) else {
        return Verdict::NotChecked.note(tr!("doctor-prefix", program = program, key = name));
    };
    let name = key.to_string();
    let about = tr!("doctor-prefix", program = program, key = name);
    let (mut remedy, mut is_used) = (indexmap::IndexSet::new(), false);
    for section in [KeymapSection::Record, KeymapSection::List] {
        let meaning = keymap.meaning(&[key], section);
        is_used |= meaning != KeyMatch::Nothing;
        if let KeyMatch::Command(command) = meaning {
            let keys = keymap.keys_for(command, section).map(ToString::to_string);
            let others = Vec::from_iter(keys.filter(|other| *other != name)).join(", ");
            let way = if others.is_empty() { tr!("doctor-palette") } else { others };
            remedy.insert(format!("{}: {way}", command.label()));
        }
    }
    match is_used {
        true => Note {
            remedy: remedy.into_iter().collect(),
            ..Verdict::Advice.note(format!("{about} {}", tr!("doctor-prefix-used")))
        },
        false => Verdict::Ok.note(format!("{about} {}", tr!("doctor-prefix-free"))),
    }
}

fn held_escape(program: &str, time: u32, (file, line): (&str, &str)) -> Note {
    let about = tr!("doctor-escape-time", program = program, time = time);
    match time <= LONGEST_ESCAPE_TIME {
        true => Verdict::Ok.note(about),
        false => Verdict::Advice
            .note(format!("{about} {}", tr!("doctor-escape-time-long", file = file)))
            .with(line),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Verdict::*;

    fn verdicts(notes: &[Note]) -> Vec<Verdict> {
        notes.iter().map(|note| note.verdict).collect()
    }

    #[test]
    fn the_settings_of_tmux_and_screen_are_held_against_the_keymap() {
        let keymap = Keymap::load(&Default::default(), "default").ok();
        let keymap = keymap.as_ref();
        let taken = tmux("C-s None 500 0\n", keymap);
        assert_eq!(verdicts(&taken), [Advice, Advice, Problem]);
        assert_eq!(taken[0].remedy, ["Save: F2"]);
        assert_eq!(taken[1].remedy, ["set -s escape-time 50"]);
        assert_eq!(verdicts(&tmux("M-F12 None 10 1\n", keymap)), [Ok, Ok]);
        assert_eq!(verdicts(&tmux("", keymap)), [NotChecked]);

        let usual = screen("#defflow on\n", keymap);
        assert_eq!(verdicts(&usual), [Advice, Advice]);
        assert!(usual[0].text.contains("Ctrl-A"), "{usual:?}");
        let own = screen("defflow on\nescape ^Aa\nescape ^Ss\nmaptimeout 5\n", keymap);
        assert_eq!(verdicts(&own), [Advice, Ok, Problem]);
        assert_eq!(own[0].remedy, ["Save: F2"]);
    }
}
