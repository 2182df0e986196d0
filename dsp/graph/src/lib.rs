//! Signal graphs as plain data, and the table of their units. It makes no sound.
//!
//! A language builds a [`Signal`] from the [`Unit`]s, SuperCollider's [`Ugen`]s and arithmetic. That is prepared once as a
//! [`Graph`], which `tidal-dsp` runs for each note.
//!
//! This crate is an implementation detail of `tidal-dsp`, and may change in any release.
//!
//! ```
//! use tidal_graph::{Graph, Purpose, Signal, Unit};
//!
//! let sine = |hz: f64| Unit::find("sine").unwrap().call("", &[hz.into()]);
//! let signal: Signal = sine(440.0)? * 0.5 + sine(2.0 * 220.0)? * 0.25;
//! let graph = Graph::prepare(Purpose::Instrument, "tone", &signal)?;
//! assert_eq!(graph.units.len(), 1);
//! # Ok::<(), tidal_graph::GraphError>(())
//! ```

#[macro_use]
mod unit;
#[macro_use]
mod ugen;

mod buffer;
mod error;
mod graph;
mod kind;
pub mod limits;
mod math;
mod node;
mod prepare;
mod signal;
pub mod ugens;
mod units;

pub use buffer::{Buffer, FIRST_LOCAL_BUFFER};
pub use error::GraphError;
pub use graph::{
    Control, Graph, Motion, Operand, Purpose, Scalar, Step, Stream, Style, UgenInput, UgenUse,
    UnitUse, Work,
};
pub use kind::{Fact, Input, Kind, Range};
pub use math::{Function, Operator};
pub use signal::Signal;
pub use ugen::{MAX_UGEN_OUTPUTS, Pace, Patch, Port, Read, Trait, Ugen};
pub use unit::Unit;
pub use units::{FAMILIES, envelope, spread};

/// The pitch of note 0.
pub const MIDDLE_C_HZ: f64 = 261.625_565;
