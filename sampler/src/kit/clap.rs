//! Claps: a few hands that just miss each other, and the room.

use tidal_dsp::unit::{BandPass, HighPass, Noise};

use super::recipe::{Generator, Take};
use super::timeline::{RATE, attack, decay, record};

pub(super) struct Clap {
    /// Seconds between the hands.
    pub(super) spread: f32,
}

/// When each hand lands, in units of the spread. Uneven, or they would have a pitch.
const HANDS: [f32; 4] = [0.0, 1.0, 2.15, 3.0];

impl Generator for Clap {
    fn play(&self, take: Take) -> Vec<f32> {
        let mut noise = Noise::new(take.seed);
        let mut palm = BandPass::new(take.hz / RATE, 2.2);
        let mut slap = BandPass::new(take.hz * (3.0 + 2.0 * take.brightness) / RATE, 0.8);
        let mut low_cut = HighPass::new(take.hz / 2.0 / RATE, 0.7);
        let last = HANDS[3] * self.spread;
        record(take.seconds, |t| {
            let burst = |at: f32, seconds: f32| match t - at {
                since @ 0.0.. => attack(since, 0.0003) * decay(since, seconds),
                _ => 0.0,
            };
            let early: f32 = HANDS[..3]
                .iter()
                .map(|at| burst(at * self.spread, 0.003))
                .sum();
            let hands = early + burst(last, 0.022);
            let room = 0.14 * burst(last, take.seconds / 4.0);
            let hiss = noise.white();
            low_cut.tick(2.2 * palm.tick(hiss * (hands + room)) + 0.68 * slap.tick(hiss * hands))
        })
    }
}
