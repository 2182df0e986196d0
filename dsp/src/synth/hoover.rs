//! `superhoover`: notched saws in three octaves over a deep bass, with a chorus.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::pad::Pad;
use super::{Note, Patch};
use crate::unit::{Contour, Line, Partial, Run, STEP, StepFilter, StepFrames, Wave, quick_sine};

pub(super) const CONTROLS: &[&str] = &["slide", "decay"];

/// The hertz and phases of the sines that move each layer's pitch, its notches' width, and the chorus.
/// The last only fills a vector.
const SLOW: [(f32, f32); 8] = [
    (2.94, 0.25),
    (3.0, 0.5),
    (3.07, 0.0),
    (1.3, 0.0),
    (2.9, 0.0),
    (4.4, 0.0),
    (3.0, 0.25),
    (0.0, 0.0),
];

pub(super) fn patch(note: &mut Note) -> Patch {
    let scoop = Contour::struck(0.05, 0.3, 0.0);
    let (slide, rate) = (note.control("slide", 0.0), note.rate);
    let mut saws = [Wave::at(0.0); 3];
    let mut bass = Partial::at(0.25);
    let mut presence = StepFilter::default();
    presence.tune_band_added(4200.0 / rate, 0.9, 1.3);
    let mut chorus = Line::reaching(0.005 * rate + STEP as f32);
    let mut swing = 1.0;
    Patch::stereo(
        Pad::envelope(note, 0.03, 1.0),
        #[inline(always)]
        move |now, out| {
            let pitch = now.pitch * (1.0 - slide.at(now) / 4.0 * scoop.at(now.progress));
            let mut slow = [0.0; 8];
            for (slow, (hz, phase)) in slow.iter_mut().zip(SLOW) {
                *slow = quick_sine(hz * now.seconds + phase);
            }
            let mut dry = [0.0; STEP];
            bass.add(pitch / 4.0, 0.31, &mut dry);
            for (i, (saw, ratio)) in saws.iter_mut().zip([0.25, 0.5, 1.0]).enumerate() {
                let run = saw.run(ratio * pitch * (1.0 + 0.005 * slow[i]));
                add_notched(&run, 0.5 + 0.375 * slow[3 + i], 0.15, &mut dry);
            }
            presence.filter(&mut dry);
            chorus.write_all(&dry);
            // So slow a sine is straight within a step.
            let swings = [std::mem::replace(&mut swing, slow[6]), slow[6]];
            for (side, depth) in out.iter_mut().zip([1.0 / 1200.0, -1.0 / 1200.0]) {
                let age = |swing: f32| (1.0 / 240.0 + depth * swing) * rate + STEP as f32;
                let late = chorus.step_between(age(swings[0]), age(swings[1]));
                for i in 0..STEP {
                    side[i] = 1.4 * (dry[i] + late[i]);
                }
            }
        },
    )
}

/// Adds a ramp from 0 to 1 that drops to 0 for the first `width` of each half turn.
#[inline(always)]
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
