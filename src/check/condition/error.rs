//! A mistake in a condition or a template.

/// A mistake in the text of a condition.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct SyntaxError {
    /// The byte at which it is.
    pub(crate) at: usize,
    pub(crate) message: String,
}
