//! `supersaw`: three detuned saws and a triangle, through a swept ladder.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::pad::{PAD_CONTROLS, Sweep};
use super::{Note, Patch};
use crate::unit::{Contour, Oscillator, saturate_all, semitones, zigzag};

pub(super) const CONTROLS: &[&str] = PAD_CONTROLS;

pub(super) fn patch(note: &mut Note) -> Patch {
    let voice = note.control("voice", 0.5);
    let ratios = [1.0 - 0.02 * voice, 1.0, 1.0 + 0.02 * voice];
    let interval = semitones(note.control("semitone", 12.0));
    let mut saws = [Oscillator::at(0.5); 3];
    let mut upper = Oscillator::at(0.25 + voice / 4.0);
    let mut sweep = Sweep::new(note, 64.0, |turns| zigzag(turns + 0.375));
    Patch::mono(Contour::pad(note, 0.05, 3.0), move |now, out| {
        upper.tune(interval * now.pitch);
        let triangle = upper.run();
        triangle.add(0.5, 0.0, 2.0, out);
        triangle.add(0.0, 0.0, -2.0, out);
        for (saw, ratio) in saws.iter_mut().zip(ratios) {
            saw.tune(ratio * now.pitch);
            saw.run().add(0.0, 0.25, 0.0, out);
        }
        sweep.filter(now, out);
        saturate_all(out, 1.0, 2.0);
    })
}
