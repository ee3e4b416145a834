//! An action is what a command does on one kind of screen, with its conditions and its hint.

use anyhow::Result;

use crate::tui::{Command, Context, Hint, Input, Screen};

type Run<S> = Box<dyn Fn(Command, &mut S, &mut Context) -> Result<()> + Send + Sync>;
type Predicate<S> = fn(&S, &Context) -> bool;

/// An action on screens of type `S`. With `dyn Screen`, it is an action on any screen.
pub(super) struct Action<S: ?Sized> {
    run: Run<S>,
    applies: Predicate<S>,
    is_offered: Predicate<S>,
    is_listed: bool,
    is_global: bool,
    hint: Option<(u8, Predicate<S>)>,
    hint_label: Option<fn(&S) -> String>,
}

/// An action on the screen type that `run` takes.
pub(super) fn on<S: ?Sized, R: IntoResult>(
    run: impl Fn(&mut S, &mut Context) -> R + Send + Sync + 'static,
) -> Action<S> {
    Action::new(Box::new(move |_, screen, ctx| run(screen, ctx).into_result()))
}

/// An action that is the same on every screen. It stands last in its entry, so that a screen's own
/// action comes first.
pub(super) fn global<R: IntoResult>(
    run: impl Fn(&mut (dyn Screen + 'static), &mut Context) -> R + Send + Sync + 'static,
) -> Action<dyn Screen> {
    Action { is_global: true, ..on(run) }
}

/// Passes the command to [`Screen::handle`], for the screen's text input or list to act on.
pub(super) fn to_widget() -> Action<dyn Screen> {
    let run: Run<dyn Screen> =
        Box::new(|command, screen, ctx| screen.handle(Input::Command(command), ctx));
    Action::new(run).unlisted()
}

impl<S: ?Sized> Action<S> {
    fn new(run: Run<S>) -> Self {
        Self {
            run,
            applies: |_, _| true,
            is_offered: |_, _| true,
            is_listed: true,
            is_global: false,
            hint: None,
            hint_label: None,
        }
    }

    /// The action exists only while this holds. Otherwise the entry's next action is tried.
    pub(super) fn when(self, applies: Predicate<S>) -> Self {
        Self { applies, ..self }
    }

    /// The palette, help and the hint bar offer it only while this holds. Its key always runs it,
    /// so that it can say why it is of no use now.
    pub(super) fn offered_when(self, is_offered: Predicate<S>) -> Self {
        Self { is_offered, ..self }
    }

    /// Keeps it out of the palette.
    pub(super) fn unlisted(self) -> Self {
        Self { is_listed: false, ..self }
    }

    /// Puts it on the hint bar. Lower ranks stand further left.
    pub(super) fn hint(self, rank: u8) -> Self {
        self.hint_when(rank, |_, _| true)
    }

    pub(super) fn hint_when(self, rank: u8, is_useful: Predicate<S>) -> Self {
        Self { hint: Some((rank, is_useful)), ..self }
    }

    /// Words for the hint bar in place of the command's short label.
    pub(super) fn label(self, label: fn(&S) -> String) -> Self {
        Self { hint_label: Some(label), ..self }
    }
}

/// An [`Action`] of any screen type, as the table holds it.
pub(super) trait AnyAction: Send + Sync {
    fn applies(&self, screen: &dyn Screen, ctx: &Context) -> bool;
    fn is_listed(&self, screen: &dyn Screen, ctx: &Context) -> bool;
    fn is_global(&self) -> bool;
    fn hint(&self, command: Command, screen: &dyn Screen, ctx: &Context) -> Option<Hint>;
    fn run(&self, command: Command, screen: &mut dyn Screen, ctx: &mut Context) -> Result<()>;
}

impl<S: ActionTarget + ?Sized> AnyAction for Action<S> {
    fn applies(&self, screen: &dyn Screen, ctx: &Context) -> bool {
        S::of(screen).is_some_and(|screen| (self.applies)(screen, ctx))
    }

    fn is_listed(&self, screen: &dyn Screen, ctx: &Context) -> bool {
        self.is_listed && S::of(screen).is_some_and(|screen| (self.is_offered)(screen, ctx))
    }

    fn is_global(&self) -> bool {
        self.is_global
    }

    fn hint(&self, command: Command, screen: &dyn Screen, ctx: &Context) -> Option<Hint> {
        let ((rank, is_useful), screen) = (self.hint?, S::of(screen)?);
        ((self.is_offered)(screen, ctx) && is_useful(screen, ctx)).then(|| match self.hint_label {
            Some(label) => Hint::labelled(rank, command, label(screen)),
            None => Hint::new(rank, command),
        })
    }

    fn run(&self, command: Command, screen: &mut dyn Screen, ctx: &mut Context) -> Result<()> {
        S::of_mut(screen).map_or(Ok(()), |screen| (self.run)(command, screen, ctx))
    }
}

/// What an action can be on: one type of screen, or any screen.
pub(super) trait ActionTarget: 'static {
    fn of(screen: &dyn Screen) -> Option<&Self>;
    fn of_mut(screen: &mut dyn Screen) -> Option<&mut Self>;
}

impl<S: Screen> ActionTarget for S {
    fn of(screen: &dyn Screen) -> Option<&Self> {
        screen.find()
    }

    fn of_mut(screen: &mut dyn Screen) -> Option<&mut Self> {
        screen.find_mut()
    }
}

impl ActionTarget for dyn Screen {
    fn of(screen: &dyn Screen) -> Option<&Self> {
        Some(screen)
    }

    fn of_mut(screen: &mut dyn Screen) -> Option<&mut Self> {
        Some(screen)
    }
}

/// What an action's function may return: nothing, an error, or the editor's refusal.
pub(super) trait IntoResult {
    fn into_result(self) -> Result<()>;
}

impl IntoResult for () {
    fn into_result(self) -> Result<()> {
        Ok(())
    }
}

impl IntoResult for Result<()> {
    fn into_result(self) -> Result<()> {
        self
    }
}

impl IntoResult for crate::editor::EditResult {
    fn into_result(self) -> Result<()> {
        self.map_err(anyhow::Error::msg)
    }
}
