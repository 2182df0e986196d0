//! Filters of the first order.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_graph::ugens::filters::Class;

use super::stride::Stride;
use crate::ugen::glide::{Glide, kept_over, sane};
use crate::ugen::{Block, Ports, Setup, Ugen, vectorised};

#[derive(Clone)]
pub(super) struct OnePole {
    class: Class,
    rate: f64,
    /// The shares of this frame of the input, of its last, and of the last of the output.
    terms: Glide<1, 3>,
    /// Once the terms have stood still for a block.
    stride: Option<Stride>,
    /// The last frames of the input and of the output.
    last: [f64; 2],
}

impl OnePole {
    pub(super) fn new(class: Class, setup: &Setup) -> Self {
        let x = setup.ports.get(0).into();
        Self {
            class,
            rate: setup.rate,
            terms: Glide::new(setup.block),
            stride: None,
            last: [x, if class == Class::Lag { x } else { 0.0 }],
        }
    }

    #[inline(always)]
    fn next(&mut self, x: f32) -> f32 {
        next(self.terms.take(), &mut self.last, x.into()) as f32
    }

    /// A whole block with steady terms.
    #[inline(always)]
    fn steady(&mut self, input: &Block, out: &mut Block) {
        let terms = self.terms.now;
        let stride =
            (self.stride).get_or_insert_with(|| Stride::of(|memory, x| next(terms, memory, x)));
        self.last = stride.run(self.last, input, out);
    }
}

#[inline(always)]
fn next([a0, a1, b1]: [f64; 3], last: &mut [f64; 2], x: f64) -> f64 {
    *last = [x, (a0 * x + a1 * last[0]) + b1 * last[1]];
    last[1]
}

impl Ugen<1, 1> for OnePole {
    fn tune(&mut self, ports: &Ports) {
        self.terms.aim(ports.from(1), |[setting]| {
            self.stride = None;
            match self.class {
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
            }
        });
    }

    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        let y = self.next(x);
        self.last = self.last.map(sane);
        [y]
    }

    fn first(&mut self, input: [f32; 1]) -> [f32; 1] {
        match self.class {
            Class::Integrator => input,
            // For this one frame, SuperCollider does not take the size of a negative `coef`.
            Class::OnePole => {
                self.last[1] = f64::from(input[0]) * (1.0 - self.terms.now[2]);
                [self.last[1] as f32]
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
        self.last = self.last.map(sane);
    }
}
