//! `superreese`: two beating saws, clipped hard between two resonant low-passes.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use super::{Note, Patch};
use crate::unit::{Contour, LowPass, STEP, Wave, spread};

pub(super) const CONTROLS: &[&str] = &["voice", "detune"];

pub(super) fn patch(note: &mut Note) -> Patch {
    let (detune, voice) = (note.control("detune", 0.0), note.control("voice", 0.0));
    let [mut flat, mut sharp] = [0.7, 0.5].map(Wave::at);
    let mut sides = <[(LowPass, Clipper, LowPass); 2]>::default();
    Patch::stereo(Contour::flat(0.05, 0.15, 0.0), move |now, out| {
        let (apart, voice) = (
            (1.0 + detune.at(now)) / 100.0,
            voice.at(now).clamp(0.0, 2.0),
        );
        let saws = [
            (&mut flat, -apart, 0.01, 0.4),
            (&mut sharp, apart, 0.02, 0.6),
        ];
        for (saw, apart, skew, place) in saws {
            let (run, mut wave) = (saw.run((1.0 + apart) * now.pitch), [0.0; STEP]);
            run.add_triangle(skew, 1.0, &mut wave);
            spread(&wave, place, out);
        }
        for ((before, clipper, after), out) in sides.iter_mut().zip(out) {
            before.tune(10.0 * now.pitch, 3.0 - 1.25 * voice);
            after.tune(20.0 * now.pitch, 2.0 + 2.5 * voice);
            *out = out.map(|x| 0.35 * after.tick(clipper.tick(5.0 * before.tick(x))));
        }
    })
}

/// Clips at ±1. It gives the mean over the path between two frames, which aliases far less.
#[derive(Clone, Copy, Default)]
struct Clipper {
    previous: f32,
}

impl Clipper {
    fn tick(&mut self, x: f32) -> f32 {
        let area = |x: f32| {
            if x.abs() < 1.0 {
                0.5 * x * x
            } else {
                x.abs() - 0.5
            }
        };
        let previous = std::mem::replace(&mut self.previous, x);
        if (x - previous).abs() < 1e-2 {
            x.midpoint(previous).clamp(-1.0, 1.0)
        } else {
            (area(x) - area(previous)) / (x - previous)
        }
    }
}
