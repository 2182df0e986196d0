//! Playing shifted copies of a pattern.

use super::{signal, stack};
use crate::{ControlPattern, Join, Key, Operator, Pattern, PatternValue, Structure, Time, budget};

/// The numbers of `count` copies, if that many can be afforded; else the pattern that says so.
fn copies<T: PatternValue>(count: i64) -> Result<std::ops::Range<i64>, Pattern<T>> {
    budget::reserve(count.max(0) as u64)
        .map(|_| 0..count)
        .map_err(Pattern::fail)
}

impl<T: PatternValue> Pattern<T> {
    /// Plays `count` copies `delay` apart, each with `f` applied once more (also `stutWith`).
    pub fn echo_with(
        &self,
        count: impl Into<Pattern<i64>>,
        delay: impl Into<Pattern<Time>>,
        f: impl Fn(Pattern<T>) -> Pattern<T> + Send + Sync + 'static,
    ) -> Pattern<T> {
        let (pattern, count, delay) = (self.clone(), count.into(), delay.into());
        let settings = count.zip_in(Structure::Left, &delay);
        let with = move |(count, delay): (i64, Time)| match copies(count) {
            Ok(copies) => copies.skip(1).fold(pattern.clone(), |echoes, _| {
                f(echoes.early_by(-&delay)).overlay(&pattern)
            }),
            Err(failure) => failure,
        };
        settings.map(with).join(Join::Inner).with_steps_of(&count)
    }

    /// Applies each function to a copy that is stretched over `cycles` cycles, and spreads the
    /// results evenly over that time.
    pub fn weave_with<F: FnOnce(Pattern<T>) -> Pattern<T>>(
        &self,
        cycles: Time,
        functions: Vec<F>,
    ) -> Pattern<T> {
        let (count, slowed) = (functions.len() as i64, self.fast_by(cycles.recip()));
        let strand = |(index, f): (i64, F)| {
            f(slowed.clone())
                .fast_by(cycles.clone())
                .early_by(Time::new(index, count))
        };
        stack((0..).zip(functions).map(strand)).fast_by(cycles.recip())
    }
}

impl ControlPattern {
    /// Plays `count` copies `delay` apart, each `feedback` times as loud as the one before.
    pub fn echo(
        &self,
        count: impl Into<Pattern<i64>>,
        delay: impl Into<Pattern<Time>>,
        feedback: impl Into<Pattern<f64>>,
    ) -> ControlPattern {
        let settings = count.into().zip(&delay.into()).zip(&feedback.into());
        self.vary(&settings, |pattern, ((count, delay), feedback)| {
            pattern.repeats(count, &delay, true, &|copy| feedback.powf(copy))
        })
    }

    /// Plays `count` copies `delay` apart, whose gain falls in a straight line towards `floor`.
    pub fn stut(
        &self,
        count: impl Into<Pattern<i64>>,
        floor: impl Into<Pattern<f64>>,
        delay: impl Into<Pattern<Time>>,
    ) -> ControlPattern {
        // In Tidal's order, which shows when an argument has a part outside its whole.
        let settings = count.into().zip(&floor.into()).zip(&delay.into());
        self.vary(&settings, |pattern, ((count, floor), delay)| {
            let all = count as f64;
            let gain = |copy| (all - copy) / all * (1.0 - floor) + floor;
            pattern.repeats(count, &delay, false, &gain)
        })
    }

    /// `gain` takes a copy's number. `last_first` is Tidal's order of events.
    fn repeats(
        &self,
        count: i64,
        delay: &Time,
        last_first: bool,
        gain: &dyn Fn(f64) -> f64,
    ) -> ControlPattern {
        let late = |copy: i64| {
            let gain = Pattern::pure(gain(copy as f64)).control(Key::GAIN);
            self.combine(Operator::Multiply, Structure::Left, &gain)
                .early_by(-(Time::from(copy) * delay))
        };
        let mut layers = vec![self.clone()];
        match copies(count) {
            Ok(copies) => layers.extend(copies.skip(1).map(late)),
            Err(failure) => return failure,
        }
        if last_first {
            layers.reverse();
        }
        stack(layers)
    }

    /// Plays `count` copies, spread evenly over the cycle and over the speakers.
    pub fn spin(&self, count: impl Into<Pattern<i64>>) -> ControlPattern {
        self.vary_steps(&count.into(), |pattern, count| {
            let copy = |index| {
                let share = Time::new(index, count);
                let pan = Pattern::pure(share.to_f64()).control(Key::PAN);
                pattern.early_by(share).set(&pan)
            };
            copies(count).map_or_else(|failure| failure, |copies| stack(copies.map(copy)))
        })
    }

    /// Sets these controls, stretched over `cycles` cycles, on each of `patterns` at its own phase.
    pub fn weave(&self, cycles: Time, patterns: &[ControlPattern]) -> ControlPattern {
        let setters = patterns
            .iter()
            .map(|pattern| move |controls| pattern.set(&controls));
        self.weave_with(cycles, setters.collect())
    }

    /// Plays both patterns, each distorted in turn over 16 cycles.
    pub fn interlace(&self, other: &ControlPattern) -> ControlPattern {
        let shape = signal::sine().lead(&Pattern::pure(0.9), Structure::Both, |level, most| {
            level * most
        });
        shape
            .control(Key::SHAPE)
            .weave(16.into(), &[self.clone(), other.clone()])
    }
}
