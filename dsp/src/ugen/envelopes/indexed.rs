//! `IEnvGen`, which reads an envelope at any time.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::Shape;
use crate::ugen::vector::quick_exp;
use crate::ugen::{Block, Setup, Ugen, vectorised};
use crate::unit::near_sine;

#[derive(Clone)]
pub(super) struct IEnvGen {
    /// In the order of their times, with one that stands still before and after those that are given.
    stages: Box<[Stage]>,
    /// The one that was read last.
    place: usize,
}

#[derive(Clone, Copy)]
struct Stage {
    /// In seconds.
    start: f32,
    end: f32,
    from: f32,
    to: f32,
    shape: Shape,
    /// What a curve's exponent, or the logarithm of an exponential, grows to.
    growth: f32,
    /// The level that a curve gains for 1 in its exponential.
    scale: f32,
}

impl Stage {
    fn new([start, end]: [f32; 2], [from, to]: [f32; 2], shape: Shape) -> Self {
        let growth = match shape {
            Shape::Curve(curve) => curve as f32,
            _ => (to / from).ln(),
        };
        let scale = (to - from) / growth.exp_m1();
        Self {
            start,
            end,
            from,
            to,
            shape,
            growth,
            scale,
        }
    }

    /// Its levels at some `times`.
    #[inline(always)]
    fn read<const N: usize>(&self, times: &[f32; N], out: &mut [f32; N]) {
        let Self {
            start,
            from,
            to,
            growth,
            scale,
            ..
        } = *self;
        let pace = (self.end - start).recip();
        let (first, last) = match self.shape {
            Shape::Step | Shape::Hold => return out.fill(to),
            Shape::Exponential if to == 0.0 => return out.fill(to),
            Shape::Straight => (from, to),
            Shape::Exponential | Shape::Curve(_) => (0.0, growth),
            Shape::Sine => (-0.25, 0.25),
            Shape::Welch if to >= from => (0.0, 0.25),
            Shape::Welch => (0.25, 0.0),
            Shape::Squared => (from.sqrt(), to.sqrt()),
            Shape::Cubed => (from.cbrt(), to.cbrt()),
        };
        for (x, seconds) in out.iter_mut().zip(times) {
            *x = first + (last - first) * ((seconds - start) * pace);
        }
        match self.shape {
            Shape::Exponential => bend(out, |x| from * quick_exp(x)),
            Shape::Curve(_) => bend(out, |x| from + scale * (quick_exp(x) - 1.0)),
            Shape::Sine => bend(out, |x| (from + to + (to - from) * near_sine(x)) / 2.0),
            Shape::Welch => bend(out, |x| from.min(to) + (to - from).abs() * near_sine(x)),
            Shape::Squared => bend(out, |x| x * x),
            Shape::Cubed => bend(out, |x| x * x * x),
            Shape::Step | Shape::Hold | Shape::Straight => {}
        }
    }
}

#[inline(always)]
fn bend<const N: usize>(values: &mut [f32; N], function: impl Fn(f32) -> f32) {
    for x in values {
        *x = function(*x);
    }
}

impl IEnvGen {
    pub(super) fn new(setup: &Setup) -> Self {
        let [mut start, mut from, count] = setup.ports.from(1);
        let given = setup.used.inputs.len().saturating_sub(5) / 4;
        let still = |times, level| Stage::new(times, [level; 2], Shape::Step);
        let mut stages = vec![still([f32::NEG_INFINITY, start.next_up()], from)];
        for stage in 0..given.min(count as usize) {
            let [seconds, shape, curve, to] = setup.ports.from(5 + 4 * stage);
            // SuperCollider drops the fraction of a curve here.
            let (end, shape) = (
                start + seconds.max(0.0),
                Shape::numbered(shape, curve.trunc()),
            );
            stages.push(Stage::new([start, end], [from, to], shape));
            (start, from) = (end, to);
        }
        stages.push(still([start, f32::INFINITY], from));
        Self {
            stages: stages.into(),
            place: 0,
        }
    }

    #[inline]
    fn stage_at(&mut self, seconds: f32) -> &Stage {
        let Stage { start, end, .. } = self.stages[self.place];
        if !(start < seconds && seconds < end) {
            let is_before = seconds < self.stages[0].end;
            let passed = self.stages.partition_point(|stage| stage.end <= seconds);
            self.place = if is_before {
                0
            } else {
                passed.min(self.stages.len() - 1)
            };
        }
        &self.stages[self.place]
    }
}

impl Ugen<1, 1> for IEnvGen {
    fn tick(&mut self, time: [f32; 1]) -> [f32; 1] {
        let mut level = [0.0];
        self.stage_at(time[0]).read(&time, &mut level);
        level
    }

    fn block(&mut self, frames: usize, [times]: [&Block; 1], [out]: [&mut Block; 1]) {
        let stage = self.stage_at(times[0]);
        let is_within = vectorised(
            #[inline(always)]
            || {
                stage.read(times, out);
                (times.iter()).fold(true, |all, &it| all & (stage.start < it) & (it < stage.end))
            },
        );
        if !is_within {
            for (out, &seconds) in out.iter_mut().zip(&times[..frames]) {
                [*out] = self.tick([seconds]);
            }
        }
    }
}
