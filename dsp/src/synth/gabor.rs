//! `gabor`: a cosine under a Gaussian bell.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, Partial};

pub(super) const CONTROLS: &[&str] = &["width"];

/// The straight lines that the bell is made of.
const LINES: u8 = 128;

pub(super) fn patch(note: &mut Note) -> Patch {
    // The standard deviation, as a share of half the note.
    let width = note.control("width", 0.3).abs().clamp(1e-3, 10.0);
    let bell = |time: f32| (-0.5 * ((2.0 * time - 1.0) / width).powi(2)).exp();
    let points = (0..=LINES).map(|i| {
        let time = f32::from(i) / f32::from(LINES);
        (time, (bell(time) - bell(0.0)) / (1.0 - bell(0.0)))
    });
    let (mut cosine, pitch) = (Partial::at(0.25), note.hz / note.rate);
    Patch::mono(Contour::new(&Vec::from_iter(points), 0.0), move |_, out| {
        cosine.add(pitch, 1.0, out);
    })
}
