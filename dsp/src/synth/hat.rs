//! `superhat`: a band of noise.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, FLAT, HighPass, LowPass};

pub(super) const CONTROLS: &[&str] = &[];

pub(super) fn patch(note: &mut Note) -> Patch {
    let edge = 2000.0 * note.variation() / note.rate;
    let mut noise = note.noise();
    let (mut floor, mut ceiling) = (HighPass::default(), LowPass::default());
    Patch::mono(Contour::struck(0.01, 0.3, 3.0), move |now, out| {
        floor.tune(edge * now.glide, FLAT);
        ceiling.tune(3.0 * edge * now.glide, FLAT);
        out.fill_with(|| floor.tick(ceiling.tick(noise.white())));
    })
}
