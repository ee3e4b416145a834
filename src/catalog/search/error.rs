//! A mistake in a search command.

/// What is wrong with a command, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct QueryError {
    /// In characters, from 0.
    pub(crate) at: usize,
    pub(crate) message: String,
}

impl QueryError {
    pub(super) fn new(at: usize, message: String) -> Self {
        Self { at, message }
    }
}
