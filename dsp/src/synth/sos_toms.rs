//! `sostoms`: three close modes of a drum, and a little dirt.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use std::f32::consts::TAU;

use super::{Note, Patch};
use crate::unit::{Contour, Partial, sine, wrap};

pub(super) const CONTROLS: &[&str] = &["voice"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let index = note.control("voice", 0.5) / TAU;
    let mut heads = [1.0, 0.8].map(|ratio| (ratio, Partial::at(0.0)));
    let (mut phase, mut noise) = (0.0, note.noise());
    Patch::mono(Contour::drum(note.seconds, 6.0), move |now, out| {
        let frequency = (0.85 * now.pitch).min(0.5);
        out.fill_with(|| {
            phase = wrap(phase + frequency);
            1.3 * sine(index * sine(phase)) + 0.1 * noise.white()
        });
        for (ratio, head) in &mut heads {
            head.add(*ratio * now.pitch, 0.66, out);
        }
    })
}
