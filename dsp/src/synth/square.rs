//! `supersquare`: a pulse and a lower one, through a swept ladder.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::pad::{PAD_CONTROLS, Pad, Sweep};
use super::{Note, Patch};
use crate::unit::{Wave, saturate_all, semitones, swell};

pub(super) const CONTROLS: &[&str] = PAD_CONTROLS;

pub(super) fn patch(note: &mut Note) -> Patch {
    let width = note.control("voice", 0.5);
    let mut interval = note.control("semitone", 12.0).map(|down| semitones(-down));
    let [mut main, mut lower] = [Wave::at(0.0); 2];
    let mut sweep = Sweep::new(note, 64.0, swell);
    Patch::mono(
        Pad::envelope(note, 0.05, 3.0),
        #[inline(always)]
        move |now, out| {
            let (width, lower_pitch) = (width.at(now), interval.at(now) * now.pitch);
            main.run(now.pitch).add_pulse(width, 0.35, out);
            lower.run(lower_pitch).add_pulse(width, 0.15, out);
            sweep.filter(now, out);
            saturate_all(out, 1.0, 2.0);
        },
    )
}
