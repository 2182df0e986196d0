//! Why a pattern could not be read, built or queried.

use std::fmt;
use std::sync::Arc as Shared;

use crate::Span;

/// The result of anything in this crate that can fail.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// A message for a musician, perhaps with a place and a hint. One pointer wide and cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Shared<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    message: String,
    hint: Option<String>,
    span: Option<Span>,
}

impl Error {
    /// An error with no place and no hint.
    #[cold]
    pub fn new(message: impl Into<String>) -> Error {
        Error(Shared::new(Details {
            message: message.into(),
            hint: None,
            span: None,
        }))
    }

    /// Adds advice on how to put it right.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Error {
        Shared::make_mut(&mut self.0).hint = Some(hint.into());
        self
    }

    /// Places the error at `span`, in place of wherever it was.
    #[must_use]
    pub fn at(mut self, span: Span) -> Error {
        Shared::make_mut(&mut self.0).span = Some(span);
        self
    }

    /// Places the error at `span` unless it has a place already.
    #[must_use]
    pub fn or_at(self, span: Span) -> Error {
        if self.0.span.is_some() {
            self
        } else {
            self.at(span)
        }
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How to put it right.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// Where it is wrong.
    pub fn span(&self) -> Option<Span> {
        self.0.span
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl std::error::Error for Error {}
