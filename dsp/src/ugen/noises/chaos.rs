//! Chaotic maps, which step at a frequency of their own.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;
use std::f64::consts::{PI, TAU};

use crate::ugen::numbers::Between;
use crate::ugen::{Ports, Setup, Ugen};

type Point = [f64; 3];

#[derive(Clone, Copy)]
pub(super) enum Map {
    Cusp,
    Quad,
    LinCong,
    Henon,
    FbSine,
    Latoocarfian,
    Standard,
    Gingerbread,
    Lorenz,
}

impl Map {
    /// How many inputs come between the frequency and the first point.
    fn constants(self) -> usize {
        match self {
            Self::Gingerbread => 0,
            Self::Standard => 1,
            Self::Cusp | Self::Henon => 2,
            Self::Quad | Self::LinCong => 3,
            Self::FbSine | Self::Latoocarfian | Self::Lorenz => 4,
        }
    }

    fn next(self, [x, y, z]: Point, [a, b, c, d]: [f64; 4]) -> Point {
        let [x, y] = match self {
            Self::Cusp => [a - b * x.abs().sqrt(), y],
            Self::Quad => [a * x * x + b * x + c, y],
            Self::LinCong => [(x * a + b).rem_euclid(c.max(0.001)), y],
            Self::Henon => match 1.0 - a * x * x + b * y {
                escaped if escaped.abs() > 1.5 => [f64::NAN; 2],
                next => [next, x],
            },
            Self::FbSine => [(a * y + b * x).sin(), angle(c * y + d)],
            Self::Latoocarfian => [
                (y * b).sin() + c * (x * b).sin(),
                (x * a).sin() + d * (y * a).sin(),
            ],
            Self::Standard => {
                let y = angle(y + a * x.sin());
                [angle(x + y), y]
            }
            Self::Gingerbread => [1.0 - y + x.abs(), x],
            Self::Lorenz => {
                let pace = |[x, y, z]: Point| [a * (y - x), x * (b - z) - y, x * y - c * z];
                return runge_kutta([x, y, z], d, pace);
            }
        };
        [x, y, z]
    }

    fn level(self, [x, ..]: Point, [_, _, modulus, _]: [f64; 4]) -> f32 {
        (match self {
            Self::LinCong => 2.0 * x / modulus.max(0.001) - 1.0,
            Self::Standard => x / PI - 1.0,
            Self::Lorenz => 0.04 * x,
            _ => x,
        }) as f32
    }
}

/// Within a turn of 0, and positive unless it was more than a turn below.
fn angle(radians: f64) -> f64 {
    (if radians < 0.0 {
        radians + TAU
    } else {
        radians
    }) % TAU
}

/// The point a `step` later, by the classic method of the fourth order.
fn runge_kutta(point: Point, step: f64, pace: impl Fn(Point) -> Point) -> Point {
    let moved = |by: Point, share: f64| array::from_fn(|it| point[it] + by[it] * share * step);
    let first = pace(point);
    let second = pace(moved(first, 0.5));
    let third = pace(moved(second, 0.5));
    let fourth = pace(moved(third, 1.0));
    moved(
        array::from_fn(|it| first[it] + 2.0 * (second[it] + third[it]) + fourth[it]),
        1.0 / 6.0,
    )
}

#[derive(Clone)]
pub(super) struct Chaos {
    map: Map,
    between: Between,
    rate: f32,
    constants: [f64; 4],
    start: Point,
    point: Point,
    /// The newest is last.
    levels: [f32; 4],
    /// Frames from one step to the next, and since the last was due.
    period: f32,
    age: f32,
    /// How far the line or the curve has got.
    share: f32,
}

impl Chaos {
    pub(super) fn new(map: Map, between: Between, setup: &Setup) -> Self {
        let start = setup.ports.from(1 + map.constants()).map(f64::from);
        let constants = setup.ports.from(1).map(f64::from);
        Self {
            map,
            between,
            rate: setup.rate as f32,
            constants,
            start,
            point: start,
            levels: [map.level(start, constants); 4],
            period: 1.0,
            age: 0.0,
            share: 0.0,
        }
    }
}

impl Ugen<0, 1> for Chaos {
    fn tune(&mut self, ports: &Ports) {
        self.period = (self.rate / ports.get(0).max(0.001)).max(1.0);
        let start = ports.from(1 + self.map.constants()).map(f64::from);
        let constants = ports.from(1).map(f64::from);
        let may_return = constants != self.constants && !self.point[0].is_finite();
        if start != self.start || may_return {
            self.point = start;
        }
        (self.start, self.constants) = (start, constants);
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        if self.age >= self.period {
            (self.age, self.share) = (self.age - self.period, 0.0);
            self.point = self.map.next(self.point, self.constants);
            // A map that has escaped holds its last value.
            let ([_, a, b, c], level) = (self.levels, self.map.level(self.point, self.constants));
            self.levels = [a, b, c, if level.is_finite() { level } else { c }];
        }
        let share = self.share;
        (self.age, self.share) = (self.age + 1.0, share + self.period.recip());
        [self.between.latest(self.levels, share)]
    }

    fn first(&mut self, []: [f32; 0]) -> [f32; 1] {
        self.tick([])
    }
}
