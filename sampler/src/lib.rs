//! Sample banks, the built-in kit, voices and the mixing engine of tidal-synth.
//!
//! A [`Library`] finds a [`Sound`] by name, and a [`Loader`] does so without waiting. A sound and
//! an event's [`Params`] make a [`Voice`], which an [`EngineHandle`] sends to the [`Engine`].
//!
//! ```
//! use tidal_sampler::{Engine, Library, Onset, Param, Params, Voice};
//!
//! let library = Library::built_in();
//! let (mut engine, mut handle) = Engine::new(48_000);
//!
//! let params = Params::new().with(Param::Pan, 0.0);
//! let onset = Onset { frame: 100, delta: 0.5, cps: 1.0, rate: 48_000 };
//! if let Some(voice) = Voice::new(library.load("bd", 0.0)?, &params, onset) {
//!     handle.play(voice);
//! }
//!
//! let mut out = [[0.0; 2]; 512];
//! engine.render(&mut out);
//! assert!(out[..100].iter().all(|&frame| frame == [0.0, 0.0]));
//! assert!(out[100..].iter().any(|&[left, _]| left > 0.1));
//! # Ok::<(), tidal_sampler::SoundError>(())
//! ```

mod engine;
mod error;
mod file;
mod input;
mod kit;
mod library;
mod limits;
mod owner;
mod sound;
mod take;
mod voice;

#[doc(hidden)]
pub use engine::{Change, Layout, MASTER, Recording, Ringing, Tap};
pub use engine::{Counters, Engine, EngineHandle};
pub use error::{FolderError, SoundError};
#[doc(hidden)]
pub use file::InputFile;
#[cfg(fuzzing)]
pub use file::fuzz as fuzz_file;
#[doc(hidden)]
pub use input::Input;
#[doc(hidden)]
pub use library::{BankFile, Listing, NamedBank, PinnedBank};
pub use library::{Library, Loader, Lookup, Provider};
#[doc(hidden)]
pub use limits::MAX_MIXER_CHANGES;
pub use limits::{MAX_BUS_CHANGES, MAX_QUEUED, MAX_VOICE_MEGABYTES, MAX_VOICES, ORBITS};
pub use owner::{Load, Owner, fair_share};
pub use sound::Sound;
#[doc(hidden)]
pub use tidal_dsp::{
    BLOCK, Block, Given, INPUT_CHANNELS, Link, MAX_ORBIT_EFFECTS, NoteFacts, Parcel, Plan, Slot,
    StockEffect, mixer, pan_gains, unit::fill_tables,
};
pub use tidal_dsp::{Bus, Param, Params, Synth};
#[doc(hidden)]
pub use voice::{Graphs, Unready, samples as samples_of};
pub use voice::{Onset, Voice};
