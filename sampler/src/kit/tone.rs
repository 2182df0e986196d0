//! Plucks and basses: exact harmonics, under a low-pass that closes as the note goes on.

use std::f32::consts::TAU;

use super::signal::{attack, decay, record};
use super::{Generator, Take};

pub(super) struct Tone {
    /// The harmonic at which the low-pass starts.
    pub(super) open: f32,
    /// The harmonic towards which it closes.
    pub(super) closed: f32,
    /// The Q of the low-pass: 0.5 is gentle, and 4 squelches.
    pub(super) q: f32,
    /// The level of the even harmonics: 1 is a saw and 0 a square.
    pub(super) even: f32,
    /// The share of the length for which the note is held, before it dies away.
    pub(super) hold: f32,
}

/// No harmonic is made above this, so none can alias.
const HIGHEST_HZ: f32 = 16_000.0;
const MOST_HARMONICS: usize = 64;

impl Generator for Tone {
    fn play(&self, take: Take) -> Vec<f32> {
        let harmonics = ((HIGHEST_HZ / take.hz) as usize).min(MOST_HARMONICS);
        let brighter = (3.5 * take.brightness).exp2();
        record(take.seconds, |t| {
            let closing = decay(t, take.seconds / 3.0);
            let corner = brighter * (self.closed + (self.open - self.closed) * closing);
            // Each harmonic's sine follows from the two below it.
            let (sin, cos) = (TAU * (take.hz * t).fract()).sin_cos();
            let (mut below, mut sine, mut sum) = (0.0, sin, 0.0);
            for k in 1..=harmonics {
                let level = if k % 2 == 0 { self.even } else { 1.0 };
                let past = k as f32 / corner;
                let loss = ((1.0 - past * past).powi(2) + (past / self.q).powi(2)).sqrt();
                sum += level * sine / (k as f32 * loss);
                (below, sine) = (sine, 2.0 * cos * sine - below);
            }
            let left = (1.0 - t / take.seconds) / (1.0 - self.hold);
            sum * attack(t, 0.002) * left.min(1.0)
        })
    }

    fn is_tuned(&self) -> bool {
        true
    }
}
