//! Reads SuperCollider's SynthDefs and start-up files, with no SuperCollider.
//!
//! [`load`] parses each file (`syntax`) and runs it (`eval`), with the part of sclang's classes that such
//! files use (`library`) and a SuperDirt that only takes notes (`library::dirt`). Units become signals (`builder`),
//! and at the end each SynthDef is prepared as a graph.
//!
//! This crate does no input or output, and no text can make it panic or hang. It is an implementation
//! detail of tidal-synth, and may change in any release.

mod builder;
mod call;
mod compiled;
mod eval;
mod files;
mod heap;
mod library;
mod limits;
mod live_rig;
mod load;
mod machine;
mod operators;
mod setup;
mod syntax;
mod synth_def;
mod value;

pub use compiled::read_compiled;
pub use files::{Files, KnownFolder};
pub use live_rig::LiveRig;
pub use load::{Input, Loaded, load};
pub use setup::{MidiPort, MidiSound, Samples, SamplesKind, Setup};
pub use syntax::names_in;
pub use synth_def::{Role, SynthDef};
