//! `superfork`: a tuning fork, whose overtones clang and are soon gone.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, Partial, STEP, fallen, spread};

pub(super) const CONTROLS: &[&str] = &["span"];

/// From left to right: the ratio to the pitch, the level, and the decibels lost over the note.
const MODES: [(f32, f32, f32); 4] = [
    (1.0, 0.03, 17.4),
    (6.1, 0.1, 35.0),
    (16.7, 0.13, 245.0),
    (20.1, 0.2, 440.0),
];

pub(super) fn patch(note: &mut Note) -> Patch {
    let place = note.spacing();
    let mut partials = [Partial::at(0.0); 4];
    Patch::stereo(
        Contour::flat(0.001, 0.001, 0.0),
        #[inline(always)]
        move |now, out| {
            for (i, (partial, (ratio, level, loss))) in partials.iter_mut().zip(MODES).enumerate() {
                let mut mode = [0.0; STEP];
                partial.add(
                    ratio * now.pitch,
                    level * fallen(loss * now.progress),
                    &mut mode,
                );
                spread(&mode, place(now, i as f32 / 3.0), out);
            }
        },
    )
}
