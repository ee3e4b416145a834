//! What a screen is, and how one that asks a question gives its answer.

use std::any::Any;
use std::cell::Cell;
use std::rc::Rc;

use anyhow::Result;
use ratatui::Frame;
use ratatui::layout::Rect;

use super::widgets::WrappedLine;
use super::{Context, Hint, Input, KeymapSection};
use crate::format::Mask;
use crate::record::RecordId;

/// One layer of the application. An error from any method is shown to the user.
///
/// The commands that a screen offers are not listed here, but in the table in `commands`.
pub(crate) trait Screen: Any {
    /// Takes typed text, clicks, and the keys for moving and choosing, such as Tab and the arrows.
    fn handle(&mut self, input: Input, ctx: &mut Context) -> Result<()>;

    /// Draws into `area`, which is all of the window above the hint bar, and at least 20 by 3.
    fn draw(&mut self, frame: &mut Frame, area: Rect, ctx: &Context);

    /// Hints for keys that every screen has, such as Esc and F1. The command table adds the hints
    /// for this screen's own commands.
    fn hints(&self, ctx: &Context) -> Vec<Hint>;

    /// What help says above the keys.
    fn help(&self, _ctx: &Context) -> Vec<WrappedLine> {
        Vec::new()
    }

    fn keymap_section(&self) -> KeymapSection {
        KeymapSection::List
    }

    /// The mask of the record in view. A search starts in that mask's database.
    fn mask(&self) -> Option<&Mask> {
        None
    }

    /// In a list of records, the selected one.
    fn selected_record(&self) -> Option<SelectedRecord> {
        None
    }

    /// Whether it is a box over the screen below.
    fn is_overlay(&self) -> bool {
        false
    }

    /// Whether a macro records the keys pressed here. The palette says no, so that the macro holds
    /// the command that was chosen and not the search for it.
    fn is_recorded(&self) -> bool {
        true
    }

    /// Whether the cursor is in a code or a tag, which the Cyrillic switch leaves in Latin.
    fn types_latin(&self) -> bool {
        false
    }

    /// Finishes work that was put off during typing, so that a command sees current results.
    fn before_command(&mut self) -> Result<()> {
        Ok(())
    }

    /// The user wants to leave this screen.
    fn close(&mut self, ctx: &mut Context) {
        ctx.close();
    }

    /// The screen has come to the top: it is new, or the screen over it has closed.
    fn on_show(&mut self, _ctx: &mut Context) -> Result<()> {
        Ok(())
    }

    /// The time asked for with [`Context::tick_after`] has come, or a [`Waker`] was woken.
    fn tick(&mut self, _ctx: &mut Context) -> Result<()> {
        Ok(())
    }

    /// The process is about to stop or end, so unsaved work must be written to a draft.
    fn on_interrupt(&mut self, _ctx: &mut Context) -> Result<()> {
        Ok(())
    }

    /// The screen inside this one, such as a worklist's form. It gets its commands and answers.
    fn inner(&self) -> Option<&dyn Screen> {
        None
    }

    fn inner_mut(&mut self) -> Option<&mut dyn Screen> {
        None
    }
}

impl dyn Screen {
    /// This screen, or the screen inside it, if that is an `S`.
    pub(super) fn find<S: Screen>(&self) -> Option<&S> {
        (self as &dyn Any).downcast_ref().or_else(|| self.inner()?.find())
    }

    pub(super) fn find_mut<S: Screen>(&mut self) -> Option<&mut S> {
        if (self as &dyn Any).is::<S>() {
            (self as &mut dyn Any).downcast_mut()
        } else {
            self.inner_mut()?.find_mut()
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SelectedRecord {
    InCatalog(RecordId),
    /// The record's number in the store that is being edited.
    InStore(RecordId),
}

/// A screen that ends with an answer. Open it with [`Context::ask`].
pub(crate) trait Question: Screen {
    type Answer: 'static;

    fn reply(&self) -> &Reply<Self::Answer>;
}

/// Carries a question's answer to the callback that waits for it.
pub(crate) struct Reply<T>(Rc<Cell<Option<T>>>);

impl<T> Reply<T> {
    /// Gives the answer, and closes the calling screen.
    pub(crate) fn send(&self, ctx: &mut Context, answer: T) {
        self.0.set(Some(answer));
        ctx.close();
    }

    pub(super) fn take(&self) -> Option<T> {
        self.0.take()
    }
}

impl<T> Default for Reply<T> {
    fn default() -> Self {
        Self(Rc::default())
    }
}

impl<T> Clone for Reply<T> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}
