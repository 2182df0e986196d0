//! `pmsin`: `psin`, which SuperDirt retunes by the mouse. Here that rests in the middle of the screen.

use super::{Note, Patch, psin};
pub(super) use psin::CONTROLS;

/// What the mouse there adds to the pitch, and the frequency of the slow sine.
const ADDED_HZ: f32 = 55.0;
const SLOW_HZ: f32 = 14.14;

pub(super) fn patch(note: &mut Note) -> Patch {
    psin::bent(note, ADDED_HZ, SLOW_HZ)
}
