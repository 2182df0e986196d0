//! Patterns that play for a while and are then forgotten: `once`, `first` and `forId`.

use tidal_action::{Origin, StreamId};
use tidal_pattern::{Arc, ControlPattern, Time, random};

use crate::cue::ONCE;

/// As in Tidal, `once` picks from this many cycles.
const CYCLES_TO_PICK_FROM: f64 = 8193.0;

pub(super) struct OneOff {
    pub(super) stream: StreamId,
    pub(super) pattern: ControlPattern,
    pub(super) origin: Origin,
    /// The cycles in which it sounds.
    pub(super) window: Arc,
    /// Where its cycle 0 is. With none it is part of its stream, and keeps to the clock's cycles.
    pub(super) zero: Option<Time>,
}

impl OneOff {
    /// Cycle 0 of `pattern`, from `now`.
    pub(super) fn once(pattern: ControlPattern, origin: Origin, now: &Time) -> Self {
        Self {
            stream: StreamId::new(ONCE),
            pattern,
            origin,
            window: Arc::new(now.clone(), now + Time::ONE),
            zero: Some(now.clone()),
        }
    }

    /// `cycles` of `pattern`, from the next multiple of their whole number.
    pub(super) fn overlay(
        stream: StreamId,
        pattern: ControlPattern,
        origin: Origin,
        cycles: Time,
        now: &Time,
    ) -> Self {
        let period = cycles.floor().max(Time::ONE);
        let start = ((now / &period).floor() + Time::ONE) * period;
        let window = Arc::new(start.clone(), start + cycles.max(Time::ZERO));
        Self {
            stream,
            pattern,
            origin,
            window,
            zero: None,
        }
    }

    pub(super) fn is_part_of(&self, stream: &StreamId) -> bool {
        self.zero.is_none() && self.stream == *stream
    }

    pub(super) fn follow_leap(&mut self, leap: &Time) {
        self.window = self.window.map(|time| time + leap);
        self.zero = self.zero.take().map(|zero| zero + leap);
    }
}

/// The cycles that `once` plays: scattered, but the same in every run.
#[derive(Default)]
pub(super) struct CyclePicker {
    picked: u32,
}

impl CyclePicker {
    pub(super) fn next(&mut self) -> Time {
        self.picked = self.picked.wrapping_add(1);
        let chance = random::at(&Time::new(self.picked.into(), 7));
        Time::integer((chance * CYCLES_TO_PICK_FROM) as i64)
    }
}
