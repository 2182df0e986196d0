//! Noise that takes a new value only now and then.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use fastrand::Rng;

use super::level;
use crate::ugen::closure::Start;
use crate::ugen::numbers::Between;
use crate::ugen::{Made, Setup};

/// Counts out periods of whole frames. It reads the frequency as each begins.
#[derive(Clone)]
struct Periods {
    rate: f64,
    shortest: u32,
    left: u32,
}

impl Periods {
    fn new(setup: &Setup, shortest: u32) -> Self {
        Self {
            rate: setup.rate,
            shortest,
            left: 0,
        }
    }

    /// The frames of the period that begins with the next frame, if one does.
    #[inline]
    fn next(&mut self, hz: f32) -> Option<f32> {
        let begins = self.left == 0;
        if begins {
            self.left = ((self.rate / f64::from(hz.max(0.001))) as u32).max(self.shortest);
        }
        self.left -= 1;
        begins.then_some(self.left as f32 + 1.0)
    }
}

pub(super) fn steps(setup: &Setup, draw: fn(&mut Rng) -> f32) -> Made {
    let (mut periods, mut random, mut value) = (Periods::new(setup, 1), setup.random(), 0.0);
    Start::Early.with(move |[hz]| {
        if periods.next(hz).is_some() {
            value = draw(&mut random);
        }
        value
    })
}

pub(super) fn lines(setup: &Setup) -> Made {
    let (mut periods, mut random) = (Periods::new(setup, 1), setup.random());
    let (mut target, mut slope) = (level(&mut random), 0.0);
    Start::Early.with(move |[hz]| {
        if let Some(frames) = periods.next(hz) {
            let from = std::mem::replace(&mut target, level(&mut random));
            slope = (target - from) / frames;
        }
        target - slope * (periods.left as f32 + 1.0)
    })
}

/// Each leaves in the direction in which the last arrived, and ends midway between two random values.
pub(super) fn parabolas(setup: &Setup) -> Made {
    let (mut periods, mut random) = (Periods::new(setup, 2), setup.random());
    let mut drawn = f64::from(level(&mut random));
    let (mut value, mut slope, mut bend) = (drawn / 2.0, 0.0, 0.0);
    Start::Early.with(move |[hz]| {
        if let Some(frames) = periods.next(hz).map(f64::from) {
            let target = std::mem::replace(&mut drawn, level(&mut random).into()).midpoint(drawn);
            bend = 2.0 * (target - value - frames * slope) / (frames * (frames + 1.0));
        }
        let now = value as f32;
        slope += bend;
        value += slope;
        now
    })
}

/// Its periods are not whole frames, and follow the frequency at once.
pub(super) fn following(setup: &Setup, draw: fn(&mut Rng) -> f32, between: Between) -> Made {
    let (mut random, seconds, mut left) = (setup.random(), setup.rate.recip(), 0.0);
    let mut values = [(); 4].map(|()| draw(&mut random));
    Start::Early.with(move |[hz]| {
        left -= f64::from(hz) * seconds;
        if left < 0.0 {
            left -= f64::floor(left);
            values = [values[1], values[2], values[3], draw(&mut random)];
        }
        between.latest(values, 1.0 - left as f32)
    })
}

pub(super) fn logistic(setup: &Setup) -> Made {
    let next = |x: f64, growth: f32| f64::from(growth) * x * (1.0 - x);
    let mut periods = Periods::new(setup, 1);
    let mut x = next(setup.ports.get(2).into(), setup.ports.get(0));
    Start::At(x as f32).with(move |[growth, hz]| {
        if periods.next(hz).is_some() {
            x = next(x, growth);
        }
        x as f32
    })
}
