//! `gabor`: a cosine under a Gaussian bell.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, Partial};

pub(super) const CONTROLS: &[&str] = &["width"];

pub(super) fn patch(note: &mut Note) -> Patch {
    // The standard deviation, as a share of half the note.
    let width = note.control("width", 0.3);
    let (mut cosine, pitch) = (Partial::at(0.25), note.hz / note.rate);
    cosine.resume_at(0.0);
    Patch::mono(Contour::full(), move |now, out| {
        let width = width.at(now).abs().clamp(1e-3, 10.0);
        let bell = |time: f32| (-0.5 * ((2.0 * time - 1.0) / width).powi(2)).exp();
        let level = (bell(now.progress) - bell(0.0)) / (1.0 - bell(0.0));
        cosine.add(pitch * now.retuning, level, out);
    })
}
