//! The table of SuperCollider's units.

pub mod buffers;
pub mod delays;
pub mod demands;
pub mod envelopes;
pub mod filters;
pub mod ladders;
pub mod noises;
pub mod oscillators;
pub mod pans;
pub mod reverbs;
pub mod shapers;
pub mod spectra;
pub mod triggers;

use crate::ugen::Ugen;

/// A unit with a node of its own, by its family. `tidal-dsp` makes a fundsp node of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs)]
pub enum Class {
    Oscillator(oscillators::Class),
    Noise(noises::Class),
    Envelope(envelopes::Class),
    Trigger(triggers::Class),
    Demand(demands::Class),
    Filter(filters::Class),
    Ladder(ladders::Class),
    Shaper(shapers::Class),
    Delay(delays::Class),
    Reverb(reverbs::Class),
    Pan(pans::Class),
    Buffer(buffers::Class),
    Spectrum(spectra::Class),
}

/// Each table, under the title that it has in the manual.
pub static FAMILIES: &[(&str, &[&Ugen])] = &[
    ("SuperCollider's units that oscillate", oscillators::ROWS),
    ("SuperCollider's units for noise and chance", noises::ROWS),
    ("SuperCollider's units for envelopes", envelopes::ROWS),
    ("SuperCollider's units for triggers", triggers::ROWS),
    (
        "SuperCollider's units that give values on demand",
        demands::ROWS,
    ),
    ("SuperCollider's units that filter", filters::ROWS),
    (
        "SuperCollider's units that model circuits and bodies",
        ladders::ROWS,
    ),
    ("SuperCollider's units that shape and scale", shapers::ROWS),
    ("SuperCollider's units that delay", delays::ROWS),
    ("SuperCollider's units that reverberate", reverbs::ROWS),
    ("SuperCollider's units that pan and choose", pans::ROWS),
    (
        "SuperCollider's units for buffers and grains",
        buffers::ROWS,
    ),
    ("SuperCollider's units for spectra", spectra::ROWS),
];

impl Ugen {
    /// Every unit, family by family.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        FAMILIES.iter().flat_map(|(_, ugens)| ugens.iter().copied())
    }

    /// The unit with this name.
    pub fn find(name: &str) -> Option<&'static Self> {
        Self::all().find(|ugen| ugen.name == name)
    }
}
