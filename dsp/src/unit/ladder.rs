//! The ladder filter of the built-in synths, and saturation.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f32::consts::PI;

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
    pub fn tune(&mut self, frequency: f32, resonance: f32) {
        let gain = (PI * frequency.abs().clamp(1e-4, 0.46)).tan();
        self.through = gain / (1.0 + gain);
        self.feedback = 4.0 * resonance.clamp(0.0, 0.995);
        self.scale = (1.0 + self.feedback * self.through.powi(4)).recip();
    }

    /// Filters one frame.
    #[inline]
    pub fn tick(&mut self, x: f32) -> f32 {
        let (g, [a, b, c, d]) = (self.through, self.stages);
        let stored = (1.0 - g) * ((a * g + b) * (g * g) + (c * g + d));
        let mut signal = (x - self.feedback * stored) * self.scale;
        for stage in &mut self.stages {
            signal = g * signal + (1.0 - g) * *stage;
            *stage = 2.0 * signal - *stage;
        }
        signal
    }
}

/// tanh, to within 2.5%.
#[inline]
pub(crate) fn saturate(x: f32) -> f32 {
    let x = x.clamp(-3.0, 3.0);
    x * (27.0 + x * x) / (27.0 + 9.0 * x * x)
}
