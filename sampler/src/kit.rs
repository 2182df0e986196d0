//! The built-in kit: stand-ins for SuperDirt's stock banks, synthesised on first use.
//!
//! A [`Generator`] is a kind of instrument, one to a file. [`BANKS`] says which of them make each
//! bank, at what pitch, length and level. The same `n` always gives the same audio.

#[rustfmt::skip]
mod banks;
mod beat;
mod clap;
mod cymbal;
mod drum;
mod signal;
mod snare;
#[cfg(test)]
mod tests;
mod tone;

use fundsp::math::db_amp;
use tidal_dsp::{Fade, FlushToZero};

use crate::Sound;
pub(crate) use banks::BANKS;
use signal::{RATE, frames};

/// One bank of the kit.
pub(crate) struct Bank {
    pub(crate) name: &'static str,
    /// As many as the stock bank has, so that `n` wraps alike.
    pub(crate) sounds: usize,
    /// `n` goes through these, and then through them again as further takes.
    recipes: &'static [Recipe],
}

/// How to make one sound.
struct Recipe {
    /// The pitch, or for a noise the middle of its spectrum.
    hz: f32,
    seconds: f32,
    /// The RMS level of the loudest 50 ms.
    db: f32,
    generator: &'static dyn Generator,
}

/// A kind of instrument.
trait Generator: Sync {
    /// Makes `take.seconds` of audio, at any level.
    fn play(&self, take: Take) -> Vec<f32>;

    /// Whether further takes must keep the pitch and the length, as notes and loops must.
    fn is_tuned(&self) -> bool {
        false
    }
}

/// One performance of a recipe.
#[derive(Clone, Copy)]
struct Take {
    hz: f32,
    seconds: f32,
    /// From 0, the recipe as written, to 1, much brighter.
    brightness: f32,
    /// Seeds its noise.
    seed: u64,
}

impl Bank {
    pub(crate) fn synthesise(&self, n: usize) -> Sound {
        let _mode = FlushToZero::enter();
        let name = self
            .name
            .bytes()
            .fold(0_u64, |hash, byte| hash.rotate_left(8) ^ u64::from(byte));
        let recipe = &self.recipes[n % self.recipes.len()];
        let seed = name.rotate_left(8) ^ n as u64;
        Sound::mono(recipe.play(n / self.recipes.len(), seed), RATE as u32)
    }
}

impl Recipe {
    /// Take `number` of this recipe, where 0 is as written.
    fn play(&self, number: usize, seed: u64) -> Vec<f32> {
        // Irrational strides spread the takes evenly, and keep neighbours far apart.
        let stride = |stride: f32| (number as f32 * stride).fract();
        let swing = |by: f32| match self.generator.is_tuned() {
            true => 0.0,
            false => 2.0 * (stride(by) + 0.5).fract() - 1.0,
        };
        let mut audio = self.generator.play(Take {
            hz: self.hz * (0.25 * swing(0.754_878)).exp2(),
            seconds: self.seconds * (0.7 * swing(0.319_173)).exp2(),
            brightness: stride(0.569_84),
            seed,
        });
        let ending = frames(0.02).min(audio.len() / 4);
        Fade::fall((audio.len() - ending) as u64, ending as u32).apply(0, &mut audio);
        set_level(&mut audio, db_amp(self.db));
        audio
    }
}

/// Scales `audio` so that its loudest 50 ms have the RMS `level`, rounding off any peaks that
/// would pass full scale.
fn set_level(audio: &mut [f32], level: f32) {
    const KNEE: f32 = 0.7;
    let gain = level / loudest(audio).max(f32::MIN_POSITIVE);
    for x in audio {
        *x *= gain;
        if x.abs() > KNEE {
            let over = (x.abs() - KNEE) / (1.0 - KNEE);
            *x = (KNEE + (1.0 - KNEE) * over.tanh()).copysign(*x);
        }
    }
}

/// The RMS of the loudest 50 ms, looked for in steps of 5 ms.
fn loudest(audio: &[f32]) -> f32 {
    let energies: Vec<f32> = (audio.chunks(frames(0.005)))
        .map(|chunk| chunk.iter().map(|x| x * x).sum())
        .collect();
    let windows = energies.windows(energies.len().clamp(1, 10));
    let most = windows
        .map(|window| window.iter().sum())
        .fold(0.0, f32::max);
    (most / frames(0.05) as f32).sqrt()
}
