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

/// The share of a mode's life in which it rises.
const RISE: f32 = 1.0 / 50.0;

fn levels_at(brightness: f32) -> [f32; MODES.len()] {
    MODES.map(|ratio| 0.2 * ratio.powf(brightness.clamp(0.0, 4.0)))
}

pub(super) fn patch(note: &mut Note) -> Patch {
    let (voice, hz) = (note.control("voice", 0.0), note.hz);
    let loudest = levels_at(if voice.moves() {
        f32::MAX
    } else {
        voice.given()
    });
    let mut levels = voice.map(levels_at);
    // The share of its life that each mode spends in a step.
    let step = STEP as f32 / (note.seconds * note.rate);
    let mut paces = note.control("decay", 1.0).map(move |decay| {
        MODES.map(|ratio| step * hz * ratio.powf(2.0 - decay.clamp(0.0, 2.0)) / 250.0)
    });
    let contour = Contour::struck(RISE, 1.0, 4.0);
    let (mut modes, mut steps) = ([(Partial::at(0.0), 0.0); MODES.len()], 0_u32);
    Patch::mono(
        Contour::full(),
        #[inline(always)]
        move |now, out| {
            let (levels, paces) = (levels.at(now), paces.at(now));
            for (i, (partial, spent)) in modes.iter_mut().enumerate() {
                let (frequency, level, before) = (MODES[i] * now.pitch, levels[i], *spent);
                *spent += paces[i];
                // The overtones rise within a step or two, and that is the click of the mallet.
                if steps < 4 && before < RISE {
                    let mut plain = [0.0; STEP];
                    partial.resume_at(level);
                    partial.add(frequency, level, &mut plain);
                    for (age, (out, x)) in out.iter_mut().zip(plain).enumerate() {
                        *out += x * contour.at(before + paces[i] * (age + 1) as f32 / STEP as f32);
                    }
                    partial.resume_at(level * contour.at(*spent));
                } else if before < 1.0 + RISE {
                    partial.add(frequency, level * contour.at(*spent), out);
                }
            }
            steps = steps.saturating_add(1);
        },
    )
    .reaching(loudest.iter().sum())
}
