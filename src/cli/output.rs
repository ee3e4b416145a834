//! Where a command's output goes: standard output or a file.

use std::fs::OpenOptions;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use anyhow::{Result, anyhow, ensure};

use super::progress::ProgressLine;
use super::visible::Visible;
pub(super) use crate::batch::csv_row;
use crate::catalog::is_database_file;
use crate::codec::{AtomicFile, Encoding, Error, Form, Writer, parent_folder};

/// Standard output, or a file that is replaced only when the command has finished.
pub(super) struct Output {
    name: String,
    target: Sink,
    is_terminal: bool,
}

enum Sink {
    Stream(BufWriter<Box<dyn Write + Send>>),
    File(AtomicFile),
}

impl Output {
    pub(super) fn stdout() -> Self {
        // Rust's own handle looks for line feeds in all that is written, to flush at them.
        let raw = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
        let stream: Box<dyn Write + Send> = match raw {
            Ok(raw) if !io::stdout().is_terminal() => Box::new(std::fs::File::from(raw)),
            _ => Box::new(Terminal),
        };
        Self::stream(tr!("codec-stdout"), stream, io::stdout().is_terminal())
    }

    /// Writes all of a command's output to standard output.
    pub(super) fn print(bytes: &[u8]) -> Result<()> {
        let mut out = Self::stdout();
        out.write_all(bytes)?;
        out.finish()
    }

    /// The file that `-o` names; with none, or `-`, standard output.
    pub(super) fn open(path: Option<&Path>) -> Result<Self> {
        let is_stdout = |path: &Path| path == Path::new("-") || path == Path::new("/dev/stdout");
        let Some(path) = path.filter(|path| !is_stdout(path)) else { return Ok(Self::stdout()) };
        let name = path.display().to_string();
        let failure = |error: Error| anyhow!("{name}: {error}");
        // A device or a named pipe has no content to replace.
        if path.metadata().is_ok_and(|about| !about.is_file()) {
            let stream = OpenOptions::new().write(true).open(path).map_err(Error::Write);
            let stream = stream.map_err(failure)?;
            let is_terminal = stream.is_terminal();
            return Ok(Self::stream(name, Box::new(stream), is_terminal));
        }
        ensure!(!is_database_file(path), tr!("catalog-not-an-output", path = name));
        let target = Sink::File(AtomicFile::begin(path).map_err(failure)?);
        Ok(Self { name, target, is_terminal: false })
    }

    fn stream(name: String, stream: Box<dyn Write + Send>, is_terminal: bool) -> Self {
        let stream = if is_terminal { Box::new(Visible::new(stream)) } else { stream };
        let target = Sink::Stream(BufWriter::with_capacity(64 << 10, stream));
        Self { name, target, is_terminal }
    }

    pub(super) fn json_line(&mut self, value: &impl serde::Serialize) -> Result<()> {
        let mut line = Vec::new();
        json_line(&mut line, value);
        Ok(self.write_all(&line)?)
    }

    /// Whether it will take a file's place.
    pub(super) fn is_file(&self) -> bool {
        matches!(self.target, Sink::File(_))
    }

    /// A writer of records to this output. It compresses them if the name ends in `.gz`.
    pub(super) fn writer(&mut self, form: Form, encoding: Encoding) -> Result<Writer<&mut Self>> {
        if form == Form::Iso2709 {
            ensure!(!self.is_terminal, tr!("codec-binary-to-terminal"));
            ensure!(encoding != Encoding::Utf16, tr!("codec-iso-utf16"));
        }
        let gzip = self.name.to_ascii_lowercase().ends_with(".gz");
        Ok(Writer::encoded(self, form, encoding, gzip))
    }

    /// Flushes the stream, or puts the file in place. Without this, a file stays as it was.
    pub(super) fn finish(mut self) -> Result<()> {
        self.flush()?;
        match self.target {
            Sink::Stream(_) => Ok(()),
            Sink::File(file) => file.commit().map_err(|error| anyhow!("{}: {error}", self.name)),
        }
    }

    /// Like `finish`, for output that is not whole: a file that it replaces is kept beside it.
    pub(super) fn finish_keeping_old(mut self) -> Result<()> {
        self.flush()?;
        match self.target {
            Sink::File(file) if Path::new(&self.name).exists() => {
                let kept =
                    file.commit_with_backup().map_err(|it| anyhow!("{}: {it}", self.name))?;
                super::print_message(tr!("restore-kept", path = kept.display()));
                Ok(())
            }
            _ => self.finish(),
        }
    }

    /// Like `finish`, for an export that found no records. That is said, and a file that had some
    /// is kept beside it, since the search may have been mistyped.
    pub(super) fn finish_without_records(mut self) -> Result<()> {
        self.flush()?;
        let Sink::File(file) = &self.target else { return self.finish() };
        super::print_message(tr!("export-no-records", path = self.name));
        let length = file.file().metadata()?.len();
        match Path::new(&self.name).metadata().is_ok_and(|old| old.len() != length) {
            true => self.finish_keeping_old(),
            false => self.finish(),
        }
    }

    fn attempt<T>(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        let outcome = match &mut self.target {
            Sink::Stream(stream) => write(stream),
            Sink::File(file) => write(file),
        };
        outcome.map_err(|cause| {
            io::Error::new(cause.kind(), format!("{}: {}", self.name, Error::Write(cause)))
        })
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|out| out.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|out| out.flush())
    }
}

/// Standard output where it shares the screen with the line of progress.
struct Terminal;

impl Write for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        ProgressLine::erase();
        io::stdout().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

/// Whether two names lead to one file, which need not exist yet. As `other`, `-` is standard input.
pub(super) fn is_same_file(output: &Path, other: &Path) -> bool {
    let other = if other == Path::new("-") { Path::new("/dev/stdin") } else { other };
    let identity = |path: &Path| path.metadata().ok().map(|about| (about.dev(), about.ino()));
    let folder = |path| identity(parent_folder(path));
    match identity(output) {
        Some(output) => Some(output) == identity(other),
        None => output.file_name() == other.file_name() && folder(output) == folder(other),
    }
}

/// Appends one line of JSON.
pub(super) fn json_line(out: &mut Vec<u8>, value: &impl serde::Serialize) {
    // Plain data always has a JSON form.
    let line = serde_json::to_string(value).unwrap_or_default();
    // A message may quote a record, so what a terminal would hide or obey is escaped.
    let is_hidden = |c: char| c.is_control() || crate::letters::is_invisible(c);
    for piece in line.split_inclusive(is_hidden) {
        let text = piece.trim_end_matches(is_hidden);
        out.extend_from_slice(text.as_bytes());
        out.extend(
            piece[text.len()..].encode_utf16().flat_map(|it| format!("\\u{it:04x}").into_bytes()),
        );
    }
    out.push(b'\n');
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_csv_cell_stays_text() {
        let mut row = Vec::new();
        csv_row(&mut row, ["=1+1", "a, \"b\"", "x;=2", "\u{1b}[2J\n", "17"]);
        assert_eq!(String::from_utf8(row).unwrap(), "'=1+1,\"a, \"\"b\"\"\",\"x;=2\",␛[2J␊,17\n");
    }
}
