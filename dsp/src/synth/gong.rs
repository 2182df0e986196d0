//! `supergong`: the modes of a round plate that is clamped at its rim.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, Partial, STEP};

pub(super) const CONTROLS: &[&str] = &["voice", "decay"];

const MODES: [f32; 15] = [
    1.0, 2.081, 3.414, 3.893, 4.995, 5.954, 6.819, 8.28, 8.722, 8.882, 10.868, 11.18, 11.754,
    13.71, 13.715,
];

pub(super) fn patch(note: &mut Note) -> Patch {
    let brightness = note.control("voice", 0.0).clamp(0.0, 4.0);
    let damping = 2.0 - note.control("decay", 1.0).clamp(0.0, 2.0);
    let levels = MODES.map(|ratio| 0.2 * ratio.powf(brightness));
    let mut modes = MODES.map(|ratio| {
        let life = 250.0 / (note.hz * ratio.powf(damping));
        let rise = life / 50.0;
        (Partial::at(0.0), Contour::struck(rise, life, 4.0), rise)
    });
    // A frame, as a share of the note.
    let frame = (note.seconds * note.rate).recip();
    let (step, note_seconds) = (STEP as f32 * frame, note.seconds);
    Patch::mono(Contour::full(), move |now, out| {
        let start = now.seconds / note_seconds - step;
        for (i, (partial, contour, rise)) in modes.iter_mut().enumerate() {
            let (frequency, level) = (MODES[i] * now.pitch, levels[i]);
            // The overtones rise within a step or two, and that is the click of the mallet.
            if start < 0.5 * step || start < rise.min(4.0 * step) {
                let mut plain = [0.0; STEP];
                partial.resume_at(level);
                partial.add(frequency, level, &mut plain);
                for (age, (out, x)) in out.iter_mut().zip(plain).enumerate() {
                    *out += x * contour.at(start + (age + 1) as f32 * frame);
                }
                partial.resume_at(level * contour.at(now.progress));
            } else {
                partial.add(frequency, level * contour.at(now.progress), out);
            }
        }
    })
    .reaching(levels.iter().sum())
}
