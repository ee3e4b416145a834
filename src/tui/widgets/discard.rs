//! The last question before work is thrown away, which cannot be answered blindly.
//!
//! It ignores keys that were typed before it was drawn. "Yes" lies above "No", so it takes Up and
//! then Enter: the keys that move on through a form (Tab, Down, Enter) all lead to "No".

use anyhow::Result;
use ratatui::Frame;
use ratatui::layout::Rect;

use super::Dialog;
use crate::tui::{Command, Context, Hint, Input, Question, Reply, Screen};

struct DiscardQuestion {
    dialog: Dialog<()>,
    is_drawn: bool,
}

impl Context {
    /// Runs `discard` on the calling screen, once the user has confirmed it. `text` says what
    /// becomes of the work. A macro is not asked, since it holds the choice that was made.
    pub(in crate::tui) fn confirm_discard<S: Screen>(
        &mut self,
        screen: &mut S,
        text: &str,
        discard: impl FnOnce(&mut S, &mut Self) -> Result<()> + 'static,
    ) -> Result<()> {
        if self.playing.is_some() {
            return discard(screen, self);
        }
        // A macro that is being recorded must hold the choice only if it is confirmed.
        swap_last_recorded(self, Command::Accept, Command::Cancel);
        let dialog = Dialog::new(tr!("discard-title"), text)
            .choice(tr!("discard-yes"), ())
            .cancel(tr!("discard-no"))
            .starting_at_last();
        self.ask(DiscardQuestion { dialog, is_drawn: false }, |screen: &mut S, (), ctx| {
            swap_last_recorded(ctx, Command::Cancel, Command::Accept);
            discard(screen, ctx)
        });
        Ok(())
    }

    /// The sentence that says how to get discarded changes back, or why no copy can be kept.
    pub(in crate::tui) fn how_to_get_back(&self) -> String {
        if let Err(reason) = self.user.drafts().discarded().require_room() {
            return format!("{} {reason}", tr!("discard-for-good"));
        }
        let key = self.key_for(Command::Discarded, crate::tui::KeymapSection::List);
        tr!("discard-get-back", key = key)
    }
}

fn swap_last_recorded(ctx: &mut Context, old: Command, new: Command) {
    let last = ctx.recording.as_mut().and_then(|inputs| inputs.last_mut());
    if let Some(last) = last.filter(|last| **last == Input::Command(old)) {
        *last = Input::Command(new);
    }
}

impl Question for DiscardQuestion {
    type Answer = ();

    fn reply(&self) -> &Reply<()> {
        self.dialog.reply()
    }
}

impl Screen for DiscardQuestion {
    fn handle(&mut self, input: Input, ctx: &mut Context) -> Result<()> {
        match input {
            _ if !self.is_drawn => Ok(()),
            Input::Command(Command::Up | Command::Accept) | Input::Click(_) => {
                self.dialog.handle(input, ctx)
            }
            _ => self.dialog.handle(Input::Command(Command::Down), ctx),
        }
    }

    fn draw(&mut self, frame: &mut Frame, area: Rect, ctx: &Context) {
        self.is_drawn = true;
        self.dialog.draw(frame, area, ctx);
    }

    fn hints(&self, ctx: &Context) -> Vec<Hint> {
        self.dialog.hints(ctx)
    }

    fn is_overlay(&self) -> bool {
        true
    }

    fn is_recorded(&self) -> bool {
        false
    }
}
