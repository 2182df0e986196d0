//! The music at one instant, for those who show it.

use tidal_action::{Origin, Section, StreamId};
use tidal_pattern::{Arc, ControlMap, ControlPattern, Error, Event, Inputs, State};
use tidal_sampler::ORBITS;

use crate::guard::guarded;

/// The work and the events that one look at a lane may take.
const LOOK_STEPS: u64 = 200_000;
const LOOK_EVENTS: usize = 2048;

/// The clock, the streams and the meters. Nothing done with it reaches the sound.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Snapshot {
    /// The cycle that is being heard. It is below 0 just before the music starts.
    pub cycle: f64,
    /// The cycles that have been heard, wherever `setCycle` has gone.
    #[doc(hidden)]
    pub played: f64,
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
    /// How often this output has run out of sound.
    pub dropouts: u64,
    /// Each orbit's recent peak, with full scale at 1. It falls by 40 dB a second.
    pub levels: [f32; ORBITS],
    /// The same for the whole mix, before its limiter.
    pub mix_level: f32,
    /// The same for the audio input, if one has been asked for.
    pub input_level: Option<f32>,
    /// The most decibels that the mix's limiter or an orbit's has taken away in about the last half second.
    pub limiting: f32,
    /// The performer's level for the whole mix. At 1 it changes nothing.
    pub volume: f64,
    /// The statement of the `all` that applies.
    pub all: Option<Origin>,
    /// The sections of the mixer that have controls, each with its statement.
    pub sections: Vec<(Section, Origin)>,
    /// The cycle for which changes are being held.
    pub launch: Option<f64>,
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
    /// The level of its fader. At 1 it changes nothing.
    pub fader: f64,
    /// The cycle at which `jumpMod` or its kin brings in its statement, or did so.
    pub jump: Option<f64>,
    pub(crate) pattern: ControlPattern,
}

impl Snapshot {
    /// There are four beats to a cycle.
    pub const BPM_AT_ONE_CPS: f64 = 240.0;

    /// The tempo in beats a minute.
    pub fn bpm(&self) -> f64 {
        self.cps * Self::BPM_AT_ONE_CPS
    }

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
