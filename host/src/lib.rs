//! The sound card, offline render, MIDI, OSC and Link of tidal-synth.
//!
//! A [`Scheduler`] takes the language's actions and gives [`Cue`]s: onsets, timed in seconds. It
//! has no thread and no wall clock. A [`Player`] plays it on a sound card, a [`Renderer`] makes its
//! sound as fast as it can, and a [`MidiRenderer`] writes its notes to a file. All three drive it
//! through the same transport. What they have to tell the user comes as [`Notice`]s.
//!
//! ```
//! use tidal_host::Scheduler;
//! use tidal_lang::{Options, Piece, Source};
//!
//! let source = Source::new("piece.tidal", "setcps 0.5\n\nd1 $ s \"bd sn\"");
//! let mut scheduler = Scheduler::new();
//! scheduler.apply(Piece::load(source, Options::default()).1.actions);
//!
//! let mut times = Vec::new();
//! scheduler.advance(2.5, |cue| times.push(cue.seconds));
//! assert_eq!(times, [0.0, 1.0, 2.0]);
//! ```

mod audio;
mod claim;
mod device;
mod devices;
mod driver_messages;
mod excerpt;
mod kept_input;
mod live;
mod loop_files;
mod midi;
mod monitor;
mod osc;
mod pending_file;
mod render;
mod sound_file;
mod temporary;
mod wall;

pub use audio::Host;
pub use device::Device;
pub use devices::DeviceList;
pub use excerpt::{RenderSettings, TooLong};
#[doc(hidden)]
pub use kept_input::KeptInput;
pub use live::{Listen, PlayError, PlaySettings, Player, Stopper};
pub use midi::{MidiRenderer, MixerControl};
pub use monitor::Monitor;
#[cfg(fuzzing)]
pub use osc::fuzz as fuzz_osc;
pub use pending_file::PendingFile;
pub use render::{Rendered, Renderer};
pub use sound_file::{Format, SoundFile};
#[doc(hidden)]
pub use temporary::PackFolder;
pub use tidal_sampler::{FolderError, Library, ORBITS, Provider};
#[doc(hidden)]
pub use tidal_sampler::{NamedBank, Plan, Ringing, SoundError};
#[doc(hidden)]
pub use tidal_transport::{
    Batch, Dated, Fact, ONCE, Reason, Supply, TEMPOS, Unused, Vetting, vet, vet_section,
};
pub use tidal_transport::{Cue, Lane, LoopFault, MAX_LEVEL, Notice, Scheduler, Shortage, Snapshot};

/// The earlier name of [`PendingFile`].
#[deprecated(note = "use `PendingFile`")]
pub type Draft = PendingFile;
