//! Lets a test switch the language, and find out which texts the code needs translated.

pub(crate) mod coverage;

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use super::Language;

thread_local! {
    /// Overrides the language of the process, so that tests in different languages run together.
    pub(super) static THREAD_LANGUAGE: Cell<Option<Language>> = const { Cell::new(None) };
    /// The English texts created on this thread. It is `None` unless a test is recording them.
    static RECORDED_TEXTS: RefCell<Option<BTreeSet<String>>> = const { RefCell::new(None) };
}

/// Called for every [`Text`](super::Text) that is created.
pub(super) fn record_text(english: &str) {
    RECORDED_TEXTS.with_borrow_mut(|texts| texts.as_mut().map(|it| it.insert(english.to_owned())));
}

impl Language {
    /// Runs `work` with this language in force on the calling thread.
    pub(crate) fn during<T>(self, work: impl FnOnce() -> T) -> T {
        let before = THREAD_LANGUAGE.replace(Some(self));
        let result = work();
        THREAD_LANGUAGE.set(before);
        result
    }
}
