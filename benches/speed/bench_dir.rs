//! A scratch folder with generated files and catalogues, and commands that run in it.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::SEED;
use crate::generator::Generator;

pub(crate) struct BenchDir {
    folder: tempfile::TempDir,
    /// The build of maska that is measured.
    pub(crate) program: String,
}

impl BenchDir {
    pub(crate) fn new(program: Option<&Path>) -> Result<Self> {
        let program = program.unwrap_or(Path::new(env!("CARGO_BIN_EXE_maska"))).canonicalize()?;
        let program = program.to_str().context("the program's path is not UTF-8")?.to_owned();
        let dir = Self { folder: tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?, program };
        std::fs::write(dir.path("settings.toml"), "profile = 'sr'\nlang = 'en'\n")?;
        Ok(dir)
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// A command that knows nothing of this machine's settings.
    pub(crate) fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.folder.path()).env_clear();
        command.envs(std::env::var_os("PATH").map(|path| ("PATH", path)));
        command.envs(["HOME", "MASKA_CONFIG"].map(|name| (name, self.folder.path())));
        command
            .env("MASKA_SITE_CONFIG", self.path("none"))
            .env("TERM", "xterm")
            .env("LANG", "C.UTF-8");
        command.stdout(Stdio::null());
        command
    }

    pub(crate) fn maska(&self, arguments: &[&str]) -> Command {
        self.command(&self.program, arguments)
    }

    /// The name of an ISO 2709 file of that many records.
    pub(crate) fn records(&self, size: u64) -> Result<String> {
        let name = format!("{size}.mrc");
        if !self.path(&name).exists() {
            let mut convert = self.maska(&["convert", "-", "--to", "iso2709", "-o", &name]);
            let mut child = convert.stdin(Stdio::piped()).spawn()?;
            let mut input = BufWriter::new(child.stdin.take().context("no pipe")?);
            Generator::new(SEED, size)
                .records()
                .try_for_each(|text| input.write_all(text.as_bytes()))?;
            drop(input.into_inner()?);
            ensure!(child.wait()?.success(), "the generated records were not all written");
        }
        Ok(name)
    }

    /// Imports that many records into a new catalogue. Returns its name and the seconds taken.
    pub(crate) fn catalog(&self, purpose: &str, size: u64) -> Result<(String, f64)> {
        let name = format!("{purpose}-{size}.sqlite");
        let seconds =
            seconds(&mut self.maska(&["import", &self.records(size)?, "--catalog", &name]))?;
        Ok((name, seconds))
    }

    /// Frees the disk space of a catalogue that is no longer needed.
    pub(crate) fn remove_catalog(&self, name: &str) -> Result<()> {
        Ok(std::fs::remove_file(self.path(name))?)
    }
}

/// How long the command takes. Status 1 only says that some records have faults, as they should.
pub(crate) fn seconds(command: &mut Command) -> Result<f64> {
    let start = Instant::now();
    let output = command.stderr(Stdio::piped()).output().with_context(|| format!("{command:?}"))?;
    let said = String::from_utf8_lossy(&output.stderr);
    ensure!(matches!(output.status.code(), Some(0 | 1)), "{command:?}: {said}");
    Ok(start.elapsed().as_secs_f64())
}
