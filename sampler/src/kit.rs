//! The built-in kit: stand-ins for SuperDirt's stock banks, synthesised on first use.
//!
//! A [`Generator`](recipe::Generator) is a kind of instrument, one to a file, and [`instruments`]
//! names settings of them. A [`Recipe`] gives one a pitch, a length and a level. [`BANKS`] says
//! which recipes make each bank. The same `n` always gives the same audio.

#[rustfmt::skip]
mod banks;
mod beat;
mod chirp;
mod clap;
mod cymbal;
mod drum;
mod finish;
mod hiss;
#[rustfmt::skip]
mod instruments;
mod partials;
#[rustfmt::skip]
mod pieces;
mod recipe;
mod snare;
mod speech;
mod struck;
#[cfg(test)]
mod tests;
mod timeline;
mod tone;
mod wire;

use fundsp::math::rnd1;
use tidal_dsp::FlushToZero;

use crate::Sound;
use crate::sound::{Remarks, SoundBuilder};
pub(crate) use banks::BANKS;
use recipe::{Recipe, Variation};
use timeline::RATE;

/// One bank of the kit. `n` goes through its recipes, and then through them again as further takes.
pub(crate) struct Bank {
    pub(crate) name: &'static str,
    /// As many as the stock bank has, so that `n` wraps alike.
    pub(crate) sounds: usize,
    /// Whether SuperDirt comes with a bank of this name.
    pub(crate) is_stock: bool,
    first: Recipe,
    rest: &'static [Recipe],
    /// The semitones by which each take in turn is transposed.
    steps: &'static [i8],
}

impl Bank {
    pub(crate) fn synthesise(&self, n: usize) -> Sound {
        let _mode = FlushToZero::enter();
        let take = n / (1 + self.rest.len());
        let step = self.steps[take % self.steps.len()];
        let recipe = self.recipe(n).transposed(f32::from(step) / 12.0);
        let mut sound = SoundBuilder::new(RATE as u32);
        sound.extend(&[recipe.play(take, self.seed(n))]);
        sound.finish(Remarks {
            stands_in_for: (!self.is_stock).then_some(self.name),
            ..Remarks::default()
        })
    }

    fn recipe(&self, n: usize) -> Recipe {
        let Some(place) = (n % (1 + self.rest.len())).checked_sub(1) else {
            return self.first;
        };
        let recipe = self.rest[place];
        match recipe.generator.kind() {
            // Banks share their drums, so each tunes them its own way.
            Variation::Hit => recipe.transposed(0.4 * (rnd1(self.seed(place)) as f32 - 0.5)),
            Variation::Note | Variation::Loop => recipe,
        }
    }

    fn seed(&self, n: usize) -> u64 {
        let mix = |hash: u64, byte| hash.wrapping_mul(257).wrapping_add(u64::from(byte));
        self.name.bytes().fold(0, mix).rotate_left(8) ^ n as u64
    }
}
