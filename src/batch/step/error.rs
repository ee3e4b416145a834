//! A mistake in a step.

use std::fmt;

use crate::letters::with_mark;

/// A mistake in the text of a step.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) struct StepError {
    pub(crate) step: String,
    /// The byte offset of the mistake in the step.
    pub(crate) at: usize,
    pub(crate) message: String,
}

/// The message, and under it the step with a mark at the place.
impl fmt::Display for StepError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (before, after) = self.step.split_at_checked(self.at).unwrap_or(("", &self.step));
        write!(out, "{}\n{}", self.message, with_mark(before, after))
    }
}
