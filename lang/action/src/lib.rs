//! What TidalCycles code asks a player to do, and what its author is told about it.
//!
//! This is all that a player needs of the language, without the interpreter. The crate is an
//! implementation detail of `tidal-lang`, which exports its types: depend on that crate instead.

mod action;
mod datum;
mod diagnostic;
mod dialect;
mod graph_error;
pub mod rig;
pub mod slot;
mod source;
mod target;
mod wiring;

pub use action::{Action, Moment, PANIC_SOUND, Section, StreamId};
pub use datum::Datum;
pub use diagnostic::{Diagnostic, Origin, Severity};
pub use dialect::Dialect;
pub use graph_error::graph_error;
pub use source::{MAX_SOURCE_BYTES, Source};
pub use target::{MessageShape, Schedule, Setup, Target};
pub use tidal_graph::Purpose;
pub use wiring::{Keys, Wiring};
