//! What the scheduler gives out.

use tidal_action::{PANIC_SOUND, StreamId};
use tidal_pattern::{Arc, ControlMap, ControlName, ControlValue, Event, Key};

/// The stream that the patterns of `once` are said to be on.
pub const ONCE: &str = "once";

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
    /// A sound that the program `client` has asked for, with its `delta` and `cps` among the controls.
    #[doc(hidden)]
    pub fn served(client: StreamId, mut controls: ControlMap, seconds: f64) -> Self {
        let delta =
            ControlName::find("delta").and_then(|name| controls.remove(name.key())?.as_f64());
        let delta = delta.or_else(|| controls.remove(Key::DUR)?.as_f64());
        let cps = controls.number(Key::CPS).filter(|&cps| cps > 0.0);
        let cycle = Arc::new(0, 1);
        Self {
            stream: client,
            event: Event::new(Some(cycle.clone()), cycle, controls),
            seconds,
            delta: delta.filter(|&delta| delta >= 0.0).unwrap_or(1.0),
            cps: cps.unwrap_or(1.0),
        }
    }

    /// The sound that makes SuperDirt end all others.
    #[doc(hidden)]
    pub fn panic(seconds: f64) -> Self {
        let mut controls = ControlMap::default();
        controls.insert(Key::S, ControlValue::Text(PANIC_SOUND.into()));
        Self::served(StreamId::new(ONCE), controls, seconds)
    }

    /// Whether it comes from `once`, and so from no stream of the user's.
    #[doc(hidden)]
    pub fn is_one_off(&self) -> bool {
        self.stream.as_str() == ONCE
    }
}

/// The bank and the index that an event asks for.
pub fn sound_of(controls: &ControlMap) -> Option<(&str, f64)> {
    let name = controls.get(Key::S)?.as_text()?;
    Some((name, controls.number(Key::N).unwrap_or(0.0)))
}
