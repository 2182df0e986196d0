//! The signal code of tidal-synth. It knows nothing of patterns, files or devices.
//!
//! - [`Params`] holds the values of one event, and [`Param`] is the table of their names.
//! - [`Chain`] is the effects of one voice, built from those values.
//! - [`Busses`] move some of those values while the voice sounds.
//! - [`Synth`] is one of the built-in synths, and a [`Player`] plays one note of it.
//! - [`OrbitEffects`] is the delay, reverb and leslie that voices share, and [`Limiter`] comes last.
//! - [`Kernel`] has the inner loops, in the fastest form that the processor can run.
//!
//! The units and the runner of the graphs that a piece defines are here too. They are hidden, since they
//! may change in any release.
//!
//! Constructors may allocate. Whatever processes a [`Block`] allocates nothing, frees nothing and
//! takes no lock, so it may run in the audio callback.

mod block;
mod bus;
mod chain;
mod denormal;
mod effect;
mod fade;
mod filter;
mod input;
mod kernel;
mod limiter;
#[doc(hidden)]
pub mod mixer;
mod orbit;
mod param;
mod ring;
mod runner;
mod synth;
mod ugen;
#[doc(hidden)]
pub mod unit;

pub use block::{BLOCK, Block, Stereo};
pub use bus::{Bus, Busses};
pub use chain::{Chain, Strip};
#[doc(hidden)]
pub use chain::{Link, OwnEffects};
pub use denormal::FlushToZero;
#[doc(hidden)]
pub use effect::StockEffect;
pub use effect::{Setting, pan_gains};
pub use fade::Fade;
#[doc(hidden)]
pub use input::INPUT_CHANNELS;
pub use kernel::{Kernel, ONE_FRAME, READ_MARGIN};
pub use limiter::Limiter;
#[doc(hidden)]
pub use limiter::Limiting;
#[doc(hidden)]
pub use orbit::{MAX_ORBIT_EFFECTS, Parcel, Slot};
pub use orbit::{OrbitEffects, OrbitSettings};
pub use param::{Param, Params, Unit};
#[doc(hidden)]
pub use runner::{Given, NoteFacts, Plan, Runner};
pub use synth::{Player, Synth};
