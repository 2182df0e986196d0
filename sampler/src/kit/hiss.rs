//! Shakers, wind, fire, machines and explosions: noise, under a resonance that moves.

use tidal_dsp::unit::{HighPass, LowPass, Noise, sine};

use super::recipe::{Generator, Take};
use super::timeline::{RATE, record, slow, swell};

pub(super) struct Hiss {
    /// The octaves through which the resonance rises, with the pitch in the middle.
    pub(super) sweep: f32,
    /// The Q of the resonance: 0.7 rushes, and 15 whistles.
    pub(super) q: f32,
    /// The share of the length over which it swells.
    pub(super) rise: f32,
    /// The share of the length after which it dies away.
    pub(super) hold: f32,
    /// Throbs a second, as of a motor, or 0 for none.
    pub(super) throb: f32,
    /// Crackles a second.
    pub(super) crackle: f32,
}

impl Generator for Hiss {
    fn play(&self, take: Take) -> Vec<f32> {
        let mut noise = Noise::new(take.seed);
        let gust = take.choices()();
        let mut controls = slow(|t| {
            let octaves = self.sweep * (t / take.seconds - 0.5) + 0.15 * sine(0.7 * t + gust);
            let throb = 0.6 + 0.4 * sine(self.throb * (1.0 + take.brightness) * t);
            (take.hz * octaves.exp2(), throb * throb)
        });
        let mut resonance = LowPass::default();
        let mut low_cut = HighPass::new((take.hz / 6.0).max(25.0) / RATE, 0.7);
        // A narrow band has little of the noise's power.
        let make_up = (RATE / take.hz).sqrt();
        let mut spark = 0.0;
        record(take.seconds, |t| {
            let (corner, throb) = controls(t);
            let white = noise.white();
            let is_struck = white.abs() < self.crackle / RATE;
            spark = if is_struck {
                noise.white()
            } else {
                0.985 * spark
            };
            let rush = resonance.tune(corner / RATE, self.q).tick(make_up * white) * throb;
            low_cut.tick(rush + 4.0 * spark * white) * swell(t / take.seconds, self.rise, self.hold)
        })
    }
}
