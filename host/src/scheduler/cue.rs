//! What the scheduler gives out.

use tidal_lang::StreamId;
use tidal_pattern::{Arc, ControlMap, Event, Key};

use super::shots::ONE_OFF;

/// An onset, and when it sounds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cue {
    /// The stream that it belongs to.
    pub stream: StreamId,
    /// The event, whose part starts where its whole does.
    pub event: Event<ControlMap>,
    /// Its time, in seconds from the start, with `nudge` and `nudgeAll` added.
    pub seconds: f64,
    /// The length of its whole, in seconds.
    pub delta: f64,
    /// The tempo at its onset, in cycles a second.
    pub cps: f64,
}

impl Cue {
    /// A sound that another program has asked for, with its `delta` and `cps` among the controls.
    pub(crate) fn served(mut controls: ControlMap, seconds: f64) -> Self {
        let delta = Key::find("delta").and_then(|key| controls.remove(key)?.as_f64());
        let cps = controls.number(Key::CPS).filter(|&cps| cps > 0.0);
        let cycle = Arc::new(0, 1);
        Self {
            stream: StreamId::new("osc"),
            event: Event::new(Some(cycle.clone()), cycle, controls),
            seconds,
            delta: delta.filter(|&delta| delta >= 0.0).unwrap_or(1.0),
            cps: cps.unwrap_or(1.0),
        }
    }

    /// Whether it comes from `once`, and so from no stream of the user's.
    pub(crate) fn is_one_off(&self) -> bool {
        self.stream.as_str() == ONE_OFF
    }
}
