//! `supersquare`: a pulse and a lower one, through a swept ladder.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::pad::{PAD_CONTROLS, Sweep};
use super::{Note, Patch};
use crate::unit::{Contour, Oscillator, saturate_all, semitones, swell};

pub(super) const CONTROLS: &[&str] = PAD_CONTROLS;

pub(super) fn patch(note: &mut Note) -> Patch {
    let width = note.control("voice", 0.5);
    let interval = semitones(-note.control("semitone", 12.0));
    let [mut main, mut lower] = [Oscillator::at(0.0); 2];
    let mut sweep = Sweep::new(note, 64.0, swell);
    Patch::mono(Contour::pad(note, 0.05, 3.0), move |now, out| {
        main.tune(now.pitch);
        lower.tune(interval * now.pitch);
        main.run().add_pulse(width, 0.35, out);
        lower.run().add_pulse(width, 0.15, out);
        sweep.filter(now, out);
        saturate_all(out, 1.0, 2.0);
    })
}
