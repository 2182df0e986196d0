//! TidalCycles patterns: exact time, combinators, mini-notation and controls.
//!
//! A [`Pattern`] is a function from an [`Arc`] of [`Time`] to the [`Event`]s in it. Patterns mean
//! what they mean in Tidal 1.10, down to its random numbers, and Tidal's functions are methods with
//! the same names in snake case. This crate does no input or output.
//!
//! ```
//! use tidal_pattern::{Arc, Key, mini, sound};
//!
//! // jux rev $ every 2 (fast 2) $ s "bd [~ sn:3]" # gain "1 0.8"
//! let beat = sound(&mini("bd [~ sn:3]")?)
//!     .set(&mini::<f64>("1 0.8")?.control(Key::GAIN))
//!     .every(2, |beat| beat.fast(2))
//!     .jux(|beat| beat.rev());
//!
//! let events = beat.query(Arc::new(1, 2))?;
//! assert_eq!(events.len(), 4);
//! assert_eq!(events[1].part.to_string(), "7/4>2");
//! assert_eq!(events[1].value.number(Key::N), Some(3.0));
//! # Ok::<(), tidal_pattern::Error>(())
//! ```
//!
//! `examples/weave.rs` is a whole program.
//!
//! No pattern can hang or crash the program that queries it: a query spends from a [`budget`], and
//! fails with an [`Error`] when that runs out.

mod arc;
pub mod budget;
pub mod chord;
mod chord_notes;
mod colour;
mod control;
mod draw;
pub mod error;
mod event;
pub mod freeing;
mod library;
#[doc(hidden)]
pub mod memory;
pub mod mini;
mod pattern;
pub mod scale;
mod span;
mod time;
mod wanted;

pub use arc::Arc;
pub use arcstr::ArcStr;
pub use colour::Colour;
#[doc(hidden)]
pub use control::{AddOn, Reader};
pub use control::{
    Control, ControlKind, ControlMap, ControlName, ControlPattern, Key, Operator, drum,
    drum_number, grp, midinote, sound,
};
pub use draw::Drawing;
pub use error::{Error, ErrorKind, Result};
pub use event::Event;
pub use library::{Transform, Transition};
pub use library::{arrange, bits, step_alt, step_cat, step_zip};
pub use library::{
    bjorklund, cat, fast_from_list, fastcat, from_list, random, run, scan, signal, stack, time_cat,
};
pub use library::{choice, stripes};
pub use mini::mini;
pub use pattern::{
    ControlValue, Inputs, Join, Note, Pattern, PatternValue, Sink, State, Stateful, Structure,
};
pub use span::{Context, Span};
pub use time::{ParseTimeError, Time};

// A type alias would not let a program import the variants.
#[deprecated(note = "it is now called `ControlKind`")]
#[doc(hidden)]
pub use ControlKind as Kind;
