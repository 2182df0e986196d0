//! Asking in slices for what is too much work at once.

use super::{Pattern, PatternValue};
use crate::{Arc, Event, State, Time, budget};

/// The most steps that a player allows for a slice.
const STEPS_A_SLICE: u64 = 625_000;

/// An arc of more slices than this is only asked for at once.
const MAX_SLICES: i64 = 1 << 14;

/// The most events that the slices may give together.
const MAX_EVENTS: usize = 500_000;

impl<T: PatternValue> Pattern<T> {
    /// The events in `arc`, asked for as a player asks: in so many slices a cycle, each with a budget of
    /// its own. It is for a query that has run out of steps, since what plays can then be queried too.
    /// There is no answer if a slice fails, or if the slices or the events are too many.
    #[doc(hidden)]
    pub fn query_in_slices(
        &self,
        arc: &Arc,
        state: &State<'_>,
        slices: i64,
    ) -> Option<Vec<Event<T>>> {
        let slice = Time::new(1, slices);
        if arc.duration() > &slice * Time::from(MAX_SLICES) {
            return None;
        }
        let (mut events, mut start) = (Vec::new(), arc.start.clone());
        while start < arc.stop {
            let stop = (((&start / &slice).floor() + Time::ONE) * &slice).min(arc.stop.clone());
            let piece = Arc::new(start, stop);
            let asked = budget::with(STEPS_A_SLICE, || {
                self.query_with(&piece, state, &mut events)
            });
            if asked.is_err() || events.len() > MAX_EVENTS {
                return None;
            }
            start = piece.stop;
        }
        (!arc.is_instant()).then_some(events)
    }
}
