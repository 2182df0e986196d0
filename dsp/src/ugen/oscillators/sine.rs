//! `SinOsc`.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::array;
use std::f32::consts::TAU;

use super::{phase_of, sine_at};
use crate::ugen::{Block, Made, Ports, Setup, Ugen, vectorised};

pub(super) fn make(setup: &Setup) -> Made {
    let sine = Sine {
        phase: 0,
        step: 0,
        offset: 0,
        per_hz: setup.rate.recip() as f32,
        is_bent: setup.ports.is_audio(0),
    };
    match sine.is_bent || setup.moves(1) {
        true => Ugen::<2, 1>::node(sine),
        false => Ugen::<0, 1>::node(sine),
    }
}

#[derive(Clone)]
struct Sine {
    phase: i32,
    step: i32,
    offset: i32,
    per_hz: f32,
    /// Whether its frequency changes within a block.
    is_bent: bool,
}

impl Sine {
    /// The phases of a block at a steady frequency.
    #[inline(always)]
    fn advance(&mut self, step: i32, frames: usize) -> [i32; 64] {
        let from = self.phase;
        self.phase = from.wrapping_add(step.wrapping_mul(frames as i32));
        array::from_fn(|frame| from.wrapping_add(step.wrapping_mul(frame as i32)))
    }
}

/// With a frequency for each block, and a phase that stands still.
impl Ugen<0, 1> for Sine {
    fn tune(&mut self, ports: &Ports) {
        self.step = phase_of(ports.get(0) * self.per_hz);
        self.offset = phase_of(ports.get(1) / TAU);
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        let phase = self.phase;
        self.phase = phase.wrapping_add(self.step);
        [sine_at(phase.wrapping_add(self.offset))]
    }

    fn block(&mut self, frames: usize, []: [&Block; 0], [out]: [&mut Block; 1]) {
        vectorised(
            #[inline(always)]
            || {
                for (out, phase) in out.iter_mut().zip(self.advance(self.step, frames)) {
                    *out = sine_at(phase.wrapping_add(self.offset));
                }
            },
        );
    }
}

impl Ugen<2, 1> for Sine {
    fn tick(&mut self, [hz, radians]: [f32; 2]) -> [f32; 1] {
        let phase = self.phase;
        self.phase = phase.wrapping_add(phase_of(hz * self.per_hz));
        [sine_at(phase.wrapping_add(phase_of(radians / TAU)))]
    }

    fn block(&mut self, frames: usize, [hz, radians]: [&Block; 2], [out]: [&mut Block; 1]) {
        vectorised(
            #[inline(always)]
            || {
                let mut phases = [0; 64];
                if self.is_bent {
                    for (step, hz) in phases.iter_mut().zip(hz) {
                        *step = phase_of(hz * self.per_hz);
                    }
                    for place in phases.iter_mut().take(frames) {
                        (*place, self.phase) = (self.phase, self.phase.wrapping_add(*place));
                    }
                } else {
                    phases = self.advance(phase_of(hz[0] * self.per_hz), frames);
                }
                for ((out, phase), radians) in out.iter_mut().zip(phases).zip(radians) {
                    *out = sine_at(phase.wrapping_add(phase_of(radians * (1.0 / TAU))));
                }
            },
        );
    }
}
