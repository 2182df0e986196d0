//! The Haskell that TidalCycles files are written in: syntax, types, evaluation and library.
//!
//! A [`Piece`] turns a file, and each later version of it, into [`Action`]s for a scheduler. An
//! [`Expression`] is one pattern, and a [`Session`] is a prompt. This crate does no input or output,
//! and no text can make it panic or hang: every failure is a [`Diagnostic`].
//!
//! ```
//! use tidal_lang::{Action, Options, Piece, Source};
//!
//! let (mut piece, loaded) = Piece::load(Source::new("live.tidal", "d1 $ s \"bd sn\""), Options::default());
//! assert!(matches!(&loaded.actions[..], [Action::Play { stream, .. }] if stream.as_str() == "1"));
//!
//! // A mistake changes nothing that is playing.
//! let saved = piece.save(Source::new("live.tidal", "d1 $ evry 2 rev $ s \"bd sn\""));
//! assert!(saved.actions.is_empty());
//! assert_eq!(saved.diagnostics[0].message(), "`evry` is not defined");
//!
//! // A diagnostic is data too: it has a kind, a range, and here an edit that would mend it.
//! assert_eq!(saved.diagnostics[0].replacement(), Some((5..9, "every")));
//! ```

mod adviser;
mod analysis;
mod document;
#[cfg(test)]
mod examples;
mod expression;
mod habits;
mod limits;
mod options;
mod piece;
mod session;
mod update;

#[doc(hidden)]
pub use analysis::{Analysis, Entry, EntryKind, Meaning, Runaways};
pub use expression::Expression;
pub use options::{Files, Options};
pub use piece::{Piece, check};
pub use session::Session;
pub use tidal_action::{
    Action, Datum, Diagnostic, Dialect, MAX_SOURCE_BYTES, MessageShape, Moment, Origin, Schedule,
    Section, Setup, Severity, Source, StreamId, Target,
};
pub use tidal_lang_library::Topic;
#[doc(hidden)]
pub use tidal_lang_syntax::words::{Word, WordKind};
pub use update::Update;

// A type alias would not let a program import the variants.
#[deprecated(note = "it is now called `MessageShape`")]
#[doc(hidden)]
pub use MessageShape as Shape;
