//! The clock, streams, scheduler and voicing of tidal-synth.
//!
//! A [`Transport`] is given actions and told the time. It answers with [`Cue`]s for whoever else
//! plays them, and with voices for an engine. It has no device, no thread and no wall clock, so the
//! same actions at the same cycles give the same sound, whether they are played or rendered.
//!
//! This crate is a part of `tidal-host`. Only what that crate exports is kept from one release to
//! the next.
//!
//! ```
//! use tidal_lang::{Options, Piece, Source};
//! use tidal_transport::{Cue, Transport};
//!
//! let source = Source::new("piece.tidal", "setcps 0.5\n\nd1 $ s \"bd sn\"");
//! let mut transport = Transport::default();
//! transport.apply(Piece::load(source, Options::default()).1.actions);
//!
//! let mut times = Vec::new();
//! transport.advance(0.0, 2.5, &mut |cue: &Cue| times.push(cue.seconds));
//! assert_eq!(times, [0.0, 1.0, 2.0]);
//! ```

mod busses;
mod cue;
mod definitions;
mod destinations;
mod fact;
mod guard;
mod limits;
mod looper;
mod mixing;
mod named;
mod notice;
mod price;
mod reading;
mod scheduler;
mod shares;
mod snapshot;
mod sound_name;
mod sounds;
mod supplied;
mod transport;
mod vetting;
mod voicer;

pub use busses::BusChange;
pub use cue::{Cue, ONCE, sound_of};
pub use destinations::Destinations;
pub use fact::{Batch, Dated, Fact, Facts, Log};
pub use guard::{QUERY_STACK_BYTES, guarded};
pub use limits::{MAX_LEVEL, MAX_NUDGE, MAX_TAIL_SECONDS, TEMPOS};
pub use looper::{LoopFault, SavedLoops};
pub use notice::{Notice, Shortage};
pub use price::Stopwatch;
pub use reading::{Reason, Unused};
pub use scheduler::{ClockSegment, Request, Scheduler};
pub use shares::{InFlight, may_hold};
pub use snapshot::{Lane, Snapshot};
pub use sound_name::SoundName;
pub use sounds::{Sounds, loader_owner};
pub use transport::Transport;
pub use vetting::{Supply, Vetting, vet, vet_section};
