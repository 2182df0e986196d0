//! The clock, streams, scheduler, sound card and offline render of tidal-synth.
//!
//! A [`Scheduler`] takes the language's actions and gives [`Cue`]s: onsets, timed in seconds. It
//! has no thread and no wall clock. A [`Player`] drives it from a sound card, and a [`Renderer`] as
//! fast as it can. What they have to tell the user comes as [`Notice`]s.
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

mod devices;
mod draft;
mod live;
mod midi;
mod notice;
mod osc;
mod render;
mod scheduler;
mod snapshot;
mod sound_file;
mod voicer;
mod wall;

pub use devices::{Device, DeviceList};
pub use draft::Draft;
pub use live::{Listen, PlayError, PlaySettings, Player, Stopper};
pub use midi::MidiRenderer;
pub use notice::Notice;
#[cfg(fuzzing)]
pub use osc::fuzz as fuzz_osc;
pub use render::{RenderSettings, Rendered, Renderer, TooLong};
pub use scheduler::{Cue, Scheduler};
pub use snapshot::{Lane, Monitor, Snapshot};
pub use sound_file::{Format, SoundFile};
pub use tidal_sampler::{FolderError, Library, ORBITS, Provider};
