//! `superstatic`: a pulse wave that is switched on for a moment now and then, and more often for a higher note.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::ugen::Pulse;
use crate::unit::{Contour, STEP};

pub(super) const CONTROLS: &[&str] = &[];

pub(super) fn patch(note: &mut Note) -> Patch {
    let (mut noise, rate) = (note.noise(), note.rate);
    let mut pulse = Pulse::at(rate, 0.0);
    // Each chance lasts for two steps, which are a block of SuperCollider's.
    let (mut block, mut done) = ([0.0; 2 * STEP], 0);
    Patch::mono(Contour::bell(), move |now, out| {
        if done == 0 {
            let is_on = noise.share() < 20.0 * now.pitch;
            pulse.aim(if is_on { 4.0 * now.pitch * rate } else { 0.0 }, 0.5);
            pulse.fill(2 * STEP, &mut block);
        }
        *out = std::array::from_fn(|frame| 0.25 * block[done + frame]);
        done = STEP - done;
    })
}
