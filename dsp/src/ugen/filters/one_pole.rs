//! Filters of the first order.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;

use tidal_graph::ugens::filters::Class;

use crate::ugen::glide::{Glide, kept_over, sane};
use crate::ugen::{Block, Ports, Setup, Ugen, vectorised};

#[derive(Clone)]
pub(super) struct OnePole {
    class: Class,
    rate: f64,
    /// The shares of this frame of the input, of its last, and of the last of the output.
    terms: Glide<1, 3>,
    last_in: f32,
    last_out: f64,
}

impl OnePole {
    pub(super) fn new(class: Class, setup: &Setup) -> Self {
        let x = setup.ports.get(0);
        Self {
            class,
            rate: setup.rate,
            terms: Glide::new(setup.block),
            last_in: x,
            last_out: if class == Class::Lag { x.into() } else { 0.0 },
        }
    }

    #[inline(always)]
    fn next(&mut self, x: f32) -> f32 {
        let [a0, a1, b1] = self.terms.take(1.0);
        self.last_out = (a0 * f64::from(x) + a1 * f64::from(self.last_in)) + b1 * self.last_out;
        self.last_in = x;
        self.last_out as f32
    }

    /// A whole block with steady terms. Each frame gathers the three before it, and then four go on at a time.
    #[inline(always)]
    fn steady(&mut self, input: &Block, out: &mut Block) {
        let [a0, a1, b1] = self.terms.now;
        let (mut x, mut once, mut last) = ([0.0; 66], [0.0; 66], [0.0; 4]);
        x[2] = a0 * f64::from(input[0]) + a1 * f64::from(self.last_in) + b1 * self.last_out;
        for frame in 1..64 {
            x[frame + 2] = a0 * f64::from(input[frame]) + a1 * f64::from(input[frame - 1]);
        }
        for at in 2..66 {
            once[at] = x[at] + b1 * x[at - 1];
        }
        let (b2, b4) = (b1.powi(2), b1.powi(4));
        for at in (0..16).map(|four| 4 * four) {
            last = array::from_fn(|it| (once[at + it + 2] + b2 * once[at + it]) + b4 * last[it]);
            out[at..at + 4].copy_from_slice(&last.map(|y| y as f32));
        }
        (self.last_in, self.last_out) = (input[63], last[3]);
    }
}

impl Ugen<1, 1> for OnePole {
    fn tune(&mut self, ports: &Ports) {
        self.terms.aim(ports.from(1), |[setting]| match self.class {
            Class::Lag => {
                let kept = kept_over(setting * self.rate);
                [1.0 - kept, 0.0, kept]
            }
            Class::Decay => [1.0, 0.0, kept_over(setting * self.rate)],
            Class::Integrator => [1.0, 0.0, setting],
            Class::LeakDC => [1.0, -1.0, setting],
            Class::OnePole => [1.0 - setting.abs(), 0.0, setting],
            Class::OneZero => [1.0 - setting.abs(), setting, 0.0],
            Class::LPZ1 => [0.5, 0.5, 0.0],
            Class::HPZ1 => [0.5, -0.5, 0.0],
            Class::Slope => [self.rate, -self.rate, 0.0],
            _ => [0.0, 1.0, 0.0],
        });
    }

    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        let y = self.next(x);
        self.last_out = sane(self.last_out);
        [y]
    }

    fn first(&mut self, input: [f32; 1]) -> [f32; 1] {
        match self.class {
            Class::Integrator => input,
            // For this one frame, SuperCollider does not take the size of a negative `coef`.
            Class::OnePole => {
                self.last_out = f64::from(input[0]) * (1.0 - self.terms.now[2]);
                [self.last_out as f32]
            }
            _ => self.tick(input),
        }
    }

    fn block(&mut self, frames: usize, [input]: [&Block; 1], [out]: [&mut Block; 1]) {
        if frames < input.len() || self.terms.is_moving() {
            (0..frames).for_each(|frame| out[frame] = self.next(input[frame]));
        } else {
            vectorised(
                #[inline(always)]
                || self.steady(input, out),
            );
        }
        self.last_out = sane(self.last_out);
    }
}
