//! The full-screen editor: keys become commands, and state is drawn with ratatui.
//!
//! | Module | Its job |
//! |---|---|
//! | `terminal` | the real terminal: the event loop, the input decoder, signals |
//! | `keys`, `input` | keys, keymaps and the Cyrillic switch; what a key means to a screen |
//! | `app`, `status_bar` | the stack of screens, and the way from a key to the top one; the hints |
//! | `escape` | an Esc that may have been part of another key |
//! | `writes` | a write that waits for a colleague, or finds its file removed |
//! | `program` | another program that needs the terminal for a while |
//! | `commands` | the table of commands, each with its name, hints and functions |
//! | `screen`, `context` | the `Screen` trait; the `Context` that every screen is given |
//! | `widgets`, `theme` | pickers, dialogs, text inputs and lists; the styles |
//! | `screens` | the browser, search, history, help and the palette |
//! | `form` | an open record |
//! | `batch` | worklists, recipes and macros |
//! | `duplicates` | likely duplicates, and two records side by side |
//! | `fetch` | records from other libraries |
//! | `import` | importing a file, with its preview |

mod app;
pub(crate) mod batch;
mod commands;
mod context;
mod duplicates;
mod escape;
pub(crate) mod fetch;
pub(crate) mod form;
mod import;
mod input;
mod keys;
mod program;
mod screen;
pub(crate) mod screens;
mod status_bar;
pub(crate) mod terminal;
#[cfg(test)]
pub(crate) mod tests;
mod theme;
mod widgets;
mod writes;

pub(crate) use app::App;
pub(crate) use commands::Command;
use commands::{Group, Hint, InMacros};
pub(crate) use context::Context;
use input::Input;
pub(crate) use keys::{Key, KeyMatch, Keyboard, Keymap, KeymapSection, TerminalKind};
use screen::{Question, Reply, Screen, SelectedRecord};
use terminal::Waker;
