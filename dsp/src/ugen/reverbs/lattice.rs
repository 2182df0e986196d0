//! The parts of Julian Parker's two reverbs: stereo all-passes of prime lengths, and delays that waver.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;

use crate::ugen::{Ports, Setup};
use crate::unit::Line;

pub(super) type Pair = [f32; 2];

const SIZES: [f32; 2] = [0.5, 3.0];

/// Enough for the longest delay at the largest size.
static PRIMES: [u16; 740] = {
    let (mut primes, mut found, mut number) = ([2; 740], 1, 3);
    while found < primes.len() {
        let mut place = 0;
        while primes[place] * primes[place] < number && number % primes[place] != 0 {
            place += 1;
        }
        if number % primes[place] != 0 {
            primes[found] = number;
            found += 1;
        }
        number += 2;
    }
    primes
};

/// A port, within the bounds that the reverb has for it.
pub(super) fn bounded(ports: &Ports, port: usize, [least, most]: [f32; 2]) -> f32 {
    ports.get(port).max(least).min(most)
}

/// The port that scales every delay.
#[derive(Clone, Copy)]
pub(super) struct Size(pub(super) usize);

impl Size {
    pub(super) fn now(self, ports: &Ports) -> f32 {
        bounded(ports, self.0, SIZES)
    }
}

/// A delay of a prime number of frames. It glides to another when the size changes.
#[derive(Clone)]
pub(super) struct Prime {
    line: Line,
    /// Its place among the primes is this times the size, plus the `offset`.
    scale: f32,
    offset: f32,
    frames: usize,
    /// How far it still is from that, and the share of this that is left after a frame.
    lag: f32,
    kept: f32,
}

impl Prime {
    pub(super) fn new(
        setup: &mut Setup,
        size: Size,
        [scale, offset]: [usize; 2],
        kept: f32,
    ) -> Self {
        let (scale, offset) = (scale as f32, offset as f32);
        let at = |size: f32| PRIMES[(size * scale + offset) as usize];
        let frames = at(size.now(&setup.ports));
        let line = setup.line(
            if setup.moves(size.0) {
                at(SIZES[1])
            } else {
                frames
            }
            .into(),
        );
        Self {
            line,
            scale,
            offset,
            frames: frames.into(),
            lag: 0.0,
            kept,
        }
    }

    pub(super) fn resize(&mut self, size: f32) {
        let frames = PRIMES[(size * self.scale + self.offset) as usize];
        self.lag += self.frames as f32 - f32::from(frames);
        self.frames = frames.into();
        if self.lag.abs() < 1e-3 {
            self.lag = 0.0;
        }
    }

    #[inline(always)]
    pub(super) fn read(&mut self) -> f32 {
        if self.lag == 0.0 {
            return self.line.read(self.frames);
        }
        self.lag *= self.kept;
        self.line.between(self.frames as f32 + self.lag)
    }

    #[inline(always)]
    pub(super) fn write(&mut self, x: f32) {
        self.line.write(x);
    }
}

/// A stereo all-pass, whose sides are turned into each other on their way round. Angles are given by their
/// sine and their cosine.
#[derive(Clone)]
pub(super) struct Lattice(pub(super) [Prime; 2]);

impl Lattice {
    /// Gives its output, and what is to go round.
    #[inline(always)]
    pub(super) fn enter(&mut self, x: Pair, (sin, cos): (f32, f32)) -> [Pair; 2] {
        let echo = [self.0[0].read(), self.0[1].read()];
        [
            array::from_fn(|it| cos * echo[it] + sin * x[it]),
            array::from_fn(|it| cos * x[it] - sin * echo[it]),
        ]
    }

    #[inline(always)]
    pub(super) fn send_round(&mut self, [left, right]: Pair, (sin, cos): (f32, f32)) {
        self.0[0].write(cos * left - sin * right);
        self.0[1].write(sin * left + cos * right);
    }
}

/// A short stereo delay, read between its frames by Lagrange's polynomial through five.
#[derive(Clone)]
pub(super) struct Wavering([Line; 2]);

impl Wavering {
    pub(super) fn new(setup: &mut Setup, longest: f32) -> Self {
        Self(array::from_fn(|_| setup.line(longest + 5.0)))
    }

    /// `frames` are at least 2.
    #[inline(always)]
    pub(super) fn next(&mut self, x: Pair, frames: Pair) -> Pair {
        array::from_fn(|side| {
            let (line, middle) = (&mut self.0[side], (frames[side] + 0.5) as i32);
            line.write(x[side]);
            let [a, b, c, d, e] = array::from_fn(|it| line.read((middle - 1) as usize + it));
            // Its central differences, as in Stirling's form of that polynomial.
            let (t, slope, bend) = (frames[side] - middle as f32, d - b, b + d - 2.0 * c);
            let (third, fourth) = (e - a - 2.0 * slope, a + e - 2.0 * c - 4.0 * bend);
            c + 0.5 * t * (slope + t * bend)
                + t * (t * t - 1.0) * (1.0 / 24.0) * (2.0 * third + t * fourth)
        })
    }
}

/// A one-pole low-pass, which is `last` from now on.
#[inline(always)]
pub(super) fn dull(last: &mut Pair, pole: f32, x: Pair) -> Pair {
    *last = array::from_fn(|side| (1.0 - pole) * x[side] + pole * last[side]);
    *last
}
