//! A file of ISBNs as a worklist of new books.

use anyhow::{Result, bail};

use crate::store::{BookFinder, IsbnFile};
use crate::tui::batch::worklist;
use crate::tui::screens::output_file::path_of;
use crate::tui::widgets::{Pager, Prompt, WrappedLine};
use crate::tui::{Command, Context, theme};

pub(crate) fn ask_for_file(ctx: &mut Context) -> Result<()> {
    if let Some(reason) = ctx.store.read_only_reason() {
        bail!(reason);
    }
    ctx.ask_then(Prompt::new(tr!("isbn-list-title"), &tr!("isbn-list-file")), |name, ctx| {
        if name.is_empty() {
            return Ok(());
        }
        let path = path_of(&name)?;
        let file = BookFinder::new(&ctx.store, &ctx.practice)?.read_file(&path)?;
        start(file, ctx)
    });
    Ok(())
}

/// Opens the first book that waits. If lines were left out, a page names them first.
pub(crate) fn start(
    IsbnFile { list, left_out, summary }: IsbnFile,
    ctx: &mut Context,
) -> Result<()> {
    if left_out.is_empty() {
        return worklist::start_list(list, ctx);
    }
    let mut lines = vec![WrappedLine::styled(summary, theme::STRONG), WrappedLine::default()];
    lines.extend(left_out.into_iter().map(|line| WrappedLine::new(line).hanging(2)));
    let pager = Pager::new(tr!("isbn-list-title"), lines);
    if list.len() == 0 {
        ctx.open(pager);
    } else {
        let pager = pager.offer(Command::Accept, tr!("isbn-list-start"));
        ctx.ask_then(pager, |_, ctx| worklist::start_list(list, ctx));
    }
    Ok(())
}
