//! A library of its own for each test: a home folder, a catalogue and the built binary.

mod terminal;

use std::path::{Path, PathBuf};
use std::process::Command;

pub(crate) use terminal::Terminal;

/// A temporary home in which maska runs, untouched by the machine's settings.
pub(crate) struct Library {
    home: tempfile::TempDir,
}

/// How a command ended.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Ran {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Library {
    pub(crate) fn new() -> Self {
        Self { home: tempfile::tempdir().unwrap() }
    }

    /// A path in the home folder, which is also the working folder.
    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    /// Writes a file. The user's config folder is `config`, and the site's is `site`.
    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The whole environment of the binary.
    pub(crate) fn environment(&self) -> Vec<(&'static str, PathBuf)> {
        vec![
            ("HOME", self.path("")),
            ("MASKA_CATALOG", self.path("catalog.sqlite")),
            ("MASKA_CONFIG", self.path("config")),
            ("MASKA_SITE_CONFIG", self.path("site")),
            ("DICPATH", self.path("dictionaries")),
        ]
    }

    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_maska"));
        command.args(arguments).current_dir(self.home.path()).env_clear().envs(self.environment());
        command
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Ran {
        self.run_with_input(arguments, "")
    }

    pub(crate) fn run_with_input(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
        let output = assert_cmd::Command::from_std(self.command(arguments))
            .write_stdin(input.as_ref())
            .output()
            .unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran {
            status: output.status.code().unwrap_or(-1),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }

    /// The standard output of a command that must succeed.
    #[track_caller]
    pub(crate) fn output(&self, arguments: &[&str]) -> String {
        let ran = self.run(arguments);
        assert_eq!(ran.status, 0, "maska {arguments:?}: {ran:#?}");
        ran.out
    }
}

/// A file of other people's records, when `MASKA_SAMPLES` names the folder that holds them.
pub(crate) fn sample(name: &str) -> Option<String> {
    let path = Path::new(&std::env::var_os("MASKA_SAMPLES")?).join(name);
    Some(path.canonicalize().unwrap().to_str().unwrap().to_owned())
}
