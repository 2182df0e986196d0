//! Dropping and changing events at random.

use super::random;
use crate::{Arc, Event, Join, Pattern, PatternValue, Structure, Time};

/// What is left of an event if the random number at its onset passes `test`.
fn by_chance<T>(event: &Event<T>, test: impl Fn(f64) -> bool) -> Option<Arc> {
    let extent = event.whole_or_part();
    if test(random::at(&extent.start)) {
        extent.intersect(&event.part)
    } else {
        None
    }
}

/// How far a fade over `cycles` has got, from 0 to 1. Below zero each cycle runs backwards.
fn fade_progress(elapsed: &Time, cycles: &Time) -> f64 {
    let elapsed = if cycles.is_negative() {
        elapsed.next_sam() - elapsed.cycle_pos()
    } else {
        elapsed.clone()
    };
    (elapsed / cycles.abs()).to_f64().clamp(0.0, 1.0)
}

impl<T: PatternValue> Pattern<T> {
    /// Drops each event with the given `probability`.
    pub fn degrade_by(&self, probability: impl Into<Pattern<f64>>) -> Pattern<T> {
        self.vary(&probability.into(), |pattern, probability| {
            pattern.keep_by_chance(move |chance| chance >= probability)
        })
    }

    /// Keeps just the events that [`degrade_by`](Self::degrade_by) drops.
    pub fn undegrade_by(&self, probability: impl Into<Pattern<f64>>) -> Pattern<T> {
        self.vary(&probability.into(), |pattern, probability| {
            pattern.keep_by_chance(move |chance| chance < probability)
        })
    }

    /// Drops the events at whose onset `chances` is below `probability`.
    #[inline(never)]
    pub fn degrade_by_using(&self, chances: &Pattern<f64>, probability: f64) -> Pattern<T> {
        self.lead(
            &chances.filter(move |&chance| chance >= probability),
            Structure::Left,
            |value, _| value,
        )
    }

    fn keep_by_chance(&self, test: impl Fn(f64) -> bool + Send + Sync + 'static) -> Pattern<T> {
        self.filter_map_events(move |event| {
            Ok(by_chance(&event, &test).map(|part| Event { part, ..event }))
        })
        .selective()
    }

    /// Applies `f` to each event with the given `probability`. Tidal's `almostNever`, `rarely`,
    /// `sometimes`, `often` and `almostAlways` are this with 0.1, 0.25, 0.5, 0.75 and 0.9.
    pub fn sometimes_by(
        &self,
        probability: impl Into<Pattern<f64>>,
        f: impl FnOnce(Pattern<T>) -> Pattern<T>,
    ) -> Pattern<T> {
        let probability = probability.into();
        self.fork(|forked| {
            let (left, chosen) = match probability.pure_value() {
                Some(&probability) => (
                    forked.branch(move |event| by_chance(event, |chance| chance >= probability)),
                    forked.branch(move |event| by_chance(event, |chance| chance < probability)),
                ),
                None => (
                    forked.whole().degrade_by(probability.clone()),
                    forked.whole().undegrade_by(probability),
                ),
            };
            left.overlay(&f(chosen))
        })
    }

    /// Like [`sometimes_by`](Self::sometimes_by), but draws the lots after `f` has moved the
    /// events (`sometimesBy'`).
    pub fn sometimes_after(
        &self,
        probability: impl Into<Pattern<f64>>,
        f: impl FnOnce(Pattern<T>) -> Pattern<T>,
    ) -> Pattern<T> {
        let probability = probability.into();
        self.fork(|forked| {
            let left = forked.whole().degrade_by(probability.clone());
            left.overlay(&f(forked.whole()).undegrade_by(probability))
        })
    }

    /// Like [`degrade_by`](Self::degrade_by), with the same lots for `cycles` cycles in a row, and
    /// `probability` stretched over them.
    pub fn degrade_over_by(&self, cycles: i64, probability: &Pattern<f64>) -> Pattern<T> {
        let (pattern, chances) = (self.clone(), random::rand().repeat_cycles(cycles));
        probability
            .slow(cycles)
            .bind(Join::Mix, move |probability| {
                pattern.degrade_by_using(&chances, probability.next_up())
            })
    }

    /// Drops ever more events during the `cycles` cycles after `from`, and then all of them.
    ///
    /// Each event's chance is that at its onset; Tidal takes that at the start of the query.
    pub fn fade_out(&self, from: Time, cycles: Time) -> Pattern<T> {
        self.fade(from, cycles, |progress| progress)
    }

    /// The opposite of [`fade_out`](Self::fade_out).
    pub fn fade_in(&self, from: Time, cycles: Time) -> Pattern<T> {
        self.fade(from, cycles, |progress| 1.0 - progress)
    }

    fn fade(&self, from: Time, cycles: Time, loss: fn(f64) -> f64) -> Pattern<T> {
        if cycles.is_zero() {
            return Pattern::silence();
        }
        self.filter_map_events(move |event| {
            let progress = fade_progress(&(&event.whole_or_part().start - &from), &cycles);
            Ok(by_chance(&event, |chance| chance >= loss(progress))
                .map(|part| Event { part, ..event }))
        })
        .selective()
        .with_steps(None)
    }

    /// Applies `f` in each cycle with the given `probability`.
    pub fn some_cycles_by(
        &self,
        probability: impl Into<Pattern<f64>>,
        f: impl FnOnce(Pattern<T>) -> Pattern<T>,
    ) -> Pattern<T> {
        let (plain, changed) = (self.clone(), f(self.clone()));
        let with = move |probability| {
            plain.in_cycles(changed.clone(), move |sam: &Time| {
                Ok(random::at_f64(sam.to_f64()) < probability)
            })
        };
        probability.into().map(with).join(Join::Inner)
    }
}
