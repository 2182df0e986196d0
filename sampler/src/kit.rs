//! The built-in kit: stand-ins for SuperDirt's stock banks, synthesised on first use.

use std::f32::consts::TAU;

use crate::Sound;

const RATE: u32 = 48_000;

/// One bank of the kit.
pub(crate) struct Bank {
    pub(crate) name: &'static str,
    pub(crate) sounds: usize,
    hz: f32,
}

pub(crate) const BANKS: &[Bank] = &[Bank {
    name: "bd",
    sounds: 4,
    hz: 50.0,
}];

impl Bank {
    pub(crate) fn synthesise(&self, n: usize) -> Sound {
        let hz = self.hz + 4.0 * n as f32;
        let frames = (0..RATE / 4).map(|i| i as f32 / RATE as f32).map(|t| {
            let phase = hz * (t + 0.06 * (1.0 - (-t / 0.02).exp()));
            0.8 * (TAU * phase).sin() * (-t / 0.07).exp()
        });
        Sound::mono(frames.collect(), RATE)
    }
}
