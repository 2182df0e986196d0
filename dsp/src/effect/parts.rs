//! Small building blocks that several effects share.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f64::consts::{FRAC_PI_2, TAU};

use fundsp::math::rnd1;

use crate::{Param, Params};

/// A parameter that goes from 0 to 1, and is 0 if absent.
pub(super) fn share(params: &Params, param: Param) -> f64 {
    params.or(param, 0.0).clamp(0.0, 1.0)
}

/// The gains of the dry and the wet signal in an equal-power mix.
pub(super) fn dry_wet(mix: f64) -> [f32; 2] {
    let mix = mix.clamp(0.0, 1.0);
    [1.0 - mix, mix].map(|share| (share * FRAC_PI_2).sin() as f32)
}

/// The number from 0 to 1 at `place` in the random sequence that `seed` chooses.
pub(super) fn random(seed: u64, place: u64) -> f64 {
    rnd1(rnd1(seed).to_bits().wrapping_add(place))
}

/// A high-pass that removes only a constant offset.
#[derive(Clone, Default)]
pub(super) struct DcBlocker {
    input: f32,
    output: f32,
}

impl DcBlocker {
    pub(super) fn tick(&mut self, x: f32) -> f32 {
        self.output = x - self.input + 0.995 * self.output;
        self.input = x;
        self.output
    }
}

/// A point that goes round the unit circle, starting at (1, 0).
#[derive(Clone)]
pub(super) struct Rotor {
    point: (f64, f64),
    turn: (f64, f64),
}

impl Default for Rotor {
    fn default() -> Self {
        Self {
            point: (1.0, 0.0),
            turn: (1.0, 0.0),
        }
    }
}

impl Rotor {
    pub(super) fn set_hz(&mut self, hz: f64, rate: f64) {
        let (sin, cos) = (TAU * hz / rate).sin_cos();
        self.turn = (cos, sin);
    }

    /// The cosine and the sine at this frame.
    pub(super) fn tick(&mut self) -> (f32, f32) {
        let ((x, y), (cos, sin)) = (self.point, self.turn);
        self.point = (x * cos - y * sin, x * sin + y * cos);
        (x as f32, y as f32)
    }
}

/// The recent past of a signal.
#[derive(Clone)]
pub(super) struct History {
    /// A power of two of them.
    frames: Box<[f32]>,
    newest: usize,
}

impl History {
    /// Room to look `longest` frames back.
    pub(super) fn new(longest: f64) -> Self {
        Self {
            frames: vec![0.0; (longest as usize + 2).next_power_of_two()].into(),
            newest: 0,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.frames)
    }

    pub(super) fn push(&mut self, x: f32) {
        self.newest = (self.newest + 1) & (self.frames.len() - 1);
        self.frames[self.newest] = x;
    }

    pub(super) fn at(&self, ago: usize) -> f32 {
        self.frames[self.newest.wrapping_sub(ago) & (self.frames.len() - 1)]
    }

    /// Interpolates linearly.
    pub(super) fn between(&self, ago: f32) -> f32 {
        let whole = ago as usize;
        let (newer, older) = (self.at(whole), self.at(whole + 1));
        newer + (older - newer) * (ago - whole as f32)
    }
}
