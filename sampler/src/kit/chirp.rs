//! Sines, zaps, bubbles, birds and insects: calls that sweep in pitch.

use tidal_dsp::unit::{Oscillator, sine};

use super::recipe::{Generator, Take, Variation};
use super::timeline::{RATE, attack, record, slow, swell};

pub(super) struct Chirp {
    /// Calls a second. There is always a whole number of them, and one at least.
    pub(super) rate: f32,
    /// The octaves through which each call rises, with the pitch in the middle.
    pub(super) sweep: f32,
    /// The octaves by which calls stray from the pitch, either way.
    pub(super) stray: f32,
    /// The depth of the phase modulation that roughens it, in turns.
    pub(super) rasp: f32,
    /// The share of a call after which it dies away.
    pub(super) hold: f32,
}

impl Generator for Chirp {
    fn play(&self, take: Take) -> Vec<f32> {
        let calls = (self.rate * take.seconds).round().max(1.0);
        let length = take.seconds / calls;
        let mut random = take.choices();
        let manners: Vec<(f32, f32)> = (0..=calls as usize)
            .map(|_| (self.stray * random(), self.sweep * (1.0 + 0.4 * random())))
            .collect();
        let mut pitch = slow(|t| {
            let (stray, sweep) = manners[(t / length) as usize];
            let octaves = stray + sweep * ((t / length).fract() - 0.5);
            (take.hz * octaves.exp2()).min(0.4 * RATE)
        });
        let mut oscillator = Oscillator::at(0.0);
        record(take.seconds, |t| {
            let share = (t / length).fract();
            let level = attack(share * length, 0.002) * swell(share, 0.0, self.hold);
            oscillator.tune(pitch(t) / RATE);
            let phase = oscillator.tick().phase();
            level * sine(phase + self.rasp * (1.0 + take.brightness) * sine(phase))
        })
    }

    fn kind(&self) -> Variation {
        match self.sweep == 0.0 && self.stray == 0.0 {
            true => Variation::Note,
            false => Variation::Hit,
        }
    }
}
