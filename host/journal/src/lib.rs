//! The journal of a set: all that is needed to have it happen again.
//!
//! Patterns are functions, so they cannot be written down. A journal holds the texts instead. Every
//! [`Edit`] of a set goes through its [`Code`], which numbers it and tells the [`Journal`]. The transport
//! tells the same journal at which cycle the actions of each number took effect. A [`Replay`] gives the
//! same edits to a new `Code`, and so has the same actions for the same cycles.
//!
//! This crate is an implementation detail of tidal-synth, and may change in any release. The format, which
//! `docs/journal-format.md` describes, may not.

mod code;
mod format;
mod history;
mod reading;
mod replay;
mod samples;
mod set;
mod standing;
mod writing;

pub use code::{Code, Edit, Edited};
pub use format::{JournalError, is_journal};
pub use reading::{Answer, RigReading};
pub use replay::{Remark, Replay};
pub use samples::SampleFault;
pub use set::{ReadFile, Set};
pub use writing::{Journal, Opening, Trouble};
