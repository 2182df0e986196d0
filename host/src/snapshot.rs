//! The music at one instant, for those who show it.

use std::sync::{Arc as Shared, Mutex, PoisonError};

use tidal_lang::{Origin, StreamId};
use tidal_pattern::{Arc, ControlMap, ControlPattern, Error, Event, Inputs, State};
use tidal_sampler::ORBITS;

use crate::scheduler::guarded;

/// The stack of a thread that runs patterns.
pub(crate) const QUERY_STACK_BYTES: usize = 16 << 20;

/// The work and the events that one look at a lane may take.
const LOOK_STEPS: u64 = 200_000;
const LOOK_EVENTS: usize = 2048;

/// The clock, the streams and the meters. Nothing done with it reaches the sound.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Snapshot {
    /// The cycle that is being heard. It is below 0 just before the music starts.
    pub cycle: f64,
    /// The tempo, in cycles a second.
    pub cps: f64,
    /// The streams, in order.
    pub lanes: Vec<Lane>,
    /// How many voices sound.
    pub voices: usize,
    /// The time taken to make the sound, as a share of its length.
    pub load: f64,
    /// How many voices have started late on this output.
    pub late: u64,
    /// Each orbit's recent peak, with full scale at 1. It falls by 40 dB a second.
    pub levels: [f32; ORBITS],
    pub(crate) inputs: Inputs,
}

/// One stream in a [`Snapshot`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lane {
    /// Which stream.
    pub stream: StreamId,
    /// The statement that it plays.
    pub origin: Origin,
    /// Whether it is soloed.
    pub solo: bool,
    /// Whether it is muted.
    pub mute: bool,
    /// Whether it is heard, given every solo and mute.
    pub audible: bool,
    pub(crate) pattern: ControlPattern,
}

impl Snapshot {
    /// The events of `lane` in `arc`, each with the places in the text that it came from. Of a
    /// pattern that is very dense or fails, only some. It runs the user's code on this thread.
    pub fn events(&self, lane: &Lane, arc: &Arc) -> Vec<Event<ControlMap>> {
        let mut events = Vec::new();
        // The scheduler tells of a failure when it meets it.
        let _ = guarded(LOOK_STEPS, || {
            let state = State::new(&self.inputs).with_spans(true);
            lane.pattern.run(arc, &state, &mut |event| {
                events.push(event);
                match events.len() < LOOK_EVENTS {
                    true => Ok(()),
                    false => Err(Error::new("too many events to show")),
                }
            })
        });
        events
    }
}

/// Gives the latest [`Snapshot`] of a [`Player`](crate::Player), on any thread.
#[derive(Clone, Default)]
pub struct Monitor(Shared<Mutex<Snapshot>>);

impl Monitor {
    /// The music as it was a few milliseconds ago.
    pub fn snapshot(&self) -> Snapshot {
        let latest = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        latest.clone()
    }

    /// Never waits: while a reader holds the snapshot, it stays as it is.
    pub(crate) fn update(&self, change: impl FnOnce(&mut Snapshot)) {
        if let Ok(mut latest) = self.0.try_lock() {
            change(&mut latest);
        }
    }
}
