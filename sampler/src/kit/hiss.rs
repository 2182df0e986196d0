//! Shakers, wind, fire, machines and explosions: noise, under a resonance that moves.

use super::recipe::{Generator, Take};
use super::signal::{RATE, high_pass, moving_low_pass, noise, record, sine, slow, swell};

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
        let mut noise = noise(take.seed);
        let gust = noise();
        let mut controls = slow(|t| {
            let octaves = self.sweep * (t / take.seconds - 0.5) + 0.15 * sine(0.7 * t + gust);
            let throb = 0.6 + 0.4 * sine(self.throb * (1.0 + take.brightness) * t);
            (take.hz * octaves.exp2(), throb * throb)
        });
        let mut resonance = moving_low_pass();
        let mut low_cut = high_pass((take.hz / 6.0).max(25.0), 0.7);
        // A narrow band has little of the noise's power.
        let make_up = (RATE / take.hz).sqrt();
        let mut spark = 0.0;
        record(take.seconds, |t| {
            let (corner, throb) = controls(t);
            let white = noise();
            let is_struck = white.abs() < self.crackle / RATE;
            spark = if is_struck { noise() } else { 0.985 * spark };
            let rush = resonance(make_up * white, corner, self.q) * throb;
            low_cut(rush + 4.0 * spark * white) * swell(t / take.seconds, self.rise, self.hold)
        })
    }
}
