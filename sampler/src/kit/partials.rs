//! Decaying sines in bulk: the modes of anything that is struck or plucked.

use std::f32::consts::TAU;

use wide::f32x8;

use super::timeline::{RATE, decay};

#[derive(Clone, Copy)]
pub(super) struct Partial {
    pub(super) hz: f32,
    pub(super) level: f32,
    /// The time constant of its decay, in seconds.
    pub(super) ring: f32,
}

/// Each partial is a point that spirals in towards zero.
pub(super) struct Partials(Vec<Spirals>);

struct Spirals {
    x: f32x8,
    y: f32x8,
    cos: f32x8,
    sin: f32x8,
}

impl Partials {
    /// Leaves out those that would alias.
    pub(super) fn new(partials: impl Iterator<Item = Partial>) -> Self {
        let audible: Vec<Partial> = partials.filter(|it| it.hz < 0.42 * RATE).collect();
        let spirals = |eight: &[Partial]| {
            let lanes = |of: fn(&Partial) -> f32| {
                f32x8::from_array(std::array::from_fn(|i| eight.get(i).map_or(0.0, of)))
            };
            let kept = lanes(|it| decay(1.0 / RATE, it.ring));
            Spirals {
                x: lanes(|it| it.level),
                y: f32x8::ZERO,
                cos: kept * lanes(|it| (TAU * it.hz / RATE).cos()),
                sin: kept * lanes(|it| (TAU * it.hz / RATE).sin()),
            }
        };
        Self(audible.chunks(8).map(spirals).collect())
    }

    pub(super) fn next(&mut self) -> f32 {
        let mut sum = f32x8::ZERO;
        for Spirals { x, y, cos, sin } in &mut self.0 {
            sum += *y;
            (*x, *y) = (*x * *cos - *y * *sin, *y * *cos + *x * *sin);
        }
        sum.reduce_add()
    }
}
