//! Speeding up, slowing down, shifting and reversing.

use crate::pattern::Known;
use crate::{Arc, Event, Join, Pattern, PatternValue, Result, Sink, State, Time, budget};

impl<T: PatternValue> Pattern<T> {
    /// Applies `f` with a patterned argument, and keeps this pattern's steps.
    pub(super) fn vary<A: PatternValue>(
        &self,
        argument: &Pattern<A>,
        f: impl Fn(&Pattern<T>, A) -> Pattern<T> + Send + Sync + 'static,
    ) -> Pattern<T> {
        self.vary_steps(argument, f).with_steps_of(self)
    }

    /// Applies `f` with a patterned argument. The steps are those of `f`'s result if the argument
    /// is constant, and else the argument's.
    pub(super) fn vary_steps<A: PatternValue>(
        &self,
        argument: &Pattern<A>,
        f: impl Fn(&Pattern<T>, A) -> Pattern<T> + Send + Sync + 'static,
    ) -> Pattern<T> {
        let pattern = self.clone();
        argument.patternify(move |value| f(&pattern, value))
    }

    /// Plays `rate` times as fast; backwards below zero, and not at all at zero.
    ///
    /// ```
    /// use tidal_pattern::{Arc, Pattern, Time, mini};
    ///
    /// let beat = Pattern::pure("bd");
    /// assert_eq!(beat.fast(3).query(Arc::new(0, 1))?.len(), 3);
    /// assert_eq!(beat.fast(mini::<Time>("<1 4>")?).query(Arc::new(0, 2))?.len(), 5);
    /// # Ok::<(), tidal_pattern::Error>(())
    /// ```
    #[inline(never)]
    pub fn fast(&self, rate: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.vary(&rate.into(), Pattern::fast_by)
    }

    /// Plays `rate` times as slowly; backwards below zero, and not at all at zero.
    #[inline(never)]
    pub fn slow(&self, rate: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.vary_steps(&rate.into(), |pattern, rate| pattern.fast_by(rate.recip()))
    }

    #[inline(never)]
    pub(super) fn fast_by(&self, rate: Time) -> Pattern<T> {
        if rate.is_zero() {
            return Pattern::silence();
        }
        if rate.is_negative() {
            return self.fast_by(-rate).rev();
        }
        if rate == Time::ONE {
            return self.clone();
        }
        let period = rate.recip();
        if let Known::Pure(value, context) = self.known().clone() {
            return self
                .wrap(move |_, arc, state, sink| {
                    arc.map(|time| time * &rate).for_each_cycle(|beat| {
                        if !state.wanted.includes_part_of_cycle(beat) {
                            return Ok(());
                        }
                        budget::spend_on_event()?;
                        sink(Event {
                            whole: Some(Arc::cycle_of(&beat.start).map(|time| time * &period)),
                            part: beat.map(|time| time * &period),
                            value: value.clone(),
                            context: state.context(&context),
                        })
                    })
                })
                .selective();
        }
        self.wrap(move |inner, arc, state, sink| {
            inner.run(&arc.map(|time| time * &rate), state, &mut |event| {
                sink(event.map_times(|time| time * &period))
            })
        })
        .selective()
    }

    /// Plays `cycles` earlier: `rotL` and `<~`.
    #[inline(never)]
    pub fn rot_l(&self, cycles: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.vary(&cycles.into(), Pattern::early_by)
    }

    /// Plays `cycles` later: `rotR` and `~>`.
    #[inline(never)]
    pub fn rot_r(&self, cycles: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.vary(&cycles.into(), |pattern, cycles| pattern.early_by(-cycles))
    }

    #[inline(never)]
    pub(super) fn early_by(&self, cycles: Time) -> Pattern<T> {
        if cycles.is_zero() {
            return self.clone();
        }
        self.wrap(move |inner, arc, state, sink| inner.run_early(&cycles, arc, state, sink))
            .selective()
    }

    pub(super) fn run_early(
        &self,
        cycles: &Time,
        arc: &Arc,
        state: &State<'_>,
        sink: &mut Sink<'_, T>,
    ) -> Result {
        self.run(&arc.map(|time| time + cycles), state, &mut |event| {
            sink(event.map_times(|time| time - cycles))
        })
    }

    /// Plays each cycle backwards.
    #[inline(never)]
    pub fn rev(&self) -> Pattern<T> {
        self.wrap(|inner, arc, state, sink| {
            let state = &state.wanting(state.wanted.reversed());
            arc.for_each_cycle(|piece| {
                let sam = piece.start.sam();
                let ends = &sam + &sam + Time::ONE;
                let mirror = |arc: &Arc| Arc::new(&ends - &arc.stop, &ends - &arc.start);
                inner.run(&mirror(piece), state, &mut |event| {
                    sink(event.map_arcs(mirror))
                })
            })
        })
        .selective()
    }

    /// Plays all of time backwards, and not each cycle by itself: cycle 0 is cycle -1 in reverse.
    pub fn revv(&self) -> Pattern<T> {
        let mirror = |arc: &Arc| Arc::new(-&arc.stop, -&arc.start);
        self.wrap(move |inner, arc, state, sink| {
            let state = &state.wanting(state.wanted.reversed());
            inner.run(&mirror(arc), state, &mut |event| {
                sink(event.map_arcs(mirror))
            })
        })
        .selective()
        .with_pure_value(None)
    }

    /// Applies `f` as if each cycle were `count` cycles.
    pub fn inside<U: PatternValue>(
        &self,
        count: impl Into<Pattern<Time>>,
        f: impl Fn(Pattern<T>) -> Pattern<U> + Send + Sync + 'static,
    ) -> Pattern<U> {
        let pattern = self.clone();
        count
            .into()
            .map(move |count| f(pattern.fast_by(count.recip())).fast_by(count))
            .join(Join::Inner)
    }

    /// Applies `f` as if each `count` cycles were one.
    pub fn outside<U: PatternValue>(
        &self,
        count: impl Into<Pattern<Time>>,
        f: impl Fn(Pattern<T>) -> Pattern<U> + Send + Sync + 'static,
    ) -> Pattern<U> {
        self.inside(count.into().map(|count| count.recip()), f)
    }

    /// Plays cycle 0 in every cycle.
    pub fn loop_first(&self) -> Pattern<T> {
        self.wrap(|inner, arc, state, sink| {
            arc.for_each_cycle(|piece| inner.run_early(&-piece.start.sam(), piece, state, sink))
        })
        .selective()
    }
}
