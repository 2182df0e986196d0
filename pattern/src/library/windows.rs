//! Playing a piece of each cycle, or playing in a piece of each cycle.

use crate::{Arc, Pattern, PatternValue, Time};

impl<T: PatternValue> Pattern<T> {
    /// Stretches the `window` of each cycle over the whole cycle.
    pub fn zoom(&self, window: Arc) -> Pattern<T> {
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
                        sink(event.map_arcs(|arc| arc.map_cycle(|time| (time - &start) / &length)))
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
}
