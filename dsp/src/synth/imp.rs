//! `imp`: a chord of four sines that gain harmonics until they are trains of impulses.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use wide::f32x8;

use super::{Note, Patch};
use crate::unit::{Contour, Phase, sines, slide};

pub(super) const CONTROLS: &[&str] = &["begin", "end"];

const CHORD: [f32; 4] = [1.0, 1.25, 1.42, 1.51];

pub(super) fn patch(note: &mut Note) -> Patch {
    let (most, sweep) = (slide(80.0, 118.0, note.noise().share()), note.sweep());
    let (hz, rate) = (note.hz, note.rate);
    let mut phases = [Phase::default(); 4];
    Patch::mono(Contour::struck(0.01, 0.99, 1.0), move |now, out| {
        // A speed below 1 takes the pitch down towards 1 Hz, and a higher one leaves it.
        let height = (1.0 + sweep(now, 0.0)) * (now.speed + now.accelerate * now.seconds);
        let root = slide(1.0, hz * now.retuning, height) / rate;
        for (phase, ratio) in phases.iter_mut().zip(CHORD) {
            let pitch = (root * ratio).min(0.5);
            let harmonics = (most * sweep(now, now.progress))
                .min(0.5 / pitch - 1.0)
                .max(1.0);
            for out in out.as_chunks_mut::<8>().0 {
                *out = (f32x8::from(*out) + buzz(phase.eight(pitch), harmonics)).to_array();
            }
        }
    })
}

/// The mean of the cosines of the first `harmonics`. A fraction fades the next one in.
fn buzz(turns: f32x8, harmonics: f32) -> f32x8 {
    let whole = harmonics.floor();
    let half = (turns - turns.round()).abs().max(f32x8::splat(1e-9)) * 0.5;
    let sum = (sines(half * (2.0 * whole + 1.0)) / sines(half) - 1.0) * 0.5;
    (sum + sines(turns * (whole + 1.0) + 0.25) * (harmonics - whole)) / harmonics
}
