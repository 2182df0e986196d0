//! Makes errors that have a place.

use tidal_pattern::{Error, Span};

pub(crate) fn error_at(span: Span, message: impl Into<String>) -> Error {
    Error::new(message).at(span)
}
