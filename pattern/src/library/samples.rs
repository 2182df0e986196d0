//! Cutting samples into grains, and other functions that set controls.

use super::sequence::{count_up, in_steps};
use super::{cat, random};
use crate::error::ValueError;
use crate::{
    ArcStr, ControlMap, ControlPattern, ControlValue, Error, Join, Key, Operator, Pattern,
    Structure, Time,
};

/// Where grain number `index` of `count` begins and ends, as fractions of what is cut up.
fn grain(index: i64, count: i64) -> (f64, f64) {
    (
        index as f64 / count as f64,
        (index as f64 + 1.0) / count as f64,
    )
}

/// Sets `begin` and `end` to the `grain` of the stretch of sample between `from` and `to`.
fn play_grain(mut controls: ControlMap, (from, to): (f64, f64), grain: (f64, f64)) -> ControlMap {
    controls.insert(Key::BEGIN, from + grain.0 * (to - from));
    controls.insert(Key::END, from + grain.1 * (to - from));
    controls
}

/// Makes `speed` count in samples per cycle.
fn in_cycle_units(pattern: &ControlPattern) -> ControlPattern {
    pattern.set(&Pattern::pure(ArcStr::from("c")).control(Key::UNIT))
}

fn no_slices() -> Error {
    Error::of(ValueError::ZeroSlicesOfSample)
}

impl ControlMap {
    /// Plays only a part, from 0 to 1, of what `begin` and `end` play now (`mergePlayRange`).
    #[must_use]
    pub fn narrowed_to(self, part: (f64, f64)) -> ControlMap {
        let from = self.number(Key::BEGIN).unwrap_or(0.0);
        let to = self.number(Key::END).unwrap_or(1.0);
        play_grain(self, (from, to), part)
    }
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
                sink(event.map(|controls| controls.narrowed_to(grain(index))))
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

    /// Like [`chop`](Self::chop), heard only in every other of `count` steps. As in Tidal, `n` is
    /// 1 unless it is set.
    pub fn gap(&self, count: impl Into<Pattern<i64>>) -> ControlPattern {
        self.vary_steps(&count.into(), |pattern, count| {
            let gate = Pattern::pure(ControlMap::single(Key::N, 1_i64)).append(&Pattern::silence());
            gate.fast_by(count.into()).combine(
                Operator::KeepRight,
                Structure::Both,
                &pattern.chop(count),
            )
        })
    }

    /// Cuts each sample into `count` slices, and plays those that `indices` names in its rhythm.
    pub fn slice(&self, count: impl Into<Pattern<i64>>, indices: &Pattern<i64>) -> ControlPattern {
        let count = count.into();
        let begin = indices.try_lead(&count, Structure::Left, |index, &count| {
            let slice = Time::from(index)
                .checked_mod(&count.into())
                .ok_or_else(no_slices)?;
            Ok(slice.to_f64() / count as f64)
        });
        let width = count.map(|count| 1.0 / count as f64);
        let end = begin.lead(&width, Structure::Both, |begin, width| begin + width);
        begin
            .control(Key::BEGIN)
            .set(&end.control(Key::END))
            .set(self)
    }

    /// Plays slice number `index` of `count`, in this pattern's own rhythm (`_slice`).
    pub fn one_slice(&self, count: i64, index: i64) -> ControlPattern {
        if count == 0 {
            return Pattern::fail(no_slices());
        }
        self.set(&Pattern::pure(play_grain(
            ControlMap::new(),
            (0.0, 1.0),
            grain(index, count),
        )))
    }

    /// Plays a random one of `count` slices of the samples in each cycle.
    ///
    /// That is what Tidal documents; it draws at the start of each query instead.
    pub fn randslice(&self, count: impl Into<Pattern<i64>>) -> ControlPattern {
        self.vary_steps(&count.into(), |pattern, count| {
            if count == 0 {
                return Pattern::fail(no_slices());
            }
            pattern
                .split_queries()
                .filter_map_events(move |event| {
                    let index = (random::at(&event.part.start.sam()) * count as f64).floor() as i64;
                    Ok(Some(event.map(|controls| {
                        play_grain(controls, (0.0, 1.0), grain(index, count))
                    })))
                })
                .with_steps(pattern.steps().map(|steps| steps * Time::from(count)))
        })
    }

    /// Like [`slice`](Self::slice), with each slice played at the speed that fills its event.
    pub fn splice(&self, count: impl Into<Pattern<i64>>, indices: &Pattern<i64>) -> ControlPattern {
        let (pattern, indices) = (self.clone(), indices.clone());
        let with =
            move |count: i64| {
                in_cycle_units(&pattern.slice(count, &indices).filter_map_events(
                    move |mut event| {
                        let fit = 1.0 / count as f64 / event.whole_or_part().duration().to_f64();
                        let speed = match event.value.get(Key::SPEED) {
                            Some(ControlValue::Float(speed)) => fit * speed,
                            _ => fit,
                        };
                        event.value.insert(Key::SPEED, speed);
                        Ok(Some(event))
                    },
                ))
            };
        count.into().map(with).join(Join::Inner)
    }

    /// Slows the pattern down by `cycles`, and makes each sample last that long.
    pub fn loop_at(&self, cycles: impl Into<Pattern<Time>>) -> ControlPattern {
        let cycles = cycles.into();
        // Tidal divides the pattern `1` by it, which drops a part that lies outside its whole.
        let speed = (Pattern::pure(()).zip(&cycles))
            .map(|((), cycles)| cycles.recip().to_f64())
            .control(Key::SPEED);
        in_cycle_units(
            &self
                .slow(cycles)
                .combine(Operator::Multiply, Structure::Left, &speed),
        )
    }

    /// Plays the pattern slowed down by each of `rates` in turn. After [`striate`](Self::striate)
    /// this is `smash`, and after [`chop`](Self::chop) `smash'`.
    pub fn slow_in_turn(&self, rates: Vec<Pattern<Time>>) -> ControlPattern {
        cat(rates.into_iter().map(|rate| self.slow(rate)))
    }

    /// Like [`chop`](Self::chop), with a cycle of `controls` set across the grains of each event.
    pub fn splat(
        &self,
        count: impl Into<Pattern<i64>>,
        controls: &ControlPattern,
    ) -> ControlPattern {
        self.chop(count)
            .set(&self.app(controls, Structure::Squeeze, |_, controls| controls.clone()))
    }
}
