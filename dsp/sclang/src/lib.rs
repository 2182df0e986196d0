//! Reads SuperCollider's SynthDefs and start-up files, with no SuperCollider.
//!
//! This crate does no input or output, and no text can make it panic or hang. It is an implementation
//! detail of tidal-synth, and may change in any release.

mod builder;
mod compiled;
mod files;
mod load;
mod operators;
mod setup;
mod synth_def;

pub use compiled::read_compiled;
pub use files::{Files, KnownFolder};
pub use load::{Input, Loaded, load, names_in};
pub use setup::{MidiPort, MidiSound, Samples, SamplesKind, Setup};
pub use synth_def::{Role, SynthDef};
