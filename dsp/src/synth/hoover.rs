//! `superhoover`: notched saws in three octaves over a deep bass, with a chorus.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{
    BandPass, Contour, Line, Oscillator, Partial, Run, STEP, StepFrames, quick_sine,
};

pub(super) const CONTROLS: &[&str] = &["slide", "decay"];

/// The ratio to the pitch, and the hertz at which the pitch and the notches' width waver.
const LAYERS: [(f32, f32, f32); 3] = [(0.25, 2.94, 1.3), (0.5, 3.0, 2.9), (1.0, 3.07, 4.4)];

pub(super) fn patch(note: &mut Note) -> Patch {
    let scoop = Contour::struck(0.05, 0.3, 0.0);
    let (scoop_depth, rate) = (note.control("slide", 0.0) / 4.0, note.rate);
    let mut saws = [Oscillator::at(0.0); 3];
    let mut bass = Partial::at(0.25);
    let mut presence = BandPass::new(4200.0 / rate, 0.9);
    let mut chorus = Line::reaching(0.005 * rate + STEP as f32);
    Patch::stereo(Contour::pad(note, 0.03, 1.0), move |now, out| {
        let pitch = now.pitch * (1.0 - scoop_depth * scoop.at(now.progress));
        let mut dry = [0.0; STEP];
        bass.add(pitch / 4.0, 0.31, &mut dry);
        for (saw, (ratio, waver_hz, notch_hz)) in saws.iter_mut().zip(LAYERS) {
            saw.tune(ratio * pitch * (1.0 + 0.005 * quick_sine(waver_hz * now.seconds + ratio)));
            let width = 0.5 + 0.375 * quick_sine(notch_hz * now.seconds);
            add_notched(&saw.run(), width, 0.15, &mut dry);
        }
        // So slow a sine is straight within a step.
        let [first, last] =
            [0, STEP].map(|i| quick_sine(3.0 * (now.seconds + i as f32 / rate) + 0.25) / 1200.0);
        let dry = dry.map(|x| x + 1.3 * presence.tick(x));
        chorus.write_all(&dry);
        for (side, sign) in out.iter_mut().zip([1.0, -1.0]) {
            let [from, to] = [first, last].map(|swing| (1.0 / 240.0 + sign * swing) * rate);
            let (age, pace) = (from + STEP as f32, (to - from) / STEP as f32 - 1.0);
            for (i, (out, x)) in side.iter_mut().zip(dry).enumerate() {
                *out = 1.4 * (x + chorus.between(age + pace * i as i32 as f32));
            }
        }
    })
}

/// Adds a ramp from 0 to 1 that drops to 0 for the first `width` of each half turn.
fn add_notched(saw: &Run, width: f32, level: f32, out: &mut StepFrames) {
    let corners = [
        (width / 2.0, -0.5),
        (0.5, 0.5),
        (0.5 + width / 2.0, -0.5),
        (1.0, 0.5),
    ];
    for (at, sign) in corners {
        saw.add(at, level * sign * at, level * sign, out);
    }
}
