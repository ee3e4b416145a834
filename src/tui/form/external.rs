//! Editing the record's text in the user's own editor, `$VISUAL` or else `$EDITOR`.

use std::ffi::{OsStr, OsString};
use std::io::{Read, Write};
use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};
use std::path::Path;
use std::process::{self, ExitStatus};

use anyhow::{Context as _, Result, anyhow, bail, ensure};
use rustc_hash::FxHashSet;

use super::{RecordForm, into_anyhow};
use crate::codec::{Encoding, decode_text, describe_io_error};
use crate::config::{Action, Permissions};
use crate::editor::Editor;
use crate::link::Dropped;
use crate::parse::{MAX_BYTES, with_line_feeds};
use crate::store::Draft;
use crate::tui::screens::drafts;
use crate::tui::widgets::Dialog;
use crate::tui::{Command, Context, KeymapSection};

/// The statuses with which a shell says that it cannot run a program, or cannot find it.
const NOT_STARTED: [i32; 2] = [126, 127];

impl RecordForm {
    pub(crate) fn edit_externally(&mut self, ctx: &mut Context) -> Result<()> {
        let named = ["VISUAL", "EDITOR"].into_iter().filter_map(std::env::var_os);
        let editor =
            named.into_iter().find(|name| !name.as_encoded_bytes().trim_ascii().is_empty());
        self.edit_with(editor, ctx)
    }

    /// `editor` is a line for the shell, so it may have options: `code --wait`.
    pub(super) fn edit_with(&mut self, editor: Option<OsString>, ctx: &mut Context) -> Result<()> {
        ensure!(!self.editor.is_read_only(), tr!("editor-read-only"));
        // A file can be edited with no catalogue, and the site's limit holds then too.
        into_anyhow(Permissions::for_site()?.require(Action::ExternalEditor))?;
        into_anyhow(ctx.practice.permissions.require(Action::ExternalEditor))?;
        let editor = editor.with_context(|| tr!("external-none"))?;
        let sent = self.editor.text();
        // The folder also takes the editor's swap and backup files, and is removed with them.
        let private = std::fs::Permissions::from_mode(0o700);
        let folder = tempfile::Builder::new().prefix("maska-").permissions(private).tempdir();
        let folder = folder.map_err(|error| file_error(&std::env::temp_dir(), &error))?;
        let path = folder.path().join("record.txt");
        let mut options = std::fs::OpenOptions::new();
        let file = options.write(true).create_new(true).mode(0o600).open(&path);
        file.and_then(|mut it| it.write_all(sent.as_bytes()))
            .map_err(|it| file_error(&path, &it))?;
        let mut line = editor.clone();
        line.push(r#" "$@""#);
        let mut program = process::Command::new("/bin/sh");
        program.arg("-c").arg(line).arg("sh").arg(&path);
        ctx.run_program(program, move |form: &mut Self, status, ctx| {
            let failure = failure(&editor, status);
            let (text, encoding) = match read_back(&path, &sent) {
                Ok(read) => read,
                Err(reason) if !path.exists() => {
                    return Err(failure.map_or(reason, |it| anyhow!(it)));
                }
                Err(reason) => {
                    let kept = folder.keep().join("record.txt");
                    bail!("{reason} {}", tr!("external-kept", path = kept.display()))
                }
            };
            let Some(failure) = failure else { return form.take_back(&text, encoding, ctx) };
            ensure!(text != sent, "{failure} {}", tr!("external-unchanged"));
            form.keep_text_as_discarded(&text, ctx);
            let dialog = Dialog::new(
                Command::ExternalEditor.label(),
                &format!("{failure} {}", tr!("external-but-saved")),
            )
            .choice(tr!("external-take"), ())
            .cancel(tr!("form-discard"));
            ctx.ask(dialog, move |form: &mut Self, (), ctx| form.take_back(&text, encoding, ctx));
            Ok(())
        });
        Ok(())
    }

    /// The text of an editor that failed is not taken unless the user says so. A copy is kept
    /// first, since one Esc would otherwise lose it.
    fn keep_text_as_discarded(&self, text: &str, ctx: &mut Context) {
        let mut copy =
            Editor::open(&ctx.practice, self.editor.mask(), self.editor.record().clone());
        if copy.take_text(text, None).is_ok() {
            let (record, following) = (copy.record().clone(), Default::default());
            let draft = Draft { record, following, cursor: (0, 0), element: None, ..self.draft() };
            drafts::keep_as_discarded(&draft, ctx);
        }
    }

    fn take_back(&mut self, text: &str, encoding: Encoding, ctx: &mut Context) -> Result<()> {
        ensure!(!text.trim().is_empty(), "{} {}", tr!("external-empty"), tr!("external-unchanged"));
        let doubt = (encoding != Encoding::Utf8)
            .then(|| tr!("external-encoding", encoding = encoding.to_string()));
        let before = self.editor.finished();
        let taken = into_anyhow(self.editor.take_text(text, doubt.as_deref()))?;
        if taken.unparsed > 0 && !self.is_text() {
            self.toggle_text();
        }
        self.after_input(ctx);
        let key = ctx.key_for(Command::Undo, KeymapSection::Record);
        let (after, links) = (self.editor.finished(), &ctx.practice.links);
        let mut sentences =
            Dropped::between(&before, Some(&after), self.editor.mask(), links).sentences();
        let is_warning = !sentences.is_empty() || taken.unparsed > 0;
        sentences.push(match taken.is_changed {
            _ if taken.unparsed > 0 => tr!("external-unparsed", count = taken.unparsed),
            true => tr!("external-taken", key = key),
            false => tr!("external-unchanged"),
        });
        sentences.extend(doubt.filter(|_| taken.is_changed));
        match is_warning {
            true => ctx.warn(sentences.join(" ")),
            false => ctx.inform(sentences.join(" ")),
        }
        Ok(())
    }
}

fn file_error(path: &Path, error: &std::io::Error) -> anyhow::Error {
    anyhow!("{}: {}", path.display(), describe_io_error(error))
}

fn failure(editor: &OsStr, status: std::io::Result<ExitStatus>) -> Option<String> {
    let editor = editor.to_string_lossy().into_owned();
    match status.map(|status| status.code()) {
        Ok(Some(0)) => None,
        Ok(Some(code)) if !NOT_STARTED.contains(&code) => {
            Some(tr!("external-failed", editor = editor, status = code.to_string()))
        }
        Ok(None) => Some(tr!("external-killed", editor = editor)),
        Ok(Some(_)) | Err(_) => Some(tr!("external-not-started", editor = editor)),
    }
}

/// The text that the editor left, with line feeds. Among the encodings that it may be in, the one
/// wins that gives back the most of the lines that were `sent`.
fn read_back(path: &Path, sent: &str) -> Result<(String, Encoding)> {
    // UTF-16 takes twice the room.
    let (limit, mut bytes) = (2 * (sent.len() + MAX_BYTES), Vec::new());
    let file = std::fs::File::open(path).map_err(|error| file_error(path, &error))?;
    file.take(limit as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| file_error(path, &error))?;
    ensure!(bytes.len() <= limit, tr!("external-too-long", limit = limit / 1024));
    let known: FxHashSet<&str> = sent.lines().collect();
    let readings = decode_text(&bytes).map_err(|error| file_error(path, &error))?;
    let readings = readings.into_iter().map(|(encoding, text)| {
        (with_line_feeds(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}')), encoding)
    });
    let best =
        readings.rev().max_by_key(|(text, _)| text.lines().filter(|it| known.contains(it)).count());
    best.filter(|(text, _)| !text.contains('\0')).with_context(|| tr!("external-not-text"))
}
