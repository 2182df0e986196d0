//! Hand drums, blocks, bells and keys: a few modes, and the knock that starts them.

use tidal_dsp::unit::{BandPass, Noise};

use super::partials::{Partial, Partials};
use super::recipe::{Generator, Take, Variation};
use super::timeline::{RATE, decay, record};

pub(super) struct Struck {
    /// The frequency ratio and the level of each mode.
    pub(super) modes: &'static [(f32, f32)],
    /// The time constant of the mode at ratio 1, as a share of the length. Higher ones die sooner.
    pub(super) ring: f32,
    /// The level of the knock.
    pub(super) knock: f32,
    pub(super) kind: Variation,
}

impl Generator for Struck {
    fn play(&self, take: Take) -> Vec<f32> {
        let (mut noise, mut random) = (Noise::new(take.seed), take.choices());
        let mut modes = Partials::new(self.modes.iter().map(|&(ratio, level)| Partial {
            hz: take.hz * ratio,
            // No two strokes land on the same spot.
            level: level * ratio.powf(0.6 * take.brightness) * (1.0 + 0.3 * random()),
            ring: self.ring * take.seconds / ratio.powf(0.6),
        }));
        let mut colour = BandPass::new((3.0 * take.hz).clamp(1200.0, 7000.0) / RATE, 0.7);
        record(take.seconds, |t| match t {
            ..0.06 => {
                modes.next() + 0.7 * self.knock * decay(t, 0.005) * colour.tick(noise.white())
            }
            _ => modes.next(),
        })
    }

    fn kind(&self) -> Variation {
        self.kind
    }
}
