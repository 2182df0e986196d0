//! Cutting samples into grains, and other functions that set controls.

use super::sequence::{count_up, in_steps};
use crate::{ControlMap, ControlPattern, Key, Operator, Pattern, Structure, Time};

/// Where grain number `index` of `count` begins and ends, as fractions of what is cut up.
fn grain(index: i64, count: i64) -> (f64, f64) {
    (
        index as f64 / count as f64,
        (index + 1) as f64 / count as f64,
    )
}

/// Sets `begin` and `end` to the `grain` of the stretch of sample between `from` and `to`.
fn play_grain(mut controls: ControlMap, (from, to): (f64, f64), grain: (f64, f64)) -> ControlMap {
    controls.insert(Key::BEGIN, from + grain.0 * (to - from));
    controls.insert(Key::END, from + grain.1 * (to - from));
    controls
}

impl ControlPattern {
    /// Cuts each sample into `count` grains, played in order within its event.
    pub fn chop(&self, count: impl Into<Pattern<i64>>) -> ControlPattern {
        self.vary_steps(&count.into(), |pattern, count| {
            pattern.app(
                &count_up(count),
                Structure::Squeeze,
                move |controls, &index| {
                    // Unlike `striate`, Tidal's `chop` overrules a `begin` that has no `end`.
                    let stretch = controls.number(Key::BEGIN).zip(controls.number(Key::END));
                    play_grain(controls, stretch.unwrap_or((0.0, 1.0)), grain(index, count))
                },
            )
        })
    }

    /// Plays the pattern `count` times a cycle, each time with the next grain of every sample.
    pub fn striate(&self, count: impl Into<Pattern<i64>>) -> ControlPattern {
        self.vary_steps(&count.into(), |pattern, count| {
            pattern.interlace_grains(count, move |index| grain(index, count))
        })
    }

    /// Like [`striate`](Self::striate), with grains that are `length` of the sample long.
    pub fn striate_by(
        &self,
        count: impl Into<Pattern<i64>>,
        length: impl Into<Pattern<f64>>,
    ) -> ControlPattern {
        let pattern = self.clone();
        count
            .into()
            .patternify2(&length.into(), move |count, length| {
                let spacing = (1.0 - length) / (count.max(2) - 1) as f64;
                pattern.interlace_grains(count, move |index| {
                    (spacing * index as f64, spacing * index as f64 + length)
                })
            })
    }

    fn interlace_grains(
        &self,
        count: i64,
        grain: impl Fn(i64) -> (f64, f64) + Send + Sync + 'static,
    ) -> ControlPattern {
        let pattern = self.clone();
        in_steps(count, move |index, arc, state, sink| {
            pattern.run(arc, state, &mut |event| {
                sink(event.map(|controls| {
                    let from = controls.number(Key::BEGIN).unwrap_or(0.0);
                    let to = controls.number(Key::END).unwrap_or(1.0);
                    play_grain(controls, (from, to), grain(index))
                }))
            })
        })
        .with_steps(self.steps().map(|steps| steps * Time::from(count)))
    }

    /// Speeds up both the pattern and its samples by `rate`.
    pub fn hurry(&self, rate: impl Into<Pattern<Time>>) -> ControlPattern {
        let rate = rate.into();
        let speed = rate.map(|rate| rate.to_f64()).control(Key::SPEED);
        self.fast(rate)
            .combine(Operator::Multiply, Structure::Left, &speed)
    }
}
