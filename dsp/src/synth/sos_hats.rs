//! `soshats`: the top of a clangorous cluster.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use std::f32::consts::TAU;

use wide::f32x8;

use super::{Note, Patch};
use crate::unit::{BandPass, Contour, FLAT, HighPass, STEP, fallen, sines, slide, wrap};

pub(super) const CONTROLS: &[&str] = &["pitch1", "resonance"];

/// The ratio to the pitch, and the share of `pitch1` that spreads it into sidebands. The widest
/// fold over half the sample rate, which only makes the metal denser.
const CLUSTER: [(f32, f32); 4] = [(1.34, 1.0), (2.405, 0.22), (3.09, 0.014), (1.309, 0.0038)];

pub(super) fn patch(note: &mut Note) -> Patch {
    note.default_to(220.0);
    let depth = note.control("pitch1", 238.5);
    let (width, rate) = (note.control("resonance", 1.0), note.rate);
    let (strike, mut level) = (Contour::drum(note.seconds, 4.0), 0.0);
    let mut phases = [0.0; 4];
    let (mut ring, mut sizzle) = (BandPass::default(), HighPass::default());
    Patch::mono(Contour::drum(note.seconds, 4.0), move |now, out| {
        let (depth, width) = (depth.at(now) / TAU, width.at(now).clamp(0.01, 1.0));
        ring.tune_by_width(slide(15_000.0, 9000.0, now.progress) / rate, width);
        sizzle.tune(slide(9000.0, 12_000.0, now.progress) / rate, FLAT);
        for (phase, (ratio, share)) in phases.iter_mut().zip(CLUSTER) {
            let frequency = wrap(ratio * now.pitch);
            let frames = f32x8::from([1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]);
            for metal in out.as_chunks_mut::<8>().0 {
                let swing = sines(frames * frequency + *phase) * (depth * share);
                // As in SuperCollider, a swing of four turns or more counts as none.
                let swing = swing & swing.abs().simd_lt(f32x8::splat(4.0));
                *metal = (f32x8::from(*metal) + sines(swing)).to_array();
                *phase = wrap(*phase + 8.0 * frequency);
            }
        }
        // It has its contour twice over.
        let slope = (strike.at(now.progress) - level) / STEP as f32;
        for x in out {
            *x = fallen(5.0) * level * (ring.tick(*x) + sizzle.tick(*x));
            level += slope;
        }
    })
}
