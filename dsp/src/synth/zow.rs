//! `superzow`: three detuned saws that slide through each other.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::pad::Pad;
use super::{Note, Patch};
use crate::unit::Wave;

pub(super) const CONTROLS: &[&str] = &["slide", "detune", "decay"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let (pace, detune) = (note.control("slide", 1.0), note.control("detune", 1.0));
    let mut saws = [Wave::at(0.0); 3];
    let frames = note.seconds * note.rate;
    Patch::mono(
        Pad::envelope(note, 0.07, 1.0),
        #[inline(always)]
        move |now, out| {
            let (pace, apart) = (pace.at(now), detune.at(now) / 100.0);
            // The ratio to the pitch, the level, and the turns that it falls behind by the end.
            let layers = [
                (1.0, 0.5, 0.0),
                (1.0 + apart, -0.5, pace / 5.0),
                (1.0 - apart, 0.5, pace / 20.0),
            ];
            let skew = (pace.abs() * now.progress / 40.0).min(0.5);
            for (saw, (ratio, level, lag)) in saws.iter_mut().zip(layers) {
                saw.run(ratio * now.pitch - lag / frames)
                    .add_triangle(skew, level, out);
            }
        },
    )
}
