//! `supervibe`: a vibraphone's bar, mallet and spinning fans.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, Partial, STEP, fallen, swell, wrap};

pub(super) const CONTROLS: &[&str] = &["velocity", "decay", "detune", "modfreq", "modamp"];

/// By then the tick of the mallet is 110 dB down.
const MALLET_SECONDS: f32 = 0.02;

pub(super) fn patch(note: &mut Note) -> Patch {
    let (velocity, detune) = (note.control("velocity", 1.0), note.control("detune", 0.0));
    let step = STEP as f32 / (note.rate * note.seconds);
    // What is left of each mode after a step, from the decibels that it loses over the note.
    let mut kept = note.control("decay", 0.0).map(move |decay| {
        let damping = decay.clamp(-10.0, 10.0).exp();
        [30.0, 43.0 * damping, 60.0 * damping, 75.0 * damping]
            .map(|loss| f64::from(loss * step))
            .map(|loss| 10_f64.powf(-loss / 20.0))
    });
    let (fan_hz, fan_depth) = (note.control("modfreq", 7.0), note.control("modamp", 1.0));
    let (mut fan, step_seconds) = (note.noise().share(), STEP as f32 / note.rate);
    let mut modes = [(Partial::at(0.0), 1.0); 4];
    let mut mallet = [19.2, 20.0, 21.2].map(|ratio| (ratio, Partial::at(0.0)));
    Patch::mono(
        Contour::flat(0.001, 0.001, 0.0),
        #[inline(always)]
        move |now, out| {
            let velocity = velocity.at(now).clamp(0.0, 3.0);
            // The ratio, the level, and the share that the fans take.
            let bar = [
                (1.0, 0.3, 0.5),
                (4.0, 0.33 * velocity, 0.3),
                (10.0, 0.18 * velocity * velocity, 0.3),
                (13.75 + detune.at(now), 0.15 * velocity, 0.5),
            ];
            fan = wrap(fan + fan_hz.at(now) * step_seconds);
            let (shut, kept) = (
                fan_depth.at(now).clamp(-4.0, 4.0) * swell(fan),
                kept.at(now),
            );
            for (i, (mode, left)) in modes.iter_mut().enumerate() {
                let (ratio, level, share) = bar[i];
                *left *= kept[i];
                mode.add(
                    ratio * now.pitch,
                    level * *left as f32 * (1.0 - share * shut),
                    out,
                );
            }
            if now.seconds < MALLET_SECONDS {
                let tick = 0.3 * velocity * fallen(5500.0 * now.seconds);
                for (ratio, partial) in &mut mallet {
                    partial.add(*ratio * now.pitch, tick, out);
                }
            }
        },
    )
}
