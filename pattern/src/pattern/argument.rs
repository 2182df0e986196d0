//! Reading a signal that is the argument of a function, as in `degradeBy saw`.
//!
//! Tidal reads it once for each query, so live about 35 times a cycle, and with other results at
//! another tempo. Here the readings lie on a fixed grid, however time is sliced.

use super::{Known, Pattern, PatternValue, Sink};
use crate::{Arc, Event, Result, State, Time, budget};

/// How often a signal is read in a cycle.
const READINGS: i64 = 32;

/// The stretch over which the reading for `time` holds. Readings fall halfway between the beats, since
/// on a beat `degradeBy rand` would compare a random number with itself.
fn reading_at(time: &Time) -> Arc {
    let half = Time::new(1, 2);
    let middle = (time * Time::from(READINGS) + &half).floor();
    Arc::new(&middle - &half, &middle + &half).map(|time| time * Time::new(1, READINGS))
}

impl<T: PatternValue> Pattern<T> {
    /// Like [`run`](Self::run), for a pattern whose values decide the onsets of another.
    #[inline]
    pub(crate) fn run_as_argument(
        &self,
        arc: &Arc,
        state: &State<'_>,
        sink: &mut Sink<'_, T>,
    ) -> Result {
        if state.is_anchored || !matches!(self.known(), Known::Nothing) {
            return self.run(arc, state, sink);
        }
        let (mut has_steps, mut has_signal) = (false, false);
        self.run(arc, state, &mut |event| {
            has_steps |= event.is_discrete();
            has_signal |= !event.is_discrete();
            if event.is_discrete() {
                sink(event)
            } else {
                Ok(())
            }
        })?;
        // A filtered signal may have no value where the arc starts, and some later on.
        match has_signal || !has_steps {
            true => self.read_signals(arc, state, sink),
            false => Ok(()),
        }
    }

    /// The same pattern, with an event for each reading in place of any signal.
    pub(crate) fn with_steps_for_signals(&self) -> Pattern<T> {
        let Known::Nothing = self.known() else {
            return self.clone();
        };
        let signals = self.filter_events(|event| !event.is_discrete());
        (self.filter_events(Event::is_discrete)).overlay(&signals.segment(READINGS))
    }

    #[inline(never)]
    fn read_signals(&self, arc: &Arc, state: &State<'_>, sink: &mut Sink<'_, T>) -> Result {
        let mut reading = reading_at(&arc.start);
        loop {
            budget::spend(1)?;
            self.run(
                &reading,
                &state.anchored(),
                &mut |mut event| match !event.is_discrete() && event.part.clip(arc) {
                    true => sink(event),
                    false => Ok(()),
                },
            )?;
            if reading.stop >= arc.stop {
                return Ok(());
            }
            reading = reading_at(&reading.stop);
        }
    }
}
