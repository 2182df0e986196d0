//! `superstatic`: crackle that swells and dies away. A higher note crackles faster.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, fallen};

pub(super) const CONTROLS: &[&str] = &[];

pub(super) fn patch(note: &mut Note) -> Patch {
    let mut noise = note.noise();
    let mut charge = 0.0;
    let kept = fallen(6000.0 / note.rate);
    Patch::mono(Contour::bell(), move |now, out| {
        out.fill_with(|| {
            charge *= kept;
            if noise.share() < now.pitch {
                charge = 1.5 * noise.white().powi(3);
            }
            charge
        });
    })
}
