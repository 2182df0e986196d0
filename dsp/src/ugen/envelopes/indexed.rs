//! `IEnvGen`, which reads an envelope at any time.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use wide::f32x8;

use super::Shape;
use crate::ugen::{Block, Setup, Ugen};
use crate::unit::sines;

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

    #[inline(always)]
    fn at(&self, seconds: f32x8) -> f32x8 {
        let Self { from, to, .. } = *self;
        let share = (seconds - self.start) * (self.end - self.start).recip();
        let line = |from: f32, to: f32| share * (to - from) + from;
        match self.shape {
            Shape::Step | Shape::Hold => to.into(),
            Shape::Straight => line(from, to),
            Shape::Exponential if to == 0.0 => to.into(),
            Shape::Exponential => (share * self.growth).exp() * from,
            Shape::Sine => sines(line(-0.25, 0.25)) * ((to - from) / 2.0) + from.midpoint(to),
            Shape::Welch if to >= from => sines(line(0.0, 0.25)) * (to - from) + from,
            Shape::Welch => sines(line(0.25, 0.0)) * (from - to) + to,
            Shape::Curve(_) => ((share * self.growth).exp() - 1.0) * self.scale + from,
            Shape::Squared => {
                let root = line(from.sqrt(), to.sqrt());
                root * root
            }
            Shape::Cubed => {
                let root = line(from.cbrt(), to.cbrt());
                root * root * root
            }
        }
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
    fn tick(&mut self, [seconds]: [f32; 1]) -> [f32; 1] {
        [self.stage_at(seconds).at(seconds.into()).to_array()[0]]
    }

    fn block(&mut self, frames: usize, [times]: [&Block; 1], [out]: [&mut Block; 1]) {
        let stage = *self.stage_at(times[0]);
        let is_within =
            |all: bool, &seconds: &f32| all & (stage.start < seconds) & (seconds < stage.end);
        if times.iter().fold(true, is_within) {
            for (out, &seconds) in out.as_chunks_mut().0.iter_mut().zip(times.as_chunks().0) {
                *out = stage.at(f32x8::from_array(seconds)).to_array();
            }
        } else {
            for (out, &seconds) in out.iter_mut().zip(&times[..frames]) {
                [*out] = self.tick([seconds]);
            }
        }
    }
}
