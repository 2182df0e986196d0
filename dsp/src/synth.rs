//! SuperDirt's synths. Each is a file in `synth/` and a row of the table here.
//!
//! A synth is a function from a [`Note`] to a [`Patch`]. The function may allocate. The closure in
//! the patch runs in the audio callback, so it allocates nothing and frees nothing.

mod chip;
mod clap;
mod comparator;
mod crackle;
mod cyclo;
mod dirac;
mod eight_o_eight;
mod fm;
mod fork;
mod gabor;
mod gong;
mod grind;
mod hammond;
mod hat;
mod hex;
mod hoover;
mod imp;
mod kick;
mod mandolin;
mod noise;
mod piano;
mod pmsin;
mod primes;
mod psin;
mod pwm;
mod reese;
mod saw;
mod siren;
mod snare;
mod sos_hats;
mod sos_kick;
mod sos_snare;
mod sos_toms;
mod square;
mod tron;
mod vibe;
mod wavemechanics;
mod zow;

mod control;
mod note;
mod pad;
mod player;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::RangeInclusive;

use crate::{Param, Params};
use note::Note;
use player::Patch;
pub use player::Player;

/// Names each synth's module, which has `patch` and the names of its own controls, `CONTROLS`.
macro_rules! synths {
    ($($name:literal => $module:ident costs $cost:literal,)*) => {
        const TABLE: &[Synth] = &[$(
            Synth { name: $name, controls: $module::CONTROLS, patch: $module::patch, cost: $cost },
        )*];
    };
}

synths! {
    "superpiano" => piano costs 200,
    "supersaw" => saw costs 350,
    "supersquare" => square costs 350,
    "superpwm" => pwm costs 500,
    "superchip" => chip costs 250,
    "superhammond" => hammond costs 500,
    "supermandolin" => mandolin costs 150,
    "superfm" => fm costs 1350,
    "supervibe" => vibe costs 200,
    "superfork" => fork costs 350,
    "supergong" => gong costs 250,
    "superreese" => reese costs 1450,
    "superhoover" => hoover costs 600,
    "superzow" => zow costs 200,
    "supernoise" => noise costs 1500,
    "super808" => eight_o_eight costs 150,
    "superkick" => kick costs 150,
    "supersnare" => snare costs 750,
    "superhat" => hat costs 450,
    "superclap" => clap costs 450,
    "superhex" => hex costs 800,
    "supersiren" => siren costs 150,
    "supercomparator" => comparator costs 1050,
    "superstatic" => crackle costs 250,
    "supergrind" => grind costs 3500,
    "superprimes" => primes costs 20500,
    "superwavemechanics" => wavemechanics costs 5800,
    "supertron" => tron costs 750,
    "soskick" => sos_kick costs 1300,
    "soshats" => sos_hats costs 1200,
    "sostoms" => sos_toms costs 900,
    "sossnare" => sos_snare costs 1750,
    "imp" => imp costs 900,
    "psin" => psin costs 600,
    "pmsin" => pmsin costs 600,
    "gabor" => gabor costs 150,
    "cyclo" => cyclo costs 700,
    "dirac" => dirac costs 80,
}

/// The digits that a sign in the name of a control stands for.
fn digits_for(sign: char) -> Option<RangeInclusive<char>> {
    match sign {
        '#' => Some('1'..='6'),
        '%' => Some('1'..='4'),
        _ => None,
    }
}

/// Every name that `name` stands for.
fn numbered(name: &str) -> Vec<String> {
    let first = (name.chars()).find_map(|sign| Some((sign, digits_for(sign)?)));
    let Some((sign, digits)) = first else {
        return vec![name.into()];
    };
    let with = |digit: char| numbered(&name.replacen(sign, &digit.to_string(), 1));
    digits.flat_map(with).collect()
}

/// One of the built-in synths.
#[derive(Clone, Copy)]
pub struct Synth {
    name: &'static str,
    /// `#` stands for the number of an operator, and `%` for that of a stage.
    controls: &'static [&'static str],
    patch: fn(&mut Note) -> Patch,
    cost: u32,
}

impl Synth {
    /// Every synth.
    pub const ALL: &[Self] = TABLE;

    /// What `s` calls it.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// About how many microseconds it takes to make a second of a note at 48 kHz.
    pub fn cost(self) -> u32 {
        self.cost
    }

    /// The names of its own controls.
    pub fn controls(self) -> Vec<String> {
        self.controls.iter().copied().flat_map(numbered).collect()
    }

    /// Whether `control` is one of its own, to be passed with [`Params::set_own`].
    pub fn takes(self, control: &str) -> bool {
        let fits = |(wanted, given)| match digits_for(wanted) {
            Some(digits) => digits.contains(&given),
            None => wanted == given,
        };
        let is_it =
            |own: &&str| own.len() == control.len() && own.chars().zip(control.chars()).all(fits);
        control == note::SPEED_SHARE || self.controls.iter().any(is_it)
    }

    /// Whether `control` can be tied to a bus with [`Params::follow_own`]: `freq`, and all that it takes.
    #[doc(hidden)]
    pub fn can_move(self, control: &str) -> bool {
        control == Param::Freq.name() || self.takes(control)
    }

    /// Prepares a note that lasts `seconds`, at `rate` frames a second.
    pub fn play(self, params: &Params, seconds: f64, rate: f64) -> Player {
        let mut note = Note::new(params, seconds, rate);
        Player::new((self.patch)(&mut note), note)
    }
}

impl PartialEq for Synth {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Debug for Synth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
