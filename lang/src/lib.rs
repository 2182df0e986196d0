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
//! // A slip changes nothing that is playing.
//! let saved = piece.save(Source::new("live.tidal", "d1 $ evry 2 rev $ s \"bd sn\""));
//! assert!(saved.actions.is_empty());
//! assert_eq!(saved.diagnostics[0].message(), "`evry` is not defined");
//! ```

mod action;
mod datum;
mod diagnostic;
mod dialect;
mod eval;
mod expression;
mod library;
mod limits;
mod notebook;
mod older;
mod piece;
mod reference;
mod scope;
mod session;
mod source;
mod syntax;
mod target;
mod types;

pub use action::{Action, Moment, StreamId};
pub use datum::Datum;
pub use diagnostic::{Diagnostic, Origin};
pub use dialect::Dialect;
pub use expression::Expression;
pub use limits::MAX_SOURCE_BYTES;
pub use notebook::Files;
pub use piece::{Options, Piece, Update, check};
pub use reference::Topic;
pub use session::Session;
pub use source::Source;
pub use target::{Schedule, Setup, Shape, Target};
