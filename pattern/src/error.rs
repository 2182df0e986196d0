//! Why code or a pattern could not be read, built or queried.
//!
//! An [`Error`] is data: a program goes by its [`ErrorKind`], and a person reads the message that
//! is made from that. The kinds include those of the language, since a query calls the user's
//! functions and fails with their errors.

#[macro_use]
mod table;

mod advice;
mod limit;
mod name;
mod notation;
mod sclang;
mod syntax;
mod types;
mod value;

use std::fmt;
use std::sync::Arc as Shared;

use crate::Span;
pub use advice::Advice;
pub use limit::LimitError;
pub use name::NameError;
pub use notation::NotationError;
pub use sclang::SclangError;
pub use syntax::SyntaxError;
pub use types::TypeError;
pub use value::ValueError;

/// The result of anything in this crate that can fail.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// What is wrong. It is displayed as the message of an [`Error`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A limit has been passed.
    Limit(LimitError),
    /// Mini-notation is faulty.
    Notation(NotationError),
    /// Code cannot be parsed.
    Syntax(SyntaxError),
    /// A name is missing or unusable.
    Name(NameError),
    /// A type does not fit.
    Type(TypeError),
    /// A value cannot be used.
    Value(ValueError),
    /// A SynthDef or a start-up file cannot be used.
    Sclang(SclangError),
    /// Nothing has failed, but something is worth saying.
    Advice(Advice),
    /// A message that was given to [`Error::new`].
    Other(String),
}

/// A change to the text that would put an error right.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replacement {
    /// The bytes to take out. For an insertion there are none.
    pub span: Span,
    /// What to put in their place.
    pub text: String,
}

/// A kind of fault, perhaps with a place, a hint and a replacement. It is one pointer wide, and
/// cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Shared<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    hint: Option<String>,
    span: Option<Span>,
    replacement: Option<Replacement>,
}

impl Error {
    // This is not `From`: a second way to convert into an `Error` would keep the compiler from
    // inferring the error types of closures in programs that use `?`.
    /// An error of this kind, with no place and no hint.
    #[cold]
    pub fn of(kind: impl Into<ErrorKind>) -> Error {
        Error::of_kind(kind.into())
    }

    #[inline(never)]
    fn of_kind(kind: ErrorKind) -> Error {
        Error(Shared::new(Details {
            message: kind.to_string(),
            kind,
            hint: None,
            span: None,
            replacement: None,
        }))
    }

    /// An error of the kind [`ErrorKind::Other`], with no place and no hint.
    #[cold]
    pub fn new(message: impl Into<String>) -> Error {
        Error::of(ErrorKind::Other(message.into()))
    }

    /// Adds advice on how to put it right.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Error {
        Shared::make_mut(&mut self.0).hint = Some(hint.into());
        self
    }

    /// Says that writing `text` in place of `span` would put it right.
    #[must_use]
    pub fn with_replacement(mut self, span: Span, text: impl Into<String>) -> Error {
        let text = text.into();
        Shared::make_mut(&mut self.0).replacement = Some(Replacement { span, text });
        self
    }

    /// Moves its place and its replacement. Either is dropped if `moved` gives it no new place.
    #[must_use]
    pub fn relocated(mut self, moved: impl Fn(Span) -> Option<Span>) -> Error {
        let details = Shared::make_mut(&mut self.0);
        details.span = details.span.and_then(&moved);
        details.replacement =
            (details.replacement.take()).and_then(|Replacement { span, text }| {
                Some(Replacement {
                    span: moved(span)?,
                    text,
                })
            });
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

    /// What is wrong, as data.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// What is wrong, in words.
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

    /// A change to the text that would put it right.
    pub fn replacement(&self) -> Option<&Replacement> {
        self.0.replacement.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl std::error::Error for Error {}

macro_rules! families {
    ($($variant:ident($family:ty)),*) => {
        $(impl From<$family> for ErrorKind {
            fn from(kind: $family) -> ErrorKind {
                ErrorKind::$variant(kind)
            }
        })*

        impl fmt::Display for ErrorKind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(ErrorKind::$variant(kind) => kind.fmt(f),)*
                    ErrorKind::Other(message) => f.write_str(message),
                }
            }
        }
    };
}

families!(
    Limit(LimitError),
    Notation(NotationError),
    Syntax(SyntaxError),
    Name(NameError),
    Type(TypeError),
    Value(ValueError),
    Sclang(SclangError),
    Advice(Advice)
);

/// "1 argument", "2 arguments".
fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
