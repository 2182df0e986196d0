//! Playing a piece of each cycle, or playing in a piece of each cycle.

use crate::error::ValueError;
use crate::{Arc, Error, Join, Pattern, PatternValue, Structure, Time};

impl Arc {
    /// The same arc, moved by whole cycles so that it starts in cycle 0.
    pub(super) fn in_first_cycle(&self) -> Arc {
        let sam = self.start.sam();
        self.map(|time| time - &sam)
    }
}

/// An event in each cycle, on step number `step` of `steps`.
fn tick_on(step: &Time, steps: &Time) -> Pattern<()> {
    let Some(step) = step.checked_mod(steps) else {
        return Pattern::fail(Error::of(ValueError::ZeroArgument {
            function: "beat",
            argument: "a number of steps",
        }));
    };
    let stop = ((&step + Time::ONE) / steps).min(Time::ONE);
    Pattern::pure(()).compress(Arc::new(step / steps, stop))
}

impl<T: PatternValue> Pattern<T> {
    /// Stretches the `window` of each cycle over the whole cycle. It may reach into other cycles.
    #[inline(never)]
    pub fn zoom(&self, window: Arc) -> Pattern<T> {
        let reaches_out = window.start.is_negative() || window.stop > Time::ONE;
        let (length, start) = (window.duration(), window.start);
        if !length.is_positive() {
            return Pattern::nothing();
        }
        let steps = self.steps().map(|steps| steps * &length);
        self.wrap(move |inner, arc, state, sink| {
            arc.for_each_cycle(|piece| {
                inner.run(
                    &piece.map_cycle(|time| time * &length + &start),
                    state,
                    &mut |event| {
                        sink(event.map_arcs(|arc| {
                            // Tidal reckons from each arc's own cycle, which would move what the
                            // window finds in other cycles out of the query.
                            let sam = if reaches_out { piece } else { arc }.start.sam();
                            arc.map(|time| (time - &sam - &start) / &length + &sam)
                        }))
                    },
                )
            })
        })
        .with_steps(steps)
    }

    /// Squeezes each cycle into its `window`, which must lie between 0 and 1.
    pub fn compress(&self, window: Arc) -> Pattern<T> {
        if window.start.is_negative() || window.start >= window.stop || window.stop > Time::ONE {
            return Pattern::silence();
        }
        self.fast_gap_by(window.duration().recip())
            .early_by(-window.start)
    }

    /// Plays each cycle `rate` times as fast, once, and leaves the rest of it empty.
    pub fn fast_gap(&self, rate: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.vary_steps(&rate.into(), Pattern::fast_gap_by)
    }

    #[inline(never)]
    fn fast_gap_by(&self, rate: Time) -> Pattern<T> {
        if rate.is_zero() {
            return Pattern::silence();
        }
        let rate = rate.max(Time::ONE);
        self.wrap(move |inner, arc, state, sink| {
            arc.for_each_cycle(|piece| {
                let within = piece.map_cycle(|time| (time * &rate).min(Time::ONE));
                if within.start == piece.start.next_sam() {
                    return Ok(());
                }
                inner.run(&within, state, &mut |event| {
                    sink(event.map_arcs(|arc| arc.map_cycle(|time| time / &rate)))
                })
            })
        })
    }

    /// Plays only the first `fraction` of each cycle.
    pub fn trunc(&self, fraction: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.vary(&fraction.into(), |pattern, fraction| {
            let window = Arc::new(0, fraction);
            pattern.zoom(window.clone()).compress(window)
        })
    }

    /// Repeats the first `fraction` of each cycle to fill it; below zero, the last, backwards.
    pub fn linger(&self, fraction: impl Into<Pattern<Time>>) -> Pattern<T> {
        self.vary(&fraction.into(), |pattern, fraction| {
            let rate = fraction.recip();
            let window = if fraction.is_negative() {
                Arc::new(fraction + Time::ONE, 1)
            } else {
                Arc::new(0, fraction)
            };
            pattern.zoom(window).fast_by(rate)
        })
    }

    /// Squeezes this pattern into the first `share` of each cycle, and `other` into the rest.
    pub fn wedge(&self, share: impl Into<Pattern<Time>>, other: &Pattern<T>) -> Pattern<T> {
        let (first, second) = (self.clone(), other.clone());
        let with = move |share: Time| {
            let late = second
                .fast_gap_by((Time::ONE - &share).recip())
                .early_by(-&share);
            match share.to_i64() {
                Some(0) => second.clone(),
                Some(1) => first.clone(),
                _ => first.fast_gap_by(share.recip()).overlay(&late),
            }
        };
        share.into().map(with).join(Join::Inner)
    }

    /// Plays the pattern's values only on step number `step` of `steps`.
    pub fn beat(
        &self,
        step: impl Into<Pattern<Time>>,
        steps: impl Into<Pattern<Time>>,
    ) -> Pattern<T> {
        let pattern = self.clone();
        step.into().patternify2(&steps.into(), move |step, steps| {
            tick_on(&step, &steps)
                .lead(&pattern, Structure::Left, |(), value| value.clone())
                .with_steps_of(&pattern)
        })
    }

    /// Stretches each cycle so that it has no silence at its start or its end.
    pub fn stretch(&self) -> Pattern<T> {
        self.wrap(|inner, arc, state, sink| {
            arc.for_each_cycle(|piece| {
                let mut filled: Option<Arc> = None;
                inner.run(
                    &Arc::cycle_of(&piece.start),
                    &state.anchored(),
                    &mut |event| {
                        let extent = event.whole_or_part();
                        filled = Some(extent.hull(filled.as_ref().unwrap_or(extent)));
                        Ok(())
                    },
                )?;
                let window = filled.map_or(Arc::new(0, 1), |filled| filled.in_first_cycle());
                inner.zoom(window).run(piece, state, sink)
            })
        })
        .with_pure_value(None)
    }
}
