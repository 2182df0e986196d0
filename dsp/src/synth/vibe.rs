//! `supervibe`: a vibraphone's bar, mallet and spinning fans.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, Partial, fallen, swell};

pub(super) const CONTROLS: &[&str] = &["velocity", "decay", "detune", "modfreq", "modamp"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let velocity = note.control("velocity", 1.0).clamp(0.0, 3.0);
    let damping = note.control("decay", 0.0).clamp(-10.0, 10.0).exp();
    let (fan_hz, fan_depth) = (
        note.control("modfreq", 7.0),
        note.control("modamp", 1.0).clamp(-4.0, 4.0),
    );
    let fan_phase = note.noise().share();
    // The ratio, the level, the decibels lost over the note, and the share that the fans take.
    let bar = [
        (1.0, 0.3, 30.0, 0.5),
        (4.0, 0.33 * velocity, 43.0 * damping, 0.3),
        (10.0, 0.18 * velocity * velocity, 60.0 * damping, 0.3),
        (
            13.75 + note.control("detune", 0.0),
            0.15 * velocity,
            75.0 * damping,
            0.5,
        ),
    ];
    let mut modes = [Partial::at(0.0); 4];
    let mut mallet = [19.2, 20.0, 21.2].map(|ratio| (ratio, Partial::at(0.0)));
    Patch::mono(Contour::flat(0.001, 0.001, 0.0), move |now, out| {
        let shut = fan_depth * swell(fan_phase + fan_hz * now.seconds);
        for (mode, (ratio, level, loss, share)) in modes.iter_mut().zip(bar) {
            let level = level * fallen(loss * now.progress) * (1.0 - share * shut);
            mode.add(ratio * now.pitch, level, out);
        }
        let tick = 0.3 * velocity * fallen(5500.0 * now.seconds);
        for (ratio, partial) in &mut mallet {
            partial.add(*ratio * now.pitch, tick, out);
        }
    })
}
