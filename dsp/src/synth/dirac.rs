//! `dirac`: one frame at full scale.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::Contour;

pub(super) const CONTROLS: &[&str] = &[];

pub(super) fn patch(_: &mut Note) -> Patch {
    let mut impulse = 1.0;
    Patch::mono(Contour::full(), move |_, out| {
        out[0] = std::mem::take(&mut impulse);
    })
}
