//! Makes errors that have a place.

use tidal_pattern::{Error, Span};

/// An error with a place.
pub fn error_at(span: Span, message: impl Into<String>) -> Error {
    Error::new(message).at(span)
}
