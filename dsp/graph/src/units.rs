//! The table of units.

mod delays;
mod envelopes;
mod filters;
mod note;
mod oscillators;
mod shapers;
mod sources;
mod stereo;

use crate::unit::Unit;
pub use envelopes::envelope;
pub use stereo::spread;

/// Each table, under the title that it has in the manual.
pub static FAMILIES: &[(&str, &[Unit])] = &[
    ("Units for the note", note::ROWS),
    ("Units that oscillate", oscillators::ROWS),
    ("Units for noise and samples", sources::ROWS),
    ("Units for envelopes", envelopes::ROWS),
    ("Units that filter", filters::ROWS),
    ("Units that shape and scale", shapers::ROWS),
    ("Units that delay", delays::ROWS),
    ("Units for stereo", stereo::ROWS),
];

impl Unit {
    /// Every unit, family by family.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        FAMILIES.iter().flat_map(|(_, units)| *units)
    }

    /// The unit with this name.
    pub fn find(name: &str) -> Option<&'static Self> {
        Self::all().find(|unit| unit.name == name)
    }
}
