//! Dropping and changing events at random.

use super::random;
use crate::{Arc, Event, Join, Pattern, PatternValue, Structure, Time};

/// What is left of an event if the random number at its onset passes `test`.
fn by_lot<T>(event: &Event<T>, test: impl Fn(f64) -> bool) -> Option<Arc> {
    let extent = event.whole_or_part();
    if test(random::at(&extent.start)) {
        extent.intersect(&event.part)
    } else {
        None
    }
}

impl<T: PatternValue> Pattern<T> {
    /// Drops each event with the given `probability`.
    pub fn degrade_by(&self, probability: impl Into<Pattern<f64>>) -> Pattern<T> {
        self.vary(&probability.into(), |pattern, probability| {
            pattern.keep_by_lot(move |lot| lot >= probability)
        })
    }

    /// Keeps just the events that [`degrade_by`](Self::degrade_by) drops.
    pub fn undegrade_by(&self, probability: impl Into<Pattern<f64>>) -> Pattern<T> {
        self.vary(&probability.into(), |pattern, probability| {
            pattern.keep_by_lot(move |lot| lot < probability)
        })
    }

    /// Drops the events at whose onset `lots` is below `probability`.
    pub fn degrade_by_using(&self, lots: &Pattern<f64>, probability: f64) -> Pattern<T> {
        self.app(
            &lots.filter(move |&lot| lot >= probability),
            Structure::Left,
            |value, _| value,
        )
    }

    fn keep_by_lot(&self, test: impl Fn(f64) -> bool + Send + Sync + 'static) -> Pattern<T> {
        self.filter_map_events(move |event| {
            Ok(by_lot(&event, &test).map(|part| Event { part, ..event }))
        })
    }

    /// Applies `f` to each event with the given `probability`. Tidal's `almostNever`, `rarely`,
    /// `sometimes`, `often` and `almostAlways` are this with 0.1, 0.25, 0.5, 0.75 and 0.9.
    pub fn sometimes_by(
        &self,
        probability: impl Into<Pattern<f64>>,
        f: impl FnOnce(Pattern<T>) -> Pattern<T>,
    ) -> Pattern<T> {
        let probability = probability.into();
        self.fork(|trunk| {
            let (left, chosen) = match probability.pure_value() {
                Some(&probability) => (
                    trunk.branch(move |event| by_lot(event, |lot| lot >= probability)),
                    trunk.branch(move |event| by_lot(event, |lot| lot < probability)),
                ),
                None => (
                    trunk.whole().degrade_by(probability.clone()),
                    trunk.whole().undegrade_by(probability),
                ),
            };
            left.overlay(&f(chosen))
        })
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
