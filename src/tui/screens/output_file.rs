//! A file whose name the user has typed, and which replaces another only after a question.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};

use crate::catalog::is_database_file;
use crate::codec::AtomicFile;
use crate::config::restriction;
use crate::tui::Context;
use crate::tui::widgets::Dialog;

/// The whole path for a name, which may start with `~/`. A restricted account is refused any
/// file outside its folder.
pub(crate) fn path_of(name: &str) -> Result<PathBuf> {
    let in_home = name.strip_prefix("~/").zip(std::env::home_dir());
    let path = in_home.map_or_else(|| PathBuf::from(name), |(rest, home)| home.join(rest));
    let path = restriction::user_file(&path).map_err(anyhow::Error::msg)?;
    Ok(std::path::absolute(&path).unwrap_or(path))
}

/// Calls `write` with the new file, which it must commit, unless the user keeps an existing one.
pub(crate) fn begin(
    name: &str,
    ctx: &mut Context,
    write: impl FnOnce(AtomicFile, PathBuf, &mut Context) -> Result<()> + 'static,
) -> Result<()> {
    ensure!(!name.is_empty(), tr!("print-no-name"));
    let path = path_of(name)?;
    let is_in_use = path.canonicalize().is_ok_and(|path| path == ctx.store.path());
    ensure!(!is_database_file(&path), tr!("catalog-not-an-output", path = name));
    ensure!(!is_in_use, tr!("print-file-in-use", path = name));
    // Begin before asking, so that a file which appears or changes meanwhile is not replaced.
    let file = AtomicFile::begin(&path).map_err(|error| anyhow!("{name}: {error}"))?;
    if !path.exists() {
        return write(file, path, ctx);
    }
    let question = Dialog::new(tr!("print-write"), &tr!("print-file-exists", path = name))
        .cancel(tr!("print-keep-file"))
        .choice(tr!("print-replace-file"), ());
    ctx.ask_then(question, move |(), ctx| write(file, path, ctx));
    Ok(())
}
