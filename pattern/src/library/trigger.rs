//! Starting a pattern from its beginning at the time when it is played, not at cycle 0.

use arcstr::ArcStr;

use crate::error::ValueError;
use crate::{ControlValue, Error, Pattern, PatternValue, Result, State, Time};

/// The control input that holds the cycle at which a stream was given its pattern.
const STARTED: ArcStr = arcstr::literal!("_t_pattern");

impl<T: PatternValue> Pattern<T> {
    /// Tells the triggers in this pattern that it was started at `cycle`.
    pub fn started_at(&self, cycle: Time) -> Pattern<T> {
        let cycle = ControlValue::from(cycle);
        self.wrap(move |inner, arc, state, sink| {
            let mut inputs = state.inputs().clone();
            inputs.insert(STARTED, cycle.clone());
            let own = State::new(&inputs)
                .with_spans(state.wants_spans())
                .wanting(state.wanted);
            inner.run(arc, &own.moving_as(state), sink)
        })
        .selective()
    }

    /// Moves cycle 0 to the time that `align` makes of the one given to
    /// [`started_at`](Self::started_at). A pattern that was never started stays where it is.
    pub fn trigger_with(
        &self,
        align: impl Fn(Time) -> Result<Time> + Send + Sync + 'static,
    ) -> Pattern<T> {
        self.wrap(move |inner, arc, state, sink| {
            match state.inputs().get(&STARTED).and_then(ControlValue::as_time) {
                Some(started) => inner.rot_r(align(started)?).run(arc, state, sink),
                None => inner.run(arc, state, sink),
            }
        })
        .selective()
    }

    /// Moves cycle 0 to the first multiple of `cycles` that is not before the start.
    pub fn mtrigger(&self, cycles: i64) -> Pattern<T> {
        let period = Time::integer(cycles);
        if period.is_zero() {
            return Pattern::fail(Error::of(ValueError::ZeroCycles {
                function: "mtrigger",
            }));
        }
        self.trigger_with(move |started| Ok((started / &period).ceil() * &period))
    }
}
