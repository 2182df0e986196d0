//! Kicks and toms: a skin whose pitch falls as it relaxes, and the click of the beater.

use tidal_dsp::unit::{BandPass, Noise, sine};

use super::recipe::{Generator, Take};
use super::timeline::{RATE, decay, glide, record, swell};

pub(super) struct Drum {
    /// How many times higher the pitch starts.
    pub(super) bend: f32,
    /// The time constant of that fall, in seconds.
    pub(super) settle: f32,
    /// The time constant of the decay, as a share of the length.
    pub(super) ring: f32,
    /// The level of the skin's higher modes: none for a kick, plenty for a tom.
    pub(super) modes: f32,
    /// The level of the beater.
    pub(super) click: f32,
    /// Saturation, which holds the body up for longer. 1 is little.
    pub(super) drive: f32,
}

/// The frequency ratios and levels of a skin's next two modes.
const MODES: [(f32, f32); 2] = [(1.59, 1.0), (2.65, 0.45)];

impl Generator for Drum {
    fn play(&self, take: Take) -> Vec<f32> {
        let bend = 1.0 + (self.bend - 1.0) * (1.0 + 0.6 * take.brightness);
        let click = self.click * (1.0 + 2.0 * take.brightness);
        let drive = self.drive * (1.0 + take.brightness);
        let ring = self.ring * take.seconds;
        let mut noise = Noise::new(take.seed);
        let mut beater = BandPass::new((1800.0 + 2000.0 * take.brightness) / RATE, 0.6);
        record(take.seconds, |t| {
            let turns = take.hz * glide(t, bend, self.settle);
            let modes: f32 = MODES
                .iter()
                .map(|(ratio, level)| level * sine(ratio * turns))
                .sum();
            let skin = sine(turns) * decay(t, ring) + self.modes * modes * decay(t, 0.65 * ring);
            let strike = decay(t, 0.003) + 0.25 * self.modes * decay(t, 0.55 * ring);
            let body = (drive * skin).tanh() * swell(t / take.seconds, 0.0, 0.7);
            body + 0.6 * click * beater.tick(noise.white()) * strike
        })
    }
}
