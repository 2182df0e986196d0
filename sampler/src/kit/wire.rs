//! Plucked and hammered strings, alone or strummed.

use std::f32::consts::PI;

use super::partials::{Partial, Partials};
use super::recipe::{Generator, Take, Variation};
use super::timeline::{attack, frames, record, swell};

pub(super) struct Wire {
    /// Semitones above the pitch, one to a string.
    pub(super) chord: &'static [i8],
    /// How steeply the harmonics fall: 2 is a soft finger, and 0.5 a buzzing bridge.
    pub(super) slope: f32,
    /// The time constant of the fundamental, as a share of the length.
    pub(super) ring: f32,
    /// How much sooner each further harmonic dies.
    pub(super) damping: f32,
    /// The gain of an overdriven amplifier, or 0 for none.
    pub(super) drive: f32,
}

const HARMONICS: u8 = 24;
/// Where the string is plucked, as a share of its length.
const PLACE: f32 = 0.13;
/// Seconds between the strings of a strum.
const STRUM: f32 = 0.022;

impl Generator for Wire {
    fn play(&self, take: Take) -> Vec<f32> {
        let slope = self.slope * (1.0 - 0.3 * take.brightness);
        let mut audio = vec![0.0; frames(take.seconds)];
        for (string, &note) in self.chord.iter().enumerate() {
            let mut harmonics = Partials::new((1..=HARMONICS).map(f32::from).map(|k| Partial {
                // Stiffness sharpens the higher harmonics.
                hz: take.hz * (f32::from(note) / 12.0).exp2() * k * (1.0 + 4e-5 * k * k),
                level: (PI * k * PLACE).sin() / k.powf(slope),
                ring: self.ring * take.seconds / (1.0 + self.damping * (k - 1.0)),
            }));
            let played = record(take.seconds, |t| {
                harmonics.next() * attack(t, 0.002) * swell(t / take.seconds, 0.0, 0.8)
            });
            let late = frames(STRUM * string as f32);
            for (sum, x) in audio.iter_mut().skip(late).zip(played) {
                *sum += x;
            }
        }
        if self.drive > 0.0 {
            for x in &mut audio {
                *x /= 1.0 + self.drive * x.abs();
            }
        }
        audio
    }

    fn kind(&self) -> Variation {
        Variation::Note
    }
}
