//! Filters that stay stable however they are swept, and saturation.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f32::consts::{FRAC_1_SQRT_2, PI};

/// The gain of a trapezoidal integrator that turns at `frequency`.
fn warp(frequency: f32) -> f32 {
    (PI * frequency.abs().clamp(1e-4, 0.46)).tan()
}

/// A two-pole state-variable filter.
#[derive(Clone, Copy, Default)]
pub(in crate::synth) struct TwoPole {
    gain: f32,
    damping: f32,
    scale: f32,
    state: [f32; 2],
}

/// What a [`TwoPole`] makes of one frame. The three add up to it.
pub(in crate::synth) struct Bands {
    pub(in crate::synth) low: f32,
    /// Level at its peak, whatever the Q.
    pub(in crate::synth) band: f32,
    pub(in crate::synth) high: f32,
}

impl TwoPole {
    /// The Q at which low-pass and high-pass have no peak.
    pub(in crate::synth) const FLAT: f32 = FRAC_1_SQRT_2;

    pub(in crate::synth) fn new(frequency: f32, q: f32) -> Self {
        let mut filter = Self::default();
        filter.tune(frequency, q);
        filter
    }

    pub(in crate::synth) fn tune(&mut self, frequency: f32, q: f32) {
        self.gain = warp(frequency);
        self.damping = q.clamp(0.1, 1000.0).recip();
        self.scale = (1.0 + self.gain * (self.gain + self.damping)).recip();
    }

    #[inline]
    pub(in crate::synth) fn tick(&mut self, x: f32) -> Bands {
        let [first, second] = self.state;
        let high = (x - (self.gain + self.damping) * first - second) * self.scale;
        let band = self.gain * high + first;
        let low = self.gain * band + second;
        self.state = [2.0 * band - first, 2.0 * low - second];
        Bands {
            low,
            band: band * self.damping,
            high,
        }
    }
}

/// A 24 dB ladder low-pass. As in the circuit, resonance takes away from the bass.
#[derive(Clone, Copy, Default)]
pub(in crate::synth) struct Ladder {
    /// The share of its input that a stage passes at once.
    through: f32,
    feedback: f32,
    scale: f32,
    stages: [f32; 4],
}

impl Ladder {
    /// It would ring for ever at a `resonance` of 1, and is held just short of that.
    pub(in crate::synth) fn tune(&mut self, frequency: f32, resonance: f32) {
        let gain = warp(frequency);
        self.through = gain / (1.0 + gain);
        self.feedback = 4.0 * resonance.clamp(0.0, 0.995);
        self.scale = (1.0 + self.feedback * self.through.powi(4)).recip();
    }

    #[inline]
    pub(in crate::synth) fn tick(&mut self, x: f32) -> f32 {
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
pub(in crate::synth) fn saturate(x: f32) -> f32 {
    let x = x.clamp(-3.0, 3.0);
    x * (27.0 + x * x) / (27.0 + 9.0 * x * x)
}
