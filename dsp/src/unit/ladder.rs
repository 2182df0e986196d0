//! The ladder filter of the built-in synths, and saturation.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f32::consts::PI;

use wide::f32x4;

use super::{StepFrames, vectorised};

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

    /// Filters many. It is linear, so its next state is a weighted sum of the last and of the input. In that
    /// form no stage waits for the one before.
    pub(crate) fn filter(&mut self, signal: &mut [f32]) {
        let respond = |stages, x| {
            let mut ladder = Self { stages, ..*self };
            let heard = ladder.tick(x);
            (f32x4::from(ladder.stages), heard)
        };
        let alone = |stage| respond(std::array::from_fn(|it| f32::from(it == stage)), 0.0).0;
        let (kept, fed) = (
            [alone(0), alone(1), alone(2), alone(3)],
            respond([0.0; 4], 1.0).0,
        );
        let mut stages = self.stages;
        for x in signal {
            let [a, b, c, d] = stages;
            stages =
                ((fed * *x + kept[0] * a + kept[1] * b) + (kept[2] * c + kept[3] * d)).to_array();
            // A stage's output lies halfway between its last state and its next.
            *x = 0.5 * (d + stages[3]);
        }
        self.stages = stages;
    }
}

/// tanh, to within 2.5%.
#[inline]
pub(crate) fn saturate(x: f32) -> f32 {
    let x = x.clamp(-3.0, 3.0);
    x * (27.0 + x * x) / (27.0 + 9.0 * x * x)
}

/// The same for a step, with a gain before and after.
pub(crate) fn saturate_all(signal: &mut StepFrames, drive: f32, level: f32) {
    vectorised(
        #[inline(always)]
        || {
            for x in signal {
                *x = level * saturate(drive * *x);
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_frames_at_once_are_the_same_as_one_by_one() {
        for (frequency, resonance) in [(0.001, 0.0), (0.05, 0.9), (0.46, 0.5)] {
            let mut ladder = Ladder::default();
            ladder.tune(frequency, resonance);
            let input: [f32; 512] = std::array::from_fn(|it| (it % 37) as f32 / 37.0);
            let (mut single, mut signal) = (ladder, input);
            signal.chunks_mut(32).for_each(|step| ladder.filter(step));
            for (x, y) in input.into_iter().zip(signal) {
                assert!((single.tick(x) - y).abs() < 1e-4, "{frequency}");
            }
        }
    }
}
