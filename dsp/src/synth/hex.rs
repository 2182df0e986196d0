//! `superhex`: the modes of a six-sided drum skin.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, Partial, fallen};

pub(super) const CONTROLS: &[&str] = &["rate"];

const MODES: [f32; 10] = [
    1.0, 1.592, 2.13, 2.289, 2.579, 2.713, 2.898, 3.129, 3.506, 3.549,
];

pub(super) fn patch(note: &mut Note) -> Patch {
    // Decibels a second: a slack skin loses more.
    let loss = 4200.0 * note.control("rate", 1.0).abs() / note.hz;
    let mut partials = MODES.map(|ratio| (ratio, Partial::at(0.0)));
    Patch::mono(Contour::flat(0.02, 0.02, 3.0), move |now, out| {
        for (ratio, partial) in &mut partials {
            let level = 2.75 / (*ratio * *ratio) * fallen(loss * ratio.sqrt() * now.seconds);
            partial.add(*ratio * now.pitch, level, out);
        }
    })
}
