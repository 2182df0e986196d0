//! The ladder filter of the built-in synths, and saturation.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::ops::{Add, Mul, Sub};

use super::{StepFrames, near_sine, within};

/// A 24 dB ladder low-pass. As in the circuit, resonance takes away from the bass.
#[derive(Clone, Copy, Default)]
pub struct Ladder {
    /// The share of its input that a stage passes at once.
    through: f32,
    feedback: f32,
    scale: f32,
    stages: [f32; 4],
}

impl Ladder {
    /// It would ring for ever at a `resonance` of 1, and is held just short of that.
    #[inline(always)]
    pub fn tune(&mut self, frequency: f32, resonance: f32) {
        // The tangent of half the angle, over one more than itself.
        let half = frequency.abs().clamp(1e-4, 0.46) / 2.0;
        let (sin, cos) = (near_sine(half), near_sine(0.25 - half));
        self.through = sin / (sin + cos);
        self.feedback = 4.0 * resonance.clamp(0.0, 0.995);
        self.scale = (1.0 + self.feedback * self.through.powi(4)).recip();
    }

    /// Filters one frame.
    #[inline]
    pub fn tick(&mut self, x: f32) -> f32 {
        let mut stages = self.stages;
        let heard = self.next(&mut stages, x);
        self.stages = stages;
        heard
    }

    /// The same with other `stages`, which may be vectors.
    #[inline(always)]
    pub(super) fn next<T>(&self, stages: &mut [T; 4], x: T) -> T
    where
        T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f32, Output = T>,
    {
        let (g, [a, b, c, d]) = (self.through, *stages);
        let stored = ((a * g + b) * (g * g) + (c * g + d)) * (1.0 - g);
        let mut signal = (x - stored * self.feedback) * self.scale;
        for stage in stages {
            signal = signal * g + *stage * (1.0 - g);
            *stage = signal * 2.0 - *stage;
        }
        signal
    }
}

/// tanh, to within 2.5%.
#[inline(always)]
pub(crate) fn saturate(x: f32) -> f32 {
    let x = within(x, -3.0, 3.0);
    x * (27.0 + x * x) / (27.0 + 9.0 * x * x)
}

/// The same for a step, with a gain before and after.
#[inline(always)]
pub(crate) fn saturate_all(signal: &mut StepFrames, drive: f32, level: f32) {
    for x in signal {
        *x = level * saturate(drive * *x);
    }
}
