//! Hi-hats and cymbals: a crowd of unrelated partials, and hiss.

use tidal_dsp::unit::{BandPass, HighPass, Noise};

use super::partials::{Partial, Partials};
use super::recipe::{Generator, Take};
use super::timeline::{RATE, attack, decay, record};

pub(super) struct Cymbal {
    /// The time constant of the decay, as a share of the length.
    pub(super) ring: f32,
    /// From 0, all hiss, to 1, all partials.
    pub(super) metal: f32,
}

const PARTIALS: usize = 64;

impl Generator for Cymbal {
    fn play(&self, take: Take) -> Vec<f32> {
        let mut noise = Noise::new(take.seed);
        let ring = self.ring * take.seconds;
        let mut plate = plate(take.hz, ring, &mut take.choices());
        let mut colour = BandPass::new(take.hz * (1.0 + 0.3 * take.brightness) / RATE, 1.1);
        let mut low_cut = HighPass::new(take.hz / 16.0 / RATE, 0.7);
        record(take.seconds, |t| {
            // The hiss dies first, and leaves the plate ringing.
            let hiss = (1.0 - self.metal) * decay(t, 0.8 * ring) + 0.5 * decay(t, 0.002);
            let sound = hiss * noise.white() + self.metal * plate.next();
            low_cut.tick(1.1 * colour.tick(sound) + 0.12 * sound) * attack(t, 0.0003)
        })
    }
}

/// Partials from four octaves below `hz` to one above, denser towards the top, and together about
/// as loud as white noise in ±1.
fn plate(hz: f32, ring: f32, random: &mut impl FnMut() -> f32) -> Partials {
    Partials::new((0..PARTIALS).map(|i| {
        let place = (i as f32 + 0.5 + 0.5 * random()) / PARTIALS as f32;
        Partial {
            hz: hz * (5.0 * place.sqrt() - 4.0).exp2(),
            level: (0.8 / (PARTIALS as f32).sqrt()).copysign(random()),
            ring: ring * (1.0 + 0.3 * random()),
        }
    }))
}
