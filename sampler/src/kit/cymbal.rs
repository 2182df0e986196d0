//! Hi-hats and cymbals: a crowd of unrelated partials, and hiss.

use std::f32::consts::TAU;

use super::signal::{RATE, attack, band_pass, decay, high_pass, noise, record};
use super::{Generator, Take};

pub(super) struct Cymbal {
    /// The time constant of the decay, as a share of the length.
    pub(super) ring: f32,
    /// From 0, all hiss, to 1, all partials.
    pub(super) metal: f32,
}

const PARTIALS: usize = 64;

impl Generator for Cymbal {
    fn play(&self, take: Take) -> Vec<f32> {
        let mut noise = noise(take.seed);
        let mut plate = Plate::new(take.hz, &mut noise);
        let mut colour = band_pass(take.hz * (1.0 + 0.3 * take.brightness), 1.1);
        let mut low_cut = high_pass(take.hz / 16.0, 0.7);
        let ring = self.ring * take.seconds;
        record(take.seconds, |t| {
            // The hiss dies first, and leaves the plate ringing.
            let hiss = (1.0 - self.metal) * decay(t, 0.8 * ring) + 0.5 * decay(t, 0.002);
            let sound = hiss * noise() + self.metal * decay(t, ring) * plate.next();
            low_cut(colour(sound) + 0.12 * sound) * attack(t, 0.0003)
        })
    }
}

/// Sines at random frequencies, each a point turning on a circle.
struct Plate {
    points: [(f32, f32); PARTIALS],
    turns: [(f32, f32); PARTIALS],
}

impl Plate {
    /// Partials from four octaves below `hz` to one above, denser towards the top.
    fn new(hz: f32, random: &mut impl FnMut() -> f32) -> Self {
        let turns = std::array::from_fn(|i| {
            let place = (i as f32 + 0.5 + 0.5 * random()) / PARTIALS as f32;
            let partial = hz * (5.0 * place.sqrt() - 4.0).exp2();
            (TAU * partial / RATE).sin_cos()
        });
        Self {
            points: std::array::from_fn(|_| (TAU * random()).sin_cos()),
            turns,
        }
    }

    /// About as loud as white noise in ±1.
    fn next(&mut self) -> f32 {
        let mut sum = 0.0;
        for ((y, x), (sin, cos)) in self.points.iter_mut().zip(self.turns) {
            (*y, *x) = (*y * cos + *x * sin, *x * cos - *y * sin);
            sum += *y;
        }
        sum * 0.8 / (PARTIALS as f32).sqrt()
    }
}
