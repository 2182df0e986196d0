//! `supersaw`: three detuned saws and a triangle, through a swept ladder.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::pad::{PAD_CONTROLS, Pad, Sweep};
use super::{Note, Patch};
use crate::unit::{Wave, saturate_all, semitones, zigzag};

pub(super) const CONTROLS: &[&str] = PAD_CONTROLS;

pub(super) fn patch(note: &mut Note) -> Patch {
    let voice = note.control("voice", 0.5);
    let mut interval = note.control("semitone", 12.0).map(semitones);
    let mut saws = [Wave::at(0.5); 3];
    let mut upper = Wave::at(0.25 + voice.given() / 4.0);
    let mut sweep = Sweep::new(note, 64.0, |turns| zigzag(turns + 0.375));
    Patch::mono(
        Pad::envelope(note, 0.05, 3.0),
        #[inline(always)]
        move |now, out| {
            let triangle = upper.run(interval.at(now) * now.pitch);
            triangle.add_triangle(0.5, 0.5, out);
            let apart = 0.02 * voice.at(now);
            for (saw, ratio) in saws.iter_mut().zip([1.0 - apart, 1.0, 1.0 + apart]) {
                saw.run(ratio * now.pitch).add(0.0, 0.25, 0.0, out);
            }
            sweep.filter(now, out);
            saturate_all(out, 1.0, 2.0);
        },
    )
}
