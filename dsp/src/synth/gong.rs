//! `supergong`: the modes of a round plate that is clamped at its rim.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, Partial};

pub(super) const CONTROLS: &[&str] = &["voice", "decay"];

const MODES: [f32; 15] = [
    1.0, 2.081, 3.414, 3.893, 4.995, 5.954, 6.819, 8.28, 8.722, 8.882, 10.868, 11.18, 11.754,
    13.71, 13.715,
];

/// The most that the modes add up to. A high `voice` would otherwise add 80 dB.
const LOUDEST: f32 = 12.0;

pub(super) fn patch(note: &mut Note) -> Patch {
    let brightness = note.control("voice", 0.0).clamp(0.0, 4.0);
    let damping = 2.0 - note.control("decay", 1.0).clamp(0.0, 2.0);
    let levels = MODES.map(|ratio| 0.2 * ratio.powf(brightness));
    let trim = (LOUDEST / levels.iter().sum::<f32>()).min(1.0);
    let contours = MODES.map(|ratio| {
        let life = 250.0 / (note.hz * ratio.powf(damping));
        Contour::struck(life / 50.0, life, 4.0)
    });
    let mut partials = [Partial::at(0.0); MODES.len()];
    Patch::mono(Contour::full(), move |now, out| {
        for (i, partial) in partials.iter_mut().enumerate() {
            let level = trim * levels[i] * contours[i].at(now.progress);
            partial.add(MODES[i] * now.pitch, level, out);
        }
    })
}
