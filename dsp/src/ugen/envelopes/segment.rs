//! One stage of an envelope, in any of SuperCollider's shapes.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;

use crate::ugen::{Block, vectorised};
use crate::unit::near_sine;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::ugen) enum Shape {
    /// At its end all the time.
    Step,
    Straight,
    Exponential,
    Sine,
    /// A quarter of a sine, which is steep at its lower end.
    Welch,
    /// Slow at first if this is positive, and quick if it is negative.
    Curve(f64),
    Squared,
    Cubed,
    /// At its start all the time.
    Hold,
}

impl Shape {
    /// The one with SuperCollider's `number`.
    pub(in crate::ugen) fn numbered(number: f32, curve: f32) -> Self {
        match number as i32 {
            0 => Self::Step,
            2 => Self::Exponential,
            3 => Self::Sine,
            4 => Self::Welch,
            5 if curve.abs() >= 0.001 => Self::Curve(curve.into()),
            6 => Self::Squared,
            7 => Self::Cubed,
            8 => Self::Hold,
            _ => Self::Straight,
        }
    }
}

/// Frames that are worked out side by side.
const LANES: usize = 8;

/// Its level is `offset` + `scale` × a function of `x`, which goes on by a ratio or by a slope.
#[derive(Clone, Copy)]
pub(in crate::ugen) struct Segment {
    x: f64,
    /// The powers of that ratio, from the 0th.
    ratios: [f64; LANES + 1],
    slope: f64,
    bend: Bend,
    offset: f64,
    scale: f64,
}

#[derive(Clone, Copy)]
enum Bend {
    None,
    Square,
    Cube,
    /// Of turns.
    Sine,
}

impl Bend {
    #[inline(always)]
    fn of(self, x: f64) -> f64 {
        match self {
            Self::None => x,
            Self::Square => x * x,
            Self::Cube => x * x * x,
            Self::Sine => near_sine(x as f32).into(),
        }
    }
}

impl Segment {
    pub(in crate::ugen) fn still(level: f64) -> Self {
        Self {
            x: level,
            ratios: [1.0; LANES + 1],
            slope: 0.0,
            bend: Bend::None,
            offset: 0.0,
            scale: 1.0,
        }
    }

    /// It arrives at `to` after so many `frames`.
    pub(in crate::ugen) fn new(shape: Shape, [from, to]: [f64; 2], frames: f64) -> Self {
        let line = |bend, first: f64, last: f64| Self {
            slope: (last - first) / frames,
            bend,
            ..Self::still(first)
        };
        let growth = |first, ratio: f64| Self {
            ratios: array::from_fn(|power| ratio.powi(power as i32)),
            ..Self::still(first)
        };
        let placed = |offset, scale, segment| Self {
            offset,
            scale,
            ..segment
        };
        match shape {
            Shape::Step => Self::still(to),
            Shape::Hold => Self::still(from),
            Shape::Straight => line(Bend::None, from, to),
            Shape::Squared => line(Bend::Square, from.sqrt(), to.sqrt()),
            Shape::Cubed => line(Bend::Cube, from.cbrt(), to.cbrt()),
            Shape::Exponential => growth(from, (to / from).powf(frames.recip())),
            Shape::Sine => placed(
                from.midpoint(to),
                (to - from) / 2.0,
                line(Bend::Sine, -0.25, 0.25),
            ),
            Shape::Welch if to >= from => placed(from, to - from, line(Bend::Sine, 0.0, 0.25)),
            Shape::Welch => placed(to, from - to, line(Bend::Sine, 0.25, 0.0)),
            Shape::Curve(curve) => {
                let scale = (to - from) / curve.exp_m1();
                placed(from - scale, scale, growth(1.0, (curve / frames).exp()))
            }
        }
    }

    #[inline]
    pub(in crate::ugen) fn level(&self) -> f64 {
        self.offset + self.scale * self.bend.of(self.x)
    }

    #[inline]
    pub(in crate::ugen) fn advance(&mut self) {
        self.x = self.x * self.ratios[1] + self.slope;
    }

    /// Gives its level, and then moves on by a frame.
    #[inline]
    pub(super) fn next(&mut self) -> f32 {
        let level = self.level();
        self.advance();
        level as f32
    }

    /// The same for a whole block.
    pub(super) fn fill(&mut self, out: &mut Block) {
        vectorised(
            #[inline(always)]
            || match self.bend {
                Bend::None => self.fill_with(Bend::None, out),
                Bend::Square => self.fill_with(Bend::Square, out),
                Bend::Cube => self.fill_with(Bend::Cube, out),
                Bend::Sine => self.fill_with(Bend::Sine, out),
            },
        );
    }

    #[inline(always)]
    fn fill_with(&mut self, bend: Bend, out: &mut Block) {
        let Self {
            ratios,
            slope,
            offset,
            scale,
            ..
        } = *self;
        let mut xs = [0.0; LANES];
        for lane in 0..LANES {
            xs[lane] = self.x * ratios[lane] + slope * lane as i32 as f64;
        }
        for out in out.as_chunks_mut::<LANES>().0 {
            for (out, x) in out.iter_mut().zip(&mut xs) {
                *out = (offset + scale * bend.of(*x)) as f32;
                *x = *x * ratios[LANES] + slope * LANES as f64;
            }
        }
        self.x = xs[0];
    }
}
